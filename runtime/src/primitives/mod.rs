//! The primitives of the standard library, under their names in Skel.
//!
//! A primitive borrows what it only reads, and takes what it updates or keeps. It returns `None`
//! for "no result", except where its result is the library's `option`, as that of `map_find` is.
//! Those that can build a huge value or take long in one call take the meter, which may halt the
//! run. One that is named `…_metered` is what a run calls for the one without that ending.

mod effects;
mod floats;
#[doc(hidden)]
pub mod in_place;
mod integers;
mod strings;

pub use effects::*;
pub use floats::*;
pub use integers::*;
pub use strings::*;

use crate::{Array, Halt, Int, List, Location, Map, Meter, Store, Str, Trace};

/// About the bytes that making a list takes for each element.
const LIST_CELL: u64 = 64;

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

pub fn map_to_list_metered<K: Clone + 'static, V: Clone + 'static>(
    meter: &mut Meter,
    map: &Map<K, V>,
) -> Option<List<(K, V)>> {
    meter.reserve(map.len() as u64 * LIST_CELL)?;
    Some(map_to_list(map))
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
    in_place::array_set(&mut array, index, element)?;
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

#[doc(hidden)]
#[inline(always)]
pub fn store_alloc_traced<T: Clone + 'static>(
    mut store: Store<T>,
    content: T,
    trace: Trace<T>,
) -> (Store<T>, Location<T>) {
    let location = store.alloc_traced(content, trace);
    (store, location)
}

#[inline(always)]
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

/// A number of times. One too great for 64 bits is as good as the greatest that is not.
#[inline]
fn amount(number: &Int) -> Option<u64> {
    match number.as_small() {
        Some(small) => small.try_into().ok(),
        None if number.is_negative() => None,
        None => Some(u64::try_from(&*number.big()).unwrap_or(u64::MAX)),
    }
}

#[cfg(test)]
mod tests;
