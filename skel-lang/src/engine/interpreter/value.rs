//! The one type of the interpreter's values.

use std::cmp::Ordering;

use skel_runtime::text::{Node, NodeId, Tree};
use skel_runtime::{Float, Int, Shared, Str, ToTree, Writer};

use super::lazy::{self, Lazy};
use crate::core::Literal;

/// Every variant holds one word, so that a value travels in two registers. A constructor is known
/// by its rank in its type. Values are compared only with others of their type.
#[derive(Debug, Eq)]
pub enum Value {
    /// A constructor without fields.
    Bare(usize),
    Float(Float),
    Int(Int),
    String(Str),
    One(Shared<Built<[Value; 1]>>),
    Two(Shared<Built<[Value; 2]>>),
    Three(Shared<Built<[Value; 3]>>),
    Four(Shared<Built<[Value; 4]>>),
    Wide(Shared<Built<Box<[Value]>>>),
    Location(Location),
    Map(Map),
    Array(Array),
    Store(Store),
    /// Only a tester makes these.
    Lazy(Shared<Lazy>),
}

pub(super) type Location = skel_runtime::Location<Value>;
pub(super) type Map = skel_runtime::Map<Value, Value>;
pub(super) type Array = skel_runtime::Array<Value>;
pub(super) type Store = skel_runtime::Store<Value>;

/// The layout is fixed so that reading a rank is the same code for every width.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(C)]
pub struct Built<Fields> {
    pub rank: usize,
    pub fields: Fields,
}

impl<Fields: 'static> Built<Fields> {
    #[inline(always)]
    pub(super) fn shared(rank: usize, fields: Fields) -> Shared<Self> {
        Shared::new(Built { rank, fields })
    }
}

/// Evaluates `$then` for a constructor with fields, of any width, and `$otherwise` for the rest.
macro_rules! if_built {
    ($value:expr, $built:ident => $then:expr, $other:pat => $otherwise:expr) => {
        match $value {
            Value::One($built) => $then,
            Value::Two($built) => $then,
            Value::Three($built) => $then,
            Value::Four($built) => $then,
            Value::Wide($built) => $then,
            $other => $otherwise,
        }
    };
}

impl Value {
    /// What a slot holds between two variables. It owns nothing.
    pub const EMPTY: Value = Value::Bare(0);

    #[inline(always)]
    pub fn build(rank: usize, count: usize, mut field: impl FnMut(usize) -> Value) -> Value {
        match count {
            0 => Value::Bare(rank),
            1 => Value::One(Built::shared(rank, [field(0)])),
            2 => Value::Two(Built::shared(rank, [field(0), field(1)])),
            3 => Value::Three(Built::shared(rank, [field(0), field(1), field(2)])),
            4 => Value::Four(Built::shared(rank, [field(0), field(1), field(2), field(3)])),
            _ => Value::Wide(Built::shared(rank, (0..count).map(field).collect())),
        }
    }

    pub fn construct(rank: usize, fields: impl IntoIterator<Item = Value>) -> Value {
        let mut fields = Vec::from_iter(fields);
        Value::build(rank, fields.len(), |index| fields[index].take())
    }

    /// `ranks` has the rank of each constructor of the schema. A tree that was read has no
    /// location, so its stores are empty.
    pub fn from_tree(tree: &Tree, ranks: &[usize]) -> Value {
        tree.fold(|node, mut parts| match node {
            Node::Construct(constructor) => {
                let rank = ranks[*constructor as usize];
                Value::build(rank, parts.len(), |_| parts.next().unwrap_or(Value::EMPTY))
            }
            Node::Int(number) => Value::Int(number.clone().into()),
            Node::String(text) => Value::String(Str::new(text)),
            Node::Map => {
                Value::Map(std::iter::from_fn(|| parts.next().zip(parts.next())).collect())
            }
            Node::Array => Value::Array(parts.collect()),
            Node::Store => Value::Store(Store::new()),
            Node::Metavariable(text) => {
                Value::Float(text.parse().expect("in a program, such a node is a float"))
            }
            Node::Location(_) => unreachable!("a program has no locations"),
        })
    }

