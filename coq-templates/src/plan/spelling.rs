//! Names everything that the definitions declare: the theorems first, since scripts rely on them,
//! then what the user wrote, then what the certificate adds.

use std::collections::{BTreeMap, HashMap};

use indexmap::IndexMap;
use skel_lang::core::{ConstructorId, FunctionId, Literal, Origin, Term, TypeId};
use skel_transform::paths::{End, PathTree};

use super::{Clause, Plan, clauses};
use crate::names::Globals;

#[derive(Default)]
pub(crate) struct Spelling {
    pub globals: Globals,
    pub types: BTreeMap<TypeId, String>,
    pub twins: BTreeMap<TypeId, String>,
    pub injections: BTreeMap<TypeId, String>,
    pub constructors: BTreeMap<ConstructorId, String>,
    pub twin_constructors: BTreeMap<ConstructorId, String>,
    /// Each function's relation; for a procedure, `bs_p`.
    pub functions: BTreeMap<FunctionId, String>,
    /// The filters that rules call on extended terms.
    pub lifted: BTreeMap<FunctionId, String>,
    pub procedures: BTreeMap<FunctionId, ProcedureNames>,
    /// The step relation of a machine.
    pub transition: String,
    /// A stem for the lemmas about each rule.
    pub rules: HashMap<(FunctionId, ConstructorId), String>,
    pub literals: IndexMap<Literal, String>,
}

#[derive(Default)]
pub(crate) struct ProcedureNames {
    /// A stem for the lemmas about the procedure.
    pub stem: String,
    pub finite: String,
    pub div_forever: String,
    pub infinite: String,
    pub diverges: String,
    pub step: String,
    /// In a machine, the constructor that makes one of `step` a transition.
    pub transition: String,
}

pub(super) fn name_everything(plan: &mut Plan) {
    let mut spelling = Spelling::default();
    spelling.name_theorems(plan);
    spelling.name_source(plan);
    spelling.name_additions(plan);
    spelling.name_literals(plan);
    spelling.name_clauses(plan);
    plan.spelling = spelling;
}

impl Spelling {
    fn name_theorems(&mut self, plan: &Plan) {
        let mut stems = Globals::default();
        for &id in plan.procedures.keys() {
            let name = &plan.semantics.functions[id].name;
            let names = ProcedureNames {
                stem: stems.claim(name),
                finite: self.globals.claim(&format!("finite_{name}")),
                div_forever: self.globals.claim(&format!("div_forever_{name}")),
                infinite: self.globals.claim(&format!("infinite_{name}")),
                ..Default::default()
            };
            self.procedures.insert(id, names);
        }
    }

    fn name_source(&mut self, plan: &Plan) {
        let globals = &mut self.globals;
        let types = plan.semantics.types.iter_enumerated();
        for (id, ty) in types.filter(|(_, ty)| ty.origin != Origin::Derived) {
            self.types.insert(id, globals.claim_inductive(&ty.name));
            for id in plan.source_constructors(id) {
                let name = globals.claim(&plan.semantics.constructors[id].name);
                self.constructors.insert(id, name);
            }
        }
        for (id, function) in plan.semantics.functions.iter_enumerated() {
            if function.origin != Origin::Derived && !plan.procedures.contains_key(&id) {
                let name = globals.claim_inductive(&function.name);
                self.functions.insert(id, name);
            }
        }
    }

