//! The interpreter that `skel run --native` hands a run over to.

#[allow(warnings)]
mod semantics;

use std::ffi::OsString;
use std::io::Write;
use std::process::{Command, ExitCode, Stdio};

use clap::Parser;
use semantics::interpreter::{engine, interface};
use skel_runtime::text::{Syntax, Tree};
use skel_runtime::{Input, Options, Status, cli};

#[derive(Parser)]
struct Arguments {
    /// The command that started this one, word by word.
    #[arg(long)]
    explainer: Vec<OsString>,
    #[command(flatten)]
    program: cli::Program,
    #[command(flatten)]
    options: Options,
}

fn main() -> ExitCode {
    run(Arguments::parse()).unwrap_or_else(|failure| failure.print())
}

fn run(Arguments { explainer, program, mut options }: Arguments) -> Result<ExitCode, cli::Failure> {
    options.streams_results = true;
    let program = program.read(interface(), &options)?;
    let mut report = cli::run(interface(), &program, &options, &mut engine)?;
    if let (Status::Stuck, Some(input)) = (report.status(), report.input.take()) {
        report.explanation = ask_why(&explainer, &program, &input);
    }
    Ok(cli::print(&report, &options))
}

fn ask_why(explainer: &[OsString], program: &Tree, input: &Input) -> Option<String> {
    let (skel, arguments) = explainer.split_first()?;
    let program = interface().schema.print(program, interface().program, Syntax::Constructors);
    let mut skel = Command::new(skel);
    skel.args(arguments).env("SKEL_EXPLAIN_STUCK", "1");
    let mut skel = skel.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().ok()?;
    skel.stdin.take()?.write_all(&serde_json::to_vec(&(program, input)).ok()?).ok()?;
    let answer = skel.wait_with_output().ok()?.stdout;
    String::from_utf8(answer).ok().filter(|answer| !answer.is_empty())
}
