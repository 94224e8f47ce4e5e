//! Decides which calls step in place.
//!
//! Such a call's rule runs again from its start at each step, under the state of the moment. So
//! only finished calls and tests that no step can change may come before it, and nothing after it
//! may read what it changes.

use std::collections::{HashMap, HashSet};

use skel_lang::core::{Action, Arm, Element, Pattern, Site, Skeleton, Term, VariableId};

use super::constructors::Sharing;
use super::parting::{bare_test, spares_states};
use crate::analysis::MAX_REUSES_IN_A_ROW;
use crate::constructors::{Waiting, free_variables};
use crate::skeletons::{bound_by, variables_of};
use crate::{CallKind, Derivation, Layout, Parting, Placement, Procedure, Role};

pub(super) fn classify_calls(derivation: &mut Derivation, reuse: bool) {
    for position in 0..derivation.procedures.len() {
        let procedure = &derivation.procedures[position];
        let states = derivation.layout(procedure.function).positions(Role::State);
        let mut analysis = Analysis { derivation, procedure, reuse, calls: HashMap::new() };
        for rule in &procedure.rules {
            let states = states.iter().map(|&slot| (slot, vec![procedure.parameters[slot]]));
            let place = Place::new(rule.fields.iter().copied().collect(), states.collect());
            analysis.skeleton(&rule.body, Some(place), &mut Vec::new());
        }
        derivation.procedures[position].calls = analysis.calls;
    }
}

/// A place in a rule that each step can come back to.
#[derive(Clone)]
struct Place<'a> {
    /// The fields of the constructor that nothing has read yet.
    unread: HashSet<VariableId>,
    /// For the position of each state in the configuration, the variables that hold it.
    states: HashMap<usize, Vec<VariableId>>,
    /// The results that have states inside, with the position of each that the configuration has.
    parted: HashMap<VariableId, (&'a Parting, Vec<Option<usize>>)>,
    calls: u32,
}

/// For the position of each state that a callee shares with its caller, its position there.
type Slots = HashMap<usize, usize>;

struct Analysis<'a> {
    derivation: &'a Derivation,
    procedure: &'a Procedure,
    reuse: bool,
    calls: HashMap<Site, CallKind>,
}

impl<'a> Analysis<'a> {
    fn skeleton(
        &mut self,
        skeleton: &'a Skeleton,
        mut place: Option<Place<'a>>,
        rest: &mut Vec<Waiting<'a>>,
    ) {
        for (position, binding) in skeleton.bindings.iter().enumerate() {
            rest.push(Waiting::at(skeleton, position));
            place = match &binding.element.action {
                Action::Return(terms) => place.and_then(|it| it.test(terms, &binding.patterns)),
                _ => self.element(&binding.element, &binding.patterns, place, rest),
            };
            rest.pop();
        }
        self.element(&skeleton.last, &[], place, rest);
    }

