//! Coq certificates that a derived small-step semantics agrees with its source.
//!
//! [`certificate`] decides what to define and prove (`plan`), and prints it (`print`) beside the
//! fixed library of `library/`. [`Toolchain::check`] has Coq check the files.

mod certificate;
mod driver;
mod names;
mod plan;
mod print;

pub use certificate::{Certificate, File, Theorem};
pub use driver::{Check, Failure, Progress, Proved, Toolchain};

use skel_lang::Diagnostic;
use skel_transform::Derivation;

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Require the standard library as `Stdlib`, its name from Rocq 9 on, and not as `Coq`.
    pub rocq: bool,
}

/// The definitions, theorems and proofs for the semantics called `name`, or else the rule that is
/// too large for them. Call it inside `skel_lang::with_stack`.
pub fn certificate(
    name: &str,
    derivation: &Derivation,
    options: &Options,
) -> Result<Certificate, Diagnostic> {
    let plan = plan::plan(derivation, false)?;
    Ok(print::print(&plan, &names::logical_root(name), options))
}
