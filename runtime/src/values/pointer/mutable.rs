//! Nodes that change while they are shared.

use std::cell::{Cell, UnsafeCell};
use std::marker::PhantomData;
use std::mem::{self, ManuallyDrop};
use std::ptr::NonNull;

use super::Shared;
use super::roster::{Action, Kind, NONE, Roster};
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

    /// Gives the node a vacant seat, unless it has one. False if there is none.
    #[inline(always)]
    pub(crate) fn enrol(&self, trace: Trace<T>) -> bool {
        if self.seat().is_none() {
            let kind = Kind { trace: trace as *const (), act: Self::act };
            // SAFETY: the kind is this node's, which stays in its block until its ticket is dropped.
            self.0.ticket.0.set(unsafe { Roster::admit(self.0.0.cast(), kind) });
        }
        self.seat().is_some()
    }

    /// Lets the collector see through the content, whose pointers `trace` shows.
    pub(crate) fn show(&self, tracer: &mut Tracer, trace: impl Fn(&T, &mut Tracer) + 'static) {
        tracer.shared(&self.0, move |node, tracer| {
            node.read(|content| trace(content, tracer));
        });
    }

    /// The block must be a live node of this type, and the function one that it was enrolled with.
    unsafe fn act(block: NonNull<u8>, trace: *const (), action: Action<'_>) {
        let node = ManuallyDrop::new(Self(Shared(block.cast(), PhantomData)));
        match action {
            Action::Hold(holders) => {
                *holders = Shared::holders(&node.0);
                mem::forget(Self::clone(&node));
            }
            Action::Trace(tracer) => {
                // SAFETY: `enrol` made the pointer from a function of this type.
                let trace = unsafe { mem::transmute::<*const (), Trace<T>>(trace) };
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
