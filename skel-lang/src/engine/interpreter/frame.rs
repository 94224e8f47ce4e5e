//! Reading and writing the slots of the running call.

use std::mem::ManuallyDrop;

use skel_runtime::Shared;

use super::instruction::{Field, Slot, Source, Subject};
use super::value::{Built, Value};

pub(super) struct Frame<'a> {
    pub slots: &'a mut [Value],
    pub constants: &'a [Value],
}

impl Frame<'_> {
    #[inline(always)]
    pub fn fetch(&mut self, source: Source) -> Value {
        match source {
            Source::Move(slot) => self.take(slot),
            _ => self.peek(source).clone(),
        }
    }

    #[inline(always)]
    pub fn take(&mut self, slot: Slot) -> Value {
        self.slots[slot as usize].take()
    }

    /// Borrows a value; [`Frame::finish`] must follow.
    #[inline(always)]
    pub fn peek(&self, source: Source) -> &Value {
        match source {
            Source::Move(slot) | Source::Copy(slot) => &self.slots[slot as usize],
            Source::Constant(index) => &self.constants[index as usize],
        }
    }

    #[inline(always)]
    pub fn finish(&mut self, source: Source) {
        if let Source::Move(slot) = source {
            self.release(slot);
        }
    }

    #[inline(always)]
    pub fn release(&mut self, slot: Slot) {
        self.take(slot).discard();
    }

    #[inline(always)]
    pub fn fill(&mut self, slot: Slot, value: Value) {
        self.slots[slot as usize].fill(value);
    }

    #[inline(always)]
    pub fn swap(&mut self, one: Slot, other: Slot) {
        let first = self.take(one);
        let second = std::mem::replace(&mut self.slots[other as usize], first);
        self.fill(one, second);
    }

    /// Puts in their slots the fields that `select` gives for the rank of a variable, or fails.
    #[inline(always)]
    pub fn open<'code>(
        &mut self,
        subject: Subject,
        select: impl FnOnce(usize) -> Option<&'code [Field]>,
    ) -> Option<()> {
        let kept = match self.take(subject.slot) {
            Value::One(built) => self.unpack(built, subject.ends, select)?.map(Value::One),
            Value::Two(built) => self.unpack(built, subject.ends, select)?.map(Value::Two),
            Value::Three(built) => self.unpack(built, subject.ends, select)?.map(Value::Three),
            Value::Four(built) => self.unpack(built, subject.ends, select)?.map(Value::Four),
            Value::Bare(rank) => {
                select(rank)?;
                (!subject.ends).then_some(Value::Bare(rank))
            }
            wide => {
                self.copy_fields(wide.fields(), select(wide.rank())?);
                (!subject.ends).then_some(wide)
            }
        };
        if let Some(value) = kept {
            self.fill(subject.slot, value);
        }
        Some(())
    }

    /// Moves the fields if the value ends and nothing else holds it. Gives it back unless it ends.
    #[inline(always)]
    fn unpack<'code, const COUNT: usize>(
        &mut self,
        built: Shared<Built<[Value; COUNT]>>,
        ends: bool,
        select: impl FnOnce(usize) -> Option<&'code [Field]>,
    ) -> Option<Option<Shared<Built<[Value; COUNT]>>>> {
        let wanted = select(built.rank)?;
        if !ends || wanted.len() < COUNT || !Shared::is_unique(&built) {
            self.copy_fields(&built.fields, wanted);
            return Some((!ends).then_some(built));
        }
        // Every field is wanted, and they are listed in order.
        let mut fields = ManuallyDrop::new(Shared::try_unwrap(built).ok()?.fields);
        for index in 0..COUNT {
            self.fill(wanted[index].to, fields[index].take());
        }
        Some(None)
    }

    #[inline(always)]
    fn copy_fields(&mut self, values: &[Value], wanted: &[Field]) {
        for field in wanted {
            self.fill(field.to, values[field.index as usize].clone());
        }
    }
}
