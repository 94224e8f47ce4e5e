//! The IMP loop on a user's copy of `imp`, by each engine and by the peers that are installed.

use crate::harness::{Bench, Cost, ROUNDS, baseline};
use std::path::PathBuf;
use std::process::Command;

pub fn run(bench: &Bench) {
    let generated = generate(bench, "imp");
    let engines: [(&str, u64, &dyn Fn() -> Command); 4] = [
        ("generated Rust, big-step", ROUNDS, &|| bench.command(&generated, &[])),
        ("generated Rust, refocused small steps", ROUNDS, &|| {
            bench.command(&generated, &["--small-step"])
        }),
        ("direct interpreter, big-step", ROUNDS / 5, &|| bench.skel(&["run", "imp/imp.sk"])),
        ("direct interpreter, refocused small steps", ROUNDS / 10, &|| {
            bench.skel(&["run", "imp/imp.sk", "--small-step"])
        }),
    ];
    for (label, rounds, command) in engines {
        let [small, large] = [rounds / 10, rounds].map(|rounds| {
            let program =
                format!("i := 0; s := 0; while not (i = {rounds}) do s := s + i; i := i + 1 end");
            sum(bench, rounds, command().args(["-e", &program]))
        });
        bench.report(label, &large.clone().scaled((ROUNDS / rounds) as f64));
        bench.report_growth("  ten times the rounds", &small, &large);
    }
    ocaml(bench);
    maude(bench);
}

/// Copies a bundled semantics as a user would, and builds the package generated from the copy.
pub fn generate(bench: &Bench, name: &str) -> PathBuf {
    let package = format!("{name}-rust");
    for stale in [name, &package] {
        // It is absent on a first run.
        let _ = std::fs::remove_dir_all(bench.folder.join(stale));
    }
    bench.once(&mut bench.skel(&["new", name, "--from", name]));
    bench.once(&mut bench.skel(&["rust", &format!("{name}/{name}.sk"), "-o", &package]));
    let (binary, cost) = build(bench, &package, name);
    let label = format!("release build of generated {name}");
    println!("{label:<52} {:>8.1} s of processor time", cost.seconds);
    binary
}

/// Builds a generated package. Gives its binary, and the cost without that of its dependencies.
pub fn build(bench: &Bench, folder: &str, name: &str) -> (PathBuf, Cost) {
    let manifest = format!("{folder}/Cargo.toml");
    let common = ["--release", "--target-dir", "target", "--manifest-path", &manifest];
    let cargo = |verb: &[&str]| bench.once(bench.command("cargo", verb).args(common));
    if !bench.folder.join("target/release/deps").exists() {
        cargo(&["build"]);
    }
    cargo(&["clean", "--package", name]);
    (bench.folder.join("target/release").join(name), cargo(&["build"]))
}

/// Measures a run of the loop, and checks its answer.
fn sum(bench: &Bench, rounds: u64, command: &mut Command) -> Cost {
    let cost = bench.measure(command);
    let expected = (rounds * (rounds - 1) / 2).to_string();
    assert!(cost.output.contains(&expected), "{}", cost.output);
    cost
}

fn ocaml(bench: &Bench) {
    let Ok(compiler) = which::which("ocamlopt") else {
        return println!("OCaml is not installed");
    };
    // The compiler writes beside its input.
    let source = bench.write("imp.ml", include_str!("baselines/imp.ml"));
    bench.once(&mut bench.command(compiler, &[source, "-o", "imp_ml"]));
    let mut run = bench.command(bench.folder.join("imp_ml"), &[&ROUNDS.to_string()]);
    let cost = sum(bench, ROUNDS, &mut run);
    bench.report("OCaml, shaped like generated code", &cost);
}

fn maude(bench: &Bench) {
    if which::which("maude").is_err() {
        return println!("Maude is not installed");
    }
    let rounds = ROUNDS / 20;
    for (mode, label) in [("big", "big-step"), ("small", "small steps from the root")] {
        let script =
            format!("ulimit -s unlimited; echo 'red {mode}({rounds}) .' | maude -no-banner \"$0\"");
        let mut run = bench.command("sh", &["-c", &script, &baseline("imp.maude")]);
        let cost = sum(bench, rounds, &mut run).scaled(20.0);
        bench.report(&format!("Maude, {label}"), &cost);
    }
}
