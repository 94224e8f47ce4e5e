//! Spells types, terms and premises, on the source types or on their extended twins.

use std::collections::HashMap;

use skel_lang::core::{ConstructorId, FunctionId, Term, TypeId, VariableId};
use skel_transform::paths::Claim;

use super::text::{apply, bare, binders, phrase, quantify, tuple};
use crate::plan::{Clause, Plan};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Level {
    Source,
    Extended,
}

impl Level {
    pub fn ty(self, plan: &Plan, ty: TypeId) -> String {
        let twin = plan.spelling.twins.get(&ty).filter(|_| self == Level::Extended);
        twin.unwrap_or(&plan.spelling.types[&ty]).clone()
    }

    pub fn types(self, plan: &Plan, types: &[TypeId]) -> Vec<String> {
        types.iter().map(|&ty| self.ty(plan, ty)).collect()
    }

    /// `a -> b -> last`.
    pub fn arrows(self, plan: &Plan, types: &[TypeId], last: &str) -> String {
        let arrows: String = types.iter().map(|&ty| self.ty(plan, ty) + " -> ").collect();
        arrows + last
    }

    pub fn constructor<'a>(self, plan: &'a Plan, id: ConstructorId) -> &'a str {
        let twin = plan.spelling.twin_constructors.get(&id);
        let twin = twin.filter(|_| self == Level::Extended);
        twin.unwrap_or_else(|| &plan.spelling.constructors[&id])
    }
}

/// A source term as an extended one.
pub(super) fn inject(plan: &Plan, ty: TypeId, term: &str) -> String {
    match plan.spelling.injections.get(&ty) {
        Some(injection) => format!("({injection} {term})"),
        None => term.to_owned(),
    }
}

pub(super) fn inject_all(plan: &Plan, types: &[TypeId], terms: &[String]) -> Vec<String> {
    let typed = types.iter().zip(terms);
    typed.map(|(&ty, term)| inject(plan, ty, term)).collect()
}

/// The items whose types have twins, with those types.
pub(super) fn with_twins<'a, Item>(
    plan: &Plan,
    types: &[TypeId],
    items: &'a [Item],
) -> Vec<(TypeId, &'a Item)> {
    let typed = types.iter().copied().zip(items);
    typed.filter(|&(ty, _)| plan.has_twin(ty)).collect()
}

/// Spells the terms of one function.
#[derive(Clone)]
pub(super) struct Terms<'a> {
    pub plan: &'a Plan<'a>,
    owner: FunctionId,
    level: Level,
    /// Any other variable is spelled by its number.
    names: HashMap<VariableId, String>,
}

impl<'a> Terms<'a> {
    /// For proofs.
    pub fn numbered(plan: &'a Plan, owner: FunctionId, level: Level) -> Self {
        let names = HashMap::new();
        Terms { plan, owner, level, names }
    }

    /// With the user's names for the variables of `clause`.
    pub fn readable(plan: &'a Plan, clause: &Clause, level: Level) -> Self {
        let mut terms = Terms::numbered(plan, clause.owner, level);
        let mut locals = plan.spelling.globals.locals();
        let unknowns = clause.premises().flat_map(|premise| match &premise.claim {
            Claim::Differ { unknowns, .. } => &unknowns[..],
            _ => &[],
        });
        for &variable in clause.variables.iter().chain(unknowns) {
            let wanted = &plan.semantics.functions[clause.owner].variables[variable].name;
            terms.rename(variable, locals.claim(wanted));
        }
        terms
    }

    pub fn rename(&mut self, variable: VariableId, name: String) {
        self.names.insert(variable, name);
    }

    pub fn variable(&self, variable: VariableId) -> String {
        let name = self.names.get(&variable).cloned();
        name.unwrap_or_else(|| format!("_x{}", variable.index()))
    }

    pub fn variables(&self, variables: &[VariableId]) -> Vec<String> {
        variables.iter().map(|&variable| self.variable(variable)).collect()
    }

    pub fn type_of(&self, term: &Term) -> TypeId {
        self.plan.type_of(self.owner, term)
    }

    pub fn types_of(&self, variables: &[VariableId]) -> Vec<TypeId> {
        let table = &self.plan.semantics.functions[self.owner].variables;
        variables.iter().map(|&variable| table[variable].ty).collect()
    }

    pub fn binders(&self, variables: &[VariableId]) -> String {
        let types = self.level.types(self.plan, &self.types_of(variables));
        binders(&self.variables(variables), &types)
    }

    pub fn term(&self, term: &Term) -> String {
        match term {
            Term::Variable(variable) => self.variable(*variable),
            Term::Construct(constructor, fields) => {
                apply(self.level.constructor(self.plan, *constructor), &self.all(fields))
            }
            Term::Literal(literal) => self.plan.spelling.literals[literal].clone(),
        }
    }

    pub fn all(&self, terms: &[Term]) -> Vec<String> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    pub fn tuple(&self, terms: &[Term]) -> String {
        tuple(&self.all(terms))
    }

    /// Source variables as extended terms.
    pub fn injected(&self, variables: &[VariableId]) -> Vec<String> {
        inject_all(self.plan, &self.types_of(variables), &self.variables(variables))
    }

    /// A procedure call is a big step among source terms, and a small one among extended terms.
    pub fn claim(&self, claim: &Claim) -> String {
        let compare = |(term, pattern): (&Term, &Term), sign: &str| {
            format!("{} {sign} {}", bare(&self.term(term)), bare(&self.term(pattern)))
        };
        match claim {
            Claim::Call { function, arguments, results } => {
                self.call(*function, arguments, results)
            }
            Claim::Equal(term, pattern) => compare((term, pattern), "="),
            Claim::Differ { unknowns, pairs } if unknowns.is_empty() && pairs.len() == 1 => {
                compare((&pairs[0].0, &pairs[0].1), "<>")
            }
            Claim::Differ { unknowns, pairs } => {
                let sign = |position| {
                    if position + 1 == pairs.len() { "<>" } else { "=" }
                };
                let tests = pairs.iter().enumerate();
                let tests = tests.map(|(position, (a, b))| compare((a, b), sign(position)));
                let tests = tests.collect::<Vec<_>>().join(" -> ");
                format!("({})", quantify("forall", &self.binders(unknowns), tests))
            }
            Claim::Effect(..) => unreachable!("the plan has no effects"),
        }
    }

    pub fn call(&self, function: FunctionId, arguments: &[Term], results: &[Term]) -> String {
        let spelling = &self.plan.spelling;
        let is_extended = self.level == Level::Extended;
        if is_extended && let Some(names) = spelling.procedures.get(&function) {
            return phrase(&names.step, &[self.tuple(arguments), self.tuple(results)]);
        }
        let lifted = spelling.lifted.get(&function).filter(|_| is_extended);
        let relation = lifted.unwrap_or_else(|| &spelling.functions[&function]);
        phrase(relation, &[self.all(arguments), self.all(results)].concat())
    }
}
