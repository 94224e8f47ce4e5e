//! The bundled λ-calculi and machines of `semantics/lambda`.

mod families;
mod figures;
mod laws;
mod marking;
mod programs;
mod random;
mod reference;
mod turing;

use crate::support::{Output, skel};
use serde_json::Value;
use std::collections::BTreeMap;

/// Every semantics that evaluates a closed λ-term.
const EVALUATORS: [&str; 11] = [
    "cbneed",
    "skeletal-cbneed",
    "cbneed-lsc",
    "skeletal-cbneed-lsc",
    "mad",
    "skeletal-mad",
    "naive-kam",
    "space-kam",
    "time-kam",
    "shared-space-kam",
    "space-lam",
];

/// What a finished run reports.
#[derive(Debug, PartialEq, Eq)]
struct Outcome {
    result: String,
    counts: BTreeMap<String, u128>,
    peaks: BTreeMap<String, u128>,
    steps: Option<u64>,
}

impl Outcome {
    #[track_caller]
    fn read(output: Output) -> Outcome {
        let text = output.success();
        let report: Value = serde_json::from_str(&text).unwrap();
        // A `Value` rounds the figures that pass 2^64, so their digits come from the text.
        let figure = |name: &String| {
            let (_, rest) = text.rsplit_once(&format!("\"{name}\": ")).unwrap();
            let digits = rest.split([',', '}']).next().unwrap();
            (name.clone(), digits.parse().unwrap())
        };
        let figures = |kind: &str| {
            let names = report[kind].as_object().unwrap().keys();
            names.map(figure).collect()
        };
        Outcome {
            result: report["results"][0].as_str().unwrap().to_owned(),
            counts: figures("counts"),
            peaks: figures("peaks"),
            steps: report["steps"].as_u64(),
        }
    }

    /// A count or a peak.
    fn figure(&self, name: &str) -> u64 {
        let figure = self.counts.get(name).unwrap_or_else(|| &self.peaks[name]);
        u64::try_from(*figure).unwrap()
    }

    fn figures<const N: usize>(&self, names: [&str; N]) -> [u64; N] {
        names.map(|name| self.figure(name))
    }
}

#[track_caller]
fn run(semantics: &str, program: &str) -> Outcome {
    run_with(semantics, program, &[])
}

#[track_caller]
fn run_with(semantics: &str, program: &str, options: &[&str]) -> Outcome {
    Outcome::read(skel(
        &[&["run", semantics, "-e", program, "--peaks", "--json"], options].concat(),
    ))
}

#[track_caller]
fn refusal(semantics: &str, program: &str) -> String {
    skel(&["run", semantics, "-e", program]).failure(1)
}

/// A member of a family, such as `t 3`.
fn family(member: &str) -> String {
    run("lambda-families", member).result
}
