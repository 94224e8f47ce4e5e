//! Text to values and back, in constructor syntax and in the notations that a semantics declares.
//!
//! Engines meet this module at a [`Tree`], which a [`Schema`] reads and prints. No part of it
//! recurses on the depth of a value.

mod encoding;
pub mod grammar;
mod lexicon;
mod matching;
mod print;
mod read;
mod schema;
mod scope;
mod tree;

pub use encoding::{DecodeError, Decoded, Encoding, decode};
pub use print::{Token, TokenKind};
pub use read::ReadError;
pub use schema::{Constructor, Kind, Schema, Shape, Syntax, Type};
pub use tree::{Node, NodeId, Tree};
