//! The calls in progress and the choices left to try, all in one vector on the heap.
//!
//! Under each frame is a link, which says where its call returns to. A choice point leaves the
//! frames where they are, and the run goes on in a copy of the top one. When a copy returns, its
//! caller is copied in turn. So a choice costs one frame, and going back to it copies nothing.

use std::mem::ManuallyDrop;

use skel_runtime::{Int, Meter};

use super::instruction::{Address, Site, Source};
use super::value::{Held, Value};
use super::window::NARROW;

pub(super) struct Stack {
    /// Links and frames, one above the other, then empty slots. A link is `Bare`, with the number
    /// of a site, if the caller is just below it. That of a copy is an `Int`: the base of the
    /// original.
    pub values: Vec<Value>,
    /// Where the running frame starts.
    pub base: usize,
    /// The most slots that a frame has.
    frame_size: usize,
    /// How many there must be from `base` on: for a frame, a link and another frame.
    window: usize,
    choices: Vec<ChoicePoint>,
}

struct ChoicePoint {
    resumption: Resumption,
    base: usize,
    top: usize,
}

/// The next alternative of a choice.
pub(super) struct Resumption {
    pub choice: Address,
    pub alternative: usize,
    pub meter: skel_runtime::Choice,
}

/// The link of the first frame. No site has this number.
const BOTTOM: Value = Value::Bare(usize::MAX);

impl Stack {
    pub fn new(frame_size: usize) -> Stack {
        let (values, window) = (vec![BOTTOM], NARROW.max(2 * frame_size + 1));
        let mut stack = Stack { values, base: 1, frame_size, window, choices: Vec::new() };
        stack.reserve();
        stack
    }

    pub fn is_narrow(&self) -> bool {
        self.window == NARROW
    }

    /// Puts these values in the first slots of a stack that is as new.
    pub fn start(&mut self, arguments: impl Iterator<Item = Value>) {
        for (slot, argument) in self.slots().iter_mut().zip(arguments) {
            slot.fill(argument);
        }
    }

    /// Those of the running frame, and all above it.
    #[inline(always)]
    pub fn slots(&mut self) -> &mut [Value] {
        &mut self.values[self.base..]
    }

    #[inline(always)]
    pub fn reserve(&mut self) {
        #[cold]
        fn grow(values: &mut Vec<Value>, length: usize) {
            values.resize(length + length.min(1024), Value::EMPTY);
        }
        let length = self.base + self.window;
        if self.values.len() < length {
            grow(&mut self.values, length);
        }
    }

    /// The site of the running call, if its caller is just below it.
    #[inline(always)]
    pub fn site<'code>(&self, sites: &'code [Site]) -> Option<&'code Site> {
        site_of(&self.values[self.base - 1], sites)
    }

    pub fn open_choices(&self) -> usize {
        self.choices.len()
    }

    /// Leaves the slots that are `kept` to a choice point, and goes on in a copy of the frame.
    #[inline]
    pub fn push_choice(&mut self, resumption: Resumption, kept: &[bool]) {
        let (base, top) = (self.base, self.base + kept.len());
        self.choices.push(ChoicePoint { resumption, base, top });
        self.base = top + 1;
        self.reserve();
        let link = Value::Int(self.origin(base).into());
        self.values[top].fill(link);
        let (frame, copy) = self.values[base..].split_at_mut(kept.len() + 1);
        for ((old, new), &is_kept) in frame.iter_mut().zip(copy).zip(kept) {
            new.fill(if is_kept { old.clone() } else { old.take() });
        }
    }

    /// Drops all choice points but the first `kept`. The first of those must be of the running call.
    pub fn commit(&mut self, kept: usize, meter: &mut Meter) {
        let Some(&ChoicePoint { ref resumption, base, .. }) = self.choices.get(kept) else {
            return;
        };
        meter.commit(&resumption.meter);
        self.choices.truncate(kept);
        empty(&mut self.values[base..self.base]);
        for slot in 0..self.frame_size {
            self.values.swap(base + slot, self.base + slot);
        }
        self.base = base;
    }

    /// Drops the choice points of the running call, and tells whether it had any.
    pub fn commit_call(&mut self, meter: &mut Meter) -> bool {
        let (origin, open) = (self.origin(self.base), self.choices.len());
        self.commit(self.choices.partition_point(|point| point.base < origin), meter);
        self.choices.len() < open
    }

    /// Goes back to the latest choice point, and takes it away.
    #[inline]
    pub fn backtrack(&mut self) -> Option<Resumption> {
        let Some(point) = self.choices.pop() else {
            self.clear();
            return None;
        };
        empty(&mut self.values[point.top..self.base + self.frame_size]);
        self.base = point.base;
        Some(point.resumption)
    }

    /// Leaves the stack as new.
    pub fn clear(&mut self) {
        empty(&mut self.values[1..self.base + self.frame_size]);
        self.base = 1;
        self.choices.clear();
    }

    /// Puts a copy of its caller under the running frame, a copy with only `values` left in it. The
    /// first frame has no caller.
    #[inline(never)]
    pub fn copy_caller<'code>(
        &mut self,
        values: &[Source],
        sites: &'code [Site],
    ) -> Option<&'code Site> {
        let (base, origin) = (self.base, self.origin(self.base));
        let site = site_of(&self.values[origin - 1], sites)?;
        let offset = site.offset as usize;
        self.base += offset;
        self.reserve();
        let link = Value::Int(self.origin(origin - offset).into());
        let (below, copy) = self.values.split_at_mut(base);
        Int::discard(std::mem::replace(&mut below[base - 1], link));
        let above = |value: &Source| if let Source::Move(slot) = *value { slot + 1 } else { 0 };
        for slot in (0..values.iter().map(above).max().unwrap_or(0) as usize).rev() {
            let value = ManuallyDrop::new(copy[slot].take());
            copy[slot + offset].fill(ManuallyDrop::into_inner(value));
        }
        for (old, new) in below[origin - offset..origin].iter().zip(copy) {
            new.fill(old.clone());
        }
        Some(site)
    }

    /// The base of the frame of which the one at `base` is a copy, or else its own.
    #[inline(always)]
    fn origin(&self, base: usize) -> usize {
        match &self.values[base - 1] {
            Value::Int(origin) => origin.to_usize().unwrap_or(base),
            _ => base,
        }
    }
}

#[inline(always)]
fn site_of<'code>(link: &Value, sites: &'code [Site]) -> Option<&'code Site> {
    match link {
        Value::Bare(site) => sites.get(*site),
        _ => None,
    }
}

#[inline]
fn empty(slots: &mut [Value]) {
    for slot in slots.iter_mut().filter(|slot| !matches!(slot, Value::Bare(_))) {
        slot.take().discard();
    }
}
