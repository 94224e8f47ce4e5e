//! The paths through a skeleton, each a list of premises and a conclusion.
//!
//! What follows a `let` is copied into each alternative that the `let` binds, `let x = term` is
//! substituted away, and a `match` becomes equations. Which equations are written depends on the
//! text of each element alone, so the copies of an element read alike in every phase.

use std::collections::HashMap;

use skel_lang::Span;
use skel_lang::core::{
    Action, Arm, Binding, Effect, Element, FunctionId, IndexVec, Pattern, Semantics, Site,
    Skeleton, Term, TypeId, Variable, VariableId,
};

/// How many paths a skeleton may have beyond one for each alternative in its text.
pub const PATH_LIMIT: usize = 256;

/// How many constructors and variables the paths of a skeleton may hold, after substitution.
pub const SIZE_LIMIT: usize = 500_000;

/// The name of a variable that stands for a wildcard.
pub const WILDCARD: &str = "_";

/// The paths through a skeleton, sharing their common beginnings.
#[derive(Clone, Debug)]
pub struct PathTree {
    pub premises: Vec<Premise>,
    pub end: End,
}

#[derive(Clone, Debug)]
pub enum End {
    Return(Vec<Term>),
    /// The alternatives of a branching or the arms of a match; none for a failure, and never one.
    Choice(Vec<PathTree>),
}

#[derive(Clone, Debug)]
pub struct Premise {
    pub claim: Claim,
    /// The variables that first occur in this premise, for the rest of the path.
    pub binds: Vec<VariableId>,
    pub span: Span,
    pub site: Site,
}

#[derive(Clone, Debug)]
pub enum Claim {
    Call {
        function: FunctionId,
        arguments: Vec<Term>,
        results: Vec<Term>,
    },
    /// A term fits a pattern.
    Equal(Term, Term),
    /// An earlier arm does not fit: no values of the unknowns make every term equal its pattern.
    Differ {
        unknowns: Vec<VariableId>,
        pairs: Vec<(Term, Term)>,
    },
    Effect(Effect, Vec<Term>),
}

/// One way from the root of a [`PathTree`] to a return.
#[derive(Clone, Debug)]
pub struct Path<'tree> {
    pub premises: Vec<&'tree Premise>,
    pub results: &'tree [Term],
}

/// Why a skeleton's paths were not listed. It reads on from "the rule has".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TooLarge {
    Paths { limit: usize },
    Terms,
}

impl std::fmt::Display for TooLarge {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            TooLarge::Paths { limit } => write!(out, "more than {limit} paths"),
            TooLarge::Terms => write!(out, "terms of more than {SIZE_LIMIT} nodes on its paths"),
        }
    }
}

impl std::error::Error for TooLarge {}

impl PathTree {
    /// Adds to `variables`, the table of the skeleton's function, a variable for each wildcard and
    /// for each result of a final call. Measures are left out.
    pub fn of(
        semantics: &Semantics,
        variables: &mut IndexVec<VariableId, Variable>,
        skeleton: &Skeleton,
    ) -> Result<PathTree, TooLarge> {
        let mut limit = PATH_LIMIT;
        skeleton.visit(&mut |element| limit += element.action.parts().count());
        let mut walk =
            Walk { semantics, variables, aliases: HashMap::new(), limit, paths: 1, size: 0 };
        walk.tree(Vec::new(), Rest::of(skeleton), Vec::new())
    }

    /// The paths that end in a return, in the order of the text.
    pub fn paths(&self) -> Vec<Path<'_>> {
        let mut paths = match &self.end {
            End::Return(results) => vec![Path { premises: Vec::new(), results }],
            End::Choice(alternatives) => alternatives.iter().flat_map(Self::paths).collect(),
        };
        for path in &mut paths {
            path.premises.splice(0..0, &self.premises);
        }
        paths
    }

    fn failure(premises: Vec<Premise>) -> PathTree {
        let end = End::Choice(Vec::new());
        PathTree { premises, end }
    }
}

/// What is left of a skeleton.
#[derive(Clone, Copy)]
struct Rest<'a> {
    bindings: &'a [Binding],
    last: &'a Element,
}

impl<'a> Rest<'a> {
    fn of(skeleton: &'a Skeleton) -> Self {
        Rest { bindings: &skeleton.bindings, last: &skeleton.last }
    }
}

/// The `let`s that wait for a value, the innermost last.
type Waiting<'a> = Vec<(&'a Binding, Rest<'a>)>;

struct Walk<'a> {
    semantics: &'a Semantics,
    variables: &'a mut IndexVec<VariableId, Variable>,
    /// Shared by all paths: each overwrites what it binds before it reads it.
    aliases: HashMap<VariableId, Term>,
    limit: usize,
    paths: usize,
    size: usize,
}

