//! Traces, pages and rules grow in proportion to what they show.

use std::fs;

use crate::harness::Bench;

pub fn run(bench: &Bench) {
    for (shape, program) in [("long", sequence as fn(usize) -> String), ("deep", sum)] {
        for (mode, options) in [("big-step", &[][..]), ("small-step", &["--small-step"])] {
            for shown in [&["--trace"][..], &["--html", "reading.html"]] {
                let [small, large] = [2_000, 20_000].map(|length| {
                    let file = bench.write("reading.imp", &program(length));
                    let arguments = [&["run", "imp", file], options, shown].concat();
                    let cost = bench.measure(&mut bench.skel(&arguments));
                    let bytes = match shown.get(1) {
                        Some(page) => fs::read(bench.folder.join(page)).expect("it is there").len(),
                        None => cost.output.len(),
                    };
                    (cost, bytes as f64)
                });
                let label = format!("{mode} {}, ten times as {shape}", shown[0]);
                bench.report_growth(&label, &small.0, &large.0);
                println!("{:<52} {:>8.2} times", "  its size", large.1 / small.1);
            }
        }
    }
    let [small, large] = [40, 400].map(|operators| {
        let file = bench.write("operators.sk", &semantics(operators));
        bench.measure(&mut bench.skel(&["rules", file]))
    });
    bench.report("rules, 400 infix productions", &large);
    bench.report_growth("rules, ten times the infix productions", &small, &large);
}

fn sequence(length: usize) -> String {
    Vec::from_iter((0..length).map(|number| format!("x := {number}"))).join("; ")
}

fn sum(length: usize) -> String {
    format!("x := {}", Vec::from_iter((0..length).map(|number| number.to_string())).join(" + "))
}

/// Each operator has a level of its own.
fn semantics(operators: usize) -> String {
    let each = |line: fn(usize) -> String| String::from_iter((1..=operators).map(line));
    format!(
        "type expr = | Num int\n{}#notation expr = | n -> Num n\n{}\
         val eval (e: expr) : int = match e with | Num n -> n\n{}end\n",
        each(|n| format!("| Op{n} (expr, expr)\n")),
        each(|n| format!("| left {n} a \" op{n} \" b -> Op{n} (a, b)\n")),
        each(|n| format!("| Op{n} (a, b) -> eval a + eval b\n")),
    )
}
