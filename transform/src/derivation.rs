//! The outcome of the transformation, and the forms in which back ends read it.

use std::collections::BTreeMap;

use skel_lang::core::{Action, Body, ConstructorId, FunctionId, Semantics, Skeleton, Term};

use crate::constructors::{self, Extent};
use crate::skeletons::{terms, visit_stepping_mut};
use crate::{Frame, Layout, Machine, Procedure, Rule, Style};

/// A semantics with its derived small-step form. The ids of the source stay valid throughout.
#[derive(Clone, Debug)]
pub struct Derivation {
    pub(crate) original: Semantics,
    pub(crate) semantics: Semantics,
    style: Style,
    pub(crate) procedures: Vec<Procedure>,
    pub(crate) layouts: BTreeMap<FunctionId, Layout>,
    pub(crate) frames: BTreeMap<ConstructorId, Frame>,
    pub(crate) machine: Option<Machine>,
}

pub(crate) fn procedure_among(procedures: &[Procedure], id: FunctionId) -> Option<&Procedure> {
    let position = procedures.binary_search_by_key(&id, |procedure| procedure.function);
    position.ok().map(|position| &procedures[position])
}

impl Derivation {
    /// With no procedure yet.
    pub(crate) fn new(original: &Semantics, style: Style) -> Self {
        let (procedures, layouts, frames, machine) = Default::default();
        let (original, semantics) = (original.clone(), original.clone());
        Derivation { original, semantics, style, procedures, layouts, frames, machine }
    }

    /// Puts the rules of each procedure back in its function.
    pub(crate) fn with_big_steps(mut self) -> Self {
        for procedure in &self.procedures {
            let function = &mut self.semantics.functions[procedure.function];
            function.body =
                Body::Skeleton(procedure.body(function, procedure.rules.iter().cloned()));
        }
        // A wrapper changes the type of the arguments that `main` is given.
        let entry = self.semantics.entry;
        self.semantics.entry = entry.filter(|entry| self.procedure(entry.function).is_none());
        self
    }

    pub fn style(&self) -> Style {
        self.style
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
        procedure_among(&self.procedures, function)
    }

    /// Panics unless `procedure` is one.
    pub fn layout(&self, procedure: FunctionId) -> &Layout {
        &self.layouts[&procedure]
    }

    /// None in the other styles, and if there is no procedure.
    pub fn machine(&self) -> Option<&Machine> {
        self.machine.as_ref()
    }

    /// In the order of their constructors. The paper's style has none.
    pub fn frames(&self) -> impl Iterator<Item = &Frame> {
        self.frames.values()
    }

    pub fn frame(&self, constructor: ConstructorId) -> Option<&Frame> {
        self.frames.get(&constructor)
    }

    /// What one of the `steps` of `procedure` starts from.
    pub fn configuration(&self, procedure: &Procedure, rule: &Rule) -> Vec<Term> {
        match &self.machine {
            Some(machine) => vec![self.state_before(machine, procedure, rule)],
            None => procedure.configuration(rule.constructor, terms(&rule.fields)),
        }
    }

    /// The arguments of a call in the source, as `callee` takes them in [`Derivation::semantics`].
    pub fn wrap(&self, callee: FunctionId, arguments: Vec<Term>) -> Vec<Term> {
        match self.procedure(callee) {
            Some(procedure) => self.layouts[&callee].wrap(procedure.wrapper, arguments),
            None => arguments,
        }
    }

    pub(crate) fn unwrap(&self, callee: FunctionId, arguments: &mut Vec<Term>) {
        if let Some(procedure) = self.procedure(callee) {
            self.layouts[&callee].unwrap(procedure.wrapper, arguments);
        }
    }

    /// Has each measure call the source's own functions, which take no wrapper.
    pub(crate) fn unwrap_measures(&self, mut body: Skeleton) -> Skeleton {
        visit_stepping_mut(&mut body, &mut |element| {
            let Action::Measure(_, measure) = &mut element.action else { return };
            measure.visit_mut(&mut |element| {
                if let Action::Call(callee, arguments) = &mut element.action {
                    self.unwrap(*callee, arguments);
                }
            });
        });
        body
    }

    /// The derived types, with the functions of the source as they were.
    pub(crate) fn extended_source(&self) -> Semantics {
        let mut semantics = Semantics { entry: self.original.entry, ..self.semantics.clone() };
        let functions = &self.original.functions.raw;
        semantics.functions.raw[..functions.len()].clone_from_slice(functions);
        semantics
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
