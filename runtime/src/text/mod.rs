//! Text to values and back, in constructor syntax and in the notations that a semantics declares.
//!
//! Engines meet this module at a [`Tree`], which a [`Schema`] reads and prints.

mod encoding;
pub mod grammar;
mod schema;
mod tree;

pub use encoding::{DecodeError, Decoded, Encoding, decode};
pub use schema::{Constructor, Kind, Schema, Shape, Syntax, Type};
pub use tree::{Node, NodeId, Tree};
