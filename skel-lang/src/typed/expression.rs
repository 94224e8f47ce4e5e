//! Typed expressions and patterns.

use super::{Ty, ValueId};
use crate::Span;
use crate::core::{CounterId, Literal, PeakId};

index_vec::define_index_type! {
    /// A variable of one declaration.
    pub(crate) struct LocalId = u32;
}

pub(crate) struct Local {
    pub name: String,
    pub ty: Ty,
}

pub(crate) struct Expression {
    pub kind: Kind,
    pub ty: Ty,
    pub span: Span,
}

/// Constructors and fields go by their position in their type.
pub(crate) enum Kind {
    Local(LocalId),
    Global(ValueId, Vec<Ty>),
    Literal(Literal),
    Construct(usize, Box<Expression>),
    Tuple(Vec<Expression>),
    /// The fields that are written, in that order, and the record that has the others.
    Record(Option<Box<Expression>>, Vec<(usize, Expression)>),
    /// A component of a tuple, or a field of a record.
    Project(Box<Expression>, usize),
    Lambda(Box<Lambda>),
    Apply(Box<Expression>, Vec<Expression>),
    Sequence(Vec<Let>, Box<Expression>),
    Branch(Vec<Expression>),
    Match(Box<Expression>, Vec<Arm>),
    /// Every value of the type.
    Any,
    Count(CounterId, Box<Expression>),
    Measure(PeakId, Box<Expression>),
}

pub(crate) struct Lambda {
    pub pattern: Pattern,
    /// The pattern's place.
    pub span: Span,
    pub body: Expression,
    /// The free variables, in the order in which they were bound.
    pub captured: Vec<LocalId>,
}

pub(crate) struct Let {
    pub pattern: Pattern,
    pub value: Expression,
    pub span: Span,
}

pub(crate) struct Arm {
    /// One pattern for each way to read the or-patterns.
    pub alternatives: Vec<Pattern>,
    pub body: Expression,
    pub span: Span,
}

#[derive(Clone)]
pub(crate) enum Pattern {
    Wildcard,
    Local(LocalId),
    Literal(Literal),
    Construct {
        position: usize,
        /// How many constructors the type has.
        among: usize,
        argument: Box<Pattern>,
    },
    /// Every component of a tuple, or every field of a record.
    Product(Vec<Pattern>),
}

impl Pattern {
    /// The patterns directly inside this one.
    pub fn parts(&self) -> &[Pattern] {
        match self {
            Pattern::Wildcard | Pattern::Local(_) | Pattern::Literal(_) => &[],
            Pattern::Construct { argument, .. } => std::slice::from_ref(argument),
            Pattern::Product(parts) => parts,
        }
    }

    pub fn size(&self) -> usize {
        1 + self.parts().iter().map(Pattern::size).sum::<usize>()
    }

    pub fn can_fail(&self) -> bool {
        matches!(self, Pattern::Literal(_) | Pattern::Construct { among: 2.., .. })
            || self.parts().iter().any(Pattern::can_fail)
    }
}
