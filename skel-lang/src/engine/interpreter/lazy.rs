//! Values that are decided only when a run looks at them, so that a tester learns what it read.
//!
//! The machine meets one only on paths that other values never take, and pays nothing for them.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;

use skel_runtime::Shared;

use super::value::{Held, Value};

/// Decides lazy values.
pub trait Oracle {
    /// The value of this number. It is not lazy itself, though its parts may be. `rival` is what
    /// the run is comparing it with.
    fn decide(self: Rc<Self>, number: u32, rival: Option<&Value>) -> Value;
}

pub struct Lazy {
    oracle: Rc<dyn Oracle>,
    number: u32,
    decided: OnceCell<Value>,
}

impl Value {
    pub fn lazy(oracle: Rc<dyn Oracle>, number: u32) -> Value {
        Value::Lazy(Shared::new(Lazy { oracle, number, decided: OnceCell::new() }))
    }

    /// The same value, which is not lazy.
    pub fn decided(&self) -> &Value {
        self.decided_against(None)
    }

    fn decided_against(&self, rival: Option<&Value>) -> &Value {
        let Value::Lazy(lazy) = self else { return self };
        lazy.decided.get_or_init(|| lazy.oracle.clone().decide(lazy.number, rival))
    }
}

#[cold]
#[inline(never)]
pub(super) fn rank(value: &Value) -> usize {
    value.decided().rank()
}

#[cold]
#[inline(never)]
pub(super) fn fields(value: &Value) -> &[Value] {
    value.decided().fields()
}

/// For a value that is not of the variant that its type calls for.
#[cold]
#[inline(never)]
pub(super) fn lent<Inner: Held>(value: &Value) -> &Inner {
    assert!(matches!(value, Value::Lazy(_)), "core is well typed");
    Inner::lent(value.decided())
}

#[cold]
#[inline(never)]
pub(super) fn taken<Inner: Held + Clone>(value: Value) -> Inner {
    lent::<Inner>(&value).clone()
}

/// For two values of which at least one is lazy.
#[cold]
#[inline(never)]
pub(super) fn compare(left: &Value, right: &Value) -> Ordering {
    match (left, right) {
        (Value::Lazy(left), Value::Lazy(right)) if Shared::ptr_eq(left, right) => Ordering::Equal,
        (_, Value::Lazy(lazy)) if lazy.decided.get().is_none() => {
            let left = left.decided();
            left.cmp(right.decided_against(Some(left)))
        }
        _ => {
            let right = right.decided();
            left.decided_against(Some(right)).cmp(right)
        }
    }
}

impl PartialEq for Lazy {
    fn eq(&self, other: &Lazy) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Lazy {}

impl fmt::Debug for Lazy {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.decided.fmt(formatter)
    }
}
