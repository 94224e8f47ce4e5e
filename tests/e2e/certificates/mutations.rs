//! A certificate can fail: Coq refuses that of a small-step semantics with one fault in it.

use std::path::Path;

use skel_coq::{Check, Failure, Options, Toolchain};
use skel_lang::core::{Action, Element, Skeleton, Term};
use skel_lang::{Disk, Request};
use skel_transform::Rule;

use crate::support::REPOSITORY;

/// Alters the derived rule for `constructor` of the bundled `imp`, and shows Coq's verdict.
fn refusal(constructor: &str, mutate: impl FnOnce(&mut Rule)) -> String {
    let path = Path::new(REPOSITORY).join("semantics/languages/imp.sk");
    let loaded = skel_lang::load(&Disk, &path, &Request::default());
    let mut derivation =
        skel_transform::derive(&loaded.semantics.unwrap(), &Default::default()).unwrap();
    let wanted = derivation.semantics().constructors.position(|found| found.name == constructor);
    let mut rules = derivation.steps_mut().flat_map(|(_, rules)| rules);
    mutate(rules.find(|rule| Some(rule.constructor) == wanted).unwrap());
    drop(rules);

    let certificate = skel_coq::certificate("imp", &derivation, &Options::default()).unwrap();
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

#[test]
fn a_lost_rule_is_refused() {
    let lose =
        |rule: &mut Rule| rule.body = Element::new(Action::Branch(Vec::new()), rule.span).into();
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
