//! Finds the production that prints a value: the first that fits, looking through auxiliary notations.

use super::annex::Slot;
use super::grammar::{Grammar, Hole, Item, Meaning, Production, Reading};
use super::lexicon::Lexicon;
use super::matching::{Fillings, Subject, take_apart};
use super::schema::{Kind, Schema};
use super::tree::{Node, Tree};

/// What choosing needs to know of a grammar, whatever the value.
pub(super) struct Catalogue<'a> {
    schema: &'a Schema,
    /// The auxiliary notations that a part may be asked to fit.
    asked: Vec<u32>,
    /// For each notation, whether some phrase of it has no token.
    nullable: Vec<bool>,
    /// Each production under its notation and its outermost constructor, if it has one; sorted.
    entries: Vec<((u32, Option<u32>), Turn)>,
}

/// When a production is tried.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Turn {
    only_groups: bool,
    rank: usize,
}

pub(super) struct Chooser<'a> {
    pub schema: &'a Schema,
    pub tree: &'a Tree,
    pub lexicon: &'a Lexicon<'a>,
    catalogue: &'a Catalogue<'a>,
    is_unwanted: &'a dyn Fn(&Production) -> bool,
    /// For each auxiliary notation that a part may be asked to fit, whether each node does.
    /// Filled from the leaves up, so that no question goes deeper than one production.
    fits: Vec<Vec<bool>>,
}

impl<'a> Catalogue<'a> {
    pub fn new(schema: &'a Schema) -> Self {
        let grammar = &schema.grammar;
        let mut asked: Vec<u32> = (grammar.productions.iter())
            .filter(|production| !matches!(production.meaning, Meaning::Hole(_)))
            .flat_map(|production| &production.holes)
            .filter_map(|hole| match hole.reading {
                Reading::Notation(notation)
                    if hole.separator.is_none() && !schema.is_principal(notation) =>
                {
                    Some(notation)
                }
                _ => None,
            })
            .collect();
        asked.sort_unstable();
        asked.dedup();
        let mut entries = Vec::with_capacity(grammar.productions.len());
        for (number, notation) in (0..).zip(&grammar.notations) {
            for (rank, &id) in notation.productions.iter().enumerate() {
                let production = grammar.production(id);
                let top = match production.meaning {
                    Meaning::Construct(top, _) => Some(top),
                    _ => None,
                };
                entries.push(((number, top), Turn { only_groups: only_groups(production), rank }));
            }
        }
        entries.sort_unstable();
        Catalogue { schema, asked, nullable: nullable(grammar), entries }
    }

    /// The productions of a notation that may fit a value with this constructor, in their turns.
    fn productions(&self, notation: u32, constructor: Option<u32>) -> impl Iterator<Item = u32> {
        let under = |key| {
            let later = &self.entries[self.entries.partition_point(|entry| entry.0 < key)..];
            later.iter().take_while(move |entry| entry.0 == key).map(|entry| entry.1)
        };
        let mut own =
            under((notation, constructor)).filter(move |_| constructor.is_some()).peekable();
        let mut general = under((notation, None)).peekable();
        let all = &self.schema.grammar.notation(notation).productions;
        std::iter::from_fn(move || {
            let first = own.next_if(|own| general.peek().is_none_or(|general| own < general));
            first.or_else(|| general.next()).map(|turn| all[turn.rank])
        })
    }
}

impl<'a> Chooser<'a> {
    pub fn new(
        catalogue: &'a Catalogue<'a>,
        lexicon: &'a Lexicon<'a>,
        tree: &'a Tree,
        is_unwanted: &'a dyn Fn(&Production) -> bool,
    ) -> Self {
        let Catalogue { schema, asked, .. } = catalogue;
        let fits = vec![Vec::new(); asked.last().map_or(0, |&last| last as usize + 1)];
        let mut chooser = Chooser { schema, tree, lexicon, catalogue, is_unwanted, fits };
        let mut passed = Vec::new();
        for id in tree.ids() {
            for &notation in asked {
                let fits =
                    chooser.first_fit(notation, Subject::Node(id), true, &mut passed).is_some();
                chooser.fits[notation as usize].push(fits);
            }
        }
        chooser
    }

