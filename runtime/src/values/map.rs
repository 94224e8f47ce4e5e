//! Ordered maps, as B-trees whose nodes are copied only when something else holds them. A small
//! map is a single leaf: a sorted vector.

use std::fmt;

use super::pointer::Row;
use super::shared::compare_by_elements;
use super::{Shared, Trace, Tracer};

/// The library's `map`.
pub struct Map<K, V>(Option<Shared<Node<K, V>>>);

/// No node is empty, and all leaves are at one depth.
#[derive(Clone)]
enum Node<K, V> {
    Leaf(Row<(K, V)>),
    /// The number of entries below, and each child with its least key.
    Inner(usize, Children<K, V>),
}

/// The most entries or children of a node.
const WIDTH: usize = 16;
/// Up to this many entries, testing each key for equality beats a search by order.
const SCANNED: usize = 8;

impl<K, V> Map<K, V> {
    #[inline]
    pub const fn new() -> Self {
        Map(None)
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.0.as_deref().map_or(0, Node::len)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// The entry with the least key.
    pub fn first(&self) -> Option<&(K, V)> {
        Some(self.0.as_ref()?.first())
    }

    /// The entry with the greatest key.
    pub fn last(&self) -> Option<&(K, V)> {
        Some(self.0.as_ref()?.last())
    }

    /// The entries, by rising key.
    pub fn iter(&self) -> impl Iterator<Item = &(K, V)> {
        let mut pending = Vec::from_iter(self.0.as_deref());
        let next_leaf = move || loop {
            match pending.pop()? {
                Node::Leaf(entries) => return Some(entries.iter()),
                Node::Inner(_, children) => {
                    pending.extend(children.iter().rev().map(|(_, child)| &**child));
                }
            }
        };
        std::iter::from_fn(next_leaf).flatten()
    }

    /// Folds the entries, by falling key.
    pub fn fold_back<R>(&self, start: R, mut fold: impl FnMut(R, &(K, V)) -> R) -> R {
        match &self.0 {
            Some(root) => root.fold_back(start, &mut fold),
            None => start,
        }
    }

    /// Whether one is an unchanged copy of the other, which takes no look at their contents.
    pub fn is_same(&self, other: &Self) -> bool {
        self.address() == other.address()
    }

    /// Zero if it is empty.
    #[doc(hidden)]
    pub fn address(&self) -> usize {
        self.0.as_ref().map_or(0, Shared::address)
    }

    /// Tells it from every other that is alive, if it has several holders.
    pub(crate) fn shared_address(&self) -> Option<usize> {
        self.0.as_ref().filter(|root| !Shared::is_unique(root)).map(Shared::address)
    }
}

impl<K: Ord, V> Map<K, V> {
    #[inline(always)]
    pub fn get(&self, key: &K) -> Option<&V> {
        match self.0.as_deref()? {
            Node::Leaf(entries) if entries.len() <= SCANNED => {
                scan(entries.iter().map(|(key, value)| (key, value)), key)
            }
            root => root.get(key),
        }
    }

    /// The entry with the greatest key below this one.
    pub fn before(&self, key: &K) -> Option<&(K, V)> {
        let mut node = self.0.as_deref()?;
        loop {
            match node {
                Node::Leaf(entries) => return entries[..count_below(entries, key)].last(),
                Node::Inner(_, children) => {
                    node = &children[..count_below(children, key)].last()?.1;
                }
            }
        }
    }

    /// The entry with the least key above this one.
    pub fn after(&self, key: &K) -> Option<&(K, V)> {
        let mut node = self.0.as_deref()?;
        let mut to_the_right = None;
        loop {
            match node {
                Node::Leaf(entries) => {
                    let here = entries.get(count_while(entries, |other| other.cmp(key).is_le()));
                    return here.or_else(|| to_the_right.map(Node::first));
                }
                Node::Inner(_, children) => {
                    let index = child_for(children, key);
                    let sibling = children.get(index + 1).map(|child| &*child.1);
                    to_the_right = sibling.or(to_the_right);
                    node = &children[index].1;
                }
            }
        }
    }
}

impl<K: Ord + Clone + 'static, V: Clone + 'static> Map<K, V> {
    #[inline(always)]
    pub fn insert(&mut self, key: K, value: V) {
        if let Some(Node::Leaf(entries)) = self.0.as_mut().and_then(Shared::unique_mut)
            && entries.len() <= SCANNED
            && let Some(old) = scan(entries.iter_mut().map(|(key, value)| (&*key, value)), &key)
        {
            *old = value;
        } else {
            self.insert_anywhere(key, value);
        }
    }

