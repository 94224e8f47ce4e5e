//! A value as a flat arena: what the readers give to an engine, and an engine to the printer.
//!
//! Nothing here recurses, so depth is no limit. A node comes after its children, a child may be
//! shared, and the root is the node added last.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use num_bigint::BigInt;

/// A node of one [`Tree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(u32);

/// What a node is, apart from its children.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// A constructor, by its index in the schema. The children are its fields.
    Construct(u32),
    Int(BigInt),
    String(String),
    /// The children are key, value, key, value, … A reader gives them in the order of the text.
    Map,
    /// The children are the elements.
    Array,
    /// The children are location, content, location, content, …
    Store,
    Location(u64),
    /// Stands for any value, and prints as this text: a variable of an inference rule, or `…`.
    Metavariable(String),
}

/// One value. Equality and hashing are by structure, whatever the order of building or the sharing.
#[derive(Clone, Debug, Default)]
pub struct Tree {
    nodes: Vec<Node>,
    /// Where each node's children end in `children`.
    ends: Vec<u32>,
    children: Vec<NodeId>,
}

impl NodeId {
    /// The node's rank in the order of building.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Tree {
    /// Adds a node, which becomes the root.
    pub fn add(&mut self, node: Node, children: &[NodeId]) -> NodeId {
        self.nodes.push(node);
        self.children.extend_from_slice(children);
        self.ends.push(self.children.len() as u32);
        self.root()
    }

    /// Builds the tree of `value`. `open` says what a value is, and pushes its parts in order.
    pub fn unfold<Value>(
        value: Value,
        mut open: impl FnMut(Value, &mut Vec<Value>) -> Node,
    ) -> Tree {
        let mut tree = Tree::default();
        let (mut pending, mut built) = (vec![value], Vec::new());
        let mut parents: Vec<(Node, usize, usize)> = Vec::new();
        while let Some(value) = pending.pop() {
            let siblings = pending.len();
            let node = open(value, &mut pending);
            pending[siblings..].reverse();
            parents.push((node, siblings, built.len()));
            while let Some((node, _, first)) = parents.pop_if(|parent| parent.1 == pending.len()) {
                let id = tree.add(node, &built[first..]);
                built.truncate(first);
                built.push(id);
            }
        }
        tree
    }

    /// The node added last. The tree must have one.
    pub fn root(&self) -> NodeId {
        NodeId(self.nodes.len() as u32 - 1)
    }

    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }

    pub fn children(&self, id: NodeId) -> &[NodeId] {
        let start = id.index().checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.children[start as usize..self.ends[id.index()] as usize]
    }

    /// Every node in the order of building, so each after its children.
    pub fn ids(&self) -> impl ExactSizeIterator<Item = NodeId> + use<> {
        (0..self.nodes.len() as u32).map(NodeId)
    }

    /// The nodes under the root, each after its children, left to right, as a stack machine wants
    /// them. A shared node comes once for each use.
    pub fn postorder(&self) -> impl Iterator<Item = NodeId> {
        let mut path = vec![(self.root(), 0)];
        std::iter::from_fn(move || {
            loop {
                let (id, next) = path.last_mut()?;
                let Some(&child) = self.children(*id).get(*next) else {
                    return path.pop().map(|(id, _)| id);
                };
                *next += 1;
                path.push((child, 0));
            }
        })
    }

    /// Builds a value from the leaves up. `close` gets each node with the values of its children.
    pub fn fold<Value>(
        &self,
        mut close: impl FnMut(&Node, std::vec::Drain<'_, Value>) -> Value,
    ) -> Value {
        let mut values = Vec::new();
        for id in self.postorder() {
            let first = values.len() - self.children(id).len();
            let value = close(self.node(id), values.drain(first..));
            values.push(value);
        }
        values.pop().expect("the root has a value")
    }

    /// Whether the value at `here` equals the one at `there` in `other`.
    pub fn same(&self, here: NodeId, other: &Tree, there: NodeId) -> bool {
        let mut pending = vec![(here, there)];
        let mut forks = HashSet::new();
        while let Some((here, there)) = pending.pop() {
            let (ours, theirs) = (self.children(here), other.children(there));
            if self.node(here) != other.node(there) || ours.len() != theirs.len() {
                return false;
            }
            // A shared part is compared once.
            if ours.len() < 2 || forks.insert((here, there)) {
                pending.extend(ours.iter().copied().zip(theirs.iter().copied()));
            }
        }
        true
    }
}

impl PartialEq for Tree {
    fn eq(&self, other: &Tree) -> bool {
        if self.nodes.is_empty() || other.nodes.is_empty() {
            return self.nodes.len() == other.nodes.len();
        }
        self.same(self.root(), other, other.root())
    }
}

impl Eq for Tree {}

impl Hash for Tree {
    fn hash<State: Hasher>(&self, state: &mut State) {
        let mut hashes: Vec<u64> = Vec::with_capacity(self.nodes.len());
        for id in self.ids() {
            let mut hasher = DefaultHasher::new();
            self.node(id).hash(&mut hasher);
            for child in self.children(id) {
                hasher.write_u64(hashes[child.index()]);
            }
            hashes.push(hasher.finish());
        }
        hashes.last().hash(state);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn complete(depth: u32) -> Tree {
        Tree::unfold(depth, |depth, parts| {
            parts.extend(depth.checked_sub(1).into_iter().flat_map(|less| [less; 2]));
            Node::Construct(depth)
        })
    }

    #[test]
    fn sharing_changes_neither_equality_nor_the_hash() {
        let mut shared = Tree::default();
        let mut id = shared.add(Node::Construct(0), &[]);
        for depth in 1..=5 {
            id = shared.add(Node::Construct(depth), &[id, id]);
        }
        assert_eq!(HashSet::from([shared, complete(5), complete(4)]).len(), 2);
    }

    #[test]
    fn parts_keep_their_order() {
        let tree = Tree::unfold(3, |number, parts| {
            parts.extend(0..number);
            Node::Construct(number)
        });
        let text = tree.fold(|node, parts| match node {
            Node::Construct(number) => format!("{number}({})", parts.collect::<String>()),
            _ => String::new(),
        });
        assert_eq!(text, "3(0()1(0())2(0()1(0())))");
    }
}
