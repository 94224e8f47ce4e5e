//! The shapes of judgements, around terms or types that are written already.

use skel_lang::core::{Form, FunctionId};

use super::context::Context;
use super::{Formula, Piece, Style};

/// The judgement of `function` on any arguments and results.
pub(super) fn judgement(
    context: &Context,
    function: FunctionId,
    arguments: Vec<Formula>,
    results: Vec<Formula>,
) -> Formula {
    if context.steps(function) {
        let moving = (0..arguments.len()).filter(|&at| !context.is_environment(function, at));
        let shown = moving.zip(results).filter(|&(at, _)| !context.bookkeeping.hides(function, at));
        return relation(context, function, arguments, "→", shown.map(|(_, it)| it).collect());
    }
    if context.is_relation(function) {
        return relation(context, function, arguments, "⇓", results);
    }
    let applied = application(context, function, arguments);
    if results.is_empty() { applied } else { infix(applied, "=", group("(", results, ")")) }
}

/// `ρ ⊢ ⟨s, t⟩ → ⟨s', t'⟩`, where only the textbook style has environments.
pub(super) fn relation(
    context: &Context,
    function: FunctionId,
    left: Vec<Formula>,
    arrow: &str,
    right: Vec<Formula>,
) -> Formula {
    let (mut environments, mut moving) = (Vec::new(), Vec::new());
    for (position, argument) in shown(context, function, left) {
        if context.is_environment(function, position) { &mut environments } else { &mut moving }
            .push(argument);
    }
    let mut formula = group("⟨", moving, "⟩");
    if !environments.is_empty() {
        formula = infix(list(environments), "⊢", formula);
    }
    let is_textbook =
        context.derivation.is_some_and(|it| it.style() == skel_transform::Style::Textbook);
    formula.extend([
        space(),
        Piece::new(if is_textbook { Style::LongArrow } else { Style::Symbol }, arrow),
    ]);
    if context.has_several_relations() {
        formula.push(Piece::new(Style::Subscript, &context.semantics.functions[function].label));
    }
    formula.push(space());
    formula.extend(group("⟨", right, "⟩"));
    formula
}

pub(super) fn application(context: &Context, id: FunctionId, arguments: Vec<Formula>) -> Formula {
    let function = &context.semantics.functions[id];
    let mut formula = vec![Piece::new(Style::Function, &function.label)];
    if function.form != Form::Constant {
        formula.extend(enclose(
            "(",
            shown(context, id, arguments).map(|(_, it)| it).collect(),
            ")",
        ));
    }
    formula
}

/// The arguments that are no bookkeeping, with their positions.
fn shown(
    context: &Context,
    function: FunctionId,
    arguments: Vec<Formula>,
) -> impl Iterator<Item = (usize, Formula)> {
    (0..)
        .zip(arguments)
        .filter(move |&(position, _)| !context.bookkeeping.hides(function, position))
}

pub(super) fn infix(left: Formula, operator: &str, right: Formula) -> Formula {
    [left, vec![space(), symbol(operator), space()], right].concat()
}

/// One item by itself, and any other number in brackets.
pub(super) fn group(open: &str, mut items: Vec<Formula>, close: &str) -> Formula {
    if items.len() == 1 { items.remove(0) } else { enclose(open, items, close) }
}

pub(super) fn enclose(open: &str, items: Vec<Formula>, close: &str) -> Formula {
    [vec![symbol(open)], list(items), vec![symbol(close)]].concat()
}

pub(super) fn list(items: Vec<Formula>) -> Formula {
    items.join(&[symbol(","), space()][..])
}

pub(super) fn symbol(text: &str) -> Piece {
    Piece::new(Style::Symbol, text)
}

pub(super) fn space() -> Piece {
    Piece::new(Style::Space, " ")
}
