//! A semantics as named inference rules.
//!
//! Each path through a function is a rule. `solve` folds its equations into its terms, `naming`
//! names its variables, `formula` writes its judgements, and `plan` gathers the rules in a
//! [`Document`], which `text`, `latex` and `html` only print. `bookkeeping` and `propagation` find
//! what is left out.

mod bookkeeping;
mod context;
mod formula;
mod html;
mod judgement;
mod latex;
mod naming;
mod plan;
mod productions;
mod propagation;
mod purity;
#[doc(hidden)]
pub mod reading;
mod signature;
mod solve;
mod text;

use std::collections::BTreeSet;

use skel_lang::core::{FunctionId, Semantics};
use skel_lang::{Diagnostic, Sources, Span};
use skel_runtime::text::{Syntax, TokenKind};
use skel_transform::Derivation;

/// Which rules to show.
#[derive(Clone, Copy)]
pub enum Source<'a> {
    /// A semantics, with the functions that are written as relations.
    BigStep(&'a Semantics, &'a BTreeSet<FunctionId>),
    SmallStep(&'a Derivation),
}

impl<'a> Source<'a> {
    fn derivation(self) -> Option<&'a Derivation> {
        match self {
            Source::BigStep(..) => None,
            Source::SmallStep(derivation) => Some(derivation),
        }
    }
}

/// What a [`Document`] shows. With neither `procedures` nor `functions`, it has every function.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    pub syntax: Syntax,
    pub procedures: bool,
    /// By their names.
    pub functions: Vec<String>,
    /// Leave out the rules that only pass an exception on.
    pub hides_propagation: bool,
    /// Only the rules that go through this part of the text, whichever functions have them.
    pub through: Option<Span>,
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
    /// How many rules that pass an exception on were left out, if that was asked for.
    hidden: Option<usize>,
}

impl Document {
    /// Fails if a function has too many paths. Call it inside `skel_lang::with_stack`.
    pub fn new(name: &str, source: Source, syntax: Syntax) -> Result<Self, Vec<Diagnostic>> {
        Self::with(name, source, &Sources::default(), &Options { syntax, ..Options::default() })
    }

    /// Like [`Document::new`], with the names of rules and the type aliases that `sources` have.
    pub fn with(
        name: &str,
        source: Source,
        sources: &Sources,
        options: &Options,
    ) -> Result<Self, Vec<Diagnostic>> {
        plan::document(name, source, sources, options)
    }

    /// Says how many rules were hidden. A whole document has it too.
    pub fn note(&self) -> Option<String> {
        Some(match self.hidden? {
            0 => "No rule only passes an exception on, so none is hidden.".to_owned(),
            1 => "1 rule that only passes an exception on is hidden.".to_owned(),
            count => format!("{count} rules that only pass an exception on are hidden."),
        })
    }

    /// The paragraphs under the title.
    fn introduction(&self) -> Vec<String> {
        paragraphs(&self.doc).into_iter().chain(self.note()).collect()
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
    /// Whether its rules are the transitions of a machine.
    is_table: bool,
}

#[derive(Debug, PartialEq, Eq, Hash)]
struct Rule {
    name: String,
    /// Whether the source gives it that name.
    is_named: bool,
    /// What it counts, in parentheses, or nothing.
    counts: Formula,
    premises: Vec<Formula>,
    /// For a transition, the state that it starts from.
    conclusion: Formula,
    /// The state that a transition leads to, or nothing.
    next: Formula,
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
    /// An arrow that is typeset long, to stand out from those of a notation.
    LongArrow,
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
