//! Where the chunks of the free lists come from. They are never given back.
//!
//! A heap that grows spends a third of its time on page faults, so a large one is made of huge pages.

use std::alloc::{self, Layout};
use std::ops::Range;
use std::ptr::{self, NonNull};
use std::sync::{Mutex, PoisonError};

/// In bytes. A chunk is aligned for any word.
pub(super) const CHUNK: usize = 16 << 10;
const HUGE_PAGE: usize = 2 << 20;
/// Up to this size a heap grows a chunk at a time, so a small run stays small.
const SMALL_HEAP: usize = 2 * HUGE_PAGE;

struct Region {
    /// The bytes of all chunks so far.
    given: usize,
    /// The exposed addresses of the huge pages that are left.
    rest: Range<usize>,
}

static REGION: Mutex<Region> = Mutex::new(Region { given: 0, rest: 0..0 });

pub(super) fn new_chunk() -> NonNull<u8> {
    let mut region = REGION.lock().unwrap_or_else(PoisonError::into_inner);
    region.given += CHUNK;
    if region.given <= SMALL_HEAP || cfg!(not(target_os = "linux")) {
        return from_system(layout(CHUNK, 8));
    }
    if region.rest.is_empty() {
        // A process may have only so many mappings. What is not touched costs no memory.
        let size = (region.given / 16).next_multiple_of(HUGE_PAGE);
        let start = huge_pages(size).expose_provenance().get();
        region.rest = start..start + size;
    }
    let chunk = ptr::with_exposed_provenance_mut(region.rest.start);
    region.rest.start += CHUNK;
    NonNull::new(chunk).expect("it lies in a page")
}

pub(super) fn from_system(layout: Layout) -> NonNull<u8> {
    assert!(layout.size() > 0, "nothing empty is allocated");
    // SAFETY: the size is not zero.
    NonNull::new(unsafe { alloc::alloc(layout) })
        .unwrap_or_else(|| alloc::handle_alloc_error(layout))
}

fn huge_pages(size: usize) -> NonNull<u8> {
    let pages = from_system(layout(size, HUGE_PAGE));
    #[cfg(target_os = "linux")]
    {
        use std::ffi::{c_int, c_void};
        unsafe extern "C" {
            fn madvise(start: *mut c_void, length: usize, advice: c_int) -> c_int;
        }
        const MADV_HUGEPAGE: c_int = 14;
        // SAFETY: the memory is ours, and the advice leaves it as it is. It may be refused.
        unsafe { madvise(pages.as_ptr().cast(), size, MADV_HUGEPAGE) };
    }
    pages
}

fn layout(size: usize, alignment: usize) -> Layout {
    Layout::from_size_align(size, alignment).expect("an alignment is a power of two")
}
