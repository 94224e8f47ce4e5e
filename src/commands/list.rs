//! `skel list`

use std::process::ExitCode;

use crate::failure::Outcome;
use crate::terminal;

/// List the bundled semantics
#[derive(clap::Args)]
#[command(after_help = "Example:\n  skel list | grep kam")]
pub struct List {}

impl List {
    pub fn run(self) -> Outcome {
        let all = skel_semantics::all();
        let width = all.iter().map(|bundled| bundled.name.len()).max().unwrap_or(0);
        let lines: String = all
            .iter()
            .map(|bundled| format!("{:width$}  {}\n", bundled.name, bundled.summary))
            .collect();
        terminal::print(&lines)?;
        Ok(ExitCode::SUCCESS)
    }
}
