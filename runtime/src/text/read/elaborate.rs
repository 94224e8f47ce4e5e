//! Builds the value that a parse stands for, and resolves its variables on the way down.

use std::collections::HashMap;
use std::ops::Range;

use super::super::annex::{Annex, Slot, SortId};
use super::super::grammar::{Meaning, Production, Reading};
use super::super::pace::Pace;
use super::super::schema::{Kind, Schema};
use super::super::scope::Scope;
use super::super::tree::{Node, NodeId, Tree};
use super::cursor::{integer, unquote};
use super::error::ReadError;
use super::lines::Lines;
use super::parser::{Parse, Phrase};

pub(super) fn elaborate(
    schema: &Schema,
    annex: &Annex,
    parse: &Parse,
    text: &str,
    pace: &mut Pace,
) -> Result<Tree, ReadError> {
    let position =
        |phrase: &Phrase| if let Phrase::Position(at) = phrase { Some(*at) } else { None };
    let mut builder = Builder {
        schema,
        annex,
        lines: Lines::new(text, parse.phrases.iter().filter_map(position).collect()),
        parse,
        text,
        tree: Tree::default(),
        scope: Scope::default(),
        free: HashMap::new(),
    };
    let mut values: Vec<NodeId> = Vec::new();
    let mut tasks = vec![Task::Enter(parse.whole, None)];
    while let Some(task) = tasks.pop() {
        pace.steps(1)?;
        match task {
            Task::Enter(phrase, hole) => values.extend(builder.enter(phrase, hole, &mut tasks)?),
            Task::Bind(phrase, hole) => builder.bind(phrase, hole),
            Task::Leave(depth) => builder.scope.leave(depth),
            Task::Build(production) => {
                let first = values.len() - production.holes.len();
                let value = builder.build(&production.meaning, &values[first..]);
                values.truncate(first);
                values.push(value);
            }
            Task::Collect(ty, count) => {
                let elements = values.split_off(values.len() - count);
                values.push(builder.collect(ty, elements));
            }
        }
    }
    let mut tree = builder.tree;
    // A hole that the meaning drops may have been built after the value itself.
    if values[0] != tree.root() {
        let children = tree.children(values[0]).to_vec();
        tree.add(tree.node(values[0]).clone(), &children);
    }
    Ok(tree)
}

