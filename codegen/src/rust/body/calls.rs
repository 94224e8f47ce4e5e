//! Calls with at most one result that go round no loop.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use skel_lang::core::{self, FunctionId};
use skel_lang::plan::{Call, Code};

use super::lines::{Line, Pattern};
use super::operands::Arguments;
use super::{Body, Entrance, Outcome, untargeted};
use crate::rust::analysis::{Targets, lent_places};
use crate::rust::types::tuple;

impl Body<'_> {
    pub(super) fn call(&mut self, call: &Call, targets: &Targets) -> Outcome {
        let (program, id) = (self.program, call.function);
        let (threads, routine) = (&program.threading.threads[id], &program.plan.routines[id]);
        if let Some(number) = program.plan.float_of(call) {
            return Outcome { value: Some(program.float(number)), may_fail: false, ended: vec![] };
        }
        let lent = lent_places(threads, call.arguments.len(), targets);
        let entrance = match &lent {
            None if !threads.is_empty() => Entrance::Outer,
            _ if self.tries_leaves(id) => Entrance::Leaves,
            _ => program.usual_entrance(id),
        };
        self.needs.entrances.insert((id, entrance));
        let tracer = program.tracer(id);
        let callee = match routine.builtin {
            Some(builtin) => {
                let module = lent.is_some().then(|| quote!(in_place::));
                let traced = if tracer.is_some() { "_traced" } else { "" };
                let name = format_ident!("{}{traced}", builtin.runtime_name);
                let types = self.type_arguments(call);
                quote!(primitives::#module #name #types)
            }
            None => program.entrance(id, entrance),
        };

        let signature = program.signature(id, entrance);
        let operands =
            Vec::from_iter(call.arguments.iter().zip(signature.parameters.iter().copied()));
        let Arguments { values, ended } =
            self.hand_over(&operands, lent.as_deref().unwrap_or_default(), true);
        let meter = signature.takes_meter.then(|| self.read(self.meter));
        let arguments = meter.into_iter().chain(values).chain(tracer);
        let (value, may_fail) = (entrance.call(callee, arguments), signature.may_fail);

        let is_threaded = |result: &usize| threads.iter().any(|thread| thread.result == *result);
        let given = (0..routine.arity).filter(|result| lent.is_none() || !is_threaded(result));
        let targets = Vec::from_iter(given.map(|result| targets.get(result).cloned().flatten()));
        if targets.iter().all(Option::is_none) && (may_fail || !targets.is_empty()) {
            return Outcome { value: Some(value), may_fail, ended };
        }
        let value = if may_fail { quote!(#value?) } else { value };
        Outcome { value: self.settle(value, &targets), may_fail: false, ended }
    }

    /// Computes results, moves each that has a target there, and gives the others.
    fn settle(&mut self, results: TokenStream, targets: &Targets) -> Option<TokenStream> {
        if targets.is_empty() {
            self.emit(quote!(#results;));
            return None;
        }
        let names = (0..targets.len()).map(|position| self.free_name(&format!("result{position}")));
        let locals = Vec::from_iter(Vec::from_iter(names).iter().map(|name| self.locals.add(name)));
        self.lines.push(Line::Let(Pattern::tuple(locals.clone()), quote!(= #results)));
        let values = Vec::from_iter(locals.into_iter().map(|local| self.read(local)));
        let moves = targets.iter().zip(&values);
        let moves =
            moves.filter_map(|(place, value)| Some((self.place(place.as_ref()?), value.clone())));
        self.assign(moves.collect());
        let others = untargeted(values, targets);
        (!others.is_empty()).then(|| tuple(others))
    }

    fn tries_leaves(&self, callee: FunctionId) -> bool {
        let is_recursive = self.program.plan.routines[callee].component == self.routine().component;
        is_recursive && !self.is_leaves && self.program.leaves.contains_key(&callee)
    }

    /// Those of a primitive, where Rust may not infer them.
    fn type_arguments(&self, call: &Call) -> Option<TokenStream> {
        use core::Primitive::{ArrayEmpty, Eq, Lt, MapEmpty, Refuse, StoreEmpty};
        let semantics = self.program.semantics;
        let function = &semantics.functions[call.function];
        let Code::Primitive(primitive) = self.program.plan.routines[call.function].code else {
            return None;
        };
        let types = match primitive {
            Eq | Lt if call.arguments.iter().all(|one| one.variable().is_none()) => {
                function.parameter_types()[..1].to_vec()
            }
            MapEmpty | ArrayEmpty | StoreEmpty => {
                semantics.types[function.results[0]].arguments.clone()
            }
            Refuse => {
                let results = self.program.types(&function.results);
                return Some(quote!(::<#results>));
            }
            _ => return None,
        };
        let types = types.into_iter().map(|ty| self.program.ty(ty));
        Some(quote!(::<#(#types),*>))
    }
}
