//! Turns a choice into a decision as far as its alternatives exclude each other.
//!
//! Neighbouring alternatives that test one variable go under one switch, and those that start with
//! one computation share it. What still overlaps stays a choice, in the same order, inside the same
//! extent. A computation runs earlier than it did only if that cannot diverge or halt.

use std::collections::{HashMap, VecDeque};

use indexmap::{IndexMap, IndexSet};

use super::code::Head;
use super::leading::{Computation, Demand, Leading};
use super::lower::{Draft, Supply, TEMPORARY};
use super::simplify::tidy_switch;
use super::{Block, Case, Operation, Plan, Results, Statement, Test};
use crate::core::{Semantics, VariableId};

/// The size of the largest alternative that may be copied into several cases.
const MOST_COPIED: usize = 8;
/// The most tests and computations that one choice's alternatives share, one inside the other.
const MOST_DEPTH: usize = 200;

/// Requires the atoms that `simplify` leaves. Tells whether it changed anything.
pub(super) fn resolve(semantics: &Semantics, plan: &Plan, draft: &mut Draft) -> bool {
    let mut resolver = Resolver {
        semantics,
        plan,
        supply: &mut draft.supply,
        decided: Vec::new(),
        depth: 0,
        changed: false,
    };
    draft.block.visit_mut(&mut |block| {
        for mut statement in std::mem::take(&mut block.statements) {
            if let Statement::Let(_, operation) = &mut statement {
                resolver.operation(operation, &mut block.statements);
            }
            block.statements.push(statement);
        }
        resolver.operation(&mut block.last, &mut block.statements);
    });
    resolver.changed
}

struct Resolver<'a> {
    semantics: &'a Semantics,
    plan: &'a Plan,
    supply: &'a mut Supply,
    /// The subjects of the switches that are being written.
    decided: Vec<VariableId>,
    depth: usize,
    changed: bool,
}

struct Candidate {
    body: Block,
    leading: Leading,
}

