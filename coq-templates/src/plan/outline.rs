//! Gives each `let`-bound choice that calls no procedure a relation of its own, so that twenty in
//! a row make twenty small relations and not a million paths.
//!
//! Copies of a choice share a relation only if they are equal, but for their free variables. One that a derived rule has
//! altered gets another, and the proofs then fail.

use std::collections::{HashMap, HashSet};

use skel_lang::Diagnostic;
use skel_lang::core::{
    Action, Body, Element, Form, Function, FunctionId, IndexVec, Origin, Pattern, Skeleton, Term,
    TypeId, VariableId,
};

use super::functions::{Reader, variables};
use super::type_of;
use crate::certificate::Topic;

impl Reader<'_> {
    /// `is_bound` says whether a `let` waits for the results of `skeleton`.
    pub(super) fn outline(
        &mut self,
        owner: FunctionId,
        skeleton: &mut Skeleton,
        is_bound: bool,
        topic: &Topic,
    ) -> Result<(), Diagnostic> {
        let bindings = skeleton.bindings.len();
        for (position, element) in skeleton.elements_mut().enumerate() {
            let is_bound = is_bound || position < bindings;
            if is_bound
                && element.action.parts().count() > 1
                && !self.takes_steps(owner, element)
                && let Some(results) = self.result_types(owner, element)
            {
                element.action = self.call_for(owner, element, results, topic)?;
            } else if !matches!(element.action, Action::Measure(..)) {
                for part in element.action.parts_mut() {
                    self.outline(owner, part, is_bound, topic)?;
                }
            }
        }
        Ok(())
    }

    fn call_for(
        &mut self,
        owner: FunctionId,
        choice: &Element,
        results: Vec<TypeId>,
        topic: &Topic,
    ) -> Result<Action, Diagnostic> {
        let key = (owner, choice.site);
        let mut known = self.outlined.get(&key).into_iter().flatten();
        if let Some(call) = known.find_map(|(known, call)| call_for_copy(known, call, choice)) {
            return Ok(call);
        }
        let parameters = free_variables(choice);
        let clauses = self.relation(owner, &parameters, choice.clone().into(), topic)?;
        let parent = &self.semantics.functions[owner];
        let table = parameters.iter().map(|&id| parent.variables[id].clone());
        let table: IndexVec<_, _> = table.collect();
        let function = self.semantics.functions.push(Function {
            name: format!("{}_choice", parent.name),
            label: parent.label.clone(),
            parameters: table.indices().collect(),
            results,
            body: Body::Unspecified,
            variables: table,
            form: Form::Function,
            origin: Origin::Semantics,
            doc: format!("A choice in {}.", topic.description),
            span: choice.span,
        });
        self.relations.insert(function, clauses);
        let call = Action::Call(function, variables(&parameters));
        let copies = self.outlined.entry(key).or_default();
        copies.push((choice.clone(), call.clone()));
        Ok(call)
    }

    fn takes_steps(&self, owner: FunctionId, element: &Element) -> bool {
        let Some(procedure) = self.derivation.procedure(owner) else {
            return false;
        };
        let mut found = false;
        element.visit(&mut |element| found |= procedure.calls.contains_key(&element.site));
        found
    }

    /// None if every alternative plainly fails.
    fn result_types(&self, owner: FunctionId, element: &Element) -> Option<Vec<TypeId>> {
        match &element.action {
            Action::Return(terms) => {
                let types = terms.iter().map(|term| type_of(&self.semantics, owner, term));
                Some(types.collect())
            }
            Action::Call(callee, _) => Some(self.semantics.functions[*callee].results.clone()),
            Action::Effect(..) | Action::Measure(..) => Some(Vec::new()),
            Action::Branch(_) | Action::Match(..) => {
                let mut parts = element.action.parts();
                parts.find_map(|part| self.result_types(owner, &part.last))
            }
        }
    }
}

/// `call`, which stands for `known`, as it stands for `copy`, if that only renames what it reads.
fn call_for_copy(known: &Element, call: &Action, copy: &Element) -> Option<Action> {
    let [before, after] = [known, copy].map(|choice| {
        let mut read = Vec::new();
        choice.visit(&mut |element| {
            let terms = element.action.terms().iter();
            terms.for_each(|term| term.visit_variables(&mut |variable| read.push(variable)));
        });
        read
    });
    let is_free =
        |(variable, _): &(VariableId, _)| call.terms().contains(&Term::Variable(*variable));
    let names: HashMap<_, _> = before.into_iter().zip(after).filter(is_free).collect();
    let rename = |action: &mut Action| {
        for term in action.terms_mut() {
            term.substitute(&|variable| names.get(&variable).copied().map(Term::Variable));
        }
    };
    let (mut renamed, mut call) = (Skeleton::from(known.clone()), call.clone());
    renamed.visit_mut(&mut |element| rename(&mut element.action));
    rename(&mut call);
    (renamed.last == *copy).then_some(call)
}

/// In the order of binding.
fn free_variables(choice: &Element) -> Vec<VariableId> {
    let (mut used, mut bound) = (Vec::new(), HashSet::new());
    choice.visit(&mut |element| {
        let mut patterns: Vec<&Pattern> = Vec::new();
        if let Action::Match(_, arms) = &element.action {
            patterns.extend(arms.iter().flat_map(|arm| &arm.patterns));
        }
        let bindings = element.action.parts().flat_map(|part| &part.bindings);
        patterns.extend(bindings.flat_map(|binding| &binding.patterns));
        for pattern in patterns {
            pattern.visit_variables(&mut |variable| bound.extend([variable]));
        }
        for term in element.action.terms() {
            term.visit_variables(&mut |variable| used.push(variable));
        }
    });
    used.retain(|variable| !bound.contains(variable));
    used.sort();
    used.dedup();
    used
}
