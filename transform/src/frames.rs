//! A rule that waits for a call, as its own term with a hole.

use std::collections::HashMap;

use skel_lang::core::{
    Action, ConstructorId, FunctionId, Pattern, Semantics, Skeleton, Term, VariableId,
};

use crate::derivation::procedure_among;
use crate::skeletons::{bound_by, plain_variables};
use crate::{Procedure, Rule};

/// A frame of the machine, or a new constructor of the textbook style.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Frame {
    pub constructor: ConstructorId,
    /// The procedure whose rule waits. Its function has the variables.
    pub procedure: FunctionId,
    pub callee: FunctionId,
    /// One for each field of `constructor`. In a machine, the last is the rest of the stack.
    pub fields: Vec<VariableId>,
    /// In the textbook style, the field that holds the callee's subject.
    pub focus: Option<usize>,
    /// The constructor of the rule that waits.
    pub source: ConstructorId,
    /// What has become of each field of `source`.
    pub parts: Vec<Part>,
    /// What the variables of the call's `Resumption` stand for, `arguments` and then `saved`, over
    /// the parameters and `fields`. A machine has `saved` alone.
    pub resumed: Vec<Term>,
    /// In a machine, names the results of the call.
    pub(crate) results: Vec<VariableId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Part {
    /// It is the subject of the call, and the frame does not hold it too.
    Hole,
    /// The frame holds it, in the field at this position.
    Field(usize),
    /// The rule has taken this argument of its procedure apart.
    Opened(ConstructorId, Vec<Part>),
    /// An earlier call has evaluated it. These terms over the frame's fields are what is kept.
    Results(Vec<Term>),
    Gone,
}

impl Part {
    fn is_left(&self) -> bool {
        match self {
            Part::Opened(_, parts) => parts.iter().any(Part::is_left),
            part => *part != Part::Gone,
        }
    }
}

/// How the variables of one rule come from its fields.
pub(crate) struct Lineage<'a> {
    rule: &'a Rule,
    /// Whether its fields are just the arguments of its procedure.
    is_gathered: bool,
    /// The results of the calls on each variable, less any that the callee was also given.
    results: HashMap<VariableId, Vec<VariableId>>,
    /// The patterns that each variable is matched with.
    tests: HashMap<VariableId, Vec<&'a Pattern>>,
}

impl<'a> Lineage<'a> {
    pub fn new(semantics: &Semantics, procedures: &[Procedure], rule: &'a Rule) -> Self {
        let is_gathered = procedures.iter().any(|it| it.wrapper == Some(rule.constructor));
        let mut lineage =
            Lineage { rule, is_gathered, results: HashMap::new(), tests: HashMap::new() };
        lineage.collect(semantics, procedures, &rule.body);
        lineage
    }

    fn collect(&mut self, semantics: &Semantics, procedures: &[Procedure], body: &'a Skeleton) {
        for binding in &body.bindings {
            match &binding.element.action {
                Action::Return(terms) => self.test(terms, &binding.patterns),
                Action::Call(function, arguments) => {
                    let Some(callee) = procedure_among(procedures, *function) else { continue };
                    let function = &semantics.functions[*function];
                    let mut threaded = function.parameter_types();
                    threaded.remove(callee.subject);
                    let results = bound_by(&binding.patterns).into_iter().zip(&function.results);
                    let results = results.filter(|(_, ty)| !threaded.contains(ty));
                    if let Some(hole) = self.hole(callee, arguments) {
                        let known = self.results.entry(hole).or_default();
                        known.extend(results.map(|(variable, _)| variable));
                    }
                }
                _ => {}
            }
        }
        for element in body.elements() {
            if let Action::Match(terms, arms) = &element.action {
                arms.iter().for_each(|arm| self.test(terms, &arm.patterns));
            }
            element.action.parts().for_each(|part| self.collect(semantics, procedures, part));
        }
    }

    fn test(&mut self, terms: &[Term], patterns: &'a [Pattern]) {
        for (term, pattern) in terms.iter().zip(patterns) {
            if let Term::Variable(variable) = term {
                self.tests.entry(*variable).or_default().push(pattern);
            }
        }
    }

