//! Prints the terms of any style.
//!
//! The notations know nothing of a derived constructor's form, nor of a value where a term should
//! be. So each such part is cut out, the rest is printed around a placeholder, and the part is
//! printed into its place.

use std::ops::Range;

use skel_lang::core::{Semantics, TypeId};
use skel_runtime::deeper;
use skel_runtime::text::grammar::Production;
use skel_runtime::text::{
    Kind, Node, NodeId, Schema, Shape, Syntax, Token, TokenKind, Tree, TreePrinter,
};
use skel_transform::{Derivation, Style};

use super::forms::{FINISHED, Form, Forms, bindings, forms, normal_outcomes};
use super::{Parameters, brackets};

/// Before the number of a part that is cut out. No other metavariable starts so.
const PLACEHOLDER: char = '§';

pub struct Presenter<'a> {
    schema: &'a Schema,
    syntax: Syntax,
    /// One for each type.
    printers: Vec<TreePrinter<'a>>,
    forms: Forms,
    /// Whether a call in progress is set off from a part that has not started.
    marks_calls: bool,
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
        Self::hiding(semantics, schema, derivation, &Parameters::new(), syntax)
    }

    /// A machine's states leave these arguments out.
    pub fn hiding(
        semantics: &Semantics,
        schema: &'a Schema,
        derivation: Option<&Derivation>,
        hidden: &Parameters,
        syntax: Syntax,
    ) -> Self {
        let styled =
            derivation.filter(|it| it.style() != Style::Paper && syntax == Syntax::Notation);
        let forms = styled.map(|derivation| {
            let derived = forms(semantics, schema, derivation, hidden);
            bindings(semantics, schema).into_iter().chain(derived).collect()
        });
        let printers =
            semantics.types.indices().map(|ty| schema.printer(ty.raw(), syntax)).collect();
        Presenter { schema, syntax, printers, forms: forms.unwrap_or_default(), marks_calls: true }
    }

    /// For the values of a run, which need fewer signs than the variables of a rule.
    pub fn of_values(mut self, semantics: &Semantics, derivation: &Derivation) -> Self {
        if !self.forms.is_empty() {
            let bare = normal_outcomes(semantics, derivation);
            self.forms.values_mut().for_each(|form| form.strip(&bare));
            self.forms.extend(bare);
        }
        Presenter { marks_calls: false, ..self }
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
    cut_out: Vec<Cut<'a>>,
}

#[derive(Clone, Copy)]
enum Cut<'a> {
    /// A node, of this type.
    Node(NodeId, u32),
    /// A form over the fields of a node.
    Form(&'a Form, NodeId),
}

