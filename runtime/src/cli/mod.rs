//! The command line around a run: the whole `main` of a generated binary, in pieces that the
//! `skel` command uses too. Nothing else in the runtime touches files, signals or the terminal.

mod program;

use std::io::{self, BufWriter, IsTerminal, Write};
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{LazyLock, Once};
use std::time::Duration;

use clap::{CommandFactory, FromArgMatches};

pub use program::Program;

use crate::progress::{self, BETWEEN_UPDATES, QUIET_AT_FIRST};
use crate::terminal::visible;
use crate::text::Tree;
use crate::{Engine, Halt, Interface, Meter, Options, Report, Status, json};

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
    let Arguments { program, mut options } =
        Arguments::from_arg_matches(&command.get_matches()).unwrap_or_else(|error| error.exit());
    options.streams_results = true;
    let program = program.read(interface, &options);
    match program.and_then(|program| run(interface, &program, &options, engine)) {
        Ok(report) => print(&report, &options),
        Err(failure) => failure.print(),
    }
}

/// Runs a program on the standard streams, with progress on a terminal. Ctrl-C ends the run with
/// the figures so far.
pub fn run(
    interface: &Interface,
    program: &Tree,
    options: &Options,
    engine: &mut Engine<'_>,
) -> Result<Report, Failure> {
    let mut settings = options.settings();
    settings.interrupt = Some(&INTERRUPTED);
    let mut meter = interface.meter(settings);
    if options.input.is_none() {
        meter.read_from(io::stdin());
    }
    let streams = !options.json && !options.holds_output;
    if streams {
        stream_output(&mut meter);
    }
    let show =
        (streams && options.streams_results && options.all).then_some(show_result as fn(&_) -> _);
    if io::stderr().is_terminal() {
        show_progress(&mut meter, interface, options);
    }
    let report = interruptible(|_| interface.run_with(meter, program, options, engine, show));
    progress::clear();
    report.map_err(Failure::new)
}

/// Has a run read standard input, and write to standard output and standard error.
pub fn connect(meter: &mut Meter) {
    meter.read_from(io::stdin());
    stream_output(meter);
}

fn stream_output(meter: &mut Meter) {
    meter.write_to(BufWriter::new(io::stdout()), BufWriter::new(io::stderr()));
}

const EXPLORE: &str = "note: `--all` follows every path; `skel explore` visits each state once";

/// Prints the results on standard output, all else on standard error, and gives the exit status.
pub fn print(report: &Report, options: &Options) -> ExitCode {
    let has_failed = report.status() == Status::Failed;
    let mut out = BufWriter::new(io::stdout().lock());
    let written = match (options.json, has_failed) {
        _ if report.halt == Some(Halt::OutputClosed) => return ExitCode::SUCCESS,
        (true, true) => Ok(()),
        (true, false) => json::write_line(&mut out, report),
        (false, _) => write_plainly(&mut out, report),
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
            let is_cut = options.all && matches!(report.halt, Some(Halt::Fuel | Halt::Memory));
            let lines = lines.chain(is_cut.then(|| EXPLORE.to_owned()));
            for line in lines.filter(|line| !line.is_empty()) {
                let _ = writeln!(io::stderr(), "{line}");
            }
        }
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {}
        Err(error) => return Failure::new(format!("cannot write the result: {error}")).print(),
    }
    report.exit_code().into()
}

/// The output that was held, and then each result that has not been shown.
fn write_plainly(out: &mut impl Write, report: &Report) -> io::Result<()> {
    if let Some(output) = &report.output {
        out.write_all(output.standard.as_bytes())?;
        out.flush()?;
        io::stderr().write_all(output.error.as_bytes())?;
    }
    report.results.iter().skip(report.shown).try_for_each(|result| write_result(out, result))
}

fn show_result(result: &str) -> io::Result<()> {
    progress::clear();
    write_result(&mut io::stdout(), result)
}

/// A result with no text takes no line.
fn write_result(out: &mut impl Write, result: &str) -> io::Result<()> {
    static IS_TERMINAL: LazyLock<bool> = LazyLock::new(|| io::stdout().is_terminal());
    match result {
        "" => Ok(()),
        _ if *IS_TERMINAL => writeln!(out, "{}", visible(result)),
        _ => writeln!(out, "{result}"),
    }
}

/// Whether messages on standard error may have colours.
pub fn has_colour() -> bool {
    io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

impl Failure {
    /// Shows the message, and gives the exit status.
    pub fn print(&self) -> ExitCode {
        let _ = writeln!(io::stderr(), "{}", self.message);
        self.exit_code.into()
    }

    fn new(error: impl std::fmt::Display) -> Failure {
        Failure { message: format!("error: {}", visible(&error.to_string())), exit_code: 1 }
    }
}

static INTERRUPTED: AtomicBool = AtomicBool::new(false);
static IS_RUNNING: AtomicBool = AtomicBool::new(false);

/// Gives `work` a flag that Ctrl-C sets. Outside it, and the second time inside it, Ctrl-C ends the
/// process as it usually does.
pub fn interruptible<R>(work: impl FnOnce(&'static AtomicBool) -> R) -> R {
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(|| {
        // If the process has a handler of its own, that one stays in charge.
        let _ = ctrlc::set_handler(|| {
            if !IS_RUNNING.load(Ordering::Relaxed) || INTERRUPTED.swap(true, Ordering::Relaxed) {
                std::process::exit(130);
            }
        });
    });
    let was_running = IS_RUNNING.swap(true, Ordering::Relaxed);
    let result = work(&INTERRUPTED);
    IS_RUNNING.store(was_running, Ordering::Relaxed);
    result
}

const BUSY_BEFORE_ADVICE: Duration = Duration::from_secs(3);

fn show_progress(meter: &mut Meter, interface: &Interface, options: &Options) {
    let names = Interface {
        counters: interface.counters.clone(),
        peaks: interface.peaks.clone(),
        ..Interface::default()
    };
    let (mut options, mut due) = (options.clone(), QUIET_AT_FIRST);
    let (mut busy, mut last_seen) = (Duration::ZERO, Duration::ZERO);
    meter.on_progress(move |meter| {
        let elapsed = meter.elapsed();
        // A long gap is a wait for input.
        busy += (elapsed - std::mem::replace(&mut last_seen, elapsed)).min(BETWEEN_UPDATES);
        if let Some(advice) = options.advice.take_if(|_| busy >= BUSY_BEFORE_ADVICE) {
            progress::clear();
            let _ = writeln!(io::stderr(), "{advice}");
        }
        // The terminal belongs to a program that can write or read.
        if elapsed >= due && !meter.expects_effects() {
            due = elapsed + BETWEEN_UPDATES;
            let figures = Report::new(&names, meter, &options).figures();
            progress::show(&format!("running for {} s  {figures}", elapsed.as_secs()));
        }
    });
}
