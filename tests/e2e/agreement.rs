//! On random semantics, every way to run a program finds the same results.

use std::collections::BTreeSet;

use crate::random::generate;
use crate::support::{Folder, MODES};

const SEEDS: u64 = 30;

/// The results and first counts of `file` on `program`, unless there are too many paths to try.
fn explore(
    folder: &Folder,
    file: &str,
    program: &str,
    options: &[&str],
) -> Option<(BTreeSet<String>, String)> {
    let report = folder
        .skel(
            &[&["run", file, "-e", program, "--all", "--json", "--fuel", "20000"], options]
                .concat(),
        )
        .json();
    let results =
        report["results"].as_array().unwrap().iter().map(|result| result.to_string()).collect();
    let counts =
        if report["status"] == "done" { report["counts"].to_string() } else { String::new() };
    (report["status"] != "limit").then_some((results, counts))
}

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("SKEL_SEEDS").map_or(SEEDS, |seeds| seeds.parse().unwrap())
}

#[test]
fn small_step_runs_give_the_big_step_results_and_counts() {
    let mut with_results = 0;
    for seed in seeds() {
        let random = generate(seed);
        let folder =
            Folder::with(&[("random.sk", &random.semantics), ("random.impl.sk", &random.instance)]);
        for program in &random.programs {
            let Some(big_step) = explore(&folder, "random.sk", program, &[]) else {
                continue;
            };
            with_results += u64::from(!big_step.0.is_empty());
            for mode in &MODES[1..] {
                let small_step = explore(&folder, "random.sk", program, mode);
                assert!(
                    small_step.as_ref().is_none_or(|found| *found == big_step),
                    "seed {seed}, {mode:?}, {program}: {small_step:?}, not {big_step:?}\n{}",
                    random.whole
                );
            }
        }
    }
    assert!(with_results > seeds().end, "only {with_results} programs had a result");
}

/// For each program, whether the printed small-step semantics, after `alter`, has the source's
/// results. That file takes every step from the root, as the certificate's relation does.
fn derived_file_agrees(seed: u64, options: &[&str], alter: fn(&str) -> String) -> Vec<bool> {
    let random = generate(seed);
    let folder = Folder::with(&[("big.sk", &random.whole)]);
    let derived = folder.skel(&[&["derive", "big.sk"], options].concat()).success();
    folder.write("small.sk", &derived);
    folder.skel(&["check", "small.sk"]).success();
    folder.write("small.sk", alter(&derived));
    if folder.skel(&["check", "small.sk"]).code != Some(0) {
        return Vec::new();
    }
    let results = |file, program| Some(explore(&folder, file, program, &[])?.0);
    random
        .programs
        .iter()
        .filter_map(|program| Some(results("big.sk", program)? == results("small.sk", program)?))
        .collect()
}

#[test]
fn the_printed_small_step_semantics_gives_the_big_step_results() {
    let mut compared = 0;
    for seed in seeds() {
        for options in [&[][..], &["--no-reuse"]] {
            let agreements = derived_file_agrees(seed, options, str::to_owned);
            assert!(
                !agreements.contains(&false),
                "seed {seed}, {options:?}\n{}",
                generate(seed).whole
            );
            compared += agreements.len() as u64;
        }
    }
    assert!(compared > 4 * seeds().end, "only {compared} programs were compared");
}

/// Coq starts from the renamed rules, so only this comparison can see such a fault.
#[test]
fn a_fault_in_renaming_is_caught() {
    let leave_one_name_shared = |text: &str| text.replace("kept1", "kept");
    assert!(
        (0..SEEDS)
            .any(|seed| derived_file_agrees(seed, &[], leave_one_name_shared).contains(&false))
    );
}
