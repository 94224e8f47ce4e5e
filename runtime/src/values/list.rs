//! The library's `list`, for generated code.

use std::fmt;

use super::{Shared, Trace, Tracer};

/// A list whose tails are shared.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum List<T> {
    #[default]
    Nil,
    Cons(Shared<(T, List<T>)>),
}

impl<T> List<T> {
    #[inline]
    pub fn cons(head: T, tail: List<T>) -> Self
    where
        T: 'static,
    {
        List::Cons(Shared::new((head, tail)))
    }

    /// The items, and then the tail.
    pub fn prefixed<const N: usize>(items: [T; N], tail: List<T>) -> Self
    where
        T: 'static,
    {
        items.into_iter().rfold(tail, |tail, head| List::cons(head, tail))
    }

    /// The head and the tail.
    #[inline]
    pub fn split(&self) -> Option<&(T, List<T>)> {
        match self {
            List::Nil => None,
            List::Cons(cell) => Some(cell),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        std::iter::successors(self.split(), |(_, tail)| tail.split()).map(|(head, _)| head)
    }
}

impl Tracer {
    pub fn list<T: 'static>(&mut self, list: &List<T>, element: Trace<T>) {
        if let List::Cons(cell) = list {
            self.shared(cell, move |(head, tail), tracer| {
                element(head, tracer);
                tracer.list(tail, element);
            });
        }
    }
}

impl<T> Clone for List<T> {
    #[inline]
    fn clone(&self) -> Self {
        match self {
            List::Nil => List::Nil,
            List::Cons(cell) => List::Cons(cell.clone()),
        }
    }
}

impl<T: 'static, const N: usize> From<[T; N]> for List<T> {
    fn from(items: [T; N]) -> Self {
        List::prefixed(items, List::Nil)
    }
}

impl<T: 'static> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        let elements = Vec::from_iter(elements).into_iter();
        elements.rfold(List::Nil, |tail, head| List::cons(head, tail))
    }
}

impl<T: fmt::Debug> fmt::Debug for List<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::deeper(|| formatter.debug_list().entries(self.iter()).finish())
    }
}
