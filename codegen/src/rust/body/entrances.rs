//! The Rust functions that lead into the code of one function of the semantics.
//!
//! The code takes and gives its values in the quickest way. Its users, and callers that have no
//! state in place, go through a function with the plain signature.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use skel_lang::core::{FunctionId, TypeId};
use skel_lang::plan::Code;

use super::lines::{Line, Pattern};
use super::{Body, Needs, Sink, untargeted};
use crate::rust::analysis::{Passing, roots};
use crate::rust::program::Program;
use crate::rust::types::tuple;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Entrance {
    /// It has the function's own name, and takes and gives each state by value.
    Outer,
    /// The code itself.
    Inner,
    /// It gives the result of the code in registers.
    Packed,
    /// It tries the function's leaves first.
    Leaves,
}

impl Entrance {
    pub(super) fn call(
        self,
        callee: TokenStream,
        arguments: impl Iterator<Item = TokenStream>,
    ) -> TokenStream {
        let unpack = (self == Entrance::Packed).then(|| quote!(.unpack()));
        quote!(#callee(#(#arguments),*) #unpack)
    }
}

impl Program<'_> {
    /// The item of an entrance that is not the code itself, if anything calls it.
    pub(crate) fn way_in(
        &self,
        id: FunctionId,
        entrance: Entrance,
        needs: &mut Needs,
    ) -> TokenStream {
        let is_needed = needs.entrances.contains(&(id, entrance));
        let mut body = Body::new(self, id);
        let item = match entrance {
            Entrance::Outer if self.has_inner(id) && (is_needed || self.is_exported(id)) => {
                body.outer()
            }
            Entrance::Packed if self.usual_entrance(id) == entrance => body.packed(),
            Entrance::Leaves if is_needed => body.leaves(),
            _ => TokenStream::new(),
        };
        needs.add(body.needs);
        item
    }

