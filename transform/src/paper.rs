//! The paper's style: the passes of its section 4, in order.

use skel_lang::Diagnostic;

use crate::constructors::{self, Extent};
use crate::rule_form::{self, Gathering};
use crate::{Derivation, analysis, distribute, rename, small_step};

pub(crate) fn derive(
    derivation: &mut Derivation,
    chosen: &crate::Chosen,
    reuse: bool,
) -> Result<(), Diagnostic> {
    let Derivation { semantics, procedures, layouts, .. } = derivation;
    (*procedures, *layouts) =
        rule_form::split_into_rules(semantics, chosen, &Gathering::default(), rule_form::coercions);
    rename::rename(semantics, procedures);
    analysis::classify_calls(procedures, if reuse { analysis::REUSE } else { analysis::NO_REUSE });
    constructors::declare(semantics, procedures);
    let callees = small_step::Callees::new(semantics, procedures);
    for procedure in procedures {
        let rules = constructors::extended_rules(procedure, Extent::OneStep);
        let rules = distribute::distribute(semantics, procedure, rules, Extent::OneStep)?;
        procedure.steps = small_step::step_rules(semantics, &callees, procedure, rules);
    }
    Ok(())
}
