//! A checked program: what the checker hands to lowering.
//!
//! Names are resolved, and the sugar is gone: binders, operators, list and map literals,
//! or-patterns and hooks. Polymorphism and functions as values remain.

mod expression;
mod growth;
mod show;
mod types;

pub(crate) use expression::*;
pub(crate) use growth::Growth;
pub(crate) use show::TypeWriter;
pub(crate) use types::*;

use indexmap::IndexSet;

use crate::Span;
use crate::core::{
    CommentSyntax, CounterId, Form, Gauge, IndexVec, Item, NotationId, Origin, PeakId, Precedence,
    Primitive,
};

index_vec::define_index_type! { pub(crate) struct ValueId = u32; }

#[derive(Default)]
pub(crate) struct Program {
    pub values: IndexVec<ValueId, Value>,
    pub counters: IndexVec<CounterId, Gauge>,
    pub peaks: IndexVec<PeakId, Gauge>,
    pub notations: IndexVec<NotationId, Notation>,
    pub comments: Vec<CommentSyntax>,
    pub open_programs: bool,
    /// Whether the semantics declares `#unfold`.
    pub unfolds: bool,
    pub properties: IndexSet<ValueId>,
    /// `main`, or the expression to evaluate.
    pub entry: Option<ValueId>,
}

/// What every declaration has.
#[derive(Clone)]
pub(crate) struct Heading {
    pub name: String,
    pub type_parameters: Vec<String>,
    /// The number of the module that first declared it.
    pub module: usize,
    pub origin: Origin,
    pub doc: String,
    /// The name's place.
    pub span: Span,
}

/// A top-level term.
pub(crate) struct Value {
    pub heading: Heading,
    pub ty: Ty,
    pub body: ValueBody,
    /// `Function` also stands for a constant, which only its arity tells apart.
    pub form: Form,
    /// The fewest curried arguments that any use gives it.
    pub fewest_arguments: usize,
}

pub(crate) enum ValueBody {
    Unspecified,
    Primitive(Primitive),
    /// The first `arity` λs of the expression are the function's parameters.
    Defined {
        code: Code,
        arity: usize,
    },
    Parameter(Code),
}

/// An expression and the variables that it binds.
pub(crate) struct Code {
    pub expression: Expression,
    pub locals: IndexVec<LocalId, Local>,
}

pub(crate) struct Notation {
    pub name: String,
    pub ty: Ty,
    pub principal: bool,
    pub productions: Vec<Production>,
    pub span: Span,
}

/// A hole has the same number as a local of `meaning` and as a variable of `items`.
pub(crate) struct Production {
    pub precedence: Option<Precedence>,
    pub items: Vec<Item>,
    pub meaning: Pattern,
    pub holes: IndexVec<LocalId, Local>,
    pub span: Span,
}
