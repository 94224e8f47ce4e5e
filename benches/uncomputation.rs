//! The memory that the CEKR machine saves, the time that it pays, and how its policies compare.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::harness::Bench;

const SETTINGS: [&str; 4] = ["--set", "budget=40000", "--set", "slack=2"];
const POLICIES: [&str; 6] = ["costly", "newest", "ruler", "live-lru", "lru", "random"];
/// The most total steps for each first-time one that a run is given, and the calls that one may take.
const PATIENCE: u64 = 20;
const CALLS_PER_STEP: u64 = 100;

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
    println!("{:<20}{}", "program, budget", POLICIES.map(|it| format!("{it:>10}")).concat());
    for path in paths {
        let text = read(&path);
        let live = text.split(' ').nth(1).and_then(|word| word.parse::<u64>().ok());
        let live = live.expect("a program starts with its live cells");
        let file = bench.write("program.lz", &(read(&folder.join("prelude.lz")) + &text));
        let report = |arguments: &[&str]| {
            let output = bench.skel(arguments).args([file, "--json"]).output().expect("skel runs");
            serde_json::from_slice::<Value>(&output.stdout).expect("a run prints JSON")
        };
        let count = |report: &Value, name| report["counts"][name].as_u64().expect("a count");
        let cek = report(&["run", "cek"]);
        let steps = count(&cek, "steps");
        let fuel = (PATIENCE * CALLS_PER_STEP * steps).to_string();
        for budget in [3 * live / 4, live / 2] {
            let overheads = POLICIES.map(|policy| {
                let [policy, budget] = [format!("policy={policy}"), format!("budget={budget}")];
                let cekr =
                    report(&["run", "cekr", "--set", &policy, "--set", &budget, "--fuel", &fuel]);
                let overhead =
                    (count(&cekr, "steps") + count(&cekr, "replayed")) as f64 / steps as f64;
                if cekr["status"] != "done" || overhead > PATIENCE as f64 {
                    return format!("{:>10}", format!("over {}", PATIENCE.min(overhead as u64)));
                }
                assert_eq!(cekr["results"], cek["results"]);
                format!("{overhead:>10.2}")
            });
            let name = path.file_stem().unwrap_or_default().display();
            println!("{:<20}{}", format!("{name}, {budget}"), overheads.concat());
        }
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
