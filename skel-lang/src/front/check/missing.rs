//! Warns of a procedure that has no rule for some constructor of its subject.
//!
//! The subject is the parameter whose constructors the body's first `match` or `branch` tells
//! apart the most. Where the file names no procedure, a recursive function is one; it is held to
//! this only if it goes down into its subject, since one that takes values apart is partial on
//! purpose.

use std::collections::{BTreeSet, HashSet};

use petgraph::graphmap::DiGraphMap;

use super::Checker;
use super::cycles::groups;
use super::messages::listed;
use crate::Diagnostic;
use crate::core::{Form, Origin};
use crate::front::typed::{
    Code, Expression, Head, Kind, LocalId, Pattern, Ty, TypeDefinition, TypeName, Types, ValueBody,
    ValueId,
};

/// The constructors for which a procedure has no rule.
pub(crate) struct Gap {
    pub procedure: ValueId,
    pub subject: LocalId,
    pub ty: TypeName,
    /// By their positions. There is at least one.
    pub constructors: Vec<usize>,
}

/// The constructors that some rule names, and whether another rule takes every one.
#[derive(Default)]
struct Rules<'e> {
    named: BTreeSet<usize>,
    is_total: bool,
    patterns: Vec<&'e Pattern>,
}

impl Checker<'_> {
    pub(super) fn missing_rules(&mut self) -> Vec<Diagnostic> {
        self.gaps().iter().filter_map(|gap| self.missing_rule(gap)).collect()
    }

    pub(super) fn gaps(&mut self) -> Vec<Gap> {
        let values = &self.program.values;
        let ours = values.indices().filter(|&id| values[id].heading.origin == Origin::Semantics);
        let (mut procedures, others): (Vec<_>, Vec<_>) =
            ours.partition(|&id| matches!(values[id].form, Form::Hook | Form::Procedure));
        if procedures.is_empty() {
            let calls = self.uses.values.iter().map(|(user, used)| (*user, used.value));
            let cycles = groups(&DiGraphMap::from_edges(calls)).into_iter().filter(|it| it.1);
            let recursive: HashSet<ValueId> = cycles.flat_map(|(group, _)| group).collect();
            procedures.extend(others.into_iter().filter(|id| recursive.contains(id)));
        }
        procedures.into_iter().filter_map(|id| self.gap(id)).collect()
    }

    fn gap(&mut self, id: ValueId) -> Option<Gap> {
        let (value, types) = (&self.program.values[id], &mut self.types);
        let ValueBody::Defined { code, .. } = &value.body else { return None };
        let (mut parameters, mut body) = (Vec::new(), &code.expression);
        while let Some(lambda) = body.lambda() {
            collect_locals(&lambda.pattern, &mut parameters);
            body = &lambda.body;
        }
        if !matches!(body.last().kind, Kind::Match(..) | Kind::Branch(_)) {
            return None;
        }
        let (subject, rules) = (parameters.into_iter())
            .map(|parameter| (parameter, Rules::of(parameter, body)))
            .max_by_key(|(_, rules)| rules.named.len())?;
        let ty = code.locals[subject].ty;
        let is_held = value.form != Form::Function || rules.go_down(ty, code, types);
        let Head::Named(name) = types.view(ty).0 else { return None };
        let finals = final_forms(name, body, types);
        let declaration = &types.declarations[name];
        let TypeDefinition::Variant(constructors) = &declaration.definition else { return None };
        let missing = constructors.iter().enumerate().filter(|(at, (name, _))| {
            let is_documented = value.heading.doc.contains(&format!("[{name}]"));
            // One with no name stands for those that a syntax error has cost.
            !rules.named.contains(at) && !finals.contains(at) && !is_documented && !name.is_empty()
        });
        let missing = Vec::from_iter(missing.map(|(at, _)| at));
        let constructor = &constructors[*missing.first()?];
        // A search through a list or a numeral fails at its end.
        let is_search = constructors.len() == 2 && constructor.ty == Ty::UNIT;
        let is_projection = rules.named.len() == 1 && missing.len() > 1;
        let is_partial = rules.named.is_empty() || !is_held || is_search || is_projection;
        if rules.is_total || is_partial || declaration.heading.origin == Origin::Library {
            return None;
        }
        Some(Gap { procedure: id, subject, ty: name, constructors: missing })
    }

    fn missing_rule(&self, gap: &Gap) -> Option<Diagnostic> {
        let value = &self.program.values[gap.procedure];
        let constructors = self.types.declarations[gap.ty].members()?;
        let missing = gap.constructors.iter().filter_map(|&at| constructors.get_index(at));
        let (first, constructor) = missing.clone().next()?;
        let names = listed(missing.map(|(name, _)| name));
        let warning =
            Diagnostic::warning(format!("`{}` has no rule for {names}", value.heading.name))
                .at(value.heading.span, "a run that gets there is stuck")
                .because(constructor.span, "declared here");
        let advice =
            format!("if that is meant, mention `[{first}]` in the procedure's documentation");
        Some(warning.note(advice))
    }
}

