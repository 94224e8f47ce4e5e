//! `Examples.v`: programs, their results, and the theorems that `main` relates the two.

use std::collections::{BTreeMap, BTreeSet};

use askama::Template;
use skel_lang::core::{TypeId, VariableId};
use skel_runtime::text::{NodeId, Tree};

use super::library::Library;
use super::replay::Relation;
use super::shared::Shared;
use super::terms::{Level, Terms};
use super::text::{Text, apply, phrase, put, several, tuple, words};
use super::{Project, file};
use crate::File;
use crate::certificate::Topic;
use crate::example::{Outcome, Witness};
use crate::names::Locals;
use crate::plan::Plan;

#[derive(Template)]
#[template(path = "Examples.v")]
struct Examples<'a> {
    project: Project<'a>,
    values: Text,
    derivations: Text,
    theorems: Text,
}

/// The name of the theorem about the example at `position`.
pub(super) fn theorem(position: usize) -> String {
    format!("example_{}", position + 1)
}

/// The names of an example's values.
struct Claim {
    arguments: Vec<String>,
    /// For each outcome.
    results: Vec<Vec<String>>,
}

pub(super) fn print(
    library: &Library,
    witnesses: &[Witness],
    project: Project,
    names: &mut Locals,
) -> File {
    let plan = library.model.plan;
    let main = witnesses[0].main;
    let (mut values, mut theorems) = (Text::default(), Text::default());
    let claims: Vec<_> = (witnesses.iter().zip(1..))
        .map(|(witness, number)| define_values(plan, &mut values, witness, number, names))
        .collect();

    let outcomes = || witnesses.iter().flat_map(|witness| &witness.outcomes);
    let mut derivations = replays(library, outcomes());
    let relation = Relation::new(plan, main);
    relation.confirmation(&mut derivations);
    derivations.line("");
    let mut shared = Shared::default();
    let roots: Vec<_> = outcomes().map(|outcome| derivation(plan, &mut shared, outcome)).collect();
    let terms = shared.print(&mut derivations, "_derivation");

    let mut runs = roots.into_iter().map(|root| &terms[root]);
    for (position, (claim, witness)) in claims.iter().zip(witnesses).enumerate() {
        let description = format!("the example {}", witness.name);
        theorems.about(&Topic { description, span: plan.semantics.functions[main].span });
        let holds =
            |results: &Vec<_>| phrase(relation.name, &[&claim.arguments[..], results].concat());
        let all: Vec<_> = claim.results.iter().map(holds).collect();
        put!(theorems, "\nTheorem {} :\n  {}.\nProof.", theorem(position), all.join(" /\\\n  "));
        for (number, (results, run)) in claim.results.iter().zip(&mut runs).enumerate() {
            let confirm = phrase(format!("_confirm_{}", relation.name), &claim.arguments);
            let confirm = words([confirm, apply(run, &claim.arguments), words(results)]);
            theorems.tactics((number + 1 < all.len()).then_some("refine (Logic.conj _ _)"));
            theorems.tactics([
                format!("refine ({confirm} _)"),
                format!("vm_cast_no_check (Logic.eq_refl (Datatypes.Some {}))", tuple(results)),
            ]);
        }
        theorems.qed();
    }
    let examples = Examples { project, values, derivations, theorems };
    file("Examples.v", &["Definitions.v", "Replay.v"], examples)
}

fn define_values(
    plan: &Plan,
    text: &mut Text,
    witness: &Witness,
    number: usize,
    names: &mut Locals,
) -> Claim {
    let main = &plan.semantics.functions[witness.main];
    let arguments: Vec<_> = witness.arguments.iter().map(|tree| (tree, tree.root())).collect();
    let results = witness.outcomes.iter().flat_map(|Outcome { answer, .. }| {
        let parts =
            if main.results.len() == 1 { &[answer.root()] } else { answer.children(answer.root()) };
        Vec::from_iter(parts.iter().map(|&part| (answer, part)))
    });
    let results: Vec<_> = results.collect();

    text.line("");
    text.doc(&witness.name);
    let mut define = |what: &str, values: &[(&Tree, NodeId)], types: &[TypeId]| {
        let stem = format!("{what}_{number}{}", if values.len() == 1 { "" } else { "_" });
        let (defined, mut shared) = (several(names, &stem, values.len()), Shared::default());
        let typed = values.iter().zip(types.iter().copied().cycle());
        let roots: Vec<_> =
            typed.map(|(&(tree, root), ty)| (shared.value(plan, tree, root, ty), ty)).collect();
        let terms = shared.print(text, &format!("_{what}_{number}_part"));
        for (name, (root, ty)) in defined.iter().zip(roots) {
            put!(text, "Definition {name} : {} :=\n  {}.", Level::Source.ty(plan, ty), terms[root]);
        }
        defined
    };
    let mut terms = Terms::numbered(plan, witness.main, Level::Source);
    for (place, name) in define("program", &arguments, &witness.types).into_iter().enumerate() {
        terms.rename(VariableId::new(place), name);
    }
    let arguments = terms.all(&witness.call);
    let mut results = define("result", &results, &main.results).into_iter();
    let of_outcome = |_| results.by_ref().take(main.results.len()).collect();
    Claim { arguments, results: witness.outcomes.iter().map(of_outcome).collect() }
}

/// What the derivations are built from: the clauses that they use, and no other.
fn replays<'a>(library: &Library, outcomes: impl Iterator<Item = &'a Outcome<'a>>) -> Text {
    let (model, mut text) = (library.model, Text::default());
    let mut clauses = BTreeMap::new();
    for used in outcomes.flat_map(|outcome| &outcome.applications) {
        clauses.insert((used.function, &used.clause.name), used.clause);
    }
    let callers = clauses.keys().map(|&(function, _)| function);
    let callees = clauses.values().flat_map(|clause| clause.callees());
    for id in BTreeSet::from_iter(callers.chain(callees)) {
        let relation = Relation::new(model.plan, id);
        relation.declare(&mut text);
        if model.operations.contains_key(&id) {
            relation.operation(&mut text, library);
        }
    }
    for ((function, _), clause) in clauses {
        Relation::new(model.plan, function).clause(&mut text, model, clause);
    }
    text
}

fn derivation(plan: &Plan, shared: &mut Shared, outcome: &Outcome) -> usize {
    let mut added: Vec<usize> = Vec::new();
    for application in &outcome.applications {
        let results = &plan.semantics.functions[application.function].results;
        let chosen = application.chosen.as_ref();
        let chosen = chosen.map(|tree| shared.value(plan, tree, tree.root(), results[0]));
        let premises = application.premises.iter().map(|&premise| added[premise]);
        let parts = premises.chain(chosen).collect();
        added.push(shared.add(format!("_by_{}", application.clause.name), parts));
    }
    added[added.len() - 1]
}
