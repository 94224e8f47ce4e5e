//! Turns each rule into one that takes a single step (Figure 7 of the paper).

use std::collections::HashMap;

use skel_lang::core::{
    Action, Binding, ConstructorId, Element, FunctionId, Names, Pattern, Semantics, Skeleton, Term,
    VariableId,
};

use crate::rename::Scope;
use crate::skeletons::{
    bind, binders, bound_by, declare_variable, failure, plain_variables, replace, rule_variables,
    terms,
};
use crate::{CallKind, Procedure, Rule};

/// What a rule must know of the functions that it calls.
pub(crate) struct Callees {
    names: Names,
    procedures: HashMap<FunctionId, Callee>,
}

#[derive(Clone, Copy)]
struct Callee {
    subject: usize,
    ret: ConstructorId,
    get_ret: FunctionId,
}

impl Callees {
    pub(crate) fn new(semantics: &Semantics, procedures: &[Procedure]) -> Self {
        let callee = |&Procedure { function, subject, ret, get_ret, .. }: &Procedure| {
            (function, Callee { subject, ret, get_ret })
        };
        Callees {
            names: semantics.functions.iter().map(|function| &function.name).collect(),
            procedures: procedures.iter().map(callee).collect(),
        }
    }
}

/// Requires distributed rules.
pub(crate) fn step_rules(
    semantics: &mut Semantics,
    callees: &Callees,
    procedure: &Procedure,
    mut rules: Vec<Rule>,
) -> Vec<Rule> {
    for rule in &mut rules {
        let scope = Scope::new(
            &callees.names,
            &semantics.functions[procedure.function],
            rule_variables(procedure, rule),
        );
        let body = std::mem::replace(&mut rule.body, failure(rule.span).into());
        let configuration = procedure.configuration(rule.constructor, terms(&rule.fields));
        rule.body =
            Stepper { semantics, callees, procedure, rule, scope }.skeleton(body, &configuration);
    }
    rules
}

struct Stepper<'a> {
    semantics: &'a mut Semantics,
    callees: &'a Callees,
    procedure: &'a Procedure,
    rule: &'a Rule,
    scope: Scope<'a>,
}

impl Stepper<'_> {
    /// `configuration` is the rule's own, with the results of the calls that it has passed.
    fn skeleton(&mut self, skeleton: Skeleton, configuration: &[Term]) -> Skeleton {
        let Skeleton { mut bindings, last } = skeleton;
        let first_call = bindings.iter().position(|binding| self.kind(&binding.element).is_some());
        let end = match first_call {
            Some(position) => {
                let rest = Skeleton { bindings: bindings.split_off(position + 1), last };
                self.call(bindings.remove(position), rest, configuration).into()
            }
            None => self.last(last, configuration),
        };
        bindings.extend(end.bindings);
        Skeleton { bindings, last: end.last }
    }

    fn last(&mut self, mut element: Element, configuration: &[Term]) -> Skeleton {
        match (self.kind(&element), &mut element.action) {
            (_, Action::Return(results)) => {
                let done =
                    self.procedure.configuration(self.procedure.ret, std::mem::take(results));
                Element::new(Action::Return(done), element.span).into()
            }
            (_, action @ (Action::Branch(_) | Action::Match(..))) => {
                for part in action.parts_mut() {
                    *part = self.skeleton(
                        std::mem::replace(part, failure(element.span).into()),
                        configuration,
                    );
                }
                element.into()
            }
            (Some(CallKind::Tail), Action::Call(_, arguments)) => {
                Element { action: Action::Return(std::mem::take(arguments)), ..element }.into()
            }
            _ => {
                let results = Element::new(Action::Return(terms(&self.rule.results)), element.span);
                self.skeleton(
                    bind(element.into(), binders(&self.rule.results), results.into()),
                    configuration,
                )
            }
        }
    }

    fn call(&mut self, call: Binding, rest: Skeleton, configuration: &[Term]) -> Element {
        let Element { span, site, .. } = call.element;
        let kind = self.kind(&call.element);
        let Action::Call(callee, mut arguments) = call.element.action else {
            unreachable!("only a call has a kind")
        };
        let action = if kind == Some(CallKind::New) {
            let resumption = &self.procedure.resumptions[&site];
            arguments.extend(terms(&resumption.saved));
            Action::Return(self.procedure.configuration(resumption.constructor, arguments))
        } else {
            let arguments = plain_variables(&arguments);
            let at = |action| Element { action, span, site };
            let step = self.step_inside(callee, &arguments, configuration, at);
            Action::Branch(vec![
                step,
                self.pass(callee, &arguments, call.patterns, rest, configuration, at),
            ])
        };
        Element { action, span, site }
    }

    /// The callee takes a step, and its next configuration goes where its arguments were.
    fn step_inside(
        &mut self,
        callee: FunctionId,
        arguments: &[VariableId],
        configuration: &[Term],
        at: impl Fn(Action) -> Element,
    ) -> Skeleton {
        let function = &mut self.semantics.functions[self.procedure.function];
        let stepped = |&argument: &VariableId| {
            declare_variable(function, self.scope.numbered("z"), function.variables[argument].ty)
        };
        let stepped: Vec<_> = arguments.iter().map(stepped).collect();
        let mut next = configuration.to_vec();
        replace(&mut next, arguments, &terms(&stepped));
        bind(
            at(Action::Call(callee, terms(arguments))).into(),
            binders(&stepped),
            at(Action::Return(next)).into(),
        )
    }

    /// The callee has finished, and the rule goes on with its results.
    fn pass(
        &mut self,
        callee: FunctionId,
        arguments: &[VariableId],
        results: Vec<Pattern>,
        rest: Skeleton,
        configuration: &[Term],
        at: impl Fn(Action) -> Element,
    ) -> Skeleton {
        let Callee { subject, ret, get_ret } = self.callees.procedures[&callee];
        let subject = [arguments[subject]];
        let values = terms(&bound_by(&results));
        let mut configuration = configuration.to_vec();
        replace(&mut configuration, &subject, &[Term::Construct(ret, values)]);
        bind(
            at(Action::Call(get_ret, terms(&subject))).into(),
            results,
            self.skeleton(rest, &configuration),
        )
    }

    fn kind(&self, element: &Element) -> Option<CallKind> {
        self.procedure.kind(self.rule, element.site)
    }
}
