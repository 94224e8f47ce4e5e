//! A thread's free lists, and the dropping of blocks in bounded stack.

use std::alloc::{self, Layout};
use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::ptr::{self, NonNull};
use std::sync::{Mutex, PoisonError};
use std::thread::LocalKey;

use super::Roster;
use super::region::{CHUNK, from_system, new_chunk};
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

/// It is not `Sync`, so the reference stays on this thread.
#[inline(always)]
fn heap() -> &'static Heap {
    // SAFETY: it has no destructor, so it lasts as long as the thread.
    unsafe { &*address_of(&HEAP) }
}

/// `with` would do, but it is not inlined early enough to turn into a plain address.
#[inline(always)]
pub(super) fn address_of<T>(key: &'static LocalKey<T>) -> *const T {
    key.try_with(ptr::from_ref).expect("it has no destructor")
}

/// The free lists of threads that have ended, by size, as exposed addresses.
static ORPHANS: Mutex<[Vec<usize>; SIZES]> = Mutex::new([const { Vec::new() }; SIZES]);

struct Bequest;

impl Drop for Bequest {
    fn drop(&mut self) {
        Roster::close();
        let mut orphans = ORPHANS.lock().unwrap_or_else(PoisonError::into_inner);
        for (size, lists) in orphans.iter_mut().enumerate() {
            let list = heap().free[size].replace(ptr::null_mut());
            lists.extend((!list.is_null()).then(|| list.expose_provenance()));
        }
    }
}

/// Where a block comes from.
#[derive(Clone, Copy)]
pub(super) enum Size {
    Grains(usize),
    Unpooled(Layout),
}

impl Size {
    #[inline(always)]
    pub(super) const fn of(layout: Layout) -> Size {
        match layout.size().div_ceil(GRAIN) {
            grains @ 1..SIZES if layout.align() <= GRAIN => Size::Grains(grains),
            _ => Size::Unpooled(layout),
        }
    }
}

impl<T> Block<T> {
    pub(super) const SIZE: Size = Size::of(Layout::new::<Self>());
}

#[inline(always)]
pub(super) fn allocate(size: Size) -> NonNull<u8> {
    let size = match size {
        Size::Grains(grains) => grains,
        Size::Unpooled(layout) => return from_system(layout),
    };
    let first = heap().free[size].get();
    let block = match NonNull::new(first) {
        Some(block) => block,
        None => new_free_list(size),
    };
    // SAFETY: a free block starts with the address of the next.
    let next = unsafe { block.cast::<*mut u8>().read() };
    heap().free[size].set(next);
    block
}

/// It cannot unwind. If it could, each new value would be built on the stack to be dropped from
/// there, and copying it to its block would stall the processor.
#[cold]
#[inline(never)]
extern "C" fn new_free_list(size: usize) -> NonNull<u8> {
    // While the thread ends this fails, and its last few blocks are not handed on.
    let _ = BEQUEST.try_with(|_| ());
    let orphan = ORPHANS.lock().unwrap_or_else(PoisonError::into_inner)[size].pop();
    if let Some(list) = orphan.and_then(|at| NonNull::new(ptr::with_exposed_provenance_mut(at))) {
        return list;
    }
    let chunk = new_chunk();
    let mut next = ptr::null_mut();
    for index in (0..CHUNK / (size * GRAIN)).rev() {
        // SAFETY: the block lies inside the chunk, and is aligned as the chunk is.
        unsafe {
            let block = chunk.add(index * size * GRAIN);
            block.cast::<*mut u8>().write(next);
            next = block.as_ptr();
        }
    }
    chunk
}

/// Frees a block. It must come from [`allocate`] with this size, and never be used again.
#[inline(always)]
pub(super) unsafe fn release(block: NonNull<u8>, size: Size) {
    match size {
        Size::Grains(size) => {
            let next = heap().free[size].replace(block.as_ptr());
            // SAFETY: the caller gives the block up, and it has room for an address.
            unsafe { block.cast::<*mut u8>().write(next) }
        }
        // SAFETY: it was allocated with this layout.
        Size::Unpooled(layout) => unsafe { alloc::dealloc(block.as_ptr(), layout) },
    }
}

/// Whether some block has lost its last pointer, and is not yet freed.
pub(crate) fn is_dropping() -> bool {
    heap().drop_depth.get() != 0
}

/// Drops the value of a `Block<T>` and frees it, now or soon. Nothing may point to it.
#[inline(never)]
pub(super) unsafe fn destroy<T>(bytes: NonNull<u8>) {
    let depth = heap().drop_depth.get();
    if depth & DROP_DEPTH != 0 {
        // SAFETY: the caller gives the block up.
        return unsafe { destroy_deep((bytes, destroy::<T>)) };
    }
    heap().drop_depth.set(depth + 1);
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
        unsafe { release(self.0.cast(), Block::<T>::SIZE) }
        let depth = heap().drop_depth.get() - 1;
        heap().drop_depth.set(depth);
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
    let heap = heap();
    if may_borrow {
        heap.drop_depth.set(heap.drop_depth.get() - 1);
        let _restore = Finally(|| heap.drop_depth.set(heap.drop_depth.get() + 1));
        // SAFETY: the caller gives the block up, with its own instance of `destroy`.
        deeper(|| unsafe { destroy(bytes) });
    } else {
        heap.drop_depth.set(heap.drop_depth.get() | SOME_POSTPONED);
        heap.postponed.borrow_mut().push((bytes, destroy));
    }
}

#[cold]
fn destroy_postponed() {
    let heap = heap();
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
}

/// Runs at the end of its scope, even in a panic.
struct Finally<Work: Fn()>(Work);

impl<Work: Fn()> Drop for Finally<Work> {
    fn drop(&mut self) {
        self.0();
    }
}
