//! Turns `let m = f x in m s` into one call, and runs the action that a branching gives inside it.
//!
//! This is right whatever `f` does, as long as `m` is run once and what lies between the two can
//! change places with it. An action that is run twice or never was dealt with in `calls`, if its
//! maker is inert, and otherwise it really is a value.

use std::collections::HashMap;

use super::draft::{Draft, change_exits, is_branching, uses};
use super::value::Callee;
use super::variants::{Key, Variants};
use crate::core::{Action, Binding, Element, FunctionId, Pattern, Skeleton, Term, VariableId};

/// Tells whether anything has changed.
pub(super) fn fuse(variants: &mut Variants, id: FunctionId, draft: &mut Draft) -> bool {
    let mut once = uses(&draft.body);
    once.retain(|&variable, uses| {
        *uses == 1 && variants.monads.action(&[draft.locals[variable].ty]).is_some()
    });
    let mut fuser = Fuser { variants, id, once, has_changed: false };
    fuser.skeleton(&mut draft.body);
    fuser.has_changed
}

struct Fuser<'f, 'a> {
    variants: &'f mut Variants<'a>,
    id: FunctionId,
    /// The actions that are read just once.
    once: HashMap<VariableId, usize>,
    has_changed: bool,
}

impl Fuser<'_, '_> {
    fn skeleton(&mut self, skeleton: &mut Skeleton) {
        for element in skeleton.elements_mut() {
            element.action.parts_mut().for_each(|part| self.skeleton(part));
        }
        // The bindings that are still to come, last first.
        let mut later: Vec<Binding> = Vec::new();
        for binding in std::mem::take(&mut skeleton.bindings).into_iter().rev() {
            let Some(position) = self.find_run(&binding, &later, &skeleton.last) else {
                later.push(binding);
                continue;
            };
            let run = position.map_or(&mut skeleton.last, |it| &mut later[it].element);
            let Binding { patterns, element: mut maker } = binding;
            if is_branching(&maker) {
                change_exits(&mut maker, &mut |exit| {
                    let run = Element { span: exit.last.span, ..run.clone() };
                    let element = std::mem::replace(&mut exit.last, run);
                    exit.bindings.push(Binding { patterns: patterns.clone(), element });
                });
            } else {
                self.join_calls(&mut maker, run);
            }
            *run = maker;
            self.has_changed = true;
        }
        later.reverse();
        skeleton.bindings = later;
    }

    /// Where the action of `binding` is run, if it can be made there: in `later`, or else last.
    fn find_run(
        &self,
        binding: &Binding,
        later: &[Binding],
        last: &Element,
    ) -> Option<Option<usize>> {
        let monads = self.variants.monads;
        let [pattern] = &binding.patterns[..] else { return None };
        let mut pattern = pattern;
        while let Pattern::Construct(wrapper, fields) = pattern {
            monads.action(&[monads.source.constructors[*wrapper].owner])?;
            pattern = fields.first()?;
        }
        let Pattern::Variable(action) = pattern else { return None };
        self.once.get(action)?;
        match binding.element.action {
            Action::Call(id, _)
                if self.key(id).is_some_and(|it| monads.can_run(it.callee.function)) => {}
            Action::Match(..) | Action::Branch(_) => {}
            _ => return None,
        }
        let is_run = |element: &Element| match &element.action {
            Action::Call(id, arguments) if arguments.first() == Some(&Term::Variable(*action)) => {
                self.key(*id).is_some_and(|it| {
                    it.is_general() && monads.applied_by(it.callee.function).is_some()
                })
            }
            _ => false,
        };
        let making = self.variants.judge(self.id, |judge| judge.element(&binding.element));
        for (position, between) in later.iter().enumerate().rev() {
            if is_run(&between.element) {
                return Some(Some(position));
            }
            if !making.commutes_with(self.variants.judge(self.id, |judge| judge.binding(between))) {
                return None;
            }
        }
        is_run(last).then_some(None)
    }

    /// Gives the call `maker` the arguments of the call `run`.
    fn join_calls(&mut self, maker: &mut Element, run: &Element) {
        if let (Action::Call(id, arguments), Action::Call(apply, more)) =
            (&mut maker.action, &run.action)
            && let (Some(first), Some(second)) = (self.key(*id), self.key(*apply))
        {
            let callee =
                Callee { runs: first.callee.runs + 1 + second.callee.runs, ..first.callee };
            let moulds = [&first.moulds, &second.moulds[1..]].concat();
            let parent = self.variants.all[*id].parent;
            *id = self.variants.declare(Key { callee, moulds }, parent);
            arguments.extend_from_slice(&more[1..]);
        }
    }

    fn key(&self, id: FunctionId) -> Option<&Key> {
        self.variants.all[id].key.as_ref()
    }
}
