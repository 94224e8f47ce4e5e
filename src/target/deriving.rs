//! Deriving the small-step semantics of a target, as the command line asks.

use skel_transform::Derivation;

use super::Checked;
use crate::failure::Outcome;
use crate::terminal;

/// The options of every verb that derives.
#[derive(Clone, Default, clap::Args)]
pub struct Deriving {
    /// Derive a new constructor for every call that is not a tail call
    #[arg(long)]
    pub no_reuse: bool,
    /// Make calls of this function steps; repeatable [default: the hooks and each #procedure, or else the recursive functions]
    #[arg(long = "proc", value_name = "NAME")]
    pub procedures: Vec<String>,
    /// Pass the states, environments and exceptions of monads by hand, as #unfold does
    #[arg(long)]
    pub unfold: bool,
}

impl Checked {
    pub fn derive(&self, deriving: &Deriving) -> Outcome<Derivation> {
        let options = skel_transform::Options::new(!deriving.no_reuse, deriving.procedures.clone());
        let derivation = skel_transform::derive(&self.to_derive(deriving), &options)
            .map_err(|error| self.failure(error))?;
        if let Some(warning) = derivation.warning() {
            terminal::say(terminal::render(&[warning], &self.sources).trim_end());
        }
        Ok(derivation)
    }
}
