//! Turns each rule into one that takes a single step, with the states in the configuration.

use std::collections::HashMap;

use skel_lang::Span;
use skel_lang::core::{
    Action, Arm, Binding, ConstructorId, Element, Function, Pattern, Site, Skeleton, Term,
    VariableId,
};

use super::constructors::Entrances;
use super::parting::{bare_test, spares_states};
use crate::skeletons::{
    bind, binders, bound_by, declare_variable, failure, plain_variables, replace, terms, visit_uses,
};
use crate::{CallKind, Derivation, Layout, Parting, Placement, Procedure, Role, Rule};

/// Requires distributed rules.
pub(super) fn rules(
    derivation: &Derivation,
    procedure: &Procedure,
    entrances: &Entrances,
    function: &mut Function,
    mut rules: Vec<Rule>,
) -> Vec<Rule> {
    let layout = derivation.layout(procedure.function);
    for rule in &mut rules {
        let mut names = HashMap::new();
        if let Some(frame) = derivation.frame(rule.constructor) {
            let resumed = std::mem::replace(&mut rule.fields, frame.fields.clone());
            names.extend(resumed.into_iter().zip(frame.resumed.iter().cloned()));
        }
        let configuration = procedure.configuration(rule.constructor, terms(&rule.fields));
        let body = std::mem::replace(&mut rule.body, failure(rule.span).into());
        let mut stepper = Stepper { derivation, procedure, layout, entrances, function, rule };
        rule.body = stepper.skeleton(body, Place { configuration, names, parted: HashMap::new() });
    }
    rules.extend(layout.closure.map(|closure| closure_rule(procedure, layout, function, closure)));
    rules
}

/// What a step knows at one place in its rule.
#[derive(Clone)]
struct Place<'a> {
    /// The rule's own, with the results of the calls that it has passed.
    configuration: Vec<Term>,
    /// What the configuration calls each variable that it holds under another name.
    names: HashMap<VariableId, Term>,
    /// The results that it holds in parts.
    parted: HashMap<VariableId, Parted<'a>>,
}

#[derive(Clone)]
struct Parted<'a> {
    parting: &'a Parting,
    states: Vec<Term>,
    bare: VariableId,
    /// Whether the variable for the whole is bound too.
    is_joined: bool,
}

impl<'a> Place<'a> {
    /// Makes `element` read the configuration. Adds to `bindings` what that needs first.
    fn adapt(&mut self, element: Element, bindings: &mut Vec<Binding>) -> Element {
        visit_uses(&element, &mut |variable| {
            if let Some(parted) = self.parted.get_mut(&variable).filter(|it| !it.is_joined) {
                parted.is_joined = true;
                let parts = [&parted.states[..], &[Term::Variable(parted.bare)]].concat();
                let element = Element::new(Action::Call(parted.parting.join, parts), element.span);
                bindings.push(Binding { patterns: vec![Pattern::Variable(variable)], element });
            }
        });
        let mut skeleton = Skeleton::from(element);
        skeleton.visit_mut(&mut |element| {
            for term in element.action.terms_mut() {
                term.substitute(&|variable| self.names.get(&variable).cloned());
            }
        });
        skeleton.last
    }

    fn terms(&mut self, terms: Vec<Term>, span: Span, bindings: &mut Vec<Binding>) -> Vec<Term> {
        self.adapt(Element::new(Action::Return(terms), span), bindings).action.terms().to_vec()
    }

    fn parted(&self, term: &Term) -> Option<&Parted<'a>> {
        let Term::Variable(variable) = term else { return None };
        self.parted.get(variable)
    }

    /// Has each row of patterns test the bare part of a result, where they all spare its states.
    fn test_parts(&mut self, terms: &mut [Term], mut rows: Vec<&mut Vec<Pattern>>) {
        for (column, term) in terms.iter_mut().enumerate() {
            let Some(Parted { parting, states, bare, .. }) = self.parted(term).cloned() else {
                continue;
            };
            if rows.iter().all(|row| spares_states(parting, &row[column])) {
                *term = Term::Variable(bare);
                for row in &mut rows {
                    let (pattern, named) = bare_test(parting, &row[column]);
                    row[column] = pattern;
                    self.names
                        .extend(named.into_iter().map(|(at, name)| (name, states[at].clone())));
                }
            }
        }
    }
}

struct Stepper<'a, 'b> {
    derivation: &'a Derivation,
    procedure: &'a Procedure,
    layout: &'a Layout,
    entrances: &'a Entrances,
    function: &'b mut Function,
    rule: &'b Rule,
}

