//! Finds the functions whose calls may be written as terms. A call with many results may not: it has
//! to be a premise, since each use of it can give another. Nor may one whose place among the premises
//! matters.

use std::collections::{HashMap, HashSet};

use skel_lang::core::{Action, Body, Form, Function, FunctionId, Semantics};

use super::bookkeeping::reach;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Results {
    One,
    PossiblyMany,
}

pub(super) fn constants(semantics: &Semantics) -> HashMap<FunctionId, Results> {
    let choosing = callers(semantics, |_, function| chooses(function));
    let functions = semantics.functions.iter_enumerated();
    let constants = functions.filter(|(_, function)| function.form == Form::Constant);
    let results = |id| if choosing.contains(&id) { Results::PossiblyMany } else { Results::One };
    constants.map(|(id, _)| (id, results(id))).collect()
}

/// The functions that may choose, count, have an effect or call a relation.
pub(super) fn eventful(
    semantics: &Semantics,
    is_relation: impl Fn(FunctionId) -> bool,
) -> HashSet<FunctionId> {
    callers(semantics, |id, function| {
        is_relation(id)
            || chooses(function)
            || function.builtin().is_some_and(|it| it.is_effect() && !it.halts())
            || has(function, |action| matches!(action, Action::Effect(..)))
    })
}

fn chooses(function: &Function) -> bool {
    matches!(function.body, Body::Any)
        || has(function, |action| matches!(action, Action::Branch(all) if all.len() > 1))
}

fn has(function: &Function, is_wanted: impl Fn(&Action) -> bool) -> bool {
    let mut found = false;
    if let Some(body) = function.skeleton() {
        body.visit(&mut |element| found |= is_wanted(&element.action));
    }
    found
}

/// The functions that are wanted, and all that lead to one.
fn callers(
    semantics: &Semantics,
    is_wanted: impl Fn(FunctionId, &Function) -> bool,
) -> HashSet<FunctionId> {
    let (mut callers, mut wanted) = (HashMap::<_, Vec<_>>::new(), Vec::new());
    for (id, function) in semantics.functions.iter_enumerated() {
        wanted.extend(is_wanted(id, function).then_some(id));
        if let Some(body) = function.skeleton() {
            body.visit(&mut |element| {
                if let Action::Call(callee, _) = element.action {
                    callers.entry(callee).or_default().push(id);
                }
            });
        }
    }
    reach(wanted, |id| callers.get(&id).cloned().unwrap_or_default())
}
