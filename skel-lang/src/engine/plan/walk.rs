//! Traversals of a plan's code.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::{Block, Operand, Operation, Statement, Use};
use crate::core::VariableId;

impl Block {
    /// The variables that the block reads or releases, but does not bind. A jump out of the block
    /// adds none.
    pub fn free_variables(&self) -> BTreeSet<VariableId> {
        let mut free = BTreeSet::new();
        let mut bound = HashSet::new();
        self.visit(&mut |block| {
            block.visit_own_uses(&mut |variable| {
                free.insert(variable);
            });
            for statement in &block.statements {
                bound.extend(statement.bound());
            }
            for operation in block.operations() {
                if let Operation::Switch(switch) = operation {
                    bound.extend(switch.cases.iter().flat_map(|case| case.test.variables()));
                }
            }
        });
        free.retain(|variable| !bound.contains(variable));
        free
    }

    /// The operations of the `Let`s, then the last one, but not those inside them.
    pub fn operations(&self) -> impl Iterator<Item = &Operation> {
        let bound = self.statements.iter().filter_map(|statement| match statement {
            Statement::Let(_, operation) => Some(operation),
            _ => None,
        });
        bound.chain([&self.last])
    }

    /// Visits this block, then each one inside it, with measures and guards.
    pub fn visit<'a>(&'a self, visit: &mut impl FnMut(&'a Block)) {
        visit(self);
        for statement in &self.statements {
            match statement {
                Statement::Let(_, operation) => operation.visit_blocks(visit),
                Statement::Measure(_, measure) => measure.visit(visit),
                _ => {}
            }
        }
        self.last.visit_blocks(visit);
    }

    /// Visits each block inside this one but the guards, then this one.
    pub(super) fn visit_mut(&mut self, visit: &mut impl FnMut(&mut Block)) {
        for statement in &mut self.statements {
            match statement {
                Statement::Let(_, operation) => {
                    operation.parts_mut().for_each(|part| part.visit_mut(visit));
                }
                Statement::Measure(_, measure) => measure.visit_mut(visit),
                _ => {}
            }
        }
        self.last.parts_mut().for_each(|part| part.visit_mut(visit));
        visit(self);
    }

    /// Visits the variables that the block mentions outside its inner blocks.
    pub(super) fn visit_own_uses(&self, visit: &mut impl FnMut(VariableId)) {
        for statement in &self.statements {
            statement.visit_own_uses(visit);
        }
        self.last.visit_own_uses(visit);
    }

    /// Roughly the number of instructions.
    pub(super) fn size(&self) -> usize {
        let mut size = 0;
        self.visit(&mut |block| {
            size += block.statements.len() + usize::from(block.last != Operation::Fail);
        });
        size
    }

    /// Whether it fails and does nothing else.
    pub fn only_fails(&self) -> bool {
        self.statements.is_empty() && self.last == Operation::Fail
    }
}

impl Statement {
    /// The variables that it binds for the rest of its block.
    pub fn bound(&self) -> impl Iterator<Item = VariableId> {
        let variables = match self {
            Statement::Let(variables, _) => variables,
            Statement::Expect(_, test) => test.fields(),
            Statement::Effect(..) | Statement::Measure(..) | Statement::Release(_) => &[],
        };
        variables.iter().flatten().copied()
    }

    pub(super) fn visit_own_uses(&self, visit: &mut impl FnMut(VariableId)) {
        match self {
            Statement::Let(_, operation) => operation.visit_own_uses(visit),
            Statement::Expect(subject, _) => visit(subject.variable),
            Statement::Effect(_, operands) => {
                operands.iter().for_each(|one| one.visit_variables(visit));
            }
            Statement::Measure(..) => {}
            Statement::Release(variables) => variables.iter().copied().for_each(visit),
        }
    }
}

impl Operation {
    /// The blocks directly inside, whose results are the operation's. Guards are not among them.
    pub fn parts(&self) -> impl Iterator<Item = &Block> {
        let parts: Vec<&Block> = match self {
            Operation::Switch(switch) => {
                let cases = switch.cases.iter().map(|case| &case.body);
                cases.chain(switch.default.as_deref()).collect()
            }
            Operation::Choice(alternatives) => alternatives.iter().map(|one| &one.body).collect(),
            Operation::Fallback { body, otherwise, .. } => vec![body, otherwise],
            _ => Vec::new(),
        };
        parts.into_iter()
    }

