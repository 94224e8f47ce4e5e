//! Finds the variables of one function that can stay in the places of its threads.
//!
//! Correctness needs one rule: no place is written while a variable that lives in it, around it or
//! inside it is still to be read. Speed needs two more: no collection is copied out where it could
//! have been moved, and no dead one stays in its place during a long call. Either would leave a
//! second holder, so that each update copies. A part of the state that breaks a rule becomes a
//! local. A whole state that does costs the function its thread.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use skel_lang::core::{FunctionId, IndexVec, Origin, TypeId, VariableId};
use skel_lang::plan::{Block, Call, Label, Operand, Operation, Routine, Statement, Test, Use};

use super::paths::{self, Path};
use super::places::{Homes, Place, Targets, Thread, lent_places, roots};
use super::{Form, Ownership, Passing, Setting, visit_operand};

#[derive(Default)]
pub(super) struct Residence {
    pub(super) homes: Homes,
    /// The threads that do not hold, by their results. With any, the rest means nothing.
    pub(super) lost: BTreeSet<usize>,
    /// The functions that it lends places to.
    pub(super) callees: Vec<FunctionId>,
    /// Whether one of those can call it back, other than round a loop.
    pub(super) recurs: bool,
}

/// The variables that are in places and have not ended.
type Live = BTreeMap<VariableId, Place>;

/// Where the paths through an operation end.
#[derive(Default)]
struct Exit {
    /// Whether they are the function's own.
    is_tail: bool,
    /// For each result, whether a variable takes it that may live in a place.
    is_wanted: Vec<bool>,
    /// Where each goes if the first path makes it afresh.
    fallbacks: Vec<Option<Place>>,
    /// The first path settles them.
    targets: Option<Vec<Option<Place>>>,
    live: Option<Live>,
}

struct Walk<'a> {
    setting: Setting<'a>,
    ownership: &'a Ownership,
    threads: &'a IndexVec<FunctionId, Vec<Thread>>,
    function: FunctionId,
    routine: &'a Routine,
    origin: Origin,
    /// The parts that have broken a rule, in this walk or an earlier one.
    evicted: HashSet<VariableId>,
    /// The places that fields are moved out of.
    emptied: Vec<Place>,
    jumps: HashMap<Label, Live>,
    found: Residence,
}

impl Residence {
    pub(super) fn settle(
        setting: Setting,
        ownership: &Ownership,
        threads: &IndexVec<FunctionId, Vec<Thread>>,
        function: FunctionId,
    ) -> Residence {
        let routine = &setting.plan.routines[function];
        let mut evicted = HashSet::new();
        loop {
            let before = evicted.len();
            let mut walk = Walk {
                setting,
                ownership,
                threads,
                function,
                routine,
                origin: setting.semantics.functions[function].origin,
                evicted,
                emptied: Vec::new(),
                jumps: HashMap::new(),
                found: Residence::default(),
            };
            let mut live = Live::new();
            for thread in &threads[function] {
                walk.house(routine.parameters[thread.parameter], Place::root(thread), &mut live);
            }
            let targets = Some(roots(&threads[function], routine.arity));
            let block = routine.block().expect("a function with threads has code");
            walk.block(block, live, &mut Exit { is_tail: true, targets, ..Exit::default() });
            if walk.evicted.len() == before {
                return walk.found;
            }
            evicted = walk.evicted;
        }
    }
}

