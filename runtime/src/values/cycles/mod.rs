//! Frees the cycles of stores, which counting alone never does.
//!
//! A value points only to what is older than itself, so every cycle passes through a cell that was
//! written, or a version of a store that was left behind. Those are watched. A collection follows
//! the pointers from them, and counts how many of each node's holders it meets. A node with some
//! other holder is alive, with all that it reaches; that holder may be a variable, a continuation
//! or a type that nothing can see into. The watched nodes that remain are emptied, and counting
//! frees the rest.

use std::cell::Cell;
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use std::ops::Range;
use std::time::{Duration, Instant};

use super::Shared;
use super::pointer::{Mutable, Roster, is_dropping};

/// Shows a tracer the pointers in a value. Leaving one out only keeps cycles alive. Showing one
/// twice, or one that the value does not own, may empty a cell that is still in use.
pub type Trace<T> = fn(&T, &mut Tracer);

/// Frees the cycles that this thread's runs have left and that nothing holds. A run does so by
/// itself as it goes, so this is for a program that wants the memory back after its last one.
pub fn collect_cycles() {
    if is_dropping() {
        return;
    }
    // It is away during a collection, and so stays away after a panic in one.
    let Some(schedule) = SCHEDULE.take() else { return };
    let started = Instant::now();
    let mut tracer = Tracer::from_roster();
    tracer.mark_alive();
    let outcome = tracer.sweep();
    SCHEDULE.set(Some(schedule.after(&outcome, started)));
}

/// Collects if the clock says so, since a few cycles may hold much memory.
pub(crate) fn collect_cycles_in_time() {
    let is_due = |schedule: Schedule| schedule.ended.is_none_or(|at| at.elapsed() > schedule.rest);
    if Roster::seats() > 0 && SCHEDULE.get().is_some_and(is_due) {
        collect_cycles();
    }
}

/// Has collections start from this node too, for as long as it lives.
#[inline(always)]
pub(super) fn watch<Head: 'static, T: 'static>(node: &Mutable<Head, T>, trace: Trace<T>) {
    #[inline(never)]
    fn enrol<Head: 'static, T: 'static>(node: Mutable<Head, T>, trace: Trace<T>) {
        if !node.enrol(trace) {
            make_room(&|| node.enrol(trace));
        }
    }

    // A reference would keep the caller's pointer in memory.
    if node.seat().is_none() {
        enrol(node.clone(), trace);
    }
}

/// The roster is full: it is collected if that is due, and grows if that leaves no seat.
#[cold]
fn make_room(enrol: &dyn Fn() -> bool) {
    if SCHEDULE.get().is_some_and(|next| Roster::seats() >= next.seats) {
        collect_cycles();
    }
    if !enrol() {
        Roster::grow();
        enrol();
    }
}

/// When the next collection is due: each waits until the run has paid for the one before.
#[derive(Clone, Copy)]
struct Schedule {
    /// This many nodes are watched at once.
    seats: usize,
    /// Or this long has passed since the last one ended.
    rest: Duration,
    ended: Option<Instant>,
}

thread_local! {
    static SCHEDULE: Cell<Option<Schedule>> =
        const { Cell::new(Some(Schedule { seats: FEWEST_SEATS, rest: Duration::ZERO, ended: None })) };
}

const FEWEST_SEATS: usize = 256;
/// One more watched node pays for this many steps through what is alive.
const STEPS_PER_SEAT: usize = 8;
/// The clock leaves the run this many times as long as a collection took.
const REST: u32 = 32;
/// How much longer the wait is after a collection that was in vain.
const PATIENCE: u32 = 4;

impl Schedule {
    fn after(self, outcome: &Outcome, started: Instant) -> Schedule {
        let ended = Instant::now();
        let mut room = (outcome.steps_alive / STEPS_PER_SEAT).max(outcome.alive).max(FEWEST_SEATS);
        let mut rest = (ended - started) * REST;
        if outcome.freed == 0 {
            room = room.saturating_mul(PATIENCE as usize);
            let waited = self.ended.map_or(Duration::ZERO, |at| started - at);
            rest = rest.max(waited) * PATIENCE;
        }
        Schedule { seats: outcome.alive.saturating_add(room), rest, ended: Some(ended) }
    }
}

#[derive(Default)]
struct Outcome {
    /// Of the watched nodes.
    freed: usize,
    alive: usize,
    steps_alive: usize,
}

/// The graph of all that the watched nodes reach. A node with one holder is a part of that
/// holder's vertex, so a tree costs no memory here.
#[derive(Default)]
pub struct Tracer {
    /// The first ones are the seats of the roster.
    vertices: Vec<Vertex>,
    seats: usize,
    /// The others, by address.
    numbers: HashMap<usize, u32, BuildHasherDefault<AddressHasher>>,
    edges: Vec<u32>,
    unexplored: Vec<(u32, Exploration)>,
    /// Within the vertex that is being explored.
    depth: u32,
    steps: usize,
}

type Exploration = Box<dyn FnOnce(&mut Tracer)>;

