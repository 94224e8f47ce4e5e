//! Every decision about the generated code that spans more than one function.

mod calls;
mod inlining;
mod layout;
mod leaves;
mod ownership;
mod paths;
mod places;
mod primitives;
mod residence;
mod sharing;
mod threading;
mod widths;

use skel_lang::core::Semantics;
use skel_lang::plan::Plan;

pub(super) use calls::Calls;
pub(super) use inlining::inlined;
pub(super) use layout::{Form, LONGEST_TUPLE, Layout, holders, parts, reach};
pub(super) use leaves::leaves;
pub(super) use ownership::Ownership;
pub(super) use paths::{Exit, Path, mentioned, mentions, visit_operand};
pub(super) use places::{Homes, Place, Targets, lent_places, roots};
pub(super) use primitives::{Passing, Signature};
pub(super) use sharing::Sharing;
pub(super) use threading::Threading;

/// What is settled before the signatures are.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub(super) semantics: &'a Semantics,
    pub(super) plan: &'a Plan,
    pub(super) layout: &'a Layout,
    pub(super) calls: &'a Calls,
}
