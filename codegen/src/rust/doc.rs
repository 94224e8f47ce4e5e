//! The user's comments as Rust documentation that stays prose: no doctest, link or markup.

use proc_macro2::TokenStream;
use quote::quote;

pub(super) fn attributes(comment: &str) -> TokenStream {
    let lines = lines(comment);
    quote!(#(#[doc = #lines])*)
}

/// Each line but an empty one starts with a space.
pub(super) fn lines(comment: &str) -> Vec<String> {
    let escaped = comment.trim().lines().map(escape);
    let spaced = |line: String| {
        if line.is_empty() { line } else { format!(" {line}") }
    };
    escaped.map(spaced).collect()
}

fn escape(line: &str) -> String {
    // Rust refuses a carriage return, and the characters that reorder text, in a comment.
    let is_unsafe = |character: char| {
        character.is_control()
            || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    let line = line.replace(is_unsafe, " ");
    let mut rest = line.trim();
    let mut escaped = String::new();
    let digits = rest.len() - rest.trim_start_matches(|first: char| first.is_ascii_digit()).len();
    let markers: &[char] = if digits == 0 { &['-', '+', '#', '=', '|', ':'] } else { &['.', ')'] };
    if rest[digits..].starts_with(markers) {
        escaped = format!("{}\\", &rest[..digits]);
        rest = &rest[digits..];
    }
    while let Some(first) = rest.chars().next() {
        if let Some((code, after)) = quoted_code(rest) {
            escaped.push_str(&format!("`{code}`"));
            rest = after;
            continue;
        }
        if "\\`*_[]<>~&".contains(first) {
            escaped.push('\\');
        }
        escaped.push(first);
        rest = &rest[first.len_utf8()..];
    }
    escaped
}

/// Splits off `[code]`, as Skel's comments write it, or the same between backquotes.
fn quoted_code(text: &str) -> Option<(&str, &str)> {
    let (code, after) = match text.strip_prefix('[') {
        Some(inside) => inside.split_once(']')?,
        None => text.strip_prefix('`')?.split_once('`')?,
    };
    let is_plain = !code.trim().is_empty() && !code.contains(['`', '[']);
    (is_plain && !after.starts_with(['`', '['])).then_some((code, after))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comment_cannot_become_code_or_markup() {
        let comment = "Runs [f x].\n\n    panic!()\n```\n- a <b>\n1. c\r*/\u{202e}";
        let expected = [" Runs `f x`.", "", " panic!()", r" \`\`\`", r" \- a \<b\>", r" 1\. c \*/"];
        assert_eq!(lines(comment), expected);
    }
}
