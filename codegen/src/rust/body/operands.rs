//! The arguments of one statement: each variable is moved, copied or lent.

use std::collections::BTreeMap;

use proc_macro2::TokenStream;
use quote::quote;
use skel_lang::core::VariableId;
use skel_lang::plan::{Operand, Use};

use super::Body;
use crate::rust::analysis::{Passing, visit_operand};

/// A term deeper than this is built in several statements, as compilers recurse on expressions.
const DEEPEST: usize = 16;

pub(super) struct Arguments {
    /// What must run first.
    pub(super) before: TokenStream,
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
    /// With `is_final`, nothing comes after the statement, so every variable ends with it.
    pub(super) fn arguments(
        &mut self,
        operands: &[(&Operand, Passing)],
        is_final: bool,
    ) -> Arguments {
        let mut demands = BTreeMap::<VariableId, Demand>::new();
        let is_deep = operands.iter().any(|(operand, _)| depth(operand) > DEEPEST);
        for (operand, passing) in operands {
            let is_lent = *passing == Passing::Borrowed && operand.variable().is_some();
            visit_operand(operand, &mut |Use { variable, last }| {
                let demand = demands.entry(variable).or_default();
                demand.values += usize::from(!is_lent);
                demand.is_lent |= is_lent || is_deep;
                demand.ends |= last || is_final;
            });
        }
        let mut before = TokenStream::new();
        let mut moves = BTreeMap::new();
        for (variable, demand) in &demands {
            if demand.ends && !demand.is_lent && self.scope[variable].passing == Passing::Owned {
                self.detach_borrowers(*variable, &mut before);
            }
        }
        for (variable, demand) in &demands {
            if demand.ends && !demand.is_lent && self.scope[variable].passing == Passing::Owned {
                moves.insert(*variable, demand.values);
            }
        }
        let values =
            operands.iter().map(|(operand, passing)| match (operand.variable(), passing) {
                (Some(variable), Passing::Borrowed) => self.reference_to(variable),
                (_, passing) => {
                    let mut parts = Vec::new();
                    let mut value = self.value(operand, 0, &mut moves, &mut parts);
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
        Arguments { before, values, ended: ended.map(|(variable, _)| *variable).collect() }
    }

    pub(super) fn owned_arguments(&mut self, operands: &[Operand], is_final: bool) -> Arguments {
        let operands = Vec::from_iter(operands.iter().map(|operand| (operand, Passing::Owned)));
        self.arguments(&operands, is_final)
    }

    fn value(
        &mut self,
        operand: &Operand,
        level: usize,
        moves: &mut BTreeMap<VariableId, usize>,
        parts: &mut Vec<TokenStream>,
    ) -> TokenStream {
        match operand {
            Operand::Literal(literal) => self.program.literal(literal),
            Operand::Variable(Use { variable, .. }) => match moves.get_mut(variable) {
                Some(1) => {
                    let local = self.scope[variable].local;
                    quote!(#local)
                }
                left => {
                    left.into_iter().for_each(|left| *left -= 1);
                    self.copy_of(*variable)
                }
            },
            Operand::Construct(constructor, fields) => {
                let fields = fields.iter().map(|field| self.value(field, level + 1, moves, parts));
                let fields = Vec::from_iter(fields);
                let is_leaf = fields.is_empty();
                let value = self.program.construct(*constructor, fields);
                if is_leaf || level % DEEPEST != DEEPEST - 1 || !moves.is_empty() {
                    return value;
                }
                let name = self.free_name(&format!("part{}", parts.len()));
                let part = self.locals.add(name);
                parts.push(quote!(let #part = #value;));
                quote!(#part)
            }
        }
    }
}

fn depth(operand: &Operand) -> usize {
    match operand {
        Operand::Construct(_, fields) => 1 + fields.iter().map(depth).max().unwrap_or(0),
        Operand::Variable(_) | Operand::Literal(_) => 0,
    }
}
