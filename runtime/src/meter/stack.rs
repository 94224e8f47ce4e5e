//! The stack of a search, which generated code recurses on.
//!
//! Where untouched stack costs nothing, a search gets as much as the memory limit at once. Windows
//! charges for all of it, and a small address space has no room, so there a search starts on a
//! small one, and starts again on a larger one if it must.

use super::{Halt, Meter};

const IS_FREE: bool = cfg!(all(unix, target_pointer_width = "64"));
const FIRST: usize = 64 << 20;
const GROWTH: usize = 8;
const SMALLEST: usize = 1 << 20;

/// The size, up to `wanted`, of a stack that leaves as much again for the heap.
#[doc(hidden)]
pub fn affordable_stack(wanted: usize) -> usize {
    let mut size = wanted;
    while size > SMALLEST && !can_allocate(size as u64 * 2) {
        size /= 2;
    }
    size
}

pub(super) fn can_allocate(bytes: u64) -> bool {
    let mut probe = Vec::<u8>::new();
    let is_granted = usize::try_from(bytes).is_ok_and(|all| probe.try_reserve_exact(all).is_ok());
    std::hint::black_box(probe);
    is_granted
}

impl Meter {
    pub(super) fn first_stack(&self) -> usize {
        match self.largest_stack() {
            largest if IS_FREE && affordable_stack(largest) == largest => largest,
            _ => affordable_stack(FIRST),
        }
    }

    /// Runs one round of a search on a stack of `size`, which it raises if that is too small.
    pub(super) fn run_round(&mut self, size: &mut usize, explore: &mut dyn FnMut(&mut Meter)) {
        self.end_strides();
        self.effects.journal.begin_round(self.tally.position.writes);
        let start = (self.tally.clone(), self.budget, self.fuel);
        loop {
            stacker::grow(*size, || {
                self.watch.fit_to_stack();
                explore(self);
            });
            let was_short = self.watch.was_short_of_stack;
            self.watch.fit_to_stack();
            self.end_strides();
            if !was_short || self.halt != Some(Halt::Memory) || !self.effects.can_be_repeated() {
                return;
            }
            match affordable_stack(size.saturating_mul(GROWTH).min(self.largest_stack())) {
                larger if larger > *size => *size = larger,
                _ => return,
            }
            (self.tally, self.budget, self.fuel) = start.clone();
            self.halt = None;
            self.effects.journal.repeat_round();
        }
    }

    fn largest_stack(&self) -> usize {
        let wanted = self.settings.memory.saturating_add(self.settings.memory / 4);
        usize::try_from(wanted.clamp(128 << 20, 1 << 40)).unwrap_or(usize::MAX)
    }
}
