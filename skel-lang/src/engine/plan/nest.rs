//! Builds a value that is read once at the place where it is read, so that other paths do not
//! build it, and so that a constant is one operand.

use std::collections::HashMap;

use super::{Block, Operand, Operation, Statement};
use crate::core::VariableId;

/// Deeper values are built in stages, so that whatever reads a plan may recurse on an operand.
const MOST_DEPTH: usize = 32;

/// Requires the atoms that `simplify` leaves, and no guards.
pub(super) fn nest(block: &mut Block) {
    let mut reads: HashMap<VariableId, usize> = HashMap::new();
    block.visit(&mut |block| {
        block.visit_own_uses(&mut |variable| *reads.entry(variable).or_default() += 1);
        // The subject of a test must stay a variable.
        for operation in block.operations() {
            if let Operation::Switch(switch) = operation {
                reads.insert(switch.subject.variable, 2);
            }
        }
        for statement in &block.statements {
            if let Statement::Expect(subject, _) = statement {
                reads.insert(subject.variable, 2);
            }
        }
    });
    let waiting = HashMap::new();
    Nesting { reads, waiting }.block(block);
}

struct Nesting {
    reads: HashMap<VariableId, usize>,
    /// Values on their way to their one read, with their depths.
    waiting: HashMap<VariableId, (Operand, usize)>,
}

impl Nesting {
    fn block(&mut self, block: &mut Block) {
        block.statements.retain_mut(|statement| {
            match statement {
                Statement::Let(variables, operation) => {
                    let depth = self.operation(operation);
                    if let ([Some(variable)], Operation::Return(values)) =
                        (&variables[..], operation)
                        && self.reads.get(variable) == Some(&1)
                        && depth < MOST_DEPTH
                    {
                        self.waiting.insert(*variable, (values.remove(0), depth));
                        return false;
                    }
                }
                Statement::Effect(_, operands) => {
                    self.operands(operands);
                }
                Statement::Measure(_, measure) => self.block(measure),
                Statement::Expect(..) | Statement::Release(_) => {}
            }
            true
        });
        self.operation(&mut block.last);
    }

    fn operation(&mut self, operation: &mut Operation) -> usize {
        operation.parts_mut().for_each(|part| self.block(part));
        self.operands(operation.operands_mut())
    }

    /// Gives the greatest depth among them.
    fn operands(&mut self, operands: &mut [Operand]) -> usize {
        let depths = operands.iter_mut().map(|operand| match operand {
            Operand::Construct(_, fields) => self.operands(fields) + 1,
            Operand::Variable(used) => match self.waiting.remove(&used.variable) {
                Some((value, depth)) => {
                    *operand = value;
                    depth
                }
                None => 0,
            },
            Operand::Literal(_) => 0,
        });
        depths.max().unwrap_or(0)
    }
}
