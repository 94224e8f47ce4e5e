//! Values and patterns, in the slots that spread a tuple and in those that keep it whole.

use super::Lowered;
use super::naming::initial;
use super::rule::{Outcome, Rule};
use super::types::Slot;
use crate::Span;
use crate::core::{self, Action, Shape, Term, Variable, VariableId};
use crate::front::typed::{Expression, Growth, LocalId, Pattern, Ty};

/// A value of the source. A tuple is built only where a slot needs it whole.
#[derive(Clone)]
pub(super) enum Value {
    Whole(Term),
    Spread(Vec<Term>),
}

impl Value {
    pub fn of_variables(slot: Slot, variables: &[VariableId]) -> Self {
        match variables {
            [single] if !slot.is_spread => Value::Whole(Term::Variable(*single)),
            _ => Value::Spread(variables.iter().copied().map(Term::Variable).collect()),
        }
    }

    /// The terms as they are, and the slot that they fill.
    pub fn into_terms(self, ty: Ty) -> (Vec<Term>, Slot) {
        match self {
            Value::Whole(term) => (vec![term], Slot::whole(ty)),
            Value::Spread(terms) => (terms, Slot { ty, is_spread: true }),
        }
    }
}

impl<'a> Rule<'_, 'a> {
    /// A new variable, named after its type unless it has a name.
    pub fn variable(&mut self, name: Option<&str>, ty: Ty) -> Lowered<VariableId> {
        let ty = self.lowerer.type_id(ty)?;
        let variable = match name {
            Some(name) => Variable::new(name, ty),
            None => Variable::temporary(initial(&self.lowerer.core.types[ty].name), ty),
        };
        Ok(self.own_function().variables.push(variable))
    }

    /// New variables to fill a slot. The components of a tuple `p` are `p1`, `p2` and so on.
    pub fn variables(&mut self, name: Option<&str>, slot: Slot) -> Lowered<Vec<VariableId>> {
        if !slot.is_spread {
            return Ok(vec![self.variable(name, slot.ty)?]);
        }
        let components = (1..).zip(self.lowerer.slot_types(slot));
        let variable = |(number, ty): (usize, Ty)| {
            self.variable(name.map(|name| format!("{name}{number}")).as_deref(), ty)
        };
        components.map(variable).collect()
    }

    /// New variables to fill the slots, and the value that they make in each.
    pub fn fresh_values(&mut self, slots: &[Slot]) -> Lowered<(Vec<VariableId>, Vec<Value>)> {
        let (mut all, mut values) = (Vec::new(), Vec::new());
        for &slot in slots {
            let variables = self.variables(None, slot)?;
            values.push(Value::of_variables(slot, &variables));
            all.extend(variables);
        }
        Ok((all, values))
    }

    /// New variables for a variable of the source.
    pub fn declare(&mut self, local: LocalId, slot: Slot) -> Lowered<Vec<VariableId>> {
        let variables = self.variables(Some(&self.source.locals[local.index()].name), slot)?;
        self.source.values.insert(local, Value::of_variables(slot, &variables));
        Ok(variables)
    }

    pub fn terms(&mut self, value: Value, slot: Slot, span: Span) -> Lowered<Vec<Term>> {
        if slot.is_spread {
            self.open(value, slot.ty, span)
        } else {
            Ok(vec![self.whole(value, slot.ty)?])
        }
    }

    pub fn whole(&mut self, value: Value, ty: Ty) -> Lowered<Term> {
        Ok(match value {
            Value::Whole(term) => term,
            Value::Spread(terms) => Term::Construct(self.lowerer.constructor(ty, 0)?, terms),
        })
    }

    pub fn construct(
        &mut self,
        ty: Ty,
        position: usize,
        argument: &'a Expression,
    ) -> Lowered<Term> {
        let (value, slot) = (self.value(argument)?, self.lowerer.member_slot(ty, position)?);
        let fields = self.terms(value, slot, argument.span)?;
        Ok(Term::Construct(self.lowerer.constructor(ty, position)?, fields))
    }

    pub fn record(
        &mut self,
        ty: Ty,
        original: Option<&'a Expression>,
        written: &'a [(usize, Expression)],
    ) -> Lowered<Term> {
        let mut fields: Vec<Option<Term>> = match original {
            Some(original) => self.fields(original)?.into_iter().map(Some).collect(),
            None => vec![None; written.len()],
        };
        for (position, field) in written {
            fields[*position] = Some(self.term(field)?);
        }
        let fields = fields.into_iter().flatten().collect();
        Ok(Term::Construct(self.lowerer.constructor(ty, 0)?, fields))
    }

    /// The fields of a record, or the components of a tuple.
    pub fn fields(&mut self, whole: &'a Expression) -> Lowered<Vec<Term>> {
        let (value, ty) = (self.value(whole)?, self.ground(whole.ty)?);
        self.open(value, ty, whole.span)
    }

    pub fn patterns(&mut self, pattern: &Pattern, slot: Slot) -> Lowered<Vec<core::Pattern>> {
        self.count_copy()?;
        let whole = match pattern {
            Pattern::Wildcard => {
                let count = self.lowerer.slot_types(slot).len();
                return Ok(vec![core::Pattern::Wildcard; count]);
            }
            Pattern::Local(local) => {
                let variables = self.declare(*local, slot)?;
                return Ok(variables.into_iter().map(core::Pattern::Variable).collect());
            }
            Pattern::Literal(literal) => core::Pattern::Literal(literal.clone()),
            Pattern::Construct { position, argument, .. } => {
                let inner = self.lowerer.member_slot(slot.ty, *position)?;
                let fields = self.patterns(argument, inner)?;
                core::Pattern::Construct(self.lowerer.constructor(slot.ty, *position)?, fields)
            }
            Pattern::Product(parts) => {
                let mut fields = Vec::new();
                for (part, inner) in parts.iter().zip(self.lowerer.member_slots(slot.ty)?) {
                    fields.extend(self.patterns(part, inner)?);
                }
                if slot.is_spread {
                    return Ok(fields);
                }
                core::Pattern::Construct(self.lowerer.constructor(slot.ty, 0)?, fields)
            }
        };
        Ok(vec![whole])
    }

    /// Like a `let`, for a value that is made of variables: a variable of the pattern just stands
    /// for its part.
    pub fn alias(&mut self, pattern: &Pattern, value: Value, ty: Ty, span: Span) -> Lowered<()> {
        match (pattern, value) {
            (Pattern::Wildcard, _) => {}
            (Pattern::Local(local), value) => _ = self.source.values.insert(*local, value),
            (Pattern::Product(parts), Value::Spread(terms)) => {
                let types = self.lowerer.types.parts(ty);
                for ((part, term), &ty) in parts.iter().zip(terms).zip(types.iter()) {
                    self.alias(part, Value::Whole(term), ty, span)?;
                }
            }
            (_, value) => self.bind(pattern, Outcome::Value(value), ty, span)?,
        }
        Ok(())
    }

    /// Takes a tuple or a record apart.
    fn open(&mut self, value: Value, ty: Ty, span: Span) -> Lowered<Vec<Term>> {
        let variable = match value {
            Value::Spread(terms) | Value::Whole(Term::Construct(_, terms)) => return Ok(terms),
            Value::Whole(Term::Variable(variable)) if ty != Ty::UNIT => variable,
            Value::Whole(_) => return Ok(Vec::new()),
        };
        if let Some(fields) = self.opened.get(&variable) {
            return Ok(fields.clone());
        }
        let id = self.lowerer.type_id(ty)?;
        let names = match self.lowerer.core.shape_of(id) {
            Some(Shape::Record(names)) => names.clone(),
            _ => Vec::new(),
        };
        let mut fields = Vec::new();
        for (position, slot) in self.lowerer.member_slots(ty)?.into_iter().enumerate() {
            let field = self.variable(names.get(position).map(String::as_str), slot.ty)?;
            self.own_function().variables[field].is_temporary = true;
            fields.push(field);
        }
        self.lowerer.grow(Growth::of_fields(fields.len()))?;
        self.optional.extend(&fields);
        let patterns = fields.iter().copied().map(core::Pattern::Variable).collect();
        let pattern = core::Pattern::Construct(self.lowerer.constructor(ty, 0)?, patterns);
        self.push(vec![pattern], Action::Return(vec![Term::Variable(variable)]), span);
        let fields: Vec<Term> = fields.into_iter().map(Term::Variable).collect();
        self.opened.insert(variable, fields.clone());
        Ok(fields)
    }
}
