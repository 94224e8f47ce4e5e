//! A tree to text. The printer keeps a stack of what is left to write; `constructors` and
//! `notation` each say what one node adds to it.

mod api;
mod brackets;
mod constructors;
mod names;
mod notation;
mod output;
mod size;
mod units;

use std::borrow::Cow;

pub use api::TreePrinter;
pub use output::{Token, TokenKind};

use super::annex::SortId;
use super::choice::Chooser;
use super::grammar::Reading;
use super::lexicon::Lexicon;
use super::matching::Subject;
use super::pace::{Pace, Stopped};
use super::schema::Schema;
use super::tree::{Node, NodeId, Tree};
use brackets::{After, Place, Policy};
use names::{Name, Names};
use output::{Minus, Output};

struct Printer<'a> {
    schema: &'a Schema,
    tree: &'a Tree,
    lexicon: &'a Lexicon<'a>,
    /// Absent in constructor syntax.
    chooser: Option<&'a Chooser<'a>>,
    policy: Policy,
    /// Kept only if some notation has de Bruijn indices to name.
    names: Option<Names<'a>>,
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
    Value(Part, Place),
    Indent(u32),
    Dedent(u32),
    Bind(Name<'a>),
    Leave(usize),
    /// A binder follows that is printed with these names.
    BeginBinder(Vec<Name<'a>>),
    EndBinder,
    EndMark,
    AfterMinus(Minus),
}

/// A value, and how the hole that it fills is read.
#[derive(Clone, Copy)]
struct Part {
    subject: Subject,
    /// For an entry, the type of its map.
    ty: u32,
    reading: Reading,
    sort: SortId,
}

impl<'a> Printer<'a> {
    fn run(&mut self, pace: &mut Pace) -> Result<(), Stopped> {
        while let Some(task) = self.tasks.pop().filter(|_| !self.output.is_full()) {
            let first = self.tasks.len();
            let lexicon = self.chooser.map(|_| self.lexicon);
            match (task, &mut self.names) {
                (Task::Text(kind, text), _) => {
                    self.output.make_room(&text, pace)?;
                    self.output.write(kind, &text, lexicon);
                }
                (Task::Fixed(text), _) => {
                    self.output.make_room(text, pace)?;
                    self.output.write_fixed(text, lexicon);
                }
                (Task::Value(part, place), _) => self.open(part, place, pace)?,
                (Task::Indent(steps), _) => self.output.indent += steps as usize,
                (Task::Dedent(steps), _) => self.output.indent -= steps as usize,
                (Task::AfterMinus(minus), _) => self.output.minus = Some(minus),
                (Task::EndMark, _) => self.output.end_mark(),
                (Task::Bind(name), Some(names)) => names.bind(name),
                (Task::Leave(size), Some(names)) => names.scope.leave(size),
                (Task::BeginBinder(spelt), Some(names)) => names.begin_binder(spelt),
                (Task::EndBinder, Some(names)) => names.end_binder(),
                (_, None) => {}
            }
            self.tasks[first..].reverse();
            pace.steps(self.tasks.len() - first)?;
        }
        Ok(())
    }

    fn open(&mut self, part: Part, place: Place, pace: &mut Pace) -> Result<(), Stopped> {
        let id = match part.subject {
            Subject::Node(id) => id,
            Subject::Entry(entry) => {
                if !self.by_reading(part, place, pace)? {
                    self.equation(&entry, part.ty);
                }
                return Ok(());
            }
        };
        let marked = !place.handed_on && self.output.begin_mark(id);
        if let Node::Metavariable(name) = self.tree.node(id)
            && !self.schema.is_float(part.ty)
        {
            self.text(TokenKind::Metavariable, name);
        } else if !self.by_reading(part, place, pace)? {
            self.output.is_unreadable = true;
            self.by_constructor(id, part.ty, place);
        }
        self.tasks.extend(marked.then_some(Task::EndMark));
        Ok(())
    }

    /// A value as its type says: in the type's notation, or else in constructor syntax.
    fn value(&mut self, id: NodeId, ty: u32, place: Place) {
        let part = Part { subject: Subject::Node(id), ty, reading: Reading::Unwritten, sort: None };
        self.tasks.push(Task::Value(part, place));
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
