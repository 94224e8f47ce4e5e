//! What a run gave, and its two written forms.

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::{Interface, Options};
use crate::json::{self, Figures};
use crate::terminal::visible;
use crate::{Halt, Input, Int, Meter, Output};

/// The outcome of a run. The figures are those of the first result; with no result, they are those
/// at the point where the run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// As printed, in the order found.
    pub results: Vec<String>,
    /// Every declared counter.
    pub counts: Vec<(String, Int)>,
    /// The peaks that were asked for.
    pub peaks: Vec<(String, Int)>,
    /// The derived steps, in a small-step run.
    pub steps: Option<u64>,
    /// What ended the run before its search was over.
    pub halt: Option<Halt>,
    /// Where a stuck run got furthest, for the caller to fill in if its engine can tell.
    pub explanation: Option<String>,
    /// For a semantics with effects, what the run wrote and did not stream.
    pub output: Option<Output>,
    /// What the run read, with which it can be repeated; none if that was too much to keep.
    pub input: Option<Input>,
    /// How many of the results have been printed already.
    pub(crate) shown: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// There is a result, or the semantics has ended the run.
    Done,
    /// The search is over, and found no result.
    Stuck,
    /// Fuel, memory or the user's patience ran out. There may be results from before.
    Limit,
    /// The run met something that it cannot go on with, which counts as bad input.
    Failed,
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Status::Done => "done",
            Status::Stuck => "stuck",
            Status::Limit => "limit",
            Status::Failed => "failed",
        }
    }

    pub fn exit_code(self) -> u8 {
        match self {
            Status::Done => 0,
            Status::Failed => 1,
            Status::Stuck => 3,
            Status::Limit => 4,
        }
    }
}

impl Report {
    /// The meter's present figures, and no result.
    pub fn new(interface: &Interface, meter: &Meter, options: &Options) -> Report {
        let peak = |(at, name): (usize, &str)| (name.to_owned(), meter.peaks()[at].clone());
        Report {
            results: Vec::new(),
            counts: interface
                .counters
                .iter()
                .cloned()
                .zip(meter.counts().iter().cloned())
                .collect(),
            peaks: options.reported_peaks(interface).map(peak).collect(),
            steps: options.small_step.then(|| meter.steps()),
            halt: None,
            explanation: None,
            output: None,
            input: None,
            shown: 0,
        }
    }

    pub fn status(&self) -> Status {
        match &self.halt {
            Some(halt) if halt.is_limit() => Status::Limit,
            Some(Halt::Exit(_) | Halt::OutputClosed) => Status::Done,
            Some(_) => Status::Failed,
            None if self.results.is_empty() => Status::Stuck,
            None => Status::Done,
        }
    }

    /// The status that the semantics chose, or else that of the outcome.
    pub fn exit_code(&self) -> u8 {
        match self.halt {
            Some(Halt::Exit(status)) => status,
            _ => self.status().exit_code(),
        }
    }

    /// One JSON object on one line. Its integers are exact at any size.
    pub fn to_json(&self) -> String {
        json::line(self)
    }

    /// The figures in short, such as `beta 24, peak space 17, 150 small steps`; empty if none.
    pub fn figures(&self) -> String {
        let counts = self.counts.iter().map(|(name, count)| format!("{name} {count}"));
        let peaks = self.peaks.iter().map(|(name, peak)| format!("peak {name} {peak}"));
        let steps = self.steps.map(|steps| match steps {
            1 => "1 small step".to_owned(),
            _ => format!("{steps} small steps"),
        });
        join(counts.chain(peaks).chain(steps))
    }

    /// Why the run is not simply done.
    pub fn complaint(&self) -> Option<String> {
        match (self.status(), &self.halt, &self.explanation) {
            (Status::Done, ..) => None,
            (Status::Failed, Some(halt), _) => {
                Some(format!("error: {}", visible(&halt.to_string())))
            }
            (_, Some(halt), _) => Some(format!("stopped: {halt}")),
            (_, None, Some(explanation)) => Some(explanation.trim_end().to_owned()),
            (_, None, None) => Some("stuck: no rule gives a result".to_owned()),
        }
    }
}

impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("status", self.status().name())?;
        object.serialize_entry("results", &self.results)?;
        object.serialize_entry("counts", &Figures(&self.counts))?;
        object.serialize_entry("peaks", &Figures(&self.peaks))?;
        if let Some(steps) = self.steps {
            object.serialize_entry("steps", &steps)?;
        }
        if let Some(output) = &self.output {
            object.serialize_entry("output", &output.standard)?;
            object.serialize_entry("error_output", &output.error)?;
        }
        if let Some(Halt::Exit(status)) = &self.halt {
            object.serialize_entry("exit", status)?;
        }
        object.end()
    }
}

fn join(items: impl Iterator<Item = String>) -> String {
    Vec::from_iter(items).join(", ")
}
