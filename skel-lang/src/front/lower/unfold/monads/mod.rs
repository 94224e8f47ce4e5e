//! The monads of a semantics, known by the shape of its functions and never by their names.
//!
//! A *bind* takes a continuation and gives what that gives. A function is *monadic* if it has the
//! results of some bind. An *action* is a monadic value that is itself a function, bare or in a
//! one-constructor wrapper. A *combinator* is a function that is not recursive, and takes an action,
//! or is monadic and takes a function.

mod find;

use std::collections::{HashMap, HashSet};

use super::value::Callee;
use crate::Sources;
use crate::core::{
    Arm, Body, ConstructorId, Form, Function, FunctionId, Origin, Semantics, TypeId,
};

/// One-constructor types may also wrap each other in a ring.
const MOST_WRAPPERS: usize = 8;

pub(super) struct Monads<'a> {
    pub source: &'a Semantics,
    pub sources: &'a Sources,
    procedures: &'a [String],
    applies: HashMap<TypeId, FunctionId>,
    /// The arm of its `apply` for each closure.
    pub arms: HashMap<ConstructorId, &'a Arm>,
    /// The declaration that has each λ, or that each partial application calls.
    pub authors: HashMap<ConstructorId, FunctionId>,
    /// The functions that stand for the body of a λ, or for a function from outside.
    pub made_up: HashSet<FunctionId>,
    /// The closures that no rule builds, since they come from outside.
    pub opaque: HashSet<ConstructorId>,
    /// The functions whose text leads back to them, through λs too.
    recursive: HashSet<FunctionId>,
    binds: HashSet<FunctionId>,
    actions: HashSet<TypeId>,
    monadic: HashSet<FunctionId>,
    /// What the monad calls the parameters of an action, by their types.
    parameter_names: HashMap<Vec<TypeId>, Vec<Option<&'a str>>>,
}

impl<'a> Monads<'a> {
    /// The closure type that `function` applies, if it is an `apply`.
    pub fn applied_by(&self, function: FunctionId) -> Option<TypeId> {
        let own = &self.source.functions[function];
        let ty = own.variables[*own.parameters.first()?].ty;
        (self.applies.get(&ty) == Some(&function)).then_some(ty)
    }

    pub fn apply(&self, closure: TypeId) -> FunctionId {
        self.applies[&closure]
    }

    pub fn is_closure(&self, constructor: ConstructorId) -> bool {
        self.arms.contains_key(&constructor)
    }

    /// The closure type in `ty`, and the constructors around it, outermost first.
    pub fn unwrapped(&self, mut ty: TypeId) -> Option<(Vec<ConstructorId>, TypeId)> {
        let mut wrappers = Vec::new();
        while !self.applies.contains_key(&ty) {
            let &[only] = self.source.constructors_of(ty) else { return None };
            let &[field] = &self.source.constructors[only].fields[..] else { return None };
            if wrappers.len() == MOST_WRAPPERS {
                return None;
            }
            wrappers.push(only);
            ty = field;
        }
        Some((wrappers, ty))
    }

    /// As [`Self::unwrapped`], if `types` are those of one action.
    pub fn action(&self, types: &[TypeId]) -> Option<(Vec<ConstructorId>, TypeId)> {
        let &[ty] = types else { return None };
        self.unwrapped(ty).filter(|(_, closure)| self.actions.contains(closure))
    }

    /// The functions that a call runs one after the other: its own, then an `apply` for each run.
    pub fn stages(&self, callee: Callee) -> Vec<FunctionId> {
        let next = |&function: &FunctionId| {
            Some(self.apply(self.action(&self.source.functions[function].results)?.1))
        };
        std::iter::successors(Some(callee.function), next).take(callee.runs + 1).collect()
    }

    /// The types of the arguments, and of the results.
    pub fn signature(&self, callee: Callee) -> (Vec<TypeId>, &'a [TypeId]) {
        let (mut parameters, mut results) = (Vec::new(), &[][..]);
        for (stage, function) in self.stages(callee).into_iter().enumerate() {
            let function = &self.source.functions[function];
            parameters.extend(function.parameter_types().into_iter().skip(stage.min(1)));
            results = &function.results;
        }
        (parameters, results)
    }

    /// Whether the function can be given the parameters of the action that it returns.
    pub fn can_run(&self, function: FunctionId) -> bool {
        let function = &self.source.functions[function];
        function.origin != Origin::Library
            && matches!(function.body, Body::Skeleton(_) | Body::Unspecified)
    }

    /// `function`, with every action that it returns run.
    pub fn fully_run(&self, function: FunctionId) -> Callee {
        let most = if self.can_run(function) { self.actions.len() } else { 0 };
        Callee { function, runs: self.stages(Callee { function, runs: most }).len() - 1 }
    }

    pub fn is_monadic(&self, function: FunctionId) -> bool {
        self.monadic.contains(&function)
    }

    pub fn is_recursive(&self, function: FunctionId) -> bool {
        self.recursive.contains(&function)
    }

    /// Whether the user has asked for its calls to be steps.
    pub fn is_procedure(&self, function: FunctionId) -> bool {
        let Function { name, label, form, .. } = &self.source.functions[function];
        matches!(form, Form::Hook | Form::Procedure)
            || self.procedures.iter().any(|it| it == name || it == label)
    }

    /// Whether anything at all lets its calls be replaced by its body.
    pub fn is_inlinable(&self, function: FunctionId) -> bool {
        matches!(self.source.functions[function].body, Body::Skeleton(_))
            && self.can_run(function)
            && self.applied_by(function).is_none()
            && !self.is_procedure(function)
            && (!self.is_recursive(function) || self.made_up.contains(&function))
    }

    pub fn is_combinator(&self, function: FunctionId) -> bool {
        self.is_inlinable(function)
            && (self.is_plumbing(function)
                || self.is_monadic(function) && self.takes_function(function))
    }

    /// Whether a combinator is worth inlining even where none of its arguments is known.
    pub fn is_plumbing(&self, function: FunctionId) -> bool {
        let parameters = self.source.functions[function].parameter_types();
        self.binds.contains(&function)
            || self.made_up.contains(&function)
            || parameters.iter().any(|&ty| self.action(&[ty]).is_some())
    }

    pub fn takes_function(&self, function: FunctionId) -> bool {
        let parameters = self.source.functions[function].parameter_types();
        parameters.iter().any(|&ty| self.unwrapped(ty).is_some())
    }

    /// Whether unfolding has anything to do with a call of `function`.
    pub fn concerns(&self, function: FunctionId) -> bool {
        self.is_monadic(function) || self.is_plumbing(function)
    }

    /// The names that a λ gives its arguments. A partial application is no λ.
    pub fn lambda(&self, closure: ConstructorId) -> Option<&'a [Option<String>]> {
        Some(self.sources.lowering.lambdas.get(&self.source.constructors[closure].name)?)
    }

    /// Whether the closure is part of one of the user's rules, and not of the monad.
    pub fn is_rule(&self, closure: ConstructorId) -> bool {
        self.lambda(closure).is_some()
            && !self.authors.get(&closure).is_some_and(|&author| self.is_combinator(author))
    }

    /// The monad's name for a parameter of the action that `apply` runs.
    pub fn parameter_name(&self, apply: FunctionId, position: usize) -> Option<&'a str> {
        self.action(&[self.applied_by(apply)?])?;
        let types = self.source.functions[apply].parameter_types();
        *self.parameter_names.get(&types[1..])?.get(position)?
    }
}
