//! Declarations of types, and types as they are written.

use std::collections::HashMap;

use indexmap::IndexMap;

use super::messages::counted;
use super::{Checker, Expected, LIBRARY, Slot, Target};
use crate::front::syntax::ast::{self, DeclarationKind, Name, Path, TypeKind};
use crate::front::typed::{Head, Heading, Member, Ty, TypeDeclaration, TypeDefinition, TypeName};
use crate::{Diagnostic, Span};

impl<'a> Checker<'a> {
    /// All the names come first, since the declarations of a file may refer to each other.
    pub(super) fn declare_types(&mut self, file: &'a ast::File) {
        let mut declared = Vec::new();
        let mut places = HashMap::new();
        for declaration in &file.declarations {
            if let DeclarationKind::Type(written) = &declaration.kind {
                let heading = self.heading(&written.name, &written.parameters, &declaration.doc);
                let first = *places.entry(&written.name.text).or_insert(heading.span);
                let name = if first == heading.span {
                    let name = (self.type_to_define(&heading, written))
                        .unwrap_or_else(|| self.new_type(heading));
                    self.scope().types.insert(&written.name.text, name);
                    name
                } else {
                    self.report_twice("type", &written.name, first);
                    self.new_type(heading)
                };
                self.note_declaration(written.name.span, Target::Type(name), Ty::ERROR);
                declared.push((name, written));
            }
        }
        for &(name, written) in &declared {
            self.define_type(name, written);
        }
        let names: Vec<TypeName> = declared.iter().map(|&(name, _)| name).collect();
        if self.is_in_instance() {
            // Its aliases can close a cycle through those of the semantics.
            self.types.forget_expansions();
            self.settle_aliases(&self.types.declarations.indices().collect::<Vec<_>>());
        } else {
            self.settle_aliases(&names);
        }
        for name in names {
            self.limit_members(name);
        }
    }

    /// The type that `written` means, with the type parameters at hand.
    pub(super) fn resolve(&mut self, written: &ast::Type) -> Ty {
        let ty = self.resolve_names(written);
        self.within_limit(ty, written.span)
    }

    pub(super) fn annotation(&mut self, written: &ast::Type) -> Expected {
        Expected::because(self.resolve(written), written.span, "expected because of this")
    }

    /// `ty`, unless it is too large once its aliases are written out.
    pub(super) fn within_limit(&mut self, ty: Ty, span: Span) -> Ty {
        let expansion = self.types.expand(ty);
        self.report_overflow(span);
        if expansion == Ty::ERROR { expansion } else { ty }
    }

    /// The type arguments of a use of `path`: those that are written, or else unknowns.
    pub(super) fn type_arguments(
        &mut self,
        path: &Path,
        written: &[ast::Type],
        (wanted, declared): (usize, Span),
    ) -> Vec<Ty> {
        if written.is_empty() {
            return (0..wanted).map(|_| self.types.unknown()).collect();
        }
        let arguments: Vec<Ty> = written.iter().map(|ty| self.resolve(ty)).collect();
        if arguments.len() == wanted {
            return arguments;
        }
        self.report_type_arguments(path, arguments.len(), wanted, declared);
        vec![Ty::ERROR; wanted]
    }

    fn report_type_arguments(&mut self, path: &Path, given: usize, wanted: usize, declared: Span) {
        let wanted = counted(wanted, "type argument");
        let error = Diagnostic::error(format!("`{}` takes {wanted}", path.name.text))
            .at(path.span, format!("given {}", counted(given, "type argument")));
        self.report(error.because(declared, "declared here"));
    }

    fn new_type(&mut self, heading: Heading) -> TypeName {
        self.types
            .declarations
            .push(TypeDeclaration { heading, definition: TypeDefinition::Unspecified })
    }

