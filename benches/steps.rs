//! The styles of small-step semantics: the IMP loop through the generated `steps` iterator, which
//! takes each step from the root, and Coq's time for the certificate of `imp`.

use crate::harness::{Bench, ROUNDS};
use crate::imp::build;

/// Each style, with the steps that it takes in a round of the loop, and outside the rounds.
const STYLES: [(&str, u64, u64); 3] =
    [("paper", 16, 12), ("textbook", 16, 12), ("machine", 26, 19)];

pub fn run(bench: &Bench) {
    for (style, in_a_round, outside) in STYLES {
        let package = format!("imp-{style}");
        // It is absent on a first run.
        let _ = std::fs::remove_dir_all(bench.folder.join(&package));
        bench.once(&mut bench.skel(&["rust", "imp", "--style", style, "-o", &package]));
        bench.write(&format!("{package}/src/main.rs"), include_str!("steps/imp.rs"));
        let (binary, _) = build(bench, &package, "imp");
        let rounds = if style == "machine" { ROUNDS } else { ROUNDS / 10 };
        let [small, large] = [rounds / 10, rounds].map(|rounds| {
            let cost = bench.measure(&mut bench.command(&binary, &[&rounds.to_string()]));
            assert_eq!(cost.output, format!("{} steps\n", rounds * in_a_round + outside));
            cost
        });
        let label = format!("generated `steps` iterator, {style}");
        bench.report(&label, &large.clone().scaled((ROUNDS / rounds) as f64));
        bench.report_growth("  ten times the rounds", &small, &large);
    }

    let [paper, textbook, machine] = STYLES
        .map(|(style, ..)| bench.measure(&mut bench.skel(&["certify", "imp", "--style", style])));
    bench.report_growth("certify imp, textbook against paper", &paper, &textbook);
    bench.report_growth("certify imp, machine against paper", &paper, &machine);
}
