//! An argument as far as it is decided: its parts in the order of the text.

use std::ops::Range;

use skel_lang::interpreter::Value;

use super::atoms::weight;
use super::sorts::{SortId, Sorts};

#[derive(Clone, Default)]
pub(crate) struct Sketch {
    parts: Vec<Part>,
}

#[derive(Clone)]
pub(crate) struct Part {
    pub sort: SortId,
    pub head: Head,
    /// The number of parts under it, with itself.
    length: usize,
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Head {
    /// Undecided, with room for this many recursions.
    Open(u32),
    /// A form of the sort, by its position. The fields follow.
    Form(usize),
    Atom(Value),
}

/// Orders arguments from the simplest up: by size, then by their atoms, then by their forms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Complexity(u32, u64, usize);

impl Sketch {
    /// Arguments of which nothing is decided.
    pub fn open(sorts: &Sorts, room: u32) -> Sketch {
        Sketch::leaf(sorts.root(), Head::Open(room))
    }

    pub fn leaf(sort: SortId, head: Head) -> Sketch {
        Sketch { parts: vec![Part { sort, head, length: 1 }] }
    }

    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// The positions of the part at `position`, and of all under it.
    pub fn extent(&self, position: usize) -> Range<usize> {
        position..position + self.parts[position].length
    }

    pub fn under(&self, position: usize) -> &[Part] {
        &self.parts[self.extent(position)]
    }

    pub(super) fn fields(&self, position: usize) -> impl Iterator<Item = usize> {
        let end = self.extent(position).end;
        let before_end = move |field: usize| (field < end).then_some(field);
        let next = move |&field: &usize| before_end(self.extent(field).end);
        std::iter::successors(before_end(position + 1), next)
    }

    /// Adds a part, and then its fields with `fields`.
    pub(super) fn push(&mut self, sort: SortId, head: Head, fields: impl FnOnce(&mut Sketch)) {
        let position = self.parts.len();
        self.parts.push(Part { sort, head, length: 1 });
        fields(self);
        self.parts[position].length = self.parts.len() - position;
    }

    pub(super) fn extend(&mut self, whole: &[Part]) {
        self.parts.extend_from_slice(whole);
    }

    /// The same, with `whole` in place of what is at `position`.
    pub fn with(&self, position: usize, whole: &[Part]) -> Sketch {
        let old = self.extent(position);
        let mut parts = [&self.parts[..position], whole, &self.parts[old.end..]].concat();
        for (above, part) in parts[..position].iter_mut().enumerate() {
            if above + part.length > position {
                part.length = part.length + whole.len() - old.len();
            }
        }
        Sketch { parts }
    }

    pub fn with_head(&self, position: usize, head: Head) -> Sketch {
        self.with(position, &[Part { sort: self.parts[position].sort, head, length: 1 }])
    }

    /// The same, with each of two atoms of a sort in the place of the other.
    pub fn exchanged(&self, sort: SortId, one: &Value, other: &Value) -> Sketch {
        let mut sketch = self.clone();
        for part in sketch.parts.iter_mut().filter(|part| part.sort == sort) {
            match &mut part.head {
                Head::Atom(atom) if atom == one => *atom = other.clone(),
                Head::Atom(atom) if atom == other => *atom = one.clone(),
                _ => {}
            }
        }
        sketch
    }

    /// How much larger than the smallest value of its sort the part at `position` is.
    pub fn extra(&self, sorts: &Sorts, position: usize) -> u32 {
        let extra = |part: &Part| match part.head {
            Head::Form(form) => sorts[part.sort].forms[form].extra,
            Head::Open(_) | Head::Atom(_) => 0,
        };
        self.under(position).iter().map(extra).sum()
    }

    pub fn complexity(&self, sorts: &Sorts) -> Complexity {
        let mut complexity = Complexity(self.extra(sorts, 0), 0, 0);
        for part in &self.parts {
            match &part.head {
                Head::Atom(atom) => complexity.1 += weight(atom),
                Head::Form(form) => complexity.2 += form,
                Head::Open(_) => {}
            }
        }
        complexity
    }
}