impl Resolver<'_> {
    fn operation(&mut self, operation: &mut Operation, before: &mut Vec<Statement>) {
        if let Operation::Choice(alternatives) = operation {
            let block = self.choice(alternatives.drain(..).map(|one| one.body).collect());
            before.extend(block.statements);
            *operation = block.last;
        }
    }

    fn choice(&mut self, bodies: Vec<Block>) -> Block {
        let mut waiting = VecDeque::new();
        for body in bodies {
            self.enlist(body, &mut waiting);
        }
        self.depth += 1;
        let mut alternatives = Vec::new();
        while !waiting.is_empty() {
            let merged = self.merge_first(&mut waiting);
            self.changed |= merged.is_some();
            alternatives.extend(merged.or_else(|| waiting.pop_front().map(|first| first.body)));
        }
        self.depth -= 1;
        if alternatives.len() > 1 {
            Operation::Choice(alternatives.into_iter().map(Into::into).collect()).into()
        } else {
            alternatives.pop().unwrap_or_default()
        }
    }

    fn enlist(&self, body: Block, waiting: &mut VecDeque<Candidate>) {
        match body.last {
            Operation::Choice(inner) if body.statements.is_empty() => {
                inner.into_iter().for_each(|one| self.enlist(one.body, waiting));
            }
            _ => waiting.push_back(Candidate { leading: Leading::of(self.plan, &body), body }),
        }
    }

    /// Takes the first alternative and as many neighbours as can be merged with it, if any can.
    fn merge_first(&mut self, waiting: &mut VecDeque<Candidate>) -> Option<Block> {
        if waiting.len() < 2 || self.depth > MOST_DEPTH {
            return None;
        }
        if let Some(block) = self.share_effect(waiting).or_else(|| self.compare(waiting)) {
            return Some(block);
        }
        let first = &waiting[0];
        let subjects = first.leading.demands.iter().map(|&(subject, _)| subject);
        let tested = subjects.filter(|subject| !self.decided.contains(subject));
        let tested = longest(tested.map(|subject| {
            let tests = |one: &&Candidate| one.leading.demand(subject).is_some();
            (subject, waiting.iter().take_while(tests).count())
        }));
        let computed = longest(first.leading.computations.iter().map(|computation| {
            let positions = sharers(waiting, computation);
            let count = positions.len();
            (positions, count)
        }));
        let computing = computed.as_ref().map_or(0, |&(_, count)| count);
        if let Some((subject, count)) = tested.filter(|&(_, count)| count >= computing)
            && let Some(block) = self.switch(waiting, subject, count)
        {
            return Some(block);
        }
        computed.map(|(positions, _)| self.share(waiting, &positions))
    }

    /// Runs once an effect that every alternative starts with.
    fn share_effect(&mut self, waiting: &mut VecDeque<Candidate>) -> Option<Block> {
        let effect = waiting[0].body.statements.first();
        let shared = matches!(effect, Some(Statement::Effect(..)))
            && waiting.iter().all(|other| other.body.statements.first() == effect);
        let mut block = Block::default();
        block.statements.push(effect.filter(|_| shared)?.clone());
        let bodies = waiting.drain(..).map(|Candidate { mut body, .. }| {
            body.statements.remove(0);
            body
        });
        block.end_with(self.choice(bodies.collect()));
        Some(block)
    }

    /// Decides by a comparison in the first alternative that each of the others contradicts.
    fn compare(&mut self, waiting: &mut VecDeque<Candidate>) -> Option<Block> {
        let comparison = waiting[0].leading.comparisons.iter().find(|comparison| {
            waiting.iter().skip(1).all(|other| {
                let mut others = other.leading.comparisons.iter();
                others.any(|other| comparison.contradicts(other))
            })
        })?;
        let (position, test) = (comparison.position, comparison.test);
        let mut body = waiting.pop_front()?.body;
        let Statement::Expect(subject, test) = body.statements.remove(test) else {
            unreachable!("a comparison has the position of its test");
        };
        let mut block = Block::default();
        block.statements.push(body.statements.remove(position));
        let rest = self.choice(waiting.drain(..).map(|other| other.body).collect());
        let cases = vec![Case { test, body }];
        block.end_with(tidy_switch(self.plan, subject.variable, cases, rest));
        Some(block)
    }

    /// Runs once the `Let` that the first alternatives have at these positions.
    fn share(&mut self, waiting: &mut VecDeque<Candidate>, positions: &[usize]) -> Block {
        let mut shared = Vec::new();
        let mut computation = Operation::Fail;
        let mut bodies = Vec::new();
        for (Candidate { mut body, .. }, &position) in
            waiting.drain(..positions.len()).zip(positions)
        {
            if let Statement::Let(variables, operation) = body.statements.remove(position) {
                shared.resize(variables.len(), None);
                self.redirect(&mut body, &variables, &mut shared);
                computation = operation;
            }
            bodies.push(body);
        }
        let mut block = Block::default();
        block.statements.push(Statement::Let(shared, computation));
        block.end_with(self.choice(bodies));
        block
    }

    /// Makes `body` read the shared variables in place of its own.
    fn redirect(
        &mut self,
        body: &mut Block,
        own: &[Option<VariableId>],
        shared: &mut [Option<VariableId>],
    ) {
        let mut renamed = HashMap::new();
        for (own, shared) in own.iter().zip(shared) {
            if let Some(own) = *own {
                let shared = *shared.get_or_insert_with(|| self.supply.copy_of(own));
                if self.supply.variables[shared].name == TEMPORARY {
                    self.supply.variables[shared] = self.supply.variables[own].clone();
                }
                renamed.insert(own, shared);
            }
        }
        if !renamed.is_empty() {
            body.rename(&renamed);
        }
    }

    /// Puts the first `count` alternatives under a switch, unless that would copy a large one.
    fn switch(
        &mut self,
        waiting: &mut VecDeque<Candidate>,
        subject: VariableId,
        count: usize,
    ) -> Option<Block> {
        let groups = groups(waiting.iter().take(count), subject);
        let mut copies = vec![0; count];
        groups.keys().flatten().for_each(|&member| copies[member] += 1);
        if (0..count).any(|it| copies[it] > 1 && waiting[it].body.size() > MOST_COPIED) {
            return None;
        }
        let mut members: Vec<Candidate> = waiting.drain(..count).collect();
        let (mut cases, mut default, mut fallbacks) = (Vec::new(), Block::default(), Vec::new());
        self.decided.push(subject);
        for (group, heads) in groups {
            let mut tests: Vec<_> = heads.into_iter().map(|it| Some(self.test(it?))).collect();
            let mut bodies = Vec::new();
            for member in group {
                let Candidate { body, leading } = &mut members[member];
                copies[member] -= 1;
                let mut body = match copies[member] {
                    0 => std::mem::take(body),
                    _ => body.clone(),
                };
                if let Some(Demand::Expect(position, _)) = leading.demand(subject)
                    && let Statement::Expect(_, own) = body.statements.remove(*position)
                    && let [Some(test)] = &mut tests[..]
                {
                    self.redirect(&mut body, own.fields(), test.fields_mut());
                }
                bodies.push(body);
            }
            let mut body = self.choice(bodies);
            if tests.len() > 1 && !body.only_fails() {
                let label = self.supply.label();
                let jump = Operation::Jump(label).into();
                fallbacks.push((label, std::mem::replace(&mut body, jump)));
            }
            for (test, body) in tests.iter().zip(std::iter::repeat_n(body, tests.len())) {
                match test.clone() {
                    Some(test) => cases.push(Case { test, body }),
                    None => default = body,
                }
            }
        }
        self.decided.pop();
        let switch = tidy_switch(self.plan, subject, cases, default);
        Some(fallbacks.into_iter().fold(switch, |body, (label, otherwise)| {
            Block::from(Operation::Fallback {
                label,
                body: Box::new(body),
                otherwise: Box::new(otherwise),
            })
        }))
    }

    fn test(&self, head: Head) -> Test {
        match head {
            Head::Literal(literal) => Test::Literal(literal),
            Head::Constructor(constructor) => {
                let fields = self.semantics.constructors[constructor].fields.len();
                Test::Constructor(constructor, vec![None; fields])
            }
        }
    }
}

