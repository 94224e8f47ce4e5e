//! What is known of a value before the run.

use std::rc::Rc;

use crate::Span;
use crate::core::{ConstructorId, FunctionId, Literal, VariableId};

/// A function of the source, and how many times its result is then run. Its arguments are the
/// function's, followed by those of each run.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Callee {
    pub function: FunctionId,
    pub runs: usize,
}

impl From<FunctionId> for Callee {
    fn from(function: FunctionId) -> Self {
        Callee { function, runs: 0 }
    }
}

#[derive(Clone)]
pub(super) enum Value {
    Variable(VariableId),
    Literal(Literal),
    Built(Rc<Built>),
}

pub(super) struct Built {
    pub head: Head,
    pub parts: Vec<Value>,
    /// The place in the user's rule where it was made.
    pub span: Span,
    /// The number of heads in it.
    pub size: usize,
    pub holds_function: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Head {
    Constructor(ConstructorId),
    /// The action that an inert call would return, without its wrappers. The call is put off.
    Call(Callee),
}

impl Value {
    pub fn new(head: Head, parts: Vec<Value>, span: Span, is_function: bool) -> Self {
        let inner = || parts.iter().filter_map(Value::built);
        let size = inner().fold(1, |size: usize, part| size.saturating_add(part.size));
        let holds_function = is_function || inner().any(|part| part.holds_function);
        Value::Built(Rc::new(Built { head, parts, span, size, holds_function }))
    }

    pub fn built(&self) -> Option<&Rc<Built>> {
        match self {
            Value::Built(built) => Some(built),
            Value::Variable(_) | Value::Literal(_) => None,
        }
    }

    pub fn holds_function(&self) -> bool {
        self.built().is_some_and(|built| built.holds_function)
    }
}

/// The part of an argument that a variant is made for. Each hole is one of its parameters.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Mould {
    Hole,
    Node(Head, Vec<Mould>),
}

impl Mould {
    /// From the outermost on.
    pub fn heads(&self) -> Vec<Head> {
        match self {
            Mould::Hole => Vec::new(),
            Mould::Node(head, parts) => {
                [*head].into_iter().chain(parts.iter().flat_map(Mould::heads)).collect()
            }
        }
    }

    /// Adds the parts of `value` that lie in the holes.
    pub fn holes_of(&self, value: &Value, holes: &mut Vec<Value>) {
        match (self, value) {
            (Mould::Node(_, moulds), Value::Built(built)) => {
                moulds.iter().zip(&built.parts).for_each(|(mould, it)| mould.holes_of(it, holes));
            }
            _ => holes.push(value.clone()),
        }
    }

    pub fn fill(&self, holes: &mut impl Iterator<Item = Value>, span: Span) -> Value {
        match self {
            Mould::Hole => holes.next().expect("a variant has a parameter for each hole"),
            Mould::Node(head, parts) => {
                let parts = parts.iter().map(|part| part.fill(holes, span)).collect();
                Value::new(*head, parts, span, true)
            }
        }
    }
}
