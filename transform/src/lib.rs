//! Derives a small-step semantics from a big-step one, after Ambal, Lenglet, Schmitt and Noûs,
//! "Certified Derivation of Small-Step From Big-Step Skeletal Semantics" (PPDP 2022).

mod analysis;
mod call_graph;
mod constructors;
mod derivation;
mod distribute;
mod escapes;
mod existentials;
mod frames;
mod judgements;
mod layout;
mod listing;
mod machine;
mod paper;
pub mod paths;
mod procedure;
mod rename;
mod rule_form;
mod runner;
mod skeletons;
mod small_step;
mod supply;
mod textbook;

pub use call_graph::procedures;
pub use derivation::Derivation;
pub use frames::{Frame, Part};
pub use layout::{Layout, PartedCase, Parting, Placement, Role};
pub use listing::Phase;
pub use machine::{Machine, Stack};
pub use procedure::{CallKind, Procedure, Resumption, Rule};
pub use runner::{Combined, Probe, Stepper, Traced};

use std::collections::BTreeSet;

use skel_lang::Diagnostic;
use skel_lang::core::{FunctionId, Semantics};

/// The functions that are to be procedures.
type Chosen = BTreeSet<FunctionId>;

/// The kinds of small-step semantics.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// As in the paper: a term holds all the arguments of the call that steps inside it.
    #[default]
    Paper,
    /// States are held once, and environments are only read.
    Textbook,
    /// An abstract machine, with a frame for each call that is waited for.
    Machine,
}

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Give every call that is not a tail call a new constructor.
    pub no_reuse: bool,
    /// Functions whose calls become steps, besides the hooks and those of `#procedure`.
    pub procedures: Vec<String>,
    pub style: Style,
    /// Also make procedures of the entry and of all that it calls on its way to one, even in the
    /// instance, so that a whole run is one sequence of steps.
    pub whole_run: bool,
}

impl Options {
    pub fn new(reuse: bool, procedures: Vec<String>) -> Self {
        Options { no_reuse: !reuse, procedures, ..Options::default() }
    }
}

/// Runs the whole transformation. It recurses on the nesting of skeletons, like every pass over
/// the core, so call it inside `skel_lang::with_stack`.
pub fn derive(original: &Semantics, options: &Options) -> Result<Derivation, Diagnostic> {
    let mut chosen = call_graph::procedures(original, &options.procedures)?;
    if options.whole_run {
        call_graph::add_entry(original, &mut chosen);
    }
    let mut derivation = Derivation::new(original, options.style);
    match options.style {
        Style::Paper => paper::derive(&mut derivation, &chosen, !options.no_reuse)?,
        Style::Textbook => textbook::derive(&mut derivation, &chosen, !options.no_reuse)?,
        Style::Machine => machine::derive(&mut derivation, &chosen)?,
    }
    Ok(derivation.with_big_steps())
}
