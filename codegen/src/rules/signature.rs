//! A function's judgement with types in place of terms, in the user's words where there are any.

use skel_lang::WrittenType;
use skel_lang::core::{FunctionId, TypeId};

use super::context::Context;
use super::judgement::{enclose, infix, judgement, space};
use super::reading::{RETURN, has_stack};
use super::{Formula, Piece, Style};

pub(super) fn form(context: &Context, id: FunctionId) -> Formula {
    let declared = &context.original.functions[id];
    let wrapper = context.procedure(id).and_then(|procedure| procedure.wrapper);
    let is_wrapped = wrapper.is_some() && context.machine().is_none();
    let shown = if is_wrapped { &context.semantics.functions[id] } else { declared };
    let signature = context.sources.signature(declared).filter(|_| !is_wrapped);
    let names = |types: &[TypeId], written: Option<&Vec<WrittenType>>| {
        Vec::from_iter(types.iter().enumerate().map(|(position, &ty)| {
            let written = written.map(|types| &types[position]).filter(|it| !it.has_parameter());
            words(&written.map_or_else(|| context.type_label(ty), WrittenType::to_string))
        }))
    };
    let arguments = names(&shown.parameter_types(), signature.as_ref().map(|it| &it.parameters));
    let results = match context.sources.written_type(declared.span) {
        _ if context.steps(id) && context.machine().is_none() => {
            let moving = (0..).zip(&arguments).filter(|&(at, _)| !context.is_environment(id, at));
            moving.map(|(_, argument)| argument.clone()).collect()
        }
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
    let Some(machine) = context.machine().filter(|_| context.steps(id)) else {
        return judgement(context, id, arguments, results);
    };
    let state = |name: &str, mut types: Vec<Formula>| {
        let stack = words(&context.type_label(machine.stack_of(id).ty));
        types.extend(context.derivation.is_some_and(has_stack).then_some(stack));
        [vec![Piece::new(Style::Keyword, name), space()], enclose("⟨", types, "⟩")].concat()
    };
    let arguments = (0..).zip(arguments).filter(|&(at, _)| !context.bookkeeping.hides(id, at));
    let arguments = arguments.map(|(_, argument)| argument).collect();
    infix(state(&context.semantics.functions[id].label, arguments), "→*", state(RETURN, results))
}

fn arity(argument: &WrittenType) -> usize {
    if let WrittenType::Tuple(components) = argument { components.len() } else { 1 }
}

fn words(ty: &str) -> Formula {
    let words = ty.split(' ').map(|word| vec![Piece::new(Style::Variable, word)]);
    Vec::from_iter(words).join(&Piece::new(Style::Space, " "))
}
