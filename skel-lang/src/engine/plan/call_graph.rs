//! Which functions can call each other.

use petgraph::graph::{DiGraph, NodeIndex};

use crate::core::{Action, FunctionId, Semantics};

pub(crate) struct Component {
    pub functions: Vec<FunctionId>,
    pub recursive: bool,
}

/// Each component comes after those that it calls.
pub(crate) fn components(semantics: &Semantics) -> Vec<Component> {
    let mut graph: DiGraph<FunctionId, ()> = DiGraph::new();
    for id in semantics.functions.indices() {
        graph.add_node(id);
    }
    let node = |id: FunctionId| NodeIndex::new(id.index());
    for (caller, function) in semantics.functions.iter_enumerated() {
        if let Some(skeleton) = function.skeleton() {
            skeleton.visit(&mut |element| {
                if let Action::Call(callee, _) = element.action {
                    graph.add_edge(node(caller), node(callee), ());
                }
            });
        }
    }
    let components = petgraph::algo::kosaraju_scc(&graph).into_iter();
    let components = components.map(|nodes| Component {
        recursive: nodes.len() > 1 || graph.contains_edge(nodes[0], nodes[0]),
        functions: nodes.into_iter().map(|node| graph[node]).collect(),
    });
    components.collect()
}