impl<'a> Stepper<'a, '_> {
    fn skeleton(&mut self, skeleton: Skeleton, mut place: Place<'a>) -> Skeleton {
        let (mut bindings, mut later) = (Vec::new(), skeleton.bindings.into_iter());
        while let Some(Binding { mut patterns, mut element }) = later.next() {
            if self.procedure.calls.contains_key(&element.site) {
                let rest = Skeleton { bindings: later.collect(), last: skeleton.last };
                let last = self.call(Binding { patterns, element }, rest, place, &mut bindings);
                return Skeleton { bindings, last };
            }
            if let Action::Return(terms) = &mut element.action {
                place.test_parts(terms, vec![&mut patterns]);
            }
            let element = place.adapt(element, &mut bindings);
            bindings.push(Binding { patterns, element });
        }
        let last = self.last(skeleton.last, place, &mut bindings);
        Skeleton { bindings, last }
    }

    fn last(
        &mut self,
        mut element: Element,
        mut place: Place<'a>,
        bindings: &mut Vec<Binding>,
    ) -> Element {
        let span = element.span;
        match (self.procedure.calls.get(&element.site), &mut element.action) {
            (_, Action::Return(results)) => {
                let done = self.finish(std::mem::take(results), span, place, bindings);
                return Element::new(Action::Return(done), span);
            }
            (Some(CallKind::Tail), Action::Call(_, arguments)) => {
                let arguments = place.terms(std::mem::take(arguments), span, bindings);
                return Element { action: Action::Return(self.tail_call(arguments)), ..element };
            }
            (_, Action::Match(terms, arms)) => {
                place.test_parts(terms, arms.iter_mut().map(|arm| &mut arm.patterns).collect());
                *terms = place.terms(std::mem::take(terms), span, bindings);
            }
            (_, Action::Branch(_)) => {}
            _ => {
                let results = Element::new(Action::Return(terms(&self.rule.results)), span);
                let whole = bind(element.into(), binders(&self.rule.results), results.into());
                let whole = self.skeleton(whole, place);
                bindings.extend(whole.bindings);
                return whole.last;
            }
        }
        for part in element.action.parts_mut() {
            *part = self.skeleton(std::mem::replace(part, failure(span).into()), place.clone());
        }
        element
    }

    /// The configuration that has these results.
    fn finish(
        &mut self,
        results: Vec<Term>,
        span: Span,
        mut place: Place<'a>,
        bindings: &mut Vec<Binding>,
    ) -> Vec<Term> {
        let (mut done, mut fields) = (terms(&self.procedure.parameters), Vec::new());
        for (result, placement) in results.into_iter().zip(&self.layout.results) {
            let (slots, mut parts) = match placement {
                Placement::Field => (&[][..], place.terms(vec![result], span, bindings)),
                Placement::State(slot) => {
                    (std::slice::from_ref(slot), place.terms(vec![result], span, bindings))
                }
                Placement::Parted(parting, slots) => {
                    (&slots[..], self.split(parting, result, span, &mut place, bindings))
                }
            };
            fields.extend(parts.split_off(slots.len()));
            slots.iter().zip(parts).for_each(|(&slot, state)| done[slot] = state);
        }
        done[self.procedure.subject] = Term::Construct(self.procedure.ret, fields);
        done
    }

    /// The states in a result, and then the rest of it.
    fn split(
        &mut self,
        parting: &Parting,
        result: Term,
        span: Span,
        place: &mut Place<'a>,
        bindings: &mut Vec<Binding>,
    ) -> Vec<Term> {
        if let Some(parted) = place.parted(&result).filter(|it| it.parting.bare == parting.bare) {
            return [&parted.states[..], &[Term::Variable(parted.bare)]].concat();
        }
        let whole = place.terms(vec![result], span, bindings);
        if let [Term::Construct(constructor, fields)] = &whole[..] {
            let case = parting.case(*constructor);
            let (states, others) = case.part(fields);
            return [states, vec![Term::Construct(case.bare, others)]].concat();
        }
        let slots = self.layout.parting().map_or(&[][..], |(_, slots)| slots);
        let states = slots.iter().map(|&slot| self.procedure.parameters[slot]);
        let mut parts = Vec::from_iter(states.map(|state| primed(self.function, state)));
        parts.push(declare_variable(self.function, "bare", parting.bare));
        let element = Element::new(Action::Call(parting.split, whole), span);
        bindings.push(Binding { patterns: binders(&parts), element });
        terms(&parts)
    }

    /// The callee's configuration, in a closure if it has another environment.
    fn tail_call(&self, mut arguments: Vec<Term>) -> Vec<Term> {
        let own = terms(&self.procedure.parameters);
        let environments = self.layout.positions(Role::Environment);
        if let Some(closure) = self.layout.closure
            && environments.iter().any(|&at| arguments[at] != own[at])
        {
            arguments = enclose(self.procedure, self.layout, closure, arguments);
        }
        arguments
    }

    fn call(
        &mut self,
        call: Binding,
        rest: Skeleton,
        mut place: Place<'a>,
        bindings: &mut Vec<Binding>,
    ) -> Element {
        let Element { span, site, .. } = call.element;
        let at = |action| Element { action, span, site };
        if self.procedure.kind(self.rule, site) == Some(CallKind::New) {
            let constructor = self.procedure.resumptions[&site].constructor;
            let entrance = &self.entrances[&constructor];
            let fields = place.terms(entrance.fields.clone(), span, bindings);
            let mut next = self.procedure.configuration(constructor, fields);
            for (slot, state) in &entrance.states {
                next[*slot] = place.terms(vec![state.clone()], span, bindings).remove(0);
            }
            return at(Action::Return(next));
        }
        let element = place.adapt(call.element, bindings);
        let Action::Call(callee, arguments) = &element.action else {
            unreachable!("only a call has a kind")
        };
        let callee = self.derivation.procedure(*callee).expect("only a procedure steps");
        let layout = self.derivation.layout(callee.function);

        let types = self.derivation.semantics.functions[callee.function].parameter_types();
        let stepped = Vec::from_iter(arguments.iter().zip(types).map(|pair| match pair {
            (Term::Variable(variable), _) => primed(self.function, *variable),
            (_, ty) => declare_variable(self.function, "same", ty),
        }));
        let mut next = place.configuration.clone();
        let moving = plain_variables(&layout.moving(arguments.clone()));
        replace(&mut next, &moving, &terms(&layout.moving(stepped.clone())));
        let inside =
            bind(element.clone().into(), binders(&stepped), at(Action::Return(next)).into());

        let mut fields = Vec::new();
        for (result, placement) in bound_by(&call.patterns).into_iter().zip(&layout.results) {
            match placement {
                Placement::Field => fields.push(result),
                Placement::State(state) => {
                    _ = place.names.insert(result, arguments[*state].clone())
                }
                Placement::Parted(parting, states) => {
                    let name = self.function.variables[result].name.clone();
                    let bare = declare_variable(self.function, name, parting.bare);
                    let states = states.iter().map(|&state| arguments[state].clone()).collect();
                    place.parted.insert(result, Parted { parting, states, bare, is_joined: false });
                    fields.push(bare);
                }
            }
        }
        let subject = &arguments[callee.subject..=callee.subject];
        let finished = Term::Construct(callee.ret, terms(&fields));
        replace(&mut place.configuration, &plain_variables(subject), &[finished]);
        let results = at(Action::Call(callee.get_ret, subject.to_vec())).into();
        at(Action::Branch(vec![
            inside,
            bind(results, binders(&fields), self.skeleton(rest, place)),
        ]))
    }
}

