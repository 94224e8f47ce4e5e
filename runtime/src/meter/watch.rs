//! What the meter looks at now and then: the stack, the memory, Ctrl-C and the clock.

use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::stack::can_allocate;
use super::{Halt, Meter};
use crate::values::collect_cycles_in_time;

pub(super) struct Watch {
    /// How much work of one kind is done between two polls.
    pub(super) stride: u64,
    /// The same between two looks. It is more where a small stack has polls come often.
    stride_of_looks: u64,
    since_look: u64,
    /// The longest strides that the stack, and the largest value so far, allow.
    stride_for_stack: u64,
    stride_for_values: u64,
    /// The stack that must stay free for the calls between two polls.
    stack_margin: usize,
    pub(super) was_short_of_stack: bool,
    memory: MemoryLimit,
    started: Instant,
    next_look: Duration,
    progress: Option<Progress>,
}

type Progress = Box<dyn FnMut(&Meter)>;

/// The most memory that the process may hold.
#[derive(Clone, Copy)]
struct MemoryLimit(u64);

const LONGEST_STRIDE: u64 = 1024;
/// The stack that is kept free for each unit of the stride.
const STACK_PER_CALL: usize = 16 << 10;
/// Asking the system about memory takes some microseconds.
const BETWEEN_LOOKS: Duration = Duration::from_millis(4);
/// A look that comes this late shows that each unit of work is slow.
const LATE: Duration = Duration::from_millis(50);
/// What the values that are made in one stride may take.
const MEMORY_PER_STRIDE: u64 = 16 << 20;
/// A smaller value cannot overshoot the memory limit by much before the next poll.
const SMALL_VALUE: u64 = MEMORY_PER_STRIDE / LONGEST_STRIDE;
/// What is left of a 32-bit address space beside the code, the stack and the gaps.
const ADDRESSABLE: u64 = usize::MAX as u64 / 4;

impl Watch {
    pub(super) fn new(memory: u64) -> Watch {
        let mut watch = Watch {
            stride: 1,
            stride_of_looks: 1,
            since_look: 0,
            stride_for_stack: 1,
            stride_for_values: LONGEST_STRIDE,
            stack_margin: 0,
            was_short_of_stack: false,
            memory: MemoryLimit::new(memory),
            started: Instant::now(),
            next_look: BETWEEN_LOOKS,
            progress: None,
        };
        watch.fit_to_stack();
        watch
    }

    pub(super) fn fit_to_stack(&mut self) {
        self.stack_margin = stacker::remaining_stack().unwrap_or(0) / 8;
        self.stride_for_stack = (self.stack_margin / STACK_PER_CALL).max(1) as u64;
        self.set_stride(1);
        self.was_short_of_stack = false;
    }

    fn set_stride(&mut self, wanted: u64) {
        self.stride_of_looks = wanted.min(self.stride_for_values);
        self.stride = self.stride_of_looks.min(self.stride_for_stack);
    }
}

impl MemoryLimit {
    /// What an earlier run freed may still be held by the process, and is there to be reused.
    fn new(bytes: u64) -> MemoryLimit {
        MemoryLimit(bytes.max(memory_in_use() + bytes / 8).min(ADDRESSABLE))
    }

    fn allows(self, more: u64) -> bool {
        memory_in_use().saturating_add(more) <= self.0
            && (more < MEMORY_PER_STRIDE || can_allocate(more))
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

    /// Halts the run if one more value of this size would take it past the memory limit. For a
    /// large one it also looks for an interrupt.
    #[inline]
    #[must_use]
    pub fn reserve(&mut self, bytes: u64) -> Option<()> {
        if bytes < SMALL_VALUE {
            return Some(());
        }
        // In a trial, a large value is much work, and what is left must outlast it.
        self.spend_allowance(bytes.saturating_mul(64))?;
        self.spend_allowance(0)?;
        self.expect_value(bytes);
        if bytes >= MEMORY_PER_STRIDE / 16 && !self.watch.memory.allows(bytes) {
            return self.halt(Halt::Memory);
        }
        self.look()
    }

    /// Polls more often from now on, since any call may copy a value of this size.
    pub(crate) fn expect_value(&mut self, bytes: u64) {
        let stride = (MEMORY_PER_STRIDE / bytes.max(1)).max(1);
        if stride < self.watch.stride_for_values {
            self.watch.stride_for_values = stride;
            self.watch.set_stride(self.watch.stride_of_looks);
            self.end_strides();
        }
    }

    /// Does work that cannot poll on a thread of its own, and leaves it behind if the run halts.
    pub(crate) fn wait_for<T: Send + 'static>(
        &mut self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Option<T> {
        let (sender, receiver) = mpsc::channel();
        // If the thread cannot start, or cannot finish, the channel closes with nothing in it.
        let _ = thread::Builder::new().spawn(move || sender.send(work()).is_ok());
        loop {
            match receiver.recv_timeout(BETWEEN_LOOKS) {
                Ok(outcome) => return Some(outcome),
                Err(RecvTimeoutError::Timeout) => self.look()?,
                Err(RecvTimeoutError::Disconnected) => return self.halt(Halt::Memory),
            }
        }
    }

    pub(super) fn poll(&mut self) -> Option<()> {
        let watch = &mut self.watch;
        if stacker::remaining_stack().is_some_and(|left| left < watch.stack_margin) {
            watch.was_short_of_stack = true;
            return self.halt(Halt::Memory);
        }
        watch.since_look += watch.stride;
        if watch.since_look < watch.stride_of_looks {
            return self.running();
        }
        watch.since_look = 0;
        watch.set_stride(watch.stride_of_looks * 2);
        self.look()
    }

    /// Looks at all but the stack, for work that finds a stack of its own.
    pub(crate) fn look(&mut self) -> Option<()> {
        if (self.settings.interrupt).is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return self.halt(Halt::Interrupted);
        }
        let elapsed = self.elapsed();
        if elapsed >= self.watch.next_look {
            if elapsed > self.watch.next_look + LATE {
                self.watch.set_stride(1);
            }
            self.watch.next_look = elapsed + BETWEEN_LOOKS;
            collect_cycles_in_time();
            if !self.watch.memory.allows(0) {
                return self.halt(Halt::Memory);
            }
            self.flush_output();
            if let Some(mut progress) = self.watch.progress.take() {
                progress(self);
                self.watch.progress = Some(progress);
            }
        }
        self.running()
    }
}

fn memory_in_use() -> u64 {
    memory_stats::memory_stats().map_or(0, |memory| memory.physical_mem as u64)
}
