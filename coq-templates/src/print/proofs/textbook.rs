//! The proofs of the textbook style, for `library/Textbook.v`.

use skel_lang::core::{Term, TypeId};
use skel_transform::paths::Premise;
use skel_transform::{Placement, Role};

use super::group::{Group, Member, SAME, first, turns};
use super::rule_trees::{node, on_subject, record};
use super::sizes::{smaller, total_size};
use super::step_proofs::{Place, Walk, begin_implements, construct, covered};
use super::style::{Library, Run, Style};
use super::{closures, partings};
use crate::plan::{Clause, Event};
use crate::print::terms::Level;
use crate::print::text::{
    Text, apply, function_of_tuple, numbered, phrase, tuple, tuple_pattern, words,
};

pub(super) struct Textbook;

impl Style for Textbook {
    fn library(&self) -> Library {
        Library {
            module: "Textbook",
            adequacy: "TextbookAgreement",
            files: &[
                ("Textbook.v", &["Trees.v"], include_str!("../../../library/Textbook.v")),
                (
                    "TextbookAgreement.v",
                    &["Textbook.v"],
                    include_str!("../../../library/TextbookAgreement.v"),
                ),
            ],
            rules_require: &["Derived.v", "TextbookAgreement.v"],
        }
    }

    fn machine(&self, group: &Group, text: &mut Text) {
        let plan = group.plan;
        let [call, result, ending] = ["call", "result", "ending"].map(|it| group.name(it) + " _p");
        group.by_cases(text, "step", &format!("{call} -> {call} -> Prop"), |one| {
            plan.spelling.procedures[&one.id].step.clone()
        });
        group.by_cases(text, "ending", "Type", |one| {
            one.tuple_type(Level::Extended, &ending_types(one))
        });
        let of_ending = |one: Member| {
            function_of_tuple(&ending_names(one), &Level::Extended.types(plan, &ending_types(one)))
        };
        group.by_cases(text, "outcome", &format!("{ending} -> {result}"), |one| {
            words([of_ending(one), tuple(&outcome(one, &ending_names(one)))])
        });
        group.by_cases(text, "parted", &format!("{result} -> {ending}"), |one| {
            words([one.of_results(), tuple(&parted(one, &one.results()))])
        });
        group.by_cases(text, "finish", &format!("{call} -> {ending} -> {call}"), |one| {
            let finished = tuple(&finish(one, &one.arguments(), &ending_names(one)));
            words([one.of_arguments(&one.arguments()), of_ending(one), finished])
        });
        type Combination = fn(Member, &[String], &[String]) -> Vec<String>;
        for (name, combine) in [("under", under as Combination), ("enclose", closures::enclose)] {
            group.by_cases(text, name, &format!("{call} -> {call} -> {call}"), |one| {
                let (outer, inner) = (one.arguments(), numbered("_b", one.arguments().len()));
                let combined = tuple(&combine(one, &outer, &inner));
                words([one.of_arguments(&outer), one.of_arguments(&inner), combined])
            });
        }
        group.by_cases(text, "size", &format!("{call} -> Datatypes.nat"), |one| {
            let at = one.rules.procedure.subject;
            let size = total_size(plan, &one.argument_types()[at..=at], &one.arguments()[at..=at]);
            words([one.of_arguments(&one.arguments()), size])
        });
        let given = words([group.name("signature"), group.name("ending")]);
        group.by_cases(text, "view", &format!("{call} -> Textbook.view {given} _p"), |one| {
            view(one, &given)
        });
        let fields = [
            "signature",
            "step",
            "ending",
            "outcome",
            "parted",
            "finish",
            "under",
            "enclose",
            "size",
            "view",
        ];
        record(group, text, "Textbook", "machine", &fields);
    }

    fn suspension(&self, member: Member, call: &Premise, rest: String) -> String {
        let terms = member.terms(Level::Extended);
        let given = terms.plan.procedure_call(call).map_or(&[][..], |(_, given, _)| given);
        phrase(node(member, "Pause"), &[apply(rest, &terms.all(given))])
    }

    fn explain(&self, member: Member, clause: &Clause) -> Vec<String> {
        let terms = member.terms(Level::Extended);
        let mut tactics = vec![first(SAME)];
        if let Some(rest) = closures::explain(member, clause) {
            return [tactics, rest].concat();
        }
        let (mut hypotheses, mut passed) = ((0..).map(|number| format!("_H{number}")), 0);
        for event in &clause.trail {
            match event {
                Event::Choice { index, among } => {
                    tactics.extend(turns(*index, *among).into_iter().map(str::to_owned))
                }
                Event::Pass => {
                    passed += 1;
                    tactics.push("right".to_owned());
                }
                Event::Premise(premise) => {
                    let proof = hypotheses.next().unwrap_or_default();
                    let Some((_, _, next)) = terms.plan.procedure_call(premise) else {
                        tactics.extend(partings::guard(&terms, premise, proof));
                        continue;
                    };
                    tactics.extend([
                        format!("left; exists {}, {passed}", terms.tuple(next)),
                        first(proof),
                    ]);
                    tactics.push("Textbook.unify_patterns; Textbook.exclude_others".to_owned());
                    return tactics;
                }
            }
        }
        tactics.push(landing(member, Some(clause)));
        tactics
    }