enum Task<'a> {
    /// A phrase, and the hole that it fills.
    Enter(usize, Option<Slot<'a>>),
    Bind(usize, Slot<'a>),
    Leave(usize),
    Build(&'a Production),
    /// A type of lists, options, arrays or maps, and a number of elements.
    Collect(u32, usize),
}

struct Builder<'a> {
    schema: &'a Schema,
    annex: &'a Annex,
    lines: Lines,
    parse: &'a Parse,
    text: &'a str,
    tree: Tree,
    scope: Scope<'a>,
    /// In an open program, the free variables of each sort, numbered as they first occur.
    free: HashMap<SortId, HashMap<&'a str, usize>>,
}

impl<'a> Builder<'a> {
    /// Gives the value of a leaf, and pushes the tasks that build any other phrase.
    fn enter(
        &mut self,
        phrase: usize,
        hole: Option<Slot<'a>>,
        tasks: &mut Vec<Task<'a>>,
    ) -> Result<Option<NodeId>, ReadError> {
        match (&self.parse.phrases[phrase], hole) {
            (&Phrase::Production(production, ref parts), _) => {
                let (grammar, annex) = (&self.schema.grammar, self.annex);
                tasks.push(Task::Build(grammar.production(production)));
                for (hole, &part) in annex.slots(grammar, production).zip(parts).rev() {
                    tasks
                        .extend((!hole.binders.is_empty()).then(|| Task::Leave(self.scope.size())));
                    tasks.push(Task::Enter(part, Some(hole)));
                    let binders = hole.binders.iter().rev().map(|&binder| binder as usize);
                    tasks.extend(binders.map(|binder| {
                        Task::Bind(parts[binder], annex.slot(grammar, production, binder))
                    }));
                }
            }
            (Phrase::Repetition(elements), Some(hole)) => {
                tasks.push(Task::Collect(hole.ty, elements.len()));
                tasks
                    .extend(elements.iter().rev().map(|&element| Task::Enter(element, Some(hole))));
            }
            (Phrase::Leaf(place), Some(hole)) => {
                let node = self.leaf(place.clone(), hole)?;
                return Ok(Some(self.tree.add(node, &[])));
            }
            (&Phrase::Position(at), Some(hole)) => {
                let number = hole.detail.position.map(|position| self.lines.get(at, position));
                return Ok(number.map(|number| self.tree.add(Node::Int(number.into()), &[])));
            }
            (_, None) => unreachable!("a program is a production"),
        }
        Ok(None)
    }

    fn leaf(&mut self, place: Range<usize>, hole: Slot) -> Result<Node, ReadError> {
        let (text, sort) = (&self.text[place.clone()], hole.detail.sort);
        Ok(match hole.reading {
            Reading::Number => Node::Int(integer(text)),
            Reading::Quoted => Node::String(unquote(self.text, place)?),
            Reading::Index => Node::Int(self.resolve(sort, place)?.into()),
            Reading::Name => self.resolve(sort, place).map(|_| Node::String(text.to_owned()))?,
            _ if text.contains('\r') => {
                Node::String(text.replace("\r\n", "\n").replace('\r', "\n"))
            }
            _ => Node::String(text.to_owned()),
        })
    }

    fn resolve(&mut self, sort: SortId, place: Range<usize>) -> Result<usize, ReadError> {
        let name = &self.text[place.clone()];
        match self.scope.index(sort, name) {
            Some(index) => Ok(index),
            None if self.schema.grammar.open_programs => {
                let free = self.free.entry(sort).or_default();
                let unseen = free.len();
                Ok(self.scope.depth(sort) + *free.entry(name).or_insert(unseen))
            }
            None => Err(ReadError::unbound(place, name, sort, &self.scope)),
        }
    }

    /// Binds every identifier of a binder, which may be one name, a repetition or a pattern.
    fn bind(&mut self, phrase: usize, hole: Slot<'a>) {
        let mut pending = vec![(phrase, hole)];
        while let Some((phrase, hole)) = pending.pop() {
            match &self.parse.phrases[phrase] {
                Phrase::Leaf(place) if hole.reading == Reading::Identifier => {
                    self.scope.bind(hole.detail.sort, &self.text[place.clone()])
                }
                Phrase::Leaf(_) | Phrase::Position(_) => {}
                Phrase::Repetition(elements) => {
                    pending.extend(elements.iter().rev().map(|&element| (element, hole)))
                }
                Phrase::Production(production, parts) => {
                    let holes = self.annex.slots(&self.schema.grammar, *production);
                    pending.extend(parts.iter().copied().zip(holes).rev());
                }
            }
        }
    }

    fn build(&mut self, meaning: &Meaning, holes: &[NodeId]) -> NodeId {
        match meaning {
            Meaning::Hole(hole) => holes[*hole as usize],
            Meaning::Int(digits) => self.tree.add(Node::Int(integer(digits)), &[]),
            Meaning::String(text) => self.tree.add(Node::String(text.clone()), &[]),
            Meaning::Construct(constructor, fields) => {
                let fields: Vec<NodeId> =
                    fields.iter().map(|field| self.build(field, holes)).collect();
                self.tree.add(Node::Construct(*constructor), &fields)
            }
            Meaning::Any => unreachable!("a production with a wildcard only prints"),
        }
    }

    fn collect(&mut self, ty: u32, elements: Vec<NodeId>) -> NodeId {
        match self.schema.kind(ty) {
            Kind::Map { .. } => {
                let entries: Vec<NodeId> =
                    elements.iter().flat_map(|&pair| self.tree.children(pair)).copied().collect();
                self.tree.add(Node::Map, &entries)
            }
            Kind::Variant(_, constructors) if self.schema.is_option(ty) => {
                self.tree.add(Node::Construct(constructors[elements.len()]), &elements)
            }
            Kind::Variant(_, constructors) => {
                let nil = self.tree.add(Node::Construct(constructors[0]), &[]);
                let cons =
                    |tail, &head| self.tree.add(Node::Construct(constructors[1]), &[head, tail]);
                elements.iter().rev().fold(nil, cons)
            }
            _ => self.tree.add(Node::Array, &elements),
        }
    }
}
