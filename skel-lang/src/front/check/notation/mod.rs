//! Declarations of notations.
//!
//! A production's pattern gives the types of its holes. How a hole is read is settled last, when
//! the instance has said what the unspecified types are and every notation is known.

mod holes;

use std::collections::{HashMap, HashSet};
use std::iter::repeat_n;

use super::{Checker, Expected, Target};
use crate::core::{self, BuiltinNotation, CommentSyntax, IndexVec, NotationId};
use crate::front::syntax::ast::{self, DeclarationKind, Name, Path};
use crate::front::syntax::{Lexical, habits};
use crate::front::typed::{Local, Notation, Pattern, Production, Ty};
use crate::{Diagnostic, Span};

/// A notation's declaration and its module.
pub(super) type Written<'a> = (&'a ast::NotationDeclaration, usize);

/// The notations that holes can refer to.
#[derive(Default)]
struct Known<'a> {
    of_type: HashMap<Ty, NotationId>,
    /// With its module, in the order of those, and the place of its name.
    named: HashMap<&'a str, Vec<(usize, NotationId, Span)>>,
    /// Of each notation, declared or built in.
    types: IndexVec<NotationId, Ty>,
    /// These come after the declared ones.
    builtins: Vec<Notation>,
    /// The token classes and the sorts.
    sorts: HashSet<NotationId>,
}

impl Known<'_> {
    fn find(&self, name: &Name, module: usize) -> Option<(NotationId, Span)> {
        let namesakes = self.named.get(name.text.as_str())?;
        namesakes.iter().rfind(|it| it.0 <= module).map(|it| (it.1, it.2))
    }
}

impl<'a> Checker<'a> {
    pub(super) fn declare_notations(&mut self, file: &'a ast::File) {
        self.type_parameters = &[];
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
        let mut known = self.known_notations(&written, &notations);
        self.declare_lexicals(&mut known);
        for (notation, (written, module)) in notations.iter_mut().zip(written) {
            self.current = module;
            let indents = &self.input.modules[module].extras.indents;
            for (production, written) in notation.productions.iter_mut().zip(&written.productions) {
                for item in &written.items {
                    let item = match item {
                        ast::Item::Token(spellings, span) => {
                            Some(core::Item::Token(spellings.clone(), *span))
                        }
                        ast::Item::Hole(hole) => {
                            let steps = indents.get(&hole.span).copied().unwrap_or(0);
                            production.items.extend(repeat_n(core::Item::indent(hole.span), steps));
                            self.hole(hole, &production.holes, &mut known).map(core::Item::Hole)
                        }
                    };
                    production.items.extend(item);
                }
            }
        }
        notations.extend(known.builtins);
        self.program.notations = notations;
    }

    fn find_notation(&mut self, name: &Name, module: usize, known: &Known) -> Option<NotationId> {
        let (id, declared) = known.find(name, module)?;
        self.note_use(name.span, Target::Notation(declared), Ty::ERROR);
        Some(id)
    }

    fn declare_notation(&mut self, written: &'a ast::NotationDeclaration) {
        let (name, span) = (written.name.clone(), written.name.span);
        let ty = match &written.ty {
            Some(ty) => {
                let ty = self.resolve(ty);
                self.note_declaration(span, Target::Notation(span), ty);
                ty
            }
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
            } else if let Some(local) = self.locals.find(text) {
                self.note_local(*span, local);
            } else {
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
                let local = self.locals.fresh(text, ty);
                self.note_binding(*span, *span, local);
            }
        }
        for binder in holes().flat_map(|hole| &hole.binders) {
            let local = self.locals.all.position(|local| local.name == binder.text);
            local.into_iter().for_each(|local| self.note_local(binder.span, local));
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
        for (notation, &(written, module)) in notations.iter().zip(written) {
            let id = known.types.push(notation.ty);
            let mut first = name_notation(&written.name, module, id, &mut known);
            let ty = self.types.ground(notation.ty, &[]);
            if notation.principal && ty != Ty::ERROR {
                first = known.of_type.insert(ty, id).map(|first| notations[first].span).or(first);
            }
            if let Some(first) = first {
                self.report_twice("notation", &written.name, first);
            }
        }
        known
    }

    /// The classes come first, since a sort refers to one.
    fn declare_lexicals(&mut self, known: &mut Known<'a>) {
        let mut lexicals: Vec<(usize, &'a Lexical)> = (self.input.modules.iter().enumerate())
            .flat_map(|(number, module)| module.extras.lexicals.iter().map(move |it| (number, it)))
            .collect();
        lexicals.sort_by_key(|(_, lexical)| matches!(lexical, Lexical::Sort { .. }));
        let mut classes = HashSet::new();
        for (module, lexical) in lexicals {
            let (name, id) = match lexical {
                Lexical::Blank { pattern, span } => {
                    self.add_builtin(BuiltinNotation::Blank { pattern }, *span, known);
                    continue;
                }
                &Lexical::Token { ref name, level, ref pattern, span } => {
                    let token = BuiltinNotation::Token { name: &name.text, level, pattern };
                    let id = self.add_builtin(token, span, known);
                    classes.insert(id);
                    (name, id)
                }
                Lexical::Sort { name, class } => {
                    let class = class.as_ref().and_then(|class| {
                        let found = self.find_notation(class, module, known);
                        let found = found.filter(|id| classes.contains(id));
                        if found.is_none() {
                            let is_class = |it: &(usize, NotationId, Span)| classes.contains(&it.1);
                            let names =
                                known.named.iter().filter(|(_, all)| all.iter().any(is_class));
                            let error = self.unknown("token class", class, names.map(|it| *it.0));
                            self.report_missing(class, error);
                        }
                        found
                    });
                    let sort = BuiltinNotation::Sort { name: &name.text, class };
                    (name, self.add_builtin(sort, name.span, known))
                }
            };
            known.sorts.insert(id);
            self.note_declaration(name.span, Target::Notation(name.span), known.types[id]);
            if let Some(other) = name_notation(name, module, id, known) {
                let again = Name { span: name.span.max(other), ..name.clone() };
                self.report_twice("name", &again, name.span.min(other));
            }
        }
    }

    fn add_builtin(
        &mut self,
        builtin: BuiltinNotation,
        span: Span,
        known: &mut Known,
    ) -> NotationId {
        let is_position = matches!(builtin, BuiltinNotation::Line | BuiltinNotation::Column);
        let ty = self.library_type(if is_position { "int" } else { "string" }, &[]);
        let (name, precedence, items) = builtin.store(span);
        let (meaning, holes) = (Pattern::Wildcard, IndexVec::new());
        let productions = vec![Production { precedence, items, meaning, holes, span }];
        known.builtins.push(Notation {
            name: name.into(),
            ty,
            principal: false,
            productions,
            span,
        });
        known.types.push(ty)
    }
}

/// Gives the place of another that has the name in the same module.
fn name_notation<'a>(
    name: &'a Name,
    module: usize,
    id: NotationId,
    known: &mut Known<'a>,
) -> Option<Span> {
    let namesakes = known.named.entry(&name.text).or_default();
    let rank = namesakes.partition_point(|it| it.0 <= module);
    namesakes.insert(rank, (module, id, name.span));
    namesakes[..rank].last().filter(|it| it.0 == module).map(|it| it.2)
}
