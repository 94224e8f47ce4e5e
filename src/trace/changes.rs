//! Finds the part of a value that a step changed.

use std::hash::{DefaultHasher, Hash, Hasher};

use skel_runtime::text::{Node, NodeId, Tree};

/// A tree with a hash of each node, so that going down to a change takes linear time.
pub struct Hashed {
    pub tree: Tree,
    hashes: Vec<u64>,
}

impl Hashed {
    pub fn new(tree: Tree) -> Self {
        let mut hashes: Vec<u64> = Vec::new();
        for id in tree.ids() {
            let mut hasher = DefaultHasher::new();
            tree.node(id).hash(&mut hasher);
            for child in tree.children(id) {
                hasher.write_u64(hashes[child.index()]);
            }
            hashes.push(hasher.finish());
        }
        Hashed { tree, hashes }
    }

    /// The least node that holds every difference from `old`.
    pub fn change_from(&self, old: &Hashed) -> Option<NodeId> {
        let same = |ours: &NodeId, theirs: &NodeId| {
            self.hashes[ours.index()] == old.hashes[theirs.index()]
        };
        let (mut here, mut there) = (self.tree.root(), old.tree.root());
        if same(&here, &there) {
            return None;
        }
        while self.tree.node(here) == old.tree.node(there) {
            let (ours, theirs) = (self.tree.children(here), old.tree.children(there));
            let before = ours.iter().zip(theirs).take_while(|(a, b)| same(a, b)).count();
            let (ours, theirs) = (&ours[before..], &theirs[before..]);
            let after =
                ours.iter().rev().zip(theirs.iter().rev()).take_while(|(a, b)| same(a, b)).count();
            match (&ours[..ours.len() - after], &theirs[..theirs.len() - after]) {
                ([ours], [theirs]) => (here, there) = (*ours, *theirs),
                // A new element of an array, or a new entry of a map or a store.
                ([new], []) => return Some(*new),
                ([_, new], []) if *self.tree.node(here) != Node::Array => return Some(*new),
                // A cell that is out of reach is no longer shown, but nothing wrote to the store.
                ([], _) if *self.tree.node(here) == Node::Store => return None,
                _ => break,
            }
        }
        Some(here)
    }
}
