//! From the concrete tree to the syntax tree: names, literals, types and patterns.

mod declarations;
mod expressions;
mod operators;

use std::cell::RefCell;

use super::Extras;
use super::ast::{Name, Path, Pattern, PatternKind, Type, TypeKind};
use super::limits::{MAX_CHAIN, MAX_DIGITS};
use super::scan::Scan;
use super::tree::{Node, Rule};
use crate::core::Literal;
use crate::{Diagnostic, Span};

type Built<T> = Result<T, Diagnostic>;

#[derive(Clone, Copy)]
pub(super) struct Builder<'a> {
    scan: &'a Scan<'a>,
    extras: &'a RefCell<Extras>,
    /// The length of the chains around the phrase being built.
    links: usize,
}

impl<'a> Builder<'a> {
    pub fn new(scan: &'a Scan<'a>, extras: &'a RefCell<Extras>) -> Self {
        Builder { scan, extras, links: 0 }
    }

    /// The builder for the parts of a chain, which later passes see as `links` levels of nesting.
    fn chain(self, links: usize, start: &Node) -> Built<Self> {
        let links = self.links + links;
        if links <= MAX_CHAIN {
            return Ok(Builder { links, ..self });
        }
        let mut token = start;
        while let Some(first) = token.children.first() {
            token = first;
        }
        Err(Diagnostic::error("this chain is too long").at(token.span, "").note(format!(
            "lists, maps, operators, projections, arrows, curried arguments and binders may \
                 chain {MAX_CHAIN} times"
        )))
    }

