//! One line of a trace, ready for the terminal or the page.

use std::ops::Range;

use serde::Serialize;
use skel_runtime::Int;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// The configuration that a procedure starts from.
    Start,
    /// The configuration after a step.
    Step,
    /// A call in a big-step derivation, with its arguments.
    Call,
    /// The results of the latest open call of this depth.
    Result,
    /// The search returns to the row of this number.
    Back,
}

#[derive(Clone)]
pub struct Row {
    pub kind: Kind,
    /// The steps or calls on the path so far.
    pub number: u64,
    /// The calls that a big-step derivation has open around this one; for a configuration, those
    /// around it that are not shown.
    pub depth: usize,
    pub rule: Rule,
    pub parts: Vec<Part>,
    /// The counts, then the peaks.
    pub figures: Vec<Int>,
}

#[derive(Clone, Default, PartialEq, Eq, Hash, Serialize)]
pub struct Rule {
    pub name: String,
    pub procedure: String,
    /// A file's name and a line.
    pub place: String,
    /// The text there.
    pub source: String,
}

/// What a component is to its configuration.
#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
pub struct Role {
    pub name: String,
    /// What stands before it on a line.
    pub lead: String,
    /// Whether it says what runs next: the term that the rules match on, or a machine's stack.
    #[serde(skip)]
    pub is_control: bool,
}

/// One component of a configuration.
#[derive(Clone)]
pub struct Part {
    pub role: Role,
    pub text: String,
    /// The bytes that the step changed.
    pub changed: Option<Range<usize>>,
}

impl Part {
    /// What comes before the change, the change, and the rest.
    pub fn pieces(&self) -> [&str; 3] {
        let Range { start, end } = self.changed.clone().unwrap_or(0..0);
        [&self.text[..start], &self.text[start..end], &self.text[end..]]
    }

    /// Cut to about `length` bytes around the start of the change.
    pub fn shortened(&self, length: usize) -> Part {
        if self.text.len() <= length {
            return self.clone();
        }
        let focus = self.changed.as_ref().map_or(0, |changed| changed.start);
        let start = focus.saturating_sub(length / 4).min(self.text.len() - length);
        let start = self.text.floor_char_boundary(start);
        self.window(start..self.text.ceil_char_boundary(start + length))
    }

    /// Just these bytes, with `…` for the others.
    pub fn window(&self, Range { start, end }: Range<usize>) -> Part {
        let ellipsis = |is_cut: bool| if is_cut { "…" } else { "" };
        let (before, after) = (ellipsis(start > 0), ellipsis(end < self.text.len()));
        let moved = |position: usize| position.clamp(start, end) - start + before.len();
        Part {
            role: self.role.clone(),
            text: [before, &self.text[start..end], after].concat(),
            changed: self.changed.as_ref().map(|it| moved(it.start)..moved(it.end)),
        }
    }
}