#[derive(Clone, Default)]
struct Vertex {
    /// Its holders less the edges to it, which wraps while it is not yet explored. In the end it
    /// is zero for garbage alone.
    outsiders: u32,
    edges: Range<u32>,
    /// Zero for a vacant seat.
    steps: u32,
}

/// A node that lies deeper in a vertex starts a new one, which bounds the stack.
const DEEPEST: u32 = 48;

impl Tracer {
    /// Follows a pointer, to a value whose own pointers `trace` shows.
    pub fn shared<T: 'static>(
        &mut self,
        node: &Shared<T>,
        trace: impl Fn(&T, &mut Tracer) + 'static,
    ) {
        self.steps += 1;
        if Shared::is_unique(node) && self.depth < DEEPEST {
            self.depth += 1;
            trace(node, self);
            self.depth -= 1;
        } else if let Some(vertex) = self.meet(Shared::address(node), Shared::holders(node)) {
            let node = node.clone();
            self.unexplored.push((vertex, Box::new(move |tracer| trace(&node, tracer))));
        }
    }

    pub(super) fn mutable<Head: 'static, T: 'static>(
        &mut self,
        node: &Mutable<Head, T>,
        trace: impl Fn(&T, &mut Tracer) + 'static,
    ) {
        match node.seat() {
            Some(seat) => self.add_edge(seat),
            None => node.show(self, trace),
        }
    }

    /// Notes work that follows no pointer.
    pub(super) fn spend(&mut self, steps: usize) {
        self.steps += steps;
    }

    fn from_roster() -> Tracer {
        let seats = Roster::seats();
        let vertices = vec![Vertex::default(); seats];
        let mut tracer = Tracer { vertices, seats, ..Tracer::default() };
        for seat in 0..seats {
            let Some((member, holders)) = Roster::member(seat) else { continue };
            let outsiders = &mut tracer.vertices[seat].outsiders;
            *outsiders = outsiders.wrapping_add(saturated(holders));
            tracer.explore(seat as u32, |tracer| member.trace(tracer));
            while let Some((vertex, exploration)) = tracer.unexplored.pop() {
                tracer.explore(vertex, exploration);
            }
        }
        tracer
    }

    fn explore(&mut self, vertex: u32, exploration: impl FnOnce(&mut Tracer)) {
        let first = numbered(self.edges.len());
        self.steps = 1;
        exploration(self);
        let vertex = &mut self.vertices[vertex as usize];
        vertex.edges = first..numbered(self.edges.len());
        vertex.steps = saturated(self.steps as u64);
    }

    /// Adds an edge to a node that is not watched, and gives its vertex if that is new.
    fn meet(&mut self, address: usize, holders: u64) -> Option<u32> {
        let fresh = numbered(self.vertices.len());
        let vertex = *self.numbers.entry(address).or_insert(fresh);
        if vertex == fresh {
            self.vertices.push(Vertex { outsiders: saturated(holders), ..Vertex::default() });
        }
        self.add_edge(vertex);
        (vertex == fresh).then_some(vertex)
    }

    fn add_edge(&mut self, to: u32) {
        let outsiders = &mut self.vertices[to as usize].outsiders;
        *outsiders = outsiders.wrapping_sub(1);
        self.edges.push(to);
    }

    /// Gives an outsider to all that a vertex with one reaches.
    fn mark_alive(&mut self) {
        let (vertices, mut pending) = (&mut self.vertices, Vec::new());
        for start in 0..vertices.len() {
            pending.extend((vertices[start].outsiders != 0).then_some(start));
            while let Some(vertex) = pending.pop() {
                for edge in vertices[vertex].edges.clone() {
                    let next = self.edges[edge as usize] as usize;
                    if vertices[next].outsiders == 0 {
                        vertices[next].outsiders = 1;
                        pending.push(next);
                    }
                }
            }
        }
    }

    fn sweep(self) -> Outcome {
        let (mut outcome, mut garbage) = (Outcome::default(), Vec::new());
        for (number, vertex) in self.vertices.iter().enumerate() {
            if vertex.outsiders != 0 {
                outcome.alive += usize::from(number < self.seats);
                outcome.steps_alive += vertex.steps as usize;
            } else if number < self.seats {
                garbage.extend(Roster::member(number));
            }
        }
        outcome.freed = garbage.len();
        // All are held before any is emptied, as a drop may give their seats to others.
        garbage.into_iter().for_each(|(member, _)| member.empty());
        outcome
    }
}

fn numbered(index: usize) -> u32 {
    saturated(index as u64).checked_add(1).expect("a heap has fewer than 2^32 pointers") - 1
}

fn saturated(count: u64) -> u32 {
    u32::try_from(count).unwrap_or(u32::MAX)
}

/// Addresses come from our own allocator, and need only be spread.
#[derive(Default)]
struct AddressHasher(u64);

impl Hasher for AddressHasher {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|byte| self.write_usize(usize::from(*byte)));
    }

    fn write_usize(&mut self, word: usize) {
        self.0 = (self.0 ^ word as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(32);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

#[cfg(test)]
mod tests;
