//! From a checked program to core: specialises, defunctionalises, and spreads out tuples.
//!
//! Asking for a type or a function gives its number at once and leaves a job to fill it in, so
//! recursion ends and a long chain of declarations takes no stack. The user's monomorphic
//! declarations are asked for first, in their order.

mod binders;
mod calls;
mod closures;
mod functions;
mod naming;
mod notation;
mod outside;
mod rule;
#[cfg(test)]
mod tests;
mod types;
pub(crate) mod unfold;
mod values;

use std::collections::{HashMap, HashSet, VecDeque};
use std::rc::Rc;

use crate::core::source::Forgotten;
use crate::core::{self, Entry, FunctionId, Origin, Semantics, TypeId};
use crate::front::typed::{
    Growth, Head, Heading, Program, Ty, TypeDefinition, Types, ValueId, type_too_large,
};
use crate::{Diagnostic, Span};
use functions::Signature;

type Lowered<T> = Result<T, Diagnostic>;

/// `root` is the module whose names win a clash. In a closed world, all that runs starts at the
/// entry; in an open one, others may call any function with any argument.
pub(crate) fn lower(
    program: &Program,
    types: Types,
    (modules, root): (&[&str], usize),
    is_closed: bool,
) -> Lowered<(Semantics, Forgotten)> {
    let mut lowerer = Lowerer::new(program, types, modules, root);
    let mut roots = lowerer.monomorphic_declarations()?;
    lowerer.core.syntax = lowerer.syntax()?;
    lowerer.core.entry = program.entry.map(|id| lowerer.entry(id)).transpose()?;
    lowerer.finish_jobs()?;
    if !is_closed {
        roots.extend(lowerer.uninstantiated_declarations()?);
        for root in roots {
            lowerer.place = lowerer.core.functions[root.function].span;
            lowerer.flow(root.ty, outside::Direction::Out)?;
        }
        lowerer.finish_jobs()?;
    }
    lowerer.finish_closures();
    lowerer.finish_binders();
    Ok((lowerer.core, lowerer.forgotten))
}

/// Every [`Ty`] that is kept here is ground.
struct Lowerer<'a> {
    program: &'a Program,
    types: Types,
    core: Semantics,
    forgotten: Forgotten,
    /// The type of each `let` with a binder.
    binder_types: HashSet<Ty>,
    naming: naming::Naming<'a>,
    jobs: VecDeque<Job<'a>>,
    type_ids: HashMap<Ty, TypeId>,
    signatures: HashMap<(ValueId, Rc<[Ty]>), Rc<Signature>>,
    instantiated: HashSet<ValueId>,
    arities: HashMap<ValueId, usize>,
    existentials: HashMap<Ty, FunctionId>,
    closures: closures::Closures,
    flows: HashSet<(Ty, outside::Direction)>,
    growth: Growth,
    /// The declaration at hand: the place of an error, and of what is made up for it.
    place: Span,
}

enum Job<'a> {
    Fields(Ty),
    Function(Rc<Signature>),
    Closure(closures::Case<'a>),
}

