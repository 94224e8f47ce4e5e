//! A state of the machine as text, in the form that a trace of that machine has.

use skel_codegen::rules::reading::{self, Presenter};
use skel_lang::Sources;
use skel_lang::core::{ConstructorId, Semantics};
use skel_lang::interpreter::{Excerpter, Sample};
use skel_runtime::Interface;
use skel_runtime::text::{Schema, Syntax};
use skel_tester::explore::{Ending, Exploration, StateId};
use skel_transform::Derivation;

use crate::failure::{Failure, Outcome};

/// The machine, with the names that a reader knows.
pub struct Shown {
    semantics: Semantics,
    schema: Schema,
}

pub struct States<'a> {
    /// The source's, by which results print as they do in a run.
    interface: &'a Interface,
    semantics: &'a Semantics,
    presenter: Presenter<'a>,
    excerpter: Excerpter<'a>,
    syntax: Syntax,
    /// The word for each constructor of a state.
    kinds: Vec<(&'a str, ConstructorId)>,
}

/// How a final state ends its run.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum End {
    Result(String),
    Exit(u8),
}

impl Shown {
    pub fn new(machine: &Semantics, derivation: &Derivation, sources: &Sources) -> Outcome<Shown> {
        let semantics = reading::relabelled(machine, Some(derivation), sources);
        let schema = reading::schema(&semantics, Some(derivation))
            .map_err(|errors| Failure::from_diagnostics(&errors, sources))?;
        Ok(Shown { semantics, schema })
    }
}

impl<'a> States<'a> {
    pub fn new(
        Shown { semantics, schema }: &'a Shown,
        derivation: &'a Derivation,
        interface: &'a Interface,
        syntax: Syntax,
    ) -> Self {
        let kinds = derivation.machine().into_iter().flat_map(|it| reading::states(semantics, it));
        States {
            interface,
            semantics,
            presenter: Presenter::new(semantics, schema, Some(derivation), syntax)
                .of_values(semantics, derivation),
            excerpter: Excerpter::new(schema, syntax),
            syntax,
            kinds: kinds.collect(),
        }
    }

    pub fn end(&self, exploration: &Exploration, state: StateId) -> Option<End> {
        let Interface { schema, answer, .. } = self.interface;
        Some(match exploration.ending(state, schema)? {
            Ending::Result(result) => End::Result(schema.print(&result, *answer, self.syntax)),
            Ending::Exit(status) => End::Exit(status),
        })
    }

    /// Shows about `length` bytes of each component, around what the step to the state changed.
    pub fn text(&self, exploration: &Exploration, state: StateId, length: usize) -> String {
        let Some((word, components)) = self.components(exploration, state) else {
            return self.end(exploration, state).map(|end| end.to_string()).unwrap_or_default();
        };
        let earlier =
            exploration.graph.parent(state).and_then(|it| self.components(exploration, it));
        let excerpts =
            self.excerpter.excerpts(&components, earlier.as_ref().map(|it| &it.1), length);
        let parts = excerpts.iter().zip(components.types());
        let parts = parts.map(|(excerpt, &ty)| self.presenter.print(&excerpt.tree, ty, None).0);
        format!("{word} {}", Vec::from_iter(parts).join(" | "))
    }

    fn components(&self, exploration: &Exploration, state: StateId) -> Option<(&str, Sample)> {
        let state = exploration.state(state)?;
        let mut kinds = self.kinds.iter();
        kinds.find_map(|(word, kind)| Some((*word, state.fields(self.semantics, *kind)?)))
    }
}

impl std::fmt::Display for End {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            End::Result(text) => write!(out, "{text}"),
            End::Exit(status) => write!(out, "exit status {status}"),
        }
    }
}
