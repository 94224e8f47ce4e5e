//! Finds the parameter that a procedure is defined by cases on.

use std::collections::HashSet;

use skel_lang::core::{
    Action, Binding, ConstructorId, Form, Function, Origin, Pattern, Semantics, Shape, Skeleton,
    Term, VariableId,
};

/// The position of the parameter that is tested against most constructors, the last on a tie.
pub(super) fn choose(
    semantics: &Semantics,
    function: &Function,
    may_be: impl Fn(usize) -> bool,
) -> Option<usize> {
    let body = function.skeleton()?;
    let cases = |position: usize| {
        let mut tested = HashSet::new();
        collect_tests(body, function.parameters[position], &mut tested);
        tested.len()
    };
    let extensible = |&position: &usize| {
        let ty = function.variables[function.parameters[position]].ty;
        may_be(position)
            && semantics.types[ty].origin == Origin::Semantics
            && matches!(semantics.shape_of(ty), Some(Shape::Plain | Shape::Closure))
    };
    let positions = 0..function.parameters.len();
    match function.form {
        Form::Hook => positions.last().filter(extensible),
        _ => positions
            .filter(extensible)
            .max_by_key(|&position| cases(position))
            .filter(|&position| cases(position) > 0),
    }
}

/// The constructor that `patterns` require of `subject`, when they are matched with `terms`.
pub(super) fn required(
    subject: VariableId,
    terms: &[Term],
    patterns: &[Pattern],
) -> Option<ConstructorId> {
    terms.iter().zip(patterns).find_map(|pair| match pair {
        (Term::Variable(variable), Pattern::Construct(constructor, _)) if *variable == subject => {
            Some(*constructor)
        }
        _ => None,
    })
}

pub(super) fn required_by_binding(subject: VariableId, binding: &Binding) -> Option<ConstructorId> {
    let Action::Return(terms) = &binding.element.action else {
        return None;
    };
    required(subject, terms, &binding.patterns)
}

fn collect_tests(skeleton: &Skeleton, subject: VariableId, tested: &mut HashSet<ConstructorId>) {
    tested.extend(
        skeleton.bindings.iter().filter_map(|binding| required_by_binding(subject, binding)),
    );
    for element in skeleton.elements() {
        if let Action::Match(terms, arms) = &element.action {
            tested.extend(arms.iter().filter_map(|arm| required(subject, terms, &arm.patterns)));
        }
        element.action.parts().for_each(|part| collect_tests(part, subject, tested));
    }
}
