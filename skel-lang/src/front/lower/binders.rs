//! Unfolds a binder into its rule, where the bind function only picks between going on and giving
//! up. A semantics with exceptions then has the rules and the steps of one written out by hand,
//! and makes no closures.

use std::collections::HashMap;
use std::rc::Rc;

use super::rule::{Outcome, Rule, Source};
use super::values::Value;
use super::{Lowered, Lowerer};
use crate::Span;
use crate::core::{Form, Origin, Term};
use crate::front::typed::{
    Code, Expression, Kind, Lambda, Pattern, Program, Ty, ValueBody, ValueId,
};

/// How many binders in a row are unfolded. The next is a call, which bounds the paths of a rule.
const MOST_IN_A_ROW: usize = 16;
/// In terms, since each binder makes a copy.
const LARGEST_BIND: usize = 100;

/// A binder that is to be unfolded.
#[derive(Clone)]
pub(super) struct Unfolding<'a> {
    function: ValueId,
    type_arguments: &'a [Ty],
    code: &'a Code,
    /// The bind function's first parameter, and what it is given.
    first: (&'a Pattern, &'a Expression),
    /// The bind function's body, and its one call of the rest of the rule.
    body: &'a Expression,
    resumption: &'a Expression,
    rest: &'a Lambda,
}

/// The rule that waits while a bind function's body is lowered.
pub(super) struct Suspended<'a> {
    unfolding: Unfolding<'a>,
    source: Source<'a>,
    /// The variables from this one on were made for the binder, and may take the user's names.
    first_variable: usize,
}

pub(super) type Unfoldings<'a> = HashMap<*const Expression, Unfolding<'a>>;

/// The binders to unfold in `body`, which a declaration of this origin has.
pub(super) fn unfoldings<'a>(
    program: &'a Program,
    origin: Origin,
    body: &'a Expression,
) -> Unfoldings<'a> {
    let mut found = HashMap::new();
    let mut pending = endings(body, MOST_IN_A_ROW);
    while let Some((ending, room)) = pending.pop() {
        if let Some((unfolding, room)) = unfolding(program, origin, ending, room) {
            pending.extend(endings(&unfolding.rest.body, room));
            found.insert(std::ptr::from_ref(ending), unfolding);
        }
    }
    found
}

/// What a binder is given, and the rest of its rule, if `call` is one.
fn binder(call: &Expression) -> Option<(&Expression, &Lambda)> {
    let Kind::Apply(_, arguments) = &call.kind else { return None };
    let (given, rest) = match &arguments[..] {
        [Expression { kind: Kind::Tuple(pair), .. }] => (pair.first()?, pair.last()?),
        both => (both.first()?, both.last()?),
    };
    Some((given, rest.lambda().filter(|rest| rest.follows_binder)?))
}

/// The unfolding of `call`, if it is a binder that has one, and the room that is left after it.
fn unfolding<'a>(
    program: &'a Program,
    origin: Origin,
    call: &'a Expression,
    room: usize,
) -> Option<(Unfolding<'a>, usize)> {
    let Kind::Apply(callee, arguments) = &call.kind else { return None };
    let Kind::Global(function, type_arguments) = &callee.kind else { return None };
    let (given, rest) = binder(call)?;

    // A derivation must not depend on the instance, nor lose a procedure that the user named.
    let bind = &program.values[*function];
    let ValueBody::Defined { code, .. } = &bind.body else { return None };
    if bind.heading.origin != origin || bind.form != Form::Function {
        return None;
    }
    let outer = code.expression.lambda()?;
    let (first, next, body) = match (&outer.pattern, arguments.len()) {
        (Pattern::Product(pair), 1) => (&pair[0], &pair[1], &outer.body),
        (first, 2) => outer.body.lambda().map(|inner| (first, &inner.pattern, &inner.body))?,
        _ => return None,
    };
    let &Pattern::Local(next) = next else { return None };
    let is_next = |term: &Expression| matches!(term.kind, Kind::Local(local) if local == next);
    let terms: Vec<_> = body.descendants().take(LARGEST_BIND + 1).collect();
    if terms.len() > LARGEST_BIND
        || terms.iter().any(|term| term.lambda().is_some())
        || terms.iter().filter(|term| is_next(term)).count() != 1
    {
        return None;
    }
    let (resumption, room) = endings(body, room / paths(given)).into_iter().find(|(ending, _)| {
        matches!(&ending.kind, Kind::Apply(callee, given) if is_next(callee) && given.len() == 1)
    })?;
    let (function, first) = (*function, (first, given));
    let unfolding = Unfolding { function, type_arguments, code, first, body, resumption, rest };
    Some((unfolding, room.checked_sub(1)?))
}

