//! Decides what a certificate defines: its types, the constructors of its relations, their order
//! and their names.

mod clauses;
mod functions;
mod order;
mod outline;
mod partings;
mod spelling;

use std::collections::{BTreeMap, BTreeSet};

use skel_lang::Diagnostic;
use skel_lang::core::{
    ConstructorId, Definition, FunctionId, Literal, Origin, PrimitiveType, Semantics, Term, TypeId,
    VariableId,
};
use skel_transform::paths::{Claim, PathTree, Premise};
use skel_transform::{Derivation, Procedure};

use crate::certificate::Topic;
pub(crate) use order::{Order, blocks};
pub(crate) use partings::Parts;
pub(crate) use spelling::Spelling;

pub(crate) struct Plan<'a> {
    pub derivation: &'a Derivation,
    /// The derivation's, with a function for each outlined choice and more variables.
    pub semantics: Semantics,
    /// The atomic functions that have a definition. The other ones are parameters.
    pub relations: BTreeMap<FunctionId, Vec<Clause>>,
    pub procedures: BTreeMap<FunctionId, Rules<'a>>,
    /// By the type of the bare part.
    pub partings: BTreeMap<TypeId, Parts>,
    pub order: Order,
    pub spelling: Spelling,
}

/// The rules of one procedure, in each phase.
pub(crate) struct Rules<'a> {
    pub procedure: &'a Procedure,
    pub source: Vec<SourceRule>,
    /// Each comes before the rules of the new constructors that it steps to.
    pub extended: Vec<ExtendedRule>,
    /// The constructors of `step_p`, made from the derived rules alone.
    pub steps: Vec<StepRule>,
}

/// What a rule has in every phase.
pub(crate) struct Head {
    pub constructor: ConstructorId,
    /// The parameters, with the constructor's fields in the place of the subject. For a transition
    /// of a machine, the variables of its state.
    pub variables: Vec<VariableId>,
    pub configuration: Vec<Term>,
    pub topic: Topic,
}

pub(crate) struct SourceRule {
    pub head: Head,
    pub tree: PathTree,
    /// The constructors of `bs_p`: one for each path, in the order of the tree.
    pub finite: Vec<Clause>,
    /// The constructors of `div_p`: one for each call in the tree, which is its last premise.
    pub infinite: Vec<Clause>,
}

pub(crate) struct ExtendedRule {
    pub head: Head,
    /// A call that has a new constructor is also given the variables that it saves. The tree of a
    /// machine's frame starts after its call.
    pub tree: PathTree,
    /// The free variables of `tree`.
    pub binders: Vec<VariableId>,
    /// What they stand for, over the variables of `head`.
    pub given: Vec<Term>,
    pub rule: skel_transform::Rule,
}

pub(crate) struct StepRule {
    pub head: Head,
    pub clauses: Vec<Clause>,
}

/// One constructor of a relation.
#[derive(Clone)]
pub(crate) struct Clause {
    pub name: String,
    /// The function whose table has the variables.
    pub owner: FunctionId,
    pub variables: Vec<VariableId>,
    pub trail: Vec<Event>,
    pub inputs: Vec<Term>,
    pub outputs: Vec<Term>,
}

/// What a path meets on its way through a rule.
#[derive(Clone)]
pub(crate) enum Event {
    Choice {
        index: usize,
        among: usize,
    },
    Premise(Premise),
    /// A step goes past a call that has finished.
    Pass,
}

impl Clause {
    pub fn premises(&self) -> impl DoubleEndedIterator<Item = &Premise> {
        self.trail.iter().filter_map(|event| match event {
            Event::Premise(premise) => Some(premise),
            Event::Choice { .. } | Event::Pass => None,
        })
    }

    pub fn callees(&self) -> impl Iterator<Item = FunctionId> {
        self.premises().filter_map(callee)
    }
}

pub(crate) fn callee(premise: &Premise) -> Option<FunctionId> {
    match premise.claim {
        Claim::Call { function, .. } => Some(function),
        _ => None,
    }
}

/// With `defaults`, each `#parameter` is defined by its default.
pub(crate) fn plan(derivation: &Derivation, defaults: bool) -> Result<Plan<'_>, Diagnostic> {
    let mut plan = functions::read(derivation, defaults)?;
    plan.order = Order::of(&plan);
    spelling::name_everything(&mut plan);
    Ok(plan)
}

