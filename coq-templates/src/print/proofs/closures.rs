//! The three steps of a closure in the textbook style are those of `Textbook.closure_step`.

use skel_lang::core::Term;
use skel_transform::Role;

use super::group::{Member, SAME};
use super::sizes::closure_is_larger;
use super::step_proofs::construct;
use super::textbook::{ending_names, under};
use crate::plan::Clause;
use crate::print::terms::Level;
use crate::print::text::{Text, apply, numbered, phrase, tuple, tuple_pattern, words};

/// The positions in a configuration of the fields of the closure.
fn held(member: Member) -> Vec<usize> {
    [member.layout().positions(Role::Environment), vec![member.rules.procedure.subject]].concat()
}

fn fields_of(member: Member, inner: &[String]) -> Vec<String> {
    held(member).into_iter().map(|position| inner[position].clone()).collect()
}

/// `inner` in a closure, under the environments of `outer`. With no closure, it is just `inner`.
pub(super) fn enclose(member: Member, outer: &[String], inner: &[String]) -> Vec<String> {
    let Some(closure) = member.layout().closure else { return inner.to_vec() };
    let mut enclosed = under(member, outer, inner);
    enclosed[member.rules.procedure.subject] = member.build(closure, &fields_of(member, inner));
    enclosed
}

/// The configuration in a closure that has these fields, and is the subject of `outer`.
pub(super) fn inside(member: Member, outer: &[String], fields: &[String]) -> Vec<String> {
    let mut inner = outer.to_vec();
    held(member).into_iter().zip(fields).for_each(|(at, field)| inner[at].clone_from(field));
    inner
}

/// None unless `clause` is a step of the closure.
pub(super) fn explain(member: Member, clause: &Clause) -> Option<Vec<String>> {
    let (terms, subject) = (member.terms(Level::Extended), member.rules.procedure.subject);
    let opened = |configuration: &[Term]| match configuration.get(subject)? {
        Term::Construct(id, fields) if Some(*id) == member.layout().closure => {
            Some(tuple(&inside(member, &terms.all(configuration), &terms.all(fields))))
        }
        _ => None,
    };
    let (outer, inner) = ("_".to_owned(), opened(&clause.inputs)?);
    let by = |way, more: &[String]| member.on_machine(way, &[&[outer, inner], more].concat());
    Some(match (opened(&clause.outputs), clause.premises().count()) {
        (Some(next), 1) => {
            vec!["rewrite _H0".to_owned(), format!("exact ({})", by("gives_way", &[next]))]
        }
        (Some(next), _) => {
            let [x, y] = ["_a", "_b"].map(|stem| numbered(stem, member.arguments().len()));
            let subject_of = words([member.of_arguments(&x), x[subject].clone()]);
            let is_closure = format!("(Logic.f_equal ({subject_of}) _E)");
            vec![
                format!("refine ({})", by("steps_inside", &[next, "_ _H1".to_owned()])),
                format!("intros {} {} _E", tuple_pattern(&x), tuple_pattern(&y)),
                format!(
                    "exact {}",
                    apply("_H0", &[fields_of(member, &y), vec![is_closure]].concat())
                ),
            ]
        }
        (None, _) => {
            let states = member.layout().positions(Role::State).into_iter();
            let mut ending =
                Vec::from_iter(states.filter_map(|it| clause.outputs.get(it).cloned()));
            if let Some(Term::Construct(_, fields)) = clause.outputs.get(subject) {
                ending.extend_from_slice(fields);
            }
            vec![format!("exact ({})", by("goes_away", &[terms.tuple(&ending)]))]
        }
    })
}

/// Proves `has_closures`, if the procedure has a closure.
pub(super) fn laws(member: Member, text: &mut Text) {
    let Some(closure) = member.layout().closure else { return };
    let Some(rule) = member.rules.steps.iter().find(|it| it.head.constructor == closure) else {
        return;
    };
    let subject = member.rules.procedure.subject;
    let [c, d, e] = ["_c", "_d", "_e"].map(|stem| numbered(stem, member.arguments().len()));
    let [outer, inner, next] = [&c, &d, &e].map(|names| tuple_pattern(names));
    let ending = tuple_pattern(&ending_names(member));
    let step = |index: usize, proofs: &[&str]| {
        construct(rule.clauses.get(index), &Vec::from_iter(proofs.iter().map(|&it| it.to_owned())))
    };
    text.about(&rule.head.topic);
    text.lemma(member.name("closures"), member.on_machine("has_closures", &[]));
    text.tactics([format!("intros {outer} _d"), "split; [| split]".to_owned()]);
    text.tactics([format!("destruct _d as {inner}; exact {SAME}")]);
    let larger = closure_is_larger(member, &rule.head, &fields_of(member, &d));
    text.tactics([format!("destruct _d as {inner}; exact {larger}")]);
    let cases = format!("[{inner} {next} | {inner} {next} _open _step | {inner} {ending}]");
    text.tactics([format!("intros _next _move; destruct _move as {cases}")]);
    text.tactics([format!("exact {}", step(0, &[SAME]))]);
    let nested = numbered("_f", held(member).len());
    let mut replaced = d.clone();
    "_t".clone_into(&mut replaced[subject]);
    let same = format!("(Logic.f_equal (fun _t => {}) _E)", tuple(&replaced));
    text.tactics([
        format!("refine {}", step(1, &["_", "_step"])),
        format!("{} _E", phrase("intros", &nested)),
        format!("exact (_open {} {} {same})", tuple(&d), tuple(&inside(member, &d, &nested))),
    ]);
    text.tactics([format!("exact {}", step(2, &[]))]);
    text.qed();
}
