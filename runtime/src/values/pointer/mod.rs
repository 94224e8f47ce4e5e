//! The pointer types under every value, and the runtime's only unsafe code.
//!
//! [`Shared`] is `Rc` without a weak count, with a free list per size, and with a drop that does
//! not recurse without bound. [`Word`] is a small integer or a `Shared` in one machine word.
//!
//! The argument for safety is that of `Rc`, with three additions:
//! - A block counts the `Shared` and `Word` values that point to it. The count cannot overflow, as
//!   63 bits outlast any run. Neither type is `Send` or `Sync`.
//! - A block on a free list is owned by that list alone and has the list's size. Its memory is
//!   never returned to the allocator, so another thread may adopt the list.
//! - Nothing points to a postponed block, and it holds no borrow. A block is made, and written by
//!   `make_mut` and `unique_mut`, only at a `'static` type. But a `Shared` is covariant, so
//!   `get_mut` may put a borrow in it: that marks the block, which is then never postponed.

mod heap;
mod mutable;
mod packed;
mod region;
mod roster;
mod row;

use std::cell::Cell;
use std::marker::PhantomData;
use std::mem::{self, ManuallyDrop};
use std::num::NonZero;
use std::ops::Deref;
use std::ptr::{self, NonNull};

pub(super) use heap::is_dropping;
use heap::{Block, MAY_BORROW, POINTER, allocate, destroy, release};
pub(super) use mutable::Mutable;
pub use packed::Packed;
pub(super) use roster::Roster;
pub(super) use row::Row;

/// A counted pointer for recursive data. Dropping, comparing, hashing and debug-printing it never
/// overflow the stack, however deep the data.
pub struct Shared<T>(NonNull<Block<T>>, PhantomData<Block<T>>);

impl<T: 'static> Shared<T> {
    #[inline(always)]
    pub fn new(value: T) -> Self {
        let block = allocate(Block::<T>::SIZE).cast::<Block<T>>();
        let count = Cell::new(0);
        // SAFETY: the block is fresh and has the right layout.
        unsafe { block.write(Block { count, value }) };
        Shared(block, PhantomData)
    }

    /// Like [`Shared::get_mut`], for a value that borrows nothing.
    #[inline]
    pub fn unique_mut(this: &mut Self) -> Option<&mut T> {
        if !Self::is_unique(this) {
            return None;
        }
        // SAFETY: this is the only pointer to the block, and it is borrowed mutably.
        Some(unsafe { &mut this.0.as_mut().value })
    }
}

impl<T: Clone + 'static> Shared<T> {
    /// The value, moved out if nothing else holds it and cloned otherwise.
    #[inline(always)]
    pub fn into_inner(this: Self) -> T {
        if !Self::is_unique(&this) {
            return T::clone(&this);
        }
        // SAFETY: this is the only pointer.
        unsafe { this.take() }
    }

    /// The value to write to, after copying it if something else holds it.
    #[inline]
    pub fn make_mut(this: &mut Self) -> &mut T {
        if !Self::is_unique(this) {
            this.unshare();
        }
        // SAFETY: this is the only pointer to the block, and it is borrowed mutably.
        unsafe { &mut this.0.as_mut().value }
    }

    #[inline(never)]
    fn unshare(&mut self) {
        *self = Shared::new(T::clone(self));
    }
}

impl<T> Shared<T> {
    /// The value, if nothing else holds it.
    #[inline(always)]
    pub fn try_unwrap(this: Self) -> Result<T, Self> {
        if !Self::is_unique(&this) {
            return Err(this);
        }
        // SAFETY: this is the only pointer.
        Ok(unsafe { this.take() })
    }

