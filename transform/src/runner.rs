//! Core that runs a derived semantics, so that no engine needs to know of small steps.
//!
//! The naive run takes each step from the root: it walks down to the call in progress, and builds
//! every enclosing term again. This run takes the same steps by the same rules, but keeps the
//! enclosing terms on the stack until that call is done (refocusing). A step then costs the same
//! at any depth, and a run stays in the branch where it has stepped until it backtracks.

use std::collections::HashMap;

use skel_lang::Span;
use skel_lang::core::{
    Action, Binding, Body, ConstructorId, Effect, Element, Entry, Form, Function, FunctionId,
    Names, Origin, Pattern, Semantics, Site, Skeleton, Term, VariableId,
};

use crate::skeletons::{
    bind, binders, bound_by, declare_variable, failure, plain_variables, replace, terms,
    visit_stepping_mut,
};
use crate::{Derivation, Procedure, Rule, call_graph};

/// The big-step semantics, its one-step functions and its runner, over one set of types.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Combined {
    /// The source's functions are unchanged, and `entry` runs big-step.
    pub semantics: Semantics,
    pub small_step_entry: Option<FunctionId>,
    pub steppers: Vec<Stepper>,
}

/// The functions that a [`Combined`] has for one procedure, in the order of `Derivation::procedures`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Stepper {
    pub big_step: FunctionId,
    /// From a configuration to the next.
    pub step: FunctionId,
    /// Has the type of `big_step`, and runs small-step.
    pub small_step: FunctionId,
}

/// A runner that shows its configurations: `Effect::Probe(n)` means `probes[n]`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Traced {
    pub semantics: Semantics,
    pub probes: Vec<Probe>,
}

/// What a traced run shows. The values of `Start`, `Enter` and `Step` are one configuration.
#[derive(Clone, Debug)]
pub enum Probe {
    /// An outermost call of a procedure begins.
    Start { procedure: FunctionId },
    /// A call begins to step in place. Each of its arguments is at one of `holes`: a position in
    /// the configuration, then one in each constructor on the way down.
    Enter { holes: Vec<Vec<usize>> },
    /// The call of the latest open `Start` or `Enter` has its results.
    Leave,
    /// The innermost call has taken a step, by its rule for `constructor`.
    Step { procedure: FunctionId, constructor: ConstructorId, span: Span },
    /// In a big-step run: a call that is not a tail call is about to begin.
    Descend,
    /// In a big-step run: a call begins, with these arguments.
    Apply { procedure: FunctionId },
    /// In a big-step run: the call of the latest open `Descend` has these results.
    Conclude,
}

impl Derivation {
    /// The source, with an entry that evaluates each outermost call of a procedure by small steps.
    pub fn runner(&self) -> Semantics {
        Runner::build(self, false).into_traced().semantics
    }

    pub fn traced_runner(&self) -> Traced {
        Runner::build(self, true).into_traced()
    }

    pub fn combined(&self) -> Combined {
        let mut runner = Runner::build(self, false);
        let steps = runner.reserve(self.procedures().iter().map(|procedure| procedure.function));
        let mut steppers = Vec::new();
        for procedure in self.procedures() {
            let big_step = procedure.function;
            let mut function = runner.derived_function(procedure, "step");
            function.results = function.parameter_types();
            let mut body = procedure.body(&function, procedure.steps.iter().cloned());
            redirect(&mut body, &steps);
            function.body = Body::Skeleton(self.unwrap_measures(body));
            steppers.push(Stepper {
                big_step,
                step: runner.semantics.functions.push(function),
                small_step: runner.twins[&big_step],
            });
        }
        Combined {
            small_step_entry: runner.entry().map(|entry| entry.function),
            semantics: runner.semantics,
            steppers,
        }
    }

    /// A measure calls the source's own functions, which take no wrapper.
    fn unwrap_measures(&self, mut body: Skeleton) -> Skeleton {
        let mut unwrap = |element: &mut Element| {
            if let Action::Call(callee, arguments) = &mut element.action
                && self.procedure(*callee).is_some_and(|procedure| procedure.wrapper.is_some())
                && let [Term::Construct(_, fields)] = &mut arguments[..]
            {
                *arguments = std::mem::take(fields);
            }
        };
        visit_stepping_mut(&mut body, &mut |element| {
            if let Action::Measure(_, measure) = &mut element.action {
                measure.visit_mut(&mut unwrap);
            }
        });
        body
    }
}

