//! Builds the [`Schema`] by which the runtime reads and prints the values of a semantics.
//!
//! Notations become `productions`, then the `rules` of a context-free grammar, then an LALR(1)
//! `automaton`. Levels settle its `conflicts`; one that they leave is an `ambiguity`. The printer
//! learns from the same decisions where brackets are needed.

mod ambiguity;
mod automaton;
mod conflicts;
mod productions;
mod rules;
#[cfg(test)]
mod tests;
mod types;

use skel_runtime::text::Schema;
use skel_runtime::text::grammar::{Grammar, Grouping};

use crate::Diagnostic;
use crate::core::{ProgramSyntax, Semantics};
use productions::Declared;
use rules::{Purpose, Rules};

/// Fails if a notation is ambiguous.
pub fn schema(semantics: &Semantics) -> Result<Schema, Vec<Diagnostic>> {
    let mut declared = Declared::new(semantics)?;
    let mut grammar = compile(&declared)?;
    for notation in needing_brackets(&semantics.syntax, &grammar) {
        let mut extended = declared.clone();
        extended.add_parentheses(notation);
        // Where parentheses already mean something else, the notation does without.
        if let Ok(with_parentheses) = compile(&extended) {
            (declared, grammar) = (extended, with_parentheses);
        }
    }
    Ok(Schema {
        types: types::types(semantics),
        constructors: types::constructors(semantics),
        grammar,
    })
}

fn compile(declared: &Declared) -> Result<Grammar, Vec<Diagnostic>> {
    let printed = Rules::new(declared, Purpose::Printing).map_err(|error| vec![error])?;
    ambiguity::check_endless(declared, &printed)?;
    let read = Rules::new(declared, Purpose::Reading).map_err(|error| vec![error])?;
    ambiguity::check_cycles(declared, &read)?;

    let settle = |rules| match automaton::build(rules) {
        Some(automaton) => Ok(conflicts::settle(declared, rules, &automaton)),
        None => Err(vec![ambiguity::too_large(declared)]),
    };
    let reading = settle(&read)?;
    ambiguity::check_conflicts(declared, &read, &reading.unsettled)?;
    let only_prints = declared.grammar.productions.iter().any(|production| !production.readable);
    let groupings = if only_prints { settle(&printed)?.groupings } else { reading.groupings };

    let mut grammar =
        Grammar { rules: read.for_runtime(), states: reading.states, ..declared.grammar.clone() };
    for (production, grouping) in grammar.productions.iter_mut().zip(groupings) {
        production.grouping = grouping;
    }
    for (state, &(notation, _)) in (0..).zip(&read.starts) {
        grammar.notations[notation as usize].start = Some(state);
    }
    Ok(grammar)
}

/// The principal notations that declare no brackets, although some value cannot do without.
fn needing_brackets(syntax: &ProgramSyntax, grammar: &Grammar) -> Vec<u32> {
    let groupings = || grammar.productions.iter().map(|production| &production.grouping);
    let may_need = |&id: &u32| {
        let Grouping { absorbs, bracketed_in, .. } = &grammar.production(id).grouping;
        !absorbs.is_empty()
            || !bracketed_in.is_empty()
            || groupings().any(|other| other.ends_before.contains(&id))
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
