//! From a plan to instructions: gives each variable a slot, and each block an address.

mod control;
mod operands;

use std::collections::HashMap;

use super::instruction::{Address, Callee, Entry, Instruction, Program, Slot, Toll};
use super::primitives;
use super::slots::Slots;
use crate::core::{Effect, Semantics, VariableId};
use crate::engine::plan::{
    Block, Call, Code, Label, Operand, Operation, Plan, Routine, Statement, Use,
};

pub(super) fn compile(semantics: &Semantics, plan: &Plan, ranks: &[usize]) -> Program {
    let mut program = Program::default();
    let mut parameters = 0;
    for (id, routine) in plan.routines.iter_enumerated() {
        let mut compiler = Compiler {
            semantics,
            plan,
            ranks,
            routine,
            program: &mut program,
            slots: Slots::default(),
            homes: HashMap::new(),
            jumps: HashMap::new(),
        };
        let address = compiler.open_frame(&routine.parameters);
        match &routine.code {
            Code::Block(block) => compiler.block(block, &mut Exit::Return),
            Code::Parameter(default) => {
                compiler.parameter(parameters, default);
                parameters += 1;
            }
            // Calls of these are compiled in place, but a run may start with one.
            Code::Primitive(_) | Code::Unspecified | Code::Unenumerable(_) => {
                let last = |&variable| Operand::Variable(Use { variable, last: true });
                let call = Call {
                    function: id,
                    arguments: routine.parameters.iter().map(last).collect(),
                    span: semantics.functions[id].span,
                };
                compiler.call(&call, &mut Exit::Return);
            }
        }
        let toll = match routine {
            Routine { uses_fuel: true, .. } => Toll::Fuel,
            Routine { recursive: true, .. } => Toll::Tick,
            _ => Toll::Nothing,
        };
        program.entries.push(Entry { address, toll });
    }
    for instruction in &mut program.code {
        if let Instruction::Call { callee, .. } | Instruction::TailCall { callee, .. } = instruction
        {
            callee.entry = program.entries[callee.function];
        }
    }
    program
}

struct Compiler<'a> {
    semantics: &'a Semantics,
    plan: &'a Plan,
    ranks: &'a [usize],
    routine: &'a Routine,
    program: &'a mut Program,
    slots: Slots,
    homes: HashMap<VariableId, Slot>,
    jumps: HashMap<Label, Junction>,
}

/// Where the values of a block go.
enum Exit {
    Return,
    Into(Vec<Slot>, Junction),
}

/// Jumps to a place that has no address yet, and the slots in use there.
#[derive(Default)]
struct Junction {
    jumps: Vec<Address>,
    slots: Slots,
}

