//! Adds types, constructors and functions to a semantics, under names that are free.

use skel_lang::Span;
use skel_lang::core::{
    Body, Constructor, ConstructorId, Definition, Form, Function, FunctionId, IndexVec, Names,
    Origin, Semantics, Shape, Type, TypeId,
};

#[derive(Default)]
pub(crate) struct Supply {
    pub types: Names,
    pub constructors: Names,
    pub functions: Names,
}

impl Supply {
    pub fn new(semantics: &Semantics) -> Self {
        Supply {
            types: semantics.types.iter().map(|ty| &ty.name).collect(),
            constructors: semantics.constructors.iter().map(|it| &it.name).collect(),
            functions: semantics.functions.iter().map(|function| &function.name).collect(),
        }
    }

    /// A variant with no constructor yet.
    pub fn ty(&mut self, semantics: &mut Semantics, name: &str, doc: String, span: Span) -> TypeId {
        let name = self.types.fresh(name);
        semantics.types.push(Type {
            label: name.clone(),
            name,
            arguments: Vec::new(),
            definition: Definition::Variant(Shape::Plain, Vec::new()),
            origin: Origin::Derived,
            doc,
            span,
        })
    }

    /// A constructor that has joined its type.
    pub fn constructor(
        &mut self,
        semantics: &mut Semantics,
        name: &str,
        owner: TypeId,
        fields: Vec<TypeId>,
        span: Span,
    ) -> ConstructorId {
        let id = constructor(semantics, self.constructors.fresh(name), owner, fields, span);
        join_type(semantics, id);
        id
    }

    /// A function with no parameter and no body yet.
    pub fn function(&mut self, name: &str, results: Vec<TypeId>, span: Span) -> Function {
        let name = self.functions.fresh(name);
        Function {
            label: name.clone(),
            name,
            parameters: Vec::new(),
            results,
            body: Body::Unspecified,
            variables: IndexVec::new(),
            form: Form::Function,
            origin: Origin::Derived,
            doc: String::new(),
            span,
        }
    }
}

/// A constructor that its type does not list until [`join_type`].
pub(crate) fn constructor(
    semantics: &mut Semantics,
    name: String,
    owner: TypeId,
    fields: Vec<TypeId>,
    span: Span,
) -> ConstructorId {
    let (label, origin, doc) = (name.clone(), Origin::Derived, String::new());
    semantics.constructors.push(Constructor { name, label, owner, fields, origin, doc, span })
}

pub(crate) fn join_type(semantics: &mut Semantics, id: ConstructorId) {
    let owner = semantics.constructors[id].owner;
    if let Definition::Variant(_, constructors) = &mut semantics.types[owner].definition {
        constructors.push(id);
    }
}

/// What `Ret_p` and `getRet_p` are for one procedure.
pub(crate) type Coercions = (ConstructorId, FunctionId);
