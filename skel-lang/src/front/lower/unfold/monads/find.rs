//! Fills in [`Monads`].

use std::collections::{HashMap, HashSet};

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;

use super::Monads;
use crate::Sources;
use crate::Span;
use crate::core::{
    Action, Arm, ConstructorId, Function, FunctionId, Origin, Pattern, Semantics, Shape, Skeleton,
    Term, TypeId,
};
use crate::front::lower::unfold::draft::visit_constructors;

/// A piece of the user's text.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Text {
    Function(FunctionId),
    Closure(ConstructorId),
}

impl<'a> Monads<'a> {
    pub fn find(
        source: &'a Semantics,
        sources: &'a Sources,
        procedures: &'a [String],
    ) -> Option<Self> {
        let mut monads = Monads {
            source,
            sources,
            procedures,
            applies: HashMap::new(),
            arms: HashMap::new(),
            authors: HashMap::new(),
            made_up: HashSet::new(),
            opaque: HashSet::new(),
            recursive: HashSet::new(),
            binds: HashSet::new(),
            actions: HashSet::new(),
            monadic: HashSet::new(),
            parameter_names: HashMap::new(),
        };
        monads.find_applies();
        monads.read_texts();
        monads.binds =
            source.functions.indices().filter(|&id| monads.looks_like_bind(id)).collect();
        monads.find_actions();
        monads.find_monadic();
        monads.find_parameter_names();
        (!monads.monadic.is_empty()).then_some(monads)
    }

    /// Only lowering can match on a closure.
    fn find_applies(&mut self) {
        for (id, function) in self.source.functions.iter_enumerated() {
            let Some(&first) = function.parameters.first() else { continue };
            let ty = function.variables[first].ty;
            let is_case = |arm: &Arm| matches!(arm.patterns[..], [Pattern::Construct(..)]);
            if self.source.shape_of(ty) == Some(&Shape::Closure)
                && function.variables[first].is_temporary
                && let Some(Action::Match(terms, arms)) =
                    function.skeleton().map(|it| &it.last.action)
                && terms[..] == [Term::Variable(first)]
                && arms.iter().all(is_case)
            {
                self.applies.insert(ty, id);
                for arm in arms {
                    if let Pattern::Construct(closure, _) = arm.patterns[0] {
                        self.arms.insert(closure, arm);
                    }
                }
            }
        }
    }

    /// Finds out who wrote each closure, and which functions are recursive.
    fn read_texts(&mut self) {
        let mut graph = DiGraphMap::<Text, ()>::new();
        let mut built = HashSet::new();
        let mut pending: Vec<(Text, FunctionId, &Skeleton)> = Vec::new();
        for (id, function) in self.source.functions.iter_enumerated() {
            let body = function.skeleton().filter(|_| self.applied_by(id).is_none());
            pending.extend(body.map(|body| (Text::Function(id), id, body)));
        }
        while let Some((text, author, body)) = pending.pop() {
            body.visit(&mut |element| match element.action {
                Action::Call(callee, _) if self.applied_by(callee).is_none() => {
                    graph.add_edge(text, Text::Function(callee), ());
                }
                _ => {}
            });
            visit_constructors(body, &mut |constructor| {
                let Some(&arm) = self.arms.get(&constructor) else { return };
                graph.add_edge(text, Text::Closure(constructor), ());
                if built.insert(constructor) {
                    self.authors.insert(constructor, author);
                    pending.push((Text::Closure(constructor), author, &arm.body));
                }
            });
        }
        for (&closure, arm) in &self.arms {
            let Action::Call(callee, _) = arm.body.last.action else { continue };
            let is_lambda = self.lambda(closure).is_some();
            if is_lambda && self.source.constructors[closure].origin != Origin::Semantics {
                self.made_up.insert(callee);
            } else if !is_lambda && built.contains(&closure) {
                self.authors.insert(closure, callee);
            } else if !is_lambda && self.source.functions[callee].skeleton().is_none() {
                self.made_up.insert(callee);
                self.opaque.insert(closure);
            }
        }
        let is_cycle = |it: &Vec<Text>| it.len() > 1 || graph.contains_edge(it[0], it[0]);
        for text in kosaraju_scc(&graph).into_iter().filter(is_cycle).flatten() {
            if let Text::Function(function) = text {
                self.recursive.insert(function);
            }
        }
    }

