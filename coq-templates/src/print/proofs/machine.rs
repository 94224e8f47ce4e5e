//! The proofs of the abstract machine, for `library/Machine.v`. All procedures are in one group.

use skel_lang::core::{ConstructorId, Term};
use skel_transform::paths::Premise;

use super::group::{Group, Member, SAME, first, turns, witnesses};
use super::rule_trees::{node, record, rule_by_subject};
use super::step_proofs::{Place, Walk, construct};
use super::style::{Library, Run, Style};
use crate::plan::{Clause, Event, ExtendedRule, Plan};
use crate::print::terms::Level;
use crate::print::text::{
    Text, apply, cases_pattern, function_of_tuple, numbered, phrase, put, tuple, tuple_pattern,
    words,
};

pub(super) struct Machine;

impl Style for Machine {
    fn library(&self) -> Library {
        Library {
            module: "Machine",
            adequacy: "Machine",
            files: &[("Machine.v", &["Trees.v"], include_str!("../../../library/Machine.v"))],
            rules_require: &["Derived.v", "Machine.v"],
        }
    }

    fn machine(&self, group: &Group, text: &mut Text) {
        let (plan, machine) = (group.plan, machine(group.plan));
        let state = Level::Extended.ty(plan, machine.state);
        put!(text, "\nDefinition {} := {state}.", group.name("state"));
        put!(text, "Definition {} := {}.", group.name("step"), plan.spelling.transition);
        let stack_of = |one: Member| machine.stack_of(one.id);
        group.by_cases(text, "stack", "Type", |one| Level::Extended.ty(plan, stack_of(one).ty));
        let at_p = |what| group.name(what) + " _p";
        group.by_cases(text, "empty", &at_p("stack"), |one| one.build(stack_of(one).empty, &[]));
        let to_state = |what| format!("{} -> {} -> {state}", at_p(what), at_p("stack"));
        group.by_cases(text, "start", &to_state("call"), |one| {
            let call = |arguments: &[String]| one.build(machine.calls[&one.id], arguments);
            let Some(wrapper) = one.rules.procedure.wrapper else {
                return words([one.of_arguments(&one.arguments()), call(&one.arguments())]);
            };
            let fields = field_names(plan, wrapper);
            format!(
                "fun _a => match _a with {} => {} end",
                one.build(wrapper, &fields),
                call(&fields)
            )
        });
        group.by_cases(text, "give", &to_state("result"), |one| {
            words([one.of_results(), one.build(stack_of(one).ret, &one.results())])
        });
        rule_by_subject(group, text);
        task(group, text);
        let fields =
            ["signature", "state", "step", "stack", "empty", "start", "give", "rule", "task"];
        record(group, text, "Machine", "machine", &fields);
    }

    fn suspension(&self, member: Member, call: &Premise, rest: String) -> String {
        let terms = member.terms(Level::Extended);
        let Some((callee, given, _)) = terms.plan.procedure_call(call) else { return rest };
        let callee = member.group.member(callee);
        let (arguments, saved) = given.split_at(callee.arguments().len());
        let results = terms.variables(&call.binds);
        let types = Level::Extended.types(terms.plan, callee.result_types());
        let rest = phrase(rest, &[terms.all(saved), results.clone()].concat());
        let rest = format!("({} {rest})", function_of_tuple(&results, &types));
        phrase(node(member, "Call"), &[callee.tag(), terms.tuple(arguments), rest])
    }

    fn explained(&self, member: Member) -> String {
        member.group.on_machine("explained")
    }

    fn explain(&self, member: Member, clause: &Clause) -> Vec<String> {
        let terms = member.terms(Level::Extended);
        let (mut tactics, mut hypotheses) = (Vec::new(), (0..).map(|number| format!("_H{number}")));
        for event in &clause.trail {
            match event {
                Event::Choice { index, among } => {
                    tactics.extend(turns(*index, *among).into_iter().map(str::to_owned))
                }
                Event::Premise(premise) => {
                    tactics.extend(witnesses(&terms.variables(&premise.binds)));
                    tactics.extend(hypotheses.next().map(first));
                }
                Event::Pass => {}
            }
        }
        [tactics, landing(member, Some(clause))].concat()
    }

    fn standing(&self, member: Member, rule: &ExtendedRule) -> Vec<String> {
        let terms = member.terms(Level::Extended);
        let below = rule.head.variables.last().map(|&stack| terms.variable(stack));
        below.into_iter().chain(terms.all(&rule.head.configuration)).collect()
    }