    pub fn remove(&mut self, key: &K) {
        if self.get(key).is_none() {
            return;
        }
        let Some(root) = &mut self.0 else { return };
        let root = Shared::make_mut(root);
        root.remove(key);
        match root {
            Node::Leaf(entries) if entries.is_empty() => self.0 = None,
            Node::Inner(_, children) if children.len() == 1 => {
                self.0 = Some(children.remove(0).1);
            }
            _ => {}
        }
    }

    #[inline(never)]
    fn insert_anywhere(&mut self, key: K, value: V) {
        let Some(root) = &mut self.0 else {
            self.0 = Some(Shared::new(Node::Leaf(Row::of((key, value)))));
            return;
        };
        Node::insert(root, key, value);
        if root.width() > WIDTH {
            let mut children = Row::of((root.least_key().clone(), root.clone()));
            let len = root.len();
            self.0 = None;
            split(&mut children, 0);
            self.0 = Some(Shared::new(Node::Inner(len, children)));
        }
    }
}

impl<K, V> Node<K, V> {
    #[inline]
    fn len(&self) -> usize {
        match self {
            Node::Leaf(entries) => entries.len(),
            Node::Inner(len, _) => *len,
        }
    }

    fn width(&self) -> usize {
        match self {
            Node::Leaf(entries) => entries.len(),
            Node::Inner(_, children) => children.len(),
        }
    }

    fn fold_back<R>(&self, start: R, fold: &mut impl FnMut(R, &(K, V)) -> R) -> R {
        match self {
            Node::Leaf(entries) => entries.iter().rfold(start, fold),
            Node::Inner(_, children) => {
                (children.iter()).rfold(start, |folded, child| child.1.fold_back(folded, fold))
            }
        }
    }

    fn least_key(&self) -> &K {
        match self {
            Node::Leaf(entries) => &entries[0].0,
            Node::Inner(_, children) => &children[0].0,
        }
    }

    fn first(&self) -> &(K, V) {
        match self {
            Node::Leaf(entries) => &entries[0],
            Node::Inner(_, children) => children[0].1.first(),
        }
    }

    fn last(&self) -> &(K, V) {
        match self {
            Node::Leaf(entries) => &entries[entries.len() - 1],
            Node::Inner(_, children) => children[children.len() - 1].1.last(),
        }
    }
}

impl<K: Ord, V> Node<K, V> {
    #[inline(never)]
    fn get(&self, key: &K) -> Option<&V> {
        let mut node = self;
        loop {
            match node {
                Node::Leaf(entries) => return Some(&entries[position(entries, key).ok()?].1),
                Node::Inner(_, children) => node = &children[child_for(children, key)].1,
            }
        }
    }
}

impl<K: Ord + Clone + 'static, V: Clone + 'static> Node<K, V> {
    /// Says whether the key is new. It may leave this node one too wide, for the parent to split.
    fn insert(this: &mut Shared<Self>, key: K, value: V) -> bool {
        if let (Node::Leaf(entries), false) = (&**this, Shared::is_unique(this)) {
            // An environment is extended far more often than it is owned: copy it just once.
            *this = Shared::new(Node::Leaf(entries.copy_with_room(1)));
        }
        match Shared::make_mut(this) {
            Node::Leaf(entries) => match position(entries, &key) {
                Ok(index) => {
                    entries[index].1 = value;
                    false
                }
                Err(index) => {
                    entries.insert(index, (key, value));
                    true
                }
            },
            Node::Inner(len, children) => {
                let index = child_for(children, &key);
                if index == 0 && key < children[0].0 {
                    children[0].0 = key.clone();
                }
                let is_new = Node::insert(&mut children[index].1, key, value);
                *len += usize::from(is_new);
                if children[index].1.width() > WIDTH {
                    split(children, index);
                }
                is_new
            }
        }
    }

