//! Hover, navigation, symbols and colours, beside declarations that are broken.

use serde_json::json;

use super::editor::{Editor, each, items};
use super::{LANGUAGE, broken_language};
use crate::support::Folder;

#[test]
fn hover_gives_the_type_and_the_documentation() {
    let mut editor = broken_language();
    let places = [
        "read (s, x)",
        "‸v1 + v2",
        "(s: ‸state)",
        "next ‸x",
        "=‸@ eval",
        "‸value = v",
        "open ‸terms",
        "‸half",
    ];
    let mut hovers = Vec::from(places.map(|place| editor.hover("lang.sk", place)));
    hovers.extend(["map_get", "-> ‸Var x"].map(|place| editor.hover("lang.impl.sk", place)));
    insta::assert_snapshot!(hovers.join("\n---\n"), @r"
    ```skel
    val read : (state, name) -> int
    ```

    Fails for a variable that `write` never set.

    Unspecified, and defined in lang.impl.sk.
    ---
    ```skel
    v1 : int
    ```
    ---
    ```skel
    type state
    type state = map<name, int>
    ```

    The values of the variables.

    Unspecified, and defined in lang.impl.sk.
    ---
    ```skel
    x : a
    ```
    ---
    ```skel
    binder @ = bind
    val bind<a, b> : (a, a -> b) -> b
    ```
    ---
    ```skel
    value : int
    ```
    ---
    ```skel
    (* terms.sk *)
    ```

    The syntax.
    ---
    ```skel
    val half : int -> int
    ```
    ---
    ```skel
    val map_get<k, v> : (map<k, v>, k) -> v
    (* here (map<name, int>, name) -> int *)
    ```

    No result for a missing key.
    ---
    ```skel
    Var : name -> expr
    ```

    A variable.
    ");
    assert_eq!(editor.hover("lang.sk", "The ‸values"), "");
}

#[test]
fn hover_on_a_rule_gives_its_inference_rule_and_its_steps() {
    let mut editor = Editor::with(&LANGUAGE);
    let hover = editor.hover("lang.sk", "‸| Plus");
    insta::assert_snapshot!(hover, @r"
    **Rule**

    ```text
      ⟨s, e1⟩ ⇓ v1    ⟨s, e2⟩ ⇓ v2    v1 + v2 = v
      ─────────────────────────────────────────── Plus (sums += 1)
                   ⟨s, e1 + e2⟩ ⇓ v
    ```

    **Textbook steps**

    ```text
           s ⊢ e1 → e1'
      ────────────────────── Plus-1
      s ⊢ e1 + e2 → e1' + e2

           s ⊢ e2 → e2'
      ────────────────────── Plus-2
      s ⊢ v1 + e2 → v1 + e2'

        v1 + v2 = v
      ─────────────── Plus-3 (sums += 1)
      s ⊢ v1 + v2 → v
    ```
    ");
    assert!(editor.hover("lang.sk", "| ‸Plus").ends_with(&hover));
    editor.replace("lang.sk", "steps = 0)", "steps = ");
    assert_eq!(editor.diagnostics().len(), 1);
    assert_eq!(editor.hover("lang.sk", "‸| Plus"), hover);
}

#[test]
fn the_rules_of_a_hover_are_those_of_the_command() {
    for (name, place) in [("imp", "‸| While (e, c"), ("lox", "‸| Or (a, b)")] {
        let mut editor = Editor::on_bundled(name);
        let file = format!("{name}.sk");
        let hover = editor.hover(&file, place);
        let blocks = Vec::from_iter(
            hover.split("```text\n").skip(1).map(|it| it.split("\n```").next().unwrap()),
        );
        assert_eq!(blocks.len(), 2, "{hover}");
        for (block, style) in blocks.into_iter().zip([&[][..], &["--style", "textbook"]]) {
            let all =
                editor.folder.skel(&[&["rules", &file, "--procedures"], style].concat()).success();
            assert!(block.split("\n\n").count() > 1 && block.len() * 2 < all.len(), "{block}");
            block.split("\n\n").for_each(|rule| assert!(all.contains(rule), "{rule}"));
        }
    }
}

#[test]
fn hooks_and_the_spelling_of_2022_are_read_alike() {
    let text = "type t := unit
type signal = | Wait | Twice of signal
val flip : t -> t
hook send (l : t, s : signal) matching s : t =
| Wait -> l
| Twice inner -> let l1 = send (l, inner) in send (l1, inner)
val both (a: signal) (b: signal) : t =
  branch let Wait = a in flip () or let Twice _ = b in () end
";
    let mut editor = Editor::with(&[("a.sk", text)]);
    assert_eq!(editor.find("references", "a.sk", "matching ‸s"), ["a.sk:4 s", "a.sk:4 s"]);
    assert!(editor.hover("a.sk", "‸both").contains("val both : signal -> signal -> t"));
    assert!(editor.hover("a.sk", "Twice ‸_").contains("_ : signal"));
    assert!(editor.hover("a.sk", "‸| Twice inner").contains("Textbook steps"));
    let second = editor.hover("a.sk", "‸or let");
    assert!(second.contains("Twice") && !second.contains("flip"), "{second}");
}

#[test]
fn a_definition_is_in_the_semantics_and_in_its_instance() {
    let mut editor = broken_language();
    let (declared, defined) = ("lang.sk:6 read", "lang.impl.sk:2 read");
    assert_eq!(editor.find("definition", "lang.sk", "read (s, x)"), [declared, defined]);
    assert_eq!(editor.find("definition", "lang.sk", "val ‸read"), [defined]);
    assert_eq!(editor.find("definition", "lang.impl.sk", "val ‸read"), [declared]);
    assert_eq!(editor.find("implementation", "lang.sk", "read (s, x)"), [defined]);
    assert_eq!(editor.find("definition", "lang.sk", "‸v1 + v2"), ["lang.sk:19 v1"]);
    assert_eq!(editor.find("definition", "lang.sk", "Var x"), ["terms.sk:6 Var"]);
    assert_eq!(editor.find("definition", "lang.sk", "open ‸terms"), ["terms.sk:1"]);
    assert_eq!(editor.find("definition", "lang.impl.sk", "x:‸word"), ["lang.impl.sk:4 word"]);
    assert_eq!(editor.find("typeDefinition", "lang.sk", "(s, ‸e1)"), ["terms.sk:4 expr"]);

    let found = editor.find("definition", "lang.impl.sk", "map_get").remove(0);
    let library = found.split(':').next().unwrap();
    assert!(found.ends_with(" map_get") && library.ends_with("/std.sk"), "{found}");
    editor.open(library);
    assert_eq!(editor.diagnostics().len(), 2);
    assert!(editor.hover(library, "val ‸map_get").contains("val map_get<"));
}

#[test]
fn references_are_found_in_files_that_are_not_open() {
    let mut editor = Editor::with(&[LANGUAGE[1], LANGUAGE[0], LANGUAGE[2]]);
    let all = ["lang.impl.sk:8 Plus", "lang.sk:18 Plus", "terms.sk:7 Plus"];
    assert_eq!(editor.find("references", "terms.sk", "Plus"), all);
    let mut params = editor.at("terms.sk", "Plus");
    params["context"]["includeDeclaration"] = json!(false);
    assert_eq!(items(&editor.ask("references", params)).count(), 2);
    assert_eq!(items(&editor.ask_at("documentHighlight", "terms.sk", "expr")).count(), 3);
}

#[test]
fn symbols_and_folds_follow_the_declarations() {
    let nests =
        json!({"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": true}}});
    let mut editor = Editor::start(Folder::with(&LANGUAGE), true, nests);
    let symbols = editor.ask_at("documentSymbol", "lang.sk", "");
    assert_eq!(
        each(&symbols, "name"),
        ["state", "read", "outcome", "sums", "bind", "@", "eval", "run"]
    );
    assert_eq!(each(&symbols[6]["children"], "name"), ["Number n", "Var x", "Plus (e1, e2)"]);
    assert_eq!(symbols[6]["detail"], "(state, expr) -> int");
    let folds = editor.ask_at("foldingRange", "lang.sk", "");
    assert_eq!(folds, json!([{"startLine": 13, "endLine": 22}, {"startLine": 17, "endLine": 21}]));

    let mut editor = broken_language();
    let symbols = editor.ask_at("documentSymbol", "lang.sk", "");
    assert!(each(&symbols, "name").ends_with(&["half", "odd", "A", "run"]), "{symbols}");
    let found = editor.connection.request("workspace/symbol", json!({"query": "nme"}));
    let found = items(&found["result"])
        .map(|it| editor.show(&it["location"]["uri"], &it["location"]["range"]));
    assert_eq!(Vec::from_iter(found), ["terms.sk:3 name", "terms.sk:5 Number"]);
}

