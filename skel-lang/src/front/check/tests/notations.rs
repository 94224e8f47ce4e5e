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

    error: a repetition is a list, an array or a map of the library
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
