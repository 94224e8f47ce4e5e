//! A low estimate of the length of a text, so that printing a value whose sharing hides an
//! impossible size stops before it starts.

use std::collections::HashSet;

use super::super::grammar::Meaning;
use super::super::schema::{Schema, Syntax};
use super::super::tree::{Node, Tree};

/// A byte for each phrase that joins two parts.
pub(super) fn estimate(schema: &Schema, tree: &Tree, syntax: Syntax) -> usize {
    let grammar = &schema.grammar;
    let (mut hiding, mut nodes_in_a_phrase) = (HashSet::new(), 1);
    for production in grammar.productions.iter().filter(|_| syntax == Syntax::Notation) {
        nodes_in_a_phrase = constructors(&production.meaning).max(nodes_in_a_phrase);
        if let Meaning::Construct(top, _) = production.meaning
            && !production.shows_all()
        {
            hiding.insert(top);
        }
    }
    let mut joins: Vec<usize> = Vec::with_capacity(tree.ids().len());
    for id in tree.ids() {
        let children = match tree.node(id) {
            Node::Construct(constructor) if hiding.contains(constructor) => &[],
            _ => tree.children(id),
        };
        let below = children.iter().map(|child| joins[child.index()]);
        joins.push(below.fold(usize::from(children.len() > 1), usize::saturating_add));
    }
    joins.last().map_or(0, |joins| joins / nodes_in_a_phrase)
}

fn constructors(meaning: &Meaning) -> usize {
    match meaning {
        Meaning::Construct(_, fields) => 1 + fields.iter().map(constructors).sum::<usize>(),
        _ => 0,
    }
}
