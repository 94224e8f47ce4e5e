//! A list of nodes of any type, which keeps none of them alive.
//!
//! A node gives up its seat when it is dropped. So a seat points to a live block, except while
//! blocks are being dropped, when no [`Member`] is given out.

use std::cell::RefCell;
use std::mem::{self, ManuallyDrop};
use std::ptr::{self, NonNull};

use super::heap::{address_of, is_dropping};
use crate::Tracer;

/// The enrolled nodes of this thread.
pub(crate) struct Roster {
    seats: Vec<Seat>,
    first_vacant: u32,
    /// A program has few.
    kinds: Vec<Kind>,
}

/// A heap of small cells has a seat for nearly each, so it has no padding.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
struct Seat {
    block: Option<NonNull<u8>>,
    /// That of the node's kind; in a vacant seat, that of the next such seat.
    number: u32,
}

/// A type of node, with the function that shows its content.
#[derive(Clone, Copy)]
pub(super) struct Kind {
    pub(super) trace: *const (),
    pub(super) act: unsafe fn(NonNull<u8>, *const (), Action<'_>),
}

pub(super) enum Action<'a> {
    /// Tells how many hold the node, and then counts one more.
    Hold(&'a mut u64),
    Trace(&'a mut Tracer),
    Empty,
    /// Undoes a `Hold`.
    Release,
}

/// The number of no seat.
pub(super) const NONE: u32 = u32::MAX;
/// How many seats are added at a time.
const GROWTH: u32 = 64;

thread_local! {
    // It has no destructor, so that nodes can leave it while the thread ends.
    static ROSTER: RefCell<ManuallyDrop<Roster>> =
        const { RefCell::new(ManuallyDrop::new(Roster::EMPTY)) };
}

impl Roster {
    const EMPTY: Roster = Roster { seats: Vec::new(), first_vacant: NONE, kinds: Vec::new() };

    /// How many there are, vacant or not.
    pub(crate) fn seats() -> usize {
        Roster::with(|roster| roster.seats.len())
    }

    /// Adds a few vacant seats, as long as there are numbers for them.
    pub(crate) fn grow() {
        Roster::with(|roster| {
            let first = roster.seats.len() as u32;
            let Some(end) = first.checked_add(GROWTH) else { return };
            let others = mem::replace(&mut roster.first_vacant, first);
            let next = (first + 1..end).chain([others]);
            roster.seats.extend(next.map(|number| Seat { block: None, number }));
        });
    }

    /// The node in a seat, and how many others hold it.
    #[inline]
    pub(crate) fn member(seat: usize) -> Option<(Member, u64)> {
        let (block, kind) = Roster::with(|roster| {
            let seat = *roster.seats.get(seat).filter(|_| !is_dropping())?;
            Some((seat.block?, roster.kinds[seat.number as usize]))
        })?;
        let (member, mut holders) = (Member { block, kind }, 0);
        member.act(Action::Hold(&mut holders));
        Some((member, holders))
    }

    /// Gives its memory back, if it has no members.
    pub(super) fn close() {
        Roster::with(|roster| {
            if roster.seats.iter().all(|&Seat { block, .. }| block.is_none()) {
                *roster = Roster::EMPTY;
            }
        });
    }

    /// Gives a vacant seat, or else [`NONE`]. The block must be a node of this kind, which vacates
    /// the seat when it is dropped.
    #[inline(always)]
    pub(super) unsafe fn admit(block: NonNull<u8>, kind: Kind) -> u32 {
        Roster::with(|roster| {
            let Some(seat) = roster.seats.get_mut(roster.first_vacant as usize) else {
                return NONE;
            };
            let is_same = |it: &Kind| it.trace == kind.trace && ptr::fn_addr_eq(it.act, kind.act);
            let known = roster.kinds.iter().position(is_same);
            let number = known.unwrap_or_else(|| add_kind(&mut roster.kinds, kind)) as u32;
            let vacant = mem::replace(seat, Seat { block: Some(block), number });
            mem::replace(&mut roster.first_vacant, vacant.number)
        })
    }

    /// It cannot unwind, so that the drop of a node needs no code for that.
    #[inline(never)]
    pub(super) extern "C" fn vacate(seat: u32) {
        Roster::with(|roster| {
            let number = mem::replace(&mut roster.first_vacant, seat);
            roster.seats[seat as usize] = Seat { block: None, number };
        });
    }

    #[inline(always)]
    fn with<R>(work: impl FnOnce(&mut Roster) -> R) -> R {
        // SAFETY: it has no destructor, so it lasts as long as the thread.
        let roster = unsafe { &*address_of(&ROSTER) };
        work(&mut roster.borrow_mut())
    }
}

#[cold]
fn add_kind(kinds: &mut Vec<Kind>, kind: Kind) -> usize {
    kinds.push(kind);
    kinds.len() - 1
}

/// A counted pointer to an enrolled node.
pub(crate) struct Member {
    block: NonNull<u8>,
    kind: Kind,
}

impl Member {
    pub(crate) fn trace(&self, tracer: &mut Tracer) {
        self.act(Action::Trace(tracer));
    }

    /// Drops the content.
    pub(crate) fn empty(self) {
        self.act(Action::Empty);
    }

    #[inline]
    fn act(&self, action: Action<'_>) {
        // SAFETY: the node was alive in its seat, and has been held from then until this is dropped.
        unsafe { (self.kind.act)(self.block, self.kind.trace, action) }
    }
}

impl Drop for Member {
    #[inline]
    fn drop(&mut self) {
        self.act(Action::Release);
    }
}
