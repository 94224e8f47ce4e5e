//! What stands between two tokens. Every comment is in exactly one gap, and is printed with it.
//!
//! A comment keeps its text, and the line ends before and after it. It takes no room when lines
//! are measured, so a remark at the end of a line never wraps the code before it.

use pretty::DocAllocator;

use super::Formatter;
use crate::Span;
use crate::core::layout::{Doc, INDENT};
use crate::front::syntax::scan::is_blank;

/// The white space that the layout asks for, if there is no comment.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Gap {
    Spaces(usize),
    /// A space, or a line end if the group does not fit.
    Soft,
    /// Nothing, or a line end if the group does not fit.
    Optional,
    /// A line end, and a blank line if the author left one.
    Line,
    /// A blank line, unless there is one among the comments.
    Apart,
}

pub(super) const TIGHT: Gap = Gap::Spaces(0);
pub(super) const SPACE: Gap = Gap::Spaces(1);

impl<'a> Formatter<'a> {
    /// Everything between the phrase at `next` and the token before it.
    pub(super) fn gap(self, next: Span, gap: Gap) -> Doc<'a> {
        self.indented_gap(next, gap, |comment| self.is_deeper(comment, next))
    }

    /// The same where no comment stays deeper, since what follows will be moved to the right.
    pub(super) fn level_gap(self, next: Span, gap: Gap) -> Doc<'a> {
        self.indented_gap(next, gap, |_| false)
    }

    fn indented_gap(self, next: Span, gap: Gap, is_deeper: impl Fn(Span) -> bool) -> Doc<'a> {
        let (comments, _) = self.before(next);
        let breaks = |span: &Span| self.scan.breaks_before(*span);
        let mut owes_blank =
            gap == Gap::Apart && comments.iter().chain([&next]).all(|span| breaks(span) < 2);
        let mut line_end = |span: &Span, deeper: bool| {
            let is_blank = std::mem::take(&mut owes_blank) || breaks(span) > 1;
            let steps = usize::from(deeper) + usize::from(matches!(gap, Gap::Spaces(_)));
            // A blank line is plain text, or else it would be indented.
            (self.verbatim(if is_blank { "\n" } else { "" }))
                .append(self.page.hardline())
                .append(" ".repeat(steps * INDENT as usize))
        };
        let mut doc = self.page.nil();
        for comment in comments {
            doc += match breaks(comment) {
                0 => self.page.space(),
                _ => line_end(comment, is_deeper(*comment)),
            };
            doc += self.verbatim(self.scan.slice(*comment));
        }
        doc.append(match gap {
            _ if !comments.is_empty() && breaks(&next) > 0 => line_end(&next, false),
            _ if comments.iter().any(|comment| breaks(comment) > 0) => self.page.space(),
            Gap::Line | Gap::Apart => line_end(&next, false),
            Gap::Soft => self.page.line(),
            Gap::Optional => self.page.line_(),
            Gap::Spaces(_) if !comments.is_empty() && !self.closes(next) => self.page.space(),
            Gap::Spaces(count) => self.page.text(" ".repeat(count)),
        })
    }

    /// Whether the author put `next` on a later line than the token before it.
    pub(super) fn is_on_new_line(self, next: Span) -> bool {
        self.before(next).1.contains('\n')
    }

    /// The comments and the text between `next` and the token before it.
    fn before(self, next: Span) -> (&'a [Span], &'a str) {
        let (tokens, comments) = (&self.scan.tokens, &self.scan.comments);
        let earlier = &tokens[..tokens.partition_point(|token| token.span.start < next.start)];
        let start = earlier.last().map_or(0, |token| token.span.end);
        let index = |position| comments.partition_point(|comment| comment.start < position);
        let text = self.scan.slice(Span { start, end: next.start, ..next });
        (&comments[index(start)..index(next.start)], text)
    }

    /// Whether a comment is indented more than what follows, and so belongs to what is above.
    fn is_deeper(self, comment: Span, next: Span) -> bool {
        let column = |span: Span| {
            let before = self.scan.text[..span.start as usize].chars().rev();
            before.take_while(|&it| is_blank(it) && it != '\n').count()
        };
        self.scan.starts_line(next) && column(comment) > column(next)
    }

    fn closes(self, next: Span) -> bool {
        self.scan.slice(next).starts_with([')', ']', '}', ',', ';'])
    }

    /// Text that is neither measured nor indented.
    fn verbatim(self, text: &'a str) -> Doc<'a> {
        let text = self.page.alloc(pretty::Doc::BorrowedText(text));
        pretty::DocBuilder(self.page, pretty::Doc::RenderLen(0, text).into())
    }
}
