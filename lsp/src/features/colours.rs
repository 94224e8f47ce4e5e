//! A colour for every token, so that an editor needs no grammar of its own.

use lsp_types::{Position, SemanticToken, SemanticTokens, SemanticTokensParams};
use skel_lang::analysis::{Analysis, Kind, Lexeme, Mention, lexemes};

use crate::workspace::Workspace;

pub const TYPES: [&str; 14] = [
    "type",
    "typeParameter",
    "enumMember",
    "property",
    "function",
    "variable",
    "operator",
    "event",
    "macro",
    "namespace",
    "keyword",
    "number",
    "string",
    "comment",
];
pub const MODIFIERS: [&str; 4] = ["declaration", "readonly", "defaultLibrary", "documentation"];

/// They are keywords wherever they are no names.
const CONTEXTUAL: [&str; 6] = ["hook", "matching", "of", "left", "right", "nonassoc"];

/// A type, and whether it has each of the modifiers.
type Colour = (&'static str, [bool; MODIFIERS.len()]);

pub fn tokens(workspace: &mut Workspace, params: SemanticTokensParams) -> Option<SemanticTokens> {
    let view = workspace.view(&params.text_document.uri)?;
    let (mut data, mut previous) = (Vec::new(), Position::default());
    for (bytes, lexeme) in lexemes(view.text()) {
        let mention = view.analysis().mention_at(view.file, bytes.start as u32);
        let colour = match mention.filter(|it| it.span.start as usize == bytes.start) {
            Some(mention) if lexeme != Lexeme::String => Some(of_name(view.analysis(), mention)),
            _ => of_token(lexeme, &view.text()[bytes.clone()]),
        };
        let Some((name, modifiers)) = colour else { continue };
        for part in view.lines().split(bytes).filter(|part| !part.is_empty()) {
            let lsp_types::Range { start, end } = view.lines().range(part);
            let margin = if start.line == previous.line { previous.character } else { 0 };
            data.push(SemanticToken {
                delta_line: start.line - previous.line,
                delta_start: start.character - margin,
                length: end.character - start.character,
                token_type: TYPES.iter().position(|it| *it == name)? as u32,
                token_modifiers_bitset: modifiers
                    .iter()
                    .rfold(0, |bits, &it| bits * 2 + u32::from(it)),
            });
            previous = start;
        }
    }
    Some(SemanticTokens { result_id: None, data })
}

fn of_name(analysis: &Analysis, mention: &Mention) -> Colour {
    let kind = analysis.kind(mention.symbol);
    let name = match kind {
        Kind::Type => "type",
        Kind::TypeParameter => "typeParameter",
        Kind::Constructor => "enumMember",
        Kind::Field => "property",
        Kind::Function => "function",
        Kind::Constant | Kind::Variable => "variable",
        Kind::Binder => "operator",
        Kind::Gauge => "event",
        Kind::Notation => "macro",
        Kind::Module => "namespace",
        Kind::Keyword => "keyword",
    };
    (
        name,
        [mention.declares, kind == Kind::Constant, analysis.is_of_library(mention.symbol), false],
    )
}

fn of_token(lexeme: Lexeme, text: &str) -> Option<Colour> {
    let name = match lexeme {
        Lexeme::Keyword => "keyword",
        Lexeme::Word if CONTEXTUAL.contains(&text) => "keyword",
        Lexeme::Word if text.starts_with(char::is_uppercase) => "enumMember",
        Lexeme::Sign if matches!(text, "\\" | "λ") => "keyword",
        Lexeme::Word | Lexeme::Sign => return None,
        Lexeme::Number => "number",
        Lexeme::String | Lexeme::Label => "string",
        Lexeme::Unclosed if text.starts_with('"') => "string",
        Lexeme::Comment | Lexeme::Documentation | Lexeme::Unclosed => "comment",
    };
    Some((name, [false, false, false, lexeme == Lexeme::Documentation]))
}
