//! The loop that runs a machine, from a state to a final one.

use skel_lang::core::{Action, Arm, Body, Element, Function, FunctionId, Skeleton, Term, TypeId};

use super::{Probe, Runner, Stepper};
use crate::skeletons::{bind, binders, declare_variable, pattern_for, terms, visit_ends};
use crate::{Machine, Procedure};

impl Runner<'_> {
    pub(super) fn machine_loop(&mut self, machine: &Machine) -> FunctionId {
        let (id, derivation) = (self.semantics.functions.next_idx(), self.derivation);
        let mut supply = std::mem::take(&mut self.supply);
        let (mut run, mut arms) = derivation.over_transitions(
            machine,
            &mut supply,
            "run_machine",
            |procedure, rule, body| {
                visit_ends(body, &mut |end| {
                    let (next, span) = (end.last.action.terms().to_vec(), end.last.span);
                    let again = Element::new(Action::Call(id, next.clone()), span).into();
                    let rest = self.count_step(procedure.function, rule, next, span, again);
                    end.bindings.extend(rest.bindings);
                    end.last = rest.last;
                })
            },
        );
        self.supply = supply;
        let span = run.span;
        for stack in &machine.stacks {
            let value = |&ty: &TypeId| Term::Variable(declare_variable(&mut run, "v", ty));
            let results = self.semantics.functions[stack.get_ret].results.iter().map(value);
            let fields = results.chain([Term::Construct(stack.empty, Vec::new())]);
            let last = Term::Construct(stack.ret, fields.collect());
            let patterns = vec![pattern_for(&last)];
            let body = Element::new(Action::Return(vec![last]), span).into();
            arms.push(Arm { patterns, body, span });
        }
        let body = Action::Match(terms(&run.parameters), arms);
        run.body = Body::Skeleton(Element::new(body, span).into());
        self.semantics.functions.push(run)
    }

    /// The body of `twin`, which has the type of the source's procedure.
    pub(super) fn start_machine(
        &mut self,
        machine: &Machine,
        procedure: &Procedure,
        twin: &mut Function,
    ) -> Skeleton {
        let (id, span) = (procedure.function, twin.span);
        let at = |action| Skeleton::from(Element::new(action, span));
        let start = vec![machine.start(id, terms(&twin.parameters))];
        let last = declare_variable(twin, "last", machine.state);
        let results = at(Action::Call(procedure.get_ret, terms(&[last])));
        let results = self.probe(Probe::Leave, Vec::new(), span, results);
        let run = at(Action::Call(self.loops[&id], start.clone()));
        self.probe(
            Probe::Start { procedure: id },
            start,
            span,
            bind(run, binders(&[last]), results),
        )
    }

    pub(super) fn machine_steppers(&mut self, machine: &Machine) -> Vec<Stepper> {
        let step = self.derivation.step_function(machine, &mut self.supply);
        let step = self.semantics.functions.push(step);
        Vec::from_iter(machine.calls.keys().map(|&big_step| {
            let source = &self.derivation.original.functions[big_step];
            let name = format!("start_{}", source.name);
            let mut start = self.supply.function(&name, vec![machine.state], source.span);
            let parameters = source.parameters.iter().map(|&it| source.variables[it].clone());
            start.variables = parameters.collect();
            start.parameters = start.variables.indices().collect();
            start.doc = format!("The state in which the machine begins `{}`.", source.name);
            let state = Action::Return(vec![machine.start(big_step, terms(&start.parameters))]);
            start.body = Body::Skeleton(Element::new(state, source.span).into());
            let start = Some(self.semantics.functions.push(start));
            Stepper { big_step, step, small_step: self.twins[&big_step], start }
        }))
    }
}
