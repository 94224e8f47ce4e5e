//! The loop that runs one procedure of the paper's style or the textbook's.
//!
//! The naive run takes each step from the root: it walks down to the call in progress, and builds
//! every enclosing term again. This run takes the same steps by the same rules, but keeps the
//! enclosing terms on the stack until that call is done (refocusing). A step then costs the same
//! at any depth, and a run stays in the branch where it has stepped until it backtracks.

use skel_lang::Span;
use skel_lang::core::{
    Action, Arm, Binding, Body, ConstructorId, Element, Function, FunctionId, Pattern, Site,
    Skeleton, Term, VariableId,
};

use super::{Probe, Runner};
use crate::skeletons::{
    bind, binders, bound_by, declare_variable, failure, pick, plain_variables, replace, terms,
};
use crate::{Procedure, Role, Rule, Style};

/// The last argument of the loop of a procedure that has a closure: whether its term is directly
/// inside one. A traced run keeps there the environments around that closure.
#[derive(Clone, Copy)]
pub(super) struct Whereabouts {
    open: ConstructorId,
    enclosed: ConstructorId,
}

/// The loop that is being written.
#[derive(Clone, Copy)]
struct Loop<'a> {
    procedure: &'a Procedure,
    rule: &'a Rule,
    whereabouts: Option<VariableId>,
}

