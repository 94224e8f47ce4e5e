//! Finishes the code once it all has addresses: shortens jumps, fuses instructions, and tells each
//! call of its callee.

use super::fuse::{fuse, specialise};
use crate::engine::interpreter::instruction::{Address, Case, Instruction, NOWHERE, Program};

pub(super) fn link(program: &mut Program) {
    let Program { code, constants, entries, sites, .. } = program;
    // Jumps only lead forwards.
    let mut landings = Vec::from_iter(0..=code.len() as Address);
    for address in (0..code.len()).rev() {
        let land = |target: &mut Address| *target = landings[*target as usize];
        match &mut code[address] {
            &mut Instruction::Jump(target) => {
                landings[address] = landings[target as usize];
                code[address] = match &code[landings[address] as usize] {
                    Instruction::Return(values) => Instruction::Return(values.clone()),
                    _ => Instruction::Jump(landings[address]),
                };
            }
            Instruction::Switch { cases, .. } | Instruction::Dispatch { cases, .. } => {
                cases.iter_mut().for_each(|case| land(&mut case.address));
            }
            Instruction::Load { next, .. }
            | Instruction::Wrap { next, .. }
            | Instruction::Unwrap { next, .. } => land(next),
            Instruction::Expect { case, .. } => land(&mut case.address),
            Instruction::IfEqual(_, ways) => ways.iter_mut().for_each(land),
            _ => {}
        }
        if let Some(quicker) = specialise(&code[address], landings[address + 1]) {
            code[address] = quicker;
        }
        let second = code.get(landings[address + 1] as usize);
        if let Some(fused) = second.and_then(|second| fuse(&code[address], second, constants)) {
            code[address] = fused;
        }
    }
    sites.iter_mut().for_each(|site| site.resume = landings[site.resume as usize]);

    for address in 0..code.len() {
        let callee = match &mut code[address] {
            Instruction::Call(call) | Instruction::Dispatch { call, .. } => &mut call.callee,
            Instruction::TailCall { callee, .. } => callee,
            _ => continue,
        };
        callee.entry = entries[callee.function];
        let entry = callee.entry.address as usize;
        if let Ok(
            [Instruction::Dispatch { cases, call, .. }, Instruction::Switch { cases: own, .. }],
        ) = code.get_disjoint_mut([address, entry])
        {
            let shifted = |slot| if slot == NOWHERE { slot } else { slot + call.offset };
            for (case, own) in cases.iter_mut().zip(own).filter(|(case, _)| case.calls) {
                let fields = Vec::from_iter(own.all_fields().map(shifted));
                *case = Case { calls: true, ..Case::new(own.address, &fields, shifted(own.keep)) };
            }
        }
    }
}
