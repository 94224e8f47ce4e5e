//! The names that are bound at one place of a program.

use std::borrow::Cow;
use std::collections::HashMap;

#[derive(Default)]
pub(super) struct Scope<'a> {
    /// Innermost last.
    names: Vec<Cow<'a, str>>,
    depths: HashMap<Cow<'a, str>, Vec<usize>>,
}

impl<'a> Scope<'a> {
    pub fn bind(&mut self, name: impl Into<Cow<'a, str>>) {
        let name = name.into();
        self.depths.entry(name.clone()).or_default().push(self.names.len());
        self.names.push(name);
    }

    /// Forgets the names bound since the scope had this depth.
    pub fn leave(&mut self, depth: usize) {
        for name in self.names.drain(depth..) {
            self.depths.get_mut(&name).and_then(Vec::pop);
        }
    }

    pub fn depth(&self) -> usize {
        self.names.len()
    }

    /// The de Bruijn index of `name`.
    pub fn index(&self, name: &str) -> Option<usize> {
        let bound_at = self.depths.get(name)?.last()?;
        Some(self.depth() - 1 - bound_at)
    }

    /// The names from de Bruijn index 0 outwards.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().rev().map(|name| &**name)
    }

    pub fn name(&self, index: usize) -> Option<&str> {
        Some(&self.names[self.depth().checked_sub(index)?.checked_sub(1)?])
    }
}
