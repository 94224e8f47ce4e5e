//! Diagnostics, completion, hints and formatting, as one types.

use serde_json::json;

use super::editor::{Editor, each, items};
use super::{LANGUAGE, NOTHING, broken_language};

#[test]
fn diagnostics_follow_the_unsaved_text_across_imports_and_the_instance() {
    let mut editor = Editor::with(&LANGUAGE);
    assert_eq!(editor.diagnostics(), NOTHING);
    editor.open("terms.sk");
    editor.replace("terms.sk", "Number int", "Numeral int");
    assert_eq!(
        editor.diagnostics(),
        [
            "lang.impl.sk:6 Number: `expr` has no constructor `Number`",
            "lang.sk:16 Number: `expr` has no constructor `Number`"
        ]
    );
    editor.close("terms.sk");
    assert_eq!(editor.diagnostics(), NOTHING);
    editor.replace("lang.sk", "v1 + v2", "v1 + s");
    editor.replace("lang.sk", "next x", "next (x");
    assert_eq!(
        editor.diagnostics(),
        [
            "lang.sk:10: expected `,` or `)`, found the end of the declaration",
            "lang.sk:22 s: expected `int`, found `state`"
        ]
    );
    let latest = &editor.connection.notices.last().unwrap()["params"];
    assert_eq!(latest["version"], 3);
    assert_eq!(latest["diagnostics"][0]["relatedInformation"][0]["message"], "this needs its `)`");
    editor.close("lang.sk");
    assert_eq!(editor.diagnostics(), NOTHING);
}

#[test]
fn warnings_and_the_faults_of_a_grammar_are_shown_too() {
    let mut editor = Editor::with(&[LANGUAGE[2], LANGUAGE[0], LANGUAGE[1]]);
    assert_eq!(editor.diagnostics(), NOTHING);
    editor.replace("lang.impl.sk", "map_get", "let y = 1 in map_get");
    assert_eq!(editor.diagnostics(), ["lang.impl.sk:2 y: the variable `y` is never read"]);
    assert_eq!(
        editor.connection.notices.last().unwrap()["params"]["diagnostics"][0]["severity"],
        2
    );
    editor.replace("lang.impl.sk", "let y = 1 in ", "");
    for (sound, faulty, word) in [("left 1", "", "ambiguous"), ("[a-z]+", "[a-z]*", "empty text")] {
        let text = editor.text("lang.impl.sk");
        editor.replace("lang.impl.sk", sound, faulty);
        let found = editor.diagnostics();
        assert!(matches!(&found[..], [only] if only.contains(word)), "{found:?}");
        editor.set("lang.impl.sk", &text);
        assert_eq!(editor.diagnostics(), NOTHING);
    }

    // A type decides how a hole is read, so a change to it alone can make a notation ambiguous.
    editor.set("lang.impl.sk", "");
    editor.open("lang.sk");
    editor.set(
        "lang.sk",
        "type n = string type t = | A int | B n\n#notation t = | x -> A x | y -> B y",
    );
    assert_eq!(editor.diagnostics(), NOTHING);
    editor.replace("lang.sk", "string", "int");
    assert_eq!(editor.diagnostics().len(), 1);
}

/// Types `new` over `old`, and gives what is offered at its `‸`.
#[track_caller]
fn offered(editor: &mut Editor, old: &str, new: &str) -> Vec<String> {
    let text = editor.text("lang.sk");
    editor.replace("lang.sk", old, &new.replace('‸', ""));
    let place = editor.at_offset("lang.sk", text.find(old).unwrap() + new.find('‸').unwrap());
    let found = editor.ask("completion", place);
    editor.set("lang.sk", &text);
    assert!(each(&found, "sortText").is_sorted());
    each(&found, "label").into_iter().map(str::to_owned).collect()
}

