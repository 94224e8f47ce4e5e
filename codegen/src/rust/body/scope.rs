//! What Rust holds for each variable at a point of the code, and how that changes as they end.
//!
//! The fields of a matched value are borrowed from it for as long as it is needed. When it ends
//! and its fields are to be kept, it is taken apart, which copies nothing if it is not shared.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::TokenStream;
use quote::quote;
use skel_lang::core::{ConstructorId, VariableId};

use super::Body;
use super::locals::{Local, if_read};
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
            Some(slot) => self.locals.name(slot.local).to_owned(),
            None => self.free_name(&names::snake(&self.routine().variables[variable].name)),
        };
        let local = self.locals.add(name);
        let slot = Slot { local, passing, loan, has_ended: false };
        self.scope.insert(variable, slot);
        local
    }

    pub(super) fn free_name(&self, stem: &str) -> String {
        let in_scope = self.scope.values().map(|slot| &slot.local);
        let locals = in_scope.chain(&self.pinned);
        let taken = BTreeSet::from_iter(locals.map(|local| self.locals.name(*local)));
        let is_free = |name: &String| {
            !taken.contains(name.as_str()) && self.program.names.is_free_for_locals(name)
        };
        let stem_alone = stem.trim_end_matches('_');
        let numbered = (2..).map(|number| format!("{stem_alone}_{number}"));
        let mut names = [stem.to_owned()].into_iter().chain(numbered);
        names.find(is_free).expect("there are infinitely many")
    }

    /// An expression for the value, which leaves the variable as it is.
    pub(super) fn copy_of(&self, variable: VariableId) -> TokenStream {
        let Slot { local, passing, .. } = self.scope[&variable];
        match (self.is_copy(variable), passing) {
            (true, Passing::Owned) => quote!(#local),
            (true, Passing::Borrowed) => quote!(*#local),
            (false, _) => quote!(#local.clone()),
        }
    }

    pub(super) fn reference_to(&self, variable: VariableId) -> TokenStream {
        let Slot { local, passing, .. } = self.scope[&variable];
        match passing {
            Passing::Owned => quote!(&#local),
            Passing::Borrowed => quote!(#local),
        }
    }

    /// Whether the variable lives no longer than a local of this function.
    pub(super) fn is_local(&self, variable: VariableId) -> bool {
        let slot = self.scope[&variable];
        slot.passing == Passing::Owned || slot.loan.is_some()
    }

    /// Ends variables, and frees or takes apart what is no longer needed whole.
    pub(super) fn release(
        &mut self,
        variables: impl IntoIterator<Item = VariableId>,
    ) -> TokenStream {
        let mut code = TokenStream::new();
        for (variable, slot) in self.forget(variables) {
            let local = slot.local;
            if slot.passing == Passing::Owned && self.program.layout.is_deep(self.type_of(variable))
            {
                code.extend(quote!(drop(#local);));
            }
        }
        let lenders = self.scope.iter().filter(|(_, slot)| slot.has_ended && slot.loan.is_none());
        for lender in Vec::from_iter(lenders.map(|(variable, _)| *variable)) {
            if self.is_worth_taking_apart(lender, self.borrowers(lender)) {
                self.take_apart(lender, &mut code);
            }
        }
        code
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
    pub(super) fn detach_borrowers(&mut self, variable: VariableId, code: &mut TokenStream) {
        for borrower in self.borrowers(variable) {
            self.detach(borrower, code);
        }
    }

    /// Prepares for code with several paths that all end `ending` and then meet again. Each path
    /// may treat those variables differently, so nothing that outlives them may borrow from them.
    pub(super) fn prepare_to_meet(&mut self, ending: &[VariableId]) -> TokenStream {
        let mut code = TokenStream::new();
        let ending = BTreeSet::from_iter(ending.iter().copied());
        let is_owned =
            |variable| self.scope.get(variable).is_some_and(|slot| slot.passing == Passing::Owned);
        let mut pending = Vec::from_iter(ending.iter().filter(|one| is_owned(one)).copied());
        while let Some(lender) = pending.pop() {
            for borrower in self.borrowers(lender) {
                if ending.contains(&borrower) || self.scope[&borrower].has_ended {
                    pending.push(borrower);
                } else {
                    self.detach(borrower, &mut code);
                }
            }
        }
        self.forget([]);
        code
    }

    /// Binds the fields of a constructor. Gives its pattern, and the statement to follow that.
    pub(super) fn open(
        &mut self,
        constructor: ConstructorId,
        fields: Vec<TokenStream>,
        passing: Passing,
        mode: &TokenStream,
    ) -> (TokenStream, TokenStream) {
        let is_wildcard = |field: &TokenStream| field.to_string() == "_";
        if !self.program.layout.is_boxed(constructor) {
            let bound = |field| {
                if is_wildcard(&field) { field } else { quote!(#mode #field) }
            };
            let fields = fields.into_iter().map(bound).collect();
            return (self.program.payload(constructor, fields), quote!());
        }
        if fields.iter().all(is_wildcard) {
            return (self.program.around_node(constructor, quote!(_)), quote!());
        }
        let payload = self.program.payload(constructor, fields);
        let shared = self.program.names.runtime("Shared");
        let node = self.locals.add("node");
        let contents = match passing {
            Passing::Owned => quote!(let #payload = #shared::into_inner(#node);),
            Passing::Borrowed => if_read(quote!(let #payload = &**#node;)),
        };
        (self.program.around_node(constructor, quote!(#mode #node)), contents)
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
    fn detach(&mut self, variable: VariableId, code: &mut TokenStream) {
        self.detach_borrowers(variable, code);
        if self.scope[&variable].has_ended {
            self.scope.remove(&variable);
        } else {
            let copy = self.copy_of(variable);
            let local = self.bind(variable, Passing::Owned, None);
            code.extend(quote!(let #local = #copy;));
        }
    }

    fn take_apart(&mut self, whole: VariableId, code: &mut TokenStream) {
        self.separate_duplicates(whole, code);
        let local = self.scope[&whole].local;
        self.bind_again(whole, quote!(#local), Passing::Owned, code);
        self.scope.remove(&whole);
    }

    /// A value that was matched twice can give each of its fields away only once.
    fn separate_duplicates(&mut self, whole: VariableId, code: &mut TokenStream) {
        let mut positions = BTreeSet::new();
        for field in self.borrowers(whole) {
            if positions.insert(self.scope[&field].loan.map(|loan| loan.position)) {
                self.separate_duplicates(field, code);
            } else {
                self.detach(field, code);
            }
        }
    }

    /// Matches `subject` again, to bind anew all that was borrowed from `whole`.
    fn bind_again(
        &mut self,
        whole: VariableId,
        subject: TokenStream,
        passing: Passing,
        code: &mut TokenStream,
    ) {
        let old =
            Vec::from_iter(self.borrowers(whole).into_iter().map(|one| (one, self.scope[&one])));
        let Some(Loan { constructor, .. }) = old.first().and_then(|(_, slot)| slot.loan) else {
            return;
        };
        let mut fields =
            vec![quote!(_); self.program.semantics.constructors[constructor].fields.len()];
        for (field, slot) in &old {
            let local =
                self.bind(*field, passing, slot.loan.filter(|_| passing == Passing::Borrowed));
            (self.scope.entry(*field)).and_modify(|new| new.has_ended = slot.has_ended);
            fields[slot.loan.map_or(0, |loan| loan.position)] = quote!(#local);
        }
        let (pattern, contents) = self.open(constructor, fields, passing, &quote!());
        let otherwise = (!self.is_only(constructor)).then(|| quote!(else { unreachable!() }));
        code.extend(quote!(let #pattern = #subject #otherwise; #contents));
        for (field, slot) in old {
            if slot.has_ended && passing == Passing::Owned {
                self.take_apart(field, code);
            } else {
                self.bind_again(field, self.reference_to(field), Passing::Borrowed, code);
            }
        }
    }
}
