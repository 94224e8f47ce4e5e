//! Turns the decisions of a run into the clause that each of its calls applies.

use std::collections::HashMap;

use skel_lang::Diagnostic;
use skel_lang::core::{Body, FunctionId};

use super::trace::Decision;
use super::{Application, Example};
use crate::model::Model;
use crate::plan::{Clause, Event, callee};

/// For each relation, the clauses of each of its rules. An atomic function has one rule.
pub(super) struct Clauses<'a> {
    model: &'a Model<'a>,
    rules: HashMap<FunctionId, Vec<&'a [Clause]>>,
}

/// A call that is under way.
struct Call<'a> {
    function: FunctionId,
    /// Those that fit the decisions so far. Their trails agree up to `position`.
    candidates: &'a [Clause],
    position: usize,
    premises: Vec<usize>,
}

impl<'a> Clauses<'a> {
    pub fn of(model: &'a Model<'a>) -> Self {
        let atomic = model.plan.relations.iter().map(|(&id, clauses)| (id, vec![&clauses[..]]));
        let procedures = (model.plan.procedures.iter())
            .map(|(&id, rules)| (id, rules.source.iter().map(|rule| &rule.finite[..]).collect()));
        Clauses { model, rules: atomic.chain(procedures).collect() }
    }

    /// Takes from `allowance` one for each application.
    pub fn decode(
        &self,
        example: &Example,
        main: FunctionId,
        log: Vec<Decision>,
        allowance: &mut u64,
    ) -> Result<Vec<Application<'a>>, Diagnostic> {
        let semantics = &self.model.plan.semantics;
        let astray = |id: FunctionId| {
            let function = &semantics.functions[id];
            (example.refusal(format!("its run follows no rule of `{}`", function.label)))
                .at(function.span, "the interpreter and the certificate disagree on this")
        };
        let mut log = log.into_iter();
        let (mut applications, mut calls) = (Vec::new(), Vec::<Call>::new());
        let mut entered = Some(main);
        loop {
            if let Some(function) = entered.take() {
                *allowance = allowance.checked_sub(1).ok_or_else(|| example.too_long())?;
                let rules = self.rules.get(&function);
                let rules = rules.ok_or_else(|| self.has_no_model(example, function))?;
                let rule = if rules.len() == 1 { Some(0) } else { alternative(log.next()) };
                let candidates = rule.and_then(|rule| rules.get(rule).copied()).unwrap_or_default();
                calls.push(Call { function, candidates, position: 0, premises: Vec::new() });
            }
            let Some(call) = calls.last_mut() else {
                return Ok(applications);
            };
            let (function, position) = (call.function, call.position);
            let clause = call.candidates.first().ok_or_else(|| astray(function))?;
            call.position += 1;
            match clause.trail.get(position) {
                Some(Event::Choice { .. }) => {
                    let taken = alternative(log.next()).ok_or_else(|| astray(function))?;
                    call.candidates = taking(call.candidates, position, taken);
                }
                Some(Event::Premise(premise)) => {
                    entered = callee(premise).filter(|id| !self.model.operations.contains_key(id));
                }
                Some(_) => {}
                None => {
                    let is_existential = matches!(semantics.functions[function].body, Body::Any);
                    let chosen = match is_existential.then(|| log.next()) {
                        None => None,
                        Some(Some(Decision::Value(value))) => Some(*value),
                        Some(_) => return Err(astray(function)),
                    };
                    let premises = std::mem::take(&mut call.premises);
                    calls.pop();
                    if let Some(caller) = calls.last_mut() {
                        caller.premises.push(applications.len());
                    }
                    applications.push(Application { function, clause, premises, chosen });
                }
            }
        }
    }

    fn has_no_model(&self, example: &Example, id: FunctionId) -> Diagnostic {
        let name = &self.model.plan.spelling.functions[&id];
        (example.refusal(format!("its run reaches `{name}`, which has no model in Coq")))
            .note("floats, input, `fresh`, `clock` and comparisons of stores stay parameters")
    }
}

fn alternative(decision: Option<Decision>) -> Option<usize> {
    match decision? {
        Decision::Alternative(index) => Some(index),
        Decision::Value(_) => None,
    }
}

/// The clauses that take this alternative at this position. They are in the order of the text.
fn taking(clauses: &[Clause], position: usize, taken: usize) -> &[Clause] {
    let before = |limit: usize| {
        clauses.partition_point(
            |clause| matches!(clause.trail[position], Event::Choice { index, .. } if index < limit),
        )
    };
    &clauses[before(taken)..before(taken + 1)]
}
