//! The slots that a running call can reach: its own, and those of a call from it.

use super::instruction::Slot;
use super::value::Value;

pub(super) trait Window {
    /// The one at the start of these values.
    fn of(values: &mut [Value]) -> &mut Self;
    fn slot(&self, slot: Slot) -> &Value;
    fn slot_mut(&mut self, slot: Slot) -> &mut Value;
    fn all(&mut self) -> &mut [Value];
}

/// Enough for nearly every semantics. A byte cannot index past it, so no access is checked.
pub(super) type Narrow = [Value; NARROW];
pub(super) const NARROW: usize = 256;

impl Window for Narrow {
    #[inline(always)]
    fn of(values: &mut [Value]) -> &mut Self {
        values.first_chunk_mut().expect("the stack has room for a window")
    }

    #[inline(always)]
    fn slot(&self, slot: Slot) -> &Value {
        debug_assert!((slot as usize) < NARROW);
        &self[usize::from(slot as u8)]
    }

    #[inline(always)]
    fn slot_mut(&mut self, slot: Slot) -> &mut Value {
        debug_assert!((slot as usize) < NARROW);
        &mut self[usize::from(slot as u8)]
    }

    #[inline(always)]
    fn all(&mut self) -> &mut [Value] {
        self
    }
}

impl Window for [Value] {
    #[inline(always)]
    fn of(values: &mut [Value]) -> &mut Self {
        values
    }

    #[inline(always)]
    fn slot(&self, slot: Slot) -> &Value {
        &self[slot as usize]
    }

    #[inline(always)]
    fn slot_mut(&mut self, slot: Slot) -> &mut Value {
        &mut self[slot as usize]
    }

    #[inline(always)]
    fn all(&mut self) -> &mut [Value] {
        self
    }
}
