//! What an exploration found: results, a way to get stuck, and a way to go on for ever.

use std::collections::HashSet;
use std::fmt;

use serde_json::{Value, json};
use skel_tester::explore::{Exploration, Lasso, Outputs, StateId};

use super::states::{End, States};
use crate::progress::{counted, grouped};

pub struct Findings<'a> {
    pub exploration: &'a Exploration,
    /// A shortest trace to a stuck state.
    pub to_stuck: Option<Vec<StateId>>,
    pub lasso: Option<Lasso>,
    /// Without repeats, those of the shortest runs first.
    ends: Vec<End>,
    outputs: Option<Outputs>,
    states: &'a States<'a>,
    shows_whole_traces: bool,
}

/// A state of a trace with its number there, or else some that are left out.
enum Line {
    State { step: usize, text: String, written: String },
    Gap(usize),
}

const MOST_OUTPUTS: usize = 100;
/// Of a longer trace, this many states show at each end.
const END_OF_TRACE: usize = 12;
/// The bytes of each component of a state.
const IN_A_LINE: usize = 120;
const IN_FULL: usize = 4000;

impl<'a> Findings<'a> {
    pub fn new(
        exploration: &'a Exploration,
        states: &'a States<'a>,
        shows_whole_traces: bool,
    ) -> Self {
        let (graph, mut seen) = (&exploration.graph, HashSet::new());
        let ends = graph.finals().iter().filter_map(|&state| states.end(exploration, state));
        Findings {
            exploration,
            to_stuck: graph.stuck().first().map(|&state| graph.trace_to(state)),
            lasso: graph.lasso(),
            ends: ends.filter(|end| seen.insert(end.clone())).collect(),
            outputs: graph.outputs(MOST_OUTPUTS),
            states,
            shows_whole_traces,
        }
    }

    pub fn size(&self) -> String {
        let graph = &self.exploration.graph;
        let (states, transitions) =
            (counted(graph.states(), "state"), counted(graph.transitions(), "transition"));
        format!("{states} and {transitions}{}", self.so_far())
    }

    fn so_far(&self) -> &'static str {
        if self.exploration.halt.is_some() { " so far" } else { "" }
    }

    pub fn to_json(&self) -> String {
        let graph = &self.exploration.graph;
        let (mut results, mut exits) = (Vec::new(), Vec::new());
        for end in &self.ends {
            match end {
                End::Result(text) => results.push(text),
                End::Exit(status) => exits.push(status),
            }
        }
        let trace = |states: &[StateId]| {
            Value::from_iter(self.lines(states, None, 0, IN_FULL).into_iter().map(
                |line| match line {
                    Line::State { text, .. } => text,
                    Line::Gap(_) => "…".to_owned(),
                },
            ))
        };
        let mut object = json!({
            "status": if self.exploration.halt.is_some() { "limit" } else { "done" },
            "results": results,
            "states": graph.states(),
            "transitions": graph.transitions(),
            "stuck": graph.stuck().len(),
            "diverges": self.lasso.is_some(),
        });
        let optional = [
            ("exits", (!exits.is_empty()).then(|| json!(exits))),
            ("outputs", self.outputs.as_ref().map(|outputs| json!(outputs.texts))),
            ("has_all_outputs", self.outputs.as_ref().map(|outputs| json!(outputs.is_complete))),
            ("stuck_trace", self.to_stuck.as_deref().map(trace)),
            ("cycle_trace", self.lasso.as_ref().map(|lasso| trace(&lasso.stem))),
            ("cycle", self.lasso.as_ref().map(|lasso| trace(&lasso.cycle))),
        ];
        for (key, value) in optional {
            value.into_iter().for_each(|value| object[key] = value);
        }
        skel_runtime::json::line(&object) + "\n"
    }

    /// `before` is the state that comes before `trace`, which starts at step `first`.
    fn lines(
        &self,
        trace: &[StateId],
        before: Option<StateId>,
        first: usize,
        length: usize,
    ) -> Vec<Line> {
        let line = |position: usize| {
            let previous = position.checked_sub(1).map(|it| trace[it]).or(before);
            let mut ways =
                previous.into_iter().flat_map(|it| self.exploration.graph.successors(it));
            let way = ways.find(|&(target, _)| target == trace[position]);
            Line::State {
                step: first + position,
                text: self.states.text(self.exploration, trace[position], length),
                written: way.map(|(_, written)| written.to_owned()).unwrap_or_default(),
            }
        };
        match trace.len().saturating_sub(2 * END_OF_TRACE) {
            hidden if hidden < END_OF_TRACE || self.shows_whole_traces => {
                (0..trace.len()).map(line).collect()
            }
            hidden => {
                let (start, end) = (0..END_OF_TRACE, END_OF_TRACE + hidden..trace.len());
                start.map(line).chain([Line::Gap(hidden)]).chain(end.map(line)).collect()
            }
        }
    }

    fn trace(
        &self,
        out: &mut fmt::Formatter<'_>,
        trace: &[StateId],
        after: &[StateId],
    ) -> fmt::Result {
        for line in self.lines(trace, after.last().copied(), after.len(), IN_A_LINE) {
            match line {
                Line::Gap(hidden) => {
                    writeln!(out, "     …  {} more; `--trace` shows all", grouped(hidden))?
                }
                Line::State { step, text, written } => {
                    if !written.is_empty() {
                        writeln!(out, "        writes {written:?}")?;
                    }
                    writeln!(out, "{step:6}  {}", text.replace('\n', "\n        "))?;
                }
            }
        }
        Ok(())
    }
}

impl fmt::Display for Findings<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let graph = &self.exploration.graph;
        let so_far = self.so_far();
        writeln!(out, "{}", self.size())?;
        match self.ends.len() {
            0 => writeln!(out, "no result{so_far}")?,
            count => writeln!(out, "{}{so_far}:", counted(count, "result"))?,
        }
        for end in self.ends.iter().map(End::to_string) {
            writeln!(
                out,
                "  {}",
                if end.is_empty() { "(no text)".to_owned() } else { end.replace('\n', "\n  ") }
            )?;
        }
        if let Some(Outputs { texts, is_complete, .. }) =
            self.outputs.as_ref().filter(|it| !it.texts.is_empty())
        {
            let more = if *is_complete { so_far } else { ", and perhaps more" };
            writeln!(out, "{}{more}:", counted(texts.len(), "output"))?;
            texts.iter().try_for_each(|text| writeln!(out, "  {text:?}"))?;
        }
        match &self.to_stuck {
            None => writeln!(out, "no stuck state{so_far}")?,
            Some(trace) => {
                let count = counted(graph.stuck().len(), "stuck state");
                writeln!(out, "{count}{so_far}; a shortest trace:")?;
                self.trace(out, trace, &[])?;
            }
        }
        match &self.lasso {
            None if self.exploration.halt.is_some() => writeln!(out, "no cycle so far"),
            None => writeln!(out, "no run goes on for ever"),
            Some(Lasso { stem, cycle, .. }) => {
                writeln!(out, "a run can go on for ever; a shortest trace to a cycle:")?;
                self.trace(out, stem, &[])?;
                writeln!(out, "  then, again and again:")?;
                self.trace(out, cycle, stem)
            }
        }
    }
}
