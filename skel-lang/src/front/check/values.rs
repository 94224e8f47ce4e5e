//! Declarations of terms, hooks, binders and gauges, and their bodies.

use std::collections::HashMap;

use skel_runtime::Peak;

use super::{Checker, Expected, Target, coverage};
use crate::core::{Form, Gauge, Origin};
use crate::front::syntax::ast::{self, DeclarationKind, Name, PatternKind};
use crate::front::typed::{
    Code, Expression, Head, Heading, Kind, Pattern, Ty, Value, ValueBody, ValueId,
};
use crate::{Diagnostic, Span};

/// A body that waits until every name of its file is declared.
pub(super) struct Pending<'a> {
    id: ValueId,
    type_parameters: &'a [Name],
    parameters: Vec<Ty>,
    result: Expected,
    written: Written<'a>,
}

#[derive(Clone, Copy)]
enum Written<'a> {
    Unspecified,
    Value(&'a [ast::Pattern], &'a ast::Expression),
    Hook(&'a ast::HookDeclaration),
    Parameter(&'a ast::Expression),
}

impl<'a> Checker<'a> {
    pub(super) fn declare_values(&mut self, file: &'a ast::File) -> Vec<Pending<'a>> {
        let mut places = HashMap::new();
        let mut gauges = HashMap::new();
        let mut pending = Vec::new();
        for declaration in &file.declarations {
            pending.extend(self.declare_value(declaration, &mut places));
            self.declare_gauges(declaration, &mut gauges);
        }
        for declaration in &file.declarations {
            if let DeclarationKind::Binder { symbol, function } = &declaration.kind {
                let function = self.find_term(function);
                let ty = function.map_or(Ty::ERROR, |id| self.program.values[id].ty);
                self.note_declaration(symbol.span, Target::Binder(symbol.span), ty);
                self.slips.binds.extend(function);
                let binders = &mut self.scope().binders;
                if let Some((first, _)) = binders.insert(&symbol.text, (symbol, function)) {
                    self.report_twice("binder", symbol, first.span);
                }
            }
        }
        pending
    }

    pub(super) fn define(&mut self, pending: Pending<'a>) {
        self.type_parameters = pending.type_parameters;
        let earlier = self.faults;
        let body = match pending.written {
            Written::Unspecified => return,
            Written::Value(patterns, body) => {
                let code = self.code(pending.id, |checker| {
                    checker.curried(patterns, &pending.parameters, body, pending.result)
                });
                let arity = arity(&code.expression, patterns.len());
                ValueBody::Defined { code, arity }
            }
            Written::Hook(hook) => {
                let code = self.code(pending.id, |checker| {
                    checker.hook(hook, pending.parameters[0], pending.result)
                });
                self.program.values[pending.id].form = Form::Hook;
                ValueBody::Defined { code, arity: 1 }
            }
            Written::Parameter(default) => ValueBody::Parameter(
                self.code(pending.id, |checker| checker.check(default, pending.result)),
            ),
        };
        self.program.values[pending.id].body = body;
        self.blame(pending.id, earlier);
    }

    /// Makes the expression of `skel eval` a term that no name refers to.
    pub(super) fn define_expression(&mut self, expression: &'a ast::Expression) -> ValueId {
        let (text, span) = ("expression".to_owned(), expression.span);
        let mut heading = self.heading(&Name { text, span }, &[], "");
        heading.origin = Origin::Instance;
        let ty = self.types.unknown();
        let id = self.new_value(heading, ty);
        let code = self.code(id, |checker| checker.check(expression, ty.into()));
        self.program.values[id].body = ValueBody::Defined { code, arity: 0 };
        self.program.values[id].form = Form::Constant;
        id
    }

    /// The `main` that the module at hand sees, if it is a function that a program can be given to.
    pub(super) fn main(&mut self) -> Option<ValueId> {
        let id = *self.visible("main", |scope| &scope.values)?;
        let main = &self.program.values[id];
        let is_parameter = matches!(main.body, ValueBody::Parameter(_));
        let is_function = self.types.arrow(main.ty).is_some() && !is_parameter;
        (is_function && main.heading.type_parameters.is_empty()).then_some(id)
    }

    fn declare_value(
        &mut self,
        declaration: &'a ast::Declaration,
        places: &mut HashMap<&'a str, Span>,
    ) -> Option<Pending<'a>> {
        let (name, type_parameters, result, written) = match &declaration.kind {
            DeclarationKind::Value(value) => {
                let written = (value.body.as_ref())
                    .map_or(Written::Unspecified, |body| Written::Value(&value.parameters, body));
                (&value.name, &value.type_parameters[..], &value.ty, written)
            }
            DeclarationKind::Hook(hook) => (&hook.name, &[][..], &hook.result, Written::Hook(hook)),
            DeclarationKind::Parameter { name, ty, default } => {
                (name, &[][..], ty, Written::Parameter(default))
            }
            _ => return None,
        };
        let earlier = self.faults;
        let heading = self.heading(name, type_parameters, &declaration.doc);
        let parameters = self.parameter_types(written);
        let result = self.annotation(result);
        let ty = (parameters.iter().rev())
            .fold(result.ty, |ty, &parameter| self.types.function(parameter, ty));
        let ty = self.within_limit(ty, name.span);
        let ty = if self.lost().doubts(name.span) { Ty::ERROR } else { ty };
        self.faults += usize::from(ty == Ty::ERROR || self.lost().holds(name.span));
        let first = *places.entry(&name.text).or_insert(name.span);
        let id = if first == name.span {
            let has_body = !matches!(written, Written::Unspecified);
            let id = (self.value_to_define(&heading, ty, has_body))
                .unwrap_or_else(|| self.new_value(heading, ty));
            self.scope().values.insert(&name.text, id);
            id
        } else {
            self.report_twice("term", name, first);
            self.new_value(heading, ty)
        };
        self.note_declaration(name.span, Target::Value(id), ty);
        self.blame(id, earlier);
        Some(Pending { id, type_parameters, parameters, result, written })
    }

    fn new_value(&mut self, heading: Heading, ty: Ty) -> ValueId {
        let body = match heading.name.parse() {
            Ok(primitive) if heading.origin == Origin::Library => ValueBody::Primitive(primitive),
            _ => ValueBody::Unspecified,
        };
        self.program.values.push(Value {
            heading,
            ty,
            body,
            form: Form::Function,
            fewest_arguments: usize::MAX,
        })
    }

    /// The types of the curried parameters.
    fn parameter_types(&mut self, written: Written) -> Vec<Ty> {
        match written {
            Written::Value(patterns, _) => {
                let patterns = patterns.iter();
                patterns.map(|pattern| self.spelled_type(pattern)).collect()
            }
            Written::Hook(hook) => {
                let parameters = hook.parameters.iter();
                let types: Vec<Ty> = parameters.map(|(_, ty)| self.resolve(ty)).collect();
                match types.len() {
                    1 => types,
                    _ => vec![self.types.make(Head::Tuple, &types)],
                }
            }
            Written::Unspecified | Written::Parameter(_) => Vec::new(),
        }
    }

    /// The type that the annotations of a parameter spell out.
    fn spelled_type(&mut self, pattern: &ast::Pattern) -> Ty {
        match &pattern.kind {
            PatternKind::Annotated(_, ty) => self.resolve(ty),
            PatternKind::Tuple(parts) => {
                let parts: Vec<Ty> = parts.iter().map(|part| self.spelled_type(part)).collect();
                self.types.make(Head::Tuple, &parts)
            }
            _ => {
                let error = Diagnostic::error("this parameter needs a type");
                self.report(error.at(pattern.span, "write it as `(pattern : type)`"));
                Ty::ERROR
            }
        }
    }

    fn declare_gauges(
        &mut self,
        declaration: &'a ast::Declaration,
        places: &mut HashMap<(&'static str, &'a str), Span>,
    ) {
        let (kind, names) = match &declaration.kind {
            DeclarationKind::Counters(names) => ("counter", names),
            DeclarationKind::Peaks(names) => ("peak", names),
            _ => return,
        };
        for name in names {
            let text = Peak::declared(&name.text).name;
            if let Some(first) = places.insert((kind, text), name.span) {
                self.report_twice(kind, name, first);
            }
            let gauge =
                Gauge { name: name.text.clone(), doc: declaration.doc.clone(), span: name.span };
            let program = &mut self.program;
            let target = if kind == "counter" {
                let known = self.counters.entry(text);
                Target::Counter(*known.or_insert_with(|| program.counters.push(gauge)))
            } else {
                let known = self.peaks.entry(text);
                Target::Peak(*known.or_insert_with(|| program.peaks.push(gauge)))
            };
            let span = Span { end: name.span.start + text.len() as u32, ..name.span };
            self.note_declaration(span, target, Ty::ERROR);
        }
    }

    /// Checks a body of `owner`.
    fn code(&mut self, owner: ValueId, check: impl FnOnce(&mut Self) -> Expression) -> Code {
        let earlier = self.diagnostics.len();
        let expression = check(self);
        // The rest of the body was then read as calls, which it is not.
        if let Some(error) = self.broken_conditional.take() {
            let own = self.diagnostics.split_off(earlier).into_iter();
            self.diagnostics.extend(own.filter(|other| other.place() < error.place()));
            self.diagnostics.push(error);
        }
        self.report_overflow(expression.span);
        let uses = self.uses.pending.drain(..).map(|used| (owner, used));
        self.uses.values.extend(uses);
        self.note_unread();
        let locals = std::mem::take(&mut self.locals).all;
        Code { expression, locals }
    }

    /// `λ pattern → … → body`. The patterns' annotations have been read as `types`.
    fn curried(
        &mut self,
        patterns: &'a [ast::Pattern],
        types: &[Ty],
        body: &'a ast::Expression,
        result: Expected,
    ) -> Expression {
        let Some((pattern, others)) = patterns.split_first() else {
            return self.check(body, result);
        };
        self.lambda(pattern, types[0].into(), |checker| {
            checker.curried(others, &types[1..], body, result)
        })
    }

    /// `λ parameters → match subject with rules end`.
    fn hook(&mut self, hook: &'a ast::HookDeclaration, ty: Ty, result: Expected) -> Expression {
        self.locals.enter_lambda();
        let mut places = HashMap::new();
        let mut parameters = Vec::new();
        for (name, written) in &hook.parameters {
            if let Some(first) = places.insert(&name.text, name.span) {
                self.report_twice("parameter", name, first);
            }
            let ty = self.resolve(written);
            let local = self.locals.fresh(&name.text, ty);
            self.locals.show(&name.text, local);
            self.note_binding(name.span, name.span, local);
            parameters.push(Pattern::Local(local));
        }
        let Name { text, span } = &hook.subject;
        if hook.parameters.last().is_none_or(|(last, _)| last.text != *text) {
            let error = Diagnostic::error("a hook matches on its last parameter");
            self.report(error.at(*span, format!("`{text}` is not the last parameter")));
        }
        let subject = match self.locals.find(text) {
            Some(local) => {
                self.note_local(*span, local);
                self.local(local, *span)
            }
            None => Expression::reported(*span),
        };
        let arms = self.arms(subject.ty, &hook.rules, result, coverage::repeated_rule);
        let body = Expression {
            kind: Kind::Match(Box::new(subject), arms),
            ty: result.ty,
            span: hook.name.span,
        };
        let pattern = match parameters.len() {
            1 => parameters.remove(0),
            _ => Pattern::Product(parameters),
        };
        self.leave_lambda(pattern, ty, hook.name.span, body)
    }
}

/// How many λs make one function: those that are written as parameters, or else all. A pattern that
/// can fail is the last, since it must be tried as soon as its argument is given.
fn arity(mut expression: &Expression, written_parameters: usize) -> usize {
    let mut arity = 0;
    while let Kind::Lambda(lambda) = &expression.kind {
        arity += 1;
        if arity == written_parameters || lambda.pattern.can_fail() {
            break;
        }
        expression = &lambda.body;
    }
    arity
}
