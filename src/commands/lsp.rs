//! `skel lsp`

use std::env;
use std::io::{self, BufWriter, IsTerminal};
use std::process::ExitCode;

use skel_lsp::Ending;

use crate::failure::{Failure, Outcome};
use crate::{cache, terminal};

/// Serve an editor, by the Language Server Protocol on standard input and output
#[derive(clap::Args)]
#[command(after_help = "Example, as the command that an editor starts:\n  skel lsp")]
pub struct Lsp {
    /// Changes nothing; some editors pass it
    #[arg(long)]
    stdio: bool,
}

impl Lsp {
    pub fn run(self) -> Outcome {
        if io::stdin().is_terminal() {
            terminal::say("note: this waits for an editor, which starts it itself; Ctrl-D ends it");
        }
        let cache = cache::folder().unwrap_or_else(|| env::temp_dir().join("skel"));
        match skel_lsp::serve(io::stdin(), BufWriter::new(io::stdout().lock()), &cache) {
            Ok(Ending::Orderly) => Ok(ExitCode::SUCCESS),
            Ok(_) => Ok(ExitCode::FAILURE),
            Err(error) => Err(Failure::new(format!("cannot write to the editor: {error}"))),
        }
    }
}
