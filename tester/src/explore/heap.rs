//! Numbers the locations of one state in the order in which a walk meets them, and lists the cells
//! that it reaches. Neither depends on the order in which they were allocated.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use skel_lang::interpreter::Value;
use skel_runtime::{Location, Map, Store};

#[derive(Default)]
pub(super) struct Heap {
    /// By the address of the cell.
    numbers: FxHashMap<usize, usize>,
    locations: Vec<Location<Value>>,
    /// Each with the number of locations that have been looked up in it.
    stores: Vec<(Store<Value>, usize)>,
    /// Maps whose keys are locations. Their order is that of allocation, so they are walked last.
    postponed: Vec<Map<Value, Value>>,
    maps_opened: usize,
    entries: VecDeque<Value>,
}

/// In the place of a cell that a store does not have. No constructor has this rank.
const ABSENT: Value = Value::Bare(usize::MAX);

impl Heap {
    pub fn is_empty(&self) -> bool {
        self.locations.is_empty() && self.stores.is_empty() && self.postponed.is_empty()
    }

    pub fn clear(&mut self) {
        self.numbers.clear();
        self.locations.clear();
        self.stores.clear();
        self.postponed.clear();
        self.maps_opened = 0;
    }

    /// What stands for the location.
    pub fn location(&mut self, location: &Location<Value>) -> usize {
        *self.numbers.entry(location.address()).or_insert_with(|| {
            self.locations.push(location.clone());
            self.locations.len() - 1
        })
    }

    pub fn store(&mut self, store: &Store<Value>) -> usize {
        let known = self.stores.iter().position(|(other, _)| other == store);
        known.unwrap_or_else(|| {
            self.stores.push((store.clone(), 0));
            self.stores.len() - 1
        })
    }

    /// What stands for the map, if its entries are to come later.
    pub fn postponed(&mut self, map: &Map<Value, Value>) -> Option<usize> {
        matches!(map.first(), Some((Value::Location(_), _))).then(|| {
            self.postponed.push(map.clone());
            self.postponed.len() - 1
        })
    }

    /// The next value to walk: the content of a cell, or a part of a postponed map.
    pub fn next_part(&mut self) -> Option<Value> {
        let known = self.locations.len();
        if let Some((store, done)) = self.stores.iter_mut().find(|(_, done)| *done < known) {
            *done += 1;
            return Some(store.get(&self.locations[*done - 1]).unwrap_or(ABSENT));
        }
        if let Some(part) = self.entries.pop_front() {
            return Some(part);
        }
        let map = self.postponed.get(self.maps_opened)?;
        self.maps_opened += 1;
        let mut entries = Vec::from_iter(map.iter().cloned());
        entries.sort_by_key(|(key, _)| match key {
            Value::Location(it) => self.numbers.get(&it.address()).copied().unwrap_or(usize::MAX),
            _ => usize::MAX,
        });
        self.entries.extend(entries.into_iter().flat_map(<[Value; 2]>::from));
        Some(Value::Bare(map.len()))
    }
}
