//! The functions that show the runtime what a cell points to, so that it can free cycles.
//!
//! A store needs them only if its content may lead back to one of its cells, and they follow only
//! the fields that may lead to a cell of such a store. Most semantics have none.

use std::collections::{BTreeMap, HashSet};

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use skel_lang::core::{ConstructorId, FunctionId, Origin, PrimitiveType, TypeId};

use super::analysis::{Form, holders, parts, reach};
use super::names;
use super::program::Program;

impl Program<'_> {
    /// The function that a call of `store_alloc` passes on, if its cells may form a cycle.
    pub(super) fn tracer(&self, function: FunctionId) -> Option<TokenStream> {
        let content = self.cyclic_content(function)?;
        let name = self.tracers().path(content);
        Some(quote!(_cycles::#name))
    }

    pub(super) fn cycles_module(&self) -> TokenStream {
        let tracers = self.tracers();
        if tracers.names.is_empty() {
            return TokenStream::new();
        }
        let functions = tracers.names.keys().map(|ty| tracers.function(*ty));
        quote! {
            /// Shows the runtime what a cell points to, so that it can free cycles of cells.
            #[allow(dead_code, clippy::single_match)]
            mod _cycles {
                use super::*;
                #(#functions)*
            }
        }
    }

    fn cyclic_content(&self, function: FunctionId) -> Option<TypeId> {
        self.plan.routines[function].builtin.filter(|builtin| builtin.name == "store_alloc")?;
        let store = self.semantics.functions[function].results[0];
        let content = self.semantics.types[store].arguments[0];
        let mut inside = self.inside(vec![content]).into_iter();
        inside.any(|ty| self.cell_content(ty) == Some(content)).then_some(content)
    }

    /// The types of all that such values hold. A cell never holds a derived constructor.
    fn inside(&self, roots: Vec<TypeId>) -> HashSet<TypeId> {
        reach(roots, |ty| parts(self.semantics, ty, false))
    }

    /// What the cells of a store or a location hold.
    fn cell_content(&self, ty: TypeId) -> Option<TypeId> {
        use PrimitiveType::{Location, Store};
        let has_cells = matches!(self.layout.form(ty), Form::Primitive(Location | Store));
        has_cells.then(|| self.semantics.types[ty].arguments[0])
    }

    fn tracers(&self) -> Tracers<'_> {
        let semantics = self.semantics;
        let cyclic = self.calls.needed.iter().filter_map(|id| self.cyclic_content(*id));
        let cyclic = Vec::from_iter(cyclic);
        let is_cyclic = |ty: &_| self.cell_content(*ty).is_some_and(|held| cyclic.contains(&held));
        let leading =
            holders(semantics, false, semantics.types.indices().filter(is_cyclic).collect());
        let mut types = Vec::from_iter(self.inside(cyclic).intersection(&leading).copied());
        types.sort();
        let names = types.iter().map(|ty| format!("trace_{}", semantics.types[*ty].name));
        let names = names::distinct(&Vec::from_iter(names));
        Tracers { program: self, names: types.into_iter().zip(names).collect() }
    }
}

struct Tracers<'a> {
    program: &'a Program<'a>,
    /// The function of each type that is followed.
    names: BTreeMap<TypeId, Ident>,
}

impl Tracers<'_> {
    fn function(&self, ty: TypeId) -> TokenStream {
        let Program { semantics, layout, names, .. } = self.program;
        let constructors = semantics.constructors_of(ty);
        let body = match layout.form(ty) {
            Form::Primitive(primitive) => {
                let method = format_ident!("{}", <&str>::from(primitive));
                let parts = semantics.types[ty].arguments.iter().map(|part| self.path(*part));
                quote!(to.#method(value, #(#parts),*);)
            }
            Form::List => {
                let element = self.path(semantics.constructors[constructors[1]].fields[0]);
                quote!(to.list(value, #element);)
            }
            _ => {
                let cases = constructors.iter().filter_map(|one| self.case(*one));
                let (patterns, bodies): (Vec<_>, Vec<_>) = cases.unzip();
                let others = (patterns.len() < constructors.len()).then(|| quote!(_ => {}));
                quote!(match value { #(#patterns => #bodies,)* #others })
            }
        };
        let generics = layout.is_generic(ty).then(|| quote!(<P: Primitives>));
        let (name, tracer, ty) = (&self.names[&ty], names.runtime("Tracer"), self.program.ty(ty));
        quote!(pub(super) fn #name #generics(value: &#ty, to: &mut #tracer) { #body })
    }

    /// The pattern of a constructor and what is done with it, if it has a field to follow.
    fn case(&self, id: ConstructorId) -> Option<(TokenStream, TokenStream)> {
        let (program, constructor) = (self.program, &self.program.semantics.constructors[id]);
        let (mut fields, mut calls) = (Vec::new(), Vec::new());
        for (index, ty) in constructor.fields.iter().enumerate() {
            if self.names.contains_key(ty) {
                let (field, function) = (format_ident!("field{index}"), self.path(*ty));
                calls.push(quote!(#function(#field, to)));
                fields.push(quote!(#field));
            } else {
                fields.push(quote!(_));
            }
        }
        let body = match &calls[..] {
            _ if constructor.origin == Origin::Derived => return None,
            [] => return None,
            [only] => only.clone(),
            _ => quote!({ #(#calls;)* }),
        };
        let payload = program.payload(id, fields);
        if !program.layout.is_boxed(id) {
            return Some((payload, body));
        }
        let inside = match constructor.fields[..] {
            [only] if program.layout.form(constructor.owner) != Form::Record => self.path(only),
            _ => quote!(|#payload, to| #body),
        };
        Some((program.around_node(id, quote!(node)), quote!(to.shared(node, #inside))))
    }

    /// A function that follows a value of this type.
    fn path(&self, ty: TypeId) -> TokenStream {
        let Some(name) = self.names.get(&ty) else { return quote!(|_, _| {}) };
        let parameter = self.program.layout.is_generic(ty).then(|| quote!(::<P>));
        quote!(#name #parameter)
    }
}
