//! Chooses the procedures: the functions whose calls become steps.

use std::collections::BTreeSet;

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use petgraph::visit::{Dfs, GraphRef, IntoNeighbors, Reversed, Visitable};
use skel_lang::Diagnostic;
use skel_lang::core::{Action, Body, Form, Function, FunctionId, Origin, Semantics, Skeleton};

use crate::skeletons::visit_stepping;

type CallGraph = DiGraphMap<FunctionId, ()>;

/// The hooks and the functions named, or else the recursive ones; and all that lie between them.
pub fn procedures(
    semantics: &Semantics,
    names: &[String],
) -> Result<BTreeSet<FunctionId>, Diagnostic> {
    // An instance is opaque, so that one derivation holds for them all.
    let graph = call_graph(semantics, |function| function.origin != Origin::Instance);
    let mut seeds: Vec<FunctionId> = eligible(semantics)
        .filter(|(_, function)| matches!(function.form, Form::Hook | Form::Procedure))
        .map(|(id, _)| id)
        .collect();
    for name in names {
        seeds.extend(named(semantics, name)?);
    }
    if seeds.is_empty() {
        let is_cycle =
            |group: &Vec<FunctionId>| group.len() > 1 || graph.contains_edge(group[0], group[0]);
        seeds.extend(kosaraju_scc(&graph).into_iter().filter(is_cycle).flatten());
        seeds.retain(|&id| is_eligible(&semantics.functions[id]));
    }
    Ok(&reachable(&graph, &seeds) & &reachable(Reversed(&graph), &seeds))
}

/// Adds the entry to `chosen`, with every function on a call path from it to one of them.
pub(crate) fn add_entry(semantics: &Semantics, chosen: &mut BTreeSet<FunctionId>) {
    let Some(entry) = semantics.entry else { return };
    let graph = call_graph(semantics, |function| matches!(function.body, Body::Skeleton(_)));
    let ends = Vec::from_iter(chosen.iter().copied().chain([entry.function]));
    let between = &reachable(&graph, &[entry.function]) & &reachable(Reversed(&graph), &ends);
    let has_rules = |id: &FunctionId| matches!(semantics.functions[*id].body, Body::Skeleton(_));
    chosen.extend(between.into_iter().filter(has_rules));
}

/// `functions`, and every function that may come to call one of them.
pub(crate) fn callers(semantics: &Semantics, functions: &[FunctionId]) -> BTreeSet<FunctionId> {
    reachable(Reversed(&call_graph(semantics, |_| true)), functions)
}

pub(crate) fn call_graph(semantics: &Semantics, is_open: impl Fn(&Function) -> bool) -> CallGraph {
    let mut graph = CallGraph::new();
    for (caller, function) in semantics.functions.iter_enumerated() {
        graph.add_node(caller);
        let Body::Skeleton(body) = &function.body else {
            continue;
        };
        for element in
            Some(body).filter(|_| is_open(function)).into_iter().flat_map(Skeleton::elements)
        {
            visit_stepping(element, &mut |element| {
                if let Action::Call(callee, _) = element.action {
                    graph.add_edge(caller, callee, ());
                }
            });
        }
    }
    graph
}

fn reachable<Graph>(graph: Graph, starts: &[FunctionId]) -> BTreeSet<FunctionId>
where
    Graph: GraphRef + IntoNeighbors + Visitable<NodeId = FunctionId>,
{
    let mut search = Dfs::from_parts(starts.to_vec(), graph.visit_map());
    std::iter::from_fn(|| search.next(graph)).collect()
}

fn is_eligible(function: &Function) -> bool {
    function.origin == Origin::Semantics && matches!(function.body, Body::Skeleton(_))
}

fn eligible(semantics: &Semantics) -> impl Iterator<Item = (FunctionId, &Function)> {
    semantics.functions.iter_enumerated().filter(|(_, function)| is_eligible(function))
}

/// The function called `name`; for a polymorphic one, all its specialisations.
fn named(semantics: &Semantics, name: &str) -> Result<Vec<FunctionId>, Diagnostic> {
    let has_name = |function: &Function| function.name == name || function.label == name;
    let found: Vec<_> =
        eligible(semantics).filter(|(_, function)| has_name(function)).map(|(id, _)| id).collect();
    if !found.is_empty() {
        return Ok(found);
    }
    if let Some(function) = semantics.functions.iter().find(|function| has_name(function)) {
        return Err(Diagnostic::error(format!("`{name}` cannot be a procedure"))
            .at(function.span, "the semantics itself does not define this function"));
    }
    let error = Diagnostic::error(format!("`--proc {name}` names no function of the semantics"));
    let distance = |label: &&str| strsim::damerau_levenshtein(label, name);
    let nearest =
        eligible(semantics).map(|(_, function)| function.label.as_str()).min_by_key(distance);
    Err(match nearest.filter(|label| distance(label) <= 2) {
        Some(label) => error.note(format!("did you mean `{label}`?")),
        None => error,
    })
}
