//! Each value against a plain model of it, with old versions kept and checked too.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::hash::{BuildHasher, RandomState};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use fastrand::Rng;
use num_bigint::BigInt;
use num_integer::Integer;

use super::*;

/// Mostly near a power of two, where the representation changes.
fn number(rng: &mut Rng) -> BigInt {
    let power = [0, 1, 5, 30, 31, 32, 61, 62, 63, 64, 130][rng.usize(..11)];
    ((BigInt::from(1) << power) + rng.i32(-2..=2)) * [1, -1][rng.usize(..2)]
}

#[test]
fn integers_agree_with_big_ones_and_have_one_form() {
    let (mut rng, hasher) = (Rng::with_seed(1), RandomState::new());
    for _ in 0..20_000 {
        let (a, b, distance) = (number(&mut rng), number(&mut rng), rng.usize(..140));
        let (x, y) = (Int::from(a.clone()), Int::from(b.clone()));
        let agree = |got: Int, wanted: BigInt| {
            assert_eq!(got.to_string(), wanted.to_string(), "{a}, {b}, {distance}");
            let wanted = Int::from(wanted);
            assert_eq!((&got, got.as_small()), (&wanted, wanted.as_small()));
            assert_eq!(hasher.hash_one(got), hasher.hash_one(wanted));
        };
        agree(&x + &y, &a + &b);
        let mut sum = x.clone();
        sum += &y;
        agree(sum, &a + &b);
        agree(&x - &y, &a - &b);
        agree(&x * &y, &a * &b);
        agree(&x & &y, &a & &b);
        agree(&x ^ &y, &a ^ &b);
        agree(x.shift_left(distance), &a << distance);
        agree(x.shift_right(distance), &a >> distance);
        if b == BigInt::ZERO {
            assert_eq!((x.div_floor(&y), x.mod_floor(&y)), (None, None));
        } else {
            agree(x.div_floor(&y).unwrap(), a.div_floor(&b));
            agree(x.mod_floor(&y).unwrap(), a.mod_floor(&b));
        }
        assert_eq!((x.cmp(&y), x == y), (a.cmp(&b), a == b));
        assert_eq!((x.bit_length(), x.is_negative()), (a.bits(), a < BigInt::ZERO));
    }
}

#[test]
fn strings_agree_with_plain_ones_on_both_sides_of_each_word() {
    let mut rng = Rng::with_seed(2);
    let mut text = || {
        let stem = "a".repeat(rng.usize(..17));
        let more = (0..rng.usize(..3)).map(|_| ['\0', 'a', 'b', 'é', '😀'][rng.usize(..5)]);
        stem + &String::from_iter(more)
    };
    for _ in 0..20_000 {
        let (a, b) = (text(), text());
        let (x, y) = (Str::new(&a), Str::from(b.clone()));
        assert_eq!((x.to_string(), x.len()), (a.clone(), a.len()));
        assert_eq!(x.cmp(&y), a.cmp(&b), "{a:?}, {b:?}");
        assert_eq!((x == y, x == *b), (a == b, a == b));
    }
}

#[test]
fn items_go_in_front_of_a_list_in_their_order() {
    assert_eq!(List::prefixed([1, 2], List::from([3, 4])), List::from_iter(1..=4));
}

/// Changes a value and its model together, and sometimes goes back to an earlier pair.
fn with_versions<Value: Clone + Default, Model: Clone + Default>(
    seed: u64,
    mut change: impl FnMut(&mut Rng, bool, &mut Value, &mut Model),
    check: impl Fn(&Value, &Model),
) {
    let mut rng = Rng::with_seed(seed);
    let (mut value, mut model) = Default::default();
    let mut kept: Vec<(Value, Model)> = Vec::new();
    for round in 0..24_000 {
        let is_growing = round % 8000 < 3500;
        change(&mut rng, is_growing, &mut value, &mut model);
        match rng.usize(..1500) {
            0..10 => kept.push((value.clone(), model.clone())),
            10..18 if !kept.is_empty() => {
                let (value, model) = kept.swap_remove(rng.usize(..kept.len()));
                check(&value, &model);
            }
            18 if !kept.is_empty() => (value, model) = kept[rng.usize(..kept.len())].clone(),
            19..30 => check(&value, &model),
            _ => {}
        }
    }
    kept.iter().for_each(|(value, model)| check(value, model));
}

