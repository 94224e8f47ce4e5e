//! The variables of the body at hand: which are in scope, and which each λ captures.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use crate::Span;
use crate::core::IndexVec;
use crate::front::typed::{Local, LocalId, Ty};

#[derive(Default)]
pub(super) struct Locals<'a> {
    pub all: IndexVec<LocalId, Local>,
    visible: HashMap<&'a str, LocalId>,
    /// Each name that came into scope, with the variable that it hid.
    history: Vec<(&'a str, Option<LocalId>)>,
    /// The λs around this place: the first variable that is their own, and what they capture.
    lambdas: Vec<(LocalId, BTreeSet<LocalId>)>,
    /// The variables of the latest pattern, and their places.
    pub latest: Vec<(LocalId, Span)>,
    /// Those that should be read, and have not been so far.
    pub unread: BTreeMap<LocalId, (Span, Role)>,
}

/// What binds a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Let,
    Arm,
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

    /// For the variables of the latest pattern.
    pub fn expect_reads(&mut self, role: Role) {
        self.unread.extend(self.latest.drain(..).map(|(local, span)| (local, (span, role))));
    }

    pub fn find(&self, name: &str) -> Option<LocalId> {
        self.visible.get(name).copied()
    }

    /// Makes the λs between `local` and this place capture it, and says how many did not yet.
    pub fn capture(&mut self, local: LocalId) -> usize {
        let lambdas = self.lambdas.iter_mut().rev();
        let inserted = lambdas.map(|(first, captured)| local < *first && captured.insert(local));
        inserted.take_while(|&is_new| is_new).count()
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
