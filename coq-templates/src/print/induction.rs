//! Induction principles for types that recur through collections and through each other.
//!
//! Each type of the user's has a predicate. A list, option, tuple, map, array or store has none of
//! its own: the hypothesis about it says that those predicates hold of all that is in it.

use std::collections::{BTreeMap, BTreeSet};

use skel_lang::core::{ConstructorId, PrimitiveType, Shape, TypeId};

use super::terms::Level;
use super::text::{Text, apply, binders, numbered, phrase, put, quantify, several, words};
use crate::model::{Alias, Model};
use crate::names::Locals;
use crate::plan::blocks;

pub(super) fn principles(model: &Model, names: &mut Locals) -> Text {
    let is_opaque = |ty: &TypeId| matches!(model.aliases.get(ty), Some(Alias::Written { .. }));
    let types = model.blocks.iter().flatten().copied().filter(|ty| !is_opaque(ty)).collect();
    let mut text = Text::default();
    let mutual = blocks(&types, |ty| model.mentions(ty)).into_iter();
    for (types, number) in mutual.filter(|types| types.len() > 1).zip(1..) {
        put!(text, "\nSection _Induction{number}.");
        Block::new(model, types, names).print(&mut text, names);
        put!(text, "End _Induction{number}.");
    }
    text
}

struct Block<'a> {
    model: &'a Model<'a>,
    types: Vec<TypeId>,
    own: Vec<TypeId>,
    /// For each variant.
    predicates: BTreeMap<TypeId, String>,
}

impl<'a> Block<'a> {
    fn new(model: &'a Model<'a>, types: Vec<TypeId>, names: &mut Locals) -> Self {
        let (plan, variants) = (model.plan, model.variants_among(&types));
        let is_own = |ty: &TypeId| {
            !matches!(
                plan.semantics.shape_of(*ty),
                Some(Shape::List | Shape::Option | Shape::Tuple)
            )
        };
        let predicate = |ty: &TypeId| {
            let stem = if is_own(ty) { "P" } else { "all" };
            (*ty, names.claim(&format!("{stem}_{}", plan.spelling.types[ty])))
        };
        let predicates = variants.iter().map(predicate).collect();
        Block { model, types, own: variants.into_iter().filter(is_own).collect(), predicates }
    }

    fn print(&self, text: &mut Text, names: &mut Locals) {
        let plan = self.model.plan;
        let name = |ty| Level::Source.ty(plan, ty);
        for &ty in &self.own {
            put!(text, "Variable {} : {} -> Prop.", self.predicates[&ty], name(ty));
        }
        let collections = self.types.iter().copied().filter(|ty| !self.own.contains(ty));
        let collections = blocks(&BTreeSet::from_iter(collections), |ty| self.model.mentions(ty));
        for ty in self.model.variants_among(&collections.concat()) {
            self.collection(text, ty);
        }
        text.line("");
        for id in self.own.iter().flat_map(|&ty| plan.source_constructors(ty)) {
            self.hypothesis(text, id);
        }
        text.mutual("Fixpoint", self.predicates.keys(), |text, keyword, &ty| {
            self.recursion(text, keyword, ty);
        });
        let term = plan.spelling.globals.locals().claim("term");
        let claim = |ty| format!("forall {term} : {}, {} {term}", name(ty), self.predicates[&ty]);
        let mut state = |wanted: String, claim: String, proof: String| {
            put!(text, "\nTheorem {} : {claim}.\nProof. exact {proof}. Qed.", names.claim(&wanted));
        };
        for &ty in &self.own {
            state(format!("{}_induction", name(ty)), claim(ty), self.proof(ty));
        }
        if let [earlier @ .., last] = &self.own[..]
            && let Some(&first) = earlier.first()
        {
            let all: Vec<_> = self.own.iter().map(|&ty| format!("({})", claim(ty))).collect();
            let proof = conjunction(earlier.iter().map(|&ty| self.proof(ty)), self.proof(*last));
            state(format!("{}_mutual_induction", name(first)), all.join(" /\\ "), proof);
        }
    }

    fn collection(&self, text: &mut Text, ty: TypeId) {
        let plan = self.model.plan;
        let is_list = plan.semantics.shape_of(ty) == Some(&Shape::List);
        let keyword = if is_list { "Fixpoint" } else { "Definition" };
        let term = plan.spelling.globals.locals().claim("term");
        let (name, source) = (&self.predicates[&ty], Level::Source.ty(plan, ty));
        put!(text, "\n{keyword} {name} ({term} : {source}) : Prop :=\n  match {term} with");
        for id in plan.source_constructors(ty) {
            let fields = self.fields(id);
            let claims = self.about_fields(id, &fields, Self::predicate);
            let claim = if claims.is_empty() { "Logic.True".into() } else { claims.join(" /\\ ") };
            put!(text, "  | {} => {claim}", phrase(Level::Source.constructor(plan, id), &fields));
        }
        text.line("  end.");
    }

