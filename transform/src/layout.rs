//! Where the configurations of a procedure keep its arguments and its results.

use skel_lang::core::{
    Action, Binding, ConstructorId, Element, Function, FunctionId, Pattern, Skeleton, Term, TypeId,
    VariableId,
};

use crate::skeletons::{declare_variable, terms};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Layout {
    /// One for each of `Procedure::parameters`.
    pub roles: Vec<Role>,
    /// The positions of the source's parameters that are the fields of the wrapper, if there is
    /// one. The others keep their order, and come before it.
    pub gathered: Vec<usize>,
    /// One for each result of the source.
    pub results: Vec<Placement>,
    /// `⟨ρ, t⟩`, whose fields are the environments and then the subject.
    pub closure: Option<ConstructorId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    Subject,
    /// A step may change it.
    State,
    /// No step changes it. Only the textbook style has these.
    Environment,
}

/// Where a finished configuration has one result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Placement {
    /// In the next field of `Ret_p`.
    Field,
    /// In the parameter at this position.
    State(usize),
    /// Its states are in the parameters at these positions, and the rest is the next field.
    Parted(Parting, Vec<usize>),
}

/// A type that has the same states in each constructor, and the same type without them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parting {
    pub whole: TypeId,
    pub bare: TypeId,
    pub states: Vec<TypeId>,
    pub cases: Vec<PartedCase>,
    /// From the states and the bare value to the whole one.
    pub join: FunctionId,
    /// The other way.
    pub split: FunctionId,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PartedCase {
    pub whole: ConstructorId,
    pub bare: ConstructorId,
    /// The field of `whole` that holds each state.
    pub states: Vec<usize>,
}

impl Layout {
    /// The positions of the parameters that have this role.
    pub fn positions(&self, role: Role) -> Vec<usize> {
        (0..self.roles.len()).filter(|&position| self.roles[position] == role).collect()
    }

    /// The parts of a configuration that a step may change.
    pub fn moving<Item>(&self, configuration: Vec<Item>) -> Vec<Item> {
        let parts = configuration.into_iter().zip(&self.roles);
        parts.filter(|(_, role)| **role != Role::Environment).map(|(part, _)| part).collect()
    }

    /// The result whose states are held apart from it, if there is one, and where they are.
    pub fn parting(&self) -> Option<(&Parting, &[usize])> {
        self.results.iter().find_map(|placement| match placement {
            Placement::Parted(parting, states) => Some((parting, &states[..])),
            _ => None,
        })
    }

    /// The types of the fields of `Ret_p`.
    pub(crate) fn fields(&self, results: &[TypeId]) -> Vec<TypeId> {
        let field = |(placement, &ty): (&Placement, &TypeId)| match placement {
            Placement::Field => Some(ty),
            Placement::State(_) => None,
            Placement::Parted(parting, _) => Some(parting.bare),
        };
        self.results.iter().zip(results).filter_map(field).collect()
    }

    /// Gives the source's results, from a finished configuration and the fields of its `Ret_p`.
    pub(crate) fn give(
        &self,
        function: &mut Function,
        configuration: &[VariableId],
        fields: &[VariableId],
    ) -> Skeleton {
        let span = function.span;
        let (mut bindings, mut fields, mut results) = (Vec::new(), fields.iter(), Vec::new());
        for placement in &self.results {
            match placement {
                Placement::Field => results.extend(fields.next()),
                Placement::State(position) => results.push(configuration[*position]),
                Placement::Parted(parting, states) => {
                    let states = states.iter().map(|&position| &configuration[position]);
                    let parts = Vec::from_iter(states.chain(fields.next()).copied());
                    let whole = declare_variable(function, "result", parting.whole);
                    let element = Element::new(Action::Call(parting.join, terms(&parts)), span);
                    bindings.push(Binding { patterns: vec![Pattern::Variable(whole)], element });
                    results.push(whole);
                }
            }
        }
        Skeleton { bindings, last: Element::new(Action::Return(terms(&results)), span) }
    }

    /// The arguments of a call in the source, as the rules take them.
    pub(crate) fn wrap(&self, wrapper: Option<ConstructorId>, arguments: Vec<Term>) -> Vec<Term> {
        let Some(wrapper) = wrapper else { return arguments };
        let (mut outside, mut inside) = (Vec::new(), Vec::new());
        for (position, argument) in arguments.into_iter().enumerate() {
            if self.gathered.contains(&position) { &mut inside } else { &mut outside }
                .push(argument);
        }
        outside.push(Term::Construct(wrapper, inside));
        outside
    }

    /// Undoes [`Layout::wrap`].
    pub(crate) fn unwrap(&self, wrapper: Option<ConstructorId>, arguments: &mut Vec<Term>) {
        if wrapper.is_some()
            && let Some(Term::Construct(_, fields)) = arguments.pop()
        {
            self.gathered.iter().zip(fields).for_each(|(&at, field)| arguments.insert(at, field));
        }
    }
}

impl Parting {
    pub(crate) fn case(&self, whole: ConstructorId) -> &PartedCase {
        let case = self.cases.iter().find(|case| case.whole == whole);
        case.expect("a parted type has no derived constructor")
    }
}

impl PartedCase {
    /// The states among the fields of `whole`, and the fields of `bare`.
    pub fn part<Field: Clone>(&self, fields: &[Field]) -> (Vec<Field>, Vec<Field>) {
        let others = (0..fields.len()).filter(|position| !self.states.contains(position));
        let field = |position: usize| fields[position].clone();
        (self.states.iter().copied().map(field).collect(), others.map(field).collect())
    }
}
