//! What the language server takes for the diagnostics after an edit.

use std::fs;

use serde_json::{Value, json};
use wait4::Wait4;

use crate::harness::{Bench, Cost};
use connection::{Connection, uri};

#[path = "../tests/e2e/editing/connection.rs"]
mod connection;

/// Text that is typed into a file, again and again with another number for its `N`.
struct Typing<'a> {
    file: &'a str,
    after: &'a str,
    typed: &'a str,
    is_sound: bool,
}

pub fn run(bench: &Bench) {
    fs::create_dir_all(bench.folder.join("editing/long")).expect("a scratch folder can be made");
    let lox = skel_semantics::find("lox").expect("it is bundled").files.iter();
    for file in lox.filter(|file| file.path.ends_with(".sk")) {
        bench.write(&format!("editing/{}", file.path), &String::from_utf8_lossy(file.bytes));
    }
    let long = bench.write("editing/long/rules.sk", &crate::scaling::semantics(1_667));

    let rule = Typing {
        file: "editing/lox.sk",
        after: "| Constant v ->",
        typed: " let _ = N in",
        is_sound: true,
    };
    let half = Typing { typed: " let x = (N,", is_sound: false, ..rule };
    let ty = Typing {
        file: "editing/state.sk",
        after: "open terms",
        typed: " type _tN",
        is_sound: true,
    };
    let sort =
        Typing { file: "editing/syntax.sk", after: "type line = int", typed: " #sort sN", ..ty };
    let long_rule = Typing { file: long, after: "| C800 (a, b) ->", ..rule };
    let long_half = Typing { file: long, after: long_rule.after, ..half };
    for (label, typing, edits) in [
        ("lox, an edit of a rule", &rule, 100),
        ("lox, an edit that leaves a syntax error", &half, 100),
        ("lox, an edit of a type", &ty, 100),
        ("lox, an edit of the notation", &sort, 100),
        ("10,000 lines, an edit of a rule", &long_rule, 10),
        ("10,000 lines, an edit that leaves a syntax error", &long_half, 10),
    ] {
        let (mut cost, opening) = (session(bench, typing, edits), session(bench, typing, 0));
        cost.seconds -= opening.seconds;
        bench.report(label, &cost.scaled(1.0 / edits as f64));
    }
    let (few, many) = (session(bench, &rule, 100), session(bench, &rule, 1_000));
    bench.report_growth("lox, 1,000 edits against 100", &few, &many);
}

/// Opens the file, and waits for the diagnostics of each edit before it makes the next.
fn session(bench: &Bench, typing: &Typing, edits: usize) -> Cost {
    let path = bench.folder.join(typing.file);
    let text = fs::read_to_string(&path).expect("the file has been written");
    assert!(text.contains(typing.after), "{} has no `{}`", typing.file, typing.after);
    let mut connection = Connection::start(&mut bench.skel(&["lsp"]));
    connection.request("initialize", json!({"capabilities": {}}));
    let document = json!({"uri": uri(&path), "languageId": "skel", "version": 0, "text": text});
    connection.notify("textDocument/didOpen", json!({"textDocument": document}));
    assert_eq!(connection.receive()["params"]["diagnostics"], json!([]));
    for version in 1..=edits {
        let typed = typing.after.to_owned() + &typing.typed.replace('N', &version.to_string());
        let document = json!({"uri": uri(&path), "version": version});
        let changes = json!([{"text": text.replacen(typing.after, &typed, 1)}]);
        connection.notify(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": changes}),
        );
        let news = &connection.receive()["params"];
        assert_eq!(news["version"], version);
        assert_eq!(news["diagnostics"] == Value::Array(Vec::new()), typing.is_sound, "{news}");
    }
    connection.leave();
    let used = connection.server.wait4().expect("the server is a child").rusage;
    Cost {
        seconds: (used.utime + used.stime).as_secs_f64(),
        peak_mebibytes: used.maxrss as f64 / f64::from(1 << 20),
        output: String::new(),
    }
}
