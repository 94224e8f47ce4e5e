//! Types in Rust: their names, their declarations, and how their values are built and opened.

use proc_macro2::{Ident, Literal as Token, TokenStream};
use quote::quote;
use skel_lang::core::{ConstructorId, Literal, PrimitiveType, Shape, TypeId};
use skel_runtime::Float;

use super::analysis::{Form, LONGEST_TUPLE};
use super::program::{Extent, Program};
use super::{doc, names, text};

/// A field of a value or of a pattern.
pub(super) enum Part {
    Wildcard,
    /// A local alone, after `ref`, `mut` or nothing.
    Local(TokenStream, Ident),
    Other(TokenStream),
}

impl From<TokenStream> for Part {
    fn from(code: TokenStream) -> Self {
        Part::Other(code)
    }
}

impl From<Part> for TokenStream {
    fn from(part: Part) -> Self {
        match part {
            Part::Wildcard => quote!(_),
            Part::Local(mode, name) => quote!(#mode #name),
            Part::Other(code) => code,
        }
    }
}

impl Program<'_> {
    pub(super) fn ty(&self, id: TypeId) -> TokenStream {
        let constructors = self.semantics.constructors_of(id);
        let fields = |rank: usize| &self.semantics.constructors[constructors[rank]].fields;
        let applied = |name: TokenStream, arguments: &[TypeId]| {
            let arguments = arguments.iter().map(|argument| self.ty(*argument));
            quote!(#name<#(#arguments),*>)
        };
        match self.layout.form(id) {
            Form::Bool => quote!(bool),
            Form::Float => self.names.runtime("Float"),
            Form::Option => self.option(self.ty(fields(1)[0])),
            Form::List => applied(self.names.runtime("List"), &fields(1)[..1]),
            Form::Tuple => self.types(fields(0)),
            Form::Primitive(PrimitiveType::Int) => self.names.runtime("Int"),
            Form::Primitive(PrimitiveType::String) => self.names.runtime("Str"),
            Form::Primitive(primitive) => applied(
                self.names.runtime(&names::camel(primitive.into())),
                &self.semantics.types[id].arguments,
            ),
            Form::Unspecified => {
                let name = self.names.ty(id);
                quote!(P::#name)
            }
            Form::Record if self.layout.is_boxed(constructors[0]) => self.shared(self.nominal(id)),
            Form::Record | Form::Enum => self.nominal(id),
        }
    }

    /// The type of several values together.
    pub(super) fn types(&self, types: &[TypeId]) -> TokenStream {
        tuple(types.iter().map(|ty| self.ty(*ty)).collect())
    }

    pub(super) fn option(&self, content: TokenStream) -> TokenStream {
        let option = self.names.prelude("option", "Option");
        quote!(#option<#content>)
    }

    /// The enum or struct itself.
    pub(super) fn nominal(&self, id: TypeId) -> TokenStream {
        let name = self.names.ty(id);
        let parameter = self.layout.is_generic(id).then(|| quote!(<P>));
        quote!(#name #parameter)
    }

    /// The declaration of an enum or a record; nothing for another type.
    pub(super) fn declaration(&self, id: TypeId) -> TokenStream {
        let form = self.layout.form(id);
        if !matches!(form, Form::Enum | Form::Record) {
            return TokenStream::new();
        }
        let name = self.names.ty(id);
        let parameter = self.layout.is_generic(id).then(|| quote!(<P: Primitives>));
        let constructors = self.semantics.constructors_of(id);
        let item = if form == Form::Record {
            let names = self.field_names(id);
            let fields = &self.semantics.constructors[constructors[0]].fields;
            let types = fields.iter().map(|field| self.ty(*field));
            quote!(pub struct #name #parameter { #(pub #names: #types),* })
        } else {
            let variants = constructors.iter().map(|one| self.variant(*one));
            quote!(pub enum #name #parameter { #(#variants),* })
        };
        let doc = doc::attributes(&self.semantics.types[id].doc);
        let copy = self.layout.is_copy(id).then(|| quote!(Copy,));
        // A tag of one byte would be written alone and then read with its neighbours, which stalls.
        let representation =
            (constructors.len() > 1 && !self.layout.is_copy(id) && self.has_small_field(id))
                .then(|| quote!(#[repr(usize)]));
        let is_library = self.extent == Extent::Library;
        let debug = is_library.then(|| quote!(Debug,));
        let hash = (is_library && !self.layout.is_generic(id)).then(|| quote!(, Hash));
        quote! {
            #doc
            #[derive(Clone, #copy #debug PartialEq, Eq, PartialOrd, Ord #hash)]
            #representation
            #item
        }
    }

    pub(super) fn construct(&self, id: ConstructorId, fields: Vec<impl Into<Part>>) -> TokenStream {
        let payload = self.payload(id, fields);
        if !self.layout.is_boxed(id) {
            return payload;
        }
        let shared = self.names.runtime("Shared");
        self.around_node(id, quote!(#shared::new(#payload)))
    }

    /// The fields as they are stored: for a constructor that is not boxed, the whole value. It is
    /// a pattern if the fields are.
    pub(super) fn payload(&self, id: ConstructorId, fields: Vec<impl Into<Part>>) -> TokenStream {
        let owner = self.semantics.constructors[id].owner;
        let is_first = self.semantics.constructors_of(owner)[0] == id;
        let fields = fields.into_iter().map(Into::<Part>::into);
        if self.layout.form(owner) == Form::Record {
            return self.record(owner, fields);
        }
        let fields = Vec::from_iter(fields.map(TokenStream::from));
        match self.layout.form(owner) {
            Form::Tuple => tuple(fields),
            _ if self.layout.is_boxed(id) => tuple(fields),
            Form::Bool if is_first => quote!(false),
            Form::Bool => quote!(true),
            Form::Option if is_first => quote!(None),
            Form::Option => quote!(Some(#(#fields)*)),
            _ if fields.is_empty() => self.path(id),
            _ => {
                let path = self.path(id);
                quote!(#path(#(#fields),*))
            }
        }
    }

    fn record(&self, ty: TypeId, parts: impl Iterator<Item = Part>) -> TokenStream {
        let (mut fields, mut rest) = (Vec::new(), None);
        for (field, part) in self.field_names(ty).into_iter().zip(parts) {
            match part {
                Part::Wildcard => rest = Some(quote!(..)),
                Part::Local(mode, name) if name == field => fields.push(quote!(#mode #name)),
                part => {
                    let part = TokenStream::from(part);
                    fields.push(quote!(#field: #part));
                }
            }
        }
        let (name, fields) = (self.names.ty(ty), fields.into_iter().chain(rest));
        quote!(#name { #(#fields),* })
    }

    /// What follows the dot, for a field of a record or a tuple.
    pub(super) fn member(&self, id: ConstructorId, position: usize) -> syn::Member {
        let names = self.field_names(self.semantics.constructors[id].owner);
        names.into_iter().nth(position).map_or(position.into(), Into::into)
    }

    /// The value, or the pattern, of a boxed constructor with this pointer.
    pub(super) fn around_node(&self, id: ConstructorId, node: TokenStream) -> TokenStream {
        if self.layout.form(self.semantics.constructors[id].owner) == Form::Record {
            return node;
        }
        let path = self.path(id);
        quote!(#path(#node))
    }

    pub(super) fn literal(&self, literal: &Literal) -> TokenStream {
        let int = self.names.runtime("Int");
        match literal {
            Literal::Int(number) => match i32::try_from(number) {
                // A 32-bit word has room for 31 bits.
                Ok(small) if small.checked_mul(2).is_some() => {
                    let small = Token::i32_unsuffixed(small);
                    quote!(#int::small(#small))
                }
                _ => match i64::try_from(number) {
                    Ok(word) => quote!(#int::from(#word)),
                    Err(_) => {
                        let digits = text::string(&number.to_string());
                        quote!(#digits.parse::<#int>().ok()?)
                    }
                },
            },
            Literal::String(text) => {
                let (string, text) = (self.names.runtime("Str"), text::string(text));
                quote!(#string::new(#text))
            }
        }
    }

    pub(super) fn float(&self, number: Float) -> TokenStream {
        let (float, text) = (self.names.runtime("Float"), number.to_string());
        let value = match text.as_str() {
            "NaN" => quote!(f64::NAN),
            "inf" => quote!(f64::INFINITY),
            "-inf" => quote!(f64::NEG_INFINITY),
            digits => digits.parse().expect("a finite float prints as Rust writes it"),
        };
        quote!(#float::new(#value))
    }

    fn has_small_field(&self, ty: TypeId) -> bool {
        let inline =
            self.semantics.constructors_of(ty).iter().filter(|one| !self.layout.is_boxed(**one));
        inline
            .flat_map(|one| &self.semantics.constructors[*one].fields)
            .any(|field| self.layout.is_copy(*field))
    }

    fn variant(&self, id: ConstructorId) -> TokenStream {
        let constructor = &self.semantics.constructors[id];
        let (doc, name) = (doc::attributes(&constructor.doc), &self.names.constructors[id]);
        if constructor.fields.is_empty() {
            quote!(#doc #name)
        } else if self.layout.is_boxed(id) {
            let node = self.shared(self.types(&constructor.fields));
            quote!(#doc #name(#node))
        } else {
            let fields = constructor.fields.iter().map(|field| self.ty(*field));
            quote!(#doc #name(#(#fields),*))
        }
    }

    fn path(&self, id: ConstructorId) -> TokenStream {
        let constructor = &self.semantics.constructors[id];
        if self.layout.form(constructor.owner) == Form::List {
            let list = self.names.runtime("List");
            return match constructor.fields.len() {
                0 => quote!(#list::Nil),
                _ => quote!(#list::Cons),
            };
        }
        let (owner, name) = (self.names.ty(constructor.owner), &self.names.constructors[id]);
        quote!(#owner::#name)
    }

    fn shared(&self, content: TokenStream) -> TokenStream {
        let shared = self.names.runtime("Shared");
        quote!(#shared<#content>)
    }

    fn field_names(&self, record: TypeId) -> Vec<Ident> {
        match self.semantics.shape_of(record) {
            Some(Shape::Record(fields)) => names::distinct(fields),
            _ => Vec::new(),
        }
    }
}

/// Several types, values or patterns as one. Too long a tuple is a tuple of tuples.
pub(super) fn tuple(items: Vec<TokenStream>) -> TokenStream {
    match &items[..] {
        [only] => only.clone(),
        _ if items.len() <= LONGEST_TUPLE => quote!((#(#items),*)),
        _ => tuple(items.chunks(LONGEST_TUPLE).map(|chunk| tuple(chunk.to_vec())).collect()),
    }
}
