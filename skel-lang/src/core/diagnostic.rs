//! Errors and warnings that point into the user's text.

use std::fmt::Display;

use codespan_reporting::diagnostic::{self as report, Label, Severity};
use codespan_reporting::files::Files;
use codespan_reporting::term::{self, termcolor::Buffer};
use skel_runtime::terminal::{Visible, visible};

use crate::{Sources, Span};

/// One error or warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Box<Contents>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Contents {
    report: report::Diagnostic<usize>,
    /// What was probably meant in place of the text under the caret.
    suggestion: Option<String>,
}

impl Diagnostic {
    pub fn error(message: impl Display) -> Self {
        Self::new(report::Diagnostic::error().with_message(message))
    }

    pub fn warning(message: impl Display) -> Self {
        Self::new(report::Diagnostic::warning().with_message(message))
    }

    fn new(report: report::Diagnostic<usize>) -> Self {
        Self(Box::new(Contents { report, suggestion: None }))
    }

    /// Puts the caret under `span`.
    pub fn at(mut self, span: Span, label: impl Display) -> Self {
        self.0
            .report
            .labels
            .push(Label::primary(span.file as usize, range(span)).with_message(label));
        self
    }

    /// Shows a second place that explains the first.
    pub fn because(mut self, span: Span, label: impl Display) -> Self {
        self.0
            .report
            .labels
            .push(Label::secondary(span.file as usize, range(span)).with_message(label));
        self
    }

    pub fn note(mut self, note: impl Display) -> Self {
        self.0.report.notes.push(note.to_string());
        self
    }

    pub(crate) fn suggesting(mut self, text: impl Display) -> Self {
        self.0.suggestion = Some(text.to_string());
        self
    }

    pub fn is_error(&self) -> bool {
        self.0.report.severity >= Severity::Error
    }

    pub fn message(&self) -> &str {
        &self.0.report.message
    }

    /// The place of the caret, if there is one.
    pub fn span(&self) -> Option<Span> {
        let mut labels = self.0.report.labels.iter();
        labels.find(|label| label.style == report::LabelStyle::Primary).map(span)
    }

    /// Every place that it shows, with what it says there, which may be nothing.
    pub fn labels(&self) -> impl Iterator<Item = (Span, &str)> {
        self.0.report.labels.iter().map(|label| (span(label), label.message.as_str()))
    }

    pub fn notes(&self) -> &[String] {
        &self.0.report.notes
    }

    /// What was probably meant in place of the text under the caret.
    pub fn suggestion(&self) -> Option<&str> {
        self.0.suggestion.as_deref()
    }

    /// The file and the offset of the caret, if there is one.
    pub(crate) fn place(&self) -> Option<(usize, usize)> {
        self.span().map(|span| (span.file as usize, span.start as usize))
    }

    /// The text for a terminal, with the lines of `sources` that it points at.
    pub fn render(&self, sources: &Sources, colour: bool) -> String {
        let mut buffer = Visible(if colour { Buffer::ansi() } else { Buffer::no_color() });
        let mut config = term::Config::default();
        if self.0.report.labels.iter().any(|label| is_on_huge_line(sources, label)) {
            config.display_style = term::DisplayStyle::Medium;
        }
        match term::emit_to_write_style(&mut buffer, &config, &sources.files, &self.0.report) {
            Ok(()) => String::from_utf8_lossy(buffer.0.as_slice()).into_owned(),
            Err(_) => format!("error: {}\n", visible(self.message())),
        }
    }
}

/// Such a line would flood the terminal, so only its number and the column are shown.
fn is_on_huge_line(sources: &Sources, label: &Label<usize>) -> bool {
    let line = (sources.files.line_index(label.file_id, label.range.start))
        .and_then(|index| sources.files.line_range(label.file_id, index));
    line.is_ok_and(|line| line.len() > 1_000)
}

fn range(span: Span) -> std::ops::Range<usize> {
    span.start as usize..span.end as usize
}

fn span(label: &Label<usize>) -> Span {
    Span {
        file: label.file_id as u32,
        start: label.range.start as u32,
        end: label.range.end as u32,
    }
}
