//! Random heaps against a naive search for what can be reached, and the cost of collecting.

use std::cell::Cell;
use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::{Rc, Weak};

use fastrand::Rng;

use super::{Tracer, collect_cycles};
use crate::{Array, List, Location, Map, Meter, Settings, Shared, Store};

#[derive(Clone)]
enum Value {
    Leaf,
    Cell(usize, Location<Content>),
    Heap(Heap),
    Pair(Shared<(Value, Value)>),
    List(List<Value>),
    Map(Map<Key, Value>),
    Array(Array<Value>),
    Opaque(Rc<Value>),
}

/// A store beside its model: for each cell, the name of what it holds.
#[derive(Clone, Default)]
struct Heap(Store<Content>, BTreeMap<usize, usize>);

/// The name is counted, so a test can tell whether it was dropped.
#[derive(Clone)]
struct Content(Rc<usize>, Value);

#[derive(Clone)]
struct Key(u8, Value);

impl Ord for Key {
    fn cmp(&self, other: &Key) -> Ordering {
        self.0.cmp(&other.0)
    }
}

impl PartialOrd for Key {
    fn partial_cmp(&self, other: &Key) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Key) -> bool {
        self.0 == other.0
    }
}

impl Eq for Key {}

thread_local!(static TRACED: Cell<usize> = const { Cell::new(0) });

fn trace_content(content: &Content, tracer: &mut Tracer) {
    trace(&content.1, tracer);
}

fn trace(value: &Value, tracer: &mut Tracer) {
    TRACED.set(TRACED.get() + 1);
    match value {
        Value::Leaf | Value::Opaque(_) => {}
        Value::Cell(_, location) => tracer.location(location, trace_content),
        Value::Heap(heap) => tracer.store(&heap.0, trace_content),
        Value::Pair(pair) => tracer.shared(pair, |(left, right), tracer| {
            trace(left, tracer);
            trace(right, tracer);
        }),
        Value::List(list) => tracer.list(list, trace),
        Value::Map(map) => tracer.map(map, |key, tracer| trace(&key.1, tracer), trace),
        Value::Array(array) => tracer.array(array, trace),
    }
}

/// A program that does random things to a few variables and stores.
struct Mutator {
    rng: Rng,
    variables: Vec<Value>,
    heaps: Vec<Heap>,
    names: Vec<Weak<usize>>,
    opaque: Vec<Weak<Value>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Plain,
    /// Some values are of a type that the collector cannot see into.
    Opaque,
    /// Old versions of stores are kept, in variables and in cells, and are returned to.
    Versions,
}

impl Mutator {
    fn new(seed: u64) -> Mutator {
        Mutator {
            rng: Rng::with_seed(seed),
            variables: vec![Value::Leaf; 12],
            heaps: vec![Heap::default(); 3],
            names: Vec::new(),
            opaque: Vec::new(),
        }
    }

    fn any(&mut self) -> Value {
        self.variables[self.rng.usize(..self.variables.len())].clone()
    }

    fn content(&mut self) -> Content {
        let name = Rc::new(self.names.len());
        self.names.push(Rc::downgrade(&name));
        Content(name, self.any())
    }

    fn step(&mut self, kind: Kind) {
        let (heap, width) = (self.rng.usize(..self.heaps.len()), [1, 2, 40][self.rng.usize(..3)]);
        let value = match (self.rng.u8(..16), self.any()) {
            (0..4, _) => {
                let content = self.content();
                let (cell, Heap(store, model)) = (*content.0, &mut self.heaps[heap]);
                model.insert(cell, cell);
                Value::Cell(cell, store.alloc_traced(content, trace_content))
            }
            (4..11, Value::Cell(cell, location)) => {
                let content = self.content();
                let mut olds = self.heaps.iter_mut().filter_map(|Heap(store, model)| {
                    let old = store.swap(&location, content.clone());
                    let wanted = model.get_mut(&cell).map(|old| std::mem::replace(old, *content.0));
                    assert_eq!(old.as_ref().map(|old| *old.0), wanted);
                    old
                });
                olds.next().map_or(Value::Leaf, |old| old.1)
            }
            (4..11, Value::Heap(old)) => Value::Heap(std::mem::replace(&mut self.heaps[heap], old)),
            (4..6, Value::Pair(pair)) => pair.0.clone(),
            (4..6, Value::List(list)) => Value::List(List::cons(self.any(), list)),
            (4..6, Value::Map(mut map)) => {
                map.insert(Key(self.rng.u8(..), self.any()), self.any());
                Value::Map(map)
            }
            (4..6, Value::Array(mut array)) => {
                array.push(self.any());
                Value::Array(array)
            }
            (6, _) => Value::List((0..width * 2).map(|_| self.any()).collect()),
            (7, _) => {
                Value::Map((0..width).map(|key| (Key(key, self.any()), self.any())).collect())
            }
            (8, _) => Value::Array((0..width).map(|_| self.any()).collect()),
            (11, other) => Value::Pair((other, self.any()).into()),
            (12, _) if kind == Kind::Versions => Value::Heap(self.heaps[heap].clone()),
            (12, other) if kind == Kind::Opaque => {
                let opaque = Rc::new(other);
                self.opaque.push(Rc::downgrade(&opaque));
                Value::Opaque(opaque)
            }
            _ => Value::Leaf,
        };
        let variable = self.rng.usize(..self.variables.len());
        self.variables[variable] = value;
    }

