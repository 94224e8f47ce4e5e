//! The phrases around a place: its declaration, its rules, and the variables in scope.

use super::{Analysis, Kind, Lexeme, lexemes};
use crate::Span;
use crate::front::syntax::Lexical;
use crate::front::syntax::ast::{
    Arm, Declaration, DeclarationKind, Expression, ExpressionKind, Name, Pattern, PatternKind,
    StatementKind, TypeDefinition,
};

/// A line of a file's table of contents.
#[non_exhaustive]
pub struct Item {
    pub name: String,
    pub kind: Kind,
    /// Its type, if it has one.
    pub detail: Option<String>,
    pub name_span: Span,
    pub span: Span,
    /// The constructors or fields of a type, or the rules of a function.
    pub parts: Vec<Item>,
}

/// The text of some rules: an arm, an alternative, or a whole function.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Region {
    pub span: Span,
    /// The pattern that selects it, or the function's name.
    pub head: Span,
}

impl Analysis {
    pub fn items(&self, file: u32) -> Vec<Item> {
        let module = &self.input.modules[self.module_of(file)];
        let mut items = Vec::new();
        for declaration in module.file.declarations.iter().filter(|it| it.span.file == file) {
            let (names, parts): (&[Name], _) = match &declaration.kind {
                DeclarationKind::Type(ty) => {
                    (std::slice::from_ref(&ty.name), self.members(&ty.definition))
                }
                DeclarationKind::Value(value) => {
                    let arms = value.body.as_ref().map_or(&[][..], dispatch);
                    (std::slice::from_ref(&value.name), self.rules(arms))
                }
                DeclarationKind::Hook(hook) => {
                    (std::slice::from_ref(&hook.name), self.rules(&hook.rules))
                }
                DeclarationKind::Binder { symbol: name, .. }
                | DeclarationKind::Parameter { name, .. } => {
                    (std::slice::from_ref(name), Vec::new())
                }
                DeclarationKind::Counters(names) | DeclarationKind::Peaks(names) => {
                    (names, Vec::new())
                }
                DeclarationKind::Notation(notation) => {
                    let item = self.item(&notation.name, declaration.span);
                    items.extend(item.map(|item| Item { kind: Kind::Notation, ..item }));
                    continue;
                }
                _ => continue,
            };
            let mut parts = parts;
            let own = names.iter().filter_map(|name| self.item(name, declaration.span));
            items.extend(own.map(|item| Item { parts: std::mem::take(&mut parts), ..item }));
        }
        for lexical in &module.extras.lexicals {
            if let Lexical::Token { name, .. } | Lexical::Sort { name, .. } = lexical {
                items.extend(self.item(name, name.span).filter(|it| it.span.file == file));
            }
        }
        items.sort_by_key(|item| item.name_span);
        items
    }

    /// The innermost first. The word that opens a rule counts as a part of it.
    pub fn regions_at(&self, file: u32, offset: u32) -> Vec<Region> {
        let Some(declaration) = self.declaration_at(Span { file, start: offset, end: offset })
        else {
            return Vec::new();
        };
        let offset = self.past_openers(declaration.span, offset);
        let (name, arms, body) = match &declaration.kind {
            DeclarationKind::Value(value) if value.body.is_some() => {
                (&value.name, &[][..], &value.body)
            }
            DeclarationKind::Hook(hook) => (&hook.name, &hook.rules[..], &None),
            _ => return Vec::new(),
        };
        let mut regions = vec![Region { span: declaration.span, head: name.span }];
        regions.extend(arms.iter().map(Region::of_arm));
        for phrase in phrases_at(body.iter().chain(arms.iter().map(|arm| &arm.body)), offset) {
            match &phrase.kind {
                ExpressionKind::Match(_, arms) => regions.extend(arms.iter().map(Region::of_arm)),
                ExpressionKind::Branch(all) => {
                    regions.extend(all.iter().map(Region::of_alternative))
                }
                _ => {}
            }
        }
        regions.retain(|region| touches(region.span, offset));
        regions.reverse();
        regions
    }

