//! What the tokens of a text tell alone, which is quick enough for every file of a workspace.

use std::collections::HashSet;
use std::ops::Range;
use std::path::{Path, PathBuf};

use skel_runtime::Peak;

use super::{Kind, identity};
use crate::Files;
use crate::front::load::module_paths;
use crate::front::syntax::ast::DeclarationKind;
use crate::front::syntax::parse;
use crate::front::syntax::scan::{KEYWORDS, Scan, TokenKind, is_letter};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexeme {
    /// A name or a constructor, or a word that is a keyword in some places only.
    Word,
    Keyword,
    Number,
    String,
    /// The name of a rule.
    Label,
    Sign,
    Comment,
    Documentation,
    /// A string up to the end of its line, or a comment up to the end of the text.
    Unclosed,
}

/// The tokens and comments of a text, in order.
pub fn lexemes(text: &str) -> Vec<(Range<usize>, Lexeme)> {
    let Ok(scan) = Scan::new(0, text) else { return Vec::new() };
    let tokens = scan.tokens.iter().enumerate().map(|(at, token)| {
        let lexeme = match (token.kind, scan.word(at)) {
            (TokenKind::Word, word) if word.starts_with(|it: char| it.is_ascii_digit()) => {
                Lexeme::Number
            }
            (TokenKind::Word, word) if !KEYWORDS.contains(&word) => Lexeme::Word,
            (TokenKind::Word | TokenKind::Conditional | TokenKind::Directive, _) => Lexeme::Keyword,
            (TokenKind::Label, _) => Lexeme::Label,
            (TokenKind::String, _) => Lexeme::String,
            (TokenKind::UnclosedString | TokenKind::UnclosedComment, _) => Lexeme::Unclosed,
            (TokenKind::Other, _) => Lexeme::Sign,
        };
        (scan.extent(at..at + 1), lexeme)
    });
    let comments = scan.comments.iter().map(|&span| match scan.slice(span).as_bytes() {
        [b'(', b'*', b'*', next, ..] if !matches!(next, b'*' | b')') => {
            (span, Lexeme::Documentation)
        }
        _ => (span, Lexeme::Comment),
    });
    let all = tokens.chain(comments).map(|(span, it)| (span.start as usize..span.end as usize, it));
    let mut all = Vec::from_iter(all);
    all.sort_by_key(|(range, _)| range.start);
    all
}

/// Whether something of this kind may be called `name`.
pub fn is_name_of(kind: Kind, name: &str) -> bool {
    let is_word = name.chars().all(is_letter) && name != "_" && !KEYWORDS.contains(&name);
    match kind {
        Kind::Binder => matches!(
            &parse(0, &format!("binder {name} = f")).0.declarations[..],
            [only] if matches!(&only.kind, DeclarationKind::Binder { symbol, .. } if symbol.text == name)
        ),
        Kind::Constructor => is_word && name.starts_with(char::is_uppercase),
        _ => is_word && name.starts_with(|first: char| first.is_lowercase() || first == '_'),
    }
}

/// What a file declares, mentions and reads.
#[derive(Default)]
#[non_exhaustive]
pub struct Outline {
    pub declared: Vec<Declared>,
    pub words: HashSet<String>,
    links: Vec<Link>,
}

#[non_exhaustive]
pub struct Declared {
    pub name: String,
    /// Every term is taken for a function.
    pub kind: Kind,
    pub offset: usize,
    pub is_specified: bool,
}

#[derive(PartialEq)]
enum Link {
    Module(String),
    Path(String),
}

impl Outline {
    pub fn new(text: &str) -> Outline {
        let mut outline = Outline::default();
        let Ok(scan) = Scan::new(0, text) else { return outline };
        let words = (0..scan.tokens.len()).filter(|&at| scan.tokens[at].kind == TokenKind::Word);
        let words: HashSet<&str> = words.map(|at| scan.word(at)).collect();
        outline.words = words.into_iter().map(str::to_owned).collect();
        for tokens in scan.declarations().filter(|tokens| tokens.len() > 1) {
            let second = tokens.start + 1;
            let is_specified = tokens.clone().any(|at| matches!(scan.word(at), "=" | ":="));
            let mut declare = |at: usize, kind| {
                let (name, offset) = (
                    Peak::declared(scan.word(at)).name.to_owned(),
                    scan.tokens[at].span.start as usize,
                );
                if !name.is_empty() {
                    outline.declared.push(Declared { name, kind, offset, is_specified });
                }
            };
            match scan.word(tokens.start) {
                "val" | "hook" | "#parameter" => declare(second, Kind::Function),
                "binder" => declare(second, Kind::Binder),
                "#counter" | "#peak" => (second..tokens.end)
                    .filter(|&at| scan.tokens[at].kind == TokenKind::Word)
                    .for_each(|at| declare(at, Kind::Gauge)),
                "type" => {
                    declare(second, Kind::Type);
                    for at in second + 1..tokens.end {
                        if scan.word(at).starts_with(char::is_uppercase) {
                            declare(at, Kind::Constructor);
                        } else if scan.word(at + 1) == ":" {
                            declare(at, Kind::Field);
                        }
                    }
                }
                "open" | "require" | "#include" => outline.links.push(match scan.word(second) {
                    path if path.starts_with('"') => {
                        Link::Path(path.trim_matches('"').replace(r"\\", r"\"))
                    }
                    name => Link::Module(name.to_owned()),
                }),
                _ => {}
            }
        }
        outline
    }

    /// For each import and include of the file at `path`, where it may be, in order.
    pub fn links(&self, files: &dyn Files, path: &Path) -> impl Iterator<Item = Vec<PathBuf>> {
        self.links.iter().map(move |link| match link {
            Link::Module(name) => module_paths(files, path, name),
            Link::Path(written) => vec![identity(&path.with_file_name(written))],
        })
    }

    pub fn has_the_links_of(&self, other: &Outline) -> bool {
        self.links == other.links
    }
}