    fn in_place<'a>(&self, _: &mut Walk<'a, '_>, _: &Premise, _: &mut Place<'a>) {
        unreachable!("no call of a machine steps in place")
    }

    fn leave<'a>(&self, walk: &mut Walk<'a, '_>, place: Place<'a>) {
        let (member, clause) = (walk.member, walk.steps.next());
        let by = &member.group.plan.spelling.procedures[&member.id].transition;
        let step = format!("({by} _ _ {})", construct(clause, &place.proofs));
        walk.text
            .tactics([vec!["eexists".to_owned(), first(step)], landing(member, clause)].concat());
    }

    fn implements(&self, group: &Group, text: &mut Text) {
        group.members().for_each(|member| call_covered(member, text));
        text.about_nothing();
        text.lemma(group.name("implements"), group.on_machine("implements"));
        let cases = cases_pattern(group.members().map(|_| "_c _d _step".to_owned()));
        text.tactics(["split".to_owned(), format!("intros _x _y {cases}")]);
        text.tactics(
            group.members().map(|one| format!("exact ({} _c _d _step)", one.name("explained"))),
        );
        all_covered(group, text);
        group.each(text, |one| {
            let arguments = match one.rules.procedure.wrapper {
                Some(wrapper) => cases_pattern([words(field_names(group.plan, wrapper))]),
                None => tuple_pattern(&one.arguments()),
            };
            vec![format!("intros {arguments} _k"), format!("exact {SAME}")]
        });
        group.each(text, |one| {
            vec![format!("intros {}", tuple_pattern(&one.results())), format!("exact {SAME}")]
        });
        group.each(text, |one| {
            let (results, others) = (one.results(), numbered("_s", one.results().len()));
            let fields = field_names(group.plan, one.rules.procedure.ret);
            let (state, given) =
                (one.build(one.rules.procedure.ret, &fields), &fields[..results.len()]);
            let results_of = format!(
                "fun _x => match _x with {state} => {} | _ => {} end",
                tuple(given),
                tuple(&results)
            );
            vec![
                format!("intros {} {} _E", tuple_pattern(&results), tuple_pattern(&others)),
                format!("exact (Logic.f_equal ({results_of}) _E)"),
            ]
        });
        text.qed();
    }

    fn run(&self, member: Member, arguments: &[String], results: &[String], _: &[String]) -> Run {
        let (plan, machine) = (member.group.plan, machine(member.group.plan));
        let stack = machine.stack_of(member.id);
        let empty = [member.build(stack.empty, &[])];
        Run {
            step: plan.spelling.transition.clone(),
            start: member.build(machine.calls[&member.id], &[arguments, &empty].concat()),
            end: member.build(stack.ret, &[results, &empty].concat()),
            unknowns: String::new(),
        }
    }
}

fn machine<'a>(plan: &Plan<'a>) -> &'a skel_transform::Machine {
    plan.derivation.machine().expect("a procedure has a machine in this style")
}

fn field_names(plan: &Plan, constructor: ConstructorId) -> Vec<String> {
    numbered("_f", plan.semantics.constructors[constructor].fields.len())
}

/// The arguments of a procedure, from the fields of its `Call_p`, and the stack.
fn arguments_in(member: Member, fields: &[String]) -> (Vec<String>, String) {
    let (given, stack) = fields.split_at(fields.len() - 1);
    let wrapped = member.rules.procedure.wrapper.map(|wrapper| vec![member.build(wrapper, given)]);
    (wrapped.unwrap_or(given.to_vec()), stack[0].clone())
}

/// Each frame of a stack: its procedure, its rule, and names for the variables of that rule.
fn frames<'g>(
    group: &'g Group,
    stack: &skel_transform::Stack,
) -> Vec<(Member<'g>, &'g ExtendedRule, Vec<String>)> {
    let plan = group.plan;
    let results = numbered("_r", plan.semantics.constructors[stack.ret].fields.len() - 1);
    Vec::from_iter(plan.semantics.constructors_of(stack.ty).iter().filter_map(|&id| {
        let member = group.member(plan.derivation.frame(id)?.procedure);
        Some((member, member.extended_rule(id)?, [results.clone(), field_names(plan, id)].concat()))
    }))
}

/// The pattern of a stack's `Ret_p`, whose own stack is `_k`.
fn returning(plan: &Plan, stack: &skel_transform::Stack) -> Vec<String> {
    let results = numbered("_r", plan.semantics.constructors[stack.ret].fields.len() - 1);
    [results, vec!["_k".to_owned()]].concat()
}

