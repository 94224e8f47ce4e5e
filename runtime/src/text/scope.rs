//! The names that are bound at one place of a program. Each sort has a scope of its own.

use std::borrow::Cow;
use std::collections::HashMap;

use super::annex::SortId;

#[derive(Default)]
pub(super) struct Scope<'a> {
    sorts: Vec<Names<'a>>,
    /// The sort of each binder, innermost last.
    binders: Vec<SortId>,
}

#[derive(Default)]
struct Names<'a> {
    /// Innermost last, each with the caller's number for its binder.
    names: Vec<(Cow<'a, str>, usize)>,
    depths: HashMap<Cow<'a, str>, Vec<usize>>,
}

impl<'a> Scope<'a> {
    pub fn bind(&mut self, sort: SortId, name: impl Into<Cow<'a, str>>) {
        self.bind_numbered(sort, name.into(), 0);
    }

    pub fn bind_numbered(&mut self, sort: SortId, name: Cow<'a, str>, number: usize) {
        self.sorts.resize_with(self.sorts.len().max(rank(sort) + 1), Names::default);
        let Names { names, depths } = &mut self.sorts[rank(sort)];
        depths.entry(name.clone()).or_default().push(names.len());
        names.push((name, number));
        self.binders.push(sort);
    }

    /// How many names are bound, of all sorts.
    pub fn size(&self) -> usize {
        self.binders.len()
    }

    /// Forgets the names bound since the scope had this size.
    pub fn leave(&mut self, size: usize) {
        for sort in self.binders.drain(size..) {
            let Names { names, depths } = &mut self.sorts[rank(sort)];
            if let Some(depths) = names.pop().and_then(|(name, _)| depths.get_mut(&name)) {
                depths.pop_if(|depth| *depth == names.len());
            }
        }
    }

    pub fn depth(&self, sort: SortId) -> usize {
        self.bound(sort).len()
    }

    /// The de Bruijn index of `name`.
    pub fn index(&self, sort: SortId, name: &str) -> Option<usize> {
        let bound_at = self.sorts.get(rank(sort))?.depths.get(name)?.last()?;
        Some(self.depth(sort) - 1 - bound_at)
    }

    pub fn binds_in_any_sort(&self, name: &str) -> bool {
        self.sorts.iter().filter_map(|sort| sort.depths.get(name)).any(|depths| !depths.is_empty())
    }

    /// The names from de Bruijn index 0 outwards.
    pub fn names(&self, sort: SortId) -> impl Iterator<Item = &str> {
        self.bound(sort).iter().rev().map(|(name, _)| &**name)
    }

    pub fn name(&self, sort: SortId, index: usize) -> Option<&Cow<'a, str>> {
        Some(&self.bound(sort)[self.depth(sort).checked_sub(index)?.checked_sub(1)?].0)
    }

    /// Takes `name` from the innermost binder that has it, if its index is below `index`, and gives
    /// that binder's number.
    pub fn unhide(&mut self, sort: SortId, name: &str, index: usize) -> Option<usize> {
        let Names { names, depths } = self.sorts.get_mut(rank(sort))?;
        let depth = depths.get_mut(name)?.pop_if(|depth| names.len() - 1 - *depth < index)?;
        Some(names[depth].1)
    }

    fn bound(&self, sort: SortId) -> &[(Cow<'a, str>, usize)] {
        self.sorts.get(rank(sort)).map_or(&[], |sort| &sort.names)
    }
}

fn rank(sort: SortId) -> usize {
    sort.map_or(0, |sort| sort as usize + 1)
}
