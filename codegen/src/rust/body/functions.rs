//! The Rust items of each function: its signature, what a call costs, and its helpers.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use skel_lang::core::FunctionId;
use skel_lang::plan::{Block, Code, Results};

use super::lines::{Line, Pattern};
use super::locals::Local;
use super::search::Search;
use super::{Body, Destination, Entrance, Needs, Sink};
use crate::rust::analysis::roots;
use crate::rust::names;
use crate::rust::program::Program;
use crate::rust::types::tuple;

impl Program<'_> {
    /// The items with a function's code; none for a primitive or an unspecified one. What they call
    /// is added to `needs`.
    pub(crate) fn function(&self, id: FunctionId, needs: &mut Needs) -> TokenStream {
        let mut body = Body::new(self, id);
        let main = match &body.routine().code {
            Code::Primitive(_) | Code::Unspecified => return TokenStream::new(),
            _ if self.is_search(id) => body.with_many_results(),
            _ => body.with_one_result(),
        };
        needs.add(body.needs);
        let helpers = body.helpers;
        quote!(#main #(#helpers)*)
    }

    pub(crate) fn is_search(&self, function: FunctionId) -> bool {
        self.plan.routines[function].behaviour.results == Results::Many
    }

    pub(crate) fn generics(&self, function: FunctionId) -> Option<TokenStream> {
        (self.calls.is_generic(function)).then(|| quote!(<P: Primitives>))
    }

    pub(super) fn helper(&self, function: FunctionId, role: &str) -> TokenStream {
        let name = self.names.helper(function, role);
        let parameter = self.calls.is_generic(function).then(|| quote!(::<P>));
        quote!(#name #parameter)
    }
}

impl Body<'_> {
    /// Those of the function's code. A state that has its `&mut` already keeps it.
    pub(super) fn bind_parameters(&mut self) -> Vec<Local> {
        let (program, routine) = (self.program, self.routine());
        let passing = &program.signature(self.function, Entrance::Inner).parameters;
        let bind = |(position, &variable)| {
            let Some(result) = program.thread_of(self.function, position) else {
                return self.bind(variable, passing[position], None);
            };
            if !self.states.contains_key(&result) {
                let name = self.free_name(&names::snake(&routine.variables[variable].name));
                self.states.insert(result, self.locals.add(&name));
            }
            self.states[&result]
        };
        routine.parameters.iter().enumerate().map(bind).collect()
    }

    /// Where the function's own results go.
    pub(super) fn destination(&self, sink: Sink) -> Destination {
        let targets = roots(&self.program.threading.threads[self.function], self.routine().arity);
        Destination { targets: targets.into(), ..sink.into() }
    }

    /// What a call costs: fuel, or else a look at the limits if it may go on for ever.
    pub(super) fn toll(&self) -> Option<TokenStream> {
        let routine = self.routine();
        let meter = (routine.uses_fuel || routine.recursive).then(|| self.read(self.meter))?;
        Some(if routine.uses_fuel { quote!(#meter.call()?;) } else { quote!(#meter.tick()?;) })
    }

    fn with_one_result(&mut self) -> TokenStream {
        let (program, id) = (self.program, self.function);
        let mut parameters = self.bind_parameters();
        let code = self.inside(|body| match (program.calls.loop_of(id), body.routine().block()) {
            ([_], Some(block)) => body.own_loop(&mut parameters, block),
            ([_, _, ..], _) => body.enter_shared_loop(&parameters),
            (_, block) => body.entered(block, Sink::Function),
        });
        let head = (!program.has_inner(id)).then(|| program.head(id));
        let is_inlined =
            program.inlined.contains(&id) || program.usual_entrance(id) == Entrance::Packed;
        // The loop over a machine's `steps` is in the user's crate.
        let is_transition =
            program.combined.steppers.iter().any(|it| it.step == id && it.start.is_some());
        let inline = match is_inlined {
            true => Some(quote!(#[inline(always)])),
            false => is_transition.then(|| quote!(#[inline])),
        };
        self.finish(quote!(#inline #head), Entrance::Inner, &parameters, code)
    }

    pub(super) fn finish(
        &self,
        head: TokenStream,
        entrance: Entrance,
        parameters: &[Local],
        code: TokenStream,
    ) -> TokenStream {
        let (program, id, meter) = (self.program, self.function, self.binder(self.meter));
        let (meter_type, generics) = (program.names.runtime("Meter"), program.generics(id));
        let (name, results) = (program.name_of(id, entrance), program.outcome_type(id, entrance));
        let parameters = parameters.iter().map(|local| self.binder(*local));
        let types = program.parameter_types(id, entrance, quote!(&));
        quote! {
            #head fn #name #generics(#meter: &mut #meter_type, #(#parameters: #types),*) -> #results {
                #code
            }
        }
    }

    fn with_many_results(&mut self) -> TokenStream {
        let (program, id) = (self.program, self.function);
        let function = &program.semantics.functions[id];
        let results = program.types(&function.results);
        let search = self.begin_search(results.clone());
        let (parameters, itself) = (self.bind_parameters(), program.helper(id, "search"));
        let code = self.inside(|body| {
            if body.routine().recursive {
                let (choices, then) = (body.read(search.choices), body.read(search.then));
                let arguments = tuple(parameters.iter().map(|local| body.read(*local)).collect());
                body.emit(quote! {
                    if #choices.is_deep() { return #then.bounce(#arguments, #itself); }
                });
            }
            body.entered(body.routine().block(), Sink::Continuation);
        });
        let pattern = self.pattern(&Pattern::tuple(parameters));
        let types = program.types(&function.parameter_types());
        let function = self.search_function("search", &search, quote!(#pattern: #types), code);
        self.helpers.insert(0, function);
        if !program.is_exported(id) {
            return TokenStream::new();
        }

        self.scope.clear();
        let parameters = Vec::from_iter(self.bind_parameters().iter().map(|it| self.read(*it)));
        let (arguments, stream) = (tuple(parameters.clone()), program.names.runtime("Results"));
        let types = program.parameter_types(id, Entrance::Outer, quote!());
        let (head, name, generics) =
            (program.head(id), &program.names.functions[id], program.generics(id));
        quote! {
            #head fn #name #generics(#(#parameters: #types),*) -> #stream<#results> {
                #stream::new(#arguments, #itself)
            }
        }
    }

    /// The code of a function that is in no loop.
    fn entered(&mut self, block: Option<&Block>, sink: Sink) {
        let Some(block) = block else {
            let (semantics, meter) = (self.program.semantics, self.read(self.meter));
            let ty = &semantics.types[semantics.functions[self.function].results[0]].label;
            return self.emit(quote!(#meter.halt(runtime::Halt::Existential(#ty.to_owned()))));
        };
        self.lines.extend(self.toll().map(Line::Plain));
        if let Some(number) = self.program.parameter_number(self.function) {
            let meter = self.read(self.meter);
            let given = match &self.search {
                Some(Search { choices, then, .. }) => {
                    let (choices, then) = (self.read(*choices), self.read(*then));
                    quote!(#then.resume(#meter, #choices, outcome))
                }
                None => quote!(Some(outcome)),
            };
            let number = Literal::usize_unsuffixed(number);
            self.emit(quote!(if let Some(outcome) = #meter.parameter(#number) { return #given; }));
        }
        self.block(block, &self.destination(sink));
    }
}
