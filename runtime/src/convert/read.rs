//! From a tree to a value.

use crate::text::{Kind, Node, NodeId, Schema, Tree};
use crate::{Array, Float, Int, List, Location, Map, Shared, Store, Str, deeper};

/// A value that a tree can describe.
pub trait FromTree: Sized {
    /// None if the node is not of this type, or holds a location: only a store makes those.
    fn read(from: Reader<'_>) -> Option<Self>;

    fn from_tree(schema: &Schema, tree: &Tree) -> Option<Self> {
        let node = tree.ids().last().map(|_| tree.root())?;
        Self::read(Reader { schema, tree, node })
    }
}

/// One node of a tree that is being read.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    schema: &'a Schema,
    tree: &'a Tree,
    node: NodeId,
}

impl<'a> Reader<'a> {
    pub fn node(self) -> &'a Node {
        self.tree.node(self.node)
    }

    /// The node's constructor, by its index in the schema.
    pub fn constructor(self) -> Option<u32> {
        match self.node() {
            Node::Construct(constructor) => Some(*constructor),
            _ => None,
        }
    }

    /// The place of the node's constructor among those of its type.
    pub fn rank(self) -> Option<usize> {
        let constructor = self.constructor()?;
        match self.schema.kind(self.schema.constructor(constructor).owner) {
            Kind::Variant(_, all) => all.iter().position(|other| *other == constructor),
            _ => None,
        }
    }

    pub fn field<T: FromTree>(self, index: usize) -> Option<T> {
        let child = self.child(index)?;
        deeper(|| T::read(child))
    }

    /// All the children, which have one Rust type.
    pub fn fields<T: FromTree, All: FromIterator<T>>(self) -> Option<All> {
        (0..self.arity()).map(|index| self.field(index)).collect()
    }

    fn arity(self) -> usize {
        self.tree.children(self.node).len()
    }

    fn child(self, index: usize) -> Option<Self> {
        let node = *self.tree.children(self.node).get(index)?;
        Some(Reader { node, ..self })
    }
}

impl FromTree for Int {
    fn read(from: Reader<'_>) -> Option<Self> {
        match from.node() {
            Node::Int(number) => Some(number.clone().into()),
            _ => None,
        }
    }
}

impl FromTree for Float {
    fn read(from: Reader<'_>) -> Option<Self> {
        match from.node() {
            Node::Metavariable(text) => text.parse().ok(),
            _ => None,
        }
    }
}

impl FromTree for Str {
    fn read(from: Reader<'_>) -> Option<Self> {
        match from.node() {
            Node::String(text) => Some(Str::new(text)),
            _ => None,
        }
    }
}

impl FromTree for bool {
    fn read(from: Reader<'_>) -> Option<Self> {
        Some(from.rank()? == 1)
    }
}

impl<T: FromTree> FromTree for Option<T> {
    fn read(from: Reader<'_>) -> Option<Self> {
        match from.rank()? {
            0 => Some(None),
            _ => from.field(0).map(Some),
        }
    }
}

impl<T: FromTree + 'static> FromTree for List<T> {
    fn read(mut from: Reader<'_>) -> Option<Self> {
        let mut elements = Vec::new();
        while from.rank()? == 1 {
            elements.push(from.field(0)?);
            from = from.child(1)?;
        }
        Some(List::from_iter(elements))
    }
}

impl<T: FromTree + 'static> FromTree for Shared<T> {
    fn read(from: Reader<'_>) -> Option<Self> {
        T::read(from).map(Shared::new)
    }
}

impl<K: FromTree + Ord + Clone + 'static, V: FromTree + Clone + 'static> FromTree for Map<K, V> {
    fn read(from: Reader<'_>) -> Option<Self> {
        let keys = (*from.node() == Node::Map).then(|| (0..from.arity()).step_by(2))?;
        keys.map(|key| Some((from.field(key)?, from.field(key + 1)?))).collect()
    }
}

impl<T: FromTree + Clone + 'static> FromTree for Array<T> {
    fn read(from: Reader<'_>) -> Option<Self> {
        (*from.node() == Node::Array).then(|| from.fields())?
    }
}

impl<T> FromTree for Store<T> {
    fn read(from: Reader<'_>) -> Option<Self> {
        (*from.node() == Node::Store && from.arity() == 0).then(Store::new)
    }
}

impl<T> FromTree for Location<T> {
    fn read(_: Reader<'_>) -> Option<Self> {
        None
    }
}

macro_rules! tuples {
    ($(($($field:ident $index:tt),*))+) => {$(
        impl<$($field: FromTree),*> FromTree for ($($field,)*) {
            fn read(from: Reader<'_>) -> Option<Self> {
                from.constructor()?;
                Some(($(from.field::<$field>($index)?,)*))
            }
        }
    )+};
}

super::for_tuples!(tuples);
