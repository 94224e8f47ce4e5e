//! From a plan to instructions: gives each variable a slot, and each block an address.

mod calls;
mod control;
mod exits;
mod fuse;
mod link;
mod operands;

use std::collections::{HashMap, HashSet};

use super::instruction::{Address, Entry, Instruction, Program, Slot, Toll};
use super::slots::Slots;
use crate::core::{Effect, FunctionId, IndexVec, Semantics, VariableId};
use crate::engine::plan::{
    Block, Call, Code, Label, Operand, Operation, Plan, Routine, Statement, Use,
};
use calls::Head;
use exits::{Exit, Junction};

pub(super) fn compile(semantics: &Semantics, plan: &Plan, ranks: &[usize]) -> Program {
    let mut program = Program { code: vec![Instruction::Fail], ..Program::default() };
    let heads = &plan.routines.iter().map(|routine| Head::of(semantics, plan, routine)).collect();
    let mut parameters = 0;
    for (id, routine) in plan.routines.iter_enumerated() {
        let mut compiler = Compiler {
            semantics,
            plan,
            ranks,
            heads,
            routine,
            program: &mut program,
            slots: Slots::default(),
            homes: HashMap::new(),
            unowned: HashSet::new(),
            jumps: HashMap::new(),
            is_in_leaf: false,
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
    link::link(&mut program);
    program
}

struct Compiler<'a> {
    semantics: &'a Semantics,
    plan: &'a Plan,
    ranks: &'a [usize],
    heads: &'a IndexVec<FunctionId, Option<Head<'a>>>,
    routine: &'a Routine,
    program: &'a mut Program,
    slots: Slots,
    homes: HashMap<VariableId, Slot>,
    /// The variables that this code neither moves nor releases, since other code does.
    unowned: HashSet<VariableId>,
    jumps: HashMap<Label, Junction>,
    /// Whether the code is a copy in a caller's frame, which has no copies in it.
    is_in_leaf: bool,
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
        let value = self.take_slot(None);
        self.deliver(vec![value], &mut Exit::Return);
        self.patch(start, Instruction::Parameter { index, given });
    }

    fn block(&mut self, block: &Block, exit: &mut Exit) {
        if block.statements.iter().all(|statement| self.statement(statement)) {
            self.operation(&block.last, exit);
        }
    }

    /// Whether the run can go on after it.
    fn statement(&mut self, statement: &Statement) -> bool {
        match statement {
            Statement::Let(variables, operation) => {
                let Some(slots) = self.values_of(|this, exit| this.operation(operation, exit))
                else {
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
                let size = self.aside(size);
                self.patch(start, Instruction::Measure { peak: peak.raw(), size });
                self.patch(skip, Instruction::Jump(self.here()));
            }
            Statement::Release(variables) => {
                for variable in variables {
                    if !self.unowned.contains(variable) {
                        self.release(self.homes[variable]);
                    }
                }
            }
        }
        true
    }

    fn operation(&mut self, operation: &Operation, exit: &mut Exit) {
        match operation {
            Operation::Return(operands) => {
                let slots = self.own(operands, exit.results());
                self.deliver(slots, exit);
            }
            Operation::Call(call) => self.call(call, exit),
            Operation::Switch(switch) => self.switch(switch, exit),
            Operation::Choice(alternatives) => self.choice(alternatives, exit),
            Operation::Fallback { label, body, otherwise } => {
                self.block(body, exit);
                if self.jumps.remove(label).and_then(|jumps| self.arrive(jumps)).is_some() {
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

    fn release(&mut self, slot: Slot) {
        self.slots.free(slot);
        self.emit(Instruction::Release(slot));
    }

    fn bind(&mut self, variable: VariableId) -> Slot {
        let slot = self.take_slot(None);
        self.homes.insert(variable, slot);
        slot
    }

    fn take_slot(&mut self, wanted: Option<Slot>) -> Slot {
        let slot = self.slots.take(wanted);
        self.program.frame_size = self.program.frame_size.max(slot as usize + 1);
        slot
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
