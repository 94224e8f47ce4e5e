//! Tells the states of each procedure from its environments. The choice decides how well the
//! result reads, and never whether it is right.

use std::collections::{HashMap, HashSet};

use skel_lang::core::{
    Action, ConstructorId, Element, Form, Function, FunctionId, Origin, Pattern, Semantics, Shape,
    Skeleton, Term, TypeId, VariableId,
};

use super::parting;
use crate::rule_form::{Gathering, natural_subject};
use crate::skeletons::plain_variables;
use crate::supply::Supply;
use crate::{Chosen, Layout, Parting, Placement, Role};

pub(super) struct States {
    /// For each procedure, each parameter that it gives back, with the result that has it.
    given_back: HashMap<FunctionId, Vec<(usize, usize)>>,
    partings: Vec<Parting>,
}

pub(super) fn infer(semantics: &Semantics, chosen: &Chosen) -> (Gathering, States) {
    let (mut gathering, mut given_back) = (Gathering::default(), HashMap::new());
    let mut subjects = HashSet::new();
    for &id in chosen {
        let function = &semantics.functions[id];
        let types = function.parameter_types();
        let subject = natural_subject(semantics, function).filter(|&position| {
            function.form == Form::Hook || semantics.constructors_of(types[position]).len() > 1
        });
        subjects.extend(subject.map(|position| types[position]));
        let states = states(semantics, chosen, function, subject);
        let carriers =
            states.iter().map(|&(state, result)| (types[state], function.results[result]));
        gathering.whole.extend(carriers.filter(|(state, whole)| state != whole).map(|it| it.1));
        gathering.states.extend(states.iter().map(|&(state, _)| (id, state)));
        given_back.insert(id, states);
    }
    for &id in chosen {
        let function = &semantics.functions[id];
        for (position, ty) in function.parameter_types().into_iter().enumerate() {
            if !subjects.contains(&ty) && is_handed_on(semantics, chosen, id, position) {
                gathering.environments.insert((id, position));
            }
        }
    }
    (gathering, States { given_back, partings: Vec::new() })
}

impl States {
    /// Gives each parameter its role and each result its place.
    pub fn lay_out(
        &mut self,
        semantics: &mut Semantics,
        supply: &mut Supply,
        id: FunctionId,
        layout: &mut Layout,
    ) {
        for role in layout.roles.iter_mut().filter(|role| **role == Role::State) {
            *role = Role::Environment;
        }
        let function = &semantics.functions[id];
        let (types, results) = (function.parameter_types(), function.results.clone());
        let (mut carrier, mut carried) = (None, Vec::new());
        for &(state, result) in &self.given_back[&id] {
            let state = state - layout.gathered.iter().filter(|&&other| other < state).count();
            layout.roles[state] = Role::State;
            if types[state] == results[result] {
                layout.results[result] = Placement::State(state);
            } else {
                carrier = Some(result);
                carried.push(state);
            }
        }
        let Some(result) = carrier else { return };
        let states = Vec::from_iter(carried.iter().map(|&state| types[state]));
        let is_same = |known: &Parting| known.whole == results[result] && known.states == states;
        let position = self.partings.iter().position(is_same).unwrap_or_else(|| {
            self.partings.push(parting::declare(semantics, supply, results[result], states));
            self.partings.len() - 1
        });
        layout.results[result] = Placement::Parted(self.partings[position].clone(), carried);
    }
}

/// A state comes back, changed or not, on most paths, and is seldom read after a call has had it.
fn states(
    semantics: &Semantics,
    chosen: &Chosen,
    function: &Function,
    subject: Option<usize>,
) -> Vec<(usize, usize)> {
    let types = function.parameter_types();
    let mut states: Vec<(usize, usize)> = Vec::new();
    for (position, &ty) in types.iter().enumerate().filter(|(at, _)| Some(*at) != subject) {
        let is_free = |&result: &usize| {
            let whole = function.results[result];
            states.iter().all(|&(state, other)| match other == result {
                true => whole != ty && types[state] != ty && types[state] != whole,
                false => whole == ty || types[state] == function.results[other],
            })
        };
        let results = (0..function.results.len()).rev().filter(is_free);
        let results =
            Vec::from_iter(results.filter(|&at| holds(semantics, function.results[at], ty)));
        let Some(body) = function.skeleton().filter(|_| !results.is_empty()) else { continue };
        let heirs = HashSet::from([function.parameters[position]]);
        let mut flow = Flow { semantics, chosen, function, ty, heirs, calls: 0, rereads: 0 };
        let exits = flow.skeleton(body, &mut HashSet::new());
        let score = |&result: &usize| exits.iter().filter(|exit| exit[result]).count();
        if let Some(best) = results.into_iter().max_by_key(score)
            && 2 * score(&best) > exits.len()
            && (flow.rereads == 0 || 2 * flow.rereads < flow.calls)
        {
            states.push((position, best));
        }
    }
    states
}