    /// Removes a key that is present. It may leave this node narrow, for the parent to merge.
    fn remove(&mut self, key: &K) {
        match self {
            Node::Leaf(entries) => drop(entries.remove(count_below(entries, key))),
            Node::Inner(len, children) => {
                *len -= 1;
                let index = child_for(children, key);
                let (least, child) = &mut children[index];
                Shared::make_mut(child).remove(key);
                *least = child.least_key().clone();
                if child.width() < WIDTH / 4 {
                    merge(children, index.saturating_sub(1));
                }
            }
        }
    }
}

type Children<K, V> = Row<(K, Shared<Node<K, V>>)>;

/// Cuts a child in two.
fn split<K: Clone + 'static, V: Clone + 'static>(children: &mut Children<K, V>, index: usize) {
    let right = match Shared::make_mut(&mut children[index].1) {
        Node::Leaf(entries) => Node::Leaf(entries.split_in_half()),
        Node::Inner(len, grandchildren) => {
            let moved = grandchildren.split_in_half();
            let moved_len = moved.iter().map(|child| child.1.len()).sum();
            *len -= moved_len;
            Node::Inner(moved_len, moved)
        }
    };
    children.insert(index + 1, (right.least_key().clone(), Shared::new(right)));
}

/// Joins a child with the next, and shares their contents out again if that is too many.
fn merge<K: Clone + 'static, V: Clone + 'static>(children: &mut Children<K, V>, index: usize) {
    let right = Shared::into_inner(children.remove(index + 1).1);
    match (Shared::make_mut(&mut children[index].1), right) {
        (Node::Leaf(entries), Node::Leaf(more)) => entries.append(more),
        (Node::Inner(len, grandchildren), Node::Inner(more_len, more)) => {
            *len += more_len;
            grandchildren.append(more);
        }
        _ => unreachable!("siblings have the same height"),
    }
    if children[index].1.width() > WIDTH {
        split(children, index);
    }
}

/// A loop, because the compiler leaves an iterator's search as a call.
#[inline(always)]
fn scan<'a, K: Eq + 'a, V>(entries: impl Iterator<Item = (&'a K, V)>, key: &K) -> Option<V> {
    for (other, value) in entries {
        if other == key {
            return Some(value);
        }
    }
    None
}

#[inline(always)]
fn position<K: Ord, T>(items: &[(K, T)], key: &K) -> Result<usize, usize> {
    let index = count_below(items, key);
    match items.get(index) {
        Some(item) if item.0 == *key => Ok(index),
        _ => Err(index),
    }
}

#[inline(always)]
fn count_below<K: Ord, T>(items: &[(K, T)], key: &K) -> usize {
    count_while(items, |other| other.cmp(key).is_lt())
}

#[inline(always)]
fn child_for<K: Ord, T>(children: &[(K, T)], key: &K) -> usize {
    count_while(&children[1..], |other| other.cmp(key).is_le())
}

/// The length of the prefix whose keys pass. On a node's few keys, striding by four takes about as
/// many tests as bisection, and the processor predicts them far better.
#[inline(always)]
fn count_while<K, T>(items: &[(K, T)], passes: impl Fn(&K) -> bool) -> usize {
    let passes_at = |index: usize| items.get(index).is_some_and(|item| passes(&item.0));
    let mut count = 0;
    while passes_at(count + 3) {
        count += 4;
    }
    while passes_at(count) {
        count += 1;
    }
    count
}

impl Tracer {
    pub fn map<K: 'static, V: 'static>(&mut self, map: &Map<K, V>, key: Trace<K>, value: Trace<V>) {
        if let Some(root) = &map.0 {
            self.map_node(root, key, value);
        }
    }

    fn map_node<K: 'static, V: 'static>(
        &mut self,
        node: &Shared<Node<K, V>>,
        key: Trace<K>,
        value: Trace<V>,
    ) {
        self.shared(node, move |node, tracer| match node {
            Node::Leaf(entries) => entries.iter().for_each(|entry| {
                tracer.spend(1);
                key(&entry.0, tracer);
                value(&entry.1, tracer);
            }),
            Node::Inner(_, children) => children.iter().for_each(|(least, child)| {
                key(least, tracer);
                tracer.map_node(child, key, value);
            }),
        });
    }
}

compare_by_elements!(Map<K, V>);

impl<K, V> Clone for Map<K, V> {
    #[inline]
    fn clone(&self) -> Self {
        Map(self.0.clone())
    }
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Map::new()
    }
}

impl<K: Ord + Clone + 'static, V: Clone + 'static> FromIterator<(K, V)> for Map<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Map::new();
        for (key, value) in entries {
            map.insert(key, value);
        }
        map
    }
}

impl<K: fmt::Debug, V: fmt::Debug> fmt::Debug for Map<K, V> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entries = self.iter().map(|(key, value)| (key, value));
        super::deeper(|| formatter.debug_map().entries(entries).finish())
    }
}
