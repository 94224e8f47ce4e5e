//! The Skel language: from text to a first-order core, and its direct interpreter.

mod check;
pub mod core;
mod diagnostic;
mod format;
pub mod interpreter;
mod layout;
mod load;
mod lower;
pub mod plan;
pub mod print;
mod schema;
mod source;
pub mod syntax;
mod typed;

pub use diagnostic::Diagnostic;
pub use format::format;
pub use interpreter::{Interpreter, interface};
pub use load::{Disk, Files, Instance, Loaded, Request, load, load_text};
pub use print::print;
pub use schema::schema;
pub use source::{Sources, Span};
pub use syntax::with_stack;
