//! `skel run` and `skel eval`

use std::path::PathBuf;

use skel_lang::Request;
use skel_lang::core::TypeId;
use skel_runtime::text::{Node, Tree};
use skel_runtime::{Options, cli};

use crate::failure::Outcome;
use crate::native::Native;
use crate::session::Session;
use crate::target::{Deriving, Target, With};
use crate::trace::Tracing;

const TRY_NATIVE: &str =
    "note: `--native` compiles the semantics once, and then runs many times faster";

/// Run a program
#[derive(clap::Args)]
#[command(
    override_usage = "skel run [OPTIONS] <SEMANTICS> <PROGRAM|-e <TEXT>>",
    after_help = "Example:\n  skel run imp -e 'x := 1 + 2' --small-step --trace"
)]
pub struct Run {
    /// A .sk file, a folder or a bundled name
    semantics: PathBuf,
    #[command(flatten)]
    native: Native,
    #[command(flatten)]
    program: cli::Program,
    #[command(flatten)]
    running: Running,
}

/// Run any Skel expression in the scope of a semantics
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  skel eval imp 'eval ({\"x\" = Int 1}, Plus (Var \"x\", Iconst 2))'"
)]
pub struct Eval {
    /// A .sk file, a folder or a bundled name
    semantics: PathBuf,
    /// A skeleton, such as a call
    #[arg(allow_negative_numbers = true)]
    expression: String,
    #[command(flatten)]
    running: Running,
}

#[derive(clap::Args)]
struct Running {
    #[command(flatten)]
    options: Options,
    #[command(flatten)]
    with: With,
    #[command(flatten)]
    deriving: Deriving,
    #[command(flatten)]
    tracing: Tracing,
}

impl Run {
    pub fn run(mut self) -> Outcome {
        self.running.imply_options();
        let Running { options, with, deriving, .. } = &self.running;
        let target = Target::find(&self.semantics)?;
        let session = Session::open(&target, &with.request(), deriving, options)?;
        if session.generated.is_none() && self.native.is_wanted {
            return self.native.run(&target.name(), &session, options);
        }
        let program = session.read(&self.program, options)?;
        if session.generated.is_none() && !self.running.tracing.is_wanted() {
            self.running.options.advice = Some(TRY_NATIVE);
        }
        self.running.run(&target, &session, &program)
    }
}

impl Eval {
    pub fn run(mut self) -> Outcome {
        self.running.imply_options();
        let request = Request { expression: Some(self.expression), ..self.running.with.request() };
        let target = Target::find(&self.semantics)?;
        let Running { deriving, options, .. } = &self.running;
        let session = Session::open(&target, &request, deriving, options)?;
        // An expression takes no argument, so its program is the empty tuple.
        let unit =
            session.checked.semantics.constructors_of(TypeId::from_raw(session.interface.program))
                [0];
        let mut program = Tree::default();
        program.add(Node::Construct(unit.raw()), &[]);
        self.running.run(&target, &session, &program)
    }
}

impl Running {
    fn imply_options(&mut self) {
        self.options.small_step |= self.deriving.implies_small_step();
        self.options.streams_results = !self.tracing.is_wanted();
    }

    fn run(&self, target: &Target, session: &Session, program: &Tree) -> Outcome {
        if self.tracing.is_wanted() {
            return self.tracing.run(target, session, program, &self.options);
        }
        let mut report = session.run(program, &self.options)?;
        session.explain(&mut report, program, &self.options);
        Ok(cli::print(&report, &self.options))
    }
}
