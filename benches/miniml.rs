//! A recursive program on a user's copy of `miniml`: what serves IMP must serve other languages.

use crate::harness::{Bench, baseline};
use crate::imp::generate;

pub fn run(bench: &Bench) {
    let generated = generate(bench, "miniml");
    let fib = "let rec fib n = if n < 2 then n else fib (n - 1) + fib (n - 2) in fib 32";
    bench.once(&mut bench.command("rustc", &["-O", &baseline("miniml.rs"), "-o", "miniml_rs"]));
    let runs = [
        ("plain Rust with pooled nodes", bench.command(bench.folder.join("miniml_rs"), &["32"])),
        ("generated Rust, big-step", bench.command(&generated, &["-e", fib])),
        (
            "generated Rust, refocused small steps",
            bench.command(&generated, &["-e", fib, "--small-step"]),
        ),
        ("direct interpreter, big-step", bench.skel(&["run", "miniml/miniml.sk", "-e", fib])),
    ];
    for (engine, mut command) in runs {
        let cost = bench.measure(&mut command);
        assert_eq!(cost.output, "2178309\n");
        bench.report(&format!("fib 32: {engine}"), &cost);
    }

    let recursion =
        |depth| format!("let rec f n = if n = 0 then 0 else 1 + f (n - 1) in f {depth}");
    let nesting = |depth| format!("{}0{}", "1 + (".repeat(depth), ")".repeat(depth));
    let shapes: [(&str, &dyn Fn(usize) -> String); 2] =
        [("recursion", &recursion), ("program", &nesting)];
    for (shape, program) in shapes {
        for (mode, options) in [("big", &[][..]), ("small", &["--small-step"])] {
            let [small, large] = [200_000, 2_000_000].map(|depth| {
                let file = bench.write("deep.ml", &program(depth));
                let cost = bench.measure(bench.command(&generated, &[file]).args(options));
                assert_eq!(cost.output, format!("{depth}\n"));
                cost
            });
            bench.report_growth(
                &format!("a {shape} ten times as deep, {mode}-step"),
                &small,
                &large,
            );
        }
    }
}
