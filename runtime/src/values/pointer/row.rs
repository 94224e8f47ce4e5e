//! A short vector whose memory comes from the free lists.

use std::alloc::Layout;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::ptr::{self, NonNull};
use std::slice;

use super::heap::{Size, allocate, release};

/// It owns a block with room for `capacity` items, of which the first `len` are there.
pub(crate) struct Row<T> {
    items: NonNull<T>,
    len: u32,
    capacity: u32,
    owns: PhantomData<T>,
}

impl<T> Row<T> {
    #[inline]
    pub(crate) fn of(item: T) -> Self {
        let mut row = Row::with_capacity(1);
        row.insert(0, item);
        row
    }

    #[inline]
    pub(crate) fn insert(&mut self, index: usize, item: T) {
        let after = self[index..].len();
        if self.len == self.capacity {
            self.resize((self.len() * 2).max(4));
        }
        // SAFETY: there is room for one more, and the gap is filled before anything reads it.
        unsafe {
            let gap = self.items.add(index);
            if after > 0 {
                gap.copy_to(gap.add(1), after);
            }
            gap.write(item);
        }
        self.len += 1;
    }

    pub(crate) fn remove(&mut self, index: usize) -> T {
        let after = self[index..][1..].len();
        self.len -= 1;
        // SAFETY: the item is there, and is read once before the later ones close the gap.
        unsafe {
            let gap = self.items.add(index);
            let item = gap.read();
            gap.add(1).copy_to(gap, after);
            item
        }
    }

    /// Gives the upper half, and keeps the lower with no room to spare.
    pub(crate) fn split_in_half(&mut self) -> Self {
        let half = self.len() / 2;
        let mut upper = Row::with_capacity(self.len() - half);
        self.move_tail(half, &mut upper);
        self.resize(half);
        upper
    }

    pub(crate) fn append(&mut self, mut more: Self) {
        self.resize(self.len() + more.len());
        more.move_tail(0, self);
    }

    #[inline]
    fn with_capacity(capacity: usize) -> Self {
        let capacity = u32::try_from(capacity).expect("a row is short");
        Row { items: allocate(Self::size(capacity)).cast(), len: 0, capacity, owns: PhantomData }
    }

    #[inline(always)]
    fn size(capacity: u32) -> Size {
        let size = (size_of::<T>().saturating_mul(capacity as usize)).max(align_of::<T>());
        Size::of(Layout::from_size_align(size, align_of::<T>()).expect("a row is short"))
    }

    #[inline]
    fn resize(&mut self, capacity: usize) {
        let mut resized = Row::with_capacity(capacity);
        self.move_tail(0, &mut resized);
        *self = resized;
    }

    #[inline]
    fn move_tail(&mut self, start: usize, to: &mut Self) {
        let moved = self[start..].len();
        assert!(moved <= (to.capacity - to.len) as usize, "the row has room");
        // SAFETY: the items are there, the other block has room, and the lengths hand them over.
        unsafe { self.items.add(start).copy_to_nonoverlapping(to.items.add(to.len()), moved) };
        self.len -= moved as u32;
        to.len += moved as u32;
    }
}

impl<T: Clone> Row<T> {
    #[inline]
    pub(crate) fn copy_with_room(&self, room: usize) -> Self {
        let mut copy = Row::<T>::with_capacity(self.len().saturating_add(room));
        for item in self.iter() {
            // SAFETY: the copy has room for all the items.
            unsafe { copy.items.add(copy.len()).write(item.clone()) };
            copy.len += 1;
        }
        copy
    }
}

impl<T: Clone> Clone for Row<T> {
    fn clone(&self) -> Self {
        self.copy_with_room(0)
    }
}

impl<T> Deref for Row<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: the first `len` items are there.
        unsafe { slice::from_raw_parts(self.items.as_ptr(), self.len as usize) }
    }
}

impl<T> DerefMut for Row<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: the first `len` items are there, and this row alone owns them.
        unsafe { slice::from_raw_parts_mut(self.items.as_ptr(), self.len as usize) }
    }
}

impl<T> Drop for Row<T> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the row owns the items and the block, which was allocated with this size.
        unsafe {
            ptr::drop_in_place::<[T]>(&mut **self);
            release(self.items.cast(), Self::size(self.capacity));
        }
    }
}
