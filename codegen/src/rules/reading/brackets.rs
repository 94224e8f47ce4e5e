//! Whether a value needs brackets inside a term. No grammar says, since no program has one there,
//! so its neighbours decide.

use skel_runtime::text::{Token, TokenKind};

const OPENING: [char; 5] = ['(', '[', '{', '⟨', '⌊'];
const CLOSING: [char; 5] = [')', ']', '}', '⟩', '⌋'];

pub(super) fn are_needed(before: &[Token], value: &[Token], after: &[Token]) -> bool {
    let is_shown = |token: &&Token| token.kind != TokenKind::Space;
    let (before, after) = (before.iter().rfind(is_shown), after.iter().find(is_shown));
    let is_operand = |token: &Token, edge: &[char]| match token.kind {
        TokenKind::Keyword => false,
        TokenKind::Symbol => token.text.contains(edge),
        _ => true,
    };
    let is_juxtaposed = before.is_some_and(|token| is_operand(token, &CLOSING))
        || after.is_some_and(|token| is_operand(token, &OPENING));
    let is_fence = |token: &Token, edge: &[char]| {
        token.kind == TokenKind::Keyword
            || token.text.contains(edge)
            || token.text.contains([',', ';'])
    };
    let is_fenced = before.is_none_or(|token| is_fence(token, &OPENING))
        && after.is_none_or(|token| is_fence(token, &CLOSING));
    match value {
        [only] => is_juxtaposed && only.text.starts_with('-'),
        _ if is_enclosed(value) => false,
        _ => is_juxtaposed || (!is_fenced && is_open(value)),
    }
}

/// Whether an operator beside it could be taken to bind a part of it.
pub(super) fn is_open(value: &[Token]) -> bool {
    let is_applied = |rest: &[Token]| matches!(rest, [_, argument @ ..] if !is_open(argument));
    match value {
        [] | [_] => false,
        [first, rest @ ..] if first.kind == TokenKind::Constructor && is_applied(rest) => false,
        _ => !is_enclosed(value),
    }
}

pub(super) fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && text.chars().all(|it| it.is_alphanumeric() || matches!(it, '_' | '\''))
}

fn is_enclosed(value: &[Token]) -> bool {
    let [first, .., last] = value else {
        return false;
    };
    let mut depth = 0;
    let stays_open = value[..value.len() - 1].iter().all(|token| {
        if token.kind == TokenKind::Symbol {
            depth += token.text.matches(OPENING).count() as isize;
            depth -= token.text.matches(CLOSING).count() as isize;
        }
        depth > 0
    });
    (stays_open && last.text.ends_with(CLOSING))
        || (first.text.starts_with('<') && last.text.ends_with('>'))
}
