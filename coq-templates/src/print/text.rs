//! Coq text, line by line, with marks that say which part of the user's file each line is about.

use std::fmt::{self, Display};

use skel_lang::Span;

use crate::certificate::Topic;
use crate::names::Locals;

/// Starts a line that names a topic. No text of the user's has one when it is printed.
const MARK: char = '\u{1}';

#[derive(Default)]
pub(super) struct Text(String);

/// Adds a formatted line to a [`Text`].
macro_rules! put {
    ($text:expr, $($format:tt)*) => { $text.line(format!($($format)*)) };
}
pub(super) use put;

impl Text {
    pub fn line(&mut self, line: impl AsRef<str>) {
        self.0.push_str(line.as_ref());
        self.0.push('\n');
    }

    pub fn doc(&mut self, doc: &str) {
        self.0.push_str(&comment(doc));
    }

    /// Adds to the last line.
    pub fn append(&mut self, end: &str) {
        self.0.pop();
        self.line(end);
    }

    /// Definitions that may mention each other. `define` is given the word to start with.
    pub fn mutual<Item>(
        &mut self,
        keyword: &str,
        items: impl IntoIterator<Item = Item>,
        mut define: impl FnMut(&mut Text, &str, Item),
    ) {
        for (position, item) in items.into_iter().enumerate() {
            self.line("");
            define(self, if position == 0 { keyword } else { "with" }, item);
        }
        self.append(".");
    }

    /// Opens a proof, for [`Text::qed`] to close.
    pub fn lemma(&mut self, head: impl Display, statement: impl Display) {
        put!(self, "\nLemma {head} :\n  {statement}.\nProof.");
    }

    /// One line of tactics, if there are any.
    pub fn tactics(&mut self, tactics: impl IntoIterator<Item = impl Display>) {
        let line = words(tactics.into_iter().map(|tactic| format!("{tactic}.")));
        if !line.is_empty() {
            put!(self, "  {line}");
        }
    }

    pub fn qed(&mut self) {
        self.line("Qed.");
    }

    /// What follows is about `topic`. A line must follow before [`Text::append`].
    pub fn about(&mut self, topic: &Topic) {
        let Span { file, start, end } = topic.span;
        let description = without_controls(&topic.description).replace('\n', " ");
        put!(self, "{MARK}{file} {start} {end} {description}");
    }

    pub fn about_nothing(&mut self) {
        put!(self, "{MARK}");
    }
}

impl Display for Text {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}

/// Takes the marks out of a whole file, and says at which lines they stood.
pub(super) fn take_topics(marked: &str) -> (String, Vec<(usize, Option<Topic>)>) {
    let (mut contents, mut topics, mut number) = (String::new(), Vec::new(), 1);
    for line in marked.trim_end().lines() {
        match line.strip_prefix(MARK) {
            Some(mark) => topics.push((number, topic(mark))),
            None => {
                contents.extend([line, "\n"]);
                number += 1;
            }
        }
    }
    (contents, topics)
}

fn topic(mark: &str) -> Option<Topic> {
    let mut parts = mark.splitn(4, ' ');
    let mut number = || parts.next()?.parse().ok();
    let (file, start, end) = (number()?, number()?, number()?);
    Some(Topic { description: parts.next()?.to_owned(), span: Span { file, start, end } })
}

/// A documentation comment and its line end, or nothing. Coq reads nested comments and strings
/// inside a comment, so neither may be left open.
pub(super) fn comment(doc: &str) -> String {
    let mut doc = without_controls(doc.trim());
    if doc.is_empty() {
        return doc;
    }
    if doc.matches('"').count() % 2 == 1 {
        doc = doc.replace('"', "''");
    }
    let doc = doc.replace("(*", "( *").replace("*)", "* )");
    let lines: Vec<_> = doc.lines().map(str::trim).collect();
    format!("(** {} *)\n", lines.join("\n    ").replace("    \n", "\n"))
}

fn without_controls(text: &str) -> String {
    text.replace(|letter: char| letter.is_control() && letter != '\n', " ")
}

