//! The two pointer types under every value, and the runtime's only unsafe code.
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

use std::alloc::{self, Layout};
use std::cell::{Cell, RefCell};
use std::marker::PhantomData;
use std::mem::{self, ManuallyDrop};
use std::num::NonZero;
use std::ops::Deref;
use std::ptr::{self, NonNull};
use std::sync::{Mutex, PoisonError};

/// A counted pointer for recursive data. Dropping, comparing, hashing and debug-printing it never
/// overflow the stack, however deep the data.
pub struct Shared<T>(NonNull<Block<T>>, PhantomData<Block<T>>);

impl<T: 'static> Shared<T> {
    #[inline]
    pub fn new(value: T) -> Self {
        let block = allocate::<T>();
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
    #[inline]
    pub fn into_inner(this: Self) -> T {
        Self::try_unwrap(this).unwrap_or_else(|shared| T::clone(&shared))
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
    #[inline]
    pub fn try_unwrap(this: Self) -> Result<T, Self> {
        if !Self::is_unique(&this) {
            return Err(this);
        }
        let block = ManuallyDrop::new(this).0;
        // SAFETY: the only pointer is given up; the value is read once, before its block is freed.
        unsafe {
            let value = block.read().value;
            release(block);
            Ok(value)
        }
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

    #[inline]
    pub fn ptr_eq(this: &Self, other: &Self) -> bool {
        this.0 == other.0
    }

    /// Tells this value from every other that is alive.
    #[inline]
    pub fn address(this: &Self) -> usize {
        this.0.addr().get()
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

#[repr(C)]
struct Block<T> {
    /// [`POINTER`] for each pointer but the first, plus [`MAY_BORROW`] if it is so marked.
    count: Cell<u64>,
    value: T,
}

const POINTER: u64 = 2;
const MAY_BORROW: u64 = 1;

/// Blocks are pooled by their size in grains, up to `SIZES` grains.
const GRAIN: usize = 8;
const SIZES: usize = 32;
const CHUNK: Layout = match Layout::from_size_align(16 << 10, GRAIN) {
    Ok(layout) => layout,
    Err(_) => panic!("a grain is a power of two"),
};
/// Drops nested deeper than this wait until the outermost one has finished.
const DROP_DEPTH: usize = 64;
/// Added to the depth of drops while some wait, so that the outermost one finds out for free.
const SOME_POSTPONED: usize = 1 << 16;

type Postponed = (NonNull<u8>, unsafe fn(NonNull<u8>));

struct Heap {
    /// Each free block starts with the address of the next.
    free: [Cell<*mut u8>; SIZES],
    drop_depth: Cell<usize>,
    postponed: RefCell<ManuallyDrop<Vec<Postponed>>>,
}

thread_local! {
    // It has no destructor, which makes it quick to reach and usable while a thread ends.
    static HEAP: Heap = const {
        Heap {
            free: [const { Cell::new(ptr::null_mut()) }; SIZES],
            drop_depth: Cell::new(0),
            postponed: RefCell::new(ManuallyDrop::new(Vec::new())),
        }
    };
    static BEQUEST: Bequest = const { Bequest };
}

/// The free lists of threads that have ended, by size, as exposed addresses.
static ORPHANS: Mutex<[Vec<usize>; SIZES]> = Mutex::new([const { Vec::new() }; SIZES]);

struct Bequest;

impl Drop for Bequest {
    fn drop(&mut self) {
        let mut orphans = ORPHANS.lock().unwrap_or_else(PoisonError::into_inner);
        for (size, lists) in orphans.iter_mut().enumerate() {
            let list = HEAP.with(|heap| heap.free[size].replace(ptr::null_mut()));
            lists.extend((!list.is_null()).then(|| list.expose_provenance()));
        }
    }
}

const fn pooled_size<T>() -> Option<usize> {
    let size = size_of::<Block<T>>().div_ceil(GRAIN);
    if size < SIZES && align_of::<Block<T>>() <= GRAIN { Some(size) } else { None }
}

#[inline]
fn allocate<T>() -> NonNull<Block<T>> {
    let Some(size) = (const { pooled_size::<T>() }) else {
        return allocate_from_system(Layout::new::<Block<T>>()).cast();
    };
    let first = HEAP.with(|heap| heap.free[size].get());
    let block = NonNull::new(first).unwrap_or_else(|| new_free_list(size));
    // SAFETY: a free block starts with the address of the next.
    let next = unsafe { block.cast::<*mut u8>().read() };
    HEAP.with(|heap| heap.free[size].set(next));
    block.cast()
}

#[cold]
fn new_free_list(size: usize) -> NonNull<u8> {
    // While the thread ends this fails, and its last few blocks are not handed on.
    let _ = BEQUEST.try_with(|_| ());
    let orphan = ORPHANS.lock().unwrap_or_else(PoisonError::into_inner)[size].pop();
    if let Some(list) = orphan.and_then(|at| NonNull::new(ptr::with_exposed_provenance_mut(at))) {
        return list;
    }
    let chunk = allocate_from_system(CHUNK);
    let mut next = ptr::null_mut();
    for index in (0..CHUNK.size() / (size * GRAIN)).rev() {
        // SAFETY: the block lies inside the chunk, and is aligned as the chunk is.
        unsafe {
            let block = chunk.add(index * size * GRAIN);
            block.cast::<*mut u8>().write(next);
            next = block.as_ptr();
        }
    }
    chunk
}

fn allocate_from_system(layout: Layout) -> NonNull<u8> {
    // SAFETY: every block has a count, so the size is not zero.
    NonNull::new(unsafe { alloc::alloc(layout) })
        .unwrap_or_else(|| alloc::handle_alloc_error(layout))
}

/// Frees a block. It must come from `allocate::<T>`, and never be used again.
#[inline]
unsafe fn release<T>(block: NonNull<Block<T>>) {
    let bytes = block.cast::<u8>().as_ptr();
    match const { pooled_size::<T>() } {
        Some(size) => {
            let next = HEAP.with(|heap| heap.free[size].replace(bytes));
            // SAFETY: the caller gives the block up, and it has room for an address.
            unsafe { block.cast::<*mut u8>().write(next) }
        }
        // SAFETY: it was allocated with this layout.
        None => unsafe { alloc::dealloc(bytes, Layout::new::<Block<T>>()) },
    }
}

/// Drops the value of a `Block<T>` and frees it, now or soon. Nothing may point to it.
#[inline(never)]
unsafe fn destroy<T>(bytes: NonNull<u8>) {
    let depth = HEAP.with(|heap| heap.drop_depth.get());
    if depth & DROP_DEPTH != 0 {
        // SAFETY: the caller gives the block up.
        return unsafe { destroy_deep((bytes, destroy::<T>)) };
    }
    HEAP.with(|heap| heap.drop_depth.set(depth + 1));
    let level = Level(bytes.cast::<Block<T>>());
    // SAFETY: the caller gives the block up, with its value still in it.
    unsafe { level.0.drop_in_place() }
}

/// A block whose value is being dropped. Whether that returns or panics, the block is freed.
struct Level<T>(NonNull<Block<T>>);

impl<T> Drop for Level<T> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: `destroy` owns the block, and is done with it.
        unsafe { release(self.0) }
        let depth = HEAP.with(|heap| heap.drop_depth.get()) - 1;
        HEAP.with(|heap| heap.drop_depth.set(depth));
        if depth == SOME_POSTPONED {
            destroy_postponed();
        }
    }
}

/// Postpones a block, or else destroys it on more stack. Nothing may point to it.
#[cold]
unsafe fn destroy_deep((bytes, destroy): Postponed) {
    // SAFETY: every block starts with its count.
    let may_borrow = unsafe { bytes.cast::<u64>().read() } & MAY_BORROW != 0;
    HEAP.with(|heap| {
        if may_borrow {
            heap.drop_depth.set(heap.drop_depth.get() - 1);
            let _restore = Finally(|| heap.drop_depth.set(heap.drop_depth.get() + 1));
            // SAFETY: the caller gives the block up, with its own instance of `destroy`.
            super::deeper(|| unsafe { destroy(bytes) });
        } else {
            heap.drop_depth.set(heap.drop_depth.get() | SOME_POSTPONED);
            heap.postponed.borrow_mut().push((bytes, destroy));
        }
    });
}

#[cold]
fn destroy_postponed() {
    HEAP.with(|heap| {
        heap.drop_depth.set(1);
        // If one of them panics, the others are still dropped.
        let _rest = Finally(|| {
            if !heap.postponed.borrow().is_empty() {
                return destroy_postponed();
            }
            heap.postponed.borrow_mut().shrink_to_fit();
            heap.drop_depth.set(0);
        });
        let next = || heap.postponed.borrow_mut().pop();
        while let Some((block, destroy)) = next() {
            // SAFETY: `destroy` put the block here with its own instance, in place of dropping it.
            unsafe { destroy(block) }
        }
    });
}

/// Runs at the end of its scope, even in a panic.
struct Finally<Work: Fn()>(Work);

impl<Work: Fn()> Drop for Finally<Work> {
    fn drop(&mut self) {
        self.0();
    }
}
