//! What a program is made of below its notations: token classes, sorts, blanks and comments.

use std::cmp::Reverse;

use skel_runtime::text::annex::{Class, Sort};
use skel_runtime::text::grammar::{Item, Terminal};

use super::patterns::{common_text, compile};
use super::productions::Declared;
use crate::core::{BuiltinNotation, CommentSyntax};
use crate::{Diagnostic, Span};

impl Declared<'_> {
    /// Comes before the productions, whose holes and tokens depend on it.
    pub(super) fn add_classes_and_blanks(&mut self) -> Vec<Diagnostic> {
        let notations = &self.semantics.syntax.notations;
        let (mut errors, mut classes) = (Vec::new(), Vec::new());
        for (id, notation) in notations.iter_enumerated() {
            let (name, terminal) = match notation.builtin() {
                Some(BuiltinNotation::Blank { pattern }) => {
                    let blank = compile(pattern, "this blank", notation.span);
                    self.annex.blanks.extend(blank.map_err(|error| errors.push(error)));
                    continue;
                }
                Some(BuiltinNotation::Token { name, level, pattern }) => {
                    let terminal = self.grammar.terminals.len() as u32;
                    self.grammar.terminals.push(Terminal::Identifier);
                    let what = format!("the token class `{name}`");
                    match compile(pattern, &what, notation.span) {
                        Ok(recogniser) => {
                            let example = common_text(&recogniser, &recogniser).unwrap_or_default();
                            let class = Class { name: name.into(), terminal, recogniser, example };
                            errors.extend(overlap(&classes, (&class, level, notation.span)));
                            classes.push((class, level, notation.span));
                        }
                        Err(error) => errors.push(error),
                    }
                    (name, terminal)
                }
                Some(BuiltinNotation::Sort { name, class }) => {
                    (name, self.annex.terminal(class.and_then(|it| self.sorts.get(&it).copied())))
                }
                _ => continue,
            };
            self.sorts.insert(id, self.annex.sorts.len() as u32);
            self.annex.sorts.push(Sort { name: name.to_owned(), terminal });
        }
        classes.sort_by_key(|&(_, level, _)| Reverse(level));
        self.annex.classes = classes.into_iter().map(|(class, ..)| class).collect();
        errors
    }

    /// Comes after the productions, whose tokens must not be skipped.
    pub(super) fn add_comments(&mut self) -> Vec<Diagnostic> {
        let comments = self.semantics.syntax.comments.iter();
        let mut errors: Vec<_> = comments.filter_map(|it| self.add_comment(it).err()).collect();
        errors.extend(self.check_blanks().err());
        errors
    }

    /// The terminals of a token. Spaces cut it, and otherwise only say how it prints.
    pub(super) fn terminals_of(&mut self, text: &str) -> Vec<u32> {
        let counts_lines = !self.is_blank("\n");
        let mut words = Vec::new();
        for (rank, line) in text.split('\n').enumerate() {
            let is_new_line = counts_lines && rank > 0 && words.last() != Some(&"\n");
            words.extend(is_new_line.then_some("\n"));
            words.extend(line.split_whitespace());
        }
        let number = |word: &str| {
            *self.fixed.entry(word.to_owned()).or_insert_with(|| {
                self.grammar.terminals.push(Terminal::Fixed(word.to_owned()));
                self.grammar.terminals.len() as u32 - 1
            })
        };
        words.into_iter().map(number).collect()
    }

    fn is_blank(&self, text: &str) -> bool {
        match &self.annex.blanks[..] {
            [] => text.trim().is_empty(),
            blanks => blanks.iter().any(|blank| blank.accepts(text)),
        }
    }

    fn add_comment(&mut self, comment: &CommentSyntax) -> Result<(), Diagnostic> {
        let (open, close) = (comment.open.trim(), comment.close.as_deref().map(str::trim));
        if open.is_empty() || close == Some("") {
            return Err(Diagnostic::error("a comment cannot open or close with a blank token")
                .at(comment.span, ""));
        }
        if let Some(&terminal) = self.fixed.get(open) {
            let error = Diagnostic::error(format!("`{open}` both opens a comment and is a token"));
            return Err(self.with_user(error.at(comment.span, "the comment"), terminal));
        }
        self.grammar.comments.push((open.to_owned(), close.map(str::to_owned)));
        Ok(())
    }

    /// What is printed between tokens must be skipped again, and no token may be.
    fn check_blanks(&self) -> Result<(), Diagnostic> {
        let spans: Vec<Span> = (self.semantics.syntax.notations.iter())
            .filter(|notation| matches!(notation.builtin(), Some(BuiltinNotation::Blank { .. })))
            .map(|notation| notation.span)
            .collect();
        let Some(&first) = spans.first() else { return Ok(()) };
        if !self.is_blank(" ") {
            return Err(Diagnostic::error("a space must be blank")
                .at(first, "this does not match one")
                .note(
                    "`#blank` replaces all white space, and printing needs a space between words",
                ));
        }
        for (blank, &span) in self.annex.blanks.iter().zip(&spans) {
            if let Some((token, &terminal)) = self.fixed.iter().find(|it| blank.accepts(it.0)) {
                let error = Diagnostic::error(format!("`{token}` is both blank and a token"));
                return Err(self.with_user(error.at(span, "this matches it"), terminal));
            }
        }
        for (production, source) in self.grammar.productions.iter().zip(&self.sources) {
            let printed = production.items.iter().filter_map(|item| match item {
                Item::Token(token) => Some(token),
                Item::Hole(hole) => production.holes[*hole as usize].separator.as_ref(),
            });
            let mut spaces = printed.flat_map(|token| token.text.matches(char::is_whitespace));
            if let Some(space) = spaces.find(|&space| space != "\n" && !self.is_blank(space)) {
                return Err(Diagnostic::error(format!("{space:?} is printed, but is not blank"))
                    .at(source.span, "")
                    .because(first, "this does not match it"));
            }
        }
        Ok(())
    }

    fn with_user(&self, error: Diagnostic, terminal: u32) -> Diagnostic {
        let mut sources = self.sources.iter();
        match sources.find(|it| it.spellings.iter().flatten().any(|it| it.contains(&terminal))) {
            Some(source) => error.because(source.span, "this production could never be read"),
            None => error,
        }
    }
}

/// The error if an earlier class of the same level matches one of this one's tokens.
fn overlap(
    earlier: &[(Class, u32, Span)],
    (class, level, span): (&Class, u32, Span),
) -> Option<Diagnostic> {
    earlier.iter().filter(|other| other.1 == level).find_map(|(other, _, other_span)| {
        let text = common_text(&other.recogniser, &class.recogniser)?;
        let (first, second) = (&other.name, &class.name);
        let message = format!("the token classes `{first}` and `{second}` both match {text:?}");
        let error = Diagnostic::error(message).at(span, "").because(*other_span, "the other one");
        Some(error.note(format!(
            "give the one that should win a higher level, as in `#token {second} = {} \"…\"`",
            level.saturating_add(1)
        )))
    })
}
