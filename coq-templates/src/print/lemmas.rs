//! `Lemmas.v`: what a development on the definitions needs, and Coq does not supply.

use askama::Template;
use skel_lang::core::{ConstructorId, TypeId};

use super::induction;
use super::library::Library;
use super::terms::Level;
use super::text::{Text, apply, binders, numbered, phrase, put, words};
use super::{Project, file};
use crate::File;
use crate::names::Locals;

#[derive(Template)]
#[template(path = "Lemmas.v")]
struct Lemmas<'a> {
    project: Project<'a>,
    is_standard: bool,
    has_steps: bool,
    types: Text,
    relations: Text,
    encodings: Text,
    steps: Text,
}

pub(super) fn print(library: &Library, project: Project, names: &mut Locals) -> File {
    let (model, plan) = (library.model, library.model.plan);
    let spelling = &plan.spelling;
    let types = induction::principles(model, names);
    let (mut relations, mut steps) = (Text::default(), Text::default());
    for block in &plan.order.functions {
        schemes(&mut relations, block.iter().map(|id| &spelling.functions[id]), names);
    }
    for block in plan.step_blocks() {
        schemes(&mut steps, block.iter().map(|id| &spelling.procedures[id].step), names);
    }
    let (is_standard, has_steps) = (model.is_standard, !plan.procedures.is_empty());
    let requires: &[&str] = match (is_standard, has_steps) {
        (true, true) => &["ModelFacts.v", "Derived.v"],
        (true, false) => &["ModelFacts.v", "Definitions.v"],
        (false, true) => &["Derived.v"],
        (false, false) => &["Definitions.v"],
    };
    let encodings = encodings(library, names);
    let lemmas = Lemmas { project, is_standard, has_steps, types, relations, encodings, steps };
    file("Lemmas.v", requires, lemmas)
}

/// For relations that recur through each other.
fn schemes<'a>(text: &mut Text, block: impl Iterator<Item = &'a String>, names: &mut Locals) {
    let relations = Vec::from_iter(block);
    let [first, _, ..] = relations[..] else { return };
    let schemes = relations.iter().map(|relation| names.claim(&format!("{relation}_induction")));
    let schemes = Vec::from_iter(schemes);
    for (position, (scheme, relation)) in schemes.iter().zip(relations).enumerate() {
        let keyword = if position == 0 { "\nScheme" } else { "  with" };
        put!(text, "{keyword} {scheme} := Minimality for {relation} Sort Prop");
    }
    text.append(".");
    let all = names.claim(&format!("{first}_mutual_induction"));
    put!(text, "Combined Scheme {all} from {}.", schemes.join(", "));
}

/// That each encoding is injective, so that `eq` means equality.
fn encodings(library: &Library, names: &mut Locals) -> Text {
    let (plan, mut text) = (library.model.plan, Text::default());
    let name = |ty: &TypeId| (*ty, names.claim(&format!("injective_{}", plan.spelling.types[ty])));
    let lemmas: std::collections::BTreeMap<_, _> = library.encoders.keys().map(name).collect();
    let proof = |ty| library.by_structure(ty, "ModelFacts.injective", &|ty| lemmas[&ty].clone());
    for block in library.compared_blocks() {
        for id in block.iter().flat_map(|&ty| plan.source_constructors(ty)) {
            injective_case(library, &mut text, id);
        }
        text.mutual("Fixpoint", block, |text, keyword, ty| {
            let (source, claim) = (Level::Source.ty(plan, ty), alone(library, ty, "_a"));
            put!(text, "{keyword} {} (_a : {source}) {{struct _a}} : {claim} :=", lemmas[&ty]);
            put!(text, "  match _a return {claim} with");
            for id in plan.source_constructors(ty) {
                let types = &plan.semantics.constructors[id].fields;
                let (name, fields) =
                    (Level::Source.constructor(plan, id), numbered("_f", types.len()));
                let known = types.iter().zip(&fields);
                let known = words(known.map(|(&ty, field)| format!("({} {field})", proof(ty))));
                let case = phrase(name, &fields);
                put!(text, "  | {case} => {}", words([format!("_encoded_{case}"), known]));
            }
            text.line("  end");
        });
    }
    text
}

fn alone(library: &Library, ty: TypeId, term: &str) -> String {
    format!("ModelFacts.alone {} {term}", library.encoder(ty))
}

fn injective_case(library: &Library, text: &mut Text, id: ConstructorId) {
    let plan = library.model.plan;
    let (constructor, name) =
        (&plan.semantics.constructors[id], Level::Source.constructor(plan, id));
    let (types, count) = (&constructor.fields, constructor.fields.len());
    let fields = numbered("_f", count);
    let known = types.iter().zip(&fields);
    let known = known.map(|(&ty, field)| format!("(_I{field} : {})", alone(library, ty, field)));
    let binders = binders(&fields, &Level::Source.types(plan, types));
    text.lemma(
        words([format!("_encoded_{name}"), binders, words(known)]),
        alone(library, constructor.owner, &apply(name, &fields)),
    );
    let cases = plan.source_constructors(constructor.owner);
    let cases = cases.map(|other| words(numbered("_g", if other == id { count } else { 0 })));
    put!(text, "  intros [ {} ] _E; try discriminate _E.", Vec::from_iter(cases).join(" | "));
    let equal = |n| format!("rewrite (_I_f{n} _g{n} (Logic.f_equal (ModelFacts.part {n}) _E))");
    text.tactics((0..count).map(equal).chain(["exact Logic.eq_refl".to_owned()]));
    text.qed();
}
