//! Keeps one copy of each value, so that equal states are one pointer.
//!
//! A step rebuilds a few nodes and shares the rest with the state before it. Only those few are
//! hashed, each by the addresses of its fields, so a step costs what it changed.

use std::hash::{Hash, Hasher};

use hashbrown::HashTable;
use rustc_hash::{FxHashMap, FxHashSet, FxHasher};
use skel_lang::interpreter::Value;
use skel_runtime::{Array, Map, Shared, deeper};

use super::heap::Heap;

pub(super) struct Interner {
    /// They are never freed or changed, so an address stays the name of one.
    nodes: Vec<Value>,
    table: HashTable<Entry>,
    /// The latest entries by their hashes. A state is mostly reached again soon after it is found,
    /// and these stay in the processor's cache.
    young: Box<[Entry; RECENT]>,
    /// The addresses of some recent nodes, which spares most looks at the table.
    recent: Box<[usize; RECENT]>,
    /// The addresses of the maps and arrays among the nodes.
    collections: FxHashSet<usize>,
    /// The copies of the shared parts of the value at hand, by their addresses.
    copies: FxHashMap<usize, Value>,
    /// The fields of the nodes that are being looked for.
    fields: Vec<Value>,
    heap: Heap,
}

#[derive(Clone, Copy)]
struct Entry {
    hash: u32,
    node: u32,
}

/// The node that stands for a value.
#[derive(Clone, Copy)]
pub(super) struct Key {
    pub node: usize,
    /// Whether the node is that value. Otherwise it has numbers in the place of locations.
    pub is_exact: bool,
}

const RECENT: usize = 1 << 15;
/// The rank of a node that only groups others, which no constructor has.
const GROUP: usize = usize::MAX;
const GROUP_WIDTH: usize = 4;

impl Interner {
    pub fn new() -> Interner {
        Interner {
            nodes: Vec::new(),
            table: HashTable::new(),
            young: Box::new([Entry { hash: 0, node: u32::MAX }; RECENT]),
            recent: Box::new([0; RECENT]),
            collections: FxHashSet::default(),
            copies: FxHashMap::default(),
            fields: Vec::new(),
            heap: Heap::default(),
        }
    }

    pub fn node(&self, node: usize) -> &Value {
        &self.nodes[node]
    }

    /// Two constructors have the same key if they and their `tags` are equal, but for the numbering
    /// of locations and for cells that nothing reaches.
    pub fn key(&mut self, value: &Value, tag: Option<usize>) -> Key {
        let mut node = self.constructor(value);
        let is_exact = self.heap.is_empty() && tag.is_none();
        if !is_exact {
            let mut parts =
                vec![Value::Bare(tag.map_or(0, |tag| tag + 1)), self.nodes[node].clone()];
            while let Some(part) = self.heap.next_part() {
                parts.push(self.copy(&part));
            }
            self.heap.clear();
            // As a tree, so that states with nearly the same heap share most of their keys.
            while parts.len() > 1 {
                let groups = parts.chunks(GROUP_WIDTH).map(|group| {
                    self.fields.extend_from_slice(group);
                    node = self.find_or_build(GROUP, group.len(), None);
                    self.nodes[node].clone()
                });
                parts = groups.collect();
            }
        }
        if !self.copies.is_empty() {
            self.copies = FxHashMap::default();
        }
        Key { node, is_exact }
    }

    /// The one copy of `value`.
    #[inline]
    fn copy(&mut self, value: &Value) -> Value {
        let is_shared = match value {
            Value::One(built) => !Shared::is_unique(built),
            Value::Two(built) => !Shared::is_unique(built),
            Value::Three(built) => !Shared::is_unique(built),
            Value::Four(built) => !Shared::is_unique(built),
            Value::Wide(built) => !Shared::is_unique(built),
            Value::Map(map) if !map.is_empty() => true,
            Value::Array(array) if !array.is_empty() => true,
            Value::Location(location) => return self.heap.location(location),
            Value::Store(store) => return self.heap.store(store),
            _ => return value.clone(),
        };
        if !is_shared {
            let node = deeper(|| self.constructor(value));
            return self.nodes[node].clone();
        }
        let address = address(value);
        if self.recent[slot(address)] == address { value.clone() } else { self.copy_shared(value) }
    }

