//! Builds the [`Schema`] by which the runtime reads and prints the values of a semantics.
//!
//! Notations become `productions`, then the `rules` of a context-free grammar, then an LALR(1)
//! `automaton`. Levels settle its `conflicts`; one that they leave is an `ambiguity`. The printer
//! learns from the same decisions, as each production's `grouping`, where brackets are needed.

mod ambiguity;
mod automaton;
mod conflicts;
mod grouping;
mod patterns;
mod productions;
mod rules;
mod spelling;
#[cfg(test)]
mod tests;
mod tokens;
mod types;

use std::collections::HashSet;

use skel_runtime::text::Schema;
use skel_runtime::text::annex::Annex;
use skel_runtime::text::grammar::{Grammar, Grouping};

use crate::Diagnostic;
use crate::core::{ProgramSyntax, Semantics};
use productions::Declared;
use rules::{Purpose, Rules, Site};

/// Fails if a notation is ambiguous.
pub fn schema(semantics: &Semantics) -> Result<Schema, Vec<Diagnostic>> {
    let mut declared = Declared::new(semantics)?;
    let (mut grammar, mut annex) = compile(&declared)?;
    for notation in needing_brackets(&semantics.syntax, &grammar, &annex) {
        let mut extended = declared.clone();
        extended.add_parentheses(notation);
        // Where parentheses already mean something else, the notation does without.
        if let Ok(with_parentheses) = compile(&extended) {
            (declared, (grammar, annex)) = (extended, with_parentheses);
        }
    }
    annex.attach_to(&mut grammar);
    Ok(Schema {
        types: types::types(semantics),
        constructors: types::constructors(semantics),
        grammar,
    })
}

fn compile(declared: &Declared) -> Result<(Grammar, Annex), Vec<Diagnostic>> {
    let printed = Rules::new(declared, Purpose::Printing).map_err(|error| vec![error])?;
    ambiguity::check_endless(declared, &printed)?;
    let read = Rules::new(declared, Purpose::Reading).map_err(|error| vec![error])?;
    ambiguity::check_cycles(declared, &read)?;

    let build = |rules| automaton::build(rules).ok_or_else(|| vec![ambiguity::too_large(declared)]);
    let automaton = build(&read)?;
    let reading = conflicts::settle(declared, &read, &automaton);
    ambiguity::check_conflicts(declared, &read, &automaton, &reading.unsettled)?;
    let only_prints = declared.grammar.productions.iter().any(|production| !production.readable);
    let (groupings, barred) = if only_prints {
        let automaton = build(&printed)?;
        let decisions = conflicts::settle(declared, &printed, &automaton).decisions;
        grouping::groupings(declared, &printed, &automaton, decisions)
    } else {
        grouping::groupings(declared, &read, &automaton, reading.decisions)
    };

    let mut annex = declared.annex.clone();
    for (site, barred) in barred {
        match site {
            Site::Hole { production, hole } => {
                annex.details.entry(production).and_modify(|it| it[hole as usize].barred = barred);
            }
            Site::Start(notation) => _ = annex.barred.insert(notation, barred),
        }
    }
    let with_positions = (0..).zip(&read.rules).filter(|(_, rule)| !rule.positions.is_empty());
    annex.positions =
        with_positions.map(|(number, rule)| (number, rule.positions.clone())).collect();
    let mut grammar =
        Grammar { rules: read.for_runtime(), states: reading.states, ..declared.grammar.clone() };
    for (production, grouping) in grammar.productions.iter_mut().zip(groupings) {
        production.grouping = grouping;
    }
    for (state, &(notation, _)) in (0..).zip(&read.starts) {
        grammar.notations[notation as usize].start = Some(state);
    }
    Ok((grammar, annex))
}

/// The principal notations that declare no brackets, although some value cannot do without.
fn needing_brackets(syntax: &ProgramSyntax, grammar: &Grammar, annex: &Annex) -> Vec<u32> {
    let barred: HashSet<&u32> = (grammar.productions.iter().map(|it| &it.grouping.ends_before))
        .chain(annex.details.values().flatten().map(|detail| &detail.barred))
        .chain(annex.barred.values())
        .flatten()
        .collect();
    let may_need = |&id: &u32| {
        let Grouping { absorbs, bracketed_in, .. } = &grammar.production(id).grouping;
        !absorbs.is_empty() || !bracketed_in.is_empty() || barred.contains(&id)
    };
    (syntax.notations.iter().zip(&grammar.notations).zip(0..))
        .filter(|((declared, notation), _)| {
            declared.principal
                && notation.brackets.is_none()
                && notation.productions.iter().any(may_need)
        })
        .map(|(_, id)| id)
        .collect()
}

fn all_clear(errors: impl IntoIterator<Item = Diagnostic>) -> Result<(), Vec<Diagnostic>> {
    let errors: Vec<Diagnostic> = errors.into_iter().collect();
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}
