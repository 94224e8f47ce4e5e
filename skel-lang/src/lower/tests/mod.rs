//! What lowering makes, and that it means what the source does.

mod meaning;
mod shape;
