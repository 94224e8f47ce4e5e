//! Makes a constructor for each call that cannot step in place, and the closure of each procedure
//! that has a tail call under another environment.

use std::collections::HashMap;

use skel_lang::core::{Action, ConstructorId, Term, TypeId, VariableId};

use crate::constructors::{NewCall, new_calls};
use crate::frames::Lineage;
use crate::skeletons::{terms, variables_of};
use crate::supply::{self, Supply};
use crate::{CallKind, Derivation, Frame, Procedure, Resumption, Role, Rule};

/// How a step builds each new constructor, over the variables of the source's rule.
pub(super) type Entrances = HashMap<ConstructorId, Entrance>;

pub(super) struct Entrance {
    /// The states that it sets, by their positions in the configuration.
    pub states: Vec<(usize, Term)>,
    pub fields: Vec<Term>,
}

/// Where the configuration keeps each thing while a new constructor waits for its call.
pub(super) struct Sharing {
    /// Each state of the callee that steps in a state of the caller, and that one's position.
    pub shared: Vec<(usize, usize)>,
    /// The other states of the caller, each with the variable that it holds meanwhile, if any.
    pub resting: Vec<(usize, VariableId)>,
    /// What the callee's environments read.
    pub environment: Vec<VariableId>,
    /// What the constructor itself must hold.
    pub held: Vec<VariableId>,
}

impl Sharing {
    /// `later` is what the rest of the rule reads.
    pub fn new(
        derivation: &Derivation,
        caller: &Procedure,
        callee: &Procedure,
        arguments: &[Term],
        later: &[VariableId],
    ) -> Self {
        let [own, layout] = [caller, callee].map(|it| derivation.layout(it.function));
        let variables = &derivation.semantics.functions[caller.function].variables;
        let type_at = |slot: usize| variables[caller.parameters[slot]].ty;
        let types = derivation.semantics.functions[callee.function].parameter_types();
        let mut slots = own.positions(Role::State);
        let shared =
            Vec::from_iter(layout.positions(Role::State).into_iter().filter_map(|state| {
                let at = slots.iter().position(|&slot| type_at(slot) == types[state])?;
                Some((state, slots.remove(at)))
            }));

        let environments = layout.positions(Role::Environment);
        let environment = variables_of(environments.iter().map(|&position| &arguments[position]));
        let mut held = [later, &environment].concat();
        held.sort();
        held.dedup();
        for position in own.positions(Role::Environment) {
            held.retain(|&variable| variable != caller.parameters[position]);
        }
        let resting = slots.into_iter().rev().filter_map(|slot| {
            let latest =
                held.iter().rposition(|&variable| variables[variable].ty == type_at(slot))?;
            Some((slot, held.remove(latest)))
        });
        Sharing { shared, resting: resting.collect(), environment, held }
    }
}

/// Declares the new constructors and the closures, and then lets each `Ret_p` join its type.
pub(super) fn declare(derivation: &mut Derivation) -> Entrances {
    let (mut supply, mut entrances) = (Supply::new(&derivation.semantics), Entrances::new());
    for (position, procedure) in derivation.procedures.clone().iter().enumerate() {
        for rule in &procedure.rules {
            let lineage = Lineage::new(&derivation.semantics, &derivation.procedures, rule);
            let semantics = &mut derivation.semantics;
            for call in new_calls(semantics, &supply.functions, procedure, rule, &[]) {
                let name = &derivation.semantics.constructors[rule.constructor].name;
                let name = supply.constructors.numbered(name);
                let (frame, entrance) = frame(derivation, procedure, rule, &lineage, &call, name);
                let (constructor, arguments, saved) =
                    (frame.constructor, call.arguments, call.saved);
                let resumption = Resumption { constructor, arguments, saved };
                derivation.procedures[position].resumptions.insert(call.site, resumption);
                derivation.frames.insert(constructor, frame);
                entrances.insert(constructor, entrance);
            }
        }
        declare_closure(derivation, &mut supply, procedure);
    }
    for procedure in &derivation.procedures {
        supply::join_type(&mut derivation.semantics, procedure.ret);
    }
    entrances
}

