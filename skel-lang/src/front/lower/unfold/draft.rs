//! A body on its way through the passes, and small questions about code.

use std::collections::HashMap;

use crate::Span;
use crate::core::{
    Action, ConstructorId, Element, IndexVec, Pattern, Skeleton, Term, TypeId, Variable, VariableId,
};

/// Each variable has one binding, except right after `fuse` and `join`.
pub(super) struct Draft {
    pub parameters: Vec<VariableId>,
    pub locals: Locals,
    pub body: Skeleton,
}

pub(super) type Locals = IndexVec<VariableId, Local>;

#[derive(Clone)]
pub(super) struct Local {
    pub name: String,
    pub ty: TypeId,
    pub rank: Rank,
}

/// How good a claim a name has. Where two variables become one, the better name stays.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    Nameless,
    /// Lowering made it up.
    Temporary,
    /// It comes from the monad's definition.
    Borrowed,
    /// The user gave it in this rule.
    Own,
}

impl From<&Variable> for Local {
    fn from(variable: &Variable) -> Self {
        let rank = if variable.is_temporary { Rank::Temporary } else { Rank::Own };
        Local { name: variable.name.clone(), ty: variable.ty, rank }
    }
}

pub(super) fn is_branching(element: &Element) -> bool {
    matches!(element.action, Action::Match(..) | Action::Branch(_))
}

/// The elements that can give the results of `element`.
pub(super) fn exits(element: &Element) -> Vec<&Element> {
    let (mut pending, mut exits) = (vec![element], Vec::new());
    while let Some(element) = pending.pop() {
        if is_branching(element) {
            pending.extend(element.action.parts().map(|part| &part.last));
        } else {
            exits.push(element);
        }
    }
    exits
}

pub(super) fn has_exit(element: &Element) -> bool {
    !is_branching(element) || element.action.parts().any(|part| has_exit(&part.last))
}

/// Gives `change` each skeleton in the branching `element` that ends in one of its exits.
pub(super) fn change_exits(element: &mut Element, change: &mut impl FnMut(&mut Skeleton)) {
    for part in element.action.parts_mut() {
        if is_branching(&part.last) {
            change_exits(&mut part.last, change);
        } else {
            change(part);
        }
    }
}

pub(super) fn failure(span: Span) -> Element {
    Element::new(Action::Branch(Vec::new()), span)
}

pub(super) fn size(skeleton: &Skeleton) -> usize {
    let mut size = 0;
    skeleton.visit(&mut |_| size += 1);
    size
}

pub(super) fn term_size(term: &Term) -> usize {
    match term {
        Term::Construct(_, fields) => 1 + fields.iter().map(term_size).sum::<usize>(),
        Term::Variable(_) | Term::Literal(_) => 1,
    }
}

/// How often each variable is read.
pub(super) fn uses(skeleton: &Skeleton) -> HashMap<VariableId, usize> {
    let mut uses = HashMap::new();
    skeleton.visit(&mut |element| {
        for term in element.action.terms() {
            term.visit_variables(&mut |variable| *uses.entry(variable).or_default() += 1);
        }
    });
    uses
}

/// Visits the constructors that `skeleton` builds.
pub(super) fn visit_constructors(skeleton: &Skeleton, visit: &mut impl FnMut(ConstructorId)) {
    skeleton.visit(&mut |element| {
        let mut terms: Vec<_> = element.action.terms().iter().collect();
        while let Some(term) = terms.pop() {
            if let Term::Construct(constructor, fields) = term {
                visit(*constructor);
                terms.extend(fields);
            }
        }
    });
}

/// Visits the variables that `skeleton` binds, at any depth.
pub(super) fn visit_bound(skeleton: &Skeleton, visit: &mut impl FnMut(VariableId)) {
    let mut each = |patterns: &[Pattern]| patterns.iter().for_each(|it| it.visit_variables(visit));
    skeleton.bindings.iter().for_each(|binding| each(&binding.patterns));
    skeleton.visit(&mut |element| {
        if let Action::Match(_, arms) = &element.action {
            arms.iter().for_each(|arm| each(&arm.patterns));
        }
        element.action.parts().flat_map(|part| &part.bindings).for_each(|it| each(&it.patterns));
    });
}