impl<'a> Walk<'a> {
    fn tree(
        &mut self,
        mut premises: Vec<Premise>,
        mut rest: Rest<'a>,
        mut waiting: Waiting<'a>,
    ) -> Result<PathTree, TooLarge> {
        let end = loop {
            let element = match rest.bindings.split_first() {
                Some((binding, bindings)) => {
                    waiting.push((binding, Rest { bindings, ..rest }));
                    &binding.element
                }
                None => rest.last,
            };
            let mut premise = |claim, binds| premises.push(premise(element, claim, binds));
            let results = match &element.action {
                Action::Return(terms) => {
                    if let Some((binding, _)) = waiting.last()
                        && !self.fit(terms, &binding.patterns, &binding.element, &mut premises)?
                    {
                        return Ok(PathTree::failure(premises));
                    }
                    if waiting.is_empty() { self.terms(terms)? } else { Vec::new() }
                }
                Action::Call(function, arguments) => {
                    let patterns = waiting.last().map(|(binding, _)| &binding.patterns[..]);
                    let mut binds = Vec::new();
                    let arguments = self.terms(arguments)?;
                    let results = self.results(*function, patterns, &mut binds);
                    let claim =
                        Claim::Call { function: *function, arguments, results: results.clone() };
                    premise(claim, binds);
                    results
                }
                Action::Effect(effect, terms) => {
                    premise(Claim::Effect(*effect, self.terms(terms)?), Vec::new());
                    Vec::new()
                }
                Action::Measure(..) => Vec::new(),
                Action::Branch(alternatives) if alternatives.len() == 1 => {
                    rest = Rest::of(&alternatives[0]);
                    continue;
                }
                Action::Match(terms, arms) if arms.len() == 1 => {
                    if !self.fit(terms, &arms[0].patterns, element, &mut premises)? {
                        return Ok(PathTree::failure(premises));
                    }
                    rest = Rest::of(&arms[0].body);
                    continue;
                }
                Action::Branch(_) | Action::Match(..) => break self.choice(element, &waiting)?,
            };
            match waiting.pop() {
                Some((_, after)) => rest = after,
                None => break End::Return(results),
            }
        };
        Ok(PathTree { premises, end })
    }

    fn choice(&mut self, element: &'a Element, waiting: &Waiting<'a>) -> Result<End, TooLarge> {
        self.paths += element.action.parts().count().saturating_sub(1);
        if self.paths > self.limit {
            return Err(TooLarge::Paths { limit: self.limit });
        }
        let mut alternatives = Vec::new();
        for (index, part) in element.action.parts().enumerate() {
            let mut premises = Vec::new();
            let open = match &element.action {
                Action::Match(terms, arms) => {
                    self.enter(element, terms, &arms[..index], &arms[index], &mut premises)?
                }
                _ => true,
            };
            alternatives.push(if open {
                self.tree(premises, Rest::of(part), waiting.clone())?
            } else {
                PathTree::failure(Vec::new())
            });
        }
        Ok(End::Choice(alternatives))
    }

    /// States that `arm` is the first that fits; false if it never is.
    fn enter(
        &mut self,
        element: &Element,
        terms: &[Term],
        earlier: &[Arm],
        arm: &Arm,
        premises: &mut Vec<Premise>,
    ) -> Result<bool, TooLarge> {
        let start = premises.len();
        if !self.fit(terms, &arm.patterns, element, premises)? {
            return Ok(false);
        }
        for other in earlier {
            let mut tests = Vec::new();
            if disjoint(&other.patterns, &arm.patterns)
                || !split(terms, &other.patterns, &mut tests)
            {
                continue;
            }
            let mut unknowns = Vec::new();
            let mut pairs = Vec::new();
            for (term, pattern) in tests {
                if let Pattern::Construct(..) | Pattern::Literal(_) = pattern {
                    let mut pattern = self.refutable(pattern, &mut unknowns);
                    self.size += size(&pattern);
                    self.rename_apart(&mut pattern, &mut unknowns);
                    pairs.push((self.term(term)?, pattern));
                }
            }
            if pairs.is_empty() {
                return Ok(false);
            }
            let claim = Claim::Differ { unknowns, pairs };
            premises.push(premise(element, claim, Vec::new()));
        }
        for premise in &mut premises[start..] {
            premise.span = arm.span;
        }
        Ok(true)
    }

    /// Gives an earlier arm's pattern variables of its own, since arms may share theirs.
    fn rename_apart(&mut self, pattern: &mut Term, unknowns: &mut [VariableId]) {
        let mut copies = HashMap::new();
        pattern.visit_variables(&mut |variable| {
            let copy = self.variables.push(self.variables[variable].clone());
            copies.insert(variable, copy);
        });
        pattern.substitute(&|variable| copies.get(&variable).map(|&copy| Term::Variable(copy)));
        for unknown in unknowns {
            *unknown = copies.get(unknown).copied().unwrap_or(*unknown);
        }
    }

