//! Runs a body as far as its values are known, and writes down the rest with new variables.

use std::collections::HashMap;
use std::rc::Rc;

use indexmap::IndexMap;

use super::binding::Fit;
use super::draft::{Draft, Local, Locals, Rank, has_exit};
use super::patterns::{always_fit, is_catch_all};
use super::value::{Built, Head, Value};
use super::variants::{Budget, Key, Variants};
use crate::Span;
use crate::core::{
    Action, Arm, Binding, Element, Function, FunctionId, Pattern, Skeleton, Term, VariableId,
};

pub(super) struct Reducer<'r, 'a> {
    pub variants: &'r mut Variants<'a>,
    pub budget: &'r mut Budget,
    /// The variant that is being written.
    pub id: FunctionId,
    /// The parameters come first.
    pub locals: Locals,
    pub parameters: usize,
    /// The `let`s of the skeleton at hand.
    bindings: Vec<Binding>,
    /// What this path has found out about variables. It settles tests, and is never built again.
    pub known: IndexMap<VariableId, Rc<Built>>,
    /// How many branchings, and how many inlined bodies, are open.
    pub nesting: usize,
    pub inlining: usize,
}

/// One body that is being read.
pub(super) struct Frame<'f> {
    variables: Variables<'f>,
    pub values: HashMap<VariableId, Value>,
    /// For a body of the monad: the place in the user's rule that stands for all of it.
    pub site: Option<Span>,
}

