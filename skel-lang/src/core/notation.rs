//! The concrete syntax that a semantics declares for its programs.

use super::{IndexVec, NotationId, Term, TypeId, Variable, VariableId};
use crate::Span;

#[derive(Clone, Debug, Default)]
pub struct ProgramSyntax {
    pub notations: IndexVec<NotationId, Notation>,
    pub comments: Vec<CommentSyntax>,
    /// Whether `#open_programs` lets a program have free variables.
    pub open_programs: bool,
}

#[derive(Clone, Debug)]
pub struct CommentSyntax {
    pub open: String,
    /// Without one, the comment ends with its line.
    pub close: Option<String>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Notation {
    pub name: String,
    pub ty: TypeId,
    /// True for `#notation t =`, the notation of its type; false for `#notation name : t =`.
    pub principal: bool,
    pub productions: Vec<Production>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Production {
    pub precedence: Option<Precedence>,
    pub items: Vec<Item>,
    /// The value that the items stand for, over `holes`.
    pub meaning: Term,
    /// A binder's name that `meaning` drops is a hole too, of type `string`.
    pub holes: IndexVec<VariableId, Variable>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precedence {
    /// A higher level binds tighter.
    pub level: u32,
    pub associativity: Option<Associativity>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    /// `nonassoc`: a chain needs parentheses.
    Neither,
}

#[derive(Clone, Debug)]
pub enum Item {
    /// `"\\" / "λ"`: any spelling is read, and the first is printed, with its spaces.
    Token(Vec<String>, Span),
    Hole(Hole),
}

#[derive(Clone, Debug)]
pub struct Hole {
    pub variable: VariableId,
    /// How the hole is read; for a repetition, how each element is.
    pub reading: Reading,
    /// `{xs ", "}`: a list, array or map of any length, or an option, and its separator, which may be empty.
    pub repetition: Option<String>,
    /// `body[x, y]`: the holes whose names are bound in this one, innermost last.
    pub binders: Vec<VariableId>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    Notation(NotationId),
    /// A hole of type `int`.
    Number,
    /// A hole of type `string`.
    Identifier,
    /// `s:quoted`: a string in quotes.
    Quoted,
    /// `^x`: a use of a bound name, kept as a `string` or turned into an `int` de Bruijn index.
    Occurrence,
    /// The hole's type is unspecified, so the production can print a rule but not read a program.
    Unspecified,
}

/// A way to read a hole that [`Reading`] has no case for.
///
/// The types above are fixed, so each of these is kept as an auxiliary notation that holes refer
/// to like any other. Its name starts with `#`, as no declared one's does, and its one production
/// holds its arguments. Only [`BuiltinNotation::store`] and [`Notation::builtin`] know how.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BuiltinNotation<'a> {
    /// `#token name = level "pattern"`, which is also a sort.
    Token {
        name: &'a str,
        level: u32,
        pattern: &'a str,
    },
    /// `#sort name = class`.
    Sort {
        name: &'a str,
        class: Option<NotationId>,
    },
    /// `#blank "pattern"`, to which no hole refers.
    Blank {
        pattern: &'a str,
    },
    /// `^x:name`, for a token class or a sort.
    Use(NotationId),
    Line,
    Column,
}

impl BuiltinNotation<'_> {
    /// The name of its notation, and the level and the items of that notation's production.
    pub fn store(self, span: Span) -> (&'static str, Option<Precedence>, Vec<Item>) {
        let (name, level, texts, other) = match self {
            BuiltinNotation::Token { name, level, pattern } => {
                ("#token", level, vec![name, pattern], None)
            }
            BuiltinNotation::Sort { name, class } => ("#sort", 0, vec![name], class),
            BuiltinNotation::Blank { pattern } => ("#blank", 0, vec![pattern], None),
            BuiltinNotation::Use(sort) => ("#use", 0, vec![], Some(sort)),
            BuiltinNotation::Line => ("#line", 0, vec![], None),
            BuiltinNotation::Column => ("#column", 0, vec![], None),
        };
        let texts = texts.into_iter().map(|text| Item::Token(vec![text.to_owned()], span));
        let other = other.map(|other| Item::Hole(Hole::plain(VariableId::new(0), other, span)));
        (name, Some(Precedence { level, associativity: None }), texts.chain(other).collect())
    }
}

impl Notation {
    pub(crate) fn builtin(&self) -> Option<BuiltinNotation<'_>> {
        let Production { precedence, items, .. } = self.productions.first()?;
        let text = |rank: usize| match items.get(rank)? {
            Item::Token(texts, _) => texts.first().map(String::as_str),
            Item::Hole(_) => None,
        };
        let other = match items.last() {
            Some(&Item::Hole(Hole { reading: Reading::Notation(other), .. })) => Some(other),
            _ => None,
        };
        Some(match self.name.as_str() {
            "#token" => BuiltinNotation::Token {
                name: text(0)?,
                level: (*precedence)?.level,
                pattern: text(1)?,
            },
            "#sort" => BuiltinNotation::Sort { name: text(0)?, class: other },
            "#blank" => BuiltinNotation::Blank { pattern: text(0)? },
            "#use" => BuiltinNotation::Use(other?),
            "#line" => BuiltinNotation::Line,
            "#column" => BuiltinNotation::Column,
            _ => return None,
        })
    }
}

impl Item {
    /// `>`, which indents the next hole by one step. It is kept as a token with no spelling.
    pub(crate) fn indent(span: Span) -> Item {
        Item::Token(Vec::new(), span)
    }

    pub(crate) fn is_indent(&self) -> bool {
        matches!(self, Item::Token(spellings, _) if spellings.is_empty())
    }
}

impl Hole {
    pub(crate) fn plain(variable: VariableId, notation: NotationId, span: Span) -> Hole {
        let reading = Reading::Notation(notation);
        Hole { variable, reading, repetition: None, binders: Vec::new(), span }
    }
}
