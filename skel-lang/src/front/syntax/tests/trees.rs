//! The shape of what is read, and where documentation goes.

use super::errors;
use crate::core::Literal;
use crate::front::syntax::ast::*;
use crate::front::syntax::{parse, parse_expression};

/// `text` with every compound phrase in braces, each leaf taken from the text by its span.
fn shape(text: &str) -> String {
    fn show(text: &str, expression: &Expression) -> String {
        use ExpressionKind::*;
        let slice = |span: crate::Span| text[span.start as usize..span.end as usize].to_owned();
        let show = |part: &Expression| show(text, part);
        let parts = match &expression.kind {
            Arithmetic(operator, a, b) => vec![show(a), format!("{operator:?}"), show(b)],
            Apply(f, arguments) => [&**f].into_iter().chain(arguments).map(show).collect(),
            Constructor(path, _, Some(argument)) => vec![slice(path.span), show(argument)],
            Field(record, name) => vec![show(record), name.text.clone()],
            Component(tuple, number) => vec![show(tuple), number.to_string()],
            Lambda(pattern, body) => vec!["λ".to_owned(), slice(pattern.span), show(body)],
            Sequence(statements, last) => {
                let premises = statements.iter().map(|statement| slice(statement.span) + ";");
                premises.chain([show(last)]).collect()
            }
            Match(_, arms) => (arms.iter())
                .map(|arm| format!("{} => {}", slice(arm.pattern.span), show(&arm.body)))
                .collect(),
            _ => return slice(expression.span),
        };
        format!("{{{}}}", parts.join(" "))
    }
    show(text, &parse_expression(0, text).unwrap())
}

fn declarations(text: &str) -> Vec<Declaration> {
    assert_eq!(errors(text), "");
    parse(0, text).0.declarations
}

#[test]
fn phrases_group_as_documented() {
    for (text, expected) in [
        ("a - b - c * d + f x", "{{{a Subtract b} Subtract {c Multiply d}} Add {f x}}"),
        ("n-1", "{n Subtract 1}"),
        ("n -1", "{n Subtract 1}"),
        ("C -1", "{C -1}"),
        ("-1 - -2", "{-1 Subtract -2}"),
        ("f r.a.1 Leaf<t<u>> x", "{f {{r a} 1} Leaf<t<u>> x}"),
        ("m::C r.a", "{m::C {r a}}"),
        ("((f (* note *) x))", "{f x}"),
        ("λ x : t → f x; y", "{λ x : t {f x; y}}"),
        ("let x = a; b in c ;@ d", "{let x = a; b; c; d}"),
        ("let x = -1 in x", "{let x = -1; x}"),
        ("hook of (matching)", "{hook of matching}"),
        ("match x with A | B -> \\(y: t) -> y | _ -> z end", "{A | B => {λ y: t y} _ => z}"),
    ] {
        assert_eq!(shape(text), expected);
    }
}

#[test]
fn strings_have_escapes_and_hold_no_comments() {
    let string = parse_expression(0, r#""(* \\ \" \n\t \u{3bb}é""#).unwrap();
    let expected = Literal::String("(* \\ \" \n\t λé".to_owned());
    assert_eq!(string.kind, ExpressionKind::Literal(expected));
}

#[test]
fn a_hook_starts_a_declaration_even_after_a_variable() {
    let text = "hook f (t : e) matching t : e = | A -> hook hook g (t : e) matching t : e =";
    assert_eq!(declarations(text).len(), 2);
    assert_eq!(declarations("val x : t = hook f (y : t)").len(), 1);
}

#[test]
fn a_long_rule_is_flat() {
    let text = format!("{}x", "let x = f x in g x; ".repeat(6_000));
    let ExpressionKind::Sequence(statements, _) = parse_expression(0, &text).unwrap().kind else {
        panic!("not a sequence");
    };
    assert_eq!(statements.len(), 12_000);
}

#[test]
fn every_blank_is_white_space() {
    let text = "\u{feff}type\u{a0}t\r\nval\u{2003}f\u{200b}:\tt\u{202f}→\u{3000}t\u{c}";
    assert_eq!(declarations(text).len(), 2);
}

/// Every piece of documentation in a file, after the name of its owner.
fn docs(text: &str) -> Vec<String> {
    let mut docs = vec![("file".to_owned(), parse(0, text).0.doc)];
    for declaration in declarations(text) {
        let DeclarationKind::Type(declared) = declaration.kind else {
            continue;
        };
        docs.push((declared.name.text, declaration.doc));
        match declared.definition {
            TypeDefinition::Variant(cases) => {
                docs.extend(cases.into_iter().map(|case| (case.name.text, case.doc)));
            }
            TypeDefinition::Record(fields) => {
                docs.extend(fields.into_iter().map(|field| (field.name.text, field.doc)));
            }
            _ => {}
        }
    }
    let written = docs.into_iter().filter(|(_, doc)| !doc.is_empty());
    written.map(|(owner, doc)| format!("{owner}: {doc}")).collect()
}

#[test]
fn documentation_finds_its_owner() {
    assert_eq!(docs("(** 1 *)\n\n(** 2 **)\ntype t"), ["file: 1", "t: 2"]);
    assert_eq!(docs("(** 1 *)\nopen m\n(** 2 *)\n\ntype t"), ["file: 1"]);
    assert_eq!(docs("(*** banner ***) (**) (* no *) type t (** 1 *)"), ["t: 1"]);
    assert_eq!(
        docs("type t = | A (** 1 *)\n| B\n(** 2 *)\n| C (** 3 *)\n(** 4 *)\ntype u"),
        ["A: 1", "B: 2", "C: 3", "u: 4"]
    );
    assert_eq!(docs("type t = | A\n  (** 1 *)\n\ntype u"), ["A: 1"]);
    assert_eq!(docs("type t =\n(** 1 *)\n| A\n(** 2 *)\n| B"), ["A: 1", "B: 2"]);
    assert_eq!(docs("type t = (a: u, (** 1 *)\n b: u (** 2 *))"), ["a: 1", "b: 2"]);
    assert_eq!(docs("(** 1\r\n    2\r\n\r\n      3 *)\r\ntype t"), ["t: 1\n2\n\n  3"]);
}
