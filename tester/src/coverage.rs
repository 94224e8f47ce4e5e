//! Which rules the tests have reached.
//!
//! A rule is a path to the end of a function, an arm or an alternative. It gets a probe just before
//! its last element, so it is reached when all the premises before that have held.

use std::collections::{BTreeMap, BTreeSet};

use skel_lang::core::{Action, Binding, Effect, Element, FunctionId, Origin, Semantics, Skeleton};
use skel_lang::{Sources, Span};

/// The rules of one semantics, by the numbers of their probes.
pub struct Coverage {
    rules: Vec<Rule>,
    reached: Vec<bool>,
}

/// How many rules there are, and where no test has been.
#[non_exhaustive]
pub struct Summary {
    pub rules: usize,
    pub reached: usize,
    /// In the order of the text.
    pub gaps: Vec<Gap>,
}

/// A rule that no test reached, or a function none of whose rules any did.
#[non_exhaustive]
pub struct Gap {
    /// The rule's pattern or first premise, or the name of the function.
    pub span: Span,
    /// The function around the rule, unless that is a λ.
    pub function: Option<String>,
    pub is_whole_function: bool,
}

struct Rule {
    function: FunctionId,
    span: Span,
}

impl Coverage {
    pub fn new(semantics: &Semantics) -> Coverage {
        let rules = instrument(&mut semantics.clone());
        Coverage { reached: vec![false; rules.len()], rules }
    }

    pub(crate) fn reach(&mut self, probes: impl IntoIterator<Item = u32>) {
        probes.into_iter().for_each(|probe| self.reached[probe as usize] = true);
    }

    /// Leaves out the rules of `properties`, whose `False` no test should reach. A rule that core
    /// has several copies of counts once.
    pub fn summary(
        &self,
        semantics: &Semantics,
        sources: &Sources,
        properties: &[FunctionId],
    ) -> Summary {
        let library = semantics.functions.iter().find(|it| it.origin == Origin::Library);
        let mut rules = BTreeMap::new();
        for (Rule { function: id, span }, &is_reached) in self.rules.iter().zip(&self.reached) {
            let function = &semantics.functions[*id];
            let is_named = sources.text(function.span) == function.label;
            if !properties.contains(id) && library.is_none_or(|it| it.span.file != span.file) {
                let rule = rules.entry(*span).or_insert((is_named.then_some(function), false));
                rule.1 |= is_reached;
            }
        }
        let reached = rules.values().filter(|(_, is_reached)| *is_reached);
        let entered = BTreeSet::from_iter(reached.clone().filter_map(|rule| Some(rule.0?.span)));
        let mut gaps = BTreeMap::new();
        for (&span, (function, _)) in rules.iter().filter(|(_, (_, is_reached))| !is_reached) {
            let whole = function.map(|it| it.span).filter(|span| !entered.contains(span));
            let (span, function) = (whole.unwrap_or(span), function.map(|it| it.label.clone()));
            gaps.insert(span, Gap { span, function, is_whole_function: whole.is_some() });
        }
        Summary { rules: rules.len(), reached: reached.count(), gaps: gaps.into_values().collect() }
    }
}

/// `semantics` with the probes that a [`Coverage`] of it knows.
pub(crate) fn probed(semantics: &Semantics) -> Semantics {
    let mut probed = semantics.clone();
    instrument(&mut probed);
    probed
}

fn instrument(semantics: &mut Semantics) -> Vec<Rule> {
    let mut rules = Vec::new();
    for (id, function) in semantics.functions.iter_mut_enumerated() {
        let span = function.span;
        if matches!(function.origin, Origin::Semantics | Origin::Instance)
            && let Some(body) = function.skeleton_mut()
        {
            probe(body, Rule { function: id, span }, &mut rules);
        }
    }
    rules
}

fn probe(skeleton: &mut Skeleton, rule: Rule, rules: &mut Vec<Rule>) {
    let at = |span| Rule { function: rule.function, span };
    for element in skeleton.elements_mut() {
        match &mut element.action {
            Action::Match(_, arms) => {
                arms.iter_mut().for_each(|arm| probe(&mut arm.body, at(arm.span), rules));
            }
            Action::Branch(alternatives) => {
                for alternative in alternatives {
                    let first = alternative.bindings.first().map(|binding| &binding.element);
                    let span = first.unwrap_or(&alternative.last).span;
                    probe(alternative, at(span), rules);
                }
            }
            _ => {}
        }
    }
    if !matches!(skeleton.last.action, Action::Match(..) | Action::Branch(_)) {
        let probe = Action::Effect(Effect::Probe(rules.len() as u32), Vec::new());
        let element = Element::new(probe, skeleton.last.span);
        skeleton.bindings.push(Binding { patterns: Vec::new(), element });
        rules.push(rule);
    }
}