    /// The value to write to, if nothing else holds it. Since it may then borrow, dropping it takes
    /// stack, which is found as needed; [`Shared::unique_mut`] has no such cost.
    #[inline]
    pub fn get_mut(this: &mut Self) -> Option<&mut T> {
        if !Self::is_unique(this) {
            return None;
        }
        this.block().count.set(MAY_BORROW);
        // SAFETY: this is the only pointer to the block, and it is borrowed mutably.
        Some(unsafe { &mut this.0.as_mut().value })
    }

    #[inline]
    pub fn is_unique(this: &Self) -> bool {
        this.block().count.get() < POINTER
    }

    /// How many pointers there are to the value.
    #[inline]
    pub(super) fn holders(this: &Self) -> u64 {
        this.block().count.get() / POINTER + 1
    }

    #[inline]
    pub fn ptr_eq(this: &Self, other: &Self) -> bool {
        this.0 == other.0
    }

    /// Tells this value from every other that is alive.
    #[inline]
    pub fn address(this: &Self) -> usize {
        this.0.addr().get()
    }

    /// This must be the only pointer.
    #[inline(always)]
    unsafe fn take(self) -> T {
        let block = ManuallyDrop::new(self).0;
        // SAFETY: the pointer is given up; the value is read once, before its block is freed.
        unsafe {
            let value = ptr::read(&raw const (*block.as_ptr()).value);
            release(block.cast(), Block::<T>::SIZE);
            value
        }
    }

    #[inline]
    fn block(&self) -> &Block<T> {
        // SAFETY: this pointer is counted, so the block is alive.
        unsafe { self.0.as_ref() }
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.block().value
    }
}

impl<T> Clone for Shared<T> {
    #[inline]
    fn clone(&self) -> Self {
        let count = &self.block().count;
        count.set(count.get() + POINTER);
        Shared(self.0, PhantomData)
    }
}

impl<T> Drop for Shared<T> {
    #[inline]
    fn drop(&mut self) {
        let count = &self.block().count;
        let (others, was_last) = count.get().overflowing_sub(POINTER);
        count.set(others);
        if was_last {
            // SAFETY: that was the last pointer.
            unsafe { destroy::<T>(self.0.cast()) }
        }
    }
}

/// An integer of one bit less than a word, or a `Shared<T>`. An odd address is the integer.
pub(super) struct Word<T>(NonNull<Block<T>>, PhantomData<Block<T>>);

impl<T> Word<T> {
    /// The word of the integer `tagged >> 1`.
    #[inline]
    pub(super) const fn immediate(tagged: isize) -> Self {
        let odd = NonZero::new(tagged as usize | 1).expect("an odd number is not zero");
        Word(NonNull::without_provenance(odd), PhantomData)
    }

    #[inline]
    pub(super) fn boxed(shared: Shared<T>) -> Self {
        Word(ManuallyDrop::new(shared).0, PhantomData)
    }

    /// Twice the integer plus one, or else an even address.
    #[inline]
    pub(super) fn bits(&self) -> isize {
        self.0.addr().get() as isize
    }

    /// Replaces a word that is not boxed.
    #[inline(always)]
    pub(super) fn overwrite(&mut self, word: Self) {
        mem::forget(mem::replace(self, word));
    }

    #[inline]
    pub(super) fn as_boxed(&self) -> Option<&T> {
        if self.bits() & 1 == 1 {
            return None;
        }
        // SAFETY: an even word came from `boxed`, and is counted.
        Some(unsafe { &self.0.as_ref().value })
    }
}

impl<T> Clone for Word<T> {
    #[inline]
    fn clone(&self) -> Self {
        if self.bits() & 1 == 0 {
            std::hint::cold_path();
            let borrowed = ManuallyDrop::new(Shared(self.0, PhantomData));
            mem::forget(Shared::clone(&borrowed));
        }
        Word(self.0, PhantomData)
    }
}

impl<T> Drop for Word<T> {
    #[inline]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn drop_boxed<T>(_: Shared<T>) {}

        if self.bits() & 1 == 0 {
            drop_boxed(Shared(self.0, PhantomData));
        }
    }
}
