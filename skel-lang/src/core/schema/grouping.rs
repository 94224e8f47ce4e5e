//! Turns what the automaton decided into what the printer asks: which phrases a token after them
//! would be drawn into, and which cannot begin a hole.

use std::collections::{BTreeMap, BTreeSet};

use skel_runtime::text::annex::Annex;
use skel_runtime::text::grammar::{Builds, Follower, Grouping, Item};

use super::automaton::{Automaton, Position, State};
use super::conflicts::{Decisions, Verdict, by_levels};
use super::productions::Declared;
use super::rules::{Nonterminal, Rule, Rules, Site, Symbol};

/// A grouping for each production, and the productions that those do not yet bar from a site.
pub(super) fn groupings(
    declared: &Declared,
    rules: &Rules,
    automaton: &Automaton,
    decisions: Decisions,
) -> (Vec<Grouping>, BTreeMap<Site, Vec<u32>>) {
    let mut grouper = Grouper { declared, rules, automaton, decisions };
    let mut groupings = vec![Grouping::default(); declared.sources.len()];
    grouper.bracket_arguments(&mut groupings);
    grouper.bracket_elements(&mut groupings);
    grouper.group_blended_by_levels();
    grouper.absorb_through_open_ends();
    for (number, rule) in rules.rules.iter().enumerate() {
        let is_spelling = matches!(rule.builds, Builds::Production { .. });
        for &production in &rule.productions {
            let grouping = &mut groupings[production as usize];
            grouping
                .absorbs
                .extend(grouper.decisions.absorbs[number].iter().filter(|_| is_spelling));
            grouping.ends_before.extend(&grouper.decisions.ends_before[number]);
        }
    }
    for grouping in &mut groupings {
        tidy(&mut grouping.absorbs);
        tidy(&mut grouping.ends_before);
        tidy(&mut grouping.bracketed_in);
    }
    let barred = grouper.barred(&groupings);
    (groupings, barred)
}

struct Grouper<'a> {
    declared: &'a Declared<'a>,
    rules: &'a Rules,
    automaton: &'a Automaton<'a>,
    decisions: Decisions,
}

