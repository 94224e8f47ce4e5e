//! How checking, deriving and planning grow with the size of a semantics.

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
    planning(bench, "a match of 10,000 arms", wide_match);
    planning(bench, "a ring of 10,000 functions", ring);
}

/// The program takes no time, so this is what it costs to get ready to run.
fn planning(bench: &Bench, label: &str, semantics: fn(usize) -> String) {
    let small = bench.write("planning-1000.sk", &semantics(1_000));
    let large = bench.write("planning-10000.sk", &semantics(10_000));
    let commands: [(&str, &[&str]); 3] = [
        ("run", &["run", "-e", "Z"]),
        ("small-step", &["run", "-e", "Z", "--small-step"]),
        ("rust", &["rust", "-o", "planning"]),
    ];
    for (name, arguments) in commands {
        let cost = |semantics| bench.measure(bench.skel(arguments).arg(semantics));
        let (small, large) = (cost(small), cost(large));
        bench.report(&format!("{name}, {label}"), &large);
        bench.report_growth(&format!("{name}, the same against a tenth"), &small, &large);
    }
}

/// One function, with an arm for each pair of equal constructors.
fn wide_match(arms: usize) -> String {
    let constructors: String = (0..arms).map(|arm| format!("| C{arm} e\n")).collect();
    let arm = |arm| format!("| (C{arm} a, C{arm} b) -> same (a, b)\n");
    let arms: String = (0..arms).map(arm).collect();
    format!(
        "type e = | Z\n{constructors}val same ((x: e), (y: e)) : int = match (x, y) with\n{arms}| _ -> 0 end\nval main (x: e) : int = same (x, x)\n"
    )
}

/// Each function calls the next, and only the last one updates the map that they all pass on.
fn ring(functions: usize) -> String {
    let function = |at| {
        let next = (at + 1) % functions;
        let end = if next == 0 { "map_set (m, 0, 0)" } else { "{}" };
        format!(
            "val f{at} ((m: table), (x: e)) : table = match x with | Z -> {end} | S y -> f{next} (m, y) end\n"
        )
    };
    let functions: String = (0..functions).map(function).collect();
    format!(
        "type e = | Z | S e\ntype table := map<int, int>\n{functions}val main (x: e) : table = f0 ({{}}, x)\n"
    )
}

/// One procedure. Each rule has a reused call, a new constructor and a branching.
pub fn semantics(rules: usize) -> String {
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
