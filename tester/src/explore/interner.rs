//! Keeps one copy of each value, so that equal states are one pointer.
//!
//! A step rebuilds a few nodes and shares the rest with the state before it. Only those few are
//! hashed, each by the numbers of its fields, so a step costs what it changed.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};
use skel_lang::interpreter::Value;
use skel_runtime::{Array, Map, Shared, deeper};

use super::heap::Heap;
use super::nodes::{NodeId, Nodes, Place, address};

pub(super) struct Interner {
    nodes: Nodes,
    /// The twins of the shared parts of the value at hand, by their addresses.
    twins: FxHashMap<usize, Twin>,
    heap: Heap,
    /// How many constructors the walk is inside.
    depth: usize,
}

/// The one copy of a value.
#[derive(Clone, Copy)]
enum Twin {
    /// The value itself, which is this node, or needs none.
    Itself(NodeId),
    Node(NodeId),
    /// A number from the heap.
    StandIn(usize),
}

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
/// The walk makes sure of its stack once in this many levels.
const STRIDE: usize = 16;

impl Interner {
    pub fn new() -> Interner {
        let (twins, heap) = Default::default();
        Interner { nodes: Nodes::new(), twins, heap, depth: 0 }
    }

    pub fn node(&self, node: usize) -> &Value {
        self.nodes.value(node as NodeId)
    }

    /// Two constructors have the same key if they and their `tags` are equal, but for the numbering
    /// of locations and for cells that nothing reaches.
    pub fn key(&mut self, value: &Value, tag: Option<usize>) -> Key {
        let mut node = self.constructor(value).node();
        let is_exact = self.heap.is_empty() && tag.is_none();
        if !is_exact {
            let tag = Value::Bare(tag.map_or(0, |tag| tag + 1));
            let mut parts = vec![tag, self.nodes.value(node).clone()];
            while let Some(part) = self.heap.next_part() {
                parts.push(self.copy(&part));
            }
            self.heap.clear();
            // As a tree, so that states with nearly the same heap share most of their keys.
            while parts.len() > 1 {
                let groups = parts.chunks_mut(GROUP_WIDTH).map(|group| {
                    let group = Value::build(GROUP, group.len(), |index| group[index].take());
                    node = self.constructor(&group).node();
                    self.nodes.value(node).clone()
                });
                parts = groups.collect();
            }
        }
        if !self.twins.is_empty() {
            self.twins = FxHashMap::default();
        }
        Key { node: node as usize, is_exact }
    }

    fn copy(&mut self, value: &Value) -> Value {
        self.twin(value).value(value, &self.nodes)
    }

    #[inline(always)]
    fn twin(&mut self, value: &Value) -> Twin {
        let (is_shared, address) = match value {
            Value::One(built) => (!Shared::is_unique(built), address(value)),
            Value::Two(built) => (!Shared::is_unique(built), address(value)),
            Value::Three(built) => (!Shared::is_unique(built), address(value)),
            Value::Four(built) => (!Shared::is_unique(built), address(value)),
            Value::Wide(built) => (!Shared::is_unique(built), address(value)),
            Value::Map(map) if !map.is_empty() => (true, address(value)),
            Value::Array(array) if !array.is_empty() => (true, address(value)),
            Value::Location(location) => return Twin::StandIn(self.heap.location(location)),
            Value::Store(store) => return Twin::StandIn(self.heap.store(store)),
            _ => return Twin::Itself(0),
        };
        if !is_shared {
            return self.constructor(value);
        }
        self.nodes.at(address).map_or_else(|| self.twin_of_shared(value), Twin::Itself)
    }

    #[inline(never)]
    fn twin_of_shared(&mut self, value: &Value) -> Twin {
        if let Some(&twin) = self.twins.get(&address(value)) {
            return twin;
        }
        let twin = deeper(|| match value {
            Value::Map(map) => match self.heap.postponed(map) {
                Some(number) => Twin::StandIn(number),
                None => Twin::Node(self.map(map)),
            },
            Value::Array(array) => Twin::Node(self.array(array)),
            _ => self.constructor(value),
        });
        self.twins.insert(address(value), twin);
        twin
    }

    #[inline(never)]
    fn constructor(&mut self, value: &Value) -> Twin {
        self.depth += 1;
        let twin = match value {
            _ if self.depth.is_multiple_of(STRIDE) => deeper(|| self.constructor(value)),
            Value::One(it) => self.built(value, it.rank, &it.fields, &mut [Twin::Itself(0); 1]),
            Value::Two(it) => self.built(value, it.rank, &it.fields, &mut [Twin::Itself(0); 2]),
            Value::Three(it) => self.built(value, it.rank, &it.fields, &mut [Twin::Itself(0); 3]),
            Value::Four(it) => self.built(value, it.rank, &it.fields, &mut [Twin::Itself(0); 4]),
            _ => {
                let twins = &mut vec![Twin::Itself(0); value.fields().len()];
                self.built(value, value.rank(), value.fields(), twins)
            }
        };
        self.depth -= 1;
        twin
    }