    fn name_additions(&mut self, plan: &Plan) {
        let (semantics, globals) = (&plan.semantics, &mut self.globals);
        for (&id, names) in &mut self.procedures {
            let name = &semantics.functions[id].name;
            let big_step = globals.claim_inductive(&format!("bs_{name}"));
            self.functions.insert(id, big_step);
            names.diverges = globals.claim(&format!("div_{name}"));
            names.step = globals.claim_inductive(&format!("step_{name}"));
        }
        if plan.derivation.machine().is_some() {
            self.transition = globals.claim_inductive("step");
            for (&id, names) in &mut self.procedures {
                names.transition =
                    globals.claim(&format!("step_in_{}", semantics.functions[id].name));
            }
        }
        for parts in plan.partings.values() {
            for &id in [&parts.join].into_iter().chain(&parts.projections) {
                self.twin_constructors.insert(id, globals.claim(&semantics.constructors[id].name));
            }
        }
        for &ty in &plan.order.twins {
            let name = &semantics.types[ty].name;
            if semantics.types[ty].origin == Origin::Derived {
                self.types.insert(ty, globals.claim_inductive(name));
            } else {
                self.twins.insert(ty, globals.claim_inductive(&format!("{name}'")));
                self.injections.insert(ty, globals.claim(&format!("inject_{name}")));
            }
            for &id in semantics.constructors_of(ty) {
                let constructor = &semantics.constructors[id];
                let name = match constructor.origin {
                    Origin::Derived => globals.claim(&constructor.name),
                    _ => globals.claim(&format!("{}'", constructor.name)),
                };
                self.twin_constructors.insert(id, name);
            }
        }
        for id in plan.lifted_filters() {
            let name = globals.claim(&format!("{}'", semantics.functions[id].name));
            self.lifted.insert(id, name);
        }
    }

    fn name_literals(&mut self, plan: &Plan) {
        let mut terms = Vec::new();
        let rules = plan.procedures.values();
        let steps = (rules.clone().flat_map(|rules| &rules.steps)).flat_map(|rule| &rule.clauses);
        for clause in plan.relations.values().flatten().chain(steps) {
            terms.extend(clause.inputs.iter().chain(&clause.outputs));
            terms.extend((clause.premises()).flat_map(|premise| clauses::terms(&premise.claim)));
        }
        for rule in rules.flat_map(|rules| &rules.extended) {
            tree_terms(&rule.tree, &mut terms);
        }
        terms.reverse();
        while let Some(term) = terms.pop() {
            match term {
                Term::Construct(_, fields) => terms.extend(fields.iter().rev()),
                Term::Literal(literal) if !self.literals.contains_key(literal) => {
                    let name = self.globals.claim(&literal_name(literal));
                    self.literals.insert(literal.clone(), name);
                }
                Term::Literal(_) | Term::Variable(_) => {}
            }
        }
    }

    fn name_clauses(&mut self, plan: &mut Plan) {
        let (semantics, globals) = (&plan.semantics, &mut self.globals);
        let mut name = |stem: String, clauses: &mut [Clause]| {
            let is_alone = clauses.len() == 1;
            for (clause, number) in clauses.iter_mut().zip(1..) {
                let numbered = format!("{stem}_{number}");
                clause.name = globals.claim(if is_alone { &stem } else { &numbered });
            }
        };
        for (id, clauses) in &mut plan.relations {
            let suffix = if clauses.len() == 1 { "_intro" } else { "" };
            name(format!("{}{suffix}", self.functions[id]), clauses);
        }
        let mut stems = Globals::default();
        for (&id, rules) in &mut plan.procedures {
            let names = &self.procedures[&id];
            let of = |relation: &str, constructor: ConstructorId| {
                format!("{relation}_{}", semantics.constructors[constructor].name)
            };
            for rule in &mut rules.source {
                name(of(&self.functions[&id], rule.head.constructor), &mut rule.finite);
                name(of(&names.diverges, rule.head.constructor), &mut rule.infinite);
            }
            for rule in &mut rules.steps {
                name(of(&names.step, rule.head.constructor), &mut rule.clauses);
            }
            for rule in &rules.extended {
                let stem = stems.claim(&of(&names.stem, rule.head.constructor));
                self.rules.insert((id, rule.head.constructor), stem);
            }
        }
    }
}

fn tree_terms<'a>(tree: &'a PathTree, terms: &mut Vec<&'a Term>) {
    terms.extend((tree.premises.iter()).flat_map(|premise| clauses::terms(&premise.claim)));
    match &tree.end {
        End::Return(results) => terms.extend(results),
        End::Choice(alternatives) => alternatives.iter().for_each(|tree| tree_terms(tree, terms)),
    }
}

fn literal_name(literal: &Literal) -> String {
    let (kind, text) = match literal {
        Literal::Int(number) => ("int", number.to_string().replace('-', "minus_")),
        Literal::String(text) => ("string", text.clone()),
    };
    let plain = |letter: char| {
        if letter.is_ascii_alphanumeric() { letter } else { '_' }
    };
    format!("{kind}_{}", text.chars().take(24).map(plain).collect::<String>())
}
