//! Rules as one page that needs no other file. The templates escape all of the user's text.

use askama::Template;

use super::{Document, Piece, Style, paragraphs};

#[derive(Template)]
#[template(path = "rules/page.html")]
struct Page<'a> {
    document: &'a Document,
    whole: bool,
}

pub(super) fn document(document: &Document) -> String {
    Page { document, whole: true }.to_string()
}

pub(super) fn fragment(document: &Document) -> String {
    Page { document, whole: false }.to_string()
}

impl Piece {
    /// The element that sets it, if it is not plain text.
    fn element(&self) -> Option<&'static str> {
        match self.style {
            Style::Keyword => Some("b"),
            Style::Constructor => Some("span"),
            Style::Variable => Some("var"),
            Style::Literal => Some("code"),
            Style::Subscript => Some("sub"),
            Style::Symbol | Style::LongArrow | Style::Function | Style::Space => None,
        }
    }
}
