//! Rules as plain text, for a terminal.

use skel_runtime::terminal::visible;
use unicode_width::UnicodeWidthStr;

use super::{Document, Formula, Rule, Style, paragraphs};

/// The columns that a rule may take, without its name.
const WIDTH: usize = 84;
const BETWEEN_PREMISES: &str = "    ";

pub(super) fn document(document: &Document) -> String {
    let title = printable(&document.title);
    let mut blocks = vec![format!("{title}\n{}", "=".repeat(title.width()))];
    blocks.extend(prose(document.introduction()));
    for section in &document.sections {
        blocks.push(format!("{}\n{}", section.name, "-".repeat(section.name.width())));
        blocks.push(lines(&section.form).join("\n"));
        blocks.extend(prose(paragraphs(&section.doc)));
        blocks.extend(section.rules.iter().map(rule));
    }
    blocks.join("\n\n") + "\n"
}

pub(super) fn fragment(document: &Document) -> String {
    let rules = document.sections.iter().flat_map(|section| &section.rules);
    rules.map(|each| rule(each) + "\n").collect::<Vec<_>>().join("\n")
}

fn rule(rule: &Rule) -> String {
    let mut above: Vec<Vec<String>> = Vec::new();
    for premise in rule.premises.iter().map(lines) {
        match (above.last_mut().map(Vec::as_mut_slice), &premise[..]) {
            (Some([row]), [line])
                if row.width() + BETWEEN_PREMISES.len() + line.width() <= WIDTH =>
            {
                *row += &format!("{BETWEEN_PREMISES}{line}");
            }
            _ => above.push(premise),
        }
    }
    let below = lines(&rule.conclusion);
    let widest = |block: &Vec<String>| block.iter().map(|line| line.width()).max().unwrap_or(0);
    let width = above.iter().chain([&below]).map(widest).max().unwrap_or(0);
    let centred = |block: &Vec<String>| {
        let margin = " ".repeat(2 + (width - widest(block)) / 2);
        block.iter().map(|line| format!("{margin}{line}")).collect::<Vec<_>>()
    };
    let mut rows: Vec<String> = above.iter().flat_map(centred).collect();
    let title = Vec::from_iter([printable(&rule.name)].into_iter().chain(words(&rule.counts)));
    rows.push(format!("  {} {}", "─".repeat(width), title.join(" ").trim_end()));
    rows.extend(centred(&below));
    rows.join("\n")
}

/// A formula on as many lines as it needs, the later ones indented.
fn lines(formula: &Formula) -> Vec<String> {
    fill(words(formula), "    ")
}

fn words(formula: &Formula) -> impl Iterator<Item = String> {
    formula.split(|piece| piece.style == Style::Space).map(|word| {
        let marked = word.iter().map(|piece| {
            if piece.style == Style::Subscript {
                format!("_{}", piece.text)
            } else {
                printable(&piece.text)
            }
        });
        marked.collect::<String>()
    })
}

fn prose(paragraphs: Vec<String>) -> impl Iterator<Item = String> {
    paragraphs
        .into_iter()
        .map(|paragraph| fill(paragraph.split_whitespace().map(printable), "").join("\n"))
}

fn fill(words: impl Iterator<Item = String>, indent: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut() {
            None => lines.push(word),
            Some(line) if line.width() + 1 + word.width() <= WIDTH => *line += &format!(" {word}"),
            Some(_) => lines.push(format!("{indent}{word}")),
        }
    }
    lines
}

/// With nothing that a terminal would act on.
fn printable(text: &str) -> String {
    visible(&text.replace(['\t', '\n'], " ")).into_owned()
}
