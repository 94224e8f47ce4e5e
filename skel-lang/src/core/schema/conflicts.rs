//! Decides, where a phrase could either end or go on, which it does, and notes that for the printer.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;
use skel_runtime::text::grammar::{self, Action, Builds, Follower, Grouping};

use super::automaton::{Automaton, Position, State};
use super::productions::Declared;
use super::rules::{Nonterminal, Rule, Rules, Symbol};
use crate::core::Associativity::{Left, Neither, Right};

pub(super) struct Settled {
    pub states: Vec<grammar::State>,
    /// One for each production.
    pub groupings: Vec<Grouping>,
    pub unsettled: BTreeSet<Conflict>,
}

/// Before `terminal`, the rule `complete` could end, or the `rival` could end or go on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Conflict {
    pub complete: usize,
    pub rival: Position,
    pub terminal: u32,
}

pub(super) fn settle(declared: &Declared, rules: &Rules, automaton: &Automaton) -> Settled {
    let mut judge = Judge {
        declared,
        rules,
        automaton,
        absorbs: vec![BTreeSet::new(); rules.rules.len()],
        ends_before: vec![BTreeSet::new(); rules.rules.len()],
        juxtaposing: juxtaposing(declared, rules, automaton),
        blended: BTreeSet::new(),
        unsettled: BTreeSet::new(),
    };
    let states = automaton.states.iter().map(|state| judge.state(state)).collect();
    Settled { states, groupings: judge.groupings(), unsettled: judge.unsettled }
}

