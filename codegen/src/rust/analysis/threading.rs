//! Which functions take a state as `&mut`, where the semantics takes it and gives it back.
//!
//! Every likely pair of a parameter and a result starts as a thread. A function loses a thread if
//! its code needs two versions of that state at once, or hands it to a function that lacks one.

use std::collections::{BTreeSet, HashMap};

use skel_lang::core::{FunctionId, IndexVec, TypeId};
use skel_lang::plan::{Code, Results};

use super::layout::reach;
use super::places::{Homes, Thread};
use super::residence::Residence;
use super::{Form, Ownership, Passing, Setting};

pub(crate) struct Threading {
    pub(crate) threads: IndexVec<FunctionId, Vec<Thread>>,
    pub(crate) homes: IndexVec<FunctionId, Homes>,
}

impl Threading {
    pub(crate) fn new(setting: Setting, ownership: &Ownership) -> Self {
        let Setting { semantics, plan, calls, .. } = setting;
        let ids = || semantics.functions.indices();
        let mut threads = IndexVec::from_iter(ids().map(|id| candidates(setting, ownership, id)));
        let mut settled = HashMap::new();
        let mut callers = HashMap::<FunctionId, BTreeSet<FunctionId>>::new();
        let mut stale = BTreeSet::from_iter(calls.needed.iter().copied());
        while let Some(id) = stale.pop_first() {
            settled.remove(&id);
            if threads[id].is_empty() || plan.routines[id].builtin.is_some() {
                continue;
            }
            let residence = Residence::settle(setting, ownership, &threads, id);
            if residence.lost.is_empty() {
                for callee in &residence.callees {
                    callers.entry(*callee).or_default().insert(id);
                }
                settled.insert(id, residence);
            } else {
                threads[id].retain(|thread| !residence.lost.contains(&thread.result));
                stale.extend(callers.remove(&id).into_iter().flatten().chain([id]));
            }
        }

        // A loop keeps its state in its own locals, so only a recursion on the stack gains.
        let recursions = settled.iter().filter(|(_, residence)| residence.recurs);
        let useful = reach(recursions.map(|(id, _)| *id).collect(), |id| {
            settled.get(&id).map_or(Vec::new(), |residence| residence.callees.clone())
        });
        for id in ids().filter(|id| !useful.contains(id) && plan.routines[*id].builtin.is_none()) {
            threads[id].clear();
            settled.remove(&id);
        }
        let homes = ids().map(|id| settled.remove(&id).map(|it| it.homes).unwrap_or_default());
        Threading { threads, homes: homes.collect() }
    }
}

/// Pairs the parameters and the results of each type of state in order, if they are as many.
fn candidates(setting: Setting, ownership: &Ownership, id: FunctionId) -> Vec<Thread> {
    let Setting { semantics, plan, layout, .. } = setting;
    let (function, routine) = (&semantics.functions[id], &plan.routines[id]);
    if routine.builtin.is_some_and(|builtin| builtin.updates()) {
        return vec![Thread { parameter: 0, result: 0 }];
    }
    if !matches!(routine.code, Code::Block(_)) || routine.behaviour.results == Results::Many {
        return Vec::new();
    }
    let is_state = |ty| {
        let is_open = matches!(semantics.constructors_of(ty), [only] if layout.is_open(*only));
        layout.is_updatable(ty, function.origin)
            && (is_open || matches!(layout.form(ty), Form::Primitive(_)))
    };
    let parameters = function.parameter_types();
    let positions =
        |types: &[TypeId], ty| Vec::from_iter((0..types.len()).filter(|at| types[*at] == ty));
    let thread = |(parameter, &ty): (usize, &TypeId)| {
        let (taken, given) = (positions(&parameters, ty), positions(&function.results, ty));
        let is_owned = ownership.signatures[id].parameters[parameter] == Passing::Owned;
        (is_owned && is_state(ty) && taken.len() == given.len()).then(|| Thread {
            parameter,
            result: given[taken.partition_point(|at| *at < parameter)],
        })
    };
    parameters.iter().enumerate().filter_map(thread).collect()
}
