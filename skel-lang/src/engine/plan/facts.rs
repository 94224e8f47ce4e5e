//! What running a piece of code may do: how many results it has, and what else can be seen of it.

use super::{Block, Case, Operation, Plan, Statement, Test};
use crate::core::{Builtin, Effect};

/// How many results a run has, if it ends and does not halt.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Results {
    #[default]
    One,
    AtMostOne,
    Many,
}

/// The default is that of a `Return`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Behaviour {
    pub results: Results,
    /// It may count or measure.
    pub counts: bool,
    /// It may take a derived step or reach a probe, so its place in the order of the run shows.
    pub observed: bool,
    /// It may recurse, or use fuel on a call.
    pub unbounded: bool,
    /// It may end the whole run: by `refuse`, or at an existential that cannot be enumerated.
    pub halts: bool,
    /// It may call an unspecified term.
    pub unspecified: bool,
    /// It may write to a map, an array or a store, which copies one that is shared.
    pub updates: bool,
    /// It may write, read, take a fresh name, look at the clock or exit.
    pub effects: bool,
}

impl Behaviour {
    /// That of running this and `other`, or one of the two.
    pub(super) fn and(self, other: Behaviour) -> Behaviour {
        Behaviour {
            results: self.results.max(other.results),
            counts: self.counts || other.counts,
            observed: self.observed || other.observed,
            unbounded: self.unbounded || other.unbounded,
            halts: self.halts || other.halts,
            unspecified: self.unspecified || other.unspecified,
            updates: self.updates || other.updates,
            effects: self.effects || other.effects,
        }
    }

    pub(super) fn with(results: Results) -> Behaviour {
        Behaviour { results, ..Behaviour::default() }
    }

    /// Whether it need not run on a path that is sure to fail afterwards. A stuck run shows
    /// what such a path wrote.
    pub(super) fn is_skippable(self) -> bool {
        !self.unbounded && !self.halts && !self.effects
    }

    /// Whether it may run early, even on a path that would not have reached it.
    pub(super) fn is_speculable(self) -> bool {
        self.is_skippable() && self.results != Results::Many && !self.counts && !self.observed
    }

    /// Whether nothing but its values tells that it ran.
    pub(super) fn is_removable(self) -> bool {
        self.is_speculable() && self.results == Results::One && !self.unspecified
    }

    pub(super) fn of_builtin(builtin: &Builtin) -> Behaviour {
        Behaviour {
            results: if builtin.is_partial() { Results::AtMostOne } else { Results::One },
            halts: builtin.halts(),
            updates: builtin.updates(),
            effects: builtin.is_effect(),
            ..Behaviour::default()
        }
    }
}

impl Plan {
    pub fn results_of(&self, operation: &Operation) -> Results {
        self.behaviour_of(operation).results
    }

    pub fn results_of_block(&self, block: &Block) -> Results {
        self.behaviour_of_block(block).results
    }

    /// A jump adds nothing: what it leads to belongs to its fallback.
    pub fn behaviour_of(&self, operation: &Operation) -> Behaviour {
        let own = match operation {
            Operation::Call(call) => self.routines[call.function].behaviour,
            Operation::Choice(_) => Behaviour::with(Results::Many),
            Operation::Fail => Behaviour::with(Results::AtMostOne),
            _ => Behaviour::default(),
        };
        let parts = operation.parts().map(|part| self.behaviour_of_block(part));
        parts.fold(own, Behaviour::and)
    }

    pub fn behaviour_of_block(&self, block: &Block) -> Behaviour {
        let statements = block.statements.iter();
        statements
            .map(|statement| self.behaviour_of_statement(statement))
            .fold(self.behaviour_of(&block.last), Behaviour::and)
    }

    pub fn behaviour_of_statement(&self, statement: &Statement) -> Behaviour {
        let nothing = Behaviour::default();
        match statement {
            Statement::Let(_, operation) => self.behaviour_of(operation),
            Statement::Expect(_, test) if self.always_passes(test) => nothing,
            Statement::Expect(..) => Behaviour::with(Results::AtMostOne),
            Statement::Effect(Effect::Count(_), _) => Behaviour { counts: true, ..nothing },
            Statement::Effect(Effect::Step | Effect::Probe(_), _) => {
                Behaviour { observed: true, ..nothing }
            }
            Statement::Measure(_, measure) => Behaviour {
                counts: true,
                unspecified: self.behaviour_of_block(measure).unspecified,
                ..nothing
            },
            Statement::Release(_) => nothing,
        }
    }

    /// Whether the test is for the only constructor of its type.
    pub fn always_passes(&self, test: &Test) -> bool {
        matches!(test, Test::Constructor(constructor, _) if self.siblings[*constructor] == 1)
    }

    /// Whether every value passes the test of some case.
    pub(super) fn cover(&self, cases: &[Case]) -> bool {
        let first = cases.first().map(|case| &case.test);
        matches!(first, Some(Test::Constructor(one, _)) if self.siblings[*one] == cases.len())
    }
}
