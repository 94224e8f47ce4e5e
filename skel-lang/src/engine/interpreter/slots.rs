//! Which slots of a frame are in use at one point of a routine.

use super::instruction::Slot;

/// The lowest free slot is taken first, so that the frames of a deep recursion are small.
#[derive(Clone, Default)]
pub(super) struct Slots {
    /// Ends with a slot in use.
    used: Vec<bool>,
    /// No slot below this one is free.
    first_free: usize,
}

impl Slots {
    /// Takes `wanted` if that is free.
    pub fn take(&mut self, wanted: Option<Slot>) -> Slot {
        while self.is_used(self.first_free as Slot) {
            self.first_free += 1;
        }
        let wanted = wanted.filter(|&slot| !self.is_used(slot));
        let slot = wanted.map_or(self.first_free, |slot| slot as usize);
        self.used.resize(self.used.len().max(slot + 1), false);
        self.used[slot] = true;
        slot as Slot
    }

    pub fn free(&mut self, slot: Slot) {
        self.used[slot as usize] = false;
        self.first_free = self.first_free.min(slot as usize);
        while self.used.pop_if(|used| !*used).is_some() {}
    }

    pub fn is_used(&self, slot: Slot) -> bool {
        self.used.get(slot as usize) == Some(&true)
    }

    /// The slot above all that are in use.
    pub fn top(&self) -> Slot {
        self.used.len() as Slot
    }
}
