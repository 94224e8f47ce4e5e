//! Generates Rust interpreters and inference rules from a Skel semantics.

pub mod output;
