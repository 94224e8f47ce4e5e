//! Mistakes in patterns, and arms that nothing reaches.

use insta::assert_snapshot;

use crate::front::load::tests::messages;

#[test]
fn a_pattern_has_the_type_of_its_value() {
    let text = r#"
        val f (p: (int, int)) : () =
          let (a, b, c) = p in
          let "one" = 1 in
          ()"#;
    assert_snapshot!(messages(text), @r#"
    error: expected `(int, int)`, found `(_, _, _)`
      ┌─ semantics.sk:3:15
      │
    3 │           let (a, b, c) = p in
      │               ^^^^^^^^^ this has type `(_, _, _)`

    error: expected `int`, found `string`
      ┌─ semantics.sk:4:15
      │
    4 │           let "one" = 1 in
      │               ^^^^^ this has type `string`
    "#);
}

#[test]
fn a_pattern_binds_a_variable_once() {
    let text = "val f ((x: int), (x: int)) : int = x";
    assert_snapshot!(messages(text), @r"
    error: this pattern binds `x` twice
      ┌─ semantics.sk:1:19
      │
    1 │ val f ((x: int), (x: int)) : int = x
      │         -         ^ bound again here
      │         │          
      │         first bound here
      │
      = to ask for equal values, use two names and compare them
    ");
}

#[test]
fn alternatives_bind_the_same_variables() {
    let text = "
        type t = | A int | B string | C
        val f (v: t) : () = let (A x | C) = v in let (A y | B y) = v in ()";
    assert_snapshot!(messages(text), @r"
    error: this alternative does not bind `x`
      ┌─ semantics.sk:3:40
      │
    3 │         val f (v: t) : () = let (A x | C) = v in let (A y | B y) = v in ()
      │                                    -   ^
      │                                    │    
      │                                    another one does

    error: expected `int`, found `string`
      ┌─ semantics.sk:3:63
      │
    3 │         val f (v: t) : () = let (A x | C) = v in let (A y | B y) = v in ()
      │                                                         -     ^ this has type `string`
      │                                                         │      
      │                                                         first bound here
    ");
}

#[test]
fn arms_that_earlier_ones_cover_together_are_unreachable() {
    let text = "
        val f (p: (bool, bool)) : int =
          match p with
          | (True, _) | (_, True) -> 1
          | (False, False) -> 2
          | _ -> match [1] with | [] -> 0 | [1] -> 1 | [2] -> 2 | [1] -> 3 | _ -> 4 end
          end";
    assert_snapshot!(messages(text), @r"
    warning: this arm is unreachable
      ┌─ semantics.sk:6:13
      │
    6 │           | _ -> match [1] with | [] -> 0 | [1] -> 1 | [2] -> 2 | [1] -> 3 | _ -> 4 end
      │             ^ the arms before it take every value that it fits

    warning: this arm is unreachable
      ┌─ semantics.sk:6:67
      │
    6 │           | _ -> match [1] with | [] -> 0 | [1] -> 1 | [2] -> 2 | [1] -> 3 | _ -> 4 end
      │                                                                   ^^^ the arms before it take every value that it fits
    ");
}

#[test]
fn a_wrong_pattern_hides_no_arm() {
    let text = "type t = | Yes | No val f (b: t) : int = match b with | Yse -> 1 | No -> 2 end";
    assert_snapshot!(messages(text), @r"
    error: `t` has no constructor `Yse`
      ┌─ semantics.sk:1:57
      │
    1 │ type t = | Yes | No val f (b: t) : int = match b with | Yse -> 1 | No -> 2 end
      │      -                                                  ^^^ did you mean `Yes`?
      │      │                                                   
      │      the type is declared here
    ");
}
