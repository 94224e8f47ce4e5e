//! A tree to text. The printer keeps a stack of what is left to write; `constructors` and
//! `notation` each say what one node adds to it.

mod choice;
mod constructors;
mod notation;
mod output;

use std::borrow::Cow;
use std::ops::Range;

pub use output::{Token, TokenKind};

use super::grammar::{Follower, Reading};
use super::lexicon::Lexicon;
use super::matching::Subject;
use super::schema::{Schema, Syntax};
use super::scope::Scope;
use super::tree::{Node, NodeId, Tree};
use choice::Chooser;
use output::Output;

impl Schema {
    /// The text of a value of type `ty`. What can be read at all reads back as the same tree.
    pub fn print(&self, tree: &Tree, ty: u32, syntax: Syntax) -> String {
        self.write(tree, ty, syntax, Output::default()).text
    }

    /// Like [`Schema::print`], but stops with `…` after `limit` characters.
    pub fn print_brief(&self, tree: &Tree, ty: u32, syntax: Syntax, limit: usize) -> String {
        let output =
            Output { limit: Some(limit.saturating_add(1).saturating_mul(4)), ..Output::default() };
        let text = self.write(tree, ty, syntax, output).text;
        match text.char_indices().nth(limit) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text,
        }
    }

    /// The text, and the bytes of it that show the node `mark`. If a production or a list takes
    /// that node apart, they show the nearest node above it that is printed whole.
    pub fn print_marked(
        &self,
        tree: &Tree,
        ty: u32,
        syntax: Syntax,
        mark: NodeId,
    ) -> (String, Option<Range<usize>>) {
        let mut holds_mark = Vec::with_capacity(tree.ids().len());
        for id in tree.ids() {
            let holds =
                id == mark || tree.children(id).iter().any(|child| holds_mark[child.index()]);
            holds_mark.push(holds);
        }
        let output = self.write(tree, ty, syntax, Output { holds_mark, ..Output::default() });
        (output.text, output.marked)
    }

    /// The text in pieces, for typesetting.
    pub fn tokens(&self, tree: &Tree, ty: u32, syntax: Syntax) -> Vec<Token> {
        let output = Output { tokens: Some(Vec::new()), ..Output::default() };
        self.write(tree, ty, syntax, output).tokens.unwrap_or_default()
    }

    fn write(&self, tree: &Tree, ty: u32, syntax: Syntax, output: Output) -> Output {
        let lexicon = Lexicon::new(self, ty);
        let mut holes = self.grammar.productions.iter().flat_map(|production| &production.holes);
        let mut printer = Printer {
            schema: self,
            tree,
            lexicon: &lexicon,
            chooser: (syntax == Syntax::Notation).then(|| Chooser::new(self, tree, &lexicon)),
            scope: holes.any(|hole| hole.reading == Reading::Index).then(Scope::default),
            passed: Vec::new(),
            tasks: Vec::new(),
            output,
        };
        printer.value(tree.root(), ty, Place::default());
        printer.run();
        printer.output
    }
}

struct Printer<'a> {
    schema: &'a Schema,
    tree: &'a Tree,
    lexicon: &'a Lexicon<'a>,
    /// Absent in constructor syntax.
    chooser: Option<Chooser<'a>>,
    /// Kept only if some notation has de Bruijn indices to name.
    scope: Option<Scope<'a>>,
    /// The notations that have handed the current value on to another.
    passed: Vec<u32>,
    /// A task pushes its parts in the order of the text; `run` then turns them round.
    tasks: Vec<Task<'a>>,
    output: Output,
}

enum Task<'a> {
    Text(TokenKind, Cow<'a, str>),
    /// Fixed text, whose spaces merge with those around it.
    Fixed(&'a str),
    Value {
        subject: Subject,
        ty: u32,
        reading: Reading,
        place: Place,
    },
    Bind(Cow<'a, str>),
    Leave(usize),
    EndMark,
    AfterPrefixMinus,
}

/// What stands around a value, which decides whether it needs brackets.
#[derive(Clone, Copy, Default)]
struct Place {
    /// The production whose last hole starts with the value.
    after: Option<u32>,
    /// The production in which another hole comes just before the value.
    juxtaposed_in: Option<u32>,
    follower: Option<Follower>,
    /// Whether the value is the argument of a constructor.
    argument: bool,
    /// Whether the value is the same as the one before, handed on to another notation.
    handed_on: bool,
}

impl<'a> Printer<'a> {
    fn run(&mut self) {
        while let Some(task) = self.tasks.pop().filter(|_| !self.output.is_full()) {
            let first = self.tasks.len();
            let lexicon = self.chooser.is_some().then_some(self.lexicon);
            match task {
                Task::Text(kind, text) => self.output.write(kind, &text, lexicon),
                Task::Fixed(text) => self.output.write_fixed(text, lexicon),
                Task::Value { subject, ty, reading, place } => {
                    self.open(subject, ty, reading, place)
                }
                Task::Bind(name) => {
                    self.scope.iter_mut().for_each(|scope| scope.bind(name.clone()))
                }
                Task::Leave(depth) => self.scope.iter_mut().for_each(|scope| scope.leave(depth)),
                Task::AfterPrefixMinus => self.output.after_prefix_minus = true,
                Task::EndMark => self.output.end_mark(),
            }
            self.tasks[first..].reverse();
        }
    }

    fn open(&mut self, subject: Subject, ty: u32, reading: Reading, place: Place) {
        let Subject::Node(id) = subject else {
            return self.entry(subject, ty, reading, place);
        };
        let marked = !place.handed_on && self.output.begin_mark(id);
        if let Node::Metavariable(name) = self.tree.node(id)
            && !self.schema.is_float(ty)
        {
            self.text(TokenKind::Metavariable, name);
        } else if !self.by_reading(subject, ty, reading, place) {
            self.by_constructor(id, ty, place);
        }
        self.tasks.extend(marked.then_some(Task::EndMark));
    }

    /// A value as its type says: in the type's notation, or else in constructor syntax.
    fn value(&mut self, id: NodeId, ty: u32, place: Place) {
        self.tasks.push(Task::Value {
            subject: Subject::Node(id),
            ty,
            reading: Reading::Unwritten,
            place,
        });
    }

    fn text(&mut self, kind: TokenKind, text: impl Into<Cow<'a, str>>) {
        self.tasks.push(Task::Text(kind, text.into()));
    }

    fn fixed(&mut self, text: &'a str) {
        self.tasks.push(Task::Fixed(text));
    }

    /// Writes `inside`, in parentheses if they are `needed`.
    fn parenthesised(&mut self, needed: bool, inside: impl FnOnce(&mut Self)) {
        self.tasks.extend(needed.then_some(Task::Fixed("(")));
        inside(self);
        self.tasks.extend(needed.then_some(Task::Fixed(")")));
    }
}
