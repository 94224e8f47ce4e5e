//! Leaves out what only a measure reads: the rules are those of a run that does not ask for peaks.
//!
//! A value is *measured* if it reaches a measure, and *needed* if it reaches anything else: a
//! result, a test, a count or a premise that stays. Bookkeeping is what is measured and not needed.
//! A field that the notations leave out, and that no relation needs, is like a measure.

use std::collections::{HashMap, HashSet};

use skel_lang::core::{
    Action, Binding, Body, ConstructorId, Function, FunctionId, Literal, Pattern, Primitive,
    Semantics, Skeleton, Term, VariableId,
};
use skel_runtime::text::Syntax;
use skel_transform::{CallKind, Derivation, Procedure, Style};

use super::productions::unwritten_fields;

type Variables = HashSet<VariableId>;
pub type Parameters = HashSet<(FunctionId, usize)>;
pub(super) type Fields = HashSet<(ConstructorId, usize)>;

pub(super) struct Bookkeeping<'a> {
    /// The source. A derived body also calls functions that it does not have.
    semantics: &'a Semantics,
    measured: Parameters,
    pub hidden: Parameters,
    fields: Fields,
    /// The functions whose calls stay, since they may count or call a relation.
    active: HashSet<FunctionId>,
}

/// The parameters that the rules leave out, of the source or else of its steps.
pub fn hidden_parameters(derivation: &Derivation, by_steps: bool, syntax: Syntax) -> Parameters {
    let relations = Vec::from_iter(derivation.procedures().iter().map(|it| it.function));
    let steps = Some(derivation).filter(|_| by_steps);
    Bookkeeping::new(derivation.original(), &relations, steps, syntax).hidden
}

/// Whether the configurations are just the arguments of the procedures, which only loop.
pub(super) fn is_flat(derivation: &Derivation) -> bool {
    let only_loops = |it: &Procedure| {
        it.calls.values().all(|&kind| kind == CallKind::Tail)
            && (it.wrapper.is_none() || derivation.style() == Style::Machine)
    };
    derivation.style() != Style::Textbook && derivation.procedures().iter().all(only_loops)
}

impl<'a> Bookkeeping<'a> {
    pub fn new(
        semantics: &'a Semantics,
        relations: &[FunctionId],
        derivation: Option<&Derivation>,
        syntax: Syntax,
    ) -> Self {
        let (measured, hidden, fields, active) = Default::default();
        let mut found = Bookkeeping { semantics, measured, hidden, fields, active };
        if semantics.peaks.is_empty() {
            return found;
        }
        let mut callers: HashMap<FunctionId, Vec<FunctionId>> = HashMap::new();
        let mut active = relations.to_vec();
        for (id, function) in semantics.functions.iter_enumerated() {
            outside_measures(function.skeleton(), &mut |action| match action {
                Action::Call(callee, _) => callers.entry(*callee).or_default().push(id),
                Action::Effect(..) => active.push(id),
                _ => {}
            });
        }
        found.active = reach(active, |id| callers.get(&id).cloned().unwrap_or_default());
        if syntax == Syntax::Notation {
            found.fields = unwritten_fields(semantics);
        }
        loop {
            found.find_parameters();
            let read = found.fields_read(relations);
            if found.fields.is_disjoint(&read) {
                break;
            }
            found.fields = &found.fields - &read;
        }
        // Terms that hold the arguments of calls cannot leave them out.
        if derivation.is_some_and(|it| !is_flat(it)) {
            found.hidden.clear();
        }
        if let Some(machine) = derivation.and_then(Derivation::machine) {
            let hidden = found.hidden.iter();
            found.fields.extend(hidden.filter_map(|(id, at)| Some((*machine.calls.get(id)?, *at))));
        }
        found
    }

    fn find_parameters(&mut self) {
        self.measured.clear();
        loop {
            let measured = self.parameters(|body| self.measured(body, None));
            if measured == self.measured {
                break;
            }
            self.measured = measured;
        }
        self.hidden.clone_from(&self.measured);
        loop {
            let needed = self.parameters(|body| self.strip(&mut body.clone(), None));
            if self.hidden.is_disjoint(&needed) {
                break;
            }
            self.hidden = &self.hidden - &needed;
        }
    }

