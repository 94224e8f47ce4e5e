//! Compiles calls.
//!
//! Most routines start with a switch on a parameter, and about half of their calls meet a leaf of
//! the program, such as a variable. So a call makes that switch itself, and has copies of the small
//! cases that do not recurse.

use std::array;
use std::collections::HashMap;

use super::control::{Lookup, lookup};
use super::{Compiler, Exit};
use crate::core::Semantics;
use crate::engine::interpreter::instruction::{
    self, Callee, Case, Entry, FAILURE, Instruction, NOWHERE, Operands, Site, Slot, Source,
};
use crate::engine::interpreter::primitives;
use crate::engine::plan::{self, Block, Call, Code, Operation, Plan, Routine, Statement, Switch};

/// The most statements and operations of one leaf, and of all that a call has.
const LARGEST_LEAF: usize = 12;
const ALL_LEAVES: usize = 24;
/// Each call has a table with this many entries at most.
const MOST_RANKS: usize = 64;

/// The switch that a routine starts with.
pub(super) struct Head<'a> {
    switch: &'a Switch,
    ranks: usize,
    /// The position of its subject among the parameters.
    subject: usize,
    leaves: Vec<&'a plan::Case>,
}

impl<'a> Head<'a> {
    pub fn of(semantics: &Semantics, plan: &Plan, routine: &'a Routine) -> Option<Head<'a>> {
        let Code::Block(Block { statements, last: Operation::Switch(switch) }) = &routine.code
        else {
            return None;
        };
        let ([], Lookup::Table(ranks @ ..=MOST_RANKS)) =
            (&statements[..], lookup(semantics, switch))
        else {
            return None;
        };
        let subject = routine.parameters.iter().position(|&it| it == switch.subject.variable)?;
        let sized = |case: &'a plan::Case| Some((leaf_size(plan, routine, &case.body)?, case));
        let mut leaves = Vec::from_iter(switch.cases.iter().filter_map(sized));
        leaves.sort_by_key(|leaf| leaf.0);
        let mut room = ALL_LEAVES;
        let fitting = leaves.into_iter().map_while(|(size, case)| {
            room = room.checked_sub(size)?;
            Some(case)
        });
        Some(Head { switch, ranks, subject, leaves: fitting.collect() })
    }
}

fn leaf_size(plan: &Plan, routine: &Routine, body: &Block) -> Option<usize> {
    let (mut size, mut is_leaf) = (0, true);
    body.visit(&mut |block| {
        size += block.statements.len() + 1;
        is_leaf &= !block.statements.iter().any(|it| matches!(it, Statement::Measure(..)));
        is_leaf &= block.operations().all(|operation| match operation {
            Operation::Call(call) => plan.routines[call.function].component != routine.component,
            Operation::Choice(_) => false,
            _ => true,
        });
    });
    (is_leaf && size <= LARGEST_LEAF).then_some(size)
}

impl Compiler<'_> {
    pub(super) fn call(&mut self, call: &Call, exit: &mut Exit) {
        let routine = &self.plan.routines[call.function];
        let callee = Callee { function: call.function, entry: Entry::default() };
        if let Some(number) = self.plan.float_of(call) {
            let number = self.keep(number.into());
            let result = self.copy(number, exit.results().first().copied());
            self.deliver(vec![result], exit);
        } else if let Some(builtin) = routine.builtin {
            let sources = self.sources(&call.arguments);
            self.consume(&sources);
            let results = match sources.first() {
                // What is updated stays where it is.
                Some(&Source::Move(slot)) if builtin.updates() && routine.arity == 1 => {
                    vec![self.take_slot(Some(slot))]
                }
                _ => self.targets(routine.arity, exit),
            };
            let operands = Operands {
                arguments: array::from_fn(|it| *sources.get(it).unwrap_or(&Source::Copy(NOWHERE))),
                results: array::from_fn(|it| *results.get(it).unwrap_or(&NOWHERE)),
            };
            let primitive = if let Code::Primitive(it) = routine.code { Some(it) } else { None };
            self.emit(Instruction::Primitive { primitive, run: primitives::of(builtin), operands });
            self.deliver(results, exit);
        } else if routine.block().is_none() {
            self.emit(Instruction::Halt(call.function, call.span));
        } else if let Exit::Return = exit {
            let first = Vec::from_iter(0..call.arguments.len() as Slot);
            let places = self.own(&call.arguments, &first);
            let moves = self.moves(places, &first).into();
            self.emit(Instruction::TailCall { callee, moves });
        } else {
            let sources = self.sources(&call.arguments);
            match &self.heads[call.function] {
                Some(head) => self.dispatch(callee, head, &sources, exit),
                None => {
                    let call = self.enter(callee, &sources, exit);
                    self.emit(Instruction::Call(call));
                }
            }
        }
    }

