//! Compiles what decides where a run goes on: tests, switches, choices and their guards.

use std::collections::{BTreeMap, HashSet};

use super::{Compiler, Exit};
use crate::core::Primitive;
use crate::engine::interpreter::instruction::{
    Alternative, Aside, Case, Choice, Field, Instruction, Slot, Source, Subject,
};
use crate::engine::plan::{self, Block, Code, Operation, Statement, Switch, Test, Use};

/// A switch has a table of all its type's constructors unless that has more entries than this for
/// each of its cases.
const SPARSE: usize = 256;

impl Compiler<'_> {
    pub(super) fn expect(&mut self, subject: Use, test: &Test) {
        let (subject, source) = self.subject(subject);
        match test {
            Test::Constructor(constructor, _) => {
                let rank = self.ranks[constructor.index()] as u32;
                let fields = self.fields(test);
                self.emit(Instruction::Expect { subject, rank, fields });
            }
            Test::Literal(literal) => {
                let default = self.here() + 1;
                let cases = [(literal.into(), default + 1)].into();
                self.emit(Instruction::SwitchOnLiteral { subject: source, cases, default });
                self.emit(Instruction::Fail);
            }
        }
    }

    pub(super) fn switch(&mut self, switch: &Switch, exit: &mut Exit) {
        let (subject, source) = self.subject(switch.subject);
        let start = self.emit(Instruction::Fail);
        let before = self.slots.clone();
        let default = self.here();
        if let Some(default) = &switch.default {
            self.block(default, exit);
        }
        let ty = self.routine.variables[switch.subject.variable].ty;
        let constructors = self.semantics.constructors_of(ty).len();
        let mut ranks = BTreeMap::new();
        let mut literals = BTreeMap::new();
        for case in &switch.cases {
            self.slots.clone_from(&before);
            let address = self.here();
            match &case.test {
                Test::Constructor(constructor, _) => {
                    let fields = self.fields(&case.test);
                    ranks.insert(self.ranks[constructor.index()], Case { address, fields });
                }
                Test::Literal(literal) => _ = literals.insert(literal.into(), address),
            }
            self.block(&case.body, exit);
        }
        let instruction = if !literals.is_empty() {
            Instruction::SwitchOnLiteral { subject: source, cases: literals, default }
        } else if constructors > SPARSE * ranks.len() {
            Instruction::SparseSwitch { subject, cases: ranks.into_iter().collect(), default }
        } else {
            let otherwise = || Case { address: default, ..Case::default() };
            let cases = (0..constructors).map(|rank| ranks.remove(&rank).unwrap_or_else(otherwise));
            Instruction::Switch { subject, cases: cases.collect() }
        };
        self.patch(start, instruction);
    }

    fn subject(&mut self, used: Use) -> (Subject, Source) {
        let (slot, source) = (self.homes[&used.variable], self.read(used));
        self.consume(&[source]);
        let ends = used.last;
        (Subject { slot, ends }, source)
    }

    /// Compiles both statements as one instruction, if they are what `map_get` comes to.
    pub(super) fn find(&mut self, first: &Statement, second: &Statement) -> Option<()> {
        let (Statement::Let(option, Operation::Call(call)), Statement::Expect(subject, test)) =
            (first, second)
        else {
            return None;
        };
        let (Code::Primitive(Primitive::MapFind), &[Some(value)]) =
            (&self.plan.routines[call.function].code, test.fields())
        else {
            return None;
        };
        (subject.last && option[..] == [Some(subject.variable)]).then(|| {
            let sources = self.sources(&call.arguments);
            self.consume(&sources);
            let (map, key, to) = (sources[0], sources[1], self.bind(value));
            self.emit(Instruction::Find { map, key, to });
        })
    }

    fn fields(&mut self, test: &Test) -> Box<[Field]> {
        let fields = (0..).zip(test.fields()).filter_map(|(index, &variable)| {
            let to = self.bind(variable?);
            Some(Field { index, to })
        });
        fields.collect()
    }

    pub(super) fn choice(&mut self, alternatives: &[plan::Alternative], exit: &mut Exit) {
        let Exit::Into(results, junction) = exit else {
            return self.alternatives(alternatives, None, exit);
        };
        let mark = self.take_slot();
        let mut inner = Exit::Into(results.clone(), Default::default());
        self.alternatives(alternatives, Some(mark), &mut inner);
        if let Exit::Into(_, ends) = inner
            && self.arrive(ends)
        {
            self.emit(Instruction::Commit(mark));
            self.slots.free(mark);
            self.jump(junction);
        }
    }

    fn alternatives(&mut self, all: &[plan::Alternative], mark: Option<Slot>, exit: &mut Exit) {
        let start = self.emit(Instruction::Fail);
        let before = self.slots.clone();
        let mut unread: HashSet<Slot> = (0..before.top()).collect();
        let mut alternatives = Vec::new();
        for plan::Alternative { guard, body } in all.iter().rev() {
            self.slots.clone_from(&before);
            let released = match body.statements.first() {
                Some(Statement::Release(variables)) => &variables[..],
                _ => &[],
            };
            let released: HashSet<Slot> = released.iter().map(|it| self.homes[it]).collect();
            unread.retain(|slot| released.contains(slot));
            let used = (0..before.top()).filter(|&slot| before.is_used(slot));
            alternatives.push(Alternative {
                kept: used.filter(|slot| !unread.contains(slot)).collect(),
                guard: guard.as_ref().map(|guard| self.aside(guard, 0)),
                address: self.here(),
            });
            self.block(body, exit);
        }
        alternatives.reverse();
        let choice = Choice { alternatives, frame_size: before.top() as usize, mark };
        self.patch(start, Instruction::Choice(Box::new(choice)));
    }

    /// Compiles a block of `count` values as a routine of its own, which only borrows.
    pub(super) fn aside(&mut self, block: &Block, count: usize) -> Aside {
        let borrowed = Vec::from_iter(block.free_variables());
        let arguments: Box<[Slot]> = borrowed.iter().map(|it| self.homes[it]).collect();
        let slots = std::mem::take(&mut self.slots);
        let address = self.open_frame(&borrowed);
        self.then_return(count, |this, exit| this.block(block, exit));
        self.slots = slots;
        let homes = borrowed.into_iter().zip(arguments.iter().copied());
        self.homes.extend(homes);
        Aside { address, arguments }
    }
}
