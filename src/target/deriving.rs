//! Deriving the small-step semantics of a target, as the command line asks.

use skel_transform::{Derivation, Options, Style};

use super::Checked;
use crate::failure::Outcome;
use crate::terminal;

/// The options of every verb that derives.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct Deriving {
    /// The kind of small-step semantics [default: paper]
    #[arg(long, value_enum)]
    style: Option<StyleName>,
    /// Derive a new constructor for every call that is not a tail call
    #[arg(long)]
    pub no_reuse: bool,
    /// Make calls of this function steps; repeatable [default: the hooks and each #procedure, or else the recursive functions]
    #[arg(long = "proc", value_name = "NAME")]
    pub procedures: Vec<String>,
    /// Pass the states, environments and exceptions of monads by hand, as #unfold does
    #[arg(long)]
    pub unfold: bool,
    #[arg(skip)]
    is_whole_run: bool,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum StyleName {
    /// Each call steps inside a term that holds all of its arguments
    Paper,
    /// The state is held once, and environments are only read
    Textbook,
    /// An abstract machine, with a stack of frames
    Machine,
}

impl Deriving {
    /// For the machine in which a whole run of `main` is one sequence of transitions.
    pub fn whole_run(procedures: &[String]) -> Deriving {
        let (style, procedures) = (Some(StyleName::Machine), procedures.to_vec());
        Deriving { style, procedures, is_whole_run: true, ..Deriving::default() }
    }

    pub fn style(&self) -> Style {
        match self.style {
            None | Some(StyleName::Paper) => Style::Paper,
            Some(StyleName::Textbook) => Style::Textbook,
            Some(StyleName::Machine) => Style::Machine,
        }
    }

    /// Whether a style was named, which asks for small steps.
    pub fn implies_small_step(&self) -> bool {
        self.style.is_some()
    }
}

impl Checked {
    pub fn derive(&self, deriving: &Deriving) -> Outcome<Derivation> {
        let mut options = Options::new(!deriving.no_reuse, deriving.procedures.clone());
        options.style = deriving.style();
        options.whole_run = deriving.is_whole_run;
        let derivation = skel_transform::derive(&self.to_derive(deriving), &options)
            .map_err(|error| self.failure(error))?;
        if let Some(warning) = derivation.warning() {
            terminal::report(&[warning], &self.sources);
        }
        Ok(derivation)
    }
}