fn redirect(body: &mut Skeleton, targets: &HashMap<FunctionId, FunctionId>) {
    visit_stepping_mut(body, &mut |element| {
        if let Action::Call(callee, _) = &mut element.action {
            *callee = *targets.get(callee).unwrap_or(callee);
        }
    });
}

struct Runner<'a> {
    derivation: &'a Derivation,
    semantics: Semantics,
    names: Names,
    /// For each procedure, the loop that takes its configuration to its results. A traced loop
    /// gives the other parameters of the final configuration too, before the results.
    loops: HashMap<FunctionId, FunctionId>,
    /// For each function that may call a procedure, the same function run small-step.
    twins: HashMap<FunctionId, FunctionId>,
    probes: Option<Vec<Probe>>,
}

impl<'a> Runner<'a> {
    fn build(derivation: &'a Derivation, traced: bool) -> Self {
        let original = &derivation.original;
        let mut semantics = Semantics { entry: original.entry, ..derivation.semantics().clone() };
        semantics.functions.raw[..original.functions.len()]
            .clone_from_slice(&original.functions.raw);
        let names = semantics.functions.iter().map(|function| &function.name).collect();
        let mut runner = Runner {
            derivation,
            semantics,
            names,
            loops: HashMap::new(),
            twins: HashMap::new(),
            probes: traced.then(Vec::new),
        };

        let procedures: Vec<_> =
            derivation.procedures().iter().map(|procedure| procedure.function).collect();
        runner.loops = runner.reserve(procedures.iter().copied());
        for procedure in derivation.procedures() {
            let function = runner.run_loop(procedure);
            runner.semantics.functions.push(function);
        }
        let callers = call_graph::callers(original, &procedures);
        runner.twins = runner.reserve(callers.iter().copied());
        for caller in callers {
            let function = runner.twin(caller);
            runner.semantics.functions.push(function);
        }
        runner
    }

    fn into_traced(mut self) -> Traced {
        self.semantics.entry = self.entry();
        Traced { semantics: self.semantics, probes: self.probes.unwrap_or_default() }
    }

    fn entry(&self) -> Option<Entry> {
        self.semantics.entry.map(|entry| Entry {
            function: *self.twins.get(&entry.function).unwrap_or(&entry.function),
            ..entry
        })
    }

    /// The ids that counterparts of `functions` will get, if they are the next to be added.
    fn reserve(
        &self,
        functions: impl Iterator<Item = FunctionId>,
    ) -> HashMap<FunctionId, FunctionId> {
        functions.zip((self.semantics.functions.len()..).map(FunctionId::new)).collect()
    }

    fn derived_function(&mut self, procedure: &Procedure, prefix: &str) -> Function {
        let source = &self.derivation.semantics().functions[procedure.function];
        let name = self.names.fresh(&format!("{prefix}_{}", source.name));
        Function {
            name,
            form: Form::Function,
            origin: Origin::Derived,
            doc: String::new(),
            ..source.clone()
        }
    }

    fn twin(&mut self, id: FunctionId) -> Function {
        let mut twin = self.derivation.original.functions[id].clone();
        twin.name = self.names.fresh(&format!("{}_small_step", twin.name));
        let Some(procedure) = self.derivation.procedure(id) else {
            twin.skeleton_mut().into_iter().for_each(|body| redirect(body, &self.twins));
            return twin;
        };
        let span = twin.span;
        let configuration = procedure.wrap(terms(&twin.parameters));
        let mut body = Skeleton::from(Element::new(
            Action::Call(self.loops[&id], configuration.clone()),
            span,
        ));
        if self.probes.is_some() {
            let results: Vec<_> = twin
                .results
                .clone()
                .into_iter()
                .map(|ty| declare_variable(&mut twin, "result", ty))
                .collect();
            let patterns =
                [vec![Pattern::Wildcard; configuration.len() - 1], binders(&results)].concat();
            let finish = self.probe(
                Probe::Leave,
                Vec::new(),
                span,
                Element::new(Action::Return(terms(&results)), span).into(),
            );
            body = self.probe(
                Probe::Start { procedure: id },
                configuration,
                span,
                bind(body, patterns, finish),
            );
        }
        Function {
            body: Body::Skeleton(body),
            form: Form::Function,
            origin: Origin::Derived,
            ..twin
        }
    }

