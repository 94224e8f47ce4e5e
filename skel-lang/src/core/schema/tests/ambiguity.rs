//! Notations that are refused where they are declared.

use insta::assert_snapshot;

fn refusal(productions: &str) -> String {
    let types = "type program = | N int | One program | Two (program, program) | Three (program, program, program)";
    super::errors(&super::load(&format!(
        "{types}\n#notation program =\n{}",
        productions.trim().replace("\n    ", "\n").replace("    ", "")
    )))
}

#[test]
fn an_operator_with_no_associativity() {
    assert_snapshot!(refusal(r#"| n -> N n | 1 a " - " b -> Two (a, b)"#), @r#"
    error: ambiguous notation: `program - program - program` can be `(program - program) - program` or `program - (program - program)`
      ┌─ semantics.sk:3:14
      │
    3 │ | n -> N n | 1 a " - " b -> Two (a, b)
      │              ^^^^^^^^^^^^^^^^^^^^^^^^^
      │
      = put `left`, `right` or `nonassoc` before its level
    "#);
}

#[test]
fn operators_with_no_order_between_them() {
    let productions = r#"
        | n -> N n
        | left 1 a " + " b -> Two (a, b)
        | right 1 a " ^ " b -> Two (b, a)
        | "~" a -> One a"#;
    assert_snapshot!(refusal(productions), @r#"
    error: ambiguous notation: `program + program ^ program` can be `(program + program) ^ program` or `program + (program ^ program)`
      ┌─ semantics.sk:4:3
      │
    4 │ | left 1 a " + " b -> Two (a, b)
      │   ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ this production may take the operand
    5 │ | right 1 a " ^ " b -> Two (b, a)
      │   ------------------------------- or this one may
      │
      = give them different levels, or the same associativity

    error: ambiguous notation: `~ program + program` can be `(~ program) + program` or `~ (program + program)`
      ┌─ semantics.sk:6:3
      │
    4 │ | left 1 a " + " b -> Two (a, b)
      │   ------------------------------ or this one may
    5 │ | right 1 a " ^ " b -> Two (b, a)
    6 │ | "~" a -> One a
      │   ^^^^^^^^^^^^^^ this production may take the operand
      │
      = give each a level, as in `| left 1 …`; a higher level binds tighter
    "#);
}

#[test]
fn a_dangling_else() {
    let productions = r#"
        | n -> N n
        | 0 "if " c " then " t -> Two (c, t)
        | 0 "if " c " then " t " else " e -> Three (c, t, e)"#;
    assert_snapshot!(refusal(productions), @r#"
    error: ambiguous notation: after `if program then program`, `else` may belong to two productions
      ┌─ semantics.sk:4:3
      │
    4 │ | 0 "if " c " then " t -> Two (c, t)
      │   ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ this one may end before it
    5 │ | 0 "if " c " then " t " else " e -> Three (c, t, e)
      │   -------------------------------------------------- this one may go on with it
      │
      = to read as far as possible, give the production that goes on a higher level; or else add a closing token, such as `end`
    "#);
}

#[test]
fn two_productions_alike() {
    let productions = r#"
        | n -> N n
        | "[" a "]" -> One a
        | "[" a "]" -> Two (a, N 0)"#;
    assert_snapshot!(refusal(productions), @r#"
    error: ambiguous notation: `[ program ]` can be read in two ways
      ┌─ semantics.sk:5:3
      │
    4 │ | "[" a "]" -> One a
      │   ------------------ this production fits
    5 │ | "[" a "]" -> Two (a, N 0)
      │   ^^^^^^^^^^^^^^^^^^^^^^^^^ this production fits
      │
      = before the end, nothing tells them apart: give one a token of its own
    "#);
}

#[test]
fn a_cycle_through_another_notation() {
    let productions = r#"
        | n -> N n
        | a:other -> One a
        #notation other : program =
        | a -> a"#;
    assert_snapshot!(refusal(productions), @r"
    error: ambiguous notation: `program` leads back to itself without reading a token
      ┌─ semantics.sk:4:3
      │
    4 │ | a:other -> One a
      │   ^^^^^^^^^^^^^^^^ so this production could apply any number of times
    5 │ #notation other : program =
    6 │ | a -> a
      │   ------ together with this one
    ");
}

#[test]
fn left_recursion_through_another_notation() {
    let productions = r#"
        | n -> N n
        | a:sum -> a
        #notation sum : program =
        | a " + " b -> Two (a, b)"#;
    assert_snapshot!(refusal(productions), @r#"
    error: ambiguous notation: `program + program + program` can be `(program + program) + program` or `program + (program + program)`
      ┌─ semantics.sk:6:3
      │
    6 │ | a " + " b -> Two (a, b)
      │   ^^^^^^^^^^^^^^^^^^^^^^^
      │
      = give it an associativity and a level, as in `| left 1 …`
    "#);
}

#[test]
fn a_notation_with_no_simplest_case() {
    assert_snapshot!(refusal(r#"| "s " a -> One a"#), @r"
    error: no text can be read in the notation `program`
      ┌─ semantics.sk:2:11
      │
    2 │ #notation program =
      │           ^^^^^^^ each production needs another phrase inside it, without end
      │
      = add a production for the simplest case, such as a number or a variable
    ");
}

#[test]
fn a_comment_that_hides_a_token() {
    assert_snapshot!(refusal("| n -> N n | a \"--\" -> One a\n#comment \"--\""), @r#"
    error: `--` both opens a comment and is a token
      ┌─ semantics.sk:4:1
      │
    3 │ | n -> N n | a "--" -> One a
      │              --------------- this production could never be read
    4 │ #comment "--"
      │ ^^^^^^^^^^^^^ the comment
    "#);
}

#[test]
fn a_level_between_those_of_two_productions_that_start_alike() {
    let productions = r#"
        | n -> N n
        | right 1 a "." n " = " b -> Three (a, N n, b)
        | left 2 a " + " b -> Two (a, b)
        | 9 a "." n -> Two (a, N n)"#;
    assert_snapshot!(refusal(productions), @r#"
    error: ambiguous notation: after `program + program`, `.` may go on with two productions whose levels disagree
      ┌─ semantics.sk:4:3
      │
    4 │ | right 1 a "." n " = " b -> Three (a, N n, b)
      │   ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ by this one's level, `program + program` ends before `.`
    5 │ | left 2 a " + " b -> Two (a, b)
      │   ------------------------------ the level that they are compared with
    6 │ | 9 a "." n -> Two (a, N n)
      │   ------------------------- by this one's, it does not
      │
      = `.` is all that is known when this is decided: give the two one level, or read both by one production
    "#);
}

#[test]
fn the_productions_that_bring_a_token_in_are_shown() {
    let productions = r#"
        | n -> N n
        | "do " a:label b:action -> Two (a, b)
        #notation label : program =
        | -> N 0
        | "go" -> N 1
        #notation action : program =
        | "go " n -> N n"#;
    assert_snapshot!(refusal(productions), @r#"
    error: ambiguous notation: after `do`, `go` may belong to two productions
      ┌─ semantics.sk:6:3
      │
    4 │ | "do " a:label b:action -> Two (a, b)
      │   ------------------------------------ this one may go on with it
    5 │ #notation label : program =
    6 │ | -> N 0
      │   ^^^^^^ this one may be empty
    7 │ | "go" -> N 1
      │   ----------- `go` may start this one
      │
      = to read as far as possible, give the production that goes on a higher level; or else add a closing token, such as `end`
    "#);
}

#[test]
fn a_production_that_lets_a_token_follow_is_shown() {
    let productions = r#"
        | n -> N n
        | "[" a:inner "," "]" -> One a
        #notation inner : program =
        | "x" -> N 0
        | "x" "," "y" -> N 1"#;
    assert_snapshot!(refusal(productions), @r#"
    error: ambiguous notation: after `x`, `,` may belong to two productions
      ┌─ semantics.sk:6:3
      │
    4 │ | "[" a:inner "," "]" -> One a
      │   ---------------------------- `,` may follow `inner` here
    5 │ #notation inner : program =
    6 │ | "x" -> N 0
      │   ^^^^^^^^^^ this one may end before it
    7 │ | "x" "," "y" -> N 1
      │   ------------------ this one may go on with it
      │
      = to read as far as possible, give the production that goes on a higher level; or else add a closing token, such as `end`
    "#);
}
