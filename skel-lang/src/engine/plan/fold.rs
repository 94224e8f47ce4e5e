//! Computes calls of primitives whose arguments are known.

use super::knowledge::is_bare;
use super::{Block, Case, Operand, Operation, Switch, Test};
use crate::core::{Function, Literal, Primitive, Semantics};

/// Larger integers are left to the run, so that repeated squaring cannot exhaust the planner.
const MOST_BITS: u64 = 64;

/// What a call amounts to, if something simpler. May put the arguments in a standard order.
pub(super) fn primitive(
    semantics: &Semantics,
    function: &Function,
    primitive: Primitive,
    arguments: &mut [Operand],
) -> Option<Operation> {
    if primitive == Primitive::Eq {
        arguments.sort_by_key(|argument| std::cmp::Reverse(argument.variable()));
    }
    let [left, right] = &*arguments else {
        return None;
    };
    let truth = |truth: bool| {
        let constructor = semantics.constructors_of(function.results[0])[usize::from(truth)];
        Operation::Return(vec![Operand::Construct(constructor, Vec::new())])
    };
    match (primitive, left, right) {
        (Primitive::Eq | Primitive::Lt, ..) if left == right => {
            Some(truth(primitive == Primitive::Eq))
        }
        (Primitive::Eq, ..) if is_bare(left) && is_bare(right) => Some(truth(false)),
        // As a switch, it can be seen to exclude a comparison with another constant.
        (Primitive::Eq, Operand::Variable(subject), _) if is_bare(right) => {
            let test = match right {
                Operand::Construct(constructor, _) => {
                    let owner = semantics.constructors[*constructor].owner;
                    if semantics.constructors_of(owner).len() == 1 {
                        return Some(truth(true));
                    }
                    Test::Constructor(*constructor, Vec::new())
                }
                Operand::Literal(literal) => Test::Literal(literal.clone()),
                Operand::Variable(_) => return None,
            };
            let body = truth(true).into();
            Some(Operation::Switch(Switch {
                subject: *subject,
                cases: vec![Case { test, body }],
                default: Some(Box::new(Block::from(truth(false)))),
            }))
        }
        (_, Operand::Literal(Literal::Int(left)), Operand::Literal(Literal::Int(right))) => {
            let value = match primitive {
                Primitive::Lt => return Some(truth(left < right)),
                _ if left.bits().max(right.bits()) > MOST_BITS => return None,
                Primitive::IntAdd => left + right,
                Primitive::IntSub => left - right,
                Primitive::IntMul => left * right,
                _ => return None,
            };
            Some(Operation::Return(vec![Operand::Literal(Literal::Int(value))]))
        }
        _ => None,
    }
}
