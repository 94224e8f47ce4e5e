//! Resolves names and checks types, a module at a time, each after those that it imports.
//!
//! The instance comes after the semantics, which therefore sees nothing of it. Whatever has been
//! reported gets the type [`Ty::ERROR`](crate::front::typed::Ty::ERROR), so one mistake is one message.

mod application;
mod coverage;
mod cycles;
mod data;
mod directives;
mod doubts;
mod expression;
mod index;
mod instance;
mod locals;
mod messages;
mod missing;
mod notation;
mod operators;
mod pattern;
mod scope;
mod sequence;
mod slips;
#[cfg(test)]
mod tests;
mod types;
mod unused;
mod values;
mod written;

use std::collections::{HashMap, HashSet};

use crate::core::{CounterId, Origin, PeakId};
use crate::front::syntax::{Extras, ast};
use crate::front::typed::{Growth, Heading, Program, Ty, TypeName, Types, ValueId};
use crate::{Diagnostic, Sources, Span};

pub(crate) use index::{Index, Occurrence, Slot, Target};
pub(crate) use missing::Gap;

/// The number of the library among the modules.
pub(crate) const LIBRARY: usize = 0;

/// Everything that was read.
pub(crate) struct Input {
    /// Each comes after those that it imports.
    pub modules: Vec<Module>,
    pub semantics: usize,
    pub instance: Option<usize>,
    pub expression: Option<ast::Expression>,
    /// Whether a syntax error or a missing file has been reported.
    pub is_broken: bool,
}

pub(crate) struct Module {
    pub name: String,
    pub origin: Origin,
    /// Among the sources, each after those that it includes.
    pub files: Vec<u32>,
    pub file: ast::File,
    pub extras: Extras,
    pub imports: Vec<Import>,
}

pub(crate) struct Import {
    /// What may stand before `::`.
    pub name: String,
    pub module: usize,
    pub is_opened: bool,
    /// The files of a folder are imported by no text.
    pub span: Option<Span>,
}

pub(crate) struct Checked {
    /// It means something only if no diagnostic is an error, or if the index says so.
    pub program: Program,
    pub types: Types,
    pub diagnostics: Vec<Diagnostic>,
    pub index: Option<Index>,
}

/// Fills in `index`, if there is one. If the program means something, `sources` is told what the
/// texts say that core leaves out.
pub(crate) fn check(input: &Input, sources: &mut Sources, index: Option<Index>) -> Checked {
    let mut checker = Checker::new(input, index);
    for (number, module) in input.modules.iter().enumerate() {
        checker.enter_module(number);
        checker.declare_types(&module.file);
        let bodies = checker.declare_values(&module.file);
        bodies.into_iter().for_each(|body| checker.define(body));
        checker.follow_directives(module);
        checker.declare_notations(&module.file);
    }
    checker.current = input.instance.unwrap_or(input.semantics);
    checker.program.entry = match &input.expression {
        Some(expression) => Some(checker.define_expression(expression)),
        None => checker.main(),
    };
    checker.resolve_holes();
    checker.refuse_circular_constants();
    checker.refuse_polymorphic_recursion();
    if input.is_broken {
        checker.forget_consequences();
    } else if input.expression.is_none() && checker.faults == 0 {
        checker.warn_of_unused();
        checker.warn_of_slips(sources);
    }
    let index = checker.finish_index();
    if index.as_ref().map_or(checker.faults == 0 && !input.is_broken, |index| index.is_sound) {
        checker.record_directives(sources);
        sources.written = checker.written_types();
    }
    let Checker { program, types, diagnostics, .. } = checker;
    Checked { program, types, diagnostics, index }
}

struct Checker<'a> {
    input: &'a Input,
    program: Program,
    types: Types,
    diagnostics: Vec<Diagnostic>,
    /// How many errors have been reported, or met again.
    faults: usize,
    /// The first `if` of the body at hand that is neither a term nor a whole conditional.
    broken_conditional: Option<Diagnostic>,
    growth: Growth,
    /// One for each module so far.
    scopes: Vec<scope::Scope<'a>>,
    /// Gauges are shared: two modules that declare one name mean the same gauge.
    counters: HashMap<&'a str, CounterId>,
    peaks: HashMap<&'a str, PeakId>,
    notations: Vec<notation::Written<'a>>,
    /// With their definitions as they were written.
    aliases: Vec<(TypeName, Ty)>,
    uses: Uses,
    slips: slips::Slips,
    index: Option<Index>,
    /// The module at hand.
    current: usize,
    /// Those of the declaration at hand.
    type_parameters: &'a [ast::Name],
    locals: locals::Locals<'a>,
}

/// What mentions what, for the checks that look at the whole program.
#[derive(Default)]
struct Uses {
    /// By the body at hand.
    pending: Vec<Use>,
    values: Vec<(ValueId, Use)>,
    types: HashSet<TypeName>,
    counters: HashSet<CounterId>,
    peaks: HashSet<PeakId>,
}

struct Use {
    value: ValueId,
    type_arguments: Vec<Ty>,
    is_under_lambda: bool,
    span: Span,
}

/// The type that a place wants, and the declaration that makes it so.
#[derive(Clone, Copy)]
struct Expected {
    ty: Ty,
    reason: Option<(Span, &'static str)>,
}

impl Expected {
    fn because(ty: Ty, span: Span, reason: &'static str) -> Self {
        let reason = Some((span, reason));
        Expected { ty, reason }
    }

    /// A part of what is expected, for the same reason.
    fn part(self, ty: Ty) -> Self {
        Expected { ty, ..self }
    }
}

impl From<Ty> for Expected {
    fn from(ty: Ty) -> Self {
        Expected { ty, reason: None }
    }
}

impl<'a> Checker<'a> {
    fn new(input: &'a Input, index: Option<Index>) -> Self {
        Checker {
            input,
            program: Program::default(),
            types: Types::new(),
            diagnostics: Vec::new(),
            faults: 0,
            broken_conditional: None,
            growth: Growth::default(),
            scopes: Vec::new(),
            counters: HashMap::new(),
            peaks: HashMap::new(),
            notations: Vec::new(),
            aliases: Vec::new(),
            uses: Uses::default(),
            slips: slips::Slips::default(),
            index,
            current: LIBRARY,
            type_parameters: &[],
            locals: locals::Locals::default(),
        }
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.faults += usize::from(diagnostic.is_error());
        self.diagnostics.push(diagnostic);
    }

    /// Counts `size` against the limit on growth, which is reported once.
    fn may_grow(&mut self, size: usize, span: Span) -> bool {
        !self.growth.is_over()
            && self.growth.add(size, span).map_err(|error| self.report(error)).is_ok()
    }

    /// Starts a declaration of the module at hand.
    fn heading(&mut self, name: &ast::Name, parameters: &'a [ast::Name], doc: &str) -> Heading {
        let mut seen = HashMap::new();
        for parameter in parameters.iter().filter(|parameter| parameter.text != "_") {
            self.note_declaration(parameter.span, Target::TypeParameter(parameter.span), Ty::ERROR);
            if let Some(first) = seen.insert(&parameter.text, parameter.span) {
                self.report_twice("type parameter", parameter, first);
            }
        }
        self.type_parameters = parameters;
        Heading {
            name: name.text.clone(),
            type_parameters: parameters.iter().map(|name| name.text.clone()).collect(),
            module: self.current,
            origin: self.input.modules[self.current].origin,
            doc: doc.to_owned(),
            span: name.span,
        }
    }
}