    fn in_place<'a>(&self, walk: &mut Walk<'a, '_>, call: &Premise, place: &mut Place<'a>) {
        let (plan, clause) = (place.terms.plan, walk.steps.next());
        let Some((callee, _, results)) = plan.procedure_call(call) else { return };
        let (caller, callee) = (walk.member.rules.procedure, walk.member.group.member(callee));
        let (layout, subject) = (callee.layout(), callee.rules.procedure.subject);
        // The step says where in the configuration each argument is.
        let inner = clause.and_then(|clause| plan.procedure_call(clause.premises().next_back()?));
        let variable = |position: usize| match inner?.1.get(position)? {
            Term::Variable(variable) if layout.roles[position] != Role::Environment => {
                Some(*variable)
            }
            _ => None,
        };
        let Some(focus) = variable(subject) else {
            return walk.text.tactics(["exact Trees.NoStep"]);
        };
        let mut proofs = partings::premises(walk.text, clause, place);
        proofs.push("_step".to_owned());
        let names = numbered(&format!("_y{}_", place.calls), layout.roles.len());
        for (position, name) in names.iter().enumerate() {
            variable(position).into_iter().for_each(|it| place.terms.rename(it, name.clone()));
        }
        let frame = words([callee.of_arguments(&names), place.terms.tuple(&place.configuration)]);
        let whole = &place.configuration[caller.subject..=caller.subject];
        let smaller = smaller(&place.terms, whole, &whole[0], &[focus]);
        let (before, after) = (tuple_pattern(&names), tuple_pattern(&numbered("_z", names.len())));
        walk.text.tactics([format!("exists ({frame})"), "split".to_owned()]);
        walk.text.tactics([format!("intros {before}"), first(smaller)]);
        walk.text.tactics([
            format!("intros {after} _step"),
            format!("exact {}", construct(clause, &proofs)),
        ]);

        // A parted result lends its name to its bare part.
        let placed = results.iter().zip(&layout.results);
        let fields = placed.filter(|(_, placement)| !matches!(placement, Placement::State(_)));
        let fields = Vec::from_iter(fields.map(|(result, _)| result.clone()));
        let states =
            layout.positions(Role::State).into_iter().map(|position| names[position].clone());
        let ending = tuple_pattern(&states.chain(place.terms.all(&fields)).collect::<Vec<_>>());
        let unread = tuple_pattern(&numbered(&format!("_e{}_", place.calls), names.len()));
        walk.text.tactics([first(SAME), format!("intros {unread} {ending}")]);
        let finished = Term::Construct(callee.rules.procedure.ret, fields);
        place.configuration[caller.subject]
            .substitute(&|it| (it == focus).then(|| finished.clone()));
    }

    fn leave<'a>(&self, walk: &mut Walk<'a, '_>, mut place: Place<'a>) {
        let clause = walk.steps.next();
        let step = construct(clause, &partings::premises(walk.text, clause, &mut place));
        walk.text.tactics(["eexists".to_owned(), first(step), landing(walk.member, clause)]);
    }

    fn implements(&self, group: &Group, text: &mut Text) {
        for member in group.members() {
            closures::laws(member, text);
            covered(member, text, |id| match id {
                _ if id == member.rules.procedure.ret => Some(SAME.to_owned()),
                _ if Some(id) == member.layout().closure => {
                    Some(format!("Logic.conj {SAME} {}", member.name("closures")))
                }
                _ => None,
            });
        }
        begin_implements(group, text);
        let configuration =
            |one: Member, stem| tuple_pattern(&numbered(stem, one.arguments().len()));
        let by_computing =
            |patterns: String| vec![format!("intros {patterns}; split; exact {SAME}")];
        group.each(text, |one| {
            by_computing(words(["_a", "_b", "_c"].map(|it| configuration(one, it))))
        });
        group.each(text, |one| {
            let ending = tuple_pattern(&ending_names(one));
            by_computing(words([configuration(one, "_a"), configuration(one, "_b"), ending]))
        });
        // Both ways between an ending and its outcome, by cases on the parted result.
        for is_ending in [false, true] {
            group.each(text, |one| {
                let names = if is_ending { ending_names(one) } else { one.results() };
                let is_parted = |placement: &Placement| matches!(placement, Placement::Parted(..));
                let cases = one.layout().results.iter().position(is_parted).map(|result| {
                    let position = if is_ending { field_position(one, result) } else { result };
                    format!(" destruct {};", names[position])
                });
                vec![format!(
                    "intros {};{} exact {SAME}",
                    tuple_pattern(&names),
                    cases.unwrap_or_default()
                )]
            });
        }
        text.qed();
    }

    fn run(&self, member: Member, arguments: &[String], results: &[String], _: &[String]) -> Run {
        Run {
            step: member.group.plan.spelling.procedures[&member.id].step.clone(),
            start: tuple(arguments),
            end: tuple(&finish(member, arguments, &parted(member, results))),
            unknowns: String::new(),
        }
    }
}

