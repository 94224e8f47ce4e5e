//! Short texts that would multiply out, and long ones that are fine.

use insta::assert_snapshot;

use crate::front::load::tests::{lowered, messages};
use crate::load_text;

fn lines(count: usize, line: impl Fn(usize, usize) -> String) -> String {
    (0..count).map(|number| line(number, number + 1) + "\n").collect()
}

fn headlines(text: &str) -> Vec<String> {
    let diagnostics = load_text(text).diagnostics;
    diagnostics.iter().map(|it| it.message().to_owned()).collect()
}

#[test]
fn aliases_that_double_are_refused_once() {
    let text = lines(60, |this, next| format!("type t{next} = (t{this}, t{this})")) + "type t0";
    assert_snapshot!(messages(&text), @r"
    error: this type is too large
       ┌─ semantics.sk:13:6
       │
    13 │ type t13 = (t12, t12)
       │      ^^^
       │
       = with its aliases written out, a type has at most 10000 parts
    ");
}

#[test]
fn inferred_types_that_double_are_refused() {
    let pairs = lines(60, |this, next| format!("let x{next} = (x{this}, x{this}) in"));
    let calls = lines(60, |this, next| format!("val f{next}<a> (x: a) : () = f{this} (x, x)"));
    for text in [
        format!("val f () : () = let x0 = None in {pairs} ()"),
        format!("val f0<a> (x: a) : () = () {calls} val main () : () = f60 ()"),
    ] {
        assert_eq!(headlines(&text), ["this type is too large"]);
    }
}

#[test]
fn specialising_that_doubles_is_refused() {
    let calls = lines(40, |this, next| {
        format!("val f{next}<a> (x: a) : () = f{this} [x]; f{this} (Some x)")
    });
    let text = format!("val f0<a> (x: a) : () = ()\n{calls} val main () : () = f40 ()");
    assert_snapshot!(messages(&text), @r"
    error: this semantics grows too large
       ┌─ semantics.sk:27:5
       │
    27 │ val f26<a> (x: a) : () = f25 [x]; f25 (Some x)
       │     ^^^ the limit was reached here
       │
       = a declaration is copied for each list of type arguments, and an or-pattern for each alternative
       = these copies and the fields of records and closures may add up to 1000000 terms
    ");
}

#[test]
fn or_patterns_that_double_are_refused() {
    let wide = ["(True | False)"; 70].join(", ");
    let (arms, ends) = ("match b with | True | False -> ".repeat(40), " end".repeat(40));
    for body in [format!("let ({wide}) = refuse \"\" in ()"), format!("{arms}(){ends}")] {
        let text = format!("val f (b: bool) : () = {body}");
        assert_eq!(headlines(&text), ["this semantics grows too large"]);
    }
}

#[test]
fn a_long_rule_stays_flat() {
    let lets = lines(2_000, |this, next| format!("let x{next} = f x{this} in"));
    let semantics = lowered(&format!("val f (x0: int) : int = {lets} x2000"));
    assert_eq!(semantics.functions[0].skeleton().unwrap().bindings.len(), 2_000);
}

#[test]
fn a_long_rule_with_binders_has_a_closure_for_each_that_is_not_unfolded() {
    let lets = lines(2_000, |this, next| format!("let x{next} =%bind x{this} in"));
    for (body, wanted) in [("k n + 1", 2_000), ("k n", 2_000 / 17)] {
        let semantics = lowered(&format!(
            "val bind ((n: int), (k: int -> int)) : int = {body} val f (x0: int) : int = {lets} x2000"
        ));
        let closures = semantics.constructors.iter().filter(|it| it.name.starts_with("F_lambda"));
        assert_eq!(closures.count(), wanted);
    }
}

#[test]
fn closures_that_capture_too_much_are_refused() {
    let lets = lines(3_000, |this, _| format!("let x{this} =%bind 0 in"));
    let all = lines(3_000, |this, _| format!("let _ = x{this} in"));
    let text = format!("val bind : (int, int -> ()) -> () val f () : () = {lets} {all} ()");
    assert_eq!(headlines(&text), ["this semantics grows too large"]);
}
