//! The derived semantics, and the stages on the way to it, as whole semantics that can be printed.

use std::collections::HashMap;

use skel_lang::Diagnostic;
use skel_lang::core::{
    Action, Binding, Body, Definition, Element, Entry, Form, Function, FunctionId, IndexVec, Names,
    Origin, Semantics, Shape, Skeleton, Term, Variable,
};

use crate::constructors::Extent;
use crate::distribute::distribute;
use crate::rename::Scope;
use crate::skeletons::{bind, binders, declare_variable, terms, visit_ends, visit_stepping_mut};
use crate::supply::Supply;
use crate::{CallKind, Derivation, Machine, Placement, Procedure, Role, Rule, Style, existentials};

/// A big-step stage on the way to the paper's style.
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
    /// `run_p`, which iterates the step, where they called a procedure `p`. A machine has one
    /// function for its transitions, and each procedure runs it.
    pub fn small_step(&self) -> Semantics {
        self.listing(false)
    }

    /// The same with the source's entry, even if that is a procedure, whose step is then renamed.
    pub fn runnable(&self) -> Semantics {
        self.listing(true)
    }

    fn listing(&self, with_entry: bool) -> Semantics {
        let mut semantics = match self.machine() {
            Some(machine) => self.machine_listing(machine),
            None => self.steps_listing(with_entry),
        };
        existentials::confine(&mut semantics);
        semantics
    }

    fn steps_listing(&self, with_entry: bool) -> Semantics {
        let mut semantics = self.semantics().clone();
        let mut drivers = Drivers {
            derivation: self,
            first: semantics.functions.next_idx(),
            wanted: Vec::new(),
            positions: HashMap::new(),
        };
        for (id, function) in semantics.functions.iter_mut_enumerated() {
            if let Some(procedure) = self.procedure(id) {
                function.results = self.layout(id).moving(function.parameter_types());
                let mut body = procedure.body(function, procedure.steps.iter().cloned());
                self.drop_environments(procedure, &mut body);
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
        let entry = self.original.entry.filter(|_| with_entry && semantics.entry.is_none());
        let main = entry.map(|entry| {
            let source = &self.original.functions[entry.function];
            let arguments = self.wrap(entry.function, terms(&source.parameters));
            let mut body =
                Element::new(Action::Call(entry.function, arguments), source.span).into();
            drivers.redirect(&mut body);
            (entry, Function { body: Body::Skeleton(body), form: Form::Function, ..source.clone() })
        });
        drivers.declare(&mut semantics);
        if let Some((entry, main)) = main {
            let name = Supply::new(&semantics).functions.fresh(&format!("step_{}", main.name));
            let step = &mut semantics.functions[entry.function];
            (step.name, step.label) = (name.clone(), name);
            semantics.entry = Some(Entry { function: semantics.functions.push(main), ..entry });
        }
        semantics
    }

    /// Has each step of a rule give only what it may change.
    fn drop_environments(&self, procedure: &Procedure, body: &mut Skeleton) {
        visit_ends(body, &mut |end| {
            if let Action::Return(next) = &mut end.last.action {
                *next = self.layout(procedure.function).moving(std::mem::take(next));
            }
            // A step of a callee is the last premise of its path.
            if let Some(Binding { patterns, element }) = end.bindings.last_mut()
                && let Action::Call(callee, _) = element.action
                && self.procedure(callee).is_some()
            {
                *patterns = self.layout(callee).moving(std::mem::take(patterns));
            }
        });
    }

    fn machine_listing(&self, machine: &Machine) -> Semantics {
        let mut semantics = self.extended_source();
        let mut supply = Supply::new(&semantics);
        semantics.functions.push(self.step_function(machine, &mut supply));
        let mut drivers = HashMap::new();
        for procedure in self.procedures() {
            let source = &self.original.functions[procedure.function];
            let at = |action| Skeleton::from(Element::new(action, source.span));
            let driver = *drivers.entry(procedure.ret).or_insert_with(|| {
                let name = format!("run_{}", source.name);
                let mut run = supply.function(&name, source.results.clone(), source.span);
                run.doc = "Takes transitions until the stack is empty.".to_owned();
                let [now, next] =
                    ["m", "m'"].map(|it| [declare_variable(&mut run, it, machine.state)]);
                let again = at(Action::Call(semantics.functions.next_idx(), terms(&next)));
                let step = bind(at(Action::Call(machine.step, terms(&now))), binders(&next), again);
                let finish = at(Action::Call(procedure.get_ret, terms(&now)));
                run.parameters = now.to_vec();
                run.body = Body::Skeleton(at(Action::Branch(vec![finish, step])));
                semantics.functions.push(run)
            });
            let start = machine.start(procedure.function, terms(&source.parameters));
            let function = &mut semantics.functions[procedure.function];
            function.body = Body::Skeleton(at(Action::Call(driver, vec![start])));
            if function.form != Form::Constant {
                function.form = Form::Function;
            }
            // No state has a wrapper. As `()`, its type needs no declaration.
            if let Some(wrapper) = procedure.wrapper {
                semantics.constructors[wrapper].fields.clear();
                semantics.types[semantics.constructors[wrapper].owner].definition =
                    Definition::Variant(Shape::Tuple, vec![wrapper]);
            }
        }
        semantics
    }

    pub fn phase(&self, phase: Phase) -> Result<Semantics, Diagnostic> {
        if self.style() != Style::Paper {
            return Err(Diagnostic::error("only the paper's style has phases to show"));
        }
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
        existentials::confine(&mut semantics);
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
                self.derivation,
                procedure,
                source,
                name,
                semantics.functions.next_idx(),
            ));
        }
    }
}

/// `val run_p (c) = branch getRet_p (c) or let c' = p (c) in run_p (c') end`
fn driver(
    derivation: &Derivation,
    procedure: &Procedure,
    source: &Function,
    name: String,
    id: FunctionId,
) -> Function {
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
    let (parameters, mut next) = (copy(""), copy("'"));
    let mut run = Function {
        label: name.clone(),
        name,
        parameters: parameters.clone(),
        results: source.results.clone(),
        body: Body::Unspecified,
        variables,
        form: Form::Function,
        origin: Origin::Derived,
        doc: format!("Takes steps of `{}` until it has a result.", source.name),
        span: source.span,
    };
    let layout = derivation.layout(procedure.function);
    let at = |action| Skeleton::from(Element::new(action, source.span));
    let subject = vec![Term::Variable(parameters[procedure.subject])];
    let mut finish = at(Action::Call(procedure.get_ret, subject));
    if layout.results.iter().any(|placement| *placement != Placement::Field) {
        let types = layout.fields(&source.results).into_iter();
        let fields = Vec::from_iter(types.map(|ty| declare_variable(&mut run, "v", ty)));
        finish = bind(finish, binders(&fields), layout.give(&mut run, &parameters, &fields));
    }
    let step = at(Action::Call(procedure.function, terms(&parameters)));
    let stepped = binders(&layout.moving(next.clone()));
    layout.positions(Role::Environment).into_iter().for_each(|at| next[at] = parameters[at]);
    let carry_on = bind(step, stepped, at(Action::Call(id, terms(&next))));
    run.body = Body::Skeleton(at(Action::Branch(vec![finish, carry_on])));
    run
}