    pub fn may_be_empty(&self, reading: Reading) -> bool {
        matches!(reading, Reading::Notation(notation) if self.catalogue.nullable[notation as usize])
    }

    /// `passed` are the notations that handed this very value on, and must not get it back.
    /// If no production fits with all its parts, one that fits without them will do.
    pub fn choose(
        &self,
        notation: u32,
        subject: Subject,
        passed: &mut Vec<u32>,
    ) -> Option<(u32, Fillings)> {
        [true, false]
            .into_iter()
            .find_map(|with_parts| self.first_fit(notation, subject, with_parts, passed))
    }

    fn first_fit(
        &self,
        notation: u32,
        subject: Subject,
        with_parts: bool,
        passed: &mut Vec<u32>,
    ) -> Option<(u32, Fillings)> {
        if passed.contains(&notation) {
            return None;
        }
        let grammar = &self.schema.grammar;
        let constructor = match (subject, self.schema.kind(grammar.notation(notation).ty)) {
            (Subject::Node(id), _) if let Node::Construct(top) = self.tree.node(id) => Some(*top),
            (Subject::Entry(_), Kind::Variant(_, pair)) => pair.first().copied(),
            _ => None,
        };
        passed.push(notation);
        let found = self.catalogue.productions(notation, constructor).find_map(|id| {
            let production = grammar.production(id);
            let fillings = take_apart(self.tree, production, subject)?;
            let slots = self.lexicon.annex.slots(grammar, id);
            let fit = slots.zip(&fillings).all(|(hole, filling)| match (*filling, hole.reading) {
                (None, _) => true,
                _ if hole.separator.is_some() => true,
                (_, Reading::Notation(inner)) if self.schema.is_principal(inner) => {
                    *filling != Some(subject) || !passed.contains(&inner)
                }
                (Some(part), Reading::Notation(inner)) if part == subject => {
                    self.first_fit(inner, subject, with_parts, passed).is_some()
                }
                (Some(part), _) => self.part_fits(hole, part, with_parts),
            });
            (fit && !(self.is_unwanted)(production)).then_some((id, fillings))
        });
        passed.pop();
        found
    }

    fn part_fits(&self, hole: Slot, part: Subject, with_parts: bool) -> bool {
        let Subject::Node(id) = part else { return true };
        match (hole.reading, self.tree.node(id)) {
            (Reading::Notation(inner), _) => !with_parts || self.fits[inner as usize][id.index()],
            (Reading::Identifier | Reading::Name, Node::String(name)) => {
                self.lexicon.is_token(self.lexicon.annex.terminal(hole.detail.sort), name)
            }
            (Reading::Index, Node::Int(index)) => usize::try_from(index).is_ok(),
            _ => true,
        }
    }
}

fn nullable(grammar: &Grammar) -> Vec<bool> {
    let mut nullable = vec![false; grammar.notations.len()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (number, notation) in grammar.notations.iter().enumerate() {
            let may_be_empty = |production: &Production| {
                production.items.iter().all(|item| match item {
                    Item::Token(token) => token.terminal.is_none(),
                    Item::Hole(hole) => match production.holes[*hole as usize] {
                        Hole { separator: Some(_), .. } => true,
                        Hole { reading: Reading::Notation(inner), .. } => nullable[inner as usize],
                        _ => false,
                    },
                })
            };
            let mut productions = notation.productions.iter().map(|&id| grammar.production(id));
            if !nullable[number] && productions.any(may_be_empty) {
                (nullable[number], changed) = (true, true);
            }
        }
    }
    nullable
}

fn only_groups(production: &Production) -> bool {
    matches!(production.meaning, Meaning::Hole(_))
        && matches!(production.items[..], [Item::Token(_), Item::Hole(_), Item::Token(_)])
        && matches!(
            production.holes[..],
            [Hole { reading: Reading::Notation(_), separator: None, .. }]
        )
}
