//! What a notation is like in rules: which productions would lose something, and how tokens are spelt.

use std::collections::{HashMap, HashSet};

use skel_lang::core::{Item, Semantics, Term};
use skel_runtime::text::grammar::{self, Meaning, Production};

use super::bookkeeping::Fields;

/// The fields that every production for their constructor leaves out.
pub(super) fn unwritten_fields(semantics: &Semantics) -> Fields {
    let (mut left_out, mut written) = (Fields::new(), Fields::new());
    for production in semantics.syntax.notations.iter().flat_map(|it| &it.productions) {
        let holes = production.items.iter().filter_map(|item| match item {
            Item::Hole(hole) => Some(hole.variable),
            Item::Token(..) => None,
        });
        let (holes, mut terms) = (Vec::from_iter(holes), vec![&production.meaning]);
        while let Some(term) = terms.pop() {
            let Term::Construct(constructor, fields) = term else { continue };
            for (position, field) in fields.iter().enumerate() {
                let is_left_out = matches!(field, Term::Variable(it) if !holes.contains(it));
                if is_left_out { &mut left_out } else { &mut written }
                    .insert((*constructor, position));
            }
            terms.extend(fields);
        }
    }
    &left_out - &written
}

/// Whether it leaves a part of a value out.
pub(super) fn hides(meaning: &Meaning) -> bool {
    *meaning == Meaning::Any
        || matches!(meaning, Meaning::Construct(_, fields) if fields.iter().any(hides))
}

/// Whether it is one hole, for a value that one of these constructors builds.
pub(super) fn only_wraps(production: &Production, constructors: &HashSet<u32>) -> bool {
    production.items.iter().all(|item| matches!(item, grammar::Item::Hole(_)))
        && matches!(&production.meaning, Meaning::Construct(top, _) if constructors.contains(top))
}

pub(super) fn typeset(semantics: &Semantics) -> HashMap<&str, &str> {
    let productions = semantics.syntax.notations.iter().flat_map(|notation| &notation.productions);
    (productions.flat_map(|production| &production.items))
        .filter_map(|item| match item {
            Item::Token(spellings, _) => Some((
                spellings.first()?.trim(),
                spellings.iter().find(|spelling| !spelling.is_ascii())?.trim(),
            )),
            Item::Hole(_) => None,
        })
        .filter(|(plain, typeset)| plain != typeset)
        .collect()
}