    /// The fields that are tested or needed in the relations, or in what stays of their calls.
    fn fields_read(&self, relations: &[FunctionId]) -> Fields {
        let mut read = Fields::new();
        reach(relations.to_vec(), |id| {
            let Some(mut body) = self.semantics.functions[id].skeleton().cloned() else {
                return Vec::new();
            };
            let needed = self.strip(&mut body, None);
            let (mut callees, mut patterns) = (Vec::new(), Vec::new());
            let mut skeletons = vec![&body];
            while let Some(skeleton) = skeletons.pop() {
                patterns.extend(skeleton.bindings.iter().flat_map(|it| &it.patterns));
                for element in skeleton.elements() {
                    skeletons.extend(element.action.parts());
                    match &element.action {
                        Action::Call(callee, _) => callees.push(*callee),
                        Action::Match(_, arms) => {
                            patterns.extend(arms.iter().flat_map(|arm| &arm.patterns))
                        }
                        _ => {}
                    }
                }
            }
            while let Some(pattern) = patterns.pop() {
                if let Pattern::Construct(constructor, fields) = pattern {
                    let is_read = |field: &Pattern| {
                        !self.always_fits(field) || binds_any(std::slice::from_ref(field), &needed)
                    };
                    let positions = (0..fields.len()).filter(|&at| is_read(&fields[at]));
                    read.extend(positions.map(|at| (*constructor, at)));
                    patterns.extend(fields);
                }
            }
            callees
        });
        read
    }

    pub fn hides_field(&self, constructor: ConstructorId, field: usize) -> bool {
        self.fields.contains(&(constructor, field))
    }

    /// Adds the variables that `term` puts in hidden fields, and leaves a blank in each of those.
    fn blank_fields(&self, term: &mut Term, variables: &mut Variables) {
        let Term::Construct(constructor, fields) = term else { return };
        for (position, field) in fields.iter_mut().enumerate() {
            if self.hides_field(*constructor, position) {
                let hidden = std::mem::replace(field, blank());
                hidden.visit_variables(&mut |variable| _ = variables.insert(variable));
            } else {
                self.blank_fields(field, variables);
            }
        }
    }

    pub fn hides(&self, function: FunctionId, parameter: usize) -> bool {
        self.hidden.contains(&(function, parameter))
    }

    /// Takes it out of a body, which gets a blank for each hidden argument. The results of the body
    /// of a `step` are that procedure's next arguments.
    pub fn remove(&self, body: &mut Skeleton, step: Option<FunctionId>) {
        if !self.semantics.peaks.is_empty() {
            self.strip(body, step);
        }
    }

    /// The functions that only bookkeeping calls. `stay` has the callees in each function's rules.
    pub fn helpers(&self, stay: &HashMap<FunctionId, Vec<FunctionId>>) -> HashSet<FunctionId> {
        if self.semantics.peaks.is_empty() {
            return HashSet::new();
        }
        let all = |id: FunctionId| {
            let mut callees = Vec::new();
            if let Some(body) = self.semantics.functions.get(id).and_then(Function::skeleton) {
                body.visit(&mut |element| {
                    if let Action::Call(callee, _) = element.action {
                        callees.push(callee);
                    }
                });
            }
            callees
        };
        let gone =
            stay.iter().flat_map(|(&id, stay)| all(id).into_iter().filter(|it| !stay.contains(it)));
        let measuring = reach(gone.collect(), all);
        let others = self.semantics.functions.indices().filter(|id| !measuring.contains(id));
        &measuring
            - &reach(others.collect(), |id| stay.get(&id).cloned().unwrap_or_else(|| all(id)))
    }

    fn parameters(&self, among: impl Fn(&Skeleton) -> Variables) -> Parameters {
        let mut parameters = Parameters::new();
        for (id, function) in self.semantics.functions.iter_enumerated() {
            let variables = function.skeleton().map(&among).unwrap_or_default();
            let all = function.parameters.iter().enumerate();
            parameters.extend(all.filter(|(_, it)| variables.contains(it)).map(|(at, _)| (id, at)));
        }
        parameters
    }

    fn measured(&self, body: &Skeleton, step: Option<FunctionId>) -> Variables {
        let mut measured = Variables::new();
        self.measure(body, false, step, &mut measured);
        measured
    }

    /// Adds what reaches a measure, from the end backwards. `is_read` says whether the results do.
    fn measure(
        &self,
        skeleton: &Skeleton,
        is_read: bool,
        step: Option<FunctionId>,
        measured: &mut Variables,
    ) {
        let bound = skeleton.bindings.iter().rev().map(|it| (&it.element, Some(&it.patterns)));
        for (element, patterns) in [(&skeleton.last, None)].into_iter().chain(bound) {
            let mut is_read = patterns.map_or(is_read, |patterns| binds_any(patterns, measured));
            is_read |= matches!(element.action, Action::Measure(..));
            let step = step.filter(|_| patterns.is_none());
            element.action.parts().for_each(|part| self.measure(part, is_read, step, measured));
            if let Action::Match(_, arms) = &element.action {
                is_read |= arms.iter().any(|arm| binds_any(&arm.patterns, measured));
            }
            let callee = callee(&element.action, step);
            for (position, term) in element.action.terms().iter().enumerate() {
                if is_read || callee.is_some_and(|it| self.measured.contains(&(it, position))) {
                    term.visit_variables(&mut |variable| _ = measured.insert(variable));
                } else if !self.fields.is_empty() {
                    self.blank_fields(&mut term.clone(), measured);
                }
            }
        }
    }

