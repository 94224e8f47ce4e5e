//! Brings the values of a block to where they are wanted, and the branches of a `let` together.

use std::collections::BTreeMap;

use super::Compiler;
use crate::engine::interpreter::instruction::{Address, Instruction, Slot, Source};
use crate::engine::interpreter::slots::Slots;

/// Where the values of a block go.
pub(super) enum Exit {
    Return,
    Into(Junction),
}

/// The ways to a place that has no address yet.
#[derive(Default)]
pub(super) struct Junction {
    jumps: Vec<Address>,
    /// The calls that return there.
    sites: Vec<usize>,
    /// The slots in use there, and those of the values: wherever the first way had them.
    state: Option<(Slots, Vec<Slot>)>,
}

impl Exit {
    /// Where the values must end up, if that is decided.
    pub fn results(&self) -> &[Slot] {
        match self {
            Exit::Into(Junction { state: Some((_, results)), .. }) => results,
            _ => &[],
        }
    }
}

impl Compiler<'_> {
    /// Compiles something that is not in tail position. Gives its slots, unless it always fails.
    pub(super) fn values_of(
        &mut self,
        compile: impl FnOnce(&mut Self, &mut Exit),
    ) -> Option<Vec<Slot>> {
        let mut exit = Exit::Into(Junction::default());
        compile(self, &mut exit);
        match exit {
            Exit::Into(junction) => self.arrive(junction),
            Exit::Return => None,
        }
    }

    /// Slots for the values that the next instruction makes.
    pub(super) fn targets(&mut self, count: usize, exit: &Exit) -> Vec<Slot> {
        (0..count).map(|position| self.take_slot(exit.results().get(position).copied())).collect()
    }

    /// Ends a block whose values are in these slots.
    pub(super) fn deliver(&mut self, results: Vec<Slot>, exit: &mut Exit) {
        let Exit::Into(junction) = exit else {
            self.emit(Instruction::Return(results.into_iter().map(Source::Move).collect()));
            return;
        };
        let wanted = self.settle(junction, results.clone());
        for (from, to) in self.moves(results, wanted) {
            self.emit(Instruction::Load { to, from, next: self.here() + 1 });
        }
        junction.jumps.push(self.emit(Instruction::Fail));
    }

    /// Ends a block with a call, whose `results` are those of the junction if that has any.
    pub(super) fn resume(&mut self, site: usize, results: Vec<Slot>, junction: &mut Junction) {
        debug_assert!(junction.state.as_ref().is_none_or(|state| state.1 == results));
        self.settle(junction, results);
        junction.sites.push(site);
    }

    pub(super) fn jump(&mut self, junction: &mut Junction) {
        self.settle(junction, Vec::new());
        junction.jumps.push(self.emit(Instruction::Fail));
    }

    fn settle<'j>(&mut self, junction: &'j mut Junction, results: Vec<Slot>) -> &'j [Slot] {
        &junction.state.get_or_insert_with(|| (std::mem::take(&mut self.slots), results)).1
    }

    /// Makes the ways lead here. If there are any, gives the slots of their values.
    pub(super) fn arrive(&mut self, mut junction: Junction) -> Option<Vec<Slot>> {
        let (slots, results) = junction.state?;
        if junction.jumps.pop_if(|jump| *jump + 1 == self.here()).is_some() {
            self.program.code.pop();
        }
        for jump in junction.jumps {
            self.patch(jump, Instruction::Jump(self.here()));
        }
        for site in junction.sites {
            self.program.sites[site].resume = self.here();
        }
        self.slots = slots;
        Some(results)
    }

    /// The moves that bring the values at these places to the `wanted` ones, each into an empty slot.
    pub(super) fn moves(&mut self, places: Vec<Slot>, wanted: &[Slot]) -> Vec<(Source, Slot)> {
        let pairs = places.into_iter().zip(wanted.iter().copied());
        let mut pending = BTreeMap::from_iter(pairs.filter(|(from, to)| from != to));
        let spare = wanted.iter().map(|slot| slot + 1).fold(self.slots.top(), Slot::max);
        let mut moves = Vec::new();
        while let Some((first, mut to)) = pending.pop_first() {
            // Each of these is in the way of the one before it.
            let mut chain = vec![(Source::Move(first), to)];
            while let Some(further) = pending.remove(&to) {
                chain.push((Source::Move(to), further));
                to = further;
            }
            if to == first {
                self.program.frame_size = self.program.frame_size.max(spare as usize + 1);
                moves.push((Source::Move(first), spare));
                chain[0].0 = Source::Move(spare);
            }
            moves.extend(chain.into_iter().rev());
        }
        moves
    }
}