impl Compiler<'_> {
    fn open_frame(&mut self, parameters: &[VariableId]) -> Address {
        for &parameter in parameters {
            self.bind(parameter);
        }
        self.here()
    }

    fn parameter(&mut self, index: u32, default: &Block) {
        let start = self.emit(Instruction::Fail);
        self.block(default, &mut Exit::Return);
        let given = self.here();
        self.slots = Slots::default();
        let value = self.take_slot();
        self.emit(Instruction::Return([value].into()));
        self.patch(start, Instruction::Parameter { index, given });
    }

    fn block(&mut self, block: &Block, exit: &mut Exit) {
        let mut statements = block.statements.iter().peekable();
        while let Some(statement) = statements.next() {
            let joined = statements.next_if(|next| self.find(statement, next).is_some());
            if joined.is_none() && !self.statement(statement) {
                return;
            }
        }
        self.operation(&block.last, exit);
    }

    /// Whether the run can go on after it.
    fn statement(&mut self, statement: &Statement) -> bool {
        match statement {
            Statement::Let(variables, operation) => {
                let Some(slots) = self.values_of(variables.len(), |this, exit| {
                    this.operation(operation, exit);
                }) else {
                    return false;
                };
                for (variable, slot) in variables.iter().zip(slots) {
                    match variable {
                        Some(variable) => _ = self.homes.insert(*variable, slot),
                        None => self.release(slot),
                    }
                }
            }
            Statement::Expect(subject, test) => self.expect(*subject, test),
            Statement::Effect(effect, operands) => {
                let values = self.sources(operands);
                self.consume(&values);
                let instruction = match *effect {
                    Effect::Count(counter) => {
                        Instruction::Count { counter: counter.raw(), amount: values[0] }
                    }
                    Effect::Step => Instruction::Step,
                    Effect::Probe(number) => Instruction::Probe {
                        number,
                        values,
                        types: operands.iter().map(|one| self.type_of(one)).collect(),
                    },
                };
                self.emit(instruction);
            }
            Statement::Measure(peak, size) => {
                let start = self.emit(Instruction::Fail);
                let skip = self.emit(Instruction::Fail);
                let size = self.aside(size, 1);
                self.patch(start, Instruction::Measure { peak: peak.raw(), size });
                self.patch(skip, Instruction::Jump(self.here()));
            }
            Statement::Release(variables) => {
                for variable in variables {
                    self.release(self.homes[variable]);
                }
            }
        }
        true
    }

    /// Compiles something that is not in tail position. Gives its slots, unless it always fails.
    fn values_of(
        &mut self,
        count: usize,
        compile: impl FnOnce(&mut Self, &mut Exit),
    ) -> Option<Vec<Slot>> {
        let slots = (0..count).map(|_| self.take_slot()).collect();
        let mut exit = Exit::Into(slots, Junction::default());
        compile(self, &mut exit);
        match exit {
            Exit::Into(slots, junction) => self.arrive(junction).then_some(slots),
            Exit::Return => None,
        }
    }

    fn operation(&mut self, operation: &Operation, exit: &mut Exit) {
        match operation {
            Operation::Return(operands) => match exit {
                Exit::Return => {
                    let values = self.own(operands).into();
                    self.emit(Instruction::Return(values));
                }
                Exit::Into(slots, junction) => {
                    for (operand, &slot) in operands.iter().zip(&*slots) {
                        self.load(slot, operand);
                    }
                    self.jump(junction);
                }
            },
            Operation::Call(call) => self.call(call, exit),
            Operation::Switch(switch) => self.switch(switch, exit),
            Operation::Choice(alternatives) => self.choice(alternatives, exit),
            Operation::Fallback { label, body, otherwise } => {
                self.block(body, exit);
                if self.jumps.remove(label).is_some_and(|jumps| self.arrive(jumps)) {
                    self.block(otherwise, exit);
                }
            }
            Operation::Jump(label) => {
                let mut junction = self.jumps.remove(label).unwrap_or_default();
                self.jump(&mut junction);
                self.jumps.insert(*label, junction);
            }
            Operation::Fail => _ = self.emit(Instruction::Fail),
        }
    }

    fn call(&mut self, call: &Call, exit: &mut Exit) {
        let routine = &self.plan.routines[call.function];
        let callee = Callee { function: call.function, entry: Entry::default() };
        match (routine.builtin, exit) {
            (None, _) if routine.block().is_none() => {
                self.emit(Instruction::Halt(call.function, call.span));
            }
            (Some(_), Exit::Return) => {
                self.then_return(routine.arity, |this, exit| this.call(call, exit));
            }
            (_, Exit::Return) => {
                let swaps = swaps(self.own(&call.arguments));
                self.emit(Instruction::TailCall { callee, swaps });
            }
            (Some(_), Exit::Into(results, junction))
                if let Some(number) = self.plan.float_of(call) =>
            {
                let from = self.keep(number.into());
                self.emit(Instruction::Load { to: results[0], from });
                self.jump(junction);
            }
            (Some(builtin), Exit::Into(results, junction)) => {
                let arguments = self.sources(&call.arguments);
                self.consume(&arguments);
                self.emit(Instruction::Primitive {
                    run: primitives::of(builtin),
                    arguments,
                    results: [0, 1].map(|index| results.get(index).copied().unwrap_or(0)),
                });
                self.jump(junction);
            }
            (_, Exit::Into(results, junction)) => {
                let arguments = self.own(&call.arguments);
                let offset = self.slots.top();
                arguments.iter().for_each(|&slot| self.slots.free(slot));
                self.emit(Instruction::Call {
                    callee,
                    offset,
                    arguments: arguments.into(),
                    results: results[..].into(),
                });
                self.jump(junction);
            }
        }
    }

    fn then_return(&mut self, count: usize, compile: impl FnOnce(&mut Self, &mut Exit)) {
        if let Some(slots) = self.values_of(count, compile) {
            self.emit(Instruction::Return(slots.into()));
        }
    }

    fn release(&mut self, slot: Slot) {
        self.slots.free(slot);
        self.emit(Instruction::Release(slot));
    }

    fn bind(&mut self, variable: VariableId) -> Slot {
        let slot = self.take_slot();
        self.homes.insert(variable, slot);
        slot
    }

    fn take_slot(&mut self) -> Slot {
        let slot = self.slots.take();
        self.program.frame_size = self.program.frame_size.max(slot as usize + 1);
        slot
    }

    fn jump(&mut self, junction: &mut Junction) {
        if junction.jumps.is_empty() {
            junction.slots = std::mem::take(&mut self.slots);
        }
        junction.jumps.push(self.emit(Instruction::Fail));
    }

    /// Makes the jumps lead here, and tells whether there are any.
    fn arrive(&mut self, mut junction: Junction) -> bool {
        let reached = !junction.jumps.is_empty();
        if junction.jumps.pop_if(|jump| *jump + 1 == self.here()).is_some() {
            self.program.code.pop();
        }
        for jump in junction.jumps {
            self.patch(jump, Instruction::Jump(self.here()));
        }
        self.slots = junction.slots;
        reached
    }

    fn here(&self) -> Address {
        self.program.code.len() as Address
    }

    fn emit(&mut self, instruction: Instruction) -> Address {
        self.program.code.push(instruction);
        self.here() - 1
    }

    fn patch(&mut self, address: Address, instruction: Instruction) {
        self.program.code[address as usize] = instruction;
    }
}

/// The swaps that bring the values at these places to the first slots, in order.
fn swaps(mut places: Vec<Slot>) -> Box<[(Slot, Slot)]> {
    let mut swaps = Vec::new();
    for position in 0..places.len() {
        let (wanted, place) = (position as Slot, places[position]);
        if place != wanted {
            swaps.push((wanted, place));
            if let Some(displaced) = places[position..].iter_mut().find(|it| **it == wanted) {
                *displaced = place;
            }
        }
    }
    swaps.into()
}
