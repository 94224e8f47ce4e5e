//! The conversions between generated types and the trees that programs are read and printed as.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use skel_lang::core::{ConstructorId, Origin, TypeId};

use super::analysis::{Form, Layout};
use super::program::Program;
use super::types::Part;

impl Program<'_> {
    /// Implements `FromTree` for all that these types are made of.
    pub(super) fn readers(&self, roots: Vec<TypeId>) -> TokenStream {
        let [from_tree, reader] = ["FromTree", "Reader"].map(|name| self.names.runtime(name));
        let result = self.option(quote!(Self));
        let implement = |ty| {
            let name = self.nominal(ty);
            let arms = self.of_the_source(ty).map(|constructor| {
                let fields = 0..self.semantics.constructors[constructor].fields.len();
                let fields = fields.map(Literal::usize_unsuffixed);
                let fields = fields.map(|index| quote!(from.field(#index)?)).collect::<Vec<_>>();
                let value = match self.layout.form(ty) {
                    Form::Record => self.payload(constructor, fields),
                    _ => self.construct(constructor, fields),
                };
                let number = Literal::usize_unsuffixed(constructor.index());
                quote!(#number => Some(#value),)
            });
            quote! {
                impl #from_tree for #name {
                    fn read(from: #reader<'_>) -> #result {
                        match from.constructor()? { #(#arms)* _ => None }
                    }
                }
            }
        };
        self.declared(roots).map(implement).collect()
    }

    /// Implements `ToTree` for all that these types are made of.
    pub(super) fn writers(&self, roots: Vec<TypeId>) -> TokenStream {
        let [to_tree, writer] = ["ToTree", "Writer"].map(|name| self.names.runtime(name));
        let implement = |ty| {
            let name = self.nominal(ty);
            let mut arms = Vec::from_iter(self.of_the_source(ty).map(|one| self.write(one)));
            let to =
                if self.semantics.constructors_of(ty).is_empty() { quote!(_) } else { quote!(to) };
            let subject = if arms.is_empty() { quote!(*self) } else { quote!(self) };
            if arms.len() < self.semantics.constructors_of(ty).len() {
                // Only a configuration in the middle of a small-step run has another constructor.
                arms.push(quote!(_ => to.verbatim("…".to_owned()),));
            }
            quote! {
                impl #to_tree for #name {
                    fn write(&self, _: u32, #to: &mut #writer<'_>) -> runtime::text::NodeId {
                        match #subject { #(#arms)* }
                    }
                }
            }
        };
        self.declared(roots).map(implement).collect()
    }

    fn write(&self, id: ConstructorId) -> TokenStream {
        let constructor = &self.semantics.constructors[id];
        let fields = (0..constructor.fields.len()).map(|index| format_ident!("field{index}"));
        let fields = Vec::from_iter(fields);
        let parts = fields.iter().map(|field| Part::Local(quote!(), field.clone()));
        let payload = self.payload(id, parts.collect());
        let number = Literal::usize_unsuffixed(id.index());
        if !self.layout.is_boxed(id) || self.layout.form(constructor.owner) == Form::Record {
            return quote!(#payload => to.construct(#number, &[#(#fields),*]),);
        }
        let pattern = self.around_node(id, quote!(node));
        quote! {
            #pattern => {
                let #payload = &**node;
                to.construct_shared(#number, node, &[#(#fields),*])
            }
        }
    }

    fn declared(&self, roots: Vec<TypeId>) -> impl Iterator<Item = TypeId> {
        let types = Layout::closure(self.semantics, roots).into_iter();
        types.filter(|ty| matches!(self.layout.form(*ty), Form::Enum | Form::Record))
    }

    fn of_the_source(&self, ty: TypeId) -> impl Iterator<Item = ConstructorId> {
        let all = self.semantics.constructors_of(ty).iter().copied();
        all.filter(|one| self.semantics.constructors[*one].origin != Origin::Derived)
    }
}
