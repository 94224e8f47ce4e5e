//! `skel check`

use std::path::{Path, PathBuf};

use crate::failure::{self, Outcome};
use crate::target::{Target, With};
use crate::terminal;

/// Parse and type-check semantics, each with its instance, and report every error
#[derive(clap::Args)]
#[command(after_help = "Example:\n  skel check lang.sk")]
pub struct Check {
    /// .sk files or bundled names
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
        let checked = match semantics_of_instance(argument) {
            Some(semantics) => Target::find(&semantics)?
                .load(&With { with: Some(argument.to_owned()) }.request())?,
            None => Target::find(argument)?.load(&self.with.request())?,
        };
        if !checked.warnings.is_empty() {
            terminal::say(terminal::render(&checked.warnings, &checked.sources).trim_end());
        }
        Ok(())
    }
}

/// An instance means nothing alone, and `skel check *.sk` names it all the same.
fn semantics_of_instance(path: &Path) -> Option<PathBuf> {
    let stem = path.file_name()?.to_str()?.strip_suffix(".impl.sk")?;
    Some(path.with_file_name(format!("{stem}.sk"))).filter(|semantics| semantics.is_file())
}
