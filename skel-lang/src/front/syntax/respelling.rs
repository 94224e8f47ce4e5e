//! Shows today's form of a declaration in a spelling of Skel that is not read:
//! `term f: (a: t) → u =` or `val f: a:t → u =`.

use std::ops::Range;

use super::scan::{Scan, TokenKind};
use crate::Diagnostic;

/// A longer header is not shown again.
const MOST_TOKENS: usize = 300;

/// For a syntax error in `declaration`, at the token numbered `fault`.
pub(super) fn respelling(
    scan: &Scan,
    declaration: Range<usize>,
    fault: usize,
) -> Option<Diagnostic> {
    let is_term = |&at: &usize| {
        scan.word(at) == "term"
            && scan.starts_line(scan.tokens[at].span)
            && scan.tokens.get(at + 1).is_some_and(|name| name.kind == TokenKind::Word)
            && matches!(scan.word(at + 2), ":" | "<" | "(")
    };
    let earlier = (declaration.start..declaration.end.min(fault + 1)).rev().take(MOST_TOKENS);
    let start = (earlier.take_while(|&at| at == fault || scan.word(at) != "="))
        .find(|at| is_term(at) || scan.word(*at) == "val")?;
    let end = (start + 1..declaration.end).find(|at| is_term(at) || scan.word(*at) == "=");
    let header =
        Some(start + 1..end.unwrap_or(declaration.end)).filter(|it| it.len() < MOST_TOKENS)?;
    let has_body = scan.word(header.end) == "=" && header.end < declaration.end;

    let colon = split(scan, header.clone(), &[":"])[0].end;
    let name = text(scan, header.start..colon);
    let ty = (colon + 1).min(header.end)..header.end;
    let parts = split(scan, ty.clone(), &["->", "→"]);
    let is_named = |part: &&Range<usize>| (*part).clone().any(|at| scan.word(at) == ":");
    let named = parts[..parts.len() - 1].iter().take_while(is_named).count();
    let word = scan.word(start);
    let message = match (word, named) {
        ("val", 0) => return None,
        ("val", _) => "a type does not name its parameters",
        _ => "a term is declared with `val`",
    };
    let today = if has_body {
        let parameters = parts[..named].iter().map(|part| match scan.word(part.start) {
            "(" => format!(" {}", text(scan, part.clone())),
            _ => format!(" ({}: {})", scan.word(part.start), text(scan, part.start + 2..part.end)),
        });
        let result = text(scan, parts[named].start..ty.end);
        format!("val {name}{} : {result} = …", String::from_iter(parameters))
    } else {
        let is_label = |at: usize| scan.word(at) == ":" || scan.word(at + 1) == ":";
        format!("val {name} : {}", text(scan, ty.filter(|&at| !is_label(at))))
    };
    let span = scan.tokens[start].span.to(scan.tokens[header.end - 1].span);
    let error = Diagnostic::error(message).at(span, "this is an older spelling of Skel");
    Some(error.note(format!("write `{today}`")))
}

/// The runs of `tokens` between those `separators` that are outside all brackets.
fn split(scan: &Scan, tokens: Range<usize>, separators: &[&str]) -> Vec<Range<usize>> {
    let (mut parts, mut start, mut depth) = (Vec::new(), tokens.start, 0);
    for at in tokens.clone() {
        match scan.word(at) {
            "(" | "<" => depth += 1,
            ")" | ">" => depth -= 1,
            word if depth == 0 && separators.contains(&word) => {
                parts.push(std::mem::replace(&mut start, at + 1)..at);
            }
            _ => {}
        }
    }
    parts.push(start..tokens.end);
    parts
}

/// Tokens of a header, spaced as usual.
fn text(scan: &Scan, tokens: impl Iterator<Item = usize>) -> String {
    let (mut text, mut previous) = (String::new(), "(");
    for word in tokens.map(|at| scan.word(at)) {
        let is_tight = matches!(previous, "(" | "<" | "::")
            || matches!(word, ")" | "<" | ">" | "," | ":" | "::");
        text.extend([if is_tight { "" } else { " " }, word]);
        previous = word;
    }
    text
}
