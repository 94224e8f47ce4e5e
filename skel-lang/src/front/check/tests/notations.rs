//! Mistakes in notations.

use insta::assert_snapshot;

use crate::front::load::tests::messages;

#[test]
fn holes_and_variables_correspond() {
    let text = r#"
        type t = | A int | B (t, t) | C string
        #notation t =
        | "a" n m -> A n
        | "b" x -> B (x, y)
        | "c" s s -> C s"#;
    assert_snapshot!(messages(text), @r#"
    error: the hole `m` is not used
      ┌─ semantics.sk:4:17
      │
    4 │         | "a" n m -> A n
      │                 ^    --- this has no `m`
      │
      = a fixed word is written in quotes

    error: this production has no hole `y`
      ┌─ semantics.sk:5:20
      │
    5 │         | "b" x -> B (x, y)
      │                    ^^^^^^^^ nothing gives `y` a value

    error: this production has two holes `s`
      ┌─ semantics.sk:6:17
      │
    6 │         | "c" s s -> C s
      │               - ^
      │               │  
      │               the first one
    "#);
}

#[test]
fn a_hole_fits_the_way_that_it_is_read() {
    let text = r#"
        type t = | A int | B (t, t) | C string
        #notation t =
        | "a" n:quoted -> A n
        | "b" ^x {y ","} -> B (x, y)
        | "c" s:quotd -> C s"#;
    assert_snapshot!(messages(text), @r#"
    error: expected `int`, found `string`
      ┌─ semantics.sk:4:17
      │
    4 │         | "a" n:quoted -> A n
      │                 ^^^^^^ this has type `string`

    error: a use of a name is a `string` or an `int`
      ┌─ semantics.sk:5:15
      │
    5 │         | "b" ^x {y ","} -> B (x, y)
      │               ^^ this has type `t`

    error: a repetition is a list, an option, an array or a map of the library
      ┌─ semantics.sk:5:18
      │
    5 │         | "b" ^x {y ","} -> B (x, y)
      │                  ^^^^^^^ this has type `t`

    error: unknown notation `quotd`
      ┌─ semantics.sk:6:17
      │
    6 │         | "c" s:quotd -> C s
      │                 ^^^^^ did you mean `quoted`?
    "#);
}

#[test]
fn a_binder_is_a_hole_with_names() {
    let text = r#"
        type t = | A int | B (int, t) | C string
        #notation t = | "b" x y[x, z] -> B (x, y)"#;
    assert_snapshot!(messages(text), @r#"
    error: a binder is a name, or a phrase with names in it, not a number
      ┌─ semantics.sk:3:33
      │
    3 │         #notation t = | "b" x y[x, z] -> B (x, y)
      │                                 ^

    error: unknown hole `z`
      ┌─ semantics.sk:3:36
      │
    3 │         #notation t = | "b" x y[x, z] -> B (x, y)
      │                                    ^
    "#);
}

#[test]
fn a_type_has_one_notation() {
    let text = r#"
        type t = | A int | B (t, t) | C string
        type u = t
        #notation t = | n -> A n
        #notation u = | "a" n -> A n"#;
    assert_snapshot!(messages(text), @r#"
    error: the notation `u` is declared twice
      ┌─ semantics.sk:5:19
      │
    4 │         #notation t = | n -> A n
      │                   - first declared here
    5 │         #notation u = | "a" n -> A n
      │                   ^ declared again here
    "#);
}

#[test]
fn a_hole_is_one_field() {
    let text = r#"
        type t = | A int | B (t, t) | C string
        #notation t = | "b" both -> B both"#;
    assert_snapshot!(messages(text), @r#"
    error: the hole `both` stands for several fields
      ┌─ semantics.sk:3:25
      │
    3 │         #notation t = | "b" both -> B both
      │                         ^^^^^^^^^^^^^^^^^^
      │
      = give each field of the constructor a hole of its own
    "#);
}

#[test]
fn classes_sorts_positions_and_options_fit_their_holes() {
    let text = r#"
        type t = | A int | B option<t> | C string | D list<int>
        #token word = "[a-z]+"
        #sort label = wrod
        #sort word
        #notation t =
        | "a" n:label -> A n
        | "b" {x ","} -> B x
        | "c" s:line -> C s
        | "d" {ns:column} -> D ns
        | "e" ^n:t -> A n"#;
    assert_snapshot!(messages(text), @r#"
    error: unknown token class `wrod`
      ┌─ semantics.sk:4:23
      │
    4 │         #sort label = wrod
      │                       ^^^^ did you mean `word`?

    error: the name `word` is declared twice
      ┌─ semantics.sk:5:15
      │
    3 │         #token word = "[a-z]+"
      │                ---- first declared here
    4 │         #sort label = wrod
    5 │         #sort word
      │               ^^^^ declared again here

    error: expected `int`, found `string`
      ┌─ semantics.sk:7:17
      │
    7 │         | "a" n:label -> A n
      │                 ^^^^^ this has type `string`

    error: an option has no separator
      ┌─ semantics.sk:8:15
      │
    8 │         | "b" {x ","} -> B x
      │               ^^^^^^^ this has one element at most
      │
      = for a token that comes with the element, name an auxiliary notation

    error: expected `string`, found `int`
      ┌─ semantics.sk:9:17
      │
    9 │         | "c" s:line -> C s
      │                 ^^^^ this has type `int`

    error: a column is read from no text
       ┌─ semantics.sk:10:15
       │
    10 │         | "d" {ns:column} -> D ns
       │               ^^^^^^^^^^^ so this cannot be repeated, or have names bound

    error: `t` is no token class and no sort
       ┌─ semantics.sk:11:18
       │
    11 │         | "e" ^n:t -> A n
       │                  ^ a use of a name is one token
    "#);
}
