//! Text to values and back, in constructor syntax and in the notations that a semantics declares.
//!
//! Engines meet this module at a [`Tree`], which a [`Schema`] reads and prints. No part of it
//! recurses on the depth of a value.

#[doc(hidden)]
pub mod annex;
mod binding;
mod choice;
mod encoding;
pub mod grammar;
mod lexicon;
mod matching;
mod pace;
mod print;
mod read;
mod recogniser;
mod schema;
mod scope;
mod tree;

pub use encoding::{DecodeError, Decoded, Encoding, decode};
pub use print::{Token, TokenKind, TreePrinter};
pub use read::ReadError;
pub use schema::{Constructor, Kind, Schema, Shape, Syntax, Type};
pub use tree::{Node, NodeId, Tree};
