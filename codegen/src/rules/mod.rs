//! A semantics as named inference rules.
//!
//! Each path through a function is a rule. `solve` folds its equations into its terms, `naming`
//! names its variables, `formula` writes its judgements, and `plan` gathers the rules in a
//! [`Document`], which `text`, `latex` and `html` only print.

mod constants;
mod formula;
mod html;
mod latex;
mod naming;
mod plan;
mod productions;
mod solve;
mod text;

use std::collections::BTreeSet;

use skel_lang::Diagnostic;
use skel_lang::core::{FunctionId, Semantics};
use skel_runtime::text::{Syntax, TokenKind};
use skel_transform::Derivation;

/// Which rules to show.
#[derive(Clone, Copy)]
pub enum Source<'a> {
    /// A semantics, with the functions that are written as relations.
    BigStep(&'a Semantics, &'a BTreeSet<FunctionId>),
    SmallStep(&'a Derivation),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    Text,
    Latex,
    Html,
}

/// The rules of a semantics' procedures and of its own functions.
#[derive(Debug)]
pub struct Document {
    title: String,
    doc: String,
    sections: Vec<Section>,
}

impl Document {
    /// Fails if a function has too many paths. Call it inside `skel_lang::with_stack`.
    pub fn new(name: &str, source: Source, syntax: Syntax) -> Result<Self, Vec<Diagnostic>> {
        plan::document(name, source, syntax)
    }

    /// A whole document.
    pub fn print(&self, format: Format) -> String {
        match format {
            Format::Text => text::document(self),
            Format::Latex => latex::document(self),
            Format::Html => html::document(self),
        }
    }

    /// The rules alone, to include in another document.
    pub fn fragment(&self, format: Format) -> String {
        match format {
            Format::Text => text::fragment(self),
            Format::Latex => latex::fragment(self),
            Format::Html => html::fragment(self),
        }
    }
}

/// The rules of one function.
#[derive(Debug, PartialEq, Eq, Hash)]
struct Section {
    name: String,
    doc: String,
    /// The function's judgement, with types in place of terms.
    form: Formula,
    rules: Vec<Rule>,
}

#[derive(Debug, PartialEq, Eq, Hash)]
struct Rule {
    name: String,
    premises: Vec<Formula>,
    conclusion: Formula,
}

type Formula = Vec<Piece>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Piece {
    style: Style,
    text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Style {
    Keyword,
    Symbol,
    Constructor,
    Function,
    Variable,
    /// A number or a string.
    Literal,
    /// The name under an arrow.
    Subscript,
    /// Where a line may break.
    Space,
}

impl Piece {
    fn new(style: Style, text: impl Into<String>) -> Self {
        Piece { style, text: text.into() }
    }

    /// A variable's name in three: `e12'` is `e`, `12` and `'`.
    fn stem_index_primes(&self) -> (&str, &str, &str) {
        let unprimed = self.text.trim_end_matches('\'');
        let stem = unprimed.trim_end_matches(|last: char| last.is_ascii_digit());
        let (index, primes) = (&unprimed[stem.len()..], &self.text[unprimed.len()..]);
        if self.style == Style::Variable && index.len() <= 4 && primes.len() <= 4 {
            (stem, index, primes)
        } else {
            (&self.text, "", "")
        }
    }
}

impl From<TokenKind> for Style {
    fn from(kind: TokenKind) -> Self {
        match kind {
            TokenKind::Keyword => Style::Keyword,
            TokenKind::Constructor => Style::Constructor,
            TokenKind::Identifier | TokenKind::Metavariable => Style::Variable,
            TokenKind::Number | TokenKind::String => Style::Literal,
            TokenKind::Space => Style::Space,
            _ => Style::Symbol,
        }
    }
}

/// The paragraphs of a documentation comment, each on one line.
fn paragraphs(doc: &str) -> Vec<String> {
    let lines: Vec<&str> = doc.lines().map(str::trim).collect();
    let blocks = lines.split(|line| line.is_empty()).filter(|block| !block.is_empty());
    blocks.map(|block| block.join(" ")).collect()
}