    /// Whether it takes a continuation that gives the same as itself, and something of that kind.
    fn looks_like_bind(&self, id: FunctionId) -> bool {
        let function = &self.source.functions[id];
        let parameters = function.parameter_types();
        let is_continuation = |ty: &TypeId| {
            self.applies.get(ty).map(|&apply| &self.source.functions[apply]).is_some_and(|apply| {
                apply.results == function.results && apply.parameter_types()[1..] != apply.results
            })
        };
        let Some(continuation) = parameters.iter().rposition(is_continuation) else {
            return false;
        };
        let mut others = parameters.iter().enumerate().filter(|(at, _)| *at != continuation);
        self.is_inlinable(id)
            && others.any(|(_, &other)| match function.results[..] {
                [] => false,
                [result] if self.unwrapped(result).is_some() => self.unwrapped(other).is_some(),
                [result] => self.family(result).is_some_and(|it| self.family(other) == Some(it)),
                [.., last] => other == last || self.source.shape_of(other) == Some(&Shape::Tuple),
            })
    }

    /// The declaration of a variant that is no list or tree, which all its specialisations share.
    fn family(&self, ty: TypeId) -> Option<Span> {
        let mut constructors = self.source.constructors_of(ty).iter();
        let is_flat = constructors.all(|&it| !self.source.constructors[it].fields.contains(&ty));
        let is_named = !matches!(self.source.shape_of(ty)?, Shape::Tuple | Shape::Closure);
        (is_flat && is_named).then(|| self.source.types[ty].span)
    }

    fn find_actions(&mut self) {
        let functions = &self.source.functions;
        let mut found: Vec<TypeId> = Vec::new();
        for (id, function) in functions.iter_enumerated() {
            if self.binds.contains(&id) || self.has_binder_results(function) {
                found.extend(self.returned(&function.results));
            }
            if let Some(body) = function.skeleton() {
                found.extend(self.run_at_once(function, body));
            }
        }
        while !found.is_empty() {
            while let Some(ty) = found.pop() {
                if self.ends(ty) && self.actions.insert(ty) {
                    found.extend(self.returned(&functions[self.apply(ty)].results));
                }
            }
            // The other instances of the monad take the same as these, and give as many values.
            let kind = |&ty: &TypeId| {
                let apply = &functions[self.apply(ty)];
                (apply.parameter_types().split_off(1), apply.results.len())
            };
            let kinds: HashSet<_> = self.actions.iter().map(kind).collect();
            let is_new = |ty: &TypeId| !self.actions.contains(ty) && self.ends(*ty);
            let others = self.possible_actions().into_iter().filter(is_new);
            found.extend(others.filter(|ty| kinds.contains(&kind(ty))));
        }
    }

    /// The closure types that the user's functions return, and those that a bind takes first.
    fn possible_actions(&self) -> Vec<TypeId> {
        let mut types = Vec::new();
        for (id, function) in self.source.functions.iter_enumerated() {
            let Some(returned) = self.returned(&function.results) else { continue };
            types.extend(self.can_run(id).then_some(returned));
            if self.binds.contains(&id) {
                let taken = function.parameter_types().into_iter();
                let is_first = |&ty: &TypeId| {
                    self.source.functions[self.apply(ty)].results != function.results
                };
                types.extend(taken.filter_map(|ty| self.returned(&[ty])).filter(is_first));
            }
        }
        types
    }

    fn returned(&self, results: &[TypeId]) -> Option<TypeId> {
        let &[ty] = results else { return None };
        Some(self.unwrapped(ty)?.1)
    }

    /// Whether the closure stops giving closures after some number of arguments.
    fn ends(&self, closure: TypeId) -> bool {
        let next = |&ty: &TypeId| self.returned(&self.source.functions[self.apply(ty)].results);
        std::iter::successors(Some(closure), next).nth(self.applies.len()).is_none()
    }