/// The items that are not empty, with spaces between.
pub(super) fn words(items: impl IntoIterator<Item = impl Display>) -> String {
    let items = items.into_iter().map(|item| item.to_string());
    items.filter(|item| !item.is_empty()).collect::<Vec<_>>().join(" ")
}

/// `head a b`, as it stands alone.
pub(super) fn phrase(head: impl Display, arguments: &[String]) -> String {
    words([head.to_string()].iter().chain(arguments))
}

/// `(head a b)`, as it stands for an argument.
pub(super) fn apply(head: impl Display, arguments: &[String]) -> String {
    match arguments {
        [] => head.to_string(),
        _ => format!("({})", phrase(head, arguments)),
    }
}

pub(super) fn tuple(parts: &[String]) -> String {
    match parts {
        [] => "Datatypes.tt".to_owned(),
        [part] => part.clone(),
        _ => {
            let parts: Vec<_> = parts.iter().map(|part| bare(part)).collect();
            format!("({})", parts.join(", "))
        }
    }
}

/// A term that [`apply`] made, without its parentheses.
pub(super) fn bare(term: &str) -> &str {
    let inside = term.strip_prefix('(').and_then(|term| term.strip_suffix(')'));
    inside.unwrap_or(term)
}

pub(super) fn product(types: &[String]) -> String {
    match types {
        [] => "Datatypes.unit".to_owned(),
        _ => types.join(" * "),
    }
}

/// The pattern that takes a [`tuple`] apart in `intros`.
pub(super) fn tuple_pattern(names: &[String]) -> String {
    let pairs = names.iter().cloned();
    (pairs.reduce(|left, right| format!("[{left} {right}]"))).unwrap_or_else(|| "[]".to_owned())
}

/// The pattern that takes nested `exists` and `/\` apart.
pub(super) fn conjunction_pattern(parts: &[String]) -> String {
    match parts {
        [part] => part.clone(),
        _ => format!("({})", parts.join(" & ")),
    }
}

/// The pattern that names the arguments of each constructor.
pub(super) fn cases_pattern(cases: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", cases.into_iter().collect::<Vec<_>>().join("\n    | "))
}

/// A function of a [`tuple`], up to its body.
pub(super) fn function_of_tuple(names: &[String], types: &[String]) -> String {
    match names {
        [] => "fun _ : Datatypes.unit =>".to_owned(),
        [name] => format!("fun {name} : {} =>", types[0]),
        [first, second, rest @ ..] => {
            let mut function = format!("fun _all : {} =>", product(types));
            for name in rest.iter().rev() {
                function += &format!(" let (_all, {name}) := _all in");
            }
            format!("{function} let ({first}, {second}) := _all in")
        }
    }
}

/// `(a b : t) (c : u)`.
pub(super) fn binders(names: &[String], types: &[String]) -> String {
    let typed: Vec<_> = names.iter().zip(types).collect();
    let runs = typed.chunk_by(|one, next| one.1 == next.1);
    words(runs.map(|run| format!("({} : {})", words(run.iter().map(|typed| typed.0)), run[0].1)))
}

/// `forall binders, body`; the body alone if there are none.
pub(super) fn quantify(quantifier: &str, binders: &str, body: impl Display) -> String {
    match binders {
        "" => body.to_string(),
        _ => format!("{quantifier} {binders}, {body}"),
    }
}

/// `stem0`, `stem1`, …
pub(super) fn numbered(stem: &str, count: usize) -> Vec<String> {
    (0..count).map(|number| format!("{stem}{number}")).collect()
}

/// `stem` for one variable, and `stem1`, `stem2`, … for more.
pub(super) fn several(locals: &mut Locals, stem: &str, count: usize) -> Vec<String> {
    match count {
        1 => vec![locals.claim(stem)],
        _ => (1..=count).map(|number| locals.claim(&format!("{stem}{number}"))).collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comment_leaves_nothing_open() {
        assert_eq!(comment("a \" b (*) c\u{1}"), "(** a '' b ( * ) c *)\n");
        assert_eq!(comment("\"*)\"\n\n  two ("), "(** \"* )\"\n\n    two ( *)\n");
        assert_eq!(comment(" \n"), "");
    }
}