    fn hypothesis(&self, text: &mut Text, id: ConstructorId) {
        let plan = self.model.plan;
        let (constructor, name) =
            (&plan.semantics.constructors[id], Level::Source.constructor(plan, id));
        let fields = self.fields(id);
        let mut claims = self.about_fields(id, &fields, Self::predicate);
        claims.push(format!("{} {}", self.predicates[&constructor.owner], apply(name, &fields)));
        let binders = binders(&fields, &Level::Source.types(plan, &constructor.fields));
        put!(
            text,
            "Hypothesis _for_{name} : {}.",
            quantify("forall", &binders, claims.join(" -> "))
        );
    }

    fn recursion(&self, text: &mut Text, keyword: &str, ty: TypeId) {
        let plan = self.model.plan;
        let (source, claim) = (Level::Source.ty(plan, ty), format!("{} _a", self.predicates[&ty]));
        put!(text, "{keyword} {} (_a : {source}) {{struct _a}} : {claim} :=", self.proof(ty));
        put!(text, "  match _a return {claim} with");
        for id in plan.source_constructors(ty) {
            let fields = numbered("_f", plan.semantics.constructors[id].fields.len());
            let case = phrase(Level::Source.constructor(plan, id), &fields);
            let known = self.about_fields(id, &fields, Self::proof).into_iter();
            let mut known = known.map(|proof| format!("({proof})"));
            let proof = if self.own.contains(&ty) {
                words([format!("_for_{case}"), words(known)])
            } else {
                let last = known.next_back().unwrap_or_else(|| "Logic.I".to_owned());
                conjunction(known, last)
            };
            put!(text, "  | {case} => {proof}");
        }
        text.line("  end");
    }

    fn fields(&self, id: ConstructorId) -> Vec<String> {
        let plan = self.model.plan;
        let count = plan.semantics.constructors[id].fields.len();
        several(&mut plan.spelling.globals.locals(), "x", count)
    }

    /// `what` of its type, applied to each field that recurs.
    fn about_fields(
        &self,
        id: ConstructorId,
        fields: &[String],
        what: fn(&Self, TypeId) -> String,
    ) -> Vec<String> {
        let typed = self.model.plan.semantics.constructors[id].fields.iter().zip(fields);
        let recurring = typed.filter(|(ty, _)| self.types.contains(ty));
        recurring.map(|(&ty, field)| format!("{} {field}", what(self, ty))).collect()
    }

    fn predicate(&self, ty: TypeId) -> String {
        match (self.predicates.get(&ty), self.library_names(ty)) {
            (Some(name), _) => name.clone(),
            (_, Some((all, _))) => apply(all, &self.about_parts(ty, Self::predicate)),
            _ => "(fun _ => Logic.True)".to_owned(),
        }
    }

    /// That its predicate holds of every value.
    fn proof(&self, ty: TypeId) -> String {
        match (self.predicates.get(&ty), self.library_names(ty)) {
            (Some(_), _) => format!("_every_{}", self.model.plan.spelling.types[&ty]),
            (_, Some((_, every))) => {
                let given = [|_: &Self, _| "_".to_owned(), Self::predicate, Self::proof];
                apply(format!("@{every}"), &given.map(|what| self.about_parts(ty, what)).concat())
            }
            _ => "(fun _ => Logic.I)".to_owned(),
        }
    }

    fn about_parts(&self, ty: TypeId, what: fn(&Self, TypeId) -> String) -> Vec<String> {
        self.model.mentions(ty).into_iter().map(|part| what(self, part)).collect()
    }

    /// For a collection of the model that recurs: its predicate, and the proof of that.
    fn library_names(&self, ty: TypeId) -> Option<(&'static str, &'static str)> {
        match self.model.aliases.get(&ty).filter(|_| self.types.contains(&ty))? {
            Alias::Library(PrimitiveType::Map) => {
                Some(("ModelFacts.all_entries", "ModelFacts.every_entry"))
            }
            Alias::Library(PrimitiveType::Store) => {
                Some(("ModelFacts.all_cells", "ModelFacts.every_cell"))
            }
            _ => Some(("List.Forall", "ModelFacts.every")),
        }
    }
}

fn conjunction(earlier: impl DoubleEndedIterator<Item = String>, last: String) -> String {
    earlier.rfold(last, |rest, proof| apply("Logic.conj", &[proof, rest]))
}
