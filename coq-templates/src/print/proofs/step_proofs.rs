//! `StepProofs.v`: every step is a move along its rule's tree, and every move is a step.
//!
//! The steps of a rule come in the order of its tree. Nothing here checks that they do: if they
//! are wrong, the proof is, and Coq refuses it.

use skel_lang::core::{ConstructorId, Term};
use skel_transform::CallKind;
use skel_transform::paths::{End, PathTree};

use super::group::{Group, Member, conjuncts, fields};
use crate::plan::{Clause, ExtendedRule};
use crate::print::terms::{Level, Terms};
use crate::print::text::{Text, apply, cases_pattern, phrase, put, words};

pub(super) fn print(group: &Group, text: &mut Text) {
    for member in group.members() {
        explained(member, text);
        member.rules.extended.iter().for_each(|rule| walks(member, text, rule));
    }
    group.style.implements(group, text);
    put!(text, "\nDefinition {} : {} :=", group.name("adequate"), group.on_runs("Trees.adequate"));
    let given = ["signature", "machine", "implements"].map(|what| group.name(what));
    put!(text, "  {}.is_adequate {}.", group.style.library().adequacy, words(given));
}

fn explained(member: Member, text: &mut Text) {
    let (terms, style) = (member.terms(Level::Extended), member.group.style);
    let step = &terms.plan.spelling.procedures[&member.id].step;
    let clauses = member.rules.steps.iter().flat_map(|rule| &rule.clauses);
    let cases = cases_pattern(clauses.map(|clause| words(fields(&terms, clause))));
    text.about(&member.topic());
    text.lemma(
        member.name("explained"),
        format!("forall _c _d, {step} _c _d -> {} _c _d", style.explained(member)),
    );
    text.tactics(["intros _c _d _step".to_owned(), format!("destruct _step as {cases}")]);
    for rule in &member.rules.steps {
        text.about(&rule.head.topic);
        rule.clauses.iter().for_each(|clause| text.tactics(style.explain(member, clause)));
    }
    text.about(&member.topic());
    text.qed();
}

fn walks(member: Member, text: &mut Text, rule: &ExtendedRule) {
    let (head, terms) = (&rule.head, member.terms(Level::Extended));
    let tree = member.tree(rule, &terms.variables(&head.variables));
    text.about(&head.topic);
    text.lemma(
        words([member.rule_name("walks", head.constructor), terms.binders(&head.variables)]),
        member
            .on_machine("walks", &[member.group.style.standing(member, rule), vec![tree]].concat()),
    );
    let steps =
        member.rules.steps.iter().filter(|steps| steps.head.constructor == head.constructor);
    let mut steps = steps.flat_map(|steps| &steps.clauses);
    let configuration = head.configuration.clone();
    let place = Place { terms, configuration, proofs: Vec::new(), calls: 0 };
    Walk { member, rule, steps: &mut steps, text }.tree(&rule.tree, place);
    text.qed();
}

pub(super) struct Walk<'a, 'b> {
    pub member: Member<'a>,
    rule: &'a ExtendedRule,
    /// Those that are still to come.
    pub steps: &'b mut dyn Iterator<Item = &'a Clause>,
    pub text: &'b mut Text,
}

/// What is known at a node of the tree.
#[derive(Clone)]
pub(super) struct Place<'a> {
    /// An argument that a call has stepped is renamed, since its value is no longer the same.
    pub terms: Terms<'a>,
    pub configuration: Vec<Term>,
    /// Of the guards on the way here.
    pub proofs: Vec<String>,
    /// How many calls have stepped in place on the way.
    pub calls: usize,
}

impl<'a> Walk<'a, '_> {
    fn tree(&mut self, tree: &PathTree, mut place: Place<'a>) {
        let style = self.member.group.style;
        for premise in &tree.premises {
            let is_call = place.terms.plan.procedure_call(premise).is_some();
            match self.member.rules.procedure.kind(&self.rule.rule, premise.site) {
                Some(CallKind::Reuse) if is_call => {
                    style.in_place(self, premise, &mut place);
                    place.calls += 1;
                }
                Some(_) if is_call => return style.leave(self, place),
                _ => {
                    let name = format!("_H{}", place.proofs.len());
                    let names = phrase("intros", &place.terms.variables(&premise.binds));
                    self.text.tactics([format!("{names} {name}")]);
                    place.proofs.push(name);
                }
            }
        }
        match &tree.end {
            End::Return(_) => style.leave(self, place),
            End::Choice(alternatives) => {
                for (tactics, alternative) in conjuncts(alternatives) {
                    self.text.tactics(tactics);
                    if let Some(alternative) = alternative {
                        self.tree(alternative, place.clone());
                    }
                }
            }
        }
    }
}

/// The constructor of a step, with its variables left for Coq to fill in.
pub(super) fn construct(step: Option<&Clause>, proofs: &[String]) -> String {
    match step {
        Some(step) => apply(&step.name, &[&holes(step.variables.len()), proofs].concat()),
        None => "Trees.NoStep".to_owned(),
    }
}

pub(super) fn holes(count: usize) -> Vec<String> {
    vec!["_".to_owned(); count]
}

/// Proves `covered` of a procedure, by cases on its subject. `other` is for a constructor that
/// has no tree, unless that has no step either.
pub(super) fn covered(
    member: Member,
    text: &mut Text,
    other: impl Fn(ConstructorId) -> Option<String>,
) {
    let semantics = &member.group.plan.semantics;
    let subject = member.argument_types()[member.rules.procedure.subject];
    text.about(&member.topic());
    text.lemma(
        member.name("covered"),
        format!("forall _c, {} _c", member.on_machine("covered", &[])),
    );
    member.by_subject(text, semantics.constructors_of(subject), |id, variables| {
        match member.extended_rule(id) {
            Some(_) => phrase(member.rule_name("walks", id), variables),
            None => other(id).unwrap_or_else(|| "Logic.I".to_owned()),
        }
    });
    text.qed();
}

/// Opens the proof of `implements`, and gives its first two fields from each member's lemmas.
pub(super) fn begin_implements(group: &Group, text: &mut Text) {
    text.about_nothing();
    text.lemma(group.name("implements"), group.on_machine("implements"));
    text.tactics(["split"]);
    for what in ["explained", "covered"] {
        group.each(text, |member| vec![format!("exact {}", member.name(what))]);
    }
}
