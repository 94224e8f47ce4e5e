//! Runs instructions: a tight loop for deterministic code, inside a loop that searches.

use skel_runtime::{Int, Meter};

use super::frame::Frame;
use super::instruction::{Address, Aside, Choice, Entry, Instruction, Program, Slot, Source, Toll};
use super::observer::{Observer, Sample};
use super::stack::{Caller, Resumption, Stack};
use super::value::{Held, Map, Value};
use crate::Span;
use crate::core::FunctionId;

pub(super) struct Machine<'a> {
    pub program: &'a Program,
    pub meter: &'a mut Meter,
    pub parameters: &'a [Option<Value>],
    pub observer: Option<&'a mut dyn Observer>,
    /// Whether a guard or a measure is running, which nothing observes.
    pub aside: bool,
    /// Stacks that asides have finished with.
    pub spare: Vec<Stack>,
    /// The values of the latest return that left the stack's own frames.
    pub results: Vec<Value>,
}

/// How a search ends.
pub(super) enum End {
    /// It has a result, in [`Machine::results`], and can go on to the next.
    Result,
    Exhausted,
    /// It reached this call of a function that has no code.
    Reached(FunctionId, Span),
}

impl<'a> Machine<'a> {
    /// Searches from `start`, or from the latest choice point, to the next result.
    pub fn search(&mut self, stack: &mut Stack, mut start: Option<Address>) -> End {
        let program = self.program;
        loop {
            let Some(address) = start.or_else(|| self.backtrack(stack)) else {
                return End::Exhausted;
            };
            let Some(address) = self.run(stack, address) else {
                start = None;
                continue;
            };
            start = match &program.code[address as usize] {
                Instruction::Return(values) => {
                    let mut frame = self.frame(stack);
                    let values = values.iter().map(|&slot| frame.take(slot));
                    self.results.clear();
                    self.results.extend(values);
                    let Some(call) = stack.thaw(self.meter) else {
                        return End::Result;
                    };
                    let slots = results_of(&program.code[call as usize]);
                    for (&slot, value) in slots.iter().zip(self.results.drain(..)) {
                        stack.values[slot as usize].fill(value);
                    }
                    Some(call + 1)
                }
                Instruction::Choice(choice) => self.choose(stack, address, choice),
                Instruction::Halt(function, span) => return End::Reached(*function, *span),
                // Inside another measure it would be undone.
                Instruction::Measure { peak, size } if !self.aside => {
                    let measure = self.meter.begin_measure();
                    let size = match self.run_aside(stack, size) {
                        End::Result => self.results.pop().map(Int::taken),
                        End::Exhausted => None,
                        reached => return reached,
                    };
                    let measured = self.meter.end_measure(measure, *peak as usize, size);
                    measured.map(|()| address + 1)
                }
                rare => self.attend(stack, address, rare),
            };
        }
    }

