//! The primitives that update a collection, for a caller that lends it. One that has no result
//! leaves it as it was.

use crate::{Array, Int, Location, Map, Store, Trace};

#[inline(always)]
pub fn map_set<K: Ord + Clone + 'static, V: Clone + 'static>(
    map: &mut Map<K, V>,
    key: K,
    value: V,
) {
    map.insert(key, value);
}

#[inline(always)]
pub fn map_remove<K: Ord + Clone + 'static, V: Clone + 'static>(map: &mut Map<K, V>, key: &K) {
    map.remove(key);
}

#[inline(always)]
pub fn array_set<T: Clone + 'static>(array: &mut Array<T>, index: &Int, element: T) -> Option<()> {
    *array.get_mut(index.to_usize()?)? = element;
    Some(())
}

#[inline(always)]
pub fn array_push<T: Clone + 'static>(array: &mut Array<T>, element: T) {
    array.push(element);
}

#[inline(always)]
pub fn array_pop<T: Clone + 'static>(array: &mut Array<T>) -> Option<T> {
    array.pop()
}

#[inline(always)]
pub fn store_alloc<T: Clone + 'static>(store: &mut Store<T>, content: T) -> Location<T> {
    store.alloc(content)
}

#[inline(always)]
pub fn store_alloc_traced<T: Clone + 'static>(
    store: &mut Store<T>,
    content: T,
    trace: Trace<T>,
) -> Location<T> {
    store.alloc_traced(content, trace)
}

#[inline(always)]
pub fn store_set<T: Clone + 'static>(
    store: &mut Store<T>,
    location: &Location<T>,
    content: T,
) -> Option<()> {
    store.swap(location, content).map(drop)
}

#[inline(always)]
pub fn store_swap<T: Clone + 'static>(
    store: &mut Store<T>,
    location: &Location<T>,
    content: T,
) -> Option<T> {
    store.swap(location, content)
}
