//! What rules share with traces: the words and the forms in which a reader meets a semantics.

mod brackets;
mod forms;
mod frames;
mod labels;
mod marks;
mod presenter;

pub(super) use forms::FINISHED;
pub use forms::{RETURN, has_stack, states};
pub use labels::{relabelled, schema};
pub use marks::{Marks, later};
pub use presenter::Presenter;

pub use super::bookkeeping::{Parameters, hidden_parameters};
