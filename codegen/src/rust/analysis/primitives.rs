//! How the functions that are not generated take their arguments.

use skel_lang::core::{Function, Primitive};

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
    /// That of the function of the same name in the runtime's `primitives`.
    pub(crate) fn of_primitive(primitive: Primitive) -> Self {
        use Passing::{Borrowed, Owned};
        use Primitive::*;
        let parameters: &[Passing] = match primitive {
            Measuring | MapEmpty | ArrayEmpty | StoreEmpty => &[],
            Refuse | IntBitLength | IntToString | StringLength | MapSize | MapFirst | MapLast
            | MapToList | ArrayLength => &[Borrowed],
            Eq | Lt | IntAdd | IntSub | IntMul | IntDiv | IntMod | IntShiftLeft | IntShiftRight
            | IntAnd | IntXor | StringConcat | MapFind | MapBefore | MapAfter | ArrayGet
            | StoreGet => &[Borrowed; 2],
            StringSlice => &[Borrowed; 3],
            ArrayPop => &[Owned],
            ArrayPush | StoreAlloc => &[Owned; 2],
            MapSet => &[Owned; 3],
            MapRemove => &[Owned, Borrowed],
            ArraySet | StoreSet | StoreSwap => &[Owned, Borrowed, Owned],
        };
        let may_halt = matches!(primitive, Refuse | IntMul | IntShiftLeft | StringConcat);
        let is_partial = matches!(
            primitive,
            IntDiv
                | IntMod
                | IntShiftRight
                | StringSlice
                | ArrayGet
                | ArraySet
                | ArrayPop
                | StoreGet
                | StoreSet
                | StoreSwap
        );
        Signature {
            takes_meter: may_halt || primitive == Measuring,
            parameters: parameters.to_vec(),
            may_fail: may_halt || is_partial,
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
