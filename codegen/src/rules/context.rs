//! What every rule of one document is written against.

use std::collections::{HashMap, HashSet};

use indexmap::IndexSet;
use skel_lang::Sources;
use skel_lang::core::{ConstructorId, FunctionId, Semantics, Shape, TypeId};
use skel_runtime::text::{Schema, Syntax};
use skel_transform::{Derivation, Machine, Procedure, Role};

use super::Source;
use super::bookkeeping::Bookkeeping;
use super::productions::typeset;
use super::purity::{Results, constants, eventful};
use super::reading::Presenter;

pub(super) struct Context<'a> {
    /// With the labels that a reader is shown.
    pub semantics: &'a Semantics,
    /// As the user wrote it.
    pub original: &'a Semantics,
    pub sources: &'a Sources,
    pub derivation: Option<&'a Derivation>,
    pub relations: IndexSet<FunctionId>,
    pub constants: HashMap<FunctionId, Results>,
    pub eventful: HashSet<FunctionId>,
    pub bookkeeping: Bookkeeping<'a>,
    /// For a token with a spelling outside ASCII, such as `λ` beside `\`, that spelling.
    pub typeset: HashMap<&'a str, &'a str>,
    /// Each `getRet_p`, with its `Ret_p`.
    pub unwraps: HashMap<FunctionId, ConstructorId>,
    pub presenter: Presenter<'a>,
}

impl<'a> Context<'a> {
    pub fn new(
        semantics: &'a Semantics,
        schema: &'a Schema,
        source: Source<'a>,
        sources: &'a Sources,
        syntax: Syntax,
    ) -> Self {
        let derivation = source.derivation();
        let procedures = || derivation.into_iter().flat_map(Derivation::procedures);
        let (original, relations): (_, IndexSet<FunctionId>) = match source {
            Source::BigStep(original, relations) => (original, relations.iter().copied().collect()),
            Source::SmallStep(derivation) => {
                (derivation.original(), procedures().map(|it| it.function).collect())
            }
        };
        let all = Vec::from_iter(relations.iter().copied());
        let bookkeeping = Bookkeeping::new(original, &all, derivation, syntax);
        Context {
            semantics,
            original,
            sources,
            derivation,
            constants: constants(semantics),
            eventful: eventful(semantics, |id| relations.contains(&id)),
            relations,
            typeset: typeset(semantics),
            unwraps: procedures().map(|procedure| (procedure.get_ret, procedure.ret)).collect(),
            presenter: Presenter::hiding(
                semantics,
                schema,
                derivation,
                &bookkeeping.hidden,
                syntax,
            ),
            bookkeeping,
        }
    }

    pub fn is_relation(&self, function: FunctionId) -> bool {
        self.relations.contains(&function)
    }

    pub fn has_several_relations(&self) -> bool {
        self.relations.len() > 1
    }

    /// Whether the function is shown as a step relation.
    pub fn steps(&self, function: FunctionId) -> bool {
        self.procedure(function).is_some()
    }

    pub fn procedure(&self, function: FunctionId) -> Option<&Procedure> {
        self.derivation?.procedure(function)
    }

    /// Whether it is a `Ret_p`.
    pub fn holds_results(&self, constructor: ConstructorId) -> bool {
        self.unwraps.values().any(|&ret| ret == constructor)
    }

    pub fn type_label(&self, ty: TypeId) -> String {
        self.presenter.schema().types[ty.index()].label.clone()
    }

    /// Nothing unless it builds a record.
    pub fn field_names(&self, constructor: ConstructorId) -> Option<&'a [String]> {
        match self.semantics.shape_of(self.semantics.constructors[constructor].owner)? {
            Shape::Record(names) => Some(names),
            _ => None,
        }
    }

    pub fn machine(&self) -> Option<&'a Machine> {
        self.derivation?.machine()
    }

    /// Whether the parameter is written before `⊢`.
    pub fn is_environment(&self, function: FunctionId, position: usize) -> bool {
        let layout = self.derivation.filter(|_| self.steps(function)).map(|it| it.layout(function));
        layout.is_some_and(|layout| layout.roles.get(position) == Some(&Role::Environment))
    }
}
