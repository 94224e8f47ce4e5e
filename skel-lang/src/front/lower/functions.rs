//! A core function for each top-level term, at each list of type arguments.

use std::rc::Rc;

use super::outside::Direction;
use super::rule::Rule;
use super::types::Slot;
use super::{Job, Lowered, Lowerer};
use crate::core::{Body, Form, Function, FunctionId, IndexVec, Origin};
use crate::front::typed::{Growth, Kind, Ty, ValueBody, ValueId};

/// A specialised term, and how it is called.
pub(super) struct Signature {
    pub value: ValueId,
    pub type_arguments: Rc<[Ty]>,
    pub function: FunctionId,
    pub ty: Ty,
    /// One for each curried argument that a call takes at once.
    pub parameters: Vec<Slot>,
    pub result: Slot,
}

impl Lowerer<'_> {
    pub(super) fn signature(
        &mut self,
        id: ValueId,
        type_arguments: Rc<[Ty]>,
    ) -> Lowered<Rc<Signature>> {
        let key = (id, type_arguments.clone());
        if let Some(signature) = self.signatures.get(&key) {
            return Ok(signature.clone());
        }
        let (value, place) = (&self.program.values[id], self.place);
        let heading = &value.heading;
        if heading.origin != Origin::Library {
            self.place = heading.span;
        }
        if !type_arguments.is_empty() {
            self.grow(Growth::DECLARATION)?;
        }
        let ty = self.ground(value.ty, &type_arguments)?;
        let written = self.types.solved(value.ty, Some(Ty::UNIT));
        self.naming.learn_aliases(&mut self.types, written, &type_arguments);
        let (parameters, result) = self.slots(id, ty);
        self.slot_ids(&parameters)?;
        let wanted = self.naming.specialised(&self.types, &heading.name, &type_arguments);
        let fallback = self.naming.qualified(heading, &wanted);
        let function = Function {
            name: self.naming.functions.claim(&wanted, heading.span, &fallback),
            label: heading.name.clone(),
            parameters: Vec::new(),
            results: self.slot_ids(&[result])?,
            body: Body::Unspecified,
            variables: IndexVec::new(),
            form: if parameters.is_empty() { Form::Constant } else { value.form },
            origin: heading.origin,
            doc: heading.doc.clone(),
            span: heading.span,
        };
        let signature = Rc::new(Signature {
            value: id,
            type_arguments,
            function: self.core.functions.push(function),
            ty,
            parameters,
            result,
        });
        self.signatures.insert(key, signature.clone());
        self.instantiated.insert(id);
        self.jobs.push_back(Job::Function(signature.clone()));
        self.place = place;
        Ok(signature)
    }

    pub(super) fn fill_function(&mut self, signature: &Rc<Signature>) -> Lowered<()> {
        let value = &self.program.values[signature.value];
        let mut rule = Rule::new(self, signature, signature.function);
        let body = match &value.body {
            ValueBody::Defined { code, .. } => Body::Skeleton(rule.function(&code.expression)?),
            ValueBody::Parameter(code) => Body::Parameter(rule.function(&code.expression)?),
            ValueBody::Primitive(primitive) => {
                rule.fresh_parameters(&signature.parameters)?;
                Body::Primitive(*primitive)
            }
            ValueBody::Unspecified => {
                rule.fresh_parameters(&signature.parameters)?;
                for parameter in &signature.parameters {
                    self.flow(parameter.ty, Direction::Out)?;
                }
                self.flow(signature.result.ty, Direction::In)?;
                Body::Unspecified
            }
        };
        self.core.functions[signature.function].body = body;
        Ok(())
    }

    /// The function that gives every value of `ty`.
    pub(super) fn existential(&mut self, ty: Ty) -> Lowered<FunctionId> {
        if let Some(&function) = self.existentials.get(&ty) {
            return Ok(function);
        }
        let result = self.type_id(ty)?;
        let name = format!("any_{}", self.core.types[result].name);
        let function = self.new_function(&name, vec![result], Origin::Semantics);
        self.core.functions[function].body = Body::Any;
        self.existentials.insert(ty, function);
        self.flow(ty, Direction::In)?;
        Ok(function)
    }

    /// The slots of the parameters and of the result of a term whose ground type is `ty`.
    fn slots(&mut self, id: ValueId, mut ty: Ty) -> (Vec<Slot>, Slot) {
        let value = &self.program.values[id];
        let mut parameters = Vec::new();
        for _ in 0..self.arity(id) {
            let Some((argument, result)) = self.types.arrow(ty) else {
                break;
            };
            parameters.push(self.slot(argument));
            ty = result;
        }
        let mut result = self.slot(ty);
        match &value.body {
            ValueBody::Parameter(_) => result = Slot::whole(ty),
            ValueBody::Primitive(_) => {
                let mut declared = value.ty;
                for parameter in &mut parameters {
                    let parts = self.types.parts(declared);
                    (*parameter, declared) = (self.slot_like(parameter.ty, parts[0]), parts[1]);
                }
                result = self.slot_like(ty, declared);
            }
            // The subject of a hook stays one value, even if its type is an alias of a tuple.
            ValueBody::Defined { code, .. } if value.form == Form::Hook => {
                if let Kind::Lambda(lambda) = &code.expression.kind {
                    parameters[0].is_spread = !lambda.pattern.parts().is_empty();
                }
            }
            ValueBody::Defined { .. } | ValueBody::Unspecified => {}
        }
        (parameters, result)
    }

    /// How many curried arguments a call takes at once, as far as the declared type has arrows.
    fn arity(&mut self, id: ValueId) -> usize {
        if let Some(&arity) = self.arities.get(&id) {
            return arity;
        }
        let value = &self.program.values[id];
        let wanted = match &value.body {
            ValueBody::Parameter(_) => 0,
            ValueBody::Primitive(_) => 1,
            ValueBody::Unspecified => value.fewest_arguments.max(1),
            ValueBody::Defined { .. } if value.form == Form::Constant => 0,
            ValueBody::Defined { arity: 0, code } => {
                let must_be_function =
                    self.program.entry == Some(id) || value.form == Form::Procedure;
                // `val f : t -> u = g` calls `g`, so that it makes no closure.
                let renamed = match code.expression.kind {
                    Kind::Global(other, _) => self.arity(other),
                    _ => 0,
                };
                renamed.max(must_be_function.into())
            }
            ValueBody::Defined { arity, .. } => *arity,
        };
        let mut arity = 0;
        let mut ty = value.ty;
        while let Some((_, result)) = self.types.arrow(ty).filter(|_| arity < wanted) {
            (arity, ty) = (arity + 1, result);
        }
        self.arities.insert(id, arity);
        arity
    }
}
