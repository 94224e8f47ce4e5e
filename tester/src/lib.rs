//! Finds the bugs in a semantics: runs its [`examples`], looks for a counterexample to a
//! [`Property`] or to the [`Agreement`] of two semantics, and tells the [`Coverage`] of its rules.
//! It can also [`explore`] every state of one program.
//!
//! Like every pass over the core it recurses, so call it inside `skel_lang::with_stack`.

mod arguments;
mod claims;
pub mod coverage;
pub mod examples;
pub mod explore;
mod search;

pub use claims::{Agreement, Fault, Language, Property, Witness};
pub use coverage::Coverage;
pub use search::{Budget, Finding, Progress, Tally};
