//! `skel rust`

use std::path::PathBuf;

use skel_codegen::{output, rust};

use crate::failure::Outcome;
use crate::regenerate::Regeneration;
use crate::target::{Deriving, Target, With};
use crate::{terminal, workspace};

/// Write a Cargo package with the big-step and the small-step interpreter
#[derive(clap::Args)]
#[command(after_help = "Example:\n  skel rust imp -o imp-rust && cargo run --release \
    --manifest-path imp-rust/Cargo.toml -- -e 'x := 1 + 2'")]
pub struct Rust {
    /// A .sk file, a folder or a bundled name
    semantics: PathBuf,
    /// The folder of the package
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    #[command(flatten)]
    with: With,
    #[command(flatten)]
    deriving: Deriving,
    #[command(flatten)]
    regeneration: Regeneration,
}

impl Rust {
    pub fn run(self) -> Outcome {
        let target = Target::find(&self.semantics)?;
        self.regeneration.run(&target, || {
            let checked = target.load(&self.with.request())?;
            let derivation = checked.derive(&self.deriving)?;
            let is_member = workspace::lists(&self.output);
            let package = if is_member { rust::workspace_member } else { rust::package };
            let files =
                package(&target.name(), &derivation).map_err(|error| checked.failure(error))?;
            let has_binary = files.iter().any(|(path, _)| path == "src/main.rs");
            if checked.semantics.entry.is_some() && !has_binary {
                terminal::say(
                    "note: the package has no binary, since `main` needs something unspecified; \
                     define it in the instance, or implement the package's trait",
                );
            }
            Ok(output::folder(&self.output, "rust", &files)?)
        })
    }
}
