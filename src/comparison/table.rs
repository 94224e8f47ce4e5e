//! A comparison as text, CSV or JSON: a row for each run.

use std::collections::BTreeMap;

use serde::Serialize;
use skel_runtime::{Report, json};
use unicode_width::UnicodeWidthStr;

use super::{Comparison, Cost, printable, status};

/// The columns before the figures.
const LABELS: [&str; 3] = ["program", "semantics", "status"];

#[derive(Serialize)]
struct Run<'a> {
    program: &'a str,
    semantics: &'a str,
    /// For a run that has no report.
    #[serde(skip_serializing_if = "Option::is_none")]
    status: Option<&'static str>,
    #[serde(flatten)]
    report: Option<&'a Report>,
}

impl Comparison {
    pub fn to_text(&self) -> String {
        let rows = self.rows(printable, "-");
        let widths: Vec<_> = (0..rows[0].len())
            .map(|column| rows.iter().map(|row| row[column].width()).max().unwrap_or(0))
            .collect();
        let cell = |(column, cell): (usize, &String)| {
            let padding = " ".repeat(widths[column] - cell.width());
            if column < LABELS.len() {
                format!("{cell}{padding}")
            } else {
                format!("{padding}{cell}")
            }
        };
        let line = |row: &Vec<String>| {
            row.iter().enumerate().map(cell).collect::<Vec<_>>().join("  ").trim_end().to_owned()
                + "\n"
        };
        rows.iter().map(line).collect()
    }

    pub fn to_csv(&self) -> String {
        let mut writer = csv::Writer::from_writer(Vec::new());
        for row in self.rows(inert, "") {
            writer.write_record(row).expect("the rows have one length, and go to memory");
        }
        String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
    }

    /// `{"runs": [...]}`, where a run is what `skel run --json` prints, with its two names.
    pub fn to_json(&self) -> String {
        let runs = self.runs().map(|(program, semantics, report)| Run {
            program,
            semantics,
            status: report.is_none().then(|| status(None).name()),
            report,
        });
        json::rows(&BTreeMap::from([("runs", Vec::from_iter(runs))])) + "\n"
    }

    /// The headings, then the runs. `absent` stands for a figure that a run does not have.
    fn rows(&self, name: fn(&str) -> String, absent: &str) -> Vec<Vec<String>> {
        let costs = self.costs();
        let headings =
            LABELS.map(str::to_owned).into_iter().chain(costs.iter().map(Cost::heading)).collect();
        let rows = self.runs().map(|(program, semantics, report)| {
            let figure = |cost: &Cost| {
                report
                    .and_then(|report| cost.of(report))
                    .map_or(absent.to_owned(), |figure| figure.to_string())
            };
            [name(program), name(semantics), status(report).name().to_owned()]
                .into_iter()
                .chain(costs.iter().map(figure))
                .collect()
        });
        [headings].into_iter().chain(rows).collect()
    }
}

/// A spreadsheet would take a cell that starts with one of these for a formula.
fn inert(name: &str) -> String {
    let is_formula =
        name.trim_start().starts_with(['=', '+', '-', '@']) || name.starts_with(['\t', '\r']);
    if is_formula { format!("'{name}") } else { name.to_owned() }
}
