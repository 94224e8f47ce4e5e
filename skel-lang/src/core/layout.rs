//! The shapes of Skel on the page, which the printer and the formatter share.

use pretty::{Arena, DocAllocator, DocBuilder};

pub(crate) type Page<'a> = Arena<'a>;
pub(crate) type Doc<'a> = DocBuilder<'a, Page<'a>>;

pub(crate) const WIDTH: usize = 100;
pub(crate) const INDENT: isize = 2;

pub(crate) fn render(doc: Doc, width: usize) -> String {
    let mut text = String::new();
    doc.render_fmt(width, &mut text).expect("a string takes any text");
    text
}

/// `body` after `head` if it fits there whole, and otherwise indented below.
pub(crate) fn hang<'a>(head: Doc<'a>, body: Doc<'a>) -> Doc<'a> {
    let line = head.0.line();
    head.append(line.append(body).nest(INDENT).group())
}

/// `head = value in`, with a long value on lines of its own.
pub(crate) fn binding<'a>(head: Doc<'a>, value: Doc<'a>, in_word: Doc<'a>) -> Doc<'a> {
    let page = head.0;
    let value = page.line().append(value).nest(INDENT);
    head.append(value.append(page.line()).append(in_word).group())
}

/// As many items on each line as fit, with a space or a line end between each two.
pub(crate) fn fill<'a>(page: &'a Page<'a>, items: impl IntoIterator<Item = Doc<'a>>) -> Doc<'a> {
    let items = items.into_iter().enumerate();
    page.concat(items.map(|(index, item)| match index {
        0 => item,
        _ => page.line().append(item).group(),
    }))
}

/// Items in brackets, on one line or each on its own. They carry their own commas.
pub(crate) fn block<'a>(open: Doc<'a>, items: Vec<Doc<'a>>, close: Doc<'a>) -> Doc<'a> {
    let page = open.0;
    let items = page.line_().append(page.intersperse(items, page.line()));
    let inside = items.nest(INDENT).append(page.line_());
    open.append(inside.append(close).group())
}

/// The length of the comment that starts `rest`, if it is closed.
pub(crate) fn comment_length(rest: &str) -> Option<usize> {
    let (mut depth, mut index) = (0_usize, 0);
    loop {
        match rest.as_bytes().get(index..index + 2)? {
            b"(*" => (depth, index) = (depth + 1, index + 2),
            b"*)" if depth <= 1 => return Some(index + 2),
            b"*)" => (depth, index) = (depth - 1, index + 2),
            _ => index += 1,
        }
    }
}
