//! Compares and hashes a value in time that follows its size in memory, not its size as a tree.
//!
//! A walk counts its work. A node that has several holders and took much work is remembered until
//! the walk ends, so a walk over small or unshared values never touches a table.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hasher};

use super::{Shared, deeper};

/// Less work than this is done again.
const WORTH_REMEMBERING: u64 = 256;

thread_local! {
    /// Zero between two walks.
    static WORK: Cell<u64> = const { Cell::new(0) };
    static REMEMBERS: Cell<bool> = const { Cell::new(false) };
    static MEMO: RefCell<Memo> = RefCell::default();
}

/// By address: the values that a walk borrows stay where they are.
#[derive(Default)]
struct Memo {
    /// Each node leads to an equal one, and so to the one that stands for its class. A difference
    /// ends the walk, and needs no record.
    equals: HashMap<usize, usize>,
    digests: HashMap<usize, u64>,
}

/// What `contents` finds of two nodes with `width` elements, which is `equal` if they are.
#[inline(always)]
pub(super) fn compare<Node, Verdict: Copy + PartialEq>(
    (left, right): (&Shared<Node>, &Shared<Node>),
    width: usize,
    equal: Verdict,
    contents: impl FnOnce() -> Verdict,
) -> Verdict {
    if Shared::ptr_eq(left, right) {
        return equal;
    }
    let is_shared = !Shared::is_unique(left) || !Shared::is_unique(right);
    let (left, right) = (Shared::address(left), Shared::address(right));
    let recall = move |memo: &mut Memo| (memo.class(left) == memo.class(right)).then_some(equal);
    visit(is_shared, width, recall, contents, move |memo, verdict| {
        if verdict == equal {
            memo.unite(left, right);
        }
    })
}

/// The hash of all that `contents` writes of a node with `width` elements.
pub(super) fn digest<Node>(
    node: &Shared<Node>,
    width: usize,
    contents: impl FnOnce(&mut DefaultHasher),
) -> u64 {
    let address = Shared::address(node);
    let compute = || {
        let mut hasher = DefaultHasher::new();
        contents(&mut hasher);
        hasher.finish()
    };
    let recall = |memo: &mut Memo| memo.digests.get(&address).copied();
    visit(!Shared::is_unique(node), width, recall, compute, |memo, digest| {
        memo.digests.insert(address, digest);
    })
}

#[inline(always)]
fn visit<Answer: Copy>(
    is_shared: bool,
    width: usize,
    recall: impl FnOnce(&mut Memo) -> Option<Answer>,
    compute: impl FnOnce() -> Answer,
    remember: impl FnOnce(&mut Memo, Answer),
) -> Answer {
    let before = WORK.replace(WORK.get() + 1);
    let _walk = (before == 0).then(|| Walk);
    if REMEMBERS.get()
        && is_shared
        && let Some(answer) = with_memo(recall).flatten()
    {
        return answer;
    }
    WORK.set(before + 1 + width as u64);
    let answer = deeper(compute);
    if WORK.get() - before > WORTH_REMEMBERING && is_shared && before > 0 {
        WORK.set(before + 1);
        REMEMBERS.set(true);
        with_memo(move |memo| remember(memo, answer));
    }
    answer
}

/// There is none while the thread ends.
#[cold]
#[inline(never)]
fn with_memo<R>(work: impl FnOnce(&mut Memo) -> R) -> Option<R> {
    MEMO.try_with(|memo| work(&mut memo.borrow_mut())).ok()
}

/// Forgets a walk when it ends, even in a panic.
struct Walk;

impl Drop for Walk {
    #[inline]
    fn drop(&mut self) {
        WORK.set(0);
        if REMEMBERS.replace(false) {
            with_memo(std::mem::take);
        }
    }
}

impl Memo {
    fn class(&mut self, mut node: usize) -> usize {
        while let Some(&next) = self.equals.get(&node) {
            let Some(&further) = self.equals.get(&next) else { return next };
            self.equals.insert(node, further);
            node = further;
        }
        node
    }

    fn unite(&mut self, left: usize, right: usize) {
        let (left, right) = (self.class(left), self.class(right));
        if left != right {
            self.equals.insert(left, right);
        }
    }
}
