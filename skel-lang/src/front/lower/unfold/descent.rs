//! Proves that recursive functions end, by the size-change principle of Lee, Jones and Ben-Amram:
//! every endless chain of calls would take some value apart without end.

use std::collections::{BTreeMap, HashMap, HashSet};

use indexmap::IndexSet;

use crate::core::{Action, FunctionId, Pattern, Semantics, Skeleton, Term, VariableId};

/// With more kinds of chain than this, nothing is proved.
const MOST_CHAINS: usize = 10_000;

/// Some calls in a row.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Chain {
    from: FunctionId,
    to: FunctionId,
    /// For an argument at the end that is part of a parameter at the start: which, and how.
    arguments: BTreeMap<usize, Part>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Part {
    parameter: usize,
    is_proper: bool,
}

impl Chain {
    fn then(&self, next: &Chain) -> Chain {
        let arguments = next.arguments.iter().filter_map(|(&argument, late)| {
            let early = self.arguments.get(&late.parameter)?;
            Some((argument, Part { is_proper: early.is_proper || late.is_proper, ..*early }))
        });
        Chain { from: self.from, to: next.to, arguments: arguments.collect() }
    }
}

/// Whether the functions of `group` cannot call each other for ever.
pub(super) fn ends(semantics: &Semantics, group: &[FunctionId]) -> bool {
    let members: HashSet<_> = group.iter().copied().collect();
    let mut calls: HashMap<FunctionId, IndexSet<Chain>> = HashMap::new();
    for &from in group {
        let function = &semantics.functions[from];
        let whole = |(parameter, &variable)| (variable, Part { parameter, is_proper: false });
        let parts = function.parameters.iter().enumerate().map(whole).collect();
        let mut walk = Walk { from, parts, calls: IndexSet::new() };
        function.skeleton().into_iter().for_each(|body| walk.skeleton(body));
        walk.calls.retain(|call| members.contains(&call.to));
        calls.insert(from, walk.calls);
    }
    let mut chains: IndexSet<Chain> = group.iter().flat_map(|it| &calls[it]).cloned().collect();
    for next in 0..MOST_CHAINS {
        let Some(chain) = chains.get_index(next).cloned() else {
            return true;
        };
        let shrinks = chain.arguments.iter().any(|(&at, it)| it.parameter == at && it.is_proper);
        if chain.from == chain.to && !shrinks && chain.then(&chain) == chain {
            return false;
        }
        chains.extend(calls[&chain.to].iter().map(|call| chain.then(call)));
    }
    false
}

struct Walk {
    from: FunctionId,
    parts: HashMap<VariableId, Part>,
    calls: IndexSet<Chain>,
}

impl Walk {
    fn skeleton(&mut self, skeleton: &Skeleton) {
        for binding in &skeleton.bindings {
            self.action(&binding.element.action);
            if let Action::Return(terms) = &binding.element.action {
                self.take_apart(terms, &binding.patterns);
            }
        }
        self.action(&skeleton.last.action);
    }

    fn action(&mut self, action: &Action) {
        match action {
            Action::Call(to, arguments) => {
                let known = |(position, term)| Some((position, self.part(term)?));
                let arguments = arguments.iter().enumerate().filter_map(known).collect();
                self.calls.insert(Chain { from: self.from, to: *to, arguments });
            }
            Action::Match(terms, arms) => {
                for arm in arms {
                    self.take_apart(terms, &arm.patterns);
                    self.skeleton(&arm.body);
                }
            }
            _ => action.parts().for_each(|part| self.skeleton(part)),
        }
    }

    fn take_apart(&mut self, terms: &[Term], patterns: &[Pattern]) {
        for (term, pattern) in terms.iter().zip(patterns) {
            let Some(mut part) = self.part(term) else { continue };
            part.is_proper |= matches!(pattern, Pattern::Construct(..));
            pattern.visit_variables(&mut |variable| _ = self.parts.insert(variable, part));
        }
    }

    fn part(&self, term: &Term) -> Option<Part> {
        let Term::Variable(variable) = term else { return None };
        self.parts.get(variable).copied()
    }
}
