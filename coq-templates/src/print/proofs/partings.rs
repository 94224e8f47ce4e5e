//! Results whose states are held apart from them, in the textbook style.
//!
//! A tree tests such a result whole, as the source does. A step tests its bare part, which no
//! change of state can alter. Each test is carried over by the lemma `_parted`.

use skel_lang::core::{ConstructorId, Term};
use skel_transform::paths::{Claim, Premise};

use super::group::{SAME, first, witnesses};
use super::step_proofs::{Place, holes};
use crate::plan::{Clause, Parts, Plan};
use crate::print::terms::{Level, Terms};
use crate::print::text::{
    Text, apply, binders, conjunction_pattern, numbered, phrase, put, several, words,
};

fn spell(plan: &Plan, id: ConstructorId, fields: &[String]) -> String {
    apply(Level::Extended.constructor(plan, id), fields)
}

/// For `Derived.v`: the functions that join the parts, and those that give each one.
pub(super) fn definitions(plan: &Plan, text: &mut Text) {
    for Parts { parting, join, projections } in plan.partings.values() {
        let mut locals = plan.spelling.globals.locals();
        let (states, result) = (several(&mut locals, "s", parting.states.len()), locals.claim("r"));
        let widths =
            parting.cases.iter().map(|it| plan.semantics.constructors[it.whole].fields.len());
        let names = several(&mut locals, "x", widths.max().unwrap_or_default());
        let fields =
            |id: ConstructorId| names[..plan.semantics.constructors[id].fields.len()].to_vec();
        let parts = Level::Extended.types(plan, &[&parting.states[..], &[parting.bare]].concat());
        let whole = Level::Extended.ty(plan, parting.whole);
        let case = |text: &mut Text, id, fields: &[String], value: String| {
            put!(text, "  | {} => {value}", phrase(Level::Extended.constructor(plan, id), fields))
        };

        let parameters = binders(&[&states[..], std::slice::from_ref(&result)].concat(), &parts);
        put!(text, "\nDefinition {} {parameters} : {whole} :=", spell(plan, *join, &[]));
        put!(text, "  match {result} with");
        for it in &parting.cases {
            let mut fields = fields(it.whole);
            it.states.iter().zip(&states).for_each(|(&at, state)| fields[at].clone_from(state));
            case(text, it.bare, &it.part(&fields).1, phrase(spell(plan, it.whole, &[]), &fields));
        }
        text.line("  end.");
        for (position, (&projection, ty)) in projections.iter().zip(&parts).enumerate() {
            put!(
                text,
                "\nDefinition {} ({result} : {whole}) : {ty} :=",
                spell(plan, projection, &[])
            );
            put!(text, "  match {result} with");
            for it in &parting.cases {
                let (states, others) = it.part(&fields(it.whole));
                let bare = phrase(spell(plan, it.bare, &[]), &others);
                case(
                    text,
                    it.whole,
                    &fields(it.whole),
                    states.get(position).cloned().unwrap_or(bare),
                );
            }
            text.line("  end.");
        }
    }
}

fn lemma_name(plan: &Plan, parts: &Parts) -> String {
    format!("_parted_{}", plan.spelling.types[&parts.parting.bare])
}

/// For `StepProofs.v`: an equation on a joined result is one on each part, the bare one last.
pub(super) fn lemmas(plan: &Plan) -> Text {
    let mut text = Text::default();
    for parts in plan.partings.values() {
        let names = numbered("_s", parts.projections.len());
        let equation = |(name, &part): (&String, &ConstructorId)| {
            format!("{name} = {}", spell(plan, part, &["_r".to_owned()]))
        };
        let equations = Vec::from_iter(names.iter().zip(&parts.projections).map(equation));
        text.lemma(
            format!("{} {{{} _r}}", lemma_name(plan, parts), words(&names)),
            format!("{} = _r -> {}", spell(plan, parts.join, &names), equations.join(" /\\ ")),
        );
        text.tactics([format!(
            "intros <-; destruct {}; repeat split; exact {SAME}",
            names[names.len() - 1]
        )]);
        text.qed();
    }
    text
}

