//! Writes a value as a tree, outwards from its change, until its text would fill the room.

use skel_runtime::text::{Kind, Node, NodeId, Tree};
use skel_runtime::{ToTree, deeper};

use super::super::value::Value;
use super::stores::Stores;
use super::{Excerpt, Excerpter};

/// The levels that are still written below a node that used the last of the room, so that a chain
/// of operators ends in `… + 1 + 2` and not in `… + … + …`.
const GRACE: usize = 2;

/// The bytes that may still be written on each side of the start of the change.
#[derive(Clone, Copy)]
pub(super) struct Room {
    pub before: usize,
    pub after: usize,
}

/// Where a value is from the change.
#[derive(Clone, Copy)]
enum Place<'a> {
    Before {
        grace: usize,
    },
    /// It holds the change, at this path.
    Around(&'a [usize]),
    After {
        grace: usize,
    },
}

pub(super) struct Writer<'a> {
    excerpter: &'a Excerpter<'a>,
    stores: &'a mut Stores,
    room: Room,
    tree: Tree,
    changed: Option<NodeId>,
}

impl<'a> Writer<'a> {
    pub fn new(excerpter: &'a Excerpter<'a>, stores: &'a mut Stores, room: Room) -> Self {
        Writer { excerpter, stores, room, tree: Tree::default(), changed: None }
    }

    /// With the room that is left.
    pub fn excerpt(mut self, value: &Value, ty: u32, path: Option<&[usize]>) -> (Excerpt, Room) {
        self.value(value, ty, path.map_or(Place::After { grace: GRACE }, Place::Around));
        (Excerpt { tree: self.tree, changed: self.changed }, self.room)
    }

    fn value(&mut self, value: &Value, ty: u32, place: Place) -> NodeId {
        if let Place::Around([]) = place {
            let id = self.value(value, ty, Place::After { grace: GRACE });
            return *self.changed.insert(id);
        }
        let schema = self.excerpter.schema;
        match (value, schema.kind(ty)) {
            (Value::Location(location), _) => {
                self.stores.locations.push(location.clone());
                self.leaf(Node::Location(location.number()), 2, place)
            }
            (Value::Int(number), _) => self.leaf(Node::Int(number.to_big()), 1, place),
            (Value::String(text), _) => {
                // Text beyond the room keeps the ellipsis out of sight.
                let most = *self.room(place) + 1000;
                let text = text.with(|text| match text.floor_char_boundary(most) {
                    end if end < text.len() => format!("{}…", &text[..end]),
                    _ => text.to_owned(),
                });
                let width = text.len();
                self.leaf(Node::String(text), width, place)
            }
            (Value::Map(map), &Kind::Map { key, value }) => {
                let children = map.iter().flat_map(|entry| [&entry.0, &entry.1]);
                self.collection(Node::Map, children, &[key, value], false, place)
            }
            (Value::Array(array), &Kind::Array { element }) => {
                self.collection(Node::Array, array.iter(), &[element], false, place)
            }
            (Value::Store(store), &Kind::Store { content }) => {
                self.stores.meet(store, content);
                let (cells, is_cut) = self.stores.cells(store);
                self.collection(Node::Store, cells.iter(), &[ty, content], is_cut, place)
            }
            (_, Kind::Variant(_, constructors)) => {
                deeper(|| self.construct(constructors[value.rank()], value.fields(), place))
            }
            _ => {
                let tree = value.to_tree(schema, ty);
                self.leaf(tree.node(tree.root()).clone(), 1, place)
            }
        }
    }

    fn construct(&mut self, constructor: u32, fields: &[Value], mut place: Place) -> NodeId {
        let look = &self.excerpter.looks[constructor as usize];
        let has_room = *self.room(place) > 0;
        if let Place::Before { grace } | Place::After { grace } = &mut place {
            *grace = match grace.checked_sub(1) {
                _ if has_room || fields.is_empty() => GRACE,
                Some(less) => less,
                None => return self.ellipsis(),
            };
            self.spend(look.width, place);
        }
        let types = &self.excerpter.schema.constructor(constructor).fields;
        let mut children = vec![None; fields.len()];
        for (position, place) in outwards(fields.len(), place) {
            children[position] = Some(if look.hides[position] {
                let id = self.ellipsis();
                self.changed = self.changed.or(matches!(place, Place::Around(_)).then_some(id));
                id
            } else {
                self.value(&fields[position], types[position], place)
            });
        }
        self.tree.add(Node::Construct(constructor), &Vec::from_iter(children.into_iter().flatten()))
    }

    /// An entry has a child of each of `types`. Those for which there is no room become one of `…`.
    fn collection<'v>(
        &mut self,
        node: Node,
        children: impl Iterator<Item = &'v Value>,
        types: &[u32],
        is_cut: bool,
        place: Place,
    ) -> NodeId {
        let width = types.len();
        let focus = if let Place::Around([.., position]) = place { *position } else { 0 };
        let most = (focus + *self.room(place)).next_multiple_of(width) + 2 * width;
        let values = Vec::from_iter(children.take(most));
        let mut written = vec![None; values.len()];
        let mut entry = |writer: &mut Self, start: usize, side: Place| {
            for (position, &ty) in (start..).zip(types) {
                let place = match place {
                    Place::Around([rest @ .., at]) if *at == position => Place::Around(rest),
                    _ => side,
                };
                writer.spend(2, side);
                written[position] = Some(deeper(|| writer.value(values[position], ty, place)));
            }
        };
        // A collection is cut at its end, even before the change.
        let side = match place {
            Place::Around(_) => Place::After { grace: GRACE },
            _ => place,
        };
        let first = focus - focus % width;
        for start in (first..values.len()).step_by(width) {
            if *self.room(side) == 0 && (start > first || !matches!(place, Place::Around(_))) {
                break;
            }
            entry(self, start, side);
        }
        for start in (0..first).step_by(width).rev() {
            if self.room.before == 0 {
                break;
            }
            entry(self, start, Place::Before { grace: GRACE });
        }
        let dots = |writer: &mut Self, is_wanted: bool| {
            if is_wanted { vec![writer.ellipsis(); width] } else { Vec::new() }
        };
        let opening = dots(self, first > 0 && written[0].is_none());
        let closing = dots(self, is_cut || written.last() == Some(&None));
        let children = opening.into_iter().chain(written.into_iter().flatten()).chain(closing);
        self.tree.add(node, &Vec::from_iter(children))
    }

    fn leaf(&mut self, node: Node, width: usize, place: Place) -> NodeId {
        self.spend(width, place);
        self.tree.add(node, &[])
    }

    fn ellipsis(&mut self) -> NodeId {
        self.tree.add(Node::Metavariable("…".to_owned()), &[])
    }

    fn spend(&mut self, width: usize, place: Place) {
        let room = self.room(place);
        *room = room.saturating_sub(width);
    }

    fn room(&mut self, place: Place) -> &mut usize {
        match place {
            Place::Before { .. } => &mut self.room.before,
            Place::Around(_) | Place::After { .. } => &mut self.room.after,
        }
    }
}

/// The fields of a constructor at `place`, the nearest to the change first.
fn outwards(count: usize, place: Place) -> impl Iterator<Item = (usize, Place)> {
    (0..count).map(move |turn| match place {
        Place::Around([rest @ .., at]) if turn == 0 => (*at, Place::Around(rest)),
        Place::Around([.., at]) if at + turn < count => (at + turn, Place::After { grace: 0 }),
        Place::Around(_) => (count - 1 - turn, Place::Before { grace: 0 }),
        Place::Before { .. } => (count - 1 - turn, place),
        Place::After { .. } => (turn, place),
    })
}
