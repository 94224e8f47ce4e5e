//! `Derived.v`: the extended twins, their injections, the lifted filters and the step relations.

use skel_lang::core::TypeId;

use crate::plan::Plan;
use crate::print::inductives::{rule_clauses, types};
use crate::print::terms::{Level, inject, inject_all, with_twins};
use crate::print::text::{Text, bare, binders, phrase, product, put, quantify, several, words};

pub(super) fn twins(plan: &Plan) -> Text {
    let mut text = Text::default();
    for block in &plan.order.twin_blocks {
        let constructors = |ty| plan.semantics.constructors_of(ty).to_vec();
        types(plan, &mut text, Level::Extended, block, constructors, |ty| {
            Level::Extended.ty(plan, ty)
        });
    }
    for block in plan.source_blocks_with_twins() {
        text.mutual("Fixpoint", block, |text, keyword, &ty| injection(plan, text, keyword, ty));
    }
    super::partings::definitions(plan, &mut text);
    text
}

fn injection(plan: &Plan, text: &mut Text, keyword: &str, ty: TypeId) {
    let (source, twin) = (Level::Source.ty(plan, ty), Level::Extended.ty(plan, ty));
    let name = &plan.spelling.injections[&ty];
    let term = plan.spelling.globals.locals().claim("term");
    put!(text, "{keyword} {name} ({term} : {source}) {{struct {term}}} : {twin} :=");
    put!(text, "  match {term} with");
    for id in plan.source_constructors(ty) {
        let types = &plan.semantics.constructors[id].fields;
        let fields = several(&mut plan.spelling.globals.locals(), "x", types.len());
        let from = phrase(Level::Source.constructor(plan, id), &fields);
        let to = phrase(Level::Extended.constructor(plan, id), &inject_all(plan, types, &fields));
        put!(text, "  | {from} => {to}");
    }
    text.line("  end");
}

pub(super) fn lifted_filters(plan: &Plan) -> Text {
    let mut text = Text::default();
    for (&id, name) in &plan.spelling.lifted {
        let types = plan.signature(id);
        let mut locals = plan.spelling.globals.locals();
        let sources = several(&mut locals, "x", types.len());
        let name_twin = |(&ty, source): (&TypeId, &String)| match plan.has_twin(ty) {
            true => locals.claim(&format!("{source}'")),
            false => source.clone(),
        };
        let given: Vec<_> = types.iter().zip(&sources).map(name_twin).collect();
        let pairs: Vec<_> = given.iter().zip(&sources).collect();
        let pairs = with_twins(plan, &types, &pairs);
        let equations = pairs.iter().map(|&(ty, (twin, source))| {
            format!("{twin} = {} /\\ ", bare(&inject(plan, ty, source)))
        });
        let body = equations.collect::<String>() + &phrase(&plan.spelling.functions[&id], &sources);
        let unknowns = words(pairs.iter().map(|(_, (_, source))| source));
        let parameters = binders(&given, &Level::Extended.types(plan, &types));
        put!(text, "\nDefinition {name} {parameters} : Prop :=");
        put!(text, "  {}.", quantify("exists", &unknowns, body));
    }
    text
}

pub(super) fn steps(plan: &Plan) -> Text {
    let mut text = Text::default();
    let state = plan.derivation.machine().map(|machine| machine.state);
    for block in plan.step_blocks() {
        text.mutual("Inductive", block, |text, keyword, id| {
            let types = state.map_or(plan.semantics.functions[id].parameter_types(), |it| vec![it]);
            let configuration = product(&Level::Extended.types(plan, &types));
            let name = &plan.spelling.procedures[&id].step;
            put!(text, "{keyword} {name} : {configuration} -> {configuration} -> Prop :=");
            for rule in &plan.procedures[&id].steps {
                rule_clauses(plan, text, Level::Extended, id, &rule.head, &rule.clauses);
            }
        });
    }
    if let Some(state) = state {
        let (step, state) = (&plan.spelling.transition, Level::Extended.ty(plan, state));
        let states = words(several(&mut plan.spelling.globals.locals(), "m", 2));
        put!(text, "\nInductive {step} : {state} -> {state} -> Prop :=");
        for names in plan.spelling.procedures.values() {
            let (name, own) = (&names.transition, &names.step);
            put!(text, "| {name} : forall {states}, {own} {states} -> {step} {states}");
        }
        text.append(".");
    }
    text
}
