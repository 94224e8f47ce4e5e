//! `skel run --native`: the run is handed over to a generated interpreter from the user's cache.
//!
//! That interpreter takes this process's place, so signals and streams need no relay. It cannot
//! say why a run is stuck, so for that it starts the same command again, which answers.

mod cache;
mod cargo;
mod option;

use std::ffi::OsString;
use std::io;
use std::process::{Command, ExitCode};
use std::{env, fs};

use skel_codegen::rust;
use skel_runtime::text::Syntax;
use skel_runtime::{Input, Options, source};
use skel_transform::Combined;

use crate::failure::{Failure, Outcome};
use crate::session::Session;
use crate::terminal;
use cache::{Cache, Key};
pub use option::Native;

/// Set for the command that is to explain a stuck run.
const ASKED_WHY: &str = "SKEL_EXPLAIN_STUCK";

impl Native {
    pub fn run(&self, name: &str, session: &Session, options: &Options) -> Outcome {
        if env::var_os(ASKED_WHY).is_some() {
            return explain(session, options);
        }
        let skel = env::current_exe()
            .map_err(|error| Failure::new(format!("cannot find skel's own file: {error}")))?;
        let cache = Cache::open()?;
        // What decides the generated code, and is known without generating it.
        let build = fs::metadata(&skel).ok().map(|it| (it.len(), it.modified().ok()));
        let deriving = options.small_step.then_some(&session.deriving);
        let input = Key::of((build, deriving, &session.checked.semantics));
        let interpreter = match cache.find(input) {
            Some(found) => found,
            None => cache.find_or_build(input, name, &package(session, options)?)?,
        };
        let again = [skel.into_os_string()].into_iter().chain(env::args_os().skip(1));
        let again = again.map(|part| OsString::from_iter(["--explainer=".into(), part]));
        let is_implied = options.small_step && !self.arguments.contains(&"--small-step".into());
        let mut command = Command::new(&interpreter);
        command.args(again).args(is_implied.then_some("--small-step")).args(&self.arguments);
        hand_over(&mut command).map_err(|error| {
            Failure::new(format!("cannot start {}: {error}", interpreter.display()))
        })
    }
}

/// The runtime is a crate of its own here, so that it is compiled once for all semantics.
fn package(session: &Session, options: &Options) -> Outcome<Vec<(String, String)>> {
    let Session { checked, deriving, .. } = session;
    let combined = match options.small_step {
        true => checked.derive(deriving)?.combined(),
        false => Combined::big_step(&checked.semantics),
    };
    let engine = rust::engine_module(&checked.semantics, &combined);
    let manifest = |text: &str| format!("{text}{}", source::DEPENDENCIES);
    let files = [
        ("Cargo.toml", manifest(include_str!("../../templates/native/manifest.toml"))),
        ("src/main.rs", include_str!("../../templates/native/main.rs").to_owned()),
        ("src/semantics.rs", engine.map_err(|error| checked.failure(error))?),
        ("runtime/Cargo.toml", manifest(include_str!("../../templates/native/runtime.toml"))),
        ("runtime/src/lib.rs", "mod runtime;\npub use runtime::*;\n".to_owned()),
    ];
    let runtime = source::files("runtime").into_iter();
    let runtime = runtime.map(|(path, text)| (format!("runtime/src/runtime/{path}"), text));
    Ok(files.into_iter().map(|(path, text)| (path.to_owned(), text)).chain(runtime).collect())
}

/// Reads a stuck program and the input that it had, and prints where it was stuck.
fn explain(session: &Session, options: &Options) -> Outcome {
    let (program, input): (String, Input) =
        serde_json::from_reader(io::stdin().lock()).map_err(Failure::new)?;
    let interface = &session.interface;
    let program = interface.schema.read(interface.program, &program, Syntax::Constructors);
    let diagnostic = session.why_stuck(&program.map_err(Failure::new)?, input, options);
    terminal::print(&terminal::render(diagnostic.as_slice(), &session.checked.sources))?;
    Ok(ExitCode::SUCCESS)
}

#[cfg(unix)]
fn hand_over(interpreter: &mut Command) -> io::Result<ExitCode> {
    Err(std::os::unix::process::CommandExt::exec(interpreter))
}

#[cfg(not(unix))]
fn hand_over(interpreter: &mut Command) -> io::Result<ExitCode> {
    // Ctrl-C reaches both processes, and is for the interpreter to answer.
    let status = skel_runtime::cli::interruptible(|_| interpreter.status())?;
    Ok(ExitCode::from(status.code().unwrap_or(1) as u8))
}
