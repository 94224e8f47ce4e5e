//! Keeps each existential of a printed semantics to the values of the source.
//!
//! Engines tell a derived constructor by its origin. A file does not say which those are, so there
//! an existential that could build one lists the source's constructors instead.

use std::collections::{BTreeSet, HashMap};

use skel_lang::core::{
    Action, Binding, Body, ConstructorId, Element, FunctionId, Origin, Pattern, Semantics,
    Skeleton, Term, TypeId,
};

use crate::rename::initial;
use crate::skeletons::declare_variable;
use crate::supply::Supply;

pub(crate) fn confine(semantics: &mut Semantics) {
    let functions = semantics.functions.iter_enumerated();
    let existentials = functions.filter(|(_, function)| matches!(function.body, Body::Any));
    let mut open = Vec::from_iter(existentials.map(|(id, function)| (function.results[0], id)));
    if open.is_empty() {
        return;
    }
    let mut known: HashMap<TypeId, FunctionId> = open.iter().copied().collect();
    let (larger, mut supply) = (larger_types(semantics), Supply::new(semantics));
    while let Some((ty, id)) = open.pop() {
        if !larger.contains(&ty) {
            continue;
        }
        let span = semantics.functions[id].span;
        let mut alternatives = Vec::new();
        for constructor in source_constructors(semantics, ty) {
            let (mut bindings, mut fields) = (Vec::new(), Vec::new());
            for ty in semantics.constructors[constructor].fields.clone() {
                let any = *known.entry(ty).or_insert_with(|| {
                    let name = format!("any_{}", semantics.types[ty].name);
                    let mut any = supply.function(&name, vec![ty], span);
                    any.body = Body::Any;
                    open.push((ty, semantics.functions.next_idx()));
                    semantics.functions.push(any)
                });
                let name = initial(&semantics.types[ty]);
                let field = declare_variable(&mut semantics.functions[id], name, ty);
                let element = Element::new(Action::Call(any, Vec::new()), span);
                bindings.push(Binding { patterns: vec![Pattern::Variable(field)], element });
                fields.push(Term::Variable(field));
            }
            let value = Action::Return(vec![Term::Construct(constructor, fields)]);
            alternatives.push(Skeleton { bindings, last: Element::new(value, span) });
        }
        semantics.functions[id].body =
            Body::Skeleton(Element::new(Action::Branch(alternatives), span).into());
    }
}

fn source_constructors(semantics: &Semantics, ty: TypeId) -> Vec<ConstructorId> {
    let all = semantics.constructors_of(ty).iter().copied();
    all.filter(|&id| semantics.constructors[id].origin != Origin::Derived).collect()
}

/// The variants with a value that the source does not have.
fn larger_types(semantics: &Semantics) -> BTreeSet<TypeId> {
    let mut holders: HashMap<TypeId, Vec<TypeId>> = HashMap::new();
    let mut open = Vec::new();
    for constructor in &semantics.constructors {
        open.extend((constructor.origin == Origin::Derived).then_some(constructor.owner));
        for &field in &constructor.fields {
            holders.entry(field).or_default().push(constructor.owner);
        }
    }
    let mut larger = BTreeSet::new();
    while let Some(ty) = open.pop() {
        larger.insert(ty);
        open.extend(holders.remove(&ty).into_iter().flatten());
    }
    larger
}
