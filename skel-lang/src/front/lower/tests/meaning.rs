//! Lowered code, run.

use crate::front::load::tests::results;

#[test]
fn closures_capture_what_was_in_scope() {
    let text = r"
        val adder (p: (int, int)) : int -> int -> int =
          let u = () in \ (x: int) -> \ (y: int) -> let () = u in p.1 * x + p.2 * y";
    assert_eq!(
        results(
            &[("a.sk", text)],
            "let f = adder (10, 100) in let g = f 1 in let p = 0 in (g 2, f 3 4)"
        ),
        "(210, 430)"
    );
}

#[test]
fn a_partial_application_tries_its_pattern_at_once() {
    let text = "
        val pick (Some x: option<int>) (y: int) : int = x - y
        val minus (x: int) (y: int) (z: int) : int = x - y - z
        val renamed : int -> int -> int -> int = minus";
    assert_eq!(results(&[("a.sk", text)], "let f = pick None in 1"), "");
    assert_eq!(results(&[("a.sk", text)], "pick (Some 5) 2"), "3");
    assert_eq!(results(&[("a.sk", text)], "let f = renamed 10 in let g = f 2 in g 3"), "5");
}

#[test]
fn binders_are_paired_or_curried() {
    let text = r"
        type writer<a> = (a, int -> int)
        type cont<a> = (a -> int) -> int
        val tell<a, b> ((x, f): writer<a>) (k: a -> writer<b>) : writer<b> =
          let (y, g) = k x in (y, \ (n: int) -> g (f n))
        val next<a, b> ((m: cont<a>), (k: a -> cont<b>)) : cont<b> =
          \ (c: b -> int) -> m (\ (x: a) -> k x c)
        val unit<a> (x: a) : cont<a> = \ (c: a -> int) -> c x
        binder @ = next";
    assert_eq!(
        results(
            &[("a.sk", text)],
            r"let (s, f) = (let x =%tell (1, \ (n: int) -> n + 1) in ([x], \ (n: int) -> n * 5)) in (s, f 1)"
        ),
        "([1], 10)"
    );
    assert_eq!(
        results(
            &[("a.sk", text)],
            r"(let (x, y) =@ unit (3, 4) in unit () ;@ unit (x * y)) (\ (n: int) -> n + 1)"
        ),
        "13"
    );
}

#[test]
fn or_patterns_take_the_first_alternative_that_fits() {
    let text = "
        type t = | A (int, int) | B option<(int, int)> | C
        val pair ((A p | B (Some p)): t) : (int, int) = p
        val first (p: (option<int>, option<int>)) : int =
          match p with | (Some n, _) | (_, Some n) -> let f () = n in f () | _ -> 0 end";
    assert_eq!(
        results(&[("a.sk", text)], "(pair (A (1, 2)), pair (B (Some (3, 4))))"),
        "((1, 2), (3, 4))"
    );
    assert_eq!(results(&[("a.sk", text)], "pair C"), "");
    assert_eq!(
        results(
            &[("a.sk", text)],
            "[first (Some 1, Some 2), first (None, Some 2), first (None, None)]"
        ),
        "[1, 2, 0]"
    );
    assert_eq!(
        results(&[("a.sk", text)], "let ((1, x, y) | (y, x, _)) = (1, 2, 3) in (x, y)"),
        "(2, 3)"
    );
}

#[test]
fn nested_calls_run_from_left_to_right() {
    let text = "
        type r = (a: int, b: int)
        val either (n: int) : int = branch n or n + 1 end";
    assert_eq!(
        results(&[("a.sk", text)], "let r = (b = either 10, a = either 20) in (r.a, r.b)"),
        "(20, 10); (21, 10); (20, 11); (21, 11)"
    );
}

#[test]
fn a_record_opened_in_one_branch_is_opened_again_in_the_next() {
    let text = "
        type r<t> = (a: t, b: (t, t))
        val f (x: r<int>) : int = let n = branch x.a or x.b.2 end in (x <- (a = n * 10)).a + x.b.1";
    assert_eq!(results(&[("a.sk", text)], "f (a = 1, b = (2, 3))"), "12; 32");
}

#[test]
fn the_library_sees_a_tuple_or_a_unit_as_one_value() {
    let text = "val id<a> (x: a) : a = x";
    assert_eq!(
        results(&[("a.sk", text)], "let Some (k, v) = map_first {(1, 2) = ()} in (id k, id v)"),
        "((1, 2), ())"
    );
    assert_eq!(
        results(
            &[("a.sk", text)],
            "let (x, y) = array_get (array_push (array_empty, (1, 2)), 0) in x - y"
        ),
        "-1"
    );
    assert_eq!(results(&[("a.sk", text)], r#"eq ((1, "a"), id (1, "a"))"#), "True");
}

#[test]
fn existentials_give_every_value_that_fits() {
    let text = "type coin = | Heads | Tails";
    assert_eq!(results(&[("a.sk", text)], "let (c, True) : (coin, bool) in c"), "Heads; Tails");
}

#[test]
fn the_users_names_hide_the_librarys_but_not_its_literals() {
    let text = "
        type int = | None | Some int
        type unit = | Unit
        val int_add (n: int) : unit = Unit";
    assert_eq!(
        results(&[("a.sk", text)], "(int_add (Some None), 1 + 2, std::Some 3)"),
        "(Unit, 3, Some 3)"
    );
}

#[test]
fn an_unconstrained_type_argument_does_no_harm() {
    let text = "type t = | A";
    assert_eq!(results(&[("a.sk", text)], "list_length []; None; (branch end); A"), "");
    assert_eq!(results(&[("a.sk", text)], "match None with | None -> A | Some _ -> A end"), "A");
}
