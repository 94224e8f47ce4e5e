//! How the functions that are not generated take their arguments.

use skel_lang::core::{Builtin, Function};

use super::Layout;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Passing {
    Owned,
    Borrowed,
}

pub(crate) struct Signature {
    pub(crate) takes_meter: bool,
    pub(crate) parameters: Vec<Passing>,
    /// Whether its results come in an `Option`.
    pub(crate) may_fail: bool,
}

impl Signature {
    /// That of its function in the runtime's `primitives`.
    pub(crate) fn of_builtin(builtin: &Builtin) -> Self {
        let passing = |&borrows| if borrows { Passing::Borrowed } else { Passing::Owned };
        Signature {
            takes_meter: builtin.takes_meter(),
            parameters: builtin.borrows.iter().map(passing).collect(),
            may_fail: builtin.may_fail(),
        }
    }

    /// That of a method of the trait. It owns the arguments that it might give back updated.
    pub(crate) fn of_unspecified(function: &Function, layout: &Layout) -> Self {
        let passing = |ty| {
            if layout.is_copy(ty) || function.results.contains(&ty) {
                Passing::Owned
            } else {
                Passing::Borrowed
            }
        };
        Signature {
            takes_meter: false,
            parameters: function.parameter_types().into_iter().map(passing).collect(),
            may_fail: true,
        }
    }
}