/// The expressions that can end `body`, each with `room` divided by the paths that lead to it.
fn endings(body: &Expression, room: usize) -> Vec<(&Expression, usize)> {
    let (mut pending, mut endings) = (vec![(body, room)], Vec::new());
    while let Some((expression, room)) = pending.pop() {
        match &expression.kind {
            Kind::Sequence(bindings, last) => {
                pending.push((last, bindings.iter().fold(room, |room, it| room / paths(&it.value))))
            }
            Kind::Branch(alternatives) => pending.extend(alternatives.iter().map(|it| (it, room))),
            Kind::Match(subject, arms) => {
                let room = room / paths(subject);
                pending
                    .extend(arms.iter().map(|it| (&it.body, room / it.alternatives.len().max(1))))
            }
            _ => endings.push((expression, room)),
        }
    }
    endings
}

/// At least one, and at least the number of ways through `expression`.
fn paths(expression: &Expression) -> usize {
    let sum = |ways: &mut dyn Iterator<Item = usize>| ways.fold(0, usize::saturating_add).max(1);
    match &expression.kind {
        Kind::Lambda(_) => 1,
        Kind::Branch(alternatives) => sum(&mut alternatives.iter().map(paths)),
        Kind::Match(subject, arms) => paths(subject).saturating_mul(sum(&mut arms
            .iter()
            .map(|arm| paths(&arm.body).saturating_mul(arm.alternatives.len())))),
        _ => expression.parts().into_iter().map(paths).fold(1, usize::saturating_mul),
    }
}

impl Lowerer<'_> {
    /// Notes the types that binders give, now that they have their names.
    pub(super) fn finish_binders(&mut self) {
        let name = |ty: &Ty| Some(self.core.types[*self.type_ids.get(ty)?].name.clone());
        let names = |&ty: &Ty| self.slot_types(self.slot(ty)).iter().map(name).collect();
        self.forgotten.binders = self.binder_types.iter().filter_map(names).collect();
    }
}

impl<'a> Rule<'_, 'a> {
    /// Lowers `call` if it is a binder to unfold, or the call that such a one goes on with.
    pub fn unfolded(&mut self, call: &'a Expression) -> Lowered<Option<(Outcome, Span)>> {
        if binder(call).is_some() {
            let ty = self.ground(call.ty)?;
            self.lowerer.binder_types.insert(ty);
        }
        if let Some(unfolding) = self.unfoldings.get(&std::ptr::from_ref(call)) {
            return self.unfold(unfolding.clone()).map(Some);
        }
        let is_resumed = |it: &mut Box<Suspended>| std::ptr::eq(it.unfolding.resumption, call);
        let (Kind::Apply(_, arguments), Some(mut suspended)) =
            (&call.kind, self.source.suspended.take_if(is_resumed))
        else {
            return Ok(None);
        };
        let (argument, ty) = (self.value(&arguments[0])?, self.ground(arguments[0].ty)?);
        let rest = suspended.unfolding.rest;
        std::mem::swap(&mut self.source, &mut suspended.source);
        self.pass(argument, &rest.pattern, ty, rest.span, suspended.first_variable)?;
        let outcome = self.outcome(&rest.body)?;
        std::mem::swap(&mut self.source, &mut suspended.source);
        self.source.suspended = Some(suspended);
        Ok(Some(outcome))
    }

    fn unfold(&mut self, unfolding: Unfolding<'a>) -> Lowered<(Outcome, Span)> {
        let Unfolding { first: (parameter, given), body, code, .. } = unfolding;
        self.lowerer.instantiated.insert(unfolding.function);
        let first_variable = self.own_function().variables.len();
        let (argument, ty) = (self.value(given)?, self.ground(given.ty)?);
        let type_arguments = unfolding.type_arguments.iter().map(|&ty| self.ground(ty));
        let inner = Source::new(&code.locals.raw, type_arguments.collect::<Lowered<Rc<_>>>()?);
        let source = std::mem::replace(&mut self.source, inner);
        self.source.suspended = Some(Box::new(Suspended { unfolding, source, first_variable }));
        self.pass(argument, parameter, ty, given.span, first_variable)?;
        let outcome = self.outcome(body)?;
        if let Some(suspended) = self.source.suspended.take() {
            self.source = suspended.source;
        }
        Ok(outcome)
    }

    /// Gives `value` to a parameter, whose names go to the variables from `first_variable` on.
    fn pass(
        &mut self,
        value: Value,
        parameter: &Pattern,
        ty: Ty,
        span: Span,
        first_variable: usize,
    ) -> Lowered<()> {
        let terms = match &value {
            Value::Whole(term) => std::slice::from_ref(term),
            Value::Spread(terms) => terms,
        };
        // A larger term is named, or each binder in a row could double it.
        if !terms.iter().all(|term| matches!(term, Term::Variable(_))) {
            return self.bind(parameter, Outcome::Value(value), ty, span);
        }
        let patterns = match (&value, parameter) {
            (Value::Spread(_), _) => parameter.parts(),
            (Value::Whole(_), _) => std::slice::from_ref(parameter),
        };
        for pair in patterns.iter().zip(terms) {
            if let (Pattern::Local(local), &Term::Variable(variable)) = pair
                && variable.index() >= first_variable
            {
                self.own_function().variables[variable].name =
                    self.source.locals[local.index()].name.clone();
            }
        }
        self.alias(parameter, value, ty, span)
    }
}
