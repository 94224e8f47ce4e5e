//! Finds the constants that may be written as terms. One with many results may not: it has to be a
//! premise, since each use of it can give another.

use std::collections::{HashMap, HashSet};

use skel_lang::core::{Action, Body, Form, FunctionId, Semantics};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Results {
    One,
    PossiblyMany,
}

pub(super) fn constants(semantics: &Semantics) -> HashMap<FunctionId, Results> {
    let functions = semantics.functions.iter_enumerated();
    let constants = functions.filter(|(_, function)| function.form == Form::Constant);
    constants.map(|(id, _)| (id, results(semantics, id))).collect()
}

fn results(semantics: &Semantics, constant: FunctionId) -> Results {
    let (mut waiting, mut seen) = (vec![constant], HashSet::new());
    while let Some(id) = waiting.pop() {
        let function = &semantics.functions[id];
        let mut chooses = matches!(function.body, Body::Any);
        if let Some(body) = function.skeleton() {
            body.visit(&mut |element| match &element.action {
                Action::Branch(alternatives) => chooses |= alternatives.len() > 1,
                &Action::Call(callee, _) if seen.insert(callee) => waiting.push(callee),
                _ => {}
            });
        }
        if chooses {
            return Results::PossiblyMany;
        }
    }
    Results::One
}