    fn text(self, node: &Node) -> &'a str {
        self.scan.slice(node.span)
    }

    fn name(self, node: &Node) -> Name {
        Name { text: self.text(node).to_owned(), span: node.span }
    }

    fn path(self, node: &Node) -> Path {
        Path {
            module: (node.children.len() > 1).then(|| self.name(node.first())),
            name: self.name(node.last()),
            span: node.span,
        }
    }

    fn small_number<Number: std::str::FromStr>(self, node: &Node) -> Built<Number> {
        let number = self.text(node).parse();
        number.map_err(|_| Diagnostic::error("this number is too large").at(node.span, ""))
    }

    fn literal(self, node: &Node) -> Built<Literal> {
        if node.rule == Rule::string {
            return self.string(node).map(Literal::String);
        }
        if self.text(node).trim_start_matches('-').len() > MAX_DIGITS {
            return Err(Diagnostic::error("this number is too long")
                .at(node.span, "")
                .note(format!("a literal may have {MAX_DIGITS} digits")));
        }
        self.small_number(node).map(Literal::Int)
    }

    fn string(self, node: &Node) -> Built<String> {
        let quoted = self.text(node);
        let mut rest = &quoted[1..quoted.len() - 1];
        let mut string = String::new();
        while let Some((plain, escape)) = rest.split_once('\\') {
            string.push_str(plain);
            let Some((character, after)) = unescape(escape) else {
                let letter = node.span.end as usize - 1 - escape.len();
                let length = escape.chars().next().map_or(0, char::len_utf8);
                return Err(Diagnostic::error("this escape is not known")
                    .at(self.scan.span(letter - 1..letter + length), "")
                    .note(r#"the escapes are \\, \", \n, \r, \t and \u{3bb}"#));
            };
            string.push(character);
            rest = after;
        }
        Ok(string + rest)
    }

    fn ty(self, node: &Node) -> Built<Type> {
        let kind = match node.rule {
            Rule::ty => return self.arrows(node),
            Rule::named_type => {
                TypeKind::Named(self.path(node.first()), self.type_arguments(node)?)
            }
            Rule::product_type if node.children.len() == 1 => return self.ty(node.first()),
            Rule::product_type => TypeKind::Tuple(self.each(node.separated(), Self::ty)?),
            _ if node.children.len() == 3 => return self.ty(&node.children[1]),
            _ => TypeKind::Tuple(self.each(node.bracketed(), Self::ty)?),
        };
        let span = node.span;
        Ok(Type { kind, span })
    }

    fn arrows(self, node: &Node) -> Built<Type> {
        let inner = self.chain(node.children.len() / 2, node)?;
        let mut result = inner.ty(node.last())?;
        for parameter in node.separated().rev().skip(1) {
            result = Type {
                kind: TypeKind::Function(Box::new(inner.ty(parameter)?), Box::new(result)),
                span: parameter.span.to(node.span),
            };
        }
        Ok(result)
    }

    fn type_arguments(self, owner: &Node) -> Built<Vec<Type>> {
        match owner.find(Rule::type_arguments) {
            Some(arguments) => self.each(arguments.bracketed(), Self::ty),
            None => Ok(Vec::new()),
        }
    }

    fn pattern(self, node: &Node) -> Built<Pattern> {
        let kind = match (node.rule, node.children.as_slice()) {
            (Rule::wildcard, _) => PatternKind::Wildcard,
            (Rule::name, _) => PatternKind::Variable(self.name(node)),
            (Rule::number | Rule::string, _) => PatternKind::Literal(self.literal(node)?),
            (Rule::constructor_path, _) => PatternKind::Constructor(self.path(node), None),
            (_, [only]) | (Rule::tuple_pattern, [_, only, _]) | (Rule::rest_pattern, [_, only]) => {
                return self.pattern(only);
            }
            (Rule::constructor_pattern, [path, argument]) => {
                PatternKind::Constructor(self.path(path), Some(Box::new(self.pattern(argument)?)))
            }
            (Rule::typed_pattern, [pattern, _, ty]) => {
                return self.annotated_pattern(pattern, Some(ty));
            }
            (Rule::pattern, _) => PatternKind::Or(self.each(node.separated(), Self::pattern)?),
            (Rule::record_pattern, _) => PatternKind::Record(self.fields(node, Self::pattern)?),
            (Rule::list_pattern, _) => {
                let (items, rest) = self.list(node, Self::pattern)?;
                PatternKind::List(items, rest)
            }
            _ => PatternKind::Tuple(self.each(node.bracketed(), Self::pattern)?),
        };
        let span = node.span;
        Ok(Pattern { kind, span })
    }

    fn annotated_pattern(self, pattern: &Node, ty: Option<&Node>) -> Built<Pattern> {
        let inner = self.pattern(pattern)?;
        let Some(ty) = ty else { return Ok(inner) };
        Ok(Pattern {
            kind: PatternKind::Annotated(Box::new(inner), self.ty(ty)?),
            span: pattern.span.to(ty.span),
        })
    }

    fn each<'n, T>(
        self,
        nodes: impl Iterator<Item = &'n Node>,
        build: impl Fn(Self, &Node) -> Built<T>,
    ) -> Built<Vec<T>> {
        nodes.map(|node| build(self, node)).collect()
    }

    fn fields<T>(self, node: &Node, build: fn(Self, &Node) -> Built<T>) -> Built<Vec<(Name, T)>> {
        self.each(node.bracketed(), |this, field| {
            Ok((this.name(field.first()), build(this, field.last())?))
        })
    }

    /// The items of `[a, b, ..rest]`, and its rest.
    fn list<T>(
        self,
        node: &Node,
        build: fn(Self, &Node) -> Built<T>,
    ) -> Built<(Vec<T>, Option<Box<T>>)> {
        let inner = self.chain(node.bracketed().len(), node)?;
        let mut items = inner.each(node.bracketed(), build)?;
        let last = &node.children[node.children.len() - 2];
        let rest = items.pop_if(|_| matches!(last.rule, Rule::rest | Rule::rest_pattern));
        Ok((items, rest.map(Box::new)))
    }
}

/// The character that follows a backslash, and the text after it.
fn unescape(escape: &str) -> Option<(char, &str)> {
    if let Some(code) = escape.strip_prefix("u{") {
        let (digits, after) = code.split_once('}')?;
        let code = u32::from_str_radix(digits, 16).ok()?;
        return Some((char::from_u32(code)?, after));
    }
    let character = match escape.chars().next()? {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        same @ ('\\' | '"') => same,
        _ => return None,
    };
    Some((character, &escape[1..]))
}

fn span_of(nodes: &[Node]) -> Span {
    nodes[0].span.to(nodes[nodes.len() - 1].span)
}
