//! Lemmas and tactics that carry a fact between source terms and extended ones.

use skel_lang::core::{ConstructorId, FunctionId, Term, TypeId, VariableId};

use super::group::{SAME, first, witnesses};
use crate::plan::Plan;
use crate::print::terms::{Level, Terms, inject, inject_all, with_twins};
use crate::print::text::{
    Text, apply, binders, conjunction_pattern, numbered, phrase, put, quantify, words,
};

pub(super) fn lemmas(plan: &Plan) -> Text {
    let mut text = Text::default();
    for block in plan.source_blocks_with_twins() {
        for &ty in block {
            view(plan, &mut text, ty);
            plan.source_constructors(ty).for_each(|id| injective_case(plan, &mut text, id));
        }
        text.mutual("Fixpoint", block, |text, keyword, &ty| injective(plan, text, keyword, ty));
    }
    plan.spelling.lifted.keys().for_each(|&id| filter(plan, &mut text, id));
    text
}

/// The name of a lemma about `ty`.
pub(super) fn about(plan: &Plan, what: &str, ty: TypeId) -> String {
    format!("_{what}_{}", plan.spelling.types[&ty])
}

/// An equation between source terms, as one between their injections.
pub(super) fn equation_up(plan: &Plan, ty: TypeId, proof: &str) -> String {
    match plan.spelling.injections.get(&ty) {
        Some(injection) => format!("(Logic.f_equal {injection} {proof})"),
        None => proof.to_owned(),
    }
}

/// An equation between the injections of two terms, as one between the terms.
pub(super) fn equation_down(terms: &Terms, term: &Term, pattern: &Term, proof: &str) -> String {
    let ty = terms.type_of(term);
    let arguments = [terms.term(term), terms.term(pattern), proof.to_owned()];
    match terms.plan.has_twin(ty) {
        true => apply(about(terms.plan, "injective", ty), &arguments),
        false => proof.to_owned(),
    }
}

/// Shows that the variables of a pattern which equals a source term are source terms too. Each
/// `_eN` of a twin type makes way for the injection of an `_xN`.
pub(super) struct Purifier<'a> {
    pub terms: &'a Terms<'a>,
    pub tactics: Vec<String>,
    /// Keeps apart the names of one proof.
    pub supply: &'a mut usize,
}

impl Purifier<'_> {
    /// Introduces `variables` as extended terms, and then `hypotheses`.
    pub fn introduce(&mut self, variables: &[VariableId], hypotheses: &[String]) {
        let typed = variables.iter().zip(self.terms.types_of(variables));
        let names = typed.map(|(&variable, ty)| match self.terms.plan.has_twin(ty) {
            true => format!("_e{}", variable.index()),
            false => self.terms.variable(variable),
        });
        let names: Vec<_> = names.chain(hypotheses.iter().cloned()).collect();
        self.tactics.push(phrase("intros", &names));
    }

    /// `proof` says that the injection of `term` equals `pattern`.
    pub fn equation(&mut self, term: &Term, pattern: &Term, proof: &str) {
        self.view(&self.terms.term(term), pattern, &format!("(Logic.eq_sym {proof})"));
    }

    /// `proof` is a lifted filter on these arguments and patterns.
    pub fn filter(&mut self, arguments: &[Term], patterns: &[Term], proof: &str) {
        if patterns.iter().any(|pattern| self.needs_view(pattern)) {
            let known = arguments.iter().map(|term| (term, false));
            let parts = known.chain(patterns.iter().map(|pattern| (pattern, true)));
            self.unpack(format!("pose proof {proof}"), parts, &[]);
        }
    }

    fn view(&mut self, source: &str, pattern: &Term, proof: &str) {
        if let Term::Construct(_, fields) = pattern
            && self.needs_view(pattern)
        {
            let view = about(self.terms.plan, "view", self.terms.type_of(pattern));
            let parts = fields.iter().map(|field| (field, true));
            self.unpack(format!("destruct ({view} {source} _ {proof})"), parts, &["_"]);
        }
    }

    /// Takes apart `exists sources, skipped /\ part = |source| /\ … /\ _`, where the parts that
    /// are patterns come with `true`.
    fn unpack<'t>(
        &mut self,
        tactic: String,
        parts: impl Iterator<Item = (&'t Term, bool)>,
        skipped: &[&str],
    ) {
        let (mut sources, mut equations, mut deeper) = (Vec::new(), Vec::new(), Vec::new());
        for (part, is_pattern) in parts {
            if !self.terms.plan.has_twin(self.terms.type_of(part)) {
                continue;
            }
            *self.supply += 1;
            let (source, equation) = match part {
                Term::Variable(variable) if is_pattern => {
                    (self.terms.variable(*variable), "->".to_owned())
                }
                _ => (format!("_s{}", self.supply), format!("_Q{}", self.supply)),
            };
            deeper.extend(is_pattern.then(|| (source.clone(), part, equation.clone())));
            sources.push(source);
            equations.push(equation);
        }
        let skipped = skipped.iter().map(|&name| name.to_owned()).collect();
        let names = [sources, skipped, equations, vec!["_".to_owned()]].concat();
        self.tactics.push(format!("{tactic} as {}", conjunction_pattern(&names)));
        for (source, pattern, equation) in deeper {
            self.view(&source, pattern, &equation);
        }
    }

    fn needs_view(&self, pattern: &Term) -> bool {
        let mut variables = Vec::new();
        pattern.visit_variables(&mut |variable| variables.push(variable));
        self.terms.types_of(&variables).iter().any(|&ty| self.terms.plan.has_twin(ty))
    }
}

