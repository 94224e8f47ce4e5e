//! Decides how each procedure call becomes steps (Figure 4 of the paper).

use std::collections::{HashMap, HashSet};

use skel_lang::core::{Action, Element, FunctionId, Site, Skeleton, Term, VariableId};

use crate::skeletons::visit_uses;
use crate::{CallKind, Procedure};

/// Each reused call nests the rest of its rule one level deeper, and every step walks past them
/// all. After this many in a row, a new constructor starts afresh.
pub(crate) const MAX_REUSES_IN_A_ROW: u32 = 64;

/// Which calls may do without a new constructor.
#[derive(Clone, Copy)]
pub(crate) struct Policy {
    reuse: bool,
    /// Whether a tail call may be of another procedure.
    mutual_tails: bool,
}

pub(crate) const REUSE: Policy = Policy { reuse: true, mutual_tails: false };
pub(crate) const NO_REUSE: Policy = Policy { reuse: false, mutual_tails: false };
pub(crate) const MACHINE: Policy = Policy { reuse: false, mutual_tails: true };

/// Requires unique variables and sites; `rename` provides them.
pub(crate) fn classify_calls(procedures: &mut [Procedure], policy: Policy) {
    let functions = procedures.iter().map(|procedure| procedure.function).collect();
    for Procedure { function, rules, calls, .. } in procedures {
        for rule in rules {
            let mut uses = HashMap::new();
            for element in rule.body.elements() {
                visit_uses(element, &mut |variable| *uses.entry(variable).or_default() += 1);
            }
            let mut analysis =
                Analysis { policy, caller: *function, procedures: &functions, uses, calls };
            analysis.skeleton(
                &rule.body,
                Position { is_last: true, reuses: policy.reuse.then_some(0) },
            );
        }
    }
}

#[derive(Clone, Copy)]
struct Position {
    /// Whether the element's results are the rule's.
    is_last: bool,
    /// The calls reused since the last new constructor. None after anything but a procedure call:
    /// a reused rule runs again from its start at each step, and must take the same path.
    reuses: Option<u32>,
}

struct Analysis<'a> {
    policy: Policy,
    caller: FunctionId,
    procedures: &'a HashSet<FunctionId>,
    uses: HashMap<VariableId, u32>,
    calls: &'a mut HashMap<Site, CallKind>,
}

impl Analysis<'_> {
    fn skeleton(&mut self, skeleton: &Skeleton, mut position: Position) {
        for binding in &skeleton.bindings {
            position.reuses =
                match self.element(&binding.element, Position { is_last: false, ..position }) {
                    Some(CallKind::Reuse) => position.reuses.map(|reuses| reuses + 1),
                    Some(_) => position.reuses.map(|_| 0),
                    None => None,
                };
        }
        self.element(&skeleton.last, position);
    }

    fn element(&mut self, element: &Element, position: Position) -> Option<CallKind> {
        match &element.action {
            Action::Call(callee, arguments) if self.procedures.contains(callee) => {
                let kind = self.kind(*callee, arguments, position);
                self.calls.insert(element.site, kind);
                return Some(kind);
            }
            Action::Branch(alternatives) => {
                alternatives.iter().for_each(|alternative| self.skeleton(alternative, position))
            }
            Action::Match(_, arms) => arms
                .iter()
                .for_each(|arm| self.skeleton(&arm.body, Position { reuses: None, ..position })),
            Action::Call(..) | Action::Return(_) | Action::Effect(..) | Action::Measure(..) => {}
        }
        None
    }

    fn kind(&self, callee: FunctionId, arguments: &[Term], position: Position) -> CallKind {
        let is_used_once = |argument: &Term| matches!(argument, Term::Variable(variable) if self.uses[variable] == 1);
        if position.is_last && (self.policy.mutual_tails || callee == self.caller) {
            CallKind::Tail
        } else if position.reuses.is_some_and(|reuses| reuses < MAX_REUSES_IN_A_ROW)
            && arguments.iter().all(is_used_once)
        {
            CallKind::Reuse
        } else {
            CallKind::New
        }
    }
}
