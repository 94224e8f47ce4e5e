//! The verbs, a file each.

mod certify;
mod check;
mod compare;
mod completions;
mod coq;
mod derive;
mod explore;
mod fmt;
mod list;
mod lsp;
mod new;
mod rules;
mod run;
mod rust;
mod test;

use crate::failure::Outcome;

#[derive(clap::Subcommand)]
pub enum Command {
    Check(check::Check),
    Fmt(fmt::Fmt),
    Run(run::Run),
    Eval(run::Eval),
    Test(test::Test),
    Explore(explore::Explore),
    Derive(derive::Derive),
    Rust(rust::Rust),
    Coq(coq::Coq),
    Certify(certify::Certify),
    Rules(rules::Rules),
    Compare(compare::Compare),
    List(list::List),
    New(new::New),
    Lsp(lsp::Lsp),
    Completions(completions::Completions),
}

impl Command {
    pub fn run(self) -> Outcome {
        match self {
            Command::Check(verb) => verb.run(),
            Command::Fmt(verb) => verb.run(),
            Command::Run(verb) => verb.run(),
            Command::Eval(verb) => verb.run(),
            Command::Test(verb) => verb.run(),
            Command::Explore(verb) => verb.run(),
            Command::Derive(verb) => verb.run(),
            Command::Rust(verb) => verb.run(),
            Command::Coq(verb) => verb.run(),
            Command::Certify(verb) => verb.run(),
            Command::Rules(verb) => verb.run(),
            Command::Compare(verb) => verb.run(),
            Command::List(verb) => verb.run(),
            Command::New(verb) => verb.run(),
            Command::Lsp(verb) => verb.run(),
            Command::Completions(verb) => verb.run(),
        }
    }
}
