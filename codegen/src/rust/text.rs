//! From a [`Program`] to formatted Rust.

use proc_macro2::TokenStream;
use quote::quote;
use skel_lang::core::{Origin, TypeId};
use skel_runtime::Interface;
use syn::Item;

use super::analysis::Layout;
use super::body::{Entrance, Needs};
use super::program::{Extent, Program};

/// Clippy's opinions on what the author of the semantics has chosen: its names, its signatures and
/// the shape of its rules.
const THE_AUTHORS_CHOICE: &[&str] = &[
    "approx_constant",
    "disallowed_names",
    "enum_variant_names",
    "large_enum_variant",
    "only_used_in_recursion",
    "too_many_arguments",
    "type_complexity",
    "wrong_self_convention",
];

/// Its shorter ways to write a rule, which is kept premise by premise.
const RULE_BY_RULE: &[&str] = &[
    "collapsible_if",
    "collapsible_match",
    "extra_unused_type_parameters",
    "if_same_then_else",
    "infallible_destructuring_match",
    "let_and_return",
    "let_unit_value",
    "manual_filter",
    "manual_map",
    "manual_unwrap_or",
    "match_like_matches_macro",
    "match_single_binding",
    "needless_bool",
    "needless_match",
    "needless_question_mark",
    "question_mark",
    "redundant_pattern_matching",
    "single_match",
    "unit_arg",
    "unused_unit",
];

impl Program<'_> {
    /// The items of the module, which expects `runtime` and its items to be in scope.
    pub(super) fn text(&self, interface: &Interface) -> String {
        let semantics = self.semantics;
        let mut roots = Vec::from_iter(self.calls.types.iter().copied());
        roots.extend(semantics.entry.iter().flat_map(|entry| [entry.program, entry.answer]));
        roots.extend(self.parameters.iter().map(|id| semantics.functions[*id].results[0]));
        if self.extent == Extent::Library {
            let is_users = |ty: &TypeId| {
                matches!(semantics.types[*ty].origin, Origin::Semantics | Origin::Instance)
            };
            roots.extend(semantics.types.indices().filter(is_users));
        }
        let types = Layout::closure(semantics, roots);

        // Syntax trees take a hundred times the room of their text, so each goes when it is printed.
        let mut pieces = vec![format(self.primitives_trait(&types))];
        pieces.extend(types.iter().map(|ty| format(self.declaration(*ty))));
        let mut needs = Needs::default();
        let code = |&id| (id, format(self.function(id, &mut needs)));
        for (id, code) in Vec::from_iter(self.calls.needed.iter().map(code)) {
            let [outer, packed, leaves] = [Entrance::Outer, Entrance::Packed, Entrance::Leaves]
                .map(|entrance| format(self.way_in(id, entrance, &mut needs)));
            pieces.extend([outer, code, packed, leaves]);
        }
        pieces.extend(needs.discards.iter().map(|ty| format(self.discard(*ty))));
        let rest = [
            self.cycles_module(),
            self.conversions(),
            self.steps_module(),
            self.interpreter_module(interface),
        ];
        pieces.extend(rest.map(format));
        pieces.retain(|piece| !piece.is_empty());
        pieces.join("\n")
    }
}

/// A `&'static str`, on several lines if it is long.
pub(super) fn string(text: &str) -> TokenStream {
    const LINE: usize = 80;
    let characters = Vec::from_iter(text.chars());
    if characters.len() <= LINE {
        return quote!(#text);
    }
    let lines = characters.chunks(LINE).map(|line| {
        let line = String::from_iter(line);
        // A table in JSON is full of quotes, which a raw string need not escape.
        let is_plain = |it: char| it == ' ' || it.is_ascii_graphic() && it != '#';
        match line.contains('"') && line.chars().all(is_plain) {
            true => format!("r#\"{line}\"#").parse().expect("it is a raw string"),
            false => quote!(#line),
        }
    });
    quote!(concat!(#(#lines),*))
}

/// The inside of the `allow` attribute of a generated module.
pub(super) fn allowed_lints(more: &[&str]) -> String {
    let clippy = [THE_AUTHORS_CHOICE, RULE_BY_RULE].concat().into_iter();
    let lints = (more.iter().map(|lint| lint.to_string()))
        .chain(clippy.map(|lint| format!("clippy::{lint}")));
    lints.map(|lint| format!("\n    {lint},")).collect::<String>() + "\n"
}

pub(super) fn indented(text: &str) -> String {
    let indent = |line: &str| {
        if line.is_empty() { "\n".to_owned() } else { format!("    {line}\n") }
    };
    text.lines().map(indent).collect()
}

fn format(tokens: TokenStream) -> String {
    let file: syn::File = syn::parse2(tokens).expect("the generator writes Rust");
    spaced(file.items)
}

/// prettyplease leaves no empty line between items, so each is printed by itself.
fn spaced(items: Vec<Item>) -> String {
    let print = |mut item: Item| {
        let inside = match &mut item {
            Item::Mod(module) => module.content.as_mut().map(|(_, items)| std::mem::take(items)),
            _ => None,
        };
        let mut file: syn::File = syn::parse_quote!();
        file.items.push(item);
        let text = prettyplease::unparse(&file);
        match (inside, text.strip_suffix("}\n")) {
            (Some(items), Some(opening)) => format!("{opening}\n{}}}\n", indented(&spaced(items))),
            _ => text,
        }
    };
    Vec::from_iter(items.into_iter().map(print)).join("\n")
}
