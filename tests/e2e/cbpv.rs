//! The bounds that relate call-by-push-value, its machines and weak call-by-value.

use std::rc::Rc;

use fastrand::Rng;
use serde_json::Value;

use crate::support::{REPOSITORY, skel};

#[derive(Debug, PartialEq)]
struct Costs {
    value: Value,
    /// Time for a calculus, steps for a machine.
    time: u64,
    space: u64,
}

fn costs(semantics: &str, arguments: &[&str]) -> Costs {
    let report = skel(&[&["run", semantics, "--peaks", "--json"], arguments].concat()).json();
    assert_eq!(report["status"], "done", "{semantics} {arguments:?}");
    let counts = &report["counts"];
    Costs {
        value: report["results"][0].clone(),
        time: counts["time"].as_u64().or(counts["steps"].as_u64()).unwrap(),
        space: report["peaks"]["space"].as_u64().unwrap(),
    }
}

/// The type of a computation. A value's type is that of the computation in its thunk.
#[derive(Clone, PartialEq)]
enum Type {
    /// Any computation, which is never forced.
    Opaque,
    Returns(Rc<Type>),
    Function(Rc<Type>, Rc<Type>),
}

/// Makes simply typed programs, which end and are never stuck.
struct Generator {
    rng: Rng,
    scope: Vec<Type>,
}

impl Generator {
    fn any_type(&mut self, depth: u32) -> Type {
        match self.rng.u32(..=2 * depth.min(1)) {
            0 => Type::Opaque,
            1 => Type::Returns(self.any_type(depth - 1).into()),
            _ => Type::Function(self.any_type(depth - 1).into(), self.any_type(depth - 1).into()),
        }
    }

    fn value(&mut self, ty: &Type, depth: u32) -> String {
        let scope = self.scope.iter().rev().enumerate();
        let fitting = Vec::from_iter(scope.filter(|(_, bound)| *bound == ty));
        match self.rng.choice(fitting) {
            Some((index, _)) if self.rng.u8(..4) > 0 => format!("Var {index}"),
            _ => format!("Thunk ({})", self.computation(ty, depth)),
        }
    }

    fn under(&mut self, bound: &[&Type], ty: &Type, depth: u32) -> String {
        self.scope.extend(bound.iter().copied().cloned());
        let body = self.computation(ty, depth);
        self.scope.truncate(self.scope.len() - bound.len());
        body
    }

    fn computation(&mut self, ty: &Type, depth: u32) -> String {
        let (a, b, less) = (self.any_type(2), self.any_type(1), depth.saturating_sub(1));
        let returning = |ty: &Type| Type::Returns(ty.clone().into());
        match (self.rng.u32(..=6 * depth.min(1)), ty) {
            (0, Type::Opaque) => "Lam (Ret (Var 0))".to_owned(),
            (0, Type::Returns(value)) => format!("Ret ({})", self.value(value, less)),
            (0, Type::Function(from, to)) => format!("Lam ({})", self.under(&[from], to, less)),
            (1 | 2, _) => format!("Force ({})", self.value(ty, less)),
            (3, _) => {
                let function = Type::Function(a.clone().into(), ty.clone().into());
                format!("App ({}, {})", self.computation(&function, less), self.value(&a, less))
            }
            (4, _) => format!("Letin ({}, {})", self.value(&a, less), self.under(&[&a], ty, less)),
            (5, _) => {
                let first = self.computation(&returning(&a), less);
                format!("Seq ({first}, {})", self.under(&[&a], ty, less))
            }
            _ => {
                let [m2, m1] = [&b, &a].map(|ty| self.computation(&returning(ty), less));
                format!("Pseq ({m2}, {m1}, {})", self.under(&[&b, &a], ty, less))
            }
        }
    }
}

/// The size of a term in constructor syntax: one for each constructor, and each index.
fn size(term: &str) -> u64 {
    let words = term.split(|letter: char| !letter.is_alphanumeric());
    (words.filter(|word| !word.is_empty())).map(|word| word.parse().unwrap_or(1)).sum()
}

