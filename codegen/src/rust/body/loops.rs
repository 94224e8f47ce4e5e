//! Tail calls as loops, so that they use no stack.
//!
//! A function that calls itself assigns its parameters. Functions that call each other share one
//! loop over an enum of their calls.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use skel_lang::core::{FunctionId, VariableId};
use skel_lang::plan::{Block, Call, Operation};

use super::lines::{Line, Pattern};
use super::locals::Local;
use super::operands::with_ends;
use super::{Body, Entrance, Sink};
use crate::rust::analysis::{Passing, Targets, lent_places, mentions};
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
    pub(super) fn own_loop(&mut self, parameters: &mut [Local], block: &Block) {
        for variable in self.idle_parameters(block) {
            self.scope
                .get(&variable)
                .into_iter()
                .for_each(|slot| self.locals.mark_idle(slot.local));
        }
        self.pinned = parameters.to_vec();
        self.round = Some(Loop::new(State::Parameters(parameters.to_vec())));
        let round = self.round_of(block);
        let (label, redirected) = self.before_loop();
        // The loop may point a parameter at something that does not live as long as the argument.
        for position in redirected {
            let inner = parameters[position];
            parameters[position] = self.locals.add(&self.locals.name(inner));
            self.define(inner, self.read(parameters[position]));
        }
        self.emit(quote!(#label loop { #round }));
    }

    /// The parameters that a function's own loop may assign, but does not read.
    fn idle_parameters(&self, block: &Block) -> Vec<VariableId> {
        let routine = self.routine();
        let mut rounds = Vec::new();
        let mut ends = vec![block];
        while let Some(Block { last, .. }) = ends.pop() {
            ends.extend(last.parts());
            if let Operation::Call(call) = last {
                rounds.extend(self.goes_round(call).then_some(call));
            }
        }
        let read = mentions(&block.statements, &block.last);
        let is_idle = |&(position, parameter): &(usize, &VariableId)| {
            let keeps = |call: &&&Call| call.arguments[position].variable() == Some(*parameter);
            read.iter().filter(|it| *it == parameter).count() == rounds.iter().filter(keeps).count()
        };
        routine.parameters.iter().enumerate().filter(is_idle).map(|(_, it)| *it).collect()
    }

    /// The body of a function that shares its loop. The first of them brings the loop itself.
    pub(super) fn enter_shared_loop(&mut self, parameters: &[Local]) {
        let (program, id) = (self.program, self.function);
        let members = program.calls.loop_of(id);
        if members[0] == id {
            let mut shared = Body::new(program, id);
            self.helpers.push(shared.shared_loop(members));
            self.helpers.extend(shared.helpers);
            self.needs.add(shared.needs);
        }
        let values = parameters.iter().map(|local| self.read(*local));
        let call = program.call_of(id, program.without_states(id, values));
        let (run, meter) = (program.helper(members[0], "loop"), self.read(self.meter));
        let states = Vec::from_iter(self.states.values().map(|state| self.read(*state)));
        self.emit(quote!(#run(#meter, #call #(, #states)*)));
    }

    /// The enum of calls between `members`, and the function that runs them.
    fn shared_loop(&mut self, members: &[FunctionId]) -> TokenStream {
        let (program, leader) = (self.program, members[0]);
        let (first, call) = (self.locals.add("call"), self.locals.add("call"));
        self.round = Some(Loop::new(State::Call(call)));
        let (mut variants, mut arms) = (Vec::new(), Vec::new());
        let (mut is_lent, mut is_generic) = (false, false);
        for &member in members {
            self.function = member;
            self.scope.clear();
            let locals = program.without_states(member, self.bind_parameters());
            let types = program.semantics.functions[member].parameter_types();
            let passing = &program.signature(member, Entrance::Inner).parameters;
            is_lent |= passing.contains(&Passing::Borrowed);
            is_generic |= (program.without_states(member, types).into_iter())
                .any(|ty| program.layout.is_generic(ty));
            let types = program.parameter_types(member, Entrance::Inner, quote!(&'a));
            let (name, types) = (variant(program, member), program.without_states(member, types));
            variants.push(quote!(#name(#(#types),*)));
            let round = self.round_of(self.routine().block().expect("it makes a tail call"));
            let pattern =
                program.call_of(member, locals.iter().map(|it| self.binder(*it)).collect());
            arms.push(quote!(#pattern => { #round }));
        }
        let code = self.inside(|body| {
            let (label, _) = body.before_loop();
            body.define(call, body.read(first));
            let call = body.read(call);
            body.emit(quote!(#label loop { match #call { #(#arms)* } }));
        });

        let generics = |lifetime, parameter| {
            let both = [is_lent.then_some(lifetime), is_generic.then_some(parameter)];
            let both = Vec::from_iter(both.into_iter().flatten());
            (!both.is_empty()).then(|| quote!(<#(#both),*>))
        };
        let declared = generics(quote!('a), quote!(P: Primitives));
        let applied = generics(quote!('_), quote!(P));
        let (calls, name) =
            (program.names.calls_type(leader), program.names.helper(leader, "loop"));
        let (meter, meter_type) = (self.binder(self.meter), program.names.runtime("Meter"));
        let states = self.states.iter().map(|(result, local)| {
            let ty = program.ty(program.semantics.functions[leader].results[*result]);
            let state = self.binder(*local);
            quote!(#state: &mut #ty)
        });
        let (first, generics) = (self.binder(first), program.generics(leader));
        let results = program.outcome_type(leader, Entrance::Inner);
        quote! {
            enum #calls #declared { #(#variants),* }

            fn #name #generics(
                #meter: &mut #meter_type,
                #first: #calls #applied
                #(, #states)*
            ) -> #results {
                #code
            }
        }
    }

    pub(super) fn goes_round(&self, call: &Call) -> bool {
        self.program.calls.goes_round(self.function, call.function)
    }

    pub(super) fn next_round(&mut self, call: &Call, targets: &Targets) {
        let (program, callee) = (self.program, call.function);
        let mut round = self.round.take().expect("the call is in a loop");
        let passing = &program.signature(callee, Entrance::Inner).parameters;
        let lent = lent_places(&program.threading.threads[callee], passing.len(), targets);
        let lent = lent.unwrap_or(vec![None; passing.len()]);
        let unchanged = |position: usize| {
            let variable = call.arguments[position].variable()?;
            let local = self.scope.get(&variable)?.local;
            matches!(&round.state, State::Parameters(all) if local == all[position])
                .then_some(variable)
        };
        let staying = Vec::from_iter((0..passing.len()).filter_map(unchanged));
        let changed = Vec::from_iter((0..passing.len()).filter(|at| unchanged(*at).is_none()));

        let (mut operands, mut holders) = (Vec::new(), Vec::new());
        for &position in &changed {
            let argument = &call.arguments[position];
            let is_borrowed = passing[position] == Passing::Borrowed;
            let is_held = is_borrowed && argument.variable().is_none_or(|it| self.is_local(it));
            round.redirected.extend(is_borrowed.then_some(position));
            let operand =
                with_ends(argument, &|used| used.last && !staying.contains(&used.variable));
            operands.push((operand, if is_held { Passing::Owned } else { passing[position] }));
            if lent[position].is_none() {
                let name = format!("_held{}", round.holders.len());
                let holder = is_held.then(|| round.holders.entry((callee, position)));
                holders.push((
                    position,
                    holder.map(|it| *it.or_insert_with(|| self.locals.add(&name))),
                ));
            }
        }
        let operands = Vec::from_iter(operands.iter().map(|(operand, how)| (operand, *how)));
        let targets = Vec::from_iter(changed.iter().map(|position| lent[*position].clone()));
        let mut values = self.hand_over(&operands, &targets, false).values;

        // Every argument is computed before a holder lets go of what it has.
        if matches!(round.state, State::Call(_)) && holders.iter().any(|(_, it)| it.is_some()) {
            let names = (0..values.len()).map(|position| format_ident!("_argument{position}"));
            let names = Vec::from_iter(names.map(|name| quote!(#name)));
            let (pattern, computed) = (tuple(names.clone()), tuple(values));
            self.emit(quote!(let #pattern = #computed;));
            values = names;
        }
        let written = |local| self.locals.write(local).to_token_stream();
        let (mut first, mut second, mut arguments) = (Vec::new(), Vec::new(), Vec::new());
        for ((position, holder), mut value) in holders.into_iter().zip(values) {
            if let Some(holder) = holder {
                let held = self.read(holder);
                first.push((written(holder), std::mem::replace(&mut value, quote!(&#held))));
            }
            match (&round.state, holder) {
                (State::Parameters(all), None) => first.push((written(all[position]), value)),
                (State::Parameters(all), Some(_)) => second.push((written(all[position]), value)),
                (State::Call(_), _) => arguments.push(value),
            }
        }
        if let State::Call(next) = round.state {
            second.push((written(next), program.call_of(callee, arguments)));
        }
        let label = (self.labelled_blocks > 0).then(|| quote!('round));
        round.is_named |= label.is_some();
        self.round = Some(round);
        self.assign(first);
        self.assign(second);
        self.emit(quote!(continue #label;));
    }

    fn round_of(&mut self, block: &Block) -> TokenStream {
        self.inside(|body| {
            body.lines.extend(body.toll().map(Line::Plain));
            body.block(block, &body.destination(Sink::Function).by(quote!(return)));
        })
    }

    /// Declares the holders of a finished loop. Gives its label, and its redirected parameters.
    fn before_loop(&mut self) -> (Option<TokenStream>, BTreeSet<usize>) {
        let Loop { is_named, redirected, holders, .. } = self.round.take().expect("it is a loop");
        let declare = |holder| Line::Let(Pattern::Local(holder), TokenStream::new());
        self.lines.extend(holders.into_values().map(declare));
        (is_named.then(|| quote!('round:)), redirected)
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
    fn call_of(&self, member: FunctionId, arguments: Vec<TokenStream>) -> TokenStream {
        let calls = self.names.calls_type(self.calls.loop_of(member)[0]);
        let variant = variant(self, member);
        quote!(#calls::#variant(#(#arguments),*))
    }

    /// Of one item for each parameter, those of the parameters that are not updated in place.
    fn without_states<T>(&self, id: FunctionId, items: impl IntoIterator<Item = T>) -> Vec<T> {
        let is_plain = |(position, _): &(usize, T)| self.thread_of(id, *position).is_none();
        items.into_iter().enumerate().filter(is_plain).map(|(_, item)| item).collect()
    }
}

/// Distinct names in snake case may be equal in camel case, so a variant has its function's rank.
fn variant(program: &Program, member: FunctionId) -> proc_macro2::Ident {
    let name = crate::rust::names::camel(&program.semantics.functions[member].label);
    let rank = program.calls.loop_of(member).partition_point(|other| *other < member);
    format_ident!("{}Call{rank}", name.trim_end_matches('_'))
}
