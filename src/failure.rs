//! How a command ends when it cannot do its job.

use std::fmt::Display;
use std::process::ExitCode;

use skel_codegen::output;
use skel_lang::{Diagnostic, Sources};
use skel_runtime::cli;

use crate::terminal;

pub type Outcome<Value = ExitCode> = Result<Value, Failure>;

#[derive(Debug)]
pub struct Failure {
    /// Ready to be shown.
    message: String,
    exit_code: u8,
}

impl Failure {
    pub fn new(message: impl Display) -> Self {
        Failure::from_diagnostics(&[Diagnostic::error(message)], &Sources::default())
    }

    pub fn from_diagnostics(diagnostics: &[Diagnostic], sources: &Sources) -> Self {
        Failure { message: terminal::render(diagnostics, sources), exit_code: 1 }
    }

    pub fn print(&self) -> ExitCode {
        terminal::say_rendered(&self.message);
        ExitCode::from(self.exit_code)
    }
}

impl From<output::Error> for Failure {
    fn from(error: output::Error) -> Self {
        Failure::new(error)
    }
}

impl From<cli::Failure> for Failure {
    fn from(failure: cli::Failure) -> Self {
        Failure { message: failure.message, exit_code: failure.exit_code }
    }
}

/// Does `job` for each item, shows every failure, and fails if any did.
pub fn for_each<Item>(items: &[Item], job: impl Fn(&Item) -> Outcome<()>) -> ExitCode {
    let failures = items.iter().filter_map(|item| job(item).err());
    failures.fold(ExitCode::SUCCESS, |_, failure| failure.print())
}