    /// States that the terms fit the patterns; false if they never do.
    fn fit(
        &mut self,
        terms: &[Term],
        patterns: &[Pattern],
        element: &Element,
        premises: &mut Vec<Premise>,
    ) -> Result<bool, TooLarge> {
        let mut tests = Vec::new();
        if !split(terms, patterns, &mut tests) {
            return Ok(false);
        }
        for (term, pattern) in tests {
            match pattern {
                Pattern::Wildcard => {}
                Pattern::Variable(variable) => {
                    let term = self.term(term)?;
                    self.aliases.insert(*variable, term);
                }
                Pattern::Construct(..) | Pattern::Literal(_) => {
                    let term = self.term(term)?;
                    let mut binds = Vec::new();
                    let pattern = self.refutable(pattern, &mut binds);
                    self.unalias(&binds);
                    premises.push(premise(element, Claim::Equal(term, pattern), binds));
                }
            }
        }
        Ok(true)
    }

    /// The results of a call: the patterns that wait for them, or else new variables.
    fn results(
        &mut self,
        function: FunctionId,
        patterns: Option<&[Pattern]>,
        binds: &mut Vec<VariableId>,
    ) -> Vec<Term> {
        let types = &self.semantics.functions[function].results;
        let results = match patterns {
            // A step of a procedure binds a configuration, so the patterns may outnumber `types`.
            Some(patterns) => (patterns.iter().enumerate())
                .map(|(position, pattern)| match pattern {
                    Pattern::Wildcard => self.fresh(WILDCARD, types[position], binds),
                    _ => self.refutable(pattern, binds),
                })
                .collect(),
            None => (types.iter().map(|&ty| self.fresh("r", ty, binds))).collect(),
        };
        self.unalias(binds);
        results
    }

    fn unalias(&mut self, variables: &[VariableId]) {
        for variable in variables {
            self.aliases.remove(variable);
        }
    }

    fn pattern(&mut self, pattern: &Pattern, ty: TypeId, binds: &mut Vec<VariableId>) -> Term {
        match pattern {
            Pattern::Wildcard => self.fresh(WILDCARD, ty, binds),
            _ => self.refutable(pattern, binds),
        }
    }

    /// As [`Walk::pattern`], for a pattern that is no wildcard and so shows its type.
    fn refutable(&mut self, pattern: &Pattern, binds: &mut Vec<VariableId>) -> Term {
        match pattern {
            Pattern::Wildcard => unreachable!("a wildcard comes with its type"),
            Pattern::Variable(variable) => {
                binds.push(*variable);
                Term::Variable(*variable)
            }
            Pattern::Literal(literal) => Term::Literal(literal.clone()),
            Pattern::Construct(constructor, fields) => {
                let types = &self.semantics.constructors[*constructor].fields;
                let fields = fields.iter().zip(types);
                let fields = fields.map(|(field, &ty)| self.pattern(field, ty, binds));
                Term::Construct(*constructor, fields.collect())
            }
        }
    }

    fn fresh(&mut self, name: &str, ty: TypeId, binds: &mut Vec<VariableId>) -> Term {
        let variable = self.variables.push(Variable::new(name, ty));
        binds.push(variable);
        Term::Variable(variable)
    }

    fn terms(&mut self, terms: &[Term]) -> Result<Vec<Term>, TooLarge> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    fn term(&mut self, term: &Term) -> Result<Term, TooLarge> {
        self.size += size(term);
        term.visit_variables(&mut |variable| {
            if self.size <= SIZE_LIMIT {
                self.size += self.aliases.get(&variable).map_or(0, size);
            }
        });
        if self.size > SIZE_LIMIT {
            return Err(TooLarge::Terms);
        }
        let mut term = term.clone();
        term.substitute(&|variable| self.aliases.get(&variable).cloned());
        Ok(term)
    }
}

fn premise(element: &Element, claim: Claim, binds: Vec<VariableId>) -> Premise {
    Premise { claim, binds, span: element.span, site: element.site }
}

fn size(term: &Term) -> usize {
    match term {
        Term::Construct(_, fields) => 1 + fields.iter().map(size).sum::<usize>(),
        Term::Variable(_) | Term::Literal(_) => 1,
    }
}

/// Pairs off terms and patterns below the constructors that they share; false if they clash.
fn split<'a>(
    terms: &'a [Term],
    patterns: &'a [Pattern],
    tests: &mut Vec<(&'a Term, &'a Pattern)>,
) -> bool {
    terms.iter().zip(patterns).all(|pair| match pair {
        (Term::Construct(built, terms), Pattern::Construct(wanted, patterns)) => {
            built == wanted && split(terms, patterns, tests)
        }
        (Term::Literal(built), Pattern::Literal(wanted)) => built == wanted,
        test => {
            tests.push(test);
            true
        }
    })
}

/// Whether no values fit both rows of patterns.
pub(crate) fn disjoint(first: &[Pattern], second: &[Pattern]) -> bool {
    first.iter().zip(second).any(|pair| match pair {
        (Pattern::Construct(one, first), Pattern::Construct(other, second)) => {
            one != other || disjoint(first, second)
        }
        (Pattern::Literal(one), Pattern::Literal(other)) => one != other,
        _ => false,
    })
}

#[cfg(test)]
mod tests;
