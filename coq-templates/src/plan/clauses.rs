//! Turns a tree of paths into the constructors of a relation.

use std::collections::{BTreeMap, HashSet};

use skel_lang::core::{ConstructorId, FunctionId, Term, TypeId, VariableId};
use skel_transform::paths::{Claim, End, PathTree, Premise};
use skel_transform::{Derivation, Role};

use super::{Clause, Event, Parts, callee};

/// Where a clause stops.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Until {
    Return,
    ProcedureCall,
}

pub(super) struct Clauses<'a> {
    pub derivation: &'a Derivation,
    pub partings: &'a BTreeMap<TypeId, Parts>,
    pub owner: FunctionId,
    pub inputs: &'a [Term],
}

impl Clauses<'_> {
    /// In the order of the tree.
    pub(super) fn until(&self, until: Until, tree: &PathTree) -> Vec<Clause> {
        let mut clauses = Vec::new();
        self.collect(until, tree, &mut Vec::new(), &mut clauses);
        clauses
    }

    /// The paths of a small-step rule, where each `getRet` call becomes a pattern.
    pub(super) fn steps(&self, tree: &PathTree) -> Vec<Clause> {
        let mut clauses = self.until(Until::Return, tree);
        for clause in &mut clauses {
            for position in 0..clause.trail.len() {
                if let Event::Premise(premise) = &clause.trail[position]
                    && let Some(ret) = self.opened_by(premise)
                    && let Claim::Call { arguments, results, .. } = &premise.claim
                    && let [Term::Variable(subject)] = arguments[..]
                {
                    let finished = Term::Construct(ret, results.clone());
                    clause.trail[position] = Event::Pass;
                    substitute(clause, subject, &finished);
                }
                if let Event::Premise(premise) = &clause.trail[position] {
                    for (result, value) in self.known_results(premise) {
                        substitute(clause, result, &value);
                    }
                }
            }
            clause.trail.retain(
                |event| !matches!(event, Event::Premise(it) if self.parts_of(it).is_some()),
            );
            list_variables(clause);
        }
        clauses
    }

    /// The results of a premise that its arguments settle: the environments after a step, and all
    /// that a join or a split gives.
    fn known_results(&self, premise: &Premise) -> Vec<(VariableId, Term)> {
        let Claim::Call { function, arguments, results } = &premise.claim else {
            return Vec::new();
        };
        let apply =
            |(at, &id): (usize, &ConstructorId)| (at, Term::Construct(id, arguments.clone()));
        let values: Vec<_> = match self.parts_of(premise) {
            Some(parts) if parts.parting.join == *function => vec![apply((0, &parts.join))],
            Some(parts) => parts.projections.iter().enumerate().map(apply).collect(),
            None if self.calls_procedure(premise) => {
                let environments = self.derivation.layout(*function).positions(Role::Environment);
                environments.into_iter().map(|at| (at, arguments[at].clone())).collect()
            }
            None => Vec::new(),
        };
        Vec::from_iter(values.into_iter().filter_map(|(at, value)| match results.get(at)? {
            Term::Variable(result) => Some((*result, value)),
            _ => None,
        }))
    }

    /// The parts that `premise` joins or splits.
    fn parts_of(&self, premise: &Premise) -> Option<&Parts> {
        let callee = callee(premise)?;
        self.partings.values().find(|it| [it.parting.join, it.parting.split].contains(&callee))
    }

    /// The paths of an atomic function, with the patterns moved into the conclusion.
    pub(super) fn plain(&self, tree: &PathTree) -> Vec<Clause> {
        let mut clauses = self.until(Until::Return, tree);
        for clause in &mut clauses {
            for position in 0..clause.trail.len() {
                if let Event::Premise(premise) = &clause.trail[position]
                    && let Claim::Equal(Term::Variable(variable), pattern) = &premise.claim
                {
                    let (variable, pattern) = (*variable, pattern.clone());
                    clause.trail[position] = Event::Pass;
                    substitute(clause, variable, &pattern);
                }
            }
            list_variables(clause);
        }
        clauses
    }

    fn collect(
        &self,
        until: Until,
        tree: &PathTree,
        trail: &mut Vec<Event>,
        clauses: &mut Vec<Clause>,
    ) {
        let start = trail.len();
        for premise in &tree.premises {
            trail.push(Event::Premise(premise.clone()));
            if until == Until::ProcedureCall && self.calls_procedure(premise) {
                let mut clause = self.clause(trail, &[]);
                if let Some(Event::Premise(last)) = clause.trail.last_mut()
                    && let Claim::Call { results, .. } = &mut last.claim
                {
                    results.clear();
                    last.binds.clear();
                }
                list_variables(&mut clause);
                clauses.push(clause);
            }
        }
        match &tree.end {
            End::Return(results) if until == Until::Return => {
                clauses.push(self.clause(trail, results));
            }
            End::Return(_) => {}
            End::Choice(alternatives) => {
                // The choice between stepping a call and passing it is not in the source.
                let mut openings = alternatives.iter().filter_map(|tree| tree.premises.first());
                let is_derived = openings.any(|premise| self.opened_by(premise).is_some());
                let (fork, among) = (trail.len(), alternatives.len());
                for (index, alternative) in alternatives.iter().enumerate() {
                    trail.extend((!is_derived).then_some(Event::Choice { index, among }));
                    self.collect(until, alternative, trail, clauses);
                    trail.truncate(fork);
                }
            }
        }
        trail.truncate(start);
    }

    fn clause(&self, trail: &[Event], outputs: &[Term]) -> Clause {
        let mut clause = Clause {
            name: String::new(),
            owner: self.owner,
            variables: Vec::new(),
            trail: trail.to_vec(),
            inputs: self.inputs.to_vec(),
            outputs: outputs.to_vec(),
        };
        list_variables(&mut clause);
        clause
    }

    fn calls_procedure(&self, premise: &Premise) -> bool {
        callee(premise).is_some_and(|callee| self.derivation.procedure(callee).is_some())
    }

    /// `Ret_p`, if `premise` calls `getRet_p`.
    fn opened_by(&self, premise: &Premise) -> Option<ConstructorId> {
        let callee = callee(premise)?;
        let mut procedures = self.derivation.procedures().iter();
        Some(procedures.find(|procedure| procedure.get_ret == callee)?.ret)
    }
}

