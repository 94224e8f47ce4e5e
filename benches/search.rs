//! `skel explore` on many states, and the time that `skel test` takes to find each planted bug.
//!
//! A bug of `search/bugs.json` is planted by putting `new` in the place of `old`.

use std::fs;

use serde::Deserialize;
use serde_json::Value;

use crate::harness::{Bench, Cost};

#[derive(Deserialize)]
struct Bug {
    semantics: String,
    name: String,
    old: String,
    new: String,
}

const SEEDS: [&str; 3] = ["1", "2", "3"];
const PATIENCE: &str = "30";

/// Two counters that rise in any order: its states are a square.
const GRID: &str = "
#procedure walk
val walk ((x: int), (y: int)) : () =
  branch let (0, 0) = (x, y) in ()
  or let True = gt (x, 0) in walk (x - 1, y)
  or let True = gt (y, 0) in walk (x, y - 1)
  end
val main (n: int) : () = walk (n, n)";

/// Its stack is as deep as it has states.
const DEEP: &str = "val main (n: int) : int = match n with | 0 -> 0 | _ -> n + main (n - 1) end";

pub fn run(bench: &Bench) {
    let explore = |semantics: &str, program| {
        bench.measure(&mut bench.skel(&["explore", semantics, "-e", program, "--json"]))
    };
    let operands = explore(&path("operands.sk"), "4");
    let states = &report(&operands)["states"];
    assert_eq!(states, 366_665);
    bench.report(&format!("explore operands.sk at 4: {states} states"), &operands);
    for (name, text, small, large) in
        [("grid", GRID, "499", "1580"), ("deep", DEEP, "50000", "500000")]
    {
        let file = bench.write("explored.sk", text);
        let [small, large] = [small, large].map(|size| explore(file, size));
        let [few, many] = [&small, &large].map(|cost| report(cost)["states"].as_f64());
        assert_eq!(many.zip(few).map(|(many, few)| (many / few).round()), Some(10.0), "{name}");
        bench.report_growth(&format!("explore, ten times the states: {name}"), &small, &large);
    }

    let read = |name: &str| fs::read_to_string(path(name)).expect("the file is beside this one");
    let bugs: Vec<Bug> = serde_json::from_str(&read("bugs.json")).expect("the bugs are listed");
    println!("seconds to find and shrink each bug: the median of three seeds, and the worst");
    for Bug { semantics, name, old, new } in bugs {
        let sound = read(&format!("{semantics}.sk"));
        assert!(sound.contains(&old), "{name}");
        let file = bench.write("planted.sk", &sound.replace(&old, &new));
        let mut seconds = SEEDS.map(|seed| {
            // The status is 1 only if the bug is found, and the report says that too.
            let script = r#""$0" test "$1" --property holds --json --time $2 --seed $3 || true"#;
            let arguments = ["-c", script, env!("CARGO_BIN_EXE_skel"), file, PATIENCE, seed];
            let cost = bench.once(&mut bench.command("sh", &arguments));
            if report(&cost)["counterexample"].is_string() { cost.seconds } else { f64::INFINITY }
        });
        seconds.sort_by(f64::total_cmp);
        let [_, median, worst] = seconds.map(|seconds| match seconds.is_finite() {
            true => format!("{seconds:.2} s"),
            false => format!("not in {PATIENCE} s"),
        });
        println!("{:<52} {median:>12} {worst:>12}", format!("{semantics}: {name}"));
    }
}

fn path(name: &str) -> String {
    format!("{}/benches/search/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn report(cost: &Cost) -> Value {
    serde_json::from_str(&cost.output).expect("`--json` prints an object")
}
