//! The table of interned nodes, laid out so that a step mostly touches memory that is still warm.
//!
//! A node is filed under its youngest field. Only when that has too many parents, or there is no
//! such field, does it go to a place that its hash alone decides.

use hashbrown::HashTable;
use rustc_hash::FxHashMap;
use skel_lang::interpreter::Value;

/// Counts from 1, so that zero can stand for none.
pub(super) type NodeId = u32;

pub(super) struct Nodes {
    /// They are never freed or changed, so an address stays the name of one.
    nodes: Vec<Node>,
    overflow: HashTable<(u32, NodeId)>,
    /// For each page of memory, the node at each grain of it.
    pages: FxHashMap<usize, Box<[NodeId; PAGE / GRAIN]>>,
}

struct Node {
    value: Value,
    parents: [NodeId; PARENTS],
    /// A part of the hash of each.
    tags: [u8; PARENTS],
}

/// Where a node is to be looked for.
#[derive(Clone, Copy)]
pub(super) struct Place {
    /// Its low bits say where in the table.
    pub hash: u32,
    pub youngest_field: NodeId,
}

const PARENTS: usize = 3;
const PAGE: usize = 16 << 10;
/// Whatever has an address is at least this large.
const GRAIN: usize = size_of::<Value>();

impl Nodes {
    pub fn new() -> Nodes {
        let none = Node { value: Value::EMPTY, parents: [0; PARENTS], tags: [0; PARENTS] };
        Nodes { nodes: vec![none], overflow: HashTable::new(), pages: FxHashMap::default() }
    }

    #[inline]
    pub fn value(&self, node: NodeId) -> &Value {
        &self.nodes[node as usize].value
    }

    /// The node that is the very value at this address, and not only equal to it.
    #[inline(always)]
    pub fn at(&self, address: usize) -> Option<NodeId> {
        Some(self.pages.get(&(address / PAGE))?[address % PAGE / GRAIN]).filter(|&node| node != 0)
    }

    #[inline(always)]
    pub fn find(&self, place: Place, is_it: impl Fn(&Value) -> bool) -> Option<NodeId> {
        if place.youngest_field != 0 {
            let Node { parents, tags, .. } = &self.nodes[place.youngest_field as usize];
            for (&parent, &tag) in parents.iter().zip(tags) {
                if parent == 0 {
                    return None;
                } else if tag == tag_of(place.hash) && is_it(self.value(parent)) {
                    return Some(parent);
                }
            }
        }
        let fits = |&(hash, node): &(u32, NodeId)| hash == place.hash && is_it(self.value(node));
        self.overflow.find(spread(place.hash), fits).map(|&(_, node)| node)
    }

    pub fn add(&mut self, Place { hash, youngest_field }: Place, value: Value) -> NodeId {
        let (node, address) = (self.nodes.len() as NodeId, address(&value));
        let Node { parents, tags, .. } = &mut self.nodes[youngest_field as usize];
        match parents.iter().position(|&parent| parent == 0).filter(|_| youngest_field != 0) {
            Some(free) => (parents[free], tags[free]) = (node, tag_of(hash)),
            None => _ = self.overflow.insert_unique(spread(hash), (hash, node), |it| spread(it.0)),
        }
        let page = self.pages.entry(address / PAGE).or_insert_with(|| Box::new([0; _]));
        page[address % PAGE / GRAIN] = node;
        self.nodes.push(Node { value, parents: [0; PARENTS], tags: [0; PARENTS] });
        node
    }
}

/// For a constructor with fields, a map or an array. An empty collection gets zero.
#[inline(always)]
pub(super) fn address(value: &Value) -> usize {
    match value {
        Value::Map(map) => map.address(),
        Value::Array(array) => array.address(),
        _ => value.fields().as_ptr().addr(),
    }
}

#[inline]
fn tag_of(hash: u32) -> u8 {
    (hash >> 24) as u8
}

/// The table reads both ends of a word.
#[inline]
fn spread(hash: u32) -> u64 {
    (u64::from(hash) << 32) | u64::from(hash)
}
