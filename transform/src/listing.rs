//! The derived semantics, and the stages on the way to it, as whole semantics that can be printed.

use std::collections::HashMap;

use skel_lang::Diagnostic;
use skel_lang::core::{
    Action, Binding, Body, Definition, Element, Form, Function, FunctionId, IndexVec, Names,
    Origin, Semantics, Skeleton, Term, Variable,
};

use crate::constructors::Extent;
use crate::distribute::distribute;
use crate::rename::Scope;
use crate::skeletons::{binders, declare_variable, terms, visit_stepping_mut};
use crate::{CallKind, Derivation, Procedure, Rule};

/// A big-step stage of the transformation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// The source in rule form, with the coercions `Ret_p` and `getRet_p`.
    Analysis,
    /// With the new constructors and their rules.
    Constructors,
    /// With each procedure call at the top level of its path.
    Distributed,
    /// What a certificate goes through: `Constructors`, with a rule for `Ret_p` in place of `getRet_p`.
    Extended,
}

impl Derivation {
    /// The derived semantics, in which each procedure takes one step. Other functions call
    /// `run_p`, which iterates the step, where they called a procedure `p`.
    pub fn small_step(&self) -> Semantics {
        let mut semantics = self.semantics().clone();
        let mut drivers = Drivers {
            derivation: self,
            first: semantics.functions.next_idx(),
            wanted: Vec::new(),
            positions: HashMap::new(),
        };
        for (id, function) in semantics.functions.iter_mut_enumerated() {
            if let Some(procedure) = self.procedure(id) {
                function.results = function.parameter_types();
                let mut body = procedure.body(function, procedure.steps.iter().cloned());
                visit_stepping_mut(&mut body, &mut |element| {
                    if let Action::Measure(_, measure) = &mut element.action {
                        drivers.redirect(measure);
                    }
                });
                function.body = Body::Skeleton(body);
            } else if let Some(body) = function.skeleton_mut() {
                drivers.redirect(body);
            }
        }
        drivers.declare(&mut semantics);
        semantics
    }

    pub fn phase(&self, phase: Phase) -> Result<Semantics, Diagnostic> {
        let mut semantics = self.semantics().clone();
        for procedure in self.procedures() {
            let function = &mut semantics.functions[procedure.function];
            let rules = match phase {
                Phase::Analysis => procedure.rules.clone(),
                Phase::Constructors => self.extended_rules(procedure),
                Phase::Distributed => distribute(
                    self.semantics(),
                    procedure,
                    self.extended_rules(procedure),
                    Extent::Whole,
                )?,
                Phase::Extended => {
                    [self.extended_rules(procedure), vec![ret_rule(procedure, function)]].concat()
                }
            };
            function.body = Body::Skeleton(procedure.body(function, rules));
        }
        match phase {
            Phase::Analysis => self.hide_new_constructors(&mut semantics),
            Phase::Extended => semantics.functions.truncate(self.original.functions.len()),
            Phase::Constructors | Phase::Distributed => {}
        }
        Ok(semantics)
    }

    /// What the analysis decided about `element` of a [`Phase`], in a few words.
    pub fn remark(&self, function: FunctionId, element: &Element) -> Option<String> {
        let procedure = self.procedure(function)?;
        Some(match procedure.calls.get(&element.site)? {
            CallKind::Tail => "tail call".to_owned(),
            CallKind::Reuse => "reuse".to_owned(),
            CallKind::New => match &procedure.resumptions[&element.site] {
                resumption if element.action.terms() == terms(&resumption.arguments) => {
                    "reuse".to_owned()
                }
                resumption => format!(
                    "new constructor: {}",
                    self.semantics().constructors[resumption.constructor].name
                ),
            },
        })
    }

    fn hide_new_constructors(&self, semantics: &mut Semantics) {
        // Each `Ret_p` is declared before any new constructor.
        let kept = self
            .procedures()
            .last()
            .map_or(semantics.constructors.len(), |procedure| procedure.ret.index() + 1);
        semantics.constructors.truncate(kept);
        for ty in &mut semantics.types {
            if let Definition::Variant(_, constructors) = &mut ty.definition {
                constructors.retain(|constructor| constructor.index() < kept);
            }
        }
    }
}

/// `| Ret_p results -> results`
fn ret_rule(procedure: &Procedure, function: &mut Function) -> Rule {
    let no_functions = Names::default();
    let mut scope = Scope::new(&no_functions, function, procedure.parameters.iter().copied());
    let fields: Vec<_> = function
        .results
        .clone()
        .into_iter()
        .map(|ty| declare_variable(function, scope.numbered("v"), ty))
        .collect();
    let body = Element::new(Action::Return(terms(&fields)), function.span).into();
    Rule {
        constructor: procedure.ret,
        fields,
        body,
        results: Vec::new(),
        resumes: None,
        span: function.span,
    }
}

/// The functions `run_p`, made only for the procedures that need one.
struct Drivers<'a> {
    derivation: &'a Derivation,
    first: FunctionId,
    wanted: Vec<&'a Procedure>,
    positions: HashMap<FunctionId, usize>,
}

impl Drivers<'_> {
    fn redirect(&mut self, skeleton: &mut Skeleton) {
        skeleton.visit_mut(&mut |element| {
            if let Action::Call(callee, _) = &mut element.action
                && let Some(procedure) = self.derivation.procedure(*callee)
            {
                let position = self.positions.entry(*callee).or_insert_with(|| {
                    self.wanted.push(procedure);
                    self.wanted.len() - 1
                });
                *callee = self.first + *position;
            }
        });
    }

    fn declare(self, semantics: &mut Semantics) {
        let variables = semantics
            .functions
            .iter()
            .flat_map(|function| &function.variables)
            .map(|variable| &variable.name);
        let mut names: Names =
            semantics.functions.iter().map(|function| &function.name).chain(variables).collect();
        for procedure in self.wanted {
            let source = &self.derivation.semantics().functions[procedure.function];
            let name = names.fresh(&format!("run_{}", source.name));
            semantics.functions.push(driver(
                procedure,
                source,
                name,
                semantics.functions.next_idx(),
            ));
        }
    }
}

/// `val run_p (c) = branch getRet_p (c) or let c' = p (c) in run_p (c') end`
fn driver(procedure: &Procedure, source: &Function, name: String, id: FunctionId) -> Function {
    let mut variables = IndexVec::new();
    let mut names = Names::default();
    let mut copy = |suffix: &str| -> Vec<_> {
        let parameters = source.parameters.iter().map(|&parameter| &source.variables[parameter]);
        parameters
            .map(|Variable { name, ty, .. }| {
                variables.push(Variable::new(names.fresh(&format!("{name}{suffix}")), *ty))
            })
            .collect()
    };
    let (parameters, next) = (copy(""), copy("'"));
    let at = |action| Element::new(action, source.span);
    let finish =
        at(Action::Call(procedure.get_ret, vec![Term::Variable(parameters[procedure.subject])]))
            .into();
    let step = Binding {
        patterns: binders(&next),
        element: at(Action::Call(procedure.function, terms(&parameters))),
    };
    let carry_on = Skeleton { bindings: vec![step], last: at(Action::Call(id, terms(&next))) };
    Function {
        label: name.clone(),
        name,
        parameters,
        results: source.results.clone(),
        body: Body::Skeleton(at(Action::Branch(vec![finish, carry_on])).into()),
        variables,
        form: Form::Function,
        origin: Origin::Derived,
        doc: format!("Takes steps of `{}` until it has a result.", source.name),
        span: source.span,
    }
}
