//! What counts as a word in the text of one type. The reader and the printer must agree on it.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::annex::{self, Annex, Class};
use super::grammar::{Item, Terminal};
use super::schema::Schema;

pub(super) struct Lexicon<'a> {
    pub annex: Rc<Annex>,
    /// The fixed tokens with their terminals, by their first byte and then longest first.
    fixed: Vec<(&'a str, u32)>,
    /// Indices into the annex's.
    classes: Vec<usize>,
    /// Letters such as `λ` that are tokens by themselves, and so never part of a word.
    symbols: Vec<char>,
    pub comments: &'a [(String, Option<String>)],
    /// The terminal `-`, if it can follow an operand.
    pub infix_minus: Option<u32>,
    /// The terminal of a line end, if that is not blank.
    pub line_end: Option<u32>,
}

impl<'a> Lexicon<'a> {
    /// Only the notations that a value of type `ty` can use reserve their tokens.
    pub fn new(schema: &'a Schema, ty: u32) -> Self {
        let grammar = &schema.grammar;
        let annex = Annex::of(grammar);
        let under = schema.notations_under(ty);
        let notations = || under.iter().map(|&notation| grammar.notation(notation));
        let terminals: BTreeSet<u32> =
            notations().flat_map(|notation| &notation.terminals).copied().collect();
        let mut fixed: Vec<(&str, u32)> = (terminals.iter())
            .filter_map(|&number| match &grammar.terminals[number as usize] {
                Terminal::Fixed(text) => Some((text.as_str(), number)),
                _ => None,
            })
            .collect();
        fixed.sort_by_key(|(text, _)| (text.bytes().next(), std::cmp::Reverse(text.len())));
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
        Lexicon {
            classes: (0..annex.classes.len())
                .filter(|&class| terminals.contains(&annex.classes[class].terminal))
                .collect(),
            annex,
            symbols,
            comments: annex::comments(grammar),
            infix_minus,
            line_end: fixed.iter().find(|(text, _)| *text == "\n").map(|(_, terminal)| *terminal),
            fixed,
        }
    }

    /// The highest level first.
    pub fn classes(&self) -> impl Iterator<Item = &Class> {
        self.classes.iter().map(|&class| &self.annex.classes[class])
    }

    pub fn is_word_part(&self, character: char) -> bool {
        is_word_part(character) && !self.symbols.contains(&character)
    }

    /// The length of the word that starts `text`, which may be zero.
    pub fn word(&self, text: &str) -> usize {
        if !starts_word(text) {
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

    /// The fixed tokens that have the first byte of `text`, longest first.
    pub fn fixed_like(&self, text: &str) -> impl Iterator<Item = (&'a str, u32)> {
        let first = text.bytes().next();
        let start = self.fixed.partition_point(|(token, _)| token.bytes().next() < first);
        let later = self.fixed[start..].iter().copied();
        later.take_while(move |(token, _)| token.bytes().next() == first)
    }

    /// Whether `text` is read as one token of this class, or as one identifier.
    pub fn is_token(&self, terminal: u32, text: &str) -> bool {
        let is_spelt = match self.annex.class(terminal) {
            Some(class) => class.recogniser.accepts(text) && !text.contains('\r'),
            None => !text.is_empty() && self.word(text) == text.len(),
        };
        let mut stronger = self.classes().take_while(|class| class.terminal != terminal);
        is_spelt
            && self.fixed_like(text).all(|(token, _)| token != text)
            && !stronger.any(|class| class.recogniser.accepts(text))
            && !self.starts_blank(text)
    }

    /// Whether `before` and `after` might be read otherwise with no space between them.
    pub fn would_merge(&self, before: &str, after: &str) -> bool {
        let Some(next) = after.chars().next().filter(|_| !before.is_empty()) else {
            return false;
        };
        let tokens = self.fixed_like(before).map(|(token, _)| token);
        let mut openers = tokens.chain(self.comments.iter().map(|(open, _)| open.as_str()));
        let classes = self.classes().map(|class| &class.recogniser);
        self.share_a_word(before, after)
            || openers.any(|it| it.strip_prefix(before).is_some_and(|rest| rest.starts_with(next)))
            || classes.chain(&self.annex.blanks).any(|it| it.goes_on(before, next))
    }

    fn starts_blank(&self, text: &str) -> bool {
        let is_blank = match &self.annex.blanks[..] {
            [] => text.starts_with(is_space),
            blanks => text.starts_with('\n') || blanks.iter().any(|blank| blank.starts(text)),
        };
        is_blank || self.comments.iter().any(|(open, _)| self.starts(text, open))
    }
}

pub(super) fn starts_word(text: &str) -> bool {
    text.starts_with(|first: char| first.is_alphabetic() || first == '_')
}

pub(super) fn is_word_part(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\'' | '\u{300}'..='\u{36f}')
}

pub(super) fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}')
}
