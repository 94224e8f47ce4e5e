//! Equality, order, hashing and debug output that follow a value to any depth.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use super::Shared;

/// Runs one level of a recursion over a value, on a new piece of stack if this one is nearly full.
#[inline]
pub fn deeper<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(128 << 10, 8 << 20, level)
}

impl<T: PartialEq> PartialEq for Shared<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Shared::ptr_eq(self, other) || deeper(|| **self == **other)
    }
}

impl<T: Eq> Eq for Shared<T> {}

impl<T: PartialOrd> PartialOrd for Shared<T> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        if Shared::ptr_eq(self, other) {
            return Some(Ordering::Equal);
        }
        deeper(|| T::partial_cmp(self, other))
    }
}

impl<T: Ord> Ord for Shared<T> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if Shared::ptr_eq(self, other) {
            return Ordering::Equal;
        }
        deeper(|| T::cmp(self, other))
    }
}

impl<T: Hash> Hash for Shared<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        deeper(|| T::hash(self, state));
    }
}

impl<T: fmt::Debug> fmt::Debug for Shared<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        deeper(|| T::fmt(self, formatter))
    }
}

impl<T: 'static> From<T> for Shared<T> {
    #[inline]
    fn from(value: T) -> Self {
        Shared::new(value)
    }
}

/// Gives a collection the equality, order and hash of the sequence that its `iter` yields.
macro_rules! compare_by_elements {
    ($collection:ident<$($element:ident),+>) => {
        impl<$($element: PartialEq),+> PartialEq for $collection<$($element),+> {
            fn eq(&self, other: &Self) -> bool {
                self.is_same(other)
                    || self.len() == other.len() && super::deeper(|| self.iter().eq(other.iter()))
            }
        }

        impl<$($element: Eq),+> Eq for $collection<$($element),+> {}

        impl<$($element: Ord),+> PartialOrd for $collection<$($element),+> {
            fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
                Some(self.cmp(other))
            }
        }

        impl<$($element: Ord),+> Ord for $collection<$($element),+> {
            fn cmp(&self, other: &Self) -> std::cmp::Ordering {
                if self.is_same(other) {
                    return std::cmp::Ordering::Equal;
                }
                super::deeper(|| self.iter().cmp(other.iter()))
            }
        }

        impl<$($element: std::hash::Hash),+> std::hash::Hash for $collection<$($element),+> {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                state.write_usize(self.len());
                super::deeper(|| self.iter().for_each(|element| element.hash(state)));
            }
        }
    };
}

pub(super) use compare_by_elements;