    /// Gives the variables that the rest of the body needs.
    fn strip(&self, body: &mut Skeleton, step: Option<FunctionId>) -> Variables {
        let (measured, mut needed) = (self.measured(body, step), Variables::new());
        self.keep(body, step, &measured, &mut needed);
        needed
    }

    fn keep(
        &self,
        skeleton: &mut Skeleton,
        step: Option<FunctionId>,
        measured: &Variables,
        needed: &mut Variables,
    ) {
        self.need(&mut skeleton.last.action, step, measured, needed);
        skeleton.bindings.reverse();
        skeleton.bindings.retain_mut(|binding| {
            let stays = binds_any(&binding.patterns, needed) || !self.only_feeds(binding, measured);
            if stays {
                self.need(&mut binding.element.action, None, measured, needed);
            }
            stays
        });
        skeleton.bindings.reverse();
    }

    fn need(
        &self,
        action: &mut Action,
        step: Option<FunctionId>,
        measured: &Variables,
        needed: &mut Variables,
    ) {
        match *action {
            Action::Measure(..) => *action = Action::Return(Vec::new()),
            Action::Call(callee, _) if self.only_measures(callee) => {
                *action = Action::Return(Vec::new())
            }
            Action::Call(callee, _) => {
                if let Some(callee) = self.semantics.functions.get(callee)
                    && let Body::Primitive(Primitive::Measuring) = callee.body
                {
                    let falsehood = self.semantics.constructors_of(callee.results[0])[0];
                    *action = Action::Return(vec![Term::Construct(falsehood, Vec::new())]);
                }
            }
            _ => action.parts_mut().for_each(|part| self.keep(part, step, measured, needed)),
        }
        let callee = callee(action, step);
        for (position, term) in action.terms_mut().iter_mut().enumerate() {
            if callee.is_some_and(|callee| self.hides(callee, position)) {
                *term = blank();
            }
            self.blank_fields(term, &mut Variables::new());
            term.visit_variables(&mut |variable| _ = needed.insert(variable));
        }
    }

    /// Whether it gives a measured value, and neither tests it nor has an effect.
    fn only_feeds(&self, binding: &Binding, measured: &Variables) -> bool {
        let mut is_active = false;
        binding.element.visit(&mut |element| match element.action {
            Action::Call(callee, _) => is_active |= self.active.contains(&callee),
            Action::Effect(..) => is_active = true,
            _ => {}
        });
        !is_active
            && binds_any(&binding.patterns, measured)
            && binding.patterns.iter().all(|pattern| self.always_fits(pattern))
    }

    fn only_measures(&self, id: FunctionId) -> bool {
        let function = self.semantics.functions.get(id).filter(|it| it.results.is_empty());
        let Some(body) = function.and_then(Function::skeleton) else {
            return false;
        };
        let measured = self.measured(body, None);
        let is_measure = |action: &Action| matches!(action, Action::Measure(..));
        !self.active.contains(&id)
            && body.elements().any(|element| is_measure(&element.action))
            && matches!(body.last.action, Action::Measure(..) | Action::Return(_))
            && (body.bindings.iter())
                .all(|it| is_measure(&it.element.action) || self.only_feeds(it, &measured))
    }

    fn always_fits(&self, pattern: &Pattern) -> bool {
        match pattern {
            Pattern::Wildcard | Pattern::Variable(_) => true,
            Pattern::Literal(_) => false,
            Pattern::Construct(constructor, fields) => {
                let declared = self.semantics.constructors.get(*constructor);
                declared.is_some_and(|it| self.semantics.constructors_of(it.owner).len() == 1)
                    && fields.iter().all(|field| self.always_fits(field))
            }
        }
    }
}

fn blank() -> Term {
    Term::Literal(Literal::String(String::new()))
}

/// The function whose arguments the terms of the action are.
fn callee(action: &Action, step: Option<FunctionId>) -> Option<FunctionId> {
    match action {
        Action::Call(callee, _) => Some(*callee),
        Action::Return(_) => step,
        _ => None,
    }
}

fn binds_any(patterns: &[Pattern], variables: &Variables) -> bool {
    let mut found = false;
    for pattern in patterns {
        pattern.visit_variables(&mut |variable| found |= variables.contains(&variable));
    }
    found
}

fn outside_measures(skeleton: Option<&Skeleton>, visit: &mut impl FnMut(&Action)) {
    for element in skeleton.into_iter().flat_map(Skeleton::elements) {
        if !matches!(element.action, Action::Measure(..)) {
            visit(&element.action);
            element.action.parts().for_each(|part| outside_measures(Some(part), visit));
        }
    }
}

pub(super) fn reach(
    mut waiting: Vec<FunctionId>,
    mut next: impl FnMut(FunctionId) -> Vec<FunctionId>,
) -> HashSet<FunctionId> {
    let mut reached = HashSet::new();
    while let Some(id) = waiting.pop() {
        if reached.insert(id) {
            waiting.extend(next(id));
        }
    }
    reached
}
