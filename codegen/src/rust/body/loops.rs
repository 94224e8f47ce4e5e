//! Tail calls as loops, so that they use no stack.
//!
//! A function that calls itself assigns its parameters. Functions that call each other share one
//! loop over an enum of their calls.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use skel_lang::core::FunctionId;
use skel_lang::plan::{Block, Call};

use super::locals::Local;
use super::operands::Arguments;
use super::{Body, Destination, Sink};
use crate::rust::analysis::Passing;
use crate::rust::program::Program;
use crate::rust::types::tuple;

pub(super) struct Loop {
    state: State,
    /// A `continue` inside a labelled block must name its loop.
    is_named: bool,
    /// The borrowed parameters that the loop assigns.
    redirected: BTreeSet<usize>,
    /// Owns what a borrowed parameter points to, once that is no part of the caller's arguments.
    holders: BTreeMap<(FunctionId, usize), Local>,
}

enum State {
    Parameters(Vec<Local>),
    Call(Local),
}

impl Body<'_> {
    /// The body of a function that is alone in its loop, whose `parameters` are in scope.
    pub(super) fn own_loop(&mut self, parameters: &mut [Local], block: &Block) -> TokenStream {
        self.pinned = parameters.to_vec();
        self.round = Some(Loop::new(State::Parameters(parameters.to_vec())));
        let round = self.round_of(block);
        let mut code = self.holders();
        // The loop may point a parameter at something that does not live as long as the argument.
        for &position in self.round.iter().flat_map(|round| &round.redirected) {
            let (inner, name) = (parameters[position], self.locals.name(parameters[position]));
            let outer = self.locals.add(name.to_owned());
            code.extend(quote!(let #inner = #outer;));
            parameters[position] = outer;
        }
        let label = self.loop_label();
        quote!(#code #label loop { #round })
    }

    /// The enum of calls between `members`, and the function that runs them.
    pub(super) fn shared_loop(&mut self, members: &[FunctionId]) -> TokenStream {
        let (program, leader) = (self.program, members[0]);
        let (first, call) = (self.locals.add("call"), self.locals.add("call"));
        self.round = Some(Loop::new(State::Call(call)));
        let (mut variants, mut arms) = (Vec::new(), Vec::new());
        let (mut is_lent, mut is_generic) = (false, false);
        for &member in members {
            self.function = member;
            self.scope.clear();
            let locals = self.bind_parameters();
            let types = program.semantics.functions[member].parameter_types();
            let passing = &program.ownership.signatures[member].parameters;
            is_lent |= passing.contains(&Passing::Borrowed);
            is_generic |= types.iter().any(|ty| program.layout.is_generic(*ty));
            let types = program.parameter_types(member, quote!(&'a));
            let (name, pattern) = (variant(program, member), program.call_of(member, &locals));
            variants.push(quote!(#name(#(#types),*)));
            let round = self.round_of(self.routine().block().expect("it makes a tail call"));
            arms.push(quote!(#pattern => { #round }));
        }
        let generics = |lifetime, parameter| {
            let both = [is_lent.then_some(lifetime), is_generic.then_some(parameter)];
            let both = Vec::from_iter(both.into_iter().flatten());
            (!both.is_empty()).then(|| quote!(<#(#both),*>))
        };
        let declared = generics(quote!('a), quote!(P: Primitives));
        let applied = generics(quote!('_), quote!(P));
        let (calls, name) =
            (program.names.calls_type(leader), program.names.helper(leader, "loop"));
        let (meter, meter_type, holders) =
            (self.meter, program.names.runtime("Meter"), self.holders());
        let results = program.option(program.types(&program.semantics.functions[leader].results));
        let (generics, label) = (program.generics(leader), self.loop_label());
        self.locals.resolve(quote! {
            enum #calls #declared { #(#variants),* }

            fn #name #generics(#meter: &mut #meter_type, #first: #calls #applied) -> #results {
                #holders
                let #call = #first;
                #label loop { match #call { #(#arms)* } }
            }
        })
    }

    pub(super) fn goes_round(&self, call: &Call) -> bool {
        self.program.calls.goes_round(self.function, call.function)
    }

    pub(super) fn next_round(&mut self, call: &Call) -> TokenStream {
        let mut round = self.round.take().expect("the call is in a loop");
        let passing = &self.program.ownership.signatures[call.function].parameters;
        let mut operands = Vec::new();
        let mut holders = Vec::new();
        let mut unchanged = Vec::new();
        for (position, argument) in call.arguments.iter().enumerate() {
            let local = argument.variable().map(|variable| self.scope[&variable].local);
            let is_same =
                matches!(&round.state, State::Parameters(all) if local == Some(all[position]));
            let is_held = passing[position] == Passing::Borrowed
                && argument.variable().is_none_or(|variable| self.is_local(variable));
            holders.push(is_held.then(|| {
                let number = round.holders.len();
                let holder = round.holders.entry((call.function, position));
                *holder.or_insert_with(|| self.locals.add(format!("_held{number}")))
            }));
            unchanged.push(is_same);
            if !is_same && passing[position] == Passing::Borrowed {
                round.redirected.insert(position);
            }
            operands.push((
                argument,
                match (is_same, is_held) {
                    (true, _) => Passing::Borrowed,
                    (_, true) => Passing::Owned,
                    _ => passing[position],
                },
            ));
        }
        let Arguments { before, mut values, .. } = self.arguments(&operands, false);
        let assign = |pairs: Vec<(TokenStream, TokenStream)>| {
            let (targets, values): (Vec<_>, Vec<_>) = pairs.into_iter().unzip();
            (!targets.is_empty()).then(|| {
                let (targets, values) = (tuple(targets), tuple(values));
                quote!(#targets = #values;)
            })
        };
        let mut first = Vec::new();
        let mut second = Vec::new();
        let mut lets = TokenStream::new();
        match &round.state {
            State::Parameters(parameters) => {
                for (position, value) in
                    values.into_iter().enumerate().filter(|(at, _)| !unchanged[*at])
                {
                    let parameter = parameters[position].target();
                    match holders[position] {
                        Some(holder) => {
                            first.push((holder.target(), value));
                            second.push((parameter, quote!(&#holder)));
                        }
                        None => first.push((parameter, value)),
                    }
                }
            }
            State::Call(next) => {
                // Every argument is computed before a holder lets go of what it has.
                if holders.iter().any(Option::is_some) {
                    let names =
                        (0..values.len()).map(|position| format_ident!("_argument{position}"));
                    let names = Vec::from_iter(names.map(|name| quote!(#name)));
                    let (pattern, computed) = (tuple(names.clone()), tuple(values));
                    lets = quote!(let #pattern = #computed;);
                    values = names;
                }
                for (holder, value) in holders.iter().zip(&mut values) {
                    if let Some(holder) = holder {
                        first.push((holder.target(), std::mem::replace(value, quote!(&#holder))));
                    }
                }
                second.push((next.target(), self.program.call_of(call.function, &values)));
            }
        }
        let label = (self.labelled_blocks > 0).then(|| quote!('round));
        round.is_named |= label.is_some();
        self.round = Some(round);
        let (first, second) = (assign(first), assign(second));
        quote!(#before #lets #first #second continue #label;)
    }

    fn round_of(&mut self, block: &Block) -> TokenStream {
        let destination = Destination { sink: Sink::Function, exit: Some(quote!(return)) };
        let (toll, code) = (self.toll(), self.block(block, &destination));
        quote!(#toll #code)
    }

    fn loop_label(&self) -> Option<TokenStream> {
        self.round.as_ref()?.is_named.then(|| quote!('round:))
    }

    fn holders(&self) -> TokenStream {
        let holders = self.round.iter().flat_map(|round| round.holders.values());
        quote!(#(let #holders;)*)
    }
}

impl Loop {
    fn new(state: State) -> Self {
        let holders = BTreeMap::new();
        Loop { state, is_named: false, redirected: BTreeSet::new(), holders }
    }
}

impl Program<'_> {
    /// A call of a function that shares its loop, as a value or a pattern.
    pub(super) fn call_of(
        &self,
        member: FunctionId,
        arguments: &[impl quote::ToTokens],
    ) -> TokenStream {
        let calls = self.names.calls_type(self.calls.loop_of(member)[0]);
        let variant = variant(self, member);
        quote!(#calls::#variant(#(#arguments),*))
    }
}

/// Distinct names in snake case may be equal in camel case, so a variant has its function's rank.
fn variant(program: &Program, member: FunctionId) -> proc_macro2::Ident {
    let name = crate::rust::names::camel(&program.semantics.functions[member].label);
    let rank = program.calls.loop_of(member).partition_point(|other| *other < member);
    format_ident!("{}Call{rank}", name.trim_end_matches('_'))
}
