//! Puts definitions in the smallest mutual blocks, each after those that it mentions. Coq's time
//! grows faster than a block does.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::algo::tarjan_scc;
use petgraph::graphmap::{DiGraphMap, NodeTrait};
use skel_lang::core::{ConstructorId, Definition, FunctionId, Origin, TypeId};

use super::{Clause, Plan};

#[derive(Default)]
pub(crate) struct Order {
    /// The variants of the source.
    pub types: Vec<Vec<TypeId>>,
    /// The types that have added constructors, those that can hold one of these, and those that
    /// the derivation adds, which are their own twins.
    pub twins: BTreeSet<TypeId>,
    pub twin_blocks: Vec<Vec<TypeId>>,
    /// The types that have added constructors. Calls step inside these alone, so sizes count them.
    pub extended: BTreeSet<TypeId>,
    pub extended_blocks: Vec<Vec<TypeId>>,
    /// The defined functions. A block mixes procedures with others only if an instance calls back.
    pub functions: Vec<Vec<FunctionId>>,
    /// Procedures linked by calls, or all those of a machine. Each group is proved apart from the others.
    pub groups: Vec<Vec<FunctionId>>,
}

impl Order {
    pub(super) fn of(plan: &Plan) -> Order {
        let semantics = &plan.semantics;
        let fields = |id: ConstructorId| semantics.constructors[id].fields.iter().copied();
        let all_fields = |ty| semantics.constructors_of(ty).iter().copied().flat_map(fields);
        let is_variant =
            |&ty: &TypeId| matches!(semantics.types[ty].definition, Definition::Variant(..));
        let is_added = |&ty: &TypeId| semantics.types[ty].origin == Origin::Derived;
        let (added, variants): (BTreeSet<_>, _) =
            semantics.types.indices().filter(is_variant).partition(is_added);
        let types = blocks(&variants, |ty| plan.source_constructors(ty).flat_map(fields));

        let is_extended = |&ty: &TypeId| {
            plan.source_constructors(ty).count() < semantics.constructors_of(ty).len()
        };
        let extended: BTreeSet<_> = variants.iter().copied().filter(is_extended).collect();
        let mut twins = added;
        for block in &types {
            let holds_twin = |&ty: &TypeId| all_fields(ty).any(|field| twins.contains(&field));
            if block.iter().any(|ty| extended.contains(ty) || holds_twin(ty)) {
                twins.extend(block);
            }
        }

        let mut callees: BTreeMap<FunctionId, Vec<FunctionId>> = BTreeMap::new();
        for (&function, clauses) in &plan.relations {
            callees.insert(function, clauses.iter().flat_map(Clause::callees).collect());
        }
        let mut links: BTreeMap<FunctionId, Vec<FunctionId>> = BTreeMap::new();
        for (&function, rules) in &plan.procedures {
            let source = rules.source.iter();
            let source = source.flat_map(|rule| rule.finite.iter().chain(&rule.infinite));
            let steps = rules.steps.iter().flat_map(|rule| &rule.clauses);
            let mut called: Vec<_> = source.chain(steps).flat_map(Clause::callees).collect();
            // A new constructor keeps its rule even if no path comes to its call.
            for rule in &rules.extended {
                super::clauses::visit(&rule.tree, &mut |premise| {
                    called.extend(super::callee(premise))
                });
            }
            for &callee in called.iter().filter(|id| plan.procedures.contains_key(id)) {
                links.entry(function).or_default().push(callee);
                links.entry(callee).or_default().push(function);
            }
            callees.insert(function, called);
        }
        let linked = |function| links.get(&function).into_iter().flatten().copied();
        Order {
            types,
            twin_blocks: blocks(&twins, all_fields),
            twins,
            extended_blocks: blocks(&extended, all_fields),
            extended,
            functions: blocks(&callees.keys().copied().collect(), |id| callees[&id].clone()),
            groups: match plan.derivation.machine() {
                Some(_) => vec![plan.procedures.keys().copied().collect()],
                None => blocks(&plan.procedures.keys().copied().collect(), linked),
            },
        }
    }
}

/// The strongly connected components, each after those that it mentions.
pub(crate) fn blocks<Node: NodeTrait, Next: IntoIterator<Item = Node>>(
    nodes: &BTreeSet<Node>,
    mentions: impl Fn(Node) -> Next,
) -> Vec<Vec<Node>> {
    let mut graph = DiGraphMap::<Node, ()>::new();
    for &node in nodes {
        graph.add_node(node);
    }
    for &node in nodes {
        let mentioned: BTreeSet<_> = mentions(node).into_iter().collect();
        for &next in mentioned.intersection(nodes) {
            graph.add_edge(node, next, ());
        }
    }
    let mut blocks = tarjan_scc(&graph);
    blocks.iter_mut().for_each(|block| block.sort());
    blocks
}
