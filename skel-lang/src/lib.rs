//! The Skel language: from text to a first-order core, and its direct interpreter.

pub mod core;
mod diagnostic;
mod source;
pub mod syntax;

pub use diagnostic::Diagnostic;
pub use source::{Sources, Span};
