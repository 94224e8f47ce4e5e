//! Rust's local variables, with a record of how each is used.

use std::cell::Cell;

use proc_macro2::Ident;
use quote::format_ident;

/// One binding.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Local(usize);

#[derive(Default)]
pub(super) struct Locals(Vec<Binding>);

pub(super) struct Binding {
    pub(super) name: Ident,
    pub(super) is_read: Cell<bool>,
    pub(super) is_assigned: Cell<bool>,
}

impl Locals {
    pub(super) fn add(&mut self, name: &str) -> Local {
        let (is_read, is_assigned) = Default::default();
        self.0.push(Binding { name: format_ident!("{name}"), is_read, is_assigned });
        Local(self.0.len() - 1)
    }

    /// Names a local so that Rust does not mind if it is assigned and never read.
    pub(super) fn mark_idle(&mut self, local: Local) {
        self.0[local.0].name =
            format_ident!("_{}_idle{}", self.name(local).trim_end_matches('_'), local.0);
    }

    pub(super) fn binding(&self, local: Local) -> &Binding {
        &self.0[local.0]
    }

    pub(super) fn name(&self, local: Local) -> String {
        self.binding(local).name.to_string()
    }

    /// The local in an expression, which must end up in the code.
    pub(super) fn read(&self, local: Local) -> &Ident {
        let binding = self.binding(local);
        binding.is_read.set(true);
        &binding.name
    }

    /// The local on the left of an assignment, or behind `&mut`.
    pub(super) fn write(&self, local: Local) -> &Ident {
        let binding = self.binding(local);
        binding.is_assigned.set(true);
        &binding.name
    }
}
