//! Spreads a production out into rules: one for each spelling, with and without each repetition, so
//! that productions with a common prefix need no early decision.

use indexmap::IndexMap;
use skel_runtime::text::grammar::{Builds, Item, Reading, Terminal};

use super::productions::Declared;
use super::rules::{Nonterminal, Rule, Rules, Site, Symbol};
use crate::Diagnostic;

/// The most rules that one production may become.
const MAX_SPELLINGS: usize = 1024;

pub(super) struct Speller<'a> {
    declared: &'a Declared<'a>,
    rules: &'a mut Rules,
    /// By their element and their separator.
    repetitions: IndexMap<(Symbol, Vec<Symbol>), Repetition>,
}

struct Repetition {
    nonterminal: u32,
    /// The production and the hole of each use.
    uses: Vec<(u32, u32)>,
}

impl<'a> Speller<'a> {
    pub fn new(declared: &'a Declared<'a>, rules: &'a mut Rules) -> Self {
        Speller { declared, rules, repetitions: IndexMap::new() }
    }

    pub fn spell(&mut self, id: u32) -> Result<(), Diagnostic> {
        let (production, source) = (self.declared.grammar.production(id), self.declared.source(id));
        let mut variants = vec![Rule {
            nonterminal: source.notation,
            symbols: Vec::new(),
            builds: Builds::Production { production: id, absent: 0 },
            productions: vec![id],
            precedence: source.precedence,
            holes: Vec::new(),
            positions: Vec::new(),
        }];
        let mark_positions = |variants: &mut [Rule], items_before: usize| {
            for _ in source.positions.iter().filter(|&&before| before == items_before) {
                variants.iter_mut().for_each(|it| it.positions.push(it.symbols.len() as u32));
            }
        };
        let mut bit = 1;
        for (rank, (item, spellings)) in production.items.iter().zip(&source.spellings).enumerate()
        {
            mark_positions(&mut variants, rank);
            let mut choices = self.choices(id, item, spellings);
            choices.sort();
            choices.dedup();
            if variants.len() * choices.len() > MAX_SPELLINGS {
                return Err(Diagnostic::error(format!(
                    "this production can be spelt in more than {MAX_SPELLINGS} ways"
                ))
                .at(source.span, "")
                .note("move some of its alternatives or repetitions to an auxiliary notation"));
            }
            let extend = |before: &Rule, next: &[Symbol]| {
                let mut rule = before.clone();
                match (item, &mut rule.builds) {
                    (Item::Hole(_), Builds::Production { absent, .. }) if next.is_empty() => {
                        *absent |= bit
                    }
                    (&Item::Hole(hole), _) => {
                        rule.holes.push((rule.symbols.len(), Site::Hole { production: id, hole }))
                    }
                    (Item::Token(_), _) => {}
                }
                // Several line ends in a row are one token.
                let line_end = self.declared.fixed.get("\n").map(|&it| Symbol::Terminal(it));
                let is_line_end =
                    |symbol: Option<&Symbol>| symbol.is_some_and(|&it| Some(it) == line_end);
                let repeats = is_line_end(rule.symbols.last()) && is_line_end(next.first());
                rule.symbols.extend(&next[usize::from(repeats)..]);
                rule
            };
            variants = (variants.iter())
                .flat_map(|before| choices.iter().map(|next| extend(before, next)))
                .collect();
            bit <<= u32::from(matches!(item, Item::Hole(_)) && !spellings.is_empty());
        }
        mark_positions(&mut variants, production.items.len());
        self.rules.rules.extend(variants);
        Ok(())
    }

    pub fn add_repetitions(self) {
        for ((element, separator), Repetition { nonterminal, uses }) in self.repetitions {
            let next =
                [Symbol::Nonterminal(nonterminal)].into_iter().chain(separator).chain([element]);
            for (symbols, builds) in
                [(vec![element], Builds::FirstElement), (next.collect(), Builds::NextElement)]
            {
                let sites = uses.iter().map(|&(production, hole)| Site::Hole { production, hole });
                self.rules.rules.push(Rule {
                    nonterminal,
                    holes: sites.map(|site| (symbols.len() - 1, site)).collect(),
                    symbols,
                    builds,
                    productions: uses.iter().map(|&(production, _)| production).collect(),
                    precedence: None,
                    positions: Vec::new(),
                });
            }
        }
    }

    /// The symbols that an item can be. A hole is none if it is a repetition with no element.
    fn choices(&mut self, id: u32, item: &Item, spellings: &[Vec<u32>]) -> Vec<Vec<Symbol>> {
        let mut spelt = spellings
            .iter()
            .map(|terminals| terminals.iter().copied().map(Symbol::Terminal).collect::<Vec<_>>());
        let &Item::Hole(hole) = item else {
            return spelt.collect();
        };
        let slot = self.declared.slot(id, hole);
        let element = match slot.reading {
            Reading::Notation(notation) => Symbol::Nonterminal(notation),
            Reading::Number => Symbol::Terminal(Terminal::NUMBER),
            Reading::Identifier | Reading::Name | Reading::Index => {
                Symbol::Terminal(self.declared.annex.terminal(slot.detail.sort))
            }
            Reading::Quoted => Symbol::Terminal(Terminal::QUOTED),
            Reading::Unwritten => Symbol::Terminal(Terminal::UNWRITTEN),
        };
        match spelt.next() {
            None => vec![vec![element]],
            Some(_) if self.declared.is_option(slot.ty) => vec![vec![element], Vec::new()],
            Some(separator) => {
                let repetition =
                    self.repetitions.entry((element, separator)).or_insert_with(|| {
                        let nonterminal =
                            self.rules.add_nonterminal(Nonterminal::Repetition(element));
                        Repetition { nonterminal, uses: Vec::new() }
                    });
                repetition.uses.push((id, hole));
                vec![vec![Symbol::Nonterminal(repetition.nonterminal)], Vec::new()]
            }
        }
    }
}
