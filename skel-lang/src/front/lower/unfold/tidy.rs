//! Removes the `let`s that a person would not have written.

use std::collections::HashMap;

use super::draft::{Draft, Locals, Rank, change_exits, exits, is_branching, term_size, uses};
use super::patterns::{always_fit, is_only};
use super::variants::Variants;
use crate::core::{Action, Binding, Element, FunctionId, Pattern, Skeleton, Term, VariableId};

/// A larger term keeps its `let`, so that a long rule does not become one deep term.
const LARGEST_MOVED: usize = 64;

pub(super) fn tidy(variants: &Variants, id: FunctionId, draft: &mut Draft) {
    let (uses, moved) = (uses(&draft.body), HashMap::new());
    let mut tidier = Tidier { variants, id, locals: &draft.locals, uses, moved };
    tidier.drop_unused(&mut draft.body);
    tidier.shorten(&mut [], &mut draft.body);
}

struct Tidier<'t, 'a> {
    variants: &'t Variants<'a>,
    id: FunctionId,
    locals: &'t Locals,
    uses: HashMap<VariableId, usize>,
    /// The terms that go to the one use of their variable.
    moved: HashMap<VariableId, Term>,
}

impl Tidier<'_, '_> {
    fn uses(&self, variable: VariableId) -> usize {
        self.uses.get(&variable).copied().unwrap_or(0)
    }

    /// Whether nobody will miss the variable, once its one use is gone.
    fn is_passing(&self, variable: VariableId) -> bool {
        self.uses(variable) == 1 && self.locals[variable].rank < Rank::Own
    }

    fn drop_unused(&mut self, skeleton: &mut Skeleton) {
        self.drop_unused_in(&mut skeleton.last);
        let mut kept = Vec::new();
        for mut binding in std::mem::take(&mut skeleton.bindings).into_iter().rev() {
            let mut is_read = false;
            for pattern in &mut binding.patterns {
                pattern.visit_variables(&mut |variable| is_read |= self.uses(variable) > 0);
                self.blank(pattern);
            }
            match &binding.element.action {
                Action::Return(terms) if !is_read && self.always_fit(&binding.patterns) => {
                    for term in terms {
                        term.visit_variables(&mut |it| *self.uses.entry(it).or_default() -= 1);
                    }
                }
                _ => {
                    self.drop_unused_in(&mut binding.element);
                    kept.push(binding);
                }
            }
        }
        kept.reverse();
        skeleton.bindings = kept;
    }

    fn drop_unused_in(&mut self, element: &mut Element) {
        element.action.parts_mut().for_each(|part| self.drop_unused(part));
        if let Action::Match(_, arms) = &mut element.action {
            arms.iter_mut().flat_map(|arm| &mut arm.patterns).for_each(|it| self.blank(it));
        }
    }

    /// Turns the unused variables that the user did not name into wildcards.
    fn blank(&self, pattern: &mut Pattern) {
        match pattern {
            Pattern::Variable(it) if self.uses(*it) == 0 && self.locals[*it].rank < Rank::Own => {
                *pattern = Pattern::Wildcard;
            }
            Pattern::Construct(_, fields) => fields.iter_mut().for_each(|field| self.blank(field)),
            _ => {}
        }
    }

    /// `arm` has the patterns that lead to `skeleton`.
    fn shorten(&mut self, arm: &mut [Pattern], skeleton: &mut Skeleton) {
        let mut kept: Vec<Binding> = Vec::new();
        for mut binding in std::mem::take(&mut skeleton.bindings) {
            self.shorten_in(&mut binding.element);
            self.unwrap_results(&mut binding);
            if let Action::Return(terms) = &mut binding.element.action {
                if let ([Pattern::Variable(variable)], [term]) = (&binding.patterns[..], &terms[..])
                    && self.is_passing(*variable)
                    && term_size(term) <= LARGEST_MOVED
                {
                    self.moved.insert(*variable, terms.remove(0));
                    continue;
                }
                // A test in an arm's pattern would let a later arm be tried.
                let earlier = match kept.last_mut() {
                    Some(earlier) => &mut earlier.patterns[..],
                    None if self.always_fit(&binding.patterns) => &mut *arm,
                    None => &mut [],
                };
                self.merge(earlier, &mut binding.patterns, terms);
                if terms.is_empty() {
                    continue;
                }
            }
            kept.push(binding);
        }
        self.shorten_in(&mut skeleton.last);
        while let Some(last) = kept.pop_if(|last| self.is_given_back(last, &skeleton.last)) {
            skeleton.last = last.element;
        }
        skeleton.bindings = kept;
    }

