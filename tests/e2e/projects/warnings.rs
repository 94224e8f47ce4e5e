//! The mistakes that check, and the look-alikes that are meant.

use super::complaint;
use crate::support::{Folder, skel};

/// The first line of each warning.
fn warnings(text: &str) -> String {
    let complaint = complaint(text);
    assert!(!complaint.contains("error"), "{complaint}");
    Vec::from_iter(complaint.lines().filter_map(|line| line.strip_prefix("warning: "))).join("; ")
}

#[test]
fn a_semicolon_that_drops_a_function_or_an_action() {
    let declarations = r"
        type state<a> = int -> (a, int) type result<a> = | Ok a | Bad type logged<a> = (a, string)
        val run<a, b> (m: state<a>) (k: a -> state<b>) : state<b> = \s -> let (x, t) = m s in k x t
        val try<a, b> ((m: result<a>), (k: a -> result<b>)) : result<b> = let Ok x = m in k x
        val log<a, b> ((m: logged<a>), (k: a -> logged<b>)) : logged<b> = k m.1
        val within<a> ((n: int), (k: int -> a)) : a = k n
        binder @ = run binder ^ = within
        val tick : state<()> = \s -> ((), s + 1)
        val say (s: string) : logged<()> = ((), s)
        val add (a: int) (b: int) : int = a + b
        val later : result<()> = Ok () ;%try Bad
        val noisy : logged<()> = say <> ;%log say <>"
        .replace("<>", "\"\"");
    for (dropped, expected) in [
        ("add 1", "this function is dropped"),
        ("tick", "this action is dropped"),
        ("later", "this action is dropped"),
        ("noisy", "this action is dropped"),
        ("add 1 2", ""),
        ("tick 0", ""),
        ("let _ = tick in ()", ""),
    ] {
        assert_eq!(warnings(&format!("{declarations} val x : int = {dropped}; 0")), expected);
    }
}

#[test]
fn a_variable_that_is_never_read() {
    let declarations = "val zero : int = 0 val f (n: int) : (int, int) = (n, n)
        val bind<a> ((n: int), (k: int -> a)) : a = k n";
    for (body, unread) in [
        ("let (s1, v) = f n in let (s2, w) = f n in s2 + v + w", "s1"),
        ("let s = n in let s = 1 in s", "s"),
        ("let x =%bind n in n", "x"),
        ("let g (m: int) = m in n", "g"),
        ("let (a, 0) | (0, a) = f n in n", "a"),
        ("let zero = n in 1", "zero"),
        ("match f n with | (zero, m) -> m end", "zero"),
        ("match f n with | (a, b) -> a end", ""),
        (r"let (_s, v) = f n in let g = \(zero: int) -> v in g 1", ""),
    ] {
        let expected = format!("the variable `{unread}` is never read");
        let found = warnings(&format!("{declarations} val test (n: int) : int = {body}"));
        assert_eq!(found, if unread.is_empty() { "" } else { &expected }, "{body}");
    }
}

#[test]
fn a_procedure_with_no_rule_for_a_constructor() {
    let types = "type e = | Num int | Neg e | Mul (e, e) | Hole type nat = | Z | S nat";
    let missing = "`f` has no rule for `Mul` and `Hole`";
    for (function, expected) in [
        ("val f (x: e) : int = match x with | Num n -> n | Neg a -> f a end", missing),
        ("hook f (x: e) matching x : int = | Num n -> n | Neg _ -> 0", missing),
        ("#procedure f val f (x: e) : int = match x with | Num _ | Neg _ -> 0 end", missing),
        ("val f (x: e) : int = branch let Num n = x in n or let Neg a = x in f a end", missing),
        (
            "val f ((x: e), (k: nat)) : int = match (k, x) with | (Z, Num n) -> n | (_, Neg a) -> f (a, k) end",
            missing,
        ),
        ("val f (x: e) : int = match x with | Num n -> n | Neg a -> f a | _ -> branch end end", ""),
        ("val f (x: e) : int = branch let Neg a = x in f a or 0 end", ""),
        ("val f (x: e) : int = match x with | Num n -> n | Neg _ -> 0 end", ""),
        ("val f (x: e) : int = match x with | Num n -> f (Num n) end", ""),
        (
            "\n(** Not for [Hole]. *) hook f (x: e) matching x : int = | Num n -> n | Neg _ -> 0",
            "`f` has no rule for `Mul`",
        ),
        (
            "hook f (x: e) matching x : e = | Neg _ -> Num 0 | Hole -> Neg Hole",
            "`f` has no rule for `Mul`",
        ),
        ("hook f (x: e) matching x : int = | Num n -> n", ""),
        ("val f (k: nat) : int = match k with | S m -> f m end", ""),
    ] {
        assert_eq!(warnings(&format!("{types} {function}")), expected, "{function}");
    }
}

#[test]
fn the_bundled_files_are_free_of_warnings() {
    let names = skel_semantics::all().iter().map(|bundled| bundled.name);
    assert_eq!(skel(&Vec::from_iter(["check"].into_iter().chain(names))).failure(0), "");
}

#[test]
fn a_derived_file_is_free_of_warnings_at_every_phase() {
    let folder = Folder::new();
    for phase in ["", "--phase=constructors", "--phase=extended", "--no-reuse"] {
        let command = format!("derive imp-try -o small.sk {phase}");
        folder.skel(&Vec::from_iter(command.split_whitespace())).success();
        assert_eq!(folder.skel(&["check", "small.sk"]).failure(0), "", "{phase}");
    }
}
