//! How a command ends when it cannot do its job.

use std::fmt::Display;
use std::process::ExitCode;

use skel_codegen::output;
use skel_lang::{Diagnostic, Sources};
use skel_runtime::cli;

use crate::terminal;

pub type Outcome<Value = ExitCode> = Result<Value, Failure>;

/// A message that is ready to be shown. It makes the exit status 1.
#[derive(Debug)]
pub struct Failure(String);

impl Failure {
    pub fn new(message: impl Display) -> Self {
        Failure::from_diagnostics(&[Diagnostic::error(message)], &Sources::default())
    }

    pub fn from_diagnostics(diagnostics: &[Diagnostic], sources: &Sources) -> Self {
        Failure(terminal::render(diagnostics, sources))
    }

    pub fn print(&self) -> ExitCode {
        terminal::say_rendered(&self.0);
        ExitCode::FAILURE
    }
}

impl From<output::Error> for Failure {
    fn from(error: output::Error) -> Self {
        Failure::new(error)
    }
}

impl From<cli::Failure> for Failure {
    fn from(failure: cli::Failure) -> Self {
        Failure(failure.message)
    }
}

/// Does `job` for each item, shows every failure, and fails if any did.
pub fn for_each<Item>(items: &[Item], job: impl Fn(&Item) -> Outcome<()>) -> ExitCode {
    let failures = items.iter().filter_map(|item| job(item).err());
    failures.fold(ExitCode::SUCCESS, |_, failure| failure.print())
}
