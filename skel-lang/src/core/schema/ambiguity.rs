//! Says, in the terms of the user's own productions, why a notation cannot be read.

use std::collections::{BTreeSet, HashSet};

use petgraph::algo::tarjan_scc;
use petgraph::graphmap::DiGraphMap;
use skel_runtime::text::grammar::Terminal;

use super::conflicts::{Conflict, share_an_operand};
use super::productions::Declared;
use super::rules::{Nonterminal, Rule, Rules, Symbol};
use crate::{Diagnostic, Span};

/// Refuses a notation none of whose phrases ever ends.
pub(super) fn check_endless(declared: &Declared, rules: &Rules) -> Result<(), Vec<Diagnostic>> {
    let endless = declared
        .semantics
        .syntax
        .notations
        .iter()
        .zip(&rules.finite)
        .filter(|(_, finite)| !**finite);
    all_clear(endless.map(|(notation, _)| {
        Diagnostic::error(format!("no text can be read in the notation `{}`", notation.name))
            .at(notation.span, "each production needs another phrase inside it, without end")
            .note("add a production for the simplest case, such as a number or a variable")
    }))
}

/// Refuses notations that lead back to themselves without reading a token.
pub(super) fn check_cycles(declared: &Declared, rules: &Rules) -> Result<(), Vec<Diagnostic>> {
    let nullable = rules.nullable();
    let mut graph: DiGraphMap<u32, &Rule> = DiGraphMap::new();
    for rule in &rules.rules {
        let solid =
            |symbol: &&Symbol| symbol.nonterminal().is_none_or(|inner| !nullable[inner as usize]);
        let solids: Vec<&Symbol> = rule.symbols.iter().filter(solid).collect();
        let alone = rule.symbols.iter().filter(|symbol| solids.is_empty() || solids == [*symbol]);
        for inner in alone.filter_map(|symbol| symbol.nonterminal()) {
            graph.add_edge(rule.nonterminal, inner, rule);
        }
    }
    let words = Words { declared, rules };
    all_clear(tarjan_scc(&graph).into_iter().filter_map(|component| {
        let edges = component
            .iter()
            .flat_map(|&from| graph.edges(from))
            .filter(|(_, to, _)| component.contains(to));
        let spans: BTreeSet<Span> = edges.map(|(_, _, rule)| words.span(rule)).collect();
        let mut spans = spans.into_iter();
        let name = words.symbol(Symbol::Nonterminal(*component.iter().min()?));
        let error = Diagnostic::error(format!(
            "ambiguous notation: `{name}` leads back to itself without reading a token"
        ))
        .at(spans.next()?, "so this production could apply any number of times");
        Some(spans.fold(error, |error, span| error.because(span, "together with this one")))
    }))
}

/// Reports the conflicts that levels did not settle, until each production at fault is shown once.
pub(super) fn check_conflicts(
    declared: &Declared,
    rules: &Rules,
    conflicts: &BTreeSet<Conflict>,
) -> Result<(), Vec<Diagnostic>> {
    let words = Words { declared, rules };
    let mut shown = HashSet::new();
    let is_news = |conflict: &&Conflict| {
        let spans =
            [conflict.complete, conflict.rival.rule].map(|rule| words.span(&rules.rules[rule]));
        spans.map(|span| shown.insert(span)).contains(&true)
    };
    all_clear(conflicts.iter().filter(is_news).map(|conflict| words.conflict(conflict)))
}

pub(super) fn too_large(declared: &Declared) -> Diagnostic {
    Diagnostic::error("the notations are too large to build a parser for")
        .at(declared.notation(0).span, format!("there are {} productions", declared.sources.len()))
}

fn all_clear(errors: impl Iterator<Item = Diagnostic>) -> Result<(), Vec<Diagnostic>> {
    let errors: Vec<Diagnostic> = errors.collect();
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

struct Words<'a> {
    declared: &'a Declared<'a>,
    rules: &'a Rules,
}

