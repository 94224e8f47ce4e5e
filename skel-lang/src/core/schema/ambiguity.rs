//! Says, in the terms of the user's own productions, why a notation cannot be read.

use std::collections::{BTreeSet, HashSet};

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use petgraph::algo::tarjan_scc;
use petgraph::graphmap::DiGraphMap;
use skel_runtime::text::grammar::Terminal;

use super::all_clear;
use super::automaton::Automaton;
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
        .filter(|(notation, finite)| !**finite && notation.builtin().is_none());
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
    automaton: &Automaton,
    conflicts: &BTreeSet<Conflict>,
) -> Result<(), Vec<Diagnostic>> {
    let words = Words { declared, rules };
    let mut shown = HashSet::new();
    let is_news = |conflict: &&Conflict| {
        let spans = words.spans(conflict).into_iter();
        let spans = spans.chain(conflict.dissenter.map(|rule| words.span(&rules.rules[rule])));
        spans.filter(|&span| shown.insert(span)).count() > 0
    };
    all_clear(conflicts.iter().filter(is_news).map(|conflict| match conflict.dissenter {
        Some(dissenter) => words.disagreement(conflict, &rules.rules[dissenter]),
        None => words.conflict(conflict, automaton),
    }))
}

pub(super) fn too_large(declared: &Declared) -> Diagnostic {
    Diagnostic::error("the notations are too large to build a parser for")
        .at(declared.notation(0).span, format!("there are {} productions", declared.sources.len()))
}

struct Words<'a> {
    declared: &'a Declared<'a>,
    rules: &'a Rules,
}

impl Words<'_> {
    /// Two productions go on with one token, and the level of a third lies between theirs.
    fn disagreement(&self, conflict: &Conflict, dissenter: &Rule) -> Diagnostic {
        let text = self.phrase(&self.rules.rules[conflict.complete].symbols);
        let next = self.symbol(Symbol::Terminal(conflict.terminal));
        let [ours, theirs] = self.spans(conflict);
        let error = Diagnostic::error(format!(
            "ambiguous notation: after `{text}`, `{next}` may go on with two productions whose levels disagree"
        ));
        let labels = [
            (theirs, format!("by this one's level, `{text}` ends before `{next}`")),
            (self.span(dissenter), "by this one's, it does not".to_owned()),
            (ours, "the level that they are compared with".to_owned()),
        ];
        labelled(error, labels).note(format!(
            "`{next}` is all that is known when this is decided: give the two one level, or read both by one production"
        ))
    }

    fn conflict(&self, conflict: &Conflict, automaton: &Automaton) -> Diagnostic {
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
                match longer.as_str() {
                    "" => "an empty part can be read in two ways".to_owned(),
                    _ => format!("`{longer}` can be read in two ways"),
                },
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
            let (place, ending) = match (text.as_str(), self.phrase(&rival.symbols[..dot])) {
                ("", read) if read.is_empty() => {
                    ("at the start".to_owned(), "this one may be empty")
                }
                ("", read) => (format!("after `{read}`"), "this one may be empty"),
                _ => (format!("after `{text}`"), "this one may end before it"),
            };
            (
                format!("{place}, {next} may belong to two productions"),
                [ending, "this one may go on with it"],
                advice.to_owned(),
            )
        };
        let error = Diagnostic::error(format!("ambiguous notation: {message}"));
        let [ours, theirs] = self.spans(conflict);
        let mut labels = match ours == theirs {
            true => vec![(ours, String::new())],
            false => vec![(ours, labels[0].to_owned()), (theirs, labels[1].to_owned())],
        };
        let is_twin = dot == rival.symbols.len() && complete.nonterminal == rival.nonterminal;
        if !is_twin && !share_an_operand(complete, rival, dot) {
            let ending = [Some(complete), Some(rival).filter(|_| dot == rival.symbols.len())];
            for rule in ending.into_iter().flatten() {
                let name = self.symbol(Symbol::Nonterminal(rule.nonterminal));
                let cause = self.putting_after(rule.nonterminal, conflict.terminal, automaton);
                labels.extend(
                    cause.map(|it| (self.span(it), format!("{next} may follow `{name}` here"))),
                );
            }
            let cause = self.starting(&rival.symbols[dot..], conflict.terminal);
            labels.extend(cause.map(|it| (self.span(it), format!("{next} may start this one"))));
        }
        labelled(error, labels).note(advice)
    }

    /// A rule in which `terminal` may come just after a phrase that ends with one of `inner`.
    fn putting_after(&self, inner: u32, terminal: u32, automaton: &Automaton) -> Option<&Rule> {
        let mut ending = IndexSet::from([inner]);
        (0..)
            .map_while(|rank| {
                let inner = Symbol::Nonterminal(*ending.get_index(rank)?);
                let mut found = None;
                for rule in &self.rules.rules {
                    for dot in (1..=rule.symbols.len()).filter(|dot| rule.symbols[dot - 1] == inner)
                    {
                        let rest = &rule.symbols[dot..];
                        if automaton.first_of(rest, &FixedBitSet::new()).contains(terminal as usize)
                        {
                            found = found.or(Some(rule));
                        }
                        let is_nullable = |it: &Symbol| {
                            it.nonterminal().is_some_and(|it| automaton.nullable[it as usize])
                        };
                        ending.extend(rest.iter().all(is_nullable).then_some(rule.nonterminal));
                    }
                }
                Some(found)
            })
            .flatten()
            .next()
    }

    /// A rule that starts with `terminal`, and that may be the start of `symbols`.
    fn starting(&self, symbols: &[Symbol], terminal: u32) -> Option<&Rule> {
        let mut starting = IndexSet::from([symbols.first()?.nonterminal()?]);
        for rank in 0.. {
            let outer = *starting.get_index(rank)?;
            for rule in self.rules.rules.iter().filter(|rule| rule.nonterminal == outer) {
                match rule.symbols.first() {
                    Some(&Symbol::Terminal(first)) if first == terminal => return Some(rule),
                    first => starting.extend(first.and_then(|first| first.nonterminal())),
                }
            }
        }
        None
    }

    /// Of the complete rule and of its rival. Productions may share a repetition, and the one that
    /// is in the conflict itself is meant.
    fn spans(&self, conflict: &Conflict) -> [Span; 2] {
        let rules = [conflict.complete, conflict.rival.rule].map(|rule| &self.rules.rules[rule]);
        match rules[0].productions.iter().find(|it| rules[1].productions.contains(it)) {
            Some(&common) => [self.declared.source(common).span; 2],
            None => rules.map(|rule| self.span(rule)),
        }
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
                _ if let Some(class) = self.declared.annex.class(terminal) => class.name.clone(),
                Terminal::Fixed(text) => text.replace('\n', "⏎"),
                Terminal::Identifier => "identifier".to_owned(),
                Terminal::Number => "number".to_owned(),
                Terminal::Quoted => "string".to_owned(),
                Terminal::End | Terminal::Unwritten => "…".to_owned(),
            },
        }
    }
}

/// The first label has the caret, and a production has one label at most.
fn labelled(error: Diagnostic, labels: impl IntoIterator<Item = (Span, String)>) -> Diagnostic {
    let mut shown = HashSet::new();
    labels.into_iter().fold(error, |error, (span, label)| match shown.insert(span) {
        true if shown.len() == 1 => error.at(span, label),
        true => error.because(span, label),
        false => error,
    })
}
