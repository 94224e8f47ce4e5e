//! The abstract machine: the rules in continuation-passing style, with first-order continuations
//! (Ager, "From natural semantics to abstract machines", 2004).
//!
//! Each call that is not a tail call gets a frame, which holds what the rest of its rule reads. A
//! transition runs a rule, or the rest of one, as far as its next call or its results.

use std::collections::BTreeMap;

use skel_lang::core::{
    Action, Arm, Body, ConstructorId, Element, Function, FunctionId, Pattern, Semantics, Site,
    Skeleton, Term, TypeId, VariableId,
};
use skel_lang::{Diagnostic, Span};

use crate::constructors::{self, Extent};
use crate::derivation::procedure_among;
use crate::frames::Lineage;
use crate::rename::{Scope, initial};
use crate::rule_form::{self, Gathering};
use crate::skeletons::{bind, binders, declare_variable, failure, pattern_for, shift, terms};
use crate::supply::{self, Supply};
use crate::{CallKind, Derivation, Frame, Procedure, Resumption, Rule};
use crate::{analysis, distribute, rename};

/// The transitions are the `steps` of the procedures, each from one state to the next.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Machine {
    pub state: TypeId,
    /// In `Derivation::small_step`, the function from a state to the next.
    pub step: FunctionId,
    /// `Call_p (arguments, stack)` for each procedure, with the arguments that the source has.
    pub calls: BTreeMap<FunctionId, ConstructorId>,
    pub stacks: Vec<Stack>,
    /// For each procedure, its position in `stacks` and the variable for its stack.
    members: BTreeMap<FunctionId, (usize, VariableId)>,
}

/// What waits for results of certain types. Procedures with the same results share one.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Stack {
    /// Its constructors are `empty` and the frames.
    pub ty: TypeId,
    pub empty: ConstructorId,
    /// `Ret_p (results, stack)`, which is final if the stack is empty.
    pub ret: ConstructorId,
    /// Takes the results out of a final state.
    pub get_ret: FunctionId,
}

impl Machine {
    pub fn stack_of(&self, procedure: FunctionId) -> &Stack {
        &self.stacks[self.members[&procedure].0]
    }

    /// The state in which `procedure` is called with the source's `arguments`, and nothing waits.
    pub fn start(&self, procedure: FunctionId, mut arguments: Vec<Term>) -> Term {
        arguments.push(Term::Construct(self.stack_of(procedure).empty, Vec::new()));
        Term::Construct(self.calls[&procedure], arguments)
    }

    fn stack_variable(&self, procedure: FunctionId) -> VariableId {
        self.members[&procedure].1
    }
}

pub(crate) fn derive(
    derivation: &mut Derivation,
    chosen: &crate::Chosen,
) -> Result<(), Diagnostic> {
    let Derivation { original, semantics, procedures, layouts, .. } = derivation;
    let Some(&first) = chosen.first() else { return Ok(()) };
    let (state, stacks, positions) =
        declare_states(semantics, chosen, original.functions[first].span);
    (*procedures, *layouts) =
        rule_form::split_into_rules(semantics, chosen, &Gathering::default(), |_, _, id, _| {
            let Stack { ret, get_ret, .. } = stacks[positions[&id]];
            (ret, get_ret)
        });
    rename::rename(semantics, procedures);
    analysis::classify_calls(procedures, analysis::MACHINE);

    let mut supply = Supply::new(semantics);
    let (mut calls, mut members) = (BTreeMap::new(), BTreeMap::new());
    for (&id, &position) in &positions {
        let (function, stack) = (&original.functions[id], stacks[position].ty);
        let fields = [function.parameter_types(), vec![stack]].concat();
        let name = format!("Call_{}", function.name);
        calls.insert(id, supply.constructor(semantics, &name, state, fields, function.span));
        let function = &mut semantics.functions[id];
        let name = Scope::new(&supply.functions, function, function.variables.indices()).fresh("k");
        members.insert(id, (position, declare_variable(function, name, stack)));
    }
    stacks.iter().for_each(|stack| supply::join_type(semantics, stack.ret));
    let machine = Machine { state, step: semantics.functions.next_idx(), calls, stacks, members };

    declare_frames(derivation, &machine, &mut supply);
    derivation.machine = Some(machine);
    for position in 0..derivation.procedures.len() {
        derivation.procedures[position].steps =
            transitions(derivation, &derivation.procedures[position])?;
    }
    Ok(())
}

