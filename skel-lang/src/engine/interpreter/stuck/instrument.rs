//! Puts a probe before whatever can fail, so that the last probe of a path tells why it failed.
//!
//! The probed semantics must plan as well as the plain one, or a long run would keep a choice point
//! for each branching. The plan may test an alternative before its probes have run, and then skip
//! it; so a branching has a probe of its own, which comes again after each call of a rule in it.

use std::collections::{HashMap, HashSet};

use indexmap::IndexSet;

use crate::Span;
use crate::core::{
    Action, Binding, Body, ConstructorId, Effect, Element, Form, Function, FunctionId, Origin,
    Pattern, Semantics, Shape, Skeleton, Term, TypeId, Variable, VariableId,
};
use crate::engine::plan::call_graph;

/// Which functions get probes.
#[derive(Clone, Copy)]
pub(super) enum Reach {
    /// The entry, the procedures or else the recursive functions, and whatever calls those.
    Rules,
    /// Every function of the semantics itself.
    Filters,
}

pub(super) struct Point {
    pub function: FunctionId,
    /// The constructor that the enclosing rule is for.
    pub rule: Option<ConstructorId>,
    pub span: Span,
    pub failure: Failure,
    /// The variables whose values open the probe's sample.
    pub shown: Vec<VariableId>,
}

/// What it means for a probe to be the last.
pub(super) enum Failure {
    /// This call has no result. The sample ends with its arguments.
    Call(FunctionId),
    /// The terms of a `let` do not fit its pattern.
    Terms,
    /// The values that end the sample do not fit the pattern of their `let`.
    Results,
    /// No arm fits the terms that end the sample.
    Match,
    /// No alternative gets past the premises at these places.
    Branch(Vec<Span>),
    /// No alternative goes on from the results, in the sample, of a call that they all make.
    Shared(FunctionId),
}

impl Point {
    /// The function of the semantics that has no result here, and where its arguments start.
    pub fn filter(&self, semantics: &Semantics) -> Option<(FunctionId, usize)> {
        let Failure::Call(callee) = self.failure else {
            return None;
        };
        is_own(&semantics.functions[callee]).then_some((callee, self.shown.len()))
    }
}

pub(super) fn instrument(semantics: &Semantics, reach: Reach) -> (Semantics, Vec<Point>) {
    let probed = match reach {
        Reach::Rules => rules(semantics),
        Reach::Filters => {
            let ids = semantics.functions.indices();
            ids.filter(|&id| is_own(&semantics.functions[id])).collect()
        }
    };
    let mut result = semantics.clone();
    let mut points = Vec::new();
    for (id, function) in result.functions.iter_mut_enumerated() {
        if probed.contains(&id)
            && let Some(mut body) = function.skeleton().cloned()
        {
            let mut instrumenter = Instrumenter {
                semantics,
                probed: &probed,
                id,
                function,
                points: &mut points,
                shared: HashMap::new(),
            };
            instrumenter.skeleton(&mut body, Context::default());
            function.body = Body::Skeleton(body);
        }
    }
    (result, points)
}

fn is_own(function: &Function) -> bool {
    matches!(function.origin, Origin::Semantics | Origin::Derived)
        && matches!(function.body, Body::Skeleton(_))
}

fn rules(semantics: &Semantics) -> HashSet<FunctionId> {
    let is_declared = |function: &Function| matches!(function.form, Form::Procedure | Form::Hook);
    let any_declared = semantics.functions.iter().any(is_declared);
    let mut rules = HashSet::new();
    for component in call_graph::components(semantics) {
        let functions = component.functions.iter().map(|&id| &semantics.functions[id]);
        let mut is_rule = false;
        for function in functions {
            is_rule |= is_declared(function)
                || component.recursive && function.origin == Origin::Derived
                || component.recursive && !any_declared && is_own(function);
            function.skeleton().into_iter().for_each(|body| {
                body.visit(&mut |element| {
                    is_rule |= matches!(&element.action, Action::Call(it, _) if rules.contains(it));
                });
            });
        }
        if is_rule {
            rules.extend(component.functions);
        }
    }
    rules.extend(semantics.entry.map(|entry| entry.function));
    rules.retain(|&id| {
        let function = &semantics.functions[id];
        function.origin != Origin::Library && matches!(function.body, Body::Skeleton(_))
    });
    rules
}

