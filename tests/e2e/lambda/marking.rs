//! The marking algorithm against the definition of a skeleton.

use super::random::{Fragment, abstraction};
use super::reference::Term::{self, App, Bound, Free, Lam};
use super::{refusal, run};

/// What is left of a part of a value once each maximal sub-term that uses no variable of the value
/// is moved to `flesh`, and replaced by its number. A lone variable stays.
fn skeleton(term: &Term, flesh: &mut Vec<Term>) -> Term {
    match term {
        Bound(_) | Free(_) => term.clone(),
        _ if term.loose().is_empty() => {
            flesh.push(term.clone());
            Free(flesh.len().to_string())
        }
        Lam(body) => Lam(skeleton(body, flesh).into()),
        App(function, argument) => {
            App(skeleton(function, flesh).into(), skeleton(argument, flesh).into())
        }
    }
}

fn marked_size(skeleton: &Term) -> u64 {
    match skeleton {
        Free(_) => 0,
        Bound(_) => 1,
        Lam(body) => 1 + marked_size(body),
        App(function, argument) => 1 + marked_size(function) + marked_size(argument),
    }
}

/// Takes the definitions off a result, and numbers their variables as [`skeleton`] does.
fn definitions(mut result: Term) -> (Term, Vec<Term>) {
    let mut flesh = Vec::new();
    while let App(function, piece) = &result {
        let Lam(rest) = &**function else { break };
        flesh.push((**piece).clone());
        result = rest.substitute(0, &Free(flesh.len().to_string()));
    }
    (result, flesh)
}

#[test]
fn marking_finds_the_skeleton_in_a_step_for_each_marked_constructor() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..100 {
        let size = random.usize(2..40);
        let value = abstraction(&mut random, size, &["f", "x", "p1"], Fragment::Any);
        let Lam(body) = Term::parse(&value) else { unreachable!() };
        let mut flesh = Vec::new();
        let bones = Lam(skeleton(&body, &mut flesh).into());
        let outcome = run("marking", &value);
        assert_eq!(outcome.figure("steps"), marked_size(&bones), "{value}");
        assert_eq!(definitions(Term::parse(&outcome.result)), (bones, flesh), "{value}");
    }
}

#[test]
fn marking_takes_only_an_abstraction() {
    insta::assert_snapshot!(refusal("marking", "f (\\x. x)"), @r"
    error: only an abstraction has a skeleton: the program must have the form \x. t
    ");
}
