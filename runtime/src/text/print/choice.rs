//! Finds the production that prints a value: the first that fits, looking through auxiliary notations.

use super::super::grammar::{Hole, Item, Meaning, Production, Reading};
use super::super::lexicon::Lexicon;
use super::super::matching::{Fillings, Subject, take_apart};
use super::super::schema::Schema;
use super::super::tree::{Node, Tree};

pub(super) struct Chooser<'a> {
    schema: &'a Schema,
    tree: &'a Tree,
    lexicon: &'a Lexicon<'a>,
    /// For each auxiliary notation that a part may be asked to fit, whether each node does.
    /// Filled from the leaves up, so that no question goes deeper than one production.
    fits: Vec<Vec<bool>>,
}

impl<'a> Chooser<'a> {
    pub fn new(schema: &'a Schema, tree: &'a Tree, lexicon: &'a Lexicon<'a>) -> Self {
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
        let mut chooser =
            Chooser { schema, tree, lexicon, fits: vec![Vec::new(); grammar.notations.len()] };
        let mut passed = Vec::new();
        for id in tree.ids() {
            for &notation in &asked {
                let fits =
                    chooser.first_fit(notation, Subject::Node(id), true, &mut passed).is_some();
                chooser.fits[notation as usize].push(fits);
            }
        }
        chooser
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
        let all =
            grammar.notation(notation).productions.iter().map(|&id| (id, grammar.production(id)));
        let mut grouping_last = (all.clone().filter(|(_, production)| !only_groups(production)))
            .chain(all.filter(|(_, production)| only_groups(production)));
        passed.push(notation);
        let found = grouping_last.find_map(|(id, production)| {
            let fillings = take_apart(self.tree, production, subject)?;
            let fit = production.holes.iter().zip(&fillings).all(|(hole, filling)| {
                match (*filling, hole.reading) {
                    (None, _) => true,
                    _ if hole.separator.is_some() => true,
                    (_, Reading::Notation(inner)) if self.schema.is_principal(inner) => {
                        *filling != Some(subject) || !passed.contains(&inner)
                    }
                    (Some(part), Reading::Notation(inner)) if part == subject => {
                        self.first_fit(inner, subject, with_parts, passed).is_some()
                    }
                    (Some(part), _) => self.part_fits(hole, part, with_parts),
                }
            });
            fit.then_some((id, fillings))
        });
        passed.pop();
        found
    }

    fn part_fits(&self, hole: &Hole, part: Subject, with_parts: bool) -> bool {
        let Subject::Node(id) = part else { return true };
        match (hole.reading, self.tree.node(id)) {
            (Reading::Notation(inner), _) => !with_parts || self.fits[inner as usize][id.index()],
            (Reading::Identifier | Reading::Name, Node::String(name)) => {
                self.lexicon.is_identifier(name)
            }
            (Reading::Index, Node::Int(index)) => usize::try_from(index).is_ok(),
            _ => true,
        }
    }
}

fn only_groups(production: &Production) -> bool {
    matches!(production.meaning, Meaning::Hole(_))
        && matches!(production.items[..], [Item::Token(_), Item::Hole(_), Item::Token(_)])
        && matches!(
            production.holes[..],
            [Hole { reading: Reading::Notation(_), separator: None, .. }]
        )
}
