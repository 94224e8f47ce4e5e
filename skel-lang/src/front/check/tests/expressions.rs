//! Mistakes in terms and skeletons.

use insta::assert_snapshot;

use crate::front::load::tests::messages;

#[test]
fn a_clash_shows_the_declaration_behind_it() {
    let text = r#"
        type nat = | Z | S nat
        val f (n: nat) : bool = n
        val g () : bool = f True
        val h : nat = S "one""#;
    assert_snapshot!(messages(text), @r#"
    error: expected `bool`, found `nat`
      ┌─ semantics.sk:3:33
      │
    3 │         val f (n: nat) : bool = n
      │                          ----   ^ this has type `nat`
      │                          │       
      │                          expected because of this

    error: expected `nat`, found `bool`
      ┌─ semantics.sk:4:29
      │
    3 │         val f (n: nat) : bool = n
      │             - the function is declared here
    4 │         val g () : bool = f True
      │                             ^^^^ this has type `bool`

    error: expected `nat`, found `string`
      ┌─ semantics.sk:5:25
      │
    2 │         type nat = | Z | S nat
      │                          - declared here
      ·
    5 │         val h : nat = S "one"
      │                         ^^^^^ this has type `string`
    "#);
}

#[test]
fn a_clash_keeps_aliases_and_tells_namesakes_apart() {
    let text = "
        type int = | Zero
        type parser<a> = string -> (a, string)
        val p : parser<int> = 1";
    assert_snapshot!(messages(text), @r"
    error: expected `parser<int>`, found `std::int`
      ┌─ semantics.sk:4:31
      │
    4 │         val p : parser<int> = 1
      │                 -----------   ^ this has type `std::int`
      │                 │              
      │                 expected because of this
      │
      = `parser<int>` is `string -> (int, string)`
    ");
}

#[test]
fn calls_have_the_right_number_of_arguments() {
    let text = "
        val pair : (int, int) -> int
        val curried : int -> int -> int
        val a () : int = pair 1 2
        val b () : int = curried 1
        val c (n: int) : int = n 1";
    assert_snapshot!(messages(text), @r"
    error: `pair` takes 1 argument, but is given 2
      ┌─ semantics.sk:4:33
      │
    4 │         val a () : int = pair 1 2
      │                          ----   ^ one too many
      │                          │       
      │                          this has type `(int, int) -> int`
      │
      = it takes a tuple: write `f (x, y)`, not `f x y`

    error: expected `int`, found `int -> int`
      ┌─ semantics.sk:5:26
      │
    5 │         val b () : int = curried 1
      │                    ---   ^^^^^^^^^ this has type `int -> int`
      │                    │      
      │                    expected because of this
      │
      = this is a function: is an argument missing?

    error: `n` is not a function
      ┌─ semantics.sk:6:32
      │
    6 │         val c (n: int) : int = n 1
      │                                ^ this has type `int`
    ");
}

#[test]
fn constructors_are_looked_up_in_the_expected_type() {
    let text = "
        type colour = | Red | Green int
        val a : colour = Gren 1
        val b : colour = Green
        val c : colour = None";
    assert_snapshot!(messages(text), @r"
    error: `colour` has no constructor `Gren`
      ┌─ semantics.sk:3:26
      │
    2 │         type colour = | Red | Green int
      │              ------ the type is declared here
    3 │         val a : colour = Gren 1
      │                          ^^^^ did you mean `Green`?

    error: `Green` needs an argument of type `int`
      ┌─ semantics.sk:4:26
      │
    2 │         type colour = | Red | Green int
      │                               ----- declared here
    3 │         val a : colour = Gren 1
    4 │         val b : colour = Green
      │                          ^^^^^

    error: expected `colour`, found `option<_>`
      ┌─ semantics.sk:5:26
      │
    5 │         val c : colour = None
      │                 ------   ^^^^ this has type `option<_>`
      │                 │         
      │                 expected because of this
    ");
}

#[test]
fn a_shared_name_needs_an_expected_type() {
    let text = r#"
        type term = | Var int
        type ty = | Var string
        val known : (term, ty) = (Var 1, Var "a")
        val unknown () : () = let v = Var 1 in ()"#;
    assert_snapshot!(messages(text), @r#"
    error: the constructor `Var` is ambiguous
      ┌─ semantics.sk:5:39
      │
    2 │         type term = | Var int
      │                       --- declared here
    3 │         type ty = | Var string
      │                     --- declared here
    4 │         val known : (term, ty) = (Var 1, Var "a")
    5 │         val unknown () : () = let v = Var 1 in ()
      │                                       ^^^ it belongs to `term` and `ty`
      │
      = say which type is meant, as in `(… : type)`
    "#);
}

#[test]
fn records_have_each_field_once() {
    let text = "
        type point = (left: int, top: int, depth: int)
        val a : point = (left = 1)
        val b (p: point) : point = p <- (top = 1, top = 2)
        val c (p: point) : int = p.lfet
        val d (n: int) : int = n.left";
    assert_snapshot!(messages(text), @r"
    error: this record lacks `top` and `depth`
      ┌─ semantics.sk:3:25
      │
    2 │         type point = (left: int, top: int, depth: int)
      │              ----- its type is declared here
    3 │         val a : point = (left = 1)
      │                         ^^^^^^^^^^

    error: the field `top` is given twice
      ┌─ semantics.sk:4:51
      │
    4 │         val b (p: point) : point = p <- (top = 1, top = 2)
      │                                          ---      ^^^
      │                                          │         
      │                                          first given here

    error: `point` has no field `lfet`
      ┌─ semantics.sk:5:36
      │
    2 │         type point = (left: int, top: int, depth: int)
      │              ----- the type is declared here
      ·
    5 │         val c (p: point) : int = p.lfet
      │                                    ^^^^ did you mean `left`?

    error: `int` has no field `left`
      ┌─ semantics.sk:6:32
      │
    6 │         val d (n: int) : int = n.left
      │                                ^ this is not a record
    ");
}

#[test]
fn components_are_counted_from_one() {
    let text = "
        val a (p: (int, int)) : int = p.0
        val b (n: int) : int = n.1";
    assert_snapshot!(messages(text), @r"
    error: `(int, int)` has no component 0
      ┌─ semantics.sk:2:39
      │
    2 │         val a (p: (int, int)) : int = p.0
      │                                       ^^^ it has 2 components, counted from 1

    error: `int` has no component 1
      ┌─ semantics.sk:3:32
      │
    3 │         val b (n: int) : int = n.1
      │                                ^^^ it is not a tuple
    ");
}

#[test]
fn a_type_cannot_contain_itself() {
    let text = "val f () : () = let x = [] in let y = [x, ..x] in ()";
    assert_snapshot!(messages(text), @r"
    error: expected `list<list<_>>`, found `list<_>`
      ┌─ semantics.sk:1:45
      │
    1 │ val f () : () = let x = [] in let y = [x, ..x] in ()
      │                                             ^ this has type `list<_>`
      │
      = a type cannot contain itself
    ");
}

#[test]
fn a_binder_is_a_declared_bind_function() {
    let text = "
        val plain : int -> int
        val a () : int = let x =@ 1 in x
        val b () : int = let x =%plain 1 in x";
    assert_snapshot!(messages(text), @r"
    error: unknown binder `@`
      ┌─ semantics.sk:3:33
      │
    3 │         val a () : int = let x =@ 1 in x
      │                                 ^
      │
      = `binder @ = bind` gives this symbol to a function `bind`

    error: this is not a bind function
      ┌─ semantics.sk:4:34
      │
    2 │         val plain : int -> int
      │             ----- the function is declared here
    3 │         val a () : int = let x =@ 1 in x
    4 │         val b () : int = let x =%plain 1 in x
      │                                  ^^^^^ it has type `int -> int`
      │
      = a bind function has a type `(m, a -> n) -> r` or `m -> (a -> n) -> r`
    ");
}

#[test]
fn a_clash_at_a_binder_is_reported_once() {
    let text = "
        val bind<a, b> : (option<a>, a -> option<b>) -> option<b>
        val f () : int = let x =%bind Some 1 in let y =%bind Some 2 in x + y
        val g () : option<int> = let x =%bind 1 in Some x";
    assert_snapshot!(messages(text), @r"
    error: expected `int`, found `option<_>`
      ┌─ semantics.sk:3:26
      │
    3 │         val f () : int = let x =%bind Some 1 in let y =%bind Some 2 in x + y
      │                    ---   ^^^^^^^^^^^^^^^^^^^ this has type `option<_>`
      │                    │      
      │                    expected because of this

    error: expected `option<_>`, found `int`
      ┌─ semantics.sk:4:47
      │
    2 │         val bind<a, b> : (option<a>, a -> option<b>) -> option<b>
      │             ---- the function is declared here
    3 │         val f () : int = let x =%bind Some 1 in let y =%bind Some 2 in x + y
    4 │         val g () : option<int> = let x =%bind 1 in Some x
      │                                               ^ this has type `int`
    ");
}
