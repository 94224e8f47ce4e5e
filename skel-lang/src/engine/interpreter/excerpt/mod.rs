//! As much of a [`Sample`] as a reader is shown: what lies around its change, and `…` for the rest.
//!
//! The cost depends on the length that is asked for, and not on the size of the values.

mod change;
mod looks;
mod stores;
mod writer;

use skel_runtime::text::{Kind, NodeId, Schema, Syntax, Tree};

use super::Sample;
use super::value::Value;
use change::Change;
use looks::Look;
use stores::Stores;
use writer::{Room, Writer};

/// Makes the excerpts of one semantics.
pub struct Excerpter<'a> {
    schema: &'a Schema,
    looks: Vec<Look>,
}

/// One value. A location has its number in its store, which it keeps for the whole run.
#[non_exhaustive]
pub struct Excerpt {
    pub tree: Tree,
    /// The least node that holds every difference from the earlier value.
    pub changed: Option<NodeId>,
}

impl<'a> Excerpter<'a> {
    pub fn new(schema: &'a Schema, syntax: Syntax) -> Self {
        Excerpter { schema, looks: looks::looks(schema, syntax) }
    }

    fn is_blank(&self, value: &Value, ty: u32) -> bool {
        matches!(self.schema.kind(ty), Kind::Variant(_, all) if self.looks[all[value.rank()] as usize].is_blank)
    }

    /// For each value, enough for `length` bytes of text around what differs from `earlier`, or
    /// else from its start. A store shows the cells that the excerpts reach.
    pub fn excerpts(
        &self,
        sample: &Sample,
        earlier: Option<&Sample>,
        length: usize,
    ) -> Vec<Excerpt> {
        let changes = (0..sample.values.len()).map(|position| {
            match counterpart(sample, position, earlier?) {
                Some(old) => Change::between(&sample.values[position], old),
                None => Some(Change::default()),
            }
        });
        let changes = Vec::from_iter(changes);
        let write = |stores: &mut Stores, changes: &[Option<Change>]| {
            let values = sample.values.iter().zip(sample.types()).zip(changes);
            Vec::from_iter(values.map(|((value, ty), change)| {
                let path = change.as_ref().map(Change::path);
                let mut attempt =
                    |room| Writer::new(self, stores, room).excerpt(value, ty.raw(), path);
                // What the text after the change does not take is left for the text before it.
                match attempt(Room { before: length / 3, after: length + length / 4 }) {
                    (_, Room { before: 0, after: 1.. }) => {
                        attempt(Room { before: length + length / 4, after: length + length / 4 }).0
                    }
                    (excerpt, _) => excerpt,
                }
            }))
        };
        let mut stores = Stores::default();
        let excerpts = write(&mut stores, &changes);
        if stores.is_empty() {
            return excerpts;
        }
        stores.fill(self, length);
        let changes = changes.into_iter().map(|change| change?.down_to_cell(&stores));
        let changes = Vec::from_iter(changes);
        write(&mut stores, &changes)
    }
}

/// The earlier value of the same type, and of the same rank among those of that type.
fn counterpart<'a>(sample: &Sample, position: usize, earlier: &'a Sample) -> Option<&'a Value> {
    let ty = &sample.types()[position];
    let rank = sample.types()[..position].iter().filter(|other| *other == ty).count();
    let mut alike = earlier.types().iter().zip(&earlier.values).filter(|(other, _)| *other == ty);
    alike.nth(rank).map(|(_, value)| value)
}
