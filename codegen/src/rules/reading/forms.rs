//! How the textbook style and the machine write the constructors that they add.

use std::collections::HashMap;

use skel_lang::core::{ConstructorId, Literal, Semantics, Shape, Term, TypeId};
use skel_runtime::text::{Node, Schema, Token, TokenKind};
use skel_transform::{Derivation, Frame, Machine, Part, Style};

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
    /// A frame, and the field with the rest of its stack.
    Push(Box<Form>, usize),
}

pub(super) type Forms = HashMap<u32, Form>;

pub(super) fn forms(semantics: &Semantics, derivation: &Derivation) -> Forms {
    let mut forms = Forms::new();
    let fields = |id: ConstructorId| (0..semantics.constructors[id].fields.len()).map(Form::Field);
    if derivation.style() == Style::Textbook {
        forms.insert(FINISHED, enclosed("⌊", [Form::Field(0)], "⌋"));
        for procedure in derivation.procedures() {
            forms.insert(procedure.ret.raw(), together(fields(procedure.ret).collect()));
            if let Some(closure) = derivation.layout(procedure.function).closure {
                forms.insert(closure.raw(), enclosed("⟨", fields(closure), "⟩"));
            }
        }
    }
    if let Some(machine) = derivation.machine() {
        for (name, id) in states(semantics, machine) {
            let parts = [token(TokenKind::Keyword, name), space(), enclosed("⟨", fields(id), "⟩")];
            forms.insert(id.raw(), Form::Sequence(parts.into()));
        }
        forms.extend(machine.stacks.iter().map(|stack| (stack.empty.raw(), symbol("ε"))));
        frames(semantics, derivation, &mut forms);
    }
    forms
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
    let is_plain = |ty: TypeId, shape| {
        semantics.shape_of(ty) == Some(&shape) && schema.types[ty.index()].notation.is_none()
    };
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

/// A frame is its rule's term with a hole, and beside it whatever else it holds. Frames that would
/// look alike have numbered holes.
fn frames(semantics: &Semantics, derivation: &Derivation, forms: &mut Forms) {
    let mut alike: HashMap<_, Vec<&Frame>> = HashMap::new();
    for frame in derivation.frames() {
        // A constructor that only gathers arguments is no term of the user's.
        let wrapper = derivation.procedure(frame.procedure).and_then(|it| it.wrapper);
        let hole = frame.parts.iter().position(|part| *part == Part::Hole);
        let hole = hole.filter(|_| wrapper != Some(frame.source));
        let source = &semantics.constructors[frame.source];
        alike.entry((source.span, hole, beside(frame).len())).or_default().push(frame);
    }
    for ((_, hole, _), frames) in alike {
        for (number, frame) in (1..).zip(&frames) {
            let rest = frame.fields.len() - 1;
            let form = match hole {
                Some(_) if frames.len() > 1 => with_hole(frame, format!("□{}", subscript(number))),
                Some(_) => with_hole(frame, "□".to_owned()),
                None => {
                    let label = &semantics.constructors[frame.constructor].label;
                    let held = enclosed("(", (0..rest).map(Form::Field), ")");
                    let held = (rest > 0).then_some([space(), held]).into_iter().flatten();
                    let name = token(TokenKind::Constructor, label);
                    Form::Sequence([name].into_iter().chain(held).collect())
                }
            };
            forms.insert(frame.constructor.raw(), Form::Push(Box::new(form), rest));
        }
    }
}

fn with_hole(frame: &Frame, hole: String) -> Form {
    let parts = frame.parts.iter().map(|part| match part {
        Part::Hole => symbol(&hole),
        Part::Field(position) => Form::Field(*position),
        Part::Results(terms) => {
            together(terms.iter().map(|term| over_fields(frame, term)).collect())
        }
        Part::Gone => symbol("_"),
    });
    let term = Form::Construct(frame.source, parts.collect());
    together([term].into_iter().chain(beside(frame).into_iter().map(Form::Field)).collect())
}

/// The fields of a frame that its term does not show, but for the rest of the stack.
fn beside(frame: &Frame) -> Vec<usize> {
    let mut others = Vec::from_iter(0..frame.fields.len() - 1);
    for part in &frame.parts {
        match part {
            Part::Field(shown) => others.retain(|position| position != shown),
            Part::Results(terms) => terms.iter().for_each(|term| {
                term.visit_variables(&mut |shown| others.retain(|&at| frame.fields[at] != shown))
            }),
            Part::Hole | Part::Gone => {}
        }
    }
    others
}

fn over_fields(frame: &Frame, term: &Term) -> Form {
    match term {
        Term::Variable(variable) => {
            frame.fields.iter().position(|it| it == variable).map_or(symbol("_"), Form::Field)
        }
        Term::Construct(constructor, fields) => {
            Form::Construct(*constructor, fields.iter().map(|it| over_fields(frame, it)).collect())
        }
        Term::Literal(Literal::Int(number)) => Form::Leaf(Node::Int(number.clone())),
        Term::Literal(Literal::String(text)) => Form::Leaf(Node::String(text.clone())),
    }
}

/// One value by itself, and any other number as a tuple.
fn together(values: Vec<Form>) -> Form {
    if values.len() == 1 { Form::Sequence(values) } else { enclosed("(", values, ")") }
}

fn enclosed(open: &str, items: impl IntoIterator<Item = Form>, close: &str) -> Form {
    let mut parts = vec![symbol(open)];
    for (position, item) in items.into_iter().enumerate() {
        parts.extend((position > 0).then(|| [symbol(","), space()]).into_iter().flatten());
        parts.push(item);
    }
    parts.push(symbol(close));
    Form::Sequence(parts)
}

fn subscript(number: u32) -> String {
    let digits = number.to_string().into_bytes().into_iter();
    digits.filter_map(|digit| char::from_u32('₀' as u32 + u32::from(digit - b'0'))).collect()
}

fn symbol(text: &str) -> Form {
    token(TokenKind::Symbol, text)
}

fn space() -> Form {
    token(TokenKind::Space, " ")
}

fn token(kind: TokenKind, text: &str) -> Form {
    Form::Token(Token { kind, text: text.to_owned() })
}
