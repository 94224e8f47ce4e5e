//! The Skel language: from text to a first-order core, and its direct interpreter.
//!
//! It has three floors, each of which uses only those before it: `core`, `front` and `engine`.

pub mod core;
mod engine;
mod front;

pub use crate::core::diagnostic::Diagnostic;
pub use crate::core::print::print;
pub use crate::core::schema::schema;
pub use crate::core::source::{Alias, RuleName, Signature, Sources, Span, WrittenType};
pub use crate::core::stack::with_stack;
pub use engine::interpreter::{Interpreter, interface};
pub use engine::{interpreter, plan};
#[doc(hidden)]
pub use front::analysis;
pub use front::format::format;
pub use front::load::{Disk, Files, Instance, Loaded, Request, load, load_text};
pub use front::lower::unfold::unfold;
pub use front::syntax;

/// From core back to Skel: a whole semantics as a file that loads again, or a phrase for a message.
pub mod print {
    pub use crate::core::print::*;
}
