//! Compiles what decides where a run goes on: tests, switches, choices and their guards.

use std::collections::{BTreeMap, HashSet};

use super::{Compiler, Exit};
use crate::core::{Semantics, VariableId};
use crate::engine::interpreter::instruction::{
    Alternative, Aside, Case, Choice, FAILURE, Instruction, NOWHERE, Slot, Source,
};
use crate::engine::plan::{self, Block, Statement, Switch, Test, Use};

/// A switch has a table of all its type's constructors unless that has more entries than this for
/// each of its cases.
const SPARSE: usize = 256;

/// How a switch finds its case.
#[derive(PartialEq, Eq)]
pub(super) enum Lookup {
    Literal,
    Sparse,
    /// In a table of this many ranks.
    Table(usize),
}

pub(super) fn lookup(semantics: &Semantics, switch: &Switch) -> Lookup {
    match switch.cases.first().map(|case| &case.test) {
        Some(Test::Constructor(constructor, _)) => {
            match semantics.constructors_of(semantics.constructors[*constructor].owner).len() {
                ranks if ranks > SPARSE * switch.cases.len() => Lookup::Sparse,
                ranks => Lookup::Table(ranks),
            }
        }
        Some(Test::Literal(_)) => Lookup::Literal,
        None => Lookup::Sparse,
    }
}