/// Names for the fields of a constructor: `own` where the type has a twin, and else `_fN`.
fn field_names(plan: &Plan, types: &[TypeId], own: &str) -> Vec<String> {
    let name =
        |(position, &ty)| format!("{}{position}", if plan.has_twin(ty) { own } else { "_f" });
    types.iter().enumerate().map(name).collect()
}

fn twin_names(plan: &Plan, types: &[TypeId], names: &[String]) -> Vec<String> {
    with_twins(plan, types, names).into_iter().map(|(_, name)| name.clone()).collect()
}

/// What `b = |a|` says of `a`, by cases on `b`. It stands in for `inversion`.
fn view(plan: &Plan, text: &mut Text, ty: TypeId) {
    let (source, twin) = (Level::Source.ty(plan, ty), Level::Extended.ty(plan, ty));
    let (shape, lemma) = (about(plan, "View", ty), about(plan, "view", ty));
    put!(text, "\nDefinition {shape} (_a : {source}) (_b : {twin}) : Prop :=\n  match _b with");
    let constructors: Vec<_> = plan.source_constructors(ty).collect();
    let types = |id: &ConstructorId| &plan.semantics.constructors[*id].fields;
    for id in &constructors {
        let (fields, sources) =
            (numbered("_f", types(id).len()), field_names(plan, types(id), "_s"));
        let mut claims =
            format!("_a = {} /\\ ", phrase(Level::Source.constructor(plan, *id), &sources));
        for (ty, (field, source)) in
            with_twins(plan, types(id), &fields.iter().zip(&sources).collect::<Vec<_>>())
        {
            claims += &format!("{field} = {} /\\ ", inject(plan, ty, source));
        }
        let claims = quantify("exists", &words(twin_names(plan, types(id), &sources)), claims);
        put!(
            text,
            "  | {} => {claims}Logic.True",
            phrase(Level::Extended.constructor(plan, *id), &fields)
        );
    }
    if constructors.len() < plan.semantics.constructors_of(ty).len() {
        text.line("  | _ => Logic.False");
    }
    text.line("  end.");

    let injected = inject(plan, ty, "_a");
    text.lemma(
        format!("{lemma} (_a : {source}) (_b : {twin})"),
        format!("_b = {injected} -> {shape} _a _b"),
    );
    let cases: Vec<_> =
        constructors.iter().map(|id| words(numbered("_f", types(id).len()))).collect();
    text.tactics(["intros ->".to_owned(), format!("destruct _a as [{}]", cases.join(" | "))]);
    for id in &constructors {
        let fields = twin_names(plan, types(id), &numbered("_f", types(id).len()));
        text.tactics(witnesses(&fields).into_iter().chain(["repeat split".to_owned()]));
    }
    text.qed();
}

/// That only `term` has the injection that it has.
fn alone(plan: &Plan, ty: TypeId, term: &str) -> String {
    let (source, other) = (Level::Source.ty(plan, ty), inject(plan, ty, "_b"));
    format!("forall _b : {source}, {} = {other} -> {term} = _b", inject(plan, ty, term))
}

