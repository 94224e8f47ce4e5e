//! How the textbook style and the machine write the constructors that they add.

use std::collections::HashMap;

use skel_lang::core::{ConstructorId, Semantics, Shape, TypeId};
use skel_runtime::text::{Node, Schema, Token, TokenKind};
use skel_transform::{Derivation, Machine, Style};

use super::Parameters;
use super::frames::{call, frames};

/// No constructor of the semantics: it marks its one field as finished.
pub const FINISHED: u32 = u32::MAX;

/// What a machine's state is called when it has results.
pub const RETURN: &str = "return";

/// The text of a constructor, over its fields.
#[derive(Clone)]
pub(super) enum Form {
    Token(Token),
    Field(usize),
    /// A string in this field, without its quotes.
    Name(usize),
    /// A constructor of the source, in its notation.
    Construct(ConstructorId, Vec<Form>),
    Leaf(Node),
    Sequence(Vec<Form>),
    /// A call in progress, which rules set off, with this index.
    Running(Box<Form>, String),
    /// A frame, and the field with the rest of its stack.
    Push(Box<Form>, usize),
}

pub(super) type Forms = HashMap<u32, Form>;

impl Form {
    /// Leaves just the fields of each of the `bare` constructors.
    pub fn strip(&mut self, bare: &Forms) {
        match self {
            Form::Construct(constructor, parts) => {
                parts.iter_mut().for_each(|part| part.strip(bare));
                if bare.contains_key(&constructor.raw()) {
                    *self = together(std::mem::take(parts));
                }
            }
            Form::Sequence(parts) => parts.iter_mut().for_each(|part| part.strip(bare)),
            Form::Running(part, _) | Form::Push(part, _) => part.strip(bare),
            Form::Token(_) | Form::Field(_) | Form::Name(_) | Form::Leaf(_) => {}
        }
    }
}

/// A state leaves out the `hidden` arguments.
pub(super) fn forms(
    semantics: &Semantics,
    schema: &Schema,
    derivation: &Derivation,
    hidden: &Parameters,
) -> Forms {
    let mut forms = frames(semantics, schema, derivation);
    let fields = |id: ConstructorId| (0..semantics.constructors[id].fields.len()).map(Form::Field);
    if derivation.style() == Style::Textbook {
        forms.insert(FINISHED, enclosed("⌊", [Form::Field(0)], "⌋"));
        for procedure in derivation.procedures() {
            forms.insert(procedure.ret.raw(), together(fields(procedure.ret).collect()));
            if let Some(closure) = derivation.layout(procedure.function).closure {
                forms.insert(closure.raw(), enclosed("⟨", fields(closure), "⟩"));
            }
            if let Some(wrapper) = procedure.wrapper {
                let name = &semantics.functions[procedure.function].label;
                forms.insert(
                    wrapper.raw(),
                    call(semantics, wrapper, name, fields(wrapper).collect()),
                );
            }
        }
    }
    if let Some(machine) = derivation.machine() {
        let has_stack = has_stack(derivation);
        for (name, id) in states(semantics, machine) {
            let called = machine.calls.iter().find(|&(_, &call)| call == id).map(|(&it, _)| it);
            let shown = (0..semantics.constructors[id].fields.len() - usize::from(!has_stack))
                .filter(|&at| called.is_none_or(|procedure| !hidden.contains(&(procedure, at))));
            let shown = Vec::from_iter(shown.map(Form::Field));
            let named =
                match (called.is_some() && !has_stack && machine.calls.len() == 1, shown.len()) {
                    (true, 1) => together(shown),
                    (true, _) => enclosed("⟨", shown, "⟩"),
                    (false, _) => Form::Sequence(vec![
                        token(TokenKind::Keyword, name),
                        space(),
                        enclosed("⟨", shown, "⟩"),
                    ]),
                };
            forms.insert(id.raw(), named);
        }
        forms.extend(machine.stacks.iter().map(|stack| (stack.empty.raw(), symbol("ε"))));
    }
    forms
}

