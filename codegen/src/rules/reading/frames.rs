//! A rule that waits for a call, written in the user's terms.
//!
//! It is the rule's own term, with the call in place of the part that it evaluates. Where the call
//! has no place of its own there, it stands before `▷`. Whatever else the rule holds comes after.

use std::collections::HashMap;

use skel_lang::core::{ConstructorId, Literal, Semantics, Shape, Term};
use skel_runtime::text::grammar::{Meaning, Production};
use skel_runtime::text::{Node, Schema, TokenKind};
use skel_transform::{Derivation, Frame, Part, Role};

use super::forms::{Form, Forms, enclosed, space, symbol, together, token};

struct Framer<'a> {
    semantics: &'a Semantics,
    schema: &'a Schema,
    derivation: &'a Derivation,
}

/// Those that would look alike are numbered.
pub(super) fn frames(semantics: &Semantics, schema: &Schema, derivation: &Derivation) -> Forms {
    let framer = Framer { semantics, schema, derivation };
    let mut alike: HashMap<_, Vec<&Frame>> = HashMap::new();
    for frame in derivation.frames() {
        let (source, others) = (&semantics.constructors[frame.source], framer.others(frame));
        alike.entry((source.span, framer.hole(frame), others.len())).or_default().push(frame);
    }
    let numbered = alike.values().flat_map(|frames| {
        let index = |number| if frames.len() > 1 { subscript(number) } else { String::new() };
        (1..).map(index).zip(frames)
    });
    numbered.map(|(index, frame)| (frame.constructor.raw(), framer.form(frame, index))).collect()
}

/// The constructor that gathers the arguments of `name` is a call of it. A lone list is itself.
pub(super) fn call(
    semantics: &Semantics,
    wrapper: ConstructorId,
    name: &str,
    mut arguments: Vec<Form>,
) -> Form {
    match semantics.constructors[wrapper].fields[..] {
        [only] if semantics.shape_of(only) == Some(&Shape::List) => arguments.remove(0),
        _ => Form::Sequence(vec![token(TokenKind::Keyword, name), enclosed("(", arguments, ")")]),
    }
}

