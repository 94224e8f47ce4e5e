//! Gives each documentation comment to the declaration, constructor or field that it is about.

use super::ast::{Declaration, DeclarationKind, TypeDefinition};
use super::scan::{Scan, is_blank};
use super::tree::{Node, Rule};
use crate::Span;

pub(super) struct Docs<'a> {
    scan: &'a Scan<'a>,
    /// The comments after the last declaration that was served.
    comments: &'a [Span],
    opening: Option<String>,
}

impl<'a> Docs<'a> {
    pub fn new(scan: &'a Scan<'a>) -> Self {
        Docs { scan, comments: &scan.comments, opening: None }
    }

    /// Declarations must come in the order of the text.
    pub fn attach(&mut self, declaration: &mut Declaration, tree: &Node) {
        let before = self.take_before(tree.span.start);
        // Those of a broken declaration are still there.
        let tokens = &self.scan.tokens;
        let previous =
            tokens[..tokens.partition_point(|it| it.span.start < tree.span.start)].last();
        let before =
            &before[before.partition_point(|it| previous.is_some_and(|last| *it < last.span))..];
        let is_import = tree.first().rule == Rule::import;
        let touching = before
            .iter()
            .rev()
            .take_while(|&&comment| !is_import && self.scan.breaks_after(comment) < 2);
        let (apart, touching) = before.split_at(before.len() - touching.count());
        declaration.doc = self.text(touching);
        if self.opening.is_none() {
            self.opening = Some(self.first_text(apart));
        }

        let inside = self.take_before(tree.span.end);
        let after = self.take_trailing(tree.span.end);
        let DeclarationKind::Type(declared) = &mut declaration.kind else {
            return append(&mut declaration.doc, self.text(after));
        };
        let definition = tree.first().last();
        match &mut declared.definition {
            TypeDefinition::Variant(cases) if !cases.is_empty() => {
                let docs = cases.iter_mut().map(|case| &mut case.doc).collect();
                self.share(inside, definition.all(Rule::case), docs);
                let last = cases.len() - 1;
                append(&mut cases[last].doc, self.text(after));
            }
            TypeDefinition::Record(fields) => {
                let docs = fields.iter_mut().map(|field| &mut field.doc).collect();
                self.share(inside, definition.all(Rule::field_type), docs);
                append(&mut declaration.doc, self.text(after));
            }
            _ => append(&mut declaration.doc, self.text(after)),
        }
    }

    /// Goes past a declaration that takes no documentation.
    pub fn pass(&mut self, tree: &Node) {
        let before = self.take_before(tree.span.end);
        if self.opening.is_none() {
            self.opening = Some(self.first_text(before));
        }
    }

    /// The first documentation comment of the file, if no declaration took it.
    pub fn opening(mut self) -> String {
        let opening = self.opening.take();
        opening.unwrap_or_else(|| self.first_text(self.comments))
    }

    /// A comment is about the member before it. But if the first member has one above it, then
    /// each that starts a line is about the member below.
    fn share<'n>(
        &self,
        comments: &[Span],
        members: impl Iterator<Item = &'n Node>,
        mut docs: Vec<&mut String>,
    ) {
        let starts: Vec<u32> = members.map(|member| member.span.start).collect();
        let mut written_above = false;
        for &comment in comments {
            let text = self.text(&[comment]);
            let below = starts.partition_point(|&start| start < comment.start);
            written_above |= below == 0 && !text.is_empty();
            let owner = if written_above && self.scan.starts_line(comment) {
                below.min(starts.len() - 1)
            } else {
                below.saturating_sub(1)
            };
            append(docs[owner], text);
        }
    }

    fn take_before(&mut self, position: u32) -> &'a [Span] {
        self.take(self.comments.partition_point(|span| span.start < position))
    }

    /// The comments on the last line of a declaration, and those directly under it if a blank
    /// line parts them from what follows.
    fn take_trailing(&mut self, mut end: u32) -> &'a [Span] {
        let (mut count, mut same_line) = (0, true);
        for (index, &comment) in self.comments.iter().enumerate() {
            let gap = &self.scan.text[end as usize..comment.start as usize];
            if !gap.chars().all(is_blank) || self.scan.breaks_before(comment) > 1 {
                break;
            }
            same_line &= !self.scan.starts_line(comment);
            if same_line || self.scan.breaks_after(comment) > 1 {
                count = index + 1;
            }
            end = comment.end;
        }
        self.take(count)
    }

    fn take(&mut self, count: usize) -> &'a [Span] {
        let taken;
        (taken, self.comments) = self.comments.split_at(count);
        taken
    }

    fn text(&self, comments: &[Span]) -> String {
        let mut text = String::new();
        for &comment in comments {
            append(&mut text, doc_text(self.scan.slice(comment)));
        }
        text
    }

    fn first_text(&self, comments: &[Span]) -> String {
        let mut texts = comments.iter().map(|&comment| self.text(&[comment]));
        texts.find(|text| !text.is_empty()).unwrap_or_default()
    }
}

fn append(doc: &mut String, more: String) {
    if !doc.is_empty() && !more.is_empty() {
        doc.push('\n');
    }
    doc.push_str(&more);
}

/// What a documentation comment says; nothing for a plain comment or a banner of stars.
fn doc_text(comment: &str) -> String {
    let inner = comment.strip_prefix("(**").and_then(|rest| rest.strip_suffix("*)"));
    let Some(inner) = inner.filter(|inner| !inner.starts_with('*')) else {
        return String::new();
    };
    let lines: Vec<&str> = inner.trim_end_matches('*').trim().lines().collect();
    let indentation = |line: &str| line.chars().take_while(|&next| is_blank(next)).count();
    let later = lines.iter().skip(1).filter(|line| !line.trim().is_empty());
    let margin = later.map(|line| indentation(line)).min().unwrap_or(0);
    let trimmed = lines.iter().map(|line| {
        let kept = line.trim_end().chars().skip(margin.min(indentation(line)));
        kept.collect::<String>()
    });
    trimmed.collect::<Vec<_>>().join("\n")
}