    fn define_type(&mut self, name: TypeName, written: &'a ast::TypeDeclaration) {
        self.type_parameters = &written.parameters;
        let was_used = self.uses.types.contains(&name);
        let mut members = IndexMap::new();
        let definition = match &written.definition {
            ast::TypeDefinition::Unspecified => match written.name.text.parse() {
                Ok(primitive) if self.current == LIBRARY => TypeDefinition::Primitive(primitive),
                _ => TypeDefinition::Unspecified,
            },
            ast::TypeDefinition::Alias(body) => {
                let body = self.resolve_names(body);
                self.aliases.push((name, body));
                TypeDefinition::Alias(body)
            }
            ast::TypeDefinition::Variant(constructors) => {
                for constructor in constructors {
                    let member = (&constructor.name, constructor.argument.as_ref());
                    self.add_member(name, member, &constructor.doc, &mut members);
                }
                TypeDefinition::Variant(members)
            }
            ast::TypeDefinition::Record(fields) => {
                for field in fields {
                    let member = (&field.name, Some(&field.ty));
                    self.add_member(name, member, &field.doc, &mut members);
                }
                TypeDefinition::Record(members)
            }
        };
        self.report_overflow(written.name.span);
        self.types.declarations[name].definition = definition;
        if !was_used {
            self.uses.types.remove(&name);
        }
    }

    fn add_member(
        &mut self,
        owner: TypeName,
        (name, ty): (&'a Name, Option<&ast::Type>),
        doc: &str,
        members: &mut IndexMap<String, Member>,
    ) {
        let ty = ty.map_or(Ty::UNIT, |ty| self.resolve_names(ty));
        if let Some((position, _, first)) = members.get_full(&name.text) {
            self.note_declaration(name.span, Target::Member(owner, position), ty);
            return self.report_twice(super::data::member_kind(name), name, first.span);
        }
        let (doc, span) = (doc.to_owned(), name.span);
        self.note_declaration(span, Target::Member(owner, members.len()), ty);
        members.insert(name.text.clone(), Member { ty, doc, span });
        let owners = self.scope().members.entry(&name.text).or_default();
        owners.push(owner);
    }

    fn limit_members(&mut self, name: TypeName) {
        let members = self.types.declarations[name].members().into_iter();
        let members = members.flatten().map(|(_, member)| (member.ty, member.span));
        for (ty, span) in members.collect::<Vec<_>>() {
            self.within_limit(ty, span);
        }
    }

    /// Looks inside no alias, so it may run before cycles of them are refused.
    fn resolve_names(&mut self, written: &ast::Type) -> Ty {
        match &written.kind {
            TypeKind::Named(path, arguments) => {
                let arguments = self.resolve_all(arguments);
                self.resolve_path(path, &arguments)
            }
            TypeKind::Tuple(components) => {
                let components = self.resolve_all(components);
                self.types.make(Head::Tuple, &components)
            }
            TypeKind::Function(argument, result) => {
                let (argument, result) = (self.resolve_names(argument), self.resolve_names(result));
                self.types.function(argument, result)
            }
        }
    }

    fn resolve_all(&mut self, written: &[ast::Type]) -> Vec<Ty> {
        written.iter().map(|ty| self.resolve_names(ty)).collect()
    }

    pub(super) fn resolve_path(&mut self, path: &Path, arguments: &[Ty]) -> Ty {
        let text = &path.name.text;
        self.note_slot(path.name.span, Slot::Type);
        if path.module.is_none() {
            let position = self.type_parameters.iter().position(|name| name.text == *text);
            if let Some(position) = position.filter(|_| !matches!(text.as_str(), "_" | "")) {
                let target = Target::TypeParameter(self.type_parameters[position].span);
                self.note_use(path.span, target, Ty::ERROR);
                if arguments.is_empty() {
                    return self.types.make(Head::Parameter(position), &[]);
                }
                let message = format!("the type parameter `{text}` takes no type arguments");
                self.report(Diagnostic::error(message).at(path.span, ""));
                return Ty::ERROR;
            }
            let is_unit = text == "unit" && arguments.is_empty();
            if is_unit && self.visible(text, |scope| &scope.types).is_none() {
                return Ty::UNIT;
            }
        }
        let Some(name) = self.find("type", path, |scope| &scope.types) else {
            return Ty::ERROR;
        };
        self.uses.types.insert(name);
        self.note_use(path.name.span, Target::Type(name), Ty::ERROR);
        let heading = &self.types.declarations[name].heading;
        let wanted = heading.type_parameters.len();
        if arguments.len() != wanted {
            self.report_type_arguments(path, arguments.len(), wanted, heading.span);
            return Ty::ERROR;
        }
        self.types.make(Head::Named(name), arguments)
    }
}
