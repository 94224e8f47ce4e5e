//! Code with many results, in continuation-passing style.
//!
//! What follows such code becomes a helper function, and so does each real choice. The runtime
//! keeps them on the heap with the variables that they need, so the size of the code is linear,
//! and a loop that leaves no choice behind runs in flat memory.

use std::collections::BTreeSet;

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use skel_lang::core::VariableId;
use skel_lang::plan::{Alternative, Block, Operand, Operation, Results, Statement, Use};

use super::locals::Local;
use super::operands::Arguments;
use super::{Body, Destination, Sink};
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
        &mut self,
        role: &str,
        search: &Search,
        parameters: TokenStream,
        code: TokenStream,
    ) -> TokenStream {
        let program = self.program;
        let [meter_type, choices_type, then_type, bounce] =
            ["Meter", "Choices", "Then", "Bounce"].map(|name| program.names.runtime(name));
        let (meter, Search { choices, then, results }) = (self.meter, search);
        let name = program.names.helper(self.function, role);
        let (generics, flow) = (program.generics(self.function), program.option(bounce));
        self.locals.resolve(quote! {
            fn #name #generics(
                #meter: &mut #meter_type,
                #choices: &mut #choices_type,
                #parameters,
                #then: #then_type<#results>,
            ) -> #flow {
                #code
            }
        })
    }

    /// `let variables = operation in rest`, where the operation has many results.
    pub(super) fn bind_many(
        &mut self,
        variables: &[Option<VariableId>],
        operation: &Operation,
        path: &Path,
        (statements, last): (&[Statement], &Operation),
        destination: &Destination,
    ) -> TokenStream {
        let Search { then, results, choices } = self.searching();
        let types = self.result_types(path);
        let (saved, needed) =
            (self.in_scope(mentioned(statements, last)), mentioned(&[], operation));
        let rest = self.helper("then", &saved, results, |body| {
            let pattern = body.results(variables);
            let code = body.sequence(statements, last, &Sink::Continuation.into());
            (quote!(, #pattern: #types), code)
        });
        let mut code = self.keep_only(&saved.union(&needed).copied().collect());
        let saved = self.save(&saved, &needed, &mut code);
        let longer = self.locals.add("then");
        code.extend(quote!(let #longer = #then.after(#saved, #rest);));
        code.extend(self.keep_only(&needed));
        let outer = self.search.replace(Search { choices, then: longer, results: types });
        code.extend(self.operation(operation, destination));
        self.search = outer;
        code
    }

    pub(super) fn choice(
        &mut self,
        choice: &Operation,
        alternatives: &[Alternative],
        destination: &Destination,
    ) -> TokenStream {
        let Search { choices, then, results } = self.searching();
        let guards = alternatives.iter().map(|alternative| match &alternative.guard {
            None => quote!(true),
            Some(guard) => {
                let guard = self.aside(guard);
                quote!(runtime::passes(|| { #guard }))
            }
        });
        let guards = Vec::from_iter(guards);
        let saved = self.in_scope(mentioned(&[], choice));
        let helper = self.helper("choice", &saved, results, |body| {
            let arms = alternatives.iter().enumerate().map(|(index, alternative)| {
                let (scope, block) = (body.scope.clone(), &alternative.body);
                let unused = body.keep_only(&mentioned(&block.statements, &block.last));
                let code = body.block(block, &Sink::Continuation.into());
                body.scope = scope;
                match Literal::usize_unsuffixed(index) {
                    _ if index + 1 == alternatives.len() => quote!(_ => { #unused #code }),
                    index => quote!(#index => { #unused #code }),
                }
            });
            let arms = Vec::from_iter(arms);
            (quote!(, alternative: usize), quote!(match alternative { #(#arms)* }))
        });
        let mut code = quote!(let outcome = [#(#guards),*];);
        code.extend(self.keep_only(&saved));
        let (meter, saved) = (self.meter, self.save(&saved, &BTreeSet::new(), &mut code));
        code.extend(
            destination.give(quote!(#choices.choose(#meter, &outcome, #saved, #then, #helper))),
        );
        code
    }

    /// A return or a call whose results go to the continuation. That runs on top of this Rust
    /// function, which must hold on to nothing.
    pub(super) fn continue_with(
        &mut self,
        operation: &Operation,
        destination: &Destination,
    ) -> TokenStream {
        let (meter, Search { choices, then, .. }) = (self.meter, self.searching());
        let mut code = self.keep_only(&mentioned(&[], operation));
        let is_search = self.program.plan.results_of(operation) == Results::Many;
        let (before, mut value) = match operation {
            Operation::Call(call) if !is_search => {
                let (Arguments { before, .. }, value, may_fail) = self.call(call, true);
                code.extend(quote!(#before));
                (quote!(), if may_fail { quote!(#value?) } else { value })
            }
            Operation::Call(skel_lang::plan::Call { arguments: operands, .. })
            | Operation::Return(operands) => {
                let Arguments { before, values, .. } = self.owned_arguments(operands, true);
                (before, tuple(values))
            }
            _ => unreachable!("only a call or a return gives a result"),
        };
        code.extend(before);
        let rest = self.keep_only(&BTreeSet::new());
        if !rest.is_empty() || matches!(operation, Operation::Call(_)) && !is_search {
            code.extend(quote!(let outcome = #value; #rest));
            value = quote!(outcome);
        }
        code.extend(destination.give(match operation {
            Operation::Call(call) if is_search => {
                let callee = self.program.helper(call.function, "search");
                quote!(#callee(#meter, #choices, #value, #then))
            }
            _ => quote!(#then.resume(#meter, #choices, #value)),
        }));
        code
    }

    /// An expression for the first result of a measure that may have many.
    pub(super) fn first_result(&mut self, block: &Block) -> TokenStream {
        let saved = self.in_scope(mentioned(&block.statements, &block.last));
        let helper = self.helper("measure", &saved, self.program.names.runtime("Int"), |body| {
            (quote!(), body.block(block, &Sink::Continuation.into()))
        });
        let saved = tuple(saved.iter().map(|variable| self.copy_of(*variable)).collect());
        let (meter, results) = (self.meter, self.program.names.runtime("Results"));
        quote!(#results::new(#saved, #helper).next(#meter))
    }

    fn searching(&self) -> Search {
        self.search.clone().expect("code with many results has a continuation")
    }

    fn in_scope(&self, mut variables: BTreeSet<VariableId>) -> BTreeSet<VariableId> {
        variables.retain(|variable| self.scope.contains_key(variable));
        variables
    }

    fn keep_only(&mut self, needed: &BTreeSet<VariableId>) -> TokenStream {
        let others = self.scope.keys().filter(|variable| !needed.contains(variable));
        self.release(Vec::from_iter(others.copied()))
    }

    /// The values of `saved` as a tuple. Those that are still `needed` here are copied.
    fn save(
        &mut self,
        saved: &BTreeSet<VariableId>,
        needed: &BTreeSet<VariableId>,
        code: &mut TokenStream,
    ) -> TokenStream {
        let operands = saved.iter().map(|&variable| {
            let last = !needed.contains(&variable);
            Operand::Variable(Use { variable, last })
        });
        let arguments = self.owned_arguments(&Vec::from_iter(operands), false);
        code.extend(arguments.before);
        tuple(arguments.values)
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
        let pattern = tuple(bound.map(|local| quote!(#local)).collect());
        let types = Vec::from_iter(saved.iter().map(|variable| self.type_of(*variable)));
        let types = self.program.types(&types);
        let (parameters, code) = write(self);
        let function =
            self.search_function(&role, &search, quote!(#pattern: #types #parameters), code);
        self.helpers.push(function);
        (self.scope, self.meter, self.search) = outer;
        self.program.helper(self.function, &role)
    }
}
