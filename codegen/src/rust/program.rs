//! A semantics with every decision made about its Rust, ready to be printed.

use std::collections::{HashMap, HashSet};

use proc_macro2::TokenStream;
use quote::quote;
use skel_lang::core::{Body, FunctionId, Origin, Semantics};
use skel_lang::plan::{self, Plan, Switch};
use skel_transform::{Combined, Stepper};

use super::analysis::{
    Calls, Layout, Ownership, Setting, Sharing, Signature, Threading, inlined, leaves,
};
use super::body::Entrance;
use super::doc;
use super::names::Naming;

/// How much is generated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Extent {
    /// Every type and function of the user's, and the whole interface.
    Library,
    /// Only what running `main` needs, which compiles sooner.
    Engine,
}

pub(crate) struct Program<'a> {
    pub(super) combined: &'a Combined,
    pub(super) semantics: &'a Semantics,
    pub(super) extent: Extent,
    pub(super) plan: Plan,
    pub(super) layout: Layout,
    pub(super) names: Naming,
    pub(super) calls: Calls,
    pub(super) ownership: Ownership,
    /// The signatures of a library, which depend on no function's callers.
    public: Option<Ownership>,
    pub(super) threading: Threading,
    /// The cases that the recursive calls of a function try before they call it.
    pub(super) leaves: HashMap<FunctionId, Switch>,
    /// The functions that Rust is told to inline.
    pub(super) inlined: HashSet<FunctionId>,
    /// In order.
    exported: Vec<FunctionId>,
    /// The stepper that each exported derived function belongs to.
    steppers: HashMap<FunctionId, Stepper>,
    /// Each `#parameter`, in order.
    pub(super) parameters: Vec<FunctionId>,
}

impl<'a> Program<'a> {
    pub(super) fn new(combined: &'a Combined, parameters: usize, extent: Extent) -> Self {
        let semantics = &combined.semantics;
        let those = |is_wanted: &dyn Fn(&skel_lang::core::Function) -> bool| {
            let functions = semantics.functions.iter_enumerated();
            Vec::from_iter(functions.filter(|(_, function)| is_wanted(function)).map(|(id, _)| id))
        };
        let mut exported = Vec::from_iter(semantics.entry.map(|entry| entry.function));
        exported.extend(combined.small_step_entry);
        if extent == Extent::Library {
            exported.extend(those(&|function| {
                matches!(function.origin, Origin::Semantics | Origin::Instance)
            }));
            exported.extend((combined.steppers.iter()).flat_map(|one| [one.step, one.small_step]));
            exported.extend(combined.steppers.iter().filter_map(|one| one.start));
        }
        exported.sort();

        let plan = plan::plan(semantics);
        // The types of a library are laid out by their declarations alone, since users match on them.
        let recursions =
            semantics.functions.iter().zip(&plan.routines).filter(|(function, routine)| {
                extent == Extent::Engine && routine.recursive && function.origin != Origin::Derived
            });
        let outcomes = Vec::from_iter(recursions.flat_map(|(it, _)| it.results.iter().copied()));
        let layout = Layout::new(semantics, &outcomes);
        let calls = Calls::new(semantics, &plan, &layout, exported.clone());
        let setting = Setting { semantics, plan: &plan, layout: &layout, calls: &calls };
        let ownership = Ownership::new(setting, &Sharing::new(setting));
        Program {
            combined,
            semantics,
            extent,
            names: Naming::new(semantics, &layout),
            public: (extent == Extent::Library)
                .then(|| Ownership::new(setting, &Sharing::default())),
            threading: Threading::new(setting, &ownership),
            ownership,
            leaves: leaves(setting),
            inlined: inlined(setting),
            plan,
            layout,
            calls,
            exported,
            steppers: (combined.steppers.iter())
                .flat_map(|one| [(one.step, *one), (one.small_step, *one)])
                // The one step of a machine has its own documentation.
                .filter(|(id, one)| one.start.is_none() || *id != one.step)
                .collect(),
            parameters: those(&|function| matches!(function.body, Body::Parameter(_)))
                [..parameters]
                .to_vec(),
        }
    }

    pub(super) fn is_exported(&self, function: FunctionId) -> bool {
        self.exported.binary_search(&function).is_ok()
    }

    pub(super) fn signature(&self, function: FunctionId, entrance: Entrance) -> &Signature {
        let is_public = entrance == Entrance::Outer && self.is_exported(function);
        &self.public.as_ref().filter(|_| is_public).unwrap_or(&self.ownership).signatures[function]
    }

    pub(super) fn parameter_number(&self, function: FunctionId) -> Option<usize> {
        // The small-step twin of a parameter is the same parameter.
        let function = &self.semantics.functions[function];
        let is_same = |id: &FunctionId| self.semantics.functions[*id].span == function.span;
        let is_parameter = matches!(function.body, Body::Parameter(_));
        self.parameters.iter().position(is_same).filter(|_| is_parameter)
    }

    /// The documentation and visibility of a function.
    pub(super) fn head(&self, function: FunctionId) -> TokenStream {
        if !self.is_exported(function) {
            return TokenStream::new();
        }
        let of = |other: FunctionId| &self.names.functions[other];
        let derived = self.steppers.get(&function).map(|stepper| match function == stepper.step {
            true => format!("One step of [{}].", of(stepper.big_step)),
            false => format!("Runs [{}] by small steps.", of(stepper.big_step)),
        });
        let doc =
            doc::attributes(derived.as_ref().unwrap_or(&self.semantics.functions[function].doc));
        quote!(#doc pub)
    }
}