    fn shorten_in(&mut self, element: &mut Element) {
        for term in element.action.terms_mut() {
            term.substitute(&|variable| self.moved.get(&variable).cloned());
        }
        match &mut element.action {
            Action::Match(_, arms) => {
                arms.iter_mut().for_each(|arm| self.shorten(&mut arm.patterns, &mut arm.body));
            }
            action => action.parts_mut().for_each(|part| self.shorten(&mut [], part)),
        }
    }

    /// Takes off a constructor that every exit of a branching builds, only for its `let` to open.
    fn unwrap_results(&self, Binding { patterns, element }: &mut Binding) {
        let is_term = |exit: &&Element| matches!(exit.action, Action::Return(_));
        if !is_branching(element) || !exits(element).iter().all(is_term) {
            return;
        }
        for position in (0..patterns.len()).rev() {
            if let Pattern::Construct(it, fields) = patterns[position].clone()
                && self.variants.constructor_of(element, position, self.id) == Some(it)
            {
                patterns.splice(position..=position, fields);
                change_exits(element, &mut |exit| {
                    if let Action::Return(terms) = &mut exit.last.action
                        && let Term::Construct(_, fields) = terms[position].clone()
                    {
                        terms.splice(position..=position, fields);
                    }
                });
            }
        }
    }

    /// Moves each of `patterns` to the place in `earlier` where its term is bound, if it can.
    fn merge(&self, earlier: &mut [Pattern], patterns: &mut Vec<Pattern>, terms: &mut Vec<Term>) {
        for column in (0..terms.len()).rev() {
            if let Term::Variable(variable) = terms[column]
                && self.is_passing(variable)
                && let Some(binder) = binder_of(earlier, variable)
            {
                *binder = patterns.remove(column);
                terms.remove(column);
            }
        }
    }

    /// Whether `last` only returns what `binding` has found.
    fn is_given_back(&self, binding: &Binding, last: &Element) -> bool {
        let Action::Return(terms) = &last.action else { return false };
        let source = self.variants.monads.source;
        let results = match binding.element.action {
            Action::Call(callee, _) => &self.variants.all[callee].function.results[..],
            Action::Match(..) | Action::Branch(_) => &[],
            _ => return false,
        };
        let is_same = |(position, pair): (usize, (&Pattern, &Term))| match pair {
            (Pattern::Wildcard, Term::Construct(unit, fields)) => {
                let is_unit = fields.is_empty() && is_only(source, *unit);
                is_unit && results.get(position) == Some(&source.constructors[*unit].owner)
            }
            (Pattern::Construct(it, fields), term) if !is_only(source, *it) => {
                rebuilds(pair.0, term)
                    && self.always_fit(fields)
                    && self.variants.constructor_of(&binding.element, position, self.id)
                        == Some(*it)
            }
            (pattern, term) => {
                rebuilds(pattern, term) && self.always_fit(std::slice::from_ref(pattern))
            }
        };
        terms.len() == binding.patterns.len()
            && binding.patterns.iter().zip(terms).enumerate().all(is_same)
    }

    fn always_fit(&self, patterns: &[Pattern]) -> bool {
        always_fit(self.variants.monads.source, patterns)
    }
}

fn binder_of(patterns: &mut [Pattern], variable: VariableId) -> Option<&mut Pattern> {
    patterns.iter_mut().find_map(|pattern| match pattern {
        Pattern::Construct(_, fields) => binder_of(fields, variable),
        Pattern::Variable(it) if *it == variable => Some(pattern),
        _ => None,
    })
}

fn rebuilds(pattern: &Pattern, term: &Term) -> bool {
    match (pattern, term) {
        (Pattern::Variable(bound), Term::Variable(used)) => bound == used,
        (Pattern::Construct(found, patterns), Term::Construct(built, terms)) => {
            found == built && patterns.iter().zip(terms).all(|(it, term)| rebuilds(it, term))
        }
        _ => false,
    }
}
