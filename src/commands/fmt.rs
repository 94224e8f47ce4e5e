//! `skel fmt`

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use skel_codegen::output::Update;
use skel_lang::Sources;
use skel_lang::syntax::MAX_BYTES;

use crate::failure::{self, Failure, Outcome};

/// Format Skel files in place, keeping their comments, spelling and encoding
#[derive(clap::Args)]
#[command(after_help = "Example:\n  skel fmt lang.sk lang.impl.sk")]
pub struct Fmt {
    /// .sk files
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// Write nothing, and fail if a file would change
    #[arg(long)]
    check: bool,
}

impl Fmt {
    pub fn run(self) -> Outcome {
        Ok(failure::for_each(&self.files, |path| self.format(path)))
    }

    fn format(&self, path: &Path) -> Outcome<()> {
        let name = path.display().to_string();
        let old =
            read(path).map_err(|error| Failure::new(format!("cannot read {name}: {error}")))?;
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

/// Reads no further than where a file is too large in any encoding.
fn read(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut file = File::open(path)?.take(3 * MAX_BYTES as u64);
    file.read_to_end(&mut bytes).map(|_| bytes)
}
