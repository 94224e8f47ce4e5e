//! What reading and printing know of a semantics: its types, constructors and notations.
//!
//! Types and constructors have the indices that they have in the core language.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::grammar::{Grammar, Hole, Reading};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Schema {
    pub types: Vec<Type>,
    pub constructors: Vec<Constructor>,
    pub grammar: Grammar,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Type {
    /// As a user would write it, such as `list<int>`.
    pub label: String,
    pub kind: Kind,
    /// The type's own notation, as an index into the grammar's.
    pub notation: Option<u32>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Kind {
    Unspecified,
    Int,
    String,
    Map { key: u32, value: u32 },
    Array { element: u32 },
    Store { content: u32 },
    Location,
    Variant(Shape, Vec<u32>),
}

/// How a variant is written.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Shape {
    Plain,
    Tuple,
    Record(Vec<String>),
    Closure,
    /// `Nil`, then `Cons`.
    List,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Constructor {
    /// Unique in the semantics. It is read too, but only the label is printed.
    pub name: String,
    pub label: String,
    pub owner: u32,
    pub fields: Vec<u32>,
}

/// Which of the two ways of writing a value is meant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Syntax {
    /// The notation of the value's type where it has one, and constructors elsewhere.
    #[default]
    Notation,
    Constructors,
}

impl Schema {
    /// The label of the library's `float`, which no type of the user's can have.
    pub const FLOAT: &str = "std::float";

    /// One line of text for generated code to hold as a string literal.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a schema is plain data")
    }

    /// The schema that [`Schema::to_json`] wrote. Panics on any other text.
    pub fn from_json(json: &str) -> Schema {
        serde_json::from_str(json).expect("the text comes from `Schema::to_json`")
    }

    pub fn kind(&self, ty: u32) -> &Kind {
        &self.types[ty as usize].kind
    }

    pub fn constructor(&self, constructor: u32) -> &Constructor {
        &self.constructors[constructor as usize]
    }

    pub(super) fn label(&self, ty: u32) -> &str {
        if self.is_float(ty) { "float" } else { &self.types[ty as usize].label }
    }

    /// Whether it is the library's `float`, whose values are [`super::Node::Metavariable`]s with
    /// their shortest text.
    pub fn is_float(&self, ty: u32) -> bool {
        *self.kind(ty) == Kind::Unspecified && self.types[ty as usize].label == Schema::FLOAT
    }

    /// The notations that the text of a value of type `ty` can use.
    pub(super) fn notations_under(&self, ty: u32) -> BTreeSet<u32> {
        let (mut types, mut seen_types) = (vec![ty], BTreeSet::new());
        types.retain(|_| !self.grammar.notations.is_empty());
        let (mut notations, mut seen) = (Vec::new(), BTreeSet::new());
        loop {
            if let Some(notation) = notations.pop() {
                if !seen.insert(notation) {
                    continue;
                }
                for hole in self.holes_of(notation) {
                    match hole.reading {
                        Reading::Notation(inner) => notations.push(inner),
                        Reading::Unwritten => types.push(hole.ty),
                        _ => {}
                    }
                }
            } else if let Some(ty) = types.pop() {
                match (self.types[ty as usize].notation, self.kind(ty)) {
                    _ if !seen_types.insert(ty) => {}
                    (Some(notation), _) => notations.push(notation),
                    (_, &Kind::Map { key, value }) => types.extend([key, value]),
                    (_, &(Kind::Array { element: part } | Kind::Store { content: part })) => {
                        types.push(part)
                    }
                    (_, Kind::Variant(_, constructors)) => types
                        .extend(constructors.iter().flat_map(|&id| &self.constructor(id).fields)),
                    _ => {}
                }
            } else {
                return seen;
            }
        }
    }

    pub(super) fn holes_of(&self, notation: u32) -> impl Iterator<Item = &Hole> {
        let productions = self.grammar.notation(notation).productions.iter();
        productions.flat_map(|&id| &self.grammar.production(id).holes)
    }

    /// Whether a repetition of this type has one element at most.
    pub(super) fn is_option(&self, ty: u32) -> bool {
        matches!(self.kind(ty), Kind::Variant(Shape::Plain, _))
    }

    pub(super) fn is_principal(&self, notation: u32) -> bool {
        self.types[self.grammar.notation(notation).ty as usize].notation == Some(notation)
    }
}
