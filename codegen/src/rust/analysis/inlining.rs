//! The helpers that a recursion should have inlined, though they are too large to inline everywhere.

use std::collections::{HashMap, HashSet};

use skel_lang::core::{FunctionId, Origin};
use skel_lang::plan::{Code, Operation, Results};

use super::Setting;
use super::paths::{Piece, walk};

/// The most pieces of code in a helper that one rule calls, and in a loop that any may call.
const LARGE_HELPER: usize = 120;
const SMALL_LOOP: usize = 10;

/// Such as the table of operators, or the search of an environment. Inlined, it gives no result
/// through memory, and its caller knows which constructors it has found.
pub(crate) fn inlined(Setting { semantics, plan, calls, .. }: Setting) -> HashSet<FunctionId> {
    let mut sizes = HashMap::<FunctionId, usize>::new();
    let mut callers = HashMap::<FunctionId, Vec<FunctionId>>::new();
    let mut is_leaf = HashSet::<FunctionId>::from_iter(calls.needed.iter().copied());
    for &id in &calls.needed {
        let routine = &plan.routines[id];
        let Code::Block(block) = &routine.code else { continue };
        if semantics.functions[id].origin == Origin::Derived {
            continue;
        }
        walk(&block.statements, &block.last, true, &mut |piece| {
            *sizes.entry(id).or_default() += 1;
            if let Piece::Operation(Operation::Call(call), is_tail) = piece
                && !(is_tail && call.function == id)
            {
                callers.entry(call.function).or_default().push(id);
                if plan.routines[call.function].block().is_some() {
                    is_leaf.remove(&id);
                }
            }
        });
    }
    let is_worth_it = |id: &FunctionId| {
        let (routine, callers) =
            (&plan.routines[*id], callers.get(id).map_or(&[][..], Vec::as_slice));
        let fits = match routine.recursive {
            true => is_leaf.contains(id) && sizes[id] <= SMALL_LOOP,
            false => callers.len() == 1 && sizes[id] <= LARGE_HELPER,
        };
        fits && routine.behaviour.results != Results::Many
            && callers.iter().any(|caller| plan.routines[*caller].recursive)
    };
    sizes.keys().copied().filter(is_worth_it).collect()
}
