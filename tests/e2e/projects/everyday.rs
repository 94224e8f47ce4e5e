//! Conditionals, comparisons and connectives, and the older readings that they leave alone.

use super::complaint;
use crate::support::{Folder, MODES};

/// Every result of `expression` in `a.sk`, which must not depend on the layout.
fn results(files: &[(&str, &str)], expression: &str) -> String {
    let folder = Folder::with(files);
    let results = || folder.skel(&["eval", "a.sk", expression, "--all"]).success();
    let before = results();
    folder.skel(&["fmt", "."]).success();
    assert_eq!(results(), before);
    before.trim().replace('\n', "; ")
}

#[test]
fn operators_compute_and_group_as_documented() {
    let text = "#counter c val yes (_: ()) : bool = #count c; True
        val pair ((a: int), (b: int)) : list<bool> = [a < b, b > a, a < b, a >= b, a<b]";
    for (expression, expected) in [
        (
            "[1 == 1, 1 != 1, 1 < 2, 2 <= 2, 1 > 2, -1 >= -1]",
            "[True, False, True, True, False, True]",
        ),
        (r#"["a" ≤ "b", Some 1 ≠ None, [1] ≥ [2]]"#, "[True, True, False]"),
        ("pair (1, 2)", "[True, True, True, False, True]"),
        ("1 + 2 * 3 == 7 && 2 - 1 < 1 || min<int> (1, 2) < 2", "True"),
        ("True || False && False", "True"),
        ("(False && int_div (1, 0) == 0, True || int_div (1, 0) == 0)", "(False, True)"),
        ("1 + if False then 1 else if True then 2 + 3 else 4", "6"),
        ("if branch True or False end then if False then 1 else 2 else let x = 3 in x", "2; 3"),
        ("let a = 1 in (a == 1)", "True"),
        ("(1.5 + 2.0 * -1e3 - 2.5E-1 == -1998.75, (0, (1, 2)).2.1)", "(True, 1)"),
        (
            "let nan = float_div (0.0, 0.0) in [0.0 == -0.0, nan == nan, nan != nan, nan >= 1.0]",
            "[True, False, True, False]",
        ),
    ] {
        assert_eq!(results(&[("a.sk", text)], expression), expected, "{expression}");
    }
}

#[test]
fn a_conditional_runs_alike_in_every_mode() {
    let text = "#counter odd val main (n: int) : int =
        if n <= 1 then 0
        else if int_mod (n, 2) == 0 && main 1 == 0 then 1 + main (int_div (n, 2))
        else (#count odd; 1 + main (3 * n + 1))";
    let folder = Folder::with(&[("a.sk", text)]);
    for mode in MODES {
        let run = folder.skel(&[&["run", "a.sk", "-e", "27", "--json"], mode].concat()).json();
        assert_eq!((&run["results"][0], &run["counts"]["odd"]), (&"111".into(), &41.into()));
    }
}

#[test]
fn the_words_are_names_where_all_three_are_declared() {
    let names = "val if (a: int) (_: ()) (b: int) (_: ()) (c: int) : int = a + b + c
        val then : () = () val else : () = ()";
    let user = "val x : int = if 1 then 2 else 3 * 10";
    let local = r"val x : int =
        let if (a: int) (_: ()) (b: int) (_: ()) (c: int) = a + b + c in
        let (then, else) = ((), ()) in if 1 then 2 else 3 * 10";
    assert_eq!(results(&[("a.sk", &format!("{names} {user}"))], "x"), "60");
    assert_eq!(results(&[("a.sk", &format!("open b {user}")), ("b.sk", names)], "x"), "60");
    assert_eq!(results(&[("a.sk", local)], "x"), "60");
    assert_eq!(results(&[("a.sk", names)], "if 1 then 2 else 3"), "6");
}

#[test]
fn a_file_with_its_own_if_and_bool_has_conditionals_too() {
    let text = "type bool = | False | True type r = (if: int, then: int, else: int)
        val if<a> ((b: bool), (x: a), (y: a)) : a = if b && True then x else y
        val f (r: r) : int = if r.if == 0 then if (True, r.then, 0) else r.else";
    assert_eq!(results(&[("a.sk", text)], "f (if = 0, then = 1, else = 2)"), "1");
}

#[test]
fn spaced_type_arguments_stay_type_arguments() {
    let files = [
        ("a.sk", "open b type t = int val x : (int, int) = (first < t, t > (1, 2), 3)"),
        ("b.sk", "val first<a, b> ((x: a), (_: b)) : a = x"),
    ];
    assert_eq!(results(&files, "x"), "(1, 3)");
}

#[test]
fn a_layout_that_ends_an_else_too_early_gets_a_warning() {
    let warns = |body: &str| {
        let message = complaint(&format!("#counter c val f (b: bool) : () =\n{body}"));
        assert!(message.is_empty() || message.starts_with("warning: this belongs to the `else`"));
        !message.is_empty()
    };
    assert!(warns("if b then () else #count c; f b"));
    assert!(warns("if b then ()\nelse\n  #count c;\nf b"));
    assert!(!warns("if b then () else\n#count c;\nf b"));
    assert!(!warns("if b then () else\n  #count c; f b"));
    assert!(!warns("(if b then () else #count c); f b"));
}

#[test]
fn an_older_spelling_is_shown_in_todays() {
    for (old, today) in [
        ("term f: (a: t) → u = a", "val f (a: t) : u = …"),
        ("val f: a:t → u = a", "val f (a: t) : u = …"),
        (
            "term f<a>: (x: list<a>) -> y:t -> (t, u) = x",
            "val f<a> (x: list<a>) (y: t) : (t, u) = …",
        ),
        ("term f: t -> u\nterm g: t", "val f : t -> u"),
        ("val f: (a: t) -> u", "val f : (t) -> u"),
    ] {
        for before in ["", "type t\n", "type t = | A\n", "val x : t = y\n"] {
            let message = complaint(&format!("{before}{old}"));
            assert!(message.contains(&format!("write `{today}`")), "{before}{old}: {message}");
        }
    }
}
