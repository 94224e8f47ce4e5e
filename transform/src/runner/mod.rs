//! Core that runs a derived semantics, so that no engine needs to know of small steps.

mod machine;
mod refocus;

use std::collections::HashMap;

use skel_lang::Span;
use skel_lang::core::{
    Action, Body, ConstructorId, Effect, Element, Entry, Form, Function, FunctionId, Origin,
    Semantics, Skeleton, Term,
};

use crate::skeletons::{bind, visit_stepping_mut};
use crate::supply::Supply;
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
    /// From a configuration to the next. All procedures of a machine have the same.
    pub step: FunctionId,
    /// Has the type of `big_step`, and runs small-step.
    pub small_step: FunctionId,
    /// For a machine: from the arguments of `big_step` to its first state.
    pub start: Option<FunctionId>,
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
    /// the configuration, then one in each constructor on the way down. An environment
    /// has an empty path, since it does not change.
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

impl Combined {
    /// With no small step at all.
    pub fn big_step(semantics: &Semantics) -> Combined {
        Combined { semantics: semantics.clone(), small_step_entry: None, steppers: Vec::new() }
    }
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
        let steppers = match self.machine() {
            Some(machine) => runner.machine_steppers(machine),
            None => runner.steppers(),
        };
        Combined {
            small_step_entry: runner.entry().map(|entry| entry.function),
            semantics: runner.semantics,
            steppers,
        }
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
    supply: Supply,
    /// For each procedure, the loop that takes its configuration to its results.
    loops: HashMap<FunctionId, FunctionId>,
    whereabouts: HashMap<FunctionId, refocus::Whereabouts>,
    /// For each function that may call a procedure, the same function run small-step.
    twins: HashMap<FunctionId, FunctionId>,
    probes: Option<Vec<Probe>>,
}

impl<'a> Runner<'a> {
    fn build(derivation: &'a Derivation, traced: bool) -> Self {
        let semantics = derivation.extended_source();
        let (loops, whereabouts, twins) = Default::default();
        let (supply, probes) = (Supply::new(&semantics), traced.then(Vec::new));
        let mut runner =
            Runner { derivation, semantics, supply, loops, whereabouts, twins, probes };

        let procedures: Vec<_> =
            derivation.procedures().iter().map(|procedure| procedure.function).collect();
        if let Some(machine) = derivation.machine() {
            let run = runner.machine_loop(machine);
            runner.loops = procedures.iter().map(|&procedure| (procedure, run)).collect();
        } else {
            runner.loops = runner.reserve(procedures.iter().copied());
            derivation.procedures().iter().for_each(|it| runner.declare_whereabouts(it));
            for procedure in derivation.procedures() {
                let function = runner.run_loop(procedure);
                runner.semantics.functions.push(function);
            }
        }
        let callers = call_graph::callers(&derivation.original, &procedures);
        runner.twins = runner.reserve(callers.iter().copied());
        for caller in callers {
            let function = runner.twin(caller);
            runner.semantics.functions.push(function);
        }
        runner
    }

    /// Declares the function that takes one step of each procedure, from the root.
    fn steppers(&mut self) -> Vec<Stepper> {
        let procedures = self.derivation.procedures();
        let steps = self.reserve(procedures.iter().map(|procedure| procedure.function));
        Vec::from_iter(procedures.iter().map(|procedure| {
            let mut function = self.derived_function(procedure, "step");
            function.results = function.parameter_types();
            let mut body = procedure.body(&function, procedure.steps.iter().cloned());
            redirect(&mut body, &steps);
            function.body = Body::Skeleton(self.derivation.unwrap_measures(body));
            let (big_step, step) = (procedure.function, self.semantics.functions.push(function));
            Stepper { big_step, step, small_step: self.twins[&big_step], start: None }
        }))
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
        let name = self.supply.functions.fresh(&format!("{prefix}_{}", source.name));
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
        twin.name = self.supply.functions.fresh(&format!("{}_small_step", twin.name));
        let Some(procedure) = self.derivation.procedure(id) else {
            twin.skeleton_mut().into_iter().for_each(|body| redirect(body, &self.twins));
            return twin;
        };
        let body = match self.derivation.machine() {
            Some(machine) => self.start_machine(machine, procedure, &mut twin),
            None => self.outermost_call(procedure, &mut twin),
        };
        Function {
            body: Body::Skeleton(body),
            form: Form::Function,
            origin: Origin::Derived,
            ..twin
        }
    }

    /// `rest`, after the step of `rule` to `next`.
    fn count_step(
        &mut self,
        procedure: FunctionId,
        rule: &Rule,
        next: Vec<Term>,
        span: Span,
        rest: Skeleton,
    ) -> Skeleton {
        let probe = Probe::Step { procedure, constructor: rule.constructor, span };
        let rest = self.probe(probe, next, span, rest);
        bind(Element::new(Action::Effect(Effect::Step, Vec::new()), span).into(), Vec::new(), rest)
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
