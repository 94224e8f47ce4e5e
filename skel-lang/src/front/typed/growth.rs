//! The limit on what a short text can multiply out to.

use crate::{Diagnostic, Span};

/// In terms and patterns.
const MAX_GROWTH: usize = 1_000_000;

/// How much larger than its text a semantics has become.
#[derive(Default)]
pub(crate) struct Growth(usize);

impl Growth {
    /// What a specialised declaration, or one of its constructors, counts for.
    pub const DECLARATION: usize = 10;

    /// What it counts for to spell out the fields of a record or a closure.
    pub fn of_fields(count: usize) -> usize {
        count / 4
    }

    /// Counts `size` more, made for what is at `span`.
    pub fn add(&mut self, size: usize, span: Span) -> Result<(), Diagnostic> {
        self.0 = self.0.saturating_add(size);
        if !self.is_over() {
            return Ok(());
        }
        Err(Diagnostic::error("this semantics grows too large")
            .at(span, "the limit was reached here")
            .note("a declaration is copied for each list of type arguments, and an or-pattern for each alternative")
            .note(format!("these copies and the fields of records and closures may add up to {MAX_GROWTH} terms")))
    }

    pub fn is_over(&self) -> bool {
        self.0 > MAX_GROWTH
    }
}
