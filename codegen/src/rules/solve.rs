//! Folds the equations of a path into its terms, so that a rule shows patterns where they apply:
//! `e = Plus (a, b)` disappears, and the conclusion is about `Plus (a, b)`.

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, HashSet};

use skel_lang::Span;
use skel_lang::core::{ConstructorId, Effect, Term, VariableId};
use skel_transform::paths::{Claim, Path, SIZE_LIMIT, TooLarge};

use super::context::Context;

/// A path whose only equations open a record that the rule also hands on, whole or updated.
pub(super) struct Solved {
    pub arguments: Vec<Term>,
    pub claims: Vec<Claim>,
    pub results: Vec<Term>,
    /// The constructors that the equations ask for, in the order in which they are tested.
    pub tested: Vec<ConstructorId>,
    /// What each call and each count gives, with its place. A finished call is among them.
    pub received: Vec<(Span, Vec<Term>)>,
    /// Where the source has its premises.
    pub places: Vec<Span>,
}

/// Nothing if the path contradicts itself.
pub(super) fn solve(
    context: &Context,
    arguments: &[Term],
    path: &Path,
) -> Result<Option<Solved>, TooLarge> {
    let mut solution = Solution::default();
    let mut others = Vec::new();
    for premise in &path.premises {
        let holds = match &premise.claim {
            Claim::Equal(term, pattern) => solution.unify(term, pattern),
            Claim::Call { function, arguments, results }
                if context.unwraps.contains_key(function) =>
            {
                let finished = Term::Construct(context.unwraps[function], results.clone());
                solution.unify(&arguments[0], &finished)
            }
            other => {
                others.push(other.clone());
                true
            }
        };
        if !holds {
            return Ok(None);
        }
        for variable in std::mem::take(&mut solution.opened) {
            if let record @ Term::Construct(constructor, _) = &solution.values[&variable]
                && context.field_names(*constructor).is_some()
            {
                others.push(Claim::Equal(Term::Variable(variable), record.clone()));
                solution.records.get_mut().insert(variable, 0);
            }
        }
    }
    let mut claims = Vec::new();
    for claim in others {
        let Claim::Differ { unknowns, pairs } = claim else {
            claims.push(claim);
            continue;
        };
        let (mut open, mut may_fit) = (Vec::new(), true);
        for (term, pattern) in pairs {
            may_fit &= compare(solution.resolve(&term)?, &pattern, &mut open);
        }
        match (may_fit, open.is_empty()) {
            (true, true) => return Ok(None),
            (true, false) => claims.push(Claim::Differ { unknowns, pairs: open }),
            (false, _) => {}
        }
    }
    solution.records.get_mut().values_mut().for_each(|uses| *uses = 0);
    let mut rule = solution.rule(arguments, &claims, path)?;
    let records = solution.records.take();
    let mut whole = HashSet::new();
    for (record, uses) in records {
        let value = solution.resolve(&Term::Variable(record))?;
        if uses > 1 || rule.terms().any(|term| is_update(term, &value)) {
            whole.insert(record);
        }
    }
    solution.whole = whole;
    if !solution.whole.is_empty() {
        rule = solution.rule(arguments, &claims, path)?;
    }
    solution.size.set(0);
    for premise in &path.premises {
        let results = match &premise.claim {
            Claim::Call { results, .. } => solution.all(results)?,
            Claim::Effect(Effect::Count(_), _) => Vec::new(),
            _ => continue,
        };
        rule.received.push((premise.span, results));
    }
    let places = path.premises.iter().map(|premise| premise.span).collect();
    Ok(Some(Solved { tested: solution.tested, places, ..rule }))
}

/// Whether `term` is `record` with some of its fields changed, and some kept.
pub(super) fn is_update(term: &Term, record: &Term) -> bool {
    matches!((term, record), (Term::Construct(built, new), Term::Construct(opened, old))
        if built == opened
            && new != old
            && new.iter().zip(old).any(|(new, old)| new == old && matches!(old, Term::Variable(_))))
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

#[derive(Default)]
struct Solution {
    values: HashMap<VariableId, Term>,
    tested: Vec<ConstructorId>,
    /// The variables that the latest equation has given a pattern.
    opened: Vec<VariableId>,
    /// How often `resolve` has written out the variable of each record.
    records: RefCell<HashMap<VariableId, usize>>,
    /// The records that stay variables.
    whole: HashSet<VariableId>,
    /// The nodes that `resolve` has made.
    size: Cell<usize>,
}

impl Solution {
    /// Differences are resolved already.
    fn rule(&self, arguments: &[Term], claims: &[Claim], path: &Path) -> Result<Solved, TooLarge> {
        self.size.set(0);
        let mut resolved = Vec::new();
        for claim in claims {
            resolved.push(match claim {
                Claim::Call { function, arguments, results } => Claim::Call {
                    function: *function,
                    arguments: self.all(arguments)?,
                    results: self.all(results)?,
                },
                Claim::Effect(effect, terms) => Claim::Effect(*effect, self.all(terms)?),
                Claim::Differ { .. } => claim.clone(),
                Claim::Equal(whole @ Term::Variable(it), record) if self.whole.contains(it) => {
                    Claim::Equal(whole.clone(), self.resolve(record)?)
                }
                Claim::Equal(..) => continue,
            });
        }
        let (arguments, results) = (self.all(arguments)?, self.all(path.results)?);
        Ok(Solved {
            arguments,
            claims: resolved,
            results,
            tested: Vec::new(),
            received: Vec::new(),
            places: Vec::new(),
        })
    }

    /// A pattern's variables are new and distinct, so no solution is cyclic.
    fn unify(&mut self, term: &Term, pattern: &Term) -> bool {
        match (term, pattern) {
            (_, Term::Variable(new)) => self.values.insert(*new, term.clone()).is_none(),
            (Term::Variable(old), _) => match self.values.get(old).cloned() {
                Some(value) => self.unify(&value, pattern),
                None => {
                    self.note_tests(pattern);
                    self.opened.push(*old);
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
                self.records.borrow_mut().entry(*variable).and_modify(|uses| *uses += 1);
                let value = self.values.get(variable).filter(|_| !self.whole.contains(variable));
                value.map_or(Ok(term.clone()), |value| self.resolve(value))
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
