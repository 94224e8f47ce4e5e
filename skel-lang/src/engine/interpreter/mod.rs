//! The direct interpreter: runs a semantics at once, with no Rust to build.
//!
//! It compiles the [plan](crate::plan) to instructions over slots, and runs them on a stack of its
//! own, so depth is no limit. It is an engine of the runtime, which drives the search.

mod calls;
mod compile;
mod cycles;
mod excerpt;
mod frame;
mod instruction;
mod lazy;
mod machine;
mod observer;
mod primitives;
mod run;
mod slots;
mod stack;
mod stuck;
mod value;
mod window;

pub use excerpt::{Excerpt, Excerpter};
pub use observer::{Observer, Sample};
pub use stuck::explain_stuck;
#[doc(hidden)]
pub use {calls::Caller, lazy::Oracle, value::Value};

use skel_runtime::text::Tree;
use skel_runtime::{Found, Halt, Interface, Job, Meter, ToTree};

use crate::core::{Body, FunctionId, Gauge, Semantics};
use crate::engine::plan::{Code, Plan, plan};
use crate::{Diagnostic, Span, with_stack};
use instruction::Program;
use machine::{End, Machine};
use stack::Stack;

/// What the runtime needs to read a program of this semantics and to report a run. Without an
/// entry, the types of programs and answers mean nothing.
pub fn interface(semantics: &Semantics) -> Result<Interface, Vec<Diagnostic>> {
    let names = |gauges: &[Gauge]| gauges.iter().map(|gauge| gauge.name.clone()).collect();
    let functions = semantics.functions.iter();
    let parameters = functions.filter(|function| matches!(function.body, Body::Parameter(_)));
    Ok(Interface {
        schema: crate::schema(semantics)?,
        program: semantics.entry.map_or(0, |entry| entry.program.raw()),
        answer: semantics.entry.map_or(0, |entry| entry.answer.raw()),
        counters: names(&semantics.counters.raw),
        peaks: names(&semantics.peaks.raw),
        parameters: parameters
            .map(|parameter| (parameter.label.clone(), parameter.results[0].raw()))
            .collect(),
    })
}

/// A semantics, compiled. For a small-step run, give it the derivation's runner.
pub struct Interpreter<'a> {
    semantics: &'a Semantics,
    plan: Plan,
    program: Program,
    has_effects: bool,
    /// The place of each constructor in its type.
    ranks: Vec<usize>,
    /// The call of a function without code that halted the latest run.
    reached: Option<(FunctionId, Span)>,
}

/// The call that a run makes first.
type Start = (FunctionId, Vec<Value>);

impl<'a> Interpreter<'a> {
    pub fn new(semantics: &'a Semantics) -> Self {
        let mut ranks = vec![0; semantics.constructors.len()];
        for ty in semantics.types.indices() {
            for (rank, constructor) in semantics.constructors_of(ty).iter().enumerate() {
                ranks[constructor.index()] = rank;
            }
        }
        let (plan, program) = with_stack(|| {
            let plan = plan(semantics);
            let program = compile::compile(semantics, &plan, &ranks);
            (plan, program)
        });
        Interpreter {
            semantics,
            has_effects: plan.has_effects(),
            plan,
            program,
            ranks,
            reached: None,
        }
    }

    /// One round of the search, as a [`skel_runtime::Engine`] does it. Without an entry there is no
    /// result.
    pub fn explore(&mut self, job: Job<'_>, meter: &mut Meter, found: &mut Found<'_>) {
        self.observe(job, meter, found, None);
    }

    /// Like [`Interpreter::explore`], and shows the probes to `observer`.
    pub fn observe(
        &mut self,
        job: Job<'_>,
        meter: &mut Meter,
        found: &mut Found<'_>,
        observer: Option<&mut dyn Observer>,
    ) {
        let mut found = |meter: &mut Meter, answer: Value| {
            let Interface { schema, answer: ty, .. } = job.interface;
            if let Some(tree) = answer.to_tree_within(schema, *ty, meter) {
                found(meter, tree);
            }
        };
        self.search(self.start(job.program), job, meter, &mut found, observer);
    }

    /// Points at the call that halted the latest run, if that was of an unspecified term or of an
    /// existential that cannot be enumerated.
    pub fn failure(&self) -> Option<Diagnostic> {
        let (id, call) = self.reached?;
        if let Code::Unenumerable(reason) = &self.plan.routines[id].code {
            let note = "a run tries each value of an existential, so its type must be finite";
            return Some(Diagnostic::error(reason).at(call, "the run reached this").note(note));
        }
        let function = &self.semantics.functions[id];
        let label = &function.label;
        let error = Diagnostic::error(format!("the run reached `{label}`, which is unspecified"));
        let error = error.at(call, "called here");
        let error = if function.span == call {
            error
        } else {
            error.because(function.span, "declared without a definition")
        };
        Some(error.note(format!(
            "define `{label}` in an instance: NAME.impl.sk beside NAME.sk, or the file of `--with`"
        )))
    }

    fn start(&self, program: &Tree) -> Option<Start> {
        let function = self.semantics.entry?.function;
        let program = Value::from_tree(program, &self.ranks);
        Some(match self.semantics.functions[function].parameters.len() {
            1 => (function, vec![program]),
            _ => (function, program.fields().to_vec()),
        })
    }

    fn search(
        &mut self,
        start: Option<Start>,
        job: Job<'_>,
        meter: &mut Meter,
        found: &mut dyn FnMut(&mut Meter, Value),
        mut observer: Option<&mut dyn Observer>,
    ) {
        let Some((function, arguments)) = start else {
            return;
        };
        if self.has_effects {
            meter.expect_effects();
        }
        if let Some(observer) = &mut observer {
            observer.start();
        }
        let read = |tree| Value::from_tree(tree, &self.ranks);
        let parameters = Vec::from_iter(job.parameters.iter().map(|it| it.as_ref().map(read)));
        let mut stack = Stack::new(self.program.frame_size);
        stack.start(arguments.into_iter());
        let mut start = run::enter(self.program.entries[function], meter);
        let mut machine = Machine {
            program: &self.program,
            meter,
            parameters: &parameters,
            observer: observer.map(|observer| observer as &mut dyn Observer),
            aside: false,
            spare: Vec::new(),
            results: Vec::new(),
        };
        self.reached = loop {
            match machine.search(&mut stack, start.take()) {
                End::Result => {
                    let answer = match &mut machine.results[..] {
                        [answer] => answer.take(),
                        _ => Value::construct(0, machine.results.drain(..)),
                    };
                    found(machine.meter, answer);
                }
                End::Exhausted => break None,
                End::Reached(function, span) => break Some((function, span)),
            }
        };
        self.halt_if_reached(meter);
    }

    fn halt_if_reached(&self, meter: &mut Meter) {
        if let Some((id, _)) = self.reached {
            let function = &self.semantics.functions[id];
            meter.halt::<()>(match function.body {
                Body::Any => {
                    Halt::Existential(self.semantics.types[function.results[0]].label.clone())
                }
                _ => Halt::Unspecified(function.label.clone()),
            });
        }
    }
}

#[cfg(test)]
mod tests;