/// Effects mean nothing to Coq.
pub(super) fn drop_effects(tree: &mut PathTree) {
    (tree.premises).retain(|premise| !matches!(premise.claim, Claim::Effect(..)));
    if let End::Choice(alternatives) = &mut tree.end {
        alternatives.iter_mut().for_each(drop_effects);
    }
}

pub(super) fn visit<'a>(tree: &'a PathTree, visitor: &mut impl FnMut(&'a Premise)) {
    tree.premises.iter().for_each(&mut *visitor);
    if let End::Choice(alternatives) = &tree.end {
        alternatives.iter().for_each(|tree| visit(tree, visitor));
    }
}

/// How many premises the clauses of `tree` have in all, if `above` come before it.
pub(super) fn count_premises(derivation: &Derivation, tree: &PathTree, above: usize) -> usize {
    let is_call = |premise| callee(premise).is_some_and(|id| derivation.procedure(id).is_some());
    let calls = (tree.premises.iter().zip(above + 1..)).filter(|(premise, _)| is_call(premise));
    let above = above + tree.premises.len();
    let below = match &tree.end {
        End::Return(_) => above,
        End::Choice(alternatives) => {
            (alternatives.iter()).map(|tree| count_premises(derivation, tree, above)).sum()
        }
    };
    below + calls.map(|(_, depth)| depth).sum::<usize>()
}

/// The terms of a premise, from left to right.
pub(super) fn terms(claim: &Claim) -> Vec<&Term> {
    match claim {
        Claim::Call { arguments, results, .. } => arguments.iter().chain(results).collect(),
        Claim::Equal(term, pattern) => vec![term, pattern],
        Claim::Differ { pairs, .. } => pairs.iter().flat_map(|(a, b)| [a, b]).collect(),
        Claim::Effect(_, terms) => terms.iter().collect(),
    }
}

fn substitute(clause: &mut Clause, variable: VariableId, replacement: &Term) {
    let mut terms: Vec<&mut Term> = clause.inputs.iter_mut().chain(&mut clause.outputs).collect();
    for event in &mut clause.trail {
        let Event::Premise(premise) = event else {
            continue;
        };
        match &mut premise.claim {
            Claim::Call { arguments, results, .. } => {
                terms.extend(arguments.iter_mut().chain(results))
            }
            Claim::Equal(term, pattern) => terms.extend([term, pattern]),
            Claim::Differ { pairs, .. } => terms.extend(pairs.iter_mut().map(|(term, _)| term)),
            Claim::Effect(_, arguments) => terms.extend(arguments),
        }
    }
    for term in terms {
        term.substitute(&|other| (other == variable).then(|| replacement.clone()));
    }
}

/// Every free variable, in the order of first occurrence.
fn list_variables(clause: &mut Clause) {
    let mut seen = HashSet::new();
    let mut all: Vec<&Term> = clause.inputs.iter().collect();
    for premise in clause.premises() {
        if let Claim::Differ { unknowns, .. } = &premise.claim {
            seen.extend(unknowns);
        }
        all.extend(terms(&premise.claim));
    }
    let mut variables = Vec::new();
    for term in all.into_iter().chain(&clause.outputs) {
        term.visit_variables(&mut |variable| {
            if seen.insert(variable) {
                variables.push(variable);
            }
        });
    }
    clause.variables = variables;
}
