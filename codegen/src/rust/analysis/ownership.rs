//! Which parameters are borrowed.
//!
//! A parameter is borrowed unless the function keeps it, or may update a collection inside it. So
//! an interpreter walks its program without touching a count, and updates its state in place. When
//! a loop goes on with a term of its own making, a local of the loop holds that term. A parameter
//! whose values are shared anyway is borrowed in more cases; see [`super::sharing`].

use std::collections::{BTreeSet, HashMap, HashSet};

use skel_lang::core::{FunctionId, IndexVec, Origin, VariableId};
use skel_lang::plan::{Call, Operand, Operation, Results, Use};

use super::paths::{Piece, lineage, parents, visit_operand, walk};
use super::sharing::Shared;
use super::{Passing, Setting, Sharing, Signature};

pub(crate) struct Ownership {
    pub(crate) signatures: IndexVec<FunctionId, Signature>,
    /// For each function, the variables that it keeps at their last use, or keeps a part of.
    kept: HashMap<FunctionId, HashSet<VariableId>>,
}

impl Ownership {
    pub(crate) fn new(setting: Setting, sharing: &Sharing) -> Self {
        let Setting { semantics, plan, layout, calls } = setting;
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
            let flows = Vec::from_iter(component.iter().map(|id| Flow::new(setting, *id)));
            ownership.settle(&flows, setting, sharing);
        }
        ownership
    }

    /// Goes round functions that call each other until no signature changes. A round skips those
    /// whose own signature and whose callees' are as they were.
    fn settle(&mut self, flows: &[Flow], setting: Setting, sharing: &Sharing) {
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
            for (function, position) in flows[current].must_own(setting, sharing, self) {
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
    fn new(Setting { semantics, plan, calls, .. }: Setting<'a>, function: FunctionId) -> Self {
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
        flow.parents = parents(block);
        walk(&block.statements, &block.last, true, &mut |piece| match piece {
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

    /// The parameters, of this function and others of its loop, that cannot be borrowed.
    fn must_own(
        &self,
        Setting { plan, layout, calls, .. }: Setting,
        sharing: &Sharing,
        ownership: &mut Ownership,
    ) -> Vec<(FunctionId, usize)> {
        let routine = &plan.routines[self.function];
        let passing = |call: &Call| &ownership.signatures[call.function].parameters;
        let position = |variable| routine.parameters.iter().position(|one| *one == variable);
        let parameter_of = |variable| position(lineage(&self.parents, variable).last()?);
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
                let may_outlive = layout.is_inert(ty, self.origin)
                    || sharing.of(call.function, at) == Some(Shared::ByRecursion);
                if !(can_hold && layout.is_deep(ty) && may_outlive) {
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
                kept.extend(lineage(&self.parents, variable));
                let Some(at) = parameter_of(variable) else { return };
                let is_whole = position(variable).is_some();
                let must_own = match sharing.of(self.function, at) {
                    None => is_whole || layout.is_updatable(ty, self.origin),
                    Some(Shared::ByCaller) => is_whole,
                    Some(Shared::ByRecursion) => false,
                };
                owned.extend(must_own.then_some((self.function, at)));
            });
        }
        ownership.kept.insert(self.function, kept);
        owned
    }
}
