//! Binders that are unfolded, and those that stay calls.

use insta::assert_snapshot;

use crate::core::Semantics;
use crate::front::load::tests::{lowered, results, runnable};
use crate::print;

const OPTION: &str = "
    val bind<a, b> ((m: option<a>), (k: a -> option<b>)) : option<b> =
      match m with | Some x -> k x | None -> None end
    binder ? = bind
    val half (n: int) : option<int> =
      match int_mod (n, 2) with | 0 -> Some (int_div (n, 2)) | _ -> None end";

fn closures(semantics: &Semantics) -> usize {
    semantics.constructors.iter().filter(|it| it.name.contains("_lambda")).count()
}

#[test]
fn a_rule_reads_as_if_written_out_with_the_users_names() {
    let text = "
        type state
        type t
        type outcome<a> = | Ok a | Exn t
        val bind<a, b> ((s, o): (state, outcome<a>)) (k: (state, a) -> (state, outcome<b>))
          : (state, outcome<b>) = match o with | Ok v -> k (s, v) | Exn e -> (s, Exn e) end
        val step : (state, t) -> (state, outcome<t>)
        val twice ((s0: state), (x: t)) : (state, outcome<t>) =
          let (s1, y) =%bind step (s0, x) in step (s1, y)";
    let printed = print(&lowered(text));
    assert_snapshot!(printed[printed.find("val twice").unwrap()..], @r"
    val twice ((s0: state), (x: t)) : (state, outcome_t) =
      let (s1, o) = step (s0, x) in
      match o with
      | Ok_t y -> step (s1, y)
      | Exn_t e -> (s1, Exn_t e)
      end
    ");
}

#[test]
fn an_unfolded_binder_gives_what_the_call_gives() {
    let others = r"
        type three = | A int | B int | C
        val either (m: three) (k: int -> option<int>) : option<int> =
          match m with | A x | B x -> k (x + 1) | C -> Some 0 end
        val maybe ((m: int), (k: (int, int) -> option<int>)) : option<int> =
          branch Some m or let x = m * 2 in k (x, m) or None end
        val catch<a> ((m: option<a>), (k: () -> option<a>)) : option<a> =
          match m with | None -> k () | _ -> m end
        val f ((x: int), (m: three)) : option<int> =
          let k =%either m in
          let (m, 3 | 6) =%maybe k + x in
          half (m + 1) ;%catch
          let x =? half m in
          let g = \ (y: int) -> y + x + k in
          let (x, [y]) =? Some (x + m, [g 100]) in
          Some (x * 1000 + y)";
    let unfolded = format!("{OPTION}{others}");
    let called = format!("{unfolded} #procedure bind, either, maybe, catch");
    assert_eq!([&unfolded, &called].map(|text| closures(&lowered(text))), [1, 6]);
    for (call, wanted) in [
        ("f (1, A 1)", "Some 3; Some 9105; None"),
        ("f (2, B 3)", "Some 6; Some 18110; None"),
        ("f (1, B 3)", "Some 5; None"),
        ("f (1, C)", "Some 0"),
    ] {
        assert_eq!(results(&[("a.sk", unfolded.as_str())], call), wanted);
        assert_eq!(results(&[("a.sk", called.as_str())], call), wanted);
    }
}

#[test]
fn a_long_row_is_cut_by_calls() {
    let rule = |premise: &str, count| {
        format!("{OPTION} val f (n: int) : option<int> = {} Some n", premise.repeat(count))
    };
    let straight = "let n =? half n in ";
    assert_eq!([16, 17, 40].map(|count| closures(&lowered(&rule(straight, count)))), [0, 1, 2]);
    assert_eq!(results(&[("a.sk", rule(straight, 40).as_str())], "f 3298534883328"), "Some 3");
    let branching = "let n =? branch half n or f n end in ";
    assert_eq!(closures(&lowered(&rule(branching, 40))), 10);
}

#[test]
fn a_bind_function_of_the_instance_stays_a_call() {
    let semantics = "
        val bind : (option<int>, int -> option<int>) -> option<int>
        val main (n: int) : option<int> = let m =%bind Some n in Some m";
    let instance = "val bind ((m: option<int>), (k: int -> option<int>)) : option<int> =
        let Some x = m in k x";
    assert_eq!(closures(&runnable(&[("a.sk", semantics), ("a.impl.sk", instance)])), 1);
}