    #[inline(always)]
    pub fn take(&mut self) -> Value {
        std::mem::replace(self, Value::EMPTY)
    }

    /// Drops it, with no call unless it is of a rare kind or memory is freed.
    #[inline(always)]
    pub fn discard(self) {
        if_built!(self, built => drop(built), other => match other {
            Value::Bare(_) | Value::Float(_) => std::mem::forget(other),
            Value::Int(number) => drop(number),
            Value::String(text) => drop(text),
            Value::Location(location) => drop(location),
            Value::Map(map) => drop(map),
            Value::Store(store) => drop(store),
            rest => drop_rare(rest),
        })
    }

    /// Writes to an empty slot.
    #[inline(always)]
    pub fn fill(&mut self, value: Value) {
        debug_assert!(matches!(self, Value::Bare(_)), "the slot holds {self:?}");
        std::mem::forget(std::mem::replace(self, value));
    }

    #[inline(always)]
    pub fn rank(&self) -> usize {
        if_built!(self, built => built.rank, other => match other {
            Value::Bare(rank) => *rank,
            Value::Lazy(_) => lazy::rank(other),
            _ => 0,
        })
    }

    #[inline(always)]
    pub fn fields(&self) -> &[Value] {
        if_built!(self, built => &built.fields, other => match other {
            Value::Lazy(_) => lazy::fields(other),
            _ => &[],
        })
    }

    #[inline]
    fn is_atom(&self) -> bool {
        matches!(self, Value::Bare(_) | Value::Int(_) | Value::Float(_) | Value::String(_))
    }

    /// The fields, after copying them if something else holds them.
    pub fn fields_mut(&mut self) -> &mut [Value] {
        if_built!(self, built => &mut Shared::make_mut(built).fields, _ => &mut [])
    }
}

/// It takes the value, which can then stay in registers on the other paths.
#[cold]
#[inline(never)]
pub(super) fn drop_rare(_: Value) {}

/// A type of the runtime, as a value holds it.
pub(super) trait Held {
    fn lent(value: &Value) -> &Self;
    fn taken(value: Value) -> Self;
    /// Drops a value of this type, without deciding a lazy one.
    fn discard(value: Value);
}

impl Held for Value {
    #[inline(always)]
    fn lent(value: &Value) -> &Value {
        value
    }

    #[inline(always)]
    fn taken(value: Value) -> Value {
        value
    }

    #[inline(always)]
    fn discard(value: Value) {
        value.discard();
    }
}

macro_rules! held {
    ($($variant:ident: $ty:ty),+) => {$(
        impl Held for $ty {
            #[inline(always)]
            fn lent(value: &Value) -> &Self {
                match value {
                    Value::$variant(inner) => inner,
                    _ => lazy::lent(value),
                }
            }

            #[inline(always)]
            fn taken(value: Value) -> Self {
                match value {
                    Value::$variant(inner) => inner,
                    other => lazy::taken(other),
                }
            }

            #[inline(always)]
            fn discard(value: Value) {
                match value {
                    Value::$variant(_inner) => {}
                    other => drop_rare(other),
                }
            }
        }

        impl From<$ty> for Value {
            #[inline(always)]
            fn from(inner: $ty) -> Value {
                Value::$variant(inner)
            }
        }
    )+};
}

held!(Int: Int, Float: Float, String: Str, Location: Location, Map: Map, Array: Array, Store: Store);

impl Clone for Value {
    #[inline(always)]
    fn clone(&self) -> Self {
        match self {
            Value::Bare(rank) => Value::Bare(*rank),
            Value::Float(number) => Value::Float(*number),
            Value::Int(number) => Value::Int(number.clone()),
            Value::String(text) => Value::String(text.clone()),
            Value::One(built) => Value::One(built.clone()),
            Value::Two(built) => Value::Two(built.clone()),
            Value::Three(built) => Value::Three(built.clone()),
            Value::Four(built) => Value::Four(built.clone()),
            Value::Wide(built) => Value::Wide(built.clone()),
            Value::Location(location) => Value::Location(location.clone()),
            Value::Map(map) => Value::Map(map.clone()),
            Value::Array(array) => Value::Array(array.clone()),
            Value::Store(store) => Value::Store(store.clone()),
            Value::Lazy(lazy) => Value::Lazy(lazy.clone()),
        }
    }
}

