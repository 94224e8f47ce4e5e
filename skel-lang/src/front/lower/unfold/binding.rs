//! Matches patterns with what is known of values, and writes down the tests that are left.

use std::rc::Rc;

use super::draft::{Local, Locals, Rank, has_exit};
use super::names::stem;
use super::reduce::{Frame, Outcome, Reducer};
use super::value::{Built, Head, Value};
use crate::Span;
use crate::core::{Action, ConstructorId, Element, Pattern, Shape, Term, TypeId, VariableId};
use crate::front::lower::naming::initial;

/// A larger nest of closures is built in the run, or sharing could double its text at each level.
const LARGEST_KNOWN: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    No,
    Maybe,
    Yes,
}

impl Reducer<'_, '_> {
    pub fn fit(&self, patterns: &[Pattern], values: &[Value]) -> Fit {
        let fit = |(pattern, value): (&Pattern, &Value)| match (pattern, value, self.opened(value))
        {
            (Pattern::Wildcard | Pattern::Variable(_), ..) => Fit::Yes,
            (Pattern::Construct(wanted, fields), _, Some((found, built))) if *wanted == found => {
                self.fit(fields, &built.parts)
            }
            (Pattern::Construct(..), _, Some(_)) => Fit::No,
            (Pattern::Literal(wanted), Value::Literal(found), _) if wanted == found => Fit::Yes,
            (Pattern::Literal(_), Value::Literal(_), _) => Fit::No,
            _ => Fit::Maybe,
        };
        patterns.iter().zip(values).map(fit).min().unwrap_or(Fit::Yes)
    }

    /// `let patterns = values`. If they cannot fit, gives an element that fails in the same way.
    pub fn bind(
        &mut self,
        frame: &mut Frame,
        patterns: &[Pattern],
        values: Vec<Value>,
        span: Span,
    ) -> Option<Element> {
        if self.fit(patterns, &values) == Fit::No {
            return Some(Element::new(Action::Match(self.terms(&values), Vec::new()), span));
        }
        let (mut tests, mut tested, mut findings) = (Vec::new(), Vec::new(), Vec::new());
        let mut pending: Vec<_> = patterns.iter().zip(values).rev().collect();
        while let Some((pattern, value)) = pending.pop() {
            match (pattern, &value, self.opened(&value)) {
                (Pattern::Wildcard, ..) | (Pattern::Literal(_), Value::Literal(_), _) => {}
                (Pattern::Variable(variable), ..) => {
                    let local = frame.local(*variable);
                    self.pass(frame, *variable, local, value, span);
                }
                (Pattern::Construct(_, fields), _, Some((_, built))) => {
                    pending.extend(fields.iter().zip(built.parts.iter().cloned()).rev());
                }
                _ => {
                    tested.push(self.term(&value));
                    let (test, finding) = self.pattern(frame, pattern, None, span);
                    tests.push(test);
                    findings.push(finding);
                }
            }
        }
        tested.iter().zip(findings).for_each(|(term, finding)| self.learn(term, finding));
        if !tests.is_empty() {
            self.push(tests, Element::new(Action::Return(tested), span));
        }
        None
    }

    /// Lets `variable` stand for `value`, under the name of `local`.
    pub fn pass(
        &mut self,
        frame: &mut Frame,
        variable: VariableId,
        local: Local,
        value: Value,
        span: Span,
    ) {
        let value = match value {
            Value::Variable(same) => {
                let old = &mut self.locals[same];
                let is_fixed = old.rank == Rank::Borrowed
                    && (same.index() < self.parameters || stem(&local.name) == stem(&old.name));
                if local.rank > old.rank && !is_fixed {
                    *old = local;
                }
                value
            }
            Value::Built(ref built) if built.holds_function && built.size <= LARGEST_KNOWN => value,
            Value::Built(ref built) if built.parts.is_empty() => value,
            Value::Built(ref built) => {
                let (term, named) = (self.term(&value), self.locals.push(local));
                self.push(
                    vec![Pattern::Variable(named)],
                    Element::new(Action::Return(vec![term]), span),
                );
                if !built.holds_function {
                    self.known.insert(named, built.clone());
                }
                Value::Variable(named)
            }
            Value::Literal(_) => value,
        };
        frame.values.insert(variable, value);
    }

    /// Gives the monad's name for a parameter to what is passed for it, unless the user named that.
    pub fn suggest(&mut self, value: &Value, name: &str) {
        if let Value::Variable(variable) = *value
            && variable.index() >= self.parameters
            && self.locals[variable].rank < Rank::Own
        {
            let local = &mut self.locals[variable];
            (local.name, local.rank) = (name.to_owned(), Rank::Borrowed);
        }
    }

