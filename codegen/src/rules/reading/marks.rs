//! Puts the names of `#rule` into core as probes, so that a path or a run meets the names of the
//! regions that it goes through.

use skel_lang::core::{Action, Binding, Effect, Element, Skeleton};
use skel_lang::{RuleName, Sources, Span};

type Name<'a> = Option<&'a RuleName>;

pub struct Marks<'a> {
    sources: &'a Sources,
    first: usize,
    names: Vec<&'a RuleName>,
}

/// The name of a rule that has met `current` and then `next`: the last, unless that is only the
/// region around the other.
pub fn later<'a>(current: Name<'a>, next: Name<'a>) -> Name<'a> {
    match (current.map(|it| it.region), next.map(|it| it.region)) {
        (Some(inner), Some(outer)) if outer.holds(inner) => current,
        _ => next.or(current),
    }
}

impl<'a> Marks<'a> {
    /// Its probes are numbered from `first`.
    pub fn new(sources: &'a Sources, first: usize) -> Self {
        Marks { sources, first, names: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    pub fn names(&self) -> &[&'a RuleName] {
        &self.names
    }

    /// The name that a probe stands for, if it is a mark.
    pub fn name(&self, probe: u32) -> Name<'a> {
        self.names.get((probe as usize).checked_sub(self.first)?).copied()
    }

    /// Marks each path before the actions that need its name, or else at its end. A mark at the
    /// start would hide the guard of an alternative from the planner.
    pub fn mark(&mut self, body: &mut Skeleton, needs_name: &impl Fn(&Action) -> bool) {
        self.skeleton(body, None, None, needs_name);
    }

    /// `around` is the name of the `let` that binds the skeleton, which is marked after it.
    fn skeleton(
        &mut self,
        skeleton: &mut Skeleton,
        mut name: Name<'a>,
        around: Name<'a>,
        needs_name: &impl Fn(&Action) -> bool,
    ) {
        let mut is_marked = false;
        for mut binding in std::mem::take(&mut skeleton.bindings) {
            let Element { action, span, .. } = &mut binding.element;
            name = later(name, self.at(*span));
            if needs_name(action) {
                skeleton.bindings.extend(self.probe(name));
                is_marked = true;
            }
            if !matches!(action, Action::Measure(..)) {
                action.parts_mut().for_each(|part| self.skeleton(part, name, name, needs_name));
            }
            skeleton.bindings.push(binding);
        }
        name = later(name, self.at(skeleton.last.span));
        match &mut skeleton.last.action {
            action @ (Action::Branch(_) | Action::Match(..)) => {
                action.parts_mut().for_each(|part| self.skeleton(part, name, around, needs_name))
            }
            action if !is_marked && (name != around || needs_name(action)) => {
                skeleton.bindings.extend(self.probe(name))
            }
            _ => {}
        }
    }

    fn at(&self, span: Span) -> Name<'a> {
        self.sources.rule_names(span).next()
    }

    fn probe(&mut self, name: Name<'a>) -> Option<Binding> {
        let name = name?;
        let effect = Effect::Probe((self.first + self.names.len()) as u32);
        self.names.push(name);
        let element = Element::new(Action::Effect(effect, Vec::new()), name.region);
        Some(Binding { patterns: Vec::new(), element })
    }
}
