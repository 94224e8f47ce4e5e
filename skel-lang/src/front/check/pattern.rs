//! Checks a pattern against a known type, and spells out its or-patterns as alternatives.

use indexmap::IndexMap;

use super::data::{CONS, NIL};
use super::{Checker, Expected, Slot, Target};
use crate::front::syntax::ast::{self, Name, PatternKind};
use crate::front::typed::{Growth, Head, LocalId, Pattern, Ty};
use crate::{Diagnostic, Span};

/// A checked pattern.
pub(super) struct Bound {
    /// At least one.
    pub alternatives: Vec<Pattern>,
    pub locals: Vec<LocalId>,
}

#[derive(Default)]
struct Variables<'a> {
    /// Those of the whole pattern: every alternative binds the same ones.
    locals: IndexMap<&'a str, (LocalId, Span)>,
    /// Those that the alternative at hand has bound so far.
    bound: IndexMap<&'a str, Span>,
}

impl<'a> Checker<'a> {
    /// Checks a pattern, and brings its variables into scope.
    pub(super) fn bind(&mut self, written: &'a ast::Pattern, expected: Expected) -> Bound {
        let mut variables = Variables::default();
        let alternatives = self.pattern(written, expected, &mut variables);
        self.locals.latest = variables.locals.values().copied().collect();
        let mut locals = Vec::new();
        for (name, (local, _)) in variables.locals {
            self.locals.show(name, local);
            locals.push(local);
        }
        Bound { alternatives, locals }
    }

    fn pattern(
        &mut self,
        written: &'a ast::Pattern,
        expected: Expected,
        variables: &mut Variables<'a>,
    ) -> Vec<Pattern> {
        let span = written.span;
        match &written.kind {
            PatternKind::Wildcard => {
                self.note_declaration(span, Target::Local(span), expected.ty);
                vec![Pattern::Wildcard]
            }
            PatternKind::Variable(name) => {
                self.note_slot(name.span, Slot::Pattern(expected.ty));
                vec![self.pattern_variable(name, expected.ty, variables)]
            }
            PatternKind::Literal(literal) => {
                let ty = self.literal_type(literal);
                self.require(ty, expected, span);
                vec![Pattern::Literal(literal.clone())]
            }
            PatternKind::Constructor(path, argument) => {
                self.note_slot(path.name.span, Slot::Pattern(expected.ty));
                let owner = self.owner(path, &[], expected.ty);
                let member = (owner.as_ref()).and_then(|owner| self.member(owner, &path.name));
                let (position, wanted) = member.unwrap_or((0, Ty::ERROR.into()));
                let arguments = match argument {
                    Some(argument) => self.pattern(argument, wanted, variables),
                    None => {
                        self.require_no_argument(path, wanted);
                        vec![Pattern::Product(Vec::new())]
                    }
                };
                let Some(owner) = owner else {
                    return self.reported_pattern();
                };
                self.require(owner.ty, expected, span);
                self.alternatives(position, self.member_count(&owner), arguments, span)
            }
            PatternKind::Tuple(components) => {
                let parts = self.expected_parts(expected, Head::Tuple, components.len());
                let columns = (components.iter().zip(&parts))
                    .map(|(component, &part)| self.pattern(component, part, variables))
                    .collect();
                self.require_tuple(&parts, expected, span);
                self.product(columns, span)
            }
            PatternKind::Record(fields) => {
                let names: Vec<&Name> = fields.iter().map(|(name, _)| name).collect();
                let owner = self.record_owner(&names, expected.ty);
                let fields = self.fields(owner.as_ref(), fields, |checker, field, wanted| {
                    checker.pattern(field, wanted, variables)
                });
                let Some(owner) = owner else {
                    return self.reported_pattern();
                };
                self.require(owner.ty, expected, span);
                let width = self.member_count(&owner);
                if !self.may_grow(Growth::of_fields(width), span) {
                    return self.reported_pattern();
                }
                let mut columns = vec![vec![Pattern::Wildcard]; width];
                for (position, column) in fields {
                    columns[position] = column;
                }
                self.product(columns, span)
            }
            PatternKind::List(items, rest) => {
                let (item, list) = self.list_type(expected);
                let items = items.iter().map(|each| self.pattern(each, item, variables));
                let items: Vec<_> = items.collect();
                let end = match rest {
                    Some(rest) => self.pattern(rest, list, variables),
                    None => self.alternatives(NIL, 2, vec![Pattern::Product(Vec::new())], span),
                };
                self.require(list.ty, expected, span);
                (items.into_iter().rev()).fold(end, |tail, head| {
                    let arguments = self.product(vec![head, tail], span);
                    self.alternatives(CONS, 2, arguments, span)
                })
            }
            PatternKind::Or(alternatives) => self.or_pattern(alternatives, expected, variables),
            PatternKind::Annotated(inner, ty) => {
                let annotation = self.annotation(ty);
                self.require(annotation.ty, expected, span);
                self.pattern(inner, annotation, variables)
            }
        }
    }

