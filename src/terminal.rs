//! Results go to standard output, and all else to standard error. A closed pipe is no error.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};

use skel_lang::{Diagnostic, Sources};
use skel_runtime::cli::has_colour;
use skel_runtime::terminal::visible;

use crate::failure::{Failure, Outcome};

/// Writes `text` on standard output: as it is, unless a terminal would obey it.
pub fn print(text: &str) -> Outcome<()> {
    let mut out = io::stdout().lock();
    let text = if out.is_terminal() { visible(text) } else { text.into() };
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::new(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes a line on standard error.
pub fn say(message: impl Display) {
    say_rendered(&visible(&message.to_string()));
}

/// Writes warnings or errors on standard error.
pub fn report(diagnostics: &[Diagnostic], sources: &Sources) {
    say_rendered(&render(diagnostics, sources));
}

/// For text whose only control characters are our own colours.
pub fn say_rendered(text: &str) {
    let _ = writeln!(io::stderr(), "{}", text.trim_end());
}

pub fn render(diagnostics: &[Diagnostic], sources: &Sources) -> String {
    diagnostics.iter().map(|diagnostic| diagnostic.render(sources, has_colour())).collect()
}
