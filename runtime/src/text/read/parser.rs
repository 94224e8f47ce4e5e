//! Runs a grammar's automaton over a program.

use std::ops::Range;

use super::super::grammar::{Action, Builds, Grammar, Item, Rule, State, Terminal};
use super::super::lexicon::Lexicon;
use super::super::schema::Schema;
use super::cursor::Cursor;
use super::error::{MOST_CHOICES, ReadError, cite, nearest, one_of};

/// The phrases of a program, and which of them is the whole.
pub(super) struct Parse {
    pub phrases: Vec<Phrase>,
    pub whole: usize,
}

pub(super) enum Phrase {
    /// An identifier, a number or a quoted string.
    Leaf(Range<usize>),
    /// A production, with a phrase for each hole.
    Production(u32, Vec<usize>),
    Repetition(Vec<usize>),
}

pub(super) fn parse(schema: &Schema, ty: u32, start: u32, text: &str) -> Result<Parse, ReadError> {
    let mut parser = Parser {
        schema,
        grammar: &schema.grammar,
        lexicon: Lexicon::new(schema, ty),
        cursor: Cursor::new(text),
        states: vec![start],
        values: Vec::new(),
        phrases: Vec::new(),
        last_word: None,
    };
    loop {
        let (terminal, length) = parser.next_token()?;
        let place = parser.cursor.take(length);
        loop {
            match parser.state().action(terminal) {
                Some(Action::Reduce(rule)) => match parser.grammar.rules[rule as usize] {
                    Rule { builds: Builds::Program, .. } => {
                        let whole = parser.values.pop().flatten().expect("a program is a phrase");
                        return Ok(Parse { phrases: parser.phrases, whole });
                    }
                    rule => parser.reduce(rule),
                },
                Some(Action::Shift(state)) => break parser.shift(state, terminal, place),
                _ => unreachable!("`next_token` gives a token that the automaton takes"),
            }
        }
    }
}

struct Parser<'a> {
    schema: &'a Schema,
    grammar: &'a Grammar,
    lexicon: Lexicon<'a>,
    cursor: Cursor<'a>,
    states: Vec<u32>,
    /// The phrase of each symbol on the stack. A fixed token has none.
    values: Vec<Option<usize>>,
    phrases: Vec<Phrase>,
    /// The last token, if it was an identifier: it may be a misspelt keyword.
    last_word: Option<&'a str>,
}

