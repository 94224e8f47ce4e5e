//! Turns expressions into skeletons. Whatever a term needs computed first becomes a `let` before
//! it, and the `let`s of a nested sequence join the list around them.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use indexmap::IndexMap;

use super::binders::{self, Suspended, Unfoldings};
use super::functions::Signature;
use super::types::Slot;
use super::values::Value;
use super::{Lowered, Lowerer};
use crate::Span;
use crate::core::{
    self, Action, Binding, Effect, Element, Function, FunctionId, Origin, Skeleton, Term,
    VariableId,
};
use crate::front::typed::{self, Expression, Kind, Lambda, Local, LocalId, Pattern, Ty, ValueBody};

/// One body of the source, as it becomes part of one function of core.
pub(super) struct Rule<'l, 'a> {
    pub lowerer: &'l mut Lowerer<'a>,
    /// The declaration that the body is written in.
    pub owner: Rc<Signature>,
    pub source: Source<'a>,
    pub unfoldings: Unfoldings<'a>,
    /// The tuples and records that this path has taken apart, and their fields. Each is taken apart
    /// once, so that it need not live on, and its fields can be updated in place.
    pub opened: IndexMap<VariableId, Vec<Term>>,
    /// The variables for those fields. Any that is not used becomes a wildcard.
    pub optional: HashSet<VariableId>,
    /// The `let`s of the skeleton at hand.
    bindings: Vec<Binding>,
    function: FunctionId,
    is_copy: bool,
}

/// The declaration whose text is being read: the owner, or a bind function that is unfolded in it.
pub(super) struct Source<'a> {
    pub locals: &'a [Local],
    pub values: HashMap<LocalId, Value>,
    type_arguments: Rc<[Ty]>,
    pub suspended: Option<Box<Suspended<'a>>>,
}

impl<'a> Source<'a> {
    pub fn new(locals: &'a [Local], type_arguments: Rc<[Ty]>) -> Self {
        Source { locals, values: HashMap::new(), type_arguments, suspended: None }
    }
}

/// What an expression comes to, after the `let`s that it has added.
pub(super) enum Outcome {
    Value(Value),
    /// It has not been placed yet. Its results fill the slot.
    Action(Action, Slot),
}

impl<'l, 'a> Rule<'l, 'a> {
    pub fn new(lowerer: &'l mut Lowerer<'a>, owner: &Rc<Signature>, function: FunctionId) -> Self {
        let value = &lowerer.program.values[owner.value];
        if value.heading.origin != Origin::Library {
            lowerer.place = value.heading.span;
        }
        let locals = match &value.body {
            ValueBody::Defined { code, .. } | ValueBody::Parameter(code) => &code.locals.raw[..],
            ValueBody::Unspecified | ValueBody::Primitive(_) => &[],
        };
        Rule {
            lowerer,
            owner: owner.clone(),
            source: Source::new(locals, owner.type_arguments.clone()),
            unfoldings: HashMap::new(),
            opened: IndexMap::new(),
            optional: HashSet::new(),
            bindings: Vec::new(),
            function,
            is_copy: !owner.type_arguments.is_empty(),
        }
    }

    pub fn own_function(&mut self) -> &mut Function {
        &mut self.lowerer.core.functions[self.function]
    }

    /// The owner's whole definition, whose leading λs give the parameters.
    pub fn function(&mut self, mut expression: &'a Expression) -> Lowered<Skeleton> {
        let owner = self.owner.clone();
        let mut slots = &owner.parameters[..];
        while let ([slot, others @ ..], Kind::Lambda(lambda)) = (slots, &expression.kind) {
            self.parameter(lambda, *slot)?;
            (slots, expression) = (others, &lambda.body);
        }
        if slots.is_empty() {
            return self.whole_body(expression, owner.result);
        }
        let arguments = self.fresh_parameters(slots)?;
        let callee = self.callee(expression)?;
        let outcome = self.apply(callee, arguments, expression.span)?;
        self.conclude(outcome, owner.result, expression.span)
    }