impl<'e> Rules<'e> {
    fn of(subject: LocalId, body: &'e Expression) -> Self {
        let mut rules = Rules::default();
        let mut pending = vec![body];
        while let Some(rule) = pending.pop() {
            match &rule.kind {
                Kind::Branch(alternatives) => pending.extend(alternatives),
                Kind::Sequence(bindings, last) => {
                    let mut tests =
                        bindings.iter().filter_map(|it| test_of(subject, &it.value, &it.pattern));
                    match tests.next() {
                        Some(test) => rules.add(test),
                        None => pending.push(last),
                    }
                }
                Kind::Match(tested, arms) => {
                    for arm in arms {
                        let patterns = arm.alternatives.iter();
                        let tests = Vec::from_iter(patterns.map(|it| test_of(subject, tested, it)));
                        tests.iter().flatten().for_each(|test| rules.add(test));
                        pending.extend(tests.iter().any(Option::is_none).then_some(&arm.body));
                    }
                }
                _ => rules.is_total = true,
            }
        }
        rules
    }

    fn add(&mut self, test: &'e Pattern) {
        match test {
            Pattern::Construct { position, .. } => _ = self.named.insert(*position),
            _ => self.is_total = true,
        }
        self.patterns.push(test);
    }

    /// Whether a rule names a part of the subject that has the subject's type.
    fn go_down(&self, ty: Ty, code: &Code, types: &mut Types) -> bool {
        let mut parts = Vec::new();
        self.patterns.iter().for_each(|pattern| collect_locals(pattern, &mut parts));
        let head = types.view(ty).0;
        parts.into_iter().any(|part| types.view(code.locals[part].ty).0 == head)
    }
}

/// The constructors of `subject` that `body` gives as results. A small step has no rule for some.
fn final_forms(subject: TypeName, body: &Expression, types: &mut Types) -> HashSet<usize> {
    let (mut pending, mut forms) = (vec![body], HashSet::new());
    while let Some(result) = pending.pop() {
        match &result.kind {
            Kind::Construct(position, _) if types.view(result.ty).0 == Head::Named(subject) => {
                forms.insert(*position);
            }
            Kind::Sequence(_, last) => pending.push(last),
            Kind::Match(_, arms) => pending.extend(arms.iter().map(|arm| &arm.body)),
            Kind::Branch(_) | Kind::Tuple(_) | Kind::Construct(..) => {
                pending.extend(result.parts())
            }
            _ => {}
        }
    }
    forms
}

/// The part of `pattern` that `subject` meets, if `tested` is that variable or a tuple with it.
fn test_of<'e>(subject: LocalId, tested: &Expression, pattern: &'e Pattern) -> Option<&'e Pattern> {
    match (&tested.kind, pattern) {
        (Kind::Local(local), _) if *local == subject => Some(pattern),
        (Kind::Tuple(components), Pattern::Product(parts)) => {
            components.iter().zip(parts).find_map(|(it, part)| test_of(subject, it, part))
        }
        (Kind::Tuple(components), _) => {
            components.iter().find_map(|it| test_of(subject, it, pattern))
        }
        _ => None,
    }
}

fn collect_locals(pattern: &Pattern, locals: &mut Vec<LocalId>) {
    match pattern {
        Pattern::Local(local) => locals.push(*local),
        _ => pattern.parts().iter().for_each(|part| collect_locals(part, locals)),
    }
}
