//! Types, constructors and functions.
//!
//! A `name` is a valid Skel name, unique among its kind, such as `Cons_nat`. A `label` is what the
//! user wrote, such as `Cons`. The two are equal wherever they can be. A `doc` may be empty.

use super::{ConstructorId, IndexVec, Primitive, PrimitiveType, Skeleton, TypeId, VariableId};
use crate::Span;

/// Who wrote a declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The semantics or a file that it imports. Each `apply` of a closure type counts as such.
    Semantics,
    /// The instance, or a file that only it imports. Derivation takes these for unspecified.
    Instance,
    Library,
    /// The small-step transformation.
    Derived,
}

#[derive(Clone, Debug)]
pub struct Type {
    pub name: String,
    pub label: String,
    /// What a polymorphic type was specialised at.
    pub arguments: Vec<TypeId>,
    pub definition: Definition,
    pub origin: Origin,
    pub doc: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Definition {
    Unspecified,
    Primitive(PrimitiveType),
    Variant(Shape, Vec<ConstructorId>),
}

/// How a variant is written. Only reading and printing depend on it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    Plain,
    /// One constructor, with any number of fields but one.
    Tuple,
    /// One constructor, whose fields have these names.
    Record(Vec<String>),
    /// A function type: a constructor for each λ, holding what it captures.
    Closure,
    /// The library's `bool`: `False`, then `True`.
    Bool,
    /// The library's `option`: `None`, then `Some`, which has one field even for a tuple.
    Option,
    /// The library's `list`: `Nil`, then `Cons`.
    List,
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub name: String,
    pub label: String,
    pub owner: TypeId,
    pub fields: Vec<TypeId>,
    pub origin: Origin,
    pub doc: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: String,
    pub label: String,
    pub parameters: Vec<VariableId>,
    pub results: Vec<TypeId>,
    pub body: Body,
    /// On any one path through the body a variable is bound at most once. Names may repeat.
    pub variables: IndexVec<VariableId, Variable>,
    pub form: Form,
    pub origin: Origin,
    pub doc: String,
    pub span: Span,
}

impl Function {
    pub fn parameter_types(&self) -> Vec<TypeId> {
        self.parameters.iter().map(|&parameter| self.variables[parameter].ty).collect()
    }

    /// The skeleton that a call runs; for a `#parameter`, its default.
    pub fn skeleton(&self) -> Option<&Skeleton> {
        match &self.body {
            Body::Skeleton(skeleton) | Body::Parameter(skeleton) => Some(skeleton),
            Body::Unspecified | Body::Primitive(_) | Body::Any => None,
        }
    }

    pub fn skeleton_mut(&mut self) -> Option<&mut Skeleton> {
        match &mut self.body {
            Body::Skeleton(skeleton) | Body::Parameter(skeleton) => Some(skeleton),
            Body::Unspecified | Body::Primitive(_) | Body::Any => None,
        }
    }
}

/// How a function was declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Function,
    /// A function that `#procedure` names.
    Procedure,
    /// A `hook`: its body is one match on its last parameter, with an arm for each rule.
    Hook,
    /// A term that is no function, such as `val zero : int`. It has no parameters.
    Constant,
}

#[derive(Clone, Debug)]
pub enum Body {
    Unspecified,
    /// Its parameters and results are those of the library's polymorphic signature: a tuple that
    /// stands for a type variable is not spread out.
    Primitive(Primitive),
    Skeleton(Skeleton),
    /// A `#parameter` and its default. It has one result, even for a tuple.
    Parameter(Skeleton),
    /// An existential: every value of its one result type.
    Any,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub ty: TypeId,
    /// Whether it holds a value that the source does not name, such as the inner call of `f (g x)`.
    pub is_temporary: bool,
}

impl Variable {
    pub fn new(name: impl Into<String>, ty: TypeId) -> Self {
        Variable { name: name.into(), ty, is_temporary: false }
    }

    pub fn temporary(name: impl Into<String>, ty: TypeId) -> Self {
        Variable { is_temporary: true, ..Variable::new(name, ty) }
    }
}

/// A counter or a peak.
#[derive(Clone, Debug)]
pub struct Gauge {
    pub name: String,
    pub doc: String,
    pub span: Span,
}
