//! Lays out declarations, and puts the productions of a notation in columns.

use pretty::DocAllocator;

use super::Formatter;
use super::gaps::{Gap, SPACE};
use crate::core::layout::{self, Doc, INDENT};
use crate::front::syntax::tree::{Node, Rule};

/// Items wider than this do not push the other arrows of their notation to the right.
const WIDEST_ALIGNED: usize = 60;

impl<'a> Formatter<'a> {
    /// Nothing if `node` is just a row of words.
    pub(super) fn declaration(self, node: &Node) -> Option<Doc<'a>> {
        let (last, head) = node.children.split_last()?;
        let header = |nodes| self.header(node.rule, nodes).nest(INDENT);
        Some(match (node.rule, last.rule) {
            (Rule::value_declaration | Rule::parameter_declaration, Rule::expression) => {
                header(head) + self.hanging(last)
            }
            (Rule::type_declaration, Rule::variant) => {
                let gap = match last.find(Rule::case) {
                    Some(_) => self.between_parts(node),
                    None => SPACE,
                };
                (header(head) + self.alternatives(&last.children, gap)).group()
            }
            (Rule::hook_declaration, Rule::arms) => {
                header(head) + self.alternatives(&last.children, Gap::Line)
            }
            (Rule::notation_declaration, _) => {
                let count = node.all(Rule::production).count();
                let (head, rest) = node.children.split_at(node.children.len() - 2 * count);
                let gap = match count {
                    1 => self.between_parts(node),
                    _ => Gap::Line,
                };
                (header(head) + self.productions(rest, gap)).group()
            }
            _ => return None,
        })
    }

    /// What follows the parameters moves to the next line whole.
    fn header(self, owner: Rule, nodes: &[Node]) -> Doc<'a> {
        let is_parameter =
            |node: &Node| matches!(node.rule, Rule::tuple_pattern | Rule::hook_parameters);
        let Some(last) = nodes.iter().rposition(is_parameter) else {
            return self.words(owner, nodes);
        };
        let (head, result) = nodes.split_at(last + 1);
        let result = self.gap(result[0].span, Gap::Soft) + self.words(owner, result);
        self.words(owner, head) + result.group()
    }

    /// `nodes` are each bar and its production.
    fn productions(self, nodes: &[Node], gap: Gap) -> Doc<'a> {
        let rows: Vec<Row> = nodes.chunks(2).map(Row::new).collect();
        let widest = |part: for<'n> fn(&Row<'n>) -> &'n [Node]| {
            let widths = rows.iter().map(|row| self.width(part(row)));
            widths.filter(|&width| width <= WIDEST_ALIGNED).max()
        };
        let levels = widest(|row| row.precedence).unwrap_or(0);
        let items = widest(|row| row.items).unwrap_or(0);
        let pad = |column: usize, nodes| column.saturating_sub(self.width(nodes)) + 1;
        self.page.concat(rows.iter().map(|row| {
            let level = row.precedence.first().map(|level| self.after(SPACE, level));
            let indent = pad(levels, row.precedence) + usize::from(level.is_none() && levels > 0);
            let (written, spaces) = match row.items.first() {
                Some(first) => {
                    let before = self.gap(first.span, Gap::Spaces(indent));
                    (Some(before + self.words(Rule::production, row.items)), pad(items, row.items))
                }
                None => (None, indent + items + usize::from(items > 0)),
            };
            (self.after(gap, row.bar).append(level).append(written))
                .append(self.gap(row.meaning[0].span, Gap::Spaces(spaces)))
                .append(self.words(Rule::production, row.meaning))
        }))
    }

    fn width(self, nodes: &[Node]) -> usize {
        if nodes.is_empty() {
            return 0;
        }
        let text = layout::render(self.words(Rule::production, nodes), usize::MAX);
        text.chars().count()
    }
}

/// One production, in columns.
struct Row<'n> {
    bar: &'n Node,
    precedence: &'n [Node],
    items: &'n [Node],
    /// The arrow and the pattern.
    meaning: &'n [Node],
}

impl<'n> Row<'n> {
    fn new(nodes: &'n [Node]) -> Self {
        let (bar, production) = (&nodes[0], &nodes[1]);
        let (precedence, rest) =
            (production.children).split_at(production.all(Rule::precedence).count());
        let (items, meaning) = rest.split_at(rest.len() - 2);
        Row { bar, precedence, items, meaning }
    }
}
