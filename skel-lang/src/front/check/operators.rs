//! Operators and conditionals, whose meaning goes by the type of their operands.

use super::{Checker, Expected};
use crate::Span;
use crate::front::syntax::LIBRARY_MODULE;
use crate::front::syntax::ast::{self, ExpressionKind, Operator};
use crate::front::typed::{Expression, Head, Kind, Ty};

impl<'a> Checker<'a> {
    /// On floats if the first known type, of the operands and the result, is `float`; else on integers.
    pub(super) fn arithmetic(
        &mut self,
        operator: Operator,
        [left, right]: [&'a ast::Expression; 2],
        expected: Expected,
        span: Span,
    ) -> Kind {
        let operation = match operator {
            Operator::Add => "add",
            Operator::Subtract => "sub",
            Operator::Multiply => "mul",
        };
        let int = self.library_type("int", &[]);
        let operands = [left, right].map(|operand| match operand.kind {
            // Its error tells of the `;` that is missing.
            ExpressionKind::Count(..) | ExpressionKind::Measure(..) => {
                self.check(operand, int.into())
            }
            _ => self.infer(operand),
        });
        let mut types = operands.iter().map(|it| it.ty).chain([expected.ty]);
        let known = types.find(|&ty| self.types.view(ty).0 != Head::Unknown);
        let name = if known.is_some_and(|ty| self.is_float(ty)) { "float" } else { "int" };
        let ty = self.library_type(name, &[]);
        operands.iter().for_each(|operand| self.require(operand.ty, ty.into(), operand.span));
        let call =
            self.library_call(&format!("{name}_{operation}"), &[], operands.into(), ty, span);
        self.conform(call, expected)
    }

    /// Checks a call, if it stands for a comparison.
    pub(super) fn comparison(
        &mut self,
        function: &ast::Expression,
        arguments: &'a [ast::Expression],
        expected: Expected,
        span: Span,
    ) -> Option<Kind> {
        let ExpressionKind::Variable(path, _) = &function.kind else { return None };
        path.module.as_ref().filter(|module| module.text == LIBRARY_MODULE)?;
        let ExpressionKind::Tuple(operands) = &arguments[0].kind else { return None };
        let left = self.infer(&operands[0]);
        let (ty, name) = (left.ty, &path.name.text);
        let right =
            self.check(&operands[1], Expected::because(ty, left.span, "compared with this"));
        let (operands, result) = (vec![left, right], self.library_type("bool", &[]));
        let call = match self.is_float(ty) {
            true => self.library_call(&format!("float_{name}"), &[], operands, result, span),
            false => self.library_call(name, &[ty], operands, result, span),
        };
        Some(self.conform(call, expected))
    }

    /// The type of a test: any that has just `True` and `False`, such as the library's.
    pub(super) fn test_type(&mut self, test: &Expression) -> Ty {
        if let (Head::Named(name), _) = self.types.view(test.ty)
            && let Some(members) = self.types.declarations[name].members()
            && members.len() == 2
            && ["True", "False"]
                .iter()
                .all(|&it| members.get(it).is_some_and(|it| it.ty == Ty::UNIT))
        {
            return test.ty;
        }
        let boolean = self.library_type("bool", &[]);
        self.require(test.ty, boolean.into(), test.span);
        boolean
    }

    fn is_float(&mut self, ty: Ty) -> bool {
        self.types.unfold(ty) == self.library_type("float", &[])
    }
}
