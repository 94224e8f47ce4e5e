//! `skel fmt`: lays a file out afresh. Only white space changes, so the spelling, the comments and
//! the meaning stay.

mod declarations;
mod gaps;
mod phrases;
#[cfg(test)]
mod tests;

use std::ops::Range;

use crate::core::layout::{self, Page, WIDTH};
use crate::core::source::has_bare_returns;
use crate::front::syntax::scan::{Scan, is_blank};
use crate::front::syntax::tree::Node;
use crate::{Diagnostic, Sources, syntax, with_stack};
use gaps::Gap;

/// The formatted file, in the encoding and with the line ends of `bytes`.
///
/// The file is added to `sources` under `name`, for the syntax errors to point into.
pub fn format(sources: &mut Sources, name: &str, bytes: &[u8]) -> Result<Vec<u8>, Vec<Diagnostic>> {
    let refuse = |why: &str| vec![Diagnostic::error(format!("cannot format {name}: {why}"))];
    let decoded = syntax::decode(bytes).map_err(|reason| refuse(&reason))?;
    let file = sources.add(name, &decoded.text);
    let original = sources.whole(file);
    let scan = Scan::new(file, original).map_err(|error| vec![error])?;
    let text = with_stack(|| {
        let mut trees = Vec::new();
        let errors = syntax::parse_scanned(&scan, |tree| trees.push(tree)).errors;
        if errors.is_empty() { Ok(lay_out(&scan, &trees, &[])) } else { Err(errors) }
    })?;
    // The result replaces the user's file, so this is checked and not just believed.
    match Scan::new(file, &text) {
        Ok(after) if says_the_same(&scan, &after) => {}
        Ok(_) => return Err(refuse("more than white space would change")),
        Err(_) => return Err(refuse("it would become too large")),
    }
    let bytes = (decoded.encoding).encode(&with_line_ends_of(&decoded.text, &text));
    bytes.ok_or_else(|| refuse("its encoding lacks one of its characters"))
}

/// The white space to replace in `text`, which may have broken declarations. Those stay as they are.
pub fn format_edits(text: &str) -> Vec<(Range<usize>, String)> {
    let mut sources = Sources::default();
    let file = sources.add("", text);
    let Ok(scan) = Scan::new(file, sources.whole(file)) else { return Vec::new() };
    let formatted = with_stack(|| {
        let mut trees = Vec::new();
        let broken = syntax::parse_scanned(&scan, |tree| trees.push(tree)).broken;
        lay_out(&scan, &trees, &broken)
    });
    let is_same = Scan::new(file, &formatted).is_ok_and(|after| says_the_same(&scan, &after));
    is_same
        .then(|| blank_edits(text, &with_line_ends_of(text, &formatted)))
        .flatten()
        .unwrap_or_default()
}

/// Nothing if the texts differ in more than white space.
fn blank_edits(old: &str, mut new: &str) -> Option<Vec<(Range<usize>, String)>> {
    let blanks = |text: &str| text.len() - text.trim_start_matches(is_blank).len();
    let (mut edits, mut at) = (Vec::new(), 0);
    loop {
        let (gap, (wanted, rest)) = (at..at + blanks(&old[at..]), new.split_at(blanks(new)));
        at = gap.end;
        if old[gap.clone()] != *wanted {
            edits.push((gap, wanted.to_owned()));
        }
        let Some(next) = old[at..].chars().next() else { return rest.is_empty().then_some(edits) };
        (at, new) = (at + next.len_utf8(), rest.strip_prefix(next)?);
    }
}

/// Lays out the phrases of one file on one page.
#[derive(Clone, Copy)]
struct Formatter<'a> {
    page: &'a Page<'a>,
    scan: &'a Scan<'a>,
}

fn lay_out(scan: &Scan, sound: &[Node], broken: &[Range<usize>]) -> String {
    let broken = broken.iter().map(|tokens| (scan.extent(tokens.clone()), None));
    let mut declarations = Vec::from_iter(sound.iter().map(|it| (it.span, Some(it))).chain(broken));
    declarations.sort_by_key(|(span, _)| span.start);
    let mut text = String::new();
    let mut previous_is_long = false;
    for (span, tree) in declarations {
        let page = &Page::new();
        let formatter = Formatter { page, scan };
        let own = match tree {
            Some(tree) => layout::render(formatter.phrase(tree), WIDTH),
            None => scan.slice(span).to_owned(),
        };
        let is_long = own.contains('\n');
        let gap = if is_long || previous_is_long { Gap::Apart } else { Gap::Line };
        text += &layout::render(formatter.gap(span, gap), WIDTH);
        text += &own;
        previous_is_long = is_long;
    }
    let (page, end) = (&Page::new(), scan.span(scan.text.len()..scan.text.len()));
    text += &layout::render(Formatter { page, scan }.gap(end, Gap::Line), WIDTH);
    match text.trim() {
        "" => String::new(),
        text => format!("{text}\n"),
    }
}

fn says_the_same(before: &Scan, after: &Scan) -> bool {
    fn content<'a>(scan: &'a Scan) -> impl Iterator<Item = u8> + 'a {
        let tokens = scan.tokens.iter().map(|token| &token.span);
        (tokens.chain(&scan.comments)).flat_map(|&span| scan.slice(span).bytes())
    }
    content(before).eq(content(after))
}

/// `text`, with every line ended like the first of `original`.
fn with_line_ends_of(original: &str, text: &str) -> String {
    let line_end = match original.split_once('\n') {
        _ if has_bare_returns(original) => "\r",
        Some((first, _)) if first.ends_with('\r') => "\r\n",
        _ => "\n",
    };
    let lines = text.lines().map(|line| line.trim_end_matches('\r'));
    lines.flat_map(|line| [line, line_end]).collect()
}
