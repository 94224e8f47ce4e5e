//! The memory that the CEKR machine saves, and the time that it pays.

use crate::harness::Bench;

const SETTINGS: [&str; 4] = ["--set", "budget=40000", "--set", "slack=2"];

pub fn run(bench: &Bench) {
    let folder = env!("CARGO_MANIFEST_DIR");
    let program = format!("{folder}/semantics/uncomputation/programs/wide-rows.lz");
    let cek = bench.measure(&mut bench.skel(&["run", "cek", &program, "--json"]));
    bench.report("cek, wide-rows", &cek);
    let cekr = bench.once(bench.skel(&["run", "cekr", &program, "--json"]).args(SETTINGS));
    bench.report("cekr, wide-rows", &cekr);
    bench.report_growth("cekr against cek", &cek, &cekr);

    let [cek, cekr] = [cek, cekr].map(|cost| {
        serde_json::from_str::<serde_json::Value>(&cost.output).expect("a run prints JSON")
    });
    assert_eq!(cek["results"], cekr["results"]);
    println!("both give {}; cekr counts {}", cek["results"][0], cekr["counts"]);
}
