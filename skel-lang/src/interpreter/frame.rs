//! Reading and writing the slots of the running call.

use super::instruction::{Field, Slot, Source};
use super::value::Value;

pub(super) struct Frame<'a> {
    pub slots: &'a mut [Value],
    pub constants: &'a [Value],
}

impl Frame<'_> {
    #[inline(always)]
    pub fn fetch(&mut self, source: Source) -> Value {
        match source {
            Source::Move(slot) => self.slots[slot as usize].take(),
            _ => self.peek(source).clone(),
        }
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
        self.slots[slot as usize].take().discard();
    }

    #[inline(always)]
    pub fn fill(&mut self, slot: Slot, value: Value) {
        self.slots[slot as usize].fill(value);
    }

    #[inline(always)]
    pub fn swap(&mut self, one: Slot, other: Slot) {
        let first = self.slots[one as usize].take();
        let second = std::mem::replace(&mut self.slots[other as usize], first);
        self.fill(one, second);
    }

    /// Puts fields of a variable in their slots, moving them if it ends and nothing else holds it.
    #[inline(always)]
    pub fn unpack(&mut self, subject: Source, fields: &[Field]) {
        let (Source::Move(slot) | Source::Copy(slot)) = subject else {
            unreachable!("the plan tests no constant");
        };
        let ends = matches!(subject, Source::Move(_));
        let mut value = self.slots[slot as usize].take();
        if ends && let Some(own) = value.unshared_fields() {
            for field in fields {
                self.fill(field.to, own[field.index as usize].take());
            }
        } else {
            let shared = value.fields();
            for field in fields {
                self.fill(field.to, shared[field.index as usize].clone());
            }
        }
        if ends {
            value.discard();
        } else {
            self.fill(slot, value);
        }
    }
}
