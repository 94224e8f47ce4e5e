//! The memory that the CEKR machine saves, the time that it pays, and how its policies compare.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::harness::Bench;

const SETTINGS: [&str; 4] = ["--set", "budget=40000", "--set", "slack=2"];
const POLICIES: [&str; 6] = ["costly", "newest", "ruler", "live-lru", "lru", "random"];
/// The budgets, as parts of a program's live cells.
const PERCENTS: [u64; 3] = [80, 65, 50];
/// The most total steps for each first-time one that a run is given.
const PATIENCE: f64 = 20.0;

pub fn run(bench: &Bench) {
    saving(bench);
    policies(bench);
}

/// Total steps over first-time steps, on the programs that took no part in choosing the default.
fn policies(bench: &Bench) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/uncomputation");
    let read = |path: &Path| fs::read_to_string(path).expect("a program can be read");
    let entries = fs::read_dir(folder.join("held-out")).expect("the programs can be listed");
    let mut paths = Vec::from_iter(entries.flatten().map(|entry| entry.path()));
    paths.sort();
    println!("{:<20}{}", "program, live cells", POLICIES.map(|it| format!("{it:>10}")).concat());
    let mut all = POLICIES.map(|_| Vec::new());
    for path in paths {
        let text = read(&path);
        let live = text.split(' ').nth(1).and_then(|word| word.parse::<u64>().ok());
        let live = live.expect("a program starts with its live cells");
        let file = bench.write("program.lz", &(read(&folder.join("prelude.lz")) + &text));
        let row = POLICIES.map(|policy| {
            Vec::from(PERCENTS.map(|percent| overhead(bench, file, policy, percent * live / 100)))
        });
        print_row(&format!("{}, {live}", path.file_stem().unwrap_or_default().display()), &row);
        all.iter_mut().zip(row).for_each(|(all, more)| all.extend(more));
    }
    print_row("all", &all);
}

/// The geometric mean of each policy's runs, with a `+` if one of them was stopped.
fn print_row(label: &str, runs: &[Vec<f64>]) {
    let cells = runs.iter().map(|runs| {
        let mean = (runs.iter().map(|it| it.ln()).sum::<f64>() / runs.len() as f64).exp();
        format!("{mean:>9.2}{}", if runs.contains(&PATIENCE) { '+' } else { ' ' })
    });
    println!("{label:<21}{}", String::from_iter(cells));
}

fn overhead(bench: &Bench, file: &str, policy: &str, budget: u64) -> f64 {
    let report = |arguments: &[&str]| {
        let output = bench.skel(arguments).args([file, "--json"]).output().expect("skel runs");
        serde_json::from_slice::<Value>(&output.stdout).expect("a run prints JSON")
    };
    let count = |report: &Value, name| report["counts"][name].as_f64().expect("a count");
    let cek = report(&["run", "cek"]);
    let steps = count(&cek, "steps");
    let [policy, budget] = [format!("policy={policy}"), format!("budget={budget}")];
    // Fuel counts calls, and the policies differ much in their calls for each step.
    let mut fuel = 10.0 * PATIENCE * steps;
    loop {
        let calls = format!("--fuel={fuel:.0}");
        let cekr = report(&["run", "cekr", "--set", &policy, "--set", &budget, &calls]);
        let overhead = (count(&cekr, "steps") + count(&cekr, "replayed")) / steps;
        if overhead >= PATIENCE {
            return PATIENCE;
        }
        if cekr["status"] != "limit" {
            assert_eq!(cekr["results"], cek["results"], "{policy}, {budget}");
            return overhead;
        }
        fuel *= 1.1 * PATIENCE / overhead;
    }
}

fn saving(bench: &Bench) {
    let folder = env!("CARGO_MANIFEST_DIR");
    let program = format!("{folder}/semantics/uncomputation/programs/wide-rows.lz");
    let cek = bench.measure(&mut bench.skel(&["run", "cek", &program, "--json"]));
    bench.report("cek, wide-rows", &cek);
    let cekr = bench.once(bench.skel(&["run", "cekr", &program, "--json"]).args(SETTINGS));
    bench.report("cekr, wide-rows", &cekr);
    bench.report_growth("cekr against cek", &cek, &cekr);

    let [cek, cekr] = [cek, cekr]
        .map(|cost| serde_json::from_str::<Value>(&cost.output).expect("a run prints JSON"));
    assert_eq!(cek["results"], cekr["results"]);
    println!("both give {}; cekr counts {}", cek["results"][0], cekr["counts"]);
}