    /// Every arm and alternative of a file, and every declaration.
    pub fn blocks(&self, file: u32) -> Vec<Span> {
        let declarations = self.input.modules[self.module_of(file)].file.declarations.iter();
        let (mut blocks, mut pending) = (Vec::new(), Vec::new());
        for declaration in declarations.filter(|it| it.span.file == file) {
            blocks.push(declaration.span);
            match &declaration.kind {
                DeclarationKind::Value(value) => pending.extend(&value.body),
                DeclarationKind::Hook(hook) => {
                    blocks.extend(hook.rules.iter().map(|arm| Region::of_arm(arm).span));
                    pending.extend(hook.rules.iter().map(|arm| &arm.body));
                }
                _ => {}
            }
        }
        while let Some(phrase) = pending.pop() {
            match &phrase.kind {
                ExpressionKind::Match(_, arms) => {
                    blocks.extend(arms.iter().map(|arm| Region::of_arm(arm).span));
                }
                ExpressionKind::Branch(_) => blocks.push(phrase.span),
                _ => {}
            }
            pending.extend(parts(phrase));
        }
        blocks.sort();
        blocks
    }

    pub(super) fn declaration_at(&self, span: Span) -> Option<&Declaration> {
        let declarations = &self.input.modules[self.module_of(span.file)].file.declarations;
        declarations.iter().find(|it| it.span.holds(span))
    }

    /// The variables that are in scope just after a token that ends at `offset`, the innermost last.
    pub(super) fn variables_at(&self, file: u32, offset: u32) -> Vec<&Name> {
        let is_in = |arm: &&Arm| arm.pattern.span.end < offset && offset <= arm.body.span.end;
        let (mut names, mut patterns) = (Vec::new(), Vec::new());
        let declaration = self.declaration_at(Span { file, start: offset, end: offset });
        let body = match declaration.map(|it| &it.kind) {
            Some(DeclarationKind::Value(value)) if value.ty.span.end < offset => {
                patterns.extend(&value.parameters);
                value.body.as_ref()
            }
            Some(DeclarationKind::Hook(hook)) => hook.rules.iter().find(is_in).map(|arm| {
                names.extend(hook.parameters.iter().map(|(name, _)| name));
                patterns.push(&arm.pattern);
                &arm.body
            }),
            Some(DeclarationKind::Notation(notation)) => {
                let own = notation.productions.iter().filter(|it| touches(it.span, offset));
                patterns.extend(own.map(|production| &production.meaning));
                None
            }
            _ => None,
        };
        for phrase in phrases_at(body, offset) {
            match &phrase.kind {
                ExpressionKind::Lambda(pattern, _) if pattern.span.end < offset => {
                    patterns.push(pattern)
                }
                ExpressionKind::Match(_, arms) => {
                    patterns.extend(arms.iter().find(is_in).map(|arm| &arm.pattern));
                }
                ExpressionKind::Sequence(statements, _) => {
                    for statement in statements.iter().take_while(|it| it.span.end < offset) {
                        let (StatementKind::Let { pattern, .. }
                        | StatementKind::Exists { pattern, .. }) = &statement.kind;
                        patterns.push(pattern);
                    }
                }
                _ => {}
            }
        }
        patterns.into_iter().for_each(|pattern| collect_variables(pattern, &mut names));
        names
    }

    /// From `|`, `or`, `branch` or `#rule name;` on to the rule.
    fn past_openers(&self, declaration: Span, offset: u32) -> u32 {
        let (text, start) = (self.slice(declaration), declaration.start as usize);
        let mut tokens =
            lexemes(text).into_iter().filter(|(it, _)| start + it.end > offset as usize);
        let rule = tokens.find(|(token, lexeme)| {
            !matches!(lexeme, Lexeme::Label | Lexeme::Comment | Lexeme::Documentation)
                && !matches!(&text[token.clone()], "|" | "or" | "branch" | "#rule" | ";")
        });
        rule.map_or(offset, |(token, _)| offset.max((start + token.start) as u32))
    }

    fn item(&self, name: &Name, span: Span) -> Option<Item> {
        let mention = self.mention_at(name.span.file, name.span.start);
        let mention =
            mention.filter(|it| it.span.start == name.span.start && !name.text.is_empty())?;
        Some(Item {
            name: name.text.clone(),
            kind: self.kind(mention.symbol),
            detail: self.declared_type(mention.symbol, self.module_of(span.file)),
            name_span: name.span,
            span,
            parts: Vec::new(),
        })
    }

    fn members(&self, definition: &TypeDefinition) -> Vec<Item> {
        let members = match definition {
            TypeDefinition::Variant(cases) => {
                cases.iter().map(|case| (&case.name, case.argument.as_ref())).collect()
            }
            TypeDefinition::Record(fields) => {
                fields.iter().map(|it| (&it.name, Some(&it.ty))).collect()
            }
            TypeDefinition::Unspecified | TypeDefinition::Alias(_) => Vec::new(),
        };
        let items = members.into_iter().filter_map(|(name, ty)| {
            self.item(name, name.span.to(ty.map_or(name.span, |ty| ty.span)))
        });
        items.collect()
    }

