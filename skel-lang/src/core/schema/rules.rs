//! The context-free grammar that productions come to.

use std::collections::BTreeMap;

use skel_runtime::text::grammar::{self, Builds};

use super::productions::Declared;
use super::spelling::Speller;
use crate::Diagnostic;
use crate::core::Precedence;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Reading,
    /// With the productions that only print.
    Printing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Symbol {
    Terminal(u32),
    Nonterminal(u32),
}

#[derive(Clone)]
pub(super) struct Rule {
    pub nonterminal: u32,
    pub symbols: Vec<Symbol>,
    pub builds: Builds,
    /// The production that it spells, or those whose repetition it is.
    pub productions: Vec<u32>,
    pub precedence: Option<Precedence>,
    /// Which of its symbols begin which holes.
    pub holes: Vec<(usize, Site)>,
    /// For each hole that takes a position, how many symbols come before it.
    pub positions: Vec<u32>,
}

/// Where a phrase can stand.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Site {
    Hole {
        production: u32,
        hole: u32,
    },
    /// As a whole text in this notation.
    Start(u32),
}

/// What a nonterminal is. Those of the notations come first, under their own numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Nonterminal {
    Notation(u32),
    /// One or more of this symbol.
    Repetition(Symbol),
    Program(u32),
}

pub(super) struct Rules {
    pub rules: Vec<Rule>,
    pub nonterminals: Vec<Nonterminal>,
    pub terminal_count: usize,
    /// Each notation that can be read by itself, and the rule that accepts it.
    pub starts: Vec<(u32, usize)>,
    /// Whether each nonterminal has a finite text.
    pub finite: Vec<bool>,
    /// For the copy of an included notation, the productions that it is without.
    pub overridden: BTreeMap<u32, Vec<u32>>,
}

impl Rule {
    /// The nonterminal that it ends with, if it does not end with a token.
    pub fn open_end(&self) -> Option<u32> {
        self.symbols.last()?.nonterminal()
    }

    /// Whether it goes on from a phrase of its own notation, as an infix or postfix operator does.
    pub fn is_operator(&self) -> bool {
        self.builds != Builds::NextElement
            && self.symbols.first() == Some(&Symbol::Nonterminal(self.nonterminal))
    }

    /// Whether its first two symbols are phrases with no token between them.
    pub fn is_juxtaposition(&self) -> bool {
        matches!(self.symbols[..], [Symbol::Nonterminal(_), Symbol::Nonterminal(_), ..])
    }
}

impl Symbol {
    pub fn nonterminal(self) -> Option<u32> {
        if let Symbol::Nonterminal(nonterminal) = self { Some(nonterminal) } else { None }
    }
}

impl Rules {
    pub fn new(declared: &Declared, purpose: Purpose) -> Result<Self, Diagnostic> {
        let grammar = &declared.grammar;
        let mut rules = Rules {
            rules: Vec::new(),
            nonterminals: (0..grammar.notations.len() as u32).map(Nonterminal::Notation).collect(),
            terminal_count: grammar.terminals.len(),
            starts: Vec::new(),
            finite: Vec::new(),
            overridden: BTreeMap::new(),
        };
        let mut speller = Speller::new(declared, &mut rules);
        for (id, production) in (0..).zip(&grammar.productions) {
            if production.readable || purpose == Purpose::Printing {
                speller.spell(id)?;
            }
        }
        speller.add_repetitions();
        rules.inherit_levels(declared);
        rules.hide_overridden();
        rules.drop_endless();
        rules.add_starts(declared);
        Ok(rules)
    }

