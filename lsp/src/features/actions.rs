//! Quick fixes: a suggestion of the checker, the rules that are missing, and stubs for an instance.

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CreateFile, DocumentChangeOperation,
    DocumentChanges, OneOf, OptionalVersionedTextDocumentIdentifier, Range, ResourceOp,
    TextDocumentEdit, TextEdit, WorkspaceEdit,
};
use skel_lang::Span;

use super::diagnostics::convert;
use super::workspace_edit;
use crate::workspace::{View, Workspace};

struct Fixer<'a> {
    workspace: &'a Workspace,
    view: &'a View,
    range: Range,
}

pub fn quick_fixes(workspace: &mut Workspace, params: CodeActionParams) -> Option<Vec<CodeAction>> {
    let is_wanted = |kinds: &Vec<_>| {
        kinds.contains(&CodeActionKind::QUICKFIX) || kinds.contains(&CodeActionKind::EMPTY)
    };
    if !params.context.only.as_ref().is_none_or(is_wanted) {
        return Some(Vec::new());
    }
    let view = &workspace.view(&params.text_document.uri)?;
    let fixer = Fixer { workspace, view, range: params.range };
    Some(fixer.suggestions().chain(fixer.missing_rules()).chain(fixer.stubs()).collect())
}

impl Fixer<'_> {
    fn suggestions(&self) -> impl Iterator<Item = CodeAction> {
        self.view.analysis().diagnostics().iter().filter_map(|diagnostic| {
            let (span, text) =
                (diagnostic.span().filter(|&it| self.is_near(it))?, diagnostic.suggestion()?);
            Some(CodeAction {
                diagnostics: Some(vec![convert(self.workspace, &self.view.checked, diagnostic)]),
                is_preferred: Some(true),
                ..action(
                    format!("Change to `{text}`"),
                    self.edit(span.file, [(span, text.to_owned())])?,
                )
            })
        })
    }

    fn missing_rules(&self) -> impl Iterator<Item = CodeAction> {
        let (analysis, file) = (self.view.analysis(), self.view.file);
        analysis.missing_rules(file).filter(|it| self.is_near(it.declaration)).filter_map(
            move |missing| {
                let title = match &missing.constructors[..] {
                    [only] => format!("Add the missing rule for `{only}`"),
                    all => format!(
                        "Add the {} missing rules of `{}`",
                        all.len(),
                        analysis.slice(missing.name)
                    ),
                };
                let insertions = missing
                    .insertions
                    .into_iter()
                    .map(|(at, text)| (Span { file, start: at, end: at }, text));
                let warnings =
                    analysis.diagnostics().iter().filter(|it| it.span() == Some(missing.name));
                Some(CodeAction {
                    diagnostics: Some(
                        warnings
                            .map(|it| convert(self.workspace, &self.view.checked, it))
                            .collect(),
                    ),
                    ..action(title, self.edit(file, insertions)?)
                })
            },
        )
    }

    /// Anywhere in the instance, for all that it lacks. On a name that is unspecified, for that too.
    fn stubs(&self) -> Vec<CodeAction> {
        let (analysis, file) = (self.view.analysis(), self.view.file);
        let here =
            analysis.mentions_in(file).iter().filter(|it| it.declares && self.is_near(it.span));
        let here =
            analysis.mention_at(file, self.view.offset(self.range.start)).into_iter().chain(here);
        let here = here.map(|it| it.symbol).find(|&it| analysis.is_unspecified(it));
        if here.is_none() && !analysis.is_instance(file) {
            return Vec::new();
        }
        let all = analysis.stubs();
        let own = all.iter().filter(|(symbol, _)| Some(*symbol) == here && all.len() > 1);
        let choices = own.map(std::slice::from_ref).chain([&all[..]]);
        let actions = choices.filter_map(|stubs| {
            let title = match stubs {
                [] => return None,
                [(only, _)] => format!("Stub `{}` in the instance", analysis.name(*only)),
                _ => format!("Stub the {} declarations that the instance lacks", stubs.len()),
            };
            Some(action(
                title,
                self.add_to_instance(stubs.iter().flat_map(|(_, it)| [it, "\n"]).collect())?,
            ))
        });
        actions.collect()
    }

    fn add_to_instance(&self, text: String) -> Option<WorkspaceEdit> {
        let analysis = self.view.analysis();
        if let Some(file) = analysis.instance_file() {
            let (old, end) = (analysis.text(file), analysis.text(file).len() as u32);
            let gap = match old {
                "" => "",
                _ if old.ends_with('\n') => "\n",
                _ => "\n\n",
            };
            return self.edit(file, [(Span { file, start: end, end }, format!("{gap}{text}"))]);
        }
        // The last file that a load looks for is the instance.
        let path = analysis.looked_for().last().filter(|_| self.workspace.client.creates_files)?;
        let uri = path.parent()?.is_dir().then(|| self.workspace.documents.uri(path))?;
        let creation = CreateFile { uri: uri.clone(), options: None, annotation_id: None };
        let operations = vec![
            DocumentChangeOperation::Op(ResourceOp::Create(creation)),
            DocumentChangeOperation::Edit(TextDocumentEdit {
                text_document: OptionalVersionedTextDocumentIdentifier { uri, version: None },
                edits: vec![OneOf::Left(TextEdit::new(Range::default(), text))],
            }),
        ];
        Some(WorkspaceEdit {
            document_changes: Some(DocumentChanges::Operations(operations)),
            ..WorkspaceEdit::default()
        })
    }

    /// With the line ends of the file.
    fn edit(
        &self,
        file: u32,
        edits: impl IntoIterator<Item = (Span, String)>,
    ) -> Option<WorkspaceEdit> {
        let analysis = self.view.analysis();
        let line_end = if analysis.text(file).contains("\r\n") { "\r\n" } else { "\n" };
        let edits = edits.into_iter().map(|(span, text)| {
            TextEdit::new(self.view.checked.range(span), text.replace('\n', line_end))
        });
        Some(workspace_edit([(
            self.workspace.documents.uri(analysis.path(file)?),
            edits.collect(),
        )]))
    }

    /// Whether `span` shares a line with the range, which may be just the cursor.
    fn is_near(&self, span: Span) -> bool {
        let own = self.view.checked.range(span);
        span.file == self.view.file
            && own.start.line <= self.range.end.line
            && self.range.start.line <= own.end.line
    }
}

fn action(title: String, edit: WorkspaceEdit) -> CodeAction {
    CodeAction {
        title,
        kind: Some(CodeActionKind::QUICKFIX),
        edit: Some(edit),
        ..CodeAction::default()
    }
}
