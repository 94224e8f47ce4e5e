//! `skel derive`

use std::path::PathBuf;
use std::process::ExitCode;

use skel_codegen::output::{self, Comment};
use skel_lang::Sources;
use skel_transform::Phase;

use crate::failure::Outcome;
use crate::regenerate::Regeneration;
use crate::target::{Deriving, Target, With};
use crate::terminal;

/// Print the small-step semantics, as one Skel file
#[derive(clap::Args)]
#[command(after_help = "Example:\n  skel derive imp --style textbook --instance -o imp_steps.sk")]
pub struct Derive {
    /// A .sk file, a folder or a bundled name
    semantics: PathBuf,
    /// Write to this file in place of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Stop at an earlier stage of the paper's style, which is still big-step
    #[arg(long, value_enum)]
    phase: Option<Stage>,
    /// Keep the instance and the notations, so that the result runs programs as it is
    #[arg(long, conflicts_with = "phase")]
    instance: bool,
    /// Keep this instance in place of NAME.impl.sk; implies --instance
    #[arg(long, value_name = "FILE", conflicts_with = "phase")]
    with: Option<PathBuf>,
    #[command(flatten)]
    deriving: Deriving,
    #[command(flatten)]
    regeneration: Regeneration,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Stage {
    /// Each procedure call marked as a tail call, reused, or given a new constructor
    Analysis,
    /// With the new constructors and their rules
    Constructors,
    /// With each procedure call at the top level of its path
    Distributed,
    /// With a rule for each Ret constructor too, as the certificate uses it
    Extended,
}

impl Derive {
    pub fn run(self) -> Outcome {
        let target = Target::find(&self.semantics)?;
        let Some(path) = &self.output else {
            terminal::print(&self.text(&target)?)?;
            return Ok(ExitCode::SUCCESS);
        };
        self.regeneration.run(&target, || Ok(output::file(path, &self.text(&target)?)?))
    }

    fn text(&self, target: &Target) -> Outcome<String> {
        let is_runnable = self.instance || self.with.is_some();
        let checked = match is_runnable {
            true => target.load(&With { with: self.with.clone() }.request())?,
            false => target.load_alone()?,
        };
        let derivation = checked.derive(&self.deriving)?;
        let text = match self.phase {
            None if is_runnable => skel_lang::print::with_notations(&derivation.runnable()),
            None => skel_lang::print(&derivation.small_step()),
            Some(stage) => {
                let semantics =
                    derivation.phase(stage.into()).map_err(|error| checked.failure(error))?;
                skel_lang::print::with_comments(&semantics, &|function, element| {
                    derivation.remark(function, element)
                })
            }
        };
        Ok(output::stamped(&formatted(text), Comment("(*", "*)")))
    }
}

/// So that `fmt --check` and `derive --check` can pass on one file. The printer's own layout stays
/// for a text that is too large for the formatter.
fn formatted(text: String) -> String {
    let bytes = skel_lang::format(&mut Sources::default(), "", text.as_bytes());
    bytes.ok().and_then(|bytes| String::from_utf8(bytes).ok()).unwrap_or(text)
}

impl From<Stage> for Phase {
    fn from(stage: Stage) -> Self {
        match stage {
            Stage::Analysis => Phase::Analysis,
            Stage::Constructors => Phase::Constructors,
            Stage::Distributed => Phase::Distributed,
            Stage::Extended => Phase::Extended,
        }
    }
}
