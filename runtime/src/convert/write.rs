//! From a value to a tree, in a form that does not depend on how locations were allocated.
//!
//! Locations are numbered in the order of their first visit, and a store shows the cells that the
//! value reaches. A store does not know its cells, so a value with stores is written twice: once
//! to find the locations, directly and through cells, and once with all of them known.

use std::any::Any;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use crate::text::{Kind, Node, NodeId, Schema, Tree};
use crate::{Array, Float, Int, List, Location, Map, Meter, Shared, Store, Str, deeper};

/// A value that can be described by a tree.
pub trait ToTree {
    /// Adds the value, whose type in the schema is `ty`, and gives its node.
    fn write(&self, ty: u32, to: &mut Writer<'_>) -> NodeId;

    fn to_tree(&self, schema: &Schema, ty: u32) -> Tree {
        Writer::new(schema, None).whole(self, ty)
    }

    /// The same within the limits of a run. There is none if the meter halts.
    fn to_tree_within(&self, schema: &Schema, ty: u32, meter: &mut Meter) -> Option<Tree> {
        let tree = Writer::new(schema, Some(meter)).whole(self, ty);
        (!meter.is_halted()).then_some(tree)
    }
}

/// A tree that is being built. What is shared in the value is shared in the tree.
pub struct Writer<'a> {
    schema: &'a Schema,
    tree: Tree,
    written: HashMap<Identity, NodeId>,
    /// The number of each location, by its address.
    numbers: HashMap<usize, u64>,
    locations: Vec<Rc<dyn Any>>,
    stores: Vec<Cells>,
    stores_seen: HashSet<Identity>,
    knows_locations: bool,
    meter: Option<&'a mut Meter>,
    parts: u64,
}

/// The parts that are written between two looks at the limits.
const STRIDE: u64 = 1024;
/// A string or a number of fewer bytes is written again for each of its holders.
const SMALL_LITERAL: u64 = 64;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Identity {
    Constructed(u32, usize),
    /// What a value of this type points to.
    Held(u32, usize),
    Store(u32, u64),
}

