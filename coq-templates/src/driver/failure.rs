//! Why a certificate was not checked, in words for the user.

use std::fmt::{self, Display};
use std::time::Duration;

use skel_lang::{Diagnostic, Span};

use crate::Certificate;

/// How much of Coq's own message is shown. It can hold a whole rule, many times over.
const SHOWN_LINES: usize = 12;

#[derive(Debug)]
#[non_exhaustive]
pub enum Failure {
    NotInstalled,
    /// The program that was asked for is missing, or is not Coq.
    NotCoq(String),
    NoChecker,
    /// From version 9 on, it is a package of its own.
    NoStandardLibrary,
    Refused {
        job: String,
        /// Coq's own.
        message: String,
        /// The part of the user's file that the refused line is about.
        about: Option<(String, Span)>,
    },
    Killed {
        job: String,
        reason: String,
    },
    TimedOut {
        timeout: Duration,
        jobs: Vec<String>,
    },
    /// Coq accepted the files, but not as proofs from the allowed axioms.
    Assumes {
        theorem: String,
        axiom: String,
    },
    Unreported,
    Io(std::io::Error),
}

impl Failure {
    pub fn diagnostic(&self) -> Diagnostic {
        let error = Diagnostic::error(self);
        let error = match self {
            Failure::NotInstalled => {
                return error
                    .note("install it with `apt install coq libcoq-stdlib` or `opam install coq`")
                    .note("if it is not on the PATH, name its `coqc` or `rocq` with `--coq`");
            }
            Failure::NotCoq(_) => {
                return error.note("`--coq` takes the path of `coqc` or of `rocq`");
            }
            Failure::NoChecker => return error.note("it comes with Coq, beside `coqc`"),
            Failure::NoStandardLibrary => error
                .note("install it with `apt install libcoq-stdlib` or `opam install rocq-stdlib`"),
            Failure::Refused { job, message, about } => {
                let mut lines: Vec<_> = last_error(message).trim().lines().collect();
                if lines.len() > SHOWN_LINES {
                    lines.splice(2..lines.len() + 3 - SHOWN_LINES, ["..."]);
                }
                let said = error.note(format!("{job} failed:\n{}", lines.join("\n")));
                match about {
                    Some((_, span)) => said.at(*span, "Coq refused the part about this"),
                    None => said,
                }
            }
            Failure::Killed { .. } => {
                error.note("it may have run out of memory; `--jobs 1` needs less")
            }
            _ => error,
        };
        error.note("nothing is proved")
    }

    /// Traces a refusal back to the user's file.
    pub(super) fn locate(mut self, certificate: &Certificate) -> Failure {
        if let Failure::Refused { job, message, about } = &mut self {
            let file = certificate.files().iter().find(|file| file.path == *job);
            let place = file.zip(line_number(last_error(message)));
            let line =
                place.and_then(|(file, line)| file.contents.lines().nth(line.checked_sub(1)?));
            if line.is_some_and(|line| lacks_standard_library(line, last_error(message))) {
                return Failure::NoStandardLibrary;
            }
            let topic = place.and_then(|(file, line)| file.topic_at(line));
            *about = topic.map(|topic| (topic.description.clone(), topic.span));
        }
        self
    }
}

impl Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Failure::NotInstalled => {
                write!(out, "Coq was not found: there is no `coqc` or `rocq` on the PATH")
            }
            Failure::NotCoq(name) => write!(out, "`{name}` could not be run as Coq"),
            Failure::NoChecker => write!(out, "`coqchk` was not found"),
            Failure::NoStandardLibrary => write!(out, "Coq's standard library is not installed"),
            Failure::Refused { about: Some((about, _)), .. } => {
                write!(out, "Coq refused the certificate at {about}")
            }
            Failure::Refused { .. } => write!(out, "Coq refused the certificate"),
            Failure::Killed { job, reason } => write!(out, "Coq was killed in {job} ({reason})"),
            Failure::TimedOut { timeout, jobs } => {
                write!(out, "Coq ran out of time after {} s", timeout.as_secs_f64())?;
                match &jobs[..] {
                    [] => Ok(()),
                    _ => write!(out, ", in {}", jobs.join(" and ")),
                }
            }
            Failure::Assumes { theorem, axiom } => {
                write!(out, "`{theorem}` rests on the axiom `{axiom}`")
            }
            Failure::Unreported => write!(out, "Coq did not report the axioms of each theorem"),
            Failure::Io(error) => write!(out, "Coq could not be run: {error}"),
        }
    }
}

impl std::error::Error for Failure {}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        Failure::Io(error)
    }
}

/// Whether Coq stopped at a `line` that requires its own library, which it could not find.
fn lacks_standard_library(line: &str, error: &str) -> bool {
    let requires = ["From Coq Require ", "From Stdlib Require "];
    let signs = ["Cannot find a physical path", "Unable to locate library"];
    requires.iter().any(|start| line.starts_with(start))
        && signs.iter().any(|sign| error.contains(sign))
}

/// Coq stops at its first error, so whatever has a place before that is a warning.
fn last_error(message: &str) -> &str {
    &message[message.rfind("\nFile \"").unwrap_or(0)..]
}

/// From `File "./Rules.v", line 12, characters 0-5:`, or `lines 12-14`.
fn line_number(error: &str) -> Option<usize> {
    let (_, place) = error.split_once("\", line")?;
    let place = place.trim_start_matches(['s', ' ']);
    place.split([',', '-']).next()?.parse().ok()
}
