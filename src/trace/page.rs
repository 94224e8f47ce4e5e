//! Gathers rows for the stepper, a page that holds all that it needs.
//!
//! Neighbouring configurations are nearly equal, so a text is stored as what it changes in the one
//! before it. Every so many rows they start afresh, so that the page can jump anywhere at once.

use std::collections::HashMap;

use askama::Template;
use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};
use serde_json::{Value, json};
use skel_runtime::{Int, Interface, Report, Status};

use super::row::{Kind, Row, Rule};
use crate::failure::{Failure, Outcome};

const MOST_STEPS: usize = 100_000;
const MOST_BYTES: usize = 48 << 20;
/// Reading a configuration takes time in proportion to its nodes, however little of it is shown.
const MOST_NODES: usize = 100_000_000;
/// The most bytes of one component of a configuration.
const LONGEST_PART: usize = 4_000;
const ROWS_PER_BLOCK: usize = 64;

#[derive(Default)]
pub struct Page {
    /// Arrays of kind, number, depth, rule, parts and figures.
    rows: Vec<Box<RawValue>>,
    bytes: usize,
    steps: usize,
    nodes: usize,
    rules: HashMap<Rule, usize>,
    /// The latest text of each component, in the units that JavaScript counts.
    texts: Vec<Vec<u16>>,
    figures: Vec<Int>,
    cut: Option<String>,
}

/// How the run ended.
pub struct Ending {
    status: &'static str,
    text: String,
}

/// What the page's script reads.
#[derive(Serialize)]
struct Data<'a> {
    block: usize,
    gauges: Vec<String>,
    rules: Vec<Value>,
    rows: &'a [Box<RawValue>],
}

#[derive(Template)]
#[template(path = "stepper.html")]
struct Stepper<'a> {
    name: &'a str,
    ending: &'a Ending,
    cut: Option<&'a str>,
    /// JSON with no `<` in it, so that it cannot end its element.
    data: &'a str,
}

impl Ending {
    /// `stuck` is the report's explanation, without colours.
    pub fn of(report: &Report, stuck: Option<String>) -> Ending {
        let mut lines = report.results.clone();
        lines.extend(stuck.map(|it| it.trim_end().to_owned()).or_else(|| report.complaint()));
        let status = match report.status() {
            Status::Done => "Result",
            Status::Stuck => "Stuck",
            Status::Limit => "Stopped",
            Status::Failed => "Failed",
        };
        Ending { status, text: lines.join("\n") }
    }

    pub fn stopped(note: &str) -> Ending {
        Ending { status: "Stopped", text: note.to_owned() }
    }
}

impl Page {
    /// Says where the page ends, if it had no room for some row.
    pub fn cut(&self) -> Option<&str> {
        self.cut.as_deref()
    }

    /// `nodes` is the size of the row's values.
    pub fn add(&mut self, row: &Row, nodes: usize) {
        let is_step = matches!(row.kind, Kind::Step | Kind::Call);
        let is_full =
            self.steps == MOST_STEPS || self.bytes > MOST_BYTES || self.nodes > MOST_NODES;
        if is_full && is_step && self.cut.is_none() {
            self.cut = Some(format!(
                "the page is cut before step {0}; `--steps {0}..` makes a page from there on",
                row.number
            ));
        }
        if self.cut.is_some() {
            return;
        }
        if self.rows.len().is_multiple_of(ROWS_PER_BLOCK) {
            self.texts.clear();
            self.figures.clear();
        }
        let known = self.rules.len();
        let rule = *self.rules.entry(row.rule.clone()).or_insert(known);
        let (parts, figures) = (self.parts(row), self.figures(row));
        let row = json!([row.kind as u8, row.number, row.depth, rule, parts, figures]);
        let row = to_raw_value(&row).expect("a row is plain data");
        self.bytes += row.get().len();
        self.rows.push(row);
        self.steps += usize::from(is_step);
        self.nodes += nodes;
    }

    pub fn render(
        &self,
        name: &str,
        interface: &Interface,
        peaks: bool,
        ending: &Ending,
    ) -> Outcome<String> {
        let mut rules = vec![Value::Null; self.rules.len()];
        for (Rule { name, procedure, place, source }, &index) in &self.rules {
            rules[index] =
                json!({"name": name, "procedure": procedure, "place": place, "source": source});
        }
        let peaks = interface.peaks.iter().filter(|_| peaks).map(|name| format!("peak {name}"));
        let gauges = Vec::from_iter(interface.counters.iter().cloned().chain(peaks));
        let data = Data { block: ROWS_PER_BLOCK, gauges, rules, rows: &self.rows };
        let data = &serde_json::to_string(&data).map_err(Failure::new)?.replace('<', "\\u003c");
        let stepper = Stepper { name, ending, cut: self.cut(), data };
        stepper.render().map_err(Failure::new)
    }

    /// For each: the units kept at the start and at the end, the text between, and the mark.
    fn parts(&mut self, row: &Row) -> Vec<Value> {
        self.texts.resize(self.texts.len().max(row.parts.len()), Vec::new());
        let parts = row.parts.iter().zip(&mut self.texts).map(|(part, old)| {
            let part = part.shortened(LONGEST_PART);
            let new = Vec::from_iter(part.text.encode_utf16());
            // Neither end may fall inside a surrogate pair, so neither takes one in.
            let alike = |(old, new): &(&u16, &u16)| old == new && !(0xd800..0xe000).contains(*new);
            let start = old.iter().zip(&new).take_while(alike).count();
            let ends = old[start..].iter().rev().zip(new[start..].iter().rev());
            let end = ends.take_while(alike).count();
            let between = String::from_utf16_lossy(&new[start..new.len() - end]);
            let [before, changed, _] = part.pieces().map(|piece| piece.encode_utf16().count());
            *old = new;
            json!([start, end, between, before, changed])
        });
        parts.collect()
    }

    /// Those that changed, by their positions, as text: they may be too large for JavaScript.
    fn figures(&mut self, row: &Row) -> Vec<Value> {
        let figures = row.figures.iter().enumerate();
        let changed = figures.filter(|&(index, figure)| self.figures.get(index) != Some(figure));
        let changed = changed.map(|(index, figure)| json!([index, figure.to_string()]));
        let changed = changed.collect();
        self.figures.clone_from(&row.figures);
        changed
    }
}