/// Writes what a store holds at a location, if it has that location.
type Cells = Rc<dyn Fn(&dyn Any, &mut Writer<'_>) -> Option<NodeId>>;

impl<'a> Writer<'a> {
    fn new(schema: &'a Schema, meter: Option<&'a mut Meter>) -> Self {
        Writer {
            schema,
            tree: Tree::default(),
            written: HashMap::new(),
            numbers: HashMap::new(),
            locations: Vec::new(),
            stores: Vec::new(),
            stores_seen: HashSet::new(),
            knows_locations: false,
            meter,
            parts: 0,
        }
    }

    fn whole(mut self, value: &(impl ToTree + ?Sized), ty: u32) -> Tree {
        value.write(ty, &mut self);
        if !self.stores.is_empty() {
            self.find_locations();
            value.write(ty, &mut self);
        }
        self.tree
    }

    /// Adds a constructor, given by its index in the schema, with its fields.
    pub fn construct(&mut self, constructor: u32, fields: &[&dyn ToTree]) -> NodeId {
        let types = &self.schema.constructor(constructor).fields;
        let children = std::iter::zip(fields, types).map(|(field, ty)| self.part(*field, *ty));
        let children = Vec::from_iter(children);
        self.tree.add(Node::Construct(constructor), &children)
    }

    /// Like [`Writer::construct`], for fields that live in `holder`, which is written only once.
    pub fn construct_shared<T>(
        &mut self,
        constructor: u32,
        holder: &Shared<T>,
        fields: &[&dyn ToTree],
    ) -> NodeId {
        if Shared::is_unique(holder) {
            return self.construct(constructor, fields);
        }
        let identity = Identity::Constructed(constructor, Shared::address(holder));
        self.once(identity, |writer| writer.construct(constructor, fields))
    }

    /// The index in the schema of a type's constructor, from its place among that type's.
    pub fn constructor(&self, ty: u32, rank: usize) -> u32 {
        match self.schema.kind(ty) {
            Kind::Variant(_, constructors) => constructors[rank],
            _ => self.mismatch(ty),
        }
    }

    /// Adds a value that the schema knows nothing of, such as one of an unspecified type.
    pub fn verbatim(&mut self, text: String) -> NodeId {
        self.tree.add(Node::Metavariable(text), &[])
    }

    fn part(&mut self, value: &dyn ToTree, ty: u32) -> NodeId {
        match self.may_go_on() {
            true => deeper(|| value.write(ty, self)),
            false if self.tree.ids().len() == 0 => self.verbatim(String::new()),
            false => self.tree.root(),
        }
    }

    /// Once it may not, any node stands for the rest, since the tree will be dropped.
    fn may_go_on(&mut self) -> bool {
        let Some(meter) = &mut self.meter else { return true };
        self.parts += 1;
        if self.parts.is_multiple_of(STRIDE) {
            let _ = meter.look();
        }
        !meter.is_halted()
    }

    /// Writes a value once if it has the `address` of something with several holders.
    fn held(
        &mut self,
        ty: u32,
        address: Option<usize>,
        write: impl FnOnce(&mut Self) -> NodeId,
    ) -> NodeId {
        match address {
            Some(address) => self.once(Identity::Held(ty, address), write),
            None => write(self),
        }
    }

    fn literal(
        &mut self,
        ty: u32,
        (address, bytes): (Option<usize>, u64),
        node: impl FnOnce() -> Node,
    ) -> NodeId {
        self.held(ty, address.filter(|_| bytes >= SMALL_LITERAL), |to| {
            match to.meter.as_mut().is_none_or(|meter| meter.reserve(bytes).is_some()) {
                true => to.tree.add(node(), &[]),
                false => to.verbatim(String::new()),
            }
        })
    }

    fn once(&mut self, identity: Identity, write: impl FnOnce(&mut Self) -> NodeId) -> NodeId {
        if let Some(node) = self.written.get(&identity) {
            return *node;
        }
        let node = write(self);
        self.written.insert(identity, node);
        node
    }

    /// Looks every known location up in every known store, until neither list grows.
    fn find_locations(&mut self) {
        let mut looked_up = Vec::new();
        loop {
            looked_up.resize(self.stores.len(), 0);
            if looked_up.iter().all(|done| *done == self.locations.len()) {
                break;
            }
            for (store, done) in looked_up.iter_mut().enumerate() {
                let cells = self.stores[store].clone();
                while let Some(location) = self.locations.get(*done).cloned() {
                    if !self.may_go_on() {
                        return;
                    }
                    cells(&*location, self);
                    *done += 1;
                }
            }
        }
        self.knows_locations = true;
        self.tree = Tree::default();
        self.written.clear();
    }

    fn store(&mut self, identity: Identity, cells: Cells) -> NodeId {
        if !self.knows_locations {
            if self.stores_seen.insert(identity) {
                self.stores.push(cells);
            }
            return self.tree.add(Node::Store, &[]);
        }
        self.once(identity, |writer| {
            let mut children = Vec::new();
            for number in 0..writer.locations.len() {
                if !writer.may_go_on() {
                    break;
                }
                if let Some(content) = cells(&*writer.locations[number].clone(), writer) {
                    let location = writer.tree.add(Node::Location(number as u64), &[]);
                    children.extend([location, content]);
                }
            }
            writer.tree.add(Node::Store, &children)
        })
    }

    fn mismatch(&self, ty: u32) -> ! {
        let label = &self.schema.types[ty as usize].label;
        panic!("the value is not of the type `{label}` that it is written at")
    }
}

impl ToTree for Int {
    fn write(&self, ty: u32, to: &mut Writer<'_>) -> NodeId {
        to.literal(ty, (self.address(), self.bit_length() / 8), || Node::Int(self.to_big()))
    }
}

/// A tree has no node for a float, but one that prints as its text.
impl ToTree for Float {
    fn write(&self, _: u32, to: &mut Writer<'_>) -> NodeId {
        to.verbatim(self.to_string())
    }
}

impl ToTree for Str {
    fn write(&self, ty: u32, to: &mut Writer<'_>) -> NodeId {
        to.literal(ty, (self.address(), self.len() as u64), || Node::String(self.to_string()))
    }
}

impl ToTree for bool {
    fn write(&self, ty: u32, to: &mut Writer<'_>) -> NodeId {
        to.construct(to.constructor(ty, usize::from(*self)), &[])
    }
}

impl<T: ToTree> ToTree for Option<T> {
    fn write(&self, ty: u32, to: &mut Writer<'_>) -> NodeId {
        match self {
            None => to.construct(to.constructor(ty, 0), &[]),
            Some(value) => to.construct(to.constructor(ty, 1), &[value]),
        }
    }
}

impl<T: ToTree> ToTree for List<T> {
    fn write(&self, ty: u32, to: &mut Writer<'_>) -> NodeId {
        match self {
            List::Nil => to.construct(to.constructor(ty, 0), &[]),
            List::Cons(cell) => {
                to.construct_shared(to.constructor(ty, 1), cell, &[&cell.0, &cell.1])
            }
        }
    }
}

impl<T: ToTree> ToTree for Shared<T> {
    fn write(&self, ty: u32, to: &mut Writer<'_>) -> NodeId {
        let address = (!Shared::is_unique(self)).then(|| Shared::address(self));
        to.held(ty, address, |to| T::write(self, ty, to))
    }
}

impl<K: ToTree, V: ToTree> ToTree for Map<K, V> {
    fn write(&self, ty: u32, to: &mut Writer<'_>) -> NodeId {
        let Kind::Map { key, value } = *to.schema.kind(ty) else { to.mismatch(ty) };
        to.held(ty, self.shared_address(), |to| {
            let entries =
                self.iter().map(|entry| [to.part(&entry.0, key), to.part(&entry.1, value)]);
            let mut entries = Vec::from_iter(entries);
            // Keys that are locations follow their new numbers; the sort leaves others as they are.
            entries.sort_by_key(|[key, _]| match to.tree.node(*key) {
                Node::Location(number) => *number,
                _ => 0,
            });
            to.tree.add(Node::Map, entries.as_flattened())
        })
    }
}

impl<T: ToTree> ToTree for Array<T> {
    fn write(&self, ty: u32, to: &mut Writer<'_>) -> NodeId {
        let Kind::Array { element } = *to.schema.kind(ty) else { to.mismatch(ty) };
        to.held(ty, self.shared_address(), |to| {
            let children = Vec::from_iter(self.iter().map(|value| to.part(value, element)));
            to.tree.add(Node::Array, &children)
        })
    }
}

impl<T: ToTree + Clone + 'static> ToTree for Store<T> {
    fn write(&self, ty: u32, to: &mut Writer<'_>) -> NodeId {
        let Kind::Store { content } = *to.schema.kind(ty) else { to.mismatch(ty) };
        let store = self.clone();
        let cells: Cells = Rc::new(move |location, to| {
            Some(to.part(&store.get(location.downcast_ref()?)?, content))
        });
        to.store(Identity::Store(ty, self.written_at()), cells)
    }
}

impl<T: 'static> ToTree for Location<T> {
    fn write(&self, _: u32, to: &mut Writer<'_>) -> NodeId {
        let number = to.numbers.entry(self.address()).or_insert_with(|| {
            to.locations.push(Rc::new(self.clone()));
            to.locations.len() as u64 - 1
        });
        to.tree.add(Node::Location(*number), &[])
    }
}

macro_rules! tuples {
    ($(($($field:ident $index:tt),*))+) => {$(
        impl<$($field: ToTree),*> ToTree for ($($field,)*) {
            fn write(&self, ty: u32, to: &mut Writer<'_>) -> NodeId {
                to.construct(to.constructor(ty, 0), &[$(&self.$index),*])
            }
        }
    )+};
}

super::for_tuples!(tuples);