impl Words<'_> {
    fn conflict(&self, conflict: &Conflict) -> Diagnostic {
        let (complete, rival) =
            (&self.rules.rules[conflict.complete], &self.rules.rules[conflict.rival.rule]);
        let dot = conflict.rival.dot;
        let next = match conflict.terminal {
            Terminal::END => "the end".to_owned(),
            terminal => format!("`{}`", self.symbol(Symbol::Terminal(terminal))),
        };
        let text = self.phrase(&complete.symbols);
        let (message, labels, advice) = if dot == rival.symbols.len() {
            let longer =
                if dot > complete.symbols.len() { self.phrase(&rival.symbols) } else { text };
            let advice =
                format!("before {next}, nothing tells them apart: give one a token of its own");
            (
                format!("`{longer}` can be read in two ways"),
                ["this production fits", "this production fits"],
                advice,
            )
        } else if share_an_operand(complete, rival, dot) {
            let (before, after) = (
                self.phrase(&complete.symbols[..complete.symbols.len() - 1]),
                self.phrase(&rival.symbols[1..]),
            );
            let inner = format!("{before} ({})", self.phrase(&rival.symbols));
            let message =
                format!("`{text} {after}` can be `({text}) {after}` or `{}`", inner.trim_start());
            (
                message,
                ["this production may take the operand", "or this one may"],
                self.advice(complete, rival),
            )
        } else {
            let advice = "to read as far as possible, give the production that goes on a higher level; or else add a closing token, such as `end`";
            (
                format!("after `{text}`, {next} may belong to two productions"),
                ["this one may end before it", "this one may go on with it"],
                advice.to_owned(),
            )
        };
        let error = Diagnostic::error(format!("ambiguous notation: {message}"));
        let (ours, theirs) = (self.span(complete), self.span(rival));
        let error = if ours == theirs {
            error.at(ours, "")
        } else {
            error.at(ours, labels[0]).because(theirs, labels[1])
        };
        error.note(advice)
    }

    fn advice(&self, complete: &Rule, rival: &Rule) -> String {
        let advice = match (complete.precedence, rival.precedence) {
            (Some(_), _) if complete.productions == rival.productions => {
                "put `left`, `right` or `nonassoc` before its level"
            }
            _ if complete.productions == rival.productions => {
                "give it an associativity and a level, as in `| left 1 …`"
            }
            (Some(_), Some(_)) => "give them different levels, or the same associativity",
            _ => "give each a level, as in `| left 1 …`; a higher level binds tighter",
        };
        advice.to_owned()
    }

    fn span(&self, rule: &Rule) -> Span {
        match (rule.productions.first(), self.rules.nonterminals[rule.nonterminal as usize]) {
            (Some(&production), _) => self.declared.source(production).span,
            (None, Nonterminal::Notation(notation) | Nonterminal::Program(notation)) => {
                self.declared.notation(notation).span
            }
            (None, Nonterminal::Repetition(_)) => Span::default(),
        }
    }

    fn phrase(&self, symbols: &[Symbol]) -> String {
        symbols.iter().map(|&symbol| self.symbol(symbol)).collect::<Vec<_>>().join(" ")
    }

    fn symbol(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Nonterminal(nonterminal) => match self.rules.nonterminals[nonterminal as usize]
            {
                Nonterminal::Notation(notation) | Nonterminal::Program(notation) => {
                    self.declared.notation(notation).name.clone()
                }
                Nonterminal::Repetition(element) => format!("{}…", self.symbol(element)),
            },
            Symbol::Terminal(terminal) => match &self.declared.grammar.terminals[terminal as usize]
            {
                Terminal::Fixed(text) => text.clone(),
                Terminal::Identifier => "identifier".to_owned(),
                Terminal::Number => "number".to_owned(),
                Terminal::Quoted => "string".to_owned(),
                Terminal::End | Terminal::Unwritten => "…".to_owned(),
            },
        }
    }
}
