//! The transitions between states, and the shortest ways to what matters among them.

use std::collections::VecDeque;
use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

/// States are numbered as they are found, so a lower one is never further from the start, which is 0.
pub type StateId = usize;

#[derive(Default)]
pub struct Graph {
    /// The state from which each was first reached.
    parents: Vec<u32>,
    /// For each expanded state, where its transitions end in `targets`.
    ends: Vec<usize>,
    targets: Vec<u32>,
    /// What a transition writes, if anything, as a position in `texts`.
    labels: FxHashMap<usize, u32>,
    texts: IndexSet<String>,
    finals: Vec<StateId>,
    stuck: Vec<StateId>,
    has_way_back: bool,
}

/// A run that goes on for ever.
#[non_exhaustive]
pub struct Lasso {
    /// A shortest trace to a state that is on a cycle.
    pub stem: Vec<StateId>,
    /// The states of a shortest cycle after that one, ending with it.
    pub cycle: Vec<StateId>,
}

impl Graph {
    pub fn states(&self) -> usize {
        self.parents.len()
    }

    pub fn transitions(&self) -> usize {
        self.targets.len()
    }

    /// The states below this number have all their transitions.
    pub fn expanded(&self) -> usize {
        self.ends.len()
    }

    /// In order.
    pub fn finals(&self) -> &[StateId] {
        &self.finals
    }

    /// The states that are not final and have no successor, in order.
    pub fn stuck(&self) -> &[StateId] {
        &self.stuck
    }

    /// Each with what the transition writes.
    pub fn successors(&self, state: StateId) -> impl Iterator<Item = (StateId, &str)> {
        let text = |label: u32| self.texts[label as usize].as_str();
        self.labelled(state).map(move |(target, label)| (target, label.map_or("", text)))
    }

    pub fn parent(&self, state: StateId) -> Option<StateId> {
        (state > 0).then(|| self.parents[state] as usize)
    }

    /// A shortest one from the start.
    pub fn trace_to(&self, state: StateId) -> Vec<StateId> {
        let mut trace = Vec::from_iter(std::iter::successors(Some(state), |&it| self.parent(it)));
        trace.reverse();
        trace
    }

    pub fn lasso(&self) -> Option<Lasso> {
        let knot = self.has_way_back.then(|| self.first_on_a_cycle())??;
        let (mut before, mut queue) = (FxHashMap::default(), VecDeque::from([knot]));
        while !before.contains_key(&knot) {
            let state = queue.pop_front()?;
            for target in self.edges(state).map(|edge| self.targets[edge] as usize) {
                before.entry(target).or_insert_with(|| {
                    queue.push_back(target);
                    state
                });
            }
        }
        let earlier = |state: &StateId| Some(before[state]).filter(|&state| state != knot);
        let mut cycle = Vec::from_iter(std::iter::successors(Some(knot), earlier));
        cycle.reverse();
        Some(Lasso { stem: self.trace_to(knot), cycle })
    }

    pub(super) fn writes(&self) -> bool {
        !self.labels.is_empty()
    }

    pub(super) fn text(&self, label: u32) -> &str {
        &self.texts[label as usize]
    }

    pub(super) fn labelled(&self, state: StateId) -> impl Iterator<Item = (StateId, Option<u32>)> {
        self.edges(state).map(|edge| (self.targets[edge] as usize, self.labels.get(&edge).copied()))
    }

    pub(super) fn next_to_expand(&self) -> Option<StateId> {
        (self.expanded() < self.states()).then_some(self.expanded())
    }

    /// A successor of the state that is being expanded.
    pub(super) fn add_state(&mut self) -> StateId {
        self.parents.push(self.expanded() as u32);
        self.states() - 1
    }

    pub(super) fn label(&mut self, text: String) -> Option<u32> {
        (!text.is_empty()).then(|| self.texts.insert_full(text).0 as u32)
    }

    /// Gives the next state its transitions, which it takes out of `successors`.
    pub(super) fn expand(&mut self, successors: &mut Vec<(u32, Option<u32>)>, is_final: bool) {
        let state = self.expanded();
        successors.sort_unstable();
        successors.dedup();
        match successors.first() {
            Some(&(lowest, _)) => self.has_way_back |= lowest as usize <= state,
            None if is_final => self.finals.push(state),
            None => self.stuck.push(state),
        }
        for (target, label) in successors.drain(..) {
            if let Some(label) = label {
                self.labels.insert(self.targets.len(), label);
            }
            self.targets.push(target);
        }
        self.ends.push(self.targets.len());
    }

    fn edges(&self, state: StateId) -> Range<usize> {
        let end = |state: StateId| self.ends.get(state).copied().unwrap_or(self.targets.len());
        state.checked_sub(1).map_or(0, end)..end(state)
    }

    /// By Gabow's search for strongly connected components, on a stack of its own.
    fn first_on_a_cycle(&self) -> Option<StateId> {
        const UNSEEN: u32 = u32::MAX;
        const DONE: u32 = u32::MAX - 1;
        // For a state whose component is still open, its position in `open`.
        let mut positions = vec![UNSEEN; self.states()];
        positions[0] = 0;
        let (mut open, mut boundaries, mut path) = (vec![0], vec![0], vec![(0, self.edges(0))]);
        let mut first = None;
        while let Some((state, edges)) = path.last_mut() {
            let state = *state;
            let Some(target) = edges.next().map(|edge| self.targets[edge] as usize) else {
                path.pop();
                if let Some(start) = boundaries.pop_if(|start| *start == positions[state]) {
                    let component = open.split_off(start as usize);
                    component.iter().for_each(|&member| positions[member] = DONE);
                    if component.len() > 1 || self.labelled(state).any(|(it, _)| it == state) {
                        first = component.into_iter().chain(first).min();
                    }
                }
                continue;
            };
            match positions[target] {
                DONE => {}
                UNSEEN => {
                    positions[target] = open.len() as u32;
                    boundaries.push(open.len() as u32);
                    open.push(target);
                    path.push((target, self.edges(target)));
                }
                position => while boundaries.pop_if(|start| *start > position).is_some() {},
            }
        }
        first
    }
}
