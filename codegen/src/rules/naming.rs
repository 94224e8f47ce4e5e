//! Names the variables of a rule. In a rule one name means one value, so a name that the source
//! binds again gets a prime, and so does what a step makes of a variable.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;
use skel_lang::core::{
    Action, Function, FunctionId, IndexVec, Names, Pattern, Term, TypeId, Variable, VariableId,
};
use skel_transform::Procedure;
use skel_transform::paths::{Claim, WILDCARD};

use super::context::Context;
use super::formula::OPERATORS;
use super::solve::Solved;

#[derive(Default)]
pub(super) struct Naming {
    /// How often each variable occurs, in the order of first occurrence.
    pub uses: IndexMap<VariableId, usize>,
    /// The results of the calls that are written inside an argument, as the source has them.
    pub nested: HashSet<VariableId>,
    /// For the result of a step, the variable that stepped.
    successor_of: HashMap<VariableId, VariableId>,
    unknowns: Vec<VariableId>,
    callees: Vec<FunctionId>,
}

impl Naming {
    /// If the rule `steps`, its results are the next arguments.
    pub fn new(
        context: &Context,
        variables: &IndexVec<VariableId, Variable>,
        rule: &Solved,
        steps: bool,
        is_step: impl Fn(FunctionId) -> bool,
    ) -> Self {
        let mut naming = Naming::default();
        for term in rule.terms() {
            term.visit_variables(&mut |variable| *naming.uses.entry(variable).or_default() += 1);
        }
        for claim in &rule.claims {
            match claim {
                Claim::Call { function, arguments, results } if is_step(*function) => {
                    let moving = (0..)
                        .zip(arguments)
                        .filter(|&(at, _)| !context.is_environment(*function, at));
                    naming.successor_of.extend(moving.map(|(_, it)| it).zip(results).filter_map(
                        |pair| match pair {
                            (Term::Variable(before), Term::Variable(after)) => {
                                Some((*after, *before))
                            }
                            _ => None,
                        },
                    ));
                }
                Claim::Call { function, .. } => naming.callees.push(*function),
                // These are written as fields of their record.
                Claim::Equal(_, Term::Construct(_, fields)) => {
                    naming.uses.retain(|&variable, _| !fields.contains(&Term::Variable(variable)))
                }
                Claim::Differ { unknowns, .. } => naming.unknowns.extend(unknowns),
                _ => {}
            }
        }
        naming.find_nested(context, variables, rule, steps);
        naming
    }

    /// A call that only computes an argument of a relation need not be a premise of its own.
    fn find_nested(
        &mut self,
        context: &Context,
        variables: &IndexVec<VariableId, Variable>,
        rule: &Solved,
        steps: bool,
    ) {
        let mut given = HashSet::new();
        rule.results.iter().filter(|_| steps).for_each(|it| add_given(context, it, &mut given));
        for claim in rule.claims.iter().rev() {
            let Claim::Call { function, arguments, results } = claim else { continue };
            // Inside a term, an operator would pass for one of the notation.
            let label = &context.semantics.functions[*function].label;
            let is_plain = !context.eventful.contains(function)
                && !context.constants.contains_key(function)
                && OPERATORS.iter().all(|operator| operator.0 != label);
            match results[..] {
                _ if context.is_relation(*function) => {}
                [Term::Variable(it)]
                    if is_plain
                        && variables[it].is_temporary
                        && given.contains(&it)
                        && self.uses.get(&it) == Some(&2) =>
                {
                    self.nested.insert(it);
                }
                _ => continue,
            }
            arguments.iter().for_each(|it| add_given(context, it, &mut given));
        }
    }