#[test]
fn colours_go_by_meaning() {
    let text = "(** a\n b *) type hook<a> = (of: a) val bad : int = )\nhook f (if : hook<int>) matching if : int = | x -> not x.of 1 \"λ\"";
    let mut editor = Editor::with(&[("a.sk", text)]);
    let legend = editor.greeting["capabilities"]["semanticTokensProvider"]["legend"].clone();
    let tokens = editor.ask_at("semanticTokens/full", "a.sk", "");
    let numbers = Vec::from_iter(items(&tokens["data"]).map(|it| it.as_u64().unwrap() as usize));
    let (mut line, mut column, mut shown) = (0, 0, Vec::new());
    for token in numbers.chunks(5) {
        (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
        let word =
            String::from_iter(text.lines().nth(line).unwrap().chars().skip(column).take(token[2]));
        let modifiers = items(&legend["tokenModifiers"])
            .enumerate()
            .filter(|(bit, _)| (token[4] >> bit) & 1 == 1);
        let names =
            [&legend["tokenTypes"][token[3]]].into_iter().chain(modifiers.map(|(_, it)| it));
        shown.push(format!(
            "{word}: {}",
            Vec::from_iter(names.map(|it| it.as_str().unwrap())).join(" ")
        ));
    }
    insta::assert_snapshot!(shown.join("\n"), @r#"
    (** a: comment documentation
     b *): comment documentation
    type: keyword
    hook: type declaration
    a: typeParameter declaration
    of: property declaration
    a: typeParameter
    val: keyword
    bad: variable declaration readonly
    int: type defaultLibrary
    hook: keyword
    f: function declaration
    if: variable declaration
    hook: type
    int: type defaultLibrary
    matching: keyword
    if: variable
    int: type defaultLibrary
    x: variable declaration
    not: function defaultLibrary
    x: variable
    of: property
    1: number
    "λ": string
    "#);
}