#[test]
fn maps_agree_with_ordered_maps() {
    for keys in [6, 40, 3000] {
        let change =
            |rng: &mut Rng, is_growing, map: &mut Map<_, _>, model: &mut BTreeMap<_, _>| {
                let (key, value) = (rng.u32(..keys), rng.u8(..));
                if is_growing == (rng.u8(..8) > 0) {
                    map.insert(key, value);
                    model.insert(key, value);
                } else {
                    let key = model.range(key..).next().map_or(key, |entry| *entry.0);
                    map.remove(&key);
                    model.remove(&key);
                }
                let key = rng.u32(..keys);
                let copied = |entry: Option<(&u32, &u8)>| entry.map(|(key, value)| (*key, *value));
                assert_eq!((map.get(&key), map.len()), (model.get(&key), model.len()));
                assert_eq!(map.before(&key).copied(), copied(model.range(..key).next_back()));
                assert_eq!(map.after(&key).copied(), copied(model.range(key + 1..).next()));
                assert_eq!(map.first().copied(), copied(model.first_key_value()));
                assert_eq!(map.last().copied(), copied(model.last_key_value()));
            };
        with_versions(keys.into(), change, |map, model| {
            assert!(map.iter().copied().eq(model.clone()));
            assert!(crate::primitives::map_to_list(map).iter().eq(map.iter()));
            assert_eq!(*map, Map::from_iter(model.clone()));
        });
    }
}

#[test]
fn arrays_agree_with_vectors() {
    let change = |rng: &mut Rng, is_growing, array: &mut Array<u32>, model: &mut Vec<u32>| {
        let (index, value) = (rng.usize(..model.len() + 40), rng.u32(..));
        if is_growing == (rng.u8(..8) > 0) {
            array.push(value);
            model.push(value);
        } else {
            assert_eq!(array.pop(), model.pop());
        }
        let replace = |element| std::mem::replace(element, value / 2);
        assert_eq!(array.get_mut(index).map(replace), model.get_mut(index).map(replace));
        assert_eq!(array.len(), model.len());
    };
    with_versions(3, change, |array, model| assert!(array.iter().eq(model)));
}

#[test]
fn stores_agree_with_maps_from_cells() {
    let all = std::cell::RefCell::new(Vec::new());
    let change = |rng: &mut Rng, _, store: &mut Store<u32>, model: &mut BTreeMap<usize, u32>| {
        let (mut all, value) = (all.borrow_mut(), rng.u32(..));
        if all.is_empty() || rng.u8(..40) == 0 {
            let location = store.alloc(value);
            assert_eq!(location.number(), model.len() as u64);
            model.insert(all.len(), value);
            all.push(location);
        } else {
            let cell = rng.usize(..all.len());
            let old = model.get_mut(&cell).map(|old| std::mem::replace(old, value));
            assert_eq!(store.swap(&all[cell], value), old);
        }
    };
    with_versions(4, change, |store, model| {
        for (cell, location) in all.borrow().iter().enumerate() {
            assert_eq!(store.get(location), model.get(&cell).copied());
        }
    });
}

#[test]
fn a_store_keeps_only_what_can_still_be_read() {
    let token = Rc::new(());
    let mut store = Store::new();
    let location = store.alloc(token.clone());
    let snapshot = store.clone();
    store.swap(&location, Rc::new(()));
    assert_eq!(Rc::strong_count(&token), 2);
    drop(snapshot);
    drop(store.alloc(token.clone()));
    assert_eq!(Rc::strong_count(&token), 1);
}

#[test]
fn a_location_of_another_store_has_no_content() {
    let (mut ours, mut theirs) = (Store::new(), Store::new());
    let (here, there) = (ours.alloc(1), theirs.alloc(2));
    assert_eq!((ours.get(&here), ours.get(&there)), (Some(1), None));
    assert_eq!(Store::new().get(&here), None);
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Deep {
    End(Rc<u8>),
    Boxed(Shared<Deep>),
    Large(Shared<(Deep, [u64; 32])>),
    List(List<Deep>),
    Map(Map<u8, Deep>),
    Array(Array<Deep>),
    Cell(Location<Deep>),
}

#[test]
fn depth_is_no_limit() {
    type Wrap = fn(Deep) -> Deep;
    let wrappers: [(usize, Wrap); 5] = [
        (1_000_000, |inner| Deep::Boxed(Shared::new(inner))),
        (30_000, |inner| Deep::Large(Shared::new((inner, [0; 32])))),
        (100_000, |inner| Deep::List(List::cons(inner, List::Nil))),
        (100_000, |inner| Deep::Map(Map::from_iter([(0, inner)]))),
        (100_000, |inner| Deep::Array(Array::from_iter([inner]))),
    ];
    let (zero, hasher) = (Rc::new(0), RandomState::new());
    for (depth, wrap) in wrappers {
        let build = |end| (0..depth).fold(Deep::End(end), |inner, _| wrap(inner));
        let (a, b, c) = (build(zero.clone()), build(zero.clone()), build(Rc::new(1)));
        assert!(a == b && a != c && a.cmp(&c).is_lt() && c > a);
        assert_eq!(hasher.hash_one(&a), hasher.hash_one(&b));
        assert!(format!("{a:?}").len() > depth);
    }
    assert_eq!(Rc::strong_count(&zero), 1);
}

#[test]
fn long_chains_of_cells_and_of_versions_are_followed_and_freed() {
    let token = Rc::new(0);
    let mut store = Store::new();
    let first = store.alloc(Deep::End(token.clone()));
    let snapshot = store.clone();
    let last = (0..1_000_000).fold(first.clone(), |inner, _| store.alloc(Deep::Cell(inner)));
    assert_eq!(snapshot.get(&last), None);
    assert!(store.get(&last).is_some());
    drop((first, snapshot, last, store));
    assert_eq!(Rc::strong_count(&token), 1);
}

#[test]
fn a_shared_value_is_copied_only_when_something_else_holds_it() {
    let mut first = Shared::new(vec![1]);
    let second = first.clone();
    Shared::make_mut(&mut first).push(2);
    let buffer = first.as_ptr();
    let moved = Shared::into_inner(first);
    assert_eq!((moved.as_ptr(), &moved[..], &second[..]), (buffer, &[1, 2][..], &[1][..]));
}

/// A link of a chain that notes its drop in something that it borrows, and may panic then.
struct Link<'a> {
    drops: Option<&'a Cell<usize>>,
    panics: bool,
    rest: Vec<Shared<Link<'a>>>,
    _alive: Option<Rc<()>>,
}

