//! Inductive types, and the constructors of relations, at either level.

use skel_lang::core::{ConstructorId, FunctionId, TypeId};

use super::terms::{Level, Terms};
use super::text::{Text, put};
use crate::plan::{Clause, Head, Plan};

/// The sort of every type, in the universe that `Definitions.v` declares. Left to infer one for each
/// type of a mutual block, Coq takes time exponential in the size of the block.
pub(super) const DATA: &str = "Type@{data}";

/// One mutual block of variants. `field` spells the type of a field.
pub(super) fn types(
    plan: &Plan,
    text: &mut Text,
    level: Level,
    block: &[TypeId],
    constructors: impl Fn(TypeId) -> Vec<ConstructorId>,
    field: impl Fn(TypeId) -> String,
) {
    let doc = |text: &mut Text, doc| {
        if level == Level::Source {
            text.doc(doc);
        }
    };
    text.mutual("Inductive", block, |text, keyword, &ty| {
        let name = level.ty(plan, ty);
        doc(text, &plan.semantics.types[ty].doc);
        put!(text, "{keyword} {name} : {DATA} :=");
        for id in constructors(ty) {
            let constructor = &plan.semantics.constructors[id];
            let arrows = String::from_iter(constructor.fields.iter().map(|&ty| field(ty) + " -> "));
            doc(text, &constructor.doc);
            put!(text, "| {} : {arrows}{name}", level.constructor(plan, id));
        }
    });
}

pub(super) fn rule_clauses(
    plan: &Plan,
    text: &mut Text,
    level: Level,
    id: FunctionId,
    head: &Head,
    clauses: &[Clause],
) {
    for clause in clauses {
        text.about(&head.topic);
        call_clause(plan, text, level, id, clause);
    }
}

/// A constructor whose conclusion is a call of `id`.
pub(super) fn call_clause(
    plan: &Plan,
    text: &mut Text,
    level: Level,
    id: FunctionId,
    clause: &Clause,
) {
    let terms = Terms::readable(plan, clause, level);
    let premises = clause.premises().map(|premise| terms.claim(&premise.claim));
    let conclusion = terms.call(id, &clause.inputs, &clause.outputs);
    constructor(text, &clause.name, &terms.binders(&clause.variables), premises, &conclusion);
}

/// The premises of a constructor of `div_p`, with `last` to spell the call that never ends.
pub(super) fn until_last_call(
    terms: &Terms,
    clause: &Clause,
    last: impl Fn(FunctionId, &[String]) -> String,
) -> Vec<String> {
    let (earlier, callee, arguments) = terms.plan.split_last_call(clause);
    let earlier = earlier.iter().map(|premise| terms.claim(&premise.claim));
    earlier.chain([last(callee, &terms.all(arguments))]).collect()
}

pub(super) fn constructor(
    text: &mut Text,
    name: &str,
    binders: &str,
    premises: impl IntoIterator<Item = String>,
    conclusion: &str,
) {
    match binders {
        "" => put!(text, "| {name} :"),
        _ => put!(text, "| {name} : forall {binders},"),
    }
    premises.into_iter().for_each(|premise| put!(text, "    {premise} ->"));
    put!(text, "    {conclusion}");
}
