//! Keeps generated output up to date: once, on every change, or only checking that it is.

use std::process::ExitCode;
use std::time::Duration;

use skel_codegen::output::Update;

use crate::failure::{Failure, Outcome};
use crate::inputs;
use crate::target::Target;
use crate::terminal::say;

/// Files are compared by contents, which catches every way in which editors save.
const WATCH_INTERVAL: Duration = Duration::from_millis(150);

/// The options of every verb whose `output` is regenerated.
#[derive(clap::Args)]
pub struct Regeneration {
    /// Write nothing, and fail if the output on disk is stale
    #[arg(long, requires = "output", conflicts_with = "watch")]
    check: bool,
    /// Write again whenever the semantics, an import or the instance changes
    #[arg(long, requires = "output")]
    watch: bool,
}

impl Regeneration {
    /// `generate` loads `target`, and says what its output lacks.
    pub fn run(&self, target: &Target, generate: impl Fn() -> Outcome<Update>) -> Outcome {
        if self.watch {
            watch(target, generate);
        }
        let update = generate()?;
        if self.check { check(&update) } else { apply(&update) }?;
        Ok(ExitCode::SUCCESS)
    }
}

pub fn apply(update: &Update) -> Outcome<()> {
    inputs::spare(update)?;
    update.apply()?;
    for (edited, kept) in update.rescues() {
        say(format!(
            "note: {} was edited by hand; that text is now in {}",
            edited.display(),
            kept.display()
        ));
    }
    Ok(())
}

fn check(update: &Update) -> Outcome<()> {
    inputs::spare(update)?;
    let stale: String = update.stale().map(|path| format!("\n  {}", path.display())).collect();
    if stale.is_empty() {
        Ok(())
    } else {
        Err(Failure::new(format!(
            "the output is stale; run the command without --check to update{stale}"
        )))
    }
}

fn watch(target: &Target, generate: impl Fn() -> Outcome<Update>) -> ! {
    loop {
        match generate().and_then(|update| apply(&update).map(|()| update.stale().count())) {
            Ok(0) => say("up to date"),
            Ok(_) => say("regenerated"),
            Err(failure) => drop(failure.print()),
        }
        say(format!("watching {} for changes; Ctrl-C stops", target.path.display()));
        while !target.has_changed() {
            std::thread::sleep(WATCH_INTERVAL);
        }
        // A save may still be under way.
        std::thread::sleep(WATCH_INTERVAL);
    }
}
