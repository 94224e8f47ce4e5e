//! Decides which of a certificate's parameters get a definition: from the standard model of
//! `library/Model.v`, or from the user's own Coq text.

mod operations;
mod written;

use std::collections::{BTreeMap, BTreeSet};

use skel_lang::Diagnostic;
use skel_lang::core::{Definition, FunctionId, Origin, PrimitiveType, TypeId};

use crate::Options;
use crate::plan::{Plan, blocks};
pub(crate) use operations::{Layer, Operation};

pub(crate) struct Model<'a> {
    pub plan: &'a Plan<'a>,
    /// Whether the library has its meaning, and so have literals.
    pub is_standard: bool,
    /// What the user's types need before them.
    pub preamble: String,
    /// The base types that have a definition.
    pub aliases: BTreeMap<TypeId, Alias>,
    /// Variants and aliases, in mutual blocks, with each alias after those that it mentions.
    pub blocks: Vec<Vec<TypeId>>,
    /// The library's functions that have a definition.
    pub operations: BTreeMap<FunctionId, Operation>,
    /// The types whose values are compared.
    pub compared: BTreeSet<TypeId>,
}

pub(crate) enum Alias {
    Library(PrimitiveType),
    Written { text: String, mentions: Vec<TypeId> },
}

impl<'a> Model<'a> {
    pub fn of(plan: &'a Plan<'a>, options: &Options) -> Result<Self, Diagnostic> {
        let mut model = Model {
            plan,
            is_standard: options.is_standard(),
            preamble: String::new(),
            aliases: BTreeMap::new(),
            blocks: Vec::new(),
            operations: BTreeMap::new(),
            compared: BTreeSet::new(),
        };
        if model.is_standard {
            for (id, ty) in plan.semantics.types.iter_enumerated() {
                if let Definition::Primitive(primitive) = ty.definition {
                    model.aliases.insert(id, Alias::Library(primitive));
                }
            }
        }
        if let Some(text) = &options.types {
            written::read(&mut model, text)?;
        }
        let defined = model.source_types().filter(|&ty| model.is_defined(ty)).collect();
        let all = blocks(&defined, |ty| model.mentions(ty));
        model.blocks = all.iter().map(|block| model.ordered(block)).collect::<Result<_, _>>()?;
        if model.is_standard {
            plan.semantics.functions.indices().for_each(|id| model.define(id));
        }
        Ok(model)
    }

    /// The types that the definition of `ty` is written with.
    pub fn mentions(&self, ty: TypeId) -> Vec<TypeId> {
        let semantics = &self.plan.semantics;
        match self.aliases.get(&ty) {
            Some(Alias::Library(PrimitiveType::Location)) => Vec::new(),
            Some(Alias::Library(_)) => semantics.types[ty].arguments.clone(),
            Some(Alias::Written { mentions, .. }) => mentions.clone(),
            None => (self.plan.source_constructors(ty))
                .flat_map(|id| semantics.constructors[id].fields.iter().copied())
                .collect(),
        }
    }

    pub fn variants_among(&self, types: &[TypeId]) -> Vec<TypeId> {
        types.iter().copied().filter(|ty| !self.aliases.contains_key(ty)).collect()
    }

    pub fn open_types(&self) -> impl Iterator<Item = TypeId> {
        self.source_types().filter(|&ty| !self.is_defined(ty))
    }

    pub fn open_functions(&self) -> impl Iterator<Item = FunctionId> {
        let plan = self.plan;
        plan.semantics.functions.indices().filter(|id| {
            plan.semantics.functions[*id].origin != Origin::Derived
                && !plan.relations.contains_key(id)
                && !plan.procedures.contains_key(id)
                && !self.operations.contains_key(id)
        })
    }

    /// The names of all that is left open.
    pub fn parameters(&self) -> Vec<String> {
        let spelling = &self.plan.spelling;
        let types = self.open_types().map(|ty| &spelling.types[&ty]);
        let literals = spelling.literals.values().filter(|_| !self.is_standard);
        let functions = self.open_functions().map(|id| &spelling.functions[&id]);
        types.chain(literals).chain(functions).cloned().collect()
    }

    fn source_types(&self) -> impl Iterator<Item = TypeId> {
        let types = &self.plan.semantics.types;
        types.indices().filter(|&ty| types[ty].origin != Origin::Derived)
    }

    fn is_defined(&self, ty: TypeId) -> bool {
        self.aliases.contains_key(&ty) || self.plan.semantics.shape_of(ty).is_some()
    }

    /// The variants of `block`, and then its aliases.
    fn ordered(&self, block: &[TypeId]) -> Result<Vec<TypeId>, Diagnostic> {
        let aliases = block.iter().copied().filter(|ty| self.aliases.contains_key(ty)).collect();
        let mut ordered = self.variants_among(block);
        for cycle in blocks(&aliases, |ty| self.mentions(ty)) {
            if let [one, other, ..] = cycle[..] {
                let [one, other] = [one, other].map(|ty| &self.plan.spelling.types[&ty]);
                let error =
                    format!("the Coq types `{one}` and `{other}` are defined by each other");
                return Err(Diagnostic::error(error)
                    .note("a type may recur only through a variant of the semantics"));
            }
            ordered.extend(cycle);
        }
        Ok(ordered)
    }

    fn define(&mut self, id: FunctionId) {
        let Some(operation) = Operation::of(&self.plan.semantics, id) else {
            return;
        };
        let (mut reached, mut pending) = (BTreeSet::new(), Vec::from_iter(operation.compares));
        while let Some(ty) = pending.pop() {
            // A run compares stores by their history, which no value of the model has.
            let has_order = match self.aliases.get(&ty) {
                Some(Alias::Library(PrimitiveType::Store) | Alias::Written { .. }) => false,
                _ => self.is_defined(ty),
            };
            if !has_order {
                return;
            }
            if !self.compared.contains(&ty) && reached.insert(ty) {
                pending.extend(self.mentions(ty));
            }
        }
        self.compared.extend(reached);
        self.operations.insert(id, operation);
    }
}
