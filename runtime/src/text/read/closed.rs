//! Refuses a free variable in constructor syntax. The productions say what binds and what is bound.

use std::ops::Range;

use super::super::annex::{Slot, SortId};
use super::super::binding::names_in;
use super::super::choice::{Catalogue, Chooser};
use super::super::grammar::{Meaning, Production, Reading};
use super::super::lexicon::Lexicon;
use super::super::matching::{Subject, take_apart};
use super::super::pace::Pace;
use super::super::schema::Schema;
use super::super::scope::Scope;
use super::super::tree::{Node, NodeId, Tree};
use super::error::ReadError;

pub(super) fn check(
    schema: &Schema,
    (tree, ty): (&Tree, u32),
    places: &[Range<usize>],
    pace: &mut Pace,
) -> Result<(), ReadError> {
    let grammar = &schema.grammar;
    let scoping: Vec<(u32, &Production)> =
        (0..).zip(&grammar.productions).filter(|(_, it)| has_scoping(it)).collect();
    if grammar.open_programs || scoping.is_empty() {
        return Ok(());
    }
    let (lexicon, catalogue) = (Lexicon::new(schema, ty), Catalogue::new(schema));
    let (annex, chooser) = (&lexicon.annex, Chooser::new(&catalogue, &lexicon, tree, &|_| false));
    let mut scope = Scope::default();
    let mut visits = vec![Visit { id: tree.root(), slot: None, size: 0, names: Vec::new() }];
    while let Some(Visit { id, slot, size, names }) = visits.pop() {
        pace.steps(1 + names.len())?;
        scope.leave(size);
        names.into_iter().for_each(|(sort, name)| scope.bind(sort, name));
        if let Some(slot) = slot {
            check_use(&scope, tree.node(id), slot, places[id.index()].clone())?;
        }
        let size = scope.size();
        let fitting = (scoping.iter()).find_map(|&(number, production)| {
            Some((number, take_apart(tree, production, Subject::Node(id))?))
        });
        let Some((production, fillings)) = fitting else {
            let children = tree.children(id).iter().rev();
            visits.extend(children.map(|&id| Visit { id, slot, size, names: Vec::new() }));
            continue;
        };
        for (slot, filling) in annex.slots(grammar, production).zip(&fillings).rev() {
            let Some(Subject::Node(id)) = *filling else {
                continue;
            };
            let bound = slot.binders.iter().map(|&binder| binder as usize).flat_map(|binder| {
                names_in(&chooser, annex.slot(grammar, production, binder), fillings[binder])
            });
            let names = bound.flatten().map(|it| (it.sort, it.name(tree).unwrap_or_default()));
            visits.push(Visit { id, slot: Some(slot), size, names: names.collect() });
        }
    }
    Ok(())
}

/// A node to look at, under the first `size` names of the scope and then `names`.
struct Visit<'a> {
    id: NodeId,
    slot: Option<Slot<'a>>,
    size: usize,
    names: Vec<(SortId, &'a str)>,
}

fn has_scoping(production: &Production) -> bool {
    let mut holes = production.holes.iter();
    production.readable
        && matches!(production.meaning, Meaning::Construct(..))
        && holes.any(|hole| {
            !hole.binders.is_empty() || matches!(hole.reading, Reading::Name | Reading::Index)
        })
}

fn check_use(scope: &Scope, node: &Node, slot: Slot, place: Range<usize>) -> Result<(), ReadError> {
    let (sort, depth) = (slot.detail.sort, scope.depth(slot.detail.sort));
    match (slot.reading, node) {
        (Reading::Name, Node::String(name)) if scope.index(sort, name).is_none() => {
            Err(ReadError::unbound(place, name, sort, scope))
        }
        (Reading::Index, Node::Int(index))
            if !usize::try_from(index).is_ok_and(|index| index < depth) =>
        {
            let binders = if depth == 1 { "binder" } else { "binders" };
            let own = if depth < scope.size() { " of its sort" } else { "" };
            let note = format!("it is under {depth} {binders}{own}, and indices count from 0");
            Err(ReadError::free_variable(place, &index.to_string()).note(note))
        }
        _ => Ok(()),
    }
}