impl PartialEq for Value {
    /// The usual keys of a map are compared without a call.
    #[inline(always)]
    fn eq(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Int(left), Value::Int(right)) => left == right,
            (Value::String(left), Value::String(right)) => left == right,
            _ => {
                std::hint::cold_path();
                self.cmp(other).is_eq()
            }
        }
    }
}

impl From<bool> for Value {
    #[inline(always)]
    fn from(truth: bool) -> Self {
        Value::Bare(usize::from(truth))
    }
}

impl From<&Literal> for Value {
    fn from(literal: &Literal) -> Self {
        match literal {
            Literal::Int(number) => Value::Int(number.clone().into()),
            Literal::String(text) => Value::String(Str::new(text)),
        }
    }
}

impl Ord for Value {
    /// A constructor around an atom needs no more stack, and no record of what has been compared.
    fn cmp(&self, other: &Value) -> Ordering {
        match (self, other) {
            (Value::Bare(left), Value::Bare(right)) => left.cmp(right),
            (Value::One(left), Value::One(right)) if left.rank != right.rank => {
                left.rank.cmp(&right.rank)
            }
            (Value::One(left), Value::One(right)) if left.fields[0].is_atom() => {
                left.fields[0].compare(&right.fields[0])
            }
            _ => self.compare(other),
        }
    }
}

impl Value {
    #[inline(never)]
    fn compare(&self, other: &Value) -> Ordering {
        match (self, other) {
            (Value::Int(left), Value::Int(right)) => left.cmp(right),
            (Value::String(left), Value::String(right)) => left.cmp(right),
            (Value::Location(left), Value::Location(right)) => left.cmp(right),
            (Value::Map(left), Value::Map(right)) => left.cmp(right),
            (Value::Array(left), Value::Array(right)) => left.cmp(right),
            (Value::Store(left), Value::Store(right)) => left.cmp(right),
            (Value::Float(left), Value::Float(right)) => left.cmp(right),
            (Value::One(left), Value::One(right)) => left.cmp(right),
            (Value::Two(left), Value::Two(right)) => left.cmp(right),
            (Value::Three(left), Value::Three(right)) => left.cmp(right),
            (Value::Four(left), Value::Four(right)) => left.cmp(right),
            (Value::Wide(left), Value::Wide(right)) => left.cmp(right),
            (Value::Lazy(_), _) | (_, Value::Lazy(_)) => lazy::compare(self, other),
            _ => self.rank().cmp(&other.rank()),
        }
    }
}

impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Value) -> Option<Ordering> {
        Some(self.cmp(other))
    }

    #[inline(always)]
    fn lt(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Int(left), Value::Int(right)) => left < right,
            _ => {
                std::hint::cold_path();
                self.cmp(other).is_lt()
            }
        }
    }
}

impl ToTree for Value {
    fn write(&self, ty: u32, to: &mut Writer<'_>) -> NodeId {
        match self {
            Value::Int(number) => number.write(ty, to),
            Value::Float(number) => number.write(ty, to),
            Value::String(text) => text.write(ty, to),
            Value::Location(location) => location.write(ty, to),
            Value::Map(map) => map.write(ty, to),
            Value::Array(array) => array.write(ty, to),
            Value::Store(store) => store.write(ty, to),
            Value::Lazy(_) => self.decided().write(ty, to),
            _ => {
                let constructor = to.constructor(ty, self.rank());
                let fields = self.fields().iter().map(|field| field as &dyn ToTree);
                let fields = Vec::from_iter(fields);
                if_built!(
                    self,
                    built => to.construct_shared(constructor, built, &fields),
                    _ => to.construct(constructor, &[])
                )
            }
        }
    }
}
