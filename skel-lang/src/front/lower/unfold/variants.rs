//! A function for each way in which a function of the source is called: with its action run or
//! not, and for the functions that it is known to be given.

use std::collections::{HashMap, HashSet};
use std::ops::BitOr;

use super::behaviour::{Behaviour, Behaviours, Judge};
use super::draft::{Draft, Local, Locals, Rank, exits, size, term_size};
use super::monads::Monads;
use super::patterns::{always_fit, is_only};
use super::reduce::Reducer;
use super::value::{Callee, Head, Mould, Value};
use super::{fuse, join, names, outline, tidy};
use crate::core::{
    Action, Body, ConstructorId, Element, Form, Function, FunctionId, IndexVec, Origin, Term,
    TypeId,
};
use crate::front::lower::naming::initial;

/// The most heads in an argument that a variant is made for.
const LARGEST_MOULD: usize = 24;
/// How many variants may wait at once for another to be built.
const MOST_WAITING: usize = 24;
const MOST_ROUNDS: usize = 1_000;
/// The most premises, and the largest terms, of a function that only hands values on.
const LARGEST_TRIVIAL: (usize, usize) = (4, 64);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Key {
    pub callee: Callee,
    /// One for each argument.
    pub moulds: Vec<Mould>,
}

impl Key {
    pub fn is_general(&self) -> bool {
        self.moulds.iter().all(|mould| *mould == Mould::Hole)
    }
}

/// What must not be unfolded, since it has been seen to grow.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Limits {
    /// The parameters whose functions grow with each recursive call, as continuations do.
    growing: HashSet<(FunctionId, usize)>,
    /// The closures that would be copied too often. They become functions.
    pub shared: HashSet<ConstructorId>,
}

/// What is left for the inlining in one variant.
#[derive(Default)]
pub(super) struct Budget {
    pub elements: usize,
    /// How many bodies have been inlined so far.
    pub inlined: usize,
    pub copies: HashMap<ConstructorId, usize>,
}

impl Budget {
    /// Allows for this many elements of the user's rule.
    pub fn grant(&mut self, elements: usize) {
        self.elements += 100 * elements;
    }
}

pub(super) struct Variant {
    pub function: Function,
    /// Nothing for a piece that was cut out of another variant.
    pub key: Option<Key>,
    /// The function of the source that it comes from.
    pub source: FunctionId,
    /// The variant that first asked for it.
    pub parent: Option<FunctionId>,
    state: State,
    /// For each result, the constructor that it always has, where that is known and worth knowing.
    constructors: Vec<Option<ConstructorId>>,
    /// That of its own body, for a helper of the monad that is built.
    behaviour: Option<Behaviour>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Declared,
    Started,
    Built,
}

pub(super) struct Variants<'a> {
    pub monads: &'a Monads<'a>,
    behaviours: &'a Behaviours,
    /// The functions of the source keep their numbers, for the calls that give them nothing more.
    pub all: IndexVec<FunctionId, Variant>,
    ids: HashMap<Key, FunctionId>,
    /// The closures that may exist in a run. An `apply` has arms for these alone.
    pub live: HashSet<ConstructorId>,
    pub limits: Limits,
    pub has_unfolded: bool,
    waiting: usize,
    /// How many more variants may be made for known functions.
    room: usize,
}

impl<'a> Variants<'a> {
    pub fn new(monads: &'a Monads<'a>, behaviours: &'a Behaviours, limits: Limits) -> Self {
        let source = monads.source;
        let mut variants = Variants {
            monads,
            behaviours,
            all: IndexVec::new(),
            ids: HashMap::new(),
            live: monads.opaque.clone(),
            limits,
            has_unfolded: false,
            waiting: 0,
            room: 200 + 2 * (source.functions.len() + monads.arms.len()),
        };
        source.functions.indices().for_each(|id| _ = variants.general(id.into()));
        variants
    }

    pub fn general(&mut self, callee: Callee) -> FunctionId {
        let moulds = vec![Mould::Hole; self.monads.signature(callee).0.len()];
        self.declare(Key { callee, moulds }, None)
    }