impl Compiler<'_> {
    pub(super) fn expect(&mut self, subject: Use, test: &Test) {
        let (source, next) = (self.read(subject), self.here() + 1);
        self.consume(&[source]);
        let instruction = match test {
            Test::Constructor(_, fields) => {
                let (subject, rank) = (self.homes[&subject.variable], self.rank(test) as u32);
                match (source, &fields[..]) {
                    (Source::Move(_), &[Some(field)]) => {
                        Instruction::Unwrap { subject, rank, to: self.bind(field), next }
                    }
                    _ => {
                        let case = Box::new(Case { address: next, ..self.opening(source, fields) });
                        Instruction::Expect { subject, rank, case }
                    }
                }
            }
            Test::Literal(literal) => {
                Instruction::IfEqual([source, self.keep(literal.into())], [FAILURE, next])
            }
        };
        self.emit(instruction);
    }

    pub(super) fn switch(&mut self, switch: &Switch, exit: &mut Exit) {
        let lookup = lookup(self.semantics, switch);
        if lookup == Lookup::Literal {
            return self.switch_on_literal(switch, exit);
        }
        let (start, subject) = (self.emit(Instruction::Fail), self.homes[&switch.subject.variable]);
        let before = self.slots.clone();
        let default = match &switch.default {
            Some(default) => self.case(switch.subject, &[], default, exit),
            None => Case::new(FAILURE, &[], NOWHERE),
        };
        let mut cases = BTreeMap::new();
        for plan::Case { test, body } in &switch.cases {
            self.slots.clone_from(&before);
            let case = self.case(switch.subject, test.fields(), body, exit);
            cases.insert(self.rank(test), case);
        }
        let instruction = match lookup {
            Lookup::Table(ranks) => {
                let case = |rank| cases.remove(&rank).unwrap_or_else(|| default.clone());
                Instruction::Switch { subject, cases: (0..ranks).map(case).collect() }
            }
            _ => Instruction::SparseSwitch {
                subject,
                ranks: cases.keys().copied().collect(),
                cases: cases.into_values().chain([default]).collect(),
            },
        };
        self.patch(start, instruction);
    }

    fn switch_on_literal(&mut self, switch: &Switch, exit: &mut Exit) {
        let (start, subject) = (self.emit(Instruction::Fail), self.read(switch.subject));
        self.consume(&[subject]);
        let (before, default) = (self.slots.clone(), self.here());
        self.block(switch.default.as_deref().unwrap_or(&Block::default()), exit);
        let mut cases = BTreeMap::new();
        for plan::Case { test, body } in &switch.cases {
            if let Test::Literal(literal) = test {
                self.slots.clone_from(&before);
                cases.insert(literal.into(), self.here());
                self.block(body, exit);
            }
        }
        let instruction = match cases.first_key_value().filter(|_| cases.len() == 1) {
            Some((literal, &address)) => Instruction::IfEqual(
                [subject, self.keep(Clone::clone(literal))],
                [default, address],
            ),
            None => Instruction::SwitchOnLiteral { subject, cases, default },
        };
        self.patch(start, instruction);
    }

    /// A body that starts by releasing the subject leaves that to the switch.
    pub(super) fn case(
        &mut self,
        subject: Use,
        fields: &[Option<VariableId>],
        body: &Block,
        exit: &mut Exit,
    ) -> Case {
        let is_released = released_first(body).contains(&subject.variable);
        let source = self.read(Use { last: subject.last || is_released, ..subject });
        self.consume(&[source]);
        let case = self.opening(source, fields);
        let is_disowned = is_released && self.unowned.insert(subject.variable);
        self.block(body, exit);
        if is_disowned {
            self.unowned.remove(&subject.variable);
        }
        case
    }

    /// Binds the fields of a case that starts here.
    fn opening(&mut self, subject: Source, fields: &[Option<VariableId>]) -> Case {
        let slots = fields.iter().map(|field| field.map_or(NOWHERE, |it| self.bind(it)));
        let slots = Vec::from_iter(slots);
        Case::new(
            self.here(),
            &slots,
            if let Source::Copy(slot) = subject { slot } else { NOWHERE },
        )
    }

    pub(super) fn rank(&self, test: &Test) -> usize {
        match test {
            Test::Constructor(constructor, _) => self.ranks[constructor.index()],
            Test::Literal(_) => unreachable!("a switch has tests of one kind"),
        }
    }

    pub(super) fn choice(&mut self, alternatives: &[plan::Alternative], exit: &mut Exit) {
        if let Exit::Return = exit {
            return self.alternatives(alternatives, None, exit);
        }
        let mark = self.take_slot(None);
        let compile =
            |this: &mut Self, inner: &mut Exit| this.alternatives(alternatives, Some(mark), inner);
        if let Some(results) = self.values_of(compile) {
            self.emit(Instruction::Commit(mark));
            self.slots.free(mark);
            self.deliver(results, exit);
        }
    }

    fn alternatives(&mut self, all: &[plan::Alternative], mark: Option<Slot>, exit: &mut Exit) {
        let start = self.emit(Instruction::Fail);
        let before = self.slots.clone();
        let mut unread: HashSet<Slot> = (0..before.top()).collect();
        let mut alternatives = Vec::new();
        for plan::Alternative { guard, body } in all.iter().rev() {
            self.slots.clone_from(&before);
            let released = released_first(body).iter();
            let released: HashSet<Slot> = released.map(|it| self.homes[it]).collect();
            unread.retain(|slot| released.contains(slot));
            let is_kept = |slot| before.is_used(slot) && !unread.contains(&slot);
            alternatives.push(Alternative {
                kept: (0..before.top()).map(is_kept).collect(),
                guard: guard.as_ref().map(|guard| self.aside(guard)),
                address: self.here(),
            });
            self.block(body, exit);
        }
        alternatives.reverse();
        self.patch(start, Instruction::Choice(Box::new(Choice { alternatives, mark })));
    }

    /// Compiles a block as a routine of its own, which only borrows.
    pub(super) fn aside(&mut self, block: &Block) -> Aside {
        let borrowed = Vec::from_iter(block.free_variables());
        let arguments: Box<[Slot]> = borrowed.iter().map(|it| self.homes[it]).collect();
        let slots = std::mem::take(&mut self.slots);
        let address = self.open_frame(&borrowed);
        if let Some(results) = self.values_of(|this, exit| this.block(block, exit)) {
            self.deliver(results, &mut Exit::Return);
        }
        self.slots = slots;
        let homes = borrowed.into_iter().zip(arguments.iter().copied());
        self.homes.extend(homes);
        Aside { address, arguments }
    }
}

fn released_first(block: &Block) -> &[VariableId] {
    match block.statements.first() {
        Some(Statement::Release(variables)) => variables,
        _ => &[],
    }
}
