//! Reads the program of a run, within the memory limit.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::{Failure, has_colour};
use crate::terminal::visible;
use crate::text::{Syntax, Tree, decode};
use crate::{Halt, Interface, Options, Report, json};

/// Where the program comes from.
#[derive(Clone, Debug, clap::Args)]
#[group(id = "program-source", required = true, multiple = false)]
pub struct Program {
    /// The program's file, or `-` for standard input
    #[arg(value_name = "PROGRAM")]
    pub file: Option<PathBuf>,
    /// The program itself
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    pub text: Option<String>,
}

impl Program {
    /// Reads the program in the semantics' notation, or in constructor syntax for `--terms` and
    /// for a file named `*.term`. At the memory limit it prints the object of `--json` itself.
    pub fn read(&self, interface: &Interface, options: &Options) -> Result<Tree, Failure> {
        let at_limit = || at_limit(interface, options);
        let (name, text) = match &self.file {
            Some(path) => read_file(path, options.settings().memory / 2)?.ok_or_else(at_limit)?,
            None => ("<program>".to_owned(), self.text.clone().unwrap_or_default()),
        };
        let extension = self.file.as_deref().and_then(Path::extension);
        let is_term = extension.is_some_and(|extension| extension.eq_ignore_ascii_case("term"));
        let syntax = if options.terms || options.read_terms || is_term {
            Syntax::Constructors
        } else {
            Syntax::Notation
        };
        let meter = &mut interface.meter(options.settings());
        let program = interface.schema.read_within(interface.program, &text, syntax, meter);
        program.ok_or_else(at_limit)?.map_err(|error| Failure {
            message: error.render(&visible(&name), &text, has_colour()).trim_end().to_owned(),
            exit_code: 1,
        })
    }
}

/// The name to show for a file and its text, unless it has more than `most` bytes.
fn read_file(path: &Path, most: u64) -> Result<Option<(String, String)>, Failure> {
    let mut bytes = Vec::new();
    let mut read = |from: &mut dyn Read| from.take(most + 1).read_to_end(&mut bytes);
    let (name, length) = if path == Path::new("-") {
        ("<stdin>".to_owned(), read(&mut io::stdin()))
    } else {
        (path.display().to_string(), File::open(path).and_then(|mut file| read(&mut file)))
    };
    let unreadable = |error: String| Failure::new(format!("cannot read {name}: {error}"));
    match length {
        Ok(length) if length as u64 > most => return Ok(None),
        Ok(_) => {}
        Err(error) if error.kind() == io::ErrorKind::OutOfMemory => return Ok(None),
        Err(error) if error.kind() == io::ErrorKind::NotFound && path.extension().is_none() => {
            return Err(unreadable(format!("{error}; the text of a program goes after `-e`")));
        }
        Err(error) => return Err(unreadable(error.to_string())),
    }
    let decoded = decode(&bytes).map_err(|error| unreadable(error.to_string()))?;
    Ok(Some((name, decoded.text)))
}

fn at_limit(interface: &Interface, options: &Options) -> Failure {
    let mut report = Report::new(interface, &interface.meter(options.settings()), options);
    report.halt = Some(Halt::Memory);
    if options.json {
        // The message and the status tell what happened even if nothing reads this.
        let _ = json::write_line(&mut io::stdout(), &report);
    }
    Failure { message: report.complaint().unwrap_or_default(), exit_code: report.exit_code() }
}
