//! Builds declarations, without their documentation.

use super::{Builder, Built};
use crate::core::{Associativity, Precedence};
use crate::front::syntax::Lexical;
use crate::front::syntax::ast::*;
use crate::front::syntax::tree::{Node, Rule};

impl Builder<'_> {
    /// Nothing for a declaration that goes to the extras alone.
    pub fn declaration(self, whole: &Node) -> Built<Option<Declaration>> {
        let node = whole.first();
        let name = || self.name(node.get(Rule::name));
        let names = |rule| node.all(rule).map(|name| self.name(name)).collect();
        let paths = || node.all(Rule::path).map(|path| self.path(path));
        let kind = match node.children.first().unwrap_or(node).rule {
            Rule::require_word => DeclarationKind::Require(self.module(node.last())?),
            Rule::open_word => DeclarationKind::Open(self.module(node.last())?),
            Rule::type_word => DeclarationKind::Type(TypeDeclaration {
                name: name(),
                parameters: self.type_parameters(node),
                definition: self.type_definition(node.last())?,
            }),
            Rule::val_word => DeclarationKind::Value(self.value(node)?),
            Rule::hook_word => DeclarationKind::Hook(HookDeclaration {
                name: name(),
                parameters: self.fields(node.get(Rule::hook_parameters), Self::ty)?,
                subject: self.name(&node.children[4]),
                result: self.ty(node.get(Rule::ty))?,
                rules: self.arms(node)?,
            }),
            Rule::binder_word => DeclarationKind::Binder {
                symbol: self.name(node.get(Rule::symbol)),
                function: self.path(node.last()),
            },
            Rule::counter_word => DeclarationKind::Counters(names(Rule::name)),
            Rule::peak_word => DeclarationKind::Peaks(names(Rule::peak_name)),
            Rule::procedure_word => DeclarationKind::Procedures(paths().collect()),
            Rule::property_word => {
                self.extras.borrow_mut().properties.extend(paths());
                return Ok(None);
            }
            Rule::include_word => {
                let path = Name { text: self.string(node.last())?, span: node.last().span };
                self.extras.borrow_mut().includes.push(path);
                return Ok(None);
            }
            Rule::ifndef_word | Rule::define_word | Rule::endif_word => return Ok(None),
            Rule::unfold_word => {
                self.extras.borrow_mut().unfolds.push(node.span);
                return Ok(None);
            }
            Rule::parameter_word => DeclarationKind::Parameter {
                name: name(),
                ty: self.ty(node.get(Rule::ty))?,
                default: self.expression(node.last())?,
            },
            Rule::notation_word => DeclarationKind::Notation(NotationDeclaration {
                name: name(),
                ty: node.find(Rule::ty).map(|ty| self.ty(ty)).transpose()?,
                productions: self.each(node.all(Rule::production), Self::production)?,
            }),
            Rule::token_word | Rule::sort_word | Rule::blank_word => {
                let lexical = self.lexical(node)?;
                self.extras.borrow_mut().lexicals.push(lexical);
                return Ok(None);
            }
            Rule::comment_word => {
                let close = node.children.get(2);
                DeclarationKind::Comment {
                    open: self.string(&node.children[1])?,
                    close: close.map(|close| self.string(close)).transpose()?,
                }
            }
            _ => DeclarationKind::OpenPrograms,
        };
        Ok(Some(Declaration { kind, doc: String::new(), span: node.span }))
    }

    /// A module that is imported by its path is named after its file.
    fn module(self, node: &Node) -> Built<Name> {
        if node.rule == Rule::name {
            return Ok(self.name(node));
        }
        let path = self.string(node)?;
        let stem = std::path::Path::new(&path).file_stem().unwrap_or_default();
        let text = stem.to_string_lossy().replace('-', "_");
        self.extras.borrow_mut().import_paths.insert(node.span, path);
        Ok(Name { text, span: node.span })
    }

    fn type_parameters(self, owner: &Node) -> Vec<Name> {
        let parameters = owner.all(Rule::type_parameters).flat_map(Node::bracketed);
        parameters.map(|name| self.name(name)).collect()
    }

    fn type_definition(self, node: &Node) -> Built<TypeDefinition> {
        Ok(match node.rule {
            Rule::ty => TypeDefinition::Alias(self.ty(node)?),
            Rule::variant => TypeDefinition::Variant(self.each(node.all(Rule::case), Self::case)?),
            Rule::record_type => {
                let fields = self.fields(node, Self::ty)?.into_iter();
                let fields =
                    fields.map(|(name, ty)| FieldDeclaration { name, ty, doc: String::new() });
                TypeDefinition::Record(fields.collect())
            }
            _ => TypeDefinition::Unspecified,
        })
    }

    fn case(self, node: &Node) -> Built<ConstructorDeclaration> {
        let owner = node.find(Rule::case_argument).unwrap_or(node);
        Ok(ConstructorDeclaration {
            name: self.name(node.first()),
            argument: owner.find(Rule::ty).map(|ty| self.ty(ty)).transpose()?,
            doc: String::new(),
        })
    }

    fn value(self, node: &Node) -> Built<ValueDeclaration> {
        let curried = node.all(Rule::tuple_pattern).skip(1).count();
        let inner = self.chain(curried, node)?;
        let body = node.find(Rule::expression);
        Ok(ValueDeclaration {
            name: self.name(node.get(Rule::name)),
            type_parameters: self.type_parameters(node),
            parameters: inner.each(node.all(Rule::tuple_pattern), Self::pattern)?,
            ty: inner.ty(node.get(Rule::ty))?,
            body: body.map(|body| inner.body(body, node.span)).transpose()?,
        })
    }

    fn lexical(self, node: &Node) -> Built<Lexical> {
        let mut names = node.all(Rule::name).map(|name| self.name(name));
        let span = node.last().span;
        Ok(match (names.next(), node.rule) {
            (None, _) => Lexical::Blank { pattern: self.string(node.last())?, span },
            (Some(name), Rule::sort_declaration) => Lexical::Sort { name, class: names.next() },
            (Some(name), _) => {
                let level = node.find(Rule::digits).map_or(Ok(0), |it| self.small_number(it))?;
                Lexical::Token { name, level, pattern: self.string(node.last())?, span }
            }
        })
    }

    fn production(self, node: &Node) -> Built<Production> {
        let precedence = node.find(Rule::precedence);
        let items = &node.children[usize::from(precedence.is_some())..node.children.len() - 2];
        Ok(Production {
            precedence: precedence.map(|node| self.precedence(node)).transpose()?,
            items: self.each(items.iter(), Self::item)?,
            meaning: self.pattern(node.last())?,
            span: node.span,
        })
    }

    fn precedence(self, node: &Node) -> Built<Precedence> {
        Ok(Precedence {
            level: self.small_number(node.last())?,
            associativity: match self.text(node.first()) {
                "left" => Some(Associativity::Left),
                "right" => Some(Associativity::Right),
                "nonassoc" => Some(Associativity::Neither),
                _ => None,
            },
        })
    }

    fn item(self, node: &Node) -> Built<Item> {
        let (hole, repetition) = match (node.rule, node.find(Rule::string)) {
            (Rule::spellings, _) => {
                let spellings = self.each(node.separated(), Self::string)?;
                return Ok(Item::Token(spellings, node.span));
            }
            (Rule::indented, _) => {
                self.extras.borrow_mut().indents.insert(node.last().span, node.children.len() - 1);
                return self.item(node.last());
            }
            (Rule::hole, _) => (node, None),
            (_, Some(separator)) => (node.get(Rule::hole), Some(self.string(separator)?)),
            (_, None) => (node.get(Rule::hole), Some(String::new())),
        };
        let binders = hole.all(Rule::bound_names).flat_map(Node::bracketed);
        Ok(Item::Hole(Hole {
            is_occurrence: hole.first().rule == Rule::caret,
            name: self.name(hole.get(Rule::name)),
            notation: hole.all(Rule::name).nth(1).map(|name| self.name(name)),
            binders: binders.map(|name| self.name(name)).collect(),
            repetition,
            span: node.span,
        }))
    }
}