/// The parts of the result that a step tests with `pattern`, if it tests a bare one.
fn tested<'a>(plan: &'a Plan, pattern: &Term) -> Option<&'a Parts> {
    let Term::Construct(id, _) = pattern else { return None };
    plan.partings.get(&plan.semantics.constructors[*id].owner)
}

/// An equation on a bare part, as one on the whole.
fn joined(plan: &Plan, parts: &Parts, proof: &str) -> String {
    let join = spell(plan, parts.join, &holes(parts.parting.states.len()));
    format!("(Logic.f_equal {join} {proof})")
}

/// The other way.
fn bare(plan: &Plan, parts: &Parts, proof: &str) -> String {
    let all = format!("({} {proof})", lemma_name(plan, parts));
    parts.parting.states.iter().fold(all, |rest, _| format!("(Logic.proj2 {rest})"))
}

/// That an earlier arm does not fit the whole results, from `proof` that it does not fit the bare
/// ones; or the other way. None if the arm tests no such result.
fn differs(plan: &Plan, claim: &Claim, proof: &str, of_whole: bool) -> Option<String> {
    let Claim::Differ { unknowns, pairs } = claim else { return None };
    let tests = Vec::from_iter(pairs.iter().map(|(_, pattern)| tested(plan, pattern)));
    let states: usize = tests.iter().flatten().map(|parts| parts.parting.states.len()).sum();
    let (wanted, known) = if of_whole { (states, 0) } else { (0, states) };
    let equations = numbered("_E", pairs.len());
    let carried = tests.iter().zip(&equations).map(|(parts, equation)| match parts {
        Some(parts) if of_whole => bare(plan, parts, equation),
        Some(parts) => joined(plan, parts, equation),
        None => equation.clone(),
    });
    let given = Vec::from_iter(holes(unknowns.len() + known).into_iter().chain(carried));
    let names = [numbered("_u", unknowns.len() + wanted), equations.clone()].concat();
    let tactics = format!("{}; exact {}", phrase("intros", &names), apply(proof, &given));
    (states > 0).then_some(tactics)
}

/// Passes the guard of the tree that `premise` of a step stands for.
pub(super) fn guard(terms: &Terms, premise: &Premise, proof: String) -> Vec<String> {
    let plan = terms.plan;
    if let Claim::Equal(_, pattern) = &premise.claim
        && let Some(parts) = tested(plan, pattern)
    {
        let unknowns = vec!["eexists".to_owned(); premise.binds.len() + parts.parting.states.len()];
        return [unknowns, vec![first(joined(plan, parts, &proof))]].concat();
    }
    match differs(plan, &premise.claim, &proof, true) {
        Some(tactics) => vec![format!("split; [{tactics} |]")],
        None => {
            witnesses(&terms.variables(&premise.binds)).into_iter().chain([first(proof)]).collect()
        }
    }
}

/// The proofs of the premises of `step` that are guards of its tree. The states in a pattern become
/// those of the configuration, for the rest of the path.
pub(super) fn premises(text: &mut Text, step: Option<&Clause>, place: &mut Place) -> Vec<String> {
    let (plan, mut proofs) = (place.terms.plan, place.proofs.clone());
    for (at, premise) in step.into_iter().flat_map(Clause::premises).enumerate().take(proofs.len())
    {
        let carried = format!("_G{at}");
        if let Claim::Equal(_, pattern) = &premise.claim
            && let Some(parts) = tested(plan, pattern).filter(|_| proofs[at] != carried)
        {
            let states = numbered("_S", parts.parting.states.len());
            let names =
                conjunction_pattern(&[&states[..], std::slice::from_ref(&carried)].concat());
            text.tactics([format!(
                "destruct ({} {}) as {names}",
                lemma_name(plan, parts),
                proofs[at]
            )]);
            text.tactics(states.iter().map(|state| format!("simpl in {state}; destruct {state}")));
            place.proofs[at].clone_from(&carried);
            proofs[at] = carried;
        } else if let Some(tactics) = differs(plan, &premise.claim, &proofs[at], false) {
            proofs[at] = format!("ltac:({tactics})");
        }
    }
    proofs
}
