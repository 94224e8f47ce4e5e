//! The λ machines: their speed, and the bounds that the papers prove for them.

use crate::harness::{Bench, Cost};

const IDENTITY: &str = "\\x0. x0";

pub fn run(bench: &Bench) {
    for (machine, member, value) in [
        ("mad", "t 21", IDENTITY),
        ("mad", "power 19", IDENTITY),
        ("mad", "even 18", "\\x0. \\x1. x0"),
        ("skeletal-mad", "power 19", IDENTITY),
        ("skeletal-mad", "even 18", "\\x0. \\x1. x0"),
    ] {
        let cost = evaluate(bench, machine, &family(bench, member), value);
        bench.report(&format!("{machine} on {member}"), &cost);
    }

    let growth = |label: &str, machine: &str, programs: [String; 2]| {
        let [small, large] = programs.map(|program| evaluate(bench, machine, &program, IDENTITY));
        bench.report_growth(&format!("{machine}, {label}"), &small, &large);
    };
    for machine in ["mad", "skeletal-mad"] {
        growth("10 times the β-steps", machine, [copies(20, 100), copies(200, 100)]);
        growth("10 times the size", machine, [copies(20, 100), copies(20, 1000)]);
        growth("10 times both", machine, [copies(20, 100), copies(200, 1000)]);
        growth("10 times the arguments", machine, [16_000, 160_000].map(arguments));
    }
    // Visiting each value in full would take a hundred times as long.
    let nested = ["nested 30000", "nested 300000"].map(|member| family(bench, member));
    growth("10 times the nested values", "skeletal-mad", nested);
    growth("100 times the steps", "space-kam", [20, 2000].map(identities));
}

fn family(bench: &Bench, member: &str) -> String {
    bench.once(&mut bench.skel(&["run", "lambda-families", "-e", member])).output
}

/// Measures a run, and checks its value.
fn evaluate(bench: &Bench, machine: &str, program: &str, value: &str) -> Cost {
    let file = bench.write("program.lambda", program);
    let cost = bench.measure(&mut bench.skel(&["run", machine, file]));
    assert_eq!(cost.output.lines().next(), Some(value), "{machine}");
    cost
}

fn numeral(n: usize) -> String {
    format!("(\\f x. {}x{})", "f (".repeat(n), ")".repeat(n))
}

/// Calls a function `thousands` thousand times. Its skeleton has `width` applications, which it
/// copies and discards.
fn copies(thousands: usize, width: usize) -> String {
    let function = format!("(\\x. (\\d. x) (x{}))", " x".repeat(width));
    let (many, ten) = (numeral(thousands), numeral(10));
    format!("{many} ({ten} ({ten} ({ten} {function}))) (\\x. x)")
}

/// Makes `n` β-steps in a body of `n` variables, and no substitution.
fn arguments(n: usize) -> String {
    let names = String::from_iter((0..n).map(|number| format!(" x{number}")));
    format!("(\\{names}. (\\d w. w) ({names})){}", " (\\y. y)".repeat(n))
}

/// Applies the identity so many times, in a number of closures that does not depend on it.
fn identities(tens_of_thousands: usize) -> String {
    let (many, hundred) = (numeral(tens_of_thousands), numeral(100));
    format!("{many} ({hundred} ({hundred} (\\x. x))) (\\x. x)")
}