    /// Adds the parameters that a λ's pattern stands for.
    pub fn parameter(&mut self, lambda: &'a Lambda, slot: Slot) -> Lowered<()> {
        let patterns = self.patterns(&lambda.pattern, slot)?;
        let (mut tests, mut tested) = (Vec::new(), Vec::new());
        for (pattern, ty) in patterns.into_iter().zip(self.lowerer.slot_types(slot)) {
            let parameter = match pattern {
                core::Pattern::Variable(variable) => variable,
                _ => self.variable(None, ty)?,
            };
            self.own_function().parameters.push(parameter);
            if !matches!(pattern, core::Pattern::Variable(_) | core::Pattern::Wildcard) {
                tests.push(pattern);
                tested.push(Term::Variable(parameter));
            }
        }
        if !tests.is_empty() {
            self.push(tests, Action::Return(tested), lambda.span);
        }
        Ok(())
    }

    pub fn fresh_parameters(&mut self, slots: &[Slot]) -> Lowered<Vec<Value>> {
        let (variables, values) = self.fresh_values(slots)?;
        self.own_function().parameters.extend(variables);
        Ok(values)
    }

    pub fn whole_body(&mut self, body: &'a Expression, result: Slot) -> Lowered<Skeleton> {
        let program = self.lowerer.program;
        let origin = program.values[self.owner.value].heading.origin;
        self.unfoldings = binders::unfoldings(program, origin, body);
        let (outcome, span) = self.outcome(body)?;
        self.conclude(outcome, result, span)
    }

    /// Ends the whole body.
    pub fn conclude(&mut self, outcome: Outcome, result: Slot, span: Span) -> Lowered<Skeleton> {
        let mut skeleton = self.end(outcome, result, span)?;
        self.drop_unused_fields(&mut skeleton);
        Ok(skeleton)
    }

    pub fn push(&mut self, patterns: Vec<core::Pattern>, action: Action, span: Span) {
        let element = Element::new(action, span);
        self.bindings.push(Binding { patterns, element });
    }

    /// Counts one term or pattern against the limit on growth, if this is a copy.
    pub fn count_copy(&mut self) -> Lowered<()> {
        self.lowerer.grow(self.is_copy.into())
    }

    pub fn ground(&mut self, ty: Ty) -> Lowered<Ty> {
        self.lowerer.ground(ty, &self.source.type_arguments)
    }

    pub fn value(&mut self, expression: &'a Expression) -> Lowered<Value> {
        let (outcome, span) = self.outcome(expression)?;
        self.settle(outcome, span)
    }

    /// The expression's value as one term.
    pub fn term(&mut self, expression: &'a Expression) -> Lowered<Term> {
        let (value, ty) = (self.value(expression)?, self.ground(expression.ty)?);
        self.whole(value, ty)
    }

    /// Places an action, under names for its results.
    pub fn settle(&mut self, outcome: Outcome, span: Span) -> Lowered<Value> {
        match outcome {
            Outcome::Value(value) => Ok(value),
            Outcome::Action(action, slot) => {
                let variables = self.variables(None, slot)?;
                let patterns = variables.iter().copied().map(core::Pattern::Variable);
                self.push(patterns.collect(), action, span);
                Ok(Value::of_variables(slot, &variables))
            }
        }
    }

    /// `let pattern = outcome`.
    pub fn bind(&mut self, pattern: &Pattern, outcome: Outcome, ty: Ty, span: Span) -> Lowered<()> {
        let (action, slot) = match outcome {
            Outcome::Action(action, slot) => (action, slot),
            Outcome::Value(value) => {
                let (terms, slot) = value.into_terms(ty);
                (Action::Return(terms), slot)
            }
        };
        let patterns = self.patterns(pattern, slot)?;
        self.push(patterns, action, span);
        Ok(())
    }

