//! Checks that the lines of the C preprocessor only make include guards, and so may be skipped.

use super::habits::PREPROCESSOR;
use super::scan::Scan;
use super::tree::{Node, Rule};
use crate::{Diagnostic, Span};

/// Each `#ifndef`, `#define` and `#endif`, with its last word.
#[derive(Default)]
pub(super) struct Guards<'a>(Vec<(Rule, &'a str, Span)>);

impl<'a> Guards<'a> {
    pub fn note(&mut self, scan: &Scan<'a>, declaration: &Node) {
        if declaration.rule == Rule::guard {
            let name = scan.slice(declaration.last().span);
            self.0.push((declaration.first().rule, name, declaration.span));
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn check(&self) -> Result<(), Diagnostic> {
        let fault = |span, label: &str| {
            let error = Diagnostic::error("this makes no include guard");
            Err(error.at(span, label).note(PREPROCESSOR))
        };
        let (mut lines, mut open) = (self.0.iter(), Vec::new());
        while let Some(&(word, name, span)) = lines.next() {
            match word {
                Rule::ifndef_word => match lines.next() {
                    Some(&(Rule::define_word, defined, _)) if defined == name => open.push(span),
                    _ => return fault(span, &format!("no `#define {name}` follows")),
                },
                Rule::endif_word if open.pop().is_some() => {}
                _ => return fault(span, "it has no `#ifndef`"),
            }
        }
        open.pop().map_or(Ok(()), |span| fault(span, "it has no `#endif`"))
    }
}
