//! The proofs of the paper's style, for `library/Paper.v`.

use skel_lang::core::Term;
use skel_transform::paths::Premise;

use super::group::{Group, Member, SAME, first, turns, witnesses};
use super::rule_trees::{node, on_subject, record, rule_by_subject};
use super::sizes::{smaller, total_size};
use super::step_proofs::{Place, Walk, begin_implements, construct, covered};
use super::style::{Library, Run, Style};
use crate::plan::{Clause, Event};
use crate::print::terms::Level;
use crate::print::text::{
    Text, apply, binders, conjunction_pattern, function_of_tuple, numbered, phrase, tuple,
    tuple_pattern, words,
};

pub(super) struct Paper;

impl Style for Paper {
    fn library(&self) -> Library {
        Library {
            module: "Paper",
            adequacy: "Paper",
            files: &[("Paper.v", &["Trees.v"], include_str!("../../../library/Paper.v"))],
            rules_require: &["Derived.v", "Paper.v"],
        }
    }

    fn machine(&self, group: &Group, text: &mut Text) {
        let plan = group.plan;
        let (call, result) = (group.name("call") + " _p", group.name("result") + " _p");
        group.by_cases(text, "step", &format!("{call} -> {call} -> Prop"), |one| {
            plan.spelling.procedures[&one.id].step.clone()
        });
        group.by_cases(text, "answer", &format!("{call} -> Datatypes.option ({result})"), |one| {
            let answer =
                |_, fields: &[String], _: &[String]| apply("Datatypes.Some", &[tuple(fields)]);
            on_subject(one, &[one.rules.procedure.ret], answer, "Datatypes.None")
        });
        group.by_cases(text, "finish", &format!("{call} -> {result} -> {call}"), |one| {
            let finished = tuple(&finished(one, &one.arguments(), &one.results()));
            words([one.of_arguments(&one.arguments()), one.of_results(), finished])
        });
        group.by_cases(text, "size", &format!("{call} -> Datatypes.nat"), |one| {
            let size = total_size(plan, &one.argument_types(), &one.arguments());
            words([one.of_arguments(&one.arguments()), size])
        });
        rule_by_subject(group, text);
        record(
            group,
            text,
            "Paper",
            "machine",
            &["signature", "step", "answer", "finish", "size", "rule"],
        );
    }

    fn suspension(&self, member: Member, call: &Premise, rest: String) -> String {
        let (terms, procedure) = (member.terms(Level::Extended), member.rules.procedure);
        let fields = terms.plan.procedure_call(call).map_or(&[][..], |(_, fields, _)| fields);
        let mut variables = terms.variables(&procedure.parameters);
        variables.splice(procedure.subject..=procedure.subject, terms.all(fields));
        phrase(node(member, "Pause"), &[apply(rest, &variables)])
    }

    fn explain(&self, member: Member, clause: &Clause) -> Vec<String> {
        let terms = member.terms(Level::Extended);
        let is_inner =
            clause.premises().any(|premise| terms.plan.procedure_call(premise).is_some());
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

    fn in_place<'a>(&self, walk: &mut Walk<'a, '_>, call: &Premise, place: &mut Place<'a>) {
        let plan = place.terms.plan;
        let Some((callee, arguments, results)) = plan.procedure_call(call) else { return };
        let mut stepped = Vec::new();
        arguments.iter().for_each(|term| term.visit_variables(&mut |it| stepped.push(it)));
        for &variable in &stepped {
            place.terms.rename(variable, format!("_y{}", variable.index()));
        }
        let terms = &place.terms;
        let names = terms.variables(&stepped);
        let types = Level::Extended.types(plan, &terms.types_of(&stepped));
        let frame = words([function_of_tuple(&names, &types), terms.tuple(&place.configuration)]);
        let subject = &place.configuration[walk.member.rules.procedure.subject];
        let smaller = smaller(terms, &place.configuration, subject, &stepped);
        let step = construct(walk.steps.next(), &["_step".to_owned()]);
        let (before, after) = (tuple_pattern(&names), tuple_pattern(&numbered("_z", names.len())));
        walk.text.tactics([format!("exists ({frame})"), "split".to_owned()]);
        walk.text.tactics([format!("intros {before}"), first(smaller)]);
        walk.text.tactics([format!("intros {after} _step"), format!("exact {step}")]);
        let outcome = tuple_pattern(&terms.all(results));
        walk.text.tactics([first(SAME), format!("intros {before} {outcome}")]);

        let callee = plan.procedures[&callee].procedure;
        let finished = Term::Construct(callee.ret, results.to_vec());
        for term in &mut place.configuration {
            term.substitute(&|it| (it == stepped[callee.subject]).then(|| finished.clone()));
        }
    }

    fn leave<'a>(&self, walk: &mut Walk<'a, '_>, place: Place<'a>) {
        let step = construct(walk.steps.next(), &place.proofs);
        walk.text.tactics(["eexists".to_owned(), first(step), format!("exact {SAME}")]);
    }

    fn implements(&self, group: &Group, text: &mut Text) {
        for member in group.members() {
            covered(member, text, |id| (id == member.rules.procedure.ret).then(|| SAME.to_owned()));
        }
        begin_implements(group, text);
        text.qed();
    }

    fn run(
        &self,
        member: Member,
        arguments: &[String],
        results: &[String],
        unknown: &[String],
    ) -> Run {
        let (plan, subject) = (member.group.plan, member.rules.procedure.subject);
        let (mut left, mut types) = (unknown.to_vec(), member.argument_types());
        left.remove(subject);
        types.remove(subject);
        Run {
            step: plan.spelling.procedures[&member.id].step.clone(),
            start: tuple(arguments),
            end: tuple(&finished(member, unknown, results)),
            unknowns: binders(&left, &Level::Extended.types(plan, &types)),
        }
    }

    fn finite(&self, member: Member, theorem: String) -> Vec<String> {
        let mut last: Vec<_> = member.arguments().iter().map(|name| format!("{name}'")).collect();
        let subject = member.rules.procedure.subject;
        let mut left = last.clone();
        left.remove(subject);
        let mut tactics =
            vec![format!("refine (Logic.iff_trans ({theorem}) _)"), "split".to_owned()];
        tactics.push(format!("intros ({} & _run & _)", tuple_pattern(&last)));
        tactics.extend(witnesses(&left).into_iter().chain(["exact _run".to_owned()]));
        left.push("_run".to_owned());
        last[subject].clone_from(&member.injected_arguments()[subject]);
        tactics.extend([
            format!("intros {}", conjunction_pattern(&left)),
            format!("exists {}", tuple(&last)),
        ]);
        [tactics, vec![first("_run"), format!("exact {SAME}")]].concat()
    }
}

/// `arguments`, with `Ret_p results` for the subject.
fn finished(member: Member, arguments: &[String], results: &[String]) -> Vec<String> {
    let procedure = member.rules.procedure;
    let mut configuration = arguments.to_vec();
    configuration[procedure.subject] = member.build(procedure.ret, results);
    configuration
}
