//! How each hole of a production is read.

use super::Known;
use crate::core::{
    self, BuiltinNotation, IndexVec, NotationId, PrimitiveType, Reading, VariableId,
};
use crate::front::check::Checker;
use crate::front::syntax::ast::{self, Name};
use crate::front::typed::{Head, Local, LocalId, Ty, TypeDefinition};
use crate::{Diagnostic, Span};

/// What a hole may name without a declaration.
const PREDEFINED: [&str; 3] = ["quoted", "line", "column"];

impl Checker<'_> {
    pub(super) fn hole(
        &mut self,
        written: &ast::Hole,
        holes: &IndexVec<LocalId, Local>,
        known: &mut Known,
    ) -> Option<core::Hole> {
        let position = |name: &Name| holes.position(|hole| hole.name == name.text);
        let mut binders = Vec::new();
        for binder in &written.binders {
            let Some(local) = position(binder) else {
                self.report(self.unknown("hole", binder, holes.iter().map(|it| it.name.as_str())));
                continue;
            };
            let ty = holes[local].ty;
            if matches!(self.sort(ty), Sort::Primitive(PrimitiveType::Int)) {
                let message = "a binder is a name, or a phrase with names in it, not a number";
                self.report(Diagnostic::error(message).at(binder.span, ""));
            }
            binders.push(VariableId::new(local.index()));
        }
        let local = position(&written.name)?;
        let mut ty = self.types.ground(holes[local].ty, &[]);
        if let Some(separator) = &written.repetition {
            ty = self.element_type(ty, separator, written.span)?;
        }
        let reading = match &written.notation {
            Some(name) if written.is_occurrence => self.use_of_sort(written, name, ty, known),
            Some(name) => self.named_reading(written, name, ty, known),
            None => self.reading(written, ty, known),
        };
        Some(core::Hole {
            variable: VariableId::new(local.index()),
            reading: reading?,
            repetition: written.repetition.clone(),
            binders,
            span: written.span,
        })
    }

    /// What a repetition of type `ty` repeats.
    fn element_type(&mut self, ty: Ty, separator: &str, span: Span) -> Option<Ty> {
        let parts = self.types.parts(ty);
        match self.sort(ty) {
            Sort::Unspecified => Some(ty),
            Sort::Primitive(PrimitiveType::Map) => Some(self.types.make(Head::Tuple, &parts)),
            Sort::Primitive(PrimitiveType::Array) => Some(parts[0]),
            _ if parts.len() == 1 && ty == self.library_type("list", &parts) => Some(parts[0]),
            _ if parts.len() == 1 && ty == self.library_type("option", &parts) => {
                if !separator.is_empty() {
                    let error = Diagnostic::error("an option has no separator");
                    self.report(error.at(span, "this has one element at most").note(
                        "for a token that comes with the element, name an auxiliary notation",
                    ));
                }
                Some(parts[0])
            }
            _ => {
                let error = Diagnostic::error(
                    "a repetition is a list, an option, an array or a map of the library",
                );
                let label = format!("this has type `{}`", self.show(ty));
                self.report(error.at(span, label));
                None
            }
        }
    }

    fn reading(&mut self, hole: &ast::Hole, ty: Ty, known: &Known) -> Option<Reading> {
        use PrimitiveType::{Int, String};
        let error = match (self.sort(ty), known.of_type.get(&ty)) {
            (Sort::Unspecified, _) => return Some(Reading::Unspecified),
            (Sort::Primitive(Int | String), _) if hole.is_occurrence => {
                return Some(Reading::Occurrence);
            }
            _ if hole.is_occurrence => {
                Diagnostic::error("a use of a name is a `string` or an `int`")
                    .at(hole.span, format!("this has type `{}`", self.show(ty)))
            }
            (Sort::Primitive(Int), _) => return Some(Reading::Number),
            (Sort::Primitive(String), _) => return Some(Reading::Identifier),
            (_, Some(&notation)) => return Some(Reading::Notation(notation)),
            (_, None) => return Some(Reading::Unspecified),
        };
        self.report(error);
        None
    }

    /// `^x:name`.
    fn use_of_sort(
        &mut self,
        hole: &ast::Hole,
        name: &Name,
        ty: Ty,
        known: &mut Known,
    ) -> Option<Reading> {
        let found = self.find_notation(name, self.current, known);
        let Some(sort) = found.filter(|id| known.sorts.contains(id)) else {
            let error = Diagnostic::error(format!("`{}` is no token class and no sort", name.text));
            self.report_missing(name, error.at(name.span, "a use of a name is one token"));
            return None;
        };
        Some(match self.reading(hole, ty, known)? {
            Reading::Occurrence => {
                Reading::Notation(self.add_builtin(BuiltinNotation::Use(sort), hole.span, known))
            }
            other => other,
        })
    }

    fn named_reading(
        &mut self,
        hole: &ast::Hole,
        name: &Name,
        ty: Ty,
        known: &mut Known,
    ) -> Option<Reading> {
        let of_notation = |id: NotationId, known: &Known| (Reading::Notation(id), known.types[id]);
        let found = self.find_notation(name, self.current, known);
        let (reading, read) = match (found, name.text.as_str()) {
            (Some(id), _) => of_notation(id, known),
            (None, "quoted") => (Reading::Quoted, self.library_type("string", &[])),
            (None, "line" | "column") if hole.repetition.is_some() || !hole.binders.is_empty() => {
                let error = Diagnostic::error(format!("a {} is read from no text", name.text));
                self.report(error.at(hole.span, "so this cannot be repeated, or have names bound"));
                return None;
            }
            (None, "line") => {
                of_notation(self.add_builtin(BuiltinNotation::Line, name.span, known), known)
            }
            (None, "column") => {
                of_notation(self.add_builtin(BuiltinNotation::Column, name.span, known), known)
            }
            (None, _) => {
                let names = known.named.keys().copied().chain(PREDEFINED);
                self.report_missing(name, self.unknown("notation", name, names));
                return None;
            }
        };
        if matches!(self.sort(ty), Sort::Unspecified) {
            return Some(Reading::Unspecified);
        }
        self.require(read, ty.into(), name.span);
        Some(reading)
    }

    fn sort(&mut self, ty: Ty) -> Sort {
        match self.types.view(ty).0 {
            Head::Named(name) => match self.types.declarations[name].definition {
                TypeDefinition::Unspecified => Sort::Unspecified,
                TypeDefinition::Primitive(primitive) => Sort::Primitive(primitive),
                _ => Sort::Other,
            },
            Head::Error => Sort::Unspecified,
            _ => Sort::Other,
        }
    }
}

/// What matters of a type to the way that it is read.
enum Sort {
    /// Or reported already.
    Unspecified,
    Primitive(PrimitiveType),
    Other,
}