impl Plan<'_> {
    /// Whether values of `ty` can hold an added constructor, so that it has an extended twin.
    pub fn has_twin(&self, ty: TypeId) -> bool {
        self.order.twins.contains(&ty)
    }

    pub fn source_constructors(&self, ty: TypeId) -> impl Iterator<Item = ConstructorId> {
        let all = self.semantics.constructors_of(ty).iter().copied();
        all.filter(|&id| self.semantics.constructors[id].origin != Origin::Derived)
    }

    /// The types of the arguments and then of the results.
    pub fn signature(&self, function: FunctionId) -> Vec<TypeId> {
        let function = &self.semantics.functions[function];
        [function.parameter_types(), function.results.clone()].concat()
    }

    pub fn type_of(&self, owner: FunctionId, term: &Term) -> TypeId {
        type_of(&self.semantics, owner, term)
    }

    /// The call that `premise` makes, if it is to a procedure: the callee, arguments and results.
    pub fn procedure_call<'p>(
        &self,
        premise: &'p Premise,
    ) -> Option<(FunctionId, &'p [Term], &'p [Term])> {
        match &premise.claim {
            Claim::Call { function, arguments, results }
                if self.procedures.contains_key(function) =>
            {
                Some((*function, arguments, results))
            }
            _ => None,
        }
    }

    /// The premises of a constructor of `div_p` before its last call, and that call.
    pub fn split_last_call<'c>(
        &self,
        clause: &'c Clause,
    ) -> (Vec<&'c Premise>, FunctionId, &'c [Term]) {
        let mut premises: Vec<_> = clause.premises().collect();
        let last = premises.pop().and_then(|premise| self.procedure_call(premise));
        let (callee, arguments, _) = last.expect("a path that diverges ends in a call");
        (premises, callee, arguments)
    }

    pub fn source_blocks_with_twins(&self) -> impl Iterator<Item = &Vec<TypeId>> {
        self.order.types.iter().filter(|block| self.has_twin(block[0]))
    }

    pub fn procedure_blocks(&self) -> impl Iterator<Item = Vec<FunctionId>> {
        let blocks = self.order.functions.iter().map(|block| self.procedures_among(block));
        blocks.filter(|block| !block.is_empty())
    }

    /// The mutual blocks of the relations `step_p`. No transition has another among its premises.
    pub fn step_blocks(&self) -> Vec<Vec<FunctionId>> {
        match self.derivation.machine() {
            Some(_) => self.procedures.keys().map(|&id| vec![id]).collect(),
            None => self.procedure_blocks().collect(),
        }
    }

    pub fn procedures_among(&self, functions: &[FunctionId]) -> Vec<FunctionId> {
        functions.iter().copied().filter(|id| self.procedures.contains_key(id)).collect()
    }

    /// The filters that rules call on extended terms.
    fn lifted_filters(&self) -> BTreeSet<FunctionId> {
        let mut called = BTreeSet::new();
        for rules in self.procedures.values() {
            let trees = rules.extended.iter().map(|rule| &rule.tree);
            trees.for_each(|tree| {
                clauses::visit(tree, &mut |premise| called.extend(callee(premise)))
            });
            let steps = rules.steps.iter().flat_map(|rule| &rule.clauses);
            called.extend(steps.flat_map(Clause::callees));
        }
        let is_lifted = |function: &FunctionId| {
            !self.procedures.contains_key(function)
                && self.signature(*function).iter().any(|&ty| self.has_twin(ty))
        };
        called.into_iter().filter(is_lifted).collect()
    }
}

fn type_of(semantics: &Semantics, owner: FunctionId, term: &Term) -> TypeId {
    match term {
        Term::Variable(variable) => semantics.functions[owner].variables[*variable].ty,
        Term::Construct(constructor, _) => semantics.constructors[*constructor].owner,
        Term::Literal(literal) => literal_type(semantics, literal),
    }
}

pub(crate) fn literal_type(semantics: &Semantics, literal: &Literal) -> TypeId {
    let wanted = match literal {
        Literal::Int(_) => PrimitiveType::Int,
        Literal::String(_) => PrimitiveType::String,
    };
    (semantics.types)
        .position(|ty| matches!(ty.definition, Definition::Primitive(found) if found == wanted))
        .expect("the core has the type of each of its literals")
}
