//! A certificate can fail: Coq refuses that of a small-step semantics with one fault in it.

use std::path::Path;

use skel_coq::{Check, Failure, Options, Toolchain};
use skel_lang::core::{Action, Element, Skeleton, Term};
use skel_lang::{Disk, Request};
use skel_transform::{Rule, Style};

use crate::support::REPOSITORY;

fn refusal(constructor: &str, mutate: impl FnOnce(&mut Rule)) -> String {
    refusal_in("imp", Style::Paper, constructor, mutate)
}

/// Alters the derived rule for `constructor` of a bundled language, and shows Coq's verdict.
fn refusal_in(
    name: &str,
    style: Style,
    constructor: &str,
    mutate: impl FnOnce(&mut Rule),
) -> String {
    let path = Path::new(REPOSITORY).join(format!("semantics/languages/{name}.sk"));
    let loaded = skel_lang::load(&Disk, &path, &Request::default());
    let mut options = skel_transform::Options::default();
    options.style = style;
    let mut derivation = skel_transform::derive(&loaded.semantics.unwrap(), &options).unwrap();
    let wanted = derivation.semantics().constructors.position(|found| found.name == constructor);
    let mut rules = derivation.steps_mut().flat_map(|(_, rules)| rules);
    mutate(rules.find(|rule| Some(rule.constructor) == wanted).unwrap());
    drop(rules);

    let certificate = skel_coq::certificate(name, &derivation, &Options::default()).unwrap();
    let verdict =
        Toolchain::find(None).unwrap().check(&certificate, None, &Check::default(), &mut |_| {});
    let failure = verdict.expect_err("a wrong semantics is certified");
    let Failure::Refused { job, about: Some((_, span)), .. } = &failure else {
        panic!("Coq did not refuse a rule: {failure:?}");
    };
    // The definitions are well formed; it is a proof that fails.
    assert_eq!(job, "StepProofs.v");
    let rule = loaded.sources.text(*span).lines().next().unwrap().to_owned();
    format!("{failure}: {rule}")
}

fn alternatives(skeleton: &mut Skeleton) -> &mut Vec<Skeleton> {
    match &mut skeleton.last.action {
        Action::Branch(alternatives) => alternatives,
        other => panic!("no branching: {other:?}"),
    }
}

fn next_configuration(skeleton: &mut Skeleton) -> &mut Vec<Term> {
    match &mut skeleton.last.action {
        Action::Return(configuration) => configuration,
        other => panic!("no return: {other:?}"),
    }
}

/// What the rule does once its first call has finished.
fn after_first_call(rule: &mut Rule) -> &mut Skeleton {
    &mut alternatives(&mut rule.body)[1]
}

fn lose(rule: &mut Rule) {
    rule.body = Element::new(Action::Branch(Vec::new()), rule.span).into();
}

fn fields(term: &mut Term) -> &mut Vec<Term> {
    match term {
        Term::Construct(_, fields) => fields,
        other => panic!("no constructor: {other:?}"),
    }
}

#[test]
fn a_lost_rule_is_refused() {
    insta::assert_snapshot!(refusal("Skip", lose), @"Coq refused the certificate at the rule of `exec` for `Skip`: Skip");
}

#[test]
fn a_wrong_extra_rule_is_refused() {
    // Besides its own steps, a sequence may skip its first half.
    let gain = |rule: &mut Rule| {
        let mut skip = after_first_call(rule).clone();
        let mut inside = alternatives(&mut rule.body)[0].clone();
        let Action::Call(_, arguments) = inside.bindings.remove(0).element.action else {
            panic!("a step inside starts with a call");
        };
        skip.bindings.clear();
        next_configuration(&mut skip)[0] = arguments[0].clone();
        alternatives(&mut rule.body).push(skip);
    };
    insta::assert_snapshot!(refusal("Seq", gain), @"Coq refused the certificate at the rule of `exec` for `Seq`: Seq (c1, c2)");
}

#[test]
fn swapped_branches_are_refused() {
    let swap = |rule: &mut Rule| {
        let [yes, no] = &mut alternatives(after_first_call(rule))[..] else {
            panic!("a conditional has two branches");
        };
        std::mem::swap(&mut yes.last, &mut no.last);
    };
    insta::assert_snapshot!(refusal("If", swap), @"Coq refused the certificate at the rule of `exec` for `If`: If (e, c1, c2)");
}

#[test]
fn a_stale_state_is_refused() {
    // After a step in the loop's test, the configuration keeps the store from before that step.
    let stale = |rule: &mut Rule| {
        let before = Term::Variable(rule.fields[0]);
        let inside = &mut alternatives(&mut rule.body)[0];
        let Term::Construct(_, fields) = &mut next_configuration(inside)[1] else {
            panic!("a step inside keeps the constructor");
        };
        fields[0] = before;
    };
    insta::assert_snapshot!(refusal("While1", stale), @"Coq refused the certificate at the rule of `exec` for `While`: While (e, c1)");
}

#[track_caller]
fn is_refused(name: &str, style: Style, constructor: &str, rule: &str, mutate: fn(&mut Rule)) {
    let verdict = refusal_in(name, style, constructor, mutate);
    assert!(
        verdict.starts_with("Coq refused") && verdict.contains(&format!("for `{rule}`")),
        "{verdict}"
    );
}

#[test]
fn a_lost_rule_is_refused_in_the_other_styles() {
    is_refused("cbv", Style::Textbook, "Closure_eval", "Closure_eval", lose);
    is_refused("cbv", Style::Textbook, "Lam", "Lam", lose);
    is_refused("cbv", Style::Machine, "App2", "App", lose);
}

#[test]
fn a_wrong_frame_is_refused() {
    // The frame of an application keeps the function in place of the argument.
    is_refused("cbv", Style::Machine, "App", "App", |rule| {
        let call = fields(&mut next_configuration(&mut rule.body)[0]);
        fields(&mut call[2])[1] = call[1].clone();
    });
    // After a step of the function, the two halves change places.
    is_refused("cbv", Style::Textbook, "App", "App", |rule| {
        fields(&mut next_configuration(&mut alternatives(&mut rule.body)[0])[1]).swap(0, 1);
    });
}

#[test]
fn a_stale_state_is_refused_in_the_other_styles() {
    // A step in the first half of a sequence leaves the store as it was.
    is_refused("imp-try", Style::Textbook, "Seq", "Seq", |rule| {
        let inside = &mut alternatives(&mut rule.body)[0];
        next_configuration(inside)[0] = inside.bindings[0].element.action.terms()[0].clone();
    });
    // An assignment returns the store that it was given.
    is_refused("imp", Style::Machine, "Assign1", "Assign", |rule| {
        let before = rule.body.bindings[0].element.action.terms()[0].clone();
        fields(&mut next_configuration(&mut rule.body)[0])[0] = before;
    });
}

#[test]
fn a_wrong_environment_is_refused() {
    // A body runs in the environment of its call, and not in that of its closure.
    is_refused("cbv", Style::Textbook, "App", "App", |rule| {
        let next = next_configuration(&mut alternatives(after_first_call(rule))[1]);
        fields(&mut next[1])[0] = next[0].clone();
    });
    // A body runs without its argument.
    is_refused("cbv", Style::Machine, "App2", "App", |rule| {
        let unextended = rule.body.bindings[1].element.action.terms()[0].clone();
        fields(&mut next_configuration(&mut rule.body)[0])[0] = unextended;
    });
}
