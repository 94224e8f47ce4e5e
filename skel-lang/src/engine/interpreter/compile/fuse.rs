//! Quicker instructions for common primitives, and for common pairs.
//!
//! The second of a pair stays where it is, for the other ways that lead to it. It has been fused
//! already, so pairs grow into longer runs.

use crate::core::Primitive;
use crate::engine::interpreter::instruction::{
    Address, Case, FAILURE, Instruction, NOWHERE, Operands, Slot, Source, Sum,
};
use crate::engine::interpreter::value::Value;

pub(super) fn specialise(instruction: &Instruction, next: Address) -> Option<Instruction> {
    let Instruction::Primitive { primitive, operands, .. } = *instruction else { return None };
    let Operands { arguments: [left, right, third], results: [to, _] } = operands;
    let terms = [(left, None), (right, None)];
    let sum = |subtracts| Instruction::Sum(Sum { subtracts, terms, wrap: None, to, next });
    Some(match primitive? {
        Primitive::IntAdd => sum(false),
        Primitive::IntSub => sum(true),
        Primitive::Eq => Instruction::Equal([left, right], to),
        Primitive::Lt => Instruction::Less([left, right], to),
        Primitive::MapSet if left == Source::Move(to) => Instruction::Insert(to, [right, third]),
        _ => return None,
    })
}

pub(super) fn fuse(
    first: &Instruction,
    second: &Instruction,
    constants: &mut Vec<Value>,
) -> Option<Instruction> {
    let ways = |slot| Some([way(second, slot, 0)?.0, way(second, slot, 1)?.0]);
    Some(match (first, second) {
        (&Instruction::Equal(sources, to), _) => Instruction::IfEqual(sources, ways(to)?),
        (&Instruction::Less(sources, to), _) => Instruction::IfLess(sources, ways(to)?),
        (Instruction::Primitive { primitive: Some(Primitive::MapFind), operands, .. }, _) => {
            let Operands { arguments: [map, key, _], results: [to, _] } = *operands;
            Instruction::IfFound([map, key], ways(to)?, way(second, to, 1)?.1)
        }
        (&Instruction::Sum(sum), &Instruction::Wrap { to, rank, field, next })
            if field == sum.to =>
        {
            Instruction::Sum(Sum { wrap: Some(rank), to, next, ..sum })
        }
        (&Instruction::Unwrap { subject, rank, to, .. }, &Instruction::Sum(mut sum))
            if sum.terms.iter().all(|term| term.0 != Source::Copy(to)) =>
        {
            let term = sum.terms.iter_mut().find(|term| **term == (Source::Move(to), None))?;
            *term = (Source::Move(subject), Some(rank));
            Instruction::Sum(sum)
        }
        (&Instruction::Unwrap { subject, rank, to, .. }, Instruction::Switch { cases, .. })
            if cases.len() == 2
                && cases.iter().flat_map(Case::all_fields).all(|it| it == NOWHERE) =>
        {
            Instruction::IfInside(subject, rank, ways(to)?)
        }
        (&Instruction::Load { to, from: Source::Constant(index), .. }, _) => {
            return with_constant(to, index, second, constants);
        }
        _ => return None,
    })
}

/// `second`, if what it takes from `slot` is known to be this constant.
fn with_constant(
    slot: Slot,
    index: u32,
    second: &Instruction,
    constants: &mut Vec<Value>,
) -> Option<Instruction> {
    Some(match (&constants[index as usize], second) {
        (constant, &Instruction::Wrap { to, rank, field, next }) if field == slot => {
            constants.push(Value::construct(rank as usize, [constant.clone()]));
            Instruction::Load { to, from: Source::Constant(constants.len() as u32 - 1), next }
        }
        (_, Instruction::Return(values)) => {
            let mut values = values.clone();
            *values.iter_mut().find(|value| **value == Source::Move(slot))? =
                Source::Constant(index);
            Instruction::Return(values)
        }
        (&Value::Bare(rank), _) => Instruction::Jump(way(second, slot, rank)?.0),
        _ => return None,
    })
}

/// Where a test that ends the value in `slot` goes on for a rank, and where it puts the first field.
fn way(test: &Instruction, slot: Slot, found: usize) -> Option<(Address, Slot)> {
    let of = |case: &Case| (case.keep == NOWHERE).then_some((case.address, case.fields[0]));
    match *test {
        Instruction::Switch { subject, ref cases } if subject == slot => of(cases.get(found)?),
        Instruction::Expect { subject, rank, .. } | Instruction::Unwrap { subject, rank, .. }
            if subject == slot && rank as usize != found =>
        {
            Some((FAILURE, NOWHERE))
        }
        Instruction::Expect { subject, ref case, .. } if subject == slot => of(case),
        Instruction::Unwrap { subject, to, next, .. } if subject == slot => Some((next, to)),
        _ => None,
    }
}
