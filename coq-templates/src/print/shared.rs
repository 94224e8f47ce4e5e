//! Large terms, cut into definitions: each is shallow enough for Coq's stack, and what repeats is
//! written once.

use indexmap::IndexSet;
use skel_lang::core::{ConstructorId, TypeId};
use skel_runtime::text::{Node, NodeId, Tree};

use super::library::{number, string};
use super::terms::Level;
use super::text::{Text, apply, put};
use crate::plan::Plan;

/// In nodes: a term this large gets a definition, and so does a smaller one that repeats.
const LARGE: usize = 128;
const WORTH_SHARING: usize = 12;

/// Applications, each after its arguments. One is known by its place.
#[derive(Default)]
pub(super) struct Shared(IndexSet<(String, Vec<usize>)>);

impl Shared {
    pub fn add(&mut self, head: impl Into<String>, arguments: Vec<usize>) -> usize {
        self.0.insert_full((head.into(), arguments)).0
    }

    /// The value of type `ty` at `root`, whose stores are empty.
    pub fn value(&mut self, plan: &Plan, tree: &Tree, root: NodeId, ty: TypeId) -> usize {
        let ids = Vec::from_iter(tree.ids().take(root.index() + 1));
        let mut types = vec![None; ids.len()];
        types[root.index()] = Some(ty);
        for &id in ids.iter().rev() {
            let Some(ty) = types[id.index()] else { continue };
            let parts = match tree.node(id) {
                Node::Construct(raw) => &plan.semantics.constructors[*raw as usize].fields,
                _ => &plan.semantics.types[ty].arguments,
            };
            for (child, &part) in tree.children(id).iter().zip(parts.iter().cycle()) {
                types[child.index()] = Some(part);
            }
        }
        let mut added = vec![0; ids.len()];
        for id in ids {
            if let Some(ty) = types[id.index()] {
                let parts = tree.children(id).iter().map(|child| added[child.index()]).collect();
                added[id.index()] = self.node(plan, tree.node(id), ty, parts);
            }
        }
        added[root.index()]
    }

    fn node(&mut self, plan: &Plan, node: &Node, ty: TypeId, parts: Vec<usize>) -> usize {
        let empty = |term| format!("({term} : {})", Level::Source.ty(plan, ty));
        let elements = match node {
            Node::Construct(raw) => {
                let name = Level::Source.constructor(plan, ConstructorId::from_raw(*raw));
                return self.add(name, parts);
            }
            Node::Int(value) => return self.add(number(value), parts),
            Node::String(value) => return self.add(string(value), parts),
            Node::Array => parts,
            Node::Map => parts.chunks(2).map(|it| self.add("Datatypes.pair", it.into())).collect(),
            _ => return self.add(empty("Model.store_empty"), Vec::new()),
        };
        let nil = self.add(empty("Datatypes.nil"), Vec::new());
        elements.iter().rfold(nil, |rest, &first| self.add("Datatypes.cons", vec![first, rest]))
    }

    /// Defines the parts that need it, as `stem1`, `stem2`, …, and spells every term.
    pub fn print(self, text: &mut Text, stem: &str) -> Vec<String> {
        let mut uses = vec![0_usize; self.0.len()];
        self.0.iter().flat_map(|(_, arguments)| arguments).for_each(|&used| uses[used] += 1);
        let (mut terms, mut sizes) = (Vec::<String>::new(), Vec::new());
        let mut count = 0;
        for ((head, arguments), uses) in self.0.into_iter().zip(uses) {
            let mut size = 1 + arguments.iter().map(|&part| sizes[part]).sum::<usize>();
            let arguments: Vec<_> = arguments.iter().map(|&part| terms[part].clone()).collect();
            let mut term = apply(head, &arguments);
            if size >= LARGE || size >= WORTH_SHARING && uses > 1 {
                count += 1;
                put!(text, "Definition {stem}{count} := {term}.");
                (term, size) = (format!("{stem}{count}"), 1);
            }
            terms.push(term);
            sizes.push(size);
        }
        terms
    }
}
