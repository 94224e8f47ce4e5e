//! The variables of the body at hand: which are in scope, and which each λ captures.

use std::collections::{BTreeSet, HashMap};

use crate::core::IndexVec;
use crate::typed::{Local, LocalId, Ty};

#[derive(Default)]
pub(super) struct Locals<'a> {
    pub all: IndexVec<LocalId, Local>,
    visible: HashMap<&'a str, LocalId>,
    /// Each name that came into scope, with the variable that it hid.
    history: Vec<(&'a str, Option<LocalId>)>,
    /// The λs around this place: the first variable that is their own, and what they capture.
    lambdas: Vec<(LocalId, BTreeSet<LocalId>)>,
}

/// A scope to come back to.
#[derive(Clone, Copy)]
pub(super) struct Mark(usize);

impl<'a> Locals<'a> {
    /// A variable that is not in scope yet.
    pub fn fresh(&mut self, name: &str, ty: Ty) -> LocalId {
        let name = name.to_owned();
        self.all.push(Local { name, ty })
    }

    pub fn show(&mut self, name: &'a str, local: LocalId) {
        self.history.push((name, self.visible.insert(name, local)));
    }

    /// The variable in scope under `name`, which the λs in between now capture.
    pub fn find(&mut self, name: &str) -> Option<LocalId> {
        let local = *self.visible.get(name)?;
        for (first, captured) in self.lambdas.iter_mut().rev() {
            if local >= *first || !captured.insert(local) {
                break;
            }
        }
        Some(local)
    }

    pub fn names(&self) -> impl Iterator<Item = &'a str> {
        self.visible.keys().copied()
    }

    pub fn mark(&self) -> Mark {
        Mark(self.history.len())
    }

    pub fn restore(&mut self, Mark(length): Mark) {
        for (name, hidden) in self.history.drain(length..).rev() {
            match hidden {
                Some(local) => self.visible.insert(name, local),
                None => self.visible.remove(name),
            };
        }
    }

    pub fn enter_lambda(&mut self) {
        self.lambdas.push((self.all.next_idx(), BTreeSet::new()));
    }

    /// Gives what the λ captures.
    pub fn leave_lambda(&mut self) -> Vec<LocalId> {
        let lambda = self.lambdas.pop().into_iter();
        lambda.flat_map(|(_, captured)| captured).collect()
    }

    pub fn is_under_lambda(&self) -> bool {
        !self.lambdas.is_empty()
    }
}
