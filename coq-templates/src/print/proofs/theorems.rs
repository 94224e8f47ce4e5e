//! The three theorems of each procedure: their statements, and their proofs from the library's.

use super::group::{Group, Member, SAME, first, witnesses};
use super::injections::about;
use super::rule_trees::part_by_part;
use crate::Theorem;
use crate::plan::Plan;
use crate::print::terms::{Level, inject_all};
use crate::print::text::{
    Text, binders, conjunction_pattern, phrase, put, quantify, several, tuple, tuple_pattern, words,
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
            let (lemma, steps) = (member.name(what), group.name("implements"));
            put!(text, "Proof. exact (Source.{lemma} Steps.{steps}{more}). Qed.");
        }
    }
}

/// For `SourceProofs.v`, which is given what `StepProofs.v` proves.
pub(super) fn prove(group: &Group, text: &mut Text) {
    describes(group, text);
    let library = |theorem: &str| {
        let given = [group.name("next"), "_steps".to_owned(), group.name("describes")];
        phrase(group.on_source(&format!("Agreement.{theorem}")), &given)
    };
    for member in group.members() {
        let statements = Statements::of(member);
        let (arguments, results, tag) = (member.arguments(), member.results(), member.tag());
        let (call, values) = (tuple(&arguments), tuple(&results));
        let head = |what| {
            format!("{} (_steps : {})", member.name(what), group.on_machine("Trees.implements"))
        };
        text.about(&member.topic());

        text.lemma(head("finite"), &statements.finite);
        let refine = format!("refine ({} {tag} {call} {values} _ _)", library("finite"));
        text.tactics([
            phrase("intros", &[arguments.clone(), results].concat()),
            refine,
            "split".to_owned(),
        ]);
        let mut left: Vec<_> = arguments.iter().map(|name| format!("{name}'")).collect();
        let last = format!("intros {} _run", tuple_pattern(&left));
        left.remove(member.rules.procedure.subject);
        text.tactics([last].into_iter().chain(witnesses(&left)).chain(["exact _run".to_owned()]));
        left.push("_run".to_owned());
        let stated = format!("intros {}", conjunction_pattern(&left));
        text.tactics([stated, "eexists".to_owned(), first("_run"), format!("exact {SAME}")]);
        text.qed();

        let introduce = phrase("intros", &arguments);
        text.lemma(head("forever"), &statements.div_forever);
        text.tactics([
            introduce.clone(),
            format!("exact ({} {tag} {call})", library("div_forever")),
        ]);
        text.qed();

        let classical = "(_classical : forall _P : Prop, ~ ~ _P -> _P)";
        text.lemma(format!("{} {classical}", head("infinite")), &statements.infinite);
        text.tactics([
            introduce,
            format!("exact ({} _classical {tag} {call})", library("infinite")),
        ]);
        text.qed();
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
        let (names, procedure) = (&plan.spelling.procedures[&member.id], member.rules.procedure);
        let table = &plan.semantics.functions[member.id].variables;
        let mut locals = plan.spelling.globals.locals();
        let arguments: Vec<_> =
            procedure.parameters.iter().map(|&id| locals.claim(&table[id].name)).collect();
        let results = several(&mut locals, "result", member.result_types().len());
        let mut left: Vec<_> =
            arguments.iter().map(|name| locals.claim(&format!("{name}'"))).collect();

        let types = member.argument_types();
        let start = tuple(&inject_all(plan, &types, &arguments));
        let end =
            tuple(&member.finished(&left, &inject_all(plan, member.result_types(), &results)));
        let mut left_types = Level::Extended.types(plan, &types);
        left.remove(procedure.subject);
        left_types.remove(procedure.subject);
        let run = format!("star {} {start} {end}", names.step);
        let run = quantify("exists", &binders(&left, &left_types), run);

        let all = [arguments.clone(), results].concat();
        let big_step = phrase(&plan.spelling.functions[&member.id], &all);
        let all = binders(&all, &Level::Source.types(plan, &plan.signature(member.id)));
        let diverges = phrase(&names.diverges, &arguments);
        let arguments = binders(&arguments, &Level::Source.types(plan, &types));
        let forever = |link| {
            format!("forall {arguments},\n  {diverges} {link} forever {} {start}", names.step)
        };
        Statements {
            finite: format!("forall {all},\n  {big_step} <->\n  {run}"),
            div_forever: forever("->"),
            infinite: forever("<->"),
        }
    }
}
