//! Which parameters are borrowed.
//!
//! A parameter is borrowed unless the function keeps it, or may update a collection inside it. So
//! an interpreter walks its program without touching a count, and updates its state in place. When
//! a loop goes on with a term of its own making, a local of the loop holds that term.

use std::collections::{BTreeSet, HashMap, HashSet};

use skel_lang::core::{FunctionId, IndexVec, Origin, Semantics, VariableId};
use skel_lang::plan::{Call, Operand, Operation, Plan, Results, Statement, Use};

use super::paths::{Piece, visit_operand, walk};
use super::{Calls, Layout, Passing, Signature};

pub(crate) struct Ownership {
    pub(crate) signatures: IndexVec<FunctionId, Signature>,
    /// For each function, the variables that it keeps at their last use, or keeps a part of.
    kept: HashMap<FunctionId, HashSet<VariableId>>,
}

impl Ownership {
    pub(crate) fn new(semantics: &Semantics, plan: &Plan, layout: &Layout, calls: &Calls) -> Self {
        let start = |(id, function): (FunctionId, &_)| match plan.routines[id].builtin {
            Some(builtin) => Signature::of_builtin(builtin),
            None if plan.routines[id].is_unspecified() => {
                Signature::of_unspecified(function, layout)
            }
            _ => {
                let searches = plan.routines[id].behaviour.results == Results::Many;
                let passing = |ty| match searches || layout.is_copy(ty) {
                    true => Passing::Owned,
                    false => Passing::Borrowed,
                };
                Signature {
                    takes_meter: true,
                    parameters: function.parameter_types().into_iter().map(passing).collect(),
                    may_fail: true,
                }
            }
        };
        let mut ownership = Ownership {
            signatures: semantics.functions.iter_enumerated().map(start).collect(),
            kept: HashMap::new(),
        };
        let mut order = calls.needed.clone();
        order.sort_by_key(|id| plan.routines[*id].component);
        let together = |a: &FunctionId, b: &FunctionId| {
            plan.routines[*a].component == plan.routines[*b].component
        };
        for component in order.chunk_by(together) {
            let flows =
                Vec::from_iter(component.iter().map(|id| Flow::new(semantics, plan, calls, *id)));
            ownership.settle(&flows, plan, layout, calls);
        }
        ownership
    }

    /// Goes round functions that call each other until no signature changes. A round skips those
    /// whose own signature and whose callees' are as they were.
    fn settle(&mut self, flows: &[Flow], plan: &Plan, layout: &Layout, calls: &Calls) {
        let mut readers = HashMap::<FunctionId, BTreeSet<usize>>::new();
        for (reader, flow) in flows.iter().enumerate() {
            for function in flow.calls.iter().map(|call| call.function).chain([flow.function]) {
                readers.entry(function).or_default().insert(reader);
            }
        }
        let (mut stale, mut next) = (BTreeSet::from_iter(0..flows.len()), 0);
        while let Some(&current) = stale.range(next..).next().or(stale.first()) {
            stale.remove(&current);
            next = current + 1;
            for (function, position) in flows[current].must_own(plan, layout, calls, self) {
                let passing = &mut self.signatures[function].parameters[position];
                if std::mem::replace(passing, Passing::Owned) != Passing::Owned {
                    stale.extend(&readers[&function]);
                }
            }
        }
    }

    /// Whether it pays to own the variable, rather than to borrow it from the value it is part of.
    pub(crate) fn is_kept(&self, function: FunctionId, variable: VariableId) -> bool {
        self.kept[&function].contains(&variable)
    }
}

/// Where the values of one function go.
struct Flow<'a> {
    function: FunctionId,
    origin: Origin,
    /// The variable that each is a field of.
    parents: HashMap<VariableId, VariableId>,
    returned: Vec<&'a Operand>,
    calls: Vec<&'a Call>,
    /// The tail calls that go round the function's loop.
    rounds: Vec<&'a Call>,
}

