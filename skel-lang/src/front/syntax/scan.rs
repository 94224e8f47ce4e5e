//! One pass over the text, without recursion: finds tokens, comments and declarations.

use std::ops::Range;

use super::context::{Context, Declared};
use super::limits;
use crate::core::layout::comment_length;
use crate::{Diagnostic, Span};

pub(crate) const KEYWORDS: [&str; 12] = [
    "type", "val", "binder", "open", "require", "let", "in", "branch", "or", "end", "match", "with",
];

pub(crate) const DIRECTIVES: [&str; 19] = [
    "#counter",
    "#peak",
    "#parameter",
    "#procedure",
    "#notation",
    "#token",
    "#sort",
    "#blank",
    "#comment",
    "#open_programs",
    "#include",
    "#ifndef",
    "#define",
    "#endif",
    "#unfold",
    "#property",
    "#rule",
    "#count",
    "#measure",
];

pub(crate) struct Scan<'a> {
    pub file: u32,
    pub text: &'a str,
    /// The text with a space for each byte of a comment or a blank: what the grammar reads.
    pub bare: String,
    pub tokens: Vec<Token>,
    pub comments: Vec<Span>,
    pub context: Context,
}

#[derive(Clone, Copy)]
pub(crate) struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum TokenKind {
    /// A name, a keyword or a number.
    Word,
    /// An `if`, a `then` or an `else` that is no name.
    Conditional,
    Directive,
    /// The name of a rule.
    Label,
    String,
    UnclosedString,
    UnclosedComment,
    Other,
}

impl<'a> Scan<'a> {
    pub fn new(file: u32, text: &'a str) -> Result<Self, Diagnostic> {
        Self::among(file, text, &Declared::new())
    }

    /// Scans a text that sees what other files have `declared`.
    pub fn among(file: u32, text: &'a str, declared: &Declared) -> Result<Self, Diagnostic> {
        limits::check_size(file, text)?;
        let mut scan = Scan {
            file,
            text,
            bare: String::with_capacity(text.len()),
            tokens: Vec::new(),
            comments: Vec::new(),
            context: Context::default(),
        };
        while let Some(first) = text[scan.bare.len()..].chars().next() {
            let rest = &text[scan.bare.len()..];
            if is_blank(first) {
                scan.skip(first.len_utf8());
            } else if !rest.starts_with("(*") {
                let (kind, length) = scan.token(first, rest);
                let span = scan.next_bytes(length);
                scan.tokens.push(Token { kind, span });
                scan.bare.push_str(&rest[..length]);
            } else if let Some(length) = comment_length(rest) {
                scan.comments.push(scan.next_bytes(length));
                scan.skip(length);
            } else {
                let (kind, span) = (TokenKind::UnclosedComment, scan.next_bytes(2));
                scan.tokens.push(Token { kind, span });
                scan.skip(rest.len());
            }
        }
        scan.apply_context(declared);
        Ok(scan)
    }