    fn run_loop(&mut self, procedure: &Procedure) -> Function {
        let mut function = self.derived_function(procedure, "run");
        if self.probes.is_some() {
            function.results =
                [without(function.parameter_types(), procedure.subject), function.results].concat();
        }
        let rules = procedure.steps.iter().map(|rule| Rule {
            body: self.refocus(procedure, rule, rule.body.clone()),
            ..rule.clone()
        });
        let body = procedure.body(&function, rules.collect::<Vec<_>>());
        function.body = Body::Skeleton(self.derivation.unwrap_measures(body));
        function
    }

    fn refocus(&mut self, procedure: &Procedure, rule: &Rule, skeleton: Skeleton) -> Skeleton {
        let Skeleton { mut bindings, mut last } = skeleton;
        let end = match last.action {
            Action::Return(next) => self.step(procedure, rule, next, last.site, last.span),
            Action::Branch(alternatives) if procedure.calls.contains_key(&last.site) => {
                self.descend(procedure, rule, alternatives)
            }
            _ => {
                for part in last.action.parts_mut() {
                    *part = self.refocus(
                        procedure,
                        rule,
                        std::mem::replace(part, failure(last.span).into()),
                    );
                }
                last.into()
            }
        };
        bindings.extend(end.bindings);
        Skeleton { bindings, last: end.last }
    }

    /// Takes the step to `next`, and goes on from there.
    fn step(
        &mut self,
        procedure: &Procedure,
        rule: &Rule,
        next: Vec<Term>,
        site: Site,
        span: Span,
    ) -> Skeleton {
        let action = match &next[procedure.subject] {
            Term::Construct(_, results) if site == Site::default() => {
                let others = if self.probes.is_some() {
                    without(next.clone(), procedure.subject)
                } else {
                    Vec::new()
                };
                Action::Return([others, results.clone()].concat())
            }
            _ => Action::Call(self.loops[&procedure.function], next.clone()),
        };
        let probe =
            Probe::Step { procedure: procedure.function, constructor: rule.constructor, span };
        let rest = self.probe(probe, next, span, Element::new(action, span).into());
        bind(Element::new(Action::Effect(Effect::Step, Vec::new()), span).into(), Vec::new(), rest)
    }

    /// Of the two alternatives of a reused call, repeats the first until the second applies.
    fn descend(
        &mut self,
        procedure: &Procedure,
        rule: &Rule,
        alternatives: Vec<Skeleton>,
    ) -> Skeleton {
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
        let mut results = rest.bindings.remove(0).patterns;
        let call = Element::new(Action::Call(self.loops[&callee], arguments.clone()), span).into();
        let Some(&Procedure { subject, ret, .. }) =
            self.derivation.procedure(callee).filter(|_| self.probes.is_some())
        else {
            return bind(call, results, self.refocus(procedure, rule, rest));
        };

        // Nothing reads what a finished call left in its arguments, but a trace shows it.
        let variables = bound_by(&stepped);
        let mut left = terms(&variables);
        left[subject] = Term::Construct(ret, terms(&bound_by(&results)));
        let spent = plain_variables(&arguments);
        rest.visit_mut(&mut |element| replace(element.action.terms_mut(), &spent, &left));
        results.splice(..0, binders(&without(variables.clone(), subject)));

        let mut configuration = inside.last.action.terms().to_vec();
        let holes =
            variables.iter().filter_map(|&variable| path_to(variable, &configuration)).collect();
        replace(&mut configuration, &variables, &arguments);
        let rest = self.refocus(procedure, rule, rest);
        let rest = self.probe(Probe::Leave, Vec::new(), span, rest);
        self.probe(Probe::Enter { holes }, configuration, span, bind(call, results, rest))
    }

    /// `rest`, after a probe if the run is traced.
    fn probe(&mut self, probe: Probe, values: Vec<Term>, span: Span, rest: Skeleton) -> Skeleton {
        let Some(probes) = &mut self.probes else {
            return rest;
        };
        probes.push(probe);
        let effect = Effect::Probe(probes.len() as u32 - 1);
        bind(Element::new(Action::Effect(effect, values), span).into(), Vec::new(), rest)
    }
}

fn without<Item>(mut items: Vec<Item>, position: usize) -> Vec<Item> {
    items.remove(position);
    items
}

fn path_to(variable: VariableId, terms: &[Term]) -> Option<Vec<usize>> {
    terms.iter().enumerate().find_map(|(position, term)| match term {
        Term::Construct(_, fields) => Some([vec![position], path_to(variable, fields)?].concat()),
        _ => (*term == Term::Variable(variable)).then(|| vec![position]),
    })
}
