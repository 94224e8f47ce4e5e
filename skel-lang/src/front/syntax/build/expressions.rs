//! Builds terms and skeletons. The grammar leaves their chains flat; here they get their shape.

use super::{Builder, Built, span_of};
use crate::front::syntax::ast::*;
use crate::front::syntax::habits::RULE_NAME;
use crate::front::syntax::tree::{Node, Rule};
use crate::{Diagnostic, RuleName, Span};

impl Builder<'_> {
    pub fn expression(self, node: &Node) -> Built<Expression> {
        let boxed = |node| self.expression(node).map(Box::new);
        let kind = match (node.rule, node.children.as_slice()) {
            (Rule::expression, [first, ..]) if first.rule == Rule::rule_name => {
                let error = Diagnostic::error("no rule starts here");
                return Err(error.at(first.span, "").note(RULE_NAME));
            }
            (Rule::expression, steps) => return self.sequence(steps),
            (Rule::application | Rule::argument, _) => return self.application(node),
            (Rule::component, [only]) | (Rule::tuple, [_, only, _]) | (Rule::rest, [_, only]) => {
                return self.expression(only);
            }
            (Rule::component, [inner, _, ty]) => {
                ExpressionKind::Annotated(boxed(inner)?, self.ty(ty)?)
            }
            (Rule::variable, [path, ..]) => {
                ExpressionKind::Variable(self.path(path), self.type_arguments(node)?)
            }
            (Rule::constructor, [path, ..]) => {
                ExpressionKind::Constructor(self.path(path), self.type_arguments(node)?, None)
            }
            (Rule::number | Rule::string, _) => ExpressionKind::Literal(self.literal(node)?),
            (Rule::float, _) => return self.float(node),
            (Rule::conditional, _) => return self.conditional(node),
            (Rule::record, _) => ExpressionKind::Record(self.fields(node, Self::expression)?),
            (Rule::list, _) => {
                let (items, rest) = self.list(node, Self::expression)?;
                ExpressionKind::List(items, rest)
            }
            (Rule::map, _) => {
                let inner = self.chain(node.bracketed().len(), node)?;
                ExpressionKind::Map(inner.each(node.bracketed(), |this, entry| {
                    let key = this.expression(entry.first())?;
                    Ok((key, this.expression(entry.last())?))
                })?)
            }
            (Rule::lambda, [_, pattern, annotation @ .., _, body]) => {
                let pattern = self.annotated_pattern(pattern, annotation.last())?;
                ExpressionKind::Lambda(Box::new(pattern), boxed(body)?)
            }
            (Rule::branching, _) => ExpressionKind::Branch(
                self.each(node.bracketed(), |this, it| this.body(it, it.span))?,
            ),
            (Rule::matching, [_, subject, ..]) => {
                ExpressionKind::Match(boxed(subject)?, self.arms(node)?)
            }
            (Rule::count, [_, counter, amount @ ..]) => {
                ExpressionKind::Count(self.name(counter), amount.first().map(boxed).transpose()?)
            }
            (Rule::measure, [_, peak, amount]) => {
                ExpressionKind::Measure(self.name(peak), boxed(amount)?)
            }
            _ => ExpressionKind::Tuple(self.each(node.bracketed(), Self::expression)?),
        };
        Ok(expression(kind, node.span))
    }

    pub(super) fn arms(self, owner: &Node) -> Built<Vec<Arm>> {
        let arms = owner.all(Rule::arms).flat_map(|arms| arms.all(Rule::arm));
        self.each(arms, |this, arm| {
            Ok(Arm { pattern: this.pattern(arm.first())?, body: this.body(arm.last(), arm.span)? })
        })
    }

    /// A skeleton that may start by naming the rules of `region`.
    pub(super) fn body(self, node: &Node, region: Span) -> Built<Expression> {
        let Some(heading) = Some(node.first()).filter(|it| it.rule == Rule::rule_name) else {
            return self.expression(node);
        };
        let label = &heading.children[1];
        let name = match label.rule {
            Rule::string => self.string(label)?,
            _ => self.text(label).to_owned(),
        };
        if name.trim().is_empty() || name.contains(char::is_control) {
            let error = Diagnostic::error("this cannot be the name of a rule");
            return Err(error.at(label.span, "it must be visible, and on one line"));
        }
        self.extras.borrow_mut().rule_names.push(RuleName { name, region });
        self.sequence(&node.children[1..])
    }

    fn sequence(mut self, steps: &[Node]) -> Built<Expression> {
        let mut statements = Vec::new();
        let mut rest = steps;
        loop {
            if rest[0].rule == Rule::binding {
                self = self.chain(rest[0].all(Rule::binder).count(), &rest[0])?;
                statements.push(self.binding(&rest[0])?);
                rest = &rest[1..];
                continue;
            }
            let Some(end) = rest.iter().position(|next| next.rule == Rule::semicolon) else {
                break;
            };
            let binder = Some(&rest[end + 1]).filter(|next| next.rule == Rule::binder);
            self = self.chain(binder.iter().len(), &rest[end])?;
            let kind = StatementKind::Let {
                pattern: Pattern { kind: PatternKind::Wildcard, span: rest[end].span },
                binder: binder.map(|binder| self.binder(binder)),
                value: self.operations(&rest[..end])?,
            };
            let span = span_of(&rest[..end]);
            statements.push(Statement { kind, span });
            rest = &rest[end + 1 + binder.iter().len()..];
        }
        let last = self.operations(rest)?;
        if statements.is_empty() {
            return Ok(last);
        }
        let kind = ExpressionKind::Sequence(statements, Box::new(last));
        Ok(expression(kind, span_of(steps)))
    }

    fn binding(self, node: &Node) -> Built<Statement> {
        let span = span_of(&node.children[..node.children.len() - 1]);
        let (left, ty) = (&node.children[1], node.find(Rule::ty));
        let (pattern, value) = match (node.find(Rule::expression), left.rule) {
            (None, _) => {
                let (pattern, ty) = (self.pattern(left)?, self.ty(node.get(Rule::ty))?);
                let kind = StatementKind::Exists { pattern, ty };
                return Ok(Statement { kind, span });
            }
            (Some(body), Rule::name) => (self.pattern(left)?, self.local_function(node, body)?),
            (Some(value), _) => (self.annotated_pattern(left, ty)?, self.expression(value)?),
        };
        let kind = StatementKind::Let {
            pattern,
            binder: node.find(Rule::binder).map(|binder| self.binder(binder)),
            value,
        };
        Ok(Statement { kind, span })
    }

    /// The λs that `let f (x: a) (y: b) = body in` stands for.
    fn local_function(self, binding: &Node, body: &Node) -> Built<Expression> {
        let inner = self.chain(binding.all(Rule::tuple_pattern).count(), binding)?;
        let mut function = inner.expression(body)?;
        if let Some(ty) = binding.find(Rule::ty) {
            let kind = ExpressionKind::Annotated(Box::new(function), inner.ty(ty)?);
            function = expression(kind, body.span);
        }
        for parameter in binding.all(Rule::tuple_pattern).rev() {
            let pattern = Box::new(inner.pattern(parameter)?);
            let kind = ExpressionKind::Lambda(pattern, Box::new(function));
            function = expression(kind, parameter.span.to(body.span));
        }
        Ok(function)
    }

    fn binder(self, node: &Node) -> Binder {
        match node.find(Rule::path) {
            Some(path) => Binder::Function(self.path(path)),
            None => Binder::Symbol(self.name(node)),
        }
    }

    /// An atom, then its projections, then its updates or its arguments.
    fn application(self, node: &Node) -> Built<Expression> {
        let argument_count = node.all(Rule::argument).count();
        let (head, arguments) = node.children.split_at(node.children.len() - argument_count);
        let inner = self.chain(head.len() / 2 + argument_count.saturating_sub(1), node)?;
        let mut built = inner.expression(&head[0])?;
        for suffix in head.iter().step_by(2).skip(1) {
            let whole = Box::new(built);
            let kind = match suffix.rule {
                Rule::name => ExpressionKind::Field(whole, self.name(suffix)),
                Rule::digits => ExpressionKind::Component(whole, self.small_number(suffix)?),
                _ => ExpressionKind::Update(whole, inner.fields(suffix, Self::expression)?),
            };
            built = expression(kind, node.span.to(suffix.span));
        }
        let kind = match (built.kind, arguments) {
            (kind, []) => return Ok(expression(kind, built.span)),
            (ExpressionKind::Constructor(path, types, None), [argument]) => {
                ExpressionKind::Constructor(path, types, Some(inner.expression(argument)?.into()))
            }
            (ExpressionKind::Constructor(path, _, None), [_, extra, ..]) => {
                let name = path.name.text;
                return Err(Diagnostic::error("a constructor takes one argument")
                    .at(extra.span, "this is a second")
                    .note(format!("write `{name} (a, b)` or `{name} (f a)`")));
            }
            (function, _) => ExpressionKind::Apply(
                expression(function, built.span).into(),
                inner.each(arguments.iter(), Self::expression)?,
            ),
        };
        Ok(expression(kind, node.span))
    }
}

pub(super) fn expression(kind: ExpressionKind, span: Span) -> Expression {
    Expression { kind, span }
}
