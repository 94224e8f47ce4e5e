//! Takes a value apart by a production's meaning.

use super::grammar::{Meaning, Production};
use super::schema::{Kind, Schema};
use super::tree::{Node, NodeId, Tree};

/// A node, or an entry of a map, which a notation sees as a pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Subject {
    Node(NodeId),
    Entry([NodeId; 2]),
}

impl Subject {
    pub fn nodes(&self) -> &[NodeId] {
        match self {
            Subject::Node(id) => std::slice::from_ref(id),
            Subject::Entry(parts) => parts,
        }
    }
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

/// What a repetition repeats.
pub(super) struct Elements {
    pub elements: Vec<Subject>,
    /// The metavariable that stands for any others.
    pub rest: Option<Subject>,
    /// For entries, the map's.
    pub ty: u32,
}

/// The elements of a list, an option, an array or a map of type `ty`.
pub(super) fn elements(schema: &Schema, tree: &Tree, id: NodeId, ty: u32) -> Elements {
    let children = tree.children(id);
    let nodes = |ids: &[NodeId]| ids.iter().copied().map(Subject::Node).collect();
    let (elements, rest, ty) = match (tree.node(id), schema.kind(ty)) {
        (Node::Map, _) => {
            let entries = children.chunks_exact(2).map(|it| Subject::Entry([it[0], it[1]]));
            (entries.collect(), None, ty)
        }
        (Node::Array, &Kind::Array { element }) => (nodes(children), None, element),
        (Node::Construct(_), Kind::Variant(_, constructors)) => {
            let element = schema.constructor(constructors[1]).fields[0];
            let (elements, tail) =
                if schema.is_option(ty) { (children.to_vec(), None) } else { spine(tree, id) };
            (nodes(&elements), tail, element)
        }
        _ if schema.is_option(ty) => (nodes(&[id]), None, ty),
        _ => (Vec::new(), Some(id), ty),
    };
    Elements { elements, rest: rest.map(Subject::Node), ty }
}

/// The elements of a list, and the metavariable that stands for its tail, if any.
pub(super) fn spine(tree: &Tree, mut id: NodeId) -> (Vec<NodeId>, Option<NodeId>) {
    let mut elements = Vec::new();
    while let &[head, tail] = tree.children(id) {
        elements.push(head);
        id = tail;
    }
    (elements, matches!(tree.node(id), Node::Metavariable(_)).then_some(id))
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
