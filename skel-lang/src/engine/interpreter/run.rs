//! The tight loop for deterministic code.

use std::collections::BTreeMap;
use std::rc::Rc;

use skel_runtime::{Int, Meter};

use super::frame::Frame;
use super::instruction::{Address, Entry, Instruction, Slot, Source, Toll};
use super::machine::Machine;
use super::observer::Sample;
use super::stack::Stack;
use super::value::{Built, Held, Value};
use super::window::Window;
use crate::core::TypeId;

impl Machine<'_> {
    /// Runs up to an instruction that needs more than the frames, and gives its address; or fails.
    #[inline(never)]
    pub(super) fn run<Slots: Window + ?Sized>(
        &mut self,
        stack: &mut Stack,
        start: Address,
    ) -> Option<Address> {
        let (program, meter) = (self.program, &mut *self.meter);
        let code = &program.code[..];
        let mut frame = Frame { slots: Slots::of(stack.slots()), program };
        let mut next = start as usize;
        loop {
            let instruction = &code[next];
            next += 1;
            match instruction {
                Instruction::Load { to, from, next: after } => {
                    let value = frame.fetch(*from);
                    frame.fill(*to, value);
                    next = *after as usize;
                }
                Instruction::Release(slot) => frame.take(*slot).discard(),
                Instruction::Construct { to, rank, fields } => {
                    let value = frame.construct(*rank, fields);
                    frame.fill(*to, value);
                }
                Instruction::Wrap { to, rank, field, next: after } => {
                    let value = Built::shared(*rank as usize, [frame.take(*field)]);
                    frame.fill(*to, Value::One(value));
                    next = *after as usize;
                }
                Instruction::Switch { subject, cases } => {
                    next = frame.open(*subject, move |rank| Some(&cases[rank]))?.address as usize;
                }
                Instruction::Expect { subject, rank, case } => {
                    let rank = *rank as usize;
                    frame.open(*subject, move |found| (found == rank).then_some(case))?;
                    next = case.address as usize;
                }
                Instruction::Unwrap { subject, rank, to, next: after } => {
                    let value = frame.unwrap(*subject, *rank)?;
                    frame.fill(*to, value);
                    next = *after as usize;
                }
                Instruction::SwitchOnLiteral { subject, cases, default } => {
                    next = case_of(cases, frame.peek(*subject)).unwrap_or(*default) as usize;
                    frame.finish::<Value>(*subject);
                }
                Instruction::Call(call) => {
                    next = enter(call.callee.entry, meter)? as usize;
                    frame.pass(call);
                    stack.base += call.offset as usize;
                    stack.reserve();
                    frame = Frame { slots: Slots::of(stack.slots()), program };
                }
                Instruction::Dispatch { subject, cases, call } => {
                    enter(call.callee.entry, meter)?;
                    let case = frame.open(*subject, move |rank| Some(&cases[rank]))?;
                    next = case.address as usize;
                    if case.calls {
                        frame.pass(call);
                        stack.base += call.offset as usize;
                        stack.reserve();
                        frame = Frame { slots: Slots::of(stack.slots()), program };
                    }
                }
                Instruction::TailCall { callee, moves } => {
                    frame.load(moves);
                    next = enter(callee.entry, meter)? as usize;
                }
                Instruction::Return(values) => {
                    let Some(site) = stack.site(&program.sites).or_else(|| {
                        (!meter.commits()).then(|| stack.copy_caller(values, &program.sites))?
                    }) else {
                        return Some(next as Address - 1);
                    };
                    stack.base -= site.offset as usize;
                    frame = Frame { slots: Slots::of(stack.slots()), program };
                    for (&slot, &value) in site.results.iter().zip(values) {
                        let value = match value {
                            Source::Move(slot) => frame.take(site.offset + slot),
                            _ => frame.peek(value).clone(),
                        };
                        frame.fill(slot, value);
                    }
                    next = site.resume as usize;
                }
                Instruction::Primitive { run, operands, .. } => {
                    run(operands, frame.slots.all(), program, meter)?;
                }
                Instruction::Sum(sum) => {
                    frame.sum(sum)?;
                    next = sum.next as usize;
                }
                Instruction::Equal(sources, to) => {
                    let holds = frame.test(sources, Value::eq);
                    frame.fill(*to, holds.into());
                }
                Instruction::Less(sources, to) => {
                    let holds = frame.test(sources, Value::lt);
                    frame.fill(*to, holds.into());
                }
                Instruction::Insert(map, sources) => {
                    Frame { slots: &mut *frame.slots, program }.insert(*map, sources);
                }
                Instruction::IfEqual(sources, ways) => {
                    next = way(ways, frame.test(sources, Value::eq));
                }
                Instruction::IfLess(sources, ways) => {
                    next = way(ways, frame.test(sources, Value::lt));
                }
                Instruction::IfFound(sources, ways, to) => {
                    let is_found = match *sources {
                        // The usual read of a variable has code of its own.
                        [map @ Source::Copy(_), key @ Source::Move(slot)]
                            if let Value::String(_) = frame.slots.slot(slot) =>
                        {
                            frame.find([map, key], *to)
                        }
                        _ => find(Frame { slots: frame.slots.all(), program }, sources, *to),
                    };
                    next = way(ways, is_found);
                }
                Instruction::IfInside(subject, rank, ways) => {
                    next = ways[match frame.unwrap(*subject, *rank)? {
                        Value::Bare(rank) => rank,
                        other => rank_of(other),
                    }] as usize;
                }
                Instruction::Jump(address) => next = *address as usize,
                Instruction::Count { counter, amount } => {
                    meter.count(*counter as usize, Int::lent(frame.peek(*amount)));
                    frame.finish::<Int>(*amount);
                }
                Instruction::Probe { number, values, types } => {
                    let sample = sample(Frame { slots: frame.slots.all(), program }, values, types);
                    if let Some(observer) = self.observer.as_mut().filter(|_| !self.aside) {
                        observer.probe(*number, sample, meter);
                    }
                    if meter.is_halted() {
                        return None;
                    }
                }
                Instruction::Step => meter.step()?,
                Instruction::Measure { .. } if !meter.measuring() => {}
                Instruction::Commit(_) if !meter.commits() => {}
                Instruction::Fail
                | Instruction::SparseSwitch { .. }
                | Instruction::Choice(_)
                | Instruction::Commit(_)
                | Instruction::Measure { .. }
                | Instruction::Parameter { .. }
                | Instruction::Halt(..) => return Some(next as Address - 1),
            }
        }
    }
}

#[inline(never)]
fn find(mut frame: Frame, sources: &[Source; 2], to: Slot) -> bool {
    frame.find(*sources, to)
}

#[inline(never)]
fn sample(mut frame: Frame, values: &[Source], types: &Rc<[TypeId]>) -> Sample {
    Sample::new(values.iter().map(|&value| frame.fetch(value)).collect(), types.clone())
}

#[inline(never)]
fn rank_of(value: Value) -> usize {
    value.rank()
}

#[inline(never)]
fn case_of(cases: &BTreeMap<Value, Address>, subject: &Value) -> Option<Address> {
    cases.get(subject).copied()
}

#[inline(always)]
fn way(&[no, yes]: &[Address; 2], holds: bool) -> usize {
    (if holds { yes } else { no }) as usize
}

/// Tells the meter of a call, and gives its address.
#[inline(always)]
pub(super) fn enter(entry: Entry, meter: &mut Meter) -> Option<Address> {
    match entry.toll {
        Toll::Nothing => {}
        Toll::Tick => meter.tick()?,
        Toll::Fuel => meter.call()?,
    }
    Some(entry.address)
}
