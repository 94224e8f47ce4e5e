//! The code that the machine runs.
//!
//! A call's variables live in the numbered slots of its frame. Every variable is moved out or
//! released before its routine returns, so an instruction always writes to an empty slot, and a
//! return has nothing to clean up.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::primitives::Run;
use super::value::Value;
use crate::Span;
use crate::core::{FunctionId, IndexVec, TypeId};

pub(super) type Slot = u32;
/// A position in [`Program::code`].
pub(super) type Address = u32;

#[derive(Default)]
pub(super) struct Program {
    pub code: Vec<Instruction>,
    pub constants: Vec<Value>,
    pub entries: IndexVec<FunctionId, Entry>,
    /// The most slots that any frame has.
    pub frame_size: usize,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    pub address: Address,
    pub toll: Toll,
}

/// What the meter is told of a call.
#[derive(Clone, Copy, Default)]
pub(super) enum Toll {
    #[default]
    Nothing,
    Tick,
    Fuel,
}

/// Where an instruction finds a value.
#[derive(Clone, Copy, Debug)]
pub(super) enum Source {
    Move(Slot),
    Copy(Slot),
    Constant(u32),
}

/// A variable that is tested.
#[derive(Clone, Copy)]
pub(super) struct Subject {
    pub slot: Slot,
    pub ends: bool,
}

/// The arguments of a call and the values of a return are all moved.
#[repr(u8)]
pub(super) enum Instruction {
    Load {
        to: Slot,
        from: Source,
    },
    Release(Slot),
    Construct {
        to: Slot,
        rank: u32,
        fields: Box<[Source]>,
    },
    /// Has a case for each rank.
    Switch {
        subject: Subject,
        cases: Box<[Case]>,
    },
    /// Has cases for a few of many ranks, in order.
    SparseSwitch {
        subject: Subject,
        cases: Box<[(usize, Case)]>,
        default: Address,
    },
    Expect {
        subject: Subject,
        rank: u32,
        fields: Box<[Field]>,
    },
    SwitchOnLiteral {
        subject: Source,
        cases: BTreeMap<Value, Address>,
        default: Address,
    },
    /// The callee's frame starts at `offset`, above every slot in use.
    Call {
        callee: Callee,
        offset: Slot,
        arguments: Box<[Slot]>,
        results: Box<[Slot]>,
    },
    /// The swaps bring the arguments to the first slots.
    TailCall {
        callee: Callee,
        swaps: Box<[(Slot, Slot)]>,
    },
    Return(Box<[Slot]>),
    Primitive {
        run: Run,
        arguments: Box<[Source]>,
        results: [Slot; 2],
    },
    /// `map_find` and the test that it gave `Some`, with no option built between them.
    Find {
        map: Source,
        key: Source,
        to: Slot,
    },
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

/// A function, with its entry once every routine is compiled.
#[derive(Clone, Copy)]
pub(super) struct Callee {
    pub function: FunctionId,
    pub entry: Entry,
}

#[derive(Clone, Default)]
pub(super) struct Case {
    pub address: Address,
    pub fields: Box<[Field]>,
}

#[derive(Clone, Copy)]
pub(super) struct Field {
    pub index: u32,
    pub to: Slot,
}

pub(super) struct Choice {
    pub alternatives: Vec<Alternative>,
    /// The slots in use are below this one.
    pub frame_size: usize,
    /// The slot for [`Instruction::Commit`]; none in tail position, where the return commits.
    pub mark: Option<Slot>,
}

pub(super) struct Alternative {
    pub guard: Option<Aside>,
    pub address: Address,
    /// The slots that it or a later alternative may read.
    pub kept: Box<[Slot]>,
}

/// Code that runs to its first result on a stack of its own, from copies of some slots.
pub(super) struct Aside {
    pub address: Address,
    pub arguments: Box<[Slot]>,
}
