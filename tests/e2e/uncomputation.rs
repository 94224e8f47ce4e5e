//! The CEKR machine against the CEK machine, and what its policies cost.

use std::fs;
use std::rc::Rc;

use fastrand::Rng;
use serde_json::Value;

use crate::support::{REPOSITORY, skel};

const POLICIES: [&str; 6] = ["costly", "newest", "ruler", "live-lru", "lru", "random"];

fn report(semantics: &str, arguments: &[&str]) -> Value {
    skel(&[&["run", semantics, "--peaks", "--json"], arguments].concat()).json()
}

/// Runs `cekr`, checks it against what `cek` gave, and gives its replays, unless fuel ran out.
fn replays(cek: &Value, budget: u64, arguments: &[&str]) -> Option<u64> {
    let cekr = report("cekr", &[arguments, &["--set", &format!("budget={budget}")]].concat());
    let context = format!("budget {budget}, {arguments:?}: {cekr}");
    let nodes = cekr["peaks"]["nodes"].as_u64().unwrap();
    assert!((1..=budget + 1).contains(&nodes), "{context}");
    if cekr["status"] == "limit" {
        return None;
    }
    assert_eq!(cekr["status"], cek["status"], "{context}");
    assert_eq!(cekr["results"], cek["results"], "{context}");
    assert_eq!(cekr["counts"]["steps"], cek["counts"]["steps"], "{context}");
    cekr["counts"]["replayed"].as_u64()
}

#[derive(Clone, PartialEq)]
enum Type {
    Unit,
    Pair(Rc<[Type; 2]>),
    Sum(Rc<[Type; 2]>),
    Function(Rc<[Type; 2]>),
}

fn any_type(rng: &mut Rng, depth: u32) -> Type {
    if depth == 0 || rng.u8(..4) == 0 {
        return Type::Unit;
    }
    let parts = Rc::new([(); 2].map(|()| any_type(rng, depth - 1)));
    [Type::Pair, Type::Sum, Type::Function][rng.usize(..3)](parts)
}

/// A simply typed expression, which ends and is never stuck. Variable `xN` has type `scope[N]`.
fn expression(rng: &mut Rng, scope: &[Type], ty: &Type, depth: u32) -> String {
    let (other, x, is_left) = (any_type(rng, 2), format!("x{}", scope.len()), rng.bool());
    let variable = rng.choice(Vec::from_iter((0..scope.len()).filter(|n| scope[*n] == *ty)));
    let form = rng.u32(..=6 * depth.min(1));
    let mut part = |bound: Option<&Type>, ty: &Type| {
        let scope = Vec::from_iter(scope.iter().chain(bound).cloned());
        format!("({})", expression(rng, &scope, ty, depth.saturating_sub(1)))
    };
    let (before, after) = (Rc::new([other.clone(), ty.clone()]), [ty.clone(), other.clone()]);
    match (form, ty, variable) {
        (0, _, Some(number)) => format!("x{number}"),
        (0 | 1, Type::Unit, _) => r"\u. u".to_owned(),
        (0 | 1, Type::Pair(of), _) => format!("({}, {})", part(None, &of[0]), part(None, &of[1])),
        (0 | 1, Type::Sum(of), _) if is_left => format!("left {}", part(None, &of[0])),
        (0 | 1, Type::Sum(of), _) => format!("right {}", part(None, &of[1])),
        (0 | 1, Type::Function(of), _) => format!(r"\{x}. {}", part(Some(&of[0]), &of[1])),
        (2, ..) => format!("{} {}", part(None, &Type::Function(before)), part(None, &other)),
        (3, ..) if is_left => format!("{}.0", part(None, &Type::Pair(after.into()))),
        (3, ..) => format!("{}.1", part(None, &Type::Pair(before))),
        (4, ..) => {
            let sum = part(None, &Type::Sum(before));
            let (left, right) = (part(Some(&other), ty), part(Some(ty), ty));
            format!("case {sum} of left {x} -> {left} | right {x} -> {right} end")
        }
        _ => format!("let {x} = {} in {}", part(None, &other), part(Some(&other), ty)),
    }
}

#[test]
fn any_budget_and_policy_give_the_value_and_steps_of_the_cek_machine() {
    let (mut runs, mut finished_by_replay) = (0, 0);
    for seed in 0..15 {
        let mut rng = Rng::with_seed(seed);
        let ty = any_type(&mut rng, 3);
        let program = expression(&mut rng, &[], &ty, 2 + seed as u32 % 3);
        let cek = report("cek", &["-e", &program]);
        assert_eq!(cek["status"], "done", "{program}");
        for policy in POLICIES {
            for budget in [rng.u64(1..5), rng.u64(5..25)] {
                let slack = format!("slack={}", [1, 2, 8, 8, 8][rng.usize(..5)]);
                let policy = format!("policy={policy}");
                let settings = ["--set", &policy, "--set", &slack, "--fuel", "300000"];
                let arguments = [&["-e", &program], &settings[..]].concat();
                runs += 1;
                finished_by_replay += u32::from(replays(&cek, budget, &arguments) > Some(0));
            }
        }
    }
    assert!(3 * finished_by_replay > runs, "{finished_by_replay} of {runs}");
}

