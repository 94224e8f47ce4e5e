//! Compiles the reading and building of values.

use super::Compiler;
use crate::core::{TypeId, VariableId};
use crate::engine::interpreter::instruction::{Instruction, Slot, Source};
use crate::engine::interpreter::value::Value;
use crate::engine::plan::{Operand, Use};

impl Compiler<'_> {
    /// Puts each operand in a slot of its own, from which it can be moved: in the one that is
    /// `wanted` for it, if that costs nothing.
    pub(super) fn own(&mut self, operands: &[Operand], wanted: &[Slot]) -> Vec<Slot> {
        let slots = operands.iter().enumerate().map(|(position, operand)| match operand {
            Operand::Variable(used) if let Source::Move(slot) = self.read(*used) => slot,
            _ => self.load(operand, wanted.get(position).copied()),
        });
        slots.collect()
    }

    fn load(&mut self, operand: &Operand, wanted: Option<Slot>) -> Slot {
        match operand {
            Operand::Construct(constructor, fields) if !operand.is_constant() => {
                let fields = self.sources(fields);
                self.consume(&fields);
                let (to, rank) = (self.take_slot(wanted), self.ranks[constructor.index()] as u32);
                self.emit(match *fields {
                    [Source::Move(field)] => {
                        Instruction::Wrap { to, rank, field, next: self.here() + 1 }
                    }
                    _ => Instruction::Construct { to, rank, fields },
                });
                to
            }
            _ => {
                let from = self.source(operand);
                self.copy(from, wanted)
            }
        }
    }

    pub(super) fn copy(&mut self, from: Source, wanted: Option<Slot>) -> Slot {
        self.consume(&[from]);
        let to = self.take_slot(wanted);
        self.emit(Instruction::Load { to, from, next: self.here() + 1 });
        to
    }

    /// Builds the operands that need it. The instruction that follows reads the others, so one is
    /// copied first if building a later operand would move it away.
    pub(super) fn sources(&mut self, operands: &[Operand]) -> Box<[Source]> {
        let mut moved = Vec::new();
        for operand in operands {
            if let Operand::Construct(_, fields) = operand {
                moved_by(fields, &mut moved);
            }
        }
        let sources = operands.iter().map(|operand| match operand.variable() {
            Some(variable) if moved.contains(&variable) => Source::Move(self.load(operand, None)),
            _ => self.source(operand),
        });
        sources.collect()
    }

    fn source(&mut self, operand: &Operand) -> Source {
        match operand {
            Operand::Variable(used) => self.read(*used),
            _ if operand.is_constant() => self.keep(self.constant(operand)),
            _ => Source::Move(self.load(operand, None)),
        }
    }

    pub(super) fn keep(&mut self, constant: Value) -> Source {
        self.program.constants.push(constant);
        Source::Constant(self.program.constants.len() as u32 - 1)
    }

    pub(super) fn read(&self, used: Use) -> Source {
        let is_moved = used.last && !self.unowned.contains(&used.variable);
        let source = if is_moved { Source::Move } else { Source::Copy };
        source(self.homes[&used.variable])
    }

    fn constant(&self, operand: &Operand) -> Value {
        match operand {
            Operand::Construct(constructor, fields) => {
                let rank = self.ranks[constructor.index()];
                Value::build(rank, fields.len(), |index| self.constant(&fields[index]))
            }
            Operand::Literal(literal) => literal.into(),
            Operand::Variable(_) => unreachable!("a constant has no variable"),
        }
    }

    pub(super) fn type_of(&self, operand: &Operand) -> TypeId {
        match operand {
            Operand::Variable(used) => self.routine.variables[used.variable].ty,
            Operand::Construct(constructor, _) => self.semantics.constructors[*constructor].owner,
            Operand::Literal(literal) => self.plan.type_of(literal),
        }
    }

    /// Frees the slots that an instruction with these sources empties.
    pub(super) fn consume(&mut self, sources: &[Source]) {
        for source in sources {
            if let Source::Move(slot) = *source {
                self.slots.free(slot);
            }
        }
    }
}

fn moved_by(operands: &[Operand], moved: &mut Vec<VariableId>) {
    for operand in operands {
        match operand {
            Operand::Variable(used) => moved.extend(used.last.then_some(used.variable)),
            Operand::Construct(_, fields) => moved_by(fields, moved),
            Operand::Literal(_) => {}
        }
    }
}
