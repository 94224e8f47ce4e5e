//! The types and constructors of a schema.

use skel_runtime::text::{Constructor, Kind, Schema, Shape, Type};

use crate::core::{self, Definition, PrimitiveType, Semantics, TypeId};

/// How many types one label spells out: specialising can make a type exponentially long.
const LABEL_BUDGET: usize = 24;

pub(super) fn types(semantics: &Semantics) -> Vec<Type> {
    let mut types: Vec<Type> = (semantics.types.iter_enumerated())
        .map(|(id, ty)| Type {
            label: match ty.is_float() {
                true => Schema::FLOAT.to_owned(),
                false => label(semantics, id, &mut { LABEL_BUDGET }),
            },
            kind: kind(ty),
            notation: None,
        })
        .collect();
    for (id, notation) in semantics.syntax.notations.iter_enumerated() {
        if notation.principal {
            let ty = &mut types[notation.ty.index()];
            ty.notation = Some(id.raw());
            // The notation's name is the user's alias for a type such as `map<string, value>`.
            if ty.label.ends_with(['>', ')']) {
                ty.label.clone_from(&notation.name);
            }
        }
    }
    types
}

pub(super) fn constructors(semantics: &Semantics) -> Vec<Constructor> {
    let convert = |constructor: &core::Constructor| Constructor {
        name: constructor.name.clone(),
        label: constructor.label.clone(),
        owner: constructor.owner.raw(),
        fields: constructor.fields.iter().map(|field| field.raw()).collect(),
    };
    semantics.constructors.iter().map(convert).collect()
}

fn kind(ty: &core::Type) -> Kind {
    let argument = |position: usize| ty.arguments[position].raw();
    match &ty.definition {
        Definition::Unspecified => Kind::Unspecified,
        Definition::Primitive(PrimitiveType::Int) => Kind::Int,
        Definition::Primitive(PrimitiveType::String) => Kind::String,
        Definition::Primitive(PrimitiveType::Map) => {
            Kind::Map { key: argument(0), value: argument(1) }
        }
        Definition::Primitive(PrimitiveType::Array) => Kind::Array { element: argument(0) },
        Definition::Primitive(PrimitiveType::Store) => Kind::Store { content: argument(0) },
        Definition::Primitive(PrimitiveType::Location) => Kind::Location,
        Definition::Variant(shape, constructors) => {
            let shape = match shape {
                core::Shape::Plain | core::Shape::Bool | core::Shape::Option => Shape::Plain,
                core::Shape::Tuple => Shape::Tuple,
                core::Shape::Record(names) => Shape::Record(names.clone()),
                core::Shape::Closure => Shape::Closure,
                core::Shape::List => Shape::List,
            };
            Kind::Variant(shape, constructors.iter().map(|constructor| constructor.raw()).collect())
        }
    }
}

fn label(semantics: &Semantics, id: TypeId, budget: &mut usize) -> String {
    let Some(left) = budget.checked_sub(1) else {
        return "…".to_owned();
    };
    *budget = left;
    let mut list = |types: &[TypeId]| {
        types.iter().map(|&ty| label(semantics, ty, budget)).collect::<Vec<_>>().join(", ")
    };
    let ty = &semantics.types[id];
    match &ty.definition {
        Definition::Variant(core::Shape::Tuple, constructors) => {
            format!("({})", list(&semantics.constructors[constructors[0]].fields))
        }
        Definition::Variant(core::Shape::Closure, _) => ty.label.clone(),
        _ if ty.arguments.is_empty() => ty.label.clone(),
        _ => format!("{}<{}>", ty.label, list(&ty.arguments)),
    }
}