/// The states of a finished configuration, and then the fields of its `Ret_p`.
fn ending_types(member: Member) -> Vec<TypeId> {
    let (types, ret) = (member.argument_types(), member.rules.procedure.ret);
    let states = member.layout().positions(Role::State).into_iter().map(|position| types[position]);
    states.chain(member.group.plan.semantics.constructors[ret].fields.iter().copied()).collect()
}

pub(super) fn ending_names(member: Member) -> Vec<String> {
    numbered("_z", ending_types(member).len())
}

/// The position in an ending of the state at `position` in the configuration.
fn state_position(member: Member, position: usize) -> usize {
    member.layout().roles[..position].iter().filter(|role| **role == Role::State).count()
}

/// The position in an ending of the field for a result.
fn field_position(member: Member, result: usize) -> usize {
    let layout = member.layout();
    let earlier = layout.results[..result].iter().filter(|it| !matches!(it, Placement::State(_)));
    state_position(member, layout.roles.len()) + earlier.count()
}

fn outcome(member: Member, ending: &[String]) -> Vec<String> {
    let state = |&position: &usize| ending[state_position(member, position)].clone();
    let result = |(result, placement): (usize, &Placement)| match placement {
        Placement::Field => ending[field_position(member, result)].clone(),
        Placement::State(position) => state(position),
        Placement::Parted(parting, states) => {
            let bare = ending[field_position(member, result)].clone();
            let parts = Vec::from_iter(states.iter().map(state).chain([bare]));
            member.build(member.group.plan.partings[&parting.bare].join, &parts)
        }
    };
    member.layout().results.iter().enumerate().map(result).collect()
}

fn parted(member: Member, results: &[String]) -> Vec<String> {
    let mut ending = ending_names(member);
    for (at, (placement, result)) in member.layout().results.iter().zip(results).enumerate() {
        match placement {
            Placement::Field => ending[field_position(member, at)].clone_from(result),
            Placement::State(position) => {
                ending[state_position(member, *position)].clone_from(result)
            }
            Placement::Parted(parting, states) => {
                let places = states.iter().map(|&position| state_position(member, position));
                let projections = &member.group.plan.partings[&parting.bare].projections;
                for (place, &part) in places.chain([field_position(member, at)]).zip(projections) {
                    ending[place] = member.build(part, std::slice::from_ref(result));
                }
            }
        }
    }
    ending
}

/// The configuration that has this ending, under the environments of `outer`.
fn finish(member: Member, outer: &[String], ending: &[String]) -> Vec<String> {
    let (states, mut last) = (member.layout().positions(Role::State), outer.to_vec());
    states.iter().zip(ending).for_each(|(&position, state)| last[position].clone_from(state));
    let procedure = member.rules.procedure;
    last[procedure.subject] = member.build(procedure.ret, &ending[states.len()..]);
    last
}

/// `inner`, with the environments of `outer`.
pub(super) fn under(member: Member, outer: &[String], inner: &[String]) -> Vec<String> {
    let mut moved = inner.to_vec();
    for position in member.layout().positions(Role::Environment) {
        moved[position].clone_from(&outer[position]);
    }
    moved
}

fn view(member: Member, given: &str) -> String {
    let (procedure, layout) = (member.rules.procedure, member.layout());
    let case = |kind, part: String| format!("Textbook.{kind} {given} {} {part}", member.tag());
    let ruled = member.rules.extended.iter().map(|rule| rule.head.constructor);
    let constructors = Vec::from_iter(ruled.chain(layout.closure).chain([procedure.ret]));
    let view = |id, fields: &[String], variables: &[String]| match member.extended_rule(id) {
        Some(rule) => case("Running", member.tree(rule, variables)),
        None if id == procedure.ret => {
            let states =
                layout.positions(Role::State).into_iter().map(|it| member.arguments()[it].clone());
            case("Finished", tuple(&states.chain(fields.to_vec()).collect::<Vec<_>>()))
        }
        None => case("Enclosing", tuple(&closures::inside(member, &member.arguments(), fields))),
    };
    on_subject(member, &constructors, view, &case("Running", format!("({})", node(member, "Fail"))))
}

/// Shows that the configuration which `clause` leads to is one that the end of its tree allows.
fn landing(member: Member, clause: Option<&Clause>) -> String {
    let (plan, procedure) = (member.group.plan, member.rules.procedure);
    let way = match clause.and_then(|clause| clause.outputs.get(procedure.subject)) {
        Some(Term::Construct(id, fields)) if *id == procedure.ret => {
            let is_split = |field: &Term| matches!(field, Term::Construct(id, _) if plan.partings.values().any(|it| it.projections.contains(id)));
            let side = if fields.iter().any(is_split) { "right" } else { "left" };
            format!("eexists; {}; {side}; ", first(SAME))
        }
        Some(Term::Construct(id, _)) if plan.derivation.frame(*id).is_some() => String::new(),
        Some(Term::Construct(id, _)) if Some(*id) == member.layout().closure => {
            "right; ".to_owned()
        }
        _ => "left; ".to_owned(),
    };
    format!("{way}exact {SAME}")
}