    /// `twins` is room for those of the fields.
    #[inline(always)]
    fn built(&mut self, value: &Value, rank: usize, fields: &[Value], twins: &mut [Twin]) -> Twin {
        let (mut hasher, mut youngest_field) = (FxHasher::default(), 0);
        hasher.write_usize(!rank);
        // Counters move by little, so the last bits of the first two do not move it in the table.
        let (mut counters, mut last_bits) = (0, 0);
        for (field, twin) in fields.iter().zip(&mut *twins) {
            *twin = self.twin(field);
            youngest_field = youngest_field.max(twin.node());
            match *twin {
                Twin::Itself(0)
                    if counters < 2
                        && let Value::Int(number) = field
                        && let Some(small) = number.as_small() =>
                {
                    hasher.write_i64(small >> 2);
                    (counters, last_bits) = (counters + 1, (last_bits << 2) | (small & 3) as u32);
                }
                Twin::Itself(0) => hash_part(field, &mut hasher),
                Twin::Itself(node) | Twin::Node(node) => hasher.write_u32(node),
                Twin::StandIn(number) => hasher.write_usize(number),
            }
        }
        let (place, nodes) =
            (Place { hash: folded(hasher) ^ (last_bits << 28), youngest_field }, &self.nodes);
        let found = nodes.find(
            place,
            #[inline(always)]
            |node| {
                let own = node.fields();
                if own.len() != fields.len() || node.rank() != rank {
                    return false;
                }
                // A loop, because the compiler leaves an iterator's search as a call.
                for ((twin, field), other) in twins.iter().zip(fields).zip(own) {
                    if !twin.is(field, other, nodes) {
                        return false;
                    }
                }
                true
            },
        );
        match found {
            Some(node) => Twin::Node(node),
            None => self.add(place, value, twins),
        }
    }

    #[inline(never)]
    fn add(&mut self, place: Place, value: &Value, twins: &[Twin]) -> Twin {
        if twins.iter().all(|twin| matches!(twin, Twin::Itself(_))) {
            return Twin::Itself(self.nodes.add(place, value.clone()));
        }
        let fields = value.fields();
        let copy = Value::build(value.rank(), fields.len(), |it| {
            twins[it].value(&fields[it], &self.nodes)
        });
        Twin::Node(self.nodes.add(place, copy))
    }

    fn map(&mut self, map: &Map<Value, Value>) -> NodeId {
        let (mut copy, mut changed) = (map.clone(), Vec::new());
        for (key, value) in map.iter() {
            let entry = (self.copy(key), self.copy(value));
            if !is_same(key, &entry.0) {
                copy.remove(key);
            }
            if !is_same(key, &entry.0) || !is_same(value, &entry.1) {
                changed.push(entry);
            }
        }
        changed.into_iter().for_each(|(key, value)| copy.insert(key, value));
        let place = Place { hash: hash(entries(&copy)), youngest_field: 0 };
        let is_it =
            |it: &Map<_, _>| it.len() == copy.len() && are_same(entries(it), entries(&copy));
        let found = self.nodes.find(place, |node| matches!(node, Value::Map(it) if is_it(it)));
        found.unwrap_or_else(|| self.nodes.add(place, Value::Map(copy)))
    }

    fn array(&mut self, array: &Array<Value>) -> NodeId {
        let mut copy = array.clone();
        for (index, element) in array.iter().enumerate() {
            let new = self.copy(element);
            if !is_same(element, &new)
                && let Some(place) = copy.get_mut(index)
            {
                *place = new;
            }
        }
        let place = Place { hash: hash(copy.iter()), youngest_field: 0 };
        let is_it = |it: &Array<_>| it.len() == copy.len() && are_same(it.iter(), copy.iter());
        let found = self.nodes.find(place, |node| matches!(node, Value::Array(it) if is_it(it)));
        found.unwrap_or_else(|| self.nodes.add(place, Value::Array(copy)))
    }
}

impl Twin {
    #[inline(always)]
    fn node(self) -> NodeId {
        match self {
            Twin::Itself(node) | Twin::Node(node) => node,
            Twin::StandIn(_) => 0,
        }
    }

    fn value(self, original: &Value, nodes: &Nodes) -> Value {
        match self {
            Twin::Itself(_) => original.clone(),
            Twin::Node(node) => nodes.value(node).clone(),
            Twin::StandIn(number) => Value::Bare(number),
        }
    }

    #[inline(always)]
    fn is(self, original: &Value, other: &Value, nodes: &Nodes) -> bool {
        match self {
            Twin::Itself(_) => is_same(original, other),
            Twin::Node(node) => is_same(nodes.value(node), other),
            Twin::StandIn(number) => matches!(other, Value::Bare(it) if *it == number),
        }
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
        (Value::One(one), Value::One(other)) => Shared::ptr_eq(one, other),
        (Value::Two(one), Value::Two(other)) => Shared::ptr_eq(one, other),
        _ => is_same_rare(one, other),
    }
}

fn is_same_rare(one: &Value, other: &Value) -> bool {
    match (one, other) {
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

fn hash<'a>(parts: impl Iterator<Item = &'a Value>) -> u32 {
    let mut hasher = FxHasher::with_seed(GROUP);
    parts.for_each(|part| hash_part(part, &mut hasher));
    folded(hasher)
}

#[inline(always)]
fn hash_part(part: &Value, hasher: &mut FxHasher) {
    match part {
        Value::Bare(rank) => hasher.write_usize(*rank),
        Value::Int(number) if let Some(small) = number.as_small() => hasher.write_i64(small),
        _ => hash_rare(part, hasher),
    }
}

fn hash_rare(part: &Value, hasher: &mut FxHasher) {
    match part {
        Value::Int(number) => number.hash(hasher),
        Value::Float(number) => number.hash(hasher),
        Value::String(text) => text.hash(hasher),
        _ => hasher.write_usize(address(part)),
    }
}

/// Addresses are aligned, so some bits of the plain hash never change.
#[inline(always)]
fn folded(hasher: FxHasher) -> u32 {
    (hasher.finish().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32
}
