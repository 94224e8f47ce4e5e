//! Coq certificates that a derived small-step semantics agrees with its source.