    /// The variant for the functions among `arguments`, as far as that keeps their number finite.
    pub fn specialised(
        &mut self,
        callee: Callee,
        arguments: &[Value],
        caller: FunctionId,
    ) -> FunctionId {
        let mut moulds = Vec::new();
        for (position, argument) in arguments.iter().enumerate() {
            let parameter = (callee.function, position);
            let is_small = argument.built().is_some_and(|it| it.size <= LARGEST_MOULD);
            let mould = if is_small { self.mould(argument) } else { Mould::Hole };
            if self.has_grown(parameter, &mould, caller) {
                self.limits.growing.insert(parameter);
            }
            moulds.push(if self.limits.growing.contains(&parameter) { Mould::Hole } else { mould });
        }
        let key = Key { callee, moulds };
        if !self.ids.contains_key(&key) {
            let Some(room) = self.room.checked_sub(1) else { return self.general(callee) };
            self.room = room;
        }
        self.declare(key, Some(caller))
    }

    pub fn declare(&mut self, key: Key, parent: Option<FunctionId>) -> FunctionId {
        if let Some(&id) = self.ids.get(&key) {
            return id;
        }
        let source = key.callee.function;
        let original = &self.monads.source.functions[source];
        let is_same = key.callee.runs == 0 && key.is_general();
        let function = Function {
            name: original.name.clone(),
            label: original.label.clone(),
            parameters: Vec::new(),
            results: self.monads.signature(key.callee).1.to_vec(),
            body: Body::Unspecified,
            variables: IndexVec::new(),
            form: match original.form {
                Form::Constant if !is_same => Form::Function,
                Form::Hook if !is_same => Form::Procedure,
                form => form,
            },
            origin: original.origin,
            doc: original.doc.clone(),
            span: original.span,
        };
        let (state, constructors) = (State::Declared, Vec::new());
        let variant = Variant {
            function,
            key: Some(key.clone()),
            source,
            parent,
            state,
            constructors,
            behaviour: None,
        };
        let id = self.all.push(variant);
        self.ids.insert(key, id);
        id
    }

    /// A function for a piece of `whole`.
    pub fn declare_piece(&mut self, whole: FunctionId, results: Vec<TypeId>) -> FunctionId {
        let Variant { function, source, .. } = &self.all[whole];
        let function = Function {
            name: function.name.clone(),
            label: function.label.clone(),
            parameters: Vec::new(),
            results,
            body: Body::Unspecified,
            variables: IndexVec::new(),
            form: Form::Function,
            origin: function.origin,
            doc: String::new(),
            span: function.span,
        };
        let (source, parent, state) = (*source, Some(whole), State::Started);
        self.all.push(Variant {
            function,
            key: None,
            source,
            parent,
            state,
            constructors: Vec::new(),
            behaviour: None,
        })
    }

    pub fn behaviour(&self, callee: Callee) -> Behaviour {
        let stages = self.monads.stages(callee).into_iter();
        stages.map(|stage| self.behaviours.0[stage]).fold(Behaviour::INERT, BitOr::bitor)
    }

    /// Asks how some code of `caller` behaves.
    pub fn judge<T>(&self, caller: FunctionId, ask: impl FnOnce(&Judge) -> T) -> T {
        let of_call = |id: FunctionId| {
            let Variant { behaviour, key, .. } = &self.all[id];
            let general = || key.as_ref().map_or(Behaviour::ACTS, |key| self.behaviour(key.callee));
            behaviour.filter(|_| self.is_open(id, caller)).unwrap_or_else(general)
        };
        let constructor_of =
            |element: &Element, at: usize| self.constructor_of(element, at, caller);
        ask(&Judge {
            semantics: self.monads.source,
            of_call: &of_call,
            constructor_of: &constructor_of,
        })
    }

    /// Whether the body of `function` may be used in `caller`. A derivation must hold for every
    /// instance.
    pub fn is_open(&self, function: FunctionId, caller: FunctionId) -> bool {
        let origin = |id: FunctionId| self.all[id].function.origin;
        origin(function) != Origin::Instance || origin(caller) == Origin::Instance
    }