/// The first of those that most alternatives share, if two or more do.
fn longest<Key>(runs: impl Iterator<Item = (Key, usize)>) -> Option<(Key, usize)> {
    let shared = runs.filter(|&(_, count)| count > 1);
    shared.min_by_key(|&(_, count)| std::cmp::Reverse(count))
}

/// The positions of a computation of the first alternative in it and in its neighbours, as far as
/// they can all run it first.
fn sharers(waiting: &VecDeque<Candidate>, first: &Computation) -> Vec<usize> {
    let Computation { behaviour, before, .. } = *first;
    let harmless = behaviour.is_skippable() && !behaviour.unspecified;
    let always_reached = before.results == Results::One && !before.unspecified;
    if behaviour.results == Results::Many || !(harmless || always_reached) {
        return Vec::new();
    }
    let wanted = &waiting[0].body.statements[first.position];
    let positions = waiting.iter().map_while(|other| {
        other.leading.computations.iter().find(|it| {
            same_computation(wanted, &other.body.statements[it.position])
                && !(behaviour.observed && it.before.observed)
        })
    });
    positions.map(|computation| computation.position).collect()
}

fn same_computation(one: &Statement, other: &Statement) -> bool {
    let (Statement::Let(_, one), Statement::Let(_, other)) = (one, other) else {
        return false;
    };
    let callee = |operation: &Operation| match operation {
        Operation::Call(call) => Some(call.function),
        _ => None,
    };
    callee(one) == callee(other) && one.operands() == other.operands()
}

/// For each set of alternatives, the heads of the subject that let just those go on. `None` stands
/// for every head that no alternative names.
fn groups<'a>(
    members: impl Iterator<Item = &'a Candidate>,
    subject: VariableId,
) -> IndexMap<Vec<usize>, Vec<Option<Head>>> {
    let demands = members.filter_map(|member| member.leading.demand(subject));
    let demands: Vec<(bool, &[Head])> = demands
        .map(|demand| match demand {
            Demand::Expect(_, head) => (true, std::slice::from_ref(head)),
            Demand::Among(heads) => (true, &heads[..]),
            Demand::Except(heads) => (false, &heads[..]),
        })
        .collect();
    let named: IndexSet<&Head> = demands.iter().flat_map(|&(_, heads)| heads).collect();
    let mut accepted = vec![Vec::new(); named.len() + 1];
    for (member, &(among, heads)) in demands.iter().enumerate() {
        let listed = heads.iter().filter_map(|head| named.get_index_of(head));
        let listed: IndexSet<usize> = listed.collect();
        if among {
            listed.iter().for_each(|&head| accepted[head].push(member));
        } else {
            let others = (0..=named.len()).filter(|head| !listed.contains(head));
            others.for_each(|head| accepted[head].push(member));
        }
    }
    let mut groups: IndexMap<Vec<usize>, Vec<Option<Head>>> = IndexMap::new();
    for (head, members) in accepted.into_iter().enumerate() {
        let head = named.get_index(head).map(|&head| head.clone());
        groups.entry(members).or_default().push(head);
    }
    groups
}
