//! What Rust holds for each variable at a point of the code, and how that changes as they end.
//!
//! The fields of a matched value are borrowed from it for as long as it is needed. When it ends
//! and its fields are to be kept, it is taken apart, which copies nothing if it is not shared.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::TokenStream;
use quote::quote;
use skel_lang::core::{ConstructorId, Origin, VariableId};

use super::Body;
use super::lines::{Line, Pattern};
use super::locals::Local;
use crate::rust::analysis::Passing;
use crate::rust::names;

pub(super) type Scope = BTreeMap<VariableId, Slot>;

#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub(super) local: Local,
    pub(super) passing: Passing,
    /// For a borrow of a part of an owned variable: where it points.
    pub(super) loan: Option<Loan>,
    /// It stays in the scope only because something is borrowed from it.
    pub(super) has_ended: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Loan {
    pub(super) parent: VariableId,
    pub(super) constructor: ConstructorId,
    pub(super) position: usize,
}

impl Body<'_> {
    /// Brings a variable into scope, under a name that hides nothing that is still needed.
    pub(super) fn bind(
        &mut self,
        variable: VariableId,
        passing: Passing,
        loan: Option<Loan>,
    ) -> Local {
        let name = match self.scope.remove(&variable) {
            Some(slot) => self.locals.name(slot.local),
            None => self.free_name(&names::snake(&self.routine().variables[variable].name)),
        };
        let local = self.locals.add(&name);
        let slot = Slot { local, passing, loan, has_ended: false };
        self.scope.insert(variable, slot);
        local
    }

    pub(super) fn free_name(&self, stem: &str) -> String {
        let in_scope = self.scope.values().map(|slot| &slot.local);
        let locals = in_scope.chain(&self.pinned).chain(self.states.values());
        let taken = BTreeSet::from_iter(locals.map(|local| self.locals.name(*local)));
        let is_free =
            |name: &String| !taken.contains(name) && self.program.names.is_free_for_locals(name);
        let stem_alone = stem.trim_end_matches('_');
        let numbered = (2..).map(|number| format!("{stem_alone}_{number}"));
        let mut names = [stem.to_owned()].into_iter().chain(numbered);
        names.find(is_free).expect("there are infinitely many")
    }

    /// An expression for the value, which leaves the variable as it is.
    pub(super) fn copy_of(&self, variable: VariableId) -> TokenStream {
        if self.is_copy(variable) {
            return self.in_place(variable);
        }
        let receiver = match self.home(variable) {
            Some(place) => self.path_to(place),
            None => self.read(self.scope[&variable].local),
        };
        quote!(#receiver.clone())
    }

    /// A place expression for the value.
    pub(super) fn in_place(&self, variable: VariableId) -> TokenStream {
        if let Some(place) = self.home(variable) {
            return self.place(place);
        }
        let Slot { local, passing, .. } = self.scope[&variable];
        let (star, local) = ((passing == Passing::Borrowed).then(|| quote!(*)), self.read(local));
        quote!(#star #local)
    }

    pub(super) fn reference_to(&self, variable: VariableId) -> TokenStream {
        match self.home(variable) {
            Some(state) if state.fields.is_empty() => self.path_to(state),
            _ => self.subject(variable),
        }
    }

    /// The same for a pattern, which must not take it for a `&mut`.
    pub(super) fn subject(&self, variable: VariableId) -> TokenStream {
        match self.scope.get(&variable) {
            Some(&Slot { local, passing: Passing::Borrowed, .. }) => self.read(local),
            _ => {
                let value = self.in_place(variable);
                quote!(&#value)
            }
        }
    }

    pub(super) fn is_owned(&self, variable: VariableId) -> bool {
        self.scope.get(&variable).is_some_and(|slot| slot.passing == Passing::Owned)
    }

    /// Whether a borrow of the variable may not outlast this round of the function.
    pub(super) fn is_local(&self, variable: VariableId) -> bool {
        let slot = self.scope.get(&variable);
        slot.is_none_or(|slot| slot.passing == Passing::Owned || slot.loan.is_some())
    }

    /// Ends variables, and frees or takes apart what is no longer needed whole.
    pub(super) fn release(&mut self, variables: impl IntoIterator<Item = VariableId>) {
        for (variable, slot) in self.forget(variables) {
            if slot.passing == Passing::Owned && self.program.layout.is_deep(self.type_of(variable))
            {
                let line = self.discard(variable, slot.local).unwrap_or(Line::Drop(slot.local));
                self.lines.push(line);
            }
        }
        let lenders = self.scope.iter().filter(|(_, slot)| slot.has_ended && slot.loan.is_none());
        for lender in Vec::from_iter(lenders.map(|(variable, _)| *variable)) {
            if self.is_worth_taking_apart(lender, self.borrowers(lender)) {
                self.take_apart(lender);
            }
        }
    }

    /// The line that drops a variable, if its type has a quicker way than Rust's.
    pub(super) fn discard(&mut self, variable: VariableId, local: Local) -> Option<Line> {
        let ty = Some(self.type_of(variable)).filter(|ty| self.program.has_discard(*ty))?;
        // Derived code runs one rule in each call, and gains less than it would grow.
        if self.program.semantics.functions[self.function].origin == Origin::Derived {
            return None;
        }
        self.needs.discards.insert(ty);
        Some(Line::Discard(local))
    }

    /// Ends variables without any code, and gives those that have left the scope.
    pub(super) fn forget(
        &mut self,
        variables: impl IntoIterator<Item = VariableId>,
    ) -> Vec<(VariableId, Slot)> {
        for variable in variables {
            (self.scope.entry(variable)).and_modify(|slot| slot.has_ended = true);
        }
        let mut gone = Vec::new();
        loop {
            let loans = self.scope.values().filter_map(|slot| slot.loan);
            let lenders = BTreeSet::from_iter(loans.map(|loan| loan.parent));
            let before = gone.len();
            gone.extend(
                self.scope
                    .extract_if(.., |variable, slot| slot.has_ended && !lenders.contains(variable)),
            );
            if gone.len() == before {
                return gone;
            }
        }
    }

    pub(super) fn is_worth_taking_apart(
        &self,
        whole: VariableId,
        fields: impl IntoIterator<Item = VariableId>,
    ) -> bool {
        let is_kept = |field| self.program.ownership.is_kept(self.function, field);
        let origin = self.program.semantics.functions[self.function].origin;
        self.search.is_some()
            || self.program.layout.is_updatable(self.type_of(whole), origin)
            || fields.into_iter().any(is_kept)
    }

    /// Makes copies of all that is borrowed from a variable, which can then be moved.
    pub(super) fn detach_borrowers(&mut self, variable: VariableId) {
        for borrower in self.borrowers(variable) {
            self.detach(borrower);
        }
    }

    /// Prepares for code with several paths that all end `ending` and then meet again. Each path
    /// may treat those variables differently, so nothing that outlives them may borrow from them.
    pub(super) fn prepare_to_meet(&mut self, ending: &[VariableId]) {
        let ending = BTreeSet::from_iter(ending.iter().copied());
        let mut pending = Vec::from_iter(ending.iter().filter(|one| self.is_owned(**one)).copied());
        while let Some(lender) = pending.pop() {
            for borrower in self.borrowers(lender) {
                if ending.contains(&borrower) || self.scope[&borrower].has_ended {
                    pending.push(borrower);
                } else {
                    self.detach(borrower);
                }
            }
        }
        self.forget([]);
    }

    /// The pattern that binds the fields of a constructor. What must follow it becomes a line.
    pub(super) fn open(
        &mut self,
        constructor: ConstructorId,
        fields: Vec<Option<Local>>,
        passing: Passing,
        by_ref: bool,
    ) -> Pattern {
        let bound = if by_ref { Pattern::Lent } else { Pattern::Local };
        if !self.program.layout.is_boxed(constructor) {
            let fields = fields.into_iter().map(|field| field.map_or(Pattern::Wildcard, bound));
            return Pattern::Payload(constructor, fields.collect());
        }
        if fields.iter().all(Option::is_none) {
            return Pattern::Node(constructor, Box::new(Pattern::Wildcard));
        }
        let payload = Pattern::Payload(constructor, fields.into_iter().map(Into::into).collect());
        let (shared, node) = (self.program.names.runtime("Shared"), self.locals.add("node"));
        self.lines.push(match passing {
            Passing::Owned => {
                let node = self.read(node);
                Line::Let(payload, quote!(= #shared::into_inner(#node)))
            }
            Passing::Borrowed => Line::Fields(payload, node),
        });
        Pattern::Node(constructor, Box::new(bound(node)))
    }

    pub(super) fn is_only(&self, constructor: ConstructorId) -> bool {
        let semantics = self.program.semantics;
        semantics.constructors_of(semantics.constructors[constructor].owner).len() == 1
    }

    fn borrowers(&self, lender: VariableId) -> Vec<VariableId> {
        let borrows = |slot: &Slot| slot.loan.is_some_and(|loan| loan.parent == lender);
        let borrowers = self.scope.iter().filter(|(_, slot)| borrows(slot));
        borrowers.map(|(variable, _)| *variable).collect()
    }

    /// Replaces a borrow, and those made from it, by copies.
    fn detach(&mut self, variable: VariableId) {
        self.detach_borrowers(variable);
        if self.scope[&variable].has_ended {
            self.scope.remove(&variable);
        } else {
            let copy = self.copy_of(variable);
            let local = self.bind(variable, Passing::Owned, None);
            self.define(local, copy);
        }
    }

    fn take_apart(&mut self, whole: VariableId) {
        self.separate_duplicates(whole);
        self.bind_again(whole, Passing::Owned);
        self.scope.remove(&whole);
    }

    /// A value that was matched twice can give each of its fields away only once.
    fn separate_duplicates(&mut self, whole: VariableId) {
        let mut positions = BTreeSet::new();
        for field in self.borrowers(whole) {
            if positions.insert(self.scope[&field].loan.map(|loan| loan.position)) {
                self.separate_duplicates(field);
            } else {
                self.detach(field);
            }
        }
    }

    /// Matches `whole` again, to bind anew all that was borrowed from it.
    fn bind_again(&mut self, whole: VariableId, passing: Passing) {
        let old =
            Vec::from_iter(self.borrowers(whole).into_iter().map(|one| (one, self.scope[&one])));
        let Some(Loan { constructor, .. }) = old.first().and_then(|(_, slot)| slot.loan) else {
            return;
        };
        let subject = match passing {
            Passing::Owned => self.read(self.scope[&whole].local),
            Passing::Borrowed => self.subject(whole),
        };
        let mut fields = vec![None; self.program.semantics.constructors[constructor].fields.len()];
        for (field, slot) in &old {
            let local =
                self.bind(*field, passing, slot.loan.filter(|_| passing == Passing::Borrowed));
            (self.scope.entry(*field)).and_modify(|new| new.has_ended = slot.has_ended);
            fields[slot.loan.map_or(0, |loan| loan.position)] = Some(local);
        }
        let otherwise = (!self.is_only(constructor)).then(|| quote!(else { unreachable!() }));
        self.let_fields(quote!(= #subject #otherwise), |body| {
            body.open(constructor, fields, passing, false)
        });
        for (field, slot) in old {
            if slot.has_ended && passing == Passing::Owned {
                self.take_apart(field);
            } else {
                self.bind_again(field, Passing::Borrowed);
            }
        }
    }
}
