//! The type and the documentation of a name, and the rules of a place.

use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind, TextDocumentPositionParams};
use skel_lang::analysis::{Kind, Mention};

use crate::workspace::{View, Workspace};

/// The lines of rules that are shown for an arm, and for the name of a function, which is hovered
/// for its type.
const MOST_LINES: usize = 80;
const MOST_LINES_OF_FUNCTION: usize = 16;

enum Block {
    Skel(String),
    Preformatted(String),
    Title(&'static str),
    Remark(String),
    Documentation(String),
}

pub fn hover(workspace: &mut Workspace, place: TextDocumentPositionParams) -> Option<Hover> {
    let (view, offset) = workspace.view_at(&place)?;
    let mention = view.analysis().mention_at(view.file, offset);
    let mut blocks = mention.map_or_else(Vec::new, |mention| description(&view, mention));
    blocks.extend(rules(&view, offset, mention).unwrap_or_default());
    let (kind, write): (_, fn(Block) -> String) = match workspace.client.reads_markdown {
        true => (MarkupKind::Markdown, markdown),
        false => (MarkupKind::PlainText, plain),
    };
    let value = Vec::from_iter(blocks.into_iter().map(write)).join("\n\n");
    (!value.is_empty()).then(|| Hover {
        contents: HoverContents::Markup(MarkupContent { kind, value }),
        range: mention.map(|mention| view.checked.range(mention.span)),
    })
}

fn description(view: &View, mention: &Mention) -> Vec<Block> {
    let analysis = view.analysis();
    let description = analysis.describe(mention);
    let instance = description.instance.map(|ty| match analysis.kind(mention.symbol) {
        Kind::Constructor => format!("\n(* here of {ty} *)"),
        _ => format!("\n(* here {ty} *)"),
    });
    let mut blocks = vec![Block::Skel(description.heading + &instance.unwrap_or_default())];
    blocks.extend(Some(description.doc).filter(|it| !it.is_empty()).map(Block::Documentation));
    let declarations = analysis.declarations_of(mention.symbol);
    if description.is_unspecified {
        blocks.push(Block::Remark("Unspecified.".to_owned()));
    } else if let [first, .., last] = declarations[..]
        && !analysis.is_instance(first.file)
        && analysis.is_instance(last.file)
        && let Some(name) = analysis.path(last.file).and_then(|path| path.file_name())
    {
        blocks.push(Block::Remark(format!("Unspecified, and defined in {}.", name.display())));
    }
    blocks
}

/// On the pattern of a rule, and on its keywords and signs. Any other name speaks for itself.
fn rules(view: &View, offset: u32, mention: Option<&Mention>) -> Option<Vec<Block>> {
    let regions = view.analysis().regions_at(view.file, offset);
    let (innermost, function) = (regions.first()?, regions.last()?);
    let is_wanted = match mention {
        Some(mention) => innermost.head.holds(mention.span),
        None => view.text()[offset as usize..].starts_with(|next: char| !next.is_whitespace()),
    };
    let rules = is_wanted.then(|| view.checked.rules())??;
    let (region, big_step) =
        regions.iter().find_map(|it| Some((it.span, rules.big_step(it.span)?)))?;
    if region == function.span
        && mention.is_some()
        && big_step.lines().count() > MOST_LINES_OF_FUNCTION
    {
        return None;
    }
    let title = if big_step.contains("\n\n") { "Rules" } else { "Rule" };
    let mut blocks = vec![Block::Title(title), Block::Preformatted(shortened(&big_step))];
    if let Some(steps) = rules.steps(function.head, region) {
        blocks.extend([Block::Title("Textbook steps"), Block::Preformatted(shortened(&steps))]);
    }
    Some(blocks)
}

/// Whole rules, and at least one.
fn shortened(text: &str) -> String {
    let (mut rules, mut lines) = (Vec::from_iter(text.trim_end().split("\n\n")), 0);
    let kept = rules.iter().position(|rule| {
        lines += rule.lines().count() + 1;
        lines > MOST_LINES
    });
    match rules.split_off(kept.map_or(rules.len(), |kept| kept.max(1))).len() {
        0 => rules.join("\n\n"),
        more => format!("{}\n\n  … and {more} more, which `skel rules` shows", rules.join("\n\n")),
    }
}

fn plain(block: Block) -> String {
    match block {
        Block::Title(title) => format!("{title}:"),
        Block::Skel(text)
        | Block::Preformatted(text)
        | Block::Remark(text)
        | Block::Documentation(text) => text,
    }
}

fn markdown(block: Block) -> String {
    let fenced = |language: &str, text: &str| {
        let longest = text.split(|it| it != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(3.max(longest + 1));
        format!("{fence}{language}\n{text}\n{fence}")
    };
    match block {
        Block::Skel(text) => fenced("skel", &text),
        Block::Preformatted(text) => fenced("text", &text),
        Block::Title(title) => format!("**{title}**"),
        Block::Remark(text) => escaped(&text),
        Block::Documentation(text) => documentation(&text),
    }
}

/// Documentation puts code in square brackets, which may nest.
fn documentation(mut text: &str) -> String {
    let mut markdown = String::new();
    while let Some((before, rest)) = text.split_once('[') {
        let mut depth = 1;
        let end = rest.find(|it| {
            depth += i32::from(it == '[') - i32::from(it == ']');
            depth == 0
        });
        let Some(end) = end.filter(|&end| end > 0 && !rest[..end].contains('`')) else { break };
        markdown += &format!("{}`{}`", escaped(before), &rest[..end]);
        text = &rest[end + 1..];
    }
    markdown + &escaped(text)
}

/// An underscore inside a word means nothing to Markdown.
fn escaped(text: &str) -> String {
    let (mut markdown, mut previous) = (String::new(), ' ');
    for character in text.chars() {
        if "\\*<[#~&`".contains(character) || (character == '_' && !previous.is_alphanumeric()) {
            markdown.push('\\');
        }
        markdown.push(character);
        previous = character;
    }
    markdown
}