impl Runner<'_> {
    pub(super) fn declare_whereabouts(&mut self, procedure: &Procedure) {
        if self.derivation.layout(procedure.function).closure.is_none() {
            return;
        }
        let function = &self.derivation.semantics().functions[procedure.function];
        let around = pick(&function.parameter_types(), &self.shown_environments(procedure));
        let (semantics, supply, span) = (&mut self.semantics, &mut self.supply, function.span);
        let doc =
            "Whether the term that a run has come to is directly inside a closure.".to_owned();
        let ty = supply.ty(semantics, &format!("{}_whereabouts", function.name), doc, span);
        let open = supply.constructor(semantics, "Open", ty, Vec::new(), span);
        let enclosed = supply.constructor(semantics, "Enclosed", ty, around, span);
        self.whereabouts.insert(procedure.function, Whereabouts { open, enclosed });
    }

    fn shown_environments(&self, procedure: &Procedure) -> Vec<usize> {
        let layout = self.derivation.layout(procedure.function);
        self.probes.as_ref().map_or(Vec::new(), |_| layout.positions(Role::Environment))
    }

    /// The parameters that a loop gives back, before the fields of `Ret_p`. In the paper's style
    /// nothing reads what a finished call left in them, but a trace shows it.
    fn carried(&self, procedure: FunctionId) -> Vec<usize> {
        let is_read = self.probes.is_some() || self.derivation.style() == Style::Textbook;
        if is_read { self.derivation.layout(procedure).positions(Role::State) } else { Vec::new() }
    }

    /// Runs a call from its start to its end.
    fn enter(&self, callee: FunctionId, mut configuration: Vec<Term>, span: Span) -> Skeleton {
        let open = self.whereabouts.get(&callee).map(|it| Term::Construct(it.open, Vec::new()));
        configuration.extend(open);
        Element::new(Action::Call(self.loops[&callee], configuration), span).into()
    }

    /// The body of `twin`, which has the type of the source's procedure.
    pub(super) fn outermost_call(
        &mut self,
        procedure: &Procedure,
        twin: &mut Function,
    ) -> Skeleton {
        let (id, span) = (procedure.function, twin.span);
        let configuration = self.derivation.wrap(id, terms(&twin.parameters));
        let call = self.enter(id, configuration.clone(), span);
        if self.probes.is_none() && self.derivation.style() == Style::Paper {
            return call;
        }
        let types = self.derivation.semantics().functions[id].parameter_types();
        let mut declare = |&ty: &_| declare_variable(twin, "result", ty);
        let last = Vec::from_iter(types.iter().map(&mut declare));
        let fields = self.semantics.constructors[procedure.ret].fields.iter();
        let fields = Vec::from_iter(fields.map(declare));
        let patterns = binders(&[pick(&last, &self.carried(id)), fields.clone()].concat());
        let results = self.derivation.layout(id).give(twin, &last, &fields);
        let finish = self.probe(Probe::Leave, Vec::new(), span, results);
        self.probe(
            Probe::Start { procedure: id },
            configuration,
            span,
            bind(call, patterns, finish),
        )
    }

    pub(super) fn run_loop(&mut self, procedure: &Procedure) -> Function {
        let id = procedure.function;
        let mut function = self.derived_function(procedure, "run");
        let fields = self.semantics.constructors[procedure.ret].fields.clone();
        function.results = [pick(&function.parameter_types(), &self.carried(id)), fields].concat();
        let whereabouts = self.whereabouts.get(&id).map(|it| {
            declare_variable(
                &mut function,
                "whereabouts",
                self.semantics.constructors[it.open].owner,
            )
        });
        function.parameters.extend(whereabouts);
        let mut rules = procedure.steps.clone();
        for rule in &mut rules {
            let body = std::mem::replace(&mut rule.body, failure(rule.span).into());
            let at = Loop { procedure, rule, whereabouts };
            rule.body = match self.derivation.layout(id).closure == Some(rule.constructor) {
                true => self.closure(at, &mut function),
                false => self.refocus(at, body),
            };
        }
        let body = procedure.body(&function, rules);
        function.body = Body::Skeleton(self.derivation.unwrap_measures(body));
        function
    }

    fn refocus(&mut self, at: Loop, skeleton: Skeleton) -> Skeleton {
        let Skeleton { mut bindings, mut last } = skeleton;
        let end = match last.action {
            Action::Return(next) => self.step(at, next, last.site, last.span),
            Action::Branch(alternatives) if at.procedure.calls.contains_key(&last.site) => {
                self.descend(at, alternatives)
            }
            _ => {
                for part in last.action.parts_mut() {
                    *part = self.refocus(at, std::mem::replace(part, failure(last.span).into()));
                }
                last.into()
            }
        };
        bindings.extend(end.bindings);
        Skeleton { bindings, last: end.last }
    }

    /// Takes the step to `next`, and goes on from there.
    fn step(&mut self, at: Loop, next: Vec<Term>, site: Site, span: Span) -> Skeleton {
        let id = at.procedure.function;
        let action = match &next[at.procedure.subject] {
            Term::Construct(_, results) if site == Site::default() => {
                Action::Return([pick(&next, &self.carried(id)), results.clone()].concat())
            }
            _ => {
                let whereabouts = at.whereabouts.map(Term::Variable);
                Action::Call(self.loops[&id], next.iter().cloned().chain(whereabouts).collect())
            }
        };
        self.count_step(id, at.rule, next, span, Element::new(action, span).into())
    }

    /// Of the two alternatives of a reused call, repeats the first until the second applies.
    fn descend(&mut self, at: Loop, alternatives: Vec<Skeleton>) -> Skeleton {
        let Ok([mut inside, mut rest]) = <[Skeleton; 2]>::try_from(alternatives) else {
            unreachable!("a reused call has two alternatives")
        };
        let Binding {
            patterns: stepped,
            element: Element { action: Action::Call(callee, arguments), span, .. },
        } = inside.bindings.remove(0)
        else {
            unreachable!("a reused call starts with a step of its callee")
        };
        let (stepped, carried) = (bound_by(&stepped), self.carried(callee));
        let (left, fields) = (pick(&stepped, &carried), rest.bindings.remove(0).patterns);
        let (mut spent, mut remains) = (pick(&arguments, &carried), terms(&left));
        if let Some(callee) = self.derivation.procedure(callee).filter(|_| self.probes.is_some()) {
            spent.push(arguments[callee.subject].clone());
            remains.push(Term::Construct(callee.ret, terms(&bound_by(&fields))));
        }
        let (spent, results) = (plain_variables(&spent), [binders(&left), fields].concat());
        if !spent.is_empty() {
            rest.visit_mut(&mut |element| replace(element.action.terms_mut(), &spent, &remains));
        }

        let mut configuration = inside.last.action.terms().to_vec();
        let holes = stepped.iter().map(|&it| path_to(it, &configuration).unwrap_or_default());
        let enter = Probe::Enter { holes: holes.collect() };
        replace(&mut configuration, &stepped, &arguments);
        let rest = self.refocus(at, rest);
        let rest = self.probe(Probe::Leave, Vec::new(), span, rest);
        let call = bind(self.enter(callee, arguments, span), results, rest);
        self.probe(enter, configuration, span, call)
    }

    /// The rule of a closure. One that is directly inside another takes that one's place, on the
    /// stack too.
    fn closure(&mut self, at: Loop, function: &mut Function) -> Skeleton {
        let Loop { procedure, rule, whereabouts } = at;
        let (id, span, subject) = (procedure.function, rule.span, procedure.subject);
        let Whereabouts { open, enclosed } = self.whereabouts[&id];
        let environments = self.derivation.layout(id).positions(Role::Environment);
        let mut inner = terms(&procedure.parameters);
        for (&position, &field) in environments.iter().chain([&subject]).zip(&rule.fields) {
            inner[position] = Term::Variable(field);
        }
        let mut holes = Vec::from_iter((0..inner.len()).map(|position| vec![position]));
        environments.iter().for_each(|&position| holes[position].clear());
        holes[subject].push(environments.len());
        let shown = self.shown_environments(procedure);
        let run_inside = |outer: &[Term]| {
            let around = Term::Construct(enclosed, pick(outer, &shown));
            let arguments = inner.iter().cloned().chain([around]).collect();
            Skeleton::from(Element::new(Action::Call(self.loops[&id], arguments), span))
        };
        let mut copy = |position: &usize| {
            let own = function.variables[procedure.parameters[*position]].clone();
            function.variables.push(own)
        };

        let here = procedure.configuration(rule.constructor, terms(&rule.fields));
        let (around, mut outer) = (Vec::from_iter(shown.iter().map(&mut copy)), here.clone());
        shown.iter().zip(&around).for_each(|(&at, &name)| outer[at] = Term::Variable(name));
        let (first, again) = (run_inside(&here), run_inside(&outer));
        let again = self.probe(Probe::Enter { holes: holes.clone() }, outer.clone(), span, again);
        let again = self.count_step(id, rule, outer, span, again);
        let again = self.probe(Probe::Leave, Vec::new(), span, again);

        let states = Vec::from_iter(self.carried(id).iter().map(copy));
        let types = self.semantics.constructors[procedure.ret].fields.clone();
        let values =
            Vec::from_iter(types.into_iter().map(|ty| declare_variable(function, "v", ty)));
        let mut done = procedure.configuration(procedure.ret, terms(&values));
        replace(&mut done, &pick(&procedure.parameters, &self.carried(id)), &terms(&states));
        let finish = self.step(at, done, Site::default(), span);
        let finish = self.probe(Probe::Leave, Vec::new(), span, finish);
        let first = bind(first, binders(&[states, values].concat()), finish);
        let first = self.probe(Probe::Enter { holes }, here, span, first);

        let arm = |constructor, fields, body| Arm {
            patterns: vec![Pattern::Construct(constructor, fields)],
            body,
            span,
        };
        let arms = vec![arm(open, Vec::new(), first), arm(enclosed, binders(&around), again)];
        Element::new(Action::Match(terms(whereabouts.as_slice()), arms), span).into()
    }
}

fn path_to(variable: VariableId, terms: &[Term]) -> Option<Vec<usize>> {
    terms.iter().enumerate().find_map(|(position, term)| match term {
        Term::Construct(_, fields) => Some([vec![position], path_to(variable, fields)?].concat()),
        _ => (*term == Term::Variable(variable)).then(|| vec![position]),
    })
}
