//! Takes a value apart by a production's meaning.

use super::grammar::{Meaning, Production};
use super::tree::{Node, NodeId, Tree};

/// A node, or an entry of a map, which a notation sees as a pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Subject {
    Node(NodeId),
    Entry([NodeId; 2]),
}

/// What fills each hole. A binder whose name the meaning drops has nothing.
pub(super) type Fillings = Vec<Option<Subject>>;

pub(super) fn take_apart(
    tree: &Tree,
    production: &Production,
    subject: Subject,
) -> Option<Fillings> {
    // Most productions fail at their outermost constructor, before anything is allocated.
    let mut fillings = Vec::new();
    fill(tree, &production.meaning, subject, &mut fillings).then(|| {
        fillings.resize(production.holes.len(), None);
        fillings
    })
}

/// The names that a binder's value holds, from left to right.
pub(super) fn names_in(tree: &Tree, binder: NodeId) -> Vec<&str> {
    let (mut names, mut pending) = (Vec::new(), vec![binder]);
    while let Some(id) = pending.pop() {
        match tree.node(id) {
            Node::String(name) | Node::Metavariable(name) => names.push(name.as_str()),
            _ => pending.extend(tree.children(id).iter().rev()),
        }
    }
    names
}

fn fill(tree: &Tree, meaning: &Meaning, subject: Subject, fillings: &mut Fillings) -> bool {
    let mut fill_all = |meanings: &[Meaning], parts: &[NodeId]| {
        (meanings.iter().zip(parts))
            .all(|(meaning, &part)| fill(tree, meaning, Subject::Node(part), fillings))
    };
    match (meaning, subject) {
        (Meaning::Any, _) => true,
        (Meaning::Construct(_, fields), Subject::Entry(parts)) => fill_all(fields, &parts),
        (Meaning::Construct(constructor, fields), Subject::Node(id)) => {
            *tree.node(id) == Node::Construct(*constructor) && fill_all(fields, tree.children(id))
        }
        (Meaning::Int(wanted), Subject::Node(id)) => {
            matches!(tree.node(id), Node::Int(found) if wanted.parse().as_ref() == Ok(found))
        }
        (Meaning::String(wanted), Subject::Node(id)) => {
            matches!(tree.node(id), Node::String(found) if found == wanted)
        }
        (Meaning::Int(_) | Meaning::String(_), Subject::Entry(_)) => false,
        (&Meaning::Hole(hole), _) => {
            fillings.resize(fillings.len().max(hole as usize + 1), None);
            match (fillings[hole as usize].replace(subject), subject) {
                (Some(Subject::Node(earlier)), Subject::Node(id)) => {
                    earlier == id || tree.same(earlier, tree, id)
                }
                _ => true,
            }
        }
    }
}