impl Walk<'_> {
    fn block(&mut self, block: &Block, mut live: Live, exit: &mut Exit) {
        for statement in &block.statements {
            match statement {
                Statement::Let(variables, operation) => {
                    let mut inner = self.exit_to(variables, operation, &live);
                    self.operation(operation, live.clone(), &mut inner);
                    let (Some(targets), Some(after)) = (inner.targets, inner.live) else { return };
                    live.retain(|variable, _| after.contains_key(variable));
                    for pair in variables.iter().zip(targets) {
                        if let (Some(variable), Some(place)) = pair {
                            self.house(*variable, place, &mut live);
                        }
                    }
                }
                Statement::Expect(subject, test) => self.test(*subject, test, &mut live),
                Statement::Effect(_, operands) => live = after(operands, &live),
                Statement::Release(ended) => live.retain(|variable, _| !ended.contains(variable)),
                // It only reads.
                Statement::Measure(..) => {}
            }
        }
        self.operation(&block.last, live, exit);
    }

    fn exit_to(
        &self,
        variables: &[Option<VariableId>],
        operation: &Operation,
        live: &Live,
    ) -> Exit {
        let may_be_housed = |it: &Option<_>| it.is_some_and(|it| !self.evicted.contains(&it));
        let is_wanted = variables.iter().map(may_be_housed).collect();
        let mut fallbacks = vec![None; variables.len()];
        // Paths that use a whole state up and give one of its type give its next version.
        let path = operation.parts().next().and(Path::through(operation, paths::Exit::Result));
        for thread in path.iter().flat_map(|_| &self.threads[self.function]) {
            let (root, ty) =
                (Place::root(thread), self.type_of(self.routine.parameters[thread.parameter]));
            let mut held = live.iter().filter(|(_, place)| root.contains(place)).peekable();
            let is_used_up = held.peek().is_some()
                && held.all(|(it, _)| path.as_ref().is_some_and(|path| path.ended.contains(it)));
            let has_type = |at: &usize| variables[*at].is_some_and(|it| self.type_of(it) == ty);
            if let ([only], true) =
                (&Vec::from_iter((0..variables.len()).filter(has_type))[..], is_used_up)
            {
                fallbacks[*only] = Some(root);
            }
        }
        Exit { is_wanted, fallbacks, ..Exit::default() }
    }

    fn operation(&mut self, operation: &Operation, mut live: Live, exit: &mut Exit) {
        match operation {
            Operation::Return(operands) => {
                let after = after(operands, &live);
                let natural =
                    operands.iter().map(|it| self.place_of(it, &after).or(self.rebuilt(it)));
                let targets = exit.settle(natural.collect());
                let passing = vec![Passing::Owned; operands.len()];
                self.hand_over(operands, &passing, &targets, false, &mut live);
                exit.live.get_or_insert(live);
            }
            Operation::Call(call) => {
                self.call(call, &mut live, exit);
                exit.live.get_or_insert(live);
            }
            Operation::Switch(switch) => {
                let cases = switch.cases.iter().map(|case| (Some(&case.test), &case.body));
                for (test, body) in cases.chain(switch.default.as_deref().map(|it| (None, it))) {
                    let mut live = live.clone();
                    if let Some(test) = test {
                        self.inspect(switch.subject.variable, test);
                    }
                    if switch.subject.last {
                        live.remove(&switch.subject.variable);
                    }
                    self.block(body, live, exit);
                }
            }
            Operation::Fallback { label, body, otherwise } => {
                self.block(body, live.clone(), exit);
                if let Some(at_jump) = self.jumps.remove(label) {
                    live.retain(|variable, _| at_jump.contains_key(variable));
                    self.block(otherwise, live, exit);
                }
            }
            Operation::Jump(label) => _ = self.jumps.insert(*label, live),
            Operation::Choice(_) => unreachable!("a function with threads has one result at most"),
            Operation::Fail => {}
        }
    }

    fn call(&mut self, call: &Call, live: &mut Live, exit: &mut Exit) {
        let (threads, callee) =
            (&self.threads[call.function], &self.setting.plan.routines[call.function]);
        let (mut natural, after) = (vec![None; callee.arity], after(&call.arguments, live));
        for thread in threads {
            natural[thread.result] = self.place_of(&call.arguments[thread.parameter], &after);
        }
        let is_wanted = |result: usize| exit.is_tail || exit.is_wanted[result];
        if !threads.iter().all(|it| natural[it.result].is_some() && is_wanted(it.result)) {
            natural.fill(None);
        }
        let targets = exit.settle(natural);
        let lent = lent_places(threads, call.arguments.len(), &targets);

        let goes_round =
            exit.is_tail && self.setting.calls.goes_round(self.function, call.function);
        if goes_round {
            // The functions of a loop share their places.
            let is_shared = |own: &&Thread| {
                lent.is_some() && threads.iter().any(|other| other.result == own.result)
            };
            let unshared = self.threads[self.function].iter().filter(|own| !is_shared(own));
            self.found.lost.extend(unshared.map(|thread| thread.result));
        } else if callee.behaviour.unbounded && callee.behaviour.updates {
            let in_use = Vec::from_iter(live.values().chain(lent.iter().flatten().flatten()));
            for thread in &self.threads[self.function] {
                let ty = self.type_of(self.routine.parameters[thread.parameter]);
                if self.holds_garbage(&Place::root(thread), ty, &in_use) {
                    self.found.lost.insert(thread.result);
                }
            }
        }
        if lent.is_some() {
            self.found.callees.push(call.function);
            self.found.recurs |= !goes_round && callee.component == self.routine.component;
        }

        let passing = &self.ownership.signatures[call.function].parameters;
        let lent = lent.unwrap_or(vec![None; passing.len()]);
        self.hand_over(&call.arguments, passing, &lent, true, live);
        self.write(&targets, live.clone());
    }

    /// Leaves each operand that has a target there, and then reads the others. With `is_lent`, a
    /// callee goes on to write those places.
    fn hand_over(
        &mut self,
        operands: &[Operand],
        passing: &[Passing],
        targets: &Targets,
        is_lent: bool,
        live: &mut Live,
    ) {
        let (mut written, mut copied, mut read_later) = (Vec::new(), Vec::new(), Live::new());
        let homes = &self.found.homes;
        for ((operand, passing), target) in operands.iter().zip(passing).zip(targets) {
            if let Some(target) = target {
                for (place, value) in homes.assignments(self.setting.layout, target, operand) {
                    written.push(Some(place));
                    copied.push(value);
                }
                continue;
            }
            operand.visit_variables(&mut |variable| {
                read_later.extend(homes.of(variable).map(|place| (variable, place.clone())));
            });
            if *passing == Passing::Owned || operand.variable().is_none() {
                copied.push(operand);
            }
        }
        *live = after(operands, live);
        for operand in copied {
            visit_operand(operand, &mut |used| {
                if self.given_up(used, live).is_some() {
                    self.evict(used.variable);
                }
            });
        }
        read_later.extend(live.clone());
        self.write(&written, read_later.clone());
        self.write(targets, if is_lent { read_later } else { Live::new() });
    }

    fn write(&mut self, places: &Targets, still_read: Live) {
        let places = Vec::from_iter(places.iter().flatten());
        for (variable, home) in still_read {
            if places.iter().any(|place| place.overlaps(&home)) {
                self.evict(variable);
            }
        }
        for (index, place) in places.iter().enumerate() {
            if places[..index].iter().any(|other| other.overlaps(place)) {
                self.found.lost.insert(place.root);
            }
        }
    }

    fn test(&mut self, subject: Use, test: &Test, live: &mut Live) {
        let Some(whole) = live.get(&subject.variable).cloned() else { return };
        if subject.last {
            live.remove(&subject.variable);
        }
        let constructor = match test {
            Test::Constructor(one, _) if self.setting.layout.is_open(*one) => *one,
            _ => return self.inspect(subject.variable, test),
        };
        for (position, field) in test.fields().iter().enumerate() {
            let (Some(field), place) = (*field, whole.field(constructor, position)) else {
                continue;
            };
            if !self.evicted.contains(&field) {
                self.house(field, place, live);
            } else if self.is_updatable(field) {
                let form = self.setting.layout.form(self.type_of(field));
                let has_default = matches!(form, Form::Primitive(_) | Form::List | Form::Option)
                    && form != Form::LOCATION;
                if !has_default || live.values().any(|other| other.overlaps(&place)) {
                    self.found.lost.insert(place.root);
                }
                self.found.homes.taken.insert(field);
                self.emptied.push(place);
            }
        }
    }

    /// A test that would borrow from a place, which nothing could then write.
    fn inspect(&mut self, subject: VariableId, test: &Test) {
        if test.variables().next().is_some() {
            self.evict(subject);
        }
    }

    fn house(&mut self, variable: VariableId, place: Place, live: &mut Live) {
        self.found.homes.places.insert(variable, place.clone());
        live.insert(variable, place);
    }

    fn evict(&mut self, variable: VariableId) {
        match self.found.homes.of(variable) {
            Some(whole) if whole.fields.is_empty() => _ = self.found.lost.insert(whole.root),
            Some(_) => _ = self.evicted.insert(variable),
            None => {}
        }
    }

    /// The place that an operand is in, or is a new version of, if it is given up here.
    fn place_of(&self, operand: &Operand, after: &Live) -> Option<Place> {
        match operand {
            Operand::Variable(used) => self.given_up(*used, after).cloned(),
            Operand::Construct(constructor, fields) => {
                fields.iter().enumerate().find_map(|(position, field)| {
                    let mut place = self.place_of(field, after)?;
                    (place.fields.pop()? == (*constructor, position)).then_some(place)
                })
            }
            Operand::Literal(_) => None,
        }
    }

    /// The place of a collection that nothing holds after this use.
    fn given_up(&self, Use { variable, last }: Use, after: &Live) -> Option<&Place> {
        let place = self.found.homes.of(variable)?;
        let is_held = !last || after.values().any(|other| other.contains(place));
        (!is_held && self.is_updatable(variable)).then_some(place)
    }

    /// The place of a record that is made again from the fields that it has there.
    fn rebuilt(&self, operand: &Operand) -> Option<Place> {
        let Operand::Construct(_, fields) = operand else { return None };
        let first = fields.first()?;
        let home = first.variable().and_then(|variable| self.found.homes.of(variable).cloned());
        let mut place = home.or_else(|| self.rebuilt(first))?;
        place.fields.pop()?;
        let assignments = self.found.homes.assignments(self.setting.layout, &place, operand);
        assignments.is_empty().then_some(place)
    }

    fn holds_garbage(&self, place: &Place, ty: TypeId, in_use: &[&Place]) -> bool {
        let Setting { semantics, layout, .. } = self.setting;
        let mut known = in_use.iter().copied().chain(&self.emptied);
        if layout.is_inert(ty, self.origin) || known.any(|other| other.contains(place)) {
            return false;
        }
        match *semantics.constructors_of(ty) {
            [only] if layout.is_open(only) => (semantics.constructors[only].fields.iter())
                .enumerate()
                .any(|(at, field)| self.holds_garbage(&place.field(only, at), *field, in_use)),
            _ => true,
        }
    }

    fn type_of(&self, variable: VariableId) -> TypeId {
        self.routine.variables[variable].ty
    }

    fn is_updatable(&self, variable: VariableId) -> bool {
        self.setting.layout.is_updatable(self.type_of(variable), self.origin)
    }
}

impl Exit {
    /// The targets, which are `natural` if no other path has come first.
    fn settle(&mut self, natural: Vec<Option<Place>>) -> Vec<Option<Place>> {
        let offered = natural.into_iter().zip(&self.fallbacks).zip(&self.is_wanted);
        let chosen =
            offered.map(|((own, other), is_wanted)| own.or(other.clone()).filter(|_| *is_wanted));
        self.targets.get_or_insert_with(|| chosen.collect()).clone()
    }
}

/// What is live once the operands have been read.
fn after(operands: &[Operand], live: &Live) -> Live {
    let (mut live, ended) = (live.clone(), Path::ended_by(operands));
    live.retain(|variable, _| !ended.contains(variable));
    live
}
