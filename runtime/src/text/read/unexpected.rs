//! Says what could have come where the automaton takes no token.

use super::super::grammar::{Action, Item, Terminal};
use super::error::{MOST_CHOICES, ReadError, cite, nearest, one_of};
use super::parser::Parser;
use super::scanner::Candidate;

impl<'a> Parser<'a> {
    pub(super) fn unexpected(&self, token: Option<Candidate>) -> ReadError {
        let cursor = &self.scanner.cursor;
        let one_character = cursor.rest().chars().next().map_or(0, char::len_utf8);
        let place = cursor.ahead(token.map_or(one_character, |token| token.length));
        let found = &cursor.text[place.clone()];
        if token.is_some_and(|it| self.stack.outcome(it.terminal) == Some(Action::Unchained)) {
            return ReadError::new(place, format!("{} cannot be chained", cite(found)))
                .note("add parentheses");
        }
        let all = 0..self.grammar.terminals.len() as u32;
        let mut terminals: Vec<u32> = all.clone().filter(|&it| self.stack.takes(it)).collect();
        terminals.sort_by_key(|&terminal| terminal == Terminal::END);
        if terminals.len() > MOST_CHOICES {
            // The list is cut, and what an open phrase waits for is the likeliest to be missing.
            terminals.sort_by_key(|&terminal| !self.continues_a_phrase(terminal));
        }
        let wanted = one_of(terminals.iter().map(|&terminal| self.describe(terminal)).collect());
        let error = match self.awaited_type().filter(|_| terminals.len() > 3) {
            Some(label) => {
                ReadError::expected(&format!("a value of type `{label}`"), cursor.text, place)
                    .note(format!("what can come here is {wanted}"))
            }
            None => ReadError::expected(&wanted, cursor.text, place),
        };
        if let Some(token) = token
            && let Some(&word) = terminals.iter().find(|&&it| self.is_spelt_as(it, found))
        {
            let what = match self.grammar.terminals[token.terminal as usize] {
                Terminal::Fixed(_) => "a keyword".to_owned(),
                _ => self.describe(token.terminal),
            };
            let word = self.describe(word);
            return error.note(format!("{} is {what}, so it cannot be {word}", cite(found)));
        }
        let misspelt = |word, terminals: Vec<u32>| {
            let keywords = terminals.into_iter().filter_map(|terminal| self.keyword(terminal));
            Some((word, nearest(word, keywords)?))
        };
        let last_word = (self.grammar.terminals[self.last.0 as usize] == Terminal::Identifier)
            .then(|| &cursor.text[self.last.1.clone()]);
        match misspelt(found, terminals).or_else(|| misspelt(last_word?, all.collect())) {
            Some((word, keyword)) => {
                error.note(format!("did you mean `{keyword}` for {}?", cite(word)))
            }
            None => error,
        }
    }

    /// Whether `text` would be an identifier or of this class, if it were nothing else.
    fn is_spelt_as(&self, terminal: u32, text: &str) -> bool {
        let lexicon = self.scanner.lexicon;
        match lexicon.annex.class(terminal) {
            Some(class) => class.recogniser.accepts(text),
            None => {
                terminal == Terminal::IDENTIFIER
                    && !text.is_empty()
                    && lexicon.word(text) == text.len()
            }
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
        let gotos = self.stack.state().gotos.iter();
        let notations =
            gotos.filter_map(|&(nonterminal, _)| self.grammar.notations.get(nonterminal as usize));
        let mut types = notations.map(|notation| notation.ty);
        let first = types.next()?;
        types.all(|ty| ty == first).then(|| self.schema.label(first))
    }

    fn keyword(&self, terminal: u32) -> Option<&'a str> {
        match &self.grammar.terminals[terminal as usize] {
            Terminal::Fixed(text) if self.scanner.lexicon.word(text) > 0 => Some(text),
            _ => None,
        }
    }

    fn describe(&self, terminal: u32) -> String {
        match &self.grammar.terminals[terminal as usize] {
            _ if let Some(class) = self.scanner.lexicon.annex.class(terminal) => {
                let vowel = class.name.starts_with(['a', 'e', 'i', 'o', 'u']);
                format!("{} {}", if vowel { "an" } else { "a" }, class.name.replace('_', " "))
            }
            Terminal::Fixed(text) if text == "\n" => "the end of the line".to_owned(),
            Terminal::Fixed(text) => cite(text),
            Terminal::Identifier => "an identifier".to_owned(),
            Terminal::Number => "a number".to_owned(),
            Terminal::Quoted => "a string".to_owned(),
            Terminal::End | Terminal::Unwritten => "the end of the program".to_owned(),
        }
    }
}
