//! Prints types, terms and patterns.

use pretty::DocAllocator;

use super::Printer;
use crate::core::layout::{self, Doc, INDENT};
use crate::core::*;

/// What terms and patterns have in common.
pub(super) enum View<'a, Part> {
    Wildcard,
    Variable(VariableId),
    Construct(ConstructorId, &'a [Part]),
    Literal(&'a Literal),
}

pub(super) trait Value: Sized {
    /// A pattern is checked against a known type; the type of a term must show in its text.
    const SHOWS_TYPE: bool;

    fn view(&self) -> View<'_, Self>;
}

impl Value for Term {
    const SHOWS_TYPE: bool = true;

    fn view(&self) -> View<'_, Self> {
        match self {
            Term::Variable(variable) => View::Variable(*variable),
            Term::Construct(constructor, fields) => View::Construct(*constructor, fields),
            Term::Literal(literal) => View::Literal(literal),
        }
    }
}

impl Value for Pattern {
    const SHOWS_TYPE: bool = false;

    fn view(&self) -> View<'_, Self> {
        match self {
            Pattern::Wildcard => View::Wildcard,
            Pattern::Variable(variable) => View::Variable(*variable),
            Pattern::Construct(constructor, fields) => View::Construct(*constructor, fields),
            Pattern::Literal(literal) => View::Literal(literal),
        }
    }
}

