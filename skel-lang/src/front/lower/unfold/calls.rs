//! What becomes of a call: its body, an action that is not made yet, or a call of a variant.

use super::behaviour::Behaviour;
use super::binding::Fit;
use super::draft::{Local, Rank, size};
use super::outline::DEEPEST;
use super::reduce::{Frame, Outcome, Reducer};
use super::value::{Callee, Head, Value};
use crate::Span;
use crate::core::{
    Action, ConstructorId, Element, Function, FunctionId, Literal, Origin, Pattern, Skeleton, Term,
};

/// What lies deeper in inlined bodies waits for the next round, which bounds the stack.
const MOST_INLINED_AT_ONCE: usize = 200;
/// How often the rest of a rule is written out. Past that it is shared, as a function.
const MOST_COPIES: usize = 4;
/// The library's functions that give their other argument when one is empty or zero.
const MONOIDS: [&str; 3] = ["list_append", "string_concat", "int_add"];

impl Reducer<'_, '_> {
    pub fn call_variant(
        &mut self,
        frame: &Frame,
        id: FunctionId,
        holes: Vec<Value>,
        span: Span,
    ) -> Outcome {
        let Some(key) = &self.variants.all[id].key else {
            return Outcome::Element(Element::new(Action::Call(id, self.terms(&holes)), span));
        };
        let (callee, mut holes) = (key.callee, holes.into_iter());
        let arguments: Vec<_> = key.moulds.iter().map(|it| it.fill(&mut holes, span)).collect();
        let is_monads = frame.site.is_some() && callee.runs == 0;
        let shortcut = is_monads.then(|| self.shortcut(callee.function, &arguments, span));
        shortcut.flatten().unwrap_or_else(|| self.call(callee, arguments, span))
    }

    fn call(&mut self, callee: Callee, arguments: Vec<Value>, span: Span) -> Outcome {
        let (monads, function) = (self.variants.monads, callee.function);
        let is_apply = monads.applied_by(function).is_some();
        if is_apply {
            for (position, argument) in arguments[1..].iter().enumerate() {
                if let Some(name) = monads.parameter_name(function, position) {
                    self.suggest(argument, name);
                }
            }
        }
        let closure = arguments.first().filter(|_| is_apply).and_then(Value::built).cloned();
        let body = match closure.as_ref().map(|it| (it.head, it)) {
            Some((Head::Call(maker), built)) => {
                let callee = Callee { runs: maker.runs + 1 + callee.runs, ..maker };
                return self.call(callee, [&built.parts, &arguments[1..]].concat(), built.span);
            }
            Some((Head::Constructor(it), _)) if !self.variants.limits.shared.contains(&it) => {
                Some((&monads.arms[&it].body, Some(it)))
            }
            None if monads.is_combinator(function)
                && self.variants.is_open(function, self.id)
                && (monads.is_plumbing(function)
                    || arguments.iter().any(Value::holds_function)) =>
            {
                monads.source.functions[function].skeleton().map(|body| (body, None))
            }
            _ => None,
        };
        if let Some((body, constructor)) = body {
            if self.inlining >= MOST_INLINED_AT_ONCE || self.nesting > DEEPEST + 1 {
                let call = Action::Call(self.variants.general(callee), self.terms(&arguments));
                return Outcome::Element(Element::new(call, span));
            }
            if self.afford(body, constructor) {
                self.variants.has_unfolded = true;
                let is_rule = constructor.is_some_and(|it| monads.is_rule(it));
                let site = (!is_rule).then(|| closure.map_or(span, |it| it.span));
                return self.enter(callee, arguments, site, span);
            }
        }
        if let Some((wrappers, _)) = monads.action(monads.signature(callee).1)
            && monads.can_run(function)
            && self.variants.behaviour(callee) == Behaviour::INERT
        {
            let action = Value::new(Head::Call(callee), arguments, span, true);
            let wrap = |inner, &it| Value::new(Head::Constructor(it), vec![inner], span, true);
            return Outcome::Values(vec![wrappers.iter().rev().fold(action, wrap)], span);
        }
        if self.variants.is_open(function, self.id) && !monads.takes_function(function) {
            let id = self.variants.general(callee);
            if let Some(trivial) = self.variants.trivial(id).cloned()
                && let Some(body) = trivial.skeleton()
                && self.afford(body, None)
            {
                self.variants.has_unfolded = true;
                return self.inline(&trivial, arguments, Some(span), span);
            }
        }
        Outcome::Element(self.residual(callee, &arguments, span))
    }

    /// A call that stays. A recursive function of the monad, such as a map, is specialised to the
    /// functions that it is given.
    pub fn residual(&mut self, callee: Callee, arguments: &[Value], span: Span) -> Element {
        let (monads, function) = (self.variants.monads, callee.function);
        let is_specialised = match monads.applied_by(function) {
            Some(_) => arguments[0].built().is_some_and(|closure| {
                matches!(closure.head, Head::Constructor(it) if self.variants.limits.shared.contains(&it))
            }),
            None => {
                monads.concerns(function)
                    && monads.is_recursive(function)
                    && monads.can_run(function)
                    && self.variants.is_open(function, self.id)
            }
        };
        let id = if is_specialised && arguments.iter().any(Value::holds_function) {
            self.variants.specialised(callee, arguments, self.id)
        } else {
            self.variants.general(callee)
        };
        self.variants.has_unfolded |= id != function;
        let mut holes = Vec::new();
        let moulds = self.variants.all[id].key.iter().flat_map(|key| &key.moulds);
        moulds.zip(arguments).for_each(|(mould, argument)| mould.holes_of(argument, &mut holes));
        Element::new(Action::Call(id, self.terms(&holes)), span)
    }

