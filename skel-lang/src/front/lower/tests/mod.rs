//! What lowering makes, and that it means what the source does.

mod binders;
mod meaning;
mod shape;
