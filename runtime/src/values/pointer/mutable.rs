//! Nodes that change while they are shared, and a roster of some of them that keeps none alive.
//!
//! A node leaves the roster when it is dropped, and never moves out of its block. So a seat points
//! to a live block, except while blocks are being dropped, when no [`Member`] is given out.

use std::cell::{Cell, RefCell, UnsafeCell};
use std::marker::PhantomData;
use std::mem::{self, ManuallyDrop};
use std::ptr::NonNull;

use super::{Shared, is_dropping};
use crate::{Trace, Tracer};

/// A counted pointer to a fixed head, and to a content that any holder may replace.
pub(crate) struct Mutable<Head, T>(Shared<Node<Head, T>>);

struct Node<Head, T> {
    ticket: Ticket,
    /// While this is set, the content is borrowed and may not be replaced.
    is_read: Cell<bool>,
    head: Head,
    content: UnsafeCell<Option<T>>,
}

/// The number of a seat, or [`NONE`].
struct Ticket(Cell<u32>);

const NONE: u32 = u32::MAX;

impl<Head: 'static, T: 'static> Mutable<Head, T> {
    #[inline(always)]
    pub(crate) fn new(head: Head, content: Option<T>) -> Self {
        let (ticket, is_read) = (Ticket(Cell::new(NONE)), Cell::new(false));
        Mutable(Shared::new(Node { ticket, is_read, head, content: UnsafeCell::new(content) }))
    }

    /// The head to write to, if nothing else holds the node.
    #[inline(always)]
    pub(crate) fn head_mut(&mut self) -> Option<&mut Head> {
        Some(&mut Shared::unique_mut(&mut self.0)?.head)
    }

    /// Gives a seat to a node that has none.
    #[inline(always)]
    pub(crate) fn enrol(&self, trace: Trace<T>) {
        if self.seat().is_some() {
            return;
        }
        let seat = Seat { block: self.0.0.cast(), trace: trace as *const (), act: Self::act };
        self.0.ticket.0.set(Roster::admit(seat));
    }

    /// Lets the collector see through the content, whose pointers `trace` shows.
    pub(crate) fn show(&self, tracer: &mut Tracer, trace: impl Fn(&T, &mut Tracer) + 'static) {
        tracer.shared(&self.0, move |node, tracer| {
            node.read(|content| trace(content, tracer));
        });
    }

    /// The seat must be that of a live node of this type, and counted if it is to be released.
    unsafe fn act(seat: Seat, action: Action<'_>) {
        let node = ManuallyDrop::new(Self(Shared(seat.block.cast(), PhantomData)));
        match action {
            Action::Hold(holders) => {
                *holders = Shared::holders(&node.0);
                mem::forget(Self::clone(&node));
            }
            Action::Trace(tracer) => {
                // SAFETY: `enrol` made the pointer from a function of this type.
                let trace = unsafe { mem::transmute::<*const (), Trace<T>>(seat.trace) };
                node.read(|content| trace(content, tracer));
            }
            Action::Empty => drop(node.replace(None)),
            Action::Release => drop(ManuallyDrop::into_inner(node)),
        }
    }
}

impl<Head, T> Mutable<Head, T> {
    #[inline(always)]
    pub(crate) fn head(&self) -> &Head {
        &self.0.head
    }

    pub(crate) fn address(&self) -> usize {
        Shared::address(&self.0)
    }

    #[inline(always)]
    pub(crate) fn seat(&self) -> Option<u32> {
        Some(self.0.ticket.0.get()).filter(|seat| *seat != NONE)
    }

    /// Lends the content, if there is one.
    #[inline(always)]
    pub(crate) fn read<R>(&self, read: impl FnOnce(&T) -> R) -> Option<R> {
        self.0.read(read)
    }

    #[inline(always)]
    pub(crate) fn replace(&self, content: Option<T>) -> Option<T> {
        // SAFETY: nothing borrows the content, and nothing else runs before this borrow ends.
        mem::replace(unsafe { &mut *self.0.unborrowed() }, content)
    }

    /// Replaces the content, if there is one.
    #[inline(always)]
    pub(crate) fn exchange(&self, content: T) -> Option<T> {
        // SAFETY: as in `replace`.
        Some(mem::replace(unsafe { &mut *self.0.unborrowed() }.as_mut()?, content))
    }
}

impl<Head, T> Clone for Mutable<Head, T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Mutable(self.0.clone())
    }
}

