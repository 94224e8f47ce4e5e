//! Defunctionalisation. A function type is a variant, with a constructor for each λ and each
//! partial application, and an `apply` function with an arm for each constructor.

use std::collections::HashMap;
use std::rc::Rc;

use super::functions::Signature;
use super::naming::{capitalised, initial};
use super::rule::Rule;
use super::types::Slot;
use super::values::Value;
use super::{Job, Lowered, Lowerer};
use crate::core::{
    Action, Arm, Body, ConstructorId, Element, FunctionId, Origin, Pattern, Shape, Skeleton, Term,
    TypeId, Variable, VariableId,
};
use crate::front::typed::{Lambda, Ty};

#[derive(Default)]
pub(super) struct Closures {
    /// Each `apply`, and its arms so far.
    applies: HashMap<TypeId, (FunctionId, Vec<Arm>)>,
    lambdas: HashMap<(FunctionId, *const Lambda), ConstructorId>,
    /// By the function and the number of arguments that it has been given.
    partials: HashMap<(FunctionId, usize), ConstructorId>,
}

/// A constructor of a function type, whose arm is still to be written.
pub(super) struct Case<'a> {
    constructor: ConstructorId,
    ty: Ty,
    /// What the constructor holds.
    held: Vec<Slot>,
    /// The function that has the λ, or that is partially applied.
    signature: Rc<Signature>,
    lambda: Option<&'a Lambda>,
}

impl<'a> Lowerer<'a> {
    pub(super) fn closure_type(&mut self, ty: Ty) -> Lowered<TypeId> {
        let (argument, result) = self.arrow_slots(ty);
        let (arguments, results) = (self.slot_ids(&[argument])?, self.slot_ids(&[result])?);
        let id = self.nameless_type(ty, Shape::Closure, Origin::Semantics);
        let name = format!("apply_{}", self.core.types[id].name);
        let apply = self.new_function(&name, results, Origin::Semantics);
        self.add_parameters(apply, id, &arguments);
        self.closures.applies.insert(id, (apply, Vec::new()));
        Ok(id)
    }

    pub(super) fn apply_function(&mut self, ty: Ty) -> Lowered<FunctionId> {
        let id = self.type_id(ty)?;
        Ok(self.closures.applies[&id].0)
    }

    /// The argument and the result of a function type.
    pub(super) fn arrow_slots(&self, ty: Ty) -> (Slot, Slot) {
        let parts = self.types.parts(ty);
        (self.slot(parts[0]), self.slot(parts[1]))
    }

    pub(super) fn lambda_constructor(
        &mut self,
        owner: &Rc<Signature>,
        lambda: &'a Lambda,
        ty: Ty,
        held: &[Slot],
    ) -> Lowered<ConstructorId> {
        let key = (owner.function, std::ptr::from_ref(lambda));
        if let Some(&constructor) = self.closures.lambdas.get(&key) {
            return Ok(constructor);
        }
        let stem = capitalised(&self.core.functions[owner.function].name) + "_lambda";
        let name = self.naming.constructors.numbered(&stem);
        let constructor = self.add_case(name, ty, held, owner, Some(lambda))?;
        self.core.constructors[constructor].span = lambda.span;
        self.closures.lambdas.insert(key, constructor);
        Ok(constructor)
    }

    /// The closure of a function that has been `given` fewer arguments than a call takes.
    pub(super) fn partial_constructor(
        &mut self,
        callee: &Rc<Signature>,
        given: usize,
    ) -> Lowered<ConstructorId> {
        let key = (callee.function, given);
        if let Some(&constructor) = self.closures.partials.get(&key) {
            return Ok(constructor);
        }
        let ty = (0..given).fold(callee.ty, |ty, _| self.types.parts(ty)[1]);
        let stem = capitalised(&self.core.functions[callee.function].name);
        let name = self.naming.constructors.fresh(&match given {
            0 => format!("{stem}_function"),
            _ => format!("{stem}_given{given}"),
        });
        let constructor = self.add_case(name, ty, &callee.parameters[..given], callee, None)?;
        self.closures.partials.insert(key, constructor);
        Ok(constructor)
    }

    /// Lets `ty` hold a function from outside: an unspecified value, which an unspecified function
    /// applies.
    pub(super) fn add_opaque_case(&mut self, ty: Ty) -> Lowered<()> {
        let owner = self.type_id(ty)?;
        let name = format!("opaque_{}", self.core.types[owner].name);
        let opaque = self.unspecified_type(&name);
        let opaque = self.type_id(opaque)?;
        let constructor = self.naming.constructors.fresh(&capitalised(&name));
        let constructor = self.add_constructor(owner, constructor);
        self.core.constructors[constructor].fields = vec![opaque];

        let apply = self.apply_function(ty)?;
        let function = &mut self.core.functions[apply];
        let held = function.variables.push(Variable::temporary("g", opaque));
        let operands = [held].into_iter().chain(function.parameters[1..].iter().copied());
        let operands = operands.map(Term::Variable).collect();
        let (types, results) = (function.parameter_types(), function.results.clone());
        let outside = self.new_function(&format!("apply_{name}"), results, Origin::Semantics);
        self.add_parameters(outside, opaque, &types[1..]);
        let call = Element::new(Action::Call(outside, operands), self.place);
        self.add_arm(constructor, &[held], call.into());
        Ok(())
    }

