//! The names that may be written at the cursor.

use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionParams, CompletionTextEdit, Documentation,
    TextEdit,
};
use skel_lang::analysis::{Kind, is_name_of};

use crate::survey::is_instance;
use crate::workspace::{View, Workspace};

pub fn completions(
    workspace: &mut Workspace,
    params: CompletionParams,
) -> Option<Vec<CompletionItem>> {
    let (view, offset) = workspace.view_at(&params.text_document_position)?;
    // The first colon of `::` triggers too, and so does that of every annotation.
    let trigger = params.context.and_then(|context| context.trigger_character);
    if trigger.is_some_and(|it| it == ":") && !view.text()[..offset as usize].ends_with("::") {
        return None;
    }
    let (word, all) = view.analysis().completions(view.file, offset, || modules(workspace, &view));
    let range = view.lines().range(word);
    let items = all.into_iter().enumerate().map(|(rank, it)| CompletionItem {
        kind: Some(item_kind(it.kind)),
        detail: it.detail,
        documentation: Some(it.doc).filter(|doc| !doc.is_empty()).map(Documentation::String),
        sort_text: Some(format!("{rank:06}")),
        text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(range, it.name.clone()))),
        label: it.name,
        ..CompletionItem::default()
    });
    Some(items.collect())
}

/// The files beside this one, as an import names them.
fn modules(workspace: &Workspace, view: &View) -> Vec<String> {
    let Some(path) = view.analysis().path(view.file) else { return Vec::new() };
    let others = workspace
        .files_in(path.parent().unwrap_or(path))
        .filter(|it| *it != path && !is_instance(it));
    let names = others.filter_map(|it| Some(it.file_stem()?.to_str()?.replace('-', "_")));
    names.filter(|name| is_name_of(Kind::Module, name)).collect()
}

fn item_kind(kind: Kind) -> CompletionItemKind {
    match kind {
        Kind::Type => CompletionItemKind::CLASS,
        Kind::TypeParameter => CompletionItemKind::TYPE_PARAMETER,
        Kind::Constructor => CompletionItemKind::ENUM_MEMBER,
        Kind::Field => CompletionItemKind::FIELD,
        Kind::Function => CompletionItemKind::FUNCTION,
        Kind::Constant => CompletionItemKind::CONSTANT,
        Kind::Variable => CompletionItemKind::VARIABLE,
        Kind::Binder => CompletionItemKind::OPERATOR,
        Kind::Gauge => CompletionItemKind::EVENT,
        Kind::Notation => CompletionItemKind::INTERFACE,
        Kind::Module => CompletionItemKind::MODULE,
        Kind::Keyword => CompletionItemKind::KEYWORD,
    }
}
