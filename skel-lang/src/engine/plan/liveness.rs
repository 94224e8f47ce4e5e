//! Marks the last use of each variable, and releases those that end without one, so that an engine
//! holds no value longer than it must and can update it in place.

use std::collections::{BTreeSet, HashMap};

use super::lower::Draft;
use super::{Block, Label, Operand, Operation, Statement, Use};
use crate::core::VariableId;

pub(super) fn mark(draft: &mut Draft) {
    let mut liveness = Liveness::default();
    liveness.block(&mut draft.block);
    let parameters = draft.parameters.iter().copied();
    let unused = parameters.filter(|parameter| !liveness.live.contains(parameter));
    release_first(&mut draft.block, unused.collect());
}

/// Walks backwards.
#[derive(Default)]
struct Liveness {
    live: BTreeSet<VariableId>,
    /// The variables that became live, in that order, including those since found to be bound.
    woken: Vec<VariableId>,
    /// What each fallback's second block needs.
    needs: HashMap<Label, Vec<VariableId>>,
}

impl Liveness {
    fn block(&mut self, block: &mut Block) {
        self.operation(&mut block.last);
        let mut reversed = Vec::with_capacity(block.statements.len());
        while let Some(mut statement) = block.statements.pop() {
            match &mut statement {
                Statement::Let(variables, operation) => {
                    self.bind(variables);
                    self.operation(operation);
                }
                Statement::Expect(subject, test) => {
                    self.bind(test.fields_mut());
                    self.read(subject);
                }
                Statement::Effect(_, operands) => self.operands(operands),
                Statement::Measure(_, measure) => {
                    let ending = self.lend(measure);
                    if !ending.is_empty() {
                        reversed.push(Statement::Release(ending));
                    }
                }
                Statement::Release(_) => continue,
            }
            reversed.push(statement);
        }
        reversed.reverse();
        block.statements = reversed;
    }

    fn operation(&mut self, operation: &mut Operation) {
        match operation {
            Operation::Return(_) | Operation::Call(_) => self.operands(operation.operands_mut()),
            Operation::Switch(switch) => {
                let mut needs = Vec::new();
                for case in &mut switch.cases {
                    needs.push(self.apart(|this| {
                        this.block(&mut case.body);
                        this.bind(case.test.fields_mut());
                    }));
                }
                if let Some(default) = &mut switch.default {
                    needs.push(self.apart(|this| this.block(default)));
                }
                let mut subject = switch.subject;
                self.join(operation, needs);
                self.read(&mut subject);
                if let Operation::Switch(switch) = operation {
                    switch.subject = subject;
                }
            }
            Operation::Choice(alternatives) => {
                let bodies = alternatives.iter_mut().map(|one| &mut one.body);
                let needs = bodies.map(|body| self.apart(|this| this.block(body)));
                let needs = needs.collect();
                self.join(operation, needs);
                if let Operation::Choice(alternatives) = operation {
                    // A guard reads only what its body reads.
                    for guard in alternatives.iter_mut().filter_map(|one| one.guard.as_mut()) {
                        self.block(guard);
                    }
                }
            }
            Operation::Fallback { label, body, otherwise } => {
                let needs = self.apart(|this| this.block(otherwise));
                self.needs.insert(*label, needs);
                self.block(body);
            }
            Operation::Jump(label) => {
                for variable in self.needs[label].clone() {
                    self.wake(variable);
                }
            }
            Operation::Fail => {}
        }
    }

    /// Walks one of several paths, and gives the variables that only it has made live.
    fn apart(&mut self, walk: impl FnOnce(&mut Self)) -> Vec<VariableId> {
        let start = self.woken.len();
        walk(self);
        let mut needs = self.woken.split_off(start);
        needs.retain(|variable| self.live.remove(variable));
        needs
    }

    /// Makes live what any part needs; each part releases the rest of that.
    fn join(&mut self, operation: &mut Operation, needs: Vec<Vec<VariableId>>) {
        let all: BTreeSet<VariableId> = needs.iter().flatten().copied().collect();
        for (part, needs) in operation.parts_mut().zip(needs) {
            if !part.only_fails() {
                let needs = BTreeSet::from_iter(needs);
                release_first(part, all.difference(&needs).copied().collect());
            }
        }
        for variable in all {
            self.wake(variable);
        }
    }

    /// Walks a block that may not run, and gives the variables that nothing needs after it.
    fn lend(&mut self, block: &mut Block) -> Vec<VariableId> {
        let free = block.free_variables().into_iter();
        let ending = free.filter(|&variable| self.wake(variable)).collect();
        self.block(block);
        ending
    }

    fn operands(&mut self, operands: &mut [Operand]) {
        for operand in operands.iter_mut().rev() {
            operand.visit_uses_backwards(&mut |used| self.read(used));
        }
    }

    fn read(&mut self, used: &mut Use) {
        used.last = self.wake(used.variable);
    }

    /// Whether the variable was dead.
    fn wake(&mut self, variable: VariableId) -> bool {
        let was_dead = self.live.insert(variable);
        if was_dead {
            self.woken.push(variable);
        }
        was_dead
    }

    fn bind(&mut self, variables: &mut [Option<VariableId>]) {
        for variable in variables {
            *variable = variable.filter(|variable| self.live.remove(variable));
        }
    }
}

fn release_first(block: &mut Block, variables: Vec<VariableId>) {
    if !variables.is_empty() {
        block.statements.insert(0, Statement::Release(variables));
    }
}
