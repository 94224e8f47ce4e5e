//! Prints the declarations that say how programs are written.

use super::terms::quoted;
use crate::core::*;

/// A notation of one of these names would hide it.
const PREDEFINED: [&str; 3] = ["quoted", "line", "column"];

/// Each declaration as text. `pattern` writes a production's meaning, with `_` for a hole of that
/// name, and `ty` a type.
pub(super) fn declarations(
    semantics: &Semantics,
    pattern: &dyn Fn(&Production) -> String,
    ty: &dyn Fn(TypeId) -> String,
) -> Vec<String> {
    let ProgramSyntax { notations, comments, open_programs } = &semantics.syntax;
    let writer = Writer { semantics, names: names(semantics, ty), pattern, ty };
    let comments = comments.iter().map(|CommentSyntax { open, close, .. }| {
        let close = close.iter().map(|close| format!(" {}", quoted(close)));
        format!("#comment {}{}", quoted(open), String::from_iter(close))
    });
    (comments.chain(open_programs.then(|| "#open_programs".to_owned())))
        .chain(notations.indices().filter_map(|id| writer.declaration(id)))
        .collect()
}

/// What a hole calls each notation. Those of several modules may have had one name.
fn names(semantics: &Semantics, ty: &dyn Fn(TypeId) -> String) -> IndexVec<NotationId, String> {
    let types = semantics.types.iter().flat_map(|ty| [ty.name.as_str(), &ty.label]);
    let mut taken: Names = types.chain(PREDEFINED).collect();
    let name = |notation: &Notation| {
        let own = &semantics.types[notation.ty].name;
        let is_plain = ty(notation.ty) == *own && !PREDEFINED.contains(&own.as_str());
        match notation.builtin() {
            None if notation.principal && is_plain => own.clone(),
            None => taken.fresh(&notation.name),
            Some(BuiltinNotation::Token { name, .. } | BuiltinNotation::Sort { name, .. }) => {
                taken.fresh(name)
            }
            Some(BuiltinNotation::Line) => "line".to_owned(),
            Some(BuiltinNotation::Column) => "column".to_owned(),
            Some(BuiltinNotation::Blank { .. } | BuiltinNotation::Use(_)) => String::new(),
        }
    };
    semantics.syntax.notations.iter().map(name).collect()
}

struct Writer<'a> {
    semantics: &'a Semantics,
    names: IndexVec<NotationId, String>,
    pattern: &'a dyn Fn(&Production) -> String,
    ty: &'a dyn Fn(TypeId) -> String,
}

impl Writer<'_> {
    fn declaration(&self, id: NotationId) -> Option<String> {
        let (notation, name) = (&self.semantics.syntax.notations[id], &self.names[id]);
        Some(match notation.builtin() {
            Some(BuiltinNotation::Token { level: 0, pattern, .. }) => {
                format!("#token {name} = {}", quoted(pattern))
            }
            Some(BuiltinNotation::Token { level, pattern, .. }) => {
                format!("#token {name} = {level} {}", quoted(pattern))
            }
            Some(BuiltinNotation::Sort { class: None, .. }) => format!("#sort {name}"),
            Some(BuiltinNotation::Sort { class: Some(class), .. }) => {
                format!("#sort {name} = {}", self.names[class])
            }
            Some(BuiltinNotation::Blank { pattern }) => format!("#blank {}", quoted(pattern)),
            Some(_) => return None,
            None => {
                let ty = (self.ty)(notation.ty);
                let head = match notation.principal {
                    true if ty == *name => format!("#notation {name} ="),
                    true => format!("type {name} = {ty}\n#notation {name} ="),
                    false => format!("#notation {name} : {ty} ="),
                };
                notation.productions.iter().fold(head, |text, it| text + &self.production(it))
            }
        })
    }

    fn production(&self, production: &Production) -> String {
        let mut text = String::from("\n| ");
        if let Some(Precedence { level, associativity }) = production.precedence {
            text += match associativity {
                None => "",
                Some(Associativity::Left) => "left ",
                Some(Associativity::Right) => "right ",
                Some(Associativity::Neither) => "nonassoc ",
            };
            text += &format!("{level} ");
        }
        for item in &production.items {
            text += &match item {
                _ if item.is_indent() => ">".to_owned(),
                Item::Token(spellings, _) => {
                    Vec::from_iter(spellings.iter().map(|it| quoted(it))).join(" / ") + " "
                }
                Item::Hole(hole) => self.hole(production, hole) + " ",
            };
        }
        format!("{text}-> {}", (self.pattern)(production))
    }

    fn hole(&self, production: &Production, hole: &Hole) -> String {
        let name = |variable: &VariableId| production.holes[*variable].name.as_str();
        let own = name(&hole.variable);
        let mut text = match hole.reading {
            Reading::Notation(id) => {
                let notation = &self.semantics.syntax.notations[id];
                let is_primitive = self.semantics.shape_of(notation.ty).is_none();
                match notation.builtin() {
                    Some(BuiltinNotation::Use(sort)) => format!("^{own}:{}", self.names[sort]),
                    None if notation.principal && !is_primitive => own.to_owned(),
                    _ => format!("{own}:{}", self.names[id]),
                }
            }
            Reading::Quoted => format!("{own}:quoted"),
            Reading::Occurrence => format!("^{own}"),
            Reading::Number | Reading::Identifier | Reading::Unspecified => own.to_owned(),
        };
        if !hole.binders.is_empty() {
            text += &format!("[{}]", Vec::from_iter(hole.binders.iter().map(name)).join(", "));
        }
        match hole.repetition.as_deref() {
            None => text,
            Some("") => format!("{{{text}}}"),
            Some(separator) => format!("{{{text} {}}}", quoted(separator)),
        }
    }
}
