//! The names that a binder's value holds: those that reading its text would bind, in that order.

use super::annex::{Slot, SortId};
use super::choice::Chooser;
use super::grammar::Reading;
use super::matching::{Subject, elements};
use super::tree::{Node, NodeId, Tree};

#[derive(Clone, Copy)]
pub(super) struct Bound {
    pub sort: SortId,
    /// None for a name that the meaning drops.
    pub node: Option<NodeId>,
}

impl Bound {
    pub fn name(self, tree: &Tree) -> Option<&str> {
        match tree.node(self.node?) {
            Node::String(name) => Some(name),
            _ => None,
        }
    }
}

/// The names in what fills `slot`, one step of the search at a time: a step may find none.
pub(super) fn names_in<'a>(
    chooser: &'a Chooser<'a>,
    slot: Slot<'a>,
    filling: Option<Subject>,
) -> impl Iterator<Item = Option<Bound>> {
    let mut pending = vec![Step::Hole(slot, filling, Vec::new())];
    std::iter::from_fn(move || {
        let (step, first) = (pending.pop()?, pending.len());
        let found = step.take(chooser, &mut pending);
        pending[first..].reverse();
        Some(found)
    })
}

enum Step<'a> {
    /// With the notations that have handed the value on.
    Hole(Slot<'a>, Option<Subject>, Vec<u32>),
    /// One element of a repetition, or all of any other hole.
    Part(Slot<'a>, Subject, Vec<u32>),
    /// A value that no production fits, whose every string counts.
    Unwritten(NodeId),
}

impl<'a> Step<'a> {
    fn take(self, chooser: &'a Chooser<'a>, next: &mut Vec<Step<'a>>) -> Option<Bound> {
        let Chooser { schema, tree, lexicon, .. } = *chooser;
        match self {
            Step::Hole(slot, None, _) => return Some(Bound { sort: slot.detail.sort, node: None }),
            Step::Hole(slot, Some(Subject::Node(id)), _) if slot.separator.is_some() => {
                let all = elements(schema, tree, id, slot.ty);
                let parts = all.elements.into_iter().chain(all.rest);
                next.extend(parts.map(|part| Step::Part(slot, part, Vec::new())));
            }
            Step::Hole(slot, Some(subject), passed) => next.push(Step::Part(slot, subject, passed)),
            Step::Part(slot, subject, mut passed) => match (slot.reading, subject) {
                (Reading::Identifier, Subject::Node(id)) => {
                    return Some(Bound { sort: slot.detail.sort, node: Some(id) });
                }
                (Reading::Notation(notation), _)
                    if let Some((id, fillings)) =
                        chooser.choose(notation, subject, &mut passed) =>
                {
                    passed.push(notation);
                    for (slot, part) in lexicon.annex.slots(&schema.grammar, id).zip(fillings) {
                        let passed = if part == Some(subject) { &passed[..] } else { &[] };
                        next.push(Step::Hole(slot, part, passed.to_vec()));
                    }
                }
                (Reading::Notation(_) | Reading::Unwritten, _) => {
                    next.extend(subject.nodes().iter().copied().map(Step::Unwritten));
                }
                _ => {}
            },
            Step::Unwritten(id) => match tree.node(id) {
                Node::String(_) | Node::Metavariable(_) => {
                    return Some(Bound { sort: None, node: Some(id) });
                }
                _ => next.extend(tree.children(id).iter().copied().map(Step::Unwritten)),
            },
        }
        None
    }
}
