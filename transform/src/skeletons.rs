//! Small operations on skeletons that several passes share.

use skel_lang::Span;
use skel_lang::core::{
    Action, Binding, Element, Function, Pattern, Skeleton, Term, TypeId, Variable, VariableId,
};

use crate::{Procedure, Rule};

pub(crate) fn terms(variables: &[VariableId]) -> Vec<Term> {
    variables.iter().copied().map(Term::Variable).collect()
}

pub(crate) fn binders(variables: &[VariableId]) -> Vec<Pattern> {
    variables.iter().copied().map(Pattern::Variable).collect()
}

/// The pattern that binds the variables of `term`, each of which it has once.
pub(crate) fn pattern_for(term: &Term) -> Pattern {
    match term {
        Term::Variable(variable) => Pattern::Variable(*variable),
        Term::Construct(id, fields) => {
            Pattern::Construct(*id, fields.iter().map(pattern_for).collect())
        }
        Term::Literal(literal) => Pattern::Literal(literal.clone()),
    }
}

pub(crate) fn variables_of<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Vec<VariableId> {
    let mut variables = Vec::new();
    terms.into_iter().for_each(|term| term.visit_variables(&mut |it| variables.push(it)));
    variables
}

pub(crate) fn pick<Item: Clone>(items: &[Item], positions: &[usize]) -> Vec<Item> {
    positions.iter().filter_map(|&position| items.get(position).cloned()).collect()
}

pub(crate) fn keep<Item>(items: Vec<Item>, wanted: &[bool]) -> Vec<Item> {
    items.into_iter().zip(wanted).filter_map(|(item, &wanted)| wanted.then_some(item)).collect()
}

/// Adds `offset` to each variable that `patterns` and `body` bind or read.
pub(crate) fn shift(patterns: &mut [Pattern], body: &mut Skeleton, offset: usize) {
    fn shift_patterns(patterns: &mut [Pattern], offset: usize) {
        for pattern in patterns {
            match pattern {
                Pattern::Variable(variable) => *variable += offset,
                Pattern::Construct(_, fields) => shift_patterns(fields, offset),
                Pattern::Wildcard | Pattern::Literal(_) => {}
            }
        }
    }
    shift_patterns(patterns, offset);
    body.bindings.iter_mut().for_each(|binding| shift_patterns(&mut binding.patterns, offset));
    for element in body.elements_mut() {
        for term in element.action.terms_mut() {
            term.substitute(&|variable| Some(Term::Variable(variable + offset)));
        }
        match &mut element.action {
            Action::Match(_, arms) => {
                arms.iter_mut().for_each(|arm| shift(&mut arm.patterns, &mut arm.body, offset))
            }
            action => action.parts_mut().for_each(|part| shift(&mut [], part, offset)),
        }
    }
}

/// Visits each innermost skeleton in which a path of a small-step rule ends, with a `Return`.
pub(crate) fn visit_ends(body: &mut Skeleton, visit: &mut impl FnMut(&mut Skeleton)) {
    match &mut body.last.action {
        Action::Return(_) => visit(body),
        action => action.parts_mut().for_each(|part| visit_ends(part, visit)),
    }
}

pub(crate) fn bound_by(patterns: &[Pattern]) -> Vec<VariableId> {
    let mut variables = Vec::new();
    patterns.iter().for_each(|pattern| pattern.visit_variables(&mut |it| variables.push(it)));
    variables
}

pub(crate) fn declare_variable(
    function: &mut Function,
    name: impl Into<String>,
    ty: TypeId,
) -> VariableId {
    function.variables.push(Variable::new(name, ty))
}

/// The paper's monadic bind: runs `first`, matches its results with `patterns`, then runs `rest`.
pub(crate) fn bind(first: Skeleton, patterns: Vec<Pattern>, rest: Skeleton) -> Skeleton {
    let mut bindings = first.bindings;
    bindings.push(Binding { patterns, element: first.last });
    bindings.extend(rest.bindings);
    Skeleton { bindings, last: rest.last }
}

pub(crate) fn failure(span: Span) -> Element {
    Element::new(Action::Branch(Vec::new()), span)
}

/// Visits `element` and those inside it, but not the inside of a measure, which takes no steps.
pub(crate) fn visit_stepping<'a>(element: &'a Element, visit: &mut impl FnMut(&'a Element)) {
    visit(element);
    if !matches!(element.action, Action::Measure(..)) {
        let inner = element.action.parts().flat_map(Skeleton::elements);
        inner.for_each(|element| visit_stepping(element, visit));
    }
}

/// Like [`visit_stepping`], over a whole skeleton.
pub(crate) fn visit_stepping_mut(skeleton: &mut Skeleton, visit: &mut impl FnMut(&mut Element)) {
    for element in skeleton.elements_mut() {
        visit(element);
        if !matches!(element.action, Action::Measure(..)) {
            element.action.parts_mut().for_each(|part| visit_stepping_mut(part, visit));
        }
    }
}

/// Whether `test` holds of an element that [`visit_stepping`] visits.
pub(crate) fn contains(element: &Element, test: impl Fn(&Element) -> bool) -> bool {
    let mut found = false;
    visit_stepping(element, &mut |element| found |= test(element));
    found
}

/// Visits each occurrence of a variable in the terms of `element`, at any depth.
pub(crate) fn visit_uses(element: &Element, visit: &mut impl FnMut(VariableId)) {
    element.visit(&mut |element| {
        element.action.terms().iter().for_each(|term| term.visit_variables(visit))
    });
}

/// Replaces each of `variables` in `terms` by the term at its position in `replacements`.
pub(crate) fn replace(terms: &mut [Term], variables: &[VariableId], replacements: &[Term]) {
    let replacement = |variable| {
        variables.iter().position(|&other| other == variable).map(|at| replacements[at].clone())
    };
    terms.iter_mut().for_each(|term| term.substitute(&replacement));
}

/// The variables among `terms`. All the arguments of a reused call are such.
pub(crate) fn plain_variables(terms: &[Term]) -> Vec<VariableId> {
    let variable = |term: &Term| match term {
        Term::Variable(variable) => Some(*variable),
        Term::Construct(..) | Term::Literal(_) => None,
    };
    terms.iter().filter_map(variable).collect()
}

pub(crate) fn size(skeleton: &Skeleton) -> usize {
    let mut elements = 0;
    skeleton.visit(&mut |_| elements += 1);
    elements
}

/// Visits each variable that is bound inside `element`.
pub(crate) fn visit_bound(element: &Element, visit: &mut impl FnMut(VariableId)) {
    element.visit(&mut |element| {
        let arms = if let Action::Match(_, arms) = &element.action { &arms[..] } else { &[] };
        let of_arms = arms.iter().flat_map(|arm| &arm.patterns);
        let of_bindings = element
            .action
            .parts()
            .flat_map(|part| &part.bindings)
            .flat_map(|binding| &binding.patterns);
        of_arms.chain(of_bindings).for_each(|pattern| pattern.visit_variables(visit));
    });
}

/// Every variable that has a name in `rule`.
pub(crate) fn rule_variables(procedure: &Procedure, rule: &Rule) -> Vec<VariableId> {
    let mut variables = [&procedure.parameters[..], &rule.fields, &rule.results].concat();
    let mut add = |variable| variables.push(variable);
    rule.body
        .bindings
        .iter()
        .flat_map(|binding| &binding.patterns)
        .for_each(|pattern| pattern.visit_variables(&mut add));
    rule.body.elements().for_each(|element| visit_bound(element, &mut add));
    variables
}
