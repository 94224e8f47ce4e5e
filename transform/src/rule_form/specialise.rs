//! Makes the rule for a constructor: the procedure's body, knowing that the subject is built with
//! that constructor, less the tests which that settles.

use std::collections::HashMap;

use skel_lang::Span;
use skel_lang::core::{
    Action, Arm, Binding, ConstructorId, Element, Function, Pattern, Semantics, Skeleton, Term,
    VariableId,
};

use super::subject::{required, required_by_binding};
use crate::Rule;
use crate::skeletons::{declare_variable, failure, keep, pick, size, terms};

/// Code that does not depend on the subject is copied into every rule. Past this many elements
/// more than the body has, one rule for the whole body is the better form.
const MAX_COPIED_ELEMENTS: usize = 20_000;

/// The rules in the order of their cases in the text, or nothing if they would be too large.
pub(super) fn rules(
    semantics: &Semantics,
    function: &mut Function,
    subject: usize,
    body: &Skeleton,
) -> Option<Vec<Rule>> {
    let subject = function.parameters[subject];
    let cases = Cases::new(subject, body);
    let mut constructors = semantics.constructors_of(function.variables[subject].ty).to_vec();
    if cases.general.is_empty() {
        constructors.retain(|constructor| cases.specific.contains_key(constructor));
    }
    constructors.sort_by_key(|constructor| {
        cases.specific.get(constructor).map_or(usize::MAX, |positions| positions[0])
    });

    let mut allowance = size(body) + constructors.len() + MAX_COPIED_ELEMENTS;
    let mut rules = Vec::new();
    for constructor in constructors {
        let body = cases.body_for(constructor);
        allowance = allowance.checked_sub(size(&body))?;
        let fields: Vec<_> = semantics.constructors[constructor]
            .fields
            .iter()
            .map(|&ty| declare_variable(function, "", ty))
            .collect();
        let aliases = HashMap::from([(subject, Term::Construct(constructor, terms(&fields)))]);
        let mut specialiser =
            Specialiser { function, subject, constructor, fields, aliases, span: None };
        let body = specialiser.skeleton(body);
        let Specialiser { fields, span, .. } = specialiser;
        if !fails_at_once(&body) {
            rules.push(Rule {
                constructor,
                fields,
                body,
                results: Vec::new(),
                resumes: None,
                span: span.unwrap_or(function.span),
            });
        }
    }
    Some(rules)
}

/// The alternatives that end a body, by the constructor that each requires, so that making all
/// the rules takes linear time.
struct Cases<'a> {
    body: &'a Skeleton,
    specific: HashMap<ConstructorId, Vec<usize>>,
    general: Vec<usize>,
}

impl<'a> Cases<'a> {
    fn new(subject: VariableId, body: &'a Skeleton) -> Self {
        let first_test =
            |alternative: &Skeleton| required_by_binding(subject, alternative.bindings.first()?);
        let requirements: Vec<_> = match &body.last.action {
            Action::Match(terms, arms) => {
                arms.iter().map(|arm| required(subject, terms, &arm.patterns)).collect()
            }
            Action::Branch(alternatives) => alternatives.iter().map(first_test).collect(),
            _ => vec![None],
        };
        let mut cases = Cases { body, specific: HashMap::new(), general: Vec::new() };
        for (position, requirement) in requirements.into_iter().enumerate() {
            match requirement {
                Some(constructor) => cases.specific.entry(constructor).or_default().push(position),
                None => cases.general.push(position),
            }
        }
        // What comes before the alternatives may diverge, so it is a case for every constructor.
        if !body.bindings.is_empty() {
            cases.general.push(usize::MAX);
        }
        cases
    }

