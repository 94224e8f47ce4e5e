//! Derives a small-step semantics from a big-step one.
