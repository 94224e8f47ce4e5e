//! Moves the monad's test of a result into the branching that gives it, where each exit settles it.
//! That is done only if it copies nothing but the short ways out.

use super::draft::{Draft, Locals, Rank, change_exits, exits, is_branching, size};
use super::variants::Variants;
use crate::core::{Action, Binding, Element, FunctionId, Pattern, Skeleton, Term};

/// The most elements in a case that may be copied.
const LARGEST_COPY: usize = 2;

/// Tells whether anything has changed.
pub(super) fn join(variants: &Variants, id: FunctionId, draft: &mut Draft) -> bool {
    let mut joiner = Joiner { variants, id, locals: &draft.locals, has_changed: false };
    joiner.skeleton(&mut draft.body);
    joiner.has_changed
}

struct Joiner<'j, 'a> {
    variants: &'j Variants<'a>,
    id: FunctionId,
    locals: &'j Locals,
    has_changed: bool,
}

impl Joiner<'_, '_> {
    fn skeleton(&mut self, skeleton: &mut Skeleton) {
        for element in skeleton.elements_mut() {
            element.action.parts_mut().for_each(|part| self.skeleton(part));
        }
        let test = &skeleton.last;
        let Some(Binding { patterns, mut element }) =
            skeleton.bindings.pop_if(|binding| self.is_worth_it(binding, test))
        else {
            return;
        };
        change_exits(&mut element, &mut |exit| {
            let open = self.open_cases(&patterns, &exit.last, test);
            let action = match &test.action {
                Action::Match(terms, arms) => {
                    Action::Match(terms.clone(), open.iter().map(|&it| arms[it].clone()).collect())
                }
                action => {
                    let kept = action.parts().enumerate().filter(|(case, _)| open.contains(case));
                    Action::Branch(kept.map(|(_, part)| part.clone()).collect())
                }
            };
            let element = std::mem::replace(&mut exit.last, Element::new(action, test.span));
            exit.bindings.push(Binding { patterns: patterns.clone(), element });
        });
        skeleton.last = element;
        self.has_changed = true;
    }

    fn is_worth_it(&self, binding: &Binding, test: &Element) -> bool {
        if !is_branching(&binding.element) || !is_branching(test) {
            return false;
        }
        let mut copies = vec![0; test.action.parts().count()];
        let mut is_settled = false;
        for exit in exits(&binding.element) {
            let open = self.open_cases(&binding.patterns, exit, test);
            is_settled |= open.len() < copies.len();
            open.into_iter().for_each(|case| copies[case] += 1);
        }
        let mut cases = test.action.parts().zip(copies);
        is_settled && cases.all(|(case, copies)| copies <= 1 || size(case) <= LARGEST_COPY)
    }

    /// The positions of the cases of `test` that may fit, once `patterns` are bound to `exit`.
    fn open_cases(&self, patterns: &[Pattern], exit: &Element, test: &Element) -> Vec<usize> {
        let clashes = |(term, wanted): (&Term, &Pattern)| {
            let (&Term::Variable(variable), Pattern::Construct(wanted, _)) = (term, wanted) else {
                return false;
            };
            let position = patterns.iter().position(|it| *it == Pattern::Variable(variable));
            let found = position.and_then(|it| self.variants.constructor_of(exit, it, self.id));
            self.locals[variable].rank < Rank::Own && found.is_some_and(|found| found != *wanted)
        };
        let may_fit = |terms: &[Term], wanted: &[Pattern]| !terms.iter().zip(wanted).any(clashes);
        let fitting: Vec<bool> = match &test.action {
            Action::Match(terms, arms) => {
                arms.iter().map(|it| may_fit(terms, &it.patterns)).collect()
            }
            action => Vec::from_iter(action.parts().map(|part| match part.bindings.first() {
                Some(Binding {
                    patterns,
                    element: Element { action: Action::Return(terms), .. },
                }) => may_fit(terms, patterns),
                _ => true,
            })),
        };
        (0..fitting.len()).filter(|&case| fitting[case]).collect()
    }
}
