//! The part of `Definitions.v` that gives the library its meaning, in the words of `Model.v`.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use skel_lang::core::{FunctionId, Literal, PrimitiveType, TypeId};

use super::terms::Level;
use super::text::{Text, apply, bare, binders, phrase, put, several, tuple, words};
use crate::model::{Alias, Layer, Model};
use crate::names::Locals;
use crate::plan::literal_type;

/// A literal is as deep as it has bits or letters, and Coq's stack is small.
const LONGEST_LITERAL: usize = 1024;

/// Spells the library's operations.
pub(super) struct Library<'a> {
    pub model: &'a Model<'a>,
    /// For the variants that are compared.
    pub encoders: BTreeMap<TypeId, String>,
}

impl<'a> Library<'a> {
    pub fn new(model: &'a Model<'a>, names: &mut Locals) -> Self {
        let variants = model.variants_among(&Vec::from_iter(model.compared.iter().copied()));
        let name = |ty| (ty, names.claim(&format!("encode_{}", model.plan.spelling.types[&ty])));
        Library { model, encoders: variants.into_iter().map(name).collect() }
    }

    pub fn definitions(&self) -> Text {
        let (mut text, plan) = (Text::default(), self.model.plan);
        if !self.model.is_standard {
            return text;
        }
        text.line("");
        for (value, name) in &plan.spelling.literals {
            let ty = Level::Source.ty(plan, literal_type(&plan.semantics, value));
            put!(text, "Definition {name} : {ty} := {}.", literal(value));
        }
        for block in self.compared_blocks() {
            text.mutual("Fixpoint", block, |text, keyword, ty| self.encoding(text, keyword, ty));
        }
        self.model.operations.keys().for_each(|&id| self.relation(&mut text, id));
        text
    }

    /// The variants that are compared, in mutual blocks.
    pub fn compared_blocks(&self) -> impl Iterator<Item = Vec<TypeId>> {
        let blocks = self.model.blocks.iter().map(|block| self.model.variants_among(block));
        blocks.filter(|block| block.first().is_some_and(|ty| self.encoders.contains_key(ty)))
    }

    pub fn encoder(&self, ty: TypeId) -> String {
        self.by_structure(ty, "Model.encode", &|ty| self.encoders[&ty].clone())
    }

    /// `stem_map`, `stem_int` and their like, applied down to the variants.
    pub fn by_structure(
        &self,
        ty: TypeId,
        stem: &str,
        variant: &dyn Fn(TypeId) -> String,
    ) -> String {
        let Some(Alias::Library(primitive)) = self.model.aliases.get(&ty) else {
            return variant(ty);
        };
        let parts = self.model.mentions(ty).into_iter();
        let parts: Vec<_> = parts.map(|part| self.by_structure(part, stem, variant)).collect();
        apply(format!("{stem}_{}", type_name(*primitive)), &parts)
    }

    /// What the model gives on these arguments: the results, or an `option` of them.
    pub fn outcome(&self, id: FunctionId, arguments: &[String]) -> String {
        let operation = &self.model.operations[&id];
        let encoder = Vec::from_iter(operation.compares.map(|ty| self.encoder(ty)));
        let call = apply(format!("Model.{}", operation.name), &[&encoder, arguments].concat());
        match self.model.plan.semantics.functions[id].results[..] {
            [ty] => self.convert(call, ty, operation.layers),
            _ => call,
        }
    }

    fn encoding(&self, text: &mut Text, keyword: &str, ty: TypeId) {
        let plan = self.model.plan;
        let term = plan.spelling.globals.locals().claim("term");
        let (name, source) = (&self.encoders[&ty], Level::Source.ty(plan, ty));
        put!(text, "{keyword} {name} ({term} : {source}) {{struct {term}}} : Model.data :=");
        put!(text, "  match {term} with");
        for (rank, id) in plan.source_constructors(ty).enumerate() {
            let types = &plan.semantics.constructors[id].fields;
            let fields = several(&mut plan.spelling.globals.locals(), "x", types.len());
            let parts = types.iter().zip(&fields);
            let parts = parts.map(|(&ty, field)| format!("{} {field} :: ", self.encoder(ty)));
            let pattern = phrase(Level::Source.constructor(plan, id), &fields);
            let parts = String::from_iter(parts);
            put!(text, "  | {pattern} => Model.Node {rank}%Z ({parts}Datatypes.nil)%list");
        }
        text.line("  end");
    }

