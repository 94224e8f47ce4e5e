//! The standard library, on every engine.
