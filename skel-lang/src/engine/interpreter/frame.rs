//! Reading and writing the slots of the running call.

use std::mem::ManuallyDrop;

use skel_runtime::{Int, Shared, primitives};

use super::instruction::{Call, Case, NOWHERE, Program, Slot, Source, Sum};
use super::value::{Built, Held, Map, Value, drop_rare};
use super::window::Window;

pub(super) struct Frame<'a, Slots: ?Sized = [Value]> {
    pub slots: &'a mut Slots,
    pub program: &'a Program,
}

impl<Slots: Window + ?Sized> Frame<'_, Slots> {
    #[inline(always)]
    pub fn fetch(&mut self, source: Source) -> Value {
        match source {
            Source::Move(slot) => self.take(slot),
            _ => self.peek(source).clone(),
        }
    }

    #[inline(always)]
    pub fn take(&mut self, slot: Slot) -> Value {
        self.slots.slot_mut(slot).take()
    }

    /// Borrows a value; [`Frame::finish`] must follow.
    #[inline(always)]
    pub fn peek(&self, source: Source) -> &Value {
        match source {
            Source::Move(slot) | Source::Copy(slot) => self.slots.slot(slot),
            Source::Constant(index) => &self.program.constants[index as usize],
        }
    }

    #[inline(always)]
    pub fn finish<Expected: Held>(&mut self, source: Source) {
        if let Source::Move(slot) = source {
            Expected::discard(self.take(slot));
        }
    }

    /// What `test` finds of two values.
    #[inline(always)]
    pub fn test(
        &mut self,
        [left, right]: &[Source; 2],
        test: impl Fn(&Value, &Value) -> bool,
    ) -> bool {
        let holds = test(self.peek(*left), self.peek(*right));
        self.finish::<Value>(*left);
        self.finish::<Value>(*right);
        holds
    }

    #[inline(always)]
    pub fn fill(&mut self, slot: Slot, value: Value) {
        // Were it dropped on a bad index, it could not stay in registers.
        let value = ManuallyDrop::new(value);
        self.slots.slot_mut(slot).fill(ManuallyDrop::into_inner(value));
    }

    #[inline(always)]
    pub fn construct(&mut self, rank: u32, fields: &[Source]) -> Value {
        #[cold]
        #[inline(never)]
        fn wide(mut frame: Frame, rank: usize, fields: &[Source]) -> Value {
            Value::build(rank, fields.len(), |index| frame.fetch(fields[index]))
        }
        let rank = rank as usize;
        match *fields {
            [a] => Value::One(self.built(rank, [a])),
            [a, b] => Value::Two(self.built(rank, [a, b])),
            [a, b, c] => Value::Three(self.built(rank, [a, b, c])),
            [a, b, c, d] => Value::Four(self.built(rank, [a, b, c, d])),
            _ => wide(Frame { slots: self.slots.all(), program: self.program }, rank, fields),
        }
    }

    /// It allocates first, so that no value waits in registers meanwhile.
    #[inline(always)]
    fn built<const COUNT: usize>(
        &mut self,
        rank: usize,
        sources: [Source; COUNT],
    ) -> Shared<Built<[Value; COUNT]>> {
        let mut built = Built::shared(rank, [Value::EMPTY; COUNT]);
        if let Some(built) = Shared::unique_mut(&mut built) {
            for (field, source) in built.fields.iter_mut().zip(&sources) {
                field.fill(self.fetch(*source));
            }
        }
        built
    }

    /// Writes the link and the arguments of the callee's frame.
    #[inline(always)]
    pub fn pass(&mut self, call: &Call) {
        self.fill(call.offset - 1, Value::Bare(call.site as usize));
        self.load(&call.arguments);
    }

    #[inline(always)]
    pub fn load(&mut self, moves: &[(Source, Slot)]) {
        for (source, slot) in moves {
            let value = self.fetch(*source);
            self.fill(*slot, value);
        }
    }

    /// Enters the case that `select` gives for the rank of the value in a slot, or fails.
    #[inline(always)]
    pub fn open<'code>(
        &mut self,
        subject: Slot,
        select: impl FnOnce(usize) -> Option<&'code Case>,
    ) -> Option<&'code Case> {
        match self.take(subject) {
            Value::One(built) => self.unpack(built, Value::One, select),
            Value::Two(built) => self.unpack(built, Value::Two, select),
            Value::Three(built) => self.unpack(built, Value::Three, select),
            Value::Four(built) => self.unpack(built, Value::Four, select),
            Value::Bare(rank) => {
                let case = select(rank)?;
                if case.keep != NOWHERE {
                    self.fill(case.keep, Value::Bare(rank));
                }
                Some(case)
            }
            other => unpack_any(self.slots.all(), other, select),
        }
    }

    /// Moves the fields if the value ends and nothing else holds it.
    #[inline(always)]
    fn unpack<'code, const COUNT: usize>(
        &mut self,
        built: Shared<Built<[Value; COUNT]>>,
        whole: impl FnOnce(Shared<Built<[Value; COUNT]>>) -> Value,
        select: impl FnOnce(usize) -> Option<&'code Case>,
    ) -> Option<&'code Case> {
        let case = select(built.rank)?;
        if Shared::is_unique(&built) && case.keep == NOWHERE {
            let mut fields = ManuallyDrop::new(Shared::try_unwrap(built).ok()?.fields);
            for index in 0..COUNT {
                match case.fields[index] {
                    NOWHERE => drop_rare(fields[index].take()),
                    slot => self.fill(slot, fields[index].take()),
                }
            }
            return Some(case);
        }
        for index in 0..COUNT {
            if case.fields[index] != NOWHERE {
                self.fill(case.fields[index], built.fields[index].clone());
            }
        }
        if case.keep != NOWHERE {
            self.fill(case.keep, whole(built));
        }
        Some(case)
    }

    /// The one field of the value in a slot, if it has this rank.
    #[inline(always)]
    pub fn unwrap(&mut self, subject: Slot, rank: u32) -> Option<Value> {
        #[cold]
        #[inline(never)]
        fn other(value: Value, rank: u32) -> Option<Value> {
            (value.rank() == rank as usize).then(|| value.fields()[0].clone())
        }
        match self.take(subject) {
            Value::One(built) if built.rank == rank as usize => {
                Some(match Shared::try_unwrap(built) {
                    Ok(Built { fields: [field], .. }) => field,
                    Err(built) => built.fields[0].clone(),
                })
            }
            value => other(value, rank),
        }
    }

    #[inline(always)]
    pub fn sum(&mut self, sum: &Sum) -> Option<()> {
        let left = self.term(&sum.terms[0])?;
        let right = self.term(&sum.terms[1])?;
        let mut value = Value::Int(if sum.subtracts { &left - &right } else { &left + &right });
        if let Some(rank) = sum.wrap {
            value = Value::One(Built::shared(rank as usize, [value]));
        }
        self.fill(sum.to, value);
        Some(())
    }

    #[inline(always)]
    fn term(&mut self, term: &(Source, Option<u32>)) -> Option<Int> {
        Some(match *term {
            (Source::Move(slot), Some(rank)) => Int::taken(self.unwrap(slot, rank)?),
            (Source::Move(slot), None) => Int::taken(self.take(slot)),
            (source, _) => Int::lent(self.peek(source)).clone(),
        })
    }

    /// Puts what a map has for a key in a slot, and tells whether it has anything.
    #[inline(always)]
    pub fn find(&mut self, [map, key]: [Source; 2], to: Slot) -> bool {
        let value = Map::lent(self.peek(map)).get(self.peek(key));
        let Some(value) = value.filter(|_| to != NOWHERE) else {
            let is_found = value.is_some();
            self.finish_rare(map);
            self.finish_rare(key);
            return is_found;
        };
        let value = ManuallyDrop::new(value.clone());
        self.finish::<Map>(map);
        self.finish::<Value>(key);
        self.fill(to, ManuallyDrop::into_inner(value));
        true
    }

    #[inline(always)]
    fn finish_rare(&mut self, source: Source) {
        if let Source::Move(slot) = source {
            drop_rare(self.take(slot));
        }
    }

    #[inline(never)]
    pub fn insert(mut self, map: Slot, [key, value]: &[Source; 2]) {
        let (key, value) = (self.fetch(*key), self.fetch(*value));
        match self.slots.slot_mut(map) {
            Value::Map(map) => map.insert(key, value),
            lazy => insert_lazy(lazy, key, value),
        }
    }
}

#[cold]
#[inline(never)]
fn insert_lazy(map: &mut Value, key: Value, value: Value) {
    *map = Value::Map(primitives::map_set(Map::taken(map.take()), key, value));
}

/// For a wide constructor, or a lazy one.
#[cold]
#[inline(never)]
fn unpack_any<'code>(
    slots: &mut [Value],
    subject: Value,
    select: impl FnOnce(usize) -> Option<&'code Case>,
) -> Option<&'code Case> {
    let case = select(subject.rank())?;
    for (field, slot) in subject.fields().iter().zip(case.all_fields()) {
        if slot != NOWHERE {
            slots[slot as usize].fill(field.clone());
        }
    }
    if case.keep != NOWHERE {
        slots[case.keep as usize].fill(subject);
    }
    Some(case)
}
