//! Advice for what is written out of habit from other languages.

use std::ops::Range;

use super::scan::Scan;

const OPERATORS: &str = "the operators are `+ - *`, `== != < <= > >=`, `&&` and `||`; \
    the rest are functions, as in `not a`, `int_div (a, b)` and `int_mod (a, b)`";

const IF: &str = "a conditional has all three parts, `if … then … else …`, and no `end`";

pub(super) const PREPROCESSOR: &str = "of the C preprocessor, only `#include \"file.sk\"` and \
    the guard `#ifndef NAME`, `#define NAME`, …, `#endif` are read";

const IMPORTS: &str = "other files are read by `require name`, `open name`, either with a \
    \"path/name.sk\" in quotes, and `#include \"name.sk\"`";

/// For a syntax error at the token that follows those `read`.
pub(super) fn advice(scan: &Scan, read: Range<usize>) -> Option<&'static str> {
    let back = |count: usize| read.end.checked_sub(count).filter(|at| *at >= read.start);
    let word = |count| back(count).map_or("", |at| scan.word(at));
    let has = |wanted: &[&str]| read.clone().filter(|&at| wanted.contains(&scan.word(at))).count();
    let is_in_term = has(&["="]) > 0 && matches!(scan.word(read.start), "val" | "hook");
    let is_in_type = scan.word(read.start) == "type";
    let is_in_test = has(&["if"]) > has(&["then"]);
    let is_number = |word: &str| word.starts_with(|first: char| first.is_ascii_digit());
    let opens_comment = |count| {
        let rest = |at: usize| Some(&scan.text[scan.tokens.get(at)?.span.start as usize..]);
        back(count).and_then(rest).is_some_and(|it| it.starts_with("//") || it.starts_with("--"))
    };
    Some(match word(0) {
        "<" if scan.word(read.start) == "#notation" && read.len() == 2 => NOTATION_OF_INSTANCE,
        _ if opens_comment(0) || opens_comment(1) => "a comment is written `(* … *)`",
        "{" if is_in_type => "a record type is written `(x: int, y: int)`",
        "list" | "option" | "array" if is_in_type => "type arguments come last, as in `list<int>`",
        quoted if is_in_type && quoted.starts_with('\'') => "a type parameter is written `tree<a>`",
        "#rule" => RULE_NAME,
        _ if matches!(scan.word(read.start), "#ifndef" | "#define" | "#endif") => PREPROCESSOR,
        _ if matches!(scan.word(read.start), "require" | "open" | "#include" | "include") => {
            IMPORTS
        }
        _ if !is_in_term => return None,
        "." if is_number(word(1)) && is_number(scan.word(read.end + 1)) => {
            "a float is no pattern: compare with `==`"
        }
        "=" if is_in_test => "equality is written `==`",
        _ if has(&["then"]) > has(&["else"]) => IF,
        "end" if has(&["if"]) > 0 && has(&["match", "branch"]) == has(&["end"]) => IF,
        _ if (1..read.len()).any(|count| (word(count + 1), word(count)) == ("let", "rec")) => {
            "only a top-level `val` can be recursive, and it needs no `rec`"
        }
        sign if sign.starts_with('-') && sign != "->" => "a negation is written `0 - x`",
        "when" => "an arm has no guard: use `branch`, with `let True = … in` in each alternative",
        "->" if has(&["fun", "function"]) > 0 => "a function is written `\\x -> …`",
        next if next == "::" || word(1) == "::" => "a list is written `[first, ..rest]`",
        ">" if word(1) == "<" => OPERATORS,
        "/" | "%" | "&" | "!" => OPERATORS,
        "=" if has(&["let"]) == has(&["in"]) => OPERATORS,
        _ => return None,
    })
}

/// For a term that is declared nowhere.
pub(crate) fn advice_on_name(name: &str) -> Option<&'static str> {
    Some(match name {
        "if" => IF,
        "true" | "false" => "the booleans are the constructors `True` and `False`",
        _ => return None,
    })
}

pub(crate) const NOTATION_OF_INSTANCE: &str =
    "a notation is for one list of type arguments, through an alias: `type ints = list<int>`";

pub(super) const RULE_NAME: &str =
    "`#rule name;` comes first in an arm, an alternative, a part of an `if` or a function";
