//! Declarations of notations.
//!
//! A production's pattern gives the types of its holes. How a hole is read is settled last, when
//! the instance has said what the unspecified types are and every notation is known.

use std::collections::HashMap;

use super::{Checker, Expected};
use crate::core::{self, CommentSyntax, IndexVec, NotationId, PrimitiveType, Reading, VariableId};
use crate::front::syntax::ast::{self, DeclarationKind, Name, Path};
use crate::front::syntax::habits;
use crate::front::typed::{Head, Local, LocalId, Notation, Production, Ty, TypeDefinition};
use crate::{Diagnostic, Span};

/// A notation's declaration and its module.
pub(super) type Written<'a> = (&'a ast::NotationDeclaration, usize);

/// The notations that holes can refer to.
#[derive(Default)]
struct Known<'a> {
    of_type: HashMap<Ty, NotationId>,
    /// With its module, in the order of declaration.
    named: HashMap<&'a str, Vec<(usize, NotationId)>>,
}

impl<'a> Checker<'a> {
    pub(super) fn declare_notations(&mut self, file: &'a ast::File) {
        self.type_parameters.clear();
        for declaration in &file.declarations {
            match &declaration.kind {
                DeclarationKind::Notation(written) => self.declare_notation(written),
                DeclarationKind::Comment { open, close } => {
                    self.program.comments.push(CommentSyntax {
                        open: open.clone(),
                        close: close.clone(),
                        span: declaration.span,
                    });
                }
                DeclarationKind::OpenPrograms => self.program.open_programs = true,
                _ => {}
            }
        }
    }

    pub(super) fn resolve_holes(&mut self) {
        let written = std::mem::take(&mut self.notations);
        let mut notations = std::mem::take(&mut self.program.notations);
        let known = self.known_notations(&written, &notations);
        let types: IndexVec<NotationId, Ty> = notations.iter().map(|it| it.ty).collect();
        for (notation, (written, module)) in notations.iter_mut().zip(written) {
            self.current = module;
            for (production, written) in notation.productions.iter_mut().zip(&written.productions) {
                let holes = &production.holes;
                let item = |item: &ast::Item| match item {
                    ast::Item::Token(spellings, span) => {
                        Some(core::Item::Token(spellings.clone(), *span))
                    }
                    ast::Item::Hole(hole) => {
                        self.hole(hole, holes, &known, &types).map(core::Item::Hole)
                    }
                };
                production.items = written.items.iter().filter_map(item).collect();
            }
        }
        self.program.notations = notations;
    }

    fn declare_notation(&mut self, written: &'a ast::NotationDeclaration) {
        let (name, span) = (written.name.clone(), written.name.span);
        let ty = match &written.ty {
            Some(ty) => self.resolve(ty),
            None => {
                let earlier = self.diagnostics.len();
                let ty = self.resolve_path(&Path { module: None, name, span }, &[]);
                let is_declared = self.visible(&written.name.text, |scope| &scope.types).is_some();
                if is_declared && self.diagnostics.len() > earlier {
                    let error = self.diagnostics.remove(earlier);
                    self.diagnostics.push(error.note(habits::NOTATION_OF_INSTANCE));
                }
                ty
            }
        };
        let expected = Expected::because(ty, span, "the notation is for this type");
        let productions = written.productions.iter();
        let notation = Notation {
            name: written.name.text.clone(),
            ty,
            principal: written.ty.is_none(),
            productions: productions.map(|each| self.production(each, expected)).collect(),
            span,
        };
        self.program.notations.push(notation);
        self.notations.push((written, self.current));
    }