    /// Reads the body of the callee, or of the closure that it applies, and then runs its result.
    pub fn enter(
        &mut self,
        callee: Callee,
        mut arguments: Vec<Value>,
        site: Option<Span>,
        span: Span,
    ) -> Outcome {
        let monads = self.variants.monads;
        let function = &monads.source.functions[callee.function];
        let later = arguments.split_off(function.parameters.len());
        let closure = monads.applied_by(callee.function).and_then(|_| self.opened(&arguments[0]));
        self.inlining += 1;
        let outcome = match closure.filter(|_| arguments[0].built().is_some()) {
            Some((closure, _)) => self.apply(function, closure, arguments, site, span),
            None => self.inline(function, arguments, site, span),
        };
        self.inlining -= 1;
        let Some((wrappers, ty)) = monads.action(&function.results).filter(|_| callee.runs > 0)
        else {
            return outcome;
        };
        let span = match &outcome {
            Outcome::Values(_, span) | Outcome::Element(Element { span, .. }) => *span,
        };
        match self.closure(outcome, &wrappers, ty) {
            Ok(closure) => {
                let run = Callee { function: monads.apply(ty), runs: callee.runs - 1 };
                self.call(run, [vec![closure], later].concat(), span)
            }
            Err(failure) => Outcome::Element(failure),
        }
    }

    fn inline(
        &mut self,
        function: &Function,
        arguments: Vec<Value>,
        site: Option<Span>,
        span: Span,
    ) -> Outcome {
        let mut frame = Frame::new(function, site);
        for (&parameter, argument) in function.parameters.iter().zip(arguments) {
            let local = frame.local(parameter);
            self.pass(&mut frame, parameter, local, argument, span);
        }
        self.skeleton(&mut frame, function.skeleton().expect("only a body is inlined"))
    }

    /// Reads the arm of `apply` for `closure`, with the names that its λ gave to the arguments.
    fn apply(
        &mut self,
        apply: &Function,
        closure: ConstructorId,
        mut arguments: Vec<Value>,
        site: Option<Span>,
        span: Span,
    ) -> Outcome {
        let monads = self.variants.monads;
        let (arm, names) = (monads.arms[&closure], monads.lambda(closure).unwrap_or_default());
        let mut frame = Frame::new(apply, site);
        let given = apply.parameters[1..].iter().zip(arguments.split_off(1));
        self.bind(&mut frame, &arm.patterns, arguments, span);
        for (position, (&parameter, argument)) in given.enumerate() {
            let mut local = frame.local(parameter);
            if let Some(Some(name)) = names.get(position) {
                let rank = if site.is_some() { Rank::Borrowed } else { Rank::Own };
                local = Local { name: name.clone(), rank, ..local };
            }
            self.pass(&mut frame, parameter, local, argument, site.unwrap_or(arm.span));
        }
        self.skeleton(&mut frame, &arm.body)
    }

    /// Pays for a copy of `body`, if the budget allows. The user's own text adds to the budget.
    fn afford(&mut self, body: &Skeleton, closure: Option<ConstructorId>) -> bool {
        let cost = size(body);
        if let Some(closure) = closure.filter(|&it| self.variants.monads.is_rule(it)) {
            let copies = self.budget.copies.entry(closure).or_default();
            *copies += 1;
            match *copies {
                1 => self.budget.grant(cost),
                ..=MOST_COPIES => {}
                _ => {
                    self.variants.limits.shared.insert(closure);
                    return false;
                }
            }
        }
        let left = self.budget.elements.checked_sub(cost);
        self.budget.elements = left.unwrap_or(0);
        self.budget.inlined += usize::from(left.is_some());
        left.is_some()
    }

    /// The argument that a call is known to give back, as when a writer appends nothing.
    fn shortcut(&mut self, id: FunctionId, arguments: &[Value], span: Span) -> Option<Outcome> {
        let monads = self.variants.monads;
        let function = &monads.source.functions[id];
        if function.origin == Origin::Library && MONOIDS.contains(&function.label.as_str()) {
            let is_neutral = |value: &Value| match value {
                Value::Literal(Literal::Int(number)) => *number == 0.into(),
                Value::Literal(Literal::String(text)) => text.is_empty(),
                _ => self.opened(value).is_some_and(|(_, built)| built.parts.is_empty()),
            };
            let neutral = arguments.iter().position(is_neutral)?;
            return Some(Outcome::Values(vec![arguments[1 - neutral].clone()], span));
        }
        let is_open = self.variants.is_open(id, self.id) && !monads.is_procedure(id);
        let body = function.skeleton().filter(|body| is_open && body.bindings.is_empty())?;
        let Action::Match(terms, arms) = &body.last.action else { return None };
        let argument = |term: &Term| {
            let position =
                function.parameters.iter().position(|&it| *term == Term::Variable(it))?;
            Some(arguments[position].clone())
        };
        let tested: Vec<_> = terms.iter().map(argument).collect::<Option<_>>()?;
        let fits = |patterns: &[Pattern]| self.fit(patterns, &tested);
        let arm = arms.iter().find(|arm| fits(&arm.patterns) != Fit::No)?;
        let Action::Return(results) = &arm.body.last.action else { return None };
        let results = results.iter().map(argument).collect::<Option<_>>()?;
        let is_certain = fits(&arm.patterns) == Fit::Yes && arm.body.bindings.is_empty();
        is_certain.then_some(Outcome::Values(results, span))
    }
}
