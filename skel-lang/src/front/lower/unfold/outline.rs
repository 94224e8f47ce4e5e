//! Cuts a long rule into functions. Each bind with two exits nests the rest of its rule, and each
//! bound branching multiplies the paths through it, and later passes have a limit on both.

use std::collections::BTreeSet;

use super::draft::{Draft, Locals, exits, failure, is_branching, uses, visit_bound};
use super::variants::Variants;
use crate::core::{
    Action, Definition, Element, FunctionId, Literal, PrimitiveType, Skeleton, Term, TypeId,
};

/// How many branchings may be open.
pub(super) const DEEPEST: usize = 32;
/// How many paths a function may have beyond one for each alternative in its text.
const MOST_EXTRA_PATHS: usize = 200;

pub(super) fn cut_deep(
    variants: &mut Variants,
    id: FunctionId,
    draft: &mut Draft,
) -> Vec<(FunctionId, Draft)> {
    let results = variants.all[id].function.results.clone();
    let mut cutter = Cutter { variants, id, locals: &draft.locals, pieces: Vec::new() };
    cutter.deep(&mut draft.body, &results, 0);
    cutter.pieces
}

pub(super) fn cut_wide(
    variants: &mut Variants,
    id: FunctionId,
    draft: &mut Draft,
) -> Vec<(FunctionId, Draft)> {
    let results = variants.all[id].function.results.clone();
    let mut cutter = Cutter { variants, id, locals: &draft.locals, pieces: Vec::new() };
    // The rules with the most paths are cut first.
    for most in [16, 4, 1] {
        let mut allowed = MOST_EXTRA_PATHS;
        draft.body.visit(&mut |element| allowed += element.action.parts().count());
        if paths(&draft.body) > allowed {
            cutter.wide(&mut draft.body, &results, most);
        }
    }
    cutter.pieces
}

fn paths(skeleton: &Skeleton) -> usize {
    skeleton.elements().map(element_paths).fold(1, usize::saturating_mul)
}

fn element_paths(element: &Element) -> usize {
    let parts = element.action.parts().filter(|_| is_branching(element));
    parts.map(paths).fold(0, usize::saturating_add).max(1)
}

struct Cutter<'c, 'a> {
    variants: &'c mut Variants<'a>,
    id: FunctionId,
    locals: &'c Locals,
    pieces: Vec<(FunctionId, Draft)>,
}

impl Cutter<'_, '_> {
    fn deep(&mut self, skeleton: &mut Skeleton, results: &[TypeId], depth: usize) {
        if depth >= DEEPEST && skeleton.elements().any(is_branching) {
            return self.cut(skeleton, 0, results);
        }
        for binding in &mut skeleton.bindings {
            if let Some(results) = self.results_of(&binding.element) {
                binding
                    .element
                    .action
                    .parts_mut()
                    .for_each(|it| self.deep(it, &results, depth + 1));
            }
        }
        if is_branching(&skeleton.last) {
            skeleton.last.action.parts_mut().for_each(|it| self.deep(it, results, depth + 1));
        }
    }

    /// Cuts off what `most` paths, or more, lead to.
    fn wide(&mut self, skeleton: &mut Skeleton, results: &[TypeId], mut most: usize) {
        for position in 0..skeleton.bindings.len() {
            let element = &mut skeleton.bindings[position].element;
            if let Some(own) = self.results_of(element) {
                element.action.parts_mut().for_each(|part| self.wide(part, &own, most));
            }
            most /= element_paths(element);
            if most == 0 && skeleton.elements().skip(position + 1).any(is_branching) {
                return self.cut(skeleton, position + 1, results);
            }
        }
        if is_branching(&skeleton.last) {
            skeleton.last.action.parts_mut().for_each(|part| self.wide(part, results, most));
        }
    }

    /// Replaces all but the first `kept` bindings with a call.
    fn cut(&mut self, skeleton: &mut Skeleton, kept: usize, results: &[TypeId]) {
        let bindings = skeleton.bindings.split_off(kept);
        let span = bindings.first().map_or(skeleton.last.span, |first| first.element.span);
        let body =
            Skeleton { bindings, last: std::mem::replace(&mut skeleton.last, failure(span)) };
        let mut free: BTreeSet<_> = uses(&body).into_keys().collect();
        visit_bound(&body, &mut |variable| _ = free.remove(&variable));
        let piece = self.variants.declare_piece(self.id, results.to_vec());
        skeleton.last.action =
            Action::Call(piece, free.iter().copied().map(Term::Variable).collect());
        let (parameters, locals) = (Vec::from_iter(free), self.locals.clone());
        self.pieces.push((piece, Draft { parameters, locals, body }));
    }

    /// The types of the results of a branching, unless it has none.
    fn results_of(&self, element: &Element) -> Option<Vec<TypeId>> {
        let source = self.variants.monads.source;
        let primitive = |wanted| {
            source
                .types
                .position(|it| matches!(it.definition, Definition::Primitive(it) if it == wanted))
        };
        let type_of = |term: &Term| match term {
            Term::Variable(variable) => Some(self.locals[*variable].ty),
            Term::Construct(constructor, _) => Some(source.constructors[*constructor].owner),
            Term::Literal(Literal::Int(_)) => primitive(PrimitiveType::Int),
            Term::Literal(Literal::String(_)) => primitive(PrimitiveType::String),
        };
        match &exits(element).first().filter(|_| is_branching(element))?.action {
            Action::Return(terms) => terms.iter().map(type_of).collect(),
            Action::Call(callee, _) => Some(self.variants.all[*callee].function.results.clone()),
            _ => Some(Vec::new()),
        }
    }
}
