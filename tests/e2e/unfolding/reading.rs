//! What is made of an unfolded semantics reads as that of its twin, passed by hand.

use std::collections::BTreeSet;
use std::fs;

use super::random::{MONADS, prelude};
use super::{STATE, closures, unfolded};
use crate::support::Folder;

pub const MONADIC: &str = include_str!("monadic.sk");
const PLAIN: &str = include_str!("plain.sk");
pub const PROGRAM: &str =
    r#"Let ("x", Tick, Try (Add (Tick, Throw (Var "x")), Add (Var "x", Tick)))"#;

#[test]
fn rules_and_steps_are_those_of_the_twin() {
    let twins = [MONADIC, PLAIN].map(|text| Folder::with(&[("s.sk", text)]));
    for command in [
        &["rules", "s.sk", "--fragment"][..],
        &["rules", "s.sk", "--fragment", "--small-step", "--unfold"],
        &["run", "s.sk", "-e", PROGRAM, "--small-step", "--unfold", "--json"],
    ] {
        let [monadic, plain] = twins.each_ref().map(|folder| folder.skel(command).success());
        assert_eq!(monadic, plain, "{command:?}");
    }
}

#[test]
fn generated_rust_is_that_of_the_twin() {
    let [monadic, plain] = [MONADIC, PLAIN].map(|text| {
        let folder = Folder::with(&[("s.sk", text)]);
        folder.skel(&["rust", "s.sk", "--unfold", "-o", "out"]).success();
        let files = fs::read_dir(folder.path("out/src")).unwrap().map(|it| it.unwrap().path());
        let texts = files.filter(|path| path.is_file()).map(|it| fs::read_to_string(it).unwrap());
        BTreeSet::from_iter(texts)
    });
    assert!(monadic.iter().any(|text| text.contains("fn eval")));
    assert_eq!(monadic, plain);
}

#[test]
fn a_helper_that_cannot_raise_adds_no_rule_and_keeps_no_closure() {
    let text = MONADIC.replace("-> let v =@ eval a in throw v", "-> #count throws; deeper (eval a)")
        + "#counter throws
        val enter : m<()> = let s =@ get in put (s <- (depth = s.depth + 1))
        val deeper (m: m<int>) : m<int> = enter ;@ m
        val sign (n: int) : m<int> = let k =@ match n with | 0 -> return 0 | _ -> return 1 end in eval (Num k)";
    assert_eq!(closures(&unfolded(&text).1), [""; 0]);
    let folder = Folder::with(&[("s.sk", &text)]);
    let rules = folder.skel(&["rules", "s.sk"]).success();
    assert!(rules.contains("─ Throw") && !rules.contains("─ Throw-"), "{rules}");
    let derived = folder.skel(&["derive", "s.sk", "--unfold"]).success();
    assert!(derived.contains("| 0 -> (0, s)"), "{derived}");
}

#[test]
fn no_spelling_of_a_monad_leaves_a_closure_or_its_plumbing() {
    let rest = "val eval (e: e) : m<int> = match e with
          | Leaf n -> let r =@ ask in put (n + r) ;@ get
          | One a -> catch (local (\\r: int -> r + 1, eval a), \\n: int -> return n)
          | Two (a, b) -> let x =@ eval a in match x with | 0 -> throw 1 | _ -> eval b end
          | Many es -> each (eval, es) ;@ return 0
          end";
    for monad in MONADS.iter().filter(|monad| !monad.contains("m (\\x")) {
        let prelude = prelude(monad);
        let helpers = prelude.find("val twice").unwrap()..prelude.find("val each").unwrap();
        let end = prelude.find("val all").unwrap();
        let text = format!("{}{}{rest}", &prelude[..helpers.start], &prelude[helpers.end..end]);
        let (_, after) =
            unfolded(&text.replace("val run (m: m<int>)", "val run<unused> (m: m<int>)"));
        assert_eq!(closures(&after), [""; 0], "{monad}");
        let own =
            after.functions.iter().filter(|it| it.origin == skel_lang::core::Origin::Semantics);
        let names: Vec<_> = own.map(|function| function.label.as_str()).collect();
        assert!(names.contains(&"eval") && names.contains(&"each"), "{names:?}");
        assert!(!names.contains(&"bind") && !names.contains(&"return"), "{names:?}");
    }
}

#[test]
fn a_helper_is_named_after_the_function_that_it_is_given() {
    let text = format!(
        "{STATE}val each ((f: int -> m<int>), (n: int)) : m<int> =
           match n with | 0 -> tick | _ -> f n ;@ each (f, n - 1) end
         val up (n: int) : m<int> = let x =@ tick in return (x + n)
         val down (n: int) : m<int> = let x =@ tick in return (x - n)
         val both (n: int) : m<int> = each (up, n) ;@ each (down, n)"
    );
    let (_, after) = unfolded(&text);
    let names: Vec<_> = after.functions.iter().map(|it| it.label.as_str()).take(6).collect();
    assert_eq!(names, ["tick", "each_down", "each_up", "up", "down", "both"]);
}

#[test]
fn an_unspecified_action_takes_the_state() {
    let text = format!(
        "{STATE}type name\nval read : name -> m<int>
         val sum ((x: name), (y: name)) : m<int> = let i =@ read x in let j =@ read y in return (i + j)"
    );
    let derived = Folder::with(&[("s.sk", &text)]).skel(&["derive", "s.sk", "--unfold"]).success();
    assert!(derived.contains("val read : (name, std::int) -> (std::int, std::int)"), "{derived}");
    assert!(!derived.contains("paque"), "{derived}");
}

#[test]
fn a_stuck_run_points_at_the_users_rule() {
    let folder = Folder::with(&[("s.sk", MONADIC)]);
    let report = folder.skel(&["run", "s.sk", "-e", r#"Add (Tick, Var "y")"#]).failure(3);
    for part in ["rule `Var` of `eval`", "let v = map_get (r, x)", r#"x = "y""#] {
        assert!(report.contains(part), "{report}");
    }
}