fn case_name(plan: &Plan, id: ConstructorId) -> String {
    format!("_alone_{}", plan.spelling.constructors[&id])
}

fn injective_case(plan: &Plan, text: &mut Text, id: ConstructorId) {
    let constructor = &plan.semantics.constructors[id];
    let types = &constructor.fields;
    let fields = numbered("_f", types.len());
    let known = with_twins(plan, types, &fields);
    let hypotheses =
        known.iter().map(|&(ty, field)| format!("(_I{field} : {})", alone(plan, ty, field)));
    let head = [
        case_name(plan, id),
        binders(&fields, &Level::Source.types(plan, types)),
        words(hypotheses),
    ];
    let term = apply(Level::Source.constructor(plan, id), &fields);
    text.lemma(words(head), alone(plan, constructor.owner, &term));

    let each =
        |stem: &str| known.iter().map(|(_, field)| format!("{stem}{field}")).collect::<Vec<_>>();
    let names = [each("_s"), vec!["->".to_owned()], each("_Q"), vec!["_".to_owned()]].concat();
    let twin = apply(Level::Extended.constructor(plan, id), &inject_all(plan, types, &fields));
    let view = about(plan, "view", constructor.owner);
    text.tactics([format!(
        "intros _b _Q. destruct ({view} _b {twin} _Q) as {}",
        conjunction_pattern(&names)
    )]);
    let equal = known.iter().map(|(_, field)| format!("destruct (_I{field} _s{field} _Q{field})"));
    text.tactics(equal.chain([format!("exact {SAME}")]));
    text.qed();
}

fn injective(plan: &Plan, text: &mut Text, keyword: &str, ty: TypeId) {
    let (name, claim) = (about(plan, "injective", ty), alone(plan, ty, "_a"));
    put!(text, "{keyword} {name} (_a : {}) {{struct _a}} : {claim} :=", Level::Source.ty(plan, ty));
    put!(text, "  match _a return {claim} with");
    for id in plan.source_constructors(ty) {
        let types = &plan.semantics.constructors[id].fields;
        let fields = numbered("_f", types.len());
        let known = with_twins(plan, types, &fields).into_iter();
        let known = known.map(|(ty, field)| format!("({} {field})", about(plan, "injective", ty)));
        let proof = words([phrase(case_name(plan, id), &fields), words(known)]);
        put!(text, "  | {} => {proof}", phrase(Level::Source.constructor(plan, id), &fields));
    }
    text.line("  end");
}

/// The lemma that takes a filter `up` to its lifted form or back `down`, if it has one.
pub(super) fn filter_lemma(plan: &Plan, way: &str, id: FunctionId) -> Option<String> {
    let lifted = plan.spelling.lifted.get(&id)?;
    Some(format!("_{way}_{lifted}"))
}

fn filter(plan: &Plan, text: &mut Text, id: FunctionId) {
    let types = plan.signature(id);
    let names = numbered("_f", types.len());
    let head = |way| {
        words(
            filter_lemma(plan, way, id)
                .into_iter()
                .chain([binders(&names, &Level::Source.types(plan, &types))]),
        )
    };
    let plain = phrase(&plan.spelling.functions[&id], &names);
    let lifted = phrase(&plan.spelling.lifted[&id], &inject_all(plan, &types, &names));
    let twins = twin_names(plan, &types, &names);

    text.lemma(head("up"), format!("{plain} -> {lifted}"));
    let equations = twins.iter().map(|_| first(SAME));
    text.tactics(["intros _H".to_owned()].into_iter().chain(witnesses(&twins)).chain(equations));
    text.tactics(["exact _H"]);
    text.qed();

    text.lemma(head("down"), format!("{lifted} -> {plain}"));
    let each = |stem: &str| twins.iter().map(|name| format!("{stem}{name}")).collect::<Vec<_>>();
    let parts = [each("_s"), each("_Q"), vec!["_H".to_owned()]].concat();
    text.tactics([format!("intros {}", conjunction_pattern(&parts))]);
    let equal = with_twins(plan, &types, &names).into_iter().map(|(ty, name)| {
        format!("destruct ({} {name} _s{name} _Q{name})", about(plan, "injective", ty))
    });
    text.tactics(equal.chain(["exact _H".to_owned()]));
    text.qed();
}
