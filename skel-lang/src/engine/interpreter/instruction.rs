//! The code that the machine runs.
//!
//! A call's variables live in the numbered slots of its frame. Every variable is moved out or
//! released before its routine returns, so an instruction always writes to an empty slot, and a
//! return has nothing to clean up. An instruction reads all its operands before it writes.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::primitives::Run;
use super::value::Value;
use crate::Span;
use crate::core::{FunctionId, IndexVec, Primitive, TypeId};

pub(super) type Slot = u32;
/// A position in [`Program::code`].
pub(super) type Address = u32;

/// In the place of a slot, for a value that is dropped.
pub(super) const NOWHERE: Slot = Slot::MAX;
/// Every program starts with an [`Instruction::Fail`].
pub(super) const FAILURE: Address = 0;

#[derive(Default)]
pub(super) struct Program {
    pub code: Vec<Instruction>,
    pub constants: Vec<Value>,
    pub entries: IndexVec<FunctionId, Entry>,
    pub sites: Vec<Site>,
    /// The most slots that any frame has.
    pub frame_size: usize,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Entry {
    pub address: Address,
    pub toll: Toll,
}

/// What the meter is told of a call.
#[derive(Clone, Copy, Debug, Default)]
pub(super) enum Toll {
    Fuel,
    Tick,
    #[default]
    Nothing,
}

/// What a return needs to know of its call.
#[derive(Debug)]
pub(super) struct Site {
    /// Where the callee's frame starts in the caller's: above its link, which is above every slot
    /// in use.
    pub offset: Slot,
    pub results: Box<[Slot]>,
    pub resume: Address,
}

/// Where an instruction finds a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Source {
    Move(Slot),
    Copy(Slot),
    Constant(u32),
}

#[derive(Debug)]
#[repr(u8)]
pub(super) enum Instruction {
    Load {
        to: Slot,
        from: Source,
        next: Address,
    },
    Release(Slot),
    Construct {
        to: Slot,
        rank: u32,
        fields: Box<[Source]>,
    },
    /// A `Construct` that moves in the one field.
    Wrap {
        to: Slot,
        rank: u32,
        field: Slot,
        next: Address,
    },
    /// Has a case for each rank.
    Switch {
        subject: Slot,
        cases: Box<[Case]>,
    },
    /// Has cases for a few of many ranks, in order, and then one for the others.
    SparseSwitch {
        subject: Slot,
        ranks: Box<[usize]>,
        cases: Box<[Case]>,
    },
    Expect {
        subject: Slot,
        rank: u32,
        case: Box<Case>,
    },
    /// An `Expect` that moves out the one field.
    Unwrap {
        subject: Slot,
        rank: u32,
        to: Slot,
        next: Address,
    },
    SwitchOnLiteral {
        subject: Source,
        cases: BTreeMap<Value, Address>,
        default: Address,
    },
    Call(Call),
    /// A call, and the switch on a parameter that its callee starts with. The subject is not among
    /// the arguments. A case is the callee's, or else a copy of it that runs in this frame.
    Dispatch {
        subject: Slot,
        cases: Box<[Case]>,
        call: Call,
    },
    /// The moves bring the arguments to the first slots.
    TailCall {
        callee: Callee,
        moves: Box<[(Source, Slot)]>,
    },
    /// Its values are moved, or constant.
    Return(Box<[Source]>),
    Primitive {
        primitive: Option<Primitive>,
        run: Run,
        operands: Operands,
    },
    /// These primitives are too quick and too common to go through a pointer.
    Sum(Sum),
    Equal([Source; 2], Slot),
    Less([Source; 2], Slot),
    /// `map_set` of a map that stays in its slot.
    Insert(Slot, [Source; 2]),
    /// `eq` and the test of its result: goes on at the first address for `False`.
    IfEqual([Source; 2], [Address; 2]),
    /// The same for `lt`.
    IfLess([Source; 2], [Address; 2]),
    /// The same for `map_find`, with no option built between them.
    IfFound([Source; 2], [Address; 2], Slot),
    /// An `Unwrap` of this rank, and a switch on which of two constructors it held.
    IfInside(Slot, u32, [Address; 2]),
    Jump(Address),
    Fail,
    Choice(Box<Choice>),
    /// Ends a choice that is not in tail position. The slot says how many were open before it.
    Commit(Slot),
    Count {
        counter: u32,
        amount: Source,
    },
    Step,
    Probe {
        number: u32,
        values: Box<[Source]>,
        types: Rc<[TypeId]>,
    },
    Measure {
        peak: u32,
        size: Aside,
    },
    /// If the run sets this parameter, puts its value in slot 0 and goes on at `given`.
    Parameter {
        index: u32,
        given: Address,
    },
    /// A call of a function that has no code.
    Halt(FunctionId, Span),
}

/// `int_add` or `int_sub`, with the `Unwrap`s before it and the `Wrap` after it, if it has them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sum {
    pub subtracts: bool,
    /// Each with the rank of the constructor that it is in.
    pub terms: [(Source, Option<u32>); 2],
    pub wrap: Option<u32>,
    pub to: Slot,
    pub next: Address,
}

/// Those of a primitive, which uses as many as it needs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Operands {
    pub arguments: [Source; 3],
    pub results: [Slot; 2],
}

#[derive(Debug)]
pub(super) struct Call {
    pub callee: Callee,
    /// Its position in [`Program::sites`].
    pub site: u32,
    /// As its site's.
    pub offset: Slot,
    /// Each with the slot of the caller's frame that will be the callee's parameter.
    pub arguments: Box<[(Source, Slot)]>,
}

/// A function, with its entry once every routine is compiled.
#[derive(Clone, Copy, Debug)]
pub(super) struct Callee {
    pub function: FunctionId,
    pub entry: Entry,
}

#[derive(Clone, Debug)]
pub(super) struct Case {
    pub address: Address,
    /// Where each of the first fields goes.
    pub fields: [Slot; 4],
    pub more_fields: Box<[Slot]>,
    /// Where the subject goes.
    pub keep: Slot,
    /// Whether it is the callee's, in a [`Instruction::Dispatch`].
    pub calls: bool,
}

impl Case {
    pub fn new(address: Address, fields: &[Slot], keep: Slot) -> Case {
        let more_fields = fields.get(4..).unwrap_or_default().into();
        let fields = std::array::from_fn(|index| *fields.get(index).unwrap_or(&NOWHERE));
        Case { address, fields, more_fields, keep, calls: false }
    }

    pub fn all_fields(&self) -> impl Iterator<Item = Slot> {
        self.fields.iter().chain(&self.more_fields).copied()
    }
}

#[derive(Debug)]
pub(super) struct Choice {
    pub alternatives: Vec<Alternative>,
    /// The slot for [`Instruction::Commit`]; none in tail position, where the return commits.
    pub mark: Option<Slot>,
}

#[derive(Debug)]
pub(super) struct Alternative {
    pub guard: Option<Aside>,
    pub address: Address,
    /// For each slot up to the last in use, whether it or a later alternative may read that.
    pub kept: Box<[bool]>,
}

/// Code that runs to its first result on a stack of its own, from copies of some slots.
#[derive(Debug)]
pub(super) struct Aside {
    pub address: Address,
    pub arguments: Box<[Slot]>,
}
