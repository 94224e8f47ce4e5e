//! The limits on a file, which let every later pass recurse on the tree.

use std::ops::Range;

use skel_runtime::text::Decoded;

use super::scan::{KEYWORDS, Scan, TokenKind};
use crate::{Diagnostic, Span};

/// The size of one file, once decoded.
pub const MAX_BYTES: usize = 16 << 20;
/// A file that is this long is over the limit in any encoding.
pub(crate) const TOO_MANY_BYTES: usize = 2 * MAX_BYTES + 4;
/// How many brackets, `branch`es, `match`es, `if`s, λs and unfinished `let`s may be open at once.
pub const MAX_NESTING: usize = 1_000;
/// How long the phrases that look flat but nest may be, added up along any path of the tree: lists,
/// maps, operators, projections, arrows, curried arguments and `let`s with a binder.
pub const MAX_CHAIN: usize = 10_000;
/// The tokens of one declaration, whose parse is held in memory all at once.
const MAX_TOKENS: usize = 2_000_000;
/// Reading a number takes quadratic time.
pub(super) const MAX_DIGITS: usize = 100_000;

/// The text of a file, of which no more than [`TOO_MANY_BYTES`] need have been read.
pub(crate) fn decode(bytes: &[u8]) -> Result<Decoded, String> {
    if bytes.len() >= TOO_MANY_BYTES {
        return Err(format!("it is too large; a file may have {} MiB", MAX_BYTES >> 20));
    }
    skel_runtime::text::decode(bytes).map_err(|error| error.to_string())
}

pub(super) fn check_size(file: u32, text: &str) -> Result<(), Diagnostic> {
    if text.len() <= MAX_BYTES {
        return Ok(());
    }
    let start = Span { file, ..Span::default() };
    Err(Diagnostic::error("this file is too large")
        .at(start, "")
        .note(format!("a file may have {} MiB", MAX_BYTES >> 20)))
}

/// Checks the length and nesting of `tokens`, and gives the innermost one that is still open.
pub(super) fn check_tokens(scan: &Scan, tokens: Range<usize>) -> Result<Option<Span>, Diagnostic> {
    // Nothing closes a λ or an `else`, nor a `<` that turns out to compare.
    let is_unclosed = |index: &mut usize| matches!(scan.word(*index), "\\" | "λ" | "else");
    let is_less = |index: &mut usize| scan.word(*index) == "<";
    let mut open = Vec::new();
    for index in tokens.clone().take(MAX_TOKENS) {
        let (word, kind) = (scan.word(index), scan.tokens[index].kind);
        let is_conditional = kind == TokenKind::Conditional;
        let is_name = kind == TokenKind::Word
            && !word.starts_with(|first: char| first.is_uppercase() || first.is_numeric())
            && !KEYWORDS.contains(&word);
        if !is_name && !matches!(word, "," | "*" | "->" | "→" | "::" | "(" | "<" | ">") {
            while open.pop_if(is_less).is_some() {}
        }
        match word {
            "then" | "else" | "if" if !is_conditional => {}
            "(" | "[" | "{" | "<" | "branch" | "match" | "let" | "\\" | "λ" | "if" => {
                open.push(index)
            }
            ">" => _ = open.pop_if(is_less),
            "," | "|" | "or" | "with" | "then" => while open.pop_if(is_unclosed).is_some() {},
            ")" | "]" | "}" | "end" | "in" | "else" => {
                while open.pop_if(|it| is_unclosed(it) || is_less(it)).is_some() {}
                open.pop();
                open.extend(is_conditional.then_some(index));
            }
            _ => {}
        }
        if open.len() > MAX_NESTING {
            return Err(Diagnostic::error("this is nested too deeply")
                .at(scan.tokens[index].span, "")
                .note(format!("a declaration may nest {MAX_NESTING} levels deep")));
        }
    }
    if tokens.len() > MAX_TOKENS {
        return Err(Diagnostic::error("this declaration is too long")
            .at(scan.tokens[tokens.start].span, "")
            .note(format!("a declaration may have {MAX_TOKENS} tokens")));
    }
    while open.pop_if(is_unclosed).is_some() {}
    Ok(open.last().map(|&index| scan.tokens[index].span))
}