/// Whether a machine ever pushes a frame.
pub fn has_stack(derivation: &Derivation) -> bool {
    derivation.frames().next().is_some()
}

/// The constructors of a machine's states, with what they are called.
pub fn states<'a>(
    semantics: &'a Semantics,
    machine: &'a Machine,
) -> impl Iterator<Item = (&'a str, ConstructorId)> {
    let calls = machine.calls.iter().map(|(&id, &call)| (&*semantics.functions[id].label, call));
    calls.chain(machine.stacks.iter().map(|stack| (RETURN, stack.ret)))
}

/// `[("x", 1)]` is `[x ↦ 1]`, unless a notation says otherwise.
pub(super) fn bindings(semantics: &Semantics, schema: &Schema) -> Forms {
    let is_plain =
        |ty: TypeId, shape| semantics.shape_of(ty) == Some(&shape) && !has_notation(semantics, ty);
    let lists = semantics.types.indices().filter(|&ty| is_plain(ty, Shape::List));
    let elements =
        lists.map(|ty| semantics.constructors[semantics.constructors_of(ty)[1]].fields[0]);
    let tuples = elements.filter(|&ty| is_plain(ty, Shape::Tuple));
    let pairs = tuples.map(|ty| semantics.constructors_of(ty)[0]).filter(|&tuple| {
        let fields = &schema.constructor(tuple.raw()).fields;
        fields.len() == 2 && *schema.kind(fields[0]) == skel_runtime::text::Kind::String
    });
    let binding =
        Form::Sequence(vec![Form::Name(0), space(), symbol("↦"), space(), Form::Field(1)]);
    pairs.map(|pair| (pair.raw(), binding.clone())).collect()
}

/// `Ok v` is just `v`, where a procedure gives an `outcome<a>` whose other cases hold no `a`.
pub(super) fn normal_outcomes(semantics: &Semantics, derivation: &Derivation) -> Forms {
    let procedures = derivation.procedures().iter();
    let results = procedures.flat_map(|it| &derivation.original().functions[it.function].results);
    let normal =
        results.filter(|&&ty| semantics.shape_of(ty) == Some(&Shape::Plain)).filter_map(|&ty| {
            let [argument] = semantics.types[ty].arguments[..] else { return None };
            let fields = match semantics.shape_of(argument) {
                Some(Shape::Tuple) => {
                    &semantics.constructors[semantics.constructors_of(argument)[0]].fields
                }
                _ => std::slice::from_ref(&argument),
            };
            let cases = semantics.constructors_of(ty).iter();
            let mut cases = cases.filter(|&&case| semantics.constructors[case].fields == fields);
            let case =
                cases.next().filter(|_| cases.next().is_none() && !has_notation(semantics, ty))?;
            Some((case.raw(), together((0..fields.len()).map(Form::Field).collect())))
        });
    normal.collect()
}

fn has_notation(semantics: &Semantics, ty: TypeId) -> bool {
    semantics.syntax.notations.iter().any(|notation| notation.principal && notation.ty == ty)
}

/// One value by itself, and any other number as a tuple.
pub(super) fn together(values: Vec<Form>) -> Form {
    if values.len() == 1 { Form::Sequence(values) } else { enclosed("(", values, ")") }
}

pub(super) fn enclosed(open: &str, items: impl IntoIterator<Item = Form>, close: &str) -> Form {
    let mut parts = vec![symbol(open)];
    for (position, item) in items.into_iter().enumerate() {
        parts.extend((position > 0).then(|| [symbol(","), space()]).into_iter().flatten());
        parts.push(item);
    }
    parts.push(symbol(close));
    Form::Sequence(parts)
}

pub(super) fn symbol(text: &str) -> Form {
    token(TokenKind::Symbol, text)
}

pub(super) fn space() -> Form {
    token(TokenKind::Space, " ")
}

pub(super) fn token(kind: TokenKind, text: &str) -> Form {
    Form::Token(Token { kind, text: text.to_owned() })
}
