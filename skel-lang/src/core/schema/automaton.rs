//! The LALR(1) states of a grammar, before any conflict is settled.

use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;
use indexmap::IndexMap;
use skel_runtime::text::grammar::Terminal;

use super::rules::{Rules, Symbol};

/// The most states times terminals that a table may have.
const MAX_TABLE: usize = 20_000_000;

/// A rule, of which `dot` symbols have been read.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Position {
    pub rule: usize,
    pub dot: usize,
}

#[derive(Default)]
pub(super) struct State {
    pub kernel: Vec<Position>,
    pub successors: BTreeMap<Symbol, u32>,
    /// The rules that are complete, each with the terminals that may follow it.
    pub complete: Vec<(usize, FixedBitSet)>,
    /// The prefix forms that cannot start an argument here, since their token is also infix: `f - x`.
    pub displaced: Vec<usize>,
}

/// The first states are those of `rules.starts`.
pub(super) struct Automaton<'a> {
    pub states: Vec<State>,
    rules: &'a Rules,
    rules_of: Vec<Vec<usize>>,
    pub nullable: Vec<bool>,
    first: Vec<FixedBitSet>,
}

/// Nothing if the table would be too large.
pub(super) fn build(rules: &Rules) -> Option<Automaton<'_>> {
    let mut automaton = Automaton::new(rules);
    let mut at_end = FixedBitSet::with_capacity(rules.terminal_count);
    at_end.insert(Terminal::END as usize);
    let mut kernels: IndexMap<Vec<Position>, Vec<FixedBitSet>> = rules
        .starts
        .iter()
        .map(|&(_, rule)| (vec![Position { rule, dot: 0 }], vec![at_end.clone()]))
        .collect();
    // A state is visited again whenever its lookaheads grow.
    let mut stale: BTreeSet<usize> = (0..kernels.len()).collect();
    while let Some(number) = stale.pop_first() {
        let (kernel, lookaheads) = kernels.get_index(number)?;
        let (mut state, moves) = automaton.explore(kernel, lookaheads);
        for (symbol, moved) in moves {
            let (kernel, lookaheads): (Vec<Position>, Vec<FixedBitSet>) = moved.into_iter().unzip();
            let entry = kernels.entry(kernel);
            let target = entry.index();
            let known = entry.or_insert_with(|| vec![FixedBitSet::new(); lookaheads.len()]);
            for (known, more) in known.iter_mut().zip(&lookaheads) {
                if grow(known, more) {
                    stale.insert(target);
                }
            }
            state.successors.insert(symbol, target as u32);
        }
        if kernels.len() * rules.terminal_count.max(200) > MAX_TABLE {
            return None;
        }
        automaton.states.resize_with(kernels.len(), State::default);
        automaton.states[number] = state;
    }
    Some(automaton)
}

/// For each symbol, the positions past it, with their lookaheads.
type Moves = BTreeMap<Symbol, BTreeMap<Position, FixedBitSet>>;

impl<'a> Automaton<'a> {
    /// The symbols still to be read.
    pub fn rest(&self, position: Position) -> &'a [Symbol] {
        &self.rules.rules[position.rule].symbols[position.dot..]
    }

    /// The terminals that can start `symbols`, when `then` are those that can follow.
    pub fn first_of(&self, symbols: &[Symbol], then: &FixedBitSet) -> FixedBitSet {
        let mut first = FixedBitSet::with_capacity(self.rules.terminal_count);
        for &symbol in symbols {
            match symbol {
                Symbol::Terminal(terminal) => first.insert(terminal as usize),
                Symbol::Nonterminal(inner) => first.union_with(&self.first[inner as usize]),
            }
            if symbol.nonterminal().is_none_or(|inner| !self.nullable[inner as usize]) {
                return first;
            }
        }
        first.union_with(then);
        first
    }

    fn new(rules: &'a Rules) -> Self {
        let count = rules.nonterminals.len();
        let mut rules_of = vec![Vec::new(); count];
        for (number, rule) in rules.rules.iter().enumerate() {
            rules_of[rule.nonterminal as usize].push(number);
        }
        let first = vec![FixedBitSet::new(); count];
        let mut automaton =
            Automaton { states: Vec::new(), rules, rules_of, nullable: rules.nullable(), first };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for rule in &rules.rules {
                let first = automaton.first_of(&rule.symbols, &FixedBitSet::new());
                changed |= grow(&mut automaton.first[rule.nonterminal as usize], &first);
            }
        }
        automaton
    }

    fn explore(&self, kernel: &[Position], lookaheads: &[FixedBitSet]) -> (State, Moves) {
        let mut state = State { kernel: kernel.to_vec(), ..State::default() };
        let mut moves = Moves::new();
        let predicted = self.predict(kernel, lookaheads);
        let begun = predicted.iter().flat_map(|(&nonterminal, lookahead)| {
            self.beginnings(nonterminal).map(move |position| (position, lookahead))
        });
        let infix = self.infix_beside_juxtaposition(kernel);
        for (position, lookahead) in kernel.iter().copied().zip(lookaheads).chain(begun) {
            let Position { rule, dot } = position;
            match self.rest(position).first() {
                None => state.complete.push((rule, lookahead.clone())),
                Some(symbol)
                    if dot == 0
                        && infix.contains(symbol)
                        && self.rules.rules[rule].open_end().is_some() =>
                {
                    state.displaced.push(rule)
                }
                Some(&symbol) => {
                    _ = moves
                        .entry(symbol)
                        .or_default()
                        .insert(Position { rule, dot: dot + 1 }, lookahead.clone())
                }
            }
        }
        (state, moves)
    }

    /// The nonterminals that may start here, each with the terminals that may follow it.
    fn predict(
        &self,
        kernel: &[Position],
        lookaheads: &[FixedBitSet],
    ) -> BTreeMap<u32, FixedBitSet> {
        let mut predicted: BTreeMap<u32, FixedBitSet> = BTreeMap::new();
        let mut pending: Vec<(Vec<Position>, FixedBitSet)> =
            kernel.iter().map(|&position| vec![position]).zip(lookaheads.iter().cloned()).collect();
        while let Some((positions, lookahead)) = pending.pop() {
            let mut grown = BTreeSet::new();
            for position in positions {
                if let [Symbol::Nonterminal(inner), after @ ..] = self.rest(position)
                    && grow(predicted.entry(*inner).or_default(), &self.first_of(after, &lookahead))
                {
                    grown.insert(*inner);
                }
            }
            pending.extend(
                grown
                    .into_iter()
                    .map(|inner| (self.beginnings(inner).collect(), predicted[&inner].clone())),
            );
        }
        predicted
    }

    fn beginnings(&self, nonterminal: u32) -> impl Iterator<Item = Position> {
        self.rules_of[nonterminal as usize].iter().map(|&rule| Position { rule, dot: 0 })
    }

    /// The operators' tokens that can come next, if an argument can too.
    fn infix_beside_juxtaposition(&self, kernel: &[Position]) -> Vec<Symbol> {
        let continued = kernel
            .iter()
            .filter(|position| position.dot == 1)
            .map(|position| &self.rules.rules[position.rule]);
        if !continued.clone().any(|rule| rule.is_juxtaposition()) {
            return Vec::new();
        }
        continued
            .filter(|rule| rule.is_operator() && !rule.is_juxtaposition())
            .filter_map(|rule| rule.symbols.get(1).copied())
            .collect()
    }
}

/// Adds `more` to `set`, and says whether any of it was new.
fn grow(set: &mut FixedBitSet, more: &FixedBitSet) -> bool {
    let is_new = !more.is_subset(set);
    set.union_with(more);
    is_new
}
