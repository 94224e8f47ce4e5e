//! The pieces that one phrase is printed in.

use super::super::grammar::{Item, Production, Reading};
use super::super::matching::{Fillings, Subject, elements};
use super::{Part, Printer};

/// A value of type `ty`, taken apart by a production.
pub(super) struct Phrase<'a> {
    pub id: u32,
    pub production: &'a Production,
    pub fillings: Fillings,
    pub ty: u32,
    /// The notations that have handed the value on, and last its own.
    pub passed: Vec<u32>,
}

pub(super) enum Unit<'a> {
    /// Text and its first terminal.
    Fixed(&'a str, Option<u32>),
    Part {
        hole: usize,
        /// None for a binder's name that the meaning drops.
        part: Option<Part>,
        /// Whether it stands for any number of a repetition's elements.
        is_rest: bool,
        /// Whether it prints no token.
        is_empty: bool,
    },
}

impl Unit<'_> {
    pub fn is_blank(&self) -> bool {
        matches!(self, Unit::Fixed(_, None) | Unit::Part { is_empty: true, .. })
    }

    /// Whether the automaton has a symbol for it.
    pub fn is_symbol(&self) -> bool {
        !matches!(self, Unit::Fixed(_, None))
    }
}

impl<'a> Printer<'a> {
    /// `passed` are the notations that have handed the value on.
    pub(super) fn choose(&self, notation: u32, part: Part, passed: &[u32]) -> Option<Phrase<'a>> {
        let mut passed = passed.to_vec();
        let (id, fillings) = self.chooser?.choose(notation, part.subject, &mut passed)?;
        passed.push(notation);
        let production = self.schema.grammar.production(id);
        Some(Phrase { id, production, fillings, ty: part.ty, passed })
    }

    /// The phrase that prints a part of `outer`.
    pub(super) fn inner(&self, outer: &Phrase, hole: usize, part: Part) -> Option<Phrase<'a>> {
        let Reading::Notation(notation) = part.reading else { return None };
        let passed = if outer.production.hands_on(hole) { &outer.passed[..] } else { &[] };
        self.choose(notation, part, passed).filter(|_| !self.is_metavariable(part))
    }

    /// The items of a production, with its repetitions spread out.
    pub(super) fn units(&self, phrase: &Phrase<'a>) -> Vec<Unit<'a>> {
        let mut units = self.spread(phrase);
        for unit in &mut units {
            if let Unit::Part { hole, part: Some(part), is_empty, .. } = unit {
                *is_empty = self.is_empty(phrase, *hole, *part);
            }
        }
        units
    }

    pub(super) fn spread(&self, phrase: &Phrase<'a>) -> Vec<Unit<'a>> {
        let mut units = Vec::with_capacity(phrase.production.items.len());
        for item in &phrase.production.items {
            let hole = match item {
                Item::Token(token) => {
                    units.push(Unit::Fixed(&token.text, token.terminal));
                    continue;
                }
                Item::Hole(hole) => *hole as usize,
            };
            let slot = self.lexicon.annex.slot(&self.schema.grammar, phrase.id, hole);
            let unit = |subject: Option<Subject>, ty, is_rest| {
                let (reading, sort) = (slot.reading, slot.detail.sort);
                let part = subject.map(|subject| Part { subject, ty, reading, sort });
                Unit::Part { hole, part, is_rest, is_empty: false }
            };
            match (&slot.separator, phrase.fillings[hole]) {
                (Some(_), Some(Subject::Node(id))) => {
                    let all = elements(self.schema, self.tree, id, slot.ty);
                    let count = all.elements.len();
                    // The space before an optional part goes with it.
                    if count == 0
                        && self.schema.is_option(slot.ty)
                        && let Some(Unit::Fixed(text, _)) = units.last_mut()
                    {
                        *text = text.trim_end_matches(' ');
                    }
                    let separator = phrase.production.holes[hole].separator.iter();
                    for (rank, element) in all.elements.into_iter().chain(all.rest).enumerate() {
                        let between = separator.clone().filter(|_| rank > 0);
                        units.extend(between.map(|it| Unit::Fixed(&it.text, it.terminal)));
                        units.push(unit(Some(element), all.ty, rank == count));
                    }
                }
                (_, entry @ Some(Subject::Entry(_))) => units.push(unit(entry, phrase.ty, false)),
                (_, subject) => units.push(unit(subject, slot.ty, false)),
            }
        }
        units
    }

    fn is_empty(&self, outer: &Phrase<'a>, hole: usize, part: Part) -> bool {
        let Some(chooser) = self.chooser else { return false };
        let open = |outer: &Phrase<'a>, hole, part: Part| {
            chooser.may_be_empty(part.reading).then(|| self.inner(outer, hole, part))?
        };
        let Some(first) = open(outer, hole, part) else { return false };
        let mut pending = vec![first];
        while let Some(phrase) = pending.pop() {
            for unit in self.spread(&phrase) {
                match unit {
                    Unit::Fixed(_, None) => {}
                    Unit::Part { hole, part: Some(part), .. }
                        if let Some(inner) = open(&phrase, hole, part) =>
                    {
                        pending.push(inner)
                    }
                    _ => return false,
                }
            }
        }
        true
    }
}
