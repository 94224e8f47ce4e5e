//! Equality, order, hashing and debug output that follow a value to any depth.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use super::{Shared, memo};

/// Runs one level of a recursion over a value, on a new piece of stack if this one is nearly full.
#[inline]
pub fn deeper<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(128 << 10, 8 << 20, level)
}

impl<T: PartialEq> PartialEq for Shared<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        memo::compare((self, other), 0, true, || **self == **other)
    }
}

impl<T: Eq> Eq for Shared<T> {}

impl<T: PartialOrd> PartialOrd for Shared<T> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        memo::compare((self, other), 0, Some(Ordering::Equal), || T::partial_cmp(self, other))
    }
}

impl<T: Ord> Ord for Shared<T> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        memo::compare((self, other), 0, Ordering::Equal, || T::cmp(self, other))
    }
}

impl<T: Hash> Hash for Shared<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(memo::digest(self, 0, |hasher| T::hash(self, hasher)));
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
                let contents = || self.iter().eq(other.iter());
                self.len() == other.len()
                    && (self.0.as_ref().zip(other.0.as_ref()))
                        .is_none_or(|roots| super::memo::compare(roots, self.len(), true, contents))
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
                let Some(roots) = self.0.as_ref().zip(other.0.as_ref()) else {
                    return self.len().cmp(&other.len());
                };
                let contents = || self.iter().cmp(other.iter());
                super::memo::compare(roots, self.len(), std::cmp::Ordering::Equal, contents)
            }
        }

        impl<$($element: std::hash::Hash),+> std::hash::Hash for $collection<$($element),+> {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                state.write_usize(self.len());
                if let Some(root) = &self.0 {
                    state.write_u64(super::memo::digest(root, self.len(), |hasher| {
                        self.iter().for_each(|element| element.hash(hasher));
                    }));
                }
            }
        }
    };
}

pub(super) use compare_by_elements;
