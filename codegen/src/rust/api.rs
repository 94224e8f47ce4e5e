//! What a user of generated code starts from: the trait for what is unspecified, the module
//! `interpreter` for whole programs, and the module `steps`.

use askama::Template;
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::{format_ident, quote};
use skel_lang::core::{Entry, FunctionId, TypeId};
use skel_lang::plan::Code;
use skel_runtime::Interface;

use super::analysis::{Form, Passing};
use super::body::Entrance;
use super::program::{Extent, Program};
use super::types::tuple;
use super::{doc, names, text};

#[derive(Template)]
#[template(path = "rust/interpreter.txt")]
struct Interpreter {
    is_library: bool,
    has_effects: bool,
    counters: usize,
    peaks: usize,
    option: TokenStream,
    parameters: Vec<Parameter>,
    entry: Option<Main>,
    interface: TokenStream,
}

struct Parameter {
    setter: String,
    generics: TokenStream,
    ty: TokenStream,
}

struct Main {
    program: TokenStream,
    answer: TokenStream,
    copy: &'static str,
    can_read: bool,
    can_print: bool,
    generics: TokenStream,
    turbofish: TokenStream,
    small_step: TokenStream,
    exploration: TokenStream,
}

impl Program<'_> {
    /// Whether `main` runs with no help from the user.
    pub(super) fn is_complete(&self) -> bool {
        self.semantics.entry.is_some_and(|entry| !self.needs_primitives(entry))
    }

    /// The trait, unless nothing is unspecified.
    pub(super) fn primitives_trait(&self, types: &[TypeId]) -> TokenStream {
        let [clone, ord] =
            [("clone", "Clone"), ("cmp", "Ord")].map(|(home, name)| self.names.prelude(home, name));
        let bounds = quote!(#clone + std::fmt::Debug + #ord + 'static);
        let types = types.iter().filter(|ty| self.layout.form(**ty) == Form::Unspecified);
        let types = types.map(|ty| {
            let (doc, name) = (doc::attributes(&self.semantics.types[*ty].doc), self.names.ty(*ty));
            quote!(#doc type #name: #bounds;)
        });
        let is_unspecified = |id: &&FunctionId| self.plan.routines[**id].is_unspecified();
        let methods = self.calls.needed.iter().filter(is_unspecified).map(|&id| {
            let function = &self.semantics.functions[id];
            let (doc, name) = (doc::attributes(&function.doc), &self.names.functions[id]);
            let labels = function.parameter_types().into_iter();
            let labels = names::distinct(labels.map(|ty| &self.semantics.types[ty].name));
            let types = self.parameter_types(id, Entrance::Outer, quote!(&));
            let results = self.option(self.types(&function.results));
            with_self(quote!(#doc fn #name(#(#labels: #types),*) -> #results;))
        });
        let items = TokenStream::from_iter(types.chain(methods));
        if items.is_empty() {
            return items;
        }
        quote! {
            /// What the semantics leaves unspecified. Implement it for a unit struct that derives
            /// the bounds. A function gives `None` for no result, and must be pure: it may be
            /// called early, or more than once.
            pub trait Primitives: #bounds { #items }
        }
    }

    pub(super) fn interpreter_module(&self, interface: &Interface) -> TokenStream {
        let json = interface.to_json();
        let parameter = |id: &FunctionId| {
            let ty = self.semantics.functions[*id].results[0];
            Parameter {
                setter: format!("set_{}", self.names.functions[*id]),
                generics: generics(self.layout.is_generic(ty)),
                ty: self.ty(ty),
            }
        };
        let module = Interpreter {
            is_library: self.extent == Extent::Library,
            has_effects: self.plan.has_effects(),
            counters: self.semantics.counters.len(),
            peaks: self.semantics.peaks.len(),
            option: self.names.prelude("option", "Option"),
            parameters: self.parameters.iter().map(parameter).collect(),
            entry: self.semantics.entry.map(|entry| self.main(entry)),
            interface: text::string(&json),
        };
        let text = module.render().expect("a string can be written to");
        text.parse().expect("the template is Rust")
    }

    pub(super) fn steps_module(&self) -> TokenStream {
        if self.extent == Extent::Engine || self.combined.steppers.is_empty() {
            return TokenStream::new();
        }
        let functions = self.combined.steppers.iter().map(|stepper| {
            let (name, step) = (&self.names.functions[stepper.big_step], stepper.step);
            let doc = format!(" The steps of [`super::{name}`] from this configuration.");
            let configuration = self.types(&self.semantics.functions[step].results);
            let (pattern, generics) = (tuple(self.arguments_of(step)), self.generics(step));
            let call = self.call_from_module(step);
            let call = if self.is_search(step) { quote!(#call.next(meter)) } else { call };
            let (given, first_state) = match stepper.start {
                None => (configuration.clone(), quote!()),
                Some(start) => {
                    let (pattern, call) = (tuple(self.arguments_of(start)), self.call_from_module(start));
                    let state = quote!(let #pattern = start; let start = #call.expect("it only builds a state"););
                    (self.types(&self.semantics.functions[start].parameter_types()), state)
                }
            };
            quote! {
                #[doc = #doc]
                #[inline]
                pub fn #name #generics(meter: &mut runtime::Meter, start: #given) -> runtime::Steps<'_, #configuration> {
                    #first_state
                    runtime::Steps::new(meter, start, |meter, configuration| { let #pattern = configuration; #call })
                }
            }
        });
        quote! {
            /// For each procedure, an iterator over the configurations of a small-step run.
            pub mod steps {
                use super::*;
                #(#functions)*
            }
        }
    }

    /// The conversions that reading a program, setting a parameter and printing a result need.
    pub(super) fn conversions(&self) -> TokenStream {
        let Some(entry) = self.semantics.entry else {
            return TokenStream::new();
        };
        let parameters = self.parameters.iter().map(|id| self.semantics.functions[*id].results[0]);
        let is_known = |ty: &TypeId| !self.layout.is_generic(*ty);
        let readers = self.readers(parameters.chain([entry.program]).filter(is_known).collect());
        let writers = self.writers([entry.answer].into_iter().filter(is_known).collect());
        quote!(#readers #writers)
    }

    fn needs_primitives(&self, entry: Entry) -> bool {
        let mut entries = self.combined.small_step_entry.into_iter().chain([entry.function]);
        entries.any(|function| self.calls.is_generic(function))
    }

    fn main(&self, entry: Entry) -> Main {
        let function = &self.semantics.functions[entry.function];
        let arguments = self.arguments_of(entry.function);
        let opened = match (&arguments[..], self.semantics.constructors_of(entry.program)) {
            ([only], _) => quote!(let #only = program;),
            (_, [all]) if self.layout.is_boxed(*all) => {
                let (outer, inner) =
                    (self.around_node(*all, quote!(node)), self.payload(*all, arguments));
                quote!(let #outer = program; let #inner = runtime::Shared::into_inner(node);)
            }
            (_, all) => {
                let pattern = self.payload(all[0], arguments);
                quote!(let #pattern = program;)
            }
        };
        let results = numbered("_result", function.results.len());
        let answer = match &results[..] {
            [only] => only.clone(),
            _ => self.construct(self.semantics.constructors_of(entry.answer)[0], results.clone()),
        };
        let results = tuple(results);
        let explore = |function| {
            let call = self.call_from_module(function);
            match self.is_search(function) {
                true => quote! {
                    let mut outcome = #call;
                    while let Some(#results) = outcome.next(meter) { found(meter, #answer); }
                },
                false => quote!(if let Some(#results) = #call { found(meter, #answer); }),
            }
        };
        let big_step = explore(entry.function);
        let small_step =
            (self.combined.small_step_entry).filter(|other| *other != entry.function).map(explore);
        let is_generic = self.needs_primitives(entry);
        Main {
            program: self.ty(entry.program),
            answer: self.ty(entry.answer),
            copy: if self.layout.is_copy(entry.program) { "*program" } else { "program.clone()" },
            can_read: !self.layout.is_generic(entry.program),
            can_print: !self.layout.is_generic(entry.answer),
            generics: generics(is_generic),
            turbofish: if is_generic { quote!(::<P>) } else { quote!() },
            small_step: if small_step.is_some() { quote!(small_step) } else { quote!(_) },
            exploration: match small_step {
                Some(small_step) => {
                    quote!(#opened if small_step { #small_step } else { #big_step })
                }
                None => quote!(#opened #big_step),
            },
        }
    }

    fn arguments_of(&self, function: FunctionId) -> Vec<TokenStream> {
        numbered("_argument", self.semantics.functions[function].parameters.len())
    }

    /// A call of an exported function on [`Program::arguments_of`].
    fn call_from_module(&self, function: FunctionId) -> TokenStream {
        let passing = &self.signature(function, Entrance::Outer).parameters;
        let arguments = self.arguments_of(function).into_iter().zip(passing);
        let arguments = arguments.map(|(argument, passing)| match passing {
            Passing::Owned => argument,
            Passing::Borrowed => quote!(&#argument),
        });
        let callee = self.entrance(function, Entrance::Outer);
        match self.plan.routines[function].code {
            Code::Unspecified => quote!(#callee(#(#arguments),*)),
            _ if self.is_search(function) => quote!(super::#callee(#(#arguments),*)),
            _ => quote!(super::#callee(meter, #(#arguments),*)),
        }
    }
}

fn generics(is_generic: bool) -> TokenStream {
    if is_generic { quote!(<P: Primitives>) } else { quote!() }
}

fn numbered(stem: &str, count: usize) -> Vec<TokenStream> {
    let names = (0..count).map(|number| format_ident!("{stem}{number}"));
    names.map(|name| quote!(#name)).collect()
}

/// Inside the trait, its implementor is `Self`.
fn with_self(tokens: TokenStream) -> TokenStream {
    let replace = |token| match token {
        TokenTree::Ident(name) if name == "P" => TokenTree::from(format_ident!("Self")),
        TokenTree::Group(group) => Group::new(group.delimiter(), with_self(group.stream())).into(),
        other => other,
    };
    tokens.into_iter().map(replace).collect()
}
