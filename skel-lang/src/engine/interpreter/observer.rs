//! Watching a run through its `Effect::Probe`s.

use std::cell::RefCell;
use std::rc::Rc;

use skel_runtime::text::{NodeId, Schema, Tree};
use skel_runtime::{Meter, ToTree, Writer};

use super::value::Value;
use crate::core::{ConstructorId, Semantics, TypeId};

/// Is told of each probe that a run reaches outside measures, in the order of the search.
///
/// An observer whose state belongs to the current derivation saves it in `choice` and puts it back
/// in `backtrack`. Choice points form a stack, and `depth` is a position in it.
pub trait Observer {
    /// The meter has the counts and peaks so far; halting it stops the run.
    fn probe(&mut self, number: u32, sample: Sample, meter: &mut Meter);

    /// The run may come back to this point. Earlier choices of this depth or more are over.
    fn choice(&mut self, depth: usize);

    /// The run has come back to the latest choice of this depth.
    fn backtrack(&mut self, depth: usize);

    /// The run starts from the beginning, as it does again for each round of a fair search.
    fn start(&mut self);
}

/// The values of a probe. Keeping or cloning them is cheap; only [`Sample::trees`] reads them whole.
#[derive(Clone, Debug)]
pub struct Sample {
    pub(super) values: Vec<Value>,
    types: Rc<[TypeId]>,
}

impl Sample {
    pub(super) fn new(values: Vec<Value>, types: Rc<[TypeId]>) -> Self {
        Sample { values, types }
    }

    pub fn types(&self) -> &[TypeId] {
        &self.types
    }

    /// A tree for each value. Locations have the same numbers in all of them, and a store shows
    /// the cells that any of them reaches.
    pub fn trees(&self, schema: &Schema) -> Vec<Tree> {
        let together = Together { sample: self, roots: RefCell::default() };
        let all = together.to_tree(schema, 0);
        let roots = together.roots.into_inner().into_iter();
        roots.map(|root| subtree(&all, root)).collect()
    }

    /// What the value at `position` is built with, if its type is a variant.
    pub fn constructor(&self, semantics: &Semantics, position: usize) -> Option<ConstructorId> {
        semantics.constructors_of(self.types[position]).get(self.values[position].rank()).copied()
    }

    /// Whether the value at `position` was the last field of the last of `earlier`, as after a pop.
    pub fn was_below(&self, position: usize, earlier: &Sample) -> bool {
        let below = earlier.values.last().and_then(|top| top.fields().last());
        below.is_some_and(|below| std::ptr::eq(below.fields(), self.values[position].fields()))
    }

    /// The fields of its one value, if that is built with `constructor`.
    pub fn fields(&self, semantics: &Semantics, constructor: ConstructorId) -> Option<Sample> {
        let ([value], [ty]) = (&self.values[..], self.types()) else {
            return None;
        };
        let types = &semantics.constructors[constructor].fields;
        (semantics.constructors_of(*ty).get(value.rank()) == Some(&constructor))
            .then(|| Sample::new(value.fields().to_vec(), types[..].into()))
    }

    /// Puts each value of `parts` at its path: a position here, then one in each constructor on the
    /// way down.
    pub fn plug(&mut self, paths: &[Vec<usize>], parts: Sample) {
        for (path, part) in paths.iter().zip(parts.values) {
            if let [position, fields @ ..] = &path[..] {
                let root = &mut self.values[*position];
                *fields.iter().fold(root, |at, &field| &mut at.fields_mut()[field]) = part;
            }
        }
    }
}

struct Together<'a> {
    sample: &'a Sample,
    roots: RefCell<Vec<NodeId>>,
}

impl ToTree for Together<'_> {
    fn write(&self, _: u32, to: &mut Writer<'_>) -> NodeId {
        let values = self.sample.values.iter().zip(self.sample.types());
        self.roots.replace(values.map(|(value, ty)| value.write(ty.raw(), to)).collect());
        to.verbatim(String::new())
    }
}

/// The part of a tree under one node, with its sharing.
fn subtree(tree: &Tree, root: NodeId) -> Tree {
    let ids = Vec::from_iter(tree.ids().take(root.index() + 1));
    let mut reached = vec![false; ids.len()];
    reached[root.index()] = true;
    for &id in ids.iter().rev() {
        if reached[id.index()] {
            tree.children(id).iter().for_each(|child| reached[child.index()] = true);
        }
    }
    let mut part = Tree::default();
    let mut copies = ids.clone();
    for id in ids.into_iter().filter(|id| reached[id.index()]) {
        let children = tree.children(id).iter().map(|child| copies[child.index()]);
        copies[id.index()] = part.add(tree.node(id).clone(), &Vec::from_iter(children));
    }
    part
}
