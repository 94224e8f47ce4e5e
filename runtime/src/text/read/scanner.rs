//! Finds the tokens that a program could go on with.

use std::cmp::Reverse;

use super::super::grammar::Terminal;
use super::super::lexicon::{Lexicon, starts_word};
use super::super::recogniser::Matcher;
use super::cursor::Cursor;
use super::error::ReadError;

pub(super) struct Scanner<'a> {
    pub lexicon: &'a Lexicon<'a>,
    pub cursor: Cursor<'a>,
    /// One for each class of the lexicon.
    classes: Vec<Matcher<'a>>,
    blanks: Vec<Matcher<'a>>,
    /// Where the last word and the last number that were looked at end. Shorter tokens may cut
    /// them into many.
    word_end: usize,
    number_end: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub terminal: u32,
    pub length: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(lexicon: &'a Lexicon<'a>, text: &'a str) -> Self {
        Scanner {
            lexicon,
            cursor: Cursor::new(text),
            classes: lexicon.classes().map(|class| Matcher::new(&class.recogniser)).collect(),
            blanks: lexicon.annex.blanks.iter().map(Matcher::new).collect(),
            word_end: 0,
            number_end: 0,
        }
    }

    /// About the memory that it holds.
    pub fn size(&self) -> usize {
        self.classes.iter().chain(&self.blanks).map(Matcher::size).sum()
    }

    /// Skips to the next token, and gives the first line end on the way that is not blank.
    pub fn skip_blanks(&mut self) -> Result<Option<usize>, ReadError> {
        let mut line_end = None;
        loop {
            if self.blanks.is_empty() {
                self.cursor.skip_space();
            }
            let (lexicon, text, at) = (self.lexicon, self.cursor.text, self.cursor.at);
            let rest = self.cursor.rest();
            let beats_tokens = |length: usize| {
                let mut tokens = lexicon.fixed_like(rest);
                !tokens.any(|(token, _)| token.len() > length && lexicon.starts(rest, token))
            };
            let comment = (lexicon.comments.iter())
                .filter(|(open, _)| lexicon.starts(rest, open) && beats_tokens(open.len()))
                .max_by_key(|(open, _)| open.len());
            if let Some((open, close)) = comment {
                self.cursor.skip_comment(open, close.as_deref())?;
                continue;
            }
            let blank = self.blanks.iter_mut().map(|blank| blank.longest(text, at)).max();
            if let Some(length) = blank.filter(|&length| length > 0 && beats_tokens(length)) {
                self.cursor.at += length;
            } else if rest.starts_with(['\n', '\r']) {
                line_end.get_or_insert(at);
                self.cursor.at += 1;
            } else {
                return Ok(line_end);
            }
        }
    }

    /// The tokens that start here, longest first. A text that is a fixed token is of no class, and
    /// one that is of a class is of no later class, and no identifier.
    pub fn candidates(&mut self, may_be_signed: bool) -> Result<Vec<Candidate>, ReadError> {
        let (lexicon, text, at) = (self.lexicon, self.cursor.text, self.cursor.at);
        let rest = self.cursor.rest();
        let lengths: Vec<usize> = self.classes.iter_mut().map(|it| it.longest(text, at)).collect();
        let matches = || lexicon.classes().zip(lengths.iter().copied());
        // A keyword of a class ends where that class's tokens do.
        let is_whole = |token: &str| {
            let owners = matches().filter(|(class, length)| {
                *length >= token.len() && class.recogniser.accepts(token)
            });
            match owners.map(|(_, length)| length).max() {
                Some(length) => length == token.len(),
                None => lexicon.starts(rest, token),
            }
        };
        let mut found: Vec<Candidate> = (lexicon.fixed_like(rest))
            .filter(|(token, _)| rest.starts_with(token) && is_whole(token))
            .map(|(token, terminal)| Candidate { terminal, length: token.len() })
            .collect();
        let words = matches().map(|(class, length)| (class.terminal, length));
        for (terminal, length) in words.chain([(Terminal::IDENTIFIER, self.word())]) {
            if length > 0 && found.iter().all(|other| other.length != length) {
                found.push(Candidate { terminal, length });
            }
        }
        let number = self.number();
        if rest.is_empty() {
            found.push(Candidate { terminal: Terminal::END, length: 0 });
        } else if number > 0 && (may_be_signed || !rest.starts_with('-')) {
            found.push(Candidate { terminal: Terminal::NUMBER, length: number });
        } else if rest.starts_with('"') && found.is_empty() {
            found.push(Candidate { terminal: Terminal::QUOTED, length: self.cursor.quoted()? });
        }
        found.sort_by_key(|candidate| Reverse(candidate.length));
        Ok(found)
    }

    fn word(&mut self) -> usize {
        let (at, rest) = (self.cursor.at, self.cursor.rest());
        if at >= self.word_end {
            self.word_end = at + self.lexicon.word(rest);
        }
        if starts_word(rest) { self.word_end - at } else { 0 }
    }

    fn number(&mut self) -> usize {
        if self.cursor.at >= self.number_end {
            self.number_end = self.cursor.at + self.cursor.number();
        }
        self.number_end - self.cursor.at
    }
}