    /// The variant's function, if it only hands values on, as `return`, `get` and `throw` do.
    pub fn trivial(&mut self, id: FunctionId) -> Option<&Function> {
        let Variant { source, function, .. } = &self.all[id];
        let monads = self.monads;
        if !monads.is_monadic(*source)
            || !monads.is_inlinable(*source)
            || monads.action(&function.results).is_some()
            || self.waiting >= MOST_WAITING
        {
            return None;
        }
        self.build(id);
        let function = &self.all[id].function;
        let body = function.skeleton()?;
        let is_term = |element: &Element| {
            matches!(&element.action, Action::Return(terms)
                if terms.iter().map(term_size).sum::<usize>() <= LARGEST_TRIVIAL.1)
        };
        let is_trivial = body.bindings.len() <= LARGEST_TRIVIAL.0
            && body.elements().all(is_term)
            && body.bindings.iter().all(|it| always_fit(monads.source, &it.patterns));
        is_trivial.then_some(function)
    }

    /// The constructor that a result of `element` always has, among several of its type.
    pub fn constructor_of(
        &self,
        element: &Element,
        position: usize,
        caller: FunctionId,
    ) -> Option<ConstructorId> {
        let mut constructors = exits(element).into_iter().map(|exit| match &exit.action {
            Action::Return(terms) => match terms.get(position)? {
                Term::Construct(it, _) if !self.monads.is_closure(*it) => Some(*it),
                _ => None,
            },
            Action::Call(callee, _) if self.is_open(*callee, caller) => {
                *self.all[*callee].constructors.get(position)?
            }
            _ => None,
        });
        let first = constructors.next()??;
        (constructors.all(|it| it == Some(first)) && !is_only(self.monads.source, first))
            .then_some(first)
    }

    pub fn build(&mut self, id: FunctionId) {
        if self.all[id].state == State::Declared {
            self.rebuild(id);
        }
    }

    pub fn rebuild(&mut self, id: FunctionId) {
        let Some(key) = self.all[id].key.clone() else { return };
        let monads = self.monads;
        let original = &monads.source.functions[key.callee.function];
        self.all[id].state = State::Started;
        let mut is_concerned = monads.applied_by(key.callee.function).is_some();
        original.skeleton().into_iter().for_each(|body| {
            body.visit(&mut |element| {
                is_concerned |=
                    matches!(element.action, Action::Call(it, _) if monads.concerns(it));
            });
        });
        let locals = self.parameters(&key);
        match original.skeleton() {
            _ if id == key.callee.function && !is_concerned => {
                self.all[id].function = original.clone()
            }
            None => {
                let function = &mut self.all[id].function;
                function.parameters = locals.indices().collect();
                function.variables = names::variables(&function.parameters, None, locals);
            }
            Some(body) => {
                let mut budget = Budget::default();
                budget.grant(20 + size(body));
                self.waiting += 1;
                let first = Reducer::new(self, id, &mut budget).start(&key, locals);
                let mut pending = vec![(id, first)];
                while let Some((id, draft)) = pending.pop() {
                    self.finish(id, draft, &mut budget, &mut pending);
                }
                self.waiting -= 1;
            }
        }
        self.all[id].state = State::Built;
        if monads.is_monadic(key.callee.function)
            && monads.is_inlinable(key.callee.function)
            && let Some(body) = self.all[id].function.skeleton()
        {
            let positions = 0..self.all[id].function.results.len();
            let constructors =
                positions.map(|at| self.constructor_of(&body.last, at, id)).collect();
            let behaviour = self.judge(id, |judge| judge.skeleton(body, 0));
            self.all[id].constructors = constructors;
            self.all[id].behaviour = Some(behaviour);
        }
    }

    /// Takes a draft round the passes. The pieces that are cut out of it join `pending`.
    fn finish(
        &mut self,
        id: FunctionId,
        mut draft: Draft,
        budget: &mut Budget,
        pending: &mut Vec<(FunctionId, Draft)>,
    ) {
        for _ in 0..MOST_ROUNDS {
            let before = budget.inlined;
            draft = Reducer::new(self, id, budget).again(&draft);
            tidy::tidy(self, id, &mut draft);
            let has_moved = fuse::fuse(self, id, &mut draft) || join::join(self, id, &mut draft);
            let pieces = outline::cut_deep(self, id, &mut draft);
            let is_done = !has_moved && pieces.is_empty() && budget.inlined == before;
            pending.extend(pieces);
            if is_done {
                break;
            }
        }
        let mut finished = vec![(id, draft)];
        while let Some((id, mut draft)) = finished.pop() {
            finished.extend(outline::cut_wide(self, id, &mut draft));
            self.store(id, draft);
        }
    }

