//! The extension for VS Code: its grammar, on VS Code's own engine, and its package.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use skel_lang::analysis::{Lexeme, lexemes};

use crate::support::{Folder, REPOSITORY, run};

/// They are keywords in some places, which a grammar can only guess.
const CONTEXTUAL: [&str; 9] =
    ["hook", "matching", "of", "left", "right", "nonassoc", "if", "then", "else"];

fn extension() -> PathBuf {
    Path::new(REPOSITORY).join("editors/vscode")
}

/// For each text, its pieces with their innermost scopes.
fn scopes(texts: &[&str]) -> Vec<Vec<(String, String)>> {
    let folder = Folder::new();
    let names = Vec::from_iter((0..texts.len()).map(|number| format!("{number}.sk")));
    names.iter().zip(texts).for_each(|(name, text)| folder.write(name, text));
    let output =
        run(folder.command("node").arg(extension().join("scopes.js")).args(&names)).success();
    output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn the_grammar_agrees_with_the_scanner_on_every_bundled_file() {
    let bundled =
        skel_semantics::all().iter().flat_map(|it| it.files).filter(|it| it.path.ends_with(".sk"));
    let mut files =
        BTreeMap::from_iter(bundled.map(|it| (str::from_utf8(it.bytes).unwrap(), it.path)));
    files.insert(skel_lang::analysis::LIBRARY_TEXT, "std.sk");
    files.insert(include_str!("../../skel-lang/src/front/syntax/sample.sk"), "sample.sk");
    let all = scopes(&Vec::from_iter(files.keys().copied()));
    assert!(all.len() == files.len() && all.len() > 50);
    for ((text, name), pieces) in files.into_iter().zip(all) {
        let by_byte = Vec::from_iter(
            pieces.iter().flat_map(|(piece, scope)| piece.bytes().map(move |_| scope)),
        );
        assert_eq!(by_byte.len(), text.len(), "{name}");
        for (bytes, lexeme) in lexemes(text) {
            let token = &text[bytes.clone()];
            let allowed: &[&str] = match lexeme {
                Lexeme::Documentation => &["comment.block.documentation"],
                Lexeme::Comment => &["comment.block.skel"],
                Lexeme::String => &["string", "constant.character"],
                Lexeme::Number => &["constant.numeric"],
                Lexeme::Label => &["entity.name.section"],
                Lexeme::Keyword => &["keyword.control", "keyword.other", "storage"],
                Lexeme::Word if token.starts_with(char::is_uppercase) => {
                    &["variable.other.enummember", "constant.other"]
                }
                Lexeme::Word if CONTEXTUAL.contains(&token) => {
                    continue;
                }
                Lexeme::Word => &["variable.other.skel", "variable.language", "entity.name"],
                Lexeme::Sign => &[
                    "keyword.operator",
                    "punctuation",
                    "source",
                    "storage.type.function",
                    "constant.numeric",
                ],
                Lexeme::Unclosed => &[],
            };
            for at in [bytes.start, bytes.start + token.trim_end_matches('?').len().max(1) - 1] {
                assert!(
                    allowed.iter().any(|it| by_byte[at].starts_with(it)),
                    "{name}: `{token}` is {}",
                    by_byte[at]
                );
            }
        }
    }
}

#[test]
fn a_word_is_a_keyword_only_where_it_means_one() {
    let text = "(* (* \" *) *) type t = | C of int
hook f (hook : t) matching hook : t = | C end' -> let if =@ m::of in \"a\nval";
    let pieces = scopes(&[text]).remove(0).into_iter();
    let shown = pieces
        .filter(|(_, scope)| !["source", "punctuation"].iter().any(|it| scope.starts_with(it)));
    let shown = shown.map(|(piece, scope)| format!("{piece} {}", scope.trim_end_matches(".skel")));
    insta::assert_snapshot!(Vec::from_iter(shown).join("\n"), @r#"
    (* comment.block
      comment.block
    (* comment.block
     "  comment.block
    *) comment.block
      comment.block
    *) comment.block
    type storage.type
    t entity.name.type
    = keyword.operator
    | keyword.operator
    C variable.other.enummember
    of keyword.other
    int variable.other
    hook storage.type
    f entity.name.function
    hook variable.other
    t variable.other
    matching keyword.other
    hook variable.other
    t variable.other
    = keyword.operator
    | keyword.operator
    C variable.other.enummember
    end' variable.other
    -> keyword.operator.arrow
    let keyword.control
    if variable.other
    = keyword.operator
    @ keyword.operator.binder
    m entity.name.namespace
    of variable.other
    in keyword.control
    " string.quoted.double
    a string.quoted.double
    val storage.type
    "#);
}

#[test]
fn one_command_packages_all_that_the_extension_needs() {
    let folder = Folder::new();
    let mut command = folder.command("npm");
    command
        .current_dir(extension())
        .args(["run", "package", "--", "--out"])
        .arg(folder.path("skel.vsix"));
    run(&mut command).success();
    // A zip file holds the names of its files as they are.
    let archive =
        String::from_utf8_lossy(&std::fs::read(folder.path("skel.vsix")).unwrap()).into_owned();
    let needed = [
        "extension.js",
        "language-configuration.json",
        "syntaxes/skel.tmLanguage.json",
        "node_modules/vscode-languageclient/node.js",
    ];
    for name in needed {
        assert!(archive.contains(&format!("extension/{name}")), "{name}");
    }
    assert!(!archive.contains("node_modules/vscode-textmate"));
}