/// Total steps over first-time steps.
fn overhead(sample: &str, budget: u64, options: &[&str]) -> f64 {
    let path = format!("{REPOSITORY}/semantics/uncomputation/programs/{sample}.lz");
    let cek = report("cek", &[&path]);
    let replayed = replays(&cek, budget, &[&[&*path], options].concat()).unwrap();
    1.0 + replayed as f64 / cek["counts"]["steps"].as_f64().unwrap()
}

#[test]
fn the_default_policy_and_the_ruler_replay_little() {
    // Live cells that fit crowd out the ruler's checkpoints while the list grows up to the budget.
    for (options, reversing) in [(&[][..], 2.6), (&["--set", "policy=ruler"], 3.0)] {
        assert!((1.1..=2.5).contains(&overhead("fold-300", 451, options)));
        assert!((1.1..=reversing).contains(&overhead("reverse-300", 904, options)));
        assert_eq!(overhead("garbage-300", 104, options), 1.0);
    }
}

#[test]
fn the_default_policy_copes_with_a_sort_in_half_its_live_data() {
    assert!(overhead("sort-40", 211, &[]) < 8.0);
}

#[test]
fn the_default_policy_keeps_checkpoints_through_many_phases() {
    let read = |name| fs::read_to_string(format!("{REPOSITORY}/benches/uncomputation/{name}.lz"));
    let program = read("prelude").unwrap() + &read("tuning/zipper").unwrap();
    let cek = report("cek", &["-e", &program]);
    let replayed = |policy| replays(&cek, 296, &["--set", policy, "-e", &program]).unwrap();
    assert!(3 * replayed("policy=costly") < 2 * replayed("policy=newest"));
}

#[test]
fn live_cells_that_fit_are_never_evicted() {
    // At most 38 cells are live at once: the list, and the functions that are still to be called.
    let program = r"let two = \f x. f (f x) in let no = left (\u. u) in
        let last = \r l. case l of left _ -> l | right c -> r r c.1 end in
        last last (two two two (\l. right (l, l)) no)";
    let cek = report("cek", &["-e", program]);
    for policy in &POLICIES[..4] {
        let settings = ["-e", program, "--set", &format!("policy={policy}")];
        assert_eq!(replays(&cek, 38, &settings), Some(0), "{policy}");
        assert!(replays(&cek, 30, &settings) > Some(0), "{policy}");
    }
}

#[test]
fn the_baselines_replay_where_the_live_cells_fit() {
    let program = r"let two = \f x. f (f x) in let kept = \u. u in two two two (\y. y) kept kept";
    let cek = report("cek", &["-e", program]);
    let replayed = |policy| replays(&cek, 40, &["-e", program, "--set", policy]).unwrap();
    assert_eq!(replayed("policy=costly"), 0);
    assert!(replayed("policy=lru") > 0 && replayed("policy=random") > 0);
}

#[test]
fn a_stuck_program_is_stuck_on_both_machines() {
    let program = ["-e", r"let p = (\x. x, \x. x) in p.0 (p p)"];
    let cek = report("cek", &program);
    assert_eq!(cek["status"], "stuck");
    assert!(replays(&cek, 2, &program) > Some(0));
}

#[test]
fn bad_input_is_refused() {
    let refusal =
        |program, setting| skel(&["run", "cekr", "-e", program, "--set", setting]).failure(1);
    for setting in ["budget=0", "budget=-3"] {
        assert_eq!(refusal(r"\x. x", setting), "error: budget must be a positive number\n");
    }
    insta::assert_snapshot!(refusal(r"\x. x", "budget=lots"), @"error: `--set budget=lots`: expected a value of type `int`, found `lots`");
    insta::assert_snapshot!(refusal(r"\x. x", "policy=oldest"), @"error: `--set policy=oldest`: expected a value of type `policy`, found `oldest`; `policy` is built with `Ruler`, `LiveLru`, `Newest`, `Costly`, `Lru` or `Random`");
    insta::assert_snapshot!(refusal(r"let x = x in x", "budget=5"), @r"
    error: the variable `x` is free
      ┌─ <program>:1:9
      │
    1 │ let x = x in x
      │         ^
      │
      = a program must be closed
    ");
}