impl<Head, T> Node<Head, T> {
    #[inline(always)]
    fn read<R>(&self, read: impl FnOnce(&T) -> R) -> Option<R> {
        struct Reading<'a>(&'a Cell<bool>, bool);

        impl Drop for Reading<'_> {
            #[inline(always)]
            fn drop(&mut self) {
                self.0.set(self.1);
            }
        }

        // SAFETY: the content is not replaced until the outermost read has ended.
        let content = unsafe { &*self.content.get() }.as_ref()?;
        let _reading = Reading(&self.is_read, self.is_read.replace(true));
        Some(read(content))
    }

    #[inline(always)]
    fn unborrowed(&self) -> *mut Option<T> {
        assert!(!self.is_read.get(), "a cell was changed while it was being read");
        self.content.get()
    }
}

impl Drop for Ticket {
    #[inline(always)]
    fn drop(&mut self) {
        if self.0.get() != NONE {
            Roster::vacate(self.0.get());
        }
    }
}

/// A node of any type, with the function that shows its content.
#[derive(Clone, Copy)]
struct Seat {
    block: NonNull<u8>,
    trace: *const (),
    act: unsafe fn(Seat, Action<'_>),
}

enum Action<'a> {
    /// Tells how many hold the node, and then counts one more.
    Hold(&'a mut u64),
    Trace(&'a mut Tracer),
    Empty,
    Release,
}

/// The enrolled nodes of this thread.
pub(crate) struct Roster {
    /// A vacant seat has the number of the next, or [`NONE`].
    seats: Vec<Result<Seat, u32>>,
    first_vacant: u32,
}

thread_local! {
    // It has no destructor, so that nodes can leave it while the thread ends.
    static ROSTER: RefCell<ManuallyDrop<Roster>> =
        const { RefCell::new(ManuallyDrop::new(Roster::EMPTY)) };
}

impl Roster {
    const EMPTY: Roster = Roster { seats: Vec::new(), first_vacant: NONE };

    /// How many there are, vacant or not.
    pub(crate) fn seats() -> usize {
        ROSTER.with_borrow(|roster| roster.seats.len())
    }

    #[inline]
    pub(crate) fn is_full() -> bool {
        ROSTER.with_borrow(|roster| roster.first_vacant == NONE)
    }

    /// The node in a seat, and how many others hold it.
    pub(crate) fn member(seat: usize) -> Option<(Member, u64)> {
        let seat = ROSTER.with_borrow(|roster| roster.seats.get(seat)?.ok());
        let (seat, mut holders) = (seat.filter(|_| !is_dropping())?, 0);
        // SAFETY: the node has a seat and nothing is being dropped, so it is alive.
        unsafe { (seat.act)(seat, Action::Hold(&mut holders)) };
        Some((Member(seat), holders))
    }

    /// Gives its memory back, if it has no members.
    pub(super) fn close() {
        ROSTER.with_borrow_mut(|roster| {
            if roster.seats.iter().all(Result::is_err) {
                **roster = Roster::EMPTY;
            }
        });
    }

    /// Gives its number, which is [`NONE`] if the numbers have run out.
    #[inline]
    fn admit(seat: Seat) -> u32 {
        ROSTER.with_borrow_mut(|roster| {
            let (first, fresh) = (roster.first_vacant, roster.seats.len() as u32);
            if let Some(vacant @ &mut Err(next)) = roster.seats.get_mut(first as usize) {
                *vacant = Ok(seat);
                roster.first_vacant = next;
                return first;
            }
            if fresh != NONE {
                roster.seats.push(Ok(seat));
            }
            fresh
        })
    }

    #[inline(never)]
    fn vacate(number: u32) {
        ROSTER.with_borrow_mut(|roster| {
            let next = mem::replace(&mut roster.first_vacant, number);
            roster.seats[number as usize] = Err(next);
        });
    }
}

/// A counted pointer to an enrolled node.
pub(crate) struct Member(Seat);

impl Member {
    pub(crate) fn trace(&self, tracer: &mut Tracer) {
        self.act(Action::Trace(tracer));
    }

    /// Drops the content.
    pub(crate) fn empty(self) {
        self.act(Action::Empty);
    }

    fn act(&self, action: Action<'_>) {
        // SAFETY: this pointer is counted, and is released only by its own drop.
        unsafe { (self.0.act)(self.0, action) }
    }
}

impl Drop for Member {
    fn drop(&mut self) {
        self.act(Action::Release);
    }
}
