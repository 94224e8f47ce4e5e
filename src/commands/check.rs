//! `skel check`

use std::path::{Path, PathBuf};

use crate::failure::{self, Outcome};
use crate::target::{Target, With, is_instance};
use crate::terminal;

/// Parse and type-check semantics, each with its instance, and report every error
#[derive(clap::Args)]
#[command(after_help = "Example:\n  skel check lang.sk")]
pub struct Check {
    /// .sk files, folders or bundled names
    #[arg(required = true)]
    semantics: Vec<PathBuf>,
    #[command(flatten)]
    with: With,
}

impl Check {
    pub fn run(self) -> Outcome {
        Ok(failure::for_each(&self.semantics, |argument| self.check(argument)))
    }

    fn check(&self, argument: &Path) -> Outcome<()> {
        // An instance is checked with its semantics, since `skel check *.sk` names it too.
        let with = if is_instance(argument) { &With::default() } else { &self.with };
        let checked = Target::find(argument)?.load(&with.request())?;
        if !checked.warnings.is_empty() {
            terminal::report(&checked.warnings, &checked.sources);
        }
        Ok(())
    }
}
