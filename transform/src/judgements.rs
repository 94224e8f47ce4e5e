//! A big-step semantics that shows its derivation as it runs.

use std::collections::HashMap;

use skel_lang::core::{
    Action, Body, Effect, Element, Form, Function, FunctionId, Names, Origin, Semantics, Skeleton,
    Term,
};

use crate::skeletons::{bind, binders, declare_variable, terms};
use crate::{Derivation, Probe, Traced};

impl Derivation {
    /// The source, with a probe as each call of a procedure starts. A tail call has no other, so a
    /// loop still runs in constant space; any other call is between a `Descend` and a `Conclude`.
    pub fn traced_big_step(&self) -> Traced {
        let mut semantics = self.original.clone();
        let mut names: Names = semantics.functions.iter().map(|it| &it.name).collect();
        let procedures = self.procedures().iter().map(|procedure| procedure.function);
        let ids = (semantics.functions.len()..).map(FunctionId::new);
        let premises: HashMap<_, _> = procedures.clone().zip(ids).collect();
        for (id, function) in semantics.functions.iter_mut_enumerated() {
            if let Some(body) = function.skeleton_mut() {
                redirect(body, premises.contains_key(&id), &premises);
            }
        }
        if let Some(entry) = &mut semantics.entry {
            entry.function = *premises.get(&entry.function).unwrap_or(&entry.function);
        }
        let mut probes = vec![Probe::Descend, Probe::Conclude];
        for procedure in procedures {
            let function = &mut semantics.functions[procedure];
            let apply = probe(probes.len(), terms(&function.parameters), function);
            probes.push(Probe::Apply { procedure });
            if let Some(body) = function.skeleton_mut() {
                *body = bind(apply, Vec::new(), body.clone());
            }
            let premise = premise(&semantics, procedure, &mut names);
            semantics.functions.push(premise);
        }
        Traced { semantics, probes }
    }
}

/// A function that calls `procedure` between the first two probes.
fn premise(semantics: &Semantics, procedure: FunctionId, names: &mut Names) -> Function {
    let mut function = semantics.functions[procedure].clone();
    let types = function.results.clone().into_iter();
    let results = Vec::from_iter(types.map(|ty| declare_variable(&mut function, "result", ty)));
    let element = |action| Skeleton::from(Element::new(action, function.span));
    let call = element(Action::Call(procedure, terms(&function.parameters)));
    let conclude = probe(1, terms(&results), &function);
    let rest = bind(conclude, Vec::new(), element(Action::Return(terms(&results))));
    let rest = bind(call, binders(&results), rest);
    Function {
        name: names.numbered(&function.name),
        body: Body::Skeleton(bind(probe(0, Vec::new(), &function), Vec::new(), rest)),
        form: Form::Function,
        origin: Origin::Derived,
        ..function
    }
}

fn probe(number: usize, values: Vec<Term>, function: &Function) -> Skeleton {
    let effect = Effect::Probe(number as u32);
    Element::new(Action::Effect(effect, values), function.span).into()
}

fn redirect(skeleton: &mut Skeleton, in_tail: bool, premises: &HashMap<FunctionId, FunctionId>) {
    let last = skeleton.bindings.len();
    for (position, element) in skeleton.elements_mut().enumerate() {
        let in_tail = in_tail && position == last;
        match &mut element.action {
            Action::Call(callee, _) if !in_tail => {
                *callee = *premises.get(callee).unwrap_or(callee)
            }
            Action::Measure(..) => {}
            action => action.parts_mut().for_each(|part| redirect(part, in_tail, premises)),
        }
    }
}