    fn relation(&self, text: &mut Text, id: FunctionId) {
        let plan = self.model.plan;
        let function = &plan.semantics.functions[id];
        let mut locals = plan.spelling.globals.locals();
        let arguments = several(&mut locals, "x", function.parameters.len());
        let results = several(&mut locals, "result", function.results.len());
        let types = Level::Source.types(plan, &plan.signature(id));
        let all = binders(&[&arguments[..], &results].concat(), &types);
        let (outcome, results) = (self.outcome(id, &arguments), tuple(&results));
        text.line("");
        text.doc(&function.doc);
        put!(text, "Definition {} : Prop :=", words([&plan.spelling.functions[&id], &all]));
        match self.model.operations[&id].is_partial {
            true => put!(text, "  {} = Datatypes.Some {results}.", bare(&outcome)),
            false => put!(text, "  {results} = {outcome}."),
        }
    }

    /// `term`, which has Coq's own `layers`, as a value of `ty`.
    fn convert(&self, term: String, ty: TypeId, layers: &[Layer]) -> String {
        let Some((layer, inner)) = layers.split_first() else {
            return term;
        };
        let plan = self.model.plan;
        let constructors = plan.semantics.constructors_of(ty);
        let name = |rank: usize| Level::Source.constructor(plan, constructors[rank]);
        let item = || {
            let ty = plan.semantics.constructors[constructors[1]].fields[0];
            format!("{} {}", name(1), self.convert("_item".to_owned(), ty, inner))
        };
        match layer {
            Layer::Bool => format!("(if {term} then {} else {})", name(1), name(0)),
            Layer::Pair => format!("({} (Datatypes.fst {term}) (Datatypes.snd {term}))", name(0)),
            Layer::List => {
                format!("(List.fold_right (fun _item => {}) {} {term})", item(), name(0))
            }
            Layer::Option => format!(
                "match {} with\n    | Datatypes.Some _item => {}\n    | Datatypes.None => {}\n    end",
                bare(&term),
                item(),
                name(0)
            ),
        }
    }
}

/// What an alias stands for. Those of its own `block` are not defined yet, so they are written out.
pub(super) fn meaning(model: &Model, ty: TypeId, block: &[TypeId]) -> String {
    let name = |ty| Level::Source.ty(model.plan, ty);
    let is_pending = |ty: &TypeId| model.aliases.contains_key(ty) && block.contains(ty);
    let part = |ty| if is_pending(&ty) { meaning(model, ty, block) } else { name(ty) };
    match &model.aliases[&ty] {
        Alias::Library(primitive) => {
            let parts: Vec<_> = model.mentions(ty).into_iter().map(part).collect();
            apply(format!("Model.{}", type_name(*primitive)), &parts)
        }
        Alias::Written { text, mentions } => {
            let pending = mentions.iter().copied().filter(is_pending);
            let lets = pending.map(|ty| format!("let {} := {} in ", name(ty), part(ty)));
            format!("({}{text})%type", String::from_iter(lets))
        }
    }
}

fn type_name(primitive: PrimitiveType) -> &'static str {
    primitive.into()
}

fn literal(literal: &Literal) -> String {
    match literal {
        Literal::Int(value) => number(value),
        Literal::String(value) => string(value),
    }
}

pub(super) fn number(value: &BigInt) -> String {
    let half = value.bits() / 2;
    if value.bits() <= LONGEST_LITERAL as u64 {
        return if *value < BigInt::ZERO { format!("({value})%Z") } else { format!("{value}%Z") };
    }
    let high = value >> half;
    let low = value - (&high << half);
    format!("(Z.add (Z.shiftl {} {half}%Z) {})", number(&high), number(&low))
}

/// Control characters are given by their codes, so that the file is plain text.
pub(super) fn string(value: &str) -> String {
    let letters: Vec<char> = value.chars().collect();
    let runs = letters.chunk_by(|one, next| !one.is_control() && !next.is_control());
    let pieces = runs.flat_map(|run| run.chunks(LONGEST_LITERAL)).map(|piece| match piece {
        [letter] if letter.is_control() => format!("(Model.character {}%Z)", u32::from(*letter)),
        _ => format!("\"{}\"%string", String::from_iter(piece).replace('"', "\"\"")),
    });
    concatenation(&Vec::from_iter(pieces))
}

fn concatenation(pieces: &[String]) -> String {
    match pieces {
        [] => "\"\"%string".to_owned(),
        [piece] => piece.clone(),
        _ => {
            let (left, right) = pieces.split_at(pieces.len() / 2);
            apply("Model.string_concat", &[concatenation(left), concatenation(right)])
        }
    }
}
