//! What a running Skel semantics needs: values, counters, limits, reading and printing.
//!
//! A generated package carries a copy of this crate as a module, so paths here are relative.

#![deny(unsafe_code)]

mod meter;
pub mod primitives;
pub mod text;
mod values;

pub use meter::{Choice, DEFAULT_MEMORY, Halt, Measure, Meter, Search, Settings};
pub use values::{Array, Int, List, Location, Map, Shared, Store, Str, deeper};