impl<'a> Lowerer<'a> {
    fn new(program: &'a Program, mut types: Types, modules: &'a [&'a str], root: usize) -> Self {
        Lowerer {
            program,
            naming: naming::Naming::new(program, &mut types, modules, root),
            types,
            core: Semantics {
                counters: program.counters.clone(),
                peaks: program.peaks.clone(),
                ..Semantics::default()
            },
            forgotten: Forgotten::default(),
            binder_types: HashSet::new(),
            jobs: VecDeque::new(),
            type_ids: HashMap::new(),
            signatures: HashMap::new(),
            instantiated: HashSet::new(),
            arities: HashMap::new(),
            existentials: HashMap::new(),
            closures: closures::Closures::default(),
            flows: HashSet::new(),
            growth: Growth::default(),
            place: Span::default(),
        }
    }

    fn monomorphic_declarations(&mut self) -> Lowered<Vec<Rc<Signature>>> {
        let is_kept = |heading: &Heading| {
            heading.origin != Origin::Library && heading.type_parameters.is_empty()
        };
        for name in self.types.declarations.indices() {
            let declaration = &self.types.declarations[name];
            if is_kept(&declaration.heading)
                && !matches!(declaration.definition, TypeDefinition::Alias(_))
            {
                let ty = self.types.make(Head::Named(name), &[]);
                self.type_id(ty)?;
            }
        }
        let values = self.program.values.iter_enumerated();
        let kept = values.filter(|(_, value)| is_kept(&value.heading));
        kept.map(|(id, _)| self.signature(id, Rc::new([]))).collect()
    }

    /// Specialises what nothing uses, at an unspecified type for each name of a type parameter.
    fn uninstantiated_declarations(&mut self) -> Lowered<Vec<Rc<Signature>>> {
        let mut stand_ins = HashMap::new();
        let mut signatures = Vec::new();
        for (id, value) in self.program.values.iter_enumerated() {
            if value.heading.origin != Origin::Library && !self.instantiated.contains(&id) {
                let arguments = self.stand_ins(&value.heading, &mut stand_ins);
                signatures.push(self.signature(id, arguments.into())?);
            }
        }
        self.finish_jobs()?;
        let heads: HashSet<Head> = self.type_ids.keys().map(|&ty| self.types.head(ty)).collect();
        for name in self.types.declarations.indices() {
            let declaration = &self.types.declarations[name];
            let heading = declaration.heading.clone();
            if heading.origin != Origin::Library
                && !heads.contains(&Head::Named(name))
                && !matches!(declaration.definition, TypeDefinition::Alias(_))
            {
                let arguments = self.stand_ins(&heading, &mut stand_ins);
                let ty = self.types.make(Head::Named(name), &arguments);
                self.type_id(ty)?;
            }
        }
        Ok(signatures)
    }

    fn stand_ins(&mut self, heading: &Heading, made: &mut HashMap<String, Ty>) -> Vec<Ty> {
        self.place = heading.span;
        let stand_in = |name: &String| {
            let name = if name == "_" { "any" } else { name };
            *(made.entry(name.to_owned())).or_insert_with(|| self.unspecified_type(name))
        };
        heading.type_parameters.iter().map(stand_in).collect()
    }

    fn entry(&mut self, id: ValueId) -> Lowered<Entry> {
        let signature = self.signature(id, Rc::new([]))?;
        let parameters = signature.parameters.iter();
        let parameters: Vec<Ty> = parameters.flat_map(|&slot| self.slot_types(slot)).collect();
        let program = match parameters[..] {
            [single] => single,
            _ => self.types.make(Head::Tuple, &parameters),
        };
        Ok(Entry {
            function: signature.function,
            program: self.type_id(program)?,
            answer: self.type_id(signature.result.ty)?,
        })
    }

    fn finish_jobs(&mut self) -> Lowered<()> {
        while let Some(job) = self.jobs.pop_front() {
            match job {
                Job::Fields(ty) => self.fill_fields(ty)?,
                Job::Function(signature) => self.fill_function(&signature)?,
                Job::Closure(case) => self.fill_closure(case)?,
            }
        }
        Ok(())
    }

    fn ground(&mut self, ty: Ty, arguments: &[Ty]) -> Lowered<Ty> {
        match self.types.ground(ty, arguments) {
            Ty::ERROR => Err(type_too_large(self.place)),
            ty => Ok(ty),
        }
    }

    fn grow(&mut self, size: usize) -> Lowered<()> {
        self.growth.add(size, self.place)
    }

    /// A function that the user did not write, with no parameters or body yet.
    fn new_function(&mut self, name: &str, results: Vec<TypeId>, origin: Origin) -> FunctionId {
        let name = self.naming.functions.fresh(name);
        self.core.functions.push(core::Function {
            label: name.clone(),
            name,
            parameters: Vec::new(),
            results,
            body: core::Body::Unspecified,
            variables: core::IndexVec::new(),
            form: core::Form::Function,
            origin,
            doc: String::new(),
            span: self.place,
        })
    }
}