    #[inline(never)]
    fn copy_shared(&mut self, value: &Value) -> Value {
        let address = address(value);
        if let Some(copy) = self.copies.get(&address) {
            return copy.clone();
        }
        let known = match value {
            Value::Map(_) | Value::Array(_) => self.collections.contains(&address).then_some(value),
            _ => self.find(value.rank(), value.fields()).ok().map(|node| &self.nodes[node]),
        };
        if let Some(known) = known {
            let address = self::address(known);
            self.recent[slot(address)] = address;
            return known.clone();
        }
        let copy = deeper(|| match value {
            Value::Map(map) => self.heap.postponed(map).unwrap_or_else(|| self.map(map)),
            Value::Array(array) => self.array(array),
            _ => {
                let node = self.constructor(value);
                self.nodes[node].clone()
            }
        });
        self.copies.insert(address, copy.clone());
        copy
    }

    fn constructor(&mut self, value: &Value) -> usize {
        for field in value.fields() {
            let copy = self.copy(field);
            self.fields.push(copy);
        }
        self.find_or_build(value.rank(), value.fields().len(), Some(value))
    }

    /// Takes the last `count` of `self.fields`. `model` becomes the node if it has just those.
    fn find_or_build(&mut self, rank: usize, count: usize, model: Option<&Value>) -> usize {
        let start = self.fields.len() - count;
        let node = self.find(rank, &self.fields[start..]).unwrap_or_else(|hash| {
            let fields = &mut self.fields[start..];
            let model = model.filter(|model| are_same(model.fields().iter(), fields.iter()));
            let build = || Value::build(rank, count, |index| fields[index].take());
            let node = model.cloned().unwrap_or_else(build);
            self.add(hash, node)
        });
        self.fields.drain(start..).for_each(Value::discard);
        node
    }

    /// The node, or else its hash.
    #[inline(always)]
    fn find(&self, rank: usize, fields: &[Value]) -> Result<usize, u32> {
        self.look_up(hash(rank, fields.iter()), |node| {
            let own = node.fields();
            node.rank() == rank
                && own.len() == fields.len()
                && !matches!(node, Value::Map(_) | Value::Array(_))
                && are_same(own.iter(), fields.iter())
        })
    }

    fn map(&mut self, map: &Map<Value, Value>) -> Value {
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
        let found = self.look_up(hash(GROUP, entries(&copy)), |node| {
            matches!(node, Value::Map(it) if it.len() == copy.len() && are_same(entries(it), entries(&copy)))
        });
        self.collection(found, Value::Map(copy))
    }

    fn array(&mut self, array: &Array<Value>) -> Value {
        let mut copy = array.clone();
        for (index, element) in array.iter().enumerate() {
            let new = self.copy(element);
            if !is_same(element, &new)
                && let Some(place) = copy.get_mut(index)
            {
                *place = new;
            }
        }
        let found = self.look_up(hash(GROUP, copy.iter()), |node| {
            matches!(node, Value::Array(it) if it.len() == copy.len() && are_same(it.iter(), copy.iter()))
        });
        self.collection(found, Value::Array(copy))
    }

    fn collection(&mut self, found: Result<usize, u32>, new: Value) -> Value {
        let node = found.unwrap_or_else(|hash| {
            self.collections.insert(address(&new));
            self.add(hash, new)
        });
        self.nodes[node].clone()
    }

    #[inline(always)]
    fn look_up(&self, hash: u32, is_it: impl Fn(&Value) -> bool) -> Result<usize, u32> {
        let fits = |entry: &Entry| {
            entry.hash == hash && self.nodes.get(entry.node as usize).is_some_and(&is_it)
        };
        let young = Some(&self.young[hash as usize % RECENT]).filter(|entry| fits(entry));
        let entry = young.or_else(|| self.table.find(spread(hash), fits));
        entry.map(|entry| entry.node as usize).ok_or(hash)
    }

    fn add(&mut self, hash: u32, value: Value) -> usize {
        let entry = Entry { hash, node: self.nodes.len() as u32 };
        self.table.insert_unique(spread(hash), entry, |entry| spread(entry.hash));
        self.young[hash as usize % RECENT] = entry;
        self.nodes.push(value);
        entry.node as usize
    }
}

fn entries(map: &Map<Value, Value>) -> impl Iterator<Item = &Value> {
    map.iter().flat_map(|(key, value)| [key, value])
}

/// For a constructor with fields, a map or an array. An empty collection gets zero.
#[inline(always)]
fn address(value: &Value) -> usize {
    match value {
        Value::Map(map) => map.address(),
        Value::Array(array) => array.address(),
        _ => value.fields().as_ptr().addr(),
    }
}

#[inline]
fn slot(address: usize) -> usize {
    (address >> 4) % RECENT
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

/// The table reads both ends of a word.
#[inline]
fn spread(hash: u32) -> u64 {
    (u64::from(hash) << 32) | u64::from(hash)
}