    fn store(&mut self, id: FunctionId, Draft { parameters, locals, body }: Draft) {
        let Variant { function, source, key, .. } = &mut self.all[id];
        let subject = parameters.last().map(|&last| vec![Term::Variable(last)]);
        let is_hook = body.bindings.is_empty()
            && matches!(&body.last.action, Action::Match(terms, _) if Some(terms) == subject.as_ref());
        if function.form == Form::Hook && !is_hook {
            function.form = Form::Procedure;
        }
        function.variables = names::variables(&parameters, Some(&body), locals);
        function.parameters = parameters;
        function.body = match self.monads.source.functions[*source].body {
            Body::Parameter(_) if key.is_some() => Body::Parameter(body),
            _ => Body::Skeleton(body),
        };
    }

    /// One for each hole of the key.
    fn parameters(&self, key: &Key) -> Locals {
        let mut locals = Locals::new();
        for (mould, local) in key.moulds.iter().zip(self.arguments(Head::Call(key.callee))) {
            self.add_holes(mould, local, &mut locals);
        }
        locals
    }

    fn add_holes(&self, mould: &Mould, local: Local, locals: &mut Locals) {
        let Mould::Node(head, parts) = mould else {
            locals.push(local);
            return;
        };
        for (part, local) in parts.iter().zip(self.arguments(*head)) {
            self.add_holes(part, Local { rank: local.rank.min(Rank::Temporary), ..local }, locals);
        }
    }

    /// A variable for each thing that `head` takes.
    fn arguments(&self, head: Head) -> Vec<Local> {
        let source = self.monads.source;
        let typed = |ty: TypeId, rank| Local { name: initial(&source.types[ty].name), ty, rank };
        let callee = match head {
            Head::Call(callee) => callee,
            Head::Constructor(it) => {
                return source.constructors[it]
                    .fields
                    .iter()
                    .map(|&ty| typed(ty, Rank::Temporary))
                    .collect();
            }
        };
        let mut locals = Vec::new();
        for (stage, id) in self.monads.stages(callee).into_iter().enumerate() {
            let function = &source.functions[id];
            for (position, &parameter) in function.parameters.iter().enumerate().skip(stage.min(1))
            {
                let own = Local::from(&function.variables[parameter]);
                let name =
                    position.checked_sub(1).and_then(|at| self.monads.parameter_name(id, at));
                locals.push(match name {
                    Some(name) => Local { name: name.to_owned(), rank: Rank::Borrowed, ..own },
                    None if stage > 0 => typed(own.ty, Rank::Borrowed),
                    None => own,
                });
            }
        }
        locals
    }

    fn mould(&self, value: &Value) -> Mould {
        let Some(built) = value.built().filter(|built| built.holds_function) else {
            return Mould::Hole;
        };
        match built.head {
            Head::Constructor(it)
                if self.monads.unwrapped(self.monads.source.constructors[it].owner).is_none() =>
            {
                Mould::Hole
            }
            head => Mould::Node(head, built.parts.iter().map(|part| self.mould(part)).collect()),
        }
    }

    /// Whether `caller` comes from a variant whose argument `mould` has been built around.
    fn has_grown(&self, parameter: (FunctionId, usize), mould: &Mould, caller: FunctionId) -> bool {
        let heads = mould.heads();
        let callers = std::iter::successors(Some(caller), |&id| self.all[id].parent);
        heads.len() > 1
            && callers.filter_map(|id| self.all[id].key.as_ref()).any(|key| {
                let earlier = key.moulds.get(parameter.1).map(Mould::heads).unwrap_or_default();
                key.callee.function == parameter.0
                    && (1..heads.len()).contains(&earlier.len())
                    && earlier.iter().all(|head| heads.contains(head))
            })
    }
}
