//! Finds the part of a value that a step changed. What the step left alone is shared with the
//! earlier value, so it is passed over at once.

use skel_runtime::{Store, deeper};

use super::super::value::Value;
use super::stores::Stores;

/// About how many pairs of parts are compared. Any others count as different.
const MOST_COMPARED: usize = 20_000;

/// The least part that holds every difference.
#[derive(Default)]
pub(super) struct Change {
    /// The position of a child at each level, from the innermost. Keys count as children.
    path: Vec<usize>,
    /// If the part is a store: that one, and the earlier one.
    stores: Option<[Store<Value>; 2]>,
}

impl Change {
    pub fn between(new: &Value, old: &Value) -> Option<Change> {
        Comparison { fuel: MOST_COMPARED }.values(new, old)
    }

    pub fn path(&self) -> &[usize] {
        &self.path
    }

    /// Goes on into a store, once it is known which of its cells are shown.
    pub fn down_to_cell(self, shown: &Stores) -> Option<Change> {
        let Some([new, old]) = &self.stores else {
            return Some(self);
        };
        let (cells, _) = shown.cells(new);
        let mut comparison = Comparison { fuel: MOST_COMPARED };
        let mut changes = cells.chunks(2).enumerate().filter_map(|(position, cell)| {
            let [Value::Location(location), content] = cell else { return None };
            let change = match old.get(location) {
                Some(earlier) => comparison.values(content, &earlier)?,
                None => Change::default(),
            };
            Some(change.at(2 * position + 1))
        });
        let first = changes.next()?;
        let inner = if changes.next().is_none() { first.path } else { Vec::new() };
        Some(Change { path: [inner, self.path].concat(), stores: None })
    }

    fn at(mut self, position: usize) -> Change {
        self.path.push(position);
        self
    }
}

struct Comparison {
    fuel: usize,
}

impl Comparison {
    fn values(&mut self, new: &Value, old: &Value) -> Option<Change> {
        self.fuel = self.fuel.saturating_sub(1);
        match (new, old) {
            (Value::Map(new), Value::Map(old)) if new.is_same(old) => None,
            (Value::Map(new), Value::Map(old)) => {
                let [ours, theirs] =
                    [new, old].map(|map| map.iter().flat_map(|(key, value)| [key, value]));
                self.children(ours, theirs, new.len().checked_sub(old.len()), 2)
            }
            (Value::Array(new), Value::Array(old)) if new.is_same(old) => None,
            (Value::Array(new), Value::Array(old)) => {
                self.children(new.iter(), old.iter(), new.len().checked_sub(old.len()), 1)
            }
            (Value::Store(new), Value::Store(old)) => (new != old)
                .then(|| Change { path: Vec::new(), stores: Some([new.clone(), old.clone()]) }),
            _ if new.fields().is_empty() => (new != old).then(Change::default),
            _ if is_same(new, old) => None,
            _ if new.rank() != old.rank() || holds(new, old) || holds(old, new) => {
                Some(Change::default())
            }
            _ => self.children(new.fields().iter(), old.fields().iter(), Some(0), 1),
        }
    }

    /// `growth` is the number of entries that were added, each of `width` children.
    fn children<'a>(
        &mut self,
        mut new: impl Iterator<Item = &'a Value>,
        old: impl Iterator<Item = &'a Value>,
        growth: Option<usize>,
        width: usize,
    ) -> Option<Change> {
        let whole = Some(Change::default());
        let Some(growth @ (0 | 1)) = growth.filter(|_| self.fuel > 0) else {
            return whole;
        };
        let (mut old, mut found, mut position) = (old.peekable(), None, 0);
        while let Some(ours) = new.next() {
            let change = match old.peek() {
                Some(theirs) => deeper(|| self.values(ours, theirs)),
                None => Some(Change::default()),
            };
            match change {
                None if position < MOST_COMPARED => _ = old.next(),
                Some(change) if found.is_none() && growth == 0 => {
                    found = Some(change.at(position));
                    old.next();
                }
                Some(_) if found.is_none() && position % width == 0 => {
                    found = Some(Change::default().at(position + width - 1));
                    new.by_ref().take(width - 1).for_each(drop);
                }
                _ => return whole,
            }
            position += 1;
        }
        found
    }
}

/// Whether two constructors with fields are one in memory.
fn is_same(one: &Value, other: &Value) -> bool {
    std::ptr::eq(one.fields(), other.fields())
}

/// As after a push or a pop, which would otherwise seem to change the far end.
fn holds(outer: &Value, inner: &Value) -> bool {
    outer.fields().iter().any(|field| is_same(field, inner))
}
