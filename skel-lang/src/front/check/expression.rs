//! Checks an expression against the type that its place expects, which may be unknown.

use std::collections::HashMap;

use super::locals::Role;
use super::{Checker, Expected, Slot, Target, coverage};
use crate::core::Literal;
use crate::front::syntax::ast::{self, ExpressionKind as Written};
use crate::front::typed::{Arm, Expression, Head, Kind, Lambda, LocalId, Pattern, Ty};
use crate::{Diagnostic, Span};

impl Expression {
    /// Stands for what has been reported.
    pub(super) fn reported(span: Span) -> Self {
        Kind::reported().at(Ty::ERROR, span)
    }
}

impl Kind {
    pub(super) fn reported() -> Self {
        Kind::Branch(Vec::new())
    }

    pub(super) fn at(self, ty: Ty, span: Span) -> Expression {
        let kind = self;
        Expression { kind, ty, span }
    }
}

impl<'a> Checker<'a> {
    pub(super) fn infer(&mut self, expression: &'a ast::Expression) -> Expression {
        let ty = self.types.unknown();
        self.check(expression, ty.into())
    }

    pub(super) fn check(&mut self, written: &'a ast::Expression, expected: Expected) -> Expression {
        let span = written.span;
        let kind = match &written.kind {
            Written::Variable(path, type_arguments) => {
                self.note_slot(path.name.span, Slot::Term(expected.ty));
                let variable = self.variable(path, type_arguments, 0);
                self.conform(variable, expected)
            }
            Written::Literal(literal) => {
                let ty = self.literal_type(literal);
                self.conform(Kind::Literal(literal.clone()).at(ty, span), expected)
            }
            Written::Constructor(path, type_arguments, argument) => {
                self.note_slot(path.name.span, Slot::Term(expected.ty));
                self.construct(path, type_arguments, argument.as_deref(), expected, span)
            }
            Written::Tuple(components) => self.tuple(components, expected, span),
            Written::Record(fields) => self.record(fields, expected, span),
            Written::Update(record, fields) => self.update(record, fields, expected),
            Written::Field(record, field) => self.field(record, field, expected, span),
            Written::Component(tuple, number) => self.component(tuple, *number, expected, span),
            Written::List(items, rest) => self.list(items, rest.as_deref(), expected, span),
            Written::Map(entries) => self.map(entries, expected, span),
            Written::Lambda(pattern, body) => self.written_lambda(pattern, body, expected, span),
            Written::Apply(function, arguments) => self.apply(function, arguments, expected, span),
            Written::Arithmetic(operator, left, right) => {
                self.arithmetic(*operator, [left, right], expected, span)
            }
            Written::Sequence(statements, last) => {
                return self.sequence(statements, last, expected);
            }
            Written::Branch(alternatives) => {
                let alternatives = alternatives.iter();
                Kind::Branch(alternatives.map(|each| self.check(each, expected)).collect())
            }
            Written::Match(subject, arms) => {
                let subject = self.infer(subject);
                let is_test = self.input.modules[self.current].extras.tests.contains(&span);
                let ty = if is_test { self.test_type(&subject) } else { subject.ty };
                // Both arms of `&&` or `||` have the place of the sign, and the type of the test.
                let expected = match &arms[..] {
                    [goes_on, ends] if is_test && goes_on.pattern.span == ends.pattern.span => {
                        self.require(ty, expected, span);
                        ty.into()
                    }
                    _ => expected,
                };
                let arms = self.arms(ty, arms, expected, coverage::unreachable_arm);
                Kind::Match(Box::new(subject), arms)
            }
            Written::Annotated(inner, ty) => {
                let annotation = self.annotation(ty);
                self.require(annotation.ty, expected, span);
                self.check(inner, annotation).kind
            }
            Written::Count(counter, amount) => {
                self.require_effect(expected, span);
                self.count(counter, amount.as_deref(), span)
            }
            Written::Measure(peak, amount) => {
                self.require_effect(expected, span);
                self.measure(peak, amount)
            }
        };
        kind.at(expected.ty, span)
    }

    /// Takes an expression whose type is known for one of the expected type.
    pub(super) fn conform(&mut self, expression: Expression, expected: Expected) -> Kind {
        self.require(expression.ty, expected, expression.span);
        expression.kind
    }

    pub(super) fn local(&self, local: LocalId, span: Span) -> Expression {
        Kind::Local(local).at(self.locals.all[local].ty, span)
    }

    pub(super) fn literal_type(&mut self, literal: &Literal) -> Ty {
        match literal {
            Literal::Int(_) => self.library_type("int", &[]),
            Literal::String(_) => self.library_type("string", &[]),
        }
    }