fn frame(
    derivation: &mut Derivation,
    procedure: &Procedure,
    rule: &Rule,
    lineage: &Lineage,
    call: &NewCall,
    name: String,
) -> (Frame, Entrance) {
    let callee = derivation.procedure(call.callee).expect("a new call is of a procedure");
    let sharing = Sharing::new(derivation, procedure, callee, call.given, &call.saved);
    let (hole, subject) = (lineage.hole(callee, call.given), call.arguments[callee.subject]);
    let roles = derivation.layout(call.callee).roles.clone();
    let function = &derivation.semantics.functions[call.callee];
    let stem = |&it: &VariableId| function.variables[it].name.trim_end_matches(char::is_numeric);
    let names = Vec::from_iter(callee.parameters.iter().map(|it| format!("{}0", stem(it))));
    let semantics = &mut derivation.semantics;
    let variables = &mut semantics.functions[procedure.function].variables;
    call.arguments.iter().zip(names).for_each(|(&it, name)| variables[it].name = name);

    // Each field, with what it is made from; and what the rule's own variables are called after.
    let (mut fields, mut states, mut names) = (Vec::new(), Vec::new(), HashMap::new());
    for &(slot, variable) in &sharing.resting {
        states.push((slot, Term::Variable(variable)));
        names.insert(variable, Term::Variable(procedure.parameters[slot]));
    }
    for &variable in &sharing.held {
        let mut field = variable;
        if procedure.parameters.contains(&variable) {
            field = variables.push(variables[variable].clone());
            variables[field].name.push('0');
            names.insert(variable, Term::Variable(field));
        }
        fields.push((field, Term::Variable(variable)));
    }
    let renamed = |mut term: Term| {
        term.substitute(&|variable| names.get(&variable).cloned());
        term
    };
    let mut resumed = terms(&call.arguments);
    for (position, given) in call.given.iter().cloned().enumerate() {
        match sharing.shared.iter().find(|(state, _)| *state == position) {
            Some(&(_, slot)) => {
                resumed[position] = Term::Variable(procedure.parameters[slot]);
                states.push((slot, given));
            }
            None if roles[position] == Role::Environment => resumed[position] = renamed(given),
            None => fields.push((call.arguments[position], given)),
        }
    }
    resumed.extend(terms(&call.saved).into_iter().map(renamed));

    let origins = lineage.positions();
    fields.sort_by_key(|(field, source)| {
        let variable = variables_of([source]).first().copied();
        let origin = variable.and_then(|variable| origins.get(&variable).copied());
        (origin.unwrap_or(usize::MAX), variable, *field != subject)
    });
    let (fields, sources): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
    let types = fields.iter().map(|&field| variables[field].ty).collect();
    let owner = semantics.constructors[rule.constructor].owner;
    let constructor = supply::constructor(semantics, name, owner, types, call.span);
    supply::join_type(semantics, constructor);
    let frame = Frame {
        constructor,
        procedure: procedure.function,
        callee: call.callee,
        focus: fields.iter().position(|&field| field == subject),
        source: rule.constructor,
        parts: lineage.parts(hole, &fields),
        fields,
        resumed,
        results: Vec::new(),
    };
    (frame, Entrance { states, fields: sources })
}

fn declare_closure(derivation: &mut Derivation, supply: &mut Supply, procedure: &Procedure) {
    let environments = derivation.layout(procedure.function).positions(Role::Environment);
    let mut is_needed = false;
    for rule in &procedure.rules {
        rule.body.visit(&mut |element| {
            if let Action::Call(_, arguments) = &element.action
                && procedure.calls.get(&element.site) == Some(&CallKind::Tail)
            {
                let differs =
                    |&at: &usize| arguments[at] != Term::Variable(procedure.parameters[at]);
                is_needed |= environments.iter().any(differs);
            }
        });
    }
    if !is_needed {
        return;
    }
    let function = &derivation.semantics.functions[procedure.function];
    let (name, span) = (format!("Closure_{}", function.name), function.span);
    let types = function.parameter_types();
    let owner = types[procedure.subject];
    let fields: Vec<TypeId> = environments.iter().map(|&at| types[at]).chain([owner]).collect();
    let closure = supply.constructor(&mut derivation.semantics, &name, owner, fields, span);
    derivation.layouts.entry(procedure.function).and_modify(|it| it.closure = Some(closure));
}
