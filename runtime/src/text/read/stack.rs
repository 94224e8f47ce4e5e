//! The stack of a grammar's automaton, which can tell what a terminal would do before it is taken.

use std::cell::RefCell;
use std::collections::HashMap;

use super::super::grammar::{Action, Builds, Grammar, State};

pub(super) struct Stack<'a> {
    grammar: &'a Grammar,
    /// The first holds only the starting state.
    entries: Vec<Entry>,
    pushed: usize,
    /// What refused a terminal after a long run of reductions, by the terminal, an entry and the
    /// state above it. Asking again at each of many tokens would otherwise take quadratic time.
    refusals: RefCell<HashMap<(u32, usize, u32), Option<Action>>>,
}

pub(super) struct Entry {
    state: u32,
    /// Tells it from every other entry, past or present.
    number: usize,
    /// A fixed token has none.
    pub phrase: Option<usize>,
    /// Where its text starts.
    pub start: usize,
}

const LONG_RUN: usize = 16;

impl<'a> Stack<'a> {
    pub fn new(grammar: &'a Grammar, state: u32) -> Self {
        let entries = vec![Entry { state, number: 0, phrase: None, start: 0 }];
        Stack { grammar, entries, pushed: 0, refusals: RefCell::default() }
    }

    pub fn state(&self) -> &'a State {
        &self.grammar.states[self.entries[self.entries.len() - 1].state as usize]
    }

    pub fn push(&mut self, state: u32, phrase: Option<usize>, start: usize) {
        self.pushed += 1;
        self.entries.push(Entry { state, number: self.pushed, phrase, start });
    }

    pub fn top(&self, count: u32) -> &[Entry] {
        &self.entries[self.entries.len() - count as usize..]
    }

    pub fn pop(&mut self, count: u32) {
        self.entries.truncate(self.entries.len() - count as usize);
    }

    pub fn takes(&self, terminal: u32) -> bool {
        matches!(self.outcome(terminal), Some(Action::Shift(_) | Action::Reduce(_)))
    }

    /// The last thing that the automaton would do on `terminal`.
    pub fn outcome(&self, terminal: u32) -> Option<Action> {
        let mut refusals = self.refusals.borrow_mut();
        let (mut last, mut steps) = (None, 0);
        for step in self.rehearse(terminal) {
            (last, steps) = (step.action, steps + 1);
            if let Some(&known) = step.key.and_then(|key| refusals.get(&key)) {
                last = known;
                break;
            }
        }
        if steps >= LONG_RUN && matches!(last, None | Some(Action::Unchained)) {
            let keys = self.rehearse(terminal).take(steps).filter_map(|step| step.key);
            refusals.extend(keys.map(|key| (key, last)));
        }
        last
    }

    /// What the automaton would do, one action at a time, found without changing the stack.
    fn rehearse(&self, terminal: u32) -> impl Iterator<Item = Step> {
        let mut kept = self.entries.len() - 1;
        let (mut next, mut pushed) = (Some(self.entries[kept].state), Vec::<u32>::new());
        std::iter::from_fn(move || {
            let top = next.take()?;
            let action = self.grammar.states[top as usize].action(terminal);
            let below = kept.checked_sub(1).filter(|_| pushed.is_empty());
            let key = below.map(|below| (terminal, self.entries[below].number, top));
            if let Some(Action::Reduce(rule)) = action
                && let rule = self.grammar.rules[rule as usize]
                && rule.builds != Builds::Program
            {
                match (rule.length as usize).checked_sub(1) {
                    None => pushed.push(top),
                    Some(below) => {
                        kept -= below.saturating_sub(pushed.len());
                        pushed.truncate(pushed.len().saturating_sub(below));
                    }
                }
                let origin = pushed.last().copied().unwrap_or_else(|| self.entries[kept - 1].state);
                next = self.grammar.states[origin as usize].goto(rule.nonterminal);
                return Some(Step { action: action.filter(|_| next.is_some()), key });
            }
            Some(Step { action, key })
        })
    }
}

struct Step {
    action: Option<Action>,
    /// What all the later steps depend on, if that is just the real stack and one state.
    key: Option<(u32, usize, u32)>,
}
