//! Which functions are generated, which of them need the trait, and which share a loop.

use std::collections::{BTreeSet, HashMap, HashSet};

use skel_lang::core::{FunctionId, Semantics, TypeId};
use skel_lang::plan::{Code, Operand, Operation, Plan, Results};

use super::Layout;
use super::layout::{components, reach};
use super::paths::{Piece, walk};

pub(crate) struct Calls {
    /// The roots and all that they call, in order.
    pub(crate) needed: Vec<FunctionId>,
    /// The types that those functions mention.
    pub(crate) types: BTreeSet<TypeId>,
    generic: HashSet<FunctionId>,
    /// For each function, a number that it shares with those that it reaches by tail calls and that
    /// reach it so.
    component: Vec<usize>,
    /// By that number, the functions that become one loop.
    loops: HashMap<usize, Vec<FunctionId>>,
}

#[derive(Default)]
struct Uses {
    callees: Vec<FunctionId>,
    tail_callees: Vec<usize>,
    types: BTreeSet<TypeId>,
}

impl Calls {
    pub(crate) fn new(
        semantics: &Semantics,
        plan: &Plan,
        layout: &Layout,
        roots: Vec<FunctionId>,
    ) -> Self {
        let ids = || semantics.functions.indices();
        let uses: Vec<Uses> = ids().map(|id| Uses::of(semantics, plan, id)).collect();
        let mut needed = Vec::from_iter(reach(roots, |id| uses[id.index()].callees.clone()));
        needed.sort();

        let mut callers = vec![Vec::new(); uses.len()];
        for caller in ids() {
            for callee in &uses[caller.index()].callees {
                callers[callee.index()].push(caller);
            }
        }
        let generic = ids().filter(|id| {
            plan.routines[*id].is_unspecified()
                || (uses[id.index()].types.iter()).any(|ty| layout.is_generic(*ty))
        });

        let component = components(uses.len(), |id| uses[id].tail_callees.clone());
        let mut members = HashMap::<usize, Vec<FunctionId>>::new();
        for id in ids() {
            let own = component[id.index()];
            if (uses[id.index()].tail_callees.iter()).any(|callee| component[*callee] == own) {
                members.entry(own).or_default().push(id);
            }
        }
        Calls {
            types: (needed.iter()).flat_map(|id| uses[id.index()].types.clone()).collect(),
            needed,
            generic: reach(generic.collect(), |id| callers[id.index()].clone()),
            component,
            loops: members,
        }
    }

    /// Whether it reaches anything unspecified.
    pub(crate) fn is_generic(&self, function: FunctionId) -> bool {
        self.generic.contains(&function)
    }

    /// The functions of its loop, in order; none if it is in no loop.
    pub(crate) fn loop_of(&self, function: FunctionId) -> &[FunctionId] {
        self.loops.get(&self.component[function.index()]).map_or(&[], Vec::as_slice)
    }

    /// Whether a tail call of `callee` stays in the loop of `caller`.
    pub(crate) fn goes_round(&self, caller: FunctionId, callee: FunctionId) -> bool {
        self.loop_of(caller).binary_search(&callee).is_ok()
    }
}

impl Uses {
    fn of(semantics: &Semantics, plan: &Plan, id: FunctionId) -> Self {
        let (function, routine) = (&semantics.functions[id], &plan.routines[id]);
        let mut uses = Uses::default();
        uses.types.extend(function.parameter_types());
        uses.types.extend(&function.results);
        let Some(block) = routine.block() else {
            return uses;
        };
        // A search makes its own tail calls, and a parameter has work to do before its default.
        let may_loop =
            routine.behaviour.results != Results::Many && matches!(routine.code, Code::Block(_));
        walk(&block.statements, &block.last, may_loop, &mut |piece| {
            if let Piece::Operation(Operation::Call(call), is_tail) = piece {
                uses.callees.push(call.function);
                (uses.tail_callees).extend(is_tail.then_some(call.function.index()));
            }
            let mut operands = Vec::from_iter(piece.operands());
            while let Some(operand) = operands.pop() {
                if let Operand::Construct(constructor, fields) = operand {
                    uses.types.insert(semantics.constructors[*constructor].owner);
                    operands.extend(fields);
                }
            }
        });
        uses
    }
}