impl<'a> Flow<'a> {
    fn new(semantics: &Semantics, plan: &'a Plan, calls: &Calls, function: FunctionId) -> Self {
        let mut flow = Flow {
            function,
            origin: semantics.functions[function].origin,
            parents: HashMap::new(),
            returned: Vec::new(),
            calls: Vec::new(),
            rounds: Vec::new(),
        };
        let Some(block) = plan.routines[function].block() else {
            return flow;
        };
        walk(&block.statements, &block.last, true, &mut |piece| match piece {
            Piece::Statement(Statement::Expect(subject, test)) => {
                (flow.parents).extend(test.variables().map(|field| (field, subject.variable)));
            }
            Piece::Operation(Operation::Switch(switch), _) => {
                let fields = switch.cases.iter().flat_map(|case| case.test.variables());
                (flow.parents).extend(fields.map(|field| (field, switch.subject.variable)));
            }
            Piece::Operation(Operation::Return(operands), _) => flow.returned.extend(operands),
            Piece::Operation(Operation::Call(call), is_tail) => {
                flow.calls.push(call);
                if is_tail && calls.goes_round(function, call.function) {
                    flow.rounds.push(call);
                }
            }
            _ => {}
        });
        flow
    }

    /// The variable, then each that it is a part of.
    fn lineage(&self, variable: VariableId) -> impl Iterator<Item = VariableId> {
        std::iter::successors(Some(variable), |part| self.parents.get(part).copied())
    }

    /// The parameters, of this function and others of its loop, that cannot be borrowed.
    fn must_own(
        &self,
        plan: &Plan,
        layout: &Layout,
        calls: &Calls,
        ownership: &mut Ownership,
    ) -> Vec<(FunctionId, usize)> {
        let routine = &plan.routines[self.function];
        let passing = |call: &Call| &ownership.signatures[call.function].parameters;
        let position = |variable| routine.parameters.iter().position(|one| *one == variable);
        let parameter_of = |variable| position(self.lineage(variable).last()?);
        let own = &ownership.signatures[self.function].parameters;
        let lender = |operand: &Operand| {
            parameter_of(operand.variable()?).filter(|lender| own[*lender] == Passing::Borrowed)
        };

        let mut given = self.returned.clone();
        for call in &self.calls {
            let arguments = call.arguments.iter().zip(passing(call));
            given.extend(arguments.filter_map(|(argument, passing)| {
                (*passing == Passing::Owned || argument.variable().is_none()).then_some(argument)
            }));
        }

        // A loop can replace what it holds only if no other argument may point into that.
        let keeps_to_itself = HashSet::<usize>::from_iter((0..own.len()).filter(|&at| {
            let is_own = |call: &&Call| lender(&call.arguments[at]).is_none_or(|from| from == at);
            calls.loop_of(self.function).len() == 1 && self.rounds.iter().all(is_own)
        }));
        let mut owned = Vec::new();
        for call in &self.rounds {
            let is_lent = |at: &usize| passing(call)[*at] == Passing::Borrowed;
            let lent = || (0..call.arguments.len()).filter(is_lent);
            let can_hold = lent()
                .all(|at| lender(&call.arguments[at]).is_none() || keeps_to_itself.contains(&at));
            for at in lent().filter(|at| lender(&call.arguments[*at]).is_none()) {
                given.push(&call.arguments[at]);
                let callee = &plan.routines[call.function];
                let ty = callee.variables[callee.parameters[at]].ty;
                if !(can_hold && layout.is_deep(ty) && layout.is_inert(ty, self.origin)) {
                    owned.push((call.function, at));
                }
            }
        }

        let mut kept = HashSet::new();
        for operand in given {
            visit_operand(operand, &mut |Use { variable, last }| {
                let ty = routine.variables[variable].ty;
                if !last || layout.is_copy(ty) {
                    return;
                }
                kept.extend(self.lineage(variable));
                if layout.is_updatable(ty, self.origin) || position(variable).is_some() {
                    owned.extend(parameter_of(variable).map(|at| (self.function, at)));
                }
            });
        }
        ownership.kept.insert(self.function, kept);
        owned
    }
}
