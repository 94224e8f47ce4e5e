//! Code with many results, in continuation-passing style.
//!
//! What follows such code becomes a helper function, and so does each real choice. The runtime
//! keeps them on the heap with the variables that they need, so the size of the code is linear,
//! and a loop that leaves no choice behind runs in flat memory.

use std::collections::BTreeSet;

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use skel_lang::core::VariableId;
use skel_lang::plan::{Alternative, Block, Call, Operand, Operation, Statement, Use};

use super::lines::Pattern;
use super::locals::Local;
use super::operands::{owned, with_ends};
use super::{Body, Destination, Outcome, Sink};
use crate::rust::analysis::{Passing, Path, mentioned};
use crate::rust::types::tuple;

#[derive(Clone)]
pub(super) struct Search {
    pub(super) choices: Local,
    pub(super) then: Local,
    /// The type of the results that `then` takes.
    results: TokenStream,
}

impl Body<'_> {
    /// Starts a Rust function that has a continuation.
    pub(super) fn begin_search(&mut self, results: TokenStream) -> Search {
        let search =
            Search { choices: self.locals.add("choices"), then: self.locals.add("then"), results };
        self.search.insert(search).clone()
    }

    /// Finishes such a function.
    pub(super) fn search_function(
        &self,
        role: &str,
        search: &Search,
        parameters: TokenStream,
        code: TokenStream,
    ) -> TokenStream {
        let program = self.program;
        let [meter_type, choices_type, then_type, bounce] =
            ["Meter", "Choices", "Then", "Bounce"].map(|name| program.names.runtime(name));
        let [meter, choices, then] =
            [self.meter, search.choices, search.then].map(|it| self.binder(it));
        let results = &search.results;
        let name = program.names.helper(self.function, role);
        let (generics, flow) = (program.generics(self.function), program.option(bounce));
        quote! {
            fn #name #generics(
                #meter: &mut #meter_type,
                #choices: &mut #choices_type,
                #parameters,
                #then: #then_type<#results>,
            ) -> #flow {
                #code
            }
        }
    }

    /// `let variables = operation in rest`, where the operation has many results.
    pub(super) fn bind_many(
        &mut self,
        variables: &[Option<VariableId>],
        operation: &Operation,
        path: &Path,
        (statements, last): (&[Statement], &Operation),
        destination: &Destination,
    ) {
        let Search { then, results, choices } = self.searching();
        let types = tuple(self.result_types(path));
        let (saved, needed) =
            (self.in_scope(mentioned(statements, last)), mentioned(&[], operation));
        let rest = self.helper("then", &saved, results, |body| {
            let pattern = body.results(variables);
            let code = body.inside(|it| it.sequence(statements, last, &Sink::Continuation.into()));
            let pattern = body.pattern(&pattern);
            (quote!(, #pattern: #types), code)
        });
        self.keep_only(&saved.union(&needed).copied().collect());
        let (saved, then) = (self.save(&saved, &needed), self.read(then));
        let longer = self.locals.add("then");
        self.define(longer, quote!(#then.after(#saved, #rest)));
        self.keep_only(&needed);
        let outer = self.search.replace(Search { choices, then: longer, results: types });
        self.operation(operation, destination);
        self.search = outer;
    }

    pub(super) fn choice(
        &mut self,
        choice: &Operation,
        alternatives: &[Alternative],
        destination: &Destination,
    ) {
        let guards = alternatives.iter().map(|alternative| match &alternative.guard {
            None => quote!(true),
            Some(guard) => {
                let guard = self.aside(guard);
                quote!(runtime::passes(|| { #guard }))
            }
        });
        let guards = Vec::from_iter(guards);
        let saved = self.in_scope(mentioned(&[], choice));
        let helper = self.helper("choice", &saved, self.searching().results, |body| {
            let arms = alternatives.iter().enumerate().map(|(index, alternative)| {
                let (scope, block) = (body.scope.clone(), &alternative.body);
                let code = body.inside(|body| {
                    body.keep_only(&mentioned(&block.statements, &block.last));
                    body.block(block, &Sink::Continuation.into());
                });
                body.scope = scope;
                match Literal::usize_unsuffixed(index) {
                    _ if index + 1 == alternatives.len() => quote!(_ => { #code }),
                    index => quote!(#index => { #code }),
                }
            });
            let arms = Vec::from_iter(arms);
            (quote!(, alternative: usize), quote!(match alternative { #(#arms)* }))
        });
        self.emit(quote!(let outcome = [#(#guards),*];));
        self.keep_only(&saved);
        let saved = self.save(&saved, &BTreeSet::new());
        let [meter, choices, then] = self.context();
        self.emit(
            destination.give(quote!(#choices.choose(#meter, &outcome, #saved, #then, #helper))),
        );
    }

    /// A return or a call whose results go to the continuation.
    pub(super) fn continue_with(&mut self, operation: &Operation, destination: &Destination) {
        self.keep_only(&mentioned(&[], operation));
        let operands = operation.operands().iter().map(|operand| with_ends(operand, &|_| true));
        let arguments = Vec::from_iter(operands);
        match operation {
            Operation::Call(call) if self.program.is_search(call.function) => {
                let arguments = tuple(self.arguments(&owned(&arguments)).values);
                let (arguments, [meter, choices, then]) = (self.let_go(arguments), self.context());
                let callee = self.program.helper(call.function, "search");
                self.emit(destination.give(quote!(#callee(#meter, #choices, #arguments, #then))));
            }
            Operation::Call(call) => {
                let Outcome { value, may_fail, .. } = self.call(&Call { arguments, ..*call }, &[]);
                let (value, check) = (value.unwrap_or(quote!(())), may_fail.then(|| quote!(?)));
                self.emit(quote!(let outcome = #value #check;));
                self.keep_only(&BTreeSet::new());
                self.resume_with(quote!(outcome), destination);
            }
            _ => {
                let results = tuple(self.arguments(&owned(&arguments)).values);
                self.resume_with(results, destination);
            }
        }
    }

    pub(super) fn resume_with(&mut self, results: TokenStream, destination: &Destination) {
        let (results, [meter, choices, then]) = (self.let_go(results), self.context());
        self.emit(destination.give(quote!(#then.resume(#meter, #choices, #results))));
    }

    /// Computes a value and drops all else, since what follows runs on top of this Rust function.
    fn let_go(&mut self, value: TokenStream) -> TokenStream {
        let drops = self.collect(|body| body.keep_only(&BTreeSet::new()));
        if drops.is_empty() {
            return value;
        }
        self.emit(quote!(let outcome = #value;));
        self.lines.extend(drops);
        quote!(outcome)
    }

    /// An expression for the first result of a measure that may have many.
    pub(super) fn first_result(&mut self, block: &Block) -> TokenStream {
        let saved = self.in_scope(mentioned(&block.statements, &block.last));
        let helper = self.helper("measure", &saved, self.program.names.runtime("Int"), |body| {
            (quote!(), body.inside(|body| body.block(block, &Sink::Continuation.into())))
        });
        let saved = tuple(saved.iter().map(|variable| self.copy_of(*variable)).collect());
        let (meter, results) = (self.read(self.meter), self.program.names.runtime("Results"));
        quote!(#results::new(#saved, #helper).next(#meter))
    }

    /// The meter, the choices and the continuation.
    fn context(&self) -> [TokenStream; 3] {
        let Search { choices, then, .. } = self.searching();
        [self.meter, choices, then].map(|local| self.read(local))
    }

    fn searching(&self) -> Search {
        self.search.clone().expect("code with many results has a continuation")
    }

    fn in_scope(&self, mut variables: BTreeSet<VariableId>) -> BTreeSet<VariableId> {
        variables.retain(|it| self.scope.contains_key(it) || self.home(*it).is_some());
        variables
    }

    fn keep_only(&mut self, needed: &BTreeSet<VariableId>) {
        let others = self.scope.keys().filter(|variable| !needed.contains(variable));
        self.release(Vec::from_iter(others.copied()))
    }

    /// The values of `saved` as a tuple. Those that are still `needed` here are copied.
    fn save(&mut self, saved: &BTreeSet<VariableId>, needed: &BTreeSet<VariableId>) -> TokenStream {
        let operands = saved.iter().map(|&variable| {
            let last = !needed.contains(&variable);
            Operand::Variable(Use { variable, last })
        });
        tuple(self.arguments(&owned(&Vec::from_iter(operands))).values)
    }

    /// Makes a function of the variables `saved`, and gives its path. `write` gives its further
    /// parameters and its code.
    fn helper(
        &mut self,
        role: &str,
        saved: &BTreeSet<VariableId>,
        results: TokenStream,
        write: impl FnOnce(&mut Self) -> (TokenStream, TokenStream),
    ) -> TokenStream {
        let role = format!("{role}{}", self.next_number());
        let outer = (
            std::mem::take(&mut self.scope),
            std::mem::replace(&mut self.meter, self.locals.add("meter")),
            self.search.take(),
        );
        let search = self.begin_search(results);
        let bound = saved.iter().map(|variable| self.bind(*variable, Passing::Owned, None));
        let pattern = Pattern::tuple(bound);
        let types = Vec::from_iter(saved.iter().map(|variable| self.type_of(*variable)));
        let types = self.program.types(&types);
        let (parameters, code) = write(self);
        let pattern = self.pattern(&pattern);
        let function =
            self.search_function(&role, &search, quote!(#pattern: #types #parameters), code);
        self.helpers.push(function);
        (self.scope, self.meter, self.search) = outer;
        self.program.helper(self.function, &role)
    }
}
