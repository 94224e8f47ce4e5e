//! The cells that the stores of an excerpt show. A store does not know its cells, so they are found
//! from the locations that the excerpt shows, and from those in their contents. A cell that
//! prints as nothing is left out.

use std::collections::BTreeMap;
use std::rc::Rc;

use skel_runtime::{Location, Store};

use super::super::value::Value;
use super::Excerpter;
use super::writer::{Room, Writer};

/// How many times the length of an excerpt is read of the cells, to find more locations.
const READ_AHEAD: usize = 4;

#[derive(Default)]
pub(super) struct Stores {
    /// In the order in which they were met, with repeats.
    pub locations: Vec<Location<Value>>,
    met: Vec<Met>,
}

struct Met {
    store: Store<Value>,
    content: u32,
    /// Location, content, location, content, …
    cells: Rc<[Value]>,
    /// How many of the locations were looked up in it.
    looked_up: usize,
    is_cut: bool,
}

impl Stores {
    pub fn is_empty(&self) -> bool {
        self.met.is_empty()
    }

    pub fn meet(&mut self, store: &Store<Value>, content: u32) {
        if self.met.iter().all(|met| met.store != *store) {
            let store = store.clone();
            self.met.push(Met { store, content, cells: Rc::new([]), looked_up: 0, is_cut: false });
        }
    }

    /// The cells by their numbers, and whether others may be in reach.
    pub fn cells(&self, store: &Store<Value>) -> (Rc<[Value]>, bool) {
        let met = self.met.iter().find(|met| met.store == *store);
        met.map_or((Rc::new([]), false), |met| (met.cells.clone(), met.is_cut))
    }

    /// Looks every location up in every store, until neither list grows or the room is used.
    pub fn fill(&mut self, excerpter: &Excerpter, length: usize) {
        let mut found: Vec<BTreeMap<Location<Value>, Value>> = Vec::new();
        let mut room = READ_AHEAD * length;
        while room > 0
            && let Some(index) = self.met.iter().position(|it| it.looked_up < self.locations.len())
        {
            found.resize_with(self.met.len(), BTreeMap::new);
            let met = &mut self.met[index];
            let (location, ty) = (self.locations[met.looked_up].clone(), met.content);
            met.looked_up += 1;
            if let Some(content) = met.store.get(&location)
                && !excerpter.is_blank(&content, ty)
                && found[index].insert(location, content.clone()).is_none()
            {
                let given = Room { before: 0, after: room.min(length) };
                let (_, left) = Writer::new(excerpter, self, given).excerpt(&content, ty, None);
                room = room.saturating_sub(given.after - left.after + "@0 = , ".len());
            }
        }
        for (met, cells) in self.met.iter_mut().zip(found) {
            let cells = cells.into_iter().flat_map(|(at, content)| [Value::Location(at), content]);
            met.cells = cells.collect();
        }
        for met in &mut self.met {
            met.is_cut = met.looked_up < self.locations.len();
        }
    }
}