/// Whether a complete rule and a rival compete for one operand: the last of one, the first of the other.
pub(super) fn share_an_operand(complete: &Rule, rival: &Rule, dot: usize) -> bool {
    dot == 1
        && complete.open_end().is_some()
        && complete.open_end() == rival.symbols[0].nonterminal()
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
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
    /// For each terminal, the productions in which it may start a hole that directly follows another.
    juxtaposing: Vec<BTreeSet<u32>>,
    /// As in [`Grouping`], but for each rule.
    absorbs: Vec<BTreeSet<Follower>>,
    ends_before: Vec<BTreeSet<u32>>,
    /// Notations that include another with the same operators, and so can only print.
    blended: BTreeSet<[u32; 2]>,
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
        let mut ending: BTreeMap<u32, usize> = BTreeMap::new();
        for &(complete, ref lookahead) in &state.complete {
            for terminal in lookahead.ones().map(|terminal| terminal as u32) {
                if let Some(rule) = ending.insert(terminal, complete) {
                    let rival = Position { rule, dot: self.rules.rules[rule].symbols.len() };
                    self.unsettled.insert(Conflict { complete, rival, terminal });
                }
                let can_go_on = state.successors.contains_key(&Symbol::Terminal(terminal));
                match if can_go_on { self.decide(state, complete, terminal) } else { Verdict::End }
                {
                    Verdict::End => _ = actions.insert(terminal, Action::Reduce(complete as u32)),
                    Verdict::Unchained => _ = actions.insert(terminal, Action::Unchained),
                    Verdict::GoOn | Verdict::Indifferent | Verdict::Ambiguous => {}
                }
            }
        }
        grammar::State { actions: actions.into_iter().collect(), gotos }
    }

    fn decide(&mut self, state: &State, complete: usize, terminal: u32) -> Verdict {
        let mut agreed = None;
        for rival in self.rivals(state, terminal) {
            let rule = &self.rules.rules[rival.rule];
            let verdict = self.compare(&self.rules.rules[complete], rule, rival.dot);
            if verdict == Verdict::Ambiguous || *agreed.get_or_insert(verdict) != verdict {
                self.unsettled.insert(Conflict { complete, rival, terminal });
            }
            if verdict == Verdict::Ambiguous
                && let [Symbol::Nonterminal(inner)] = self.rules.rules[complete].symbols[..]
            {
                self.blended.insert([self.rules.rules[complete].nonterminal, inner]);
                continue;
            }
            if !matches!(verdict, Verdict::End | Verdict::Indifferent) {
                let absorbs = &mut self.absorbs[complete];
                absorbs.insert(Follower::Terminal(terminal));
                // An operator's rival is settled by levels, which tell one juxtaposition from another.
                let is_operator = rule.builds != Builds::NextElement
                    && share_an_operand(&self.rules.rules[complete], rule, rival.dot);
                let juxtaposing = self.juxtaposing[terminal as usize]
                    .iter()
                    .filter(|production| !is_operator || rule.productions.contains(production));
                absorbs.extend(juxtaposing.copied().map(Follower::HoleOf));
            }
            if !matches!(verdict, Verdict::GoOn | Verdict::Indifferent) {
                self.ends_before[complete].extend(&rule.productions);
            }
        }
        agreed.unwrap_or(Verdict::Ambiguous)
    }

    /// The unfinished rules that `terminal` would continue.
    fn rivals(&self, state: &State, terminal: u32) -> Vec<Position> {
        let symbol = Symbol::Terminal(terminal);
        let is_displaced =
            state.displaced.iter().any(|&rule| self.rules.rules[rule].symbols[0] == symbol);
        let continues = |position: &Position| match self.automaton.rest(*position) {
            [] => false,
            [next, ..] if is_displaced || next.nonterminal().is_none() => *next == symbol,
            rest => self.automaton.first_of(rest, &FixedBitSet::new()).contains(terminal as usize),
        };
        state.kernel.iter().copied().filter(continues).collect()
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
        if repeats_further {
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

    fn groupings(&mut self) -> Vec<Grouping> {
        self.group_blended_by_levels();
        self.absorb_through_open_ends();
        let displaced: BTreeSet<usize> =
            self.automaton.states.iter().flat_map(|state| &state.displaced).copied().collect();
        let juxtapositions: Vec<&Rule> =
            self.rules.rules.iter().filter(|rule| rule.is_juxtaposition()).collect();
        let mut groupings = vec![Grouping::default(); self.declared.sources.len()];
        for (number, rule) in self.rules.rules.iter().enumerate() {
            let is_spelling = matches!(rule.builds, Builds::Production { .. });
            let is_prefix_form = is_spelling
                && rule.symbols.len() > 1
                && rule.open_end().is_some()
                && !rule.is_operator();
            // An abstraction as an argument is bracketed for the eye, even where it need not be.
            let brackets = |outer: &&&Rule| {
                let is_looser = rule
                    .precedence
                    .zip(outer.precedence)
                    .is_some_and(|(ours, theirs)| ours.level < theirs.level);
                is_prefix_form
                    && (displaced.contains(&number) || (outer.is_operator() && is_looser))
            };
            for &production in &rule.productions {
                let grouping = &mut groupings[production as usize];
                grouping.absorbs.extend(self.absorbs[number].iter().filter(|_| is_spelling));
                grouping.ends_before.extend(&self.ends_before[number]);
                grouping.bracketed_in.extend(
                    juxtapositions.iter().filter(brackets).flat_map(|outer| &outer.productions),
                );
            }
        }
        for grouping in &mut groupings {
            tidy(&mut grouping.absorbs);
            tidy(&mut grouping.ends_before);
            tidy(&mut grouping.bracketed_in);
        }
        groupings
    }

    /// No automaton tells blended notations apart, so they are bracketed as if they were one.
    fn group_blended_by_levels(&mut self) {
        let rules_of =
            |nonterminal| {
                self.rules.rules.iter().enumerate().filter(move |(_, rule)| {
                    rule.nonterminal == nonterminal && rule.symbols.len() > 1
                })
            };
        for [one, other] in
            self.blended.iter().flat_map(|&[outer, inner]| [[outer, inner], [inner, outer]])
        {
            for (number, complete) in rules_of(one).filter(|(_, rule)| rule.open_end().is_some()) {
                for (_, rival) in rules_of(other).filter(|(_, rule)| rule.is_operator()) {
                    let verdict = by_levels(complete, rival, true);
                    if verdict != Verdict::GoOn {
                        self.ends_before[number].extend(&rival.productions);
                    }
                    if verdict != Verdict::End {
                        self.absorbs[number].insert(match rival.symbols[1] {
                            Symbol::Terminal(terminal) => Follower::Terminal(terminal),
                            Symbol::Nonterminal(_) => Follower::HoleOf(rival.productions[0]),
                        });
                    }
                }
            }
        }
    }

    /// A rule is bracketed in the stead of what ends it, if that is an auxiliary notation with no
    /// brackets, or the repetition of a notation with no operators, such as the cases of a `match`.
    fn absorb_through_open_ends(&mut self) {
        let is_enclosed = |nonterminal: u32| match self.rules.nonterminals[nonterminal as usize] {
            Nonterminal::Notation(id) => {
                self.declared.notation(id).principal
                    || self.declared.grammar.notation(id).brackets.is_some()
            }
            Nonterminal::Repetition(_) | Nonterminal::Program(_) => false,
        };
        let with_operators: BTreeSet<u32> = self
            .rules
            .rules
            .iter()
            .filter(|rule| rule.is_operator())
            .map(|rule| rule.nonterminal)
            .collect();
        let mut absorbed: Vec<BTreeSet<Follower>> =
            vec![BTreeSet::new(); self.rules.nonterminals.len()];
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (rule, absorbs) in self.rules.rules.iter().zip(&mut self.absorbs) {
                let is_element = matches!(rule.builds, Builds::FirstElement | Builds::NextElement);
                let stands_for = |&end: &u32| {
                    if is_element {
                        !with_operators.contains(&end)
                    } else {
                        !rule.is_operator() && !is_enclosed(end)
                    }
                };
                if let Some(end) = rule.open_end().filter(stands_for) {
                    absorbs.extend(&absorbed[end as usize]);
                }
                for &follower in absorbs.iter() {
                    changed |= absorbed[rule.nonterminal as usize].insert(follower);
                }
            }
        }
    }
}

fn by_levels(complete: &Rule, rival: &Rule, shares_operand: bool) -> Verdict {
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

fn juxtaposing(declared: &Declared, rules: &Rules, automaton: &Automaton) -> Vec<BTreeSet<u32>> {
    let is_hole = |symbol: Symbol| !matches!(symbol, Symbol::Terminal(terminal) if matches!(declared.grammar.terminals[terminal as usize], grammar::Terminal::Fixed(_)));
    let mut productions = vec![BTreeSet::new(); rules.terminal_count];
    for rule in &rules.rules {
        for second in (1..rule.symbols.len())
            .filter(|&second| is_hole(rule.symbols[second - 1]) && is_hole(rule.symbols[second]))
        {
            for terminal in automaton.first_of(&rule.symbols[second..], &FixedBitSet::new()).ones()
            {
                productions[terminal].extend(&rule.productions);
            }
        }
    }
    productions
}

fn tidy<Item: Ord>(items: &mut Vec<Item>) {
    items.sort();
    items.dedup();
}
