//! What a running Skel semantics needs: values, counters, limits, reading and printing.
//!
//! An engine computes with the library's values and [`primitives`], and tells a [`Meter`] what it
//! does. [`Interface::run`] drives any [`Engine`] to a [`Report`], and [`cli`] puts a command line
//! around that.

#![deny(unsafe_code)]

pub mod cli;
mod continuation;
mod convert;
pub mod json;
mod meter;
pub mod primitives;
#[doc(hidden)]
pub mod progress;
mod run;
pub mod source;
mod steps;
pub mod terminal;
pub mod text;
mod values;

pub use continuation::{Bounce, Choices, Results, Then, passes};
pub use convert::{FromTree, Reader, ToTree, Writer};
#[doc(hidden)]
pub use meter::Bookmark;
pub use meter::{
    Choice, DEFAULT_MEMORY, Halt, Input, Measure, Meter, Output, Search, Settings, affordable_stack,
};
#[doc(hidden)]
pub use run::Peak;
pub use run::{Engine, Found, Interface, Job, OptionError, Options, Report, Status};
pub use steps::Steps;
pub use values::{
    Array, Float, Int, List, Location, Map, Shared, Store, Str, collect_cycles, deeper,
};
#[doc(hidden)]
pub use values::{Packed, Trace, Tracer};