impl<'a> Parser<'a> {
    fn state(&self) -> &'a State {
        &self.grammar.states[self.states[self.states.len() - 1] as usize]
    }

    fn shift(&mut self, state: u32, terminal: u32, place: Range<usize>) {
        self.last_word =
            (terminal == Terminal::IDENTIFIER).then(|| &self.cursor.text[place.clone()]);
        let is_fixed = matches!(self.grammar.terminals[terminal as usize], Terminal::Fixed(_));
        let value = (!is_fixed).then(|| self.add(Phrase::Leaf(place)));
        self.states.push(state);
        self.values.push(value);
    }

    fn reduce(&mut self, rule: Rule) {
        let first = self.values.len() - rule.length as usize;
        let mut parts: Vec<usize> = self.values.drain(first..).flatten().collect();
        let phrase = match rule.builds {
            Builds::Production { production, absent } => {
                let holes = self.grammar.production(production).holes.iter().enumerate();
                for (bit, (position, _)) in
                    holes.filter(|(_, hole)| hole.separator.is_some()).enumerate()
                {
                    if absent >> bit & 1 == 1 {
                        parts.insert(position, self.add(Phrase::Repetition(Vec::new())));
                    }
                }
                self.add(Phrase::Production(production, parts))
            }
            Builds::FirstElement => self.add(Phrase::Repetition(parts)),
            Builds::NextElement | Builds::Program => {
                if let Phrase::Repetition(elements) = &mut self.phrases[parts[0]] {
                    elements.extend(&parts[1..]);
                }
                parts[0]
            }
        };
        self.states.truncate(first + 1);
        self.states
            .push(self.state().goto(rule.nonterminal).expect("the rule began in this state"));
        self.values.push(Some(phrase));
    }

    fn add(&mut self, phrase: Phrase) -> usize {
        self.phrases.push(phrase);
        self.phrases.len() - 1
    }

    /// The longest token that can come here, with its length. A keyword is never an identifier.
    fn next_token(&mut self) -> Result<(u32, usize), ReadError> {
        self.skip_blanks()?;
        let rest = self.cursor.rest();
        let mut candidates: Vec<(u32, usize)> =
            self.lexicon.tokens_at(rest).map(|(token, terminal)| (terminal, token.len())).collect();
        let (word, number) = (self.lexicon.word(rest), self.cursor.number());
        if rest.is_empty() {
            candidates.push((Terminal::END, 0));
        } else if word > 0 && candidates.iter().all(|&(_, length)| length != word) {
            candidates.push((Terminal::IDENTIFIER, word));
        } else if number > 0 && !(rest.starts_with('-') && self.subtracts()) {
            candidates.push((Terminal::NUMBER, number));
        } else if rest.starts_with('"') && candidates.is_empty() {
            candidates.push((Terminal::QUOTED, self.cursor.quoted()?));
        }
        candidates.sort_by_key(|&(_, length)| std::cmp::Reverse(length));
        let taken = candidates.iter().find(|&&(terminal, _)| self.takes(terminal));
        taken.copied().ok_or_else(|| self.unexpected(candidates.first().copied()))
    }

    /// Whether a `-` here follows an operand.
    fn subtracts(&self) -> bool {
        let action = self.lexicon.infix_minus.and_then(|minus| self.state().action(minus));
        matches!(action, Some(Action::Reduce(_)))
    }

    fn skip_blanks(&mut self) -> Result<(), ReadError> {
        loop {
            self.cursor.skip_space();
            let rest = self.cursor.rest();
            let comment = (self.lexicon.comments.iter())
                .filter(|(open, _)| self.lexicon.starts(rest, open))
                .filter(|(open, _)| {
                    self.lexicon.tokens_at(rest).all(|(token, _)| token.len() <= open.len())
                })
                .max_by_key(|(open, _)| open.len());
            let Some((open, close)) = comment else {
                return Ok(());
            };
            self.cursor.skip_comment(open, close.as_deref())?;
        }
    }

    fn takes(&self, terminal: u32) -> bool {
        matches!(self.outcome(terminal), Some(Action::Shift(_) | Action::Reduce(_)))
    }

    /// The last thing that the automaton would do on `terminal`, found without changing the stack.
    fn outcome(&self, terminal: u32) -> Option<Action> {
        let (mut kept, mut top) = (self.states.len() - 1, self.states[self.states.len() - 1]);
        let mut pushed: Vec<u32> = Vec::new();
        loop {
            let action = self.grammar.states[top as usize].action(terminal)?;
            let Action::Reduce(rule) = action else {
                return Some(action);
            };
            let rule = self.grammar.rules[rule as usize];
            if rule.builds == Builds::Program {
                return Some(action);
            }
            match (rule.length as usize).checked_sub(1) {
                None => pushed.push(top),
                Some(below) => {
                    kept -= below.saturating_sub(pushed.len());
                    pushed.truncate(pushed.len().saturating_sub(below));
                }
            }
            let origin = pushed.last().copied().unwrap_or_else(|| self.states[kept - 1]);
            top = self.grammar.states[origin as usize].goto(rule.nonterminal)?;
        }
    }

    fn unexpected(&self, token: Option<(u32, usize)>) -> ReadError {
        let one_character = self.cursor.rest().chars().next().map_or(0, char::len_utf8);
        let place = self.cursor.ahead(token.map_or(one_character, |(_, length)| length));
        let found = &self.cursor.text[place.clone()];
        if token.is_some_and(|(terminal, _)| self.outcome(terminal) == Some(Action::Unchained)) {
            return ReadError::new(place, format!("{} cannot be chained", cite(found)))
                .note("add parentheses");
        }
        let mut terminals: Vec<u32> = (0..self.grammar.terminals.len() as u32)
            .filter(|&terminal| self.takes(terminal))
            .collect();
        terminals.sort_by_key(|&terminal| terminal == Terminal::END);
        if terminals.len() > MOST_CHOICES {
            // The list is cut, and what an open phrase waits for is the likeliest to be missing.
            terminals.sort_by_key(|&terminal| !self.continues_a_phrase(terminal));
        }
        let wanted = one_of(terminals.iter().map(|&terminal| self.describe(terminal)).collect());
        let error = match self.awaited_type().filter(|_| terminals.len() > 3) {
            Some(label) => {
                ReadError::expected(&format!("a value of type `{label}`"), self.cursor.text, place)
                    .note(format!("what can come here is {wanted}"))
            }
            None => ReadError::expected(&wanted, self.cursor.text, place),
        };
        if terminals.contains(&Terminal::IDENTIFIER)
            && !found.is_empty()
            && self.lexicon.word(found) == found.len()
        {
            return error
                .note(format!("{} is a keyword, so it cannot be an identifier", cite(found)));
        }
        let all = 0..self.grammar.terminals.len() as u32;
        let misspelt = |word, terminals: Vec<u32>| {
            Some((
                word,
                nearest(word, terminals.into_iter().filter_map(|terminal| self.keyword(terminal)))?,
            ))
        };
        match misspelt(found, terminals).or_else(|| misspelt(self.last_word?, all.collect())) {
            Some((word, keyword)) => {
                error.note(format!("did you mean `{keyword}` for {}?", cite(word)))
            }
            None => error,
        }
    }

    /// Whether `terminal` is like `then` or `)`: some production has it after two other items.
    fn continues_a_phrase(&self, terminal: u32) -> bool {
        let mut later = self.grammar.productions.iter().flat_map(|it| it.items.iter().skip(2));
        terminal == Terminal::END
            || later.any(|item| matches!(item, Item::Token(it) if it.terminal == Some(terminal)))
    }

    /// The type of the phrase that starts here, if only one type's can.
    fn awaited_type(&self) -> Option<&'a str> {
        let notations = self
            .state()
            .gotos
            .iter()
            .filter_map(|&(nonterminal, _)| self.grammar.notations.get(nonterminal as usize));
        let mut types = notations.map(|notation| notation.ty);
        let first = types.next()?;
        types.all(|ty| ty == first).then(|| self.schema.label(first))
    }

    fn keyword(&self, terminal: u32) -> Option<&'a str> {
        match &self.grammar.terminals[terminal as usize] {
            Terminal::Fixed(text) if self.lexicon.word(text) > 0 => Some(text),
            _ => None,
        }
    }

    fn describe(&self, terminal: u32) -> String {
        match &self.grammar.terminals[terminal as usize] {
            Terminal::Fixed(text) => cite(text),
            Terminal::Identifier => "an identifier".to_owned(),
            Terminal::Number => "a number".to_owned(),
            Terminal::Quoted => "a string".to_owned(),
            Terminal::End | Terminal::Unwritten => "the end of the program".to_owned(),
        }
    }
}
