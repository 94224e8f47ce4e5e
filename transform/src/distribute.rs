//! Moves each `let` into the branching that it binds, so that every procedure call is at the top
//! level of its path, where a step can stop at it. A branching with no such call stays as it is.

use skel_lang::Diagnostic;
use skel_lang::core::{Binding, Element, Semantics, Skeleton};

use crate::constructors::Extent;
use crate::skeletons::{bind, contains, failure, size};
use crate::{CallKind, Procedure, Rule};

/// Distribution copies continuations, which can take exponential room.
const MAX_COPIED_ELEMENTS: usize = 200_000;

/// Requires unique variables; `rename` provides them.
pub(crate) fn distribute(
    semantics: &Semantics,
    procedure: &Procedure,
    mut rules: Vec<Rule>,
    extent: Extent,
) -> Result<Vec<Rule>, Diagnostic> {
    for rule in &mut rules {
        let body = std::mem::replace(&mut rule.body, failure(rule.span).into());
        let mut distributor =
            Distributor { procedure, rule, extent, allowance: MAX_COPIED_ELEMENTS };
        rule.body =
            distributor.skeleton(body).ok_or_else(|| too_many_paths(semantics, procedure, rule))?;
    }
    Ok(rules)
}

fn too_many_paths(semantics: &Semantics, procedure: &Procedure, rule: &Rule) -> Diagnostic {
    let function = &semantics.functions[procedure.function].label;
    let constructor = &semantics.constructors[rule.constructor].label;
    Diagnostic::error(format!(
        "the rule of `{function}` for `{constructor}` has too many paths"
    ))
    .at(
        rule.span,
        format!("its small-step form would have over {MAX_COPIED_ELEMENTS} premises"),
    )
    .note("what follows a `let`-bound branching that calls a procedure is copied into each branch")
    .note("move some of the branchings into functions of their own")
}

struct Distributor<'a> {
    procedure: &'a Procedure,
    rule: &'a Rule,
    extent: Extent,
    allowance: usize,
}

impl Distributor<'_> {
    fn skeleton(&mut self, skeleton: Skeleton) -> Option<Skeleton> {
        let Skeleton { mut bindings, mut last } = skeleton;
        let stop = bindings.iter().position(|binding| {
            self.ends_step(&binding.element) || self.hides_call(&binding.element)
        });
        let continuation = stop.map(|stop| {
            let after = bindings.split_off(stop + 1);
            let Binding { patterns, element } = bindings.remove(stop);
            (patterns, Skeleton { bindings: after, last: std::mem::replace(&mut last, element) })
        });
        if self.hides_call(&last) {
            for part in last.action.parts_mut() {
                let mut whole = std::mem::replace(part, failure(last.span).into());
                if let Some((patterns, rest)) = &continuation {
                    self.allowance = self.allowance.checked_sub(size(rest))?;
                    whole = bind(whole, patterns.clone(), rest.clone());
                }
                *part = self.skeleton(whole)?;
            }
        }
        Some(Skeleton { bindings, last })
    }

    fn ends_step(&self, element: &Element) -> bool {
        self.extent == Extent::OneStep
            && self.procedure.kind(self.rule, element.site) == Some(CallKind::New)
    }

    fn hides_call(&self, element: &Element) -> bool {
        let is_call = |element: &Element| self.procedure.calls.contains_key(&element.site);
        !is_call(element) && contains(element, is_call)
    }
}
