//! What the server does, each request a function of the workspace.

pub mod actions;
pub mod colours;
pub mod completion;
pub mod diagnostics;
pub mod hints;
pub mod hover;
pub mod layout;
pub mod navigation;
pub mod rename;
pub mod rules;

use lsp_types::{TextEdit, Uri, WorkspaceEdit};

fn workspace_edit(changes: impl IntoIterator<Item = (Uri, Vec<TextEdit>)>) -> WorkspaceEdit {
    WorkspaceEdit::new(changes.into_iter().collect())
}
