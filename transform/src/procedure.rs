//! A procedure as the passes see it: a list of rules, one for each constructor of its subject.

use std::collections::HashMap;

use skel_lang::Span;
use skel_lang::core::{
    Action, Arm, ConstructorId, Element, Function, FunctionId, Pattern, Site, Skeleton, Term,
    VariableId,
};

use crate::skeletons::{binders, terms};

/// All rules of a procedure, in every phase, share the variables of its [`Function`].
#[derive(Clone, Debug)]
pub struct Procedure {
    pub function: FunctionId,
    pub parameters: Vec<VariableId>,
    /// The position of the parameter that the rules match on. No rule mentions that parameter.
    pub subject: usize,
    /// For a procedure that matches on nothing: the constructor that gathers its arguments into
    /// its last parameter. Only the textbook style leaves some outside.
    pub wrapper: Option<ConstructorId>,
    /// `Ret_p`, which makes a term of the results, or a state of the machine.
    pub ret: ConstructorId,
    /// `getRet_p`, which takes them out again.
    pub get_ret: FunctionId,
    /// The big-step rules.
    pub rules: Vec<Rule>,
    /// The kind of each procedure call in `rules`. Calls inside a measure are not steps.
    pub calls: HashMap<Site, CallKind>,
    /// What each call of kind [`CallKind::New`] becomes.
    pub resumptions: HashMap<Site, Resumption>,
    /// The small-step rules. Each path ends in a `Return` of the next configuration, whose site is
    /// that of the call which it stands for, or zero when it builds `ret`. A reused call is a
    /// `Branch` with the call's site: a step of the callee, or else its `get_ret` and the rest.
    /// Each starts from `Derivation::configuration`; a machine's is one state.
    pub steps: Vec<Rule>,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub constructor: ConstructorId,
    pub fields: Vec<VariableId>,
    /// Sites rise from 1 in the order of the text, and differ between the source rules of one
    /// procedure. An element with a procedure call in it binds plain variables.
    pub body: Skeleton,
    /// Spare variables, to name the results of a path that ends in a call or an effect.
    pub results: Vec<VariableId>,
    /// For the rule of a new constructor: the call that it starts with.
    pub resumes: Option<Site>,
    pub span: Span,
}

/// How a procedure call becomes small steps (Figure 4 of the paper).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallKind {
    /// The callee's configuration replaces the caller's.
    Tail,
    /// The callee steps in place, inside the caller's configuration.
    Reuse,
    /// A step to a new constructor, inside which the callee then steps.
    New,
}

/// A new constructor. In the paper's style its fields are `arguments` and then `saved`; in the
/// others, its `Frame` has them.
#[derive(Clone, Debug)]
pub struct Resumption {
    pub constructor: ConstructorId,
    /// Stand for the arguments of the call.
    pub arguments: Vec<VariableId>,
    /// What the rest of the rule reads, in the order of binding. The paper's style leaves out the
    /// parameters.
    pub saved: Vec<VariableId>,
}

impl Procedure {
    /// The kind of the call at `site` as `rule` makes it, if that is a procedure call.
    pub fn kind(&self, rule: &Rule, site: Site) -> Option<CallKind> {
        if rule.resumes == Some(site) {
            Some(CallKind::Reuse)
        } else {
            self.calls.get(&site).copied()
        }
    }

    /// The parameters, with `constructor (fields)` for the subject.
    pub fn configuration(&self, constructor: ConstructorId, fields: Vec<Term>) -> Vec<Term> {
        let mut configuration = terms(&self.parameters);
        configuration[self.subject] = Term::Construct(constructor, fields);
        configuration
    }

    /// The arguments of a call in the source, as the rules of the paper's style take them.
    pub fn wrap(&self, arguments: Vec<Term>) -> Vec<Term> {
        match self.wrapper {
            Some(wrapper) => vec![Term::Construct(wrapper, arguments)],
            None => arguments,
        }
    }

    /// A body for `function` that matches on the subject, with an arm for each rule.
    pub(crate) fn body(
        &self,
        function: &Function,
        rules: impl IntoIterator<Item = Rule>,
    ) -> Skeleton {
        let arm = |rule: Rule| Arm {
            patterns: vec![Pattern::Construct(rule.constructor, binders(&rule.fields))],
            body: rule.body,
            span: rule.span,
        };
        let subject = vec![Term::Variable(self.parameters[self.subject])];
        Element::new(Action::Match(subject, rules.into_iter().map(arm).collect()), function.span)
            .into()
    }
}
