//! What a running Skel semantics needs: values, counters, limits, reading and printing.

pub mod text;
