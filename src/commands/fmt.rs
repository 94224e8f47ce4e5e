//! `skel fmt`

use std::fmt::Display;
use std::path::{Path, PathBuf};

use skel_codegen::output::Update;
use skel_lang::{Disk, Files, Sources};

use crate::failure::{self, Failure, Outcome};

/// Format Skel files in place, keeping their comments, spelling and encoding
#[derive(clap::Args)]
#[command(after_help = "Example:\n  skel fmt lang.sk lang.impl.sk")]
pub struct Fmt {
    /// .sk files, or folders of them
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// Write nothing, and fail if a file would change
    #[arg(long)]
    check: bool,
}

impl Fmt {
    pub fn run(self) -> Outcome {
        let mut files = Vec::new();
        for path in &self.files {
            match Disk.list(path).transpose().map_err(|error| unreadable(path, error))? {
                Some(inside) if inside.is_empty() => {
                    return Err(unreadable(path, "the folder has no .sk file"));
                }
                Some(inside) => files.extend(inside),
                None => files.push(path.clone()),
            }
        }
        Ok(failure::for_each(&files, |path| self.format(path)))
    }

    fn format(&self, path: &Path) -> Outcome<()> {
        let name = path.display().to_string();
        let old = Disk.read(path).map_err(|error| unreadable(path, error))?;
        let mut sources = Sources::default();
        let new = skel_lang::format(&mut sources, &name, &old)
            .map_err(|errors| Failure::from_diagnostics(&errors, &sources))?;
        if new == old {
            Ok(())
        } else if self.check {
            Err(Failure::new(format!("{name} is not formatted")))
        } else {
            Ok(Update::replace(path, new).apply()?)
        }
    }
}

fn unreadable(path: &Path, reason: impl Display) -> Failure {
    Failure::new(format!("cannot read {}: {reason}", path.display()))
}
