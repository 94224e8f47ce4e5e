//! How to run a semantics: its functions optimised once, with the facts that engines need.
//!
//! The direct interpreter and generated Rust both follow a plan, so they agree on the order of
//! results, on counts, on fuel and on the outcome. A plan keeps the ids and signatures of its
//! semantics, the order of results, the counts, and the extent of each real choice.

pub(crate) mod call_graph;
mod case_of_case;
mod code;
mod dead_code;
mod exclusive;
mod existential;
mod facts;
mod fold;
mod guards;
mod knowledge;
mod leading;
mod liveness;
mod lower;
mod nest;
mod patterns;
mod simplify;
mod walk;

pub use code::{
    Alternative, Block, Call, Case, Label, Operand, Operation, Statement, Switch, Test, Use,
};
pub use facts::{Behaviour, Results};

use crate::core::{
    Body, Builtin, ConstructorId, Definition, Form, Function, FunctionId, IndexVec, Literal,
    Origin, Primitive, PrimitiveType, Semantics, Shape, TypeId, Variable, VariableId,
};
use lower::Draft;
use skel_runtime::{Float, primitives};

/// Each pass can open the way for another, but little is left to gain after this many rounds.
const MOST_ROUNDS: usize = 6;

/// Plans every function, each after those that it calls.
pub fn plan(semantics: &Semantics) -> Plan {
    let siblings = semantics.constructors.iter();
    let siblings = siblings.map(|one| semantics.constructors_of(one.owner).len());
    let mut plan = Plan {
        routines: semantics.functions.iter().map(Routine::declared).collect(),
        siblings: siblings.collect(),
        int: type_of_literal(semantics, &Literal::Int(0.into())),
        string: type_of_literal(semantics, &Literal::String(String::new())),
        truth: semantics.types.iter().find_map(|ty| match &ty.definition {
            Definition::Variant(Shape::Bool, constructors) => constructors.last().copied(),
            _ => None,
        }),
    };
    for (number, component) in call_graph::components(semantics).iter().enumerate() {
        for &id in &component.functions {
            let function = &semantics.functions[id];
            let routine = &mut plan.routines[id];
            routine.component = number;
            routine.recursive = component.recursive;
            routine.uses_fuel = matches!(function.origin, Origin::Semantics | Origin::Instance)
                && function.skeleton().is_some()
                && (component.recursive || matches!(function.form, Form::Procedure | Form::Hook));
            routine.behaviour.unbounded = routine.recursive || routine.uses_fuel;
        }
        // Recursive functions are planned on the best hopes of each other, until those hold.
        loop {
            let hoped = plan.routines[component.functions[0]].behaviour;
            let mut found = hoped;
            for &id in &component.functions {
                found = found.and(plan.write(semantics, id));
            }
            for &id in &component.functions {
                plan.routines[id].behaviour = found;
            }
            if !component.recursive || found == hoped {
                break;
            }
        }
    }
    plan
}

pub(crate) fn type_of_literal(semantics: &Semantics, literal: &Literal) -> Option<TypeId> {
    let wanted = match literal {
        Literal::Int(_) => PrimitiveType::Int,
        Literal::String(_) => PrimitiveType::String,
    };
    let types = &semantics.types;
    types.position(|ty| matches!(ty.definition, Definition::Primitive(it) if it == wanted))
}

fn optimise(semantics: &Semantics, plan: &Plan, mut draft: Draft) -> Draft {
    // Equal calls in several alternatives are found before inlining hides them.
    draft = simplify::simplify(semantics, plan, &draft, false);
    exclusive::resolve(semantics, plan, &mut draft);
    draft = simplify::simplify(semantics, plan, &draft, true);
    for _ in 0..MOST_ROUNDS {
        let size = draft.block.size();
        dead_code::remove(plan, &mut draft.block);
        let changed = case_of_case::join(&mut draft.block);
        if changed {
            draft = simplify::simplify(semantics, plan, &draft, false);
        }
        let changed = exclusive::resolve(semantics, plan, &mut draft) || changed;
        draft = simplify::simplify(semantics, plan, &draft, false);
        if !changed && draft.block.size() == size {
            break;
        }
    }
    dead_code::remove(plan, &mut draft.block);
    nest::nest(&mut draft.block);
    guards::add(plan, &mut draft);
    liveness::mark(&mut draft);
    draft
}

#[derive(Clone, Debug)]
pub struct Plan {
    pub routines: IndexVec<FunctionId, Routine>,
    /// The number of constructors in each constructor's type.
    siblings: IndexVec<ConstructorId, usize>,
    /// The library's `True`.
    truth: Option<ConstructorId>,
    int: Option<TypeId>,
    string: Option<TypeId>,
}