    pub fn slice(&self, span: Span) -> &'a str {
        &self.text[span.start as usize..span.end as usize]
    }

    pub fn span(&self, bytes: Range<usize>) -> Span {
        Span { file: self.file, start: bytes.start as u32, end: bytes.end as u32 }
    }

    /// The text of a token; nothing past the last, or for a label, which may be spelled like any other.
    pub fn word(&self, index: usize) -> &'a str {
        let token = self.tokens.get(index).filter(|token| token.kind != TokenKind::Label);
        token.map_or("", |token| self.slice(token.span))
    }

    /// The line ends in the white space just before `span`. The file's start counts as two.
    pub fn breaks_before(&self, span: Span) -> usize {
        let before = &self.text[..span.start as usize];
        match before.trim_end_matches(is_blank).len() {
            0 => 2,
            length => line_ends(&before[length..]),
        }
    }

    /// The line ends in the white space just after `span`. The file's end counts as two.
    pub fn breaks_after(&self, span: Span) -> usize {
        let after = &self.text[span.end as usize..];
        match after.trim_start_matches(is_blank).len() {
            0 => 2,
            length => line_ends(&after[..after.len() - length]),
        }
    }

    pub fn starts_line(&self, span: Span) -> bool {
        self.breaks_before(span) > 0
    }

    /// How many characters stand before `span` on its line, up to a number that any layout is under.
    pub fn column(&self, span: Span) -> usize {
        let before = self.text[..span.start as usize].chars().rev();
        before.take(1_000).take_while(|&it| it != '\n').count()
    }

    /// The tokens of each declaration.
    pub fn declarations(&self) -> impl Iterator<Item = Range<usize>> {
        let count = self.tokens.len();
        let mut start = 0;
        (1..=count)
            .filter(move |&index| index == count || self.starts_declaration(index))
            .map(move |end| std::mem::replace(&mut start, end)..end)
    }

    /// The text of some tokens. A comment that is never closed takes the rest of the file.
    pub fn extent(&self, tokens: Range<usize>) -> Span {
        let (first, last) = (self.tokens[tokens.start], self.tokens[tokens.end - 1]);
        match last.kind {
            TokenKind::UnclosedComment => self.span(first.span.start as usize..self.text.len()),
            _ => first.span.to(last.span),
        }
    }

    pub fn starts_declaration(&self, index: usize) -> bool {
        match self.word(index) {
            "type" | "val" | "binder" | "open" | "require" => true,
            "hook" => self.starts_hook(index),
            "#count" | "#measure" | "#rule" => false,
            word => DIRECTIVES.contains(&word),
        }
    }

    /// `hook` is a name, except in `hook name (…) matching`. So that a mistake in a header is
    /// reported as one, `hook name (x :` in the first column is a declaration too.
    fn starts_hook(&self, index: usize) -> bool {
        let opens = |at| self.word(at) == "hook" && self.word(at + 2) == "(";
        if !opens(index) || self.word(index + 4) != ":" || KEYWORDS.contains(&self.word(index + 1))
        {
            return false;
        }
        if self.text[..self.tokens[index].span.start as usize].ends_with('\n') {
            return true;
        }
        let mut depth = 0;
        for at in (index + 2..self.tokens.len()).take_while(|&at| !opens(at)) {
            match self.word(at) {
                "(" => depth += 1,
                ")" if depth == 1 => return self.word(at + 1) == "matching",
                ")" => depth -= 1,
                _ => {}
            }
        }
        false
    }

    /// The kind and length of the token that starts `rest`.
    fn token(&self, first: char, rest: &str) -> (TokenKind, usize) {
        let run = |from: usize, takes: fn(char) -> bool| {
            rest.len() - rest[from..].trim_start_matches(takes).len()
        };
        let previous = self.word(self.tokens.len().wrapping_sub(1));
        match first {
            '"' => string(rest),
            _ if previous == "#rule" && first != ';' => (TokenKind::Label, label(rest)),
            '#' => (TokenKind::Directive, run(1, is_letter)),
            _ if is_letter(first) => {
                let length = run(0, is_letter);
                let is_marked = rest[length..].starts_with('?') && self.is_among_peaks();
                (TokenKind::Word, length + usize::from(is_marked))
            }
            _ if is_sign(first) && matches!(previous, "=" | ";" | "binder") => {
                let length = run(0, |next| is_sign(next) || is_letter(next));
                (TokenKind::Other, length)
            }
            _ if matches!(
                rest.get(..2),
                Some("->" | "<-" | "::" | ":=" | ".." | "==" | "!=" | "<=" | "&&" | "||")
            ) =>
            {
                (TokenKind::Other, 2)
            }
            _ => (TokenKind::Other, first.len_utf8()),
        }
    }

    /// Whether the next token is a name in a `#peak`, which may end in `?`.
    fn is_among_peaks(&self) -> bool {
        let mut separators = (0..self.tokens.len()).rev().step_by(2).map(|at| self.word(at));
        separators.find(|&word| word != ",") == Some("#peak")
    }

    fn next_bytes(&self, length: usize) -> Span {
        self.span(self.bare.len()..self.bare.len() + length)
    }

    fn skip(&mut self, length: usize) {
        self.bare.extend(std::iter::repeat_n(' ', length));
    }
}

/// White space, and the characters of no width that editors and web pages leave behind.
pub(crate) fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

pub(crate) fn is_letter(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '\'')
}

fn is_sign(character: char) -> bool {
    "!?&*@$^+-/~⊤⊥∀∃".contains(character)
}

fn line_ends(blanks: &str) -> usize {
    match blanks.matches('\n').count() {
        0 => blanks.matches('\r').count(),
        count => count,
    }
}

fn label(rest: &str) -> usize {
    let mut characters = rest.char_indices();
    let end = characters
        .find(|&(at, it)| is_blank(it) || matches!(it, ';' | '"') || rest[at..].starts_with("(*"));
    end.map_or(rest.len(), |(at, _)| at)
}

/// A string ends on its line, so that a missing quote spoils one declaration only.
fn string(rest: &str) -> (TokenKind, usize) {
    let mut escaped = false;
    for (index, byte) in rest.bytes().enumerate().skip(1) {
        match byte {
            b'\n' | b'\r' => return (TokenKind::UnclosedString, index),
            b'"' if !escaped => return (TokenKind::String, index + 1),
            _ => escaped = !escaped && byte == b'\\',
        }
    }
    (TokenKind::UnclosedString, rest.len())
}