/// Whether `whole` is `state`, or has it once in each constructor.
fn holds(semantics: &Semantics, whole: TypeId, state: TypeId) -> bool {
    let constructors = semantics.constructors_of(whole);
    let has_it_once = |&id: &ConstructorId| {
        let fields = &semantics.constructors[id].fields;
        !fields.contains(&whole) && fields.iter().filter(|&&field| field == state).count() == 1
    };
    whole == state
        || semantics.types[whole].origin != Origin::Instance
            && semantics.shape_of(whole) != Some(&Shape::Closure)
            && !constructors.is_empty()
            && constructors.iter().all(has_it_once)
}

/// Follows one parameter through a procedure, as far as values of its type go.
struct Flow<'a> {
    semantics: &'a Semantics,
    chosen: &'a Chosen,
    function: &'a Function,
    ty: TypeId,
    /// The variables that hold the parameter, or what has become of it.
    heirs: HashSet<VariableId>,
    /// The procedure calls that are given an heir, could give it back, and are waited for.
    calls: usize,
    /// How many of those heirs are read again.
    rereads: usize,
}

/// For each way out of an element, which of its results are heirs.
type Exits = Vec<Vec<bool>>;

impl Flow<'_> {
    fn skeleton(&mut self, skeleton: &Skeleton, spent: &mut HashSet<VariableId>) -> Exits {
        for binding in &skeleton.bindings {
            let exits = self.element(&binding.element, spent);
            if let Action::Call(callee, arguments) = &binding.element.action
                && self.chosen.contains(callee)
                && exits[0].contains(&true)
            {
                self.calls += 1;
                let given = plain_variables(arguments).into_iter();
                spent.extend(given.filter(|variable| self.heirs.contains(variable)));
            }
            for (position, pattern) in binding.patterns.iter().enumerate() {
                self.bind(pattern, exits.iter().any(|exit| exit[position]));
            }
        }
        self.element(&skeleton.last, spent)
    }

    fn element(&mut self, element: &Element, spent: &mut HashSet<VariableId>) -> Exits {
        let terms = element.action.terms();
        for term in terms {
            term.visit_variables(&mut |variable| {
                self.rereads += usize::from(spent.remove(&variable))
            });
        }
        let inherited = Vec::from_iter(terms.iter().map(|term| self.inherits(term)));
        match &element.action {
            Action::Return(_) => vec![inherited],
            Action::Call(callee, _) => {
                let results = self.semantics.functions[*callee].results.iter();
                let is_heir = |&ty| inherited.contains(&true) && holds(self.semantics, ty, self.ty);
                vec![results.map(is_heir).collect()]
            }
            Action::Branch(parts) => {
                parts.iter().flat_map(|part| self.skeleton(part, &mut spent.clone())).collect()
            }
            Action::Match(_, arms) => Vec::from_iter(arms.iter().flat_map(|arm| {
                arm.patterns.iter().zip(&inherited).for_each(|(it, &heir)| self.bind(it, heir));
                self.skeleton(&arm.body, &mut spent.clone())
            })),
            Action::Effect(..) | Action::Measure(..) => vec![Vec::new()],
        }
    }

    fn inherits(&self, term: &Term) -> bool {
        match term {
            Term::Variable(variable) => self.heirs.contains(variable),
            Term::Construct(constructor, fields) => {
                let owner = self.semantics.constructors[*constructor].owner;
                // A record is updated by building another.
                owner == self.ty && self.semantics.constructors_of(owner).len() == 1
                    || holds(self.semantics, owner, self.ty)
                        && fields.iter().any(|field| self.inherits(field))
            }
            Term::Literal(_) => false,
        }
    }

    fn bind(&mut self, pattern: &Pattern, is_heir: bool) {
        pattern.visit_variables(&mut |variable| {
            if is_heir && holds(self.semantics, self.function.variables[variable].ty, self.ty) {
                self.heirs.insert(variable);
            } else {
                self.heirs.remove(&variable);
            }
        });
    }
}

/// Whether a procedure keeps a parameter when it calls itself, or shares it between two calls.
fn is_handed_on(semantics: &Semantics, chosen: &Chosen, id: FunctionId, position: usize) -> bool {
    let function = &semantics.functions[id];
    let parameter = Term::Variable(function.parameters[position]);
    let (mut calls, mut is_kept, mut is_tested) = (0, false, false);
    function.skeleton().into_iter().for_each(|body| {
        body.visit(&mut |element| match &element.action {
            Action::Call(callee, arguments) if chosen.contains(callee) => {
                calls += usize::from(arguments.contains(&parameter));
                is_kept |= *callee == id && arguments[position] == parameter;
            }
            Action::Match(terms, _) => is_tested |= terms.contains(&parameter),
            _ => {}
        })
    });
    !is_tested && (is_kept || calls > 1)
}
