//! The shape of files: their symbols, their folds and their white space.

use lsp_types::{
    DocumentSymbolParams, FoldingRange, FoldingRangeKind, FoldingRangeParams, Location, Range,
    SymbolKind, TextDocumentIdentifier, TextEdit, Uri, WorkspaceSymbolParams,
};
use serde::Deserialize;
use serde_json::{Value, json};
use skel_lang::analysis::{Item, Kind, Lexeme, format_edits, lexemes};

use crate::lines::Lines;
use crate::uris;
use crate::workspace::{View, Workspace};

const MOST_SYMBOLS: usize = 1_000;

/// The options of a request to format are left out, since there is one style.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Formatting {
    text_document: TextDocumentIdentifier,
}

pub fn format(workspace: &mut Workspace, params: Formatting) -> Option<Vec<TextEdit>> {
    let text = workspace.documents.text(&uris::path(params.text_document.uri.as_str()))?;
    let lines = Lines::new(&text, workspace.client.encoding);
    Some(
        format_edits(&text)
            .into_iter()
            .map(|(bytes, new)| TextEdit::new(lines.range(bytes), new))
            .collect(),
    )
}

/// As JSON, since the structures of `lsp-types` for symbols have a field that is deprecated.
pub fn document_symbols(
    workspace: &mut Workspace,
    params: DocumentSymbolParams,
) -> Option<Vec<Value>> {
    let view = workspace.view(&params.text_document.uri)?;
    let items = view.analysis().items(view.file);
    if workspace.client.nests_symbols {
        return Some(items.iter().map(|item| nested(&view, item)).collect());
    }
    let all = items.iter().flat_map(|item| {
        [(item, None)]
            .into_iter()
            .chain(item.parts.iter().map(|part| (part, Some(item.name.as_str()))))
    });
    let uri = &params.text_document.uri;
    Some(
        all.map(|(it, owner)| flat(&it.name, it.kind, uri, view.checked.range(it.span), owner))
            .collect(),
    )
}

/// Those that have the letters of the query in order. Those that have it whole come first.
pub fn workspace_symbols(workspace: &mut Workspace, params: WorkspaceSymbolParams) -> Vec<Value> {
    let (query, mut found) = (params.query.to_lowercase(), Vec::new());
    for (path, file) in &workspace.survey(None).files {
        for declared in &file.outline.declared {
            let name = declared.name.to_lowercase();
            let mut letters = name.chars();
            if query.chars().all(|wanted| letters.any(|letter| letter == wanted)) {
                let rank = (name != query, !name.contains(&query));
                found.push((
                    rank,
                    path.clone(),
                    declared.offset,
                    declared.name.clone(),
                    declared.kind,
                ));
            }
        }
    }
    found.sort_by_key(|it| it.0);
    found.truncate(MOST_SYMBOLS);
    let mut symbols = Vec::new();
    for of_file in found.chunk_by(|one, next| one.1 == next.1) {
        let Some(text) = workspace.documents.text(&of_file[0].1) else { continue };
        let (lines, uri) =
            (Lines::new(&text, workspace.client.encoding), workspace.documents.uri(&of_file[0].1));
        symbols.extend(of_file.iter().map(|(_, _, offset, name, kind)| {
            flat(name, *kind, &uri, lines.range(*offset..offset + name.len()), None)
        }));
    }
    symbols
}

pub fn folds(workspace: &mut Workspace, params: FoldingRangeParams) -> Option<Vec<FoldingRange>> {
    let view = workspace.view(&params.text_document.uri)?;
    let blocks =
        view.analysis().blocks(view.file).into_iter().map(|it| (view.checked.range(it), None));
    let comments = (lexemes(view.text()).into_iter())
        .filter(|(_, lexeme)| matches!(lexeme, Lexeme::Comment | Lexeme::Documentation))
        .map(|(bytes, _)| (view.lines().range(bytes), Some(FoldingRangeKind::Comment)));
    let folds = blocks.chain(comments).filter(|(range, _)| range.start.line < range.end.line);
    let folds = folds.map(|(Range { start, end }, kind)| FoldingRange {
        start_line: start.line,
        end_line: end.line,
        kind,
        ..FoldingRange::default()
    });
    Some(folds.collect())
}

fn nested(view: &View, item: &Item) -> Value {
    json!({
        "name": item.name,
        "detail": item.detail.as_deref().unwrap_or_default(),
        "kind": symbol_kind(item.kind),
        "range": view.checked.range(item.span),
        "selectionRange": view.checked.range(item.name_span),
        "children": Vec::from_iter(item.parts.iter().map(|part| nested(view, part))),
    })
}

fn flat(name: &str, kind: Kind, uri: &Uri, range: Range, owner: Option<&str>) -> Value {
    json!({
        "name": name,
        "kind": symbol_kind(kind),
        "location": Location::new(uri.clone(), range),
        "containerName": owner.unwrap_or_default(),
    })
}

fn symbol_kind(kind: Kind) -> SymbolKind {
    match kind {
        Kind::Type | Kind::TypeParameter => SymbolKind::CLASS,
        Kind::Constructor => SymbolKind::ENUM_MEMBER,
        Kind::Field => SymbolKind::FIELD,
        Kind::Function => SymbolKind::FUNCTION,
        Kind::Constant => SymbolKind::CONSTANT,
        Kind::Variable => SymbolKind::VARIABLE,
        Kind::Binder | Kind::Keyword => SymbolKind::OPERATOR,
        Kind::Gauge => SymbolKind::EVENT,
        Kind::Notation => SymbolKind::INTERFACE,
        Kind::Module => SymbolKind::MODULE,
    }
}