    /// The path to call a function by.
    pub(crate) fn entrance(&self, function: FunctionId, entrance: Entrance) -> TokenStream {
        const OF_THE_BOUNDS: &str =
            "clamp clone clone_from cmp eq fmt ge gt le lt max min ne partial_cmp";
        let name = self.name_of(function, entrance);
        if matches!(self.plan.routines[function].code, Code::Unspecified) {
            return match OF_THE_BOUNDS.split(' ').any(|other| name == other) {
                true => quote!(<P as Primitives>::#name),
                false => quote!(P::#name),
            };
        }
        let parameter = self.calls.is_generic(function).then(|| quote!(::<P>));
        quote!(#name #parameter)
    }

    /// `lent` goes before the type of each borrowed parameter.
    pub(crate) fn parameter_types(
        &self,
        function: FunctionId,
        entrance: Entrance,
        lent: TokenStream,
    ) -> Vec<TokenStream> {
        let types = self.semantics.functions[function].parameter_types().into_iter();
        let passing = &self.signature(function, entrance).parameters;
        let written = types.map(|ty| self.ty(ty)).enumerate().map(|(position, ty)| {
            match (self.thread_of(function, position), passing[position]) {
                (Some(_), _) if entrance != Entrance::Outer => quote!(&mut #ty),
                (_, Passing::Owned) => ty,
                (_, Passing::Borrowed) => quote!(#lent #ty),
            }
        });
        written.collect()
    }

    /// The type of what an entrance returns.
    pub(super) fn outcome_type(&self, function: FunctionId, entrance: Entrance) -> TokenStream {
        let outcome = self.option(match entrance {
            Entrance::Outer => self.types(&self.semantics.functions[function].results),
            _ => self.types(&self.values_of(function)),
        });
        let packed = self.names.runtime("Packed");
        if entrance == Entrance::Packed { quote!(#packed<#outcome>) } else { outcome }
    }

    /// How generated code calls a function, if it has its states in places.
    pub(super) fn usual_entrance(&self, function: FunctionId) -> Entrance {
        let is_called = self.plan.routines[function].recursive
            && !self.is_search(function)
            && !self.inlined.contains(&function)
            && self.calls.loop_of(function).len() < 2;
        match is_called && matches!(self.values_of(function)[..], [ty] if self.layout.is_mixed(ty))
        {
            true => Entrance::Packed,
            false => Entrance::Inner,
        }
    }

    /// The types of the results that are not left in places.
    fn values_of(&self, function: FunctionId) -> Vec<TypeId> {
        let results = &self.semantics.functions[function].results;
        untargeted(
            results.iter().copied(),
            &roots(&self.threading.threads[function], results.len()),
        )
    }

    /// The result that a parameter comes back as, if it is updated in place.
    pub(super) fn thread_of(&self, function: FunctionId, parameter: usize) -> Option<usize> {
        let mut threads = self.threading.threads[function].iter();
        threads.find(|thread| thread.parameter == parameter).map(|thread| thread.result)
    }

    pub(super) fn name_of(&self, function: FunctionId, entrance: Entrance) -> Ident {
        match entrance {
            Entrance::Inner if self.has_inner(function) => self.names.helper(function, "inner"),
            Entrance::Packed => self.names.helper(function, "packed"),
            Entrance::Leaves => self.names.helper(function, "inline"),
            Entrance::Inner | Entrance::Outer => self.names.functions[function].clone(),
        }
    }

    /// Whether its code takes or gives values in another way than its users do.
    pub(super) fn has_inner(&self, function: FunctionId) -> bool {
        let passing = |entrance| &self.signature(function, entrance).parameters;
        self.plan.routines[function].builtin.is_none()
            && (!self.threading.threads[function].is_empty()
                || self.usual_entrance(function) == Entrance::Packed
                || passing(Entrance::Outer) != passing(Entrance::Inner))
    }
}

impl Body<'_> {
    fn packed(&mut self) -> TokenStream {
        let (program, parameters) = (self.program, self.bind_parameters());
        let arguments = [self.meter].into_iter().chain(parameters.clone()).map(|it| self.read(it));
        let call =
            Entrance::Inner.call(program.entrance(self.function, Entrance::Inner), arguments);
        let packed = program.names.runtime("Packed");
        self.finish(
            quote!(#[inline(never)]),
            Entrance::Packed,
            &parameters,
            quote!(#packed::new(#call)),
        )
    }

    fn leaves(&mut self) -> TokenStream {
        self.is_leaves = true;
        let (parameters, leaves) = (self.bind_parameters(), &self.program.leaves[&self.function]);
        let code = self.inside(|it| it.switch(leaves, it.toll(), &it.destination(Sink::Closure)));
        let doc =
            format!(" `{}`, with no call for a leaf.", self.program.names.functions[self.function]);
        self.finish(quote!(#[doc = #doc] #[inline(always)]), Entrance::Leaves, &parameters, code)
    }

    fn outer(&mut self) -> TokenStream {
        let (program, id, routine) = (self.program, self.function, self.routine());
        let [outer, inner] =
            [Entrance::Outer, Entrance::Inner].map(|it| &program.signature(id, it).parameters);
        let parameters = routine.parameters.iter().zip(outer);
        let parameters = Vec::from_iter(parameters.map(|(it, how)| self.bind(*it, *how, None)));
        let code = self.inside(|body| {
            let mut arguments = vec![body.read(body.meter)];
            for (position, &variable) in routine.parameters.iter().enumerate() {
                let mut local = parameters[position];
                if inner[position] == Passing::Borrowed {
                    arguments.push(body.reference_to(variable));
                    continue;
                }
                if outer[position] == Passing::Borrowed {
                    let copy = body.copy_of(variable);
                    local = body.bind(variable, Passing::Owned, None);
                    body.define(local, copy);
                }
                arguments.push(match program.thread_of(id, position) {
                    Some(result) => {
                        body.states.insert(result, local);
                        let state = body.locals.write(local);
                        quote!(&mut #state)
                    }
                    None => body.read(local),
                });
            }
            let entrance = program.usual_entrance(id);
            body.give_states_back(
                entrance.call(program.entrance(id, entrance), arguments.into_iter()),
            );
        });
        self.finish(program.head(id), Entrance::Outer, &parameters, code)
    }

    /// Gives the results of a call, with the states that it has updated in their positions.
    fn give_states_back(&mut self, call: TokenStream) {
        if self.states.is_empty() {
            return self.emit(call);
        }
        let (mut given, mut results) = (Vec::new(), Vec::new());
        for position in 0..self.routine().arity {
            let local = self.states.get(&position).copied().unwrap_or_else(|| {
                given.push(self.locals.add(&self.free_name(&format!("result{position}"))));
                given[given.len() - 1]
            });
            results.push(self.read(local));
        }
        self.lines.push(match given.is_empty() {
            true => Line::Plain(quote!(#call?;)),
            false => Line::Let(Pattern::tuple(given), quote!(= #call?)),
        });
        let results = tuple(results);
        self.emit(quote!(Some(#results)));
    }
}
