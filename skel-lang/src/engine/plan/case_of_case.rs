//! Joins a decision that gives a known constructor with the test that follows it, as `not` or an
//! inlined filter leaves them, so that the value between them is never built.

use std::collections::HashMap;

use super::code::Head;
use super::{Block, Case, Operand, Operation, Statement};
use crate::core::VariableId;

/// The most code that joining may copy.
const MOST_COPIED: usize = 12;

/// Requires the atoms that `simplify` leaves. Tells whether it changed anything.
pub(super) fn join(block: &mut Block) -> bool {
    let mut heads = Heads::default();
    block.visit(&mut |block| {
        for statement in &block.statements {
            if let Statement::Let(variables, Operation::Return(values)) = statement
                && let ([Some(variable)], [Operand::Construct(constructor, _)]) =
                    (&variables[..], &values[..])
            {
                heads.0.insert(*variable, Head::Constructor(*constructor));
            }
        }
    });
    let mut changed = false;
    block.visit_mut(&mut |block| {
        changed |= prune(&heads, block);
        while distribute(&heads, block).is_some() {
            changed = true;
        }
    });
    changed
}

/// The constructors of the variables that are built in the routine.
#[derive(Default)]
struct Heads(HashMap<VariableId, Head>);

impl Heads {
    /// The head of one of the values that a block returns.
    fn of(&self, end: &Block, index: usize) -> Option<Head> {
        let Operation::Return(values) = &end.last else {
            return None;
        };
        match &values[index] {
            Operand::Variable(used) => self.0.get(&used.variable).cloned(),
            Operand::Construct(constructor, _) => Some(Head::Constructor(*constructor)),
            Operand::Literal(literal) => Some(Head::Literal(literal.clone())),
        }
    }
}

/// Fails at once where a decision gives a value that the next statement refuses.
fn prune(heads: &Heads, block: &mut Block) -> bool {
    let mut changed = false;
    for position in 1..block.statements.len() {
        if let [Statement::Let(variables, decision), Statement::Expect(subject, test)] =
            &mut block.statements[position - 1..=position]
            && let Some(index) = variables.iter().position(|&it| it == Some(subject.variable))
        {
            decision.visit_ends(&mut |end| {
                if heads.of(end, index).is_some_and(|head| head != test.head()) {
                    end.last = Operation::Fail;
                    changed = true;
                }
            });
        }
    }
    changed
}

/// Moves the cases of the block's closing switch to the ends of the decision that it tests.
fn distribute(heads: &Heads, block: &mut Block) -> Option<()> {
    let (Some(Statement::Let(variables, decision)), Operation::Switch(switch)) =
        (block.statements.last_mut(), &mut block.last)
    else {
        return None;
    };
    let subject = Some(switch.subject.variable);
    let index = variables.iter().position(|&it| it == subject)?;
    if !decision.is_decision() {
        return None;
    }
    let cases = switch.cases.iter().enumerate();
    let cases: HashMap<Head, usize> = cases.map(|(at, case)| (case.test.head(), at)).collect();
    let target = |end: &Block| {
        let head = heads.of(end, index)?;
        Some(cases.get(&head).copied().unwrap_or(cases.len()))
    };
    let mut visits = vec![0_usize; cases.len() + 1];
    let mut all_known = true;
    decision.visit_ends(&mut |end| match target(end) {
        Some(target) => visits[target] += 1,
        None => all_known &= matches!(end.last, Operation::Fail | Operation::Jump(_)),
    });
    let parts = switch.cases.iter().map(|case| &case.body);
    let parts = parts.chain(switch.default.as_deref()).zip(&visits);
    let copied = parts.filter(|&(_, &visits)| visits > 1);
    let copied = copied.map(|(part, visits)| part.size() * (visits - 1));
    if !all_known || copied.sum::<usize>() > MOST_COPIED {
        return None;
    }
    decision.visit_ends(&mut |end| {
        let Some(target) = target(end) else { return };
        let values = std::mem::take(&mut end.last);
        end.statements.push(Statement::Let(variables.clone(), values));
        visits[target] -= 1;
        let take = |body: &mut Block| match visits[target] {
            0 => std::mem::take(body),
            _ => body.clone(),
        };
        if let Some(Case { test, body }) = switch.cases.get_mut(target) {
            end.statements.push(Statement::Expect(switch.subject, test.clone()));
            end.end_with(take(body));
        } else if let Some(default) = &mut switch.default {
            end.end_with(take(default));
        }
    });
    block.last = std::mem::take(decision);
    block.statements.pop();
    Some(())
}
