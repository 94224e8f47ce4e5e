//! `Definitions.v`: the types, the filters, and the big-step and divergence relations.

use skel_lang::core::{ConstructorId, Definition, FunctionId, Literal, Origin, TypeId};

use super::terms::{Level, Terms};
use super::text::{Text, phrase, put};
use crate::certificate::Topic;
use crate::plan::{Clause, Head, Plan, literal_type};

/// The sort of every type, in the universe that `Definitions.v` declares. Left to infer one for each
/// type of a mutual block, Coq takes time exponential in the size of the block.
const DATA: &str = "Type@{data}";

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
        types(plan, &mut text, Level::Source, block, |ty| plan.source_constructors(ty).collect());
    }
    text
}

/// One mutual block of variants.
pub(super) fn types(
    plan: &Plan,
    text: &mut Text,
    level: Level,
    block: &[TypeId],
    constructors: impl Fn(TypeId) -> Vec<ConstructorId>,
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
            let arrows = level.arrows(plan, &constructor.fields, &name);
            doc(text, &constructor.doc);
            put!(text, "| {} : {arrows}", level.constructor(plan, id));
        }
    });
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
        if plan.procedures.contains_key(&block[0]) {
            text.mutual("CoInductive", block, |text, keyword, &id| {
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
fn call_clause(plan: &Plan, text: &mut Text, level: Level, id: FunctionId, clause: &Clause) {
    let terms = Terms::readable(plan, clause, level);
    let premises = clause.premises().map(|premise| terms.claim(&premise.claim));
    let conclusion = terms.call(id, &clause.inputs, &clause.outputs);
    constructor(text, &clause.name, &terms.binders(&clause.variables), premises, &conclusion);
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