    /// The one piece of an argument that a call evaluates, or else the one field.
    pub fn hole(&self, callee: &Procedure, arguments: &[Term]) -> Option<VariableId> {
        let subject = match &arguments[callee.subject] {
            Term::Construct(wrapper, fields) if Some(*wrapper) == callee.wrapper => fields,
            subject => std::slice::from_ref(subject),
        };
        let given = plain_variables(subject);
        let only = |among: &[VariableId]| {
            let mut found = given.iter().filter(|variable| among.contains(variable));
            found.next().filter(|_| found.next().is_none()).copied()
        };
        let patterns = self.rule.fields.iter().flat_map(|&field| self.openings(field));
        let pieces = Vec::from_iter(patterns.flat_map(|it| bound_by(std::slice::from_ref(it))));
        only(&pieces).or_else(|| only(&self.rule.fields))
    }

    /// The patterns that take an argument apart.
    fn openings(&self, field: VariableId) -> impl Iterator<Item = &'a Pattern> {
        self.tests.get(&field).filter(|_| self.is_gathered).into_iter().flatten().copied()
    }

    /// The position of the field that each variable is, or is a result of.
    pub fn positions(&self) -> HashMap<VariableId, usize> {
        let mut positions = HashMap::new();
        for (position, &field) in self.rule.fields.iter().enumerate() {
            let mut heirs = [&[field], self.results_of(field)].concat();
            while let Some(heir) = heirs.pop() {
                positions.insert(heir, position);
                for pattern in self.tests.get(&heir).into_iter().flatten() {
                    pattern.visit_variables(&mut |variable| heirs.push(variable));
                }
            }
        }
        positions
    }

    pub fn parts(&self, hole: Option<VariableId>, held: &[VariableId]) -> Vec<Part> {
        let part = |&field: &VariableId| match self.part(&Pattern::Variable(field), hole, held) {
            Part::Gone => (self.openings(field).map(|pattern| self.part(pattern, hole, held)))
                .find(Part::is_left)
                .unwrap_or(Part::Gone),
            part => part,
        };
        self.rule.fields.iter().map(part).collect()
    }

    fn part(&self, pattern: &Pattern, hole: Option<VariableId>, held: &[VariableId]) -> Part {
        match pattern {
            Pattern::Variable(variable) => match held.iter().position(|it| it == variable) {
                Some(position) => Part::Field(position),
                None if hole == Some(*variable) => Part::Hole,
                None => {
                    let results = self.results_of(*variable).iter();
                    let kept = Vec::from_iter(results.flat_map(|&result| self.kept(result, held)));
                    if kept.is_empty() { Part::Gone } else { Part::Results(kept) }
                }
            },
            Pattern::Construct(constructor, fields) => Part::Opened(
                *constructor,
                fields.iter().map(|it| self.part(it, hole, held)).collect(),
            ),
            Pattern::Wildcard | Pattern::Literal(_) => Part::Gone,
        }
    }

    fn results_of(&self, field: VariableId) -> &[VariableId] {
        self.results.get(&field).map_or(&[], Vec::as_slice)
    }

    /// The value of `variable` if `held` has all of it, and otherwise the pieces that it has.
    fn kept(&self, variable: VariableId, held: &[VariableId]) -> Vec<Term> {
        if held.contains(&variable) {
            return vec![Term::Variable(variable)];
        }
        for pattern in self.tests.get(&variable).into_iter().flatten() {
            let variables = bound_by(std::slice::from_ref(pattern));
            let pieces = Vec::from_iter(variables.iter().flat_map(|&it| self.kept(it, held)));
            if !pieces.is_empty() {
                return rebuilt(pattern, held).map_or(pieces, |whole| vec![whole]);
            }
        }
        Vec::new()
    }
}

fn rebuilt(pattern: &Pattern, held: &[VariableId]) -> Option<Term> {
    match pattern {
        Pattern::Wildcard => None,
        Pattern::Variable(variable) => held.contains(variable).then_some(Term::Variable(*variable)),
        Pattern::Literal(literal) => Some(Term::Literal(literal.clone())),
        Pattern::Construct(constructor, fields) => {
            let fields: Option<_> = fields.iter().map(|field| rebuilt(field, held)).collect();
            Some(Term::Construct(*constructor, fields?))
        }
    }
}