    /// With the place of the expression's last part.
    pub fn outcome(&mut self, expression: &'a Expression) -> Lowered<(Outcome, Span)> {
        self.count_copy()?;
        let (ty, span) = (self.ground(expression.ty)?, expression.span);
        let slot = self.lowerer.slot(ty);
        let outcome = match &expression.kind {
            Kind::Local(local) => Outcome::Value(self.source.values[local].clone()),
            Kind::Literal(literal) => {
                self.lowerer.type_id(ty)?;
                Term::Literal(literal.clone()).into()
            }
            Kind::Construct(position, argument) => self.construct(ty, *position, argument)?.into(),
            Kind::Tuple(components) => {
                let components = components.iter().map(|component| self.term(component));
                Outcome::Value(Value::Spread(components.collect::<Lowered<_>>()?))
            }
            Kind::Record(original, fields) => self.record(ty, original.as_deref(), fields)?.into(),
            Kind::Project(whole, position) => self.fields(whole)?.swap_remove(*position).into(),
            Kind::Lambda(lambda) => self.closure(lambda, ty)?.into(),
            Kind::Global(..) => self.application(expression, &[], span)?,
            Kind::Apply(function, arguments) => match self.unfolded(expression)? {
                Some(outcome) => return Ok(outcome),
                None => self.application(function, arguments, span)?,
            },
            Kind::Sequence(bindings, last) => {
                for typed::Let { pattern, value, span } in bindings {
                    let (outcome, ty) = (self.outcome(value)?.0, self.ground(value.ty)?);
                    self.bind(pattern, outcome, ty, *span)?;
                }
                return self.outcome(last);
            }
            Kind::Branch(alternatives) => {
                self.lowerer.slot_ids(&[slot])?;
                let alternatives = alternatives.iter().map(|each| self.skeleton(each, slot));
                Outcome::Action(Action::Branch(alternatives.collect::<Lowered<_>>()?), slot)
            }
            Kind::Match(subject, arms) => {
                Outcome::Action(self.matching(subject, arms, slot)?, slot)
            }
            Kind::Any => {
                let call = Action::Call(self.lowerer.existential(ty)?, Vec::new());
                Outcome::Action(call, Slot::whole(ty))
            }
            Kind::Count(counter, amount) => {
                let amount = vec![self.term(amount)?];
                Outcome::Action(Action::Effect(Effect::Count(*counter), amount), slot)
            }
            Kind::Measure(peak, amount) => {
                let int = Slot::whole(self.ground(amount.ty)?);
                Outcome::Action(Action::Measure(*peak, Box::new(self.skeleton(amount, int)?)), slot)
            }
        };
        Ok((outcome, span))
    }

    fn matching(
        &mut self,
        subject: &'a Expression,
        arms: &'a [typed::Arm],
        result: Slot,
    ) -> Lowered<Action> {
        let (terms, slot) = self.value(subject)?.into_terms(self.ground(subject.ty)?);
        let was_copy = self.is_copy;
        let mut lowered = Vec::new();
        for arm in arms {
            for pattern in &arm.alternatives {
                lowered.push(core::Arm {
                    patterns: self.patterns(pattern, slot)?,
                    body: self.skeleton(&arm.body, result)?,
                    span: arm.span,
                });
                self.is_copy = true;
            }
            self.is_copy = was_copy;
        }
        Ok(Action::Match(terms, lowered))
    }

    /// A skeleton of its own, whose `let`s stay inside it.
    fn skeleton(&mut self, expression: &'a Expression, result: Slot) -> Lowered<Skeleton> {
        let (outer, opened) = (std::mem::take(&mut self.bindings), self.opened.len());
        let (outcome, span) = self.outcome(expression)?;
        let skeleton = self.end(outcome, result, span);
        self.bindings = outer;
        self.opened.truncate(opened);
        skeleton
    }

    /// Ends the skeleton at hand.
    fn end(&mut self, outcome: Outcome, result: Slot, span: Span) -> Lowered<Skeleton> {
        let action = match outcome {
            Outcome::Action(action, slot) if slot == result => action,
            _ => {
                let value = self.settle(outcome, span)?;
                Action::Return(self.terms(value, result, span)?)
            }
        };
        Ok(Skeleton {
            bindings: std::mem::take(&mut self.bindings),
            last: Element::new(action, span),
        })
    }

    fn drop_unused_fields(&mut self, skeleton: &mut Skeleton) {
        if self.optional.is_empty() {
            return;
        }
        skeleton.visit(&mut |element| {
            for term in element.action.terms() {
                term.visit_variables(&mut |used| _ = self.optional.remove(&used));
            }
        });
        make_wildcards(skeleton, &self.optional);
    }
}

impl From<Term> for Outcome {
    fn from(term: Term) -> Self {
        Outcome::Value(Value::Whole(term))
    }
}

fn make_wildcards(skeleton: &mut Skeleton, unused: &HashSet<VariableId>) {
    for binding in &mut skeleton.bindings {
        if let [core::Pattern::Construct(_, fields)] = &mut binding.patterns[..] {
            for field in fields {
                if matches!(field, core::Pattern::Variable(variable) if unused.contains(variable)) {
                    *field = core::Pattern::Wildcard;
                }
            }
        }
    }
    for element in skeleton.elements_mut() {
        element.action.parts_mut().for_each(|part| make_wildcards(part, unused));
    }
}