    pub(super) fn arms(
        &mut self,
        subject: Ty,
        arms: &'a [ast::Arm],
        result: Expected,
        unreachable: fn(Span) -> Diagnostic,
    ) -> Vec<Arm> {
        let mut are_sound = true;
        let check = |arm: &'a ast::Arm| {
            let (scope, faults) = (self.locals.mark(), self.faults);
            let alternatives = self.bind(&arm.pattern, subject.into()).alternatives;
            self.locals.expect_reads(Role::Arm);
            are_sound &= faults == self.faults;
            let body = self.check(&arm.body, result);
            self.locals.restore(scope);
            Arm { alternatives, body, span: arm.pattern.span }
        };
        let arms: Vec<Arm> = arms.iter().map(check).collect();
        // A pattern that was reported says nothing true about the others.
        if are_sound && self.types.unfold(subject) != Ty::ERROR {
            for arm in coverage::unreachable(&arms) {
                self.report(unreachable(arm.span));
            }
        }
        arms
    }

    /// A λ whose body `check_body` checks, with the pattern's variables in scope.
    pub(super) fn lambda(
        &mut self,
        written: &'a ast::Pattern,
        parameter: Expected,
        check_body: impl FnOnce(&mut Self) -> Expression,
    ) -> Expression {
        let (ty, span) = (parameter.ty, written.span);
        let scope = self.locals.mark();
        self.locals.enter_lambda();
        let mut bound = self.bind(written, parameter);
        let mut body = check_body(self);
        self.locals.restore(scope);
        let pattern = if bound.alternatives.len() == 1 {
            bound.alternatives.remove(0)
        } else {
            let argument = self.locals.fresh("x", ty);
            let binding = self.binding(bound, self.local(argument, span), span);
            let (result, place) = (body.ty, body.span);
            body = Kind::Sequence(vec![binding], Box::new(body)).at(result, place);
            Pattern::Local(argument)
        };
        self.leave_lambda(pattern, ty, span, body)
    }

    pub(super) fn leave_lambda(
        &mut self,
        pattern: Pattern,
        parameter: Ty,
        span: Span,
        body: Expression,
    ) -> Expression {
        let ty = self.types.function(parameter, body.ty);
        let captured = self.locals.leave_lambda();
        let lambda = Lambda { pattern, span, body, captured, follows_binder: false };
        Kind::Lambda(Box::new(lambda)).at(ty, span)
    }

    fn written_lambda(
        &mut self,
        pattern: &'a ast::Pattern,
        body: &'a ast::Expression,
        expected: Expected,
        span: Span,
    ) -> Kind {
        let parts = self.expected_parts(expected, Head::Function, 2);
        let lambda = self.lambda(pattern, parts[0], |checker| checker.check(body, parts[1]));
        self.conform(Expression { span, ..lambda }, expected)
    }

    fn tuple(&mut self, written: &'a [ast::Expression], expected: Expected, span: Span) -> Kind {
        let parts = self.expected_parts(expected, Head::Tuple, written.len());
        let components = written.iter().zip(&parts);
        let components = components.map(|(component, &part)| self.check(component, part));
        let kind = Kind::Tuple(components.collect());
        self.require_tuple(&parts, expected, span);
        kind
    }

    pub(super) fn require_tuple(&mut self, parts: &[Expected], expected: Expected, span: Span) {
        let parts: Vec<Ty> = parts.iter().map(|part| part.ty).collect();
        let ty = self.types.make(Head::Tuple, &parts);
        self.require(ty, expected, span);
    }

    /// What is expected of each part of something with this head. If another head is expected they
    /// are unknown, so that the clash is reported once, with the whole type that was found.
    pub(super) fn expected_parts(
        &mut self,
        expected: Expected,
        head: Head,
        count: usize,
    ) -> Vec<Expected> {
        match self.types.view(expected.ty) {
            (found, parts) if found == head && parts.len() == count => {
                parts.iter().map(|&part| expected.part(part)).collect()
            }
            (Head::Error, _) => vec![Ty::ERROR.into(); count],
            _ => (0..count).map(|_| self.types.unknown().into()).collect(),
        }
    }

    fn count(&mut self, name: &ast::Name, amount: Option<&'a ast::Expression>, span: Span) -> Kind {
        let int = self.library_type("int", &[]);
        let amount = match amount {
            Some(amount) => self.check(amount, int.into()),
            None => Kind::Literal(Literal::Int(1.into())).at(int, span),
        };
        let Some(counter) = self.gauge("counter", name, |checker| &checker.counters) else {
            return Kind::reported();
        };
        self.uses.counters.insert(counter);
        self.note_use(name.span, Target::Counter(counter), Ty::ERROR);
        Kind::Count(counter, Box::new(amount))
    }

    fn measure(&mut self, name: &ast::Name, amount: &'a ast::Expression) -> Kind {
        let int = self.library_type("int", &[]);
        let amount = self.check(amount, int.into());
        let Some(peak) = self.gauge("peak", name, |checker| &checker.peaks) else {
            return Kind::reported();
        };
        self.uses.peaks.insert(peak);
        self.note_use(name.span, Target::Peak(peak), Ty::ERROR);
        Kind::Measure(peak, Box::new(amount))
    }

    fn gauge<Id: Copy>(
        &mut self,
        kind: &str,
        name: &ast::Name,
        table: fn(&Self) -> &HashMap<&'a str, Id>,
    ) -> Option<Id> {
        let gauge = table(self).get(name.text.as_str()).copied();
        if gauge.is_none() {
            let error = self.unknown(kind, name, table(self).keys().copied());
            let text = name.text.as_str();
            self.report_missing(
                name,
                error.note(if self.peaks.contains_key(text) {
                    format!("`{text}` is a peak, which takes `#measure {text} amount`")
                } else if self.counters.contains_key(text) {
                    format!("`{text}` is a counter, which takes `#count {text}`")
                } else {
                    format!("`#{kind} {text}` declares it")
                }),
            );
        }
        gauge
    }
}
