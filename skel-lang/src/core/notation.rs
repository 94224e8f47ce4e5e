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
    /// `{xs ", "}`: a list, array or map of any length, and its separator, which may be empty.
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
