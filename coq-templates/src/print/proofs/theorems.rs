//! The three theorems of each procedure: their statements, and their proofs from the library's.

use skel_lang::core::{TypeId, VariableId};

use super::group::{Group, Member};
use super::injections::about;
use super::rule_trees::part_by_part;
use super::style::Run;
use crate::Theorem;
use crate::plan::Plan;
use crate::print::terms::{Level, inject_all};
use crate::print::text::{
    Text, apply, binders, numbered, phrase, put, quantify, several, tuple, tuple_pattern, words,
};

/// Each `Print Assumptions` walks the proofs of a whole group. With more procedures than this, one
/// is asked of all the constructive theorems together, and one of all the classical ones.
const PROCEDURES_ASKED_APART: usize = 4;

pub(in crate::print) fn list(plan: &Plan) -> Vec<Theorem> {
    let apart = plan.procedures.len() <= PROCEDURES_ASKED_APART;
    let all = plan.spelling.procedures.values().flat_map(|names| {
        [(&names.finite, false), (&names.div_forever, false), (&names.infinite, true)]
    });
    let theorem = |(position, (name, classical)): (usize, (&String, bool))| Theorem {
        name: name.clone(),
        classical,
        question: if apart { position } else { classical.into() },
    };
    all.enumerate().map(theorem).collect()
}

/// For `Theorems.v`.
pub(super) fn state(group: &Group, text: &mut Text) {
    for member in group.members() {
        let names = &group.plan.spelling.procedures[&member.id];
        let statements = Statements::of(member);
        text.about(&member.topic());
        for (name, statement, what, more) in [
            (&names.finite, &statements.finite, "finite", ""),
            (&names.div_forever, &statements.div_forever, "forever", ""),
            (&names.infinite, &statements.infinite, "infinite", " Classical_Prop.NNPP"),
        ] {
            put!(text, "\nTheorem {name} : {statement}.");
            let (lemma, steps) = (member.name(what), group.name("adequate"));
            put!(text, "Proof. exact (Source.{lemma} Steps.{steps}{more}). Qed.");
        }
    }
}

/// For `SourceProofs.v`, which is given what `StepProofs.v` proves.
pub(super) fn prove(group: &Group, text: &mut Text) {
    describes(group, text);
    let library = |theorem: &str| {
        let given = [group.name("next"), group.name("describes"), "_steps".to_owned()];
        phrase(group.on_source(&format!("Trees.{theorem}")), &given)
    };
    for member in group.members() {
        let statements = Statements::of(member);
        let (names, results) = (numbered("_a", quantified(member).len()), member.results());
        let call = words([member.tag(), tuple(&arguments(member, &names))]);
        let head =
            |what| format!("{} (_steps : {})", member.name(what), group.on_runs("Trees.adequate"));
        text.about(&member.topic());

        text.lemma(head("finite"), &statements.finite);
        text.tactics([phrase("intros", &[names.clone(), results.clone()].concat())]);
        text.tactics(
            group.style.finite(member, words([library("finite"), call.clone(), tuple(&results)])),
        );
        text.qed();

        text.lemma(head("forever"), &statements.div_forever);
        let introduce = phrase("intros", &[&names[..], &["_H".to_owned()]].concat());
        text.tactics([introduce, format!("exact ({} {call} _H)", library("div_forever"))]);
        text.qed();

        let classical = "(_classical : forall _P : Prop, ~ ~ _P -> _P)";
        text.lemma(format!("{} {classical}", head("infinite")), &statements.infinite);
        let theorem = format!("exact ({} _classical {call})", library("infinite"));
        text.tactics([phrase("intros", &names), theorem]);
        text.qed();
    }
}

/// What the theorems quantify over: the parameters, but a machine's states have no wrapper.
fn quantified<'a>(member: Member<'a>) -> &'a [VariableId] {
    let procedure = member.rules.procedure;
    if is_unwrapped(member) { &procedure.rules[0].fields } else { &procedure.parameters }
}

fn is_unwrapped(member: Member) -> bool {
    member.group.plan.derivation.machine().is_some() && member.rules.procedure.wrapper.is_some()
}

/// The arguments of `bs_p`, from names for what is [`quantified`].
fn arguments(member: Member, names: &[String]) -> Vec<String> {
    match member.rules.procedure.wrapper.filter(|_| is_unwrapped(member)) {
        Some(wrapper) => vec![apply(Level::Source.constructor(member.group.plan, wrapper), names)],
        None => names.to_vec(),
    }
}

fn describes(group: &Group, text: &mut Text) {
    let plan = group.plan;
    text.about_nothing();
    text.lemma(
        group.name("describes"),
        words([group.on_source("Trees.describes"), group.name("next")]),
    );
    text.tactics(["split"]);
    group.each(text, |member| {
        let injective = |ty| about(plan, "injective", ty);
        vec![format!(
            "exact {}",
            part_by_part(plan, member.result_types(), "_injective", injective)
        )]
    });
    let by_lemma = |member: Member, what: &str, given: &str, tuples: &[Vec<String>]| {
        let introduce = words(tuples.iter().map(|names| tuple_pattern(names)));
        let lemma = phrase(words([&member.name(what), given]), &tuples.concat());
        vec![format!("intros {introduce}"), format!("exact ({lemma})")]
    };
    group.each(text, |member| {
        by_lemma(member, "evaluates", "", &[member.arguments(), member.results()])
    });
    group.each(text, |member| by_lemma(member, "hangs", "", &[member.arguments()]));
    group.each(text, |member| vec![format!("exact {}", member.name("described"))]);
    text.tactics(["intros _U"]);
    group.each(text, |member| by_lemma(member, "loops", "_U", &[member.arguments()]));
    text.qed();
}

struct Statements {
    finite: String,
    div_forever: String,
    infinite: String,
}

impl Statements {
    fn of(member: Member) -> Self {
        let plan = member.group.plan;
        let table = &plan.semantics.functions[member.id].variables;
        let mut locals = plan.spelling.globals.locals();
        let names =
            Vec::from_iter(quantified(member).iter().map(|&id| locals.claim(&table[id].name)));
        let results = several(&mut locals, "result", member.result_types().len());
        let left = Vec::from_iter(names.iter().map(|name| locals.claim(&format!("{name}'"))));
        let types = Vec::from_iter(quantified(member).iter().map(|&id| table[id].ty));
        let given = inject_all(plan, member.result_types(), &results);
        let Run { step, start, end, unknowns } =
            member.group.style.run(member, &inject_all(plan, &types, &names), &given, &left);
        let run = quantify("exists", &unknowns, format!("star {step} {start} {end}"));

        let arguments = arguments(member, &names);
        let big_step =
            phrase(&plan.spelling.functions[&member.id], &[&arguments[..], &results].concat());
        let diverges = phrase(&plan.spelling.procedures[&member.id].diverges, &arguments);
        let for_all = |names: &[String], types: &[TypeId], claim: String| match names {
            [] => claim,
            _ => {
                format!("forall {},\n  {claim}", binders(names, &Level::Source.types(plan, types)))
            }
        };
        let forever =
            |link| for_all(&names, &types, format!("{diverges} {link} forever {step} {start}"));
        let (all, all_types) =
            ([&names[..], &results].concat(), [&types, member.result_types()].concat());
        Statements {
            finite: for_all(&all, &all_types, format!("{big_step} <->\n  {run}")),
            div_forever: forever("->"),
            infinite: forever("<->"),
        }
    }
}
