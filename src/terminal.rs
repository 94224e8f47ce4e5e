//! Results go to standard output, and all else to standard error. A closed pipe is no error.

use std::fmt::Display;
use std::io::{self, Write};

use skel_lang::{Diagnostic, Sources};
use skel_runtime::cli::has_colour;

use crate::failure::{Failure, Outcome};

/// Writes `text` on standard output, as it is.
pub fn print(text: &str) -> Outcome<()> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::new(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes a line on standard error.
pub fn say(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

pub fn render(diagnostics: &[Diagnostic], sources: &Sources) -> String {
    diagnostics.iter().map(|diagnostic| diagnostic.render(sources, has_colour())).collect()
}