/// One function, ready to run.
#[derive(Clone, Debug)]
pub struct Routine {
    pub parameters: Vec<VariableId>,
    /// Names may repeat, and some variables may be bound nowhere.
    pub variables: IndexVec<VariableId, Variable>,
    pub code: Code,
    /// Its row, if the runtime computes it. Its code is then `Primitive` or `Unspecified`.
    pub builtin: Option<&'static Builtin>,
    pub behaviour: Behaviour,
    /// Whether it can call itself, directly or not.
    pub recursive: bool,
    /// Whether each call takes one unit of fuel, on entry. Such a routine is never inlined.
    pub uses_fuel: bool,
    /// Equal for routines that can call each other, and lower for a callee that cannot call back.
    pub component: usize,
    /// The number of values in a result.
    pub arity: usize,
    /// Whether other routines have its code in place of calls.
    inlined: bool,
}

#[derive(Clone, Debug)]
pub enum Code {
    Block(Block),
    /// A `#parameter`, with its default.
    Parameter(Block),
    Primitive(Primitive),
    Unspecified,
    /// An existential that cannot be enumerated. A call halts the run with this message.
    Unenumerable(String),
}

impl Plan {
    pub fn type_of(&self, literal: &Literal) -> TypeId {
        let ty = match literal {
            Literal::Int(_) => self.int,
            Literal::String(_) => self.string,
        };
        ty.expect("a semantics with a literal has the literal's type")
    }

    /// The value of a call that is a float's literal, which an engine need not read each time.
    pub fn float_of(&self, call: &Call) -> Option<Float> {
        match (self.routines[call.function].builtin?.name, &call.arguments[..]) {
            ("float_literal", [Operand::Literal(Literal::String(text))]) => {
                Some(primitives::float_literal(&text.as_str().into()))
            }
            _ => None,
        }
    }

    /// Whether a run may write, read, take a fresh name, look at the clock or exit.
    pub fn has_effects(&self) -> bool {
        self.routines.iter().any(|routine| routine.behaviour.effects)
    }

    /// Gives a function its code, and tells how that behaves.
    fn write(&mut self, semantics: &Semantics, id: FunctionId) -> Behaviour {
        let function = &semantics.functions[id];
        let draft = match &function.body {
            Body::Primitive(_) | Body::Unspecified => {
                if let Body::Primitive(primitive) = function.body {
                    self.routines[id].code = Code::Primitive(primitive);
                }
                let unknown =
                    Behaviour { unspecified: true, ..Behaviour::with(Results::AtMostOne) };
                return self.routines[id].builtin.map_or(unknown, Behaviour::of_builtin);
            }
            Body::Any => match existential::enumerate(semantics, function.results[0]) {
                Ok(draft) => draft,
                Err(reason) => {
                    self.routines[id].code = Code::Unenumerable(reason);
                    return Behaviour { halts: true, ..Behaviour::with(Results::AtMostOne) };
                }
            },
            Body::Skeleton(body) | Body::Parameter(body) => {
                lower::lower(semantics, self, function, body)
            }
        };
        let draft = optimise(semantics, self, draft);
        let behaviour = self.behaviour_of_block(&draft.block);
        let routine = &mut self.routines[id];
        routine.parameters = draft.parameters;
        routine.variables = draft.supply.variables;
        routine.inlined =
            !routine.recursive && !routine.uses_fuel && simplify::is_small(&draft.block);
        routine.code = match function.body {
            Body::Parameter(_) => Code::Parameter(draft.block),
            _ => Code::Block(draft.block),
        };
        behaviour
    }
}

impl Routine {
    pub fn block(&self) -> Option<&Block> {
        match &self.code {
            Code::Block(block) | Code::Parameter(block) => Some(block),
            Code::Primitive(_) | Code::Unspecified | Code::Unenumerable(_) => None,
        }
    }

    /// Whether the user has yet to define it.
    pub fn is_unspecified(&self) -> bool {
        matches!(self.code, Code::Unspecified) && self.builtin.is_none()
    }

    fn declared(function: &Function) -> Routine {
        Routine {
            parameters: function.parameters.clone(),
            variables: function.variables.clone(),
            code: Code::Unspecified,
            builtin: function.builtin(),
            behaviour: Behaviour::default(),
            recursive: false,
            uses_fuel: false,
            component: 0,
            arity: function.results.len(),
            inlined: false,
        }
    }
}

#[cfg(test)]
mod tests;
