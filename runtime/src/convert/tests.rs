//! Conversions over a small schema, with a variant implemented as generated code would.

use super::*;
use crate::text::{Constructor, Kind, Node, NodeId, Schema, Shape, Tree, Type};
use crate::{Array, Int, Location, Map, Shared, Store};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Value {
    Number(Int),
    Pair(Shared<(Value, Value)>),
    Table(Map<Value, Value>),
    Row(Array<Value>),
    Address(Location<Value>),
    Heap(Store<Value>),
}

fn schema() -> Schema {
    let kinds = [
        Kind::Variant(Shape::Plain, (0..6).collect()),
        Kind::Int,
        Kind::Map { key: 0, value: 0 },
        Kind::Array { element: 0 },
        Kind::Location,
        Kind::Store { content: 0 },
    ];
    let fields = [vec![1], vec![0, 0], vec![2], vec![3], vec![4], vec![5]];
    let label = String::new;
    Schema {
        types: kinds.map(|kind| Type { label: label(), kind, notation: None }).into(),
        constructors: fields
            .map(|fields| Constructor { name: label(), label: label(), owner: 0, fields })
            .into(),
        ..Schema::default()
    }
}

impl ToTree for Value {
    fn write(&self, _: u32, to: &mut Writer<'_>) -> NodeId {
        match self {
            Value::Number(number) => to.construct(0, &[number]),
            Value::Pair(pair) => to.construct_shared(1, pair, &[&pair.0, &pair.1]),
            Value::Table(table) => to.construct(2, &[table]),
            Value::Row(row) => to.construct(3, &[row]),
            Value::Address(location) => to.construct(4, &[location]),
            Value::Heap(store) => to.construct(5, &[store]),
        }
    }
}

impl FromTree for Value {
    fn read(from: Reader<'_>) -> Option<Value> {
        Some(match from.constructor()? {
            0 => Value::Number(from.field(0)?),
            1 => pair(from.field(0)?, from.field(1)?),
            2 => Value::Table(from.field(0)?),
            3 => Value::Row(from.field(0)?),
            4 => Value::Address(from.field(0)?),
            _ => Value::Heap(from.field(0)?),
        })
    }
}

fn number(number: i32) -> Value {
    Value::Number(number.into())
}

fn pair(first: Value, second: Value) -> Value {
    Value::Pair(Shared::new((first, second)))
}

fn tree(value: &Value) -> Tree {
    value.to_tree(&schema(), 0)
}

#[test]
fn a_deep_value_comes_back_as_it_was() {
    let table = Value::Table(Map::from_iter([(number(2), number(3)), (number(1), number(4))]));
    let row = Value::Row(Array::from_iter([table, Value::Heap(Store::new())]));
    let value = (0..200_000).fold(row, |rest, index| pair(number(index), rest));
    assert!(Value::from_tree(&schema(), &tree(&value)) == Some(value));
}

#[test]
fn sharing_is_kept() {
    let value = (0..100).fold(number(0), |half, _| pair(half.clone(), half));
    assert_eq!(tree(&value).ids().len(), 104);
}

#[test]
fn a_store_shows_the_reachable_cells_whatever_their_order_of_allocation() {
    let build = |order: [usize; 3]| {
        let mut store = Store::new();
        let cells = [0, 1, 2].map(|_| store.alloc(number(7)));
        let [root, inner, _garbage] = order.map(|index| cells[index].clone());
        store.swap(&root, Value::Address(inner.clone()));
        store.swap(&inner, pair(number(5), Value::Address(root.clone())));
        tree(&pair(Value::Heap(store), Value::Address(root)))
    };
    assert_eq!(build([0, 1, 2]), build([2, 0, 1]));
    let text = build([2, 1, 0]).fold(|node, parts| match node {
        Node::Int(number) => number.to_string(),
        Node::Location(number) => format!("@{number}"),
        Node::Store => format!("{{{}}}", Vec::from_iter(parts).join(" ")),
        _ => Vec::from_iter(parts).join(","),
    });
    assert_eq!(text, "{@0 @1 @1 5,@0},@0");
}
