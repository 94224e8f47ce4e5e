//! Stores that are persistent in meaning and cost what a mutable heap costs.
//!
//! A location points to its cell, and the cells hold the contents of one version of the store,
//! the current one. Every other version is a chain of changes that leads there. To use it, the
//! chain is applied and reversed, which makes it current (Baker's rerooting). A version that
//! nothing else holds is overwritten with no record, so a run that never looks back keeps none.

use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use super::Shared;

/// The library's `store`. It does not know its cells, so two stores are equal only if one is a
/// copy of the other, or both are empty; they are ordered by the time of their last write.
pub struct Store<T>(Option<Shared<Version<T>>>);

/// The library's `location`. Locations compare by their allocation number in their store.
pub struct Location<T>(Shared<Slot<T>>);

struct Version<T> {
    /// Shared by all the versions that descend from one first allocation.
    family: u64,
    allocations: u64,
    written_at: u64,
    /// None for the current version.
    change: RefCell<Option<Change<T>>>,
}

/// A version that is `next`, but for the content of one cell.
struct Change<T> {
    location: Location<T>,
    content: Option<T>,
    next: Shared<Version<T>>,
}

struct Slot<T> {
    family: u64,
    number: u64,
    /// None while the current version has not allocated it.
    content: RefCell<Option<T>>,
}

impl<T> Store<T> {
    #[inline]
    pub const fn new() -> Self {
        Store(None)
    }

    #[inline]
    pub(crate) fn written_at(&self) -> u64 {
        self.0.as_ref().map_or(0, |version| version.written_at)
    }

    /// Makes this version current, and gives the cell if this version has allocated it.
    #[inline]
    fn cell<'a>(&self, location: &'a Location<T>) -> Option<&'a RefCell<Option<T>>> {
        let version = self.0.as_ref()?;
        make_current(version);
        let slot = &*location.0;
        (slot.family == version.family && slot.content.borrow().is_some()).then_some(&slot.content)
    }
}

impl<T: Clone + 'static> Store<T> {
    #[inline(always)]
    pub fn alloc(&mut self, content: T) -> Location<T> {
        let version = self.0.get_or_insert_with(first_version);
        make_current(version);
        let location = Location(Shared::new(Slot {
            family: version.family,
            number: version.allocations,
            content: RefCell::new(Some(content)),
        }));
        advance(version, 1, &location, || None);
        location
    }

    /// None for a location that this store does not have.
    #[inline]
    pub fn get(&self, location: &Location<T>) -> Option<T> {
        self.cell(location)?.borrow().clone()
    }

    /// Writes a cell and gives what it held; none for a location that this store does not have.
    #[inline(always)]
    pub fn swap(&mut self, location: &Location<T>, content: T) -> Option<T> {
        let old = self.cell(location)?.replace(Some(content));
        advance(self.0.as_mut()?, 0, location, || old.clone());
        old
    }
}

impl<T> Location<T> {
    /// How many cells its store had allocated before it.
    #[inline]
    pub fn number(&self) -> u64 {
        self.0.number
    }

    /// Tells this cell from every other that is alive, in any store.
    #[doc(hidden)]
    pub fn address(&self) -> usize {
        Shared::address(&self.0)
    }
}

#[inline]
fn now() -> u64 {
    thread_local!(static CLOCK: Cell<u64> = const { Cell::new(0) });
    CLOCK.set(CLOCK.get() + 1);
    CLOCK.get()
}

#[cold]
fn first_version<T: 'static>() -> Shared<Version<T>> {
    Shared::new(Version {
        family: now(),
        allocations: 0,
        written_at: 0,
        change: RefCell::new(None),
    })
}

/// Moves on from the current version after a cell was written, recording what the cell held if
/// something can still look back.
#[inline(always)]
fn advance<T: 'static>(
    version: &mut Shared<Version<T>>,
    allocated: u64,
    location: &Location<T>,
    old: impl FnOnce() -> Option<T>,
) {
    match Shared::unique_mut(version) {
        Some(unique) => {
            unique.allocations += allocated;
            unique.written_at = now();
        }
        None => branch_off(version, allocated, location.clone(), old()),
    }
}

#[inline(never)]
fn branch_off<T: 'static>(
    version: &mut Shared<Version<T>>,
    allocated: u64,
    location: Location<T>,
    content: Option<T>,
) {
    let next = Shared::new(Version {
        family: version.family,
        allocations: version.allocations + allocated,
        written_at: now(),
        change: RefCell::new(None),
    });
    let previous = std::mem::replace(version, next.clone());
    previous.change.replace(Some(Change { location, content, next }));
}

#[inline]
fn make_current<T>(version: &Shared<Version<T>>) {
    if version.change.borrow().is_some() {
        reroot(version.clone());
    }
}

#[cold]
fn reroot<T>(mut version: Shared<Version<T>>) {
    let mut path = Vec::new();
    while let Some(change) = version.change.take() {
        path.push((version, change.location, change.content));
        version = change.next;
    }
    while let Some((next, location, content)) = path.pop() {
        let content = location.0.content.replace(content);
        let previous = std::mem::replace(&mut version, next.clone());
        previous.change.replace(Some(Change { location, content, next }));
    }
}

/// Gives a handle its copies, and the equality, order, hash and debug output of a number.
macro_rules! identified_by {
    ($handle:ident, $number:ident) => {
        impl<T> Clone for $handle<T> {
            #[inline]
            fn clone(&self) -> Self {
                $handle(self.0.clone())
            }
        }

        impl<T> PartialEq for $handle<T> {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                self.$number() == other.$number()
            }
        }

        impl<T> Eq for $handle<T> {}

        impl<T> PartialOrd for $handle<T> {
            #[inline]
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(self.cmp(other))
            }
        }

        impl<T> Ord for $handle<T> {
            #[inline]
            fn cmp(&self, other: &Self) -> Ordering {
                self.$number().cmp(&other.$number())
            }
        }

        impl<T> Hash for $handle<T> {
            fn hash<H: Hasher>(&self, state: &mut H) {
                self.$number().hash(state);
            }
        }

        impl<T> fmt::Debug for $handle<T> {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(formatter, "{}({})", stringify!($handle), self.$number())
            }
        }
    };
}

identified_by!(Store, written_at);
identified_by!(Location, number);

impl<T> Default for Store<T> {
    fn default() -> Self {
        Store::new()
    }
}
