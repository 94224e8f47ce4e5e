//! The calls in progress and the choices left to try, all on the heap.
//!
//! Deterministic code pushes and pops one vector. A choice point freezes the callers into a segment
//! that it shares with the run; a return into a segment thaws one frame, and copies it only if the
//! segment is still shared. So a choice costs what was pushed since the one before it.

use skel_runtime::{Meter, Shared};

use super::instruction::{Address, Slot};
use super::value::Value;

#[derive(Default)]
pub(super) struct Stack {
    /// The frames, one above the other, then empty slots.
    pub values: Vec<Value>,
    /// Where the running frame starts.
    pub base: usize,
    pub callers: Vec<Caller>,
    frozen: Frozen,
    choices: Vec<ChoicePoint>,
}

#[derive(Clone, Copy)]
pub(super) struct Caller {
    /// The address of the call.
    pub call: Address,
    /// The size of the caller's frame.
    pub size: Slot,
}

/// The callers below those of the stack's own vector.
#[derive(Clone, Default)]
struct Frozen {
    segment: Option<Shared<Segment>>,
    /// How much of the segment is still to return to.
    callers: usize,
    values: usize,
    /// The number of choice points to keep on returning here, for `--search commit`.
    commit: Option<usize>,
}

struct Segment {
    values: Vec<Value>,
    callers: Vec<Caller>,
    below: Frozen,
}

pub(super) struct ChoicePoint {
    pub resumption: Resumption,
    frame: Vec<Value>,
    frozen: Frozen,
}

/// The next alternative of a choice.
pub(super) struct Resumption {
    pub choice: Address,
    pub alternative: usize,
    pub meter: skel_runtime::Choice,
}

impl Stack {
    /// Starts afresh, with these values in the first slots.
    pub fn start(&mut self, frame_size: usize, arguments: impl Iterator<Item = Value>) {
        self.reserve(frame_size);
        for (slot, argument) in self.values.iter_mut().zip(arguments) {
            slot.fill(argument);
        }
    }

    /// Makes room for a frame at `base`, and for the arguments of its calls.
    #[inline(always)]
    pub fn reserve(&mut self, frame_size: usize) {
        #[cold]
        fn grow(values: &mut Vec<Value>, length: usize) {
            values.resize(length + length.min(1024), Value::EMPTY);
        }
        let length = self.base + 2 * frame_size + 1;
        if self.values.len() < length {
            grow(&mut self.values, length);
        }
    }

    pub fn open_choices(&self) -> usize {
        self.choices.len()
    }

    /// Saves the slots `kept` of the running frame, whose size is `size`, and shares its callers.
    pub fn push_choice(&mut self, resumption: Resumption, size: usize, kept: &[Slot]) {
        if !self.callers.is_empty() {
            let segment = Segment {
                values: self.values[..self.base].iter_mut().map(Value::take).collect(),
                callers: self.callers.drain(..).collect(),
                below: std::mem::take(&mut self.frozen),
            };
            self.frozen = Frozen {
                callers: segment.callers.len(),
                values: segment.values.len(),
                segment: Some(Shared::new(segment)),
                commit: None,
            };
            for slot in 0..size {
                self.values.swap(slot, self.base + slot);
            }
            self.base = 0;
        }
        let mut frame = vec![Value::EMPTY; size];
        for &slot in kept {
            frame[slot as usize] = self.values[slot as usize].clone();
        }
        self.choices.push(ChoicePoint { resumption, frame, frozen: self.frozen.clone() });
    }

    /// Has the return of the running call drop the choice point that it has just pushed.
    pub fn commit_on_return(&mut self) {
        self.frozen.commit.get_or_insert(self.choices.len() - 1);
    }

    /// Drops all choice points but the first `kept`.
    pub fn commit(&mut self, kept: usize, meter: &mut Meter) {
        if let Some(oldest) = self.choices.get(kept) {
            meter.commit(&oldest.resumption.meter);
            self.choices.truncate(kept);
        }
    }

    /// Goes back to the latest choice point, and takes it away. No slot from `used` on is in use.
    pub fn backtrack(&mut self, used: usize) -> Option<Resumption> {
        self.abandon(used);
        let point = self.choices.pop()?;
        for (slot, value) in self.values.iter_mut().zip(point.frame) {
            slot.fill(value);
        }
        self.frozen = point.frozen;
        Some(point.resumption)
    }

    /// Leaves the stack as new.
    pub fn clear(&mut self, used: usize) {
        self.abandon(used);
        self.choices.clear();
    }

    fn abandon(&mut self, used: usize) {
        self.values[..self.base + used].fill(Value::EMPTY);
        self.base = 0;
        self.callers.clear();
        self.frozen = Frozen::default();
    }

    /// Makes the latest frozen caller the running frame. The frame at 0 must be empty.
    pub fn thaw(&mut self, meter: &mut Meter) -> Option<Address> {
        if let Some(kept) = self.frozen.commit.take() {
            self.commit(kept, meter);
        }
        let frozen = &mut self.frozen;
        let segment = frozen.segment.as_mut()?;
        frozen.callers -= 1;
        let caller = segment.callers[frozen.callers];
        let frame = frozen.values - caller.size as usize..frozen.values;
        frozen.values = frame.start;
        if let Some(segment) = Shared::unique_mut(segment) {
            segment.values.truncate(frame.end);
            let moved = segment.values.drain(frame);
            self.values.iter_mut().zip(moved).for_each(|(slot, value)| slot.fill(value));
        } else {
            self.values[..frame.len()].clone_from_slice(&segment.values[frame]);
        }
        if frozen.callers == 0 {
            *frozen = segment.below.clone();
        }
        Some(caller.call)
    }
}
