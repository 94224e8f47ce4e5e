//! Every decision about the generated code that spans more than one function.

mod calls;
mod layout;
mod leaves;
mod ownership;
mod paths;
mod primitives;

pub(super) use calls::Calls;
pub(super) use layout::{Form, LONGEST_TUPLE, Layout, holders, parts, reach};
pub(super) use leaves::leaves;
pub(super) use ownership::Ownership;
pub(super) use paths::{Exit, Path, mentioned, visit_operand};
pub(super) use primitives::{Passing, Signature};
