//! Which parameters get values that somebody else goes on holding.
//!
//! Owning such a value frees nothing sooner and saves no copy. It only costs a count at each call.

use std::collections::{BTreeSet, HashMap};

use skel_lang::core::{FunctionId, Origin, TypeId, VariableId};
use skel_lang::plan::{Block, Call, Operation, Statement};

use super::Setting;
use super::layout::reach;
use super::paths::{lineage, parents};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Shared {
    /// At some call from outside the function's recursion.
    ByCaller,
    /// By the recursion itself, as an environment is between the premises of a rule, or the body of
    /// a loop between its rounds.
    ByRecursion,
}

type Parameter = (FunctionId, usize);

#[derive(Default)]
pub(crate) struct Sharing(HashMap<Parameter, Shared>);

impl Sharing {
    pub(crate) fn new(setting: Setting) -> Self {
        let Setting { semantics, plan, calls, .. } = setting;
        let mut seeds = Vec::new();
        let mut passed_on = HashMap::<Parameter, Vec<(Parameter, Shared)>>::new();
        for &caller in &calls.needed {
            let routine = &plan.routines[caller];
            let is_source = semantics.functions[caller].origin != Origin::Derived;
            let Some(block) = routine.block().filter(|_| is_source) else { continue };
            let parents = parents(block);
            read_by(block, &BTreeSet::new(), &mut |call, later| {
                let how = match plan.routines[call.function].component == routine.component {
                    true => Shared::ByRecursion,
                    false => Shared::ByCaller,
                };
                for (position, argument) in call.arguments.iter().enumerate() {
                    let parameter = (call.function, position);
                    let Some(variable) = argument.variable() else { continue };
                    if is_state(setting, parameter) {
                        continue;
                    }
                    let wholes = Vec::from_iter(lineage(&parents, variable));
                    if wholes.iter().any(|whole| later.iter().any(|read| read.contains(whole))) {
                        seeds.push((parameter, how));
                    }
                    let source = routine.parameters.iter().position(|it| Some(it) == wholes.last());
                    if let Some(source) = source {
                        passed_on.entry((caller, source)).or_default().push((parameter, how));
                    }
                }
            });
        }
        let reached = reach(seeds, |(parameter, how)| {
            let next = passed_on.get(&parameter).into_iter().flatten();
            next.map(|&(to, by)| (to, if by == how { how } else { Shared::ByCaller })).collect()
        });
        let strongest = |&(parameter, how): &(Parameter, Shared)| {
            how == Shared::ByRecursion || !reached.contains(&(parameter, Shared::ByRecursion))
        };
        Sharing(reached.iter().copied().filter(strongest).collect())
    }

    pub(super) fn of(&self, function: FunctionId, position: usize) -> Option<Shared> {
        self.0.get(&(function, position)).copied()
    }
}

/// Whether the parameter is there to be updated. One rule that keeps a copy, to roll back to it,
/// must not make all the others copy.
fn is_state(Setting { semantics, layout, .. }: Setting, (id, position): Parameter) -> bool {
    let function = &semantics.functions[id];
    let ty = function.variables[function.parameters[position]].ty;
    let holds_it = |result: &TypeId| {
        let constructors = semantics.constructors_of(*result).iter();
        let mut own = constructors.map(|one| &semantics.constructors[*one]);
        *result == ty || own.any(|one| one.origin != Origin::Derived && one.fields.contains(&ty))
    };
    layout.is_updatable(ty, function.origin)
        && (!layout.is_recursive(ty) || function.results.iter().any(holds_it))
}

type Variables = BTreeSet<VariableId>;

/// The variables that a block reads. `visit` gets each call, with sets of those read after it.
fn read_by(
    block: &Block,
    after: &Variables,
    visit: &mut impl FnMut(&Call, [&Variables; 2]),
) -> Variables {
    let mut read = Variables::new();
    read_in(&block.last, after, &mut read, visit);
    for statement in block.statements.iter().rev() {
        match statement {
            Statement::Let(_, operation) => read_in(operation, after, &mut read, visit),
            Statement::Expect(subject, _) => _ = read.insert(subject.variable),
            Statement::Effect(..) | Statement::Measure(..) | Statement::Release(_) => {}
        }
        for variable in statement.bound().filter(|_| matches!(statement, Statement::Let(..))) {
            read.remove(&variable);
        }
    }
    read
}

/// Adds those of an operation to the variables that the rest of its block reads.
fn read_in(
    operation: &Operation,
    after: &Variables,
    read: &mut Variables,
    visit: &mut impl FnMut(&Call, [&Variables; 2]),
) {
    match operation {
        Operation::Call(call) => visit(call, [after, read]),
        Operation::Return(_) => {}
        _ => {
            let after = after | read;
            operation.parts().for_each(|part| read.extend(read_by(part, &after, visit)));
        }
    }
    if let Operation::Switch(switch) = operation {
        read.insert(switch.subject.variable);
    }
    for operand in operation.operands() {
        operand.visit_variables(&mut |variable| _ = read.insert(variable));
    }
}
