//! Both ways between `div_p` and the trees. Coq must see the constructor that guards a corecursive
//! call, so the way back goes through `_Next_p`, a copy of `div_p` that is one layer deep.

use super::evaluation::{Aim, follow};
use super::group::{Group, Member, fields};
use crate::print::inductives::{constructor, until_last_call};
use crate::print::terms::{Level, inject_all};
use crate::print::text::{
    Text, apply, binders, cases_pattern, function_of_tuple, phrase, put, tuple, words,
};

pub(super) fn print(group: &Group, text: &mut Text) {
    for member in group.members() {
        hangs(member, text);
        one_layer(member, text);
    }
    text.about_nothing();
    group.by_cases(text, "next", &format!("{} _p -> Prop", group.name("arguments")), |member| {
        let types = Level::Source.types(group.plan, &member.argument_types());
        let next = phrase(member.name("Next"), &member.arguments());
        words([function_of_tuple(&member.arguments(), &types), next])
    });
    put!(text, "\nDefinition {} : Prop :=", group.name("Unfolding"));
    put!(
        text,
        "  forall _p _a, {} _p _a -> {} _p _a.",
        group.on_source("Trees.endless"),
        group.name("next")
    );
    group.blocks().for_each(|block| text.mutual("CoFixpoint", block, coinduction));
}

fn argument_binders(member: Member) -> String {
    binders(&member.arguments(), &Level::Source.types(member.group.plan, &member.argument_types()))
}

fn diverges(member: Member) -> String {
    phrase(&member.group.plan.spelling.procedures[&member.id].diverges, &member.arguments())
}

fn hangs(member: Member, text: &mut Text) {
    let terms = member.terms(Level::Source);
    let arguments = tuple(&inject_all(terms.plan, &member.argument_types(), &member.arguments()));
    let tree = format!("({})", member.on_runs("Trees.tree_of", &[arguments]));
    text.about(&member.topic());
    text.lemma(
        format!(
            "{} {} (_H : {})",
            member.name("hangs"),
            argument_binders(member),
            diverges(member)
        ),
        member.on_source("Trees.hangs", &[tree]),
    );
    let clauses = member.rules.source.iter().flat_map(|rule| &rule.infinite);
    let cases = cases_pattern(clauses.map(|clause| words(fields(&terms, clause))));
    text.tactics([format!("destruct _H as {cases}")]);
    for rule in &member.rules.source {
        text.about(&rule.head.topic);
        (rule.infinite.iter())
            .for_each(|clause| text.tactics(follow(member, clause, Aim::Divergence)));
    }
    text.about(&member.topic());
    text.qed();
}

fn one_layer(member: Member, text: &mut Text) {
    let (terms, name) = (member.terms(Level::Source), member.name("Next"));
    let arrows = Level::Source.arrows(terms.plan, &member.argument_types(), "Prop");
    put!(text, "\nVariant {name} : {arrows} :=");
    for clause in member.rules.source.iter().flat_map(|rule| &rule.infinite) {
        let premises = until_last_call(&terms, clause, |callee, arguments| {
            member.group.member(callee).on_source("Trees.endless", &[tuple(arguments)])
        });
        let conclusion = phrase(&name, &terms.all(&clause.inputs));
        let binders = terms.binders(&clause.variables);
        constructor(text, &format!("_layer_{}", clause.name), &binders, premises, &conclusion);
    }
    text.append(".");
}

fn coinduction(text: &mut Text, keyword: &str, member: Member) {
    let terms = member.terms(Level::Source);
    let (arguments, goal) = (tuple(&member.arguments()), diverges(member));
    let endless = member.on_source("Trees.endless", std::slice::from_ref(&arguments));
    let next = phrase(member.name("Next"), &member.arguments());
    let (name, unfolding) = (member.name("loops"), member.group.name("Unfolding"));
    text.about(&member.topic());
    put!(
        text,
        "{keyword} {name} (_U : {unfolding}) {} (_H : {endless}) : {goal} :=",
        argument_binders(member)
    );
    put!(
        text,
        "  match (_U {} {arguments} _H : {next}) in {next} return {goal} with",
        member.tag()
    );
    for clause in member.rules.source.iter().flat_map(|rule| &rule.infinite) {
        let (_, callee, arguments) = terms.plan.split_last_call(clause);
        let pattern = fields(&terms, clause);
        let mut given = pattern.clone();
        let again =
            [vec!["_U".to_owned()], terms.all(arguments), given.pop().into_iter().collect()];
        given.push(apply(member.group.member(callee).name("loops"), &again.concat()));
        put!(
            text,
            "  | _layer_{} => {}",
            phrase(&clause.name, &pattern),
            phrase(&clause.name, &given)
        );
    }
    text.line("  end");
}