    fn body_for(&self, constructor: ConstructorId) -> Skeleton {
        let mut positions =
            [self.specific.get(&constructor).map_or(&[][..], Vec::as_slice), &self.general]
                .concat();
        positions.sort_unstable();
        let action = match &self.body.last.action {
            Action::Match(terms, arms) => Action::Match(terms.clone(), pick(arms, &positions)),
            Action::Branch(alternatives) => Action::Branch(pick(alternatives, &positions)),
            action => action.clone(),
        };
        Skeleton {
            bindings: self.body.bindings.clone(),
            last: Element::new(action, self.body.last.span),
        }
    }
}

fn fails_at_once(skeleton: &Skeleton) -> bool {
    let only_tests =
        skeleton.bindings.iter().all(|binding| matches!(binding.element.action, Action::Return(_)));
    only_tests
        && matches!(&skeleton.last.action, Action::Branch(alternatives) if alternatives.is_empty())
}

struct Specialiser<'a> {
    function: &'a mut Function,
    subject: VariableId,
    constructor: ConstructorId,
    /// Nameless until a pattern of the user's names them.
    fields: Vec<VariableId>,
    /// What the subject, and the variables of the patterns that were settled, stand for.
    aliases: HashMap<VariableId, Term>,
    /// The first pattern that names the constructor.
    span: Option<Span>,
}

