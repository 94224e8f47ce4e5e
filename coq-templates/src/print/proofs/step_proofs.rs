//! `StepProofs.v`: every step is a move along its rule's tree, and every move is a step.
//!
//! The steps of a rule come in the order of its tree. Nothing here checks that they do: if they
//! are wrong, the proof is, and Coq refuses it.

use skel_lang::core::{Term, VariableId};
use skel_transform::CallKind;
use skel_transform::paths::{End, PathTree, Premise};

use super::group::{Group, Member, SAME, conjuncts, fields, first, turns, witnesses};
use super::rule_trees::size;
use crate::plan::{Clause, Event, ExtendedRule};
use crate::print::terms::{Level, Terms};
use crate::print::text::{
    Text, apply, cases_pattern, function_of_tuple, numbered, phrase, tuple_pattern, words,
};

pub(super) fn print(group: &Group, text: &mut Text) {
    for member in group.members() {
        explained(member, text);
        member.rules.extended.iter().for_each(|rule| walks(member, text, rule));
        covered(member, text);
    }
    text.about_nothing();
    text.lemma(group.name("implements"), group.on_machine("Trees.implements"));
    text.tactics(["split"]);
    for what in ["explained", "covered"] {
        group.each(text, |member| vec![format!("exact {}", member.name(what))]);
    }
    text.qed();
}

fn explained(member: Member, text: &mut Text) {
    let terms = member.terms(Level::Extended);
    let step = &terms.plan.spelling.procedures[&member.id].step;
    let explained = member.on_machine("Trees.explained", &[]);
    let clauses = member.rules.steps.iter().flat_map(|rule| &rule.clauses);
    let cases = cases_pattern(clauses.map(|clause| words(fields(&terms, clause))));
    text.about(&member.topic());
    text.lemma(
        member.name("explained"),
        format!("forall _c _d, {step} _c _d -> {explained} _c _d"),
    );
    text.tactics(["intros _c _d _step".to_owned(), format!("destruct _step as {cases}")]);
    for rule in &member.rules.steps {
        text.about(&rule.head.topic);
        rule.clauses.iter().for_each(|clause| text.tactics(explain(&terms, clause)));
    }
    text.about(&member.topic());
    text.qed();
}

fn explain(terms: &Terms, clause: &Clause) -> Vec<String> {
    let is_inner = clause.premises().any(|premise| terms.plan.procedure_call(premise).is_some());
    let mut tactics = vec![first(SAME), if is_inner { "right" } else { "left" }.to_owned()];
    let mut hypotheses = (0..).map(|number| format!("_H{number}"));
    for event in &clause.trail {
        match event {
            Event::Choice { index, among } => {
                for turn in turns(*index, *among) {
                    tactics.push(turn.to_owned());
                    tactics.extend(is_inner.then(|| first(SAME)));
                }
            }
            Event::Pass => tactics.extend(is_inner.then(|| "right".to_owned())),
            Event::Premise(premise) => {
                match terms.plan.procedure_call(premise) {
                    Some((_, _, next)) => {
                        tactics.push(format!("left; exists {}", terms.tuple(next)))
                    }
                    None => tactics.extend(witnesses(&terms.variables(&premise.binds))),
                }
                tactics.extend(hypotheses.next().map(first));
            }
        }
    }
    tactics.push(format!("exact {SAME}"));
    tactics
}

fn covered(member: Member, text: &mut Text) {
    let procedure = member.rules.procedure;
    let semantics = &member.group.plan.semantics;
    let constructors = semantics.constructors_of(member.argument_types()[procedure.subject]);
    text.about(&member.topic());
    let covered = member.on_machine("Trees.covered", &[]);
    text.lemma(member.name("covered"), format!("forall _c, {covered} _c"));
    member.by_subject(text, constructors, |id, variables| match member.extended_head(id) {
        Some(_) => phrase(member.rule_name("walks", id), variables),
        None if id == procedure.ret => SAME.to_owned(),
        None => "Logic.I".to_owned(),
    });
    text.qed();
}

fn walks(member: Member, text: &mut Text, rule: &ExtendedRule) {
    let (head, terms) = (&rule.head, member.terms(Level::Extended));
    let tree = apply(member.rule_name("tree", head.constructor), &terms.variables(&head.variables));
    text.about(&head.topic);
    text.lemma(
        words([member.rule_name("walks", head.constructor), terms.binders(&head.variables)]),
        member.on_machine("Trees.walks", &[terms.tuple(&head.configuration), tree]),
    );
    let steps =
        member.rules.steps.iter().filter(|steps| steps.head.constructor == head.constructor);
    let mut steps = steps.flat_map(|steps| &steps.clauses);
    let place = Place { terms, configuration: head.configuration.clone(), hypotheses: 0 };
    Walk { member, rule, steps: &mut steps, text }.tree(&rule.tree, place);
    text.qed();
}

struct Walk<'a, 'b> {
    member: Member<'a>,
    rule: &'a ExtendedRule,
    steps: &'b mut dyn Iterator<Item = &'a Clause>,
    text: &'b mut Text,
}

/// What is known at a node of the tree.
#[derive(Clone)]
struct Place<'a> {
    /// An argument that a call has stepped is renamed, since its value is no longer the same.
    terms: Terms<'a>,
    configuration: Vec<Term>,
    hypotheses: usize,
}

