//! Runs of `let`s, where a binder turns all that follows it into a λ.

use super::locals::Role;
use super::pattern::Bound;
use super::{Checker, Expected, Target};
use crate::front::syntax::ast::{self, Binder, Statement, StatementKind};
use crate::front::typed::{Arm, Expression, Head, Kind, Let, Pattern, Ty};
use crate::{Diagnostic, Span};

/// The type of a bind function: `(first, next) -> result`, or that curried.
struct BindType {
    first: Ty,
    next: Ty,
    result: Ty,
    /// The type of the two arguments together, unless they are curried.
    pair: Option<Ty>,
}

impl<'a> Checker<'a> {
    pub(super) fn sequence(
        &mut self,
        statements: &'a [Statement],
        last: &'a ast::Expression,
        expected: Expected,
    ) -> Expression {
        let scope = self.locals.mark();
        let mut bindings = Vec::new();
        let mut rest = statements;
        let end = loop {
            let Some((statement, others)) = rest.split_first() else {
                break self.check(last, expected);
            };
            rest = others;
            let (pattern, value) = match &statement.kind {
                StatementKind::Exists { pattern, ty } => {
                    (pattern, Kind::Any.at(self.resolve(ty), statement.span))
                }
                StatementKind::Let { pattern, binder: None, value } => {
                    let value = self.bound_value(pattern, value);
                    // The pattern of `value;` has the place of the `;`.
                    if pattern.span.start >= statement.span.end {
                        self.note_dropped(&value);
                    }
                    (pattern, value)
                }
                StatementKind::Let { pattern, binder: Some(binder), value } => {
                    let next = |checker: &mut Self, result| checker.sequence(rest, last, result);
                    break self.bind_call(binder, (pattern, value), next, expected, statement.span);
                }
            };
            let bound = self.bind(pattern, value.ty.into());
            self.locals.expect_reads(Role::Let);
            bindings.push(self.binding(bound, value, statement.span));
        };
        self.locals.restore(scope);
        if bindings.is_empty() {
            return end;
        }
        let span = statements[0].span.to(last.span);
        Kind::Sequence(bindings, Box::new(end)).at(expected.ty, span)
    }

    /// `let pattern = value`. With alternatives, a match picks one and gives the variables.
    pub(super) fn binding(&mut self, mut bound: Bound, value: Expression, span: Span) -> Let {
        if bound.alternatives.len() == 1 {
            let pattern = bound.alternatives.remove(0);
            return Let { pattern, value, span };
        }
        let (pattern, body) = match bound.locals[..] {
            [local] => (Pattern::Local(local), self.local(local, span)),
            _ => {
                let locals = bound.locals.iter().copied();
                let parts: Vec<_> = locals.clone().map(|local| self.local(local, span)).collect();
                let types: Vec<Ty> = parts.iter().map(|part| part.ty).collect();
                let ty = self.types.make(Head::Tuple, &types);
                let pattern = Pattern::Product(locals.map(Pattern::Local).collect());
                (pattern, Kind::Tuple(parts).at(ty, span))
            }
        };
        let (ty, alternatives) = (body.ty, bound.alternatives);
        let arm = Arm { alternatives, body, span };
        let value = Kind::Match(Box::new(value), vec![arm]).at(ty, span);
        Let { pattern, value, span }
    }

    /// An annotation on the pattern is what the value is checked against.
    fn bound_value(&mut self, pattern: &ast::Pattern, value: &'a ast::Expression) -> Expression {
        let ast::PatternKind::Annotated(_, ty) = &pattern.kind else {
            return self.infer(value);
        };
        let expected = self.annotation(ty);
        self.check(value, expected)
    }

