//! What all the evaluators have in common: how they read terms, print results, and are copied.

use super::reference::Term;
use super::{EVALUATORS, Outcome, family, refusal, run, run_with};
use crate::support::Folder;

/// A term whose value, on every machine, is a complete binary tree of pairs of this height.
fn tree(height: usize) -> String {
    format!("let t = \\x. x in {}t", "let t = \\p. p t t in ".repeat(height))
}

#[test]
fn a_result_is_closed_and_has_canonical_names() {
    for name in EVALUATORS {
        let result = run(name, "let k = λx y. x in k (\\x1 x0. x0 (k x1)) -- a comment").result;
        assert_eq!(result, "\\x0. \\x1. \\x2. x2 ((\\x3. \\x4. x3) x1)", "{name}");
    }
}

#[test]
fn an_open_term_is_refused_at_its_free_variable() {
    let refusals = EVALUATORS.map(|name| refusal(name, "(\\x. x) (\\y. x y)"));
    assert!(refusals.iter().all(|refusal| *refusal == refusals[0]), "{refusals:?}");
    insta::assert_snapshot!(refusals[0], @r"
    error: the variable `x` is free
      ┌─ <program>:1:14
      │
    1 │ (\x. x) (\y. x y)
      │              ^
      │
      = a program must be closed
    ");
}

#[test]
fn a_result_is_unfolded_up_to_a_hundred_thousand_constructors() {
    // A tree of height h has 6·2^h − 4 constructors.
    assert_eq!(Term::parse(&run("mad", &tree(14)).result).size(), 98_300);
    let shared = run("mad", &tree(15)).result;
    assert!(shared.starts_with("let s0 = \\x0. x0 in let s1 = \\x0. x0 s0 s0 in"), "{shared}");
}

#[test]
fn a_huge_result_keeps_its_sharing_and_reads_back() {
    for name in EVALUATORS {
        let shared = run(name, &tree(80)).result;
        assert!(shared.len() < 10_000, "{name}");
        let descent = format!("({shared}){}", " (\\l r. l)".repeat(80));
        assert_eq!(run("space-kam", &descent).result, "\\x0. x0", "{name}");
    }
}

#[test]
fn a_deep_term_is_no_obstacle() {
    const DEPTH: usize = 200_000;
    let folder = Folder::new();
    let calls = format!("{}\\x. x{}", "(\\x. x) (".repeat(DEPTH), ")".repeat(DEPTH));
    folder.write("calls", calls);
    folder.write("binders", format!("(\\y. {}y) (\\x. x)", "\\x. ".repeat(DEPTH)));
    let result =
        |name, file| Outcome::read(folder.skel(&["run", name, file, "--peaks", "--json"])).result;
    let binders: String = (0..=DEPTH).map(|depth| format!("\\x{depth}. ")).collect();
    for name in EVALUATORS {
        assert!(result(name, "binders") == format!("{binders}x{DEPTH}"), "{name}");
        // A calculus looks for each redex from the root, so its time would be quadratic.
        if !name.ends_with("-lsc") {
            assert_eq!(result(name, "calls"), "\\x0. x0", "{name}");
        }
    }
}

#[test]
fn a_copy_gives_the_same_figures_on_the_direct_interpreter() {
    let term = family("loCpy \"011\"");
    let machine = include_str!("../../../semantics/lambda/programs/parity.tm");
    let others = [("marking", "\\x. \\y. z z x (y z)"), ("turing", machine)];
    for (name, program) in EVALUATORS.map(|name| (name, &*term)).into_iter().chain(others) {
        let folder = Folder::with(&[("program", program)]);
        folder.skel(&["new", "copy", "--from", name]).success();
        let [bundled, copy] = [name, &format!("copy/{name}.sk")].map(|semantics| {
            Outcome::read(folder.skel(&["run", semantics, "program", "--peaks", "--json"]))
        });
        assert_eq!(copy, bundled, "{name}");
    }
}

#[test]
fn a_small_step_is_one_transition() {
    let program = family("t 2");
    for name in EVALUATORS.into_iter().filter(|name| !name.ends_with("cbneed")) {
        let (big, small) = (run(name, &program), run_with(name, &program, &["--small-step"]));
        assert_eq!(
            (&small.result, &small.counts, &small.peaks),
            (&big.result, &big.counts, &big.peaks)
        );
        // The last step returns the final state.
        assert_eq!(
            small.steps.map(u128::from),
            Some(big.counts.values().sum::<u128>() + 1),
            "{name}"
        );
    }
}

#[test]
fn the_sample_programs_are_members_of_the_families() {
    let samples = crate::support::REPOSITORY.to_owned() + "/semantics/lambda/programs";
    for (file, member) in [
        ("t-3", "t 3"),
        ("shared-3", "shared 3"),
        ("toy-0110", "toy \"0110\""),
        ("toyV-0110", "toyV \"0110\""),
        ("glCpy-0110", "glCpy \"0110\""),
        ("glCpyV-0110", "glCpyV \"0110\""),
        ("loCpy-0110", "loCpy \"0110\""),
        ("explosion-5", "explosion 5"),
    ] {
        let text = std::fs::read_to_string(format!("{samples}/{file}.lambda")).unwrap();
        assert_eq!(text.lines().last(), Some(&*family(member)));
    }
}
