//! Names the variables of a rule. In a rule one name means one value, so a name that the source
//! binds again gets a prime, and so does what a step makes of a variable.

use std::collections::HashMap;

use indexmap::IndexMap;
use skel_lang::core::{FunctionId, IndexVec, Names, Semantics, Term, Variable, VariableId};
use skel_transform::paths::{Claim, WILDCARD};

use super::solve::Solved;

pub(super) struct Naming {
    /// How often each variable occurs, in the order of first occurrence.
    pub uses: IndexMap<VariableId, usize>,
    /// For the result of a step, the variable that stepped.
    successor_of: HashMap<VariableId, VariableId>,
    unknowns: Vec<VariableId>,
}

impl Naming {
    pub fn new(rule: &Solved, is_step: impl Fn(FunctionId) -> bool) -> Self {
        let mut naming = Naming {
            uses: IndexMap::new(),
            successor_of: HashMap::new(),
            unknowns: Vec::new(),
        };
        for term in rule.terms() {
            term.visit_variables(&mut |variable| *naming.uses.entry(variable).or_default() += 1);
        }
        for claim in &rule.claims {
            match claim {
                Claim::Call {
                    function,
                    arguments,
                    results,
                } if is_step(*function) => {
                    naming
                        .successor_of
                        .extend(arguments.iter().zip(results).filter_map(|pair| match pair {
                            (Term::Variable(before), Term::Variable(after)) => {
                                Some((*after, *before))
                            }
                            _ => None,
                        }));
                }
                Claim::Differ { unknowns, .. } => naming.unknowns.extend(unknowns),
                _ => {}
            }
        }
        naming
    }

    pub fn names(
        &self,
        semantics: &Semantics,
        variables: &IndexVec<VariableId, Variable>,
    ) -> HashMap<VariableId, String> {
        let mut names: HashMap<VariableId, String> = HashMap::new();
        let mut taken = Names::default();
        let mut clashing = Vec::new();
        // Names that the user wrote are served first, so that a made-up `s'` never displaces theirs.
        for (&variable, &uses) in &self.uses {
            let name = &variables[variable].name;
            if self.unknowns.contains(&variable) || (name == WILDCARD && uses == 1) {
                names.insert(variable, WILDCARD.to_owned());
            } else if name == WILDCARD
                || self.successor_of.contains_key(&variable)
                || taken.is_taken(name)
            {
                clashing.push(variable);
            } else {
                names.insert(variable, taken.fresh(name));
            }
        }
        for variable in clashing {
            let Variable { name, ty } = &variables[variable];
            let before = self
                .successor_of
                .get(&variable)
                .and_then(|before| names.get(before));
            let initial = || {
                semantics.types[*ty]
                    .label
                    .chars()
                    .find(char::is_ascii_lowercase)
                    .unwrap_or('x')
                    .to_string()
            };
            let stem = Some(before.unwrap_or(name))
                .filter(|stem| *stem != WILDCARD)
                .cloned()
                .unwrap_or_else(initial);
            let primed = ["", "'", "''"]
                .iter()
                .map(|primes| format!("{stem}{primes}"))
                .find(|name| !taken.is_taken(name));
            names.insert(variable, taken.fresh(&primed.unwrap_or(stem)));
        }
        names
    }
}
