//! The Rust items of each function: its signature, what a call costs, and its helpers.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use skel_lang::core::FunctionId;
use skel_lang::plan::{Block, Code, Results, Switch};

use super::locals::Local;
use super::search::Search;
use super::{Body, Sink};
use crate::rust::analysis::Passing;
use crate::rust::program::Program;
use crate::rust::types::tuple;

impl Program<'_> {
    /// The items for a function; none for a primitive or an unspecified one.
    pub(crate) fn function(&self, id: FunctionId) -> TokenStream {
        let mut body = Body::new(self, id);
        let routine = body.routine();
        let main = match &routine.code {
            Code::Primitive(_) | Code::Unspecified => return TokenStream::new(),
            _ if self.is_search(id) => body.with_many_results(),
            _ => body.with_one_result(),
        };
        let helpers = body.helpers;
        let leaves = (self.leaves.get(&id)).map(|leaves| Body::new(self, id).leaves(leaves));
        quote!(#main #leaves #(#helpers)*)
    }

    pub(crate) fn is_search(&self, function: FunctionId) -> bool {
        self.plan.routines[function].behaviour.results == Results::Many
    }

    /// The path to call a function by.
    pub(crate) fn callee(&self, function: FunctionId) -> TokenStream {
        const OF_THE_BOUNDS: &str =
            "clamp clone clone_from cmp eq fmt ge gt le lt max min ne partial_cmp";
        let name = &self.names.functions[function];
        if matches!(self.plan.routines[function].code, Code::Unspecified) {
            return match OF_THE_BOUNDS.split(' ').any(|other| name == other) {
                true => quote!(<P as Primitives>::#name),
                false => quote!(P::#name),
            };
        }
        let parameter = self.calls.is_generic(function).then(|| quote!(::<P>));
        quote!(#name #parameter)
    }

    pub(crate) fn generics(&self, function: FunctionId) -> Option<TokenStream> {
        (self.calls.is_generic(function)).then(|| quote!(<P: Primitives>))
    }

    /// `lent` goes before the type of each borrowed parameter.
    pub(crate) fn parameter_types(
        &self,
        function: FunctionId,
        lent: TokenStream,
    ) -> Vec<TokenStream> {
        let types = self.semantics.functions[function].parameter_types().into_iter();
        let passing = &self.ownership.signatures[function].parameters;
        let written = types.map(|ty| self.ty(ty)).zip(passing).map(|(ty, passing)| match passing {
            Passing::Owned => ty,
            Passing::Borrowed => quote!(#lent #ty),
        });
        written.collect()
    }

    pub(super) fn helper(&self, function: FunctionId, role: &str) -> TokenStream {
        let name = self.names.helper(function, role);
        let parameter = self.calls.is_generic(function).then(|| quote!(::<P>));
        quote!(#name #parameter)
    }
}

impl Body<'_> {
    pub(super) fn bind_parameters(&mut self) -> Vec<Local> {
        let passing = &self.program.ownership.signatures[self.function].parameters;
        let parameters = self.routine().parameters.iter().zip(passing);
        parameters.map(|(variable, passing)| self.bind(*variable, *passing, None)).collect()
    }

    /// What a call costs: fuel, or else a look at the limits if it may go on for ever.
    pub(super) fn toll(&self) -> Option<TokenStream> {
        let (meter, routine) = (self.meter, self.routine());
        match routine.uses_fuel {
            true => Some(quote!(#meter.call()?;)),
            false => routine.recursive.then(|| quote!(#meter.tick()?;)),
        }
    }

    fn with_one_result(&mut self) -> TokenStream {
        let (program, id, meter) = (self.program, self.function, self.meter);
        let mut parameters = self.bind_parameters();
        let code = match (program.calls.loop_of(id), self.routine().block()) {
            ([_], Some(block)) => self.own_loop(&mut parameters, block),
            (members @ [leader, _, ..], _) => {
                if *leader == id {
                    let mut shared = Body::new(program, id);
                    self.helpers.push(shared.shared_loop(members));
                    self.helpers.extend(shared.helpers);
                }
                let (run, call) =
                    (program.helper(*leader, "loop"), program.call_of(id, &parameters));
                quote!(#run(#meter, #call))
            }
            (_, block) => self.entered(block, Sink::Function),
        };
        self.finish(program.head(id), &program.names.functions[id], &parameters, code)
    }

    fn leaves(&mut self, leaves: &Switch) -> TokenStream {
        self.is_leaves = true;
        let parameters = self.bind_parameters();
        let code = self.switch(leaves, self.toll(), &Sink::Closure.into());
        let name = self.program.names.helper(self.function, "inline");
        let doc =
            format!(" `{}`, with no call for a leaf.", self.program.names.functions[self.function]);
        self.finish(quote!(#[doc = #doc] #[inline(always)]), &name, &parameters, code)
    }

    pub(super) fn tries_leaves(&self, callee: FunctionId) -> bool {
        let is_recursive = self.program.plan.routines[callee].component == self.routine().component;
        is_recursive && !self.is_leaves && self.program.leaves.contains_key(&callee)
    }

    fn finish(
        &mut self,
        head: TokenStream,
        name: &Ident,
        parameters: &[Local],
        code: TokenStream,
    ) -> TokenStream {
        let (program, id, meter) = (self.program, self.function, self.meter);
        let (meter_type, generics) = (program.names.runtime("Meter"), program.generics(id));
        let types = program.parameter_types(id, quote!(&));
        let results = program.option(program.types(&program.semantics.functions[id].results));
        self.locals.resolve(quote! {
            #head fn #name #generics(#meter: &mut #meter_type, #(#parameters: #types),*) -> #results {
                #code
            }
        })
    }

    fn with_many_results(&mut self) -> TokenStream {
        let (program, id) = (self.program, self.function);
        let function = &program.semantics.functions[id];
        let results = program.types(&function.results);
        let search = self.begin_search(results.clone());
        let Search { choices, then, .. } = &search;
        let parameters = Vec::from_iter(self.bind_parameters().iter().map(|local| quote!(#local)));
        let (arguments, itself) = (tuple(parameters), program.helper(id, "search"));
        let mut code = TokenStream::new();
        if self.routine().recursive {
            code = quote!(if #choices.is_deep() { return #then.bounce(#arguments, #itself); });
        }
        code.extend(self.entered(self.routine().block(), Sink::Continuation));
        let types = program.types(&function.parameter_types());
        let function = self.search_function("search", &search, quote!(#arguments: #types), code);
        self.helpers.insert(0, function);
        if !program.is_exported(id) {
            return TokenStream::new();
        }

        self.scope.clear();
        let parameters = self.bind_parameters();
        let arguments = tuple(parameters.iter().map(|local| quote!(#local)).collect());
        let (stream, types) =
            (program.names.runtime("Results"), program.parameter_types(id, quote!()));
        let (head, name, generics) =
            (program.head(id), &program.names.functions[id], program.generics(id));
        self.locals.resolve(quote! {
            #head fn #name #generics(#(#parameters: #types),*) -> #stream<#results> {
                #stream::new(#arguments, #itself)
            }
        })
    }

    /// The code of a function that is in no loop.
    fn entered(&mut self, block: Option<&Block>, sink: Sink) -> TokenStream {
        let (meter, mut code) = (self.meter, self.toll().unwrap_or_default());
        if let Code::Unenumerable(_) = self.routine().code {
            let semantics = self.program.semantics;
            let ty = &semantics.types[semantics.functions[self.function].results[0]].label;
            return quote!(#meter.halt(runtime::Halt::Existential(#ty.to_owned())));
        }
        if let Some(number) = self.program.parameter_number(self.function) {
            let given = match &self.search {
                Some(Search { choices, then, .. }) => {
                    quote!(#then.resume(#meter, #choices, outcome))
                }
                None => quote!(Some(outcome)),
            };
            let number = Literal::usize_unsuffixed(number);
            code.extend(
                quote!(if let Some(outcome) = #meter.parameter(#number) { return #given; }),
            );
        }
        code.extend(block.map(|block| self.block(block, &sink.into())));
        code
    }
}
