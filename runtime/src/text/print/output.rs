//! Collects printed tokens, and puts a space between two that would otherwise be read as one.

use std::ops::Range;

use super::super::lexicon::Lexicon;
use super::super::pace::{Pace, Stopped};
use super::super::tree::NodeId;

/// A piece of printed text. Joined, the pieces are the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TokenKind {
    /// A word that a notation fixes.
    Keyword,
    Symbol,
    Constructor,
    Identifier,
    Number,
    /// With its quotes.
    String,
    Metavariable,
    Space,
}

/// How a `-` is read directly before a digit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Minus {
    Operator,
    Sign,
    Unknown,
}

const INDENT: usize = 2;
/// Past this, lines are indented no further, so that a text stays linear in its value.
const MOST_STEPS: usize = 60;

#[derive(Clone, Default)]
pub(super) struct Output {
    pub text: String,
    /// Kept only if asked for.
    pub tokens: Option<Vec<Token>>,
    /// The bytes after which nothing more is wanted.
    pub limit: Option<usize>,
    /// For each node, whether the marked one is in it; empty without a mark.
    pub holds_mark: Vec<bool>,
    pub marked: Option<Range<usize>>,
    pub mark_start: Option<usize>,
    pub last_token: usize,
    /// Set if the last token is a `-`.
    pub minus: Option<Minus>,
    /// Written only if a token follows.
    pub space: String,
    /// By how many steps a new line is indented.
    pub indent: usize,
    /// Whether only reading the text can tell if it has the right brackets.
    pub is_in_doubt: bool,
    /// Whether it has constructor syntax in it, or a production that only prints.
    pub is_unreadable: bool,
}

impl Output {
    pub fn make_room(&mut self, text: &str, pace: &mut Pace) -> Result<(), Stopped> {
        let indent = self.indent.min(MOST_STEPS) * INDENT;
        pace.make_room(&mut self.text, self.space.len() + 1 + indent + text.len())
    }

    pub fn write(&mut self, kind: TokenKind, text: &str, lexicon: Option<&Lexicon>) {
        let last = &self.text[self.last_token..];
        let touches_a_digit =
            self.space.is_empty() && text.starts_with(|first: char| first.is_ascii_digit());
        let minus = self.minus.take().filter(|_| touches_a_digit);
        let is_sign = minus == Some(Minus::Sign);
        self.is_in_doubt |= minus == Some(Minus::Unknown);
        if self.space.is_empty()
            && (is_sign || lexicon.is_some_and(|lexicon| lexicon.would_merge(last, text)))
        {
            self.space.push(' ');
        }
        let is_token = self.ends_line(lexicon);
        let mut space = std::mem::take(&mut self.space);
        if is_token || (!space.is_empty() && !self.text.is_empty()) {
            if let Some(line_end) = space.rfind('\n') {
                space.insert_str(line_end + 1, &" ".repeat(self.indent.min(MOST_STEPS) * INDENT));
            }
            self.push(TokenKind::Space, &space);
        }
        space.clear();
        self.space = space;
        self.last_token = self.text.len();
        self.mark_start.get_or_insert(self.last_token);
        self.push(kind, text);
    }

    pub fn write_fixed(&mut self, mut text: &str, lexicon: Option<&Lexicon>) {
        while !text.is_empty() {
            let (space, rest) = text.split_at(text.len() - text.trim_start().len());
            // A line end that is a token is lost beside another, and at the end of the text.
            self.is_in_doubt |= self.ends_line(lexicon) && space.contains('\n');
            if width(space) >= width(&self.space) {
                space.clone_into(&mut self.space);
            }
            let (token, rest) = rest.split_at(rest.find(char::is_whitespace).unwrap_or(rest.len()));
            if !token.is_empty() {
                let is_word = lexicon.is_some_and(|lexicon| lexicon.word(token) > 0);
                self.write(
                    if is_word { TokenKind::Keyword } else { TokenKind::Symbol },
                    token,
                    lexicon,
                );
            }
            text = rest;
        }
    }

    /// Whether a line end that is a token is still to be written.
    pub fn ends_line(&self, lexicon: Option<&Lexicon>) -> bool {
        lexicon.is_some_and(|lexicon| lexicon.line_end.is_some()) && self.space.contains('\n')
    }

    pub fn is_full(&self) -> bool {
        self.limit.is_some_and(|limit| self.text.len() > limit)
    }

    /// Starts the mark again if it is in `id`, so that the innermost such node wins.
    pub fn begin_mark(&mut self, id: NodeId) -> bool {
        let holds = self.marked.is_none() && self.holds_mark.get(id.index()) == Some(&true);
        if holds {
            self.mark_start = None;
        }
        holds
    }

    pub fn end_mark(&mut self) {
        let end = self.text.len();
        self.marked.get_or_insert(self.mark_start.unwrap_or(end)..end);
    }

    fn push(&mut self, kind: TokenKind, text: &str) {
        self.text.push_str(text);
        if let Some(tokens) = &mut self.tokens {
            tokens.push(Token { kind, text: text.to_owned() });
        }
    }
}

/// Where two spaces meet, the wider one is written.
fn width(space: &str) -> (usize, usize) {
    (space.bytes().filter(|&byte| byte == b'\n').count(), space.len())
}