    /// All but the items.
    fn production(&mut self, written: &'a ast::Production, expected: Expected) -> Production {
        let mut bound = self.bind(&written.meaning, expected);
        let meaning = bound.alternatives.remove(0);
        if !bound.alternatives.is_empty() {
            let error = Diagnostic::error("a production stands for one form of value");
            self.report(error.at(written.meaning.span, "write a production for each alternative"));
        }
        let holes = || {
            written.items.iter().filter_map(|item| match item {
                ast::Item::Hole(hole) => Some(hole),
                ast::Item::Token(..) => None,
            })
        };
        let mut places: HashMap<&str, Span> = HashMap::new();
        for Name { text, span } in holes().map(|hole| &hole.name) {
            let is_binder = || holes().flat_map(|hole| &hole.binders).any(|it| it.text == *text);
            if let Some(first) = places.insert(text, *span) {
                let error = Diagnostic::error(format!("this production has two holes `{text}`"));
                self.report(error.at(*span, "").because(first, "the first one"));
            } else if self.locals.find(text).is_none() {
                let mut ty = self.library_type("string", &[]);
                if !is_binder() {
                    let error = Diagnostic::error(format!("the hole `{text}` is not used"))
                        .at(*span, "")
                        .because(written.meaning.span, format!("this has no `{text}`"));
                    self.report(error.note(match text.as_str() {
                        "left" | "right" | "nonassoc" => format!("write a level, as in `{text} 1`"),
                        _ => "a fixed word is written in quotes".to_owned(),
                    }));
                    ty = Ty::ERROR;
                }
                self.locals.fresh(text, ty);
            }
        }
        let holes = std::mem::take(&mut self.locals).all;
        for Local { name, .. } in holes.iter().filter(|it| !places.contains_key(it.name.as_str())) {
            let error = Diagnostic::error(format!("this production has no hole `{name}`"));
            self.report(error.at(written.meaning.span, format!("nothing gives `{name}` a value")));
        }
        Production {
            precedence: written.precedence,
            items: Vec::new(),
            meaning,
            holes,
            span: written.span,
        }
    }

    fn known_notations(
        &mut self,
        written: &[Written<'a>],
        notations: &IndexVec<NotationId, Notation>,
    ) -> Known<'a> {
        let mut known = Known::default();
        for ((id, notation), &(written, module)) in notations.iter_enumerated().zip(written) {
            let namesakes = known.named.entry(&written.name.text).or_default();
            let mut first = namesakes.last().filter(|it| it.0 == module).map(|it| it.1);
            namesakes.push((module, id));
            let ty = self.types.ground(notation.ty, &[]);
            if notation.principal && ty != Ty::ERROR {
                first = known.of_type.insert(ty, id).or(first);
            }
            if let Some(first) = first {
                self.report_twice("notation", &written.name, notations[first].span);
            }
        }
        known
    }

    fn hole(
        &mut self,
        written: &ast::Hole,
        holes: &IndexVec<LocalId, Local>,
        known: &Known,
        notation_types: &IndexVec<NotationId, Ty>,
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
        if written.repetition.is_some() {
            ty = self.element_type(ty, written.span)?;
        }
        let reading = match &written.notation {
            Some(name) if !written.is_occurrence => {
                self.named_reading(name, ty, known, notation_types)
            }
            _ => self.reading(written, ty, known),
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
    fn element_type(&mut self, ty: Ty, span: Span) -> Option<Ty> {
        let parts = self.types.parts(ty);
        match self.sort(ty) {
            Sort::Unspecified => Some(ty),
            Sort::Primitive(PrimitiveType::Map) => Some(self.types.make(Head::Tuple, &parts)),
            Sort::Primitive(PrimitiveType::Array) => Some(parts[0]),
            _ if parts.len() == 1 && ty == self.library_type("list", &parts) => Some(parts[0]),
            _ => {
                let error =
                    Diagnostic::error("a repetition is a list, an array or a map of the library");
                let label = format!("this has type `{}`", self.show(ty));
                self.report(error.at(span, label));
                None
            }
        }
    }

    fn reading(&mut self, hole: &ast::Hole, ty: Ty, known: &Known) -> Option<Reading> {
        use PrimitiveType::{Int, String};
        let error = match (self.sort(ty), known.of_type.get(&ty)) {
            _ if hole.notation.is_some() => {
                Diagnostic::error("a use of a name is read as an identifier, by no notation")
                    .at(hole.span, "")
            }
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

    fn named_reading(
        &mut self,
        name: &Name,
        ty: Ty,
        known: &Known,
        notation_types: &IndexVec<NotationId, Ty>,
    ) -> Option<Reading> {
        let namesakes = known.named.get(name.text.as_str()).into_iter().flatten();
        let (reading, read) = match namesakes.rev().find(|(module, _)| *module <= self.current) {
            Some(&(_, id)) => (Reading::Notation(id), notation_types[id]),
            None if name.text == "quoted" => (Reading::Quoted, self.library_type("string", &[])),
            None => {
                let names = known.named.keys().copied().chain(["quoted"]);
                self.report(self.unknown("notation", name, names));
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