/// Gives the type of states, the stacks, and the position of each procedure's stack.
fn declare_states(
    semantics: &mut Semantics,
    chosen: &crate::Chosen,
    span: Span,
) -> (TypeId, Vec<Stack>, BTreeMap<FunctionId, usize>) {
    let mut leaders = indexmap::IndexMap::new();
    let mut positions = BTreeMap::new();
    for &id in chosen {
        let entry = leaders.entry(semantics.functions[id].results.clone());
        positions.insert(id, entry.index());
        entry.or_insert(id);
    }
    let mut supply = Supply::new(semantics);
    let doc = "A call to evaluate, or results to return, with the frames that wait.".to_owned();
    let state = supply.ty(semantics, "machine", doc, span);
    let mut stacks = Vec::new();
    for (results, &id) in &leaders {
        let (name, span) = (semantics.functions[id].name.clone(), semantics.functions[id].span);
        let suffix = if leaders.len() > 1 { format!("_{name}") } else { String::new() };
        let doc = format!("What waits for the results of `{name}`: a frame, then the rest.");
        let ty = supply.ty(semantics, &format!("stack{suffix}"), doc, span);
        let empty = supply.constructor(semantics, &format!("Done{suffix}"), ty, Vec::new(), span);
        let fields = [&results[..], &[ty]].concat();
        let ret = supply.constructors.fresh(&format!("Ret_{name}"));
        let ret = supply::constructor(semantics, ret, state, fields, span);

        let mut get_ret = supply.function(&format!("getRet_{name}"), results.clone(), span);
        get_ret.doc = format!("The results of a run of `{name}` that has finished.");
        get_ret.parameters = vec![declare_variable(&mut get_ret, "m", state)];
        let value =
            |&ty: &TypeId| declare_variable(&mut get_ret, initial(&semantics.types[ty]), ty);
        let values = Vec::from_iter(results.iter().map(value));
        let fields = [binders(&values), vec![Pattern::Construct(empty, Vec::new())]].concat();
        let body = Element::new(Action::Return(terms(&values)), span).into();
        let arm = Arm { patterns: vec![Pattern::Construct(ret, fields)], body, span };
        let body = Action::Match(terms(&get_ret.parameters), vec![arm]);
        get_ret.body = Body::Skeleton(Element::new(body, span).into());
        stacks.push(Stack { ty, empty, ret, get_ret: semantics.functions.push(get_ret) });
    }
    (state, stacks, positions)
}

fn declare_frames(derivation: &mut Derivation, machine: &Machine, supply: &mut Supply) {
    let Derivation { semantics, procedures, frames, .. } = derivation;
    for position in 0..procedures.len() {
        let (procedure, mut resumptions) = (&procedures[position], Vec::new());
        for rule in &procedure.rules {
            let lineage = Lineage::new(semantics, procedures, rule);
            let origins = lineage.positions();
            for call in constructors::new_calls(semantics, &supply.functions, procedure, rule, &[])
            {
                let mut fields = call.saved.clone();
                fields.sort_by_key(|variable| {
                    let origin = origins.get(variable).copied().unwrap_or(usize::MAX);
                    (!procedure.parameters.contains(variable), origin)
                });
                fields.push(machine.stack_variable(procedure.function));
                let variables = &semantics.functions[procedure.function].variables;
                let types = fields.iter().map(|&field| variables[field].ty).collect();
                let name =
                    supply.constructors.numbered(&semantics.constructors[rule.constructor].name);
                let owner = machine.stack_of(call.callee).ty;
                let constructor = supply::constructor(semantics, name, owner, types, call.span);
                supply::join_type(semantics, constructor);
                let callee = procedure_among(procedures, call.callee);
                let hole = callee.and_then(|callee| lineage.hole(callee, call.given));
                let frame = Frame {
                    constructor,
                    procedure: procedure.function,
                    callee: call.callee,
                    focus: None,
                    source: rule.constructor,
                    parts: lineage.parts(hole, &fields),
                    fields,
                    resumed: terms(&call.saved),
                    results: call.results,
                };
                frames.insert(constructor, frame);
                let (arguments, saved) = (call.arguments, call.saved);
                resumptions.push((call.site, Resumption { constructor, arguments, saved }));
            }
        }
        procedures[position].resumptions.extend(resumptions);
    }
}

