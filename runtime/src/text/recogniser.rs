//! A regular expression as a table, and its longest matches in linear time.
//!
//! The table is built with the schema, so a running program needs no regular-expression engine.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

/// A deterministic automaton over bytes. It starts at the first stage, and can accept from each.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Recogniser {
    pub stages: Vec<Stage>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Stage {
    pub accepts: bool,
    /// The first and last byte of a range, and the stage that it leads to; sorted.
    pub edges: Vec<(u8, u8, u32)>,
}

impl Recogniser {
    pub fn accepts(&self, text: &str) -> bool {
        self.run(text.bytes()).is_some_and(|stage| self.stages[stage as usize].accepts)
    }

    /// Whether a match could go on from `before` into `next`.
    pub(super) fn goes_on(&self, before: &str, next: char) -> bool {
        self.run(before.bytes().chain(next.encode_utf8(&mut [0; 4]).bytes())).is_some()
    }

    /// Whether some match is a prefix of `text`.
    pub(super) fn starts(&self, text: &str) -> bool {
        Matcher::new(self).longest(text, 0) > 0
    }

    fn run(&self, mut bytes: impl Iterator<Item = u8>) -> Option<u32> {
        bytes.try_fold(0, |stage, byte| self.step(stage, byte))
    }

    fn step(&self, stage: u32, byte: u8) -> Option<u32> {
        let edges = &self.stages[stage as usize].edges;
        let &(first, _, next) = edges.get(edges.partition_point(|edge| edge.1 < byte))?;
        (first <= byte).then_some(next)
    }
}

/// Finds matches at ever later places of one text.
///
/// A search may run far past the token that is then taken, as `a*b` does in `aaa…`. So each leaves
/// its outcome at the milestones that it passes, and stops at one that an earlier search passed in
/// the same stage (after Reps, "Maximal-munch tokenization in linear time").
pub(super) struct Matcher<'a> {
    recogniser: &'a Recogniser,
    /// For a milestone and a stage, where the last match that was found from there ends, or 0.
    outcomes: HashMap<(usize, u32), usize>,
    last_milestone: usize,
}

const BETWEEN_MILESTONES: usize = 32;

impl<'a> Matcher<'a> {
    pub fn new(recogniser: &'a Recogniser) -> Self {
        Matcher { recogniser, outcomes: HashMap::new(), last_milestone: 0 }
    }

    /// The length of the longest match at `start`, or 0. Every line end is seen as `\n`.
    pub fn longest(&mut self, text: &str, start: usize) -> usize {
        if start > self.last_milestone && !self.outcomes.is_empty() {
            self.outcomes = HashMap::new();
        }
        let (mut stage, mut end, mut passed) = (0, 0, Vec::new());
        let bytes = text.as_bytes();
        for (at, &byte) in (start..).zip(&bytes[start..]) {
            if at % BETWEEN_MILESTONES == 0 && at >= start + BETWEEN_MILESTONES {
                if let Some(&known) = self.outcomes.get(&(at, stage)) {
                    end = end.max(known);
                    break;
                }
                passed.push((at, stage));
            }
            let byte = match byte {
                b'\r' if bytes.get(at + 1) == Some(&b'\n') => continue,
                b'\r' => b'\n',
                byte => byte,
            };
            let Some(next) = self.recogniser.step(stage, byte) else { break };
            stage = next;
            if self.recogniser.stages[stage as usize].accepts {
                end = at + 1;
            }
        }
        for (at, stage) in passed {
            self.outcomes.insert((at, stage), if end > at { end } else { 0 });
            self.last_milestone = self.last_milestone.max(at);
        }
        end.saturating_sub(start)
    }

    /// About the memory that it holds.
    pub fn size(&self) -> usize {
        self.outcomes.len() * 64
    }
}
