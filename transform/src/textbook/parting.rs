//! Takes the states out of a type of results, such as `Normal state | Thrown state`.

use skel_lang::core::{
    Action, Arm, Body, Element, Function, Pattern, Semantics, Term, TypeId, VariableId,
};

use crate::rename::initial;
use crate::skeletons::{binders, declare_variable, terms};
use crate::supply::Supply;
use crate::{PartedCase, Parting};

pub(super) fn declare(
    semantics: &mut Semantics,
    supply: &mut Supply,
    whole: TypeId,
    states: Vec<TypeId>,
) -> Parting {
    let (name, span) = (semantics.types[whole].name.clone(), semantics.types[whole].span);
    let doc = format!("The type `{name}` without its state, which the configuration holds.");
    let bare = supply.ty(semantics, &format!("bare_{name}"), doc, span);
    let mut cases = Vec::new();
    for id in semantics.constructors_of(whole).to_vec() {
        let source = semantics.constructors[id].clone();
        let position = |state| source.fields.iter().position(|field| field == state);
        let states = states.iter().filter_map(position).collect();
        let mut case = PartedCase { whole: id, bare: id, states };
        let (name, (_, fields)) = (format!("Ret_{}", source.name), case.part(&source.fields));
        case.bare = supply.constructor(semantics, &name, bare, fields, source.span);
        semantics.constructors[case.bare].label = source.label;
        cases.push(case);
    }

    let parts = [&states[..], &[bare]].concat();
    let mut join = supply.function(&format!("join_{name}"), vec![whole], span);
    let mut split = supply.function(&format!("split_{name}"), parts.clone(), span);
    join.doc = format!("Puts the state back in a `bare_{name}`.");
    split.doc = format!("Undoes `{}`.", join.name);
    join.parameters = variables(semantics, &mut join, &parts);
    split.parameters = variables(semantics, &mut split, &[whole]);
    let (mut joining, mut splitting) = (Vec::new(), Vec::new());
    let arm = |pattern, results| {
        let body = Element::new(Action::Return(results), span).into();
        Arm { patterns: vec![pattern], body, span }
    };
    for case in &cases {
        let types = &semantics.constructors[case.whole].fields;
        let mut fields = variables(semantics, &mut join, types);
        case.states.iter().zip(&join.parameters).for_each(|(&at, &state)| fields[at] = state);
        let pattern = Pattern::Construct(case.bare, binders(&case.part(&fields).1));
        joining.push(arm(pattern, vec![Term::Construct(case.whole, terms(&fields))]));

        let fields = variables(semantics, &mut split, types);
        let (mut results, others) = case.part(&terms(&fields));
        results.push(Term::Construct(case.bare, others));
        splitting.push(arm(Pattern::Construct(case.whole, binders(&fields)), results));
    }
    let [join, split] = [(join, joining), (split, splitting)].map(|(mut function, arms)| {
        let subject = terms(&function.parameters[function.parameters.len() - 1..]);
        function.body = Body::Skeleton(Element::new(Action::Match(subject, arms), span).into());
        semantics.functions.push(function)
    });
    Parting { whole, bare, states, cases, join, split }
}

/// Whether a test of a whole value is one of the bare value alone.
pub(super) fn spares_states(parting: &Parting, pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Construct(whole, fields) => (parting.case(*whole).states.iter())
            .all(|&at| matches!(fields[at], Pattern::Wildcard | Pattern::Variable(_))),
        _ => *pattern == Pattern::Wildcard,
    }
}

/// That test, and the variable that it has for each state, by the state's position.
pub(super) fn bare_test(
    parting: &Parting,
    pattern: &Pattern,
) -> (Pattern, Vec<(usize, VariableId)>) {
    let Pattern::Construct(whole, fields) = pattern else {
        return (Pattern::Wildcard, Vec::new());
    };
    let case = parting.case(*whole);
    let (states, others) = case.part(fields);
    let named = states.into_iter().enumerate().filter_map(|(position, state)| match state {
        Pattern::Variable(variable) => Some((position, variable)),
        _ => None,
    });
    (Pattern::Construct(case.bare, others), named.collect())
}

fn variables(semantics: &Semantics, function: &mut Function, types: &[TypeId]) -> Vec<VariableId> {
    types.iter().map(|&ty| declare_variable(function, initial(&semantics.types[ty]), ty)).collect()
}
