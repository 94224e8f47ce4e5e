//! Keeps one copy of each value, so that equal states are one pointer.
//!
//! A step rebuilds a few nodes and shares the rest with the state before it. Only those few are
//! hashed, each by the addresses of its fields, so a step costs what it changed.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};
use skel_lang::interpreter::Value;
use skel_runtime::{Array, Map, Shared, deeper};

use super::heap::Heap;
use super::nodes::{NodeId, Nodes, Place, address};

pub(super) struct Interner {
    nodes: Nodes,
    /// The copies of the shared parts of the value at hand, by their addresses.
    copies: FxHashMap<usize, Part>,
    /// The fields of the nodes that are being looked for.
    fields: Vec<Value>,
    heap: Heap,
}

/// The one copy of a value, and its node unless it needs none.
type Part = (Value, NodeId);

/// The node that stands for a value.
#[derive(Clone, Copy)]
pub(super) struct Key {
    pub node: usize,
    /// Whether the node is that value. Otherwise it has numbers in the place of locations.
    pub is_exact: bool,
}

/// The rank of a node that only groups others, which no constructor has.
const GROUP: usize = usize::MAX;
const GROUP_WIDTH: usize = 4;

impl Interner {
    pub fn new() -> Interner {
        let (copies, heap) = Default::default();
        Interner { nodes: Nodes::new(), copies, fields: Vec::new(), heap }
    }

    pub fn node(&self, node: usize) -> &Value {
        self.nodes.value(node as NodeId)
    }

    /// Two constructors have the same key if they and their `tags` are equal, but for the numbering
    /// of locations and for cells that nothing reaches.
    pub fn key(&mut self, value: &Value, tag: Option<usize>) -> Key {
        let mut node = self.constructor(value);
        let is_exact = self.heap.is_empty() && tag.is_none();
        if !is_exact {
            let mut parts = vec![(Value::Bare(tag.map_or(0, |tag| tag + 1)), 0), self.part(node)];
            while let Some(part) = self.heap.next_part() {
                parts.push(self.copy(&part));
            }
            self.heap.clear();
            // As a tree, so that states with nearly the same heap share most of their keys.
            while parts.len() > 1 {
                let groups = parts.chunks(GROUP_WIDTH).map(|group| {
                    self.fields.extend(group.iter().map(|part| part.0.clone()));
                    let youngest = group.iter().map(|part| part.1).max().unwrap_or(0);
                    node = self.find_or_build((GROUP, group.len()), youngest, None);
                    self.part(node)
                });
                parts = groups.collect();
            }
        }
        if !self.copies.is_empty() {
            self.copies = FxHashMap::default();
        }
        Key { node: node as usize, is_exact }
    }

    #[inline(always)]
    fn part(&self, node: NodeId) -> Part {
        (self.nodes.value(node).clone(), node)
    }

    #[inline(always)]
    fn copy(&mut self, value: &Value) -> Part {
        let is_shared = match value {
            Value::One(built) => !Shared::is_unique(built),
            Value::Two(built) => !Shared::is_unique(built),
            Value::Three(built) => !Shared::is_unique(built),
            Value::Four(built) => !Shared::is_unique(built),
            Value::Wide(built) => !Shared::is_unique(built),
            Value::Map(map) if !map.is_empty() => true,
            Value::Array(array) if !array.is_empty() => true,
            Value::Location(location) => return (self.heap.location(location), 0),
            Value::Store(store) => return (self.heap.store(store), 0),
            _ => return (value.clone(), 0),
        };
        if !is_shared {
            let node = deeper(|| self.constructor(value));
            return self.part(node);
        }
        match self.nodes.at(value) {
            Some(node) => (value.clone(), node),
            None => self.copy_shared(value),
        }
    }

    #[inline(never)]
    fn copy_shared(&mut self, value: &Value) -> Part {
        if let Some(copy) = self.copies.get(&address(value)) {
            return copy.clone();
        }
        let node = deeper(|| match value {
            Value::Map(map) => self.heap.postponed(map).map_or_else(|| Ok(self.map(map)), Err),
            Value::Array(array) => Ok(self.array(array)),
            _ => Ok(self.constructor(value)),
        });
        let copy = node.map_or_else(|stand_in| (stand_in, 0), |node| self.part(node));
        self.copies.insert(address(value), copy.clone());
        copy
    }

    #[inline(never)]
    fn constructor(&mut self, value: &Value) -> NodeId {
        let mut youngest = 0;
        for field in value.fields() {
            let (copy, node) = self.copy(field);
            self.fields.push(copy);
            youngest = youngest.max(node);
        }
        self.find_or_build((value.rank(), value.fields().len()), youngest, Some(value))
    }

