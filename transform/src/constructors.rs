//! Makes a constructor and a rule for each call that cannot step in place. The constructor holds
//! the call's arguments and what the rest of the rule needs; its rule is that call and that rest.

use skel_lang::Span;
use skel_lang::core::{
    Action, Binding, Element, FunctionId, Names, Pattern, Semantics, Site, Skeleton, Term, TypeId,
    VariableId,
};

use crate::rename::{Scope, initial};
use crate::skeletons::{
    bound_by, declare_variable, rule_variables, terms, visit_bound, visit_uses,
};
use crate::supply::{self, Supply};
use crate::{CallKind, Procedure, Resumption, Rule};

/// How much of a rule is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Extent {
    Whole,
    /// Up to the next call that has a constructor of its own, which then ends the path. One step
    /// goes no further, and a long rule is not copied once for each of its calls.
    OneStep,
}

/// A call of kind [`CallKind::New`].
pub(crate) struct NewCall<'a> {
    pub site: Site,
    pub span: Span,
    pub callee: FunctionId,
    pub given: &'a [Term],
    /// New variables, which stand for `given`.
    pub arguments: Vec<VariableId>,
    /// Name its results, unless it ends the rule.
    pub results: Vec<VariableId>,
    /// What the rest of the rule reads, in the order of binding.
    pub saved: Vec<VariableId>,
}

/// The calls of `rule` that need a constructor. None saves the variables that are `at_hand`.
pub(crate) fn new_calls<'a>(
    semantics: &mut Semantics,
    functions: &Names,
    procedure: &Procedure,
    rule: &'a Rule,
    at_hand: &[VariableId],
) -> Vec<NewCall<'a>> {
    let function = &semantics.functions[procedure.function];
    let mut scope = Scope::new(functions, function, rule_variables(procedure, rule));
    let mut calls = Vec::new();
    visit_new_calls(procedure, &rule.body, &mut Vec::new(), &mut |call, callee, rest| {
        let types = semantics.functions[callee].parameter_types();
        let function = &mut semantics.functions[procedure.function];
        let argument = |ty: TypeId| {
            let name = scope.fresh(&format!("{}0", initial(&semantics.types[ty])));
            declare_variable(function, name, ty)
        };
        calls.push(NewCall {
            site: call.site,
            span: call.span,
            callee,
            given: call.action.terms(),
            arguments: types.into_iter().map(argument).collect(),
            results: rest.last().map_or(Vec::new(), |waiting| bound_by(waiting.patterns)),
            saved: free_variables(rest, at_hand),
        });
    });
    calls
}

/// Declares the new constructors of the paper's style, and then lets each `Ret_p` join its type.
pub(crate) fn declare(semantics: &mut Semantics, procedures: &mut [Procedure]) {
    let mut supply = Supply::new(semantics);
    for procedure in procedures.iter_mut() {
        let mut resumptions = Vec::new();
        for rule in &procedure.rules {
            let parameters = &procedure.parameters;
            for call in new_calls(semantics, &supply.functions, procedure, rule, parameters) {
                let NewCall { site, span, arguments, saved, .. } = call;
                let variables = &semantics.functions[procedure.function].variables;
                let fields = arguments.iter().chain(&saved).map(|&it| variables[it].ty).collect();
                let source = &semantics.constructors[rule.constructor];
                let (name, owner) = (supply.constructors.numbered(&source.name), source.owner);
                let constructor = supply::constructor(semantics, name, owner, fields, span);
                supply::join_type(semantics, constructor);
                resumptions.push((site, Resumption { constructor, arguments, saved }));
            }
        }
        procedure.resumptions.extend(resumptions);
    }
    procedures.iter().for_each(|procedure| supply::join_type(semantics, procedure.ret));
}

/// Each source rule, followed by the rules of its new constructors.
pub(crate) fn extended_rules(procedure: &Procedure, extent: Extent) -> Vec<Rule> {
    let mut rules = Vec::new();
    for rule in &procedure.rules {
        rules.push(rule.clone());
        visit_new_calls(procedure, &rule.body, &mut Vec::new(), &mut |call, callee, rest| {
            let Resumption { constructor, arguments, saved } = &procedure.resumptions[&call.site];
            let resumed = Element { action: Action::Call(callee, terms(arguments)), ..*call };
            rules.push(Rule {
                constructor: *constructor,
                fields: [&arguments[..], saved].concat(),
                body: plug(procedure, resumed, rest, extent),
                results: rule.results.clone(),
                resumes: Some(call.site),
                span: call.span,
            });
        });
    }
    rules
}

/// `let patterns = [·] in bindings; last`. A call's continuation is a stack of these.
#[derive(Clone, Copy)]
pub(crate) struct Waiting<'a> {
    patterns: &'a [Pattern],
    bindings: &'a [Binding],
    last: &'a Element,
}

impl<'a> Waiting<'a> {
    /// What waits for the element of the binding at `position`.
    pub fn at(skeleton: &'a Skeleton, position: usize) -> Self {
        let bindings = &skeleton.bindings[position + 1..];
        Waiting { patterns: &skeleton.bindings[position].patterns, bindings, last: &skeleton.last }
    }

    /// Each element, after the patterns that take the results of the one before it.
    fn links(self) -> impl Iterator<Item = (&'a [Pattern], &'a Element)> {
        let patterns = [self.patterns]
            .into_iter()
            .chain(self.bindings.iter().map(|binding| &binding.patterns[..]));
        patterns.zip(self.bindings.iter().map(|binding| &binding.element).chain([self.last]))
    }
}

fn visit_new_calls<'a>(
    procedure: &Procedure,
    skeleton: &'a Skeleton,
    rest: &mut Vec<Waiting<'a>>,
    visit: &mut impl FnMut(&'a Element, FunctionId, &[Waiting<'a>]),
) {
    let depth = rest.len();
    for (position, element) in skeleton.elements().enumerate() {
        rest.extend((position < skeleton.bindings.len()).then(|| Waiting::at(skeleton, position)));
        match element.action {
            Action::Call(callee, _) if is_new(procedure, element) => visit(element, callee, rest),
            _ => element
                .action
                .parts()
                .for_each(|part| visit_new_calls(procedure, part, rest, visit)),
        }
        rest.truncate(depth);
    }
}

fn is_new(procedure: &Procedure, element: &Element) -> bool {
    procedure.calls.get(&element.site) == Some(&CallKind::New)
}

fn plug(procedure: &Procedure, call: Element, rest: &[Waiting], extent: Extent) -> Skeleton {
    let mut body = Skeleton::from(call);
    for (patterns, next) in rest.iter().rev().flat_map(|waiting| waiting.links()) {
        let element = std::mem::replace(&mut body.last, next.clone());
        body.bindings.push(Binding { patterns: patterns.to_vec(), element });
        if extent == Extent::OneStep && is_new(procedure, next) {
            break;
        }
    }
    body
}

/// Variables are numbered in the order of binding, so that is the order of the result.
pub(crate) fn free_variables(rest: &[Waiting], parameters: &[VariableId]) -> Vec<VariableId> {
    let (mut used, mut bound) = (Vec::new(), parameters.to_vec());
    for (patterns, element) in rest.iter().flat_map(|waiting| waiting.links()) {
        patterns
            .iter()
            .for_each(|pattern| pattern.visit_variables(&mut |variable| bound.push(variable)));
        visit_bound(element, &mut |variable| bound.push(variable));
        visit_uses(element, &mut |variable| used.push(variable));
    }
    bound.sort();
    used.retain(|variable| bound.binary_search(variable).is_err());
    used.sort();
    used.dedup();
    used
}
