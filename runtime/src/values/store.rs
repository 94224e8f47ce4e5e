//! Stores that are persistent in meaning and cost what a mutable heap costs.
//!
//! A location points to its cell, and the cells hold the contents of one version of the store,
//! the current one. Every other version is a chain of changes that leads there. To use it, the
//! chain is applied and reversed, which makes it current (Baker's rerooting). A version that
//! nothing else holds is overwritten with no record, so a run that never looks back keeps none.

use std::cell::Cell;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use super::cycles::watch;
use super::pointer::Mutable;
use super::{Trace, Tracer};

/// The library's `store`. It does not know its cells, so two stores are equal only if one is a
/// copy of the other, or both are empty; they are ordered by the time of their last write.
pub struct Store<T>(Option<Version<T>>);

/// The library's `location`. Locations compare by their allocation number in their store.
// Its cell is empty while the current version has not allocated it.
pub struct Location<T>(Mutable<Label, T>);

/// The current version has no change.
type Version<T> = Mutable<Stamp<T>, Change<T>>;

struct Stamp<T> {
    /// Shared by all the versions that descend from one first allocation.
    family: u64,
    /// The family again, or else [`NOT_CURRENT`], so that one test clears a location for use.
    current_family: Cell<u64>,
    allocations: u64,
    written_at: u64,
    /// Set if the cells are watched for cycles.
    trace: Cell<Option<Trace<T>>>,
}

const NOT_CURRENT: u64 = 0;

/// A version that is `next`, but for the content of one cell.
struct Change<T> {
    location: Location<T>,
    content: Option<T>,
    next: Version<T>,
}

struct Label {
    family: u64,
    number: u64,
}

impl<T> Store<T> {
    #[inline]
    pub const fn new() -> Self {
        Store(None)
    }

    /// Lends the content of a cell; none for a location that this store does not have.
    ///
    /// # Panics
    /// If `read` changes that cell, as it may by using another version of the store.
    #[inline(always)]
    pub fn with<R>(&self, location: &Location<T>, read: impl FnOnce(&T) -> R) -> Option<R> {
        enter(self.0.as_ref()?, location)?;
        location.0.read(read)
    }

    #[inline]
    pub(crate) fn written_at(&self) -> u64 {
        self.0.as_ref().map_or(0, |version| version.head().written_at)
    }
}

impl<T: Clone + 'static> Store<T> {
    #[inline(always)]
    pub fn alloc(&mut self, content: T) -> Location<T> {
        allocate(self.0.get_or_insert_with(first_version), content)
    }

    /// Like [`Store::alloc`], and from then on the store's cycles are freed.
    #[doc(hidden)]
    #[inline(always)]
    pub fn alloc_traced(&mut self, content: T, trace: Trace<T>) -> Location<T> {
        let version = self.0.get_or_insert_with(first_version);
        version.head().trace.set(Some(trace));
        allocate(version, content)
    }

    /// None for a location that this store does not have.
    #[inline(always)]
    pub fn get(&self, location: &Location<T>) -> Option<T> {
        self.with(location, T::clone)
    }

    /// Writes a cell and gives what it held; none for a location that this store does not have.
    #[inline(always)]
    pub fn swap(&mut self, location: &Location<T>, content: T) -> Option<T> {
        let version = self.0.as_mut()?;
        enter(version, location)?;
        let old = location.0.exchange(content)?;
        advance(version, 0, location, || Some(old.clone()));
        if let Some(trace) = version.head().trace.get() {
            watch(&location.0, trace);
        }
        Some(old)
    }
}

impl<T> Location<T> {
    /// How many cells its store had allocated before it.
    #[inline]
    pub fn number(&self) -> u64 {
        self.0.head().number
    }

    /// Tells this cell from every other that is alive, in any store.
    #[doc(hidden)]
    pub fn address(&self) -> usize {
        self.0.address()
    }
}

