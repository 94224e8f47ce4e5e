//! What is known of the variables at one point of a routine.

use std::collections::HashMap;

use indexmap::{IndexMap, IndexSet};

use super::code::Head;
use super::{Operand, Operation, Statement, Test};
use crate::core::VariableId;

/// Facts are added on the way into a block, and forgotten in the reverse order on the way out.
#[derive(Default)]
pub(super) struct Knowledge {
    /// A literal, or a constructor of atoms.
    values: IndexMap<VariableId, Operand>,
    holders: HashMap<Operand, VariableId>,
    excluded: IndexSet<(VariableId, Head)>,
}

#[derive(Clone, Copy)]
pub(super) struct Mark {
    values: usize,
    excluded: usize,
}

impl Knowledge {
    pub fn mark(&self) -> Mark {
        Mark { values: self.values.len(), excluded: self.excluded.len() }
    }

    pub fn forget_since(&mut self, mark: Mark) {
        while self.values.len() > mark.values
            && let Some((variable, value)) = self.values.pop()
        {
            if self.holder(&value) == Some(variable) {
                self.holders.remove(&value);
            }
        }
        while self.excluded.len() > mark.excluded {
            self.excluded.pop();
        }
    }

    pub fn learn(&mut self, variable: VariableId, value: Operand) {
        if !self.values.contains_key(&variable) {
            self.holders.entry(value.clone()).or_insert(variable);
            self.values.insert(variable, value);
        }
    }

    pub fn learn_test(&mut self, subject: VariableId, test: &Test) {
        match test {
            Test::Literal(literal) => self.learn(subject, Operand::Literal(literal.clone())),
            Test::Constructor(constructor, fields) => {
                let fields = fields.iter().map(|field| field.map(Operand::from));
                if let Some(fields) = fields.collect() {
                    self.learn(subject, Operand::Construct(*constructor, fields));
                }
            }
        }
    }

    pub fn learn_statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Expect(subject, test) => self.learn_test(subject.variable, test),
            Statement::Let(variables, Operation::Return(values)) => {
                if let ([Some(variable)], [value]) = (&variables[..], &values[..]) {
                    self.learn(*variable, value.clone());
                }
            }
            _ => {}
        }
    }

    pub fn exclude(&mut self, variable: VariableId, head: Head) {
        self.excluded.insert((variable, head));
    }

    pub fn excludes(&self, variable: VariableId, head: &Head) -> bool {
        self.excluded.contains(&(variable, head.clone()))
    }

    /// The head and the fields of an atom's value.
    pub fn shape(&self, atom: &Operand) -> Option<(Head, Vec<Operand>)> {
        match atom {
            Operand::Variable(used) => self.shape(self.values.get(&used.variable)?),
            Operand::Construct(constructor, fields) => {
                Some((Head::Constructor(*constructor), fields.clone()))
            }
            Operand::Literal(literal) => Some((Head::Literal(literal.clone()), Vec::new())),
        }
    }

    /// The constant that an atom is known to be, or else the atom.
    pub fn simplest(&self, atom: &Operand) -> Operand {
        let known = atom.variable().and_then(|variable| self.values.get(&variable));
        known.filter(|it| is_bare(it)).unwrap_or(atom).clone()
    }

    /// A variable that already holds this constructor of atoms.
    pub fn holder(&self, value: &Operand) -> Option<VariableId> {
        if let Some(&holder) = self.holders.get(value) {
            return Some(holder);
        }
        // A field that was tested since is now written as the constant that it proved to be.
        let Operand::Construct(constructor, fields) = value else {
            return None;
        };
        let fields = fields.iter().map(|field| match self.holders.get(field) {
            Some(&holder) => holder.into(),
            None => field.clone(),
        });
        let value = Operand::Construct(*constructor, fields.collect());
        self.holders.get(&value).copied()
    }
}

/// Whether it is a literal or a constructor without fields.
pub(super) fn is_bare(operand: &Operand) -> bool {
    match operand {
        Operand::Variable(_) => false,
        Operand::Construct(_, fields) => fields.is_empty(),
        Operand::Literal(_) => true,
    }
}
