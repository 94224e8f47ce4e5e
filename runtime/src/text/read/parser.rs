//! Runs a grammar's automaton over a program.

use std::ops::Range;

use super::super::grammar::{Action, Builds, Grammar, Terminal};
use super::super::lexicon::Lexicon;
use super::super::pace::Pace;
use super::super::schema::Schema;
use super::error::ReadError;
use super::scanner::Scanner;
use super::stack::Stack;

/// The phrases of a program, and which of them is the whole.
pub(super) struct Parse {
    pub phrases: Vec<Phrase>,
    pub whole: usize,
}

pub(super) enum Phrase {
    /// An identifier, a token of a class, a number or a quoted string.
    Leaf(Range<usize>),
    /// The byte whose line or column a hole takes.
    Position(usize),
    /// A production, with a phrase for each hole.
    Production(u32, Vec<usize>),
    Repetition(Vec<usize>),
}

pub(super) fn parse<'a>(
    schema: &'a Schema,
    lexicon: &'a Lexicon<'a>,
    start: u32,
    text: &'a str,
    pace: &mut Pace,
) -> Result<Parse, ReadError> {
    let mut parser = Parser {
        schema,
        grammar: &schema.grammar,
        scanner: Scanner::new(lexicon, text),
        stack: Stack::new(&schema.grammar, start),
        phrases: Vec::new(),
        last: (Terminal::END, 0..0),
    };
    loop {
        let held = parser.scanner.size();
        let (terminal, place) = parser.next_token()?;
        pace.spend(parser.scanner.size().saturating_sub(held))?;
        loop {
            pace.steps(1)?;
            match parser.stack.state().action(terminal) {
                Some(Action::Reduce(rule)) => {
                    if parser.grammar.rules[rule as usize].builds == Builds::Program {
                        let whole = parser.stack.top(1)[0].phrase.expect("a program is a phrase");
                        return Ok(Parse { phrases: parser.phrases, whole });
                    }
                    parser.reduce(rule, place.start);
                }
                Some(Action::Shift(state)) => break parser.shift(state, terminal, place),
                _ => unreachable!("`next_token` gives a token that the automaton takes"),
            }
        }
    }
}

pub(super) struct Parser<'a> {
    pub schema: &'a Schema,
    pub grammar: &'a Grammar,
    pub scanner: Scanner<'a>,
    pub stack: Stack<'a>,
    phrases: Vec<Phrase>,
    /// The last token that was shifted.
    pub last: (u32, Range<usize>),
}

impl Parser<'_> {
    fn shift(&mut self, state: u32, terminal: u32, place: Range<usize>) {
        let is_fixed = matches!(self.grammar.terminals[terminal as usize], Terminal::Fixed(_));
        let phrase = (!is_fixed).then(|| add(&mut self.phrases, Phrase::Leaf(place.clone())));
        self.stack.push(state, phrase, place.start);
        self.last = (terminal, place);
    }

    /// `next` is where the token after the rule starts.
    fn reduce(&mut self, number: u32, next: usize) {
        let (annex, rule) = (&self.scanner.lexicon.annex, self.grammar.rules[number as usize]);
        let (symbols, phrases) = (self.stack.top(rule.length), &mut self.phrases);
        let (start, end) = symbols.first().map_or((next, next), |it| (it.start, self.last.1.end));
        let mut parts = symbols.iter().filter_map(|symbol| symbol.phrase);
        let phrase = match rule.builds {
            Builds::Production { production, mut absent } => {
                let mut positions = annex.positions.get(&number).into_iter().flatten();
                let holes = annex.slots(self.grammar, production).filter_map(|slot| {
                    let made = if slot.detail.position.is_some() {
                        let symbol = symbols.get(*positions.next()? as usize);
                        Phrase::Position(symbol.map_or(end, |symbol| symbol.start))
                    } else if slot.separator.is_none() {
                        return parts.next();
                    } else {
                        let is_absent = absent & 1 == 1;
                        absent >>= 1;
                        match (is_absent, self.schema.is_option(slot.ty)) {
                            (true, _) => Phrase::Repetition(Vec::new()),
                            (false, true) => Phrase::Repetition(vec![parts.next()?]),
                            (false, false) => return parts.next(),
                        }
                    };
                    Some(add(phrases, made))
                });
                let holes = holes.collect();
                add(phrases, Phrase::Production(production, holes))
            }
            Builds::FirstElement => add(phrases, Phrase::Repetition(parts.collect())),
            Builds::NextElement | Builds::Program => {
                let earlier = parts.next().expect("a repetition goes on from its first elements");
                if let Phrase::Repetition(elements) = &mut phrases[earlier] {
                    elements.extend(parts);
                }
                earlier
            }
        };
        self.stack.pop(rule.length);
        let state =
            self.stack.state().goto(rule.nonterminal).expect("the rule began in this state");
        self.stack.push(state, Some(phrase), start);
    }

    /// The longest token that can come here. A line end that is not blank is one where it can come,
    /// and the end of the program counts as one where it must.
    fn next_token(&mut self) -> Result<(u32, Range<usize>), ReadError> {
        let skipped = self.scanner.skip_blanks()?;
        if let Some(line_end) = self.scanner.lexicon.line_end {
            let cursor = &self.scanner.cursor;
            let place = match cursor.rest() {
                "" if self.last.0 == line_end || self.stack.takes(Terminal::END) => None,
                "" => skipped.or(Some(cursor.at)),
                _ => skipped,
            };
            if let Some(at) = place.filter(|_| self.stack.takes(line_end)) {
                return Ok((line_end, at..at));
            }
        }
        let candidates = self.scanner.candidates(!self.subtracts())?;
        match candidates.iter().find(|candidate| self.stack.takes(candidate.terminal)) {
            Some(token) => Ok((token.terminal, self.scanner.cursor.take(token.length))),
            None => Err(self.unexpected(candidates.first().copied())),
        }
    }

    /// Whether a `-` here follows an operand.
    fn subtracts(&self) -> bool {
        let minus = self.scanner.lexicon.infix_minus;
        matches!(minus.and_then(|minus| self.stack.state().action(minus)), Some(Action::Reduce(_)))
    }
}

fn add(phrases: &mut Vec<Phrase>, phrase: Phrase) -> usize {
    phrases.push(phrase);
    phrases.len() - 1
}
