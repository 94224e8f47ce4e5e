//! Runs the big-step rules with a probe in each alternative, and keeps those on the way to a result.

use std::cell::RefCell;
use std::collections::HashMap;

use skel_lang::core::{
    Action, Binding, Body, Effect, Element, Entry, Form, Function, FunctionId, IndexVec, Pattern,
    Semantics, Skeleton, Term, Variable,
};
use skel_lang::interpreter::{Observer, Sample};
use skel_lang::{Diagnostic, Interpreter, Span};
use skel_runtime::text::{Schema, Syntax, Tree};
use skel_runtime::{Halt, Interface, Meter, Options};
use skel_transform::Derivation;

use super::Example;

/// The probes that show values. Any other has the number of its alternative.
const ARGUMENTS: u32 = u32::MAX;
const EXISTENTIAL: u32 = u32::MAX - 1;

#[derive(Clone)]
pub(super) enum Decision {
    Alternative(usize),
    Value(Box<Tree>),
}

pub(super) struct Tracer {
    semantics: Semantics,
    interface: Interface,
}

pub(super) struct Run {
    pub arguments: Vec<Tree>,
    /// For each result of the example, in its order.
    pub outcomes: Vec<(Tree, Vec<Decision>)>,
}

impl Tracer {
    pub fn new(derivation: &Derivation, entry: Entry) -> Result<Self, Diagnostic> {
        let mut semantics = derivation.semantics().clone();
        for id in semantics.functions.indices() {
            instrument(&mut semantics, id);
        }
        let function = semantics.functions.push(start(derivation, entry.function));
        semantics.entry = Some(Entry { function, ..entry });
        let interface = skel_lang::interface(&semantics).map_err(|mut all| all.swap_remove(0))?;
        Ok(Tracer { semantics, interface })
    }

    pub fn run(&self, example: &Example) -> Result<Run, Diagnostic> {
        let Interface { schema, program, answer, .. } = &self.interface;
        let program = schema.read(*program, &example.program, Syntax::Constructors);
        let program = program.map_err(|error| example.refusal(error))?;
        let mut options = Options::default();
        // Probes keep calls from being inlined, so this run makes more than the first.
        options.fuel = Some(10 * Example::FUEL);

        let mut wanted: HashMap<_, _> = example.results.iter().zip(0..).collect();
        let mut outcomes = vec![None; example.results.len()];
        let log = RefCell::default();
        let mut recorder = Recorder { schema, log: &log, marks: Vec::new(), arguments: Vec::new() };
        let mut interpreter = Interpreter::new(&self.semantics);
        let report = self.interface.run(&program, &options, &mut |job, meter, _| {
            let mut found = |meter: &mut Meter, result: Tree| {
                let text = schema.print(&result, *answer, Syntax::Constructors);
                if let Some(position) = wanted.remove(&text) {
                    outcomes[position] = Some((result, log.borrow().clone()));
                }
                if wanted.is_empty() {
                    meter.halt::<()>(Halt::Enough);
                }
            };
            interpreter.observe(job, meter, &mut found, Some(&mut recorder));
        });
        let halt = report.map_err(|error| example.refusal(error))?.halt;
        match (wanted.into_values().min(), halt) {
            (None, _) => {
                let outcomes = outcomes.into_iter().flatten().collect();
                Ok(Run { arguments: recorder.arguments, outcomes })
            }
            (_, Some(Halt::Fuel | Halt::Memory)) => Err(example.too_long()),
            (_, Some(halt)) => Err(example.refusal(halt)),
            (Some(position), None) => Err(example.refusal(format!(
                "the rules have no derivation of its result `{:.200}`",
                example.results[position]
            ))),
        }
    }
}

fn instrument(semantics: &mut Semantics, id: FunctionId) {
    let copy = semantics.functions.next_idx();
    let function = &mut semantics.functions[id];
    match &mut function.body {
        Body::Skeleton(body) | Body::Parameter(body) => {
            body.visit_mut(&mut |element| {
                if element.action.parts().count() > 1 {
                    for (part, number) in element.action.parts_mut().zip(0..) {
                        part.bindings.insert(0, probe(number, Vec::new(), element.span));
                    }
                }
            });
            function.body = Body::Skeleton(body.clone());
        }
        Body::Any => {
            let (any, span) = (function.clone(), function.span);
            let value = function.variables.push(Variable::new("x", function.results[0]));
            let element = Element::new(Action::Call(copy, Vec::new()), span);
            let choose = Binding { patterns: vec![Pattern::Variable(value)], element };
            let value = vec![Term::Variable(value)];
            let bindings = vec![choose, probe(EXISTENTIAL, value.clone(), span)];
            let last = Element::new(Action::Return(value), span);
            function.body = Body::Skeleton(Skeleton { bindings, last });
            semantics.functions.push(any);
        }
        Body::Unspecified | Body::Primitive(_) => {}
    }
}

/// Shows the arguments, whose maps are then in order, and calls `main` as the rules do.
fn start(derivation: &Derivation, main: FunctionId) -> Function {
    let source = &derivation.original().functions[main];
    let variables = source.parameters.iter().map(|&id| source.variables[id].clone());
    let variables: IndexVec<_, _> = variables.collect();
    let arguments: Vec<_> = variables.indices().map(Term::Variable).collect();
    let bindings = vec![probe(ARGUMENTS, arguments.clone(), source.span)];
    let last = Element::new(Action::Call(main, derivation.wrap(main, arguments)), source.span);
    Function {
        parameters: variables.indices().collect(),
        variables,
        body: Body::Skeleton(Skeleton { bindings, last }),
        form: Form::Function,
        ..source.clone()
    }
}

fn probe(number: u32, terms: Vec<Term>, span: Span) -> Binding {
    let element = Element::new(Action::Effect(Effect::Probe(number), terms), span);
    Binding { patterns: Vec::new(), element }
}

struct Recorder<'a> {
    schema: &'a Schema,
    log: &'a RefCell<Vec<Decision>>,
    /// The length of the log at each open choice.
    marks: Vec<usize>,
    arguments: Vec<Tree>,
}

impl Observer for Recorder<'_> {
    fn probe(&mut self, number: u32, sample: Sample, _: &mut Meter) {
        let mut log = self.log.borrow_mut();
        match number {
            ARGUMENTS => self.arguments = sample.trees(self.schema),
            EXISTENTIAL => {
                let values = sample.trees(self.schema).into_iter();
                log.extend(values.map(|value| Decision::Value(Box::new(value))));
            }
            _ => log.push(Decision::Alternative(number as usize)),
        }
    }

    fn choice(&mut self, depth: usize) {
        self.marks.resize(depth, 0);
        self.marks.push(self.log.borrow().len());
    }

    fn backtrack(&mut self, depth: usize) {
        self.log.borrow_mut().truncate(self.marks[depth]);
    }

    fn start(&mut self) {
        self.log.borrow_mut().clear();
    }
}