    fn pattern_variable(
        &mut self,
        name: &'a Name,
        ty: Ty,
        variables: &mut Variables<'a>,
    ) -> Pattern {
        let text = name.text.as_str();
        if let Some(&first) = variables.bound.get(text) {
            let error = Diagnostic::error(format!("this pattern binds `{text}` twice"))
                .at(name.span, "bound again here")
                .because(first, "first bound here");
            self.report(error.note("to ask for equal values, use two names and compare them"));
            return Pattern::Wildcard;
        }
        variables.bound.insert(text, name.span);
        let &mut (local, first) = (variables.locals.entry(text))
            .or_insert_with(|| (self.locals.fresh(text, ty), name.span));
        self.note_binding(name.span, first, local);
        let earlier = Expected::because(self.locals.all[local].ty, first, "first bound here");
        self.require(ty, earlier, name.span);
        Pattern::Local(local)
    }

    fn or_pattern(
        &mut self,
        written: &'a [ast::Pattern],
        expected: Expected,
        variables: &mut Variables<'a>,
    ) -> Vec<Pattern> {
        let outside = variables.bound.len();
        let mut alternatives = Vec::new();
        let mut bound = Vec::new();
        for alternative in written {
            alternatives.extend(self.pattern(alternative, expected, variables));
            bound.push(variables.bound.split_off(outside));
        }
        let all: IndexMap<&str, Span> =
            bound.iter().flatten().map(|(&name, &span)| (name, span)).collect();
        for (alternative, own) in written.iter().zip(&bound) {
            if let Some((name, &span)) = all.iter().find(|(name, _)| !own.contains_key(*name)) {
                let error = Diagnostic::error(format!("this alternative does not bind `{name}`"));
                self.report(error.at(alternative.span, "").because(span, "another one does"));
            }
        }
        variables.bound.extend(all);
        alternatives
    }

    /// A constructor around each alternative of its argument.
    fn alternatives(
        &mut self,
        position: usize,
        among: usize,
        arguments: Vec<Pattern>,
        span: Span,
    ) -> Vec<Pattern> {
        if !self.may_grow(arguments.len() - 1, span) {
            return self.reported_pattern();
        }
        let construct =
            |argument| Pattern::Construct { position, among, argument: Box::new(argument) };
        arguments.into_iter().map(construct).collect()
    }

    /// Every way to take one pattern from each column, the leftmost choice changing last.
    fn product(&mut self, columns: Vec<Vec<Pattern>>, span: Span) -> Vec<Pattern> {
        let count = columns.iter().map(Vec::len).fold(1, usize::saturating_mul);
        if count == 1 {
            return vec![Pattern::Product(columns.into_iter().flatten().collect())];
        }
        let copies = columns.iter().map(|column| {
            let size: usize = column.iter().map(Pattern::size).sum();
            size.saturating_mul(count / column.len())
        });
        if !self.may_grow(copies.fold(0, usize::saturating_add), span) {
            return self.reported_pattern();
        }
        let row = |number: usize| {
            let mut period = count;
            let parts = columns.iter().map(|column| {
                period /= column.len();
                column[number / period % column.len()].clone()
            });
            Pattern::Product(parts.collect())
        };
        (0..count).map(row).collect()
    }

    /// Stands for a pattern whose fault, or whose type's, has been reported.
    fn reported_pattern(&mut self) -> Vec<Pattern> {
        self.faults += 1;
        vec![Pattern::Wildcard]
    }
}
