//! A rename misses no use, and changes no meaning.

use super::editor::Editor;
use super::{LANGUAGE, NOTHING, broken_language};

#[test]
fn every_kind_of_name_is_renamed_in_every_file() {
    let mut editor = Editor::with(&LANGUAGE);
    let renamings = [
        ("lang.sk", "val ‸read", "read", "fetch"),
        ("lang.sk", "#procedure ‸eval", "eval", "compute"),
        ("lang.sk", "type ‸state", "state", "memory"),
        ("lang.sk", "(e: ‸expr)", "expr", "phrase"),
        ("lang.sk", "Plus", "Plus", "Sum"),
        ("lang.sk", "steps =", "steps", "cost"),
        ("lang.sk", "#count ‸sums", "sums", "additions"),
        ("lang.sk", "=‸@", "@", "?!"),
        ("lang.sk", "v1 +", "v1", "first"),
        ("lang.impl.sk", "x:‸word", "word", "identifier"),
    ];
    let mut expected = LANGUAGE.map(|(_, text)| text.to_owned());
    for (file, place, old, new) in renamings {
        assert_eq!(editor.rename(file, place, new), Ok(()));
        expected = expected.map(|text| text.replace(old, new));
        assert_eq!(LANGUAGE.map(|(name, _)| editor.text(name)), expected);
    }
    editor.rename("lang.sk", "= ‸bind", "chain").unwrap();
    editor.rename("lang.sk", "<‸a, b>", "from").unwrap();
    editor.rename("lang.impl.sk", "Sum (‸a", "l").unwrap();
    assert!(editor.text("lang.sk").contains("val chain<from, b> ((x: from), (next: from -> b))"));
    assert!(editor.text("lang.impl.sk").contains(r#"l:phrase " + " b -> Sum (l, b)"#));
    assert_eq!(editor.diagnostics(), NOTHING);
}

#[test]
fn a_rename_that_would_change_a_meaning_is_refused() {
    let mut editor = Editor::with(&LANGUAGE);
    let attempts = [
        ("lang.sk", "v1 +", "v2"),
        ("lang.sk", "v1 +", "eval"),
        ("lang.sk", "val ‸run", "eval"),
        ("lang.sk", "val ‸run", "map_get"),
        ("lang.sk", "type ‸outcome", "map"),
        ("lang.sk", "Plus", "Var"),
        ("lang.sk", "Plus", "plus"),
        ("lang.sk", "v1 +", "end"),
        ("lang.sk", "v1 +", "a b"),
        ("lang.sk", "=‸@", "x"),
        ("lang.sk", "val ‸run", "main"),
        ("lang.sk", "open ‸terms", "syntax"),
        ("lang.sk", "match", "x"),
        ("lang.impl.sk", "main", "start"),
        ("lang.impl.sk", "map_get", "get"),
    ];
    let reasons = attempts.map(|(file, place, new)| editor.rename(file, place, new).unwrap_err());
    insta::assert_snapshot!(reasons.join("\n"), @r"
    with `v2` for `v1`, the name at lang.sk:22 would mean something else
    with `eval` for `v1`, there would be an error: `eval` is not a function
    with `eval` for `run`, there would be an error: the term `eval` is declared twice
    with `map_get` for `run`, there would be an error: expected `int`, found `outcome`
    with `map` for `outcome`, there would be an error: `map` takes no type arguments
    with `Var` for `Plus`, there would be an error: the constructor `Var` is declared twice
    `plus` is no constructor, which starts with a capital
    `end` is no name, which starts with a small letter or `_`, and is no keyword
    `a b` is no name, which starts with a small letter or `_`, and is no keyword
    `x` is no binder symbol
    a term called `main` is where a run starts
    a module is named after its file
    there is no known name here
    `main` is where a run starts
    `map_get` belongs to the library
    ");

    // These would check, and mean something else.
    let text = "val k : int = 1\nval flip (b: bool) : bool = b\nval f (x: int) : int = x + k\nval g : bool = not (flip True)";
    let mut editor = Editor::with(&[("a.sk", text)]);
    for (place, new, line) in [("val ‸k", "x", 3), ("(‸x:", "k", 3), ("flip", "not", 4)] {
        let reason = editor.rename("a.sk", place, new).unwrap_err();
        assert!(
            reason.ends_with(&format!("the name at a.sk:{line} would mean something else")),
            "{reason}"
        );
    }
    editor.set("a.sk", "type truth = | True | False\nval f (t: truth) : int = if t then 1 else 0");
    editor.rename("a.sk", "True", "Yes").unwrap_err();
}

#[test]
fn namesakes_stay_and_alternatives_and_citations_go_along() {
    let text = "type a = | Leaf | Node (a, a) | Odd\ntype b = | Leaf\nval l : b = Leaf
(** It meets no [Odd]. *)
val f (t: a) : a = match t with | Node (x, Leaf) | Node (_, x) -> let x = f x in x | Leaf -> t end";
    let mut editor = Editor::with(&[("a.sk", text)]);
    editor.rename("a.sk", "| ‸Leaf ->", "Tip").unwrap();
    editor.rename("a.sk", "f ‸x", "y").unwrap();
    editor.rename("a.sk", "Odd", "Rare").unwrap();
    let renamed = "type a = | Tip | Node (a, a) | Rare\ntype b = | Leaf\nval l : b = Leaf
(** It meets no [Rare]. *)
val f (t: a) : a = match t with | Node (y, Tip) | Node (_, y) -> let x = f y in x | Tip -> t end";
    assert_eq!(editor.text("a.sk"), renamed);
}

#[test]
fn a_rename_reaches_every_semantics_that_shares_a_file() {
    let mut editor = Editor::with(&[
        ("one/a.sk", "val zero : int\nval two : int = zero"),
        ("one/a.impl.sk", "#include \"../shared.sk\""),
        ("one/other.impl.sk", "val zero : int = 1"),
        ("shared.sk", "val zero : int = 0"),
        ("two/b.sk", "val zero : int"),
        ("two/b.impl.sk", "#include \"../shared.sk\"\nval main (x: int) : int = b::zero"),
        ("three/c.sk", "require \"../two/b.sk\"\nval mine (zero: int) : int = zero + b::zero"),
        ("apart.sk", "val zero : int = 0"),
    ]);
    let reason = editor.rename("one/a.sk", "zero", "main").unwrap_err();
    assert!(reason.contains("main"), "{reason}");
    editor.rename("one/a.sk", "zero", "nought").unwrap();
    for file in ["one/a.sk", "one/other.impl.sk", "shared.sk", "two/b.sk", "two/b.impl.sk"] {
        assert!(!editor.text(file).contains("zero"), "{file}");
    }
    assert!(editor.text("three/c.sk").ends_with("(zero: int) : int = zero + b::nought"));
    assert_eq!(editor.text("apart.sk"), "val zero : int = 0");
}

#[test]
fn broken_text_is_renamed_where_it_can_be_read() {
    let mut editor = broken_language();
    editor.replace("lang.sk", "(s, e2) in", "(s, e2");
    editor.rename("lang.sk", "val ‸eval", "compute").unwrap();
    assert!(!editor.text("lang.sk").contains("eval"));
    editor.replace("lang.sk", "val half", "vall half : int = compute\nval half");
    let reason = editor.rename("lang.sk", "val ‸compute", "eval").unwrap_err();
    assert_eq!(reason, "an error hides what `compute` means at lang.sk:25: mend that first");
}

#[test]
fn lox_runs_as_before_with_other_names() {
    let mut editor = Editor::on_bundled("lox");
    editor.close("lox.sk");
    let run = |editor: &Editor| {
        editor.folder.skel(&["run", "lox.sk", "-e", "print 1 + 2 or 4;"]).success()
    };
    for (file, place) in [("syntax.sk", "type ‸expression"), ("monad.sk", "val ‸return")] {
        editor.rename(file, place, "renamed").unwrap();
    }
    assert!(editor.text("lox.sk").contains("-> renamed v"));
    assert_eq!(run(&editor), "3\n");
}