/// A variable for what a step makes of `variable`.
fn primed(function: &mut Function, variable: VariableId) -> VariableId {
    let old = &function.variables[variable];
    let (name, ty) = (format!("{}'", old.name), old.ty);
    declare_variable(function, name, ty)
}

/// `configuration`, under the procedure's own environments.
fn enclose(
    procedure: &Procedure,
    layout: &Layout,
    closure: ConstructorId,
    mut configuration: Vec<Term>,
) -> Vec<Term> {
    let mut fields = Vec::new();
    for at in layout.positions(Role::Environment) {
        let own = Term::Variable(procedure.parameters[at]);
        fields.push(std::mem::replace(&mut configuration[at], own));
    }
    fields.push(configuration[procedure.subject].clone());
    configuration[procedure.subject] = Term::Construct(closure, fields);
    configuration
}

/// A closure gives way to one directly inside it, or else steps its term, or else has its results.
fn closure_rule(
    procedure: &Procedure,
    layout: &Layout,
    function: &mut Function,
    closure: ConstructorId,
) -> Rule {
    let span = function.span;
    let held = [layout.positions(Role::Environment), vec![procedure.subject]].concat();
    let [fields, nested] = ["1", "2"].map(|suffix| {
        Vec::from_iter(held.iter().map(|&at| {
            let own = &function.variables[procedure.parameters[at]];
            let (name, ty) = (format!("{}{suffix}", own.name), own.ty);
            declare_variable(function, name, ty)
        }))
    });
    let mut inner = procedure.parameters.clone();
    held.iter().zip(&fields).for_each(|(&at, &field)| inner[at] = field);
    let stepped = Vec::from_iter(inner.iter().map(|&variable| primed(function, variable)));
    let mut next = terms(&stepped);
    for at in layout.positions(Role::Environment) {
        next[at] = Term::Variable(inner[at]);
    }

    let at = |action| Skeleton::from(Element { action, span, site: Site(u32::MAX) });
    let arm = |pattern, body| Arm { patterns: vec![pattern], body, span };
    let replaced = at(Action::Return(procedure.configuration(closure, terms(&nested))));
    let step = at(Action::Call(procedure.function, terms(&inner)));
    let step = bind(
        step,
        binders(&stepped),
        at(Action::Return(enclose(procedure, layout, closure, next))),
    );
    let arms = vec![
        arm(Pattern::Construct(closure, binders(&nested)), replaced),
        arm(Pattern::Wildcard, step),
    ];
    let subject = terms(&[inner[procedure.subject]]);

    let types = layout.fields(&function.results);
    let values = Vec::from_iter(types.into_iter().map(|ty| declare_variable(function, "v", ty)));
    let done = Action::Return(procedure.configuration(procedure.ret, terms(&values)));
    let results = at(Action::Call(procedure.get_ret, subject.clone()));
    let finish = bind(results, binders(&values), Element::new(done, span).into());
    let body = at(Action::Branch(vec![at(Action::Match(subject, arms)), finish]));
    Rule { constructor: closure, fields, body, results: Vec::new(), resumes: None, span }
}
