//! From text to core. [`load`] runs the stages in order.

pub mod analysis;
pub(crate) mod check;
pub(crate) mod format;
pub(crate) mod load;
pub(crate) mod lower;
pub mod syntax;
pub(crate) mod typed;
