//! The file that is open may be any part of a project.

use std::collections::BTreeSet;

use serde_json::json;

use super::editor::Editor;
use super::{LANGUAGE, NOTHING};
use crate::support::Folder;

#[test]
fn an_included_file_is_read_in_the_scope_of_its_includer() {
    let mut editor = Editor::with(&[
        ("parts/rules.sk", "val double (n: number) : number = plus (n, n)"),
        (
            "all.sk",
            "#include \"parts/rules.sk\"\ntype number\nval plus : (number, number) -> number",
        ),
        ("model.sk", "type number = int\nval plus ((a: int), (b: int)) : int = a + b"),
    ]);
    assert_eq!(editor.diagnostics(), NOTHING);
    assert_eq!(
        editor.find("definition", "parts/rules.sk", "plus"),
        ["all.sk:3 plus", "model.sk:2 plus"]
    );
    assert_eq!(editor.find("definition", "all.sk", "parts/"), ["parts/rules.sk:1"]);
    editor.open("model.sk");
    editor.replace("model.sk", "(b: int)) : int = a + b", "(b: string)) : int = a");
    assert_eq!(
        editor.diagnostics(),
        ["model.sk:2 plus: the instance gives `plus` another type than the semantics"]
    );
}

#[test]
fn files_that_need_each_other_are_one_folder() {
    let mut editor = Editor::with(&[
        ("parity/base.sk", "val zero : int\nval is_zero (n: int) : bool = n == zero"),
        ("parity/even.sk", "val even (n: int) : bool = is_zero n || odd (n - 1)"),
        ("parity/odd.sk", "val odd (n: int) : bool = not (is_zero n) && even (n - 1)"),
        ("parity.impl.sk", "val zero : int = 0\nval main (n: int) : bool = even n"),
        ("apart/a.sk", "val a : int = 1\nval main (n: int) : int = b + a"),
        ("apart/b.sk", "val a : int = 1\nval b : int = 2\nval main (n: int) : int = b + a"),
    ]);
    ["parity/even.sk", "parity.impl.sk"].into_iter().for_each(|name| editor.open(name));
    assert_eq!(editor.diagnostics(), NOTHING);
    assert_eq!(editor.find("references", "parity/base.sk", "is_zero").len(), 3);
    assert_eq!(editor.find("definition", "parity/base.sk", "zero"), ["parity.impl.sk:1 zero"]);
    editor.open("apart/a.sk");
    assert_eq!(editor.diagnostics(), ["apart/a.sk:2 b: unknown term `b`"]);
}

#[test]
fn a_file_outside_any_workspace_finds_its_neighbours() {
    let mut editor = Editor::start(Folder::with(&LANGUAGE), false, json!({}));
    editor.open("terms.sk");
    assert_eq!(editor.find("references", "terms.sk", "Var").len(), 3);

    let document = json!({"uri": "untitled:Untitled-1", "languageId": "skel", "version": 1, "text": "val x : int = y"});
    editor.connection.notify("textDocument/didOpen", json!({"textDocument": document}));
    let news = editor.connection.receive();
    assert_eq!(news["params"]["uri"], "untitled:Untitled-1");
    assert!(
        news["params"]["diagnostics"][0]["message"]
            .as_str()
            .unwrap()
            .starts_with("unknown term `y`")
    );
}

#[test]
fn an_import_may_be_deleted_and_come_back() {
    let watches = json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}});
    let mut editor = Editor::start(Folder::with(&LANGUAGE), true, watches);
    assert_eq!(editor.connection.receive()["method"], "client/registerCapability");
    editor.open("lang.sk");
    assert_eq!(editor.diagnostics(), NOTHING);
    std::fs::remove_file(editor.folder.path("terms.sk")).unwrap();
    let changes = json!([{"uri": editor.document("terms.sk")["uri"], "type": 3}]);
    editor.connection.notify("workspace/didChangeWatchedFiles", json!({"changes": changes}));
    assert_eq!(editor.diagnostics(), ["lang.sk:1 terms: cannot find the module `terms`"]);
    assert_eq!(editor.find("definition", "lang.sk", "eval (s, e1)"), ["lang.sk:14 eval"]);
    // An editor that watches nothing says nothing.
    editor.folder.write("terms.sk", LANGUAGE[1].1);
    assert_eq!(editor.diagnostics(), NOTHING);
}

#[test]
fn every_bundled_file_is_sound_when_it_is_opened_alone() {
    let mut folders = BTreeSet::new();
    for bundled in skel_semantics::all().iter().filter(|it| folders.insert(it.folder)) {
        let mut editor = Editor::on_bundled(bundled.name);
        editor.close(&format!("{}.sk", bundled.name));
        for file in bundled.files.iter().filter(|file| file.path.ends_with(".sk")) {
            editor.open(file.path);
            assert_eq!(editor.diagnostics(), NOTHING, "{}", file.path);
            editor.close(file.path);
        }
    }
}
