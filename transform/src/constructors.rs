//! Makes a constructor and a rule for each call that cannot step in place. The constructor holds
//! the call's arguments and what the rest of the rule needs; its rule is that call and that rest.

use std::collections::BTreeSet;

use skel_lang::core::{
    Action, Binding, Constructor, Definition, Element, FunctionId, Names, Origin, Pattern,
    Semantics, Skeleton, TypeId, VariableId,
};

use crate::rename::{Scope, initial};
use crate::skeletons::{declare_variable, rule_variables, terms, visit_bound, visit_uses};
use crate::{CallKind, Procedure, Resumption, Rule};

/// How much of a rule is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Extent {
    Whole,
    /// Up to the next call that has a constructor of its own, which then ends the path. One step
    /// goes no further, and a long rule is not copied once for each of its calls.
    OneStep,
}

/// Declares the new constructors, and then lets each `Ret_p` join its type.
pub(crate) fn declare(semantics: &mut Semantics, procedures: &mut [Procedure]) {
    let functions: Names = semantics.functions.iter().map(|function| &function.name).collect();
    let mut names: Names =
        semantics.constructors.iter().map(|constructor| &constructor.name).collect();
    for procedure in procedures.iter_mut() {
        let mut resumptions = Vec::new();
        for rule in &procedure.rules {
            let mut scope = Scope::new(
                &functions,
                &semantics.functions[procedure.function],
                rule_variables(procedure, rule),
            );
            visit_new_calls(procedure, &rule.body, &mut Vec::new(), &mut |call, callee, rest| {
                let mut fields = semantics.functions[callee].parameter_types();
                let function = &mut semantics.functions[procedure.function];
                let argument = |&ty: &TypeId| {
                    declare_variable(
                        function,
                        scope.fresh(&format!("{}0", initial(&semantics.types[ty]))),
                        ty,
                    )
                };
                let arguments = fields.iter().map(argument).collect();
                let saved = free_variables(rest, &procedure.parameters);
                fields.extend(saved.iter().map(|&variable| function.variables[variable].ty));

                let source = &semantics.constructors[rule.constructor];
                let (name, owner) = (names.numbered(&source.name), source.owner);
                let new = Constructor {
                    label: name.clone(),
                    name,
                    owner,
                    fields,
                    origin: Origin::Derived,
                    doc: String::new(),
                    span: call.span,
                };
                resumptions.push((
                    call.site,
                    Resumption { constructor: semantics.constructors.push(new), arguments, saved },
                ));
            });
        }
        procedure.resumptions.extend(resumptions);
    }
    let is_ret: BTreeSet<_> = procedures.iter().map(|procedure| procedure.ret).collect();
    let is_new = |(id, constructor): &(_, &Constructor)| {
        constructor.origin == Origin::Derived && !is_ret.contains(id)
    };
    let new = semantics.constructors.iter_enumerated().filter(is_new).map(|(id, _)| id);
    for id in new.chain(is_ret.iter().copied()) {
        if let Definition::Variant(_, constructors) =
            &mut semantics.types[semantics.constructors[id].owner].definition
        {
            constructors.push(id);
        }
    }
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
struct Frame<'a> {
    patterns: &'a [Pattern],
    bindings: &'a [Binding],
    last: &'a Element,
}

impl<'a> Frame<'a> {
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
    rest: &mut Vec<Frame<'a>>,
    visit: &mut impl FnMut(&'a Element, FunctionId, &[Frame<'a>]),
) {
    let depth = rest.len();
    for (position, element) in skeleton.elements().enumerate() {
        if let Some((binding, bindings)) = skeleton.bindings[position..].split_first() {
            rest.push(Frame { patterns: &binding.patterns, bindings, last: &skeleton.last });
        }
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

fn plug(procedure: &Procedure, call: Element, rest: &[Frame], extent: Extent) -> Skeleton {
    let mut body = Skeleton::from(call);
    for (patterns, next) in rest.iter().rev().flat_map(|frame| frame.links()) {
        let element = std::mem::replace(&mut body.last, next.clone());
        body.bindings.push(Binding { patterns: patterns.to_vec(), element });
        if extent == Extent::OneStep && is_new(procedure, next) {
            break;
        }
    }
    body
}

/// Variables are numbered in the order of binding, so that is the order of the result.
fn free_variables(rest: &[Frame], parameters: &[VariableId]) -> Vec<VariableId> {
    let (mut used, mut bound) = (Vec::new(), parameters.to_vec());
    for (patterns, element) in rest.iter().flat_map(|frame| frame.links()) {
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
