//! What rules share with traces: the words in which a reader meets a semantics.

mod labels;
mod marks;

pub use labels::{relabelled, schema};
pub use marks::{Marks, later};
