//! `Definitions.v`: the types, the filters, and the big-step and divergence relations.

use skel_lang::core::{FunctionId, Literal};

use super::inductives::{DATA, call_clause, constructor, rule_clauses, types, until_last_call};
use super::library::meaning;
use super::terms::{Level, Terms};
use super::text::{Text, phrase, put};
use crate::certificate::Topic;
use crate::model::Model;
use crate::plan::{Plan, literal_type};

/// How to print what is unspecified.
#[derive(Clone, Copy)]
pub(super) enum Parameters {
    Open,
    /// As an instance in which every type has one value and every filter holds.
    Trivial,
}

impl Parameters {
    fn declare(self, text: &mut Text, doc: &str, name: &str, ty: &str, trivial: &str) {
        match self {
            Parameters::Open => {
                text.doc(doc);
                put!(text, "Parameter {name} : {ty}.");
            }
            Parameters::Trivial => put!(text, "Definition {name} : {ty} := {trivial}."),
        }
    }
}

pub(super) fn base_types(model: &Model, parameters: Parameters) -> Text {
    let mut text = Text::default();
    for id in model.open_types() {
        let (doc, name) = (&model.plan.semantics.types[id].doc, &model.plan.spelling.types[&id]);
        parameters.declare(&mut text, doc, name, DATA, "Datatypes.unit");
    }
    text
}

/// An alias that recurs is written out in the variants of its block, and named after them.
pub(super) fn syntax(model: &Model) -> Text {
    let (plan, mut text) = (model.plan, Text::default());
    for block in &model.blocks {
        let variants = model.variants_among(block);
        let aliases = &block[variants.len()..];
        let field = |ty| match aliases.contains(&ty) {
            true => meaning(model, ty, aliases),
            false => Level::Source.ty(plan, ty),
        };
        if !variants.is_empty() {
            let constructors = |ty| plan.source_constructors(ty).collect();
            types(plan, &mut text, Level::Source, &variants, constructors, field);
        }
        for &ty in aliases {
            text.line("");
            text.doc(&plan.semantics.types[ty].doc);
            let name = Level::Source.ty(plan, ty);
            put!(text, "Definition {name} : {DATA} := {}.", meaning(model, ty, &[]));
        }
    }
    text
}

pub(super) fn filters(model: &Model, parameters: Parameters) -> Text {
    let (plan, mut text) = (model.plan, Text::default());
    for (literal, name) in plan.spelling.literals.iter().filter(|_| !model.is_standard) {
        let doc = match literal {
            Literal::Int(number) => format!("The number {number}."),
            Literal::String(string) => format!("The string {string:?}."),
        };
        let ty = Level::Source.ty(plan, literal_type(&plan.semantics, literal));
        parameters.declare(&mut text, &doc, name, &ty, "Datatypes.tt");
    }
    for id in model.open_functions() {
        let signature = plan.signature(id);
        let ty = Level::Source.arrows(plan, &signature, "Prop");
        let trivial = "fun _ => ".repeat(signature.len()) + "Logic.True";
        let (doc, name) = (&plan.semantics.functions[id].doc, &plan.spelling.functions[&id]);
        parameters.declare(&mut text, doc, name, &ty, &trivial);
    }
    text
}

pub(super) fn rules(plan: &Plan) -> Text {
    let mut text = Text::default();
    for block in &plan.order.functions {
        text.mutual("Inductive", block, |text, keyword, &id| {
            relation(plan, text, keyword, id);
        });
        let procedures = plan.procedures_among(block);
        if !procedures.is_empty() {
            text.mutual("CoInductive", procedures, |text, keyword, id| {
                divergence(plan, text, keyword, id);
            });
        }
    }
    text
}

fn relation(plan: &Plan, text: &mut Text, keyword: &str, id: FunctionId) {
    let function = &plan.semantics.functions[id];
    let arrows = Level::Source.arrows(plan, &plan.signature(id), "Prop");
    text.about(&Topic {
        description: format!("the function `{}`", function.label),
        span: function.span,
    });
    text.doc(&function.doc);
    put!(text, "{keyword} {} : {arrows} :=", plan.spelling.functions[&id]);
    for clause in plan.relations.get(&id).into_iter().flatten() {
        call_clause(plan, text, Level::Source, id, clause);
    }
    for rule in plan.procedures.get(&id).into_iter().flat_map(|rules| &rules.source) {
        rule_clauses(plan, text, Level::Source, id, &rule.head, &rule.finite);
    }
}

fn divergence(plan: &Plan, text: &mut Text, keyword: &str, id: FunctionId) {
    let name = |id| &plan.spelling.procedures[&id].diverges;
    let types = plan.semantics.functions[id].parameter_types();
    put!(text, "{keyword} {} : {} :=", name(id), Level::Source.arrows(plan, &types, "Prop"));
    for rule in &plan.procedures[&id].source {
        for clause in &rule.infinite {
            let terms = Terms::readable(plan, clause, Level::Source);
            let premises =
                until_last_call(&terms, clause, |callee, given| phrase(name(callee), given));
            let conclusion = phrase(name(id), &terms.all(&clause.inputs));
            text.about(&rule.head.topic);
            constructor(
                text,
                &clause.name,
                &terms.binders(&clause.variables),
                premises,
                &conclusion,
            );
        }
    }
}