impl<'a> Walk<'a, '_> {
    fn tree(&mut self, tree: &PathTree, mut place: Place<'a>) {
        for premise in &tree.premises {
            let is_call = place.terms.plan.procedure_call(premise).is_some();
            match self.member.rules.procedure.kind(&self.rule.rule, premise.site) {
                Some(CallKind::Reuse) if is_call => self.call(premise, &mut place),
                Some(_) if is_call => return self.leave(&place),
                _ => {
                    let names = phrase("intros", &place.terms.variables(&premise.binds));
                    self.text.tactics([format!("{names} _H{}", place.hypotheses)]);
                    place.hypotheses += 1;
                }
            }
        }
        match &tree.end {
            End::Return(_) => self.leave(&place),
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

    fn leave(&mut self, place: &Place) {
        let step = self.next_step(&numbered("_H", place.hypotheses));
        self.text.tactics(["eexists".to_owned(), first(step), format!("exact {SAME}")]);
    }

    /// The constructor of the next step, with its variables left for Coq to fill in.
    fn next_step(&mut self, hypotheses: &[String]) -> String {
        match self.steps.next() {
            Some(step) => {
                let holes = vec!["_".to_owned(); step.variables.len()];
                apply(&step.name, &[&holes, hypotheses].concat())
            }
            None => "Trees.NoStep".to_owned(),
        }
    }

    fn call(&mut self, premise: &Premise, place: &mut Place) {
        let plan = place.terms.plan;
        let Some((callee, arguments, results)) = plan.procedure_call(premise) else {
            return;
        };
        let mut stepped = Vec::new();
        arguments
            .iter()
            .for_each(|term| term.visit_variables(&mut |variable| stepped.push(variable)));
        for &variable in &stepped {
            place.terms.rename(variable, format!("_y{}", variable.index()));
        }
        let terms = &place.terms;
        let names = terms.variables(&stepped);
        let types = Level::Extended.types(plan, &terms.types_of(&stepped));
        let frame = words([function_of_tuple(&names, &types), terms.tuple(&place.configuration)]);
        let smaller = smaller(terms, &place.configuration, self.member, &stepped);
        let step = self.next_step(&["_step".to_owned()]);
        let (before, after) = (tuple_pattern(&names), tuple_pattern(&numbered("_z", names.len())));
        self.text.tactics([format!("exists ({frame})"), "split".to_owned()]);
        self.text.tactics([format!("intros {before}"), first(smaller)]);
        self.text.tactics([format!("intros {after} _step"), format!("exact {step}")]);
        let outcome = tuple_pattern(&terms.all(results));
        self.text.tactics([first(SAME), format!("intros {before} {outcome}")]);

        let callee = plan.procedures[&callee].procedure;
        let finished = Term::Construct(callee.ret, results.to_vec());
        for term in &mut place.configuration {
            term.substitute(&|variable| {
                (variable == stepped[callee.subject]).then(|| finished.clone())
            });
        }
    }
}

/// The proof that a configuration is larger than the `arguments` in it.
fn smaller(
    terms: &Terms,
    configuration: &[Term],
    member: Member,
    arguments: &[VariableId],
) -> String {
    let mut leaves = Vec::new();
    let sum = sum(terms, configuration, &mut Vec::new(), &mut leaves);
    let subject = &configuration[member.rules.procedure.subject];
    let arguments: Vec<_> = arguments.iter().copied().map(Term::Variable).collect();
    let route_to = |wanted: &Term| leaves.iter().find(|(term, _)| *term == wanted);
    let routes = [subject].into_iter().chain(&arguments).filter_map(route_to);
    let routes = routes.rfold("Trees.Nowhere".to_owned(), |rest, (_, turns)| {
        let route = turns
            .iter()
            .rfold("Trees.Here".to_owned(), |rest, turn| format!("(Trees.{turn} {rest})"));
        format!("(Trees.Visit {route} {rest})")
    });
    format!("(Trees.taken_bounded {routes} {sum})")
}

/// The size of `parts` as a `sum`. Adds to `leaves` the route to the size of each variable, and to
/// the one that each constructor counts for.
fn sum<'t>(
    terms: &Terms,
    parts: &'t [Term],
    route: &mut Vec<&'static str>,
    leaves: &mut Vec<(&'t Term, Vec<&'static str>)>,
) -> String {
    let start = route.len();
    let mut summands = Vec::new();
    for part in parts {
        let Some(size) = size(terms.plan, terms.type_of(part), &terms.term(part)) else {
            continue;
        };
        let here = route.len();
        route.push("Left");
        if let Term::Construct(_, fields) = part {
            leaves.push((part, [&route[..], &["Left"]].concat()));
            route.push("Right");
            summands
                .push(format!("(Trees.Plus (Trees.Leaf 1) {})", sum(terms, fields, route, leaves)));
        } else {
            leaves.push((part, route.clone()));
            summands.push(format!("(Trees.Leaf {size})"));
        }
        route.truncate(here);
        route.push("Right");
    }
    route.truncate(start);
    let add = |rest, summand| format!("(Trees.Plus {summand} {rest})");
    summands.iter().rfold("(Trees.Leaf 0)".to_owned(), add)
}