fn transitions(derivation: &Derivation, procedure: &Procedure) -> Result<Vec<Rule>, Diagnostic> {
    let rules = constructors::extended_rules(procedure, Extent::OneStep);
    let mut rules =
        distribute::distribute(&derivation.semantics, procedure, rules, Extent::OneStep)?;
    for rule in &mut rules {
        if rule.resumes.is_some() {
            rule.body.bindings.remove(0);
            rule.fields.clone_from(&derivation.frames[&rule.constructor].fields);
        }
        derivation.end_paths(procedure, &rule.results, &mut rule.body);
    }
    Ok(rules)
}

impl Derivation {
    /// Ends each path in the next state. After distribution, a procedure call ends its path.
    fn end_paths(&self, procedure: &Procedure, spare: &[VariableId], body: &mut Skeleton) {
        let Some(machine) = &self.machine else { return };
        let stack = Term::Variable(machine.stack_variable(procedure.function));
        let Element { action, span, site } = &mut body.last;
        let next = match (procedure.calls.get(site), &mut *action) {
            (Some(kind), Action::Call(callee, arguments)) => {
                self.unwrap(*callee, arguments);
                arguments.push(match procedure.resumptions.get(site) {
                    Some(Resumption { constructor, .. }) if *kind == CallKind::New => {
                        Term::Construct(*constructor, terms(&self.frames[constructor].fields))
                    }
                    _ => stack,
                });
                Term::Construct(machine.calls[callee], std::mem::take(arguments))
            }
            (_, Action::Return(results)) => {
                *site = Site::default();
                results.push(stack);
                Term::Construct(procedure.ret, std::mem::take(results))
            }
            (_, action @ (Action::Branch(_) | Action::Match(..))) => {
                return action.parts_mut().for_each(|part| self.end_paths(procedure, spare, part));
            }
            _ => {
                let (span, results) = (*span, Action::Return(terms(spare)));
                let first = std::mem::replace(body, failure(span).into());
                *body = bind(first, binders(spare), Element::new(results, span).into());
                return self.end_paths(procedure, spare, body);
            }
        };
        *action = Action::Return(vec![next]);
    }

    /// The state that a transition starts from.
    pub(crate) fn state_before(
        &self,
        machine: &Machine,
        procedure: &Procedure,
        rule: &Rule,
    ) -> Term {
        if let Some(frame) = self.frame(rule.constructor) {
            let stack = Term::Construct(rule.constructor, terms(&rule.fields));
            let fields = [terms(&frame.results), vec![stack]].concat();
            return Term::Construct(machine.stack_of(frame.callee).ret, fields);
        }
        let mut fields = procedure.configuration(rule.constructor, terms(&rule.fields));
        self.unwrap(procedure.function, &mut fields);
        fields.push(Term::Variable(machine.stack_variable(procedure.function)));
        Term::Construct(machine.calls[&procedure.function], fields)
    }

    /// A function of a state, with an arm for each transition. `adapt` may change each one's body.
    pub(crate) fn over_transitions(
        &self,
        machine: &Machine,
        supply: &mut Supply,
        name: &str,
        mut adapt: impl FnMut(&Procedure, &Rule, &mut Skeleton),
    ) -> (Function, Vec<Arm>) {
        let span = self.semantics.types[machine.state].span;
        let mut function = supply.function(name, vec![machine.state], span);
        let mut arms = Vec::new();
        for procedure in self.procedures() {
            let offset = function.variables.len();
            let own = &self.semantics.functions[procedure.function].variables;
            function.variables.extend(own.iter().cloned());
            for rule in &procedure.steps {
                let mut body = self.unwrap_measures(rule.body.clone());
                adapt(procedure, rule, &mut body);
                let state = self.state_before(machine, procedure, rule);
                let patterns = vec![pattern_for(&state)];
                let mut arm = Arm { patterns, body, span: rule.span };
                shift(&mut arm.patterns, &mut arm.body, offset);
                arms.push(arm);
            }
        }
        let name =
            Scope::new(&supply.functions, &function, function.variables.indices()).fresh("m");
        function.parameters = vec![declare_variable(&mut function, name, machine.state)];
        (function, arms)
    }

    /// The function from a state to the next.
    pub(crate) fn step_function(&self, machine: &Machine, supply: &mut Supply) -> Function {
        let (mut step, arms) = self.over_transitions(machine, supply, "step", |_, _, _| {});
        step.doc = "One transition of the machine.".to_owned();
        let body = Action::Match(terms(&step.parameters), arms);
        step.body = Body::Skeleton(Element::new(body, step.span).into());
        step
    }
}
