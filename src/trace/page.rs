//! Gathers rows for the stepper, a page that holds all that it needs.
//!
//! Neighbouring configurations are nearly equal, so a text is stored as edits of an earlier one.
//! Every so many rows they start afresh, so that the page can jump anywhere at once.

use std::collections::HashMap;
use std::hash::Hash;

use askama::Template;
use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};
use serde_json::{Value, json};
use skel_runtime::{Int, Interface, Options, Report, Status};

use super::edits::{Edit, edits, size};
use super::row::{Kind, Role, Row, Rule};
use crate::failure::{Failure, Outcome};

const MOST_STEPS: usize = 100_000;
const MOST_BYTES: usize = 48 << 20;
/// The most bytes of one component of a configuration.
pub const LONGEST_PART: usize = 4_000;
const ROWS_PER_BLOCK: usize = 64;

#[derive(Default)]
pub struct Page {
    /// Arrays of kind, number, depth, rule, parts and figures.
    rows: Vec<Box<RawValue>>,
    bytes: usize,
    steps: usize,
    rules: HashMap<Rule, usize>,
    roles: HashMap<Role, usize>,
    /// The rows since the last fresh start.
    block: Vec<Earlier>,
    figures: Vec<Int>,
    /// What the program wrote, each piece with the number of rows before it.
    output: Vec<(usize, String)>,
    cut: Option<String>,
}

struct Earlier {
    kind: Kind,
    depth: usize,
    /// In the units that JavaScript counts.
    texts: Vec<Vec<u16>>,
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
    rules: Vec<&'a Rule>,
    roles: Vec<&'a Role>,
    rows: &'a [Box<RawValue>],
    output: &'a [(usize, String)],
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

    pub fn add(&mut self, row: &Row) {
        let is_step = matches!(row.kind, Kind::Step | Kind::Call);
        let is_full = self.steps == MOST_STEPS || self.bytes > MOST_BYTES;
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
            self.block.clear();
            self.figures.clear();
        }
        let rule = number(&mut self.rules, &row.rule);
        let (parts, figures) = (self.parts(row), self.figures(row));
        let row = json!([row.kind as u8, row.number, row.depth, rule, parts, figures]);
        let row = to_raw_value(&row).expect("a row is plain data");
        self.bytes += row.get().len();
        self.rows.push(row);
        self.steps += usize::from(is_step);
    }

    pub fn add_output(&mut self, text: &str) {
        if !text.is_empty() && self.cut.is_none() && self.bytes <= MOST_BYTES {
            self.bytes += text.len();
            self.output.push((self.rows.len(), text.to_owned()));
        }
    }

    pub fn render(
        &self,
        name: &str,
        interface: &Interface,
        options: &Options,
        ending: &Ending,
    ) -> Outcome<String> {
        let (rules, roles) = (by_number(&self.rules), by_number(&self.roles));
        let peaks = options.reported_peaks(interface).map(|(_, name)| format!("peak {name}"));
        let gauges = Vec::from_iter(interface.counters.iter().cloned().chain(peaks));
        let data = Data {
            block: ROWS_PER_BLOCK,
            gauges,
            rules,
            roles,
            rows: &self.rows,
            output: &self.output,
        };
        let data = &serde_json::to_string(&data).map_err(Failure::new)?.replace('<', "\\u003c");
        let stepper = Stepper { name, ending, cut: self.cut(), data };
        stepper.render().map_err(Failure::new)
    }

    /// For each: its role, the row of the block that it edits, the edits, and the mark.
    fn parts(&mut self, row: &Row) -> Vec<Value> {
        // In a derivation, a call is most like the last at its depth, or else like its caller.
        let akin = |it: &Earlier| it.kind == row.kind;
        let bases = [
            self.block.iter().rposition(|it| akin(it) && it.depth == row.depth),
            self.block.iter().rposition(akin),
            self.block.len().checked_sub(1),
        ];
        let mut bases = Vec::from_iter(bases.into_iter().flatten());
        bases.dedup();
        let (mut parts, mut texts) = (Vec::new(), Vec::new());
        for (position, part) in row.parts.iter().enumerate() {
            let part = part.shortened(LONGEST_PART);
            let new = Vec::from_iter(part.text.encode_utf16());
            let olds =
                bases.iter().filter_map(|&at| Some((at, self.block[at].texts.get(position)?)));
            let (base, edits) = (olds.map(|(at, old)| (at, edits(old, &new))))
                .min_by_key(|(_, edits)| size(edits))
                .unwrap_or_else(|| (0, vec![Edit::Text(part.text.clone())]));
            let [before, changed, _] = part.pieces().map(|piece| piece.encode_utf16().count());
            parts.push(json!([number(&mut self.roles, &part.role), base, edits, before, changed]));
            texts.push(new);
        }
        self.block.push(Earlier { kind: row.kind, depth: row.depth, texts });
        parts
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

fn number<Item: Clone + Eq + Hash>(numbers: &mut HashMap<Item, usize>, item: &Item) -> usize {
    let known = numbers.len();
    *numbers.entry(item.clone()).or_insert(known)
}

fn by_number<Item>(numbers: &HashMap<Item, usize>) -> Vec<&Item> {
    let mut items = Vec::from_iter(numbers.keys().zip(numbers.values()));
    items.sort_by_key(|&(_, number)| number);
    items.into_iter().map(|(item, _)| item).collect()
}