struct Instrumenter<'a> {
    semantics: &'a Semantics,
    probed: &'a HashSet<FunctionId>,
    id: FunctionId,
    function: &'a mut Function,
    points: &'a mut Vec<Point>,
    /// The probe after the calls of a rule in a branching. They have one number, so that the plan
    /// can share it as it shares the call.
    shared: HashMap<(usize, FunctionId), usize>,
}

#[derive(Clone, Copy, Default)]
struct Context {
    rule: Option<ConstructorId>,
    /// The probe of the innermost branching.
    branch: Option<usize>,
}

impl Instrumenter<'_> {
    fn skeleton(&mut self, skeleton: &mut Skeleton, mut context: Context) {
        let mut out = Vec::new();
        for mut binding in std::mem::take(&mut skeleton.bindings) {
            let refutable = binding.patterns.iter().any(|it| self.is_refutable(it));
            self.element(&mut binding.element, context, &mut out);
            let (span, terms) = (binding.element.span, binding.element.action.terms());
            let (rule_called, shown) = match binding.element.action {
                Action::Return(_) => {
                    if refutable {
                        let point = self.point(context, span, Failure::Terms, variables(terms));
                        out.push(self.probe(point, Vec::new()));
                    }
                    if context.branch.is_some() {
                        context.rule = context.rule.or(self.rule(terms, &binding.patterns));
                    }
                    out.push(binding);
                    continue;
                }
                // Holding a rule's arguments while it runs would cost memory.
                Action::Call(callee, _) if self.probed.contains(&callee) => {
                    (Some(callee), Vec::new())
                }
                Action::Call(..) => (None, variables(terms)),
                _ => (None, Vec::new()),
            };
            let shared = context.branch.zip(rule_called);
            let types =
                self.types_of(&binding.element.action).filter(|_| refutable || shared.is_some());
            let Some(types) = types else {
                out.push(binding);
                continue;
            };
            let variable = |ty| Variable::temporary("", ty);
            let results = types.into_iter().map(|ty| self.function.variables.push(variable(ty)));
            let results: Vec<_> = results.collect();
            let terms: Vec<_> = results.iter().copied().map(Term::Variable).collect();
            let binders = results.into_iter().map(Pattern::Variable).collect();
            let patterns = std::mem::replace(&mut binding.patterns, binders);
            out.push(binding);
            if let Some((branch, callee)) = shared {
                let known = self.shared.get(&(branch, callee)).copied();
                let point = known.unwrap_or_else(|| {
                    let Point { span, rule, .. } = self.points[branch];
                    self.point(
                        Context { rule, ..context },
                        span,
                        Failure::Shared(callee),
                        Vec::new(),
                    )
                });
                self.shared.insert((branch, callee), point);
                out.push(self.probe(point, terms.clone()));
            }
            if refutable {
                let point = self.point(context, span, Failure::Results, shown);
                out.push(self.probe(point, terms.clone()));
            }
            let element = Element::new(Action::Return(terms), span);
            out.push(Binding { patterns, element });
        }
        self.element(&mut skeleton.last, context, &mut out);
        skeleton.bindings = out;
    }

    /// Adds the probe that comes before an element, and probes its parts.
    fn element(&mut self, element: &mut Element, context: Context, out: &mut Vec<Binding>) {
        let span = element.span;
        match &mut element.action {
            Action::Call(callee, arguments) if !self.probed.contains(callee) => {
                let point = self.point(context, span, Failure::Call(*callee), variables(arguments));
                out.push(self.probe(point, arguments.clone()));
            }
            Action::Match(terms, arms) => {
                // Arms that name rules are usually the first thing in a function.
                let opens = out.is_empty() && context.rule.is_none() && context.branch.is_none();
                let parameters = self.function.parameters.iter().copied().filter(|_| opens);
                let shown: IndexSet<_> = variables(terms).into_iter().chain(parameters).collect();
                let point = self.point(context, span, Failure::Match, Vec::from_iter(shown));
                out.push(self.probe(point, terms.clone()));
                for arm in arms {
                    let rule = context.rule.or(self.rule(terms, &arm.patterns));
                    self.skeleton(&mut arm.body, Context { rule, ..context });
                }
            }
            Action::Branch(alternatives) => {
                let (premises, shown) = self.leading(alternatives);
                let point = self.point(context, span, Failure::Branch(premises), shown);
                out.push(self.probe(point, Vec::new()));
                let branch = Some(point);
                for alternative in alternatives {
                    self.skeleton(alternative, Context { branch, ..context });
                }
            }
            _ => {}
        }
    }

    /// The first premise of each alternative, and the outer variables that they read before they
    /// call a rule.
    fn leading(&self, alternatives: &[Skeleton]) -> (Vec<Span>, Vec<VariableId>) {
        let mut premises = Vec::new();
        let mut shown = IndexSet::new();
        for alternative in alternatives {
            let mut inner = HashSet::new();
            let mut places: Option<Span> = None;
            for Binding { patterns, element } in &alternative.bindings {
                let read = match &element.action {
                    Action::Effect(..) | Action::Measure(..) => continue,
                    Action::Call(callee, _) if self.probed.contains(callee) => break,
                    Action::Branch(_) | Action::Match(..) => break,
                    Action::Call(_, terms) | Action::Return(terms) => variables(terms),
                };
                places.get_or_insert(element.span);
                shown.extend(read.into_iter().filter(|it| !inner.contains(it)));
                for pattern in patterns {
                    pattern.visit_variables(&mut |variable| _ = inner.insert(variable));
                }
            }
            if places.is_none() && alternative.bindings.is_empty() {
                shown.extend(variables(alternative.last.action.terms()));
                places = Some(alternative.last.span);
            }
            premises.extend(places);
        }
        (premises, Vec::from_iter(shown))
    }

    /// The constructor that names a rule, if these patterns take a parameter apart.
    fn rule(&self, terms: &[Term], patterns: &[Pattern]) -> Option<ConstructorId> {
        terms.iter().zip(patterns).find_map(|pair| match pair {
            (Term::Variable(it), pattern) if self.function.parameters.contains(it) => {
                self.telling_constructor(pattern)
            }
            _ => None,
        })
    }

    /// For a list of instructions, that of the first instruction.
    fn telling_constructor(&self, pattern: &Pattern) -> Option<ConstructorId> {
        let Pattern::Construct(constructor, fields) = pattern else {
            return None;
        };
        let inner = || fields.iter().find_map(|it| self.telling_constructor(it));
        match self.semantics.shape_of(self.semantics.constructors[*constructor].owner)? {
            Shape::Closure => None,
            Shape::Tuple | Shape::Record(_) => inner(),
            Shape::List | Shape::Option => inner().or(Some(*constructor)),
            Shape::Plain | Shape::Bool => Some(*constructor),
        }
    }

    fn is_refutable(&self, pattern: &Pattern) -> bool {
        match pattern {
            Pattern::Wildcard | Pattern::Variable(_) => false,
            Pattern::Literal(_) => true,
            Pattern::Construct(constructor, fields) => {
                let owner = self.semantics.constructors[*constructor].owner;
                self.semantics.constructors_of(owner).len() > 1
                    || fields.iter().any(|field| self.is_refutable(field))
            }
        }
    }

    /// The types of its values. There are none to find if it never has a result.
    fn types_of(&self, action: &Action) -> Option<Vec<TypeId>> {
        let type_of = |term: &Term| match term {
            Term::Variable(variable) => Some(self.function.variables[*variable].ty),
            Term::Construct(constructor, _) => {
                Some(self.semantics.constructors[*constructor].owner)
            }
            Term::Literal(literal) => crate::engine::plan::type_of_literal(self.semantics, literal),
        };
        match action {
            Action::Return(terms) => terms.iter().map(type_of).collect(),
            Action::Call(callee, _) => Some(self.semantics.functions[*callee].results.clone()),
            _ => action.parts().find_map(|part| self.types_of(&part.last.action)),
        }
    }

    fn point(
        &mut self,
        at: Context,
        span: Span,
        failure: Failure,
        shown: Vec<VariableId>,
    ) -> usize {
        self.points.push(Point { function: self.id, rule: at.rule, span, failure, shown });
        self.points.len() - 1
    }

    fn probe(&self, point: usize, more: Vec<Term>) -> Binding {
        let Point { shown, span, .. } = &self.points[point];
        let terms = shown.iter().copied().map(Term::Variable).chain(more);
        let action = Action::Effect(Effect::Probe(point as u32), terms.collect());
        Binding { patterns: Vec::new(), element: Element::new(action, *span) }
    }
}

fn variables(terms: &[Term]) -> Vec<VariableId> {
    let mut variables = IndexSet::new();
    for term in terms {
        term.visit_variables(&mut |variable| _ = variables.insert(variable));
    }
    Vec::from_iter(variables)
}
