//! Builds operators, conditionals and floats. All but arithmetic become matches and calls.

use super::expressions::expression;
use super::{Builder, Built, span_of};
use crate::core::Literal;
use crate::front::syntax::LIBRARY_MODULE;
use crate::front::syntax::ast::*;
use crate::front::syntax::tree::{Node, Rule};
use crate::{Diagnostic, Span};

impl Builder<'_> {
    /// Operands with an operator between each two.
    pub(super) fn operations(self, nodes: &[Node]) -> Built<Expression> {
        let inner = self.chain(nodes.len() / 2, &nodes[0])?;
        inner.connective(nodes, Rule::or_sign, |this, nodes| {
            this.connective(nodes, Rule::and_sign, Self::comparison)
        })
    }

    pub(super) fn conditional(self, node: &Node) -> Built<Expression> {
        let parts = &node.children;
        let part = |truth, word: &Node, body: &Node| {
            Ok(arm(truth, word.span, self.body(body, word.span.to(body.span))?))
        };
        let test = self.expression(&parts[1])?;
        let arms = [part(true, &parts[2], &parts[3]), part(false, &parts[4], &parts[5])];
        self.warn_of_reach(node.last());
        Ok(self.test(test, arms.into_iter().collect::<Built<_>>()?, node.span))
    }

    pub(super) fn float(self, node: &Node) -> Built<Expression> {
        let text = self.text(node);
        if !text.parse().is_ok_and(f64::is_finite) {
            return Err(Diagnostic::error("this number is too large for a float").at(node.span, ""));
        }
        let text = expression(ExpressionKind::Literal(Literal::String(text.to_owned())), node.span);
        Ok(library_call("float_literal", node.span, text))
    }

    /// `a && b && c` is `a && (b && c)`, so that each operand is tested once.
    fn connective(
        self,
        nodes: &[Node],
        connective: Rule,
        operand: impl Fn(Self, &[Node]) -> Built<Expression>,
    ) -> Built<Expression> {
        let goes_on = connective == Rule::and_sign;
        let mut operands = nodes.rsplit(|node| node.rule == connective);
        let mut right = operand(self, operands.next().unwrap_or(nodes))?;
        for (sign, left) in nodes.iter().rev().filter(|node| node.rule == connective).zip(operands)
        {
            let settled = ExpressionKind::Constructor(truth(!goes_on, sign.span), Vec::new(), None);
            let settled = expression(settled, sign.span);
            let arms = vec![arm(goes_on, sign.span, right), arm(!goes_on, sign.span, settled)];
            right = self.test(operand(self, left)?, arms, left[0].span.to(span_of(nodes)));
        }
        Ok(right)
    }

    fn test(self, subject: Expression, arms: Vec<Arm>, span: Span) -> Expression {
        self.extras.borrow_mut().tests.insert(span);
        expression(ExpressionKind::Match(subject.into(), arms), span)
    }

    fn comparison(self, nodes: &[Node]) -> Built<Expression> {
        let mut signs = nodes.iter().enumerate().filter(|(_, it)| it.rule == Rule::comparison);
        let Some((position, sign)) = signs.next() else { return self.sum(nodes) };
        if let Some((_, second)) = signs.next() {
            let error = Diagnostic::error("comparisons do not chain");
            let error = error.at(second.span, "").because(sign.span, "this is the first");
            return Err(error.note("write `a < b && b < c`, or `(a < b) == c`"));
        }
        let function = match self.text(sign) {
            "==" => "eq",
            "!=" | "≠" => "ne",
            "<" => "lt",
            "<=" | "≤" => "le",
            ">" => "gt",
            _ => "ge",
        };
        let operands = vec![self.sum(&nodes[..position])?, self.sum(&nodes[position + 1..])?];
        let operands = expression(ExpressionKind::Tuple(operands), span_of(nodes));
        Ok(library_call(function, sign.span, operands))
    }

    fn sum(self, nodes: &[Node]) -> Built<Expression> {
        let is_additive = |node: &&Node| matches!(node.rule, Rule::plus | Rule::minus);
        let mut products = nodes.split(|node| is_additive(&node));
        let mut sum = self.product(products.next().unwrap_or(nodes))?;
        for (sign, product) in nodes.iter().filter(is_additive).zip(products) {
            let operator = match sign.rule {
                Rule::plus => Operator::Add,
                _ => Operator::Subtract,
            };
            let kind =
                ExpressionKind::Arithmetic(operator, sum.into(), self.product(product)?.into());
            sum = expression(kind, nodes[0].span.to(span_of(product)));
        }
        Ok(sum)
    }

    fn product(self, nodes: &[Node]) -> Built<Expression> {
        let mut product = self.expression(&nodes[0])?;
        for factor in nodes.iter().step_by(2).skip(1) {
            let right = self.expression(factor)?.into();
            let kind = ExpressionKind::Arithmetic(Operator::Multiply, product.into(), right);
            product = expression(kind, nodes[0].span.to(factor.span));
        }
        Ok(product)
    }

    /// In ML a `;` ends an `else`. Here it does not, so the layout must not say that it does.
    fn warn_of_reach(self, part: &Node) {
        let first = part.first();
        let Some(end) = part.children.iter().position(|it| it.rule == Rule::semicolon) else {
            return;
        };
        let Some(next) = part.children[end + 1..].iter().find(|it| it.rule != Rule::binder) else {
            return;
        };
        let looks_inside = match self.scan.starts_line(next.span) {
            _ if matches!(first.rule, Rule::binding | Rule::rule_name) => true,
            true => self.scan.column(next.span) >= self.scan.column(first.span),
            false => self.scan.starts_line(first.span),
        };
        if !looks_inside {
            let warning = Diagnostic::warning("this belongs to the `else`")
                .at(next.span.to(part.span), "it does not run when the test is `True`")
                .note("put parentheses around the whole `if`, or else around its last part");
            self.extras.borrow_mut().warnings.push(warning);
        }
    }
}

/// It is looked up in the type of the test, which may be the user's own.
fn truth(value: bool, span: Span) -> Path {
    let text = if value { "True" } else { "False" }.to_owned();
    Path { module: None, name: Name { text, span }, span }
}

fn arm(value: bool, span: Span, body: Expression) -> Arm {
    Arm {
        pattern: Pattern { kind: PatternKind::Constructor(truth(value, span), None), span },
        body,
    }
}

fn library_call(function: &str, span: Span, argument: Expression) -> Expression {
    let name = |text: &str| Name { text: text.to_owned(), span };
    let path = Path { module: Some(name(LIBRARY_MODULE)), name: name(function), span };
    let (function, whole) = (ExpressionKind::Variable(path, Vec::new()), argument.span);
    expression(ExpressionKind::Apply(expression(function, span).into(), vec![argument]), whole)
}
