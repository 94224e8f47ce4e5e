//! What is shown beside the text: the parameters of a call, and the types that `let`s infer.

use lsp_types::{
    Documentation, InlayHint, InlayHintKind, InlayHintLabel, InlayHintParams, ParameterInformation,
    ParameterLabel, SignatureHelp, SignatureInformation, TextDocumentPositionParams,
};
use skel_lang::analysis::{Kind, Mention};

use crate::workspace::Workspace;

/// A longer type would push the rule out of sight.
const LONGEST_HINT: usize = 30;

pub fn signature(
    workspace: &mut Workspace,
    place: TextDocumentPositionParams,
) -> Option<SignatureHelp> {
    let (view, offset) = workspace.view_at(&place)?;
    let call = view.analysis().call_at(view.file, offset)?;
    // By offsets, since two parameters may read alike. Names and types are ASCII.
    let mut start = call.name.len() as u32 + 2;
    let parameters = call.parameters.iter().map(|parameter| {
        let end = start + parameter.len() as u32;
        let label = ParameterLabel::LabelOffsets([std::mem::replace(&mut start, end + 2), end]);
        ParameterInformation { label, documentation: None }
    });
    let signature = SignatureInformation {
        label: format!("{} ({}) : {}", call.name, call.parameters.join(", "), call.result),
        parameters: Some(parameters.collect()),
        documentation: Some(call.doc).filter(|doc| !doc.is_empty()).map(Documentation::String),
        active_parameter: None,
    };
    let active_parameter = Some(call.position as u32);
    Some(SignatureHelp { signatures: vec![signature], active_signature: Some(0), active_parameter })
}

pub fn types(workspace: &mut Workspace, params: InlayHintParams) -> Option<Vec<InlayHint>> {
    let view = workspace.view(&params.text_document.uri)?;
    let (analysis, text) = (view.analysis(), view.text());
    let shown = view.offset(params.range.start)..=view.offset(params.range.end);
    let is_bare_let = |it: &&Mention| {
        it.declares
            && shown.contains(&it.span.end)
            && analysis.kind(it.symbol) == Kind::Variable
            && text[..it.span.start as usize].trim_end().ends_with("let")
            && text[it.span.end as usize..].trim_start().starts_with('=')
    };
    let hints = analysis.mentions_in(view.file).iter().filter(is_bare_let).filter_map(|mention| {
        let ty =
            Some(analysis.type_of(mention)).filter(|it| it != "_" && it.len() <= LONGEST_HINT)?;
        Some(InlayHint {
            position: view.checked.range(mention.span).end,
            label: InlayHintLabel::String(format!(": {ty}")),
            kind: Some(InlayHintKind::TYPE),
            padding_left: Some(true),
            padding_right: None,
            text_edits: None,
            tooltip: None,
            data: None,
        })
    });
    Some(hints.collect())
}
