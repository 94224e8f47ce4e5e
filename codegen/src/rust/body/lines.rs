//! The statements of a Rust block, as data until the block is complete.
//!
//! Only then is it known which of its bindings are read or assigned. One that is neither is printed
//! as `_`, and one that is assigned as `mut`.

use proc_macro2::TokenStream;
use quote::quote;
use skel_lang::core::ConstructorId;

use super::Body;
use super::locals::Local;
use crate::rust::types::{Part, tuple};

pub(super) enum Line {
    /// A statement that binds nothing for those after it, or the value of the block.
    Plain(TokenStream),
    /// `let`, a pattern, and the rest of the statement.
    Let(Pattern, TokenStream),
    /// Borrows the fields of a node. It is left out if none of them is read.
    Fields(Pattern, Local),
    Drop(Local),
    /// The same by the method of its type.
    Discard(Local),
    /// Gives the function's result, and calls nothing. Whatever is left is dropped with it.
    Leave(TokenStream),
    /// Binds the pattern, unless the subject matches `other` and so leaves by `exit`.
    Unless {
        pattern: Pattern,
        subject: TokenStream,
        other: Pattern,
        exit: TokenStream,
    },
}

pub(super) enum Pattern {
    Wildcard,
    Local(Local),
    /// With `ref`.
    Lent(Local),
    Tuple(Vec<Pattern>),
    /// See [`crate::rust::program::Program::payload`].
    Payload(ConstructorId, Vec<Pattern>),
    /// A boxed constructor, around its pointer.
    Node(ConstructorId, Box<Pattern>),
    /// One that binds no local.
    Fixed(TokenStream),
}

impl From<Option<Local>> for Pattern {
    fn from(local: Option<Local>) -> Self {
        local.map_or(Pattern::Wildcard, Pattern::Local)
    }
}

impl Pattern {
    pub(super) fn tuple(locals: impl IntoIterator<Item = Local>) -> Self {
        Pattern::Tuple(locals.into_iter().map(Pattern::Local).collect())
    }

    fn locals(&self) -> Vec<Local> {
        match self {
            Pattern::Wildcard | Pattern::Fixed(_) => Vec::new(),
            Pattern::Local(local) | Pattern::Lent(local) => vec![*local],
            Pattern::Node(_, node) => node.locals(),
            Pattern::Tuple(parts) | Pattern::Payload(_, parts) => {
                parts.iter().flat_map(Pattern::locals).collect()
            }
        }
    }
}

impl Body<'_> {
    pub(super) fn emit(&mut self, code: TokenStream) {
        self.lines.push(Line::Plain(code));
    }

    pub(super) fn define(&mut self, local: Local, value: TokenStream) {
        self.lines.push(Line::Let(Pattern::Local(local), quote!(= #value)));
    }

    /// The lines that `write` makes, which are then not part of the current block.
    pub(super) fn collect(&mut self, write: impl FnOnce(&mut Self)) -> Vec<Line> {
        let outer = std::mem::take(&mut self.lines);
        write(self);
        std::mem::replace(&mut self.lines, outer)
    }

    /// The inside of a block of its own.
    pub(super) fn inside(&mut self, write: impl FnOnce(&mut Self)) -> TokenStream {
        let lines = self.collect(write);
        self.print(lines)
    }

    /// The same as an expression.
    pub(super) fn expression(&mut self, write: impl FnOnce(&mut Self)) -> TokenStream {
        let lines = self.collect(write);
        let is_single = matches!(lines[..], [Line::Plain(_)]);
        let code = self.print(lines);
        if is_single { code } else { quote!({ #code }) }
    }

    /// Goes backwards, since printing a line may read what an earlier one binds.
    fn print(&self, lines: Vec<Line>) -> TokenStream {
        let mut printed = Vec::new();
        let mut is_leaving = false;
        for line in lines.into_iter().rev() {
            match line {
                Line::Drop(_) if is_leaving => continue,
                Line::Discard(_) => {}
                _ => is_leaving = matches!(line, Line::Leave(_)),
            }
            printed.push(match line {
                Line::Plain(code) | Line::Leave(code) => code,
                Line::Let(pattern, rest) => {
                    let pattern = self.pattern(&pattern);
                    quote!(let #pattern #rest;)
                }
                Line::Fields(pattern, _) if self.read_locals(&pattern).is_empty() => continue,
                Line::Fields(pattern, node) => {
                    let (pattern, node) = (self.pattern(&pattern), self.locals.read(node));
                    quote!(let #pattern = &**#node;)
                }
                Line::Drop(local) => {
                    let local = self.locals.read(local);
                    quote!(drop(#local);)
                }
                Line::Discard(local) => {
                    let local = self.locals.read(local);
                    quote!(#local.discard();)
                }
                Line::Unless { pattern, subject, other, exit } => {
                    let (wanted, unwanted) = (self.read_locals(&pattern), self.read_locals(&other));
                    let (pattern, other) = (self.pattern(&pattern), self.pattern(&other));
                    match (&wanted[..], &unwanted[..]) {
                        (_, []) => quote!(let #pattern = #subject else { #exit };),
                        ([], _) => quote!(if let #other = #subject { #exit }),
                        _ => {
                            let all = tuple(wanted);
                            quote! {
                                let #all = match #subject { #pattern => #all, #other => { #exit } };
                            }
                        }
                    }
                }
            });
        }
        printed.into_iter().rev().collect()
    }

    /// Requires that all the code in the scope of its locals is written.
    pub(super) fn pattern(&self, pattern: &Pattern) -> TokenStream {
        self.part(pattern).into()
    }

    pub(super) fn binder(&self, local: Local) -> TokenStream {
        self.pattern(&Pattern::Local(local))
    }

    fn part(&self, pattern: &Pattern) -> Part {
        match pattern {
            Pattern::Wildcard => Part::Wildcard,
            Pattern::Local(local) | Pattern::Lent(local) => {
                let binding = self.locals.binding(*local);
                let name = binding.name.clone();
                match (pattern, binding.is_assigned.get(), binding.is_read.get()) {
                    (_, false, false) => Part::Wildcard,
                    (_, true, _) => Part::Local(quote!(mut), name),
                    (Pattern::Lent(_), ..) => Part::Local(quote!(ref), name),
                    _ => Part::Local(quote!(), name),
                }
            }
            Pattern::Tuple(parts) => {
                tuple(parts.iter().map(|it| self.pattern(it)).collect()).into()
            }
            Pattern::Payload(constructor, parts) => {
                let parts = Vec::from_iter(parts.iter().map(|part| self.part(part)));
                self.program.payload(*constructor, parts).into()
            }
            Pattern::Node(constructor, node) => {
                self.program.around_node(*constructor, self.pattern(node)).into()
            }
            Pattern::Fixed(code) => code.clone().into(),
        }
    }

    fn read_locals(&self, pattern: &Pattern) -> Vec<TokenStream> {
        let bindings = pattern.locals().into_iter().map(|local| self.locals.binding(local));
        let names = bindings.filter(|binding| binding.is_read.get()).map(|binding| &binding.name);
        names.map(|name| quote!(#name)).collect()
    }
}
