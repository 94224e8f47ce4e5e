//! Derives a small-step semantics from a big-step one, after Ambal, Lenglet, Schmitt and Noûs,
//! "Certified Derivation of Small-Step From Big-Step Skeletal Semantics" (PPDP 2022).

mod analysis;
mod call_graph;
mod constructors;
mod derivation;
mod distribute;
mod escapes;
mod judgements;
mod listing;
pub mod paths;
mod procedure;
mod rename;
mod rule_form;
mod runner;
mod skeletons;
mod small_step;

pub use call_graph::procedures;
pub use derivation::Derivation;
pub use listing::Phase;
pub use procedure::{CallKind, Procedure, Resumption, Rule};
pub use runner::{Combined, Probe, Stepper, Traced};

use skel_lang::Diagnostic;
use skel_lang::core::Semantics;

use constructors::Extent;

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Give every call that is not a tail call a new constructor.
    pub no_reuse: bool,
    /// Functions whose calls become steps, besides the hooks and those of `#procedure`.
    pub procedures: Vec<String>,
}

impl Options {
    pub fn new(reuse: bool, procedures: Vec<String>) -> Self {
        Options { no_reuse: !reuse, procedures }
    }
}

/// Runs the whole transformation. It recurses on the nesting of skeletons, like every pass over
/// the core, so call it inside `skel_lang::with_stack`.
pub fn derive(original: &Semantics, options: &Options) -> Result<Derivation, Diagnostic> {
    let chosen = call_graph::procedures(original, &options.procedures)?;
    let mut semantics = original.clone();
    let mut procedures = rule_form::split_into_rules(&mut semantics, &chosen);
    rename::rename(&mut semantics, &mut procedures);
    analysis::classify_calls(&mut procedures, !options.no_reuse);
    constructors::declare(&mut semantics, &mut procedures);
    let callees = small_step::Callees::new(&semantics, &procedures);
    for procedure in &mut procedures {
        let rules = constructors::extended_rules(procedure, Extent::OneStep);
        let rules = distribute::distribute(&semantics, procedure, rules, Extent::OneStep)?;
        procedure.steps = small_step::step_rules(&mut semantics, &callees, procedure, rules);
    }
    Ok(Derivation::new(original.clone(), semantics, procedures))
}
