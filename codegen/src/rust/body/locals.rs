//! Names for Rust's local variables that are settled once the whole function is known.
//!
//! Whether a binding is ever read or assigned is known only after the code that follows it. So the
//! code is written with placeholders, and then a binding that nothing reads becomes `_`, and one
//! that is assigned becomes `mut`.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt, format_ident};

/// One binding. Its first occurrence must be the one that binds it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Local(usize);

#[derive(Default)]
pub(super) struct Locals(Vec<Binding>);

#[derive(Default)]
struct Binding {
    name: String,
    occurrences: usize,
    is_assigned: bool,
    is_bound: bool,
}

const OCCURRENCE: &str = "__local";
const TARGET: &str = "__target";

impl Local {
    /// The local on the left of an assignment.
    pub(super) fn target(self) -> TokenStream {
        format_ident!("{TARGET}{}", self.0).into_token_stream()
    }
}

impl ToTokens for Local {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.append(format_ident!("{OCCURRENCE}{}", self.0));
    }
}

/// A statement that only binds the parts of its last local, and is left out if none of them is read.
pub(super) fn if_read(statement: TokenStream) -> TokenStream {
    Group::new(Delimiter::None, statement).into_token_stream()
}

impl Locals {
    pub(super) fn add(&mut self, name: impl Into<String>) -> Local {
        self.0.push(Binding { name: name.into(), ..Binding::default() });
        Local(self.0.len() - 1)
    }

    pub(super) fn name(&self, local: Local) -> &str {
        &self.0[local.0].name
    }

    /// Replaces the placeholders of one whole function.
    pub(super) fn resolve(&mut self, function: TokenStream) -> TokenStream {
        let mut optional = Vec::new();
        self.count(function.clone(), &mut optional);
        for statement in optional {
            if self.is_read(statement.clone()) {
                self.count(statement, &mut Vec::new());
            }
        }
        self.replace(function, Delimiter::None)
    }

    /// Whether a local on the left of this `let` has been counted.
    fn is_read(&mut self, tokens: TokenStream) -> bool {
        let pattern = tokens.into_iter().take_while(|token| token.to_string_if_word() != "=");
        Vec::from_iter(pattern).into_iter().any(|token| match &token {
            TokenTree::Group(group) => self.is_read(group.stream()),
            _ => self.binding(&token).is_some_and(|(binding, _)| binding.occurrences > 0),
        })
    }

    fn count(&mut self, tokens: TokenStream, optional: &mut Vec<TokenStream>) {
        for token in tokens {
            match (&token, self.binding(&token)) {
                (TokenTree::Group(group), _) if group.delimiter() == Delimiter::None => {
                    optional.push(group.stream())
                }
                (TokenTree::Group(group), _) => self.count(group.stream(), optional),
                (_, Some((binding, true))) => binding.is_assigned = true,
                (_, Some((binding, false))) => binding.occurrences += 1,
                (_, None) => {}
            }
        }
    }

    fn replace(&mut self, tokens: TokenStream, around: Delimiter) -> TokenStream {
        let mut done: Vec<TokenTree> = Vec::new();
        let mut tokens = tokens.into_iter().peekable();
        while let Some(token) = tokens.next() {
            if let TokenTree::Group(group) = &token {
                if group.delimiter() != Delimiter::None {
                    let inside = self.replace(group.stream(), group.delimiter());
                    done.push(Group::new(group.delimiter(), inside).into());
                } else if self.is_read(group.stream()) {
                    done.extend(self.replace(group.stream(), Delimiter::None));
                }
                continue;
            }
            let Some((binding, _)) = self.binding(&token) else {
                done.push(token);
                continue;
            };
            let mut mode = done.pop_if(|last| last.to_string_if_word() == "ref");
            if binding.occurrences < 2 {
                done.push(format_ident!("_").into());
                continue;
            }
            if !std::mem::replace(&mut binding.is_bound, true) && binding.is_assigned {
                mode = Some(format_ident!("mut").into());
            }
            // `field: field` is written `field`.
            if let [.., field, colon] = &done[..]
                && around == Delimiter::Brace
                && field.to_string_if_word() == binding.name
                && colon.to_string_if_word() == ":"
                && tokens.peek().is_none_or(|next| next.to_string_if_word() == ",")
            {
                done.truncate(done.len() - 2);
            }
            done.extend(mode);
            done.push(format_ident!("{}", binding.name).into());
        }
        done.into_iter().collect()
    }

    /// The binding that a placeholder stands for, and whether it is assigned there.
    fn binding(&mut self, token: &TokenTree) -> Option<(&mut Binding, bool)> {
        let word = token.to_string_if_word();
        let target = word.strip_prefix(TARGET);
        let index: usize = target.or(word.strip_prefix(OCCURRENCE))?.parse().ok()?;
        Some((&mut self.0[index], target.is_some()))
    }
}

trait Word {
    /// The text of an identifier or a punctuation mark, and nothing for another token.
    fn to_string_if_word(&self) -> String;
}

impl Word for TokenTree {
    fn to_string_if_word(&self) -> String {
        match self {
            TokenTree::Ident(_) | TokenTree::Punct(_) => self.to_string(),
            TokenTree::Group(_) | TokenTree::Literal(_) => String::new(),
        }
    }
}
