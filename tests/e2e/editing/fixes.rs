//! Quick fixes. What each writes must check.

use serde_json::json;

use super::editor::{Editor, each};
use super::{LANGUAGE, NOTHING};
use crate::support::Folder;

/// Applies the one fix that is offered, and gives its title.
#[track_caller]
fn fix(editor: &mut Editor, name: &str, place: &str) -> String {
    let actions = editor.ask_at("codeAction", name, place);
    let [title] = each(&actions, "title")[..] else { panic!("{actions}") };
    editor.apply(&actions[0]["edit"]);
    title.to_owned()
}

#[test]
fn a_suggestion_is_applied() {
    let mut editor = Editor::with(&LANGUAGE);
    for (right, wrong) in
        [("eval (s, e1)", "evla (s, e1)"), ("Plus", "Plsu"), ("#count sums", "#cuont sums")]
    {
        editor.replace("lang.sk", right, wrong);
        assert_eq!(
            fix(&mut editor, "lang.sk", wrong),
            format!("Change to `{}`", right.split(' ').next().unwrap())
        );
        assert_eq!(editor.text("lang.sk"), LANGUAGE[0].1);
    }
    editor.set("lang.sk", "require terms\nval x : name");
    assert_eq!(fix(&mut editor, "lang.sk", "name"), "Change to `terms::name`");
}

#[test]
fn missing_rules_are_added_in_the_form_of_the_others() {
    let mut editor = Editor::with(&[("a.sk", "")]);
    let procedures = [
        "val f (e: expr) : int =\n  match e with\n  | Z -> 0\n  | S a -> f a (* Last. *)\n  end",
        "val f ((n: int), (e: expr)) : int = match (n, e) with | (_, Z) -> 0 | (_, S a) -> f (n, a) end",
        "hook f (e1 : int, e : expr) matching e : int =\n| Z -> e1\n| S a -> f (e1, a)",
        "val f (e: expr) : int =\n  branch\n    let Z = e in 0\n  or\n    let S a = e in f a\n  end",
        "val f (e: expr) : int = if True then let Z = e in 0 else let S a = e in f a",
    ];
    let heading = "type expr = | Z | S expr | Pair (expr, expr, int) | Stop\n";
    let completed = procedures.map(|procedure| {
        editor.set("a.sk", &format!("{heading}{procedure}"));
        assert_eq!(editor.diagnostics().len(), 1, "{procedure}");
        assert_eq!(fix(&mut editor, "a.sk", "S a"), "Add the 2 missing rules of `f`");
        assert_eq!(editor.diagnostics(), NOTHING);
        editor.text("a.sk").replace(heading, "")
    });
    insta::assert_snapshot!(completed.join("\n\n"), @r"
    val f (e: expr) : int =
      match e with
      | Z -> 0
      | S a -> f a (* Last. *)
      | Pair (e1, e2, i) -> branch end
      | Stop -> branch end
      end

    val f ((n: int), (e: expr)) : int = match (n, e) with | (_, Z) -> 0 | (_, S a) -> f (n, a) | (_, Pair (e1, e2, i)) -> branch end | (_, Stop) -> branch end end

    hook f (e1 : int, e : expr) matching e : int =
    | Z -> e1
    | S a -> f (e1, a)
    | Pair (e2, e3, i) -> branch end
    | Stop -> branch end

    val f (e: expr) : int =
      branch
        let Z = e in 0
      or
        let S a = e in f a
      or
        let Pair (_, _, _) = e in branch end
      or
        let Stop = e in branch end
      end

    val f (e: expr) : int = branch if True then let Z = e in 0 else let S a = e in f a or let Pair (_, _, _) = e in branch end or let Stop = e in branch end end
    ");
    editor.set("a.sk", &format!("{heading}val broken : int = (\n{}", procedures[0]));
    fix(&mut editor, "a.sk", "S a");
    assert!(editor.text("a.sk").ends_with(&completed[0]));
}

const OPEN: &str = "require base
type table<_, _>
val empty<k, v> : table<k, v>
val merge : (base::key, base::key) -> (() -> int) -> ()
";

#[test]
fn what_an_instance_lacks_is_stubbed() {
    let files = [
        ("a.impl.sk", "val zero : int = 0\r\n"),
        ("a.sk", OPEN),
        ("base.sk", "type key val zero : int"),
    ];
    let mut editor = Editor::with(&files);
    assert_eq!(
        fix(&mut editor, "a.impl.sk", ""),
        "Stub the 4 declarations that the instance lacks"
    );
    assert_eq!(editor.diagnostics(), NOTHING);
    assert!(!editor.text("a.impl.sk").replace("\r\n", "").contains('\n'));
    insta::assert_snapshot!(editor.text("a.impl.sk").replace('\r', ""), @r"
    val zero : int = 0

    type key = ()
    type table<a, b> = ()
    val empty<k, v> : table<k, v> = branch end
    val merge ((k1: base::key), (k2: base::key)) (f: () -> int) : () = branch end
    ");
    assert_eq!(editor.ask_at("codeAction", "a.impl.sk", ""), json!([]));
}

#[test]
fn a_stub_makes_the_instance_if_there_is_none() {
    let folder = Folder::with(&[("a.sk", OPEN), ("base.sk", "type key")]);
    let creates = json!({"workspace": {"workspaceEdit": {"resourceOperations": ["create"]}}});
    let mut editor = Editor::start(folder, true, creates);
    let actions = editor.ask_at("codeAction", "a.sk", "val empty");
    assert_eq!(
        each(&actions, "title"),
        ["Stub `empty` in the instance", "Stub the 4 declarations that the instance lacks"]
    );
    let changes = &actions[1]["edit"]["documentChanges"];
    assert_eq!(changes[0], json!({"kind": "create", "uri": editor.document("a.impl.sk")["uri"]}));
    editor.folder.write("a.impl.sk", changes[1]["edits"][0]["newText"].as_str().unwrap());
    editor.folder.skel(&["eval", "a.sk", "(empty : table<int, int>)"]).failure(3);
}
