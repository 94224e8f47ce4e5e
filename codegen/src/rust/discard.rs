//! Dropping a value that is most often a number or a constant, with no call for those.
//!
//! Rust drops a large enum in a function of its own, even where its variant is known.

use proc_macro2::TokenStream;
use quote::quote;
use skel_lang::core::{ConstructorId, PrimitiveType, TypeId};

use super::analysis::Form;
use super::program::Program;

/// With fewer variants that hold something, Rust inlines the drop.
const MANY_VARIANTS: usize = 3;

impl Program<'_> {
    pub(super) fn has_discard(&self, ty: TypeId) -> bool {
        let all = self.semantics.constructors_of(ty);
        let light = all.iter().filter(|one| self.is_plain(**one) || self.is_integer(**one)).count();
        self.layout.form(ty) == Form::Enum && light > 0 && all.len() - light >= MANY_VARIANTS
    }

    /// The method `discard` of a type that has one.
    pub(super) fn discard(&self, ty: TypeId) -> TokenStream {
        let all = self.semantics.constructors_of(ty).iter().copied();
        let plain = Vec::from_iter(all.clone().filter(|one| self.is_plain(*one)).map(|one| {
            self.payload(one, vec![quote!(_); self.semantics.constructors[one].fields.len()])
        }));
        let plain = (!plain.is_empty()).then(|| quote!(#(#plain)|* => std::mem::forget(self),));
        let integers = all.filter(|one| self.is_integer(*one));
        let integers = integers.map(|one| self.payload(one, vec![quote!(literal)]));
        let (generics, name) =
            (self.layout.is_generic(ty).then(|| quote!(<P: Primitives>)), self.nominal(ty));
        quote! {
            impl #generics #name {
                /// Drops it, with no call for a number or a constant.
                #[inline(always)]
                fn discard(self) {
                    match self { #plain #(#integers => drop(literal),)* _ => drop(self) }
                }
            }
        }
    }

    /// Whether its values hold nothing to drop.
    pub(super) fn is_plain(&self, constructor: ConstructorId) -> bool {
        let fields = &self.semantics.constructors[constructor].fields;
        !self.layout.is_boxed(constructor) && fields.iter().all(|ty| self.layout.is_copy(*ty))
    }

    fn is_integer(&self, constructor: ConstructorId) -> bool {
        !self.layout.is_boxed(constructor)
            && matches!(self.semantics.constructors[constructor].fields[..], [ty]
                if self.layout.form(ty) == Form::Primitive(PrimitiveType::Int))
    }
}
