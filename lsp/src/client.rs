//! What the client can do, and what the server says of itself.

use std::path::PathBuf;

use serde_json::{Value, json};

use crate::features::colours;
use crate::lines::Encoding;
use crate::uris;

/// It is read field by field, so that one odd capability does not cost the session.
#[derive(Clone, Copy)]
pub struct Client {
    pub encoding: Encoding,
    pub reads_markdown: bool,
    pub nests_symbols: bool,
    pub creates_files: bool,
    pub watches_files: bool,
}

impl Client {
    /// From the parameters of `initialize`, with the answer to it.
    pub fn greet(parameters: &Value) -> (Client, Value) {
        let capability = |path: &str| parameters["capabilities"].pointer(path);
        let has = |path| capability(path) == Some(&Value::Bool(true));
        let list = |path| capability(path).and_then(Value::as_array);
        // Neovim and clangd agreed on `offsetEncoding` before the protocol had a way.
        let offered = list("/general/positionEncodings").or(list("/offsetEncoding"));
        let known = |name: &Value| Encoding::ALL.into_iter().find(|(known, _)| name == known);
        let (name, encoding) =
            offered.into_iter().flatten().find_map(known).unwrap_or(("utf-16", Encoding::Utf16));
        let client = Client {
            encoding,
            reads_markdown: list("/textDocument/hover/contentFormat")
                .is_none_or(|formats| formats.contains(&json!("markdown"))),
            nests_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            creates_files: list("/workspace/workspaceEdit/resourceOperations")
                .is_some_and(|operations| operations.contains(&json!("create"))),
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
        };
        let mut answer = json!({
            "capabilities": capabilities(name, has("/textDocument/rename/prepareSupport")),
            "serverInfo": {"name": "skel", "version": env!("CARGO_PKG_VERSION")},
        });
        if list("/offsetEncoding").is_some() {
            answer["offsetEncoding"] = json!(name);
        }
        (client, answer)
    }
}

/// The folders of the workspace, from the parameters of `initialize`.
pub fn roots(parameters: &Value) -> Vec<PathBuf> {
    let folders = parameters["workspaceFolders"].as_array().into_iter().flatten();
    let named = folders.map(|folder| &folder["uri"]).chain([&parameters["rootUri"]]);
    let mut roots = Vec::from_iter(named.filter_map(Value::as_str).map(uris::path));
    roots.sort();
    roots.dedup();
    roots
}

fn capabilities(encoding: &str, prepares_rename: bool) -> Value {
    json!({
        "positionEncoding": encoding,
        "textDocumentSync": {"openClose": true, "change": 2, "save": {"includeText": false}},
        "hoverProvider": true,
        "definitionProvider": true,
        "declarationProvider": true,
        "implementationProvider": true,
        "typeDefinitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "renameProvider": if prepares_rename { json!({"prepareProvider": true}) } else { json!(true) },
        "completionProvider": {"triggerCharacters": [".", ":", "#"]},
        "signatureHelpProvider": {"triggerCharacters": ["(", ","]},
        "documentSymbolProvider": true,
        "workspaceSymbolProvider": true,
        "documentFormattingProvider": true,
        "foldingRangeProvider": true,
        "inlayHintProvider": true,
        "codeActionProvider": {"codeActionKinds": ["quickfix"]},
        "semanticTokensProvider": {
            "legend": {"tokenTypes": colours::TYPES, "tokenModifiers": colours::MODIFIERS},
            "full": true,
        },
        "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
    })
}