impl Framer<'_> {
    fn form(&self, frame: &Frame, index: String) -> Form {
        let environments = self.environments(frame).into_iter().map(Form::Field);
        let called = Vec::from_iter(environments.chain(frame.focus.map(Form::Field)));
        let shown = match (self.hole(frame), &called[..]) {
            (Some(_), []) => self.term(frame, &symbol(&format!("□{index}"))),
            (Some(_), [only]) => self.term(frame, &Form::Running(Box::new(only.clone()), index)),
            (Some(_), _) => {
                self.term(frame, &Form::Sequence(vec![enclosed("⟨", called, "⟩"), symbol(&index)]))
            }
            (None, _) => {
                let running =
                    if called.is_empty() { symbol("□") } else { enclosed("⟨", called, "⟩") };
                let (sign, term) = (symbol(&format!("▷{index}")), self.term(frame, &symbol("_")));
                Form::Sequence(vec![running, space(), sign, space(), term])
            }
        };
        let others = self.others(frame).into_iter().map(Form::Field);
        let form = together([shown].into_iter().chain(others).collect());
        match frame.focus {
            Some(_) => form,
            None => Form::Push(Box::new(form), frame.fields.len() - 1),
        }
    }

    /// The path to the part that runs, unless a notation would leave that out.
    fn hole(&self, frame: &Frame) -> Option<Vec<usize>> {
        let path = path_to_hole(&frame.parts)?;
        let (mut constructor, mut parts) = (frame.source, &frame.parts);
        for &position in &path {
            let hides = |production: &Production| {
                matches!(&production.meaning, Meaning::Construct(built, fields)
                    if *built == constructor.raw() && fields[position] == Meaning::Any)
            };
            if self.schema.grammar.productions.iter().any(hides) {
                return None;
            }
            if let Part::Opened(inner, pieces) = &parts[position] {
                (constructor, parts) = (*inner, pieces);
            }
        }
        Some(path)
    }

    /// The fields that are environments of a callee that steps inside the frame.
    fn environments(&self, frame: &Frame) -> Vec<usize> {
        let positions = self.derivation.layout(frame.callee).positions(Role::Environment);
        let given = positions.into_iter().filter(|_| frame.focus.is_some());
        let field =
            |at: usize| frame.fields.iter().position(|&it| frame.resumed[at] == Term::Variable(it));
        given.filter_map(field).collect()
    }

    /// The fields that neither the term nor the call shows, but for the rest of a stack.
    fn others(&self, frame: &Frame) -> Vec<usize> {
        let mut shown = self.environments(frame);
        shown.push(frame.focus.unwrap_or(frame.fields.len() - 1));
        let mut parts =
            Vec::from_iter(self.opened_list(frame).map_or(&frame.parts[..], std::slice::from_ref));
        while let Some(part) = parts.pop() {
            match part {
                Part::Field(position) => shown.push(*position),
                Part::Opened(_, inner) => parts.extend(inner),
                Part::Results(terms) => terms.iter().for_each(|term| {
                    term.visit_variables(&mut |variable| {
                        shown.extend(frame.fields.iter().position(|&it| it == variable))
                    })
                }),
                Part::Hole | Part::Gone => {}
            }
        }
        (0..frame.fields.len()).filter(|position| !shown.contains(position)).collect()
    }

    /// The argument in which the call stands, if that is a list. It is then all of the rule's term.
    fn opened_list<'f>(&self, frame: &'f Frame) -> Option<&'f Part> {
        let part = &frame.parts[self.hole(frame)?[0]];
        let Part::Opened(constructor, _) = part else { return None };
        let owner = self.semantics.constructors[*constructor].owner;
        (self.semantics.shape_of(owner) == Some(&Shape::List)).then_some(part)
    }

    /// A term of which nothing is left goes by its name.
    fn term(&self, frame: &Frame, hole: &Form) -> Form {
        if let Some(list) = self.opened_list(frame) {
            return part_form(frame, list, hole);
        }
        let wrapper = self.derivation.procedure(frame.procedure).and_then(|it| it.wrapper);
        let function = &self.semantics.functions[frame.procedure].label;
        let parts = frame.parts.iter().map(|part| part_form(frame, part, hole)).collect();
        match (wrapper == Some(frame.source), frame.parts.iter().all(|it| *it == Part::Gone)) {
            (true, true) => token(TokenKind::Keyword, function),
            (true, false) => call(self.semantics, frame.source, function, parts),
            (false, true) => {
                token(TokenKind::Constructor, &self.semantics.constructors[frame.source].label)
            }
            (false, false) => Form::Construct(frame.source, parts),
        }
    }
}

fn path_to_hole(parts: &[Part]) -> Option<Vec<usize>> {
    parts.iter().enumerate().find_map(|(position, part)| match part {
        Part::Hole => Some(vec![position]),
        Part::Opened(_, inner) => Some([vec![position], path_to_hole(inner)?].concat()),
        _ => None,
    })
}

fn part_form(frame: &Frame, part: &Part, hole: &Form) -> Form {
    match part {
        Part::Hole => hole.clone(),
        Part::Field(position) => Form::Field(*position),
        Part::Opened(constructor, inner) => Form::Construct(
            *constructor,
            inner.iter().map(|it| part_form(frame, it, hole)).collect(),
        ),
        Part::Results(terms) => together(terms.iter().map(|it| over_fields(frame, it)).collect()),
        Part::Gone => symbol("_"),
    }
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

fn subscript(number: u32) -> String {
    let digits = number.to_string().into_bytes().into_iter();
    digits.filter_map(|digit| char::from_u32('₀' as u32 + u32::from(digit - b'0'))).collect()
}