impl Tracer {
    pub fn location<T: 'static>(&mut self, location: &Location<T>, content: Trace<T>) {
        self.mutable(&location.0, content);
    }

    pub fn store<T: 'static>(&mut self, store: &Store<T>, content: Trace<T>) {
        if let Some(version) = &store.0 {
            self.version(version, content);
        }
    }

    fn version<T: 'static>(&mut self, version: &Version<T>, content: Trace<T>) {
        self.mutable(version, move |change, tracer| tracer.change(change, content));
    }

    fn change<T: 'static>(&mut self, change: &Change<T>, content: Trace<T>) {
        self.location(&change.location, content);
        change.content.iter().for_each(|old| content(old, self));
        self.version(&change.next, content);
    }
}

/// It is never [`NOT_CURRENT`].
#[inline]
fn now() -> u64 {
    thread_local!(static CLOCK: Cell<u64> = const { Cell::new(0) });
    let tick = |clock: &Cell<u64>| clock.replace(clock.get() + 1) + 1;
    // Unlike `with`, this is inlined.
    CLOCK.try_with(tick).expect("it has no destructor")
}

#[cold]
fn first_version<T: 'static>() -> Version<T> {
    let (family, trace) = (now(), Cell::new(None));
    let current_family = Cell::new(family);
    Mutable::new(Stamp { family, current_family, allocations: 0, written_at: 0, trace }, None)
}

#[inline(always)]
fn allocate<T: 'static>(version: &mut Version<T>, content: T) -> Location<T> {
    let stamp = version.head();
    if stamp.current_family.get() == NOT_CURRENT {
        reroot(version.clone());
    }
    let label = Label { family: stamp.family, number: stamp.allocations };
    let location = Location(Mutable::new(label, Some(content)));
    advance(version, 1, &location, || None);
    location
}

/// Makes a version current, unless the location is of another family.
#[inline(always)]
fn enter<T>(version: &Version<T>, location: &Location<T>) -> Option<()> {
    #[cold]
    #[inline(never)]
    fn go_back<T>(version: Version<T>, family: u64) -> Option<()> {
        (version.head().family == family).then(|| reroot(version))
    }

    let family = location.0.head().family;
    if version.head().current_family.get() == family {
        return Some(());
    }
    go_back(version.clone(), family)
}

/// Moves on from the current version after a cell was written, recording what the cell held if
/// something can still look back.
#[inline(always)]
fn advance<T: 'static>(
    version: &mut Version<T>,
    allocated: u64,
    location: &Location<T>,
    old: impl FnOnce() -> Option<T>,
) {
    match version.head_mut() {
        Some(stamp) => {
            stamp.allocations += allocated;
            stamp.written_at = now();
        }
        None => *version = branch_off(version.clone(), allocated, location.clone(), old()),
    }
}

#[cold]
#[inline(never)]
fn branch_off<T: 'static>(
    previous: Version<T>,
    allocated: u64,
    location: Location<T>,
    content: Option<T>,
) -> Version<T> {
    let stamp = previous.head();
    let next = Stamp {
        family: stamp.family,
        current_family: Cell::new(stamp.family),
        allocations: stamp.allocations + allocated,
        written_at: now(),
        trace: stamp.trace.clone(),
    };
    let next = Mutable::new(next, None);
    supersede(&previous, Change { location, content, next: next.clone() });
    // It points to what is newer than itself, so a content that holds a store may close a cycle.
    if stamp.trace.get().is_some() {
        watch(&previous, |change, tracer| {
            if let Some(content) = change.next.head().trace.get() {
                tracer.change(change, content);
            }
        });
    }
    next
}

fn supersede<T>(version: &Version<T>, change: Change<T>) {
    version.head().current_family.set(NOT_CURRENT);
    version.replace(Some(change));
}

#[cold]
fn reroot<T>(mut version: Version<T>) {
    let mut path = Vec::new();
    while let Some(change) = version.replace(None) {
        path.push((version, change.location, change.content));
        version = change.next;
    }
    while let Some((next, location, content)) = path.pop() {
        let content = location.0.replace(content);
        let previous = std::mem::replace(&mut version, next.clone());
        supersede(&previous, Change { location, content, next });
    }
    version.head().current_family.set(version.head().family);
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
