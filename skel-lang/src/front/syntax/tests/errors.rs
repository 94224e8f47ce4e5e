//! Syntax errors and limits.

use insta::assert_snapshot;

use super::errors;
use crate::front::syntax::*;

/// The first line of each error.
fn messages(text: &str) -> Vec<String> {
    let errors = with_stack(|| parse(0, text).1);
    errors.iter().map(|error| error.message().to_owned()).collect()
}

#[test]
fn each_broken_declaration_is_reported_and_the_others_are_kept() {
    let text = "type t = | A | b\nval f (x: t) : t =\n  let y = f x\n  branch y end\n\
                type good\nval g : t = (A, A\nval h (x: t) : t = let val = x in x\n";
    assert_eq!(parse(0, text).0.declarations.len(), 1);
    assert_snapshot!(errors(text), @r"
    error: expected a constructor, found `b`
      ┌─ a.sk:1:16
      │
    1 │ type t = | A | b
      │                ^
      │
      = a constructor starts with a capital

    error: expected `in`, found `branch`
      ┌─ a.sk:4:3
      │
    3 │   let y = f x
      │   --- this needs its `in`
    4 │   branch y end
      │   ^^^^^^

    error: expected `,` or `)`, found the end of the declaration
      ┌─ a.sk:6:18
      │
    6 │ val g : t = (A, A
      │             -    ^
      │             │    
      │             this needs its `)`

    error: expected a pattern, found `val`
      ┌─ a.sk:7:24
      │
    7 │ val h (x: t) : t = let val = x in x
      │                        ^^^
      │
      = `val` is a keyword, and cannot serve as a name
    ");
}

#[test]
fn errors_say_what_would_have_been_right() {
    let texts = [
        "x",
        "type T",
        "type t<a = u",
        "type t = (a: u, b)",
        "type t = u ->",
        "val f x : t = x",
        "val f (x: t) = x",
        "val f : t u",
        "val x : t =",
        "val x : t = f y)",
        "val x : t = f y;",
        "val x : t = y.",
        "val x : t = y <- z",
        "val x : t = 12ab",
        "val x : t = let in y",
        "val x : t = let y = in y",
        "val x : t = let y z = y in y",
        "val x : t = branch y | z end",
        "val x : t = match y | A -> z end",
        "val x : t = match y with | A => z end",
        "val x : t = match y with | A -> z",
        "val x : t = \\y: t. y",
        "val x : t = [y; z",
        "val x : t = {y}",
        "val x : t = C y z",
        "val x : t = #measure p",
        "val x : t = y.99999999999999999999999",
        "val x : t = \u{1b}",
        "binder bind = f",
        "type t\nhook h (x : t, y : t) : t =",
        "#notation t = | A",
        "#notation t = | \"a\" x",
        "#comment",
    ];
    let lines = texts.map(|text| format!("{text:?}\n    {}", messages(text).join("; ")));
    assert_snapshot!(lines.join("\n"), @r##"
    "x"
        expected a declaration, found `x`
    "type T"
        expected a name, found `T`
    "type t<a = u"
        expected `,` or `>`, found `=`
    "type t = (a: u, b)"
        expected `:`, found `)`
    "type t = u ->"
        expected a type, found the end of the declaration
    "val f x : t = x"
        expected `(` or `:`, found `x`
    "val f (x: t) = x"
        expected `(` or `:`, found `=`
    "val f : t u"
        expected `=` or the end of the declaration, found `u`
    "val x : t ="
        expected a term, found the end of the declaration
    "val x : t = f y)"
        expected the end of the declaration, found `)`
    "val x : t = f y;"
        expected a term, found the end of the declaration
    "val x : t = y."
        expected a name or a number, found the end of the declaration
    "val x : t = y <- z"
        expected `(`, found `z`
    "val x : t = 12ab"
        expected a term, found `12ab`
    "val x : t = let in y"
        expected a pattern, found `in`
    "val x : t = let y = in y"
        expected a term, found `in`
    "val x : t = let y z = y in y"
        expected `=`, found `z`
    "val x : t = branch y | z end"
        expected `or` or `end`, found `|`
    "val x : t = match y | A -> z end"
        expected `with`, found `|`
    "val x : t = match y with | A => z end"
        expected `->`, found `=`
    "val x : t = match y with | A -> z"
        expected `|` or `end`, found the end of the declaration
    "val x : t = \\y: t. y"
        expected `->`, found `.`
    "val x : t = [y; z"
        expected `,` or `]`, found the end of the declaration
    "val x : t = {y}"
        expected `=`, found `}`
    "val x : t = C y z"
        a constructor takes one argument
    "val x : t = #measure p"
        expected a term, found the end of the declaration
    "val x : t = y.99999999999999999999999"
        this number is too large
    "val x : t = \u{1b}"
        expected a term, found the character U+001B
    "binder bind = f"
        expected a binder symbol, found `bind`
    "type t\nhook h (x : t, y : t) : t ="
        expected `matching`, found `:`
    "#notation t = | A"
        expected a quoted token or a hole, found `A`
    "#notation t = | \"a\" x"
        expected a quoted token or a hole or `->`, found the end of the declaration
    "#comment"
        expected a string, found the end of the declaration
    "##);
}

#[test]
fn bad_tokens_are_explained() {
    let text = "#countr a\nval a : t = \"open\nval b : t = \"\\q\"\nval c : t = “quoted”\n\
                val été : t\n(* (* *)\ntype t";
    assert_snapshot!(errors(text), @r#"
    error: `#countr` is not a keyword
      ┌─ a.sk:1:1
      │
    1 │ #countr a
      │ ^^^^^^^
      │
      = did you mean `#count`?

    error: this string is not closed on its line
      ┌─ a.sk:2:13
      │
    2 │ val a : t = "open
      │             ^^^^^
      │
      = write `\n` for a line end and `\"` for a quote

    error: this escape is not known
      ┌─ a.sk:3:14
      │
    3 │ val b : t = "\q"
      │              ^^
      │
      = the escapes are \\, \", \n, \r, \t and \u{3bb}

    error: expected a term, found `“`
      ┌─ a.sk:4:13
      │
    4 │ val c : t = “quoted”
      │             ^
      │
      = a string is written between straight double quotes

    error: this comment is never closed
      ┌─ a.sk:6:1
      │
    6 │ (* (* *)
      │ ^^
      │
      = comments nest: each `(*` needs its own `*)`
    "#);
}

#[test]
fn the_caret_counts_characters_not_bytes() {
    assert_snapshot!(errors("val f : t = (* 🦀 *) λ x : t → ?"), @r"
    error: expected a term, found `?`
      ┌─ a.sk:1:31
      │
    1 │ val f : t = (* 🦀 *) λ x : t → ?
      │                                ^
    ");
}

#[test]
fn crlf_and_a_missing_last_line_end_move_no_error() {
    let text = "type t\n\nval x : t =\n\t(A,\nval y : t = (";
    let expected = errors(&format!("{text}\n"));
    assert!(expected.contains("a.sk:4:5") && expected.contains("a.sk:5:14"), "{expected}");
    assert_eq!(errors(text), expected);
    assert_eq!(errors(&text.replace('\n', "\r\n")), expected);
}

#[test]
fn an_expression_has_errors_of_its_own() {
    let message = |text| parse_expression(0, text).unwrap_err().message().to_owned();
    assert_eq!(message(" "), "expected a term, found the end of the expression");
    assert_eq!(message("f x)"), "expected the end of the expression, found `)`");
}

/// Each way to nest: what comes first, then an opener, the middle and a closer.
const NESTINGS: [[&str; 4]; 13] = [
    ["val x : t = ", "(", "y", ")"],
    ["val x : t = ", "f (y, ", "y", ")"],
    ["val x : t = ", "(a = ", "y", ")"],
    ["val x : t = ", "{y = ", "y", "}"],
    ["val x : t = ", "branch y or ", "y", " end"],
    ["val x : t = ", "match y with | A | B -> ", "y", " end"],
    ["val x : t = ", "let y = ", "y", " in y"],
    ["val x : t = ", "\\y: t -> y; ", "y", ""],
    ["val x : t = ", "if y then y else ", "y", ""],
    ["val x : t = ", "if y then ", "y", " else y"],
    ["val x : t = ", "y && (", "y", ") || y"],
    ["val x : ", "t<", "t", ">"],
    ["#notation t = | y -> ", "C (", "y", ")"],
];

#[test]
fn nesting_is_read_up_to_the_limit() {
    for [start, open, middle, close] in NESTINGS {
        let nested =
            |depth, middle| [start, &open.repeat(depth), middle, &close.repeat(depth)].concat();
        assert_eq!(messages(&nested(MAX_NESTING, middle)), [""; 0], "{open}");
        assert_eq!(messages(&nested(MAX_NESTING + 1, middle)), ["this is nested too deeply"]);
        // A parser that backtracks would never finish this one.
        assert_eq!(messages(&nested(MAX_NESTING, "%")).len(), 1);
    }
}

#[test]
fn chains_are_read_up_to_the_limit() {
    for [start, link, end] in [
        ["val x : t = y", " + y", ""],
        ["val x : t = y", " && y", ""],
        ["val x : t = y", ".a", ""],
        ["val x : t = y", " <- (a = y)", ""],
        ["val x : t = f y", " y", ""],
        ["val x : t = [", "y, ", "]"],
        ["val x : t = ", "let y =@ y in ", "y"],
        ["val x : t = ", "y ;%bind ", "y"],
        ["val x : t", " -> t", ""],
    ] {
        let chain = |length| [start, &link.repeat(length), end].concat().replace(", ]", "]");
        assert_eq!(messages(&chain(MAX_CHAIN)), [""; 0], "{link}");
        assert_eq!(messages(&chain(MAX_CHAIN + 1)), ["this chain is too long"]);
    }
    let half = " + y".repeat(MAX_CHAIN / 2 + 1);
    assert_eq!(messages(&format!("val x : t = (y{half}){half}")), ["this chain is too long"]);
}

#[test]
fn huge_input_is_refused() {
    let million = |text: &str| text.repeat(1_000_000);
    let parentheses = format!("val x : t = {}y{}", million("("), million(")"));
    assert_snapshot!(errors(&parentheses), @r"
    a.sk:1:1013: error: this is nested too deeply
     = a declaration may nest 1000 levels deep
    ");
    assert_eq!(messages(&million("(*")), ["this comment is never closed"]);
    assert_eq!(messages(&(million("(* ") + &million("*)"))), [""; 0]);
    assert_eq!(messages(&format!("val x : t = {}", million("9"))), ["this number is too long"]);
    assert_eq!(
        messages(&format!("val x : t = {}", million("y;"))),
        ["this declaration is too long"]
    );
    assert_eq!(messages(&" ".repeat(MAX_BYTES + 1)), ["this file is too large"]);
    assert_eq!(messages(&"val\n".repeat(1_000))[50..], ["stopped after 50 syntax errors"]);
}

#[test]
fn slips_beside_floats_and_comparisons_are_explained() {
    let complaint = |body: &str| {
        let loaded = crate::load_text(&format!("val f (x: int) : bool = {body}"));
        loaded.diagnostics[0].render(&loaded.sources, false)
    };
    assert!(complaint("match x with | 1.5 -> True end").contains("a float is no pattern"));
    assert!(!complaint("(x < x").contains("needs its `>`"));
}