enum Variables<'f> {
    Source(&'f Function),
    Draft(&'f Locals),
}

/// What a skeleton comes to, after the `let`s that it has added.
pub(super) enum Outcome {
    Values(Vec<Value>, Span),
    /// It has not been placed yet.
    Element(Element),
}

impl<'f> Frame<'f> {
    pub fn new(function: &'f Function, site: Option<Span>) -> Self {
        Frame { variables: Variables::Source(function), values: HashMap::new(), site }
    }

    pub fn of_draft(locals: &'f Locals) -> Self {
        Frame { variables: Variables::Draft(locals), values: HashMap::new(), site: None }
    }

    pub fn local(&self, variable: VariableId) -> Local {
        let local = match self.variables {
            Variables::Source(function) => Local::from(&function.variables[variable]),
            Variables::Draft(locals) => locals[variable].clone(),
        };
        let most = if self.site.is_some() { Rank::Borrowed } else { Rank::Own };
        Local { rank: local.rank.min(most), ..local }
    }
}

impl<'r, 'a> Reducer<'r, 'a> {
    pub fn new(variants: &'r mut Variants<'a>, id: FunctionId, budget: &'r mut Budget) -> Self {
        let (locals, bindings, known) = Default::default();
        Reducer {
            variants,
            budget,
            id,
            locals,
            parameters: 0,
            bindings,
            known,
            nesting: 0,
            inlining: 0,
        }
    }

    /// The first draft of a variant.
    pub fn start(mut self, key: &Key, parameters: Locals) -> Draft {
        let span = self.variants.all[self.id].function.span;
        let mut holes = parameters.indices().map(Value::Variable);
        let arguments = key.moulds.iter().map(|mould| mould.fill(&mut holes, span)).collect();
        (self.parameters, self.locals) = (parameters.len(), parameters);
        let outcome = self.enter(key.callee, arguments, None, span);
        self.draft(outcome)
    }

    pub fn again(mut self, draft: &Draft) -> Draft {
        let mut frame = Frame::of_draft(&draft.locals);
        for &parameter in &draft.parameters {
            frame
                .values
                .insert(parameter, Value::Variable(self.locals.push(frame.local(parameter))));
        }
        self.parameters = self.locals.len();
        let outcome = self.skeleton(&mut frame, &draft.body);
        self.draft(outcome)
    }

    fn draft(mut self, outcome: Outcome) -> Draft {
        let body = self.end(outcome);
        let parameters = self.locals.indices().take(self.parameters).collect();
        Draft { parameters, locals: self.locals, body }
    }

    /// What a `#rule` names keeps its own place, by which the name is found.
    fn span_in(&self, frame: &Frame, span: Span) -> Span {
        let is_named = || self.variants.monads.sources.rule_names(span).next().is_some();
        frame.site.filter(|_| !is_named()).unwrap_or(span)
    }

    pub fn skeleton(&mut self, frame: &mut Frame, skeleton: &Skeleton) -> Outcome {
        for Binding { patterns, element } in &skeleton.bindings {
            let span = self.span_in(frame, element.span);
            let failed = match self.element(frame, element) {
                Outcome::Values(values, _) => self.bind(frame, patterns, values, span),
                Outcome::Element(element) if has_exit(&element) => {
                    self.place(frame, patterns, element)
                }
                Outcome::Element(element) => Some(element),
            };
            if let Some(failed) = failed {
                return Outcome::Element(failed);
            }
        }
        self.element(frame, &skeleton.last)
    }

    fn element(&mut self, frame: &mut Frame, element: &Element) -> Outcome {
        let span = self.span_in(frame, element.span);
        let values = element.action.terms().iter().map(|term| self.value(frame, term, span));
        let values: Vec<_> = values.collect();
        let action = match &element.action {
            Action::Return(_) => return Outcome::Values(values, span),
            Action::Call(callee, _) => return self.call_variant(frame, *callee, values, span),
            Action::Match(_, arms) => return self.matching(frame, values, arms, span),
            Action::Branch(alternatives) => return self.branching(frame, alternatives, span),
            Action::Effect(effect, _) => Action::Effect(*effect, self.terms(&values)),
            Action::Measure(peak, amount) => {
                Action::Measure(*peak, Box::new(self.part(|it| it.skeleton(frame, amount))))
            }
        };
        Outcome::Element(Element::new(action, span))
    }

    fn branching(&mut self, frame: &mut Frame, alternatives: &[Skeleton], span: Span) -> Outcome {
        let may_start = |alternative: &&Skeleton| match alternative.bindings.first() {
            Some(Binding { patterns, element: Element { action: Action::Return(terms), .. } }) => {
                let values: Vec<_> = terms.iter().map(|it| self.value(frame, it, span)).collect();
                self.fit(patterns, &values) != Fit::No
            }
            _ => true,
        };
        let open: Vec<_> = alternatives.iter().filter(may_start).collect();
        if let [only] = open[..] {
            return self.skeleton(frame, only);
        }
        let parts = open.into_iter().map(|each| self.part(|it| it.skeleton(frame, each)));
        Outcome::Element(Element::new(Action::Branch(parts.collect()), span))
    }

    fn matching(
        &mut self,
        frame: &mut Frame,
        values: Vec<Value>,
        arms: &[Arm],
        span: Span,
    ) -> Outcome {
        let monads = self.variants.monads;
        let closure = |arm: &Arm| match arm.patterns[..] {
            [Pattern::Construct(it, _)] if monads.is_closure(it) => Some(it),
            _ => None,
        };
        let (mut open, mut is_settled) = (Vec::new(), false);
        for arm in
            arms.iter().filter(|it| closure(it).is_none_or(|it| self.variants.live.contains(&it)))
        {
            let fit = self.fit(&arm.patterns, &values);
            open.extend((fit != Fit::No).then_some(arm));
            if fit == Fit::Yes || closure(arm).is_none() && always_fit(monads.source, &arm.patterns)
            {
                is_settled = open.len() == 1;
                break;
            }
        }
        if is_settled {
            let failed = self.bind(frame, &open[0].patterns, values, span);
            return failed.map_or_else(|| self.skeleton(frame, &open[0].body), Outcome::Element);
        }
        // A function that no arm looks at stays known.
        let is_tested = |&column: &usize| {
            !values[column].holds_function()
                || open.iter().any(|it| !is_catch_all(&it.patterns[column]))
        };
        let (tested, passed): (Vec<_>, Vec<_>) = (0..values.len()).partition(is_tested);
        let terms: Vec<_> = tested.iter().map(|&column| self.term(&values[column])).collect();
        let mut reduced = Vec::new();
        for arm in open {
            let mut patterns = Vec::new();
            let body = self.part(|this| {
                for (&column, term) in tested.iter().zip(&terms) {
                    let (pattern, value) = this.pattern(frame, &arm.patterns[column], None, span);
                    this.learn(term, value);
                    patterns.push(pattern);
                }
                for &column in &passed {
                    if let Pattern::Variable(variable) = arm.patterns[column] {
                        frame.values.insert(variable, values[column].clone());
                    }
                }
                this.skeleton(frame, &arm.body)
            });
            reduced.push(Arm { patterns, body, span: self.span_in(frame, arm.span) });
        }
        Outcome::Element(Element::new(Action::Match(terms, reduced), span))
    }

    pub fn value(&self, frame: &Frame, term: &Term, span: Span) -> Value {
        match term {
            Term::Variable(variable) => frame.values[variable].clone(),
            Term::Literal(literal) => Value::Literal(literal.clone()),
            Term::Construct(it, fields) => {
                let parts = fields.iter().map(|field| self.value(frame, field, span)).collect();
                Value::new(
                    Head::Constructor(*it),
                    parts,
                    span,
                    self.variants.monads.is_closure(*it),
                )
            }
        }
    }

    pub fn terms(&mut self, values: &[Value]) -> Vec<Term> {
        values.iter().map(|value| self.term(value)).collect()
    }

    /// A call that was put off is made here, since its action is needed as a value.
    pub fn term(&mut self, value: &Value) -> Term {
        let built = match value {
            Value::Variable(variable) => return Term::Variable(*variable),
            Value::Literal(literal) => return Term::Literal(literal.clone()),
            Value::Built(built) => built,
        };
        match built.head {
            Head::Constructor(it) => Term::Construct(it, self.terms(&built.parts)),
            Head::Call(callee) => {
                let monads = self.variants.monads;
                let action = monads.action(monads.signature(callee).1);
                let (wrappers, ty) = action.expect("only the making of an action is put off");
                let call = self.residual(callee, &built.parts, built.span);
                Term::Variable(self.unwrap(call, &wrappers, ty))
            }
        }
    }

    pub fn push(&mut self, patterns: Vec<Pattern>, element: Element) {
        self.bindings.push(Binding { patterns, element });
    }

    /// A skeleton of its own, whose `let`s and findings stay inside it.
    fn part(&mut self, reduce: impl FnOnce(&mut Self) -> Outcome) -> Skeleton {
        let (outer, known) = (std::mem::take(&mut self.bindings), self.known.len());
        self.nesting += 1;
        let outcome = reduce(self);
        let skeleton = self.end(outcome);
        self.nesting -= 1;
        self.bindings = outer;
        self.known.truncate(known);
        skeleton
    }

    fn end(&mut self, outcome: Outcome) -> Skeleton {
        let last = match outcome {
            Outcome::Values(values, span) => {
                Element::new(Action::Return(self.terms(&values)), span)
            }
            Outcome::Element(element) => element,
        };
        Skeleton { bindings: std::mem::take(&mut self.bindings), last }
    }
}
