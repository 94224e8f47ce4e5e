//! Syntax errors, in the words of the manual rather than those of the grammar.

use std::ops::Range;

use super::scan::{DIRECTIVES, KEYWORDS, Scan, TokenKind};
use super::tree::Rule;
use super::{habits, limits};
use crate::{Diagnostic, Span};

const TERM: &str = "a term";
const PATTERN: &str = "a pattern";
const TYPE: &str = "a type";
const NAME: &str = "a name";
const CONSTRUCTOR: &str = "a constructor";
const NUMBER: &str = "a number";
const ITEM: &str = "a quoted token or a hole";
const STRING: &str = "a string";

/// Whether a token is wrong wherever it stands.
pub(super) fn is_misspelled(scan: &Scan, token: usize) -> bool {
    match scan.tokens[token].kind {
        TokenKind::UnclosedComment | TokenKind::UnclosedString => true,
        TokenKind::Directive => !DIRECTIVES.contains(&scan.word(token)),
        _ => false,
    }
}

/// Refuses the first such token.
pub(super) fn check_spelling(scan: &Scan, mut tokens: Range<usize>) -> Result<(), Diagnostic> {
    let Some(at) = tokens.find(|&at| is_misspelled(scan, at)) else { return Ok(()) };
    let span = scan.tokens[at].span;
    Err(match scan.tokens[at].kind {
        TokenKind::UnclosedComment => Diagnostic::error("this comment is never closed")
            .at(span, "")
            .note("comments nest: each `(*` needs its own `*)`"),
        TokenKind::UnclosedString => Diagnostic::error("this string is not closed on its line")
            .at(span, "")
            .note("write `\\n` for a line end and `\\\"` for a quote"),
        _ => unknown_directive(scan.word(at), span),
    })
}

/// The error for the token that follows those `read`. With `at_end`, it is not part of `whole`.
pub(super) fn unexpected(
    scan: &Scan,
    whole: Rule,
    read: Range<usize>,
    at_end: bool,
    expected: &[Rule],
) -> Diagnostic {
    let before = |count| scan.word(read.end.wrapping_sub(count));
    let wanted = match (before(2), before(1)) {
        (_, "#rule") => vec![NAME],
        ("#rule", _) => vec!["`;`"],
        (_, "#ifndef" | "#define") => vec![NAME],
        _ => wanted(whole, expected),
    };
    let word = scan.word(read.end);
    let previous = scan.tokens[read.clone()].last().map(|token| token.span);
    let next = scan.tokens.get(read.end).map(|token| token.span);
    let (found, span) = match next {
        Some(span) if !at_end || !scan.starts_line(span) => (quote(word), span),
        _ => {
            let end = previous.map_or(0, |span| span.end as usize);
            (end_of(whole).to_owned(), scan.span(end..end))
        }
    };
    let mut error =
        Diagnostic::error(format!("expected {}, found {found}", one_of(&wanted))).at(span, "");
    if let Ok(Some(opener)) = limits::check_tokens(scan, read.clone())
        && let Some(closer) = closer(scan.slice(opener))
        && wanted.contains(&closer)
        // With a space after it, a `<` is more likely to compare.
        && !scan.text[opener.start as usize..].starts_with("< ")
    {
        error = error.because(opener, format!("this needs its {closer}"));
        let mut later = scan.tokens[read.clone()].iter().filter(|it| it.span.start > opener.start);
        if closer == "`end`" && later.any(|it| scan.slice(it.span) == "end") {
            error = error.note("a `match` or a `branch` inside it needs an `end` of its own");
        }
    }
    let hint = hint(before(1), word, &wanted).filter(|_| Some(span) == next);
    match habits::advice(scan, read).map(str::to_owned).or(hint) {
        Some(hint) => error.note(hint),
        None => error,
    }
}

fn unknown_directive(text: &str, span: Span) -> Diagnostic {
    let error = Diagnostic::error(format!("{} is not a keyword", quote(text))).at(span, "");
    if matches!(text, "#if" | "#ifdef" | "#else" | "#elif" | "#undef" | "#pragma") {
        return error.note(habits::PREPROCESSOR);
    }
    let near = DIRECTIVES
        .iter()
        .filter(|known| known.len().abs_diff(text.len()) <= 2)
        .map(|known| (strsim::damerau_levenshtein(known, text), known))
        .min();
    match near {
        Some((..=2, known)) => error.note(format!("did you mean `{known}`?")).suggesting(known),
        _ => error.note(format!("those with `#` are {}", DIRECTIVES.join(", "))),
    }
}