impl<'a> Printer<'a> {
    /// One value alone, or else a tuple of them.
    pub(super) fn values<V: Value>(self, values: &'a [V]) -> Doc<'a> {
        match values {
            [only] => self.value(only),
            _ => self.tuple(values),
        }
    }

    /// [`Printer::values`], where a function or a constructor is applied to them.
    pub(super) fn argument<V: Value>(self, values: &'a [V]) -> Doc<'a> {
        let is_atom = |value: &V| match value.view() {
            View::Literal(Literal::Int(number)) => number.sign() != num_bigint::Sign::Minus,
            View::Construct(constructor, [_, ..]) => {
                matches!(self.shape(constructor), Shape::Tuple | Shape::Record(_) | Shape::List)
            }
            _ => true,
        };
        match values {
            [only] if is_atom(only) => self.value(only),
            _ => self.tuple(values),
        }
    }

    pub(super) fn tuple<V: Value>(self, values: &'a [V]) -> Doc<'a> {
        let items = values.iter().map(|value| self.value(value));
        self.commas(items.collect()).parens()
    }

    pub(super) fn commas(self, mut items: Vec<Doc<'a>>) -> Doc<'a> {
        let last = items.pop();
        let items = items.into_iter().map(|item| item.append(",")).chain(last);
        layout::fill(self.page, items).nest(INDENT)
    }

    pub(super) fn variable(self, variable: VariableId) -> Doc<'a> {
        self.text(self.variables.name(self.function, variable))
    }

    pub(super) fn ty(self, ty: TypeId) -> String {
        type_name(self.semantics, ty, self.file.is_some())
    }

    /// `<a, b>`, in a file; a message does without.
    pub(super) fn type_arguments(self, arguments: &[TypeId]) -> String {
        match self.file {
            Some(_) => angled(self.semantics, arguments, true),
            None => String::new(),
        }
    }

    fn value<V: Value>(self, value: &'a V) -> Doc<'a> {
        match value.view() {
            View::Wildcard => self.text("_"),
            View::Variable(variable) => self.variable(variable),
            View::Literal(Literal::Int(number)) => self.page.as_string(number),
            View::Literal(Literal::String(string)) => self.text(quoted(string)),
            View::Construct(constructor, fields) => match (self.shape(constructor), fields) {
                (Shape::Tuple, _) => self.tuple(fields),
                (Shape::Record(names), _) => self.record(constructor, names, fields),
                (Shape::List, [_, _]) => self.list(value),
                (Shape::List, _) if !V::SHOWS_TYPE || self.file.is_none() => self.text("[]"),
                (_, []) if V::SHOWS_TYPE && self.is_from_library(constructor) => {
                    let owner = &self.semantics.types[self.owner(constructor)];
                    let arguments = self.type_arguments(&owner.arguments);
                    self.constructor(constructor).append(arguments)
                }
                (_, []) => self.constructor(constructor),
                _ => (self.constructor(constructor).append(" ")).append(self.argument(fields)),
            },
        }
    }

    fn constructor(self, id: ConstructorId) -> Doc<'a> {
        let Constructor { name, label, .. } = &self.semantics.constructors[id];
        match self.style() {
            Some(_) if !self.is_from_library(id) => self.text(name),
            Some(style) if style.constructor_names.contains(label.as_str()) => {
                self.text("std::").append(label)
            }
            _ => self.text(label),
        }
    }

    fn record<V: Value>(self, id: ConstructorId, names: &'a [String], fields: &'a [V]) -> Doc<'a> {
        let fields = (names.iter().zip(fields))
            .map(|(name, field)| self.text(name).append(" = ").append(self.value(field)));
        let record = self.commas(fields.collect()).parens();
        let is_shared = |name: &String| {
            (self.style()).is_some_and(|style| style.shared_fields.contains(name.as_str()))
        };
        if V::SHOWS_TYPE && names.iter().any(is_shared) {
            (record.append(" : ").append(self.ty(self.owner(id)))).parens()
        } else {
            record
        }
    }

    /// A list that is not empty.
    fn list<V: Value>(self, mut list: &'a V) -> Doc<'a> {
        let mut items = Vec::new();
        while let View::Construct(_, [head, tail]) = list.view() {
            items.push(self.value(head));
            list = tail;
        }
        if !matches!(list.view(), View::Construct(..)) {
            items.push(self.text("..").append(self.value(list)));
        }
        self.commas(items).brackets()
    }

    pub(super) fn owner(self, constructor: ConstructorId) -> TypeId {
        self.semantics.constructors[constructor].owner
    }

    fn shape(self, constructor: ConstructorId) -> &'a Shape {
        let shape = self.semantics.shape_of(self.owner(constructor));
        shape.unwrap_or(&Shape::Plain)
    }

    fn is_from_library(self, constructor: ConstructorId) -> bool {
        is_from_library(self.semantics, self.owner(constructor))
    }
}

/// Whether a file writes the type as one of `std`, rather than declare it.
pub(super) fn is_from_library(semantics: &Semantics, ty: TypeId) -> bool {
    matches!(
        semantics.types[ty].definition,
        Definition::Primitive(_)
            | Definition::Variant(Shape::Bool | Shape::Option | Shape::List, _)
    ) || semantics.types[ty].is_float()
}

/// A type as a file writes it, or else as the user did.
pub(super) fn type_name(semantics: &Semantics, id: TypeId, in_file: bool) -> String {
    let ty = &semantics.types[id];
    match &ty.definition {
        Definition::Variant(Shape::Tuple, constructors) => {
            let fields = &semantics.constructors[constructors[0]].fields;
            format!("({})", type_names(semantics, fields, in_file).join(", "))
        }
        _ if in_file && !is_from_library(semantics, id) => ty.name.clone(),
        Definition::Variant(Shape::Closure, _) => ty.label.clone(),
        _ => {
            let module = if in_file { "std::" } else { "" };
            let arguments = angled(semantics, &ty.arguments, in_file);
            format!("{module}{}{arguments}", ty.label)
        }
    }
}

pub(super) fn type_names(semantics: &Semantics, types: &[TypeId], in_file: bool) -> Vec<String> {
    let names = types.iter().map(|&ty| type_name(semantics, ty, in_file));
    names.collect()
}

fn angled(semantics: &Semantics, arguments: &[TypeId], in_file: bool) -> String {
    match arguments {
        [] => String::new(),
        _ => format!("<{}>", type_names(semantics, arguments, in_file).join(", ")),
    }
}

pub(super) fn quoted(string: &str) -> String {
    let mut text = String::from('"');
    for character in string.chars() {
        match character {
            '"' | '\\' | '\n' | '\r' | '\t' => text.extend(character.escape_default()),
            _ if character.is_control() => text.extend(character.escape_unicode()),
            _ => text.push(character),
        }
    }
    text + "\""
}
