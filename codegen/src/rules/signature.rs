//! A function's judgement with types in place of terms, in the user's words where there are any.

use skel_lang::WrittenType;
use skel_lang::core::{FunctionId, TypeId};

use super::context::Context;
use super::{Formula, Piece, Style, formula};

pub(super) fn form(context: &Context, id: FunctionId) -> Formula {
    let (shown, declared) = (&context.semantics.functions[id], &context.original.functions[id]);
    let is_wrapped = context.procedure(id).is_some_and(|procedure| procedure.wrapper.is_some());
    let signature = context.sources.signature(declared).filter(|_| !is_wrapped);
    let names = |types: &[TypeId], written: Option<&Vec<WrittenType>>| {
        Vec::from_iter(types.iter().enumerate().map(|(position, &ty)| {
            let written = written.map(|types| &types[position]).filter(|it| !it.has_parameter());
            words(&written.map_or_else(|| context.type_label(ty), WrittenType::to_string))
        }))
    };
    let arguments = names(&shown.parameter_types(), signature.as_ref().map(|it| &it.parameters));
    let results = match context.sources.written_type(declared.span) {
        _ if context.steps(id) => arguments.clone(),
        // Core spreads out the tuple that an alias stands for.
        Some(WrittenType::Function(argument, alias))
            if matches!(**alias, WrittenType::Alias(..))
                && !alias.has_parameter()
                && shown.results.len() > 1
                && signature.is_some()
                && arity(argument) == arguments.len() =>
        {
            vec![words(&alias.to_string())]
        }
        _ => names(&shown.results, signature.as_ref().map(|it| &it.results)),
    };
    formula::judgement(context, id, arguments, results)
}

fn arity(argument: &WrittenType) -> usize {
    if let WrittenType::Tuple(components) = argument { components.len() } else { 1 }
}

fn words(ty: &str) -> Formula {
    let words = ty.split(' ').map(|word| vec![Piece::new(Style::Variable, word)]);
    Vec::from_iter(words).join(&Piece::new(Style::Space, " "))
}
