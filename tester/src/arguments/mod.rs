//! Makes the arguments of a test from their types alone.
//!
//! An argument starts out unknown. A [`Draft`] decides each part at the moment that the run looks
//! at it, so the latest decision is the likeliest reason for a discard, and is the one to change.

mod atoms;
mod draft;
mod mutation;
mod sketch;
mod sorts;
mod taste;

pub(crate) use atoms::simpler_atoms;
pub(crate) use draft::{Draft, Policy};
pub(crate) use mutation::mutant;
pub(crate) use sketch::{Complexity, Head, Sketch};
pub(crate) use sorts::{Obstacle, Sorts};
pub(crate) use taste::Taste;
