//! Odd text, odd paths and odd messages leave the server running.

use serde_json::{Value, json};

use super::connection::{Connection, framed};
use super::editor::Editor;
use super::{LANGUAGE, NOTHING};
use crate::support::{Folder, SKEL};

#[test]
fn columns_are_right_in_every_encoding() {
    let text = "\u{feff}(* 🦀 *)\r\nval f : int -> int = λx → (* 🦀é *) y\r\n";
    let offers = [
        (json!(null), "utf-16", 36),
        (json!(["utf-7", "utf-8"]), "utf-8", 42),
        (json!(["utf-32", "utf-16"]), "utf-32", 35),
    ];
    for (offered, chosen, column) in offers {
        let (name, capabilities) =
            ("mon café/l'été 100%.sk", json!({"general": {"positionEncodings": offered}}));
        let mut editor = Editor::start(Folder::with(&[(name, text)]), true, capabilities);
        assert_eq!(editor.greeting["capabilities"]["positionEncoding"], chosen);
        editor.open(name);
        assert_eq!(editor.diagnostics(), [format!("{name}:2 y: unknown term `y`")]);
        let range = &editor.connection.notices[0]["params"]["diagnostics"][0]["range"];
        assert_eq!(range["start"], json!({"line": 1, "character": column}));
        editor.replace(name, "é *) y", "🦀 *) x");
        assert_eq!(editor.diagnostics(), NOTHING);
        editor.rename(name, "*) ‸x", "n").unwrap();
        assert_eq!(
            editor.text(name),
            "\u{feff}(* 🦀 *)\r\nval f : int -> int = λn → (* 🦀🦀 *) n\r\n"
        );
    }
}

#[test]
fn a_file_on_the_disk_may_have_another_encoding() {
    let mut editor = Editor::with(&[("a.sk", "open b\nval y : int = x")]);
    editor.folder.write("b.sk", b"(* \xe9 *)\r(* \xe9 *) val x : int");
    let found = editor.ask_at("definition", "a.sk", "= ‸x");
    assert_eq!(found[0]["range"]["start"], json!({"line": 1, "character": 12}));
}

