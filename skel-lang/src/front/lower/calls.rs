//! Calls, and the closures that stand for functions which are not called at once.

use std::rc::Rc;

use super::Lowered;
use super::functions::Signature;
use super::rule::{Outcome, Rule};
use super::types::Slot;
use super::values::Value;
use crate::Span;
use crate::core::{Action, Term, VariableId};
use crate::front::typed::{Expression, Growth, Kind, Lambda, Pattern, Ty};

pub(super) enum Callee {
    Known(Rc<Signature>),
    Closure(Value, Ty),
}

impl<'a> Rule<'_, 'a> {
    /// The function and all its arguments are computed, from left to right, before any call.
    pub fn application(
        &mut self,
        function: &'a Expression,
        arguments: &'a [Expression],
        span: Span,
    ) -> Lowered<Outcome> {
        let callee = self.callee(function)?;
        let arguments = arguments.iter().map(|argument| self.value(argument));
        let arguments = arguments.collect::<Lowered<_>>()?;
        self.apply(callee, arguments, span)
    }

    pub fn callee(&mut self, function: &'a Expression) -> Lowered<Callee> {
        let Kind::Global(id, type_arguments) = &function.kind else {
            return Ok(Callee::Closure(self.value(function)?, self.ground(function.ty)?));
        };
        let type_arguments = type_arguments.iter().map(|&ty| self.ground(ty));
        let type_arguments = type_arguments.collect::<Lowered<_>>()?;
        Ok(Callee::Known(self.lowerer.signature(*id, type_arguments)?))
    }

    pub fn apply(
        &mut self,
        callee: Callee,
        mut arguments: Vec<Value>,
        span: Span,
    ) -> Lowered<Outcome> {
        let (mut outcome, mut ty) = match callee {
            Callee::Closure(value, ty) => (Outcome::Value(value), ty),
            Callee::Known(signature) => {
                let taken = arguments.len().min(signature.parameters.len());
                let taken = arguments.drain(..taken).collect();
                (self.call(&signature, taken, span)?, signature.result.ty)
            }
        };
        for argument in arguments {
            let closure = self.settle(outcome, span)?;
            let (parameter, result) = self.lowerer.arrow_slots(ty);
            let operands =
                self.operands([(closure, Slot::whole(ty)), (argument, parameter)], span)?;
            let call = Action::Call(self.lowerer.apply_function(ty)?, operands);
            (outcome, ty) = (Outcome::Action(call, result), result.ty);
        }
        Ok(outcome)
    }

    /// A call, or with too few arguments a closure that waits for the others.
    pub fn call(
        &mut self,
        callee: &Rc<Signature>,
        arguments: Vec<Value>,
        span: Span,
    ) -> Lowered<Outcome> {
        let given = arguments.len();
        let operands =
            self.operands(arguments.into_iter().zip(callee.parameters.iter().copied()), span)?;
        Ok(if given == callee.parameters.len() {
            Outcome::Action(Action::Call(callee.function, operands), callee.result)
        } else {
            Term::Construct(self.lowerer.partial_constructor(callee, given)?, operands).into()
        })
    }

    pub fn closure(&mut self, lambda: &'a Lambda, ty: Ty) -> Lowered<Term> {
        self.lowerer.grow(Growth::of_fields(lambda.captured.len()))?;
        let (mut values, mut slots) = (Vec::new(), Vec::new());
        for local in &lambda.captured {
            let ty = self.ground(self.source.locals[local.index()].ty)?;
            values.push(self.source.values[local].clone());
            slots.push(self.lowerer.slot(ty));
        }
        let constructor = self.lowerer.lambda_constructor(&self.owner, lambda, ty, &slots)?;
        let names = self.names_in(&lambda.pattern, self.lowerer.arrow_slots(ty).0);
        let name = self.lowerer.core.constructors[constructor].name.clone();
        self.lowerer.forgotten.lambdas.insert(name, names);
        let fields = self.operands(values.into_iter().zip(slots), lambda.span)?;
        Ok(Term::Construct(constructor, fields))
    }

    /// The name that `pattern` gives to each value of `slot`.
    fn names_in(&self, pattern: &Pattern, slot: Slot) -> Vec<Option<String>> {
        let name = |pattern: &Pattern| match pattern {
            Pattern::Local(local) => Some(self.source.locals[local.index()].name.clone()),
            _ => None,
        };
        let numbers = 1..=self.lowerer.slot_types(slot).len();
        match pattern {
            _ if !slot.is_spread => vec![name(pattern)],
            Pattern::Product(parts) => parts.iter().map(name).collect(),
            _ => numbers.map(|number| Some(format!("{}{number}", name(pattern)?))).collect(),
        }
    }

    /// New variables for what a λ has captured.
    pub fn captured(&mut self, lambda: &Lambda, slots: &[Slot]) -> Lowered<Vec<VariableId>> {
        let mut variables = Vec::new();
        for (&local, &slot) in lambda.captured.iter().zip(slots) {
            variables.extend(self.declare(local, slot)?);
        }
        Ok(variables)
    }

    fn operands(
        &mut self,
        values: impl IntoIterator<Item = (Value, Slot)>,
        span: Span,
    ) -> Lowered<Vec<Term>> {
        let mut operands = Vec::new();
        for (value, slot) in values {
            operands.extend(self.terms(value, slot, span)?);
        }
        Ok(operands)
    }
}