    pub(super) fn parts_mut(&mut self) -> impl Iterator<Item = &mut Block> {
        let parts: Vec<&mut Block> = match self {
            Operation::Switch(switch) => {
                let cases = switch.cases.iter_mut().map(|case| &mut case.body);
                cases.chain(switch.default.as_deref_mut()).collect()
            }
            Operation::Choice(alternatives) => {
                alternatives.iter_mut().map(|one| &mut one.body).collect()
            }
            Operation::Fallback { body, otherwise, .. } => vec![body, otherwise],
            _ => Vec::new(),
        };
        parts.into_iter()
    }

    /// The operands that the operation itself reads.
    pub fn operands(&self) -> &[Operand] {
        match self {
            Operation::Return(operands) => operands,
            Operation::Call(call) => &call.arguments,
            _ => &[],
        }
    }

    pub(super) fn operands_mut(&mut self) -> &mut [Operand] {
        match self {
            Operation::Return(operands) => operands,
            Operation::Call(call) => &mut call.arguments,
            _ => &mut [],
        }
    }

    /// Visits each block inside, at any depth.
    pub fn visit_blocks<'a>(&'a self, visit: &mut impl FnMut(&'a Block)) {
        if let Operation::Choice(alternatives) = self {
            let guards = alternatives.iter().filter_map(|one| one.guard.as_ref());
            guards.for_each(|guard| guard.visit(visit));
        }
        self.parts().for_each(|part| part.visit(visit));
    }

    pub(super) fn visit_own_uses(&self, visit: &mut impl FnMut(VariableId)) {
        if let Operation::Switch(switch) = self {
            visit(switch.subject.variable);
        }
        for operand in self.operands() {
            operand.visit_variables(visit);
        }
    }

    /// Visits the blocks where the switches and fallbacks of this operation end. A choice is an end.
    pub(super) fn visit_ends(&mut self, visit: &mut impl FnMut(&mut Block)) {
        if self.is_decision() {
            self.parts_mut().for_each(|part| part.visit_ends(visit));
        }
    }

    pub(super) fn is_decision(&self) -> bool {
        matches!(self, Operation::Switch(_) | Operation::Fallback { .. })
    }
}

impl Block {
    /// As [`Operation::visit_ends`]; a block that decides nothing is its own end.
    pub(super) fn visit_ends(&mut self, visit: &mut impl FnMut(&mut Block)) {
        if self.last.is_decision() {
            self.last.visit_ends(visit);
        } else {
            visit(self);
        }
    }

    /// Goes on with `rest` in place of the last operation.
    pub(super) fn end_with(&mut self, rest: Block) {
        self.statements.extend(rest.statements);
        self.last = rest.last;
    }

    /// Makes each use of a key, outside guards, a use of its value.
    pub(super) fn rename(&mut self, renamed: &HashMap<VariableId, VariableId>) {
        let visit = &mut |used: &mut Use| {
            used.variable = *renamed.get(&used.variable).unwrap_or(&used.variable);
        };
        fn in_operation(operation: &mut Operation, visit: &mut impl FnMut(&mut Use)) {
            if let Operation::Switch(switch) = operation {
                visit(&mut switch.subject);
            }
            for operand in operation.operands_mut() {
                operand.visit_uses_backwards(visit);
            }
        }
        self.visit_mut(&mut |block| {
            for statement in &mut block.statements {
                match statement {
                    Statement::Let(_, operation) => in_operation(operation, visit),
                    Statement::Expect(subject, _) => visit(subject),
                    Statement::Effect(_, operands) => {
                        operands.iter_mut().for_each(|operand| operand.visit_uses_backwards(visit))
                    }
                    Statement::Measure(..) | Statement::Release(_) => {}
                }
            }
            in_operation(&mut block.last, visit);
        });
    }
}

impl Operand {
    /// Visits each occurrence of a variable, from left to right.
    pub fn visit_variables(&self, visit: &mut impl FnMut(VariableId)) {
        match self {
            Operand::Variable(used) => visit(used.variable),
            Operand::Construct(_, fields) => {
                fields.iter().for_each(|field| field.visit_variables(visit));
            }
            Operand::Literal(_) => {}
        }
    }

    pub(super) fn visit_uses_backwards(&mut self, visit: &mut impl FnMut(&mut Use)) {
        match self {
            Operand::Variable(used) => visit(used),
            Operand::Construct(_, fields) => {
                fields.iter_mut().rev().for_each(|field| field.visit_uses_backwards(visit))
            }
            Operand::Literal(_) => {}
        }
    }
}
