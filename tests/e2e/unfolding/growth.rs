//! Unfolding ends, and what it makes stays small and shallow.

use skel_lang::core::Semantics;
use skel_lang::{load_text, print, with_stack};

use super::random::{MONADS, prelude};
use super::{STATE, closures, unfolded};
use crate::support::Folder;

fn size(semantics: &Semantics) -> usize {
    let mut size = 0;
    for body in semantics.functions.iter().filter_map(|function| function.skeleton()) {
        body.visit(&mut |_| size += 1);
    }
    size
}

/// A rule of `length` times `step`, in the monad of environments, states and exceptions.
fn chain(step: &str, length: usize) -> String {
    format!(
        "{}val step (x: int) : m<int> = match x with | 999 -> throw x | _ -> return (x + 1) end
        val long (x: int) : m<int> = {} return x
        val main (x: int) : (result<int>, int) = run (long x)",
        prelude(MONADS[0]),
        step.repeat(length)
    )
}

#[test]
fn a_long_chain_of_binds_with_two_exits_stays_shallow() {
    let (_, after) = unfolded(&chain("let x =@ step x in\n", 1_200));
    assert!(size(&after) < 5 * 1_200);
    assert!(!closures(&after).iter().any(|name| name.starts_with("Long")));
    assert!(load_text(&with_stack(|| print(&after))).semantics.is_some());
}

#[test]
fn branchings_in_a_row_do_not_multiply_the_rules() {
    let step = "let x =@ match x with | 5 -> return 7 | _ -> step x end in\n";
    let folder = Folder::with(&[("s.sk", &chain(step, 40))]);
    assert_eq!(folder.skel(&["run", "s.sk", "-e", "0"]).success(), "(Ok 41, 2)\n");
    folder.skel(&["rules", "s.sk"]).success();
}

#[test]
fn a_continuation_that_is_called_twice_is_shared() {
    let sizes = [30, 60].map(|length| size(&unfolded(&chain("let x =%either x in\n", length)).1));
    assert!(sizes[1] < 3 * sizes[0], "{sizes:?}");
}

#[test]
fn combinators_that_double_each_other_are_not_all_written_out() {
    let double = |n: usize| format!("val t{} (m: m<int>) : m<int> = t{n} (t{n} m)\n", n + 1);
    let text = format!(
        "{STATE}val t0 (m: m<int>) : m<int> = m ;@ m\n{}val main (s: int) : (int, int) = t18 tick s",
        (0..18).map(double).collect::<String>()
    );
    assert!(size(&unfolded(&text).1) < 20_000);
}

#[test]
fn a_closure_that_applies_itself_is_not_followed_for_ever() {
    let text = format!(
        "{STATE}type knot = | Knot (knot -> m<int>)
        val main (s: int) : (int, int) =
          let f = \\k: knot -> let Knot g = k in tick ;@ g k in f (Knot f) s"
    );
    assert!(size(&unfolded(&text).1) < 100);
}

#[test]
fn a_continuation_monad_keeps_one_copy_of_its_evaluator() {
    let text = prelude(MONADS[6])
        + "val eval (e: e) : m<int> = match e with
             | Leaf n -> return n | Two (a, b) -> let x =@ eval a in let y =@ eval b in return (x + y) end
           val main (e: e) : result<int> = run (eval e)";
    let (_, after) = unfolded(&text);
    let copies = after.functions.iter().filter(|it| it.name.starts_with("eval"));
    assert_eq!(copies.map(|it| it.parameters.len()).collect::<Vec<_>>(), [2]);
}
