//! The arguments of one statement: each variable is moved, copied or lent.

use std::collections::BTreeMap;

use proc_macro2::TokenStream;
use quote::quote;
use skel_lang::core::VariableId;
use skel_lang::plan::{Operand, Use};

use super::Body;
use crate::rust::analysis::{Form, Passing, visit_operand};
use crate::rust::types::Part;

/// A term deeper than this is built in several statements, as compilers recurse on expressions.
const DEEPEST: usize = 16;
/// From so many elements, a list is made from an array.
const LONG_LIST: usize = 3;

pub(super) struct Arguments {
    pub(super) values: Vec<TokenStream>,
    /// The variables that end with the statement and were not moved.
    pub(super) ended: Vec<VariableId>,
}

#[derive(Default)]
struct Demand {
    /// The uses by value that are still to be written.
    values: usize,
    is_lent: bool,
    ends: bool,
}

impl Body<'_> {
    /// The values must be computed in their order.
    pub(super) fn arguments(&mut self, operands: &[(&Operand, Passing)]) -> Arguments {
        let mut demands = BTreeMap::<VariableId, Demand>::new();
        let is_deep = operands.iter().any(|(operand, _)| self.depth(operand) > DEEPEST);
        for (operand, passing) in operands {
            let is_lent = *passing == Passing::Borrowed && operand.variable().is_some();
            visit_operand(operand, &mut |Use { variable, last }| {
                let demand = demands.entry(variable).or_default();
                demand.values += usize::from(!is_lent);
                demand.is_lent |= is_lent || is_deep;
                demand.ends |= last;
            });
        }
        let may_move = |body: &Self, variable: &VariableId, demand: &Demand| {
            demand.ends && !demand.is_lent && body.is_owned(*variable)
        };
        for (variable, demand) in &demands {
            if may_move(self, variable, demand) {
                self.detach_borrowers(*variable);
            }
        }
        let moved = demands.iter().filter(|(variable, demand)| may_move(self, variable, demand));
        let mut moves = moved.map(|(variable, demand)| (*variable, demand.values)).collect();
        let values =
            operands.iter().map(|(operand, passing)| match (operand.variable(), passing) {
                (Some(variable), Passing::Borrowed) => self.reference_to(variable),
                (_, passing) => {
                    let mut parts = Vec::new();
                    let mut value = self.value(operand, 0, &mut moves, &mut parts).into();
                    if !parts.is_empty() {
                        value = quote!({ #(#parts)* #value });
                    }
                    match passing {
                        Passing::Owned => value,
                        Passing::Borrowed => quote!(&#value),
                    }
                }
            });
        let values = values.collect();
        self.scope.retain(|variable, _| !moves.contains_key(variable));
        let ended = demands.iter().filter(|(_, demand)| demand.ends);
        Arguments { values, ended: ended.map(|(variable, _)| *variable).collect() }
    }

    fn value(
        &mut self,
        operand: &Operand,
        level: usize,
        moves: &mut BTreeMap<VariableId, usize>,
        parts: &mut Vec<TokenStream>,
    ) -> Part {
        let (constructor, fields) = match operand {
            Operand::Literal(literal) => return self.program.literal(literal).into(),
            Operand::Variable(Use { variable, .. }) => {
                let left = moves.get_mut(variable).map(|left| std::mem::replace(left, *left - 1));
                if left == Some(1) || self.is_copy(*variable) && self.is_owned(*variable) {
                    let name = self.locals.read(self.scope[variable].local);
                    return Part::Local(quote!(), name.clone());
                }
                return self.copy_of(*variable).into();
            }
            Operand::Construct(constructor, fields) => (*constructor, fields),
        };
        let list = self.long_list(operand);
        let inner = list.clone().unwrap_or(fields.iter().collect());
        let is_closed = list.is_some() && inner.last().is_some_and(|tail| self.is_nil(tail));
        let inner = inner.into_iter().map(|field| self.value(field, level + 1, moves, parts));
        let mut inner = Vec::from_iter(inner);
        let value = match list.and_then(|_| inner.pop()).map(TokenStream::from) {
            Some(tail) => {
                let list = self.program.names.runtime("List");
                let items = inner.into_iter().map(TokenStream::from);
                match is_closed {
                    true => quote!(#list::from([#(#items),*])),
                    false => quote!(#list::prefixed([#(#items),*], #tail)),
                }
            }
            None => self.program.construct(constructor, inner),
        };
        if fields.is_empty() || level % DEEPEST != DEEPEST - 1 || !moves.is_empty() {
            return value.into();
        }
        let part = self.locals.add(&self.free_name(&format!("part{}", parts.len())));
        let part = self.locals.read(part);
        parts.push(quote!(let #part = #value;));
        quote!(#part).into()
    }

    /// The elements of a long list, and then its tail.
    fn long_list<'o>(&self, mut operand: &'o Operand) -> Option<Vec<&'o Operand>> {
        let mut items = Vec::new();
        while let Operand::Construct(_, fields) = operand
            && let ([head, tail], true) = (&fields[..], self.is_list(operand))
        {
            items.push(head);
            operand = tail;
        }
        items.push(operand);
        (items.len() > LONG_LIST).then_some(items)
    }

    fn is_list(&self, operand: &Operand) -> bool {
        let program = self.program;
        matches!(operand, Operand::Construct(one, _)
            if program.layout.form(program.semantics.constructors[*one].owner) == Form::List)
    }

    fn is_nil(&self, operand: &Operand) -> bool {
        self.is_list(operand) && matches!(operand, Operand::Construct(_, none) if none.is_empty())
    }

    fn depth(&self, operand: &Operand) -> usize {
        let Operand::Construct(_, fields) = operand else { return 0 };
        let inner = self.long_list(operand).unwrap_or(fields.iter().collect());
        1 + inner.into_iter().map(|field| self.depth(field)).max().unwrap_or(0)
    }
}

pub(super) fn owned(operands: &[Operand]) -> Vec<(&Operand, Passing)> {
    operands.iter().map(|operand| (operand, Passing::Owned)).collect()
}

/// The operand, where a variable ends at those of its uses that `ends` picks.
pub(super) fn with_ends(operand: &Operand, ends: &impl Fn(Use) -> bool) -> Operand {
    match operand {
        Operand::Variable(used) => Operand::Variable(Use { last: ends(*used), ..*used }),
        Operand::Construct(constructor, fields) => {
            Operand::Construct(*constructor, fields.iter().map(|it| with_ends(it, ends)).collect())
        }
        Operand::Literal(_) => operand.clone(),
    }
}
