//! Rust identifiers for the user's names: valid, in Rust's case, and distinct.

use std::collections::HashSet;

use heck::{ToSnakeCase, ToUpperCamelCase};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use skel_lang::core::{ConstructorId, FunctionId, IndexVec, Names, Origin, Semantics, TypeId};

use super::analysis::{Form, Layout};

/// The locals that generated code introduces, and the one prelude function that it calls.
const OUR_LOCALS: [&str; 10] = [
    "meter",
    "choices",
    "then",
    "node",
    "part",
    "call",
    "outcome",
    "literal",
    "alternative",
    "drop",
];
const OUR_TYPES: [&str; 2] = ["P", "Primitives"];

const KEYWORDS: &str = "Self abstract as async await become box break const continue crate do dyn \
    else enum extern false final fn for gen if impl in let loop macro match mod move mut override \
    priv pub ref return self static struct super trait true try type typeof unsafe unsized use \
    virtual where while yield";

pub(super) struct Naming {
    /// `None` for a type that Rust or the runtime has already.
    types: IndexVec<TypeId, Option<Ident>>,
    pub(super) constructors: IndexVec<ConstructorId, Ident>,
    pub(super) functions: IndexVec<FunctionId, Ident>,
    /// The user's types that hide one of the prelude or the runtime.
    hiding: HashSet<String>,
    type_supply: Names,
    not_for_locals: HashSet<String>,
}

impl Naming {
    pub(super) fn new(semantics: &Semantics, layout: &Layout) -> Self {
        let mut type_supply = Names::from_iter(OUR_TYPES);
        let mut types = IndexVec::from_vec(vec![None; semantics.types.len()]);
        let mut hiding = HashSet::new();
        for id in users_first(semantics.types.iter_enumerated().map(|(id, ty)| (id, ty.origin))) {
            let wanted = camel(&semantics.types[id].name);
            match layout.form(id) {
                Form::Enum | Form::Record => {
                    let name = fresh(&mut type_supply, &wanted);
                    types[id] = Some(format_ident!("{name}"));
                    hiding.insert(name);
                }
                Form::Unspecified => {
                    types[id] = Some(format_ident!("{}", fresh(&mut type_supply, &wanted)));
                }
                _ => {}
            }
        }

        let mut siblings = vec![Names::default(); semantics.types.len()];
        let constructors = semantics.constructors.iter().map(|constructor| {
            let name = fresh(&mut siblings[constructor.owner.index()], &camel(&constructor.label));
            format_ident!("{name}")
        });

        let mut function_supply = Names::from_iter(OUR_LOCALS);
        let mut functions = IndexVec::from_vec(vec![format_ident!("f"); semantics.functions.len()]);
        let origins = semantics.functions.iter_enumerated();
        let mut not_for_locals = HashSet::from(OUR_LOCALS.map(String::from));
        for id in users_first(origins.map(|(id, function)| (id, function.origin))) {
            let name = fresh(&mut function_supply, &snake(&semantics.functions[id].name));
            functions[id] = format_ident!("{name}");
            not_for_locals.insert(name);
        }
        Naming {
            types,
            constructors: constructors.collect(),
            functions,
            hiding,
            type_supply,
            not_for_locals,
        }
    }

    /// The name of an enum, a record or an unspecified type.
    pub(super) fn ty(&self, ty: TypeId) -> &Ident {
        self.types[ty].as_ref().expect("the type is declared")
    }

    /// A type or trait of the runtime, by its path if the user's name hides it.
    pub(super) fn runtime(&self, name: &str) -> TokenStream {
        self.visible(name, quote!(runtime))
    }

    /// The same for one of the prelude, which is declared in `std::<module>`.
    pub(super) fn prelude(&self, module: &str, name: &str) -> TokenStream {
        let module = format_ident!("{module}");
        self.visible(name, quote!(std::#module))
    }

    /// Whether a local of this name would hide nothing that the code needs.
    pub(super) fn is_free_for_locals(&self, name: &str) -> bool {
        !self.not_for_locals.contains(name)
    }

    /// The name of a helper of `function`. None of the user's names starts with an underscore.
    pub(super) fn helper(&self, function: FunctionId, role: &str) -> Ident {
        let function = self.functions[function].to_string();
        format_ident!("_{}_{role}", function.trim_end_matches('_'))
    }

    /// The name of the enum of calls between the functions of a loop.
    pub(super) fn calls_type(&self, leader: FunctionId) -> Ident {
        let mut name = format!("Call{}", leader.index());
        while self.type_supply.is_taken(&name) {
            name.push('X');
        }
        format_ident!("{name}")
    }

    fn visible(&self, name: &str, home: TokenStream) -> TokenStream {
        let ident = format_ident!("{name}");
        if self.hiding.contains(name) { quote!(#home::#ident) } else { quote!(#ident) }
    }
}

/// Distinct names in snake case, such as those of a record's fields.
pub(super) fn distinct<'a>(names: impl IntoIterator<Item = &'a String>) -> Vec<Ident> {
    let mut supply = Names::default();
    let fresh = names.into_iter().map(|name| supply.fresh(&snake(name)));
    fresh.map(|name| format_ident!("{name}")).collect()
}

pub(super) fn snake(name: &str) -> String {
    identifier(spell_out(name).to_snake_case(), "x")
}

pub(super) fn camel(name: &str) -> String {
    identifier(spell_out(name).to_upper_camel_case(), "X")
}

/// `Self_1` would not be in camel case.
fn fresh(supply: &mut Names, wanted: &str) -> String {
    if supply.is_taken(wanted) {
        supply.numbered(wanted.trim_end_matches('_'))
    } else {
        supply.fresh(wanted)
    }
}

/// The user's own declarations get the first pick of names.
fn users_first<Id>(declarations: impl Iterator<Item = (Id, Origin)>) -> impl Iterator<Item = Id> {
    let mut declarations = Vec::from_iter(declarations);
    declarations.sort_by_key(|(_, origin)| *origin as u8);
    declarations.into_iter().map(|(id, _)| id)
}

fn spell_out(name: &str) -> String {
    let spell = |character: char| match character {
        '\'' => "_prime_".to_owned(),
        _ if character.is_ascii() => character.to_string(),
        _ => format!("_u{:x}_", u32::from(character)),
    };
    name.chars().map(spell).collect()
}

fn identifier(name: String, letter: &str) -> String {
    if !name.starts_with(|first: char| first.is_ascii_alphabetic()) {
        format!("{letter}{name}")
    } else if KEYWORDS.split(' ').any(|keyword| keyword == name) {
        format!("{name}_")
    } else {
        name
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_become_identifiers() {
        let names = ["x'", "isTrue", "self", "type", "_1", "_", "é"];
        let expected = ["x_prime", "is_true", "self_", "type_", "x1", "x", "ue9"];
        assert_eq!(names.map(snake), expected);
        assert_eq!(["Ret_hstmt", "self"].map(camel), ["RetHstmt", "Self_"]);
    }

    #[test]
    fn names_that_clean_up_alike_stay_distinct() {
        let names = ["x'", "x_prime", "x_", "x"].map(String::from);
        assert_eq!(distinct(&names), ["x_prime", "x_prime1", "x", "x1"]);
    }
}
