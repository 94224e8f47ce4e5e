//! Folds the equations of a path into its terms, so that a rule shows patterns where they apply:
//! `e = Plus (a, b)` disappears, and the conclusion is about `Plus (a, b)`.

use std::cell::Cell;
use std::collections::HashMap;

use skel_lang::Span;
use skel_lang::core::{ConstructorId, Effect, FunctionId, Term, VariableId};
use skel_transform::paths::{Claim, Path, SIZE_LIMIT, TooLarge};

/// A path with no [`Claim::Equal`] left.
pub(super) struct Solved {
    pub arguments: Vec<Term>,
    pub claims: Vec<Claim>,
    pub results: Vec<Term>,
    /// The constructors that the equations ask for, in the order in which they are tested.
    pub tested: Vec<ConstructorId>,
    /// What each call and each count gives, with its place. A finished call is among them.
    pub received: Vec<(Span, Vec<Term>)>,
}

/// Nothing if the path contradicts itself. `unwraps` says which functions only take a constructor off.
pub(super) fn solve(
    parameters: &[VariableId],
    path: &Path,
    unwraps: &HashMap<FunctionId, ConstructorId>,
) -> Result<Option<Solved>, TooLarge> {
    let mut solution = Solution { values: HashMap::new(), tested: Vec::new(), size: Cell::new(0) };
    let mut others = Vec::new();
    for premise in &path.premises {
        let holds = match &premise.claim {
            Claim::Equal(term, pattern) => solution.unify(term, pattern),
            Claim::Call { function, arguments, results } if unwraps.contains_key(function) => {
                solution.unify(&arguments[0], &Term::Construct(unwraps[function], results.clone()))
            }
            other => {
                others.push(other);
                true
            }
        };
        if !holds {
            return Ok(None);
        }
    }
    let mut claims = Vec::new();
    for claim in others {
        match claim {
            Claim::Call { function, arguments, results } => {
                claims.push(Claim::Call {
                    function: *function,
                    arguments: solution.all(arguments)?,
                    results: solution.all(results)?,
                });
            }
            Claim::Effect(effect, terms) => {
                claims.push(Claim::Effect(*effect, solution.all(terms)?))
            }
            Claim::Differ { unknowns, pairs } => {
                let mut open = Vec::new();
                let mut may_fit = true;
                for (term, pattern) in pairs {
                    may_fit &= compare(solution.resolve(term)?, pattern, &mut open);
                }
                match (may_fit, open.is_empty()) {
                    (true, true) => return Ok(None),
                    (true, false) => {
                        claims.push(Claim::Differ { unknowns: unknowns.clone(), pairs: open })
                    }
                    (false, _) => {}
                }
            }
            Claim::Equal(..) => {}
        }
    }
    let parameters: Vec<Term> = parameters.iter().copied().map(Term::Variable).collect();
    let (arguments, results) = (solution.all(&parameters)?, solution.all(path.results)?);
    let mut received = Vec::new();
    solution.size.set(0);
    for premise in &path.premises {
        match &premise.claim {
            Claim::Call { results, .. } => received.push((premise.span, solution.all(results)?)),
            Claim::Effect(Effect::Count(_), _) => received.push((premise.span, Vec::new())),
            _ => {}
        }
    }
    Ok(Some(Solved { arguments, claims, results, tested: solution.tested, received }))
}

impl Solved {
    /// Every term, in the order in which a run meets them.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        let claimed = self.claims.iter().flat_map(|claim| match claim {
            Claim::Call { arguments, results, .. } => arguments.iter().chain(results).collect(),
            Claim::Equal(left, right) => vec![left, right],
            Claim::Differ { pairs, .. } => {
                pairs.iter().flat_map(|(term, pattern)| [term, pattern]).collect()
            }
            Claim::Effect(_, terms) => terms.iter().collect(),
        });
        self.arguments.iter().chain(claimed).chain(&self.results)
    }
}

struct Solution {
    values: HashMap<VariableId, Term>,
    tested: Vec<ConstructorId>,
    /// The nodes that `resolve` has made.
    size: Cell<usize>,
}

impl Solution {
    /// A pattern's variables are new and distinct, so no solution is cyclic.
    fn unify(&mut self, term: &Term, pattern: &Term) -> bool {
        match (term, pattern) {
            (_, Term::Variable(new)) => self.values.insert(*new, term.clone()).is_none(),
            (Term::Variable(old), _) => match self.values.get(old).cloned() {
                Some(value) => self.unify(&value, pattern),
                None => {
                    self.note_tests(pattern);
                    self.values.insert(*old, pattern.clone()).is_none()
                }
            },
            (Term::Construct(built, terms), Term::Construct(wanted, patterns)) => {
                built == wanted
                    && terms.iter().zip(patterns).all(|(term, pattern)| self.unify(term, pattern))
            }
            _ => term == pattern,
        }
    }

    fn note_tests(&mut self, pattern: &Term) {
        if let Term::Construct(constructor, fields) = pattern {
            self.tested.push(*constructor);
            fields.iter().for_each(|field| self.note_tests(field));
        }
    }

    fn resolve(&self, term: &Term) -> Result<Term, TooLarge> {
        if self.size.replace(self.size.get() + 1) > SIZE_LIMIT {
            return Err(TooLarge::Terms);
        }
        match term {
            Term::Variable(variable) => {
                self.values.get(variable).map_or(Ok(term.clone()), |value| self.resolve(value))
            }
            Term::Construct(constructor, fields) => {
                Ok(Term::Construct(*constructor, self.all(fields)?))
            }
            Term::Literal(_) => Ok(term.clone()),
        }
    }

    fn all(&self, terms: &[Term]) -> Result<Vec<Term>, TooLarge> {
        terms.iter().map(|term| self.resolve(term)).collect()
    }
}

/// Whether `term` may fit `pattern`; `open` gets the parts on which that depends.
fn compare(term: Term, pattern: &Term, open: &mut Vec<(Term, Term)>) -> bool {
    match (term, pattern) {
        (_, Term::Variable(_)) => true,
        (Term::Construct(built, terms), Term::Construct(wanted, patterns)) => {
            built == *wanted
                && terms
                    .into_iter()
                    .zip(patterns)
                    .all(|(term, pattern)| compare(term, pattern, open))
        }
        (term @ Term::Literal(_), _) => term == *pattern,
        (term, _) => {
            open.push((term, pattern.clone()));
            true
        }
    }
}
