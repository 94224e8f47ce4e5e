//! Warns of calls that the derivation cannot see: those that an unspecified term makes through a
//! closure that it is given.

use std::collections::HashMap;

use petgraph::algo::kosaraju_scc;
use skel_lang::Diagnostic;
use skel_lang::core::{Action, Body, ConstructorId, FunctionId, Pattern, Semantics, Shape, Term};

use crate::Derivation;
use crate::call_graph::{call_graph, callers};

impl Derivation {
    /// The first place where such a closure calls a procedure, or makes its author recursive.
    pub fn warning(&self) -> Option<Diagnostic> {
        let semantics = self.original();
        let callees = callees_of_closures(semantics);
        let mut escapes = Vec::new();
        for (author, function) in semantics.functions.iter_enumerated() {
            let Some(body) = function.skeleton() else { continue };
            body.visit(&mut |element| {
                if let Action::Call(taker, arguments) = &element.action
                    && matches!(semantics.functions[*taker].body, Body::Unspecified)
                {
                    let called = arguments.iter().filter_map(|argument| match argument {
                        Term::Construct(closure, _) => callees.get(closure),
                        _ => None,
                    });
                    escapes.extend(called.flatten().map(|&it| (author, it, *taker, element.span)));
                }
            });
        }
        escapes.sort_by_key(|&(.., span)| span);
        let mut graph = call_graph(semantics, |_| true);
        graph.extend(escapes.iter().map(|&(author, callee, ..)| (author, callee)));
        let mut group_of = HashMap::new();
        for (number, group) in kosaraju_scc(&graph).into_iter().enumerate() {
            group_of.extend(group.into_iter().map(|function| (function, number)));
        }
        let procedures = Vec::from_iter(self.procedures().iter().map(|it| it.function));
        let stepping = callers(semantics, &procedures);
        let (_, callee, taker, span) = escapes.into_iter().find(|(author, callee, ..)| {
            stepping.contains(callee) || group_of[author] == group_of[callee]
        })?;
        let [callee, taker] = [callee, taker].map(|id| &semantics.functions[id].label);
        let message =
            format!("a call of `{callee}` inside the unspecified `{taker}` takes no step");
        Some(
            Diagnostic::warning(message)
                .at(span, format!("`{taker}` is given a closure that calls `{callee}`"))
                .note(format!("all of `{taker}` is one filter, and it never counts as diverging"))
                .note(format!("define `{taker}` in the semantics to have steps through it")),
        )
    }
}

/// Each closure is an arm of its type's `apply` function.
fn callees_of_closures(semantics: &Semantics) -> HashMap<ConstructorId, Vec<FunctionId>> {
    let mut callees: HashMap<_, Vec<_>> = HashMap::new();
    for body in semantics.functions.iter().filter_map(|function| function.skeleton()) {
        let Action::Match(_, arms) = &body.last.action else { continue };
        for arm in arms {
            if let [Pattern::Construct(closure, _)] = arm.patterns[..]
                && semantics.shape_of(semantics.constructors[closure].owner)
                    == Some(&Shape::Closure)
            {
                arm.body.visit(&mut |element| {
                    if let Action::Call(callee, _) = element.action {
                        callees.entry(closure).or_default().push(callee);
                    }
                });
            }
        }
    }
    callees
}
