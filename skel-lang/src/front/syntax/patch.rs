//! Makes a broken declaration parse, by dropping tokens and putting others in.
//!
//! At each fault it closes what is open until the next token fits, and drops that token if it never
//! does. What is put in takes no room in the text, so a name that was put in is empty: a hole.

use std::collections::BTreeSet;
use std::ops::Range;

use super::errors::is_misspelled;
use super::scan::Scan;
use super::tree::{self, Node, Rule};
use crate::Span;

/// How many tokens are put in before one is given up.
const MOST_IN_A_ROW: usize = 8;

/// By preference. `then` and `else` are marked as the scanner does.
const FILLERS: [(Rule, &str); 15] = [
    (Rule::close, ")"),
    (Rule::close_square, "]"),
    (Rule::close_curly, "}"),
    (Rule::in_word, "in"),
    (Rule::with_word, "with"),
    (Rule::then_word, "\then"),
    (Rule::else_word, "\tlse"),
    (Rule::arrow, "->"),
    (Rule::equals, "="),
    (Rule::defines, "="),
    (Rule::end_word, "end"),
    (Rule::greater, ">"),
    (Rule::colon, ":"),
    (Rule::matching_word, "matching"),
    (Rule::case, "Hole"),
];

pub(super) struct Patch<'a> {
    scan: &'a Scan<'a>,
    tokens: Range<usize>,
    /// Each with the token that it goes before, in the order of those.
    inserted: Vec<(usize, &'static str)>,
    dropped: BTreeSet<usize>,
}

/// Where the grammar stops.
pub(super) struct Fault {
    token: usize,
    /// Nothing if it stops at a token that was put in.
    expected: Option<Vec<Rule>>,
}

impl<'a> Patch<'a> {
    pub fn new(scan: &'a Scan<'a>, tokens: Range<usize>) -> Self {
        let dropped = tokens.clone().filter(|&at| is_misspelled(scan, at)).collect();
        Patch { scan, tokens, inserted: Vec::new(), dropped }
    }

    pub fn bytes(&self) -> usize {
        (self.offset(self.tokens.end) - self.scan.tokens[self.tokens.start].span.start) as usize
    }

    /// The offsets at which the text was changed.
    pub fn changes(&self) -> impl Iterator<Item = u32> {
        let dropped = self.dropped.iter().map(|&at| self.scan.tokens[at].span.start);
        dropped.chain(self.inserted.iter().map(|&(at, _)| self.offset(at)))
    }

    pub fn parse(&self) -> Result<Node, Fault> {
        let start = self.scan.tokens[self.tokens.start].span.start as usize;
        let mut text = self.scan.bare[start..start + self.bytes()].to_owned();
        for &at in &self.dropped {
            let Span { start: first, end, .. } = self.scan.tokens[at].span;
            let bytes = first as usize - start..end as usize - start;
            text.replace_range(bytes.clone(), &" ".repeat(bytes.len()));
        }
        let (mut additions, mut added) = (Vec::new(), 0);
        for &(at, filler) in &self.inserted {
            let (place, filler) = (self.offset(at) as usize - start + added, format!(" {filler} "));
            text.insert_str(place, &filler);
            additions.push(place..place + filler.len());
            added += filler.len();
        }
        let original = |offset: usize| {
            let before = additions.iter().map(|it| offset.clamp(it.start, it.end) - it.start);
            start + offset - before.sum::<usize>()
        };
        let parsed = tree::run(self.scan, Rule::whole_declaration, &text, &original);
        parsed.map_err(|(offset, expected)| {
            let is_left = |at: &usize| {
                self.scan.tokens[*at].span.end as usize > original(offset)
                    && !self.dropped.contains(at)
            };
            let token = self.tokens.clone().find(is_left).unwrap_or(self.tokens.end);
            let is_refused = additions.iter().any(|it| offset == it.start + 1);
            Fault { token, expected: (!is_refused).then_some(expected) }
        })
    }

    /// False if nothing is left to try.
    pub fn mend(&mut self, Fault { token, expected }: Fault) -> bool {
        let is_end = token == self.tokens.end;
        let in_a_row = self.inserted.iter().filter(|(at, _)| *at == token).count();
        let next = if is_end { "" } else { self.scan.word(token) };
        let filler = expected.and_then(|expected| filler(next, &expected));
        match filler.filter(|_| is_end || in_a_row < MOST_IN_A_ROW) {
            Some(filler) => {
                let rank = self.inserted.partition_point(|&(at, _)| at <= token);
                self.inserted.insert(rank, (token, filler));
                true
            }
            None => {
                self.inserted.retain(|&(at, _)| at != token);
                !is_end && self.dropped.insert(token)
            }
        }
    }

    /// False if there was nothing to drop.
    pub fn drop_within(&mut self, span: Span) -> bool {
        let (scan, before) = (self.scan, self.dropped.len());
        let overlaps = |own: Span| own.start < span.end && span.start < own.end;
        self.dropped.extend(self.tokens.clone().filter(|&at| overlaps(scan.tokens[at].span)));
        self.dropped.len() > before
    }

    /// Where something is put in before a token: at the end of the one before.
    fn offset(&self, token: usize) -> u32 {
        match token == self.tokens.start {
            true => self.scan.tokens[token].span.start,
            false => self.scan.tokens[token - 1].span.end,
        }
    }
}

/// What to put in before the word `next`.
fn filler(next: &str, expected: &[Rule]) -> Option<&'static str> {
    let wants = |rule| expected.contains(&rule);
    let starts_premise = matches!(next, "let" | "match" | "branch" | "if" | "#count" | "#measure");
    if starts_premise && wants(Rule::semicolon) && !wants(Rule::in_word) {
        return Some(";");
    }
    // After a `(`, something is more likely meant than `()`.
    if wants(Rule::close) && (wants(Rule::component) || wants(Rule::expression)) {
        return Some("hole");
    }
    let closer = FILLERS.iter().find(|(rule, _)| wants(*rule)).map(|&(_, filler)| filler);
    let is_over = wants(Rule::EOI) || wants(Rule::declaration);
    closer.or((!is_over).then_some("hole"))
}
