//! The components of a configuration in each style: their order, their names, and what is between them.

use skel_codegen::rules::reading::{has_stack, states};
use skel_lang::core::{Function, FunctionId};
use skel_lang::interpreter::Sample;
use skel_transform::{Machine, Procedure};

use super::row::Role;
use super::subject::Subject;

pub struct Layout {
    pub values: Sample,
    /// In the order of the line, each with its position among the values. Its name may be
    /// empty.
    pub components: Vec<(usize, Role)>,
    /// The position of a machine's stack.
    pub stack: Option<usize>,
}

impl Layout {
    /// The arguments of a call of `procedure` in a derivation, or else results.
    pub fn of_judgement(subject: Subject, procedure: Option<FunctionId>, values: Sample) -> Layout {
        let function = procedure.map(|id| &subject.derivation.original().functions[id]);
        Layout::plain(values, function, ", ").without_bookkeeping(subject, procedure)
    }

    /// `outermost` is the procedure that the run of steps began with.
    pub fn of_configuration(
        subject: Subject,
        outermost: Option<FunctionId>,
        whole: Sample,
    ) -> Layout {
        let derivation = subject.derivation;
        if let Some(layout) =
            derivation.machine().and_then(|it| Layout::of_state(subject, it, &whole))
        {
            return layout;
        }
        let functions = &derivation.semantics().functions;
        let procedures = outermost.and_then(|id| derivation.procedure(id)).into_iter();
        let mut procedures = procedures.chain(derivation.procedures());
        let fits = |it: &&Procedure| functions[it.function].parameter_types() == whole.types();
        let Some(procedure) = procedures.find(fits) else {
            return Layout::plain(whole, None, " | ");
        };
        // Around a whole configuration, the constructor that gathers arguments is only in the way.
        if let Some(fields) = procedure.wrapper.and_then(|it| whole.fields(subject.semantics, it)) {
            return Layout::plain(
                fields,
                Some(&derivation.original().functions[procedure.function]),
                " | ",
            );
        }
        let roles = &derivation.layout(procedure.function).roles;
        let is_environment = |position: usize| roles[position] == skel_transform::Role::Environment;
        let mut layout = Layout::plain(whole, Some(&functions[procedure.function]), " | ");
        layout.components[procedure.subject].1.is_control = true;
        layout.components.sort_by_key(|&(position, _)| !is_environment(position));
        let mut previous = None;
        for (position, role) in &mut layout.components {
            role.lead =
                match (previous.replace(is_environment(*position)), is_environment(*position)) {
                    (None, _) => "",
                    (Some(true), true) => ", ",
                    (Some(true), false) => " ⊢ ",
                    (Some(false), _) => " | ",
                }
                .to_owned();
        }
        layout.without_bookkeeping(subject, Some(procedure.function))
    }

    fn of_state(subject: Subject, machine: &Machine, state: &Sample) -> Option<Layout> {
        let all = || states(subject.semantics, machine);
        let (name, constructor, values) = all().find_map(|(name, constructor)| {
            Some((name, constructor, state.fields(subject.semantics, constructor)?))
        })?;
        let called = machine.calls.iter().find(|&(_, &call)| call == constructor);
        let function = called.map(|(&id, _)| &subject.derivation.original().functions[id]);
        let mut layout = Layout::plain(values, function, " | ");
        let width = all().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
        layout.components.first_mut()?.1.lead = format!("{name:width$}  ");
        if has_stack(subject.derivation) || layout.components.len() == 1 {
            let (position, stack) = layout.components.last_mut()?;
            (layout.stack, stack.name) = (Some(*position), "stack".to_owned());
            stack.is_control = true;
        } else {
            layout.components.pop();
        }
        if called.is_none() {
            // A result is news, unless it is a state that the procedures hand on.
            let handed_on = Vec::from_iter(subject.derivation.procedures().iter().flat_map(|it| {
                let mut types =
                    subject.derivation.original().functions[it.function].parameter_types();
                _ = it.wrapper.is_none().then(|| types.remove(it.subject));
                types
            }));
            for (position, role) in &mut layout.components {
                role.is_control |= !handed_on.contains(&layout.values.types()[*position]);
            }
        }
        let procedure = called.and_then(|(&id, _)| subject.derivation.procedure(id));
        if let Some(procedure) = procedure.filter(|it| it.wrapper.is_none()) {
            layout.components[procedure.subject].1.is_control = true;
        }
        Some(layout.without_bookkeeping(subject, called.map(|(&id, _)| id)))
    }

    /// The components are the arguments of `procedure`, if there is one.
    fn without_bookkeeping(mut self, subject: Subject, procedure: Option<FunctionId>) -> Layout {
        let lead = self.components.first().map(|(_, role)| role.lead.clone());
        let is_hidden = |at: usize| procedure.is_some_and(|id| subject.hidden.contains(&(id, at)));
        self.components.retain(|&(position, _)| !is_hidden(position));
        if let (Some((_, first)), Some(lead)) = (self.components.first_mut(), lead) {
            first.lead = lead;
        }
        self
    }

    /// The values are the arguments of `function`, if there is one, and perhaps others after them.
    fn plain(values: Sample, function: Option<&Function>, separator: &str) -> Layout {
        let components = (0..values.types().len()).map(|position| {
            let parameter =
                function.and_then(|it| Some(&it.variables[*it.parameters.get(position)?]));
            let named = parameter.filter(|it| !it.is_temporary && it.name != "_");
            let role = Role {
                name: named.map(|it| it.name.clone()).unwrap_or_default(),
                lead: if position == 0 { "" } else { separator }.to_owned(),
                is_control: false,
            };
            (position, role)
        });
        Layout { components: components.collect(), values, stack: None }
    }
}
