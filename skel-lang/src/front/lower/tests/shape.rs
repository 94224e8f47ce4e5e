//! The core that lowering makes, read back as Skel.

use insta::assert_snapshot;

use crate::core::{Body, Definition, Form, Origin, Semantics};
use crate::front::load::tests::{lowered, runnable};
use crate::print;

fn printed(text: &str) -> String {
    print(&lowered(text))
}

fn unspecified(semantics: &Semantics) -> Vec<&str> {
    let types =
        semantics.types.iter().filter(|it| matches!(it.definition, Definition::Unspecified));
    let functions = semantics.functions.iter().filter(|it| matches!(it.body, Body::Unspecified));
    types.map(|it| it.name.as_str()).chain(functions.map(|it| it.name.as_str())).collect()
}

#[test]
fn a_hook_keeps_its_own_skeletons() {
    let text = "
        type v
        type e = | Leaf of v | Both of e * e
        val test : v -> unit
        hook walk (s : v, t : e) matching t : v * v =
        | Leaf (x) -> let y = x in let () = test (y) in (s, y)
        | Both (l, r) -> let (a, b) = walk (s, l) in walk (a, r)";
    assert_snapshot!(printed(text), @r"
    type v

    type e =
    | Leaf of v
    | Both of e * e

    val test : v -> unit

    hook walk (s : v, t : e) matching t : v * v =
    | Leaf x ->
      let y = x in
      let () = test (y) in
      (s, y)
    | Both (l, r) ->
      let (a, b) = walk (s, l) in
      walk (a, r)
    ");
}

#[test]
fn tuples_are_spread_and_nested_lets_flattened() {
    let text = "
        type t
        val split : t -> (t, t)
        val join : (t, t) -> t
        val f (x: t) : (t, t) =
          let p = (let y = join (split x) in split y) in
          (p.2, join p)";
    assert_snapshot!(printed(text), @r"
    type t

    val split : t -> (t, t)
    val join : (t, t) -> t

    val f (x: t) : (t, t) =
      let (t, t1) = split x in
      let y = join (t, t1) in
      let (p1, p2) = split y in
      let t2 = join (p1, p2) in
      (p2, t2)
    ");
}

#[test]
fn a_record_is_taken_apart_once_on_a_path() {
    let text = "
        type r = (a: int, b: int, c: int)
        val f (x: r) : r = x <- (a = x.b + x.b)";
    assert_snapshot!(printed(text), @r"
    type r = (a: std::int, b: std::int, c: std::int)

    val f (x: r) : r =
      let (a = _, b = b, c = c) = x in
      let i = std::int_add (b, b) in
      (a = i, b = b, c = c)
    ");
}

#[test]
fn specialised_names_yield_to_the_users() {
    let text = "
        type nat = | Z | S nat
        type box<a> = | Box a
        type box_nat = | Box_nat | Z
        val wrap<a> (x: a) : box<a> = Box x
        val wrap_nat (n: nat) : box<nat> = wrap n";
    assert_snapshot!(printed(text), @r"
    type nat =
    | Z
    | S nat

    type box_nat =
    | Box_nat
    | Z_box_nat

    type box_nat1 =
    | Box_nat1 nat

    val wrap_nat (n: nat) : box_nat1 = wrap_nat1 n
    val wrap_nat1 (x: nat) : box_nat1 = Box_nat1 x
    ");
}

#[test]
fn only_an_unsaturated_call_makes_a_closure() {
    let text = r"
        type t
        type step<a> = a -> a
        val add : t -> t -> t
        val mul : t -> t -> t
        val square : step<t> = \ (x: t) -> mul x x
        val f (x: t) (y: t) : step<t> = branch add (square x) or square or \ (z: t) -> mul y z end";
    assert_snapshot!(printed(text), @r"
    type t

    type t_to_t =
    | Opaque_t_to_t opaque_t_to_t
    | Square_function
    | F_lambda1 t

    type opaque_t_to_t

    val apply_t_to_t ((f1: t_to_t), (t: t)) : t =
      match f1 with
      | Opaque_t_to_t g -> apply_opaque_t_to_t (g, t)
      | Square_function -> square t
      | F_lambda1 y -> mul (y, t)
      end

    val add : t -> t_to_t
    val mul : (t, t) -> t
    val square (x: t) : t = mul (x, x)

    val f ((x: t), (y: t)) : t_to_t =
      branch
        let t = square x in
        add t
      or
        Square_function
      or
        F_lambda1 y
      end

    val apply_opaque_t_to_t : (opaque_t_to_t, t) -> t
    ");
}

#[test]
fn a_closed_world_has_nothing_made_up() {
    let text = "type tree<a> = | Leaf a
        val unused<b> (x: b) : b = x
        val twice (f: int -> int) (n: int) : int = f (f n)
        val main (n: int) : int = twice (\\ (m: int) -> m) n";
    assert_eq!(unspecified(&runnable(&[("a.sk", text)])), [""; 0]);
    assert_eq!(
        unspecified(&lowered(text)),
        ["b", "a", "opaque_int_to_int", "apply_opaque_int_to_int"]
    );
}

#[test]
fn functions_from_outside_are_opaque_wherever_they_hide() {
    let text = "type box = | Box list<int -> bool>
        val get : () -> box
        val give : ((string -> int) -> ()) -> ()
        val main () : () = ()";
    let semantics = runnable(&[("a.sk", text)]);
    assert_eq!(unspecified(&semantics)[..2], ["opaque_int_to_bool", "opaque_string_to_int"]);
    assert_eq!(unspecified(&semantics).len(), 6);
}

#[test]
fn each_function_keeps_its_author() {
    let semantics = runnable(&[
        (
            "a.sk",
            "#procedure run val step : int -> int val run (l: list<int>) : int = step (list_length l)",
        ),
        (
            "a.impl.sk",
            "val step (n: int) : int = let f (m: int) = m in f n val main () : int = run []",
        ),
    ]);
    let describe = |name| {
        let function = &semantics.functions[semantics.function_named(name).unwrap()];
        (function.origin, function.form)
    };
    assert_eq!(describe("run"), (Origin::Semantics, Form::Procedure));
    assert_eq!(describe("apply_int_to_int"), (Origin::Semantics, Form::Function));
    assert_eq!(describe("step"), (Origin::Instance, Form::Function));
    assert_eq!(describe("step_lambda1"), (Origin::Instance, Form::Function));
    assert_eq!(describe("list_length_int"), (Origin::Library, Form::Function));
}