fn task(group: &Group, text: &mut Text) {
    let (plan, machine) = (group.plan, machine(group.plan));
    let given = words([group.name("signature"), group.name("stack")]);
    let spell = |id, fields: &[String]| phrase(Level::Extended.constructor(plan, id), fields);
    let (name, state) = (group.name("task"), group.name("state"));
    put!(text, "\nDefinition {name} (_x : {state}) : Machine.task {given} :=\n  match _x with");
    for member in group.members() {
        let (call, tag) = (machine.calls[&member.id], member.tag());
        let fields = field_names(plan, call);
        let (arguments, below) = arguments_in(member, &fields);
        let tree = apply(group.name("rule"), &[tag.clone(), tuple(&arguments)]);
        put!(text, "  | {} => Machine.Task {given} {tag} {tree} {below}", spell(call, &fields));
    }
    for stack in &machine.stacks {
        put!(text, "  | {} =>\n      match _k with", spell(stack.ret, &returning(plan, stack)));
        put!(text, "      | {} => Machine.Idle {given}", spell(stack.empty, &[]));
        for (member, rule, names) in frames(group, stack) {
            let id = rule.head.constructor;
            let task = [member.tag(), member.tree(rule, &names), names[names.len() - 1].clone()];
            put!(
                text,
                "      | {} => Machine.Task {given} {}",
                spell(id, &field_names(plan, id)),
                words(task)
            );
        }
        text.line("      end");
    }
    text.line("  end.");
}

/// Every `Call_p` state has the transitions of its rule.
fn call_covered(member: Member, text: &mut Text) {
    let (plan, procedure) = (member.group.plan, member.rules.procedure);
    let call = machine(plan).calls[&member.id];
    let fields = numbered("_a", plan.semantics.constructors[call].fields.len());
    let covered = phrase(member.group.on_machine("covered"), &[member.build(call, &fields)]);
    text.about(&member.topic());
    text.lemma(member.name("covered"), format!("forall {}, {covered}", words(&fields)));
    text.tactics([phrase("intros", &fields)]);
    let walks = |id, variables: &[String]| match member.extended_rule(id) {
        Some(_) => format!("exact ({})", phrase(member.rule_name("walks", id), variables)),
        None => "exact Logic.I".to_owned(),
    };
    if let Some(wrapper) = procedure.wrapper {
        text.tactics([walks(wrapper, &fields)]);
        return text.qed();
    }
    let constructors = plan.semantics.constructors_of(member.argument_types()[procedure.subject]);
    let cases = cases_pattern(constructors.iter().map(|&id| words(field_names(plan, id))));
    text.tactics([format!("destruct {} as {cases}", fields[procedure.subject])]);
    for &id in constructors {
        let mut variables = fields.clone();
        variables.splice(procedure.subject..=procedure.subject, field_names(plan, id));
        text.tactics([walks(id, &variables)]);
    }
    text.qed();
}

fn all_covered(group: &Group, text: &mut Text) {
    let (plan, machine) = (group.plan, machine(group.plan));
    let calls = machine.calls.values().map(|&call| words(field_names(plan, call)));
    let returns = machine.stacks.iter().map(|stack| words(returning(plan, stack)));
    text.tactics([format!("intros {}", cases_pattern(calls.chain(returns)))]);
    for member in group.members() {
        let fields = field_names(plan, machine.calls[&member.id]);
        text.tactics([format!("exact ({})", phrase(member.name("covered"), &fields))]);
    }
    for stack in &machine.stacks {
        let constructors = plan.semantics.constructors_of(stack.ty).iter();
        let cases = cases_pattern(constructors.map(|&id| words(field_names(plan, id))));
        text.tactics([format!("destruct _k as {cases}"), "exact Logic.I".to_owned()]);
        for (member, rule, names) in frames(group, stack) {
            let walks = member.rule_name("walks", rule.head.constructor);
            text.tactics([format!("exact ({})", phrase(walks, &names))]);
        }
    }
}

/// Shows that the state which `clause` leads to is the one that the end of its tree asks for.
fn landing(member: Member, clause: Option<&Clause>) -> Vec<String> {
    let (plan, same) = (member.group.plan, format!("exact {SAME}"));
    let Some([Term::Construct(state, fields)]) = clause.map(|clause| &clause.outputs[..]) else {
        return vec![same];
    };
    let Some((&callee, _)) = machine(plan).calls.iter().find(|(_, call)| *call == state) else {
        return vec![same];
    };
    let is_framed = matches!(fields.last(), Some(Term::Construct(..)));
    if callee == member.id && !is_framed {
        return vec![same];
    }
    let results = tuple_pattern(&member.group.member(callee).results());
    let waits = match is_framed {
        true => format!("left; intros {results}; {same}"),
        false => format!("right; intros {results}; eexists; split; {same}"),
    };
    vec![format!("eexists; {}; {waits}", first(SAME))]
}
