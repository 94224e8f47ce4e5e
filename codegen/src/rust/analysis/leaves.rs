//! The cases of a tree walk that are worth trying at each of its recursive calls.
//!
//! Most calls of a function such as `eval` are on leaves, whose rules cost less than a call does.

use std::collections::HashMap;

use skel_lang::core::{FunctionId, Origin};
use skel_lang::plan::{
    Block, Call, Case, Code, Operand, Operation, Results, Statement, Switch, Use,
};

use super::paths::{Piece, walk};
use super::{Layout, Setting};

/// The most pieces of code in one leaf's rule, and in all the copies of one function's leaves.
const SMALL_RULE: usize = 6;
const ALL_COPIES: usize = 500;
/// Each leaf is a test before every call. A constant such as `true` is rare, so it counts for more.
const MOST_LEAVES: usize = 3;
const MOST_WITH_CONSTANTS: usize = 2;

/// For each such function, a switch with those cases, whose default calls the function.
pub(crate) fn leaves(setting: Setting) -> HashMap<FunctionId, Switch> {
    let Setting { semantics, plan, calls, .. } = setting;
    let mut sites = HashMap::<FunctionId, usize>::new();
    for &caller in &calls.needed {
        if let Some(block) = plan.routines[caller].block() {
            walk(&block.statements, &block.last, true, &mut |piece| {
                if let Piece::Operation(Operation::Call(call), false) = piece
                    && plan.routines[call.function].component == plan.routines[caller].component
                {
                    *sites.entry(call.function).or_default() += 1;
                }
            });
        }
    }
    let is_walk = |(id, sites): &(FunctionId, usize)| {
        *sites > 1
            && semantics.functions[*id].origin != Origin::Derived
            && plan.routines[*id].behaviour.results != Results::Many
    };
    let shortcut = |(id, sites)| Some((id, shortcut(setting, id, sites)?));
    sites.into_iter().filter(is_walk).filter_map(shortcut).collect()
}

fn shortcut(
    Setting { semantics, plan, layout, .. }: Setting,
    function: FunctionId,
    sites: usize,
) -> Option<Switch> {
    let routine = &plan.routines[function];
    let Code::Block(Block { statements, last: Operation::Switch(switch) }) = &routine.code else {
        return None;
    };
    let mut cases = Vec::new();
    for Case { test, body } in switch.cases.iter().filter(|case| case.body.last != Operation::Fail)
    {
        let (mut size, mut recurs) = (0, false);
        walk(&body.statements, &body.last, false, &mut |piece| {
            let is_costly = matches!(piece, Piece::Statement(Statement::Measure(..)))
                || piece.operands().iter().any(|operand| allocates(layout, operand));
            size += if is_costly { SMALL_RULE + 1 } else { 1 };
            recurs |= matches!(piece, Piece::Operation(Operation::Call(call), _)
                if plan.routines[call.function].component == routine.component);
        });
        if !recurs && size <= SMALL_RULE {
            let mut body = body.clone();
            // The default needs the subject, so it now ends inside each case.
            match body.statements.first_mut() {
                _ if !switch.subject.last => {}
                Some(Statement::Release(variables)) => variables.push(switch.subject.variable),
                _ => (body.statements).insert(0, Statement::Release(vec![switch.subject.variable])),
            }
            cases.push((Case { test: test.clone(), body }, size));
        }
    }
    let is_constant = |case: &Case| {
        case.test.variables().all(|field| layout.is_copy(routine.variables[field].ty))
    };
    let only_returns =
        |case: &Case| case.body.operations().all(|it| matches!(it, Operation::Return(_)));
    cases.sort_by_key(|(case, _)| (is_constant(case), only_returns(case)));
    let others = cases.iter().filter(|(case, _)| !is_constant(case)).count();
    cases.truncate(others.clamp(MOST_WITH_CONSTANTS, MOST_LEAVES));
    let (cases, sizes): (Vec<Case>, Vec<usize>) = cases.into_iter().unzip();
    let total: usize = sizes.iter().sum();
    let pass_on = |&variable| Operand::Variable(Use { variable, last: true });
    let call = Call {
        function,
        arguments: routine.parameters.iter().map(pass_on).collect(),
        span: semantics.functions[function].span,
    };
    let is_worth_it = statements.is_empty() && !cases.is_empty() && total * sites <= ALL_COPIES;
    (is_worth_it && cases.len() < switch.cases.len()).then(|| Switch {
        subject: switch.subject.variable.into(),
        cases,
        default: Some(Box::new(Operation::Call(call).into())),
    })
}

fn allocates(layout: &Layout, operand: &Operand) -> bool {
    matches!(operand, Operand::Construct(constructor, fields)
        if layout.is_boxed(*constructor) || fields.iter().any(|field| allocates(layout, field)))
}
