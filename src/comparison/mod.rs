//! The costs of several semantics on several programs, and the forms that they are shown in.

mod plot;
mod table;

use skel_runtime::{Int, Report, Status};

pub use plot::plot;

pub struct Comparison {
    pub semantics: Vec<String>,
    pub programs: Vec<String>,
    /// For each semantics, a report for each program; none if it could not read that program.
    pub reports: Vec<Vec<Option<Report>>>,
}

/// One figure of a report.
#[derive(Clone, PartialEq, Eq)]
pub enum Cost {
    Count(String),
    /// The sum of all counters.
    Total,
    Peak(String),
    Steps,
}

impl Comparison {
    /// Every figure that some run has, in the order of the semantics and of their declarations.
    pub fn costs(&self) -> Vec<Cost> {
        let reports = || self.reports.iter().flatten().flatten();
        let counts =
            reports().flat_map(|report| &report.counts).map(|(name, _)| Cost::Count(name.clone()));
        let total = reports().any(|report| report.counts.len() > 1).then_some(Cost::Total);
        let peaks =
            reports().flat_map(|report| &report.peaks).map(|(name, _)| Cost::Peak(name.clone()));
        let steps = reports().any(|report| report.steps.is_some()).then_some(Cost::Steps);
        let mut costs = Vec::new();
        for cost in counts.chain(total).chain(peaks).chain(steps) {
            if !costs.contains(&cost) {
                costs.push(cost);
            }
        }
        costs
    }

    /// Each program with each semantics, and what came of that.
    fn runs(&self) -> impl Iterator<Item = (&str, &str, Option<&Report>)> {
        self.programs.iter().enumerate().flat_map(move |(index, program)| {
            let runs = self.semantics.iter().zip(&self.reports);
            runs.map(move |(semantics, reports)| {
                (program.as_str(), semantics.as_str(), reports[index].as_ref())
            })
        })
    }
}

impl Cost {
    pub fn heading(&self) -> String {
        match self {
            Cost::Count(name) => name.clone(),
            Cost::Total => "all counts".to_owned(),
            Cost::Peak(name) => format!("peak {name}"),
            Cost::Steps => "small steps".to_owned(),
        }
    }

    /// Whether `--cost name` means this figure.
    pub fn is_called(&self, name: &str) -> bool {
        match self {
            Cost::Count(own) | Cost::Peak(own) => own == name,
            Cost::Steps => name == "steps",
            Cost::Total => false,
        }
    }

    fn of(&self, report: &Report) -> Option<Int> {
        let find = |figures: &[(String, Int)], name: &str| {
            Some(figures.iter().find(|figure| figure.0 == name)?.1.clone())
        };
        match self {
            Cost::Count(name) => find(&report.counts, name),
            Cost::Total => report
                .counts
                .iter()
                .map(|(_, count)| count.clone())
                .reduce(|sum, count| skel_runtime::primitives::int_add(&sum, &count)),
            Cost::Peak(name) => find(&report.peaks, name),
            Cost::Steps => report.steps.map(Int::from),
        }
    }
}

fn status(report: Option<&Report>) -> Status {
    report.map_or(Status::Failed, Report::status)
}

/// A name that fits on one line, and that XML allows.
fn printable(name: &str) -> String {
    name.replace(
        |character: char| character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}'),
        "\u{fffd}",
    )
}