    /// `bind (value, λ pattern → next)`.
    fn bind_call(
        &mut self,
        binder: &Binder,
        (pattern, value): (&'a ast::Pattern, &'a ast::Expression),
        check_next: impl FnOnce(&mut Self, Expected) -> Expression,
        expected: Expected,
        span: Span,
    ) -> Expression {
        let function = self.bind_function(binder);
        let bind = self.bind_type(&function);
        let reason = self.declaration_of(&function);
        if let Kind::Global(id, _) = function.kind {
            self.slips.binds.insert(id);
            let fewest = &mut self.program.values[id].fewest_arguments;
            *fewest = (*fewest).min(if bind.pair.is_some() { 1 } else { 2 });
        }
        let (parameter, result) = self.types.arrow(bind.next).unwrap_or((Ty::ERROR, Ty::ERROR));
        // A clash that shows here is reported here alone, not again at each later binder.
        let fits = expected.ty != Ty::ERROR && self.types.unify(bind.result, expected.ty);
        self.require(bind.result, expected, span);
        let first = self.check(value, Expected { ty: bind.first, reason });
        let result = Expected {
            ty: if fits { result } else { Ty::ERROR },
            reason: expected.reason.or(reason),
        };
        let mut next = self.lambda(pattern, parameter.into(), |checker| {
            checker.locals.expect_reads(Role::Let);
            check_next(checker, result)
        });
        if let Kind::Lambda(lambda) = &mut next.kind {
            lambda.follows_binder = true;
        }
        let arguments = match bind.pair {
            Some(pair) => vec![Kind::Tuple(vec![first, next]).at(pair, span)],
            None => vec![first, next],
        };
        Kind::Apply(Box::new(function), arguments).at(expected.ty, span)
    }

    fn bind_function(&mut self, binder: &Binder) -> Expression {
        let symbol = match binder {
            Binder::Function(path) => return self.variable(path, &[], usize::MAX),
            Binder::Symbol(symbol) => symbol,
        };
        // A symbol cannot be qualified, so those of required files count too.
        let text = symbol.text.as_str();
        let mut imports = self.input.modules[self.current].imports.iter().rev();
        let declared = (self.visible(text, |scope| &scope.binders))
            .or_else(|| imports.find_map(|import| self.scopes[import.module].binders.get(text)));
        let declared = declared.copied();
        if let Some((first, _)) = declared {
            self.note_use(symbol.span, Target::Binder(first.span), Ty::ERROR);
        }
        match declared {
            Some((_, Some(id))) => {
                let count = self.program.values[id].heading.type_parameters.len();
                let type_arguments = (0..count).map(|_| self.types.unknown()).collect();
                return self.global(id, type_arguments, usize::MAX, symbol.span);
            }
            Some((_, None)) => self.faults += 1,
            None => {
                let error = Diagnostic::error(format!("unknown binder `{text}`"));
                let note = format!("`binder {text} = bind` gives this symbol to a function `bind`");
                self.report_missing(symbol, error.at(symbol.span, "").note(note));
            }
        }
        Expression::reported(symbol.span)
    }

    /// The type of an action, if `ty` is that of a monad's bind function.
    pub(super) fn action_type(&mut self, ty: Ty) -> Option<Ty> {
        let bind = self.as_bind_type(ty)?;
        let (_, action) = self.types.arrow(bind.next)?;
        (self.types.head(bind.first) == self.types.head(action)).then_some(action)
    }

    fn as_bind_type(&mut self, ty: Ty) -> Option<BindType> {
        let (argument, result) = self.types.arrow(ty)?;
        let paired = match self.types.view(argument) {
            (Head::Tuple, parts) if parts.len() == 2 => {
                Some(BindType { first: parts[0], next: parts[1], result, pair: Some(argument) })
            }
            _ => None,
        };
        let curried = self.types.arrow(result).map(|(next, result)| BindType {
            first: argument,
            next,
            result,
            pair: None,
        });
        // Both can fit. A pair that hides in an alias is the monad's own type.
        let readings = match self.types.head(argument) {
            Head::Tuple => [paired, curried],
            _ => [curried, paired],
        };
        let mut readings = readings.into_iter().flatten();
        readings.find(|bind| self.types.arrow(bind.next).is_some())
    }

    fn bind_type(&mut self, function: &Expression) -> BindType {
        if let Some(bind) = self.as_bind_type(function.ty) {
            return bind;
        }
        if self.types.unfold(function.ty) != Ty::ERROR {
            let mut error = Diagnostic::error("this is not a bind function")
                .at(function.span, format!("it has type `{}`", self.show(function.ty)));
            if let Some((span, label)) = self.declaration_of(function) {
                error = error.because(span, label);
            }
            self.report(
                error.note("a bind function has a type `(m, a -> n) -> r` or `m -> (a -> n) -> r`"),
            );
        }
        BindType { first: Ty::ERROR, next: Ty::ERROR, result: Ty::ERROR, pair: None }
    }
}
