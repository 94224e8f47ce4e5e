//! `Definitions.v`: the types, the filters, and the big-step and divergence relations.

use skel_lang::core::{Definition, FunctionId, Literal, Origin};

use super::inductives::{DATA, call_clause, constructor, rule_clauses, types, until_last_call};
use super::terms::{Level, Terms};
use super::text::{Text, phrase, put};
use crate::certificate::Topic;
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

pub(super) fn base_types(plan: &Plan, parameters: Parameters) -> Text {
    let mut text = Text::default();
    for (id, ty) in plan.semantics.types.iter_enumerated() {
        if !matches!(ty.definition, Definition::Variant(..)) {
            let name = &plan.spelling.types[&id];
            parameters.declare(&mut text, &ty.doc, name, DATA, "Datatypes.unit");
        }
    }
    text
}

pub(super) fn syntax(plan: &Plan) -> Text {
    let mut text = Text::default();
    for block in &plan.order.types {
        let constructors = |ty| plan.source_constructors(ty).collect();
        types(plan, &mut text, Level::Source, block, constructors, |ty| Level::Source.ty(plan, ty));
    }
    text
}

pub(super) fn filters(plan: &Plan, parameters: Parameters) -> Text {
    let mut text = Text::default();
    for (literal, name) in &plan.spelling.literals {
        let doc = match literal {
            Literal::Int(number) => format!("The number {number}."),
            Literal::String(string) => format!("The string {string:?}."),
        };
        let ty = Level::Source.ty(plan, literal_type(&plan.semantics, literal));
        parameters.declare(&mut text, &doc, name, &ty, "Datatypes.tt");
    }
    for (id, function) in plan.semantics.functions.iter_enumerated() {
        let is_defined = plan.relations.contains_key(&id) || plan.procedures.contains_key(&id);
        if !is_defined && function.origin != Origin::Derived {
            let signature = plan.signature(id);
            let ty = Level::Source.arrows(plan, &signature, "Prop");
            let trivial = "fun _ => ".repeat(signature.len()) + "Logic.True";
            let name = &plan.spelling.functions[&id];
            parameters.declare(&mut text, &function.doc, name, &ty, &trivial);
        }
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
