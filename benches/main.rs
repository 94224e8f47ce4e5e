//! `make bench`: every figure of the manual, as a ratio within one run.
//!
//! `make bench TOPICS="imp depth"` runs some topics only. A topic is a file of this folder with a
//! line in [`TOPICS`].

mod certify;
mod editing;
mod generation;
mod harness;
mod imp;
mod lambda;
mod lox;
mod miniml;
mod monads;
mod native;
mod notations;
mod reading;
mod scaling;
mod search;
mod steps;
mod uncomputation;

use harness::Bench;
use std::process::ExitCode;

type Topic = (&'static str, fn(&Bench));

const TOPICS: &[Topic] = &[
    ("imp", imp::run),
    ("miniml", miniml::run),
    ("generation", generation::run),
    ("lambda", lambda::run),
    ("uncomputation", uncomputation::run),
    ("scaling", scaling::run),
    ("notations", notations::run),
    ("reading", reading::run),
    ("steps", steps::run),
    ("lox", lox::run),
    ("monads", monads::run),
    ("native", native::run),
    ("search", search::run),
    ("editing", editing::run),
    ("certify", certify::run),
];

fn main() -> ExitCode {
    // Cargo passes flags of its own, such as `--bench`.
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let names: Vec<&str> = TOPICS.iter().map(|(name, _)| *name).collect();
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        eprintln!("no topic `{unknown}`; there are {}", names.join(", "));
        return ExitCode::from(2);
    }
    let bench = Bench::new();
    for (name, run) in TOPICS {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            println!("\n## {name}");
            run(&bench);
        }
    }
    ExitCode::SUCCESS
}