    /// No variable is named like a constant, or like a function that the rule applies.
    pub fn names(
        &self,
        context: &Context,
        variables: &IndexVec<VariableId, Variable>,
    ) -> HashMap<VariableId, String> {
        let semantics = context.semantics;
        let mut names: HashMap<VariableId, String> = HashMap::new();
        let applied = self.callees.iter().filter(|&&callee| !context.is_relation(callee));
        let mut taken: Names = context
            .constants
            .keys()
            .chain(applied)
            .map(|&id| &semantics.functions[id].label)
            .collect();
        let mut stems: HashMap<TypeId, &str> = HashMap::new();
        let mut later = Vec::new();
        // Names that the user wrote are served first, so that a made-up `s'` never displaces theirs.
        for (&variable, &uses) in self.uses.iter().filter(|(it, _)| !self.nested.contains(it)) {
            let Variable { name, ty, is_temporary } = &variables[variable];
            if self.unknowns.contains(&variable) || (name == WILDCARD && uses == 1) {
                names.insert(variable, WILDCARD.to_owned());
            } else if is_unnamed(name)
                || self.successor_of.contains_key(&variable)
                || taken.is_taken(name)
            {
                later.push(variable);
            } else {
                stems.insert(*ty, stem(name));
                match is_temporary {
                    true => later.push(variable),
                    false => _ = names.insert(variable, taken.fresh(name)),
                }
            }
        }
        for variable in
            later.into_iter().chain(self.uses.keys().copied().filter(|it| self.nested.contains(it)))
        {
            let Variable { name, ty, .. } = &variables[variable];
            let initial = || {
                semantics.types[*ty]
                    .label
                    .chars()
                    .find(char::is_ascii_lowercase)
                    .unwrap_or('x')
                    .to_string()
            };
            let stem = match self
                .successor_of
                .get(&variable)
                .and_then(|before| names.get(before))
                .unwrap_or(name)
            {
                name if is_unnamed(name) => {
                    stems.get(ty).map_or_else(initial, |&stem| stem.to_owned())
                }
                name => name.clone(),
            };
            let primed = ["", "'", "''"]
                .iter()
                .map(|primes| format!("{stem}{primes}"))
                .find(|name| !taken.is_taken(name));
            names.insert(variable, taken.fresh(&primed.unwrap_or(stem)));
        }
        names
    }
}

/// Adds the variables of `term`, but for those among the results of a finished call.
fn add_given(context: &Context, term: &Term, given: &mut HashSet<VariableId>) {
    match term {
        Term::Variable(variable) => _ = given.insert(*variable),
        Term::Construct(constructor, fields) if !context.holds_results(*constructor) => {
            fields.iter().for_each(|field| add_given(context, field, given))
        }
        _ => {}
    }
}

/// Replaces the names that the compiler made up in `variables`, the table of `function` after its
/// paths were listed: by the user's where a `match` has one, and otherwise by none.
pub(super) fn forget_made_up(
    variables: &mut IndexVec<VariableId, Variable>,
    function: &Function,
    procedure: Option<&Procedure>,
) {
    let results =
        procedure.into_iter().flat_map(|procedure| &procedure.steps).flat_map(|rule| &rule.results);
    for variable in variables.indices().skip(function.variables.len()).chain(results.copied()) {
        variables[variable].is_temporary = false;
        if variables[variable].name != WILDCARD {
            variables[variable].name.clear();
        }
    }
    // The arguments that a new constructor keeps are a configuration of their own: `s0`, `e0`.
    for &argument in procedure
        .into_iter()
        .flat_map(|procedure| procedure.resumptions.values())
        .flat_map(|resumption| &resumption.arguments)
    {
        if let Some(&alike) = function
            .parameters
            .iter()
            .find(|&&parameter| variables[parameter].ty == variables[argument].ty)
        {
            variables[argument].name = format!("{}0", variables[alike].name);
        }
    }
    let Some(skeleton) = function.skeleton() else {
        return;
    };
    skeleton.visit(&mut |element| {
        let Action::Match(terms, arms) = &element.action else {
            return;
        };
        for pair in arms.iter().rev().flat_map(|arm| terms.iter().zip(&arm.patterns)) {
            if let (&Term::Variable(tested), &Pattern::Variable(bound)) = pair
                && !function.parameters.contains(&tested)
            {
                variables[tested] = variables[bound].clone();
            }
        }
    });
}

/// Takes off the numbers that a derivation has added to the names of `source`, to tell them apart.
pub(super) fn restore(variables: &mut IndexVec<VariableId, Variable>, source: &Function) {
    let written: HashSet<&str> = source.variables.iter().map(|it| it.name.as_str()).collect();
    for Variable { name, .. } in variables.iter_mut().filter(|it| !written.contains(&*it.name)) {
        let stem = name.trim_end_matches(|last: char| last.is_ascii_digit());
        let stem = stem.strip_suffix('_').unwrap_or(stem);
        if written.contains(stem) {
            name.truncate(stem.len());
        }
    }
}

/// The stems that stand for values of several types, so that a name does not tell its type.
pub(super) fn ambiguous_stems<'a>(
    names: impl Iterator<Item = (&'a VariableId, &'a String)>,
    variables: &IndexVec<VariableId, Variable>,
) -> HashSet<&'a str> {
    let mut types = HashMap::new();
    let mut ambiguous = HashSet::from([WILDCARD]);
    for (&variable, name) in names {
        let ty = variables[variable].ty;
        if *types.entry(stem(name)).or_insert(ty) != ty {
            ambiguous.insert(stem(name));
        }
    }
    ambiguous
}

pub(super) fn stem(name: &str) -> &str {
    name.trim_end_matches(|last: char| last.is_ascii_digit() || last == '\'')
}

fn is_unnamed(name: &str) -> bool {
    name.is_empty() || name == WILDCARD
}
