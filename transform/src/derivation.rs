//! The outcome of the transformation, and the forms in which back ends read it.

use skel_lang::core::{Body, FunctionId, Semantics};

use crate::constructors::{self, Extent};
use crate::{Procedure, Rule};

/// A semantics with its derived small-step form. The ids of the source stay valid throughout.
#[derive(Clone, Debug)]
pub struct Derivation {
    pub(crate) original: Semantics,
    semantics: Semantics,
    procedures: Vec<Procedure>,
}

impl Derivation {
    pub(crate) fn new(
        original: Semantics,
        mut semantics: Semantics,
        procedures: Vec<Procedure>,
    ) -> Self {
        for procedure in &procedures {
            let function = &mut semantics.functions[procedure.function];
            function.body =
                Body::Skeleton(procedure.body(function, procedure.rules.iter().cloned()));
        }
        let mut derivation = Derivation { original, semantics, procedures };
        // A wrapper changes the type of the arguments that `main` is given.
        let entry = derivation.semantics.entry;
        derivation.semantics.entry =
            entry.filter(|entry| derivation.procedure(entry.function).is_none());
        derivation
    }

    /// The semantics that was given.
    pub fn original(&self) -> &Semantics {
        &self.original
    }

    /// The big-step semantics, renamed and in rule form. Its types have the added constructors and
    /// its functions include each `getRet_p`; all of those have `Origin::Derived`.
    pub fn semantics(&self) -> &Semantics {
        &self.semantics
    }

    /// In the order of their functions.
    pub fn procedures(&self) -> &[Procedure] {
        &self.procedures
    }

    pub fn procedure(&self, function: FunctionId) -> Option<&Procedure> {
        let position =
            self.procedures.binary_search_by_key(&function, |procedure| procedure.function);
        position.ok().map(|position| &self.procedures[position])
    }

    /// The big-step rules of the source's constructors and of the new ones, not distributed.
    pub fn extended_rules(&self, procedure: &Procedure) -> Vec<Rule> {
        constructors::extended_rules(procedure, Extent::Whole)
    }

    /// The small-step rules, to alter: a certificate must then fail.
    #[doc(hidden)]
    pub fn steps_mut(&mut self) -> impl Iterator<Item = (FunctionId, &mut Vec<Rule>)> {
        self.procedures.iter_mut().map(|procedure| (procedure.function, &mut procedure.steps))
    }
}
