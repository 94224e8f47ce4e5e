//! Replaces each variable that only copies another by that other, so that the analysis can see
//! where a field or a state is read.

use std::collections::HashMap;

use skel_lang::core::{Action, Element, Pattern, Skeleton, Term, VariableId};

use crate::skeletons::keep;

/// Requires unique variables; `rename` provides them.
pub(super) fn propagate(body: &mut Skeleton) {
    Copies::default().skeleton(body);
}

#[derive(Default)]
struct Copies(HashMap<VariableId, Term>);

impl Copies {
    fn skeleton(&mut self, skeleton: &mut Skeleton) {
        skeleton.bindings.retain_mut(|binding| {
            self.element(&mut binding.element);
            let Action::Return(terms) = &mut binding.element.action else { return true };
            self.note(terms, &mut binding.patterns);
            let is_read =
                Vec::from_iter(binding.patterns.iter().map(|it| *it != Pattern::Wildcard));
            *terms = keep(std::mem::take(terms), &is_read);
            binding.patterns = keep(std::mem::take(&mut binding.patterns), &is_read);
            !terms.is_empty()
        });
        self.element(&mut skeleton.last);
    }

    fn element(&mut self, element: &mut Element) {
        for term in element.action.terms_mut() {
            term.substitute(&|variable| self.0.get(&variable).cloned());
        }
        if let Action::Match(terms, arms) = &mut element.action {
            arms.iter_mut().for_each(|arm| self.note(terms, &mut arm.patterns));
            let is_read =
                |column: usize| arms.iter().any(|arm| arm.patterns[column] != Pattern::Wildcard);
            let is_read: Vec<bool> = (0..terms.len()).map(is_read).collect();
            if is_read.contains(&true) {
                *terms = keep(std::mem::take(terms), &is_read);
                for arm in arms {
                    arm.patterns = keep(std::mem::take(&mut arm.patterns), &is_read);
                }
            }
        }
        element.action.parts_mut().for_each(|part| self.skeleton(part));
    }

    fn note(&mut self, terms: &[Term], patterns: &mut [Pattern]) {
        for (term, pattern) in terms.iter().zip(patterns) {
            if let (Term::Variable(_), Pattern::Variable(copy)) = (term, &*pattern) {
                self.0.insert(*copy, term.clone());
                *pattern = Pattern::Wildcard;
            }
        }
    }
}
