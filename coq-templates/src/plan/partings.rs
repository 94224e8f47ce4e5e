//! The functions that join and split a result whose states are held apart from it.
//!
//! They are total, so a step applies them inside its terms, where they stand as constructors that
//! no type lists.

use std::collections::BTreeMap;

use skel_lang::core::{Constructor, ConstructorId, Origin, Semantics, TypeId};
use skel_transform::{Derivation, Parting};

pub(crate) struct Parts {
    pub parting: Parting,
    pub join: ConstructorId,
    /// Give each state of a whole result, and then its bare part.
    pub projections: Vec<ConstructorId>,
}

pub(super) fn declare(
    derivation: &Derivation,
    semantics: &mut Semantics,
) -> BTreeMap<TypeId, Parts> {
    let mut partings = BTreeMap::new();
    for procedure in derivation.procedures() {
        let Some((parting, _)) = derivation.layout(procedure.function).parting() else { continue };
        partings.entry(parting.bare).or_insert_with(|| {
            let (whole, span) =
                (semantics.types[parting.whole].name.clone(), semantics.types[parting.whole].span);
            let mut function = |verb: &str, fields, owner| {
                let (name, origin, doc) =
                    (format!("{verb}_{whole}"), Origin::Derived, String::new());
                let label = name.clone();
                semantics.constructors.push(Constructor {
                    name,
                    label,
                    owner,
                    fields,
                    origin,
                    doc,
                    span,
                })
            };
            let join =
                function("join", [&parting.states[..], &[parting.bare]].concat(), parting.whole);
            let parts = parting
                .states
                .iter()
                .map(|&ty| ("state_of", ty))
                .chain([("bare_of", parting.bare)]);
            let projections =
                parts.map(|(verb, ty)| function(verb, vec![parting.whole], ty)).collect();
            Parts { parting: parting.clone(), join, projections }
        });
    }
    partings
}
