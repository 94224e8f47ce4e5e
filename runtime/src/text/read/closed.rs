//! Refuses a free variable in constructor syntax. The productions say what binds and what is bound.

use std::ops::Range;

use super::super::grammar::{Meaning, Production, Reading};
use super::super::matching::{Subject, names_in, take_apart};
use super::super::schema::Schema;
use super::super::scope::Scope;
use super::super::tree::{Node, NodeId, Tree};
use super::error::ReadError;

pub(super) fn check(
    schema: &Schema,
    tree: &Tree,
    places: &[Range<usize>],
) -> Result<(), ReadError> {
    let scoping: Vec<&Production> =
        schema.grammar.productions.iter().filter(|production| has_scoping(production)).collect();
    if schema.grammar.open_programs || scoping.is_empty() {
        return Ok(());
    }
    let mut scope = Scope::default();
    let mut visits = vec![Visit { id: tree.root(), reading: None, depth: 0, names: Vec::new() }];
    while let Some(Visit { id, reading, depth, names }) = visits.pop() {
        scope.leave(depth);
        names.into_iter().for_each(|name| scope.bind(name));
        check_use(&scope, tree.node(id), reading, places[id.index()].clone())?;
        let depth = scope.depth();
        let fitting = (scoping.iter()).find_map(|&production| {
            Some((production, take_apart(tree, production, Subject::Node(id))?))
        });
        let Some((production, fillings)) = fitting else {
            let children = tree.children(id).iter().rev();
            visits.extend(children.map(|&id| Visit { id, reading, depth, names: Vec::new() }));
            continue;
        };
        for (hole, filling) in production.holes.iter().zip(&fillings).rev() {
            let Some(Subject::Node(id)) = *filling else {
                continue;
            };
            let names = hole.binders.iter().flat_map(|&binder| match fillings[binder as usize] {
                Some(Subject::Node(binder)) => names_in(tree, binder),
                _ => vec![""],
            });
            visits.push(Visit { id, reading: Some(hole.reading), depth, names: names.collect() });
        }
    }
    Ok(())
}

/// A node to look at, under the first `depth` names of the scope and then `names`.
struct Visit<'a> {
    id: NodeId,
    reading: Option<Reading>,
    depth: usize,
    names: Vec<&'a str>,
}

fn has_scoping(production: &Production) -> bool {
    let mut holes = production.holes.iter();
    production.readable
        && matches!(production.meaning, Meaning::Construct(..))
        && holes.any(|hole| {
            !hole.binders.is_empty() || matches!(hole.reading, Reading::Name | Reading::Index)
        })
}

fn check_use(
    scope: &Scope,
    node: &Node,
    reading: Option<Reading>,
    place: Range<usize>,
) -> Result<(), ReadError> {
    match (reading, node) {
        (Some(Reading::Name), Node::String(name)) if scope.index(name).is_none() => {
            Err(ReadError::free_variable(place, name).suggest(name, scope.names()))
        }
        (Some(Reading::Index), Node::Int(index))
            if !usize::try_from(index).is_ok_and(|index| index < scope.depth()) =>
        {
            let binders = if scope.depth() == 1 { "binder" } else { "binders" };
            let note = format!("it is under {} {binders}, and indices count from 0", scope.depth());
            Err(ReadError::free_variable(place, &index.to_string()).note(note))
        }
        _ => Ok(()),
    }
}
