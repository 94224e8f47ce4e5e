//! The checker's messages, whole.

mod declarations;
mod expressions;
mod limits;
mod notations;
mod patterns;
mod recovery;
