//! Decides, where a phrase could either end or go on, which it does, and notes that for the printer.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;
use skel_runtime::text::grammar::{self, Action, Builds, Follower};

use super::automaton::{Automaton, Position, State};
use super::productions::Declared;
use super::rules::{Rule, Rules, Symbol};
use crate::core::Associativity::{Left, Neither, Right};

pub(super) struct Settled {
    pub states: Vec<grammar::State>,
    pub decisions: Decisions,
    pub unsettled: BTreeSet<Conflict>,
}

/// What the printer must reckon with.
#[derive(Default)]
pub(super) struct Decisions {
    /// As in [`grammar::Grouping`], but for each rule.
    pub absorbs: Vec<BTreeSet<Follower>>,
    pub ends_before: Vec<BTreeSet<u32>>,
    /// For each state, the productions that have their first operand there, and cannot go on.
    pub cut_short: Vec<Vec<u32>>,
    /// Notations that include another with the same operators, and so can only print.
    pub blended: BTreeSet<[u32; 2]>,
}

/// Before `terminal`, the rule `complete` could end, or the `rival` could end or go on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Conflict {
    pub complete: usize,
    pub rival: Position,
    pub terminal: u32,
    /// If levels do say that `complete` does not go on into the rival, a rule that it goes on into.
    pub dissenter: Option<usize>,
}

pub(super) fn settle(declared: &Declared, rules: &Rules, automaton: &Automaton) -> Settled {
    let mut judge = Judge {
        declared,
        rules,
        automaton,
        juxtaposing: juxtaposing(declared, rules, automaton),
        decisions: Decisions {
            absorbs: vec![BTreeSet::new(); rules.rules.len()],
            ends_before: vec![BTreeSet::new(); rules.rules.len()],
            ..Decisions::default()
        },
        cut_short: Vec::new(),
        unsettled: BTreeSet::new(),
    };
    let states = automaton.states.iter().map(|state| judge.state(state)).collect();
    Settled { states, decisions: judge.decisions, unsettled: judge.unsettled }
}

/// Whether a complete rule and a rival compete for one operand: the last of one, the first of the other.
pub(super) fn share_an_operand(complete: &Rule, rival: &Rule, dot: usize) -> bool {
    dot == 1
        && complete.open_end().is_some()
        && complete.open_end() == rival.symbols[0].nonterminal()
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    GoOn,
    End,
    Unchained,
    /// Both readings give one tree.
    Indifferent,
    Ambiguous,
}

struct Judge<'a> {
    declared: &'a Declared<'a>,
    rules: &'a Rules,
    automaton: &'a Automaton<'a>,
    /// For each terminal, where it may start a hole that directly follows another.
    juxtaposing: Vec<Vec<Position>>,
    decisions: Decisions,
    /// Of the state at hand.
    cut_short: Vec<u32>,
    unsettled: BTreeSet<Conflict>,
}