    /// Reads every cell that it can find in every store that it can find, and checks it against the
    /// model. Gives the names of what it read.
    fn reachable(&self) -> BTreeSet<usize> {
        let mut pending = self.variables.clone();
        pending.extend(self.opaque.iter().filter_map(Weak::upgrade).map(Value::Opaque));
        pending.extend(self.heaps.iter().cloned().map(Value::Heap));
        let (mut cells, mut heaps) = (BTreeMap::new(), BTreeMap::new());
        let (mut nodes, mut names) = (BTreeSet::new(), BTreeSet::new());
        while let Some(value) = pending.pop() {
            let mut read = |Heap(store, model): &Heap, cell: &usize, location: &Location<_>| {
                let content = store.get(location);
                assert_eq!(content.as_ref().map(|content| &*content.0), model.get(cell));
                content.filter(|content| names.insert(*content.0)).map(|content| content.1)
            };
            match value {
                Value::Cell(cell, location) if !cells.contains_key(&cell) => {
                    pending.extend(heaps.values().filter_map(|heap| read(heap, &cell, &location)));
                    cells.insert(cell, location);
                }
                Value::Heap(heap) if !heaps.contains_key(&heap.0.written_at()) => {
                    pending.extend(cells.iter().filter_map(|(cell, at)| read(&heap, cell, at)));
                    heaps.insert(heap.0.written_at(), heap);
                }
                Value::Pair(pair) if nodes.insert(Shared::address(&pair)) => {
                    pending.extend([pair.0.clone(), pair.1.clone()]);
                }
                Value::List(List::Cons(cell)) if nodes.insert(Shared::address(&cell)) => {
                    pending.extend([cell.0.clone(), Value::List(cell.1.clone())]);
                }
                Value::Map(map) if nodes.insert(map.address()) => {
                    pending.extend(map.iter().flat_map(|(key, value)| [&key.1, value]).cloned());
                }
                Value::Array(array) if nodes.insert(array.address()) => {
                    pending.extend(array.iter().cloned());
                }
                Value::Opaque(inner) if nodes.insert(Rc::as_ptr(&inner).addr()) => {
                    pending.push(Value::clone(&inner));
                }
                _ => {}
            }
        }
        names
    }

    fn alive(&self) -> BTreeSet<usize> {
        self.names.iter().filter_map(Weak::upgrade).map(|name| *name).collect()
    }

    /// Says how many contents it freed. What an opaque value held may take one more collection.
    fn collect(&self, kind: Kind) -> usize {
        let before = self.alive().len();
        collect_cycles();
        match before - self.alive().len() {
            freed if freed > 0 && kind == Kind::Opaque => freed + self.collect(kind),
            freed => freed,
        }
    }
}

#[test]
fn what_is_left_of_a_random_heap_is_what_can_be_reached() {
    for kind in [Kind::Plain, Kind::Opaque] {
        let mut freed = 0;
        for seed in 0..60 {
            let mut mutator = Mutator::new(seed);
            for _ in 0..12 {
                (0..mutator.rng.usize(..100)).for_each(|_| mutator.step(kind));
                freed += mutator.collect(kind);
                assert_eq!(mutator.alive(), mutator.reachable(), "seed {seed}");
            }
        }
        assert!(freed > 500, "only {freed} contents were held by cycles");
    }
}

#[test]
fn old_versions_keep_their_contents_and_are_freed_in_the_end() {
    let mut freed = 0;
    for seed in 0..150 {
        let mut mutator = Mutator::new(seed);
        for _ in 0..6 {
            (0..mutator.rng.usize(..70)).for_each(|_| mutator.step(Kind::Versions));
            freed += mutator.collect(Kind::Versions);
            assert!(mutator.reachable().is_subset(&mutator.alive()), "seed {seed}");
        }
        (mutator.variables, mutator.heaps) = Default::default();
        freed += mutator.collect(Kind::Versions);
        assert_eq!(mutator.alive(), BTreeSet::new(), "seed {seed}");
    }
    assert!(freed > 500, "only {freed} contents were held by cycles");
}

/// Allocates a cell, and then writes to it what `content` makes of its location.
fn knot(store: &mut Store<Content>, name: &Rc<usize>, content: impl Fn(Value) -> Value) -> Value {
    let location = store.alloc_traced(Content(name.clone(), Value::Leaf), trace_content);
    let cell = Value::Cell(0, location.clone());
    store.swap(&location, Content(name.clone(), content(cell.clone())));
    cell
}

