//! The primitives of the standard library, under their names in Skel.
//!
//! A primitive borrows what it only reads, and takes what it updates or keeps. It returns `None`
//! for "no result", except that `map_find`, `map_first`, `map_last`, `map_before` and `map_after`
//! always succeed, and their `Option` is the library's. Those that can build a huge value in one
//! call take the meter, which may halt the run first.

use crate::{Array, Halt, Int, List, Location, Map, Meter, Store, Str};

#[inline(always)]
pub fn eq<T: Eq>(a: &T, b: &T) -> bool {
    a == b
}

#[inline(always)]
pub fn lt<T: Ord>(a: &T, b: &T) -> bool {
    a.cmp(b).is_lt()
}

#[cold]
pub fn refuse<T>(meter: &mut Meter, message: &Str) -> Option<T> {
    meter.halt(Halt::Refused(message.to_string()))
}

#[inline]
pub fn measuring(meter: &Meter) -> bool {
    meter.measuring()
}

#[inline(always)]
pub fn int_add(a: &Int, b: &Int) -> Int {
    a + b
}

#[inline(always)]
pub fn int_sub(a: &Int, b: &Int) -> Int {
    a - b
}

#[inline]
pub fn int_mul(meter: &mut Meter, a: &Int, b: &Int) -> Option<Int> {
    if a.as_small().is_none() || b.as_small().is_none() {
        meter.reserve((a.bit_length() + b.bit_length()) / 8)?;
    }
    Some(a * b)
}

#[inline]
pub fn int_div(a: &Int, b: &Int) -> Option<Int> {
    a.div_floor(b)
}

#[inline]
pub fn int_mod(a: &Int, b: &Int) -> Option<Int> {
    a.mod_floor(b)
}

#[inline]
pub fn int_shift_left(meter: &mut Meter, a: &Int, distance: &Int) -> Option<Int> {
    let distance = shift_distance(distance)?;
    if *a == Int::ZERO {
        return Some(Int::ZERO);
    }
    meter.reserve(a.bit_length() / 8 + distance as u64 / 8)?;
    Some(a.shift_left(distance))
}

#[inline]
pub fn int_shift_right(a: &Int, distance: &Int) -> Option<Int> {
    Some(a.shift_right(shift_distance(distance)?))
}

#[inline]
pub fn int_and(a: &Int, b: &Int) -> Int {
    a & b
}

#[inline]
pub fn int_xor(a: &Int, b: &Int) -> Int {
    a ^ b
}

#[inline]
pub fn int_bit_length(a: &Int) -> Int {
    a.bit_length().into()
}

pub fn int_to_string(a: &Int) -> Str {
    a.to_string().into()
}

pub fn string_concat(meter: &mut Meter, a: &Str, b: &Str) -> Option<Str> {
    meter.reserve((a.len() + b.len()) as u64)?;
    Some(a.with(|a| b.with(|b| [a, b].concat())).into())
}

pub fn string_length(text: &Str) -> Int {
    text.with(|text| text.chars().count()).into()
}

pub fn string_slice(text: &Str, from: &Int, to: &Int) -> Option<Str> {
    fn split(text: &str, position: usize) -> Option<(&str, &str)> {
        let starts = text.char_indices().map(|(start, _)| start);
        Some(text.split_at(starts.chain([text.len()]).nth(position)?))
    }
    let from = from.to_usize()?;
    let length = to.to_usize()?.checked_sub(from)?;
    text.with(|text| Some(split(split(text, from)?.1, length)?.0.into()))
}

#[inline]
pub fn map_empty<K, V>() -> Map<K, V> {
    Map::new()
}

#[inline]
pub fn map_size<K, V>(map: &Map<K, V>) -> Int {
    map.len().into()
}

#[inline(always)]
pub fn map_find<K: Ord, V: Clone>(map: &Map<K, V>, key: &K) -> Option<V> {
    map.get(key).cloned()
}

#[inline(always)]
pub fn map_set<K, V>(mut map: Map<K, V>, key: K, value: V) -> Map<K, V>
where
    K: Ord + Clone + 'static,
    V: Clone + 'static,
{
    map.insert(key, value);
    map
}

#[inline]
pub fn map_remove<K, V>(mut map: Map<K, V>, key: &K) -> Map<K, V>
where
    K: Ord + Clone + 'static,
    V: Clone + 'static,
{
    map.remove(key);
    map
}

#[inline]
pub fn map_first<K: Clone, V: Clone>(map: &Map<K, V>) -> Option<(K, V)> {
    map.first().cloned()
}

#[inline]
pub fn map_last<K: Clone, V: Clone>(map: &Map<K, V>) -> Option<(K, V)> {
    map.last().cloned()
}

#[inline]
pub fn map_before<K: Ord + Clone, V: Clone>(map: &Map<K, V>, key: &K) -> Option<(K, V)> {
    map.before(key).cloned()
}

#[inline]
pub fn map_after<K: Ord + Clone, V: Clone>(map: &Map<K, V>, key: &K) -> Option<(K, V)> {
    map.after(key).cloned()
}

pub fn map_to_list<K: Clone + 'static, V: Clone + 'static>(map: &Map<K, V>) -> List<(K, V)> {
    map.fold_back(List::Nil, |rest, entry| List::cons(entry.clone(), rest))
}

#[inline]
pub fn array_empty<T>() -> Array<T> {
    Array::new()
}

#[inline]
pub fn array_length<T>(array: &Array<T>) -> Int {
    array.len().into()
}

#[inline]
pub fn array_get<T: Clone>(array: &Array<T>, index: &Int) -> Option<T> {
    array.get(index.to_usize()?).cloned()
}

#[inline]
pub fn array_set<T: Clone + 'static>(
    mut array: Array<T>,
    index: &Int,
    element: T,
) -> Option<Array<T>> {
    *array.get_mut(index.to_usize()?)? = element;
    Some(array)
}

#[inline]
pub fn array_push<T: Clone + 'static>(mut array: Array<T>, element: T) -> Array<T> {
    array.push(element);
    array
}

#[inline]
pub fn array_pop<T: Clone + 'static>(mut array: Array<T>) -> Option<(Array<T>, T)> {
    let element = array.pop()?;
    Some((array, element))
}

#[inline]
pub fn store_empty<T>() -> Store<T> {
    Store::new()
}

#[inline(always)]
pub fn store_alloc<T: Clone + 'static>(mut store: Store<T>, content: T) -> (Store<T>, Location<T>) {
    let location = store.alloc(content);
    (store, location)
}

#[inline]
pub fn store_get<T: Clone + 'static>(store: &Store<T>, location: &Location<T>) -> Option<T> {
    store.get(location)
}

#[inline(always)]
pub fn store_set<T: Clone + 'static>(
    store: Store<T>,
    location: &Location<T>,
    content: T,
) -> Option<Store<T>> {
    Some(store_swap(store, location, content)?.0)
}

#[inline(always)]
pub fn store_swap<T: Clone + 'static>(
    mut store: Store<T>,
    location: &Location<T>,
    content: T,
) -> Option<(Store<T>, T)> {
    let old = store.swap(location, content)?;
    Some((store, old))
}

/// A distance too great for a machine word is as good as the greatest one.
#[inline]
fn shift_distance(distance: &Int) -> Option<usize> {
    (!distance.is_negative()).then(|| distance.to_usize().unwrap_or(usize::MAX))
}