    /// Runs up to an instruction that needs more than the frames, and gives its address; or fails.
    #[inline(never)]
    fn run(&mut self, stack: &mut Stack, start: Address) -> Option<Address> {
        let Program { code, constants, frame_size, .. } = self.program;
        let (code, constants, meter) = (&code[..], &constants[..], &mut *self.meter);
        let slots = &mut stack.values[stack.base..];
        let mut frame = Frame { slots, constants };
        let mut next = start as usize;
        loop {
            let instruction = &code[next];
            next += 1;
            match instruction {
                Instruction::Load { to, from } => {
                    let value = frame.fetch(*from);
                    frame.fill(*to, value);
                }
                Instruction::Release(slot) => frame.release(*slot),
                Instruction::Construct { to, rank, fields } => {
                    let value = Value::build(
                        *rank as usize,
                        fields.len(),
                        #[inline(always)]
                        |index| frame.fetch(fields[index]),
                    );
                    frame.fill(*to, value);
                }
                Instruction::Switch { subject, cases } => {
                    frame.open(
                        *subject,
                        #[inline(always)]
                        |rank| {
                            next = cases[rank].address as usize;
                            Some(&cases[rank].fields)
                        },
                    );
                }
                Instruction::Expect { subject, rank, fields } => {
                    frame.open(*subject, |found| (found == *rank as usize).then_some(fields))?;
                }
                Instruction::SwitchOnLiteral { subject, cases, default } => {
                    next = *cases.get(frame.peek(*subject)).unwrap_or(default) as usize;
                    frame.finish(*subject);
                }
                Instruction::Call { callee, offset, arguments, .. } => {
                    for (slot, &argument) in (*offset..).zip(arguments) {
                        let value = frame.take(argument);
                        frame.fill(slot, value);
                    }
                    let (call, size) = (next as Address - 1, *offset);
                    stack.callers.push(Caller { call, size });
                    stack.base += size as usize;
                    stack.reserve(*frame_size);
                    let slots = &mut stack.values[stack.base..];
                    frame = Frame { slots, constants };
                    next = enter(callee.entry, meter)? as usize;
                }
                Instruction::TailCall { callee, swaps } => {
                    for &(one, other) in swaps {
                        frame.swap(one, other);
                    }
                    next = enter(callee.entry, meter)? as usize;
                }
                Instruction::Return(values) => {
                    let Some(Caller { call, size }) = stack.callers.pop() else {
                        return Some(next as Address - 1);
                    };
                    stack.base -= size as usize;
                    let (below, slots) = stack.values[stack.base..].split_at_mut(size as usize);
                    let mut callee = Frame { slots, constants };
                    for (&slot, &value) in results_of(&code[call as usize]).iter().zip(values) {
                        below[slot as usize].fill(callee.take(value));
                    }
                    let slots = &mut stack.values[stack.base..];
                    frame = Frame { slots, constants };
                    next = call as usize + 1;
                }
                Instruction::Primitive { run, arguments, results } => {
                    let slots = &mut *frame.slots;
                    run(arguments, *results, Frame { slots, constants }, meter)?;
                }
                Instruction::Find { map, key, to } => {
                    let value = Map::lent(frame.peek(*map)).get(frame.peek(*key))?.clone();
                    frame.finish(*map);
                    frame.finish(*key);
                    frame.fill(*to, value);
                }
                Instruction::Jump(address) => next = *address as usize,
                Instruction::Fail => return None,
                Instruction::Count { counter, amount } => {
                    meter.count(*counter as usize, Int::lent(frame.peek(*amount)));
                    frame.finish(*amount);
                }
                Instruction::Step => meter.step()?,
                Instruction::Measure { .. } if !meter.measuring() => {}
                Instruction::SparseSwitch { .. }
                | Instruction::Choice(_)
                | Instruction::Commit(_)
                | Instruction::Probe { .. }
                | Instruction::Measure { .. }
                | Instruction::Parameter { .. }
                | Instruction::Halt(..) => return Some(next as Address - 1),
            }
        }
    }

    /// Runs a rare instruction, and gives the address of the next.
    fn attend(&mut self, stack: &mut Stack, at: Address, it: &Instruction) -> Option<Address> {
        match it {
            Instruction::SparseSwitch { subject, cases, default } => {
                let mut next = *default;
                self.frame(stack).open(*subject, |rank| {
                    let Ok(found) = cases.binary_search_by_key(&rank, |case| case.0) else {
                        return Some(&[]);
                    };
                    next = cases[found].1.address;
                    Some(&cases[found].1.fields)
                });
                return Some(next);
            }
            Instruction::Commit(mark) if self.meter.commits() => {
                let kept = self.frame(stack).peek(Source::Copy(*mark)).rank();
                stack.commit(kept, self.meter);
            }
            Instruction::Probe { number, values, types } => {
                let mut frame = self.frame(stack);
                let values = values.iter().map(|&value| frame.fetch(value)).collect();
                if let Some(observer) = self.observer.as_mut().filter(|_| !self.aside) {
                    observer.probe(*number, Sample::new(values, types.clone()), self.meter);
                }
                if self.meter.is_halted() {
                    return None;
                }
            }
            Instruction::Parameter { index, given } => {
                if let Some(Some(value)) = self.parameters.get(*index as usize) {
                    self.frame(stack).fill(0, value.clone());
                    return Some(*given);
                }
            }
            _ => {}
        }
        Some(at + 1)
    }

