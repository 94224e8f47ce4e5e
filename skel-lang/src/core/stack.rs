//! The stack that passes recurse on.

use skel_runtime::affordable_stack;

/// Only the pages that are reached take memory.
const STACK_BYTES: usize = 256 << 20;

/// Runs `work` on a stack that is deep enough for any semantics within the limits. Where the system
/// has no room for that, it takes what there is.
pub fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    let left = stacker::remaining_stack().unwrap_or(0);
    let size = if left < STACK_BYTES / 2 { affordable_stack(STACK_BYTES) } else { 0 };
    if size > left { stacker::grow(size, work) } else { work() }
}