impl Drop for Link<'_> {
    fn drop(&mut self) {
        self.drops.inspect(|drops| drops.set(drops.get() + 1));
        assert!(!self.panics, "this drop panics");
    }
}

fn link(rest: Vec<Shared<Link<'static>>>, panics: bool, alive: &Rc<()>) -> Shared<Link<'static>> {
    Shared::new(Link { drops: None, panics, rest, _alive: Some(alive.clone()) })
}

#[test]
fn a_borrow_put_in_through_covariance_is_dropped_while_it_lives() {
    /// Builds and drops a chain that borrows a local, inside another drop.
    struct Nested(usize);
    impl Drop for Nested {
        fn drop(&mut self) {
            let drops = Cell::new(0);
            let mut chain = Vec::new();
            for _ in 0..self.0 {
                let mut next: Shared<Link<'_>> = link(Vec::new(), false, &Rc::new(()));
                let inside = Shared::get_mut(&mut next).unwrap();
                (inside.drops, inside.rest) = (Some(&drops), chain);
                chain = vec![next];
            }
            drop(chain);
            assert_eq!(drops.get(), self.0);
        }
    }
    for length in [1, 100, 200_000] {
        drop(Shared::new(Nested(length)));
    }
}

#[test]
fn a_panic_in_a_drop_leaks_nothing_then_or_later() {
    let alive = Rc::new(());
    // The link that panics is dropped at once, or is one that was postponed.
    for depth in [0, 10, 500] {
        let chain = (0..1000).rfold(Vec::new(), |rest, at| vec![link(rest, at == depth, &alive)]);
        assert!(catch_unwind(AssertUnwindSafe(|| drop(chain))).is_err());
        assert_eq!(Rc::strong_count(&alive), 1, "at depth {depth}");
        drop((0..1000).fold(Vec::new(), |rest, _| vec![link(rest, false, &alive)]));
        assert_eq!(Rc::strong_count(&alive), 1, "after depth {depth}");
    }
}

#[test]
fn sharing_changes_no_comparison_or_hash_and_costs_no_time() {
    #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
    enum Term {
        Leaf(bool),
        Pair(Shared<(Term, Term)>),
    }
    /// A full tree whose last leaf is `last`. Each level has `copies` equal nodes to choose from.
    fn full(rng: &mut Rng, depth: usize, copies: usize, last: bool) -> Term {
        let (mut level, mut edge) = (vec![Term::Leaf(false)], Term::Leaf(last));
        for _ in 0..depth {
            let mut any = || rng.choice(&level).unwrap().clone();
            edge = Term::Pair((any(), edge).into());
            level = Vec::from_iter((0..copies).map(|_| Term::Pair((any(), any()).into())));
        }
        edge
    }
    let (rng, hasher) = (&mut Rng::with_seed(5), RandomState::new());
    for (depth, copies) in [(3, 1), (12, 50), (300, 1), (100, 7)] {
        let [a, b, c] = [false, false, true].map(|last| full(rng, depth, copies, last));
        let d = full(rng, depth, 2, false);
        assert!(a == b && a == d && a != c && a < c && c.cmp(&b).is_gt() && b.cmp(&d).is_eq());
        let [a, c, d] = [a, c, d].map(|term| hasher.hash_one(term));
        assert!(a == d && a != c);
    }
}
