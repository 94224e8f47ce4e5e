//! Prints the terms of any style.
//!
//! The notations know nothing of a derived constructor's form, nor of a value where a term should
//! be. So each such part is cut out, the rest is printed around a placeholder, and the part is
//! printed into its place.

use std::ops::Range;

use skel_lang::core::{Semantics, TypeId};
use skel_runtime::deeper;
use skel_runtime::text::grammar::Production;
use skel_runtime::text::{Node, NodeId, Schema, Syntax, Token, TokenKind, Tree, TreePrinter};
use skel_transform::{Derivation, Style};

use super::brackets;
use super::forms::{FINISHED, Form, Forms, bindings, forms};

/// Before the number of a part that is cut out. No other metavariable starts so.
const PLACEHOLDER: char = '§';

pub struct Presenter<'a> {
    schema: &'a Schema,
    syntax: Syntax,
    /// One for each type.
    printers: Vec<TreePrinter<'a>>,
    forms: Forms,
}

/// Tokens, and the bytes of their text that are marked.
#[derive(Default)]
struct Text {
    tokens: Vec<Token>,
    length: usize,
    marked: Option<Range<usize>>,
}

impl<'a> Presenter<'a> {
    /// `semantics` is relabelled. Constructor syntax shows derived constructors as they are.
    pub fn new(
        semantics: &Semantics,
        schema: &'a Schema,
        derivation: Option<&Derivation>,
        syntax: Syntax,
    ) -> Self {
        let styled =
            derivation.filter(|it| it.style() != Style::Paper && syntax == Syntax::Notation);
        let forms = styled.map(|derivation| {
            bindings(semantics, schema).into_iter().chain(forms(semantics, derivation)).collect()
        });
        let printers =
            semantics.types.indices().map(|ty| schema.printer(ty.raw(), syntax)).collect();
        Presenter { schema, syntax, printers, forms: forms.unwrap_or_default() }
    }

    pub fn schema(&self) -> &'a Schema {
        self.schema
    }

    pub fn syntax(&self) -> Syntax {
        self.syntax
    }

    /// Whether a finished term looks like its value.
    pub fn hides_ret(&self) -> bool {
        self.forms.contains_key(&FINISHED)
    }

    /// The text, and the bytes that show `mark`.
    pub fn print(
        &self,
        tree: &Tree,
        ty: TypeId,
        mark: Option<NodeId>,
    ) -> (String, Option<Range<usize>>) {
        if tree.ids().any(|id| self.form(tree.node(id)).is_some()) {
            let writer = Writer { presenter: self, tree, mark, is_unwanted: &|_| false };
            let text = writer.node(tree.root(), ty.raw());
            return (text.tokens.into_iter().map(|token| token.text).collect(), text.marked);
        }
        match mark {
            Some(mark) => self.printers[ty.index()].print_marked(tree, mark),
            None => (self.printers[ty.index()].print_brief(tree, usize::MAX), None),
        }
    }

    pub fn tokens(
        &self,
        tree: &Tree,
        ty: TypeId,
        is_unwanted: &dyn Fn(&Production) -> bool,
    ) -> Vec<Token> {
        Writer { presenter: self, tree, mark: None, is_unwanted }.node(tree.root(), ty.raw()).tokens
    }

    fn form(&self, node: &Node) -> Option<&Form> {
        if let Node::Construct(constructor) = node { self.forms.get(constructor) } else { None }
    }
}

struct Writer<'a> {
    presenter: &'a Presenter<'a>,
    tree: &'a Tree,
    mark: Option<NodeId>,
    is_unwanted: &'a dyn Fn(&Production) -> bool,
}

/// What the notations print in one go.
#[derive(Default)]
struct Plain<'a> {
    tree: Tree,
    mark: Option<NodeId>,
    /// Each form, with the node whose fields it shows, and whether it is that node's own.
    cut_out: Vec<(&'a Form, NodeId, bool)>,
}

impl<'a> Writer<'a> {
    fn node(&self, id: NodeId, ty: u32) -> Text {
        match (self.presenter.form(self.tree.node(id)), self.tree.node(id)) {
            (Some(form), _) => self.own_form(form, id),
            (None, Node::Metavariable(name)) if self.mark != Some(id) => {
                Text::of(TokenKind::Metavariable, name)
            }
            (None, _) => self.plain(ty, |plain| self.copy(id, plain)),
        }
    }

    fn own_form(&self, form: &'a Form, id: NodeId) -> Text {
        let mut text = deeper(|| self.form(form, id));
        if self.mark == Some(id) && text.marked.is_none() {
            text.marked = Some(0..text.length);
        }
        text
    }