    /// The types of the closures that `body` gets from one of the user's functions, and applies.
    fn run_at_once(&self, function: &Function, body: &Skeleton) -> Vec<TypeId> {
        let (mut results, mut found) = (HashSet::new(), Vec::new());
        let mut skeletons = vec![body];
        while let Some(skeleton) = skeletons.pop() {
            for binding in &skeleton.bindings {
                let is_result = match &binding.element.action {
                    Action::Call(callee, _) => {
                        self.can_run(*callee)
                            && self.applied_by(*callee).is_none()
                            && self.returned(&self.source.functions[*callee].results).is_some()
                    }
                    Action::Return(terms) => {
                        matches!(terms[..], [Term::Variable(it)] if results.contains(&it))
                    }
                    _ => false,
                };
                for pattern in binding.patterns.iter().filter(|_| is_result) {
                    pattern.visit_variables(&mut |variable| _ = results.insert(variable));
                }
            }
            for element in skeleton.elements() {
                if let Action::Call(callee, arguments) = &element.action
                    && let Some(&Term::Variable(closure)) = arguments.first()
                    && results.contains(&closure)
                    && self.applied_by(*callee).is_some()
                {
                    found.push(function.variables[closure].ty);
                }
                skeletons.extend(element.action.parts());
            }
        }
        found
    }

    fn has_binder_results(&self, function: &Function) -> bool {
        let names = function.results.iter().map(|&ty| self.source.types[ty].name.clone());
        !self.sources.lowering.binders.is_empty()
            && self.sources.lowering.binders.contains(&Vec::from_iter(names))
    }

    fn find_monadic(&mut self) {
        let functions = &self.source.functions;
        let binding = functions
            .iter_enumerated()
            .filter(|(id, it)| self.binds.contains(id) || self.has_binder_results(it));
        let results: HashSet<&[TypeId]> = binding.map(|(_, it)| &it.results[..]).collect();
        let family =
            |results: &[TypeId]| self.family(*results.first().filter(|_| results.len() == 1)?);
        let families: HashSet<Span> = results.iter().filter_map(|it| family(it)).collect();
        let gives = |function: &Function| {
            function.origin != Origin::Library
                && (results.contains(&function.results[..])
                    || self.action(&function.results).is_some()
                    || family(&function.results).is_some_and(|it| families.contains(&it)))
        };
        let written = functions.iter_enumerated().filter(|(id, _)| self.applied_by(*id).is_none());
        // `val get : m<int> = λs → …` has its state already, and is an action by partial application.
        let is_partial_action = |closure: ConstructorId| {
            self.lambda(closure).is_none()
                && self.actions.contains(&self.source.constructors[closure].owner)
        };
        let running = self.authors.iter().filter(|(closure, _)| is_partial_action(**closure));
        let running = running.filter(|(_, id)| self.can_run(**id)).map(|(_, &id)| &functions[id]);
        let written = written.map(|(_, it)| it).filter(|it| gives(it));
        let namesakes: HashSet<_> = written.chain(running).map(|it| (it.span, &it.label)).collect();
        let monadic = functions
            .iter_enumerated()
            .filter(|(_, it)| gives(it) || namesakes.contains(&(it.span, &it.label)));
        self.monadic = monadic.map(|(id, _)| id).collect();
    }

    /// A combinator's names come first, then those of any other action.
    fn find_parameter_names(&mut self) {
        let constructors = self.source.constructors.iter_enumerated();
        let mut closures: Vec<_> =
            constructors.filter(|(_, it)| self.actions.contains(&it.owner)).collect();
        closures.sort_by_key(|&(id, _)| self.is_rule(id));
        for (id, closure) in closures {
            let types = self.source.functions[self.apply(closure.owner)].parameter_types();
            let own: Vec<_> = match (self.lambda(id), self.authors.get(&id)) {
                (Some(names), _) => names.iter().map(Option::as_deref).collect(),
                (None, Some(&author)) => {
                    let Function { parameters, variables, .. } = &self.source.functions[author];
                    let own = parameters[closure.fields.len()..].iter().map(|&it| &variables[it]);
                    own.map(|it| (!it.is_temporary).then_some(it.name.as_str())).collect()
                }
                (None, None) => continue,
            };
            let names = self.parameter_names.entry(types[1..].to_vec());
            let names = names.or_insert_with(|| vec![None; types.len() - 1]);
            for (name, own) in names.iter_mut().zip(own) {
                *name = name.or(own);
            }
        }
    }
}