    /// Takes the last `count` of `self.fields`. `model` becomes the node if it has just those.
    #[inline(always)]
    fn find_or_build(
        &mut self,
        (rank, count): (usize, usize),
        youngest_field: NodeId,
        model: Option<&Value>,
    ) -> NodeId {
        let start = self.fields.len() - count;
        let fields = &mut self.fields[start..];
        let place = Place { hash: hash(rank, fields.iter()), youngest_field };
        let has_them = |node: &Value| {
            node.fields().len() == count && are_same(node.fields().iter(), fields.iter())
        };
        let node = match self.nodes.find(place, |node| node.rank() == rank && has_them(node)) {
            Some(node) => node,
            None => {
                let model = model.filter(|model| has_them(model)).cloned();
                let build = || Value::build(rank, count, |index| fields[index].take());
                self.nodes.add(place, model.unwrap_or_else(build))
            }
        };
        self.fields.drain(start..).for_each(Value::discard);
        node
    }

    fn map(&mut self, map: &Map<Value, Value>) -> NodeId {
        let (mut copy, mut changed) = (map.clone(), Vec::new());
        for (key, value) in map.iter() {
            let entry = (self.copy(key).0, self.copy(value).0);
            if !is_same(key, &entry.0) {
                copy.remove(key);
            }
            if !is_same(key, &entry.0) || !is_same(value, &entry.1) {
                changed.push(entry);
            }
        }
        changed.into_iter().for_each(|(key, value)| copy.insert(key, value));
        let place = Place { hash: hash(GROUP, entries(&copy)), youngest_field: 0 };
        let is_it =
            |it: &Map<_, _>| it.len() == copy.len() && are_same(entries(it), entries(&copy));
        let found = self.nodes.find(place, |node| matches!(node, Value::Map(it) if is_it(it)));
        found.unwrap_or_else(|| self.nodes.add(place, Value::Map(copy)))
    }

    fn array(&mut self, array: &Array<Value>) -> NodeId {
        let mut copy = array.clone();
        for (index, element) in array.iter().enumerate() {
            let (new, _) = self.copy(element);
            if !is_same(element, &new)
                && let Some(place) = copy.get_mut(index)
            {
                *place = new;
            }
        }
        let place = Place { hash: hash(GROUP, copy.iter()), youngest_field: 0 };
        let is_it = |it: &Array<_>| it.len() == copy.len() && are_same(it.iter(), copy.iter());
        let found = self.nodes.find(place, |node| matches!(node, Value::Array(it) if is_it(it)));
        found.unwrap_or_else(|| self.nodes.add(place, Value::Array(copy)))
    }
}

fn entries(map: &Map<Value, Value>) -> impl Iterator<Item = &Value> {
    map.iter().flat_map(|(key, value)| [key, value])
}

/// Whether two values are equal, given that each is the one copy of itself.
#[inline(always)]
fn is_same(one: &Value, other: &Value) -> bool {
    match (one, other) {
        (Value::Bare(one), Value::Bare(other)) => one == other,
        (Value::Int(one), Value::Int(other)) => one == other,
        (Value::Float(one), Value::Float(other)) => one == other,
        (Value::String(one), Value::String(other)) => one == other,
        (Value::Location(_) | Value::Store(_), _) => false,
        _ => {
            std::mem::discriminant(one) == std::mem::discriminant(other)
                && address(one) == address(other)
        }
    }
}

#[inline(always)]
fn are_same<'a>(
    ones: impl Iterator<Item = &'a Value>,
    others: impl Iterator<Item = &'a Value>,
) -> bool {
    ones.zip(others).all(|(one, other)| is_same(one, other))
}

#[inline(always)]
fn hash<'a>(rank: usize, parts: impl Iterator<Item = &'a Value>) -> u32 {
    let mut hasher = FxHasher::default();
    hasher.write_usize(!rank);
    for part in parts {
        match part {
            Value::Bare(rank) => hasher.write_usize(*rank),
            Value::Int(number) => match number.as_small() {
                Some(small) => hasher.write_i64(small),
                None => number.hash(&mut hasher),
            },
            Value::Float(number) => number.hash(&mut hasher),
            Value::String(text) => text.hash(&mut hasher),
            _ => hasher.write_usize(address(part)),
        }
    }
    // Addresses are aligned, so some bits of that hash never change.
    (hasher.finish().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32
}
