//! The `skel` command: arguments, files and the terminal, around the libraries.

mod cache;
mod commands;
mod comparison;
mod exploring;
mod extensions;
mod failure;
mod inputs;
mod native;
mod progress;
mod regenerate;
mod session;
mod target;
mod terminal;
mod testing;
mod trace;
mod workspace;

use std::process::ExitCode;

use clap::Parser;

use commands::Command;

/// Write one big-step semantics: run it, derive its small-step form, generate Rust interpreters,
/// and have Coq check that the two semantics agree.
#[derive(Parser)]
#[command(
    name = "skel",
    version,
    after_help = "\
SEMANTICS is a path to a .sk file or to a folder of them, or a name from `skel list`.

Example:
  skel run imp -e 'x := 1 + 2'

Exit status: 0 done; 1 bad input, a failed check or a missing tool; 2 bad usage; 3 stuck; 4 a limit reached."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

fn main() -> ExitCode {
    let Arguments { command } = Arguments::parse();
    skel_lang::with_stack(|| command.run().unwrap_or_else(|failure| failure.print()))
}
