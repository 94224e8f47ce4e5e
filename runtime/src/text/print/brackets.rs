//! Decides, from what stands around a phrase, whether the automaton would read it otherwise.

use super::super::annex::Annex;
use super::super::grammar::{Follower, Item, Reading};
use super::Printer;
use super::units::{Phrase, Unit};

/// What stands around a value.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub after: Option<After>,
    /// The production in which another hole comes just before the value.
    pub juxtaposed_in: Option<u32>,
    pub follower: Option<Follower>,
    /// Whether the value is the argument of a constructor.
    pub argument: bool,
    /// Whether the value is the same as the one before, handed on to another notation.
    pub handed_on: bool,
}

/// What a value is at the start of.
#[derive(Clone, Copy)]
pub(super) enum After {
    /// A whole text in this notation.
    Start(u32),
    Hole {
        production: u32,
        hole: u32,
        /// Whether the production, or its repetition, may end with the value.
        may_end: bool,
    },
}

/// Which brackets are printed.
///
/// What the automaton decided is known for each hole, and not for each of its contexts, so brackets
/// may be asked for in vain. That is harmless where a notation has brackets. Where it has none the
/// text is in doubt, and the first of these that reads back is taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Policy {
    Needed,
    /// Of the needed ones, those that the notations have.
    Declared,
    /// All that the notations have.
    All,
}

impl<'a> Printer<'a> {
    /// Whether to print parentheses that are needed, but that no production is known to read.
    pub(super) fn ventures_parentheses(&mut self) -> bool {
        self.output.is_in_doubt = true;
        self.policy == Policy::Needed
    }

    /// Whether the sign of a number would be read as an operator.
    pub(super) fn would_subtract(&self, place: Place) -> bool {
        self.lexicon.infix_minus.is_some()
            && (place.juxtaposed_in.is_some()
                || self.barred(place)[0].last() == Some(&Annex::NEGATIVE))
    }

    pub(super) fn needs_brackets(&self, phrase: &Phrase<'a>, place: Place) -> bool {
        if phrase.production.items.is_empty() && !phrase.production.readable {
            return place.argument;
        }
        let grouping = &phrase.production.grouping;
        let is_atomic = || match &phrase.production.items[..] {
            [Item::Token(open), .., Item::Token(_)] => open.text.starts_with(['(', '[', '{', '⟨']),
            [Item::Token(only)] => !only.text.trim().contains(' '),
            [Item::Hole(only)] => phrase.production.holes[*only as usize].separator.is_none(),
            _ => false,
        };
        (place.argument && !is_atomic())
            || place.follower.is_some_and(|follower| grouping.absorbs.contains(&follower))
            || self.starts_wrongly(phrase, place)
    }

    /// A phrase that has brackets also stands in for those at its start that have none.
    fn starts_wrongly(&self, phrase: &Phrase<'a>, place: Place) -> bool {
        let (grammar, barred) = (&self.schema.grammar, self.barred(place));
        let is_wrong = |phrase: &Phrase| {
            let bracketed_in = &phrase.production.grouping.bracketed_in;
            barred.iter().any(|barred| barred.contains(&phrase.id))
                || place.juxtaposed_in.is_some_and(|outer| bracketed_in.contains(&outer))
        };
        let has_brackets = |notation: u32| grammar.notation(notation).brackets.is_some();
        let is_bare = |reading| matches!(reading, Reading::Notation(it) if !has_brackets(it));
        let first = |outer: &Phrase<'a>| {
            outer.production.holes.iter().find(|hole| is_bare(hole.reading))?;
            match self.spread(outer).into_iter().find(Unit::is_symbol)? {
                Unit::Part { hole, part: Some(part), .. } if is_bare(part.reading) => {
                    self.inner(outer, hole, part)
                }
                _ => None,
            }
        };
        let stands_in = barred.iter().any(|barred| !barred.is_empty())
            && phrase.passed.last().is_some_and(|&notation| has_brackets(notation));
        is_wrong(phrase)
            || (stands_in && std::iter::successors(first(phrase), first).any(|it| is_wrong(&it)))
    }

    fn barred(&self, place: Place) -> [&'a [u32]; 2] {
        let (grammar, annex) = (&self.schema.grammar, &self.lexicon.annex);
        match place.after {
            None => [&[], &[]],
            Some(After::Start(notation)) => {
                [annex.barred.get(&notation).map_or(&[], Vec::as_slice), &[]]
            }
            Some(After::Hole { production, hole, may_end }) => [
                &annex.slot(grammar, production, hole as usize).detail.barred,
                if may_end { &grammar.production(production).grouping.ends_before } else { &[] },
            ],
        }
    }
}