impl Grouper<'_> {
    /// An abstraction as an argument is bracketed for the eye, even where it need not be.
    fn bracket_arguments(&self, groupings: &mut [Grouping]) {
        let displaced: BTreeSet<usize> =
            self.automaton.states.iter().flat_map(|state| &state.displaced).copied().collect();
        let juxtapositions: Vec<&Rule> =
            self.rules.rules.iter().filter(|rule| rule.is_juxtaposition()).collect();
        for (number, rule) in self.rules.rules.iter().enumerate() {
            let Builds::Production { production, .. } = rule.builds else { continue };
            let is_prefix_form =
                rule.symbols.len() > 1 && rule.open_end().is_some() && !rule.is_operator();
            let brackets = |outer: &&&Rule| {
                let is_looser = rule
                    .precedence
                    .zip(outer.precedence)
                    .is_some_and(|(ours, theirs)| ours.level < theirs.level);
                is_prefix_form
                    && (displaced.contains(&number) || (outer.is_operator() && is_looser))
            };
            let outers = juxtapositions.iter().filter(brackets).flat_map(|it| &it.productions);
            groupings[production as usize].bracketed_in.extend(outers);
        }
    }

    /// No brackets keep an element of a repetition from going on with an operator, as in `a -b`. So
    /// they go round what starts with that operator's token.
    fn bracket_elements(&self, groupings: &mut [Grouping]) {
        let all = || self.rules.rules.iter();
        for (element, absorbs) in all().zip(&self.decisions.absorbs) {
            if !matches!(element.builds, Builds::FirstElement | Builds::NextElement) {
                continue;
            }
            for rule in all() {
                if let Builds::Production { production, .. } = rule.builds
                    && let Some(&Symbol::Terminal(first)) = rule.symbols.first()
                    && absorbs.contains(&Follower::Terminal(first))
                {
                    groupings[production as usize].bracketed_in.extend(&element.productions);
                }
            }
        }
    }

    /// No automaton tells blended notations apart, so they are bracketed as if they were one.
    fn group_blended_by_levels(&mut self) {
        let Decisions { absorbs, ends_before, blended, .. } = &mut self.decisions;
        let rules_of = |nonterminal| {
            let all = self.rules.rules.iter().enumerate();
            all.filter(move |(_, rule)| rule.nonterminal == nonterminal && rule.symbols.len() > 1)
        };
        for [one, other] in
            blended.iter().flat_map(|&[outer, inner]| [[outer, inner], [inner, outer]])
        {
            for (number, complete) in rules_of(one).filter(|(_, rule)| rule.open_end().is_some()) {
                for (_, rival) in rules_of(other).filter(|(_, rule)| rule.is_operator()) {
                    let verdict = by_levels(complete, rival, true);
                    if verdict != Verdict::GoOn {
                        ends_before[number].extend(&rival.productions);
                    }
                    if verdict != Verdict::End {
                        absorbs[number].insert(match rival.symbols[1] {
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
        let operators = self.rules.rules.iter().filter(|rule| rule.is_operator());
        let with_operators: BTreeSet<u32> = operators.map(|rule| rule.nonterminal).collect();
        let mut absorbed: Vec<BTreeSet<Follower>> =
            vec![BTreeSet::new(); self.rules.nonterminals.len()];
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (rule, absorbs) in self.rules.rules.iter().zip(&mut self.decisions.absorbs) {
                let is_element = matches!(rule.builds, Builds::FirstElement | Builds::NextElement);
                for end in rule.symbols.iter().rev().map_while(|symbol| symbol.nonterminal()) {
                    let is_own = end == rule.nonterminal && rule.is_operator();
                    if (is_element && !with_operators.contains(&end))
                        || !(is_own || is_enclosed(end))
                    {
                        absorbs.extend(&absorbed[end as usize]);
                    }
                    if !self.automaton.nullable[end as usize] {
                        break;
                    }
                }
                for &follower in absorbs.iter() {
                    changed |= absorbed[rule.nonterminal as usize].insert(follower);
                }
            }
        }
    }

    /// Productions with a common prefix begin a hole in one state, so what one of them ends before
    /// is barred from them all: `if c then (a; b) else d`.
    fn barred(&self, groupings: &[Grouping]) -> BTreeMap<Site, Vec<u32>> {
        let mut barred: BTreeMap<Site, Vec<u32>> = BTreeMap::new();
        for state in &self.automaton.states {
            let mut cut_short: Vec<u32> = Vec::new();
            for (symbol, &next) in &state.successors {
                cut_short.extend(&self.decisions.cut_short[next as usize]);
                let overridden = symbol.nonterminal().and_then(|it| self.rules.overridden.get(&it));
                cut_short.extend(overridden.into_iter().flatten());
            }
            let first = |rule: usize| self.rules.rules[rule].symbols.first();
            let tokens: BTreeSet<_> = state.displaced.iter().map(|&rule| first(rule)).collect();
            // What starts with a displaced token and is closed shares the operator's state.
            let shifted = tokens.iter().filter_map(|&token| state.successors.get(token?));
            let shifted = shifted.flat_map(|&next| &self.automaton.states[next as usize].kernel);
            let displaced = (shifted.filter(|it| it.dot == 1).map(|it| it.rule))
                .chain(state.displaced.iter().copied())
                .flat_map(|rule| &self.rules.rules[rule].productions);
            if self.ends_before_minus(state) {
                cut_short.push(Annex::NEGATIVE);
            }
            for position in &state.kernel {
                let holes = self.rules.rules[position.rule].holes.iter();
                for &(_, site) in holes.filter(|(symbol, _)| *symbol == position.dot) {
                    let is_news = |inner: &u32| match site {
                        Site::Hole { production, hole } if self.may_end(production, hole) => {
                            groupings[production as usize].ends_before.binary_search(inner).is_err()
                        }
                        _ => true,
                    };
                    let is_bracketed = |inner: u32| matches!(site, Site::Hole { production, .. } if groupings[inner as usize].bracketed_in.contains(&production));
                    let all =
                        cut_short.iter().chain(displaced.clone().filter(|&&it| !is_bracketed(it)));
                    barred.entry(site).or_default().extend(all.copied().filter(is_news));
                }
            }
        }
        barred.retain(|_, productions| !productions.is_empty());
        barred.values_mut().for_each(tidy);
        barred
    }

    /// Whether a `-` may be an operator here, although no phrase has just been read.
    fn ends_before_minus(&self, state: &State) -> bool {
        let Position { rule, dot } = state.kernel[0];
        let last = self.rules.rules[rule].symbols[..dot].last();
        let follows_a_phrase =
            matches!(last, Some(&Symbol::Nonterminal(it)) if !self.automaton.nullable[it as usize]);
        let ends =
            |&minus: &u32| state.complete.iter().any(|(_, next)| next.contains(minus as usize));
        !follows_a_phrase && self.declared.fixed.get("-").is_some_and(ends)
    }

    /// Whether the printer always consults the production's own grouping for this hole.
    fn may_end(&self, production: u32, hole: u32) -> bool {
        let production = self.declared.grammar.production(production);
        production.items.last() == Some(&Item::Hole(hole))
            || production.holes[hole as usize].separator.is_some()
    }
}

fn tidy<Item: Ord>(items: &mut Vec<Item>) {
    items.sort();
    items.dedup();
}