    fn element(
        &mut self,
        element: &'a Element,
        patterns: &[Pattern],
        place: Option<Place<'a>>,
        rest: &mut Vec<Waiting<'a>>,
    ) -> Option<Place<'a>> {
        match &element.action {
            Action::Call(callee, _) if rest.is_empty() && *callee == self.procedure.function => {
                self.calls.insert(element.site, CallKind::Tail);
            }
            Action::Call(callee, arguments) => {
                let callee = self.derivation.procedure(*callee)?;
                let later = free_variables(rest, &[]);
                let (kind, (mut place, slots)) =
                    match place.and_then(|place| self.in_place(place, callee, arguments, &later)) {
                        Some(found) => (CallKind::Reuse, found),
                        None => (CallKind::New, self.afresh(callee, arguments, &later)),
                    };
                self.calls.insert(element.site, kind);
                place.pass(self.derivation.layout(callee.function), &slots, &bound_by(patterns));
                return Some(place);
            }
            Action::Branch(alternatives) => {
                alternatives.iter().for_each(|alternative| self.skeleton(alternative, None, rest))
            }
            Action::Match(terms, arms) => {
                let place = place.filter(|place| {
                    arms.iter().all(|arm| place.spares_states(terms, &arm.patterns))
                });
                for (position, arm) in arms.iter().enumerate() {
                    let place = place.as_ref().filter(|_| excludes_others(arms, position));
                    let place = place.and_then(|place| place.clone().test(terms, &arm.patterns));
                    self.skeleton(&arm.body, place, rest);
                }
            }
            Action::Return(_) | Action::Effect(..) | Action::Measure(..) => {}
        }
        None
    }

    fn in_place(
        &self,
        mut place: Place<'a>,
        callee: &Procedure,
        arguments: &[Term],
        later: &[VariableId],
    ) -> Option<(Place<'a>, Slots)> {
        let layout = self.derivation.layout(callee.function);
        let environments = layout.positions(Role::Environment);
        let read = variables_of(environments.iter().map(|&position| &arguments[position]));
        read.iter().for_each(|variable| _ = place.unread.remove(variable));
        let is_dead = |variable: &VariableId| !later.contains(variable) && !read.contains(variable);
        let variable = |position: usize| match arguments[position] {
            Term::Variable(variable) => Some(variable),
            _ => None,
        };
        let mut slots = Slots::new();
        for position in layout.positions(Role::State) {
            let state = variable(position).filter(|it| !place.parted.contains_key(it))?;
            let slot = *place.states.iter().find(|(_, names)| names.contains(&state))?.0;
            place.states.remove(&slot).filter(|names| names.iter().all(is_dead))?;
            slots.insert(position, slot);
        }
        let subject = variable(callee.subject).filter(is_dead)?;
        place.calls += 1;
        let fits = self.reuse && place.calls <= MAX_REUSES_IN_A_ROW;
        (fits && place.unread.remove(&subject)).then_some((place, slots))
    }

    /// The place at the start of the rule of the call's own constructor.
    fn afresh(
        &self,
        callee: &Procedure,
        arguments: &[Term],
        later: &[VariableId],
    ) -> (Place<'a>, Slots) {
        let sharing = Sharing::new(self.derivation, self.procedure, callee, arguments, later);
        let is_unread = |variable: &VariableId| {
            !sharing.environment.contains(variable) && !self.procedure.parameters.contains(variable)
        };
        let unread = sharing.held.iter().copied().filter(is_unread).collect();
        let states = sharing.resting.iter().map(|&(slot, variable)| (slot, vec![variable]));
        (Place::new(unread, states.collect()), sharing.shared.into_iter().collect())
    }
}

impl<'a> Place<'a> {
    fn new(unread: HashSet<VariableId>, states: HashMap<usize, Vec<VariableId>>) -> Self {
        Place { unread, states, parted: HashMap::new(), calls: 0 }
    }

    /// Goes past a call that has given `results`.
    fn pass(&mut self, callee: &'a Layout, slots: &Slots, results: &[VariableId]) {
        for (placement, &result) in callee.results.iter().zip(results) {
            let states = match placement {
                Placement::Field => &[][..],
                Placement::State(state) => std::slice::from_ref(state),
                Placement::Parted(_, states) => states,
            };
            let slots = Vec::from_iter(states.iter().map(|state| slots.get(state).copied()));
            self.states.extend(slots.iter().flatten().map(|&slot| (slot, vec![result])));
            if let Placement::Parted(parting, _) = placement {
                self.parted.insert(result, (parting, slots));
            }
        }
    }

    fn parted(&self, term: &Term) -> Option<&(&'a Parting, Vec<Option<usize>>)> {
        let Term::Variable(variable) = term else { return None };
        self.parted.get(variable)
    }

    fn spares_states(&self, terms: &[Term], patterns: &[Pattern]) -> bool {
        terms.iter().zip(patterns).all(|(term, pattern)| match self.parted(term) {
            Some((parting, _)) => spares_states(parting, pattern),
            None => variables_of([term]).iter().all(|variable| {
                !self.parted.contains_key(variable)
                    && self.states.values().all(|names| !names.contains(variable))
            }),
        })
    }

    /// Goes past a test, unless a step could change its outcome.
    fn test(mut self, terms: &[Term], patterns: &[Pattern]) -> Option<Self> {
        if !self.spares_states(terms, patterns) {
            return None;
        }
        variables_of(terms).iter().for_each(|variable| _ = self.unread.remove(variable));
        for (term, pattern) in terms.iter().zip(patterns) {
            let Some((parting, slots)) = self.parted(term).cloned() else { continue };
            for (state, variable) in bare_test(parting, pattern).1 {
                if let Some(slot) = slots[state] {
                    self.states.entry(slot).or_default().push(variable);
                }
            }
        }
        Some(self)
    }
}

/// Whether constructors alone tell that no other arm is taken when this one fits. A certificate
/// cannot tell two literals apart.
fn excludes_others(arms: &[Arm], position: usize) -> bool {
    fn has_literal(pattern: &Pattern) -> bool {
        match pattern {
            Pattern::Construct(_, fields) => fields.iter().any(has_literal),
            pattern => matches!(pattern, Pattern::Literal(_)),
        }
    }
    let patterns = &arms[position].patterns;
    (arms.len() == 1 || !patterns.iter().any(has_literal))
        && arms[..position].iter().all(|arm| crate::paths::disjoint(&arm.patterns, patterns))
}