#[test]
fn completion_knows_the_place_inside_a_declaration_that_is_half_written() {
    let editor = &mut broken_language();
    let has = |found: &[String], name: &str| found.iter().any(|it| it == name);

    let found = offered(editor, "(s, e2)", "(s, ‸");
    assert_eq!(found[..6], ["e2", "e1", "e", "Number", "Var", "Plus"]);
    assert!(["v1", "s", "read", "map_get", "std", "match"].iter().all(|it| has(&found, it)));
    assert!(!["v2", "x", "n", "expr", "main"].iter().any(|it| has(&found, it)), "{found:?}");
    assert!(has(&offered(editor, "read (s, x)", "let y = 1 in ‸"), "y"));
    assert!(has(&offered(editor, "let v1", "ev‸\n    let v1"), "eval"));

    assert_eq!(offered(editor, "| Var x -> read (s, x)", "| ‸"), ["Number", "Var", "Plus"]);
    assert_eq!(offered(editor, "| Var x -> read (s, x)", "| V‸"), ["Number", "Var", "Plus"]);
    assert_eq!(
        offered(editor, "| Number n -> n", "| Number n -> (run (s, e)).‸"),
        ["value", "steps"]
    );
    assert_eq!(offered(editor, "-> n\n", "-> terms::‸\n"), ["Number", "Plus", "Var"]);
    assert_eq!(offered(editor, "#count sums", "#count ‸"), ["sums"]);
    assert_eq!(offered(editor, "open terms", "open te‸"), ["terms"]);
    assert!(has(&offered(editor, "#procedure", "#pro‸"), "#property"));
    assert_eq!(offered(editor, "The values", "The v‸"), NOTHING);

    let types = offered(editor, "(x: a)", "(x: ‸)");
    assert!(
        types.starts_with(&["a".to_owned(), "b".to_owned()])
            && has(&types, "expr")
            && !has(&types, "eval")
    );
    assert_eq!(offered(editor, "open terms\n", "open terms\nva‸\n")[..2], ["type", "val"]);
}

#[test]
fn a_call_shows_its_parameters_and_a_let_its_type() {
    let mut editor = broken_language();
    editor.replace("lang.sk", "(s, e2) in", "(s, ");
    let help = editor.ask_at("signatureHelp", "lang.sk", "v2 = eval (s, ‸");
    assert_eq!(help["signatures"][0]["label"], "eval (s: state, e: expr) : int");
    assert_eq!(help["signatures"][0]["parameters"][1]["label"], json!([16, 23]));
    assert_eq!(help["activeParameter"], 1);
    let mut params = editor.at("lang.sk", "");
    params["range"]["end"]["line"] = json!(19);
    let hints = editor.ask("inlayHint", params);
    assert_eq!(each(&hints, "label"), [": int"]);
    assert_eq!(hints[0]["position"], json!({"line": 18, "character": 10}));
}

#[test]
fn formatting_leaves_a_broken_declaration_as_it_is() {
    let text = "val   a:int=1\r\nval  b : int =  (\r\n    2\r\ntype t=|A  (* é *)|B";
    let mut editor = Editor::with(&[("a.sk", text)]);
    let edits = editor.ask_at("formatting", "a.sk", "");
    editor.apply_to("a.sk", &edits);
    let formatted =
        "val a : int = 1\r\n\r\nval  b : int =  (\r\n    2\r\n\r\ntype t = | A (* é *) | B\r\n";
    assert_eq!(editor.text("a.sk"), formatted);
    assert_eq!(items(&editor.ask_at("formatting", "a.sk", "")).count(), 0);

    editor.set("a.sk", &LANGUAGE[0].1.replace("\n  ", "\n").replace(" = ", "="));
    editor.folder.write("b.sk", editor.text("a.sk"));
    editor.folder.skel(&["fmt", "b.sk"]).success();
    let edits = editor.ask_at("formatting", "a.sk", "");
    editor.apply_to("a.sk", &edits);
    assert_eq!(editor.text("a.sk"), editor.folder.read("b.sk"));
}
