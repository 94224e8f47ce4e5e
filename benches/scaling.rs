//! How `check` and `derive` grow with the number of rules.

use crate::harness::Bench;

pub fn run(bench: &Bench) {
    let small = bench.write("rules-1000.sk", &semantics(1_000));
    let large = bench.write("rules-10000.sk", &semantics(10_000));
    for verb in ["check", "derive"] {
        let cost = |semantics| bench.measure(&mut bench.skel(&[verb, semantics]));
        let (small, large) = (cost(small), cost(large));
        bench.report(&format!("{verb} imp"), &cost("imp"));
        bench.report(&format!("{verb}, 10,000 rules in 60,000 lines"), &large);
        bench.report_growth(&format!("{verb}, ten times the rules"), &small, &large);
    }
}

/// One procedure. Each rule has a reused call, a new constructor and a branching.
fn semantics(rules: usize) -> String {
    let constructors: String = (0..rules).map(|rule| format!("| C{rule} (expr, expr)\n")).collect();
    let rule = |rule| {
        format!(
            "| C{rule} (a, b) ->\n  let x = eval a in\n  let y = step x in\n  let z = eval b in\n  branch step y or step z end\n"
        )
    };
    let rules: String = (0..rules).map(rule).collect();
    format!(
        "type value\nval step : value -> value\ntype expr =\n{constructors}val eval (e: expr) : value = match e with\n{rules}end\n"
    )
}