    pub(super) fn fill_closure(&mut self, case: Case<'a>) -> Lowered<()> {
        let (argument, result) = self.arrow_slots(case.ty);
        let apply = self.apply_function(case.ty)?;
        let Case { signature, held, .. } = &case;
        let is_lifted = self.core.functions[signature.function].origin != Origin::Semantics;
        let lifted =
            case.lambda.filter(|_| is_lifted).map(|lambda| self.lift(&case, lambda)).transpose()?;
        let operands = self.core.functions[apply].parameters[1..].to_vec();
        let given = Value::of_variables(argument, &operands);
        let span = self.core.constructors[case.constructor].span;
        let mut rule = Rule::new(self, signature, apply);
        let (fields, body) = match (case.lambda, lifted) {
            (Some(lambda), Some(lifted)) => {
                let fields = rule.captured(lambda, held)?;
                let operands = fields.iter().chain(&operands).copied().map(Term::Variable);
                let call = Element::new(Action::Call(lifted, operands.collect()), span);
                (fields, call.into())
            }
            (Some(lambda), None) => {
                let fields = rule.captured(lambda, held)?;
                rule.alias(&lambda.pattern, given, argument.ty, span)?;
                (fields, rule.whole_body(&lambda.body, result)?)
            }
            (None, _) => {
                let (fields, mut arguments) = rule.fresh_values(held)?;
                arguments.push(given);
                let outcome = rule.call(signature, arguments, span)?;
                (fields, rule.conclude(outcome, result, span)?)
            }
        };
        self.add_arm(case.constructor, &fields, body);
        Ok(())
    }

    /// Gives each `apply` its match, now that every constructor is known.
    pub(super) fn finish_closures(&mut self) {
        for (apply, mut arms) in std::mem::take(&mut self.closures.applies).into_values() {
            arms.sort_by_key(|arm| match arm.patterns[0] {
                Pattern::Construct(constructor, _) => Some(constructor),
                _ => None,
            });
            let function = &mut self.core.functions[apply];
            let action = Action::Match(vec![Term::Variable(function.parameters[0])], arms);
            function.body = Body::Skeleton(Element::new(action, function.span).into());
        }
    }

    /// Makes the body of a λ a function, so that it keeps the origin of its author.
    fn lift(&mut self, case: &Case<'a>, lambda: &'a Lambda) -> Lowered<FunctionId> {
        let (argument, result) = self.arrow_slots(case.ty);
        let constructor = &self.core.constructors[case.constructor];
        let (name, origin) = (constructor.name.to_lowercase(), constructor.origin);
        self.place = lambda.span;
        let results = self.slot_ids(&[result])?;
        let lifted = self.new_function(&name, results, origin);
        let mut rule = Rule::new(self, &case.signature, lifted);
        let fields = rule.captured(lambda, &case.held)?;
        rule.own_function().parameters = fields;
        rule.parameter(lambda, argument)?;
        let body = rule.whole_body(&lambda.body, result)?;
        self.core.functions[lifted].body = Body::Skeleton(body);
        Ok(lifted)
    }

    fn add_case(
        &mut self,
        name: String,
        ty: Ty,
        held: &[Slot],
        signature: &Rc<Signature>,
        lambda: Option<&'a Lambda>,
    ) -> Lowered<ConstructorId> {
        let (owner, fields) = (self.type_id(ty)?, self.slot_ids(held)?);
        let id = self.add_constructor(owner, name);
        let function = &self.core.functions[signature.function];
        let constructor = &mut self.core.constructors[id];
        (constructor.fields, constructor.span) = (fields, function.span);
        if lambda.is_some() {
            constructor.origin = function.origin;
        }
        self.jobs.push_back(Job::Closure(Case {
            constructor: id,
            ty,
            held: held.to_vec(),
            signature: signature.clone(),
            lambda,
        }));
        Ok(id)
    }

    fn add_arm(&mut self, id: ConstructorId, fields: &[VariableId], body: Skeleton) {
        let constructor = &self.core.constructors[id];
        let fields = fields.iter().copied().map(Pattern::Variable).collect();
        let arm =
            Arm { patterns: vec![Pattern::Construct(id, fields)], body, span: constructor.span };
        if let Some((_, arms)) = self.closures.applies.get_mut(&constructor.owner) {
            arms.push(arm);
        }
    }

    /// The parameters of a function that applies a `closure` to `arguments`.
    fn add_parameters(&mut self, id: FunctionId, closure: TypeId, arguments: &[TypeId]) {
        let arguments = arguments.iter().map(|&ty| (initial(&self.core.types[ty].name), ty));
        let function = &mut self.core.functions[id];
        for (name, ty) in [("f".to_owned(), closure)].into_iter().chain(arguments) {
            function.parameters.push(function.variables.push(Variable::temporary(name, ty)));
        }
    }
}