/// Checks the alternating simulation against the calculus's time and space.
fn check_alternating(arguments: &[&str], calculus: &Costs) {
    let alternating = costs("cbpv-alternating", arguments);
    assert_eq!(alternating.value, calculus.value, "{arguments:?}");
    assert!(alternating.space <= 9 * calculus.space, "{arguments:?}");
    // A round runs two machines, and the rounds double until they pass the slower one's bound.
    assert!(alternating.time <= 8 * (7 * calculus.time + 5), "{arguments:?}");
}

#[test]
fn the_machines_keep_their_bounds_on_random_programs() {
    let mut total_time = 0;
    for seed in 0..60 {
        let mut generator = Generator { rng: Rng::with_seed(seed), scope: Vec::new() };
        let ty = generator.any_type(2);
        let program = generator.computation(&ty, 5);
        let arguments = ["--terms", "-e", &program];
        let calculus = costs("cbpv", &arguments);
        let (k, s) = (calculus.time, calculus.space);
        let substitution = costs("cbpv-subst", &arguments);
        assert_eq!(substitution.value, calculus.value, "{program}");
        assert!(substitution.time <= 3 * k + 1, "{program}");
        assert!((s..=9 * s).contains(&substitution.space), "{program}");
        let heap = costs("cbpv-heap", &arguments);
        assert_eq!(heap.value, calculus.value, "{program}");
        assert!(heap.time <= 7 * k + 5, "{program}");
        let steps = heap.time;
        assert!(heap.space <= (steps + 1) * (3 * steps + 4 * size(&program)), "{program}");
        check_alternating(&arguments, &calculus);
        if seed % 4 == 0 {
            assert_eq!(costs("cbpv", &[&arguments[..], &["--small-step"]].concat()), calculus);
        }
        total_time += k;
    }
    assert!(total_time > 600, "the programs are too simple: {total_time}");
}

fn lambda_term(rng: &mut Rng, bound: usize, depth: u32) -> String {
    match rng.u32(..=4 * depth.min(1)) {
        0 if bound > 0 => format!("Var {}", rng.usize(..bound)),
        0 | 1 => format!("Lam ({})", lambda_term(rng, bound + 1, depth.saturating_sub(1))),
        _ => {
            let [t, u] = [(); 2].map(|()| lambda_term(rng, bound, depth - 1));
            format!("App ({t}, {u})")
        }
    }
}

#[test]
fn the_translation_keeps_its_bounds_on_random_terms() {
    let mut total_time = 0;
    for seed in 0..50 {
        let program = lambda_term(&mut Rng::with_seed(seed), 0, 5);
        let arguments = ["--terms", "-e", &program];
        if skel(&[&["run", "wcbv", "--fuel", "5000"], &arguments[..]].concat()).code == Some(4) {
            continue;
        }
        let (source, target) = (costs("wcbv", &arguments), costs("wcbv-cbpv", &arguments));
        assert!((source.time..=5 * source.time).contains(&target.time), "{program}");
        assert!((source.space..=6 * source.space).contains(&target.space), "{program}");
        let value = source.value.as_str().unwrap();
        assert_eq!(costs("wcbv-cbpv", &["--terms", "-e", value]).value, target.value);
        total_time += source.time;
    }
    assert!(total_time > 150, "the terms are too simple: {total_time}");
}

#[test]
fn each_machine_blows_up_on_one_sample_and_their_alternation_on_neither() {
    for (sample, spendthrift, thrifty) in
        [("size-explosion", "cbpv-subst", "cbpv-heap"), ("long-loop", "cbpv-heap", "cbpv-subst")]
    {
        let path = format!("{REPOSITORY}/semantics/cbpv/programs/{sample}.cbpv");
        let space = |semantics| costs(semantics, &[&path]).space;
        assert!(space(spendthrift) > 100 * space(thrifty), "{sample}");
        assert!(space(spendthrift) > 5 * space("cbpv-alternating"), "{sample}");
        check_alternating(&[&path], &costs("cbpv", &[&path]));
    }
}