#[test]
fn malformed_messages_are_answered_and_passed_over() {
    let mut editor = Editor::with(&LANGUAGE);
    let code = |response: Value| response["error"]["code"].as_i64().unwrap();
    let connection = &mut editor.connection;
    for (body, id, error) in [
        ("{not json", json!(null), -32700),
        ("[1]", json!(null), -32600),
        (r#"{"id": 1.5, "method": "x"}"#, json!(1.5), -32600),
    ] {
        connection.write(framed(body));
        assert_eq!(code(connection.response(&id)), error);
    }
    connection.write(
        b"noise \xff\r\n\r\nContent-Length: many\r\n\r\n{}Content-Length: 99999999999999\r\n\r\n{}",
    );
    assert_eq!(code(connection.request("no/such", json!({}))), -32601);
    assert_eq!(code(connection.request("textDocument/hover", json!({"position": 3}))), -32602);
    assert_eq!(code(connection.request("initialize", json!({}))), -32600);
    connection.notify("textDocument/didChange", json!(7));
    connection.notify("$/unknown", json!({}));

    let mut params = editor.at("lang.sk", "");
    params["position"] = json!({"line": 4_000_000_000u32, "character": 4_000_000_000u32});
    assert_eq!(editor.ask("hover", params.clone()), Value::Null);
    params["textDocument"]["uri"] =
        json!(format!("file://{}", editor.folder.path("not thére.sk").display()));
    assert_eq!(editor.ask("hover", params), Value::Null);
    assert!(editor.hover("lang.sk", "v1 +").contains("v1 : int"));
}

#[test]
fn a_request_that_is_cancelled_while_it_waits_is_not_served() {
    let mut editor = Editor::on_bundled("lox");
    let params = editor.at("lox.sk", "| Or (a, b)");
    let hover =
        |id: &str| framed(json!({"id": id, "method": "textDocument/hover", "params": params}));
    let cancel = |id: &str| framed(json!({"method": "$/cancelRequest", "params": {"id": id}}));
    // The first keeps the server busy for longer than it takes to read the others.
    editor
        .connection
        .write([hover("first"), hover("second"), cancel("second"), cancel("unknown")].concat());
    assert!(editor.connection.response(&json!("first"))["result"].is_object());
    assert_eq!(editor.connection.response(&json!("second"))["error"]["code"], -32800);
    editor.connection.write(cancel("first"));
    assert_eq!(editor.diagnostics(), NOTHING);
}

#[test]
fn a_session_has_its_stages() {
    let folder = Folder::new();
    let mut connection = Connection::start(folder.command(SKEL).args(["lsp", "--stdio"]));
    assert_eq!(connection.request("shutdown", Value::Null)["error"]["code"], -32002);
    assert_eq!(connection.request("initialize", json!({}))["result"]["serverInfo"]["name"], "skel");
    connection.write("Content-Length: 100\r\n\r\n{");
    drop(connection.server.stdin.take());
    assert_eq!(connection.server.wait().unwrap().code(), Some(1));
}

const AT_A_PLACE: [&str; 5] = ["hover", "completion", "signatureHelp", "definition", "codeAction"];
const OF_A_FILE: [&str; 5] =
    ["documentSymbol", "semanticTokens/full", "formatting", "foldingRange", "inlayHint"];

fn ask_all(editor: &mut Editor, name: &str, offset: usize, methods: &[&str]) {
    for method in methods {
        let mut params = editor.at_offset(name, offset);
        params["range"]["start"] = json!({"line": 0, "character": 0});
        editor.ask(method, params);
    }
    editor.connection.notices.clear();
}

#[test]
fn every_prefix_of_a_file_is_served() {
    // A build without optimisations is twenty times slower.
    let step = if cfg!(debug_assertions) { 23 } else { 1 };
    for (bundled, name) in [("imp", "imp.sk"), ("imp", "imp.impl.sk"), ("lox", "monad.sk")] {
        let bundled = skel_semantics::find(bundled).unwrap();
        let files = bundled
            .files
            .iter()
            .filter(|it| it.path.ends_with(".sk") && !matches!(it.path, "lox.sk" | "syntax.sk"));
        let folder = Folder::new();
        files.for_each(|file| folder.write(file.path, file.bytes));
        let mut editor = Editor::start(folder, false, json!({}));
        editor.open(name);
        let text = editor.text(name);
        for (number, (end, _)) in text.char_indices().step_by(step).enumerate() {
            editor.set(name, &text[..end]);
            ask_all(&mut editor, name, end, &[AT_A_PLACE[number % 5], OF_A_FILE[number / 5 % 5]]);
        }
    }
}

#[test]
fn text_that_is_damaged_at_random_is_served() {
    let sample = include_str!("../../../skel-lang/src/front/syntax/sample.sk");
    let mut editor = Editor::with(&LANGUAGE);
    let mut random = fastrand::Rng::with_seed(1);
    let strangers =
        Vec::from_iter(sample.split_whitespace().chain(["", "\n", "\"", "(*", "\r", "\0", "🦀"]));
    let rounds = std::env::var("SKEL_SEEDS")
        .map_or(if cfg!(debug_assertions) { 40 } else { 400 }, |it| it.parse().unwrap());
    for round in 0..rounds {
        let mut words =
            Vec::from_iter([LANGUAGE[0].1, LANGUAGE[0].1, sample][round % 3].split(' '));
        let mut at = 0;
        for _ in 0..random.usize(1..4) {
            at = random.usize(..words.len());
            words[at] = random.choice(&strangers).unwrap();
        }
        editor.set("lang.sk", &words.join(" "));
        ask_all(
            &mut editor,
            "lang.sk",
            words[..=at].join(" ").len(),
            &[AT_A_PLACE, OF_A_FILE].concat(),
        );
        let rule = editor.text("lang.sk").find("| Plus").unwrap_or(0);
        ask_all(&mut editor, "lang.sk", rule, &["hover", "references"]);
    }
}

#[test]
fn text_that_is_deep_or_long_is_served() {
    let mut editor = Editor::with(&[("a.sk", "")]);
    for (piece, count) in [
        ("(", 999),
        ("(", 5_000),
        ("let x = ", 999),
        ("λ", 5_000),
        ("1+", 10_001),
        (") ", 5_000),
        ("val ", 5_000),
    ] {
        editor.set("a.sk", &format!("val x : int = {}", piece.repeat(count)));
        assert!(!editor.diagnostics().is_empty());
        ask_all(&mut editor, "a.sk", 14 + piece.len() * count, &[AT_A_PLACE, OF_A_FILE].concat());
    }
}
