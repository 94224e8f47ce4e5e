//! On random semantics, every way to run a program finds the same results.

use std::collections::BTreeSet;

use crate::random::{Random, generate};
use crate::styles::stateful;
use crate::support::Folder;

const SEEDS: u64 = 8;

const STYLES: [&[&str]; 5] = [
    &["--style", "paper"],
    &["--style", "textbook"],
    &["--style", "machine"],
    &["--style", "paper", "--no-reuse"],
    &["--style", "textbook", "--no-reuse"],
];

/// The fuel of a big-step run. A call takes fewer steps than `STEPS_PER_CALL`, in any style.
const CALLS: u64 = 2_000;
const STEPS_PER_CALL: u64 = 20;

/// The results of `file` on `program`, in order, and the first counts; none if the fuel ran out.
fn explore(
    folder: &Folder,
    file: &str,
    program: &str,
    fuel: u64,
    options: &[&str],
) -> Option<(Vec<String>, String)> {
    let run = ["run", file, "-e", program, "--all", "--json", "--fuel", &fuel.to_string()];
    let report = folder.skel(&[&run, options].concat()).json();
    let results =
        report["results"].as_array().unwrap().iter().map(|result| result.to_string()).collect();
    let counts =
        if report["status"] == "done" { report["counts"].to_string() } else { String::new() };
    (report["status"] != "limit").then_some((results, counts))
}

/// A semantics of each kind for each seed.
fn samples() -> impl Iterator<Item = (u64, Random)> {
    let seeds = 0..std::env::var("SKEL_SEEDS").map_or(SEEDS, |seeds| seeds.parse().unwrap());
    seeds.flat_map(|seed| [(seed, generate(seed)), (seed, stateful::generate(seed))])
}

#[test]
fn small_step_runs_give_the_big_step_results_and_counts() {
    let mut with_results = 0;
    for (seed, random) in samples() {
        let folder =
            Folder::with(&[("random.sk", &random.semantics), ("random.impl.sk", &random.instance)]);
        for program in &random.programs {
            let Some(big_step) = explore(&folder, "random.sk", program, CALLS, &[]) else {
                continue;
            };
            with_results += usize::from(!big_step.0.is_empty());
            for style in STYLES {
                let (fuel, options) = (CALLS * STEPS_PER_CALL, [style, &["--small-step"]].concat());
                let small_step = explore(&folder, "random.sk", program, fuel, &options);
                let whole = &random.whole;
                assert_eq!(
                    small_step.as_ref(),
                    Some(&big_step),
                    "seed {seed}, {style:?}, {program}\n{whole}"
                );
            }
        }
    }
    assert!(with_results > samples().count(), "only {with_results} programs had a result");
}

/// For each program that both finish, whether the printed small-step semantics, after `alter`, has
/// the source's results. That file takes every step from the root, as the certificate's relation
/// does, so the paper's style may have too many interleavings to try.
fn derived_file_agrees(random: &Random, options: &[&str], alter: fn(&str) -> String) -> Vec<bool> {
    let folder = Folder::with(&[("big.sk", &random.whole)]);
    let derived = folder.skel(&[&["derive", "big.sk"], options].concat()).success();
    folder.write("small.sk", alter(&derived));
    let checked = folder.skel(&["check", "small.sk"]);
    if checked.code != Some(0) {
        assert_ne!(alter(&derived), derived, "{}\n{derived}", checked.stderr);
        return Vec::new();
    }
    let results = |file, program, fuel| {
        Some(BTreeSet::from_iter(explore(&folder, file, program, fuel, &[])?.0))
    };
    let agrees = |program| {
        let big_step = results("big.sk", program, CALLS)?;
        Some(big_step == results("small.sk", program, CALLS * STEPS_PER_CALL)?)
    };
    random.programs.iter().filter_map(|program| agrees(program)).collect()
}

#[test]
fn the_printed_small_step_semantics_gives_the_big_step_results() {
    for style in &STYLES[..4] {
        let mut compared = 0;
        for (seed, random) in samples() {
            let agreements = derived_file_agrees(&random, style, str::to_owned);
            assert!(!agreements.contains(&false), "seed {seed}, {style:?}\n{}", random.whole);
            compared += agreements.len();
        }
        assert!(compared > 3 * samples().count(), "{style:?}: only {compared} programs compared");
    }
}

/// Coq starts from the renamed rules, so only this comparison can see such a fault.
#[test]
fn a_fault_in_renaming_is_caught() {
    let leave_one_name_shared = |text: &str| text.replace("kept1", "kept");
    let agreements = |seed| derived_file_agrees(&generate(seed), &[], leave_one_name_shared);
    assert!((0..30).any(|seed| agreements(seed).contains(&false)));
}
