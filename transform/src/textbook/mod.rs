//! The textbook style: a state is held once, an environment is only read, and a call steps in
//! place wherever it can.

mod analysis;
mod constructors;
mod copies;
mod parting;
mod roles;
mod steps;

use skel_lang::Diagnostic;

use crate::constructors::{Extent, extended_rules};
use crate::{Derivation, distribute, rename, rule_form};

pub(crate) fn derive(
    derivation: &mut Derivation,
    chosen: &crate::Chosen,
    reuse: bool,
) -> Result<(), Diagnostic> {
    let Derivation { semantics, procedures, layouts, .. } = derivation;
    let (gathering, mut states) = roles::infer(semantics, chosen);
    (*procedures, *layouts) = rule_form::split_into_rules(
        semantics,
        chosen,
        &gathering,
        |semantics, supply, id, layout| {
            states.lay_out(semantics, supply, id, layout);
            rule_form::coercions(semantics, supply, id, layout)
        },
    );
    rename::rename(semantics, procedures);
    let rules = procedures.iter_mut().flat_map(|procedure| &mut procedure.rules);
    rules.for_each(|rule| copies::propagate(&mut rule.body));
    analysis::classify_calls(derivation, reuse);
    let entrances = constructors::declare(derivation);
    for position in 0..derivation.procedures.len() {
        let procedure = &derivation.procedures[position];
        let rules = extended_rules(procedure, Extent::OneStep);
        let rules =
            distribute::distribute(&derivation.semantics, procedure, rules, Extent::OneStep)?;
        let id = procedure.function;
        let mut function = derivation.semantics.functions[id].clone();
        let steps = steps::rules(derivation, procedure, &entrances, &mut function, rules);
        derivation.semantics.functions[id] = function;
        derivation.procedures[position].steps = steps;
    }
    Ok(())
}
