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
    /// Whether it is the rest of a rule after a binder, and not a λ that the user wrote.
    pub follows_binder: bool,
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

impl Expression {
    pub fn lambda(&self) -> Option<&Lambda> {
        match &self.kind {
            Kind::Lambda(lambda) => Some(lambda),
            _ => None,
        }
    }

    /// What follows its `let`s.
    pub fn last(&self) -> &Expression {
        match &self.kind {
            Kind::Sequence(_, last) => last.last(),
            _ => self,
        }
    }

    /// The expressions directly inside this one.
    pub fn parts(&self) -> Vec<&Expression> {
        match &self.kind {
            Kind::Local(_) | Kind::Global(..) | Kind::Literal(_) | Kind::Any => Vec::new(),
            Kind::Construct(_, part)
            | Kind::Project(part, _)
            | Kind::Count(_, part)
            | Kind::Measure(_, part) => vec![part],
            Kind::Tuple(parts) | Kind::Branch(parts) => parts.iter().collect(),
            Kind::Record(original, fields) => {
                original.as_deref().into_iter().chain(fields.iter().map(|it| &it.1)).collect()
            }
            Kind::Lambda(lambda) => vec![&lambda.body],
            Kind::Apply(callee, arguments) => [&**callee].into_iter().chain(arguments).collect(),
            Kind::Sequence(bindings, last) => {
                bindings.iter().map(|it| &it.value).chain([&**last]).collect()
            }
            Kind::Match(subject, arms) => {
                [&**subject].into_iter().chain(arms.iter().map(|it| &it.body)).collect()
            }
        }
    }

    /// This expression and all that are inside it.
    pub fn descendants(&self) -> impl Iterator<Item = &Expression> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|next| pending.extend(next.parts())))
    }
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