impl<'a> Writer<'a> {
    fn node(&self, id: NodeId, ty: u32) -> Text {
        match (self.presenter.form(self.tree.node(id)), self.tree.node(id)) {
            (Some(form), _) => self.own_form(form, id),
            (None, Node::Metavariable(name)) if self.mark != Some(id) => {
                Text::of(TokenKind::Metavariable, name)
            }
            (None, _) => self.plain(ty, |plain| self.copy(id, Some(ty), plain)),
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
            self.node(self.tree.children(id)[position], self.field_type(id, position).unwrap_or(0))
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
            Form::Construct(constructor, _) => {
                let ty = schema.constructor(constructor.raw()).owner;
                self.plain(ty, |plain| self.fill(form, id, ty, plain))
            }
            Form::Running(call, index) if self.presenter.marks_calls => {
                let mut text = Text::of(TokenKind::Symbol, "⟨");
                text.append(self.form(call, id));
                text.append(Text::of(TokenKind::Symbol, &format!("⟩{index}")));
                text
            }
            Form::Running(call, _) => self.form(call, id),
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
                        Cut::Node(id, ty) => deeper(|| self.node(id, ty)),
                        Cut::Form(form, id) => deeper(|| self.form(form, id)),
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

    /// Copies a node of type `ty`, if that is known, down to the parts that are cut out.
    fn copy(&self, id: NodeId, ty: Option<u32>, plain: &mut Plain<'a>) -> NodeId {
        let copy = match (self.presenter.form(self.tree.node(id)), ty) {
            (Some(Form::Push(..)), _) | (Some(_), None) => return plain.cut(Cut::Node(id, 0)),
            (Some(form), Some(ty)) => deeper(|| self.fill(form, id, ty, plain)),
            (None, _) => {
                let children =
                    self.tree.children(id).iter().enumerate().map(|(position, &child)| {
                        deeper(|| self.copy(child, self.field_type(id, position), plain))
                    });
                let children = Vec::from_iter(children);
                plain.tree.add(self.tree.node(id).clone(), &children)
            }
        };
        plain.mark = plain.mark.or((self.mark == Some(id)).then_some(copy));
        copy
    }

    /// Like [`Writer::copy`], for a form over the fields of `id` that stands for a `wanted`.
    fn fill(&self, form: &'a Form, id: NodeId, wanted: u32, plain: &mut Plain<'a>) -> NodeId {
        let schema = self.presenter.schema;
        match form {
            Form::Running(call, _) if !self.presenter.marks_calls => {
                self.fill(call, id, wanted, plain)
            }
            Form::Sequence(parts) if parts.len() == 1 => self.fill(&parts[0], id, wanted, plain),
            Form::Field(position) => self.convert(id, *position, wanted, plain),
            Form::Leaf(node) => plain.tree.add(node.clone(), &[]),
            Form::Construct(built, parts) if let Some(built) = self.among(wanted, built.raw()) => {
                let parts = parts.iter().zip(&schema.constructor(built).fields);
                let children = Vec::from_iter(parts.map(|(it, &ty)| self.fill(it, id, ty, plain)));
                plain.tree.add(Node::Construct(built), &children)
            }
            _ => plain.cut(Cut::Form(form, id)),
        }
    }

    /// A field of `parent` that stands for a `wanted`. A list of values is then a list of terms.
    fn convert(
        &self,
        parent: NodeId,
        position: usize,
        wanted: u32,
        plain: &mut Plain<'a>,
    ) -> NodeId {
        let (id, ty) = (self.tree.children(parent)[position], self.field_type(parent, position));
        match *self.tree.node(id) {
            ref node if ty == Some(wanted) || self.presenter.form(node).is_some() => {
                self.copy(id, Some(wanted), plain)
            }
            Node::Construct(built) if let Some(built) = self.among(wanted, built) => {
                let fields = self.presenter.schema.constructor(built).fields.iter().enumerate();
                let children = fields.map(|(at, &ty)| deeper(|| self.convert(id, at, ty, plain)));
                let children = Vec::from_iter(children);
                let copy = plain.tree.add(Node::Construct(built), &children);
                plain.mark = plain.mark.or((self.mark == Some(id)).then_some(copy));
                copy
            }
            _ => plain.cut(Cut::Node(id, ty.unwrap_or(0))),
        }
    }

    /// The constructor itself if it builds a `wanted`, or its like if both types are lists.
    fn among(&self, wanted: u32, constructor: u32) -> Option<u32> {
        let schema = self.presenter.schema;
        let owner = schema.constructor(constructor).owner;
        match (schema.kind(owner), schema.kind(wanted)) {
            _ if owner == wanted => Some(constructor),
            (Kind::Variant(Shape::List, ours), Kind::Variant(Shape::List, theirs)) => {
                Some(theirs[ours.iter().position(|&it| it == constructor)?])
            }
            _ => None,
        }
    }

    fn field_type(&self, id: NodeId, position: usize) -> Option<u32> {
        match *self.tree.node(id) {
            Node::Construct(it) if it != FINISHED => {
                Some(self.presenter.schema.constructor(it).fields[position])
            }
            _ => None,
        }
    }
}

impl<'a> Plain<'a> {
    fn cut(&mut self, part: Cut<'a>) -> NodeId {
        self.cut_out.push(part);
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