impl Judge<'_> {
    fn state(&mut self, state: &State) -> grammar::State {
        let (mut actions, mut gotos) = (BTreeMap::new(), Vec::new());
        for (&symbol, &target) in &state.successors {
            match symbol {
                Symbol::Terminal(terminal) => _ = actions.insert(terminal, Action::Shift(target)),
                Symbol::Nonterminal(nonterminal) => gotos.push((nonterminal, target)),
            }
        }
        let rivals = self.rivals(state);
        let mut ending: BTreeMap<u32, usize> = BTreeMap::new();
        for &(complete, ref lookahead) in &state.complete {
            for terminal in lookahead.ones().map(|terminal| terminal as u32) {
                if let Some(rule) = ending.insert(terminal, complete) {
                    let rival = Position { rule, dot: self.rules.rules[rule].symbols.len() };
                    self.unsettled.insert(Conflict { complete, rival, terminal, dissenter: None });
                }
                let verdict = match state.successors.contains_key(&Symbol::Terminal(terminal)) {
                    true => {
                        self.decide(complete, terminal, rivals.get(&terminal).map_or(&[], |it| it))
                    }
                    false => Verdict::End,
                };
                match verdict {
                    Verdict::End => _ = actions.insert(terminal, Action::Reduce(complete as u32)),
                    Verdict::Unchained => _ = actions.insert(terminal, Action::Unchained),
                    Verdict::GoOn | Verdict::Indifferent | Verdict::Ambiguous => {}
                }
            }
        }
        self.decisions.cut_short.push(std::mem::take(&mut self.cut_short));
        grammar::State { actions: actions.into_iter().collect(), gotos }
    }

    fn decide(&mut self, complete: usize, terminal: u32, rivals: &[Position]) -> Verdict {
        let ours = &self.rules.rules[complete];
        let mut agreed = None;
        for &rival in rivals {
            let rule = &self.rules.rules[rival.rule];
            let verdict = self.compare(ours, rule, rival.dot);
            if verdict == Verdict::Ambiguous {
                self.unsettled.insert(Conflict { complete, rival, terminal, dissenter: None });
                if let [Symbol::Nonterminal(inner)] = ours.symbols[..] {
                    self.decisions.blended.insert([ours.nonterminal, inner]);
                    continue;
                }
            } else if let (first, earlier) = *agreed.get_or_insert((verdict, rival))
                && first != verdict
            {
                let [rival, other] =
                    if verdict == Verdict::GoOn { [earlier, rival] } else { [rival, earlier] };
                let dissenter = Some(other.rule);
                self.unsettled.insert(Conflict { complete, rival, terminal, dissenter });
            }
            if !matches!(verdict, Verdict::End | Verdict::Indifferent) {
                self.absorb(complete, terminal, rival);
            }
            if !matches!(verdict, Verdict::GoOn | Verdict::Indifferent) {
                self.decisions.ends_before[complete].extend(&rule.productions);
            }
            if matches!(verdict, Verdict::End | Verdict::Unchained) {
                self.cut_short.extend(&rule.productions);
            }
        }
        agreed.map_or(Verdict::Ambiguous, |(verdict, _)| verdict)
    }

    fn absorb(&mut self, complete: usize, terminal: u32, rival: Position) {
        let rules = &self.rules.rules;
        let (ours, theirs) = (&rules[complete], &rules[rival.rule]);
        // Levels tell one operator that juxtaposes from another, so each speaks for itself.
        let is_operator =
            theirs.builds != Builds::NextElement && share_an_operand(ours, theirs, rival.dot);
        let is_judged_apart = |other: &&Position| {
            let rule = &rules[other.rule];
            is_operator
                && rule.productions != theirs.productions
                && rule.is_operator()
                && share_an_operand(ours, rule, other.dot)
        };
        let juxtaposing = self.juxtaposing[terminal as usize].iter();
        let productions = juxtaposing
            .filter(|other| !is_judged_apart(other))
            .flat_map(|other| &rules[other.rule].productions);
        let absorbs = &mut self.decisions.absorbs[complete];
        absorbs.insert(Follower::Terminal(terminal));
        absorbs.extend(productions.copied().map(Follower::HoleOf));
    }

    /// For each terminal, the unfinished rules that it would continue.
    fn rivals(&self, state: &State) -> BTreeMap<u32, Vec<Position>> {
        let displaced: BTreeSet<Symbol> =
            state.displaced.iter().map(|&rule| self.rules.rules[rule].symbols[0]).collect();
        let mut rivals: BTreeMap<u32, Vec<Position>> = BTreeMap::new();
        for &position in state.kernel.iter().filter(|_| !state.complete.is_empty()) {
            let mut add = |terminal| rivals.entry(terminal).or_default().push(position);
            match self.automaton.rest(position) {
                [Symbol::Terminal(terminal), ..] => add(*terminal),
                rest => (self.automaton.first_of(rest, &FixedBitSet::new()).ones())
                    .map(|terminal| terminal as u32)
                    .filter(|&terminal| !displaced.contains(&Symbol::Terminal(terminal)))
                    .for_each(add),
            }
        }
        rivals
    }

    fn compare(&self, complete: &Rule, rival: &Rule, dot: usize) -> Verdict {
        let shares_operand = share_an_operand(complete, rival, dot);
        let repeats_further = match rival.builds {
            Builds::NextElement => shares_operand,
            _ => {
                rival.productions == complete.productions
                    && dot == complete.symbols.len()
                    && !shares_operand
            }
        };
        // An optional part at the end of a production is taken if it is there.
        let is_optional_end = complete.symbols.is_empty()
            && dot > 0
            && rival.nonterminal != complete.nonterminal
            && rival.symbols[dot..] == [Symbol::Nonterminal(complete.nonterminal)];
        if repeats_further || is_optional_end {
            return Verdict::GoOn;
        }
        let is_brackets = |&production: &u32| self.declared.is_brackets(production);
        if complete.symbols.len() == 1
            && complete.open_end() == Some(rival.nonterminal)
            && rival.productions.iter().any(is_brackets)
        {
            return Verdict::Indifferent;
        }
        by_levels(complete, rival, shares_operand)
    }
}

pub(super) fn by_levels(complete: &Rule, rival: &Rule, shares_operand: bool) -> Verdict {
    let (Some(ours), Some(theirs)) = (complete.precedence, rival.precedence) else {
        return Verdict::Ambiguous;
    };
    match (ours.level.cmp(&theirs.level), ours.associativity, theirs.associativity) {
        (Ordering::Less, ..) | (Ordering::Equal, Some(Right), Some(Right)) => Verdict::GoOn,
        // To end here would leave the rival no text at all, as with a dangling `else`.
        _ if !shares_operand => Verdict::Ambiguous,
        (Ordering::Greater, ..) | (_, Some(Left), Some(Left)) => Verdict::End,
        (_, Some(Left), _) if !complete.is_operator() => Verdict::End,
        _ if !complete.is_operator() => Verdict::GoOn,
        (_, Some(Neither), Some(Neither)) => Verdict::Unchained,
        (_, Some(Left), None) if rival.open_end().is_none() => Verdict::End,
        (_, Some(Right), None) if rival.open_end().is_none() => Verdict::GoOn,
        _ => Verdict::Ambiguous,
    }
}

fn juxtaposing(declared: &Declared, rules: &Rules, automaton: &Automaton) -> Vec<Vec<Position>> {
    let is_hole = |symbol: Symbol| !matches!(symbol, Symbol::Terminal(terminal) if matches!(declared.grammar.terminals[terminal as usize], grammar::Terminal::Fixed(_)));
    let mut positions = vec![Vec::new(); rules.terminal_count];
    for (rule, Rule { symbols, .. }) in rules.rules.iter().enumerate() {
        for dot in
            (1..symbols.len()).filter(|&dot| is_hole(symbols[dot - 1]) && is_hole(symbols[dot]))
        {
            for terminal in automaton.first_of(&symbols[dot..], &FixedBitSet::new()).ones() {
                positions[terminal].push(Position { rule, dot });
            }
        }
    }
    positions
}
