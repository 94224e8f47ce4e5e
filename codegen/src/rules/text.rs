//! Rules as plain text, for a terminal.

use std::cmp::Reverse;

use skel_runtime::terminal::visible;
use unicode_width::UnicodeWidthStr;

use super::{Document, Formula, Rule, Section, Style, paragraphs};

/// The columns that a rule may take, without its name.
const WIDTH: usize = 84;
const TABLE_WIDTH: usize = 110;
const BETWEEN_PREMISES: &str = "    ";

pub(super) fn document(document: &Document) -> String {
    let title = printable(&document.title);
    let mut blocks = vec![format!("{title}\n{}", "=".repeat(title.width()))];
    blocks.extend(prose(document.introduction()));
    for section in &document.sections {
        blocks.push(format!("{}\n{}", section.name, "-".repeat(section.name.width())));
        blocks.push(lines(&section.form).join("\n"));
        blocks.extend(prose(paragraphs(&section.doc)));
        blocks.extend(rules(section));
    }
    blocks.join("\n\n") + "\n"
}

pub(super) fn fragment(document: &Document) -> String {
    Vec::from_iter(document.sections.iter().flat_map(rules).map(|block| block + "\n")).join("\n")
}

fn rules(section: &Section) -> Vec<String> {
    match section.is_table && !section.rules.is_empty() {
        true => vec![table(&section.rules)],
        false => section.rules.iter().map(rule).collect(),
    }
}

/// A line for each transition, with its counts and conditions after it or else below. A state that is too wide
/// for its column has lines of its own.
fn table(rules: &[Rule]) -> String {
    let states = Vec::from_iter(rules.iter().map(|rule| lines(&rule.conclusion)));
    let names = column(rules.iter().map(|rule| rule.name.width()), WIDTH / 4);
    let left = column(states.iter().map(|state| state[0].width()), WIDTH * 2 / 3);
    let mut rows = Vec::new();
    for (rule, state) in rules.iter().zip(states) {
        let mut block = Vec::from_iter(state.iter().map(|line| padded("", names + 4) + line));
        block[0] = padded(&format!("  {}  ", printable(&rule.name)), names + 4) + &state[0];
        let mut margin = names + 4 + left + 2;
        let next = lines(&rule.next);
        if state.len() > 1
            || block[0].width() + 2 > margin
            || margin + next[0].width() > TABLE_WIDTH
        {
            margin = names + 6;
            block.push(String::new());
        }
        let start = block.pop().unwrap_or_default();
        block.push(format!("{}→  {}", padded(&start, margin), next[0]));
        block.extend(next[1..].iter().map(|line| padded("", margin + 3) + line));
        let conditions = (rule.premises.iter().enumerate())
            .map(|(position, premise)| (if position == 0 { "if " } else { "and " }, premise));
        let counts = (!rule.counts.is_empty()).then_some(("", &rule.counts));
        for (position, (word, note)) in counts.into_iter().chain(conditions).enumerate() {
            let mut note = lines(note);
            note[0].insert_str(0, word);
            let is_alone = word.is_empty() || rule.premises.len() == 1;
            match block.last_mut() {
                Some(row)
                    if position == 0
                        && is_alone
                        && row.width() + 3 + note[0].width() <= TABLE_WIDTH =>
                {
                    *row += &format!("   {}", note.remove(0))
                }
                _ => {}
            }
            block.extend(note.iter().map(|line| padded("", margin + 5) + line));
        }
        rows.extend(block);
    }
    rows.join("\n")
}

/// The greatest width that is not over `most`.
fn column(widths: impl Iterator<Item = usize>, most: usize) -> usize {
    widths.filter(|&width| width <= most).max().unwrap_or(0)
}

fn padded(text: &str, width: usize) -> String {
    text.to_owned() + &" ".repeat(width.saturating_sub(text.width()))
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
    fill(words(formula), "    ", nesting)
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
        .map(|paragraph| fill(paragraph.split_whitespace().map(printable), "", |_| 0).join("\n"))
}

/// A line breaks in its second half, at the last place with the least nesting.
fn fill(
    words: impl Iterator<Item = String>,
    indent: &str,
    nesting: fn(&str) -> isize,
) -> Vec<String> {
    let (mut lines, mut line, mut depth) = (Vec::new(), String::new(), 0);
    let mut breaks: Vec<(isize, Reverse<usize>)> = Vec::new();
    for word in words {
        if !line.is_empty() {
            breaks.push((depth, Reverse(line.len())));
            line.push(' ');
        }
        line += &word;
        depth += nesting(&word);
        while line.width() > WIDTH
            && let Some(last) = breaks.last()
        {
            let late = breaks.iter().filter(|(_, at)| line[..at.0].width() > WIDTH / 2);
            let (_, Reverse(at)) = *late.min().unwrap_or(last);
            let rest = format!("{indent}{}", &line[at + 1..]);
            breaks.retain(|(_, other)| other.0 > at);
            breaks.iter_mut().for_each(|(_, other)| other.0 = other.0 + indent.len() - at - 1);
            line.truncate(at);
            lines.push(std::mem::replace(&mut line, rest));
        }
    }
    lines.push(line);
    lines
}

/// How many more brackets the word opens than it closes.
fn nesting(word: &str) -> isize {
    word.matches(['(', '[', '{', '⟨']).count() as isize
        - word.matches([')', ']', '}', '⟩']).count() as isize
}

/// With nothing that a terminal would act on.
fn printable(text: &str) -> String {
    visible(&text.replace(['\t', '\n'], " ")).into_owned()
}