    fn form(&self, form: &'a Form, id: NodeId) -> Text {
        let schema = self.presenter.schema;
        let field = |position: usize| {
            let ty = match *self.tree.node(id) {
                Node::Construct(it) if it != FINISHED => schema.constructor(it).fields[position],
                _ => 0,
            };
            self.node(self.tree.children(id)[position], ty)
        };
        match form {
            Form::Token(token) => Text::of(token.kind, &token.text),
            Form::Field(position) => field(*position),
            Form::Name(position) => match self.tree.node(self.tree.children(id)[*position]) {
                Node::String(name) if brackets::is_name(name) => {
                    Text::of(TokenKind::Identifier, name)
                }
                _ => field(*position),
            },
            Form::Construct(constructor, _) => self
                .plain(schema.constructor(constructor.raw()).owner, |plain| {
                    self.fill(form, id, plain)
                }),
            Form::Leaf(Node::String(text)) => Text::of(TokenKind::String, &format!("{text:?}")),
            Form::Leaf(Node::Int(number)) => Text::of(TokenKind::Number, &number.to_string()),
            Form::Leaf(_) => Text::default(),
            Form::Sequence(parts) => {
                let mut text = Text::default();
                parts.iter().for_each(|part| text.append(self.form(part, id)));
                text
            }
            Form::Push(frame, rest) => {
                let (mut text, frame) = (Text::default(), self.form(frame, id));
                let is_open = brackets::is_open(&frame.tokens);
                text.append_in_brackets(frame, is_open);
                // The rest of the stack was there before.
                if self.mark == Some(id) {
                    text.marked = Some(0..text.length);
                }
                text.append(Text::of(TokenKind::Space, " "));
                text.append(Text::of(TokenKind::Symbol, "·"));
                text.append(Text::of(TokenKind::Space, " "));
                text.append(field(*rest));
                text
            }
        }
    }

    fn plain(&self, ty: u32, build: impl FnOnce(&mut Plain<'a>) -> NodeId) -> Text {
        let printer = &self.presenter.printers[ty as usize];
        let mut plain = Plain::default();
        build(&mut plain);
        let tokens = printer.tokens_without(&plain.tree, self.is_unwanted);
        let marked = plain.mark.and_then(|mark| printer.print_marked(&plain.tree, mark).1);
        let (mut text, mut read, mut start) = (Text::default(), 0, 0);
        for (position, token) in tokens.iter().enumerate() {
            if marked.as_ref().is_some_and(|marked| marked.start == read) {
                start = text.length;
            }
            let number =
                token.text.strip_prefix(PLACEHOLDER).and_then(|it| it.parse::<usize>().ok());
            match number.filter(|_| token.kind == TokenKind::Metavariable) {
                Some(number) => {
                    let part = match plain.cut_out[number] {
                        (form, id, true) => self.own_form(form, id),
                        (form, id, false) => self.form(form, id),
                    };
                    let (before, after) = (&tokens[..position], &tokens[position + 1..]);
                    let are_needed = brackets::are_needed(before, &part.tokens, after);
                    text.append_in_brackets(part, are_needed);
                }
                None => text.append(Text::of(token.kind, &token.text)),
            }
            read += token.text.len();
            if marked.as_ref().is_some_and(|marked| marked.end == read) {
                text.marked = Some(start..text.length);
            }
        }
        text
    }

    fn copy(&self, id: NodeId, plain: &mut Plain<'a>) -> NodeId {
        if let Some(form) = self.presenter.form(self.tree.node(id)) {
            return plain.cut(form, id, true);
        }
        let children = self.tree.children(id).iter();
        let children = Vec::from_iter(children.map(|&child| deeper(|| self.copy(child, plain))));
        let copy = plain.tree.add(self.tree.node(id).clone(), &children);
        plain.mark = plain.mark.or((self.mark == Some(id)).then_some(copy));
        copy
    }

    /// Like [`Writer::copy`], for a form over the fields of `id`.
    fn fill(&self, form: &'a Form, id: NodeId, plain: &mut Plain<'a>) -> NodeId {
        match form {
            Form::Field(position) => self.copy(self.tree.children(id)[*position], plain),
            Form::Leaf(node) => plain.tree.add(node.clone(), &[]),
            Form::Construct(constructor, parts) => {
                let children = Vec::from_iter(parts.iter().map(|part| self.fill(part, id, plain)));
                plain.tree.add(Node::Construct(constructor.raw()), &children)
            }
            _ => plain.cut(form, id, false),
        }
    }
}

impl<'a> Plain<'a> {
    fn cut(&mut self, form: &'a Form, id: NodeId, is_own: bool) -> NodeId {
        self.cut_out.push((form, id, is_own));
        self.tree.add(Node::Metavariable(format!("{PLACEHOLDER}{}", self.cut_out.len() - 1)), &[])
    }
}

impl Text {
    fn of(kind: TokenKind, text: &str) -> Text {
        Text {
            tokens: vec![Token { kind, text: text.to_owned() }],
            length: text.len(),
            marked: None,
        }
    }

    fn append(&mut self, other: Text) {
        let moved = other.marked.map(|it| self.length + it.start..self.length + it.end);
        self.marked = self.marked.take().or(moved);
        self.length += other.length;
        self.tokens.extend(other.tokens);
    }

    fn append_in_brackets(&mut self, other: Text, are_needed: bool) {
        let bracket = |text| are_needed.then(|| Text::of(TokenKind::Symbol, text));
        let parts = [bracket("("), Some(other), bracket(")")];
        parts.into_iter().flatten().for_each(|part| self.append(part));
    }
}