    fn choose(&mut self, stack: &mut Stack, at: Address, choice: &Choice) -> Option<Address> {
        let first = self.viable(stack, choice, 0)?;
        if let Some(mark) = choice.mark {
            let open = Value::Bare(stack.open_choices());
            self.frame(stack).fill(mark, open);
        }
        if let Some(alternative) = self.viable(stack, choice, first + 1) {
            let resumption = Resumption { choice: at, alternative, meter: self.meter.choice() };
            if let Some(observer) = self.observer.as_mut().filter(|_| !self.aside) {
                observer.choice(stack.open_choices());
            }
            self.keep(stack, choice, resumption);
        }
        Some(choice.alternatives[first].address)
    }

    /// Takes the next alternative of the latest choice that has one.
    fn backtrack(&mut self, stack: &mut Stack) -> Option<Address> {
        // A search may be long without any recursion.
        self.meter.tick()?;
        let mut resumption = stack.backtrack(self.program.frame_size)?;
        let Instruction::Choice(choice) = &self.program.code[resumption.choice as usize] else {
            unreachable!("a choice point comes from a choice");
        };
        let address = choice.alternatives[resumption.alternative].address;
        let later = self.viable(stack, choice, resumption.alternative + 1);
        self.meter.retry(&resumption.meter, later.is_none())?;
        if let Some(observer) = self.observer.as_mut().filter(|_| !self.aside) {
            observer.backtrack(stack.open_choices());
        }
        if let Some(later) = later {
            resumption.alternative = later;
            self.keep(stack, choice, resumption);
        }
        Some(address)
    }

    fn keep(&mut self, stack: &mut Stack, choice: &Choice, resumption: Resumption) {
        let kept = &choice.alternatives[resumption.alternative].kept;
        stack.push_choice(resumption, choice.frame_size, kept);
        if choice.mark.is_none() && self.meter.commits() {
            stack.commit_on_return();
        }
    }

    /// The first alternative from `start` on whose guard does not fail.
    fn viable(&mut self, stack: &Stack, choice: &Choice, start: usize) -> Option<usize> {
        (start..choice.alternatives.len()).find(|&index| {
            let guard = choice.alternatives[index].guard.as_ref();
            guard.is_none_or(|guard| !matches!(self.run_aside(stack, guard), End::Exhausted))
        })
    }

    fn run_aside(&mut self, from: &Stack, aside: &Aside) -> End {
        let mut stack = self.spare.pop().unwrap_or_default();
        let slots = &from.values[from.base..];
        let arguments = aside.arguments.iter().map(|&it| slots[it as usize].clone());
        stack.start(self.program.frame_size, arguments);
        let outer = std::mem::replace(&mut self.aside, true);
        let end = self.search(&mut stack, Some(aside.address));
        self.aside = outer;
        stack.clear(self.program.frame_size);
        self.spare.push(stack);
        end
    }

    fn frame<'stack>(&self, stack: &'stack mut Stack) -> Frame<'stack>
    where
        'a: 'stack,
    {
        Frame { slots: &mut stack.values[stack.base..], constants: &self.program.constants }
    }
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

#[inline(always)]
fn results_of(call: &Instruction) -> &[Slot] {
    match call {
        Instruction::Call { results, .. } => results,
        _ => unreachable!("a caller waits at a call"),
    }
}
