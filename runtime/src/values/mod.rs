//! The values of the standard library. Each is one word, persistent in meaning, and updated in
//! place when nothing else holds it.

mod array;
mod cycles;
mod float;
mod int;
mod list;
mod map;
mod memo;
#[allow(unsafe_code)]
mod pointer;
mod shared;
mod store;
mod string;

pub use array::Array;
pub(crate) use cycles::collect_cycles_in_time;
pub use cycles::{Trace, Tracer, collect_cycles};
pub use float::Float;
pub use int::Int;
pub use list::List;
pub use map::Map;
pub use pointer::{Packed, Shared};
pub use shared::deeper;
pub use store::{Location, Store};
pub use string::Str;

#[cfg(test)]
mod tests;
