//! The errors and warnings of the projects of the open documents.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, PublishDiagnosticsParams, Uri,
};

use crate::project::Checked;
use crate::workspace::Workspace;

/// What the client shows.
#[derive(Default)]
pub struct Published {
    /// Of the files that have any.
    shown: BTreeMap<PathBuf, (Uri, Vec<Diagnostic>)>,
    /// A client may wait for word on a document that it has changed, even if nothing is new.
    owed: BTreeSet<PathBuf>,
}

impl Published {
    pub fn owe(&mut self, path: PathBuf) {
        self.owed.insert(path);
    }

    pub fn news(&mut self, workspace: &mut Workspace) -> Vec<PublishDiagnosticsParams> {
        let owed = std::mem::take(&mut self.owed);
        let old = std::mem::replace(&mut self.shown, current(workspace));
        let paths = BTreeSet::from_iter(old.keys().chain(self.shown.keys()).chain(&owed));
        let changed =
            paths.into_iter().filter(|&it| owed.contains(it) || old.get(it) != self.shown.get(it));
        let news = changed.map(|path| {
            let cleared =
                || old.get(path).map_or_else(|| workspace.documents.uri(path), |it| it.0.clone());
            let (uri, diagnostics) =
                self.shown.get(path).cloned().unwrap_or_else(|| (cleared(), Vec::new()));
            let version = workspace.documents.open.get(path).map(|document| document.version);
            PublishDiagnosticsParams { uri, diagnostics, version }
        });
        news.collect()
    }
}

/// An open file has those of its own project, and any other those of all that it is part of.
fn current(workspace: &mut Workspace) -> BTreeMap<PathBuf, (Uri, Vec<Diagnostic>)> {
    let mut all: BTreeMap<PathBuf, (Uri, Vec<Diagnostic>)> = BTreeMap::new();
    let mut seen = BTreeSet::new();
    for uri in Vec::from_iter(workspace.documents.open.values().map(|it| it.uri.clone())) {
        let Some(view) = workspace.view(&uri) else { continue };
        for diagnostic in view.analysis().diagnostics() {
            let file = diagnostic.span().map_or(view.file, |span| span.file);
            let Some(path) = view.analysis().path(file) else { continue };
            let is_others = file != view.file && workspace.documents.open.contains_key(path);
            if !is_others
                && seen.insert((
                    path.to_owned(),
                    diagnostic.span().map(|it| it.start),
                    diagnostic.message().to_owned(),
                ))
            {
                let entry = all.entry(path.to_owned());
                let (_, own) = entry.or_insert_with(|| (workspace.documents.uri(path), Vec::new()));
                own.push(convert(workspace, &view.checked, diagnostic));
            }
        }
    }
    all
}

pub fn convert(
    workspace: &Workspace,
    checked: &Checked,
    found: &skel_lang::Diagnostic,
) -> Diagnostic {
    let (own, others): (Vec<_>, Vec<_>) =
        found.labels().partition(|(span, _)| Some(*span) == found.span());
    let remarks =
        own.iter().map(|(_, label)| *label).chain(found.notes().iter().map(String::as_str));
    let lines = [found.message()].into_iter().chain(remarks).filter(|line| !line.is_empty());
    let related = Vec::from_iter(others.into_iter().filter_map(|(span, label)| {
        let location = workspace.location(checked, span)?;
        Some(DiagnosticRelatedInformation { location, message: label.to_owned() })
    }));
    Diagnostic {
        range: found.span().map(|span| checked.range(span)).unwrap_or_default(),
        severity: Some(match found.is_error() {
            true => DiagnosticSeverity::ERROR,
            false => DiagnosticSeverity::WARNING,
        }),
        source: Some("skel".to_owned()),
        message: Vec::from_iter(lines).join("\n"),
        related_information: Some(related).filter(|it| !it.is_empty()),
        ..Diagnostic::default()
    }
}
