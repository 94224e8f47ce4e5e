//! Generates Rust interpreters and inference rules from a Skel semantics.

pub mod output;
pub mod rust;

pub use rust::build;
pub mod rules;
