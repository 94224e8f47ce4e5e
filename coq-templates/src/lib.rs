//! Coq certificates that a derived small-step semantics agrees with its source.
//!
//! [`certificate`] decides what to define and prove (`plan`), which parameters have a meaning
//! (`model`) and how each run is derived (`example`). It prints that (`print`) beside the fixed
//! library of `library/`. [`Toolchain::check`] has Coq check the files.

mod certificate;
mod driver;
mod example;
mod model;
mod names;
mod plan;
mod print;

pub use certificate::{Certificate, File, Theorem};
pub use driver::{Check, Failure, Progress, Proved, Toolchain};
pub use example::Example;

use skel_lang::Diagnostic;
use skel_transform::Derivation;

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Require the standard library as `Stdlib`, its name from Rocq 9 on, and not as `Coq`.
    pub rocq: bool,
    /// Give the library its meaning, and each `#parameter` its default. An instance in Skel is
    /// translated whenever the derivation has one.
    pub instance: bool,
    /// Coq text, in which `Definition NAME := TYPE.` defines an unspecified type.
    pub types: Option<String>,
    /// Runs to confirm. They imply `instance`.
    pub examples: Vec<Example>,
}

impl Options {
    fn is_standard(&self) -> bool {
        self.instance || !self.examples.is_empty()
    }
}

/// The definitions, theorems and proofs for the semantics called `name`, or else what stands in
/// their way. Call it inside `skel_lang::with_stack`.
pub fn certificate(
    name: &str,
    derivation: &Derivation,
    options: &Options,
) -> Result<Certificate, Diagnostic> {
    let plan = plan::plan(derivation, options.is_standard())?;
    let model = model::Model::of(&plan, options)?;
    let witnesses = example::witnesses(derivation, &model, &options.examples)?;
    Ok(print::print(&model, &witnesses, &names::logical_root(name), options))
}
