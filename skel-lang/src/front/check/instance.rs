//! Joins a declaration of the instance to the unspecified one that it defines.

use super::Checker;
use super::messages::{counted, listed};
use super::scope::Table;
use crate::Diagnostic;
use crate::core::Origin;
use crate::front::syntax::ast;
use crate::front::typed::{Heading, Ty, TypeDefinition, TypeName, ValueBody, ValueId};

impl<'a> Checker<'a> {
    pub(super) fn is_in_instance(&self) -> bool {
        self.input.instance == Some(self.current)
    }

    /// The unspecified type that `heading` declares again, if there is one.
    pub(super) fn type_to_define(
        &mut self,
        heading: &Heading,
        written: &ast::TypeDeclaration,
    ) -> Option<TypeName> {
        let name = self.declared_again(
            heading,
            |scope| &scope.types,
            |checker, name| {
                let declaration = &checker.types.declarations[name];
                let is_open = matches!(declaration.definition, TypeDefinition::Unspecified);
                (&declaration.heading, is_open)
            },
        )?;
        if written.definition != ast::TypeDefinition::Unspecified {
            take_over(&mut self.types.declarations[name].heading, heading);
        }
        Some(name)
    }

    /// The unspecified term that `heading` declares again, at type `ty`, if there is one.
    pub(super) fn value_to_define(
        &mut self,
        heading: &Heading,
        ty: Ty,
        has_body: bool,
    ) -> Option<ValueId> {
        let id = self.declared_again(
            heading,
            |scope| &scope.values,
            |checker, id| {
                let value = &checker.program.values[id];
                (&value.heading, matches!(value.body, ValueBody::Unspecified))
            },
        )?;
        let value = &self.program.values[id];
        let (declared, place) = (value.ty, value.heading.span);
        if !self.types.unify(ty, declared) {
            let name = &heading.name;
            let error = format!("the instance gives `{name}` another type than the semantics");
            let error = Diagnostic::error(error)
                .at(heading.span, format!("has type `{}`", self.show(ty)))
                .because(place, format!("declared as `{}`", self.show(declared)));
            self.report(error);
            return None;
        }
        if has_body {
            take_over(&mut self.program.values[id].heading, heading);
        }
        Some(id)
    }

    /// `describe` gives a declaration's heading, and whether it is unspecified.
    fn declared_again<Id: Copy>(
        &mut self,
        heading: &Heading,
        table: Table<'a, Id>,
        describe: for<'c> fn(&'c Self, Id) -> (&'c Heading, bool),
    ) -> Option<Id> {
        if !self.is_in_instance() {
            return None;
        }
        let (name, input) = (heading.name.as_str(), self.input);
        let in_module = |module: usize| table(&self.scopes[module]).get(name).copied();
        let open_in = |module: usize| {
            let is_ours = input.modules[module].origin == Origin::Semantics;
            in_module(module).filter(|&id| is_ours && describe(self, id).1)
        };
        let mut layers = self.scopes[input.semantics].layers.iter();
        let candidates: Vec<Id> = match layers.find_map(|&layer| open_in(layer)) {
            Some(id) => vec![id],
            None => (0..input.semantics).filter_map(open_in).collect(),
        };
        let error = match candidates[..] {
            // An instance may bring a `main` of its own.
            [] if name == "main" => return None,
            [] => Diagnostic::error(format!("the semantics already defines `{name}`"))
                .at(heading.span, "defined again here")
                .because(describe(self, in_module(input.semantics)?).0.span, "its definition")
                .note("an instance defines only what the semantics leaves unspecified"),
            [id] => {
                let declared = describe(self, id).0;
                let wanted = declared.type_parameters.len();
                let given = heading.type_parameters.len();
                if given == wanted {
                    return Some(id);
                }
                let wanted = counted(wanted, "type parameter");
                Diagnostic::error(format!("the semantics declares `{name}` with {wanted}"))
                    .at(heading.span, format!("has {}", counted(given, "type parameter")))
                    .because(declared.span, "declared here")
            }
            _ => {
                let modules = candidates.iter().map(|&id| describe(self, id).0.module);
                let modules = listed(modules.map(|module| &input.modules[module].name));
                Diagnostic::error(format!("`{name}` is unspecified in {modules}"))
                    .at(heading.span, "this could define any of them")
                    .note("declare it in one file, and import that file in the others")
            }
        };
        self.report(error);
        None
    }
}

fn take_over(declared: &mut Heading, definition: &Heading) {
    declared.origin = definition.origin;
    declared.span = definition.span;
    if declared.doc.is_empty() {
        declared.doc.clone_from(&definition.doc);
    }
}