fn hint(before: &str, word: &str, wanted: &[&str]) -> Option<String> {
    let wants = |phrases: &[&str]| phrases.iter().any(|phrase| wanted.contains(phrase));
    let starts = |class: fn(&char) -> bool| word.chars().next().as_ref().is_some_and(class);
    let starts_declarations = KEYWORDS[..5].contains(&word);
    if starts_declarations || (KEYWORDS.contains(&word) && wants(&[NAME, PATTERN])) {
        Some(format!("`{word}` is a keyword, and cannot serve as a name"))
    } else if starts(char::is_ascii_uppercase) && wants(&[NAME, TYPE]) {
        Some("only constructors start with a capital".to_owned())
    } else if starts(char::is_ascii_lowercase) && wanted == [CONSTRUCTOR] {
        Some("a constructor starts with a capital".to_owned())
    } else if (before, word) == ("=", ">") || (word == "=" && wanted == ["`->`"]) {
        Some("an arrow is written `->`".to_owned())
    } else if matches!(word, "“" | "”" | "‘" | "’") || starts(|&first| first == '\'') {
        Some("a string is written between straight double quotes".to_owned())
    } else if starts(|first| first.is_alphabetic() && !first.is_ascii() && *first != 'λ') {
        Some("a name is made of ASCII letters, digits, `_` and `'`".to_owned())
    } else {
        None
    }
}

/// What would have been right, without what could only have made the last phrase longer.
fn wanted(whole: Rule, expected: &[Rule]) -> Vec<&'static str> {
    let mut wanted = Vec::new();
    for phrase in expected.iter().filter_map(|&rule| describe(whole, rule)) {
        if !wanted.contains(&phrase) {
            wanted.push(phrase);
        }
    }
    let pattern_starts = [NAME, CONSTRUCTOR, NUMBER, STRING, "`_`", "`(`", "`[`"];
    for (phrase, implied) in [
        (TERM, &["a binder symbol", PATTERN][..]),
        (TERM, &pattern_starts),
        (PATTERN, &pattern_starts),
        (TYPE, &["`(`"]),
        (ITEM, &[STRING]),
        ("`)`", &["`:`"]),
        ("`=`", &["`:`", "`(`"]),
        ("`->`", &["`:`", "`[`"]),
    ] {
        if wanted.contains(&phrase) {
            wanted.retain(|other| !implied.contains(other));
        }
    }
    if wanted.is_empty() {
        // Only `#measure` requires an argument.
        wanted.push(if expected.contains(&Rule::argument) { TERM } else { NAME });
    }
    let closers = ["`)`", "`]`", "`}`", "`>`", "`end`", end_of(whole)];
    wanted.sort_by_key(|phrase| closers.contains(phrase));
    wanted
}

fn describe(whole: Rule, rule: Rule) -> Option<&'static str> {
    use Rule::*;
    Some(match rule {
        EOI => end_of(whole),
        declaration => "a declaration",
        expression | component | entry | application | branch_word | match_word => TERM,
        pattern | typed_pattern | constructor_pattern | arm | arms => PATTERN,
        ty | product_type | named_type => TYPE,
        name | peak_name | path | field | field_type | field_pattern => NAME,
        constructor_name | constructor_path | case | variant => CONSTRUCTOR,
        production | hole => ITEM,
        record => "fields, as in `(name = value)`",
        symbol => "a binder symbol",
        number | digits => NUMBER,
        string => STRING,
        wildcard => "`_`",
        in_word => "`in`",
        then_word => "`then`",
        else_word => "`else`",
        or_word => "`or`",
        end_word => "`end`",
        with_word => "`with`",
        matching_word => "`matching`",
        open => "`(`",
        close => "`)`",
        open_square => "`[`",
        close_square => "`]`",
        close_curly => "`}`",
        greater => "`>`",
        comma => "`,`",
        colon => "`:`",
        equals | defines => "`=`",
        bar => "`|`",
        arrow => "`->`",
        _ => return None,
    })
}

fn end_of(whole: Rule) -> &'static str {
    match whole {
        Rule::whole_expression => "the end of the expression",
        _ => "the end of the declaration",
    }
}

fn closer(opener: &str) -> Option<&'static str> {
    Some(match opener {
        "(" => "`)`",
        "[" => "`]`",
        "{" => "`}`",
        "<" => "`>`",
        "let" => "`in`",
        "branch" | "match" => "`end`",
        _ => return None,
    })
}

fn one_of(phrases: &[&str]) -> String {
    match phrases {
        [others @ .., last] if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => phrases.concat(),
    }
}

/// A token for a message: shortened if it is long, and by its number if it cannot be seen.
fn quote(token: &str) -> String {
    let mut characters = token.chars();
    match characters.next() {
        Some(first) if first.escape_debug().len() > 2 || first.is_control() => {
            format!("the character U+{:04X}", first as u32)
        }
        _ if characters.nth(40).is_some() => {
            format!("`{}…`", token.chars().take(40).collect::<String>())
        }
        _ => format!("`{token}`"),
    }
}