#[test]
fn a_store_that_holds_its_own_past_is_freed() {
    let name = Rc::new(0);
    let snapshot =
        |store: &Store<_>| Content(name.clone(), Value::Heap(Heap(store.clone(), BTreeMap::new())));
    for is_overwritten in [false, true] {
        let mut store = Store::new();
        store.alloc_traced(snapshot(&store), trace_content);
        let location = store.alloc_traced(snapshot(&store), trace_content);
        if is_overwritten {
            store.swap(&location, snapshot(&store));
            store.swap(&location, Content(name.clone(), Value::Leaf));
        }
        drop((store, location));
        assert!(Rc::strong_count(&name) > 1);
        collect_cycles();
        assert_eq!(Rc::strong_count(&name), 1);
    }
}

#[test]
fn garbage_stays_small_with_no_call_to_collect() {
    let (name, mut store) = (Rc::new(0), Store::new());
    for _ in 0..20_000 {
        knot(&mut store, &name, |own| own);
        assert!(Rc::strong_count(&name) < 300);
    }
}

#[test]
fn a_run_frees_a_few_cycles_too() {
    let (name, mut meter) = (Rc::new(0), Meter::new(0, 0, Settings::default()));
    knot(&mut Store::new(), &name, |own| own);
    while Rc::strong_count(&name) > 1 {
        assert!(meter.tick().is_some() && meter.elapsed().as_secs() < 60);
    }
}

#[test]
fn work_is_linear_beside_a_large_live_heap() {
    const CELLS: usize = 30_000;
    let (name, dead, mut store) = (Rc::new(0), Rc::new(0), Store::new());
    let row = Value::Array((0..CELLS).map(|_| Value::Leaf).collect());
    let mut chain = knot(&mut store, &name, |_| row.clone());
    for _ in 0..CELLS {
        chain = knot(&mut store, &name, |own| Value::Pair((own, chain.clone()).into()));
        for _ in 0..4 {
            knot(&mut store, &dead, |own| own);
        }
        assert!(Rc::strong_count(&dead) < 2 * CELLS);
    }
    assert_eq!(Rc::strong_count(&name), CELLS + 2);
    assert!(TRACED.get() < 70 * CELLS, "{} values were traced", TRACED.get());
}

#[test]
fn the_length_of_a_cycle_is_no_limit() {
    type Wrap = fn(Value) -> Value;
    let wrappers: [Wrap; 4] = [
        |inner| Value::Pair((inner, Value::Leaf).into()),
        |inner| Value::List(List::cons(inner, List::Nil)),
        |inner| Value::Map(Map::from_iter([(Key(0, Value::Leaf), inner)])),
        |inner| Value::Array(Array::from_iter([inner])),
    ];
    for wrap in wrappers {
        let (name, mut store) = (Rc::new(0), Store::new());
        let cell = knot(&mut store, &name, |own| (0..100_000).fold(own, |inner, _| wrap(inner)));
        collect_cycles();
        assert_eq!(Rc::strong_count(&name), 2);
        drop(cell);
        collect_cycles();
        assert_eq!(Rc::strong_count(&name), 1);
    }
}

#[test]
fn a_drop_may_use_stores_in_the_middle_of_a_collection() {
    /// When it is dropped, it makes a cycle that stays in use.
    #[derive(Clone)]
    struct Busy(Option<Location<Busy>>, Option<Kept>);
    type Kept = Rc<std::cell::RefCell<Vec<(Store<Busy>, Location<Busy>)>>>;

    fn cycle(kept: Option<Kept>) -> (Store<Busy>, Location<Busy>) {
        fn trace(busy: &Busy, tracer: &mut Tracer) {
            busy.0.iter().for_each(|location| tracer.location(location, trace));
        }
        let mut store = Store::new();
        let location = store.alloc_traced(Busy(None, None), trace);
        store.swap(&location, Busy(Some(location.clone()), kept));
        (store, location)
    }
    impl Drop for Busy {
        fn drop(&mut self) {
            if let Some(kept) = &self.1 {
                collect_cycles();
                let made = cycle(None);
                kept.borrow_mut().push(made);
            }
        }
    }
    let kept = Kept::default();
    (0..1000).for_each(|_| drop(cycle(Some(kept.clone()))));
    collect_cycles();
    let kept = kept.take();
    assert_eq!(kept.len(), 1000);
    assert!(kept.iter().all(|(store, location)| store.get(location).is_some()));
}

#[test]
#[should_panic = "a cell was changed while it was being read"]
fn a_lent_content_cannot_be_changed() {
    let mut old = Store::new();
    let location = old.alloc(1);
    let mut new = old.clone();
    new.swap(&location, 2);
    new.with(&location, |_| old.get(&location));
}
