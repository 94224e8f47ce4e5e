//! The bundled Lox on five kinds of work. `SKEL_LOX_BENCHMARKS=DIR` adds each `.lox` file there,
//! such as the benchmarks of "Crafting Interpreters".

use std::path::Path;
use std::{env, fs};

use crate::harness::{Bench, Cost};

/// Each program of `benches/lox`, with what it prints.
const PROGRAMS: [(&str, &str); 5] = [
    ("calls", "5200300\n"),
    ("methods", "3000000\n"),
    ("instances", "10000000\n"),
    ("fields", "20000000\n"),
    ("trees", "6553400\n"),
];

pub fn run(bench: &Bench) {
    let own = PROGRAMS.map(|(name, expected)| {
        let path = format!("{}/benches/lox/{name}.lox", env!("CARGO_MANIFEST_DIR"));
        let cost = measure(bench, Path::new(&path));
        assert_eq!(cost.output, expected, "{name}");
        cost
    });
    bench.report("  geometric mean", &mean(&own));

    if let Some(folder) = env::var_os("SKEL_LOX_BENCHMARKS") {
        let entries = fs::canonicalize(folder).and_then(fs::read_dir);
        let mut paths: Vec<_> = (entries.expect("SKEL_LOX_BENCHMARKS names a folder"))
            .map(|entry| entry.expect("the folder can be read").path())
            .filter(|path| path.extension().is_some_and(|extension| extension == "lox"))
            .collect();
        assert!(!paths.is_empty(), "SKEL_LOX_BENCHMARKS has no .lox file");
        paths.sort();
        let costs: Vec<_> = paths.iter().map(|path| measure(bench, path)).collect();
        bench.report("  geometric mean", &mean(&costs));
    }

    let garbage = [
        ("objects", "class Box {} for (var i = 0; i < ROUNDS; i = i + 1) Box().content = Box();"),
        ("closures", "for (var i = 0; i < ROUNDS; i = i + 1) { fun own() { return own; } }"),
    ];
    for (kind, program) in garbage {
        let [few, many] = ["200000", "2000000"].map(|rounds| {
            bench.measure(&mut bench.skel(&[
                "run",
                "lox",
                "-e",
                &program.replace("ROUNDS", rounds),
            ]))
        });
        bench.report_growth(&format!("lox: ten times as many dead {kind}"), &few, &many);
    }

    bench.report("certify lox", &bench.once(&mut bench.skel(&["certify", "lox"])));
}

fn measure(bench: &Bench, program: &Path) -> Cost {
    let cost = bench.measure(bench.skel(&["run", "lox"]).arg(program));
    bench.report(&format!("lox: {}", program.file_name().unwrap_or_default().display()), &cost);
    cost
}

/// The geometric mean of the times, with the highest peak of memory.
fn mean(costs: &[Cost]) -> Cost {
    let product: f64 = costs.iter().map(|cost| cost.seconds).product();
    Cost {
        seconds: product.powf(1.0 / costs.len() as f64),
        peak_mebibytes: costs.iter().map(|cost| cost.peak_mebibytes).fold(0.0, f64::max),
        output: String::new(),
    }
}
