//! What a call may do besides giving one result. The work that a function does before it returns
//! its action can be put off only as far as nobody could tell.

use std::ops::BitOr;

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;

use super::descent;
use super::patterns::{always_fit, are_disjoint, cover};
use crate::core::{
    Action, Binding, Body, ConstructorId, Element, Function, FunctionId, IndexVec, Origin, Pattern,
    Semantics, Skeleton,
};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Behaviour {
    fails: bool,
    chooses: bool,
    /// It counts, has an effect, ends the run, or never ends.
    acts: bool,
}

impl Behaviour {
    /// Exactly one result, and nothing else: it can be done late, twice or never.
    pub const INERT: Self = Behaviour { fails: false, chooses: false, acts: false };
    pub const ACTS: Self = Behaviour { acts: true, ..Self::INERT };
    const FAILS: Self = Behaviour { fails: true, ..Self::INERT };

    /// Whether the two can change places.
    pub fn commutes_with(self, other: Self) -> bool {
        self == Self::INERT
            || other == Self::INERT
            || !(self.acts || other.acts || self.chooses && other.chooses)
    }
}

impl BitOr for Behaviour {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Behaviour {
            fails: self.fails || other.fails,
            chooses: self.chooses || other.chooses,
            acts: self.acts || other.acts,
        }
    }
}

pub(super) struct Behaviours(pub IndexVec<FunctionId, Behaviour>);

impl Behaviours {
    pub fn new(semantics: &Semantics) -> Self {
        let mut graph = DiGraphMap::<FunctionId, ()>::new();
        for (caller, function) in semantics.functions.iter_enumerated() {
            graph.add_node(caller);
            function.skeleton().into_iter().for_each(|body| {
                body.visit(&mut |element| {
                    if let Action::Call(callee, _) = element.action {
                        graph.add_edge(caller, callee, ());
                    }
                });
            });
        }
        let mut known: IndexVec<FunctionId, _> =
            semantics.functions.iter().map(|_| Behaviour::INERT).collect();
        for group in kosaraju_scc(&graph) {
            let judge =
                Judge { semantics, of_call: &|callee| known[callee], constructor_of: &|_, _| None };
            let own = group.iter().map(|&id| judge.function(&semantics.functions[id]));
            let mut behaviour = own.fold(Behaviour::INERT, BitOr::bitor);
            let is_cycle = group.len() > 1 || graph.contains_edge(group[0], group[0]);
            behaviour.acts = behaviour.acts || is_cycle && !descent::ends(semantics, &group);
            group.into_iter().for_each(|id| known[id] = behaviour);
        }
        Behaviours(known)
    }
}

pub(super) struct Judge<'a> {
    pub semantics: &'a Semantics,
    pub of_call: &'a dyn Fn(FunctionId) -> Behaviour,
    /// The constructor that a result of an element is certain to have.
    pub constructor_of: &'a dyn Fn(&Element, usize) -> Option<ConstructorId>,
}

impl Judge<'_> {
    pub fn element(&self, element: &Element) -> Behaviour {
        match &element.action {
            Action::Return(_) => Behaviour::INERT,
            Action::Call(callee, _) => (self.of_call)(*callee),
            Action::Effect(..) | Action::Measure(..) => Behaviour::ACTS,
            Action::Match(_, arms) => {
                let own = self.cases(arms.iter().map(|arm| &arm.patterns[..]));
                arms.iter().fold(own, |all, arm| all | self.skeleton(&arm.body, 0))
            }
            Action::Branch(alternatives) => match exclusive_tests(alternatives) {
                Some(tests) => (alternatives.iter())
                    .fold(self.cases(tests.into_iter()), |all, it| all | self.skeleton(it, 1)),
                None => {
                    let (fails, chooses) = (alternatives.is_empty(), alternatives.len() > 1);
                    let own = Behaviour { fails, chooses, acts: false };
                    alternatives.iter().fold(own, |all, it| all | self.skeleton(it, 0))
                }
            },
        }
    }

    pub fn binding(&self, Binding { patterns, element }: &Binding) -> Behaviour {
        let fits = |(position, pattern): (usize, &Pattern)| match pattern {
            Pattern::Construct(it, fields)
                if (self.constructor_of)(element, position) == Some(*it) =>
            {
                always_fit(self.semantics, fields)
            }
            _ => always_fit(self.semantics, std::slice::from_ref(pattern)),
        };
        let fails = !patterns.iter().enumerate().all(fits);
        self.element(element) | Behaviour { fails, ..Behaviour::INERT }
    }

    /// A filter may fail whatever its instance, so that the instance decides as little as it can.
    fn function(&self, function: &Function) -> Behaviour {
        if let Some(builtin) = function.builtin() {
            let acts = builtin.is_effect() || builtin.halts();
            return Behaviour { fails: builtin.is_partial(), chooses: false, acts };
        }
        match &function.body {
            Body::Skeleton(body) if function.origin != Origin::Instance => self.skeleton(body, 0),
            Body::Skeleton(body) | Body::Parameter(body) => {
                self.skeleton(body, 0) | Behaviour::FAILS
            }
            Body::Unspecified => Behaviour::FAILS,
            Body::Primitive(_) | Body::Any => Behaviour::ACTS,
        }
    }

    fn cases<'p>(&self, rows: impl Iterator<Item = &'p [Pattern]>) -> Behaviour {
        let rows = rows.map(|row| row.iter().collect()).collect();
        Behaviour { fails: !cover(self.semantics, rows), ..Behaviour::INERT }
    }

    /// Without its first `skipped` bindings.
    pub fn skeleton(&self, skeleton: &Skeleton, skipped: usize) -> Behaviour {
        let bindings = skeleton.bindings[skipped..].iter();
        bindings.fold(self.element(&skeleton.last), |all, binding| all | self.binding(binding))
    }
}

/// The patterns of a branching that is a match in disguise.
fn exclusive_tests(alternatives: &[Skeleton]) -> Option<Vec<&[Pattern]>> {
    let tested = &alternatives.first()?.bindings.first()?.element.action;
    let mut tests: Vec<&[Pattern]> = Vec::new();
    for alternative in alternatives {
        let first = alternative.bindings.first()?;
        let is_test = matches!(tested, Action::Return(_)) && first.element.action == *tested;
        if !is_test || !tests.iter().all(|earlier| are_disjoint(earlier, &first.patterns)) {
            return None;
        }
        tests.push(&first.patterns);
    }
    Some(tests)
}
