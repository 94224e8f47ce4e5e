//! Tells when the grammar of programs need not be built again.

use indexmap::IndexSet;

use crate::Sources;
use crate::core::{Definition, Semantics, TypeId};
use crate::front::check::Input;
use crate::front::syntax::ast::DeclarationKind;

/// All that the faults of the grammar depend on, without its place: the declarations about
/// notations, their modules, and the types that the notations are made of.
pub(super) fn basis(input: &Input, sources: &Sources, semantics: &Semantics) -> String {
    let mut parts = Vec::new();
    for module in &input.modules {
        parts.push(module.name.clone());
        for declaration in &module.file.declarations {
            if let DeclarationKind::Notation(_)
            | DeclarationKind::Comment { .. }
            | DeclarationKind::OpenPrograms = declaration.kind
            {
                parts.push(sources.text(declaration.span).to_owned());
            }
        }
        parts.extend(module.extras.lexicals.iter().map(|lexical| lexical.content()));
    }

    let (mut types, mut done) = (IndexSet::<TypeId>::new(), 0);
    let numbers = |types: &mut IndexSet<TypeId>, all: &[TypeId]| {
        format!("{:?}", Vec::from_iter(all.iter().map(|&ty| types.insert_full(ty).0)))
    };
    let notations = semantics.syntax.notations.iter();
    parts.push(numbers(&mut types, &Vec::from_iter(notations.map(|it| it.ty))));
    while let Some(&ty) = types.get_index(done) {
        parts.push(numbers(&mut types, &semantics.types[ty].arguments));
        parts.push(match &semantics.types[ty].definition {
            Definition::Variant(shape, _) => format!("{shape:?}"),
            other => format!("{other:?}"),
        });
        for constructor in
            semantics.constructors_of(ty).iter().map(|&id| &semantics.constructors[id])
        {
            parts.extend([constructor.label.clone(), numbers(&mut types, &constructor.fields)]);
        }
        done += 1;
    }
    parts.join("\0")
}
