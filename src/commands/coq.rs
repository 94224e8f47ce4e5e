//! `skel coq`

mod examples;

use std::path::{Path, PathBuf};

use skel_codegen::output::{self, Update};
use skel_coq::{Certificate, Options};
use skel_lang::Files;
use skel_runtime::text::decode;

use crate::failure::{Failure, Outcome};
use crate::regenerate::Regeneration;
use crate::session::Session;
use crate::target::{Checked, Deriving, Target, With};
use crate::terminal;

/// Write the Coq definitions and certificate, without running Coq
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  skel coq imp -o imp-coq\n  cd imp-coq && coq_makefile -f _CoqProject -o Makefile && make"
)]
pub struct Coq {
    /// A .sk file, a folder or a bundled name
    semantics: PathBuf,
    /// The folder to write
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Require the standard library as Stdlib, its name from Rocq 9 on
    #[arg(long)]
    rocq: bool,
    #[command(flatten)]
    contents: Contents,
    #[command(flatten)]
    regeneration: Regeneration,
}

/// The options that say what a certificate holds.
#[derive(clap::Args)]
pub struct Contents {
    #[command(flatten)]
    deriving: Deriving,
    /// Also define the library and the instance in Coq, so that the theorems have no parameter
    #[arg(long)]
    instance: bool,
    #[command(flatten)]
    with: With,
    /// Prove that main gives on this program what `skel run` gives; repeatable; implies --instance
    #[arg(long = "example", value_name = "PROGRAM")]
    examples: Vec<PathBuf>,
    /// Confirm every result of each example
    #[arg(long, requires = "examples")]
    all: bool,
    /// Take definitions of unspecified types from this Coq file
    #[arg(long, value_name = "FILE")]
    types: Option<PathBuf>,
}

impl Coq {
    pub fn run(self) -> Outcome {
        let target = Target::find(&self.semantics)?;
        self.regeneration.run(&target, || {
            let (_, certificate) = self.contents.generate(&target, self.rocq)?;
            self.contents.parameters(&certificate).into_iter().for_each(terminal::say);
            update(&self.output, &certificate)
        })
    }
}

impl Contents {
    pub fn generate(&self, target: &Target, rocq: bool) -> Outcome<(Checked, Certificate)> {
        let mut options = Options::default();
        (options.rocq, options.instance) = (rocq, self.has_instance());
        let request = if options.instance { self.with.request() } else { Default::default() };
        let checked = target.load(&request)?;
        if !self.examples.is_empty() {
            let session =
                Session::open(target, &request, &Deriving::default(), &Default::default())?;
            // What the target has read is what `--watch` watches.
            self.examples.iter().for_each(|file| drop(target.read(file)));
            let run = |file: &PathBuf| examples::run(&session, file, self.all);
            options.examples = self.examples.iter().map(run).collect::<Outcome<_>>()?;
        }
        options.types = self.types.as_deref().map(|file| read(target, file)).transpose()?;
        let derivation = checked.derive(&self.deriving)?;
        let certificate = skel_coq::certificate(&target.name(), &derivation, &options);
        let certificate = certificate.map_err(|error| checked.failure(error))?;
        Ok((checked, certificate))
    }

    /// Says what an instance has left open, if anything.
    pub fn parameters(&self, certificate: &Certificate) -> Option<String> {
        let parameters = certificate.parameters();
        ((self.has_instance() || self.types.is_some()) && !parameters.is_empty())
            .then(|| format!("These stay parameters: {}.", parameters.join(", ")))
    }

    fn has_instance(&self) -> bool {
        self.instance || self.with.with.is_some() || !self.examples.is_empty()
    }
}

fn read(target: &Target, file: &Path) -> Outcome<String> {
    let unreadable = |why: String| Failure::new(format!("cannot read {}: {why}", file.display()));
    let bytes = target.read(file).map_err(|error| unreadable(error.to_string()))?;
    Ok(decode(&bytes).map_err(|error| unreadable(error.to_string()))?.text)
}

pub fn update(folder: &Path, certificate: &Certificate) -> Outcome<Update> {
    let files = certificate.files().iter();
    let files: Vec<_> = files.map(|file| (file.path.clone(), file.contents.clone())).collect();
    Ok(output::folder(folder, "coq", &files)?)
}
