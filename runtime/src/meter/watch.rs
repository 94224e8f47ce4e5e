//! What the meter looks at now and then: the stack, the memory, Ctrl-C and the clock.

use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use super::{Halt, Meter};

pub(super) struct Watch {
    /// How much work of one kind is done between two polls.
    pub(super) stride: u64,
    /// The stack that must stay free for the calls between two polls.
    stack_margin: usize,
    /// The memory that the process held before the run.
    memory_before: u64,
    started: Instant,
    next_look: Duration,
    progress: Option<Progress>,
}

type Progress = Box<dyn FnMut(&Meter)>;

const LONGEST_STRIDE: usize = 1024;
/// The stack that is kept free for each unit of the stride.
const STACK_PER_CALL: usize = 16 << 10;
/// Asking the system about memory takes some microseconds.
const BETWEEN_LOOKS: Duration = Duration::from_millis(4);
/// A smaller value cannot overshoot the memory limit by much before the next poll.
const SMALL_VALUE: u64 = 16 << 10;

impl Watch {
    pub(super) fn new() -> Watch {
        let mut watch = Watch {
            stride: 1,
            stack_margin: 0,
            memory_before: memory_in_use(),
            started: Instant::now(),
            next_look: BETWEEN_LOOKS,
            progress: None,
        };
        watch.fit_to_stack();
        watch
    }

    fn fit_to_stack(&mut self) {
        self.stack_margin = stacker::remaining_stack().unwrap_or(0) / 8;
        self.stride = (self.stack_margin / STACK_PER_CALL).clamp(1, LONGEST_STRIDE) as u64;
    }
}

impl Meter {
    /// Has `progress` called every few milliseconds of the run.
    pub fn on_progress(&mut self, progress: impl FnMut(&Meter) + 'static) {
        self.watch.progress = Some(Box::new(progress));
    }

    /// The time since the meter was made.
    pub fn elapsed(&self) -> Duration {
        self.watch.started.elapsed()
    }

    /// Halts the run if one more value of this size would take it past the memory limit.
    #[inline]
    #[must_use]
    pub fn reserve(&mut self, bytes: u64) -> Option<()> {
        if bytes < SMALL_VALUE {
            return Some(());
        }
        self.check_memory(bytes)?;
        self.poll()
    }

    pub(super) fn poll(&mut self) -> Option<()> {
        if (self.settings.interrupt).is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return self.halt(Halt::Interrupted);
        }
        if stacker::remaining_stack().is_some_and(|left| left < self.watch.stack_margin) {
            return self.halt(Halt::Memory);
        }
        let elapsed = self.elapsed();
        if elapsed >= self.watch.next_look {
            self.watch.next_look = elapsed + BETWEEN_LOOKS;
            self.check_memory(0)?;
            if let Some(mut progress) = self.watch.progress.take() {
                progress(self);
                self.watch.progress = Some(progress);
            }
        }
        Some(())
    }

    pub(super) fn on_large_stack(&mut self, run: impl FnOnce(&mut Meter)) {
        let wanted = self.settings.memory.saturating_add(self.settings.memory / 4);
        let mut size = usize::try_from(wanted.clamp(128 << 20, 1 << 40)).unwrap_or(1 << 30);
        // Untouched stack costs nothing but address space. Where that is rationed, leave half.
        while size > 1 << 20 && !can_allocate(size * 2) {
            size /= 2;
        }
        stacker::grow(size, || {
            self.watch.fit_to_stack();
            run(self);
        });
        self.watch.fit_to_stack();
    }

    fn check_memory(&mut self, more: u64) -> Option<()> {
        // What an earlier run freed may still be held by the process, and is there to be reused.
        let limit = self.settings.memory;
        let limit = limit.max(self.watch.memory_before + limit / 8);
        if memory_in_use().saturating_add(more) > limit {
            return self.halt(Halt::Memory);
        }
        Some(())
    }
}

fn memory_in_use() -> u64 {
    memory_stats::memory_stats().map_or(0, |memory| memory.physical_mem as u64)
}

fn can_allocate(bytes: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    let is_granted = probe.try_reserve_exact(bytes).is_ok();
    std::hint::black_box(probe);
    is_granted
}
