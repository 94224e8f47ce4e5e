//! Semantics in several files, and the everyday syntax and warnings that large ones need.
