//! The textbook style and the abstract machine.

pub mod stateful;
