//! Arrays, as tries of positions whose nodes are copied only when something else holds them.

use std::fmt;

use super::shared::compare_by_elements;
use super::{Shared, Trace, Tracer};

/// The library's `array`.
pub struct Array<T>(Option<Shared<Node<T>>>);

/// No node is empty, and only a last child is not full.
#[derive(Clone)]
enum Node<T> {
    Leaf(Vec<T>),
    Inner {
        len: usize,
        /// Each child has room for `1 << shift` elements.
        shift: u32,
        children: Vec<Shared<Node<T>>>,
    },
}

const BITS: u32 = 5;
const MASK: usize = (1 << BITS) - 1;

impl<T> Array<T> {
    #[inline]
    pub const fn new() -> Self {
        Array(None)
    }

    #[inline]
    pub fn len(&self) -> usize {
        match self.0.as_deref() {
            None => 0,
            Some(Node::Leaf(elements)) => elements.len(),
            Some(Node::Inner { len, .. }) => *len,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<&T> {
        let mut node = self.0.as_deref().filter(|_| index < self.len())?;
        loop {
            match node {
                Node::Leaf(elements) => return elements.get(index & MASK),
                Node::Inner { shift, children, .. } => node = &children[(index >> shift) & MASK],
            }
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        (0..).map_while(|index| self.get(index))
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

impl<T: Clone + 'static> Array<T> {
    #[inline]
    pub fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        let len = self.len();
        let mut node = self.0.as_mut().filter(|_| index < len)?;
        loop {
            match Shared::make_mut(node) {
                Node::Leaf(elements) => return elements.get_mut(index & MASK),
                Node::Inner { shift, children, .. } => {
                    node = &mut children[(index >> *shift) & MASK]
                }
            }
        }
    }

    pub fn push(&mut self, element: T) {
        let len = self.len();
        let mut root = self.0.take().unwrap_or_else(|| Node::empty(BITS));
        let bits = root.bits();
        if len == 1 << bits {
            root = Shared::new(Node::Inner { len, shift: bits, children: vec![root] });
        }
        let mut node = self.0.insert(root);
        loop {
            match Shared::make_mut(node) {
                Node::Leaf(elements) => return elements.push(element),
                Node::Inner { len, shift, children } => {
                    let index = *len >> *shift;
                    *len += 1;
                    if index == children.len() {
                        children.push(Node::empty(*shift));
                    }
                    node = &mut children[index];
                }
            }
        }
    }

    pub fn pop(&mut self) -> Option<T> {
        let root = Shared::make_mut(self.0.as_mut()?);
        let (element, is_emptied) = root.pop()?;
        match root {
            Node::Inner { children, .. } if children.len() == 1 => self.0 = children.pop(),
            _ if is_emptied => self.0 = None,
            _ => {}
        }
        Some(element)
    }
}

impl<T: Clone + 'static> Node<T> {
    /// A node with room for `1 << bits` elements, about to get its first.
    fn empty(bits: u32) -> Shared<Self> {
        Shared::new(match bits - BITS {
            0 => Node::Leaf(Vec::new()),
            shift => Node::Inner { len: 0, shift, children: Vec::new() },
        })
    }

    fn bits(&self) -> u32 {
        match self {
            Node::Leaf(_) => BITS,
            Node::Inner { shift, .. } => shift + BITS,
        }
    }

    /// The last element, and whether it was the only one.
    fn pop(&mut self) -> Option<(T, bool)> {
        match self {
            Node::Leaf(elements) => Some((elements.pop()?, elements.is_empty())),
            Node::Inner { len, children, .. } => {
                let (element, is_emptied) = Shared::make_mut(children.last_mut()?).pop()?;
                if is_emptied {
                    children.pop();
                }
                *len -= 1;
                Some((element, *len == 0))
            }
        }
    }
}

impl Tracer {
    pub fn array<T: 'static>(&mut self, array: &Array<T>, element: Trace<T>) {
        if let Some(root) = &array.0 {
            self.array_node(root, element);
        }
    }

    fn array_node<T: 'static>(&mut self, node: &Shared<Node<T>>, element: Trace<T>) {
        self.shared(node, move |node, tracer| match node {
            Node::Leaf(elements) => {
                tracer.spend(elements.len());
                elements.iter().for_each(|one| element(one, tracer));
            }
            Node::Inner { children, .. } => {
                children.iter().for_each(|child| tracer.array_node(child, element));
            }
        });
    }
}

compare_by_elements!(Array<T>);

impl<T> Clone for Array<T> {
    #[inline]
    fn clone(&self) -> Self {
        Array(self.0.clone())
    }
}

impl<T> Default for Array<T> {
    fn default() -> Self {
        Array::new()
    }
}

impl<T: Clone + 'static> FromIterator<T> for Array<T> {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        let mut array = Array::new();
        elements.into_iter().for_each(|element| array.push(element));
        array
    }
}

impl<T: fmt::Debug> fmt::Debug for Array<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::deeper(|| formatter.debug_list().entries(self.iter()).finish())
    }
}
