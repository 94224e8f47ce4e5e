//! Decides which variants there are. Every function that the user wrote stays, in the form that its
//! callers need, except those of the monad that were inlined wherever they are called.

use std::collections::{BTreeSet, HashSet};

use super::draft::visit_constructors;
use super::variants::Variants;
use crate::core::{Action, FunctionId, Skeleton};

/// Builds the variants that are needed, and gives them.
pub(super) fn reach(variants: &mut Variants) -> BTreeSet<FunctionId> {
    let monads = variants.monads;
    let functions = &monads.source.functions;
    let called: HashSet<_> =
        functions.iter().filter_map(|it| it.skeleton()).flat_map(callees).collect();
    let mut search =
        Search { variants, roots: Vec::new(), reached: BTreeSet::new(), sources: HashSet::new() };
    monads.source.entry.into_iter().for_each(|entry| search.add_root(entry.function));

    let (applies, written): (Vec<_>, Vec<_>) =
        functions.indices().partition(|&id| monads.applied_by(id).is_some());
    let mut written: Vec<_> =
        written.into_iter().filter(|it| !monads.made_up.contains(it)).collect();
    // Callers come before their helpers, whose general form is needed only if no other is.
    written
        .sort_by_key(|&id| (monads.concerns(id), called.contains(&id), monads.takes_function(id)));
    for id in written {
        let root = search.variants.general(monads.fully_run(id));
        let is_polymorphic = functions[id].name != functions[id].label;
        let is_notation = match called.contains(&id) {
            true => monads.is_combinator(id) || search.variants.trivial(root).is_some(),
            false => monads.is_combinator(id) && is_polymorphic,
        };
        if !is_notation && !search.sources.contains(&id) {
            search.add_root(root);
        }
    }
    // A closure that is built has rules, even if only the outside applies it.
    while let Some(&apply) = applies.iter().find(|&&apply| search.lacks(apply)) {
        let root = search.variants.general(monads.fully_run(apply));
        search.add_root(root);
    }

    // An `apply` that was built again has left its earlier pieces behind.
    let (mut pending, mut reached) = (search.roots, BTreeSet::new());
    while let Some(id) = pending.pop() {
        if reached.insert(id) {
            pending.extend(variants.all[id].function.skeleton().into_iter().flat_map(callees));
        }
    }
    reached
}

fn callees(body: &Skeleton) -> Vec<FunctionId> {
    let mut callees = Vec::new();
    body.visit(&mut |element| {
        if let Action::Call(callee, _) = element.action {
            callees.push(callee);
        }
    });
    callees
}

struct Search<'s, 'a> {
    variants: &'s mut Variants<'a>,
    roots: Vec<FunctionId>,
    reached: BTreeSet<FunctionId>,
    /// The functions of the source that have a variant among those.
    sources: HashSet<FunctionId>,
}

impl Search<'_, '_> {
    fn lacks(&self, apply: FunctionId) -> bool {
        let Variants { monads, live, .. } = &*self.variants;
        let closures =
            monads.applied_by(apply).map_or(&[][..], |ty| monads.source.constructors_of(ty));
        let is_built = closures.iter().any(|it| live.contains(it) && !monads.opaque.contains(it));
        (is_built || monads.is_procedure(apply)) && !self.sources.contains(&apply)
    }

    fn add_root(&mut self, root: FunctionId) {
        let monads = self.variants.monads;
        self.roots.push(root);
        let mut pending = Vec::from_iter(self.reached.insert(root).then_some(root));
        while !pending.is_empty() {
            let mut stale = HashSet::new();
            while let Some(id) = pending.pop() {
                self.variants.build(id);
                let Variants { all, live, .. } = &mut *self.variants;
                self.sources.insert(all[id].source);
                let Some(body) = all[id].function.skeleton() else { continue };
                pending.extend(callees(body).into_iter().filter(|&it| self.reached.insert(it)));
                visit_constructors(body, &mut |constructor| {
                    if monads.is_closure(constructor) && live.insert(constructor) {
                        stale.insert(monads.apply(monads.source.constructors[constructor].owner));
                    }
                });
            }
            if !stale.is_empty() {
                let all = &self.variants.all;
                pending.extend(self.reached.iter().filter(|&&id| stale.contains(&all[id].source)));
                pending.iter().for_each(|&id| self.variants.rebuild(id));
            }
        }
    }
}
