//! What patterns can and cannot fit.

use crate::core::{ConstructorId, Pattern, Semantics};

pub(super) fn is_catch_all(pattern: &Pattern) -> bool {
    matches!(pattern, Pattern::Wildcard | Pattern::Variable(_))
}

pub(super) fn is_only(semantics: &Semantics, constructor: ConstructorId) -> bool {
    semantics.constructors_of(semantics.constructors[constructor].owner).len() == 1
}

pub(super) fn always_fit(semantics: &Semantics, patterns: &[Pattern]) -> bool {
    patterns.iter().all(|pattern| match pattern {
        Pattern::Wildcard | Pattern::Variable(_) => true,
        Pattern::Construct(it, fields) => is_only(semantics, *it) && always_fit(semantics, fields),
        Pattern::Literal(_) => false,
    })
}

/// Whether no values fit both.
pub(super) fn are_disjoint(first: &[Pattern], second: &[Pattern]) -> bool {
    first.iter().zip(second).any(|pair| match pair {
        (Pattern::Construct(one, fields), Pattern::Construct(other, others)) => {
            one != other || are_disjoint(fields, others)
        }
        (Pattern::Literal(one), Pattern::Literal(other)) => one != other,
        _ => false,
    })
}

/// Whether all values fit some row.
pub(super) fn cover(semantics: &Semantics, rows: Vec<Vec<&Pattern>>) -> bool {
    if rows.is_empty() || rows.iter().any(|row| row.iter().copied().all(is_catch_all)) {
        return !rows.is_empty();
    }
    let head = |row: &Vec<&Pattern>| match row[0] {
        Pattern::Construct(constructor, _) => Some(*constructor),
        _ => None,
    };
    let heads: Vec<_> = rows.iter().filter_map(head).collect();
    let all = heads.first().map(|&it| semantics.constructors_of(semantics.constructors[it].owner));
    let Some(all) = all.filter(|all| all.iter().all(|it| heads.contains(it))) else {
        let general = rows.iter().filter(|row| is_catch_all(row[0]));
        return cover(semantics, general.map(|row| row[1..].to_vec()).collect());
    };
    all.iter().all(|&constructor| {
        let width = semantics.constructors[constructor].fields.len();
        let opened = rows.iter().filter_map(|row| {
            let fields = match row[0] {
                Pattern::Construct(it, fields) if *it == constructor => fields.iter().collect(),
                Pattern::Construct(..) | Pattern::Literal(_) => return None,
                catch_all => vec![catch_all; width],
            };
            Some([&fields[..], &row[1..]].concat())
        });
        cover(semantics, opened.collect())
    })
}
