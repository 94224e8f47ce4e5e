//! What a [`Grammar`] says beyond its fields, which are fixed: token classes, blanks, sorts,
//! positions and indentation.
//!
//! The annex travels inside the grammar, serialised as the closing token of a comment that has no
//! opening one. Only this file knows that. A grammar that needs no annex has no such comment.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ops::Deref;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::grammar::{Grammar, Hole, Terminal};
pub use super::recogniser::{Recogniser, Stage};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Annex {
    /// The highest level first.
    pub classes: Vec<Class>,
    /// What is skipped between tokens; with none, white space is.
    pub blanks: Vec<Recogniser>,
    /// The declared sorts, each class among them.
    pub sorts: Vec<Sort>,
    /// For a production, one for each hole.
    pub details: BTreeMap<u32, Vec<Detail>>,
    /// For a rule, how many of its symbols come before each hole that takes a position.
    pub positions: BTreeMap<u32, Vec<u32>>,
    /// For a notation, the productions that cannot begin a whole text.
    pub barred: BTreeMap<u32, Vec<u32>>,
}

/// The tokens that a regular expression matches.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Class {
    pub name: String,
    /// A [`Terminal::Identifier`] other than the first.
    pub terminal: u32,
    pub recogniser: Recogniser,
    /// One of its shortest tokens.
    pub example: String,
}

/// Names that bind one another, and no others.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sort {
    pub name: String,
    pub terminal: u32,
}

/// An index into [`Annex::sorts`]; none for plain identifiers.
pub type SortId = Option<u32>;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Detail {
    /// For a hole that reads an identifier or a use of one.
    pub sort: SortId,
    /// Such a hole reads no text, and is not among its production's items.
    pub position: Option<Position>,
    /// By how many steps the lines that start in the hole are indented.
    pub indent: u32,
    /// The productions that cannot begin the hole, beside those of its production's grouping.
    pub barred: Vec<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Position {
    Line,
    Column,
}

/// A hole with its detail.
#[derive(Clone, Copy)]
pub struct Slot<'a> {
    hole: &'a Hole,
    pub detail: &'a Detail,
}

impl Deref for Slot<'_> {
    type Target = Hole;

    fn deref(&self) -> &Hole {
        self.hole
    }
}

impl Annex {
    /// Among barred productions, stands for a negative number, whose sign would be an operator.
    pub const NEGATIVE: u32 = u32::MAX;

    pub fn of(grammar: &Grammar) -> Rc<Annex> {
        thread_local! {
            /// A trace prints thousands of values by one grammar.
            static LAST: RefCell<(String, Rc<Annex>)> = RefCell::default();
        }
        let stored = grammar.comments.last().filter(|(open, _)| open.is_empty());
        let Some((_, Some(json))) = stored else {
            return Rc::default();
        };
        LAST.with_borrow_mut(|last| {
            if last.0 != *json {
                *last = (json.clone(), Rc::new(serde_json::from_str(json).unwrap_or_default()));
            }
            last.1.clone()
        })
    }

    pub fn attach_to(mut self, grammar: &mut Grammar) {
        self.details.retain(|_, details| details.iter().any(|it| *it != Detail::default()));
        if self != Annex::default() {
            let json = serde_json::to_string(&self).expect("an annex is plain data");
            grammar.comments.push((String::new(), Some(json)));
        }
    }

    pub fn slot<'a>(&'a self, grammar: &'a Grammar, production: u32, hole: usize) -> Slot<'a> {
        static PLAIN: Detail = Detail { sort: None, position: None, indent: 0, barred: Vec::new() };
        Slot {
            hole: &grammar.production(production).holes[hole],
            detail: self.details.get(&production).map_or(&PLAIN, |details| &details[hole]),
        }
    }

    pub fn slots<'a>(
        &'a self,
        grammar: &'a Grammar,
        production: u32,
    ) -> impl DoubleEndedIterator<Item = Slot<'a>> + ExactSizeIterator {
        let holes = 0..grammar.production(production).holes.len();
        holes.map(move |hole| self.slot(grammar, production, hole))
    }

    /// The terminal that the names of a sort are read as.
    pub fn terminal(&self, sort: SortId) -> u32 {
        sort.map_or(Terminal::IDENTIFIER, |sort| self.sorts[sort as usize].terminal)
    }

    pub fn class(&self, terminal: u32) -> Option<&Class> {
        self.classes.iter().find(|class| class.terminal == terminal)
    }
}

/// The comments that are not the annex.
pub(super) fn comments(grammar: &Grammar) -> &[(String, Option<String>)] {
    match &grammar.comments[..] {
        [comments @ .., (open, _)] if open.is_empty() => comments,
        comments => comments,
    }
}
