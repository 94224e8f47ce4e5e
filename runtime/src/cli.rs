//! The command line around a run: the whole `main` of a generated binary, in pieces that the
//! `skel` command uses too. Nothing else in the runtime touches files, signals or the terminal.

use std::cell::Cell;
use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::rc::Rc;
use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use clap::{CommandFactory, FromArgMatches};

use crate::text::{Syntax, Tree, decode};
use crate::{Engine, Interface, Meter, Options, Report, Status};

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

/// Why there is no report.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// Ready to be shown, with no final line end.
    pub message: String,
    pub exit_code: u8,
}

#[derive(clap::Parser)]
struct Arguments {
    #[command(flatten)]
    program: Program,
    #[command(flatten)]
    options: Options,
}

/// The `main` of an interpreter for the semantics of this name.
pub fn main(name: &str, interface: &Interface, engine: &mut Engine<'_>) -> ExitCode {
    let command = Arguments::command().about(format!("Runs a program of the semantics {name}"));
    let Arguments { program, options } =
        Arguments::from_arg_matches(&command.get_matches()).unwrap_or_else(|error| error.exit());
    let program = program.read(interface, &options);
    match program.and_then(|program| run(interface, &program, &options, engine)) {
        Ok(report) => print(&report, &options),
        Err(failure) => failure.print(),
    }
}

/// Runs a program with progress on a terminal. Ctrl-C ends the run with the figures so far.
pub fn run(
    interface: &Interface,
    program: &Tree,
    options: &Options,
    engine: &mut Engine<'_>,
) -> Result<Report, Failure> {
    let mut settings = options.settings();
    settings.interrupt = Some(&INTERRUPTED);
    let mut meter = Meter::new(interface.counters.len(), interface.peaks.len(), settings);
    let progress_due = Rc::new(Cell::new(QUIET_AT_FIRST));
    if io::stderr().is_terminal() {
        show_progress(&mut meter, interface, options, progress_due.clone());
    }
    let report = catching_interrupts(|| interface.run_with(meter, program, options, engine));
    if progress_due.get() != QUIET_AT_FIRST {
        let _ = write!(io::stderr(), "{CLEAR_LINE}");
    }
    report.map_err(Failure::new)
}

/// Prints the results on standard output, all else on standard error, and gives the exit status.
pub fn print(report: &Report, options: &Options) -> ExitCode {
    let has_failed = report.status() == Status::Failed;
    let mut out = io::BufWriter::new(io::stdout().lock());
    let written = match (options.json, has_failed) {
        (true, true) => Ok(()),
        (true, false) => writeln!(out, "{}", report.to_json()),
        (false, _) => (report.results.iter()).try_for_each(|result| writeln!(out, "{result}")),
    };
    match written.and_then(|()| out.flush()) {
        Ok(()) => {
            let mut figures = (!options.json && !has_failed).then(|| report.figures());
            if let Some(figures) = figures.as_mut().filter(|it| !it.is_empty())
                && report.results.len() > 1
            {
                figures.push_str(" (for the first result)");
            }
            let lines = report.complaint().into_iter().chain(figures);
            for line in lines.filter(|line| !line.is_empty()) {
                let _ = writeln!(io::stderr(), "{line}");
            }
        }
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {}
        Err(error) => return Failure::new(format!("cannot write the result: {error}")).print(),
    }
    report.status().exit_code().into()
}

/// Whether messages on standard error may have colours.
pub fn has_colour() -> bool {
    io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

impl Program {
    /// Reads the program in the semantics' notation, or in constructor syntax for `--terms` and
    /// for a file named `*.term`.
    pub fn read(&self, interface: &Interface, options: &Options) -> Result<Tree, Failure> {
        let (name, text) = match &self.file {
            Some(path) => read_file(path)?,
            None => ("<program>".to_owned(), self.text.clone().unwrap_or_default()),
        };
        let extension = self.file.as_deref().and_then(Path::extension);
        let syntax = if options.terms || extension.is_some_and(|extension| extension == "term") {
            Syntax::Constructors
        } else {
            Syntax::Notation
        };
        let program = interface.schema.read(interface.program, &text, syntax);
        program.map_err(|error| Failure {
            message: error.render(&name, &text, has_colour()).trim_end().to_owned(),
            exit_code: 1,
        })
    }
}

impl Failure {
    /// Shows the message, and gives the exit status.
    pub fn print(&self) -> ExitCode {
        let _ = writeln!(io::stderr(), "{}", self.message);
        self.exit_code.into()
    }

    fn new(error: impl std::fmt::Display) -> Failure {
        Failure { message: format!("error: {error}"), exit_code: 1 }
    }
}

/// The name to show for a file, and its text.
fn read_file(path: &Path) -> Result<(String, String), Failure> {
    let (name, bytes) = if path == Path::new("-") {
        let mut bytes = Vec::new();
        ("<stdin>".to_owned(), io::stdin().read_to_end(&mut bytes).map(|_| bytes))
    } else {
        (path.display().to_string(), std::fs::read(path))
    };
    let unreadable = |error: String| Failure::new(format!("cannot read {name}: {error}"));
    let bytes = bytes.map_err(|error| match error.kind() {
        io::ErrorKind::NotFound if path.extension().is_none() => {
            unreadable(format!("{error}; the text of a program goes after `-e`"))
        }
        _ => unreadable(error.to_string()),
    })?;
    let decoded = decode(&bytes).map_err(|error| unreadable(error.to_string()))?;
    Ok((name, decoded.text))
}

static INTERRUPTED: AtomicBool = AtomicBool::new(false);
static IS_RUNNING: AtomicBool = AtomicBool::new(false);

/// Outside `run`, and the second time inside it, Ctrl-C ends the process as it usually does.
fn catching_interrupts<R>(run: impl FnOnce() -> R) -> R {
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(|| {
        // If the process has a handler of its own, that one stays in charge.
        let _ = ctrlc::set_handler(|| {
            if !IS_RUNNING.load(Ordering::Relaxed) || INTERRUPTED.swap(true, Ordering::Relaxed) {
                std::process::exit(130);
            }
        });
    });
    IS_RUNNING.store(true, Ordering::Relaxed);
    let result = run();
    IS_RUNNING.store(false, Ordering::Relaxed);
    result
}

const QUIET_AT_FIRST: Duration = Duration::from_secs(1);
const BETWEEN_UPDATES: Duration = Duration::from_millis(200);
const CLEAR_LINE: &str = "\r\x1b[K";

fn show_progress(
    meter: &mut Meter,
    interface: &Interface,
    options: &Options,
    due: Rc<Cell<Duration>>,
) {
    let names = Interface {
        counters: interface.counters.clone(),
        peaks: interface.peaks.clone(),
        ..Interface::default()
    };
    let options = options.clone();
    meter.on_progress(move |meter| {
        let elapsed = meter.elapsed();
        if elapsed >= due.get() {
            due.set(elapsed + BETWEEN_UPDATES);
            let figures = Report::new(&names, meter, &options).figures();
            let line = format!("running for {} s  {figures}", elapsed.as_secs());
            // A line that wrapped could not be cleared.
            let _ = write!(io::stderr(), "{CLEAR_LINE}{line:.76}");
        }
    });
}
