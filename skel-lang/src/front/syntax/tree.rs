//! Runs the grammar, and gives the concrete tree: every token, and the phrases that hold them.

use std::ops::Range;

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;

use super::respelling::respelling;
use super::scan::Scan;
use super::{errors, limits};
use crate::{Diagnostic, Span};
pub(crate) use grammar::Rule;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "front/syntax/skel.pest"]
    pub struct Grammar;
}

/// A phrase, or without children a token.
pub(crate) struct Node {
    pub rule: Rule,
    pub span: Span,
    pub children: Vec<Node>,
}

pub(super) struct SyntaxError {
    pub diagnostic: Diagnostic,
    /// Whether the tokens ran out.
    pub at_end: bool,
}

impl From<Diagnostic> for SyntaxError {
    fn from(diagnostic: Diagnostic) -> Self {
        let at_end = false;
        SyntaxError { diagnostic, at_end }
    }
}

/// Parses all of `tokens` as `rule`.
pub(super) fn parse(scan: &Scan, rule: Rule, tokens: Range<usize>) -> Result<Node, SyntaxError> {
    errors::check_spelling(scan, tokens.clone())?;
    limits::check_tokens(scan, tokens.clone())?;
    let own = &scan.tokens[tokens.clone()];
    let start = own.first().map_or(0, |token| token.span.start as usize);
    let end = own.last().map_or(0, |token| token.span.end as usize);
    let parsed = run(scan, rule, &scan.bare[start..end], &|offset| start + offset);
    parsed.map_err(|(offset, expected)| {
        let read = own.partition_point(|token| token.span.end as usize <= start + offset);
        let at_end = read == own.len();
        let read = tokens.start..tokens.start + read;
        let diagnostic = respelling(scan, tokens, read.end)
            .unwrap_or_else(|| errors::unexpected(scan, rule, read, at_end, &expected));
        SyntaxError { diagnostic, at_end }
    })
}

/// Parses `text`, whose offsets are in the file at `place`. Or else, gives the offset where the
/// grammar stops, and what it expected there.
pub(super) fn run(
    scan: &Scan,
    rule: Rule,
    text: &str,
    place: &impl Fn(usize) -> usize,
) -> Result<Node, (usize, Vec<Rule>)> {
    match grammar::Grammar::parse(rule, text) {
        Ok(mut pairs) => {
            let whole = pairs.next().expect("a whole input has one phrase");
            Ok(Node::new(scan, place, whole))
        }
        Err(error) => {
            let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
            match error.variant {
                ErrorVariant::ParsingError { positives, .. } => Err((offset, positives)),
                ErrorVariant::CustomError { .. } => Err((offset, Vec::new())),
            }
        }
    }
}

impl Node {
    fn new(scan: &Scan, place: &impl Fn(usize) -> usize, pair: Pair<Rule>) -> Node {
        let (rule, own) = (pair.as_rule(), pair.as_span());
        let inner = pair.into_inner();
        let mut children = Vec::with_capacity(inner.len());
        children.extend(inner.map(|child| Node::new(scan, place, child)));
        // The span of a pair takes in the spaces after it.
        let span = match (children.first(), children.last()) {
            (Some(first), Some(last)) => first.span.to(last.span),
            _ => scan.span(place(own.start())..place(own.end())),
        };
        Node { rule, span, children }
    }

    pub fn all(&self, rule: Rule) -> impl DoubleEndedIterator<Item = &Node> {
        self.children.iter().filter(move |child| child.rule == rule)
    }

    pub fn find(&self, rule: Rule) -> Option<&Node> {
        self.all(rule).next()
    }

    /// The first child of a kind that the grammar requires.
    pub fn get(&self, rule: Rule) -> &Node {
        self.find(rule).expect("the grammar requires this child")
    }

    pub fn first(&self) -> &Node {
        &self.children[0]
    }

    pub fn last(&self) -> &Node {
        &self.children[self.children.len() - 1]
    }

    /// The children of `a, b, c`, without the separators.
    pub fn separated(&self) -> impl ExactSizeIterator<Item = &Node> + DoubleEndedIterator {
        self.children.iter().step_by(2)
    }

    /// The children of `(a, b, c)`, without the brackets and commas.
    pub fn bracketed(&self) -> impl ExactSizeIterator<Item = &Node> {
        self.children[1..self.children.len() - 1].iter().step_by(2)
    }
}