    /// Whether each nonterminal derives some text; without `terminals`, the empty one.
    fn deriving(&self, terminals: bool) -> Vec<bool> {
        let mut derives = vec![false; self.nonterminals.len()];
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for rule in &self.rules {
                let passes = |symbol: &Symbol| {
                    symbol.nonterminal().map_or(terminals, |inner| derives[inner as usize])
                };
                if !derives[rule.nonterminal as usize] && rule.symbols.iter().all(passes) {
                    (derives[rule.nonterminal as usize], changed) = (true, true);
                }
            }
        }
        derives
    }

    pub fn nullable(&self) -> Vec<bool> {
        self.deriving(false)
    }

    pub fn for_runtime(&self) -> Vec<grammar::Rule> {
        let convert = |rule: &Rule| grammar::Rule {
            nonterminal: rule.nonterminal,
            length: rule.symbols.len() as u32,
            builds: rule.builds,
        };
        self.rules.iter().map(convert).collect()
    }

    /// An auxiliary notation or a repetition that ends a production is that production's own end,
    /// so its rules take the level, unless they have one. Of several levels they take the lowest.
    fn inherit_levels(&mut self, declared: &Declared) {
        let inherits = |rule: &Rule| {
            let is_principal = matches!(self.nonterminals[rule.nonterminal as usize], Nonterminal::Notation(id) if declared.notation(id).principal);
            rule.precedence.is_none() && !is_principal && !rule.is_operator()
        };
        let heirs: Vec<usize> =
            (0..self.rules.len()).filter(|&rule| inherits(&self.rules[rule])).collect();
        let mut lowest: Vec<Option<Precedence>> = vec![None; self.nonterminals.len()];
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for rule in &self.rules {
                if let (Some(end), Some(precedence)) = (rule.open_end(), rule.precedence)
                    && lowest[end as usize].is_none_or(|known| precedence.level < known.level)
                {
                    (lowest[end as usize], changed) = (Some(precedence), true);
                }
            }
            for &heir in &heirs {
                self.rules[heir].precedence = lowest[self.rules[heir].nonterminal as usize];
            }
        }
    }

    /// Where a notation includes another through a bare hole, its earlier productions override the
    /// other's that have the same tokens. The hole then reads a copy of the other without them.
    fn hide_overridden(&mut self) {
        let outline = |rule: &Rule| {
            rule.symbols
                .iter()
                .map(|&symbol| symbol.nonterminal().is_none().then_some(symbol))
                .collect::<Vec<_>>()
        };
        for bare in 0..self.rules.len() {
            let Rule { nonterminal: outer, builds: Builds::Production { .. }, ref symbols, .. } =
                self.rules[bare]
            else {
                continue;
            };
            let [Symbol::Nonterminal(inner)] = symbols[..] else {
                continue;
            };
            let is_prefix_form = |rule: &Rule| {
                rule.open_end().is_some() && matches!(rule.symbols[0], Symbol::Terminal(_))
            };
            let earlier: Vec<_> = (self.rules[..bare].iter())
                .filter(|rule| rule.nonterminal == outer && is_prefix_form(rule))
                .map(outline)
                .collect();
            let (hidden, mut kept): (Vec<Rule>, Vec<Rule>) =
                (self.rules.iter().filter(|rule| rule.nonterminal == inner).cloned())
                    .partition(|rule| earlier.contains(&outline(rule)));
            if hidden.is_empty() || inner == outer {
                continue;
            }
            let copy = self.add_nonterminal(self.nonterminals[inner as usize]);
            self.overridden
                .insert(copy, hidden.into_iter().flat_map(|it| it.productions).collect());
            for rule in &mut kept {
                if rule.is_operator() {
                    rule.symbols[0] = Symbol::Nonterminal(copy);
                }
                rule.nonterminal = copy;
            }
            self.rules[bare].symbols[0] = Symbol::Nonterminal(copy);
            self.rules.extend(kept);
        }
    }

    fn drop_endless(&mut self) {
        self.finite = self.deriving(true);
        let mut is_finite =
            |symbol: &Symbol| symbol.nonterminal().is_none_or(|inner| self.finite[inner as usize]);
        self.rules.retain(|rule| rule.symbols.iter().all(&mut is_finite));
    }

    fn add_starts(&mut self, declared: &Declared) {
        for notation in 0..declared.grammar.notations.len() as u32 {
            if declared.notation(notation).principal && self.finite[notation as usize] {
                let nonterminal = self.add_nonterminal(Nonterminal::Program(notation));
                let symbols = vec![Symbol::Nonterminal(notation)];
                self.starts.push((notation, self.rules.len()));
                self.rules.push(Rule {
                    nonterminal,
                    symbols,
                    builds: Builds::Program,
                    productions: Vec::new(),
                    precedence: None,
                    holes: vec![(0, Site::Start(notation))],
                    positions: Vec::new(),
                });
            }
        }
    }

    pub fn add_nonterminal(&mut self, nonterminal: Nonterminal) -> u32 {
        self.nonterminals.push(nonterminal);
        self.nonterminals.len() as u32 - 1
    }
}
