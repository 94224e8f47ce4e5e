//! Drops pure work whose values nothing reads.

use std::collections::HashSet;

use super::{Block, Plan, Statement};
use crate::core::VariableId;

pub(super) fn remove(plan: &Plan, block: &mut Block) {
    sweep(plan, block, &mut HashSet::new());
}

/// Walks backwards, so a variable's reads are all in `read` when its binding is reached.
fn sweep(plan: &Plan, block: &mut Block, read: &mut HashSet<VariableId>) {
    for part in block.last.parts_mut() {
        sweep(plan, part, read);
    }
    block.last.visit_own_uses(&mut |variable| {
        read.insert(variable);
    });
    block.statements.reverse();
    block.statements.retain_mut(|statement| {
        let unread = !statement.bound().any(|variable| read.contains(&variable));
        if unread && plan.behaviour_of_statement(statement).is_removable() {
            return false;
        }
        match statement {
            Statement::Let(_, operation) => {
                operation.parts_mut().for_each(|part| sweep(plan, part, read));
            }
            Statement::Measure(_, measure) => sweep(plan, measure, read),
            _ => {}
        }
        statement.visit_own_uses(&mut |variable| {
            read.insert(variable);
        });
        true
    });
    block.statements.reverse();
}