impl Specialiser<'_> {
    fn skeleton(&mut self, skeleton: Skeleton) -> Skeleton {
        let mut bindings = Vec::new();
        for Binding { patterns, element } in skeleton.bindings {
            let span = element.span;
            match &element.action {
                Action::Return(terms) if terms.contains(&Term::Variable(self.subject)) => {
                    let Some(patterns) = self.open_patterns(terms, patterns, span) else {
                        return Skeleton { bindings, last: failure(span) };
                    };
                    bindings.extend(self.test(self.open_terms(terms), patterns, span));
                }
                _ => {
                    let bound = self.element(element);
                    bindings.extend(bound.bindings);
                    self.forget(&patterns);
                    bindings.push(Binding { patterns, element: bound.last });
                }
            }
        }
        let last = self.element(skeleton.last);
        bindings.extend(last.bindings);
        Skeleton { bindings, last: last.last }
    }

    fn element(&mut self, mut element: Element) -> Skeleton {
        match element.action {
            Action::Match(terms, arms) if terms.contains(&Term::Variable(self.subject)) => {
                return self.match_on_subject(&terms, arms, element.span);
            }
            Action::Branch(alternatives) => {
                let mut alternatives: Vec<_> = alternatives
                    .into_iter()
                    .map(|alternative| self.skeleton(alternative))
                    .collect();
                alternatives.retain(|alternative| !fails_at_once(alternative));
                if alternatives.len() == 1 {
                    return alternatives.remove(0);
                }
                element.action = Action::Branch(alternatives);
            }
            Action::Match(mut terms, arms) => {
                self.resolve(&mut terms);
                element.action =
                    Action::Match(terms, arms.into_iter().map(|arm| self.arm(arm)).collect());
            }
            Action::Measure(peak, measure) => {
                element.action = Action::Measure(peak, Box::new(self.skeleton(*measure)))
            }
            Action::Return(ref mut terms)
            | Action::Call(_, ref mut terms)
            | Action::Effect(_, ref mut terms) => self.resolve(terms),
        }
        element.into()
    }

    fn arm(&mut self, arm: Arm) -> Arm {
        self.forget(&arm.patterns);
        Arm { body: self.skeleton(arm.body), ..arm }
    }

    fn match_on_subject(&mut self, terms: &[Term], arms: Vec<Arm>, span: Span) -> Skeleton {
        let mut fitting: Vec<Arm> = Vec::new();
        for arm in arms {
            let Some(patterns) = self.open_patterns(terms, arm.patterns, arm.span) else {
                continue;
            };
            let catches_all = patterns.iter().all(is_catch_all);
            fitting.push(Arm { patterns, ..arm });
            if catches_all {
                break;
            }
        }
        let terms = self.open_terms(terms);
        let tested: Vec<bool> = (0..terms.len())
            .map(|column| fitting.iter().any(|arm| !is_catch_all(&arm.patterns[column])))
            .collect();
        let mut arms = Vec::new();
        for arm in fitting {
            let patterns = self.alias_untested(&terms, arm.patterns, &tested);
            arms.push(self.arm(Arm { patterns, ..arm }));
        }
        let terms = keep(terms, &tested);
        match arms.len() {
            0 => failure(span).into(),
            1 => {
                let Arm { patterns, mut body, span } = arms.remove(0);
                if !patterns.is_empty() {
                    body.bindings.insert(
                        0,
                        Binding { patterns, element: Element::new(Action::Return(terms), span) },
                    );
                }
                body
            }
            _ => Element::new(Action::Match(terms, arms), span).into(),
        }
    }

    /// What is left of `let patterns = terms`, if anything.
    fn test(&mut self, terms: Vec<Term>, patterns: Vec<Pattern>, span: Span) -> Option<Binding> {
        let tested: Vec<bool> = patterns.iter().map(|pattern| !is_catch_all(pattern)).collect();
        let patterns = self.alias_untested(&terms, patterns, &tested);
        self.forget(&patterns);
        (!patterns.is_empty()).then(|| Binding {
            patterns,
            element: Element::new(Action::Return(keep(terms, &tested)), span),
        })
    }

    /// `terms`, with the subject spread out as itself and then its fields.
    fn open_terms(&self, scrutinee: &[Term]) -> Vec<Term> {
        let mut opened = Vec::new();
        for term in scrutinee {
            opened.push(term.clone());
            if *term == Term::Variable(self.subject) {
                opened.extend(terms(&self.fields));
            }
        }
        self.resolve(&mut opened);
        opened
    }

    /// `patterns`, in line with [`Self::open_terms`], unless they want another constructor.
    fn open_patterns(
        &mut self,
        scrutinee: &[Term],
        patterns: Vec<Pattern>,
        span: Span,
    ) -> Option<Vec<Pattern>> {
        let mut opened = Vec::new();
        for (term, pattern) in scrutinee.iter().zip(patterns) {
            match pattern {
                _ if *term != Term::Variable(self.subject) => opened.push(pattern),
                Pattern::Construct(constructor, _) if constructor != self.constructor => {
                    return None;
                }
                Pattern::Construct(_, fields) => {
                    self.span.get_or_insert(span);
                    opened.push(Pattern::Wildcard);
                    opened.extend(fields);
                }
                _ => {
                    opened.push(pattern);
                    opened.extend(self.fields.iter().map(|_| Pattern::Wildcard));
                }
            }
        }
        Some(opened)
    }

    /// Lets the variable in each untested column stand for its term, and gives the other patterns.
    fn alias_untested(
        &mut self,
        terms: &[Term],
        patterns: Vec<Pattern>,
        tested: &[bool],
    ) -> Vec<Pattern> {
        for ((term, pattern), _) in
            terms.iter().zip(&patterns).zip(tested).filter(|(_, tested)| !**tested)
        {
            let Pattern::Variable(alias) = *pattern else {
                continue;
            };
            if let Term::Variable(field) = *term
                && self.function.variables[field].name.is_empty()
            {
                self.function.variables[field].name = self.function.variables[alias].name.clone();
            }
            self.aliases.insert(alias, term.clone());
        }
        keep(patterns, tested)
    }

    /// A variable that was an alias on one path may be bound in earnest on another.
    fn forget(&mut self, patterns: &[Pattern]) {
        for pattern in patterns {
            pattern.visit_variables(&mut |variable| drop(self.aliases.remove(&variable)));
        }
    }

    fn resolve(&self, terms: &mut [Term]) {
        terms
            .iter_mut()
            .for_each(|term| term.substitute(&|variable| self.aliases.get(&variable).cloned()));
    }
}

fn is_catch_all(pattern: &Pattern) -> bool {
    matches!(pattern, Pattern::Wildcard | Pattern::Variable(_))
}
