//! Refuses the definitions that never end: circular aliases, circular constants, and polymorphic
//! recursion, which would be specialised for ever.

use std::collections::HashMap;
use std::hash::Hash;

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;

use super::messages::listed;
use super::{Checker, LIBRARY};
use crate::front::typed::{Head, Ty, TypeDefinition, TypeName, Types, ValueBody};
use crate::{Diagnostic, Span};

impl Checker<'_> {
    /// Refuses the aliases among `names` that are circular or too large. The others are unfolded
    /// to their real head, so that a long chain of them is followed only once.
    pub(super) fn settle_aliases(&mut self, names: &[TypeName]) {
        let body = |types: &Types, name: TypeName| match types.declarations[name].definition {
            TypeDefinition::Alias(body) => Some(body),
            _ => None,
        };
        let mut graph = DiGraphMap::new();
        for &name in names {
            let Some(ty) = body(&self.types, name) else {
                continue;
            };
            graph.add_node(name);
            self.types.visit(ty, &mut |part| {
                if let Head::Named(used) = self.types.head(part) {
                    graph.add_edge(name, used, ());
                }
            });
        }
        for (group, is_cycle) in groups(&graph) {
            if is_cycle {
                self.report_alias_cycle(&group);
            }
            for name in group {
                let Some(ty) = body(&self.types, name) else {
                    continue;
                };
                let span = self.types.declarations[name].heading.span;
                let ty = if is_cycle { Ty::ERROR } else { self.within_limit(ty, span) };
                let unfolded = self.types.unfold(ty);
                self.types.declarations[name].definition = TypeDefinition::Alias(unfolded);
            }
        }
    }

    pub(super) fn refuse_circular_constants(&mut self) {
        let mut graph = DiGraphMap::new();
        for (user, used) in &self.uses.values {
            let body = &self.program.values[*user].body;
            let is_constant =
                matches!(body, ValueBody::Defined { arity: 0, .. } | ValueBody::Parameter(_));
            if is_constant && !used.is_under_lambda {
                graph.add_edge(*user, used.value, ());
            }
        }
        for (group, _) in groups(&graph).into_iter().filter(|(_, is_cycle)| *is_cycle) {
            let headings = group.iter().map(|&id| &self.program.values[id].heading);
            let error = cycle("constant", headings.map(|it| (it.name.as_str(), it.span)).collect());
            self.report(error.note("only a function can be recursive"));
        }
    }

    pub(super) fn refuse_polymorphic_recursion(&mut self) {
        let mut flows = Flows::default();
        for (user, used) in &self.uses.values {
            if !self.program.values[*user].heading.type_parameters.is_empty() {
                let arguments = used.type_arguments.iter();
                let arguments: Vec<Ty> = arguments.map(|&ty| self.types.solved(ty, None)).collect();
                flows.add(&mut self.types, (*user, used.value), &arguments, used.span);
            }
        }
        for (id, span) in flows.growing() {
            self.report(polymorphic_recursion(&self.program.values[id].heading.name, span));
        }
        let mut flows = Flows::default();
        for user in self.types.declarations.indices() {
            let declaration = &self.types.declarations[user];
            if declaration.heading.type_parameters.is_empty() {
                continue;
            }
            let members = declaration.members().into_iter().flatten();
            let members: Vec<_> = members.map(|(_, member)| (member.ty, member.span)).collect();
            for (ty, span) in members {
                let mut parts = Vec::new();
                let ty = self.types.expand(ty);
                self.types.visit(ty, &mut |part| parts.push(part));
                for part in parts {
                    if let (Head::Named(used), arguments) = self.types.view(part) {
                        flows.add(&mut self.types, (user, used), &arguments, span);
                    }
                }
            }
        }
        for (name, span) in flows.growing() {
            self.report(polymorphic_recursion(&self.types.declarations[name].heading.name, span));
        }
    }

    fn report_alias_cycle(&mut self, group: &[TypeName]) {
        let headings = group.iter().map(|&name| &self.types.declarations[name].heading);
        let members: Vec<_> = headings.map(|it| (it.name.as_str(), it.span)).collect();
        let note = match members[..] {
            [(name, _)] if self.scopes[LIBRARY].types.contains_key(name) => {
                format!("the library's type is `std::{name}`")
            }
            _ => "only a variant or a record can be recursive".to_owned(),
        };
        self.report(cycle("alias", members).note(note));
    }
}

/// The strongly connected groups, each after those that it uses, and whether each is a cycle.
pub(super) fn groups<Node: Copy + Ord + Hash>(
    graph: &DiGraphMap<Node, ()>,
) -> Vec<(Vec<Node>, bool)> {
    let describe = |mut group: Vec<Node>| {
        group.sort();
        let is_cycle = group.len() > 1 || graph.contains_edge(group[0], group[0]);
        (group, is_cycle)
    };
    kosaraju_scc(graph).into_iter().map(describe).collect()
}

fn cycle(kind: &str, members: Vec<(&str, Span)>) -> Diagnostic {
    let ((name, span), others) = (members[0], &members[1..]);
    let mut message = format!("the {kind} `{name}` is defined by itself");
    if !others.is_empty() {
        message += &format!(", through {}", listed(others.iter().map(|(name, _)| name)));
    }
    let error = Diagnostic::error(message).at(span, "");
    (others.iter().take(7))
        .fold(error, |error, (_, span)| error.because(*span, "part of the cycle"))
}

fn polymorphic_recursion(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("`{name}` is used recursively at ever larger types"))
        .at(span, "polymorphic recursion")
        .note("a copy is made for each list of type arguments, so there must be finitely many")
}

/// Which type parameters are passed on to which, each as its declaration and its position.
struct Flows<Id> {
    graph: DiGraphMap<(Id, usize), ()>,
    /// The edges where the parameter is passed inside a larger type.
    wrapped: Vec<([(Id, usize); 2], Span)>,
}

impl<Id: Copy + Ord + Hash> Default for Flows<Id> {
    fn default() -> Self {
        let (graph, wrapped) = (DiGraphMap::new(), Vec::new());
        Flows { graph, wrapped }
    }
}

impl<Id: Copy + Ord + Hash> Flows<Id> {
    fn add(&mut self, types: &mut Types, (user, used): (Id, Id), arguments: &[Ty], span: Span) {
        for (position, &argument) in arguments.iter().enumerate() {
            let argument = types.expand(argument);
            types.visit(argument, &mut |part| {
                if let Head::Parameter(parameter) = types.head(part) {
                    let edge = [(user, parameter), (used, position)];
                    self.graph.add_edge(edge[0], edge[1], ());
                    if part != argument {
                        self.wrapped.push((edge, span));
                    }
                }
            });
        }
    }

    /// For each cycle on which a type grows, a declaration and the use of it where it does.
    fn growing(self) -> Vec<(Id, Span)> {
        let mut group_of = HashMap::new();
        for (number, group) in kosaraju_scc(&self.graph).into_iter().enumerate() {
            group_of.extend(group.into_iter().map(|node| (node, number)));
        }
        let mut found = indexmap::IndexMap::new();
        for ([from, to], span) in self.wrapped {
            if group_of[&from] == group_of[&to] {
                found.entry(group_of[&to]).or_insert((to.0, span));
            }
        }
        found.into_values().collect()
    }
}