    fn rules(&self, arms: &[Arm]) -> Vec<Item> {
        let rules = arms.iter().map(Region::of_arm).map(|Region { span, head }| Item {
            name: Vec::from_iter(self.slice(head).split_whitespace()).join(" "),
            kind: Kind::Constructor,
            detail: None,
            name_span: head,
            span,
            parts: Vec::new(),
        });
        rules.filter(|item| !item.name.is_empty()).collect()
    }
}

impl Region {
    /// The arms of `&&` and `||` come after some of their bodies.
    fn of_arm(arm: &Arm) -> Region {
        let head = arm.pattern.span;
        Region { span: Span { end: head.end.max(arm.body.span.end), ..head }, head }
    }

    fn of_alternative(alternative: &Expression) -> Region {
        let head = match &alternative.kind {
            ExpressionKind::Sequence(statements, _) => statements[0].span,
            _ => alternative.span,
        };
        Region { span: alternative.span, head }
    }
}

fn touches(span: Span, offset: u32) -> bool {
    (span.start..=span.end).contains(&offset)
}

/// The arms of the `match` that a body ends in.
fn dispatch(body: &Expression) -> &[Arm] {
    match &body.kind {
        ExpressionKind::Sequence(_, inner) | ExpressionKind::Lambda(_, inner) => dispatch(inner),
        // An `if` has no `match` before its subject, and its patterns are made up.
        ExpressionKind::Match(_, arms)
            if arms.last().is_some_and(|it| it.body.span.end < body.span.end) =>
        {
            arms
        }
        _ => &[],
    }
}

/// Those that hold `offset`, from one of the `outermost` inwards.
fn phrases_at<'a>(
    outermost: impl IntoIterator<Item = &'a Expression>,
    offset: u32,
) -> impl Iterator<Item = &'a Expression> {
    let is_around = move |phrase: &&Expression| touches(phrase.span, offset);
    let first = outermost.into_iter().find(is_around);
    std::iter::successors(first, move |phrase| parts(phrase).into_iter().find(is_around))
}

fn parts(phrase: &Expression) -> Vec<&Expression> {
    use ExpressionKind::*;
    match &phrase.kind {
        Variable(..) | Literal(_) => Vec::new(),
        Constructor(_, _, part) | Count(_, part) => part.as_deref().into_iter().collect(),
        Field(part, _)
        | Component(part, _)
        | Lambda(_, part)
        | Annotated(part, _)
        | Measure(_, part) => {
            vec![part]
        }
        Tuple(parts) | Branch(parts) => parts.iter().collect(),
        Record(fields) => fields.iter().map(|(_, value)| value).collect(),
        List(items, rest) => items.iter().chain(rest.as_deref()).collect(),
        Map(entries) => entries.iter().flat_map(|(key, value)| [key, value]).collect(),
        Update(record, fields) => {
            [&**record].into_iter().chain(fields.iter().map(|it| &it.1)).collect()
        }
        Apply(function, arguments) => [&**function].into_iter().chain(arguments).collect(),
        Arithmetic(_, left, right) => vec![left, right],
        Match(subject, arms) => {
            [&**subject].into_iter().chain(arms.iter().map(|it| &it.body)).collect()
        }
        Sequence(statements, last) => {
            let values = statements.iter().filter_map(|statement| match &statement.kind {
                StatementKind::Let { value, .. } => Some(value),
                StatementKind::Exists { .. } => None,
            });
            values.chain([&**last]).collect()
        }
    }
}

fn collect_variables<'a>(pattern: &'a Pattern, names: &mut Vec<&'a Name>) {
    use PatternKind::*;
    let parts: Vec<&Pattern> = match &pattern.kind {
        Variable(name) => return names.push(name),
        Wildcard | Literal(_) => return,
        Constructor(_, argument) => argument.as_deref().into_iter().collect(),
        Tuple(parts) | Or(parts) => parts.iter().collect(),
        Record(fields) => fields.iter().map(|(_, part)| part).collect(),
        List(items, rest) => items.iter().chain(rest.as_deref()).collect(),
        Annotated(inner, _) => vec![inner],
    };
    parts.into_iter().for_each(|part| collect_variables(part, names));
}
