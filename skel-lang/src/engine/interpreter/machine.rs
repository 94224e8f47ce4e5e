//! The loop that searches, around the one that runs deterministic code.

use skel_runtime::{Int, Meter};

use super::frame::Frame;
use super::instruction::{Address, Aside, Choice, Instruction, Program, Source};
use super::observer::Observer;
use super::stack::{Resumption, Stack};
use super::value::{Held, Value};
use super::window::Narrow;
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
    /// The values of the latest return from the first frame.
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
        let run = if stack.is_narrow() { Self::run::<Narrow> } else { Self::run::<[Value]> };
        loop {
            let Some(address) = start.or_else(|| self.backtrack(stack)) else {
                return End::Exhausted;
            };
            let Some(address) = run(self, stack, address) else {
                start = None;
                continue;
            };
            start = match &program.code[address as usize] {
                Instruction::Return(_) if self.meter.commits() && stack.commit_call(self.meter) => {
                    Some(address)
                }
                Instruction::Return(values) => {
                    let mut frame = self.frame(stack);
                    let values = values.iter().map(|&value| frame.fetch(value));
                    self.results.clear();
                    self.results.extend(values);
                    return End::Result;
                }
                Instruction::Fail => None,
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

    /// Runs a rare instruction, and gives the address of the next.
    fn attend(&mut self, stack: &mut Stack, at: Address, it: &Instruction) -> Option<Address> {
        match it {
            Instruction::SparseSwitch { subject, ranks, cases } => {
                let select = |rank| cases.get(ranks.binary_search(&rank).unwrap_or(ranks.len()));
                return self.frame(stack).open(*subject, select).map(|case| case.address);
            }
            Instruction::Commit(mark) => {
                let kept = self.frame(stack).peek(Source::Copy(*mark)).rank();
                stack.commit(kept, self.meter);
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
            stack.push_choice(resumption, &choice.alternatives[alternative].kept);
        }
        Some(choice.alternatives[first].address)
    }

    /// Takes the next alternative of the latest choice that has one.
    fn backtrack(&mut self, stack: &mut Stack) -> Option<Address> {
        // A search may be long without any recursion.
        self.meter.tick()?;
        let mut resumption = stack.backtrack()?;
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
            stack.push_choice(resumption, &choice.alternatives[later].kept);
        }
        Some(address)
    }

    /// The first alternative from `start` on whose guard does not fail.
    #[inline(always)]
    fn viable(&mut self, stack: &Stack, choice: &Choice, start: usize) -> Option<usize> {
        (start..choice.alternatives.len()).find(|&index| {
            let guard = choice.alternatives[index].guard.as_ref();
            guard.is_none_or(|guard| !matches!(self.run_aside(stack, guard), End::Exhausted))
        })
    }

    #[inline(never)]
    fn run_aside(&mut self, from: &Stack, aside: &Aside) -> End {
        let mut stack = self.spare.pop().unwrap_or_else(|| Stack::new(self.program.frame_size));
        let slots = &from.values[from.base..];
        let arguments = aside.arguments.iter().map(|&it| slots[it as usize].clone());
        stack.start(arguments);
        let outer = std::mem::replace(&mut self.aside, true);
        let end = self.search(&mut stack, Some(aside.address));
        self.aside = outer;
        stack.clear();
        self.spare.push(stack);
        end
    }

    fn frame<'stack>(&self, stack: &'stack mut Stack) -> Frame<'stack>
    where
        'a: 'stack,
    {
        Frame { slots: stack.slots(), program: self.program }
    }
}