    /// `let patterns = element`. A result whose constructor is certain is taken apart at once.
    pub fn place(
        &mut self,
        frame: &mut Frame,
        patterns: &[Pattern],
        element: Element,
    ) -> Option<Element> {
        let span = element.span;
        let (mut placed, mut later, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for (position, pattern) in patterns.iter().enumerate() {
            let mut certain = Vec::new();
            if let Pattern::Variable(variable) = *pattern {
                let Local { ty, rank, .. } = frame.local(variable);
                certain =
                    self.variants.monads.action(&[ty]).map_or(certain, |(wrappers, _)| wrappers);
                if rank < Rank::Own {
                    certain.extend(self.variants.constructor_of(&element, position, self.id));
                }
            }
            if certain.is_empty() {
                placed.push(self.pattern(frame, pattern, None, span).0);
            } else {
                let (opened, value) = self.nest(&certain, span);
                placed.push(opened);
                later.push(pattern.clone());
                values.push(value);
            }
        }
        self.push(placed, element);
        self.bind(frame, &later, values, span)
    }

    /// The closure in the action that `outcome` gives, unless that always fails.
    pub fn closure(
        &mut self,
        outcome: Outcome,
        wrappers: &[ConstructorId],
        ty: TypeId,
    ) -> Result<Value, Element> {
        let mut wrappers = wrappers;
        let element = match outcome {
            Outcome::Element(element) if !has_exit(&element) => return Err(element),
            Outcome::Element(element) => element,
            Outcome::Values(mut values, span) => {
                let mut value = values.remove(0);
                while let ([_, inner @ ..], Some((_, built))) = (wrappers, self.opened(&value)) {
                    (wrappers, value) = (inner, built.parts[0].clone());
                }
                if wrappers.is_empty() {
                    return Ok(value);
                }
                Element::new(Action::Return(vec![self.term(&value)]), span)
            }
        };
        Ok(Value::Variable(self.unwrap(element, wrappers, ty)))
    }

    /// Places `element`, and gives the variable for the closure in its result.
    pub fn unwrap(
        &mut self,
        element: Element,
        wrappers: &[ConstructorId],
        ty: TypeId,
    ) -> VariableId {
        let closure = self.nameless(ty, None);
        let wrap = |inner, &wrapper| Pattern::Construct(wrapper, vec![inner]);
        self.push(vec![wrappers.iter().rev().fold(Pattern::Variable(closure), wrap)], element);
        closure
    }

    /// A pattern of each constructor inside the one before it, and the value that it finds.
    fn nest(&mut self, constructors: &[ConstructorId], span: Span) -> (Pattern, Value) {
        let source = self.variants.monads.source;
        let (&last, around) = constructors.split_last().expect("a nest has a constructor");
        let fields = vec![Pattern::Wildcard; source.constructors[last].fields.len()];
        let wrap = |inner, &wrapper| Pattern::Construct(wrapper, vec![inner]);
        let nest = around.iter().rev().fold(Pattern::Construct(last, fields), wrap);
        let none = Locals::new();
        let mut frame = Frame::of_draft(&none);
        let (pattern, value) = self.pattern(&mut frame, &nest, None, span);
        (pattern, value.expect("a constructor finds a value"))
    }

    /// `pattern` with new variables, and the value that it finds. A wildcard for a `field` gets a
    /// variable too, in case a later test of the same value reads it.
    pub fn pattern(
        &mut self,
        frame: &mut Frame,
        pattern: &Pattern,
        field: Option<(ConstructorId, usize)>,
        span: Span,
    ) -> (Pattern, Option<Value>) {
        let source = self.variants.monads.source;
        let variable = match (pattern, field) {
            (Pattern::Wildcard, None) => return (Pattern::Wildcard, None),
            (Pattern::Literal(it), _) => {
                return (pattern.clone(), Some(Value::Literal(it.clone())));
            }
            (Pattern::Construct(constructor, fields), _) => {
                let fields = fields.iter().enumerate();
                let (fields, parts): (_, Vec<_>) = fields
                    .map(|(at, it)| self.pattern(frame, it, Some((*constructor, at)), span))
                    .unzip();
                let parts = parts.into_iter().flatten().collect();
                let found = Value::new(Head::Constructor(*constructor), parts, span, false);
                return (Pattern::Construct(*constructor, fields), Some(found));
            }
            (Pattern::Wildcard, Some((constructor, position))) => {
                let constructor = &source.constructors[constructor];
                let name = match source.shape_of(constructor.owner) {
                    Some(Shape::Record(names)) => Some(names[position].clone()),
                    _ => None,
                };
                self.nameless(constructor.fields[position], name)
            }
            (Pattern::Variable(old), _) => {
                let new = self.locals.push(frame.local(*old));
                frame.values.insert(*old, Value::Variable(new));
                new
            }
        };
        (Pattern::Variable(variable), Some(Value::Variable(variable)))
    }

    fn nameless(&mut self, ty: TypeId, name: Option<String>) -> VariableId {
        let name = name.unwrap_or_else(|| initial(&self.variants.monads.source.types[ty].name));
        self.locals.push(Local { name, ty, rank: Rank::Nameless })
    }

    pub fn learn(&mut self, term: &Term, finding: Option<Value>) {
        if let (Term::Variable(variable), Some(Value::Built(built))) = (term, finding) {
            self.known.entry(*variable).or_insert(built);
        }
    }

    /// The constructor of `value` and its fields, if they are known.
    pub fn opened(&self, value: &Value) -> Option<(ConstructorId, Rc<Built>)> {
        let built = match value {
            Value::Variable(variable) => self.known.get(variable)?,
            _ => value.built()?,
        };
        let Head::Constructor(constructor) = built.head else { return None };
        Some((constructor, built.clone()))
    }
}
