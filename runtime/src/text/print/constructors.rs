//! Prints one node in constructor syntax. Its parts may be in their notations again.

use std::fmt::Write;

use super::super::grammar::Follower;
use super::super::matching::spine;
use super::super::schema::{Kind, Shape};
use super::super::tree::{Node, NodeId};
use super::{Place, Printer, TokenKind};
use crate::Float;

impl<'a> Printer<'a> {
    pub(super) fn by_constructor(&mut self, id: NodeId, ty: u32, place: Place) {
        let children = self.tree.children(id);
        match (self.tree.node(id), self.schema.kind(ty)) {
            (Node::Construct(constructor), _) => self.construct(id, *constructor, place),
            (Node::Int(number), _) => self.signed(number.to_string(), place),
            (Node::Metavariable(text), _)
                if self.schema.is_float(ty)
                    && text.parse::<Float>().is_ok_and(|it| it.to_string() == *text) =>
            {
                self.signed(text.clone(), place)
            }
            (Node::String(text), _) => self.text(TokenKind::String, quote(text)),
            (Node::Location(number), _) => self.text(TokenKind::Number, format!("@{number}")),
            (Node::Metavariable(name), _) => self.text(TokenKind::Metavariable, name),
            (Node::Array, kind) => {
                let element = if let &Kind::Array { element } = kind { element } else { ty };
                self.sequence("[]", children, |printer, &child| {
                    printer.value(child, element, Place::default())
                });
            }
            (Node::Map | Node::Store, _) => {
                self.sequence("{}", children.chunks(2), |printer, entry| {
                    printer.equation(entry, ty)
                });
            }
        }
    }

    fn signed(&mut self, number: String, place: Place) {
        self.parenthesised(place.argument && number.starts_with('-'), |printer| {
            printer.text(TokenKind::Number, number)
        });
    }

    /// `key = value`, in a map or a store of type `ty`.
    pub(super) fn equation(&mut self, entry: &[NodeId], ty: u32) {
        let (key, value) = match *self.schema.kind(ty) {
            Kind::Map { key, value } => (Some(key), value),
            Kind::Store { content } => (None, content),
            _ => (None, ty),
        };
        match key {
            Some(key) => self.value(entry[0], key, Place::default()),
            None => self.by_constructor(entry[0], ty, Place::default()),
        }
        for &content in &entry[1..] {
            self.fixed(" = ");
            self.value(content, value, Place::default());
        }
    }

    fn construct(&mut self, id: NodeId, constructor: u32, place: Place) {
        let constructor = self.schema.constructor(constructor);
        let fields = self.tree.children(id).iter().copied().zip(constructor.fields.iter().copied());
        let tuple = |printer: &mut Self| {
            printer.sequence("()", fields.clone(), |printer, (field, ty)| {
                printer.value(field, ty, Place::default())
            });
        };
        let applied = |printer: &mut Self, name: &'a str| {
            printer.text(TokenKind::Constructor, name);
            match fields.len() {
                0 => {}
                1 => fields.clone().for_each(|(field, ty)| {
                    printer.fixed(" ");
                    printer.value(field, ty, Place { argument: true, ..Place::default() });
                }),
                _ => {
                    printer.fixed(" ");
                    tuple(printer);
                }
            }
        };
        match self.schema.kind(constructor.owner) {
            Kind::Variant(Shape::Tuple, _) => tuple(self),
            Kind::Variant(Shape::Record(names), _) => {
                self.sequence(
                    "()",
                    names.iter().zip(fields.clone()),
                    |printer, (name, (field, ty))| {
                        printer.text(TokenKind::Identifier, name);
                        printer.fixed(" = ");
                        printer.value(field, ty, Place::default());
                    },
                );
            }
            Kind::Variant(Shape::List, _) => {
                let (elements, tail) = spine(self.tree, id);
                let items = (elements.into_iter().map(|element| ("", element)))
                    .chain(tail.map(|tail| ("..", tail)));
                self.sequence("[]", items, |printer, (prefix, item)| {
                    printer.fixed(prefix);
                    printer.value(item, constructor.fields[0], Place::default());
                });
            }
            Kind::Variant(Shape::Closure, _) => {
                self.fixed("<");
                applied(self, &constructor.name);
                self.fixed(">");
            }
            _ => {
                let touches_another = place.argument
                    || place.juxtaposed_in.is_some()
                    || matches!(place.follower, Some(Follower::HoleOf(_)));
                self.parenthesised(touches_another && fields.len() > 0, |printer| {
                    applied(printer, &constructor.label)
                });
            }
        }
    }

    fn sequence<Item>(
        &mut self,
        brackets: &'a str,
        items: impl IntoIterator<Item = Item>,
        mut write: impl FnMut(&mut Self, Item),
    ) {
        let mut items = items.into_iter().peekable();
        // As two tokens they would be spaced wherever a notation has the token `[]`.
        if items.peek().is_none() {
            return self.fixed(brackets);
        }
        let (open, close) = brackets.split_at(1);
        self.fixed(open);
        for (position, item) in items.enumerate() {
            if position > 0 {
                self.fixed(", ");
            }
            write(self, item);
        }
        self.fixed(close);
    }
}

pub(super) fn quote(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '\n' | '\r' | '\t' | '\\' | '"' => quoted.extend(character.escape_default()),
            _ if character.is_control() => _ = write!(quoted, "{}", character.escape_unicode()),
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}
