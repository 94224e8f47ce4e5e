//! `skel certify`

use std::ffi::OsString;
use std::num::NonZero;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use skel_coq::{Check, Progress, Proved, Toolchain};

use super::coq;
use crate::failure::Outcome;
use crate::target::Target;
use crate::{regenerate, terminal};

/// Have Coq check that the small-step semantics agrees with the big-step one
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  skel certify imp -o imp-coq\n  skel certify imp --example sum.imp"
)]
pub struct Certify {
    /// A .sk file, a folder or a bundled name
    semantics: PathBuf,
    /// Keep the Coq files, compiled, in this folder
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    #[command(flatten)]
    contents: coq::Contents,
    /// Also run Coq's independent checker
    #[arg(long)]
    coqchk: bool,
    /// Give up when Coq has run this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Compile this many files at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZero<usize>>,
    /// The coqc or rocq to run [default: rocq, or else coqc, from the PATH]
    #[arg(long, value_name = "PROGRAM")]
    coq: Option<OsString>,
}

impl Certify {
    pub fn run(self) -> Outcome {
        let target = Target::find(&self.semantics)?;
        let toolchain = Toolchain::find(self.coq.as_deref());
        let rocq = toolchain.as_ref().is_ok_and(Toolchain::is_rocq);
        let (checked, certificate) = self.contents.generate(&target, rocq)?;
        let failure = |failure: skel_coq::Failure| checked.failure(failure.diagnostic());
        let toolchain = toolchain.map_err(failure)?;
        if let Some(folder) = &self.output {
            regenerate::apply(&coq::update(folder, &certificate)?)?;
        }
        let mut check = Check::default();
        (check.jobs, check.timeout, check.independent) = (self.jobs, self.timeout, self.coqchk);
        let mut progress = |Progress { job, number, total, .. }: Progress| {
            terminal::say(format!("[{number}/{total}] {job}"));
        };
        let proved = toolchain.check(&certificate, self.output.as_deref(), &check, &mut progress);
        terminal::print(&listing(&proved.map_err(failure)?))?;
        if let Some(note) = self.contents.parameters(&certificate) {
            terminal::print(&format!("{note}\n"))?;
        }
        Ok(ExitCode::SUCCESS)
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.filter(|seconds| !seconds.is_zero()).ok_or("expected a positive number of seconds")
}

fn listing(proved: &[Proved]) -> String {
    let Some(width) = proved.iter().map(|proved| proved.theorem.chars().count()).max() else {
        return "Coq accepts the definitions. There is no procedure, so there is no theorem.\n"
            .to_owned();
    };
    let line = |Proved { theorem, axioms, .. }: &Proved| match &axioms[..] {
        [] => format!("{theorem:width$}  no axiom\n"),
        _ => format!("{theorem:width$}  {}\n", axioms.join(", ")),
    };
    proved.iter().map(line).collect()
}
