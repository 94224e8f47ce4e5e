//! The leanings of one random attempt. They change from one to the next, since a bug often needs
//! much of a few constructors and none of the others.

use std::hash::BuildHasher;

use fastrand::Rng;
use rustc_hash::FxBuildHasher;

use super::atoms::NAMES;
use super::sorts::{Form, SortId, Sorts};

#[derive(Clone, Copy)]
pub(crate) struct Taste {
    pub(super) names: usize,
    pub(super) largest_int: i32,
    /// The most room for a part beside a recursion, such as the test of an `if`.
    pub(super) side_room: u32,
    /// How readily a part uses the room that it has.
    eagerness: u32,
    /// Decides the weight of each form; without it they weigh the same.
    swarm: Option<u64>,
}

impl Taste {
    pub fn random(rng: &mut Rng) -> Taste {
        Taste {
            names: [1, 2, 2, 2, 3, 3, NAMES.len()][rng.usize(..7)],
            largest_int: [1, 2, 2, 3, 3, 5, 10, 100][rng.usize(..8)],
            side_room: [0, 0, 1, 1, 2, 4][rng.usize(..6)],
            eagerness: [1, 2, 4, 8][rng.usize(..4)],
            swarm: rng.bool().then(|| rng.u64(..)),
        }
    }

    /// One of the forms of a sort that fit in `room` and that `is_new` accepts, by its position.
    pub(super) fn form(
        &self,
        sorts: &Sorts,
        (sort, room): (SortId, u32),
        is_new: impl Fn(usize) -> bool,
        rng: &mut Rng,
    ) -> Option<usize> {
        let fits = |form: &Form| room > 0 || form.extra == 0 || form.branches == 0;
        let forms = sorts[sort].forms.iter().enumerate();
        let forms = forms.filter(|&(position, form)| fits(form) && is_new(position));
        let mut totals = [0, 0];
        for (position, form) in forms.clone() {
            totals[usize::from(form.branches > 0)] += self.weight(sort, position);
        }
        // The more room there is, the likelier a form that can use it.
        let grows = totals[0] == 0 || totals[1] > 0 && rng.u32(..=self.eagerness * room) > 0;
        let mut left = rng.choice(0..totals[usize::from(grows)])?;
        let mut class = forms.filter(|(_, form)| (form.branches > 0) == grows);
        class.find_map(|(position, _)| match left.checked_sub(self.weight(sort, position)) {
            Some(rest) => {
                left = rest;
                None
            }
            None => Some(position),
        })
    }

    fn weight(&self, sort: SortId, position: usize) -> u32 {
        let lot = |swarm| FxBuildHasher.hash_one((swarm, sort, position)) % 4;
        self.swarm.map_or(1, |swarm| [1, 16, 16, 64][lot(swarm) as usize])
    }
}
