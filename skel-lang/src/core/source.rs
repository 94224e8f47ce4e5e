//! The texts that a semantics was read from, and places in them, and what they say that core leaves out.

mod rule_names;
mod written;

use std::collections::{HashMap, HashSet};

use codespan_reporting::files::{Files, SimpleFiles};

use super::{FunctionId, Semantics};
pub use rule_names::RuleName;
pub(crate) use rule_names::RuleNames;
pub(crate) use written::WrittenTypes;
pub use written::{Alias, Signature, WrittenType};

/// A range of bytes in one decoded file of a [`Sources`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub file: u32,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of `self` to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end, ..self }
    }

    pub fn holds(self, inner: Span) -> bool {
        self.file == inner.file && self.start <= inner.start && inner.end <= self.end
    }
}

/// Every file of one semantics, by the number that its spans carry.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    pub(crate) files: SimpleFiles<String, String>,
    pub(crate) unfolds: bool,
    pub(crate) lowering: Forgotten,
    /// The name of each property, where it is declared.
    pub(crate) properties: Vec<Span>,
    pub(crate) rule_names: RuleNames,
    pub(crate) written: WrittenTypes,
}

/// What lowering saw that core does not show, for unfolding monads. All goes by its name in core.
#[derive(Clone, Debug, Default)]
pub(crate) struct Forgotten {
    /// For the constructor of each λ, the name that its pattern gives to each argument.
    pub lambdas: HashMap<String, Vec<Option<String>>>,
    /// The types of the values of each `let` with a binder.
    pub binders: HashSet<Vec<String>>,
}

impl Sources {
    /// Adds a decoded file, and gives its number. Carriage returns that end its lines alone become
    /// line feeds, which moves no span.
    pub fn add(&mut self, name: impl Into<String>, text: impl Into<String>) -> u32 {
        let mut text = text.into();
        if has_bare_returns(&text) {
            text = Vec::from_iter(text.split("\r\n").map(|it| it.replace('\r', "\n"))).join("\r\n");
        }
        self.files.add(name.into(), text) as u32
    }

    /// The text of a file.
    pub(crate) fn whole(&self, file: u32) -> &str {
        self.files.source(file as usize).unwrap_or("")
    }

    /// The name of the file that holds `span`.
    pub fn name(&self, span: Span) -> &str {
        self.files.get(span.file as usize).map_or("", |file| file.name())
    }

    /// The text that `span` covers.
    pub fn text(&self, span: Span) -> &str {
        self.whole(span.file).get(span.start as usize..span.end as usize).unwrap_or("")
    }

    /// The whole of the line where `span` starts.
    pub fn line_text(&self, span: Span) -> &str {
        let file = span.file as usize;
        let range = self.files.line_range(file, self.line(span) - 1);
        let text = self.files.source(file).ok().zip(range.ok());
        text.and_then(|(text, range)| text.get(range)).unwrap_or("")
    }

    /// The line where `span` starts, counted from 1.
    pub fn line(&self, span: Span) -> usize {
        let index = self.files.line_index(span.file as usize, span.start as usize);
        index.unwrap_or(0) + 1
    }

    /// Whether the semantics, or a file that it imports, declares `#unfold`.
    pub fn asks_to_unfold(&self) -> bool {
        self.unfolds
    }

    /// The functions of `semantics` that `#property` names, in that order.
    pub fn properties(&self, semantics: &Semantics) -> Vec<FunctionId> {
        let function = |&name: &Span| {
            semantics.functions.position(|it| it.span == name && it.label == self.text(name))
        };
        self.properties.iter().filter_map(function).collect()
    }
}

/// Whether the first line ends in a carriage return with no line feed.
pub(crate) fn has_bare_returns(text: &str) -> bool {
    let end = text.find(['\r', '\n']);
    end.is_some_and(|end| !text[end..].trim_start_matches('\r').starts_with('\n'))
}
