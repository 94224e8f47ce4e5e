//! Finds, for each result of a run, its derivation from the constructors of the certificate.
//!
//! The interpreter runs the big-step rules again, and reports each choice that it makes (`trace`).
//! Those choices pick one clause for every call (`decode`). None of this is trusted.

mod decode;
mod trace;

use skel_lang::Diagnostic;
use skel_lang::core::{FunctionId, Term, TypeId, VariableId};
use skel_runtime::text::{Node, Tree};
use skel_transform::Derivation;

use crate::model::Model;
use crate::plan::Clause;

/// A run for Coq to confirm.
#[derive(Clone, Debug)]
pub struct Example {
    name: String,
    program: String,
    results: Vec<String>,
}

impl Example {
    /// How many rules the derivations of one example may apply.
    pub const LONGEST_RUN: u64 = 1_000_000;
    /// How many calls its search may make, the failed ones included.
    pub const FUEL: u64 = 10 * Example::LONGEST_RUN;
    /// How many bytes its program and results may have together.
    pub const LONGEST_TEXT: usize = 200_000;

    /// `name` is for messages. The program, and the results that `main` is claimed to give on it,
    /// are printed in constructor syntax.
    pub fn new(name: String, program: String, results: Vec<String>) -> Self {
        Example { name, program, results }
    }

    fn refusal(&self, why: impl std::fmt::Display) -> Diagnostic {
        Diagnostic::error(format!("{} cannot be an example: {why}", self.name))
    }

    fn too_long(&self) -> Diagnostic {
        self.refusal(format!("its run applies more than {} rules", Example::LONGEST_RUN))
    }
}

/// An example, with all that Coq needs to replay it.
pub(crate) struct Witness<'a> {
    pub name: String,
    pub main: FunctionId,
    /// One for each parameter that `main` has in the source.
    pub arguments: Vec<Tree>,
    pub types: Vec<TypeId>,
    /// The arguments as its relation takes them, with variables from 0 up in their places.
    pub call: Vec<Term>,
    pub outcomes: Vec<Outcome<'a>>,
}

pub(crate) struct Outcome<'a> {
    pub answer: Tree,
    /// Each comes after those of its premises, so that the call of `main` is last.
    pub applications: Vec<Application<'a>>,
}

pub(crate) struct Application<'a> {
    pub function: FunctionId,
    pub clause: &'a Clause,
    /// For each premise that has clauses of its own, its place among the applications.
    pub premises: Vec<usize>,
    /// What an existential gave.
    pub chosen: Option<Tree>,
}

pub(crate) fn witnesses<'a>(
    derivation: &Derivation,
    model: &'a Model<'a>,
    examples: &[Example],
) -> Result<Vec<Witness<'a>>, Diagnostic> {
    let Some(first) = examples.first() else {
        return Ok(Vec::new());
    };
    let entry = derivation.original().entry.ok_or_else(|| first.refusal("there is no `main`"))?;
    let tracer = trace::Tracer::new(derivation, entry)?;
    let clauses = decode::Clauses::of(model);
    let witness = |example: &Example| {
        if example.results.is_empty() {
            return Err(example.refusal("it has no result"));
        }
        let texts = example.results.iter().chain([&example.program]);
        if texts.map(String::len).sum::<usize>() > Example::LONGEST_TEXT {
            let limit = Example::LONGEST_TEXT;
            return Err(example.refusal(format!("it and its result take more than {limit} bytes")));
        }
        let run = tracer.run(example)?;
        let mut values = run.arguments.iter().chain(run.outcomes.iter().map(|(answer, _)| answer));
        if values.any(|tree| holds(tree, |node| matches!(node, Node::Metavariable(_)))) {
            return Err(
                example.refusal("it or its result holds a float, which has no model in Coq")
            );
        }
        let mut allowance = Example::LONGEST_RUN;
        let mut outcomes = Vec::new();
        for (answer, log) in run.outcomes {
            if holds(&answer, |node| matches!(node, Node::Store | Node::Location(_))) {
                return Err((example.refusal("its result holds a store or a location"))
                    .note("a run shows only the cells in reach, and numbers them anew")
                    .note("have `main` give what the cells hold"));
            }
            let applications = clauses.decode(example, entry.function, log, &mut allowance)?;
            outcomes.push(Outcome { answer, applications });
        }
        let (name, main, arguments) = (example.name.clone(), entry.function, run.arguments);
        let types = derivation.original().functions[main].parameter_types();
        let places = (0..types.len()).map(|place| Term::Variable(VariableId::new(place)));
        let call = derivation.wrap(main, places.collect());
        Ok(Witness { name, main, arguments, types, call, outcomes })
    };
    examples.iter().map(witness).collect()
}

fn holds(tree: &Tree, is_wanted: impl Fn(&Node) -> bool) -> bool {
    tree.ids().any(|id| is_wanted(tree.node(id)))
}
