//! Copies the leading tests of each alternative, so that an engine can see that it would fail
//! without keeping a choice point for it.

use std::collections::HashMap;

use super::lower::{Draft, Supply};
use super::simplify::tidy_switch;
use super::{Block, Case, Operation, Plan, Statement, dead_code};
use crate::core::VariableId;

/// The most statements and cases that one guard looks at.
const MOST_TESTS: usize = 48;

pub(super) fn add(plan: &Plan, draft: &mut Draft) {
    let Draft { block, supply, .. } = draft;
    block.visit_mut(&mut |block| {
        let bound = block.statements.iter_mut().filter_map(|it| match it {
            Statement::Let(_, operation) => Some(operation),
            _ => None,
        });
        for operation in bound.chain([&mut block.last]) {
            if let Operation::Choice(alternatives) = operation {
                for alternative in alternatives {
                    alternative.guard = guard(plan, supply, &alternative.body);
                }
            }
        }
    });
}

fn guard(plan: &Plan, supply: &mut Supply, body: &Block) -> Option<Block> {
    let mut guard = leading_tests(plan, body, &mut { MOST_TESTS });
    dead_code::remove(plan, &mut guard);
    if plan.behaviour_of_block(&guard).is_removable() {
        return None;
    }
    rebind(supply, &mut guard);
    Some(guard)
}

fn leading_tests(plan: &Plan, body: &Block, budget: &mut usize) -> Block {
    let mut guard = Block::from(Operation::Return(Vec::new()));
    // What a statement that is left out binds, so that those which read it are left out too.
    let mut missing = Vec::new();
    for statement in &body.statements {
        let behaviour = plan.behaviour_of_statement(statement);
        if *budget == 0 || !behaviour.is_skippable() {
            return guard;
        }
        *budget -= 1;
        let copy = Block { statements: vec![statement.clone()], last: Operation::Fail };
        let free = copy.free_variables();
        let available = !missing.iter().any(|variable| free.contains(variable));
        if available && behaviour.is_speculable() && !behaviour.updates {
            guard.statements.extend(copy.statements);
        } else {
            missing.extend(statement.bound());
        }
    }
    if !missing.is_empty() {
        return guard;
    }
    let behaviour = plan.behaviour_of(&body.last);
    match &body.last {
        Operation::Fail => guard.last = Operation::Fail,
        Operation::Switch(switch) => {
            *budget = budget.saturating_sub(switch.cases.len());
            let cases = switch.cases.iter().map(|case| Case {
                test: case.test.clone(),
                body: leading_tests(plan, &case.body, budget),
            });
            let cases = cases.collect();
            let default = switch.default.as_ref();
            let default = default.map(|default| leading_tests(plan, default, budget));
            let subject = switch.subject.variable;
            guard.end_with(tidy_switch(plan, subject, cases, default.unwrap_or_default()));
        }
        Operation::Call(call) if behaviour.is_speculable() && !behaviour.updates => {
            let results = vec![None; plan.routines[call.function].arity];
            let call = Statement::Let(results, body.last.clone());
            guard.statements.push(call);
        }
        _ => {}
    }
    guard
}

/// Gives a copied block variables and labels of its own.
fn rebind(supply: &mut Supply, block: &mut Block) {
    let mut renamed: HashMap<VariableId, VariableId> = HashMap::new();
    let mut labels = HashMap::new();
    block.visit_mut(&mut |block| {
        let mut binders: Vec<&mut [Option<VariableId>]> = Vec::new();
        let mut operations = vec![&mut block.last];
        for statement in &mut block.statements {
            match statement {
                Statement::Let(variables, operation) => {
                    binders.push(variables);
                    operations.push(operation);
                }
                Statement::Expect(_, test) => binders.push(test.fields_mut()),
                _ => {}
            }
        }
        for operation in operations {
            match operation {
                Operation::Switch(switch) => {
                    binders.extend(switch.cases.iter_mut().map(|case| case.test.fields_mut()));
                }
                Operation::Fallback { label, .. } | Operation::Jump(label) => {
                    *label = *labels.entry(*label).or_insert_with(|| supply.label());
                }
                _ => {}
            }
        }
        for variable in binders.into_iter().flatten().flatten() {
            let copy = supply.copy_of(*variable);
            renamed.insert(std::mem::replace(variable, copy), copy);
        }
    });
    block.rename(&renamed);
}
