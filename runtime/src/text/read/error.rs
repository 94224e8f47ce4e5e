//! A mistake in a program, and how it is shown.

use std::fmt;
use std::ops::Range;

use codespan_reporting::diagnostic::{Diagnostic, Label};
use codespan_reporting::files::{Error, Files};
use codespan_reporting::term::{self, termcolor::Buffer};

use super::super::annex::SortId;
use super::super::pace::Stopped;
use super::super::scope::Scope;

/// How many characters of a line are shown on each side of a mistake, and of the mistake itself.
const CONTEXT: usize = 60;
pub(super) const MOST_CHOICES: usize = 16;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadError {
    /// The bytes of the text that are at fault.
    pub range: Range<usize>,
    pub message: String,
    pub notes: Vec<String>,
}

impl ReadError {
    /// The message for a terminal, with a caret in the line of `text`, whose file is `name`.
    pub fn render(&self, name: &str, text: &str, colour: bool) -> String {
        let (excerpt, range) = Excerpt::around(name, text, self.range.clone());
        let diagnostic = Diagnostic::error()
            .with_message(&self.message)
            .with_label(Label::primary((), range))
            .with_notes(self.notes.clone());
        let mut buffer = if colour { Buffer::ansi() } else { Buffer::no_color() };
        match term::emit_to_write_style(
            &mut buffer,
            &term::Config::default(),
            &excerpt,
            &diagnostic,
        ) {
            Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
            Err(_) => format!("error: {self}\n"),
        }
    }

    pub(super) fn new(range: Range<usize>, message: impl Into<String>) -> Self {
        ReadError { range, message: message.into(), notes: Vec::new() }
    }

    /// What was wanted, against the text at `range`.
    pub(super) fn expected(wanted: &str, text: &str, range: Range<usize>) -> Self {
        let found = match &text[range.clone()] {
            "" => "the end of the program".to_owned(),
            found => cite(found),
        };
        ReadError::new(range, format!("expected {wanted}, found {found}"))
    }

    pub(super) fn free_variable(range: Range<usize>, name: &str) -> Self {
        ReadError::new(range, format!("the variable {} is free", cite(name)))
            .note("a program must be closed")
    }

    pub(super) fn unbound(range: Range<usize>, name: &str, sort: SortId, scope: &Scope) -> Self {
        let error = ReadError::free_variable(range, name);
        if scope.binds_in_any_sort(name) {
            return error.note(format!("the {} that is bound here is of another sort", cite(name)));
        }
        error.suggest(name, scope.names(sort))
    }

    pub(super) fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Adds the candidate that `word` may be a misspelling of.
    pub(super) fn suggest<'a>(self, word: &str, candidates: impl Iterator<Item = &'a str>) -> Self {
        match nearest(word, candidates) {
            Some(candidate) => self.note(format!("did you mean {}?", cite(candidate))),
            None => self,
        }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.message)?;
        self.notes.iter().try_for_each(|note| write!(out, "; {note}"))
    }
}

impl std::error::Error for ReadError {}

/// Never shown: the meter has the reason.
impl From<Stopped> for ReadError {
    fn from(Stopped: Stopped) -> Self {
        ReadError::new(0..0, "stopped")
    }
}

pub(super) fn nearest<'a>(
    word: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Option<&'a str> {
    let lower = word.to_lowercase();
    candidates
        .filter(|candidate| {
            word.len() <= CONTEXT && candidate.len() <= CONTEXT && *candidate != word
        })
        .map(|candidate| (strsim::osa_distance(&lower, &candidate.to_lowercase()), candidate))
        .filter(|(distance, candidate)| {
            distance * 3 <= word.chars().count().max(candidate.chars().count())
        })
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate)
}

/// The user's text in backquotes, cut short and with nothing that a terminal would act on.
pub(super) fn cite(text: &str) -> String {
    let shown: String = text.chars().take(CONTEXT / 2).map(visible).collect();
    let cut = if text.chars().nth(CONTEXT / 2).is_some() { "…" } else { "" };
    format!("`{}{cut}`", shown.replace(['\n', '\r'], " "))
}

/// `a`, `a or b`, `a, b or c`; a long list is cut.
pub(super) fn one_of(mut choices: Vec<String>) -> String {
    if choices.len() > MOST_CHOICES {
        let more = choices.drain(MOST_CHOICES - 1..).count();
        choices.push(format!("{more} more"));
    }
    match choices.pop() {
        None => "nothing".to_owned(),
        Some(only) if choices.is_empty() => only,
        Some(last) => format!("{} or {last}", choices.join(", ")),
    }
}

fn visible(character: char) -> char {
    if character.is_control() && !matches!(character, '\t' | '\n' | '\r') {
        '\u{fffd}'
    } else {
        character
    }
}

/// Part of one line, which reports its place in the whole file.
struct Excerpt<'a> {
    name: &'a str,
    text: String,
    line: usize,
    column: usize,
}

impl<'a> Excerpt<'a> {
    fn around(name: &'a str, text: &str, range: Range<usize>) -> (Self, Range<usize>) {
        let (earlier, later) = text.split_at_checked(range.start).unwrap_or((text, ""));
        let before = earlier.rsplit(['\n', '\r']).next().unwrap_or("");
        let rest = later.split(['\n', '\r']).next().unwrap_or("");
        let (culprit, after) = rest.split_at_checked(range.len()).unwrap_or((rest, ""));
        let column = before.chars().count();

        let mut shown = String::from(if column > CONTEXT { "…" } else { "" });
        shown.extend(before.chars().skip(column.saturating_sub(CONTEXT)).map(visible));
        let start = shown.len();
        let mut remaining = culprit.chars().chain(after.chars()).map(visible);
        shown.extend(remaining.by_ref().take(culprit.chars().count().min(CONTEXT)));
        let end = shown.len();
        shown.extend(remaining.by_ref().take(CONTEXT));
        shown.extend(remaining.next().map(|_| '…'));

        let line_ends = earlier.matches(['\n', '\r']).count() - earlier.matches("\r\n").count();
        (Excerpt { name, text: shown, line: line_ends + 1, column: column + 1 }, start..end)
    }
}

impl<'a> Files<'a> for Excerpt<'_> {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(self.name)
    }

    fn source(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(&self.text)
    }

    fn line_index(&'a self, (): (), _byte: usize) -> Result<usize, Error> {
        Ok(0)
    }

    fn line_range(&'a self, (): (), _line: usize) -> Result<Range<usize>, Error> {
        Ok(0..self.text.len())
    }

    fn line_number(&'a self, (): (), _line: usize) -> Result<usize, Error> {
        Ok(self.line)
    }

    fn column_number(&'a self, (): (), _line: usize, _byte: usize) -> Result<usize, Error> {
        Ok(self.column)
    }
}