/// Each thunk has two copies of the one before.
fn doubling(height: usize) -> String {
    let next = r"let t = thunk (\p. force p t t) in ".repeat(height);
    format!(r"let t = thunk (\y. ret y) in {next}ret t")
}

#[test]
fn a_huge_result_keeps_its_sharing_and_reads_back() {
    let run = |semantics, program: &str| skel(&["run", semantics, "-e", program]).success();
    let shared = run("cbpv", &doubling(80));
    assert!(
        shared.starts_with(r"let x0 = thunk (\x0. ret x0) in let x1 = thunk (\x1. force x1 x0 x0)")
    );
    assert!(shared.len() < 5000, "{shared}");
    for semantics in ["cbpv-heap", "cbpv-alternating"] {
        assert_eq!(run(semantics, &doubling(80)), shared, "{semantics}");
    }
    let descent = r"seq t <- force t thunk (\l. \r. ret l) in ".repeat(80);
    let program = format!("seq t <- ({shared}) in {descent}ret t");
    assert_eq!(run("cbpv", &program), "ret thunk (\\x0. ret x0)\n");

    let unfolded = run("cbpv", &doubling(8));
    assert_eq!((unfolded.matches("let").count(), unfolded.matches("ret").count()), (0, 257));
    assert_eq!(run("cbpv-subst", &doubling(8)), unfolded);
}

#[test]
fn a_huge_lambda_term_keeps_its_sharing_too() {
    let run = |semantics, program: &str| skel(&["run", semantics, "-e", program]).success();
    let tree = format!(r"let t = \x. x in {}t", r"let t = \p. p t t in ".repeat(80));
    let shared = run("wcbv", &tree);
    assert!(shared.len() < 5000 && run("wcbv-cbpv", &tree).len() < 20_000, "{shared}");
    let descent = format!("({shared}){}", r" (\l r. l)".repeat(80));
    assert_eq!(run("wcbv", &descent), "\\x0. x0\n");
}

#[test]
fn a_stuck_program_is_stuck_everywhere() {
    for program in [
        r"seq x <- \y. ret y in \y. ret y",
        r"pseq x <- ret thunk (\z. ret z), y <- \z. ret z in ret x",
        r"(ret thunk (\x. ret x)) thunk (\x. ret x)",
    ] {
        for semantics in ["cbpv", "cbpv-subst", "cbpv-heap", "cbpv-alternating"] {
            let report = skel(&["run", semantics, "-e", program, "--json"]).json();
            assert_eq!(report["status"], "stuck", "{semantics}: {program}");
        }
    }
}

#[test]
fn the_first_variable_of_pseq_is_the_first_computation_s_value() {
    let program = r"pseq x <- ret thunk (\a. ret a), y <- ret thunk (\a. force a) in ret x";
    let printed = skel(&["run", "cbpv", "-e", program]).success();
    assert_eq!(printed, "ret thunk (\\x0. ret x0)\n");
}

#[test]
fn an_open_program_is_refused_at_its_variable() {
    let refusal = |arguments: &[&str]| skel(&[&["run"], arguments].concat()).failure(1);
    insta::assert_snapshot!(refusal(&["cbpv-heap", "-e", r"\x. force y x"]), @r"
    error: the variable `y` is free
      ┌─ <program>:1:11
      │
    1 │ \x. force y x
      │           ^
      │
      = a program must be closed
    ");
    insta::assert_snapshot!(refusal(&["cbpv", "--terms", "-e", "Lam (Ret (Var 1))"]), @r"
    error: the variable `1` is free
      ┌─ <program>:1:15
      │
    1 │ Lam (Ret (Var 1))
      │               ^
      │
      = a program must be closed
      = it is under 1 binder, and indices count from 0
    ");
}
