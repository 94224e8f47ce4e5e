//! Lays out types, patterns, terms and skeletons.
//!
//! The author chooses which statements share a line, whether a `match` or a `branch` takes one
//! line, and whether brackets open a block. What does not fit is wrapped all the same.

use pretty::DocAllocator;

use super::Formatter;
use super::gaps::{Gap, SPACE, TIGHT};
use crate::core::layout::{Doc, INDENT};
use crate::front::syntax::tree::{Node, Rule};

impl<'a> Formatter<'a> {
    /// A phrase, without the comments before its first token.
    pub(super) fn phrase(self, node: &Node) -> Doc<'a> {
        use Rule::*;
        let parts = node.children.as_slice();
        match (node.rule, parts) {
            (_, []) => self.page.text(self.scan.slice(node.span)),
            (_, [only]) => self.phrase(only),
            (expression, _) => self.sequence(parts),
            (binding, _) => self.binding(parts),
            (branching, _) => self.branching(node),
            (matching, _) => self.matching(node),
            (conditional, _) => self.conditional(node, self.between_parts(node)).group(),
            (lambda | arm | field | entry, [head @ .., body]) => {
                self.words(node.rule, head).nest(INDENT) + self.hanging(body)
            }
            (
                tuple | tuple_type | tuple_pattern | record | record_type | record_pattern | list
                | list_pattern | map | hook_parameters,
                [_, _, _, ..],
            ) => self.brackets(node),
            (ty | product_type | pattern | name_list, _) => {
                self.words(node.rule, parts).nest(INDENT)
            }
            _ => (self.declaration(node)).unwrap_or_else(|| self.words(node.rule, parts)),
        }
    }

    /// A phrase with the gap before it.
    pub(super) fn after(self, gap: Gap, node: &Node) -> Doc<'a> {
        self.gap(node.span, gap) + self.phrase(node)
    }

    /// On the same line if it fits there whole, and otherwise indented below. The name of a rule
    /// may stay behind.
    pub(super) fn hanging(self, body: &Node) -> Doc<'a> {
        let gap = match body.children.as_slice() {
            [name, next, ..]
                if name.rule == Rule::rule_name
                    && !self.is_on_new_line(name.span)
                    && self.is_on_new_line(next.span) =>
            {
                SPACE
            }
            _ => Gap::Soft,
        };
        self.after(gap, body).nest(INDENT).group()
    }

    /// Some children of an `owner`, spaced as usual, on as few lines as fit.
    pub(super) fn words(self, owner: Rule, nodes: &[Node]) -> Doc<'a> {
        let later = nodes.windows(2).map(|pair| {
            let gap = spacing(owner, pair[0].rule, pair[1].rule);
            let word = self.after(gap, &pair[1]);
            match (gap, pair[1].rule) {
                (Gap::Soft, Rule::argument) => word.nest(INDENT).group(),
                (Gap::Soft, _) => word.group(),
                _ => word,
            }
        });
        self.phrase(&nodes[0]) + self.page.concat(later)
    }

    /// The gap between the parts of a phrase that the author may have written on one line.
    pub(super) fn between_parts(self, node: &Node) -> Gap {
        if self.scan.slice(node.span).contains('\n') { Gap::Line } else { Gap::Soft }
    }

    /// `| a | b`, each after `gap`. The first bar may be missing.
    pub(super) fn alternatives(self, nodes: &[Node], gap: Gap) -> Doc<'a> {
        let parts = nodes.iter().enumerate().map(|(index, node)| match index {
            _ if node.rule == Rule::bar => self.after(gap, node),
            0 => {
                self.level_gap(node.span, gap)
                    + self.page.text("  ").flat_alt("")
                    + self.phrase(node)
            }
            _ => self.after(SPACE, node),
        });
        self.page.concat(parts)
    }

    fn brackets(self, node: &Node) -> Doc<'a> {
        let (open, close) = (self.phrase(node.first()), node.last());
        let items = &node.children[1..node.children.len() - 1];
        let (edge, between) = match node.rule {
            _ if self.is_on_new_line(items[0].span) => (Gap::Line, Gap::Line),
            Rule::record_type => (Gap::Optional, Gap::Soft),
            _ => return open + self.row(node.rule, items) + self.after(TIGHT, close),
        };
        let items = items.iter().enumerate().map(|(index, item)| match index {
            0 => self.after(edge, item),
            _ if item.rule == Rule::comma => self.after(TIGHT, item),
            _ => self.after(between, item),
        });
        (open + self.page.concat(items).nest(INDENT) + self.after(edge, close)).group()
    }

    /// The inside of brackets. A block that ends it stays on the line, as in `f (x, [⏎ … ⏎])`.
    fn row(self, owner: Rule, items: &[Node]) -> Doc<'a> {
        let filled = |items: &[Node]| {
            (self.gap(items[0].span, TIGHT) + self.words(owner, items)).nest(INDENT)
        };
        match items {
            [only] if self.ends_in_block(only) => self.after(TIGHT, only),
            [head @ .., last] if self.ends_in_block(last) => filled(head) + self.after(SPACE, last),
            [head @ .., last]
                if !head.is_empty()
                    && let Some((sign, body)) = self.lambda(last) =>
            {
                let sign = (self.gap(last.span, Gap::Soft) + sign).nest(INDENT).group();
                filled(head) + sign + self.hanging(body)
            }
            _ => filled(items),
        }
    }

    /// The `λ p →` and the body of a λ, so that the first can stay on the line before.
    fn lambda<'n>(self, node: &'n Node) -> Option<(Doc<'a>, &'n Node)> {
        match (node.rule, node.children.as_slice()) {
            (Rule::lambda, [head @ .., body]) => Some((self.words(node.rule, head), body)),
            (_, [only]) => self.lambda(only),
            _ => None,
        }
    }

    fn ends_in_block(self, node: &Node) -> bool {
        match (node.rule, node.children.as_slice()) {
            (Rule::tuple | Rule::record | Rule::list | Rule::map, [_, first, _, ..]) => {
                self.is_on_new_line(first.span)
            }
            (Rule::application, [.., last]) | (_, [last]) => self.ends_in_block(last),
            _ => false,
        }
    }

    fn sequence(self, nodes: &[Node]) -> Doc<'a> {
        let statements: Vec<&[Node]> = nodes
            .chunk_by(|previous, next| match previous.rule {
                Rule::semicolon => next.rule == Rule::binder,
                rule => !matches!(rule, Rule::binding | Rule::binder | Rule::rule_name),
            })
            .collect();
        let statement = |nodes: &[Node]| match nodes.iter().any(|node| is_operator(node.rule)) {
            true => self.words(Rule::expression, nodes).nest(INDENT),
            false => self.words(Rule::expression, nodes),
        };
        let lines = statements.chunk_by(|_, next| !self.is_on_new_line(next[0].span));
        self.page.concat(lines.enumerate().map(|(index, line)| {
            let later = (line[1..].iter())
                .map(|&nodes| self.gap(nodes[0].span, Gap::Soft) + statement(nodes));
            let doc = (statement(line[0]) + self.page.concat(later)).group();
            match index {
                0 => doc,
                _ => self.gap(line[0][0].span, Gap::Line) + doc,
            }
        }))
    }

    fn binding(self, nodes: &[Node]) -> Doc<'a> {
        match nodes {
            [head @ .., value, in_word] if value.rule == Rule::expression => {
                let mut head = self.words(Rule::binding, head);
                let mut value = value;
                if let Some((sign, body)) = self.lambda(value) {
                    (head, value) = (head + self.gap(value.span, SPACE) + sign, body);
                }
                let value = self.after(Gap::Soft, value).nest(INDENT);
                head.nest(INDENT) + (value + self.after(Gap::Soft, in_word)).group()
            }
            _ => self.words(Rule::binding, nodes),
        }
    }

    fn branching(self, node: &Node) -> Doc<'a> {
        let gap = match node.children.len() {
            2 => SPACE,
            _ => self.between_parts(node),
        };
        let parts = node.children[1..].iter().map(|part| match part.rule {
            Rule::expression => self.after(gap, part).nest(INDENT),
            _ => self.after(gap, part),
        });
        (self.phrase(node.first()) + self.page.concat(parts)).group()
    }

    /// `gap` goes before each `else` of a chain.
    fn conditional(self, node: &Node, gap: Gap) -> Doc<'a> {
        let parts = &node.children;
        let part = |body: &Node| match self.is_on_new_line(body.span) {
            true => self.after(Gap::Line, body).nest(INDENT),
            false => self.hanging(body),
        };
        let last = match node.last().children.as_slice() {
            [next] if next.rule == Rule::conditional && !self.is_on_new_line(next.span) => {
                self.gap(next.span, SPACE) + self.conditional(next, gap)
            }
            _ => part(node.last()),
        };
        let test = self.words(Rule::conditional, &parts[..3]).nest(INDENT);
        test + part(&parts[3]) + self.after(gap, &parts[4]) + last
    }

    fn matching(self, node: &Node) -> Doc<'a> {
        let gap = self.between_parts(node);
        let head = self.words(Rule::matching, &node.children[..3]).nest(INDENT);
        let arms = (node.find(Rule::arms)).map(|arms| self.alternatives(&arms.children, gap));
        (head.append(arms) + self.after(gap, node.last())).group()
    }
}

fn is_operator(rule: Rule) -> bool {
    use Rule::*;
    matches!(rule, plus | minus | times | comparison | and_sign | or_sign)
}

/// The gap between two neighbours among the children of an `owner`.
fn spacing(owner: Rule, previous: Rule, next: Rule) -> Gap {
    use Rule::*;
    match (owner, previous, next) {
        (bound_names | type_arguments | type_parameters, comma, _) => SPACE,
        (hole | indented, _, _) => TIGHT,
        (_, comma | type_arrow, _) | (_, _, or_bar) | (_, argument, argument) => Gap::Soft,
        (value_declaration, _, tuple_pattern) => Gap::Soft,
        (_, _, rule) if is_operator(rule) => Gap::Soft,
        (typed_pattern | field_type | lambda, _, colon) => TIGHT,
        (_, open | open_square | open_curly | less | lambda_sign, _)
        | (_, dot | dots | double_colon | percent, _)
        | (_, _, close | close_square | close_curly | greater | comma | semicolon)
        | (_, _, dot | double_colon | type_arguments | type_parameters | binder) => TIGHT,
        _ => SPACE,
    }
}
