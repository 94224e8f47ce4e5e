//! What every rule of one document is written against.

use std::cell::RefCell;
use std::collections::HashMap;

use indexmap::IndexSet;
use skel_lang::core::{ConstructorId, FunctionId, Semantics, TypeId};
use skel_lang::{Diagnostic, Sources};
use skel_runtime::text::grammar::Production;
use skel_runtime::text::{Schema, Syntax, Token, Tree};
use skel_transform::{CallKind, Derivation, Procedure};

use super::bookkeeping::Bookkeeping;
use super::constants::{Results, constants};
use super::productions::typeset;
use super::{Source, reading};

pub(super) struct Context<'a> {
    /// With the labels that a reader is shown.
    pub semantics: &'a Semantics,
    /// As the user wrote it.
    pub original: &'a Semantics,
    pub sources: &'a Sources,
    pub derivation: Option<&'a Derivation>,
    pub relations: IndexSet<FunctionId>,
    pub constants: HashMap<FunctionId, Results>,
    pub bookkeeping: Bookkeeping<'a>,
    /// For a token with a spelling outside ASCII, such as `λ` beside `\`, that spelling.
    pub typeset: HashMap<&'a str, &'a str>,
    /// Each `getRet_p`, with its `Ret_p`.
    pub unwraps: HashMap<FunctionId, ConstructorId>,
    schema: RefCell<Schema>,
    syntax: Syntax,
}

impl<'a> Context<'a> {
    pub fn new(
        semantics: &'a Semantics,
        source: Source<'a>,
        sources: &'a Sources,
        syntax: Syntax,
    ) -> Result<Self, Vec<Diagnostic>> {
        let derivation = source.derivation();
        let procedures = || derivation.into_iter().flat_map(Derivation::procedures);
        let (original, relations): (_, IndexSet<FunctionId>) = match source {
            Source::BigStep(original, relations) => (original, relations.iter().copied().collect()),
            Source::SmallStep(derivation) => {
                (derivation.original(), procedures().map(|it| it.function).collect())
            }
        };
        let mut bookkeeping = Bookkeeping::new(original, relations.iter().copied());
        let only_loops = |it: &Procedure| {
            it.wrapper.is_none() && it.calls.values().all(|&kind| kind == CallKind::Tail)
        };
        if !procedures().all(only_loops) {
            bookkeeping.keep_parameters();
        }
        Ok(Context {
            semantics,
            original,
            sources,
            derivation,
            relations,
            constants: constants(semantics),
            bookkeeping,
            typeset: typeset(semantics),
            unwraps: procedures().map(|procedure| (procedure.get_ret, procedure.ret)).collect(),
            schema: RefCell::new(reading::schema(semantics)?),
            syntax,
        })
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
        self.schema.borrow().types[ty.index()].label.clone()
    }

    pub fn tokens(
        &self,
        tree: &Tree,
        ty: TypeId,
        is_unwanted: &dyn Fn(&Production) -> bool,
    ) -> Vec<Token> {
        let mut schema = self.schema.borrow_mut();
        let all = schema.grammar.notations.clone();
        let grammar = &mut schema.grammar;
        for notation in &mut grammar.notations {
            notation.productions.retain(|&id| !is_unwanted(&grammar.productions[id as usize]));
        }
        let tokens = schema.tokens(tree, ty.raw(), self.syntax);
        schema.grammar.notations = all;
        tokens
    }
}
