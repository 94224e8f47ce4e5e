//! Variables and calls, with the map literals that stand for calls.

use super::messages::counted;
use super::{Checker, Expected, LIBRARY, Slot, Target, Use};
use crate::front::syntax::ast::{self, ExpressionKind, Path};
use crate::front::typed::{Expression, Growth, Head, Kind, Ty, ValueId};
use crate::{Diagnostic, Span};

impl<'a> Checker<'a> {
    /// A local or a top-level term, which is given this many curried `arguments`.
    pub(super) fn variable(
        &mut self,
        path: &Path,
        type_arguments: &[ast::Type],
        arguments: usize,
    ) -> Expression {
        let name = &path.name.text;
        if path.module.is_none()
            && let Some(local) = self.locals.find(name)
        {
            if !type_arguments.is_empty() {
                let error = Diagnostic::error(format!("`{name}` takes no type arguments"));
                self.report(error.at(path.span, "only top-level terms are polymorphic"));
            }
            if !self.growth.is_over() {
                let captures = self.locals.capture(local);
                self.may_grow(Growth::of_fields(captures), path.span);
            }
            self.locals.unread.remove(&local);
            self.note_local(path.span, local);
            return self.local(local, path.span);
        }
        let Some(value) = self.find("term", path, |scope| &scope.values) else {
            return Expression::reported(path.span);
        };
        let heading = &self.program.values[value].heading;
        let declared = (heading.type_parameters.len(), heading.span);
        let type_arguments = self.type_arguments(path, type_arguments, declared);
        let global = self.global(value, type_arguments, arguments, path.span);
        self.note_use(path.name.span, Target::Value(value), global.ty);
        global
    }

    pub(super) fn global(
        &mut self,
        id: ValueId,
        type_arguments: Vec<Ty>,
        arguments: usize,
        span: Span,
    ) -> Expression {
        let value = &mut self.program.values[id];
        value.fewest_arguments = value.fewest_arguments.min(arguments);
        self.faults += usize::from(value.ty == Ty::ERROR);
        let ty = self.types.substitute(value.ty, &type_arguments);
        self.uses.pending.push(Use {
            value: id,
            type_arguments: type_arguments.clone(),
            is_under_lambda: self.locals.is_under_lambda(),
            span,
        });
        Kind::Global(id, type_arguments).at(ty, span)
    }

    pub(super) fn apply(
        &mut self,
        function: &'a ast::Expression,
        arguments: &'a [ast::Expression],
        expected: Expected,
        span: Span,
    ) -> Kind {
        if let Some(kind) = self.comparison(function, arguments, expected, span) {
            return kind;
        }
        let function = match &function.kind {
            ExpressionKind::Variable(path, types) => {
                self.note_slot(path.name.span, Slot::Term(expected.ty));
                self.variable(path, types, arguments.len())
            }
            _ => self.infer(function),
        };
        let mut parameters = Vec::new();
        let mut result = function.ty;
        while parameters.len() < arguments.len() {
            let parts = self.expected_parts(result.into(), Head::Function, 2);
            let arrow = self.types.function(parts[0].ty, parts[1].ty);
            if !self.types.unify(arrow, result) {
                self.report_extra_argument(&function, &parameters, arguments);
                (parameters, result) = (vec![Ty::ERROR; arguments.len()], Ty::ERROR);
                break;
            }
            parameters.push(parts[0].ty);
            result = parts[1].ty;
        }
        // What is expected of the result may tell which constructors the arguments mean.
        self.types.unify(result, expected.ty);
        let reason = self.declaration_of(&function);
        let arguments = (arguments.iter().zip(parameters))
            .map(|(argument, ty)| self.check(argument, Expected { ty, reason }))
            .collect();
        self.require(result, expected, span);
        Kind::Apply(Box::new(function), arguments)
    }

    pub(super) fn declaration_of(&self, function: &Expression) -> Option<(Span, &'static str)> {
        let Kind::Global(id, _) = function.kind else {
            return None;
        };
        let span = self.program.values[id].heading.span;
        Some((span, "the function is declared here"))
    }

    pub(super) fn map(
        &mut self,
        entries: &'a [(ast::Expression, ast::Expression)],
        expected: Expected,
        span: Span,
    ) -> Kind {
        let head = Head::Named(self.scopes[LIBRARY].types["map"]);
        let parts = self.expected_parts(expected, head, 2);
        let types = [parts[0].ty, parts[1].ty];
        let ty = self.types.make(head, &types);
        let empty = self.scopes[LIBRARY].values["map_empty"];
        let mut map = self.global(empty, types.into(), 0, span);
        for (key, value) in entries {
            let (key, value) = (self.check(key, parts[0]), self.check(value, parts[1]));
            map = self.library_call("map_set", &types, vec![map, key, value], ty, span);
        }
        self.conform(map, expected)
    }

    pub(super) fn library_call(
        &mut self,
        name: &str,
        type_arguments: &[Ty],
        operands: Vec<Expression>,
        result: Ty,
        span: Span,
    ) -> Expression {
        let id = self.scopes[LIBRARY].values[name];
        let function = self.global(id, type_arguments.into(), 1, span);
        let arrow = self.types.arrow(function.ty);
        let operands = Kind::Tuple(operands).at(arrow.map_or(Ty::ERROR, |(ty, _)| ty), span);
        Kind::Apply(Box::new(function), vec![operands]).at(result, span)
    }

    fn report_extra_argument(
        &mut self,
        function: &Expression,
        parameters: &[Ty],
        arguments: &[ast::Expression],
    ) {
        let subject = match function.kind {
            Kind::Global(id, _) => format!("`{}`", self.program.values[id].heading.name),
            Kind::Local(local) => format!("`{}`", self.locals.all[local].name),
            _ => "this".to_owned(),
        };
        let label = format!("this has type `{}`", self.show(function.ty));
        let mut error = if parameters.is_empty() {
            Diagnostic::error(format!("{subject} is not a function")).at(function.span, label)
        } else {
            let (wanted, given) = (counted(parameters.len(), "argument"), arguments.len());
            Diagnostic::error(format!("{subject} takes {wanted}, but is given {given}"))
                .at(arguments[parameters.len()].span, "one too many")
                .because(function.span, label)
        };
        if let [parameter] = *parameters
            && let (Head::Tuple, parts) = self.types.view(parameter)
            && parts.len() == arguments.len()
        {
            error = error.note("it takes a tuple: write `f (x, y)`, not `f x y`");
        }
        self.report(error);
    }
}
