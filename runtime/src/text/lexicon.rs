//! What counts as a word in the text of one type. The reader and the printer must agree on it.

use std::collections::BTreeSet;

use super::grammar::{Item, Terminal};
use super::schema::Schema;

pub(super) struct Lexicon<'a> {
    /// The fixed tokens with their terminals, longest first.
    fixed: Vec<(&'a str, u32)>,
    /// Letters such as `λ` that are tokens by themselves, and so never part of a word.
    symbols: Vec<char>,
    pub comments: &'a [(String, Option<String>)],
    /// The terminal `-`, if it can follow an operand.
    pub infix_minus: Option<u32>,
}

impl<'a> Lexicon<'a> {
    /// Only the notations that a value of type `ty` can use reserve their tokens.
    pub fn new(schema: &'a Schema, ty: u32) -> Self {
        let grammar = &schema.grammar;
        let notations =
            || schema.notations_under(ty).into_iter().map(|notation| grammar.notation(notation));
        let terminals: BTreeSet<u32> =
            notations().flat_map(|notation| &notation.terminals).copied().collect();
        let mut fixed: Vec<(&str, u32)> = (terminals.into_iter())
            .filter_map(|number| match &grammar.terminals[number as usize] {
                Terminal::Fixed(text) => Some((text.as_str(), number)),
                _ => None,
            })
            .collect();
        fixed.sort_by_key(|(text, _)| std::cmp::Reverse(text.len()));
        let symbols = (fixed.iter())
            .filter_map(|(text, _)| text.parse::<char>().ok())
            .filter(|letter| !letter.is_ascii())
            .collect();
        let infix_minus = notations()
            .flat_map(|notation| &notation.productions)
            .map(|&id| grammar.production(id))
            .find_map(|production| match &production.items[..] {
                [Item::Hole(_), Item::Token(token), ..] if token.text.trim() == "-" => {
                    token.terminal
                }
                _ => None,
            });
        Lexicon { fixed, symbols, comments: &grammar.comments, infix_minus }
    }

    pub fn is_word_part(&self, character: char) -> bool {
        is_word_part(character) && !self.symbols.contains(&character)
    }

    /// The length of the word that starts `text`, which may be zero.
    pub fn word(&self, text: &str) -> usize {
        if !text.starts_with(|first: char| first.is_alphabetic() || first == '_') {
            return 0;
        }
        text.find(|character| !self.is_word_part(character)).unwrap_or(text.len())
    }

    /// Whether `text` starts with `token`, and the token does not end in the middle of a word.
    pub fn starts(&self, text: &str, token: &str) -> bool {
        text.strip_prefix(token).is_some_and(|rest| !self.share_a_word(token, rest))
    }

    /// A `'` goes on with a word but starts none, so the token `'` may stand directly before a name.
    fn share_a_word(&self, before: &str, after: &str) -> bool {
        let in_word = |character| self.is_word_part(character);
        before.trim_end_matches('\'').ends_with(in_word) && after.starts_with(in_word)
    }

    /// The fixed tokens that start `text`, longest first.
    pub fn tokens_at(&self, text: &str) -> impl Iterator<Item = (&'a str, u32)> {
        self.fixed.iter().copied().filter(move |(token, _)| self.starts(text, token))
    }

    pub fn is_identifier(&self, text: &str) -> bool {
        !text.is_empty()
            && self.word(text) == text.len()
            && self.openers().all(|token| token != text)
    }

    /// Whether `before` and `after` might be read otherwise with no space between them.
    pub fn would_merge(&self, before: &str, after: &str) -> bool {
        let Some(next) = after.chars().next() else {
            return false;
        };
        self.share_a_word(before, after)
            || self
                .openers()
                .any(|token| token.strip_prefix(before).is_some_and(|rest| rest.starts_with(next)))
    }

    fn openers(&self) -> impl Iterator<Item = &str> {
        let tokens = self.fixed.iter().map(|(token, _)| *token);
        tokens.chain(self.comments.iter().map(|(open, _)| open.as_str()))
    }
}

pub(super) fn is_word_part(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\'' | '\u{300}'..='\u{36f}')
}