    /// Has a call return to `exit`, which is a junction.
    fn enter(&mut self, callee: Callee, sources: &[Source], exit: &mut Exit) -> instruction::Call {
        let top = self.slots.top();
        self.consume(sources);
        let results = self.targets(self.plan.routines[callee.function].arity, exit);
        let (site, offset) = (self.program.sites.len(), top.max(self.slots.top()) + 1);
        self.program.sites.push(Site { offset, results: results[..].into(), resume: FAILURE });
        if let Exit::Into(junction) = exit {
            self.resume(site, results, junction);
        }
        let arguments = sources.iter().copied().zip(offset..).collect();
        instruction::Call { callee, site: site as u32, offset, arguments }
    }

    fn dispatch(&mut self, callee: Callee, head: &Head, sources: &[Source], exit: &mut Exit) {
        let leaves = if self.is_in_leaf { &[] } else { &head.leaves[..] };
        // The subject is moved first, and a leaf reads the others in any order, from their slots.
        let apart = sources.iter().enumerate().map(|(position, &source)| match source {
            Source::Move(_) => source,
            Source::Copy(slot)
                if position != head.subject && !sources.contains(&Source::Move(slot)) =>
            {
                source
            }
            Source::Constant(_) if position != head.subject && leaves.is_empty() => source,
            _ => Source::Move(self.copy(source, None)),
        });
        let sources = Vec::from_iter(apart);
        let (start, before) = (self.emit(Instruction::Fail), self.slots.clone());
        let mut cases = vec![Case { calls: true, ..Case::new(FAILURE, &[], NOWHERE) }; head.ranks];
        for case in leaves {
            cases[self.rank(&case.test)] = self.leaf(callee, head, case, &sources, exit);
            self.slots.clone_from(&before);
        }
        let mut call = self.enter(callee, &sources, exit);
        let mut arguments = call.arguments.into_vec();
        let (Source::Move(subject), _) = arguments.remove(head.subject) else {
            unreachable!("the subject has a slot of its own");
        };
        call.arguments = arguments.into();
        self.patch(start, Instruction::Dispatch { subject, cases: cases.into(), call });
    }

    /// Compiles a case of the callee in this frame, where its parameters are the arguments.
    fn leaf(
        &mut self,
        callee: Callee,
        head: &Head,
        case: &plan::Case,
        sources: &[Source],
        exit: &mut Exit,
    ) -> Case {
        let routine = &self.plan.routines[callee.function];
        let mut inner = Compiler {
            routine,
            program: self.program,
            slots: std::mem::take(&mut self.slots),
            homes: HashMap::new(),
            unowned: Default::default(),
            jumps: HashMap::new(),
            is_in_leaf: true,
            ..*self
        };
        for (&parameter, &source) in routine.parameters.iter().zip(sources) {
            if let Source::Move(slot) | Source::Copy(slot) = source {
                inner.homes.insert(parameter, slot);
                inner.unowned.extend((source == Source::Copy(slot)).then_some(parameter));
            }
        }
        inner.case(head.switch.subject, case.test.fields(), &case.body, exit)
    }
}
