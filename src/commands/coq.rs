//! `skel coq`

use std::path::{Path, PathBuf};

use skel_codegen::output::{self, Update};
use skel_coq::{Certificate, Options};

use crate::failure::Outcome;
use crate::regenerate::Regeneration;
use crate::target::{Checked, Deriving, Target};

/// Write the Coq definitions and certificate, without running Coq
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  skel coq imp -o imp-coq\n  cd imp-coq && coq_makefile -f _CoqProject -o Makefile && make"
)]
pub struct Coq {
    /// A .sk file or a bundled name
    semantics: PathBuf,
    /// The folder to write
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Require the standard library as Stdlib, its name from Rocq 9 on
    #[arg(long)]
    rocq: bool,
    #[command(flatten)]
    deriving: Deriving,
    #[command(flatten)]
    regeneration: Regeneration,
}

impl Coq {
    pub fn run(self) -> Outcome {
        let target = Target::find(&self.semantics)?;
        self.regeneration.run(&target, || {
            let certificate = generate(&target, &target.load_alone()?, &self.deriving, self.rocq)?;
            update(&self.output, &certificate)
        })
    }
}

pub fn generate(
    target: &Target,
    checked: &Checked,
    deriving: &Deriving,
    rocq: bool,
) -> Outcome<Certificate> {
    let mut options = Options::default();
    options.rocq = rocq;
    skel_coq::certificate(&target.name(), &checked.derive(deriving)?, &options)
        .map_err(|error| checked.failure(error))
}

pub fn update(folder: &Path, certificate: &Certificate) -> Outcome<Update> {
    let files = certificate.files().iter();
    let files: Vec<_> = files.map(|file| (file.path.clone(), file.contents.clone())).collect();
    Ok(output::folder(folder, "coq", &files)?)
}
