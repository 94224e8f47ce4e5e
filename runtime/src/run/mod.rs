//! One whole run: from options and a program to a [`Report`], with any engine.

mod options;
mod peak;
mod report;

use std::collections::HashSet;
use std::io;

use serde::{Deserialize, Serialize};

pub use options::{OptionError, Options};
pub use peak::Peak;
pub use report::{Report, Status};

use crate::text::{Node, Schema, Tree};
use crate::{Halt, Meter, Settings};

/// What a run needs to know of a semantics. Lists are in the order of the declarations.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Interface {
    pub schema: Schema,
    /// The type of a program.
    pub program: u32,
    /// The type of a result.
    pub answer: u32,
    pub counters: Vec<String>,
    /// As declared: a peak that is reported only on request ends with `?`.
    pub peaks: Vec<String>,
    /// The name and type of each `#parameter`.
    pub parameters: Vec<(String, u32)>,
}

/// What an engine is asked to run.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Job<'a> {
    pub interface: &'a Interface,
    pub program: &'a Tree,
    /// For each of the interface's parameters, the value that replaces its default.
    pub parameters: &'a [Option<Tree>],
    pub small_step: bool,
}

/// Takes a result. The engine then backtracks, and the meter is halted if that was enough.
pub type Found<'a> = dyn FnMut(&mut Meter, Tree) + 'a;

/// Explores a job depth first. It is called once for each round of the search.
pub type Engine<'a> = dyn FnMut(Job<'_>, &mut Meter, &mut Found<'_>) + 'a;

impl Interface {
    /// One line of text for generated code to hold as a string literal.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("an interface is plain data")
    }

    /// The interface that [`Interface::to_json`] wrote. Panics on any other text.
    pub fn from_json(json: &str) -> Interface {
        serde_json::from_str(json).expect("the text comes from `Interface::to_json`")
    }

    /// The names by which the peaks are asked for and reported.
    pub fn peak_names(&self) -> impl Iterator<Item = &str> {
        self.peaks.iter().map(|peak| Peak::declared(peak).name)
    }

    /// Runs a program, with no signal handler. What it writes is in the report.
    pub fn run(
        &self,
        program: &Tree,
        options: &Options,
        engine: &mut Engine<'_>,
    ) -> Result<Report, OptionError> {
        self.run_with(self.meter(options.settings()), program, options, engine, None)
    }

    pub(super) fn meter(&self, settings: Settings) -> Meter {
        Meter::new(self.counters.len(), self.peaks.len(), settings)
    }

    pub(super) fn run_with(
        &self,
        mut meter: Meter,
        program: &Tree,
        options: &Options,
        engine: &mut Engine<'_>,
        show: Option<fn(&str) -> io::Result<()>>,
    ) -> Result<Report, OptionError> {
        options.check_peaks(self)?;
        let job = Job {
            interface: self,
            program,
            parameters: &options.parameters(self)?,
            small_step: options.small_step,
        };
        meter.set_input(options.input.clone().unwrap_or_default());
        for given in job.parameters.iter().flatten().chain([program]) {
            meter.expect_value(largest_literal(given));
        }
        let syntax = options.syntax();
        let mut report = None;
        let mut seen = HashSet::new();
        let mut found = |meter: &mut Meter, result: Tree| {
            if meter.is_halted() || options.all && seen.contains(&result) {
                return;
            }
            meter.close_output();
            let Some(text) = self.schema.print_within(&result, self.answer, syntax, meter) else {
                return;
            };
            let report = report.get_or_insert_with(|| Report::new(self, meter, options));
            if let Some(show) = show {
                report.shown += 1;
                meter.check_output(show(&text));
            }
            report.results.push(text);
            if options.all {
                seen.insert(result);
            } else {
                meter.halt::<()>(Halt::Enough);
            }
        };
        meter.search(|meter| engine(job, meter, &mut found));
        let mut report = report.unwrap_or_else(|| Report::new(self, &meter, options));
        report.halt = meter.halted().filter(|halt| **halt != Halt::Enough).cloned();
        report.output = meter.expects_effects().then(|| meter.take_output());
        report.input = meter.take_input();
        Ok(report)
    }
}

/// In bytes.
fn largest_literal(tree: &Tree) -> u64 {
    let sizes = tree.ids().map(|id| match tree.node(id) {
        Node::Int(number) => number.bits() / 8,
        Node::String(text) => text.len() as u64,
        _ => 0,
    });
    sizes.max().unwrap_or(0)
}

#[cfg(test)]
mod tests;
