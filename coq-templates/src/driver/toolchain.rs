//! Finds Coq, or Rocq, as it is called from version 9 on.

use std::ffi::OsStr;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use super::Failure;

/// Coq's own setting starts each process with a minor heap of 256 MB. Touching that takes longer
/// than checking most of our files.
const COLLECTOR: (&str, &str) = ("OCAMLRUNPARAM", "s=2M,o=200");

/// An installed Coq.
#[derive(Clone, Debug)]
pub struct Toolchain {
    /// `coqc`, or `rocq` with its subcommands.
    program: PathBuf,
    version: String,
    has_subcommands: bool,
}

impl Toolchain {
    /// The `chosen` program; with none, `rocq` or else `coqc` on the `PATH`. `rocq` comes first
    /// because beside it `coqc` is only a shim, from a package that may be missing.
    pub fn find(chosen: Option<&OsStr>) -> Result<Toolchain, Failure> {
        match chosen {
            Some(name) => {
                Self::ask(name).ok_or_else(|| Failure::NotCoq(name.display().to_string()))
            }
            None => {
                let mut names = ["rocq", "coqc"].into_iter();
                names.find_map(|name| Self::ask(name.as_ref())).ok_or(Failure::NotInstalled)
            }
        }
    }

    /// Such as `8.16.1`.
    pub fn version(&self) -> &str {
        &self.version
    }

    /// Whether it is version 9 or later, and so wants [`crate::Options::rocq`].
    pub fn is_rocq(&self) -> bool {
        major_version(&self.version).is_some_and(|major| major >= 9)
    }

    pub(super) fn compiler(&self) -> Command {
        let mut command = Command::new(&self.program);
        command.args(self.has_subcommands.then_some("compile"));
        if std::env::var_os(COLLECTOR.0).is_none() {
            command.env(COLLECTOR.0, COLLECTOR.1);
        }
        command
    }

    /// Only the checker of the same installation can read what was compiled.
    pub(super) fn checker(&self) -> Result<Command, Failure> {
        if self.has_subcommands {
            let mut command = Command::new(&self.program);
            command.arg("check");
            return Ok(command);
        }
        let beside = which::which(self.program.with_file_name("coqchk"));
        let found = beside.or_else(|_| which::which("coqchk"));
        found.map(Command::new).map_err(|_| Failure::NoChecker)
    }

    fn ask(name: &OsStr) -> Option<Toolchain> {
        // Coq runs in the certificate's folder, where a relative path would mean something else.
        let program = std::path::absolute(which::which(name).ok()?).ok()?;
        let answer = |question| Command::new(&program).arg(question).stdin(Stdio::null()).output();
        let version = answer("--print-version").ok().filter(|answer| answer.status.success())?;
        let version =
            String::from_utf8_lossy(&version.stdout).split_whitespace().next()?.to_owned();
        // From version 9 on, `rocq` and `coqc` give the same version, but not the same usage.
        let has_subcommands = major_version(&version)? >= 9 && {
            let usage = answer("--help").ok()?;
            let usage = [usage.stdout, usage.stderr].concat().to_ascii_lowercase();
            String::from_utf8_lossy(&usage).contains("subcommand")
        };
        Some(Toolchain { program, version, has_subcommands })
    }
}

fn major_version(version: &str) -> Option<u32> {
    version.split_once('.')?.0.parse().ok()
}
