//! The stack that passes recurse on.

/// Only the pages that are reached take memory.
const STACK_BYTES: usize = 256 << 20;

/// Runs `work` on a stack that is deep enough for any semantics within the limits.
pub fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK_BYTES / 2, STACK_BYTES, work)
}
