//! Results, their order, counts and output stay as they are.

use skel_lang::core::Semantics;
use skel_lang::{Interpreter, interface, load_text, print};
use skel_runtime::Options;
use skel_runtime::text::Syntax;

use super::{STATE, closures, random, unfolded};

/// Each result, as often as it is found, with its counts and what was printed on the way to it.
/// Then whether the search came to its end.
fn observe(semantics: &Semantics, programs: &[&str]) -> Vec<(Vec<String>, bool)> {
    let interface = interface(semantics).unwrap();
    let mut interpreter = Interpreter::new(semantics);
    let mut options = Options::default();
    options.fuel = Some(3_000);
    let run = |source: &&str| {
        let program = interface.schema.read(interface.program, source, Syntax::Constructors);
        let mut found = Vec::new();
        let report = interface.run(&program.unwrap(), &options, &mut |job, meter, _| {
            interpreter.explore(job, meter, &mut |meter, result| {
                let result =
                    interface.schema.print(&result, interface.answer, Syntax::Constructors);
                let counts = Vec::from_iter(meter.counts().iter().map(ToString::to_string));
                found.push(format!("{result} {counts:?} {}", meter.output().standard));
            });
        });
        (found, report.unwrap().halt.is_none())
    };
    programs.iter().map(run).collect()
}

#[test]
fn random_monadic_semantics_mean_the_same_once_unfolded() {
    let seeds = std::env::var("SKEL_SEEDS").map_or(48, |seeds| seeds.parse().unwrap());
    let (mut results, mut without_closures) = (0, 0);
    for seed in 0..seeds {
        let text = random::generate(seed);
        let (before, after) = unfolded(&text);
        let [expected, found] = [&before, &after].map(|it| observe(it, &random::PROGRAMS));
        for (expected, found) in expected.iter().zip(&found).filter(|(it, _)| it.1) {
            assert_eq!(found, expected, "seed {seed}\n{text}");
            results += found.0.len().min(3) as u64;
        }
        let is_the_users = |name: &&str| name.starts_with("F_") || name.starts_with("G_");
        without_closures += u64::from(!closures(&after).iter().any(is_the_users));
        if seed < 16 {
            assert!(
                load_text(&print(&after)).semantics.is_some(),
                "seed {seed}\n{}",
                print(&after)
            );
        }
    }
    assert!(results > 2 * seeds, "only {results} results were compared");
    assert!(without_closures > seeds / 8, "only {without_closures} lost their closures");
}

/// What `main` gives on 0, before and after, and whether closures are left.
#[track_caller]
fn agreed(rest: &str) -> (Vec<String>, bool, bool) {
    let (before, after) = unfolded(&format!("{STATE}#counter work\n{rest}"));
    let found = observe(&after, &["0"]);
    assert_eq!(found, observe(&before, &["0"]));
    (found[0].0.clone(), found[0].1, !closures(&after).is_empty())
}

const TWICE: &str = "val main (n: int) : (int, int) = let m = make n in let n = m ;@ m in n 0";
const NEVER: &str =
    "val main (n: int) : (int, int) = let _ = make n in let m = tick ;@ tick in m 0";

#[test]
fn work_before_an_action_is_done_once_however_often_the_action_runs() {
    let counts = "val make (_: int) : m<int> = #count work; print \"made\"; tick";
    let once = vec![r#"(1, 2) ["1"] made"#.to_owned()];
    assert_eq!(agreed(&format!("{counts}\n{TWICE}")), (once.clone(), true, true));
    assert_eq!(agreed(&format!("{counts}\n{NEVER}")), (once, true, true));
}

#[test]
fn a_choice_before_an_action_is_made_once() {
    let chooses = "val make (_: int) : m<int> = branch tick or return 9 end";
    assert_eq!(agreed(&format!("{chooses}\n{TWICE}")).0, [r#"(1, 2) ["0"] "#, r#"(9, 0) ["0"] "#]);
}

#[test]
fn an_action_that_is_never_run_is_still_made() {
    let fails = "val make (n: int) : m<int> = let 1 = n in tick";
    assert_eq!(agreed(&format!("{fails}\n{NEVER}")), (vec![], true, true));
    let diverges = "val make (n: int) : m<int> = make (n + 1) ;@ tick";
    assert_eq!(agreed(&format!("{diverges}\n{NEVER}")), (vec![], false, true));
}

#[test]
fn an_action_whose_making_nobody_can_see_is_no_closure_even_if_run_twice() {
    let make = "val ticks (xs: list<int>) : m<int> = match xs with | [] -> tick | [_, ..ys] -> ticks ys ;@ tick end
        val make (n: int) : m<int> = ticks [n]";
    assert_eq!(
        agreed(&format!("{make}\n{TWICE}")),
        (vec![r#"(3, 4) ["0"] "#.to_owned()], true, false)
    );
}

#[test]
fn an_action_that_is_the_result_prints_as_it_did() {
    let (results, ..) = agreed(
        "val next (n: int) : m<int> = let x =@ tick in return (x + n)
         val main (n: int) : m<int> = let m = next n in let (x, _) = m 5 in next x",
    );
    assert!(results[0].contains("lambda"), "{results:?}");
}
