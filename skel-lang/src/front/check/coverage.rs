//! Finds the arms that no value reaches, because earlier arms take all that they fit.
//!
//! The values are split by constructor, as a decision tree would, and the first arm of each leaf
//! is reachable. A tree can be exponential, so past a budget nothing is reported.

use std::collections::HashSet;

use indexmap::IndexMap;

use crate::core::Literal;
use crate::front::typed::{Arm, Pattern};
use crate::{Diagnostic, Span};

/// How many patterns the search may copy for each alternative of the match.
const BUDGET_PER_ALTERNATIVE: usize = 2_000;

pub(super) fn unreachable_arm(span: Span) -> Diagnostic {
    Diagnostic::warning("this arm is unreachable")
        .at(span, "the arms before it take every value that it fits")
}

/// The rules of a hook have no order, so one that another hides is a mistake.
pub(super) fn repeated_rule(span: Span) -> Diagnostic {
    Diagnostic::error("this hook already has a rule for this case")
        .at(span, "")
        .note("a hook has one rule for a constructor: join the two with `branch … or … end`")
}

pub(super) fn unreachable(arms: &[Arm]) -> Vec<&Arm> {
    let mut rows = Vec::new();
    for (arm, written) in arms.iter().enumerate() {
        let columns = written.alternatives.iter().map(|pattern| vec![pattern]);
        rows.extend(columns.map(|columns| Row { arm, columns }));
    }
    let Some(reached) = reached(rows) else {
        return Vec::new();
    };
    let others = arms.iter().enumerate().filter(|(arm, _)| !reached.contains(arm));
    others.map(|(_, arm)| arm).collect()
}

struct Row<'p> {
    arm: usize,
    /// What is left to test, the next test last.
    columns: Vec<&'p Pattern>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Case<'p> {
    Constructor(usize),
    Literal(&'p Literal),
    Product,
}

/// The pattern's case, and how many its type has; nothing if it fits every case.
fn case(pattern: &Pattern) -> Option<(Case<'_>, usize)> {
    match pattern {
        Pattern::Wildcard | Pattern::Local(_) => None,
        Pattern::Literal(literal) => Some((Case::Literal(literal), usize::MAX)),
        Pattern::Construct { position, among, .. } => Some((Case::Constructor(*position), *among)),
        Pattern::Product(_) => Some((Case::Product, 1)),
    }
}

fn reached(rows: Vec<Row>) -> Option<HashSet<usize>> {
    let mut budget = rows.len() * BUDGET_PER_ALTERNATIVE;
    let mut reached = HashSet::new();
    let mut tables = vec![rows];
    while let Some(rows) = tables.pop() {
        match rows.first() {
            Some(first) if first.columns.iter().all(|column| case(column).is_none()) => {
                reached.insert(first.arm);
            }
            Some(_) => tables.extend(split(&rows, &mut budget)?),
            None => {}
        }
    }
    Some(reached)
}

/// A table for each case of the next column, and one for the cases that no row names.
fn split<'p>(rows: &[Row<'p>], budget: &mut usize) -> Option<Vec<Vec<Row<'p>>>> {
    let mut tables = IndexMap::new();
    let mut all_cases = usize::MAX;
    for row in rows {
        let next = *row.columns.last()?;
        if let Some((case, among)) = case(next) {
            tables.insert(Some(case), (next.parts().len(), Vec::new()));
            all_cases = among;
        }
    }
    if tables.len() < all_cases {
        tables.insert(None, (0, Vec::new()));
    }
    for row in rows {
        let (&next, rest) = row.columns.split_last()?;
        let fitting = match case(next) {
            Some((case, _)) => tables.get_index_of(&Some(case)).map(|at| at..at + 1)?,
            None => 0..tables.len(),
        };
        for (width, table) in tables[fitting].values_mut() {
            *budget = budget.checked_sub(1 + rest.len() + *width)?;
            let mut columns = rest.to_vec();
            columns.extend(next.parts().iter().rev());
            columns.resize(rest.len() + *width, &Pattern::Wildcard);
            table.push(Row { arm: row.arm, columns });
        }
    }
    Some(tables.into_values().map(|(_, table)| table).collect())
}
