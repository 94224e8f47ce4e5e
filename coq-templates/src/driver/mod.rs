//! Has Coq check a certificate, and reads what it reports.

mod assumptions;
mod failure;
mod jobs;
mod scratch;
mod toolchain;

use std::num::NonZero;
use std::path::Path;
use std::time::Duration;

pub use failure::Failure;
pub use toolchain::Toolchain;

use crate::certificate::ASSUMPTIONS;
use crate::{Certificate, File};
use jobs::Job;

/// How to run Coq.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Check {
    /// How many files are compiled at once. By default, one for each core.
    pub jobs: Option<NonZero<usize>>,
    /// For the whole check.
    pub timeout: Option<Duration>,
    /// Also run the independent checker, `coqchk`, on what was compiled.
    pub independent: bool,
}

/// Reported whenever a job starts.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// A file, or `coqchk`.
    pub job: &'a str,
    /// Counted from 1.
    pub number: usize,
    pub total: usize,
}

/// A theorem that Coq accepted, and all the axioms that it found under it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proved {
    pub theorem: String,
    pub axioms: Vec<String>,
}

impl Toolchain {
    /// Compiles `certificate`, whose files are in `folder`; with none, in a temporary one, and then
    /// only those that the theorems need. Succeeds only if Coq accepts every file and finds no
    /// axiom but those that each theorem may have.
    pub fn check(
        &self,
        certificate: &Certificate,
        folder: Option<&Path>,
        check: &Check,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Vec<Proved>, Failure> {
        let is_checked = |file: &&File| folder.is_some() || !file.is_extra;
        let files: Vec<_> = certificate.files().iter().filter(is_checked).collect();
        let temporary;
        let folder = match folder {
            Some(folder) => folder,
            None => {
                temporary = scratch::Scratch::new()?;
                for file in &files {
                    std::fs::write(temporary.path().join(&file.path), &file.contents)?;
                }
                temporary.path()
            }
        };
        let jobs = self.jobs(certificate.root(), &files, folder, check)?;
        let outputs =
            jobs::run(jobs, check, progress).map_err(|failure| failure.locate(certificate))?;
        let report = outputs.get(ASSUMPTIONS).map_or("", String::as_str);
        assumptions::read(report, certificate.theorems())
    }

    fn jobs(
        &self,
        root: &str,
        files: &[&File],
        folder: &Path,
        check: &Check,
    ) -> Result<Vec<Job>, Failure> {
        let mut jobs = Vec::new();
        let mut modules = Vec::new();
        for file in files {
            let Some(module) = file.path.strip_suffix(".v") else {
                continue;
            };
            let mut command = self.compiler();
            command.current_dir(folder).args(["-q", "-noglob", "-Q", ".", root, &file.path]);
            modules.push(format!("{root}.{module}"));
            jobs.push(Job {
                name: file.path.clone(),
                requires: file.requires.iter().map(|&name| name.to_owned()).collect(),
                command,
            });
        }
        if check.independent {
            let mut command = self.checker()?;
            command.current_dir(folder).args(["-silent", "-Q", ".", root]).args(modules);
            jobs.push(Job {
                name: "coqchk".to_owned(),
                requires: jobs.iter().map(|job| job.name.clone()).collect(),
                command,
            });
        }
        Ok(jobs)
    }
}
