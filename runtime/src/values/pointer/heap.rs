//! A thread's free lists, and the dropping of blocks in bounded stack.

use std::alloc::{self, Layout};
use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::ptr::{self, NonNull};
use std::sync::{Mutex, PoisonError};

use super::Roster;
use crate::deeper;

#[repr(C)]
pub(super) struct Block<T> {
    /// [`POINTER`] for each pointer but the first, plus [`MAY_BORROW`] if it is so marked.
    pub(super) count: Cell<u64>,
    pub(super) value: T,
}

pub(super) const POINTER: u64 = 2;
pub(super) const MAY_BORROW: u64 = 1;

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
        Roster::close();
        let mut orphans = ORPHANS.lock().unwrap_or_else(PoisonError::into_inner);
        for (size, lists) in orphans.iter_mut().enumerate() {
            let list = HEAP.with(|heap| heap.free[size].replace(ptr::null_mut()));
            lists.extend((!list.is_null()).then(|| list.expose_provenance()));
        }
    }
}

#[inline(always)]
fn pooled_size(layout: Layout) -> Option<usize> {
    let size = layout.size().div_ceil(GRAIN);
    (size < SIZES && layout.align() <= GRAIN).then_some(size.max(1))
}

#[inline(always)]
pub(super) fn allocate(layout: Layout) -> NonNull<u8> {
    let Some(size) = pooled_size(layout) else { return allocate_from_system(layout) };
    let first = HEAP.with(|heap| heap.free[size].get());
    let block = NonNull::new(first).unwrap_or_else(|| new_free_list(size));
    // SAFETY: a free block starts with the address of the next.
    let next = unsafe { block.cast::<*mut u8>().read() };
    HEAP.with(|heap| heap.free[size].set(next));
    block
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
    assert!(layout.size() > 0, "nothing empty is allocated");
    // SAFETY: the size is not zero.
    NonNull::new(unsafe { alloc::alloc(layout) })
        .unwrap_or_else(|| alloc::handle_alloc_error(layout))
}

/// Frees a block. It must come from [`allocate`] with this layout, and never be used again.
#[inline(always)]
pub(super) unsafe fn release(block: NonNull<u8>, layout: Layout) {
    match pooled_size(layout) {
        Some(size) => {
            let next = HEAP.with(|heap| heap.free[size].replace(block.as_ptr()));
            // SAFETY: the caller gives the block up, and it has room for an address.
            unsafe { block.cast::<*mut u8>().write(next) }
        }
        // SAFETY: it was allocated with this layout.
        None => unsafe { alloc::dealloc(block.as_ptr(), layout) },
    }
}

/// Whether some block has lost its last pointer, and is not yet freed.
pub(crate) fn is_dropping() -> bool {
    HEAP.with(|heap| heap.drop_depth.get() != 0)
}

/// Drops the value of a `Block<T>` and frees it, now or soon. Nothing may point to it.
#[inline(never)]
pub(super) unsafe fn destroy<T>(bytes: NonNull<u8>) {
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
        unsafe { release(self.0.cast(), Layout::new::<Block<T>>()) }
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
            deeper(|| unsafe { destroy(bytes) });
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
