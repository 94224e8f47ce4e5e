//! The code of a plan as Rust.
//!
//! Code with at most one result is plain Rust, where `None` is failure. Code with many results is
//! the same, but hands each result to a continuation; see [`search`].

mod calls;
mod entrances;
mod functions;
mod lines;
mod locals;
mod loops;
mod matching;
mod operands;
mod places;
mod scope;
mod search;

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;
use skel_lang::core::{self, Effect, FunctionId, PeakId, TypeId, VariableId};
use skel_lang::plan::{Block, Label, Operand, Operation, Results, Routine, Statement};
use syn::Lifetime;

use super::analysis::{Exit, Passing, Path, Targets};
use super::program::Program;
use super::types::tuple;
pub(super) use entrances::Entrance;
use lines::{Line, Pattern};
use locals::{Local, Locals};
use loops::Loop;
use operands::{Arguments, owned};
use scope::Scope;
use search::Search;

/// Writes one function of the plan, which may take several in Rust.
struct Body<'a> {
    program: &'a Program<'a>,
    function: FunctionId,
    locals: Locals,
    scope: Scope,
    /// The Rust block that is being written.
    lines: Vec<Line>,
    /// Locals that no other may hide, because the loop assigns them.
    pinned: Vec<Local>,
    /// The `&mut` of each thread, by its result.
    states: BTreeMap<usize, Local>,
    meter: Local,
    /// Set in the body of a loop.
    round: Option<Loop>,
    /// Set in code that has a continuation.
    search: Option<Search>,
    /// The finished Rust functions that this one needs.
    helpers: Vec<TokenStream>,
    needs: Needs,
    /// Whether this is the copy of the function's leaves that its calls inline.
    is_leaves: bool,
    /// Whether this is a measure or a guard.
    is_aside: bool,
    /// How many are open.
    labelled_blocks: usize,
    /// Counts helpers and labels, to name them.
    numbers: usize,
}

/// The items that are written only if some code uses them.
#[derive(Default)]
pub(super) struct Needs {
    entrances: BTreeSet<(FunctionId, Entrance)>,
    /// The types whose `discard` is called.
    pub(super) discards: BTreeSet<TypeId>,
}

impl Needs {
    fn add(&mut self, more: Needs) {
        self.entrances.extend(more.entrances);
        self.discards.extend(more.discards);
    }
}

/// Where the results of a block go.
#[derive(Clone)]
struct Destination {
    sink: Sink,
    /// `return` or `break 'label`; without it, the result is the value of the Rust block.
    exit: Option<TokenStream>,
    targets: Rc<Targets>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sink {
    /// They are the function's own, in an `Option`.
    Function,
    /// The same for a closure, from which no loop can be continued.
    Closure,
    /// They are bound by a `let`.
    Binding,
    Continuation,
}

/// The results of a return or a call that are not left in places.
struct Outcome {
    /// Nothing if there are none, and nothing is left to do.
    value: Option<TokenStream>,
    /// Whether the value is an `Option` around them.
    may_fail: bool,
    /// The variables that end once it is computed.
    ended: Vec<VariableId>,
}

impl From<Sink> for Destination {
    fn from(sink: Sink) -> Self {
        Destination { sink, exit: None, targets: Rc::new([]) }
    }
}

impl Destination {
    fn by(&self, exit: TokenStream) -> Destination {
        Destination { exit: Some(exit), ..self.clone() }
    }

    fn give(&self, value: TokenStream) -> TokenStream {
        match &self.exit {
            Some(exit) => quote!(#exit #value;),
            None => value,
        }
    }

    fn fail(&self) -> TokenStream {
        match self.sink {
            Sink::Binding => quote!(return None;),
            _ => self.give(quote!(None)),
        }
    }
}

impl<'a> Body<'a> {
    fn new(program: &'a Program<'a>, function: FunctionId) -> Self {
        let mut locals = Locals::default();
        Body {
            program,
            function,
            meter: locals.add("meter"),
            locals,
            scope: Scope::new(),
            lines: Vec::new(),
            pinned: Vec::new(),
            states: BTreeMap::new(),
            round: None,
            search: None,
            helpers: Vec::new(),
            needs: Needs::default(),
            is_leaves: false,
            is_aside: false,
            labelled_blocks: 0,
            numbers: 0,
        }
    }

    fn routine(&self) -> &'a Routine {
        &self.program.plan.routines[self.function]
    }

    fn type_of(&self, variable: VariableId) -> TypeId {
        self.routine().variables[variable].ty
    }

    fn is_copy(&self, variable: VariableId) -> bool {
        self.program.layout.is_copy(self.type_of(variable))
    }

    fn next_number(&mut self) -> usize {
        self.numbers += 1;
        self.numbers
    }

    fn read(&self, local: Local) -> TokenStream {
        let name = self.locals.read(local);
        quote!(#name)
    }

    fn block(&mut self, block: &Block, destination: &Destination) {
        self.block_after(None, block, destination)
    }

    /// The block, after the end of a variable.
    fn block_after(&mut self, ended: Option<VariableId>, block: &Block, destination: &Destination) {
        let released = matching::opening_releases(block);
        let statements = &block.statements[usize::from(!released.is_empty())..];
        if !statements.is_empty() || block.last != Operation::Fail {
            self.release(released.iter().copied().chain(ended));
        }
        self.sequence(statements, &block.last, destination)
    }

    fn sequence(&mut self, statements: &[Statement], last: &Operation, destination: &Destination) {
        for (index, statement) in statements.iter().enumerate() {
            match statement {
                Statement::Let(variables, operation) => {
                    let Some(path) = Path::through(operation, Exit::Result) else {
                        return self.operation(operation, destination);
                    };
                    if self.program.plan.results_of(operation) == Results::Many {
                        let rest = (&statements[index + 1..], last);
                        return self.bind_many(variables, operation, &path, rest, destination);
                    }
                    self.bind_one(variables, operation, &path)
                }
                Statement::Expect(subject, test) => self.expect(*subject, test),
                Statement::Effect(effect, operands) => self.effect(*effect, operands),
                Statement::Measure(peak, block) => self.measure(*peak, block),
                Statement::Release(variables) => self.release(variables.iter().copied()),
            }
        }
        self.operation(last, destination)
    }

    fn bind_one(&mut self, variables: &[Option<VariableId>], operation: &Operation, path: &Path) {
        let home = |variable: &Option<_>| self.home((*variable)?).cloned();
        let targets: Rc<Targets> = variables.iter().map(home).collect();
        let Outcome { value, may_fail, ended } = match operation {
            Operation::Return(operands) => self.returned(operands, &targets),
            Operation::Call(call) => self.call(call, &targets),
            _ => {
                self.prepare_to_meet(&path.ended);
                let scope = self.scope.clone();
                let destination = Destination { targets: targets.clone(), ..Sink::Binding.into() };
                let value = self.expression(|body| body.operation(operation, &destination));
                self.scope = scope;
                self.forget(path.ended.iter().copied());
                Outcome { value: Some(value), may_fail: false, ended: Vec::new() }
            }
        };
        let value = value.map(|value| if may_fail { quote!(#value?) } else { value });
        let variables = untargeted(variables.iter().copied(), &targets);
        match value {
            None => {}
            Some(value) if variables.is_empty() => self.emit(quote!(#value;)),
            Some(value) => {
                let types = tuple(untargeted(self.result_types(path), &targets));
                let annotation =
                    (!matches!(operation, Operation::Call(_))).then(|| quote!(: #types));
                let pattern = self.results(&variables);
                self.lines.push(Line::Let(pattern, quote!(#annotation = #value)));
            }
        }
        self.release(ended);
    }

    /// Binds the results of an operation, and gives their pattern.
    fn results(&mut self, variables: &[Option<VariableId>]) -> Pattern {
        let pattern = |variable: &Option<_>| {
            variable.map(|variable| self.bind(variable, Passing::Owned, None)).into()
        };
        Pattern::Tuple(variables.iter().map(pattern).collect())
    }

    fn result_types(&self, path: &Path) -> Vec<TokenStream> {
        let program = self.program;
        let of_operand = |operand: &Operand| match operand {
            Operand::Variable(used) => program.ty(self.type_of(used.variable)),
            Operand::Construct(one, _) => program.ty(program.semantics.constructors[*one].owner),
            Operand::Literal(core::Literal::Int(_)) => program.names.runtime("Int"),
            Operand::Literal(core::Literal::String(_)) => program.names.runtime("Str"),
        };
        match path.last {
            Operation::Call(call) => {
                let results = &program.semantics.functions[call.function].results;
                results.iter().map(|ty| program.ty(*ty)).collect()
            }
            Operation::Return(operands) => operands.iter().map(of_operand).collect(),
            _ => unreachable!("a result comes from a call or a return"),
        }
    }

    fn operation(&mut self, operation: &Operation, destination: &Destination) {
        match operation {
            Operation::Return(_) | Operation::Call(_) if destination.sink == Sink::Continuation => {
                self.continue_with(operation, destination)
            }
            Operation::Return(operands) => {
                let outcome = self.returned(operands, &destination.targets);
                self.deliver(outcome, Line::Leave, destination)
            }
            Operation::Call(call)
                if destination.sink == Sink::Function && self.goes_round(call) =>
            {
                self.next_round(call, &destination.targets)
            }
            Operation::Call(call) => {
                let outcome = self.call(call, &destination.targets);
                self.deliver(outcome, Line::Plain, destination)
            }
            Operation::Switch(switch) if switch.cases.is_empty() && switch.default.is_none() => {
                self.emit(destination.fail())
            }
            Operation::Switch(switch) => self.switch(switch, None, destination),
            Operation::Choice(alternatives) => self.choice(operation, alternatives, destination),
            Operation::Fallback { label, body, otherwise } => {
                self.fallback(*label, body, otherwise, destination)
            }
            Operation::Jump(label) => {
                let label = lifetime("case", label.index());
                self.emit(quote!(break #label;))
            }
            Operation::Fail => self.lines.push(Line::Leave(destination.fail())),
        }
    }

    fn returned(&mut self, operands: &[Operand], targets: &Targets) -> Outcome {
        let Arguments { values, ended } = self.hand_over(&owned(operands), targets, false);
        Outcome { value: (!values.is_empty()).then(|| tuple(values)), may_fail: false, ended }
    }

    /// `leave` makes the line that gives a function's result.
    fn deliver(
        &mut self,
        Outcome { value, may_fail, ended }: Outcome,
        leave: fn(TokenStream) -> Line,
        destination: &Destination,
    ) {
        if destination.sink != Sink::Binding {
            let value = value.unwrap_or(quote!(()));
            let value = if may_fail { value } else { quote!(Some(#value)) };
            return self.lines.push(leave(destination.give(value)));
        }
        let mut value = value.map(|value| if may_fail { quote!(#value?) } else { value });
        let after = self.collect(|body| body.release(ended));
        if let Some(early) = value.as_mut().filter(|_| !after.is_empty()) {
            let early = std::mem::replace(early, quote!(outcome));
            self.emit(quote!(let outcome = #early;));
        }
        self.lines.extend(after);
        self.emit(destination.give(value.unwrap_or_default()));
    }

    fn fallback(&mut self, label: Label, body: &Block, otherwise: &Block, to: &Destination) {
        let Some(path) = Path::through_block(body, Exit::Jump(label)) else {
            return self.block(body, to);
        };
        // The body must not run on into the code after it, so each of its results leaves by force.
        let mut outer = None;
        let exit = match (&to.exit, to.sink) {
            (Some(exit), _) => exit.clone(),
            (None, Sink::Binding) => {
                let label = lifetime("value", self.next_number());
                outer = Path::through_block(body, Exit::Result).map(|_| quote!(#label:));
                quote!(break #label)
            }
            (None, _) => quote!(return),
        };
        let both = |this: &mut Self| {
            this.prepare_to_meet(&path.ended);
            let scope = this.scope.clone();
            this.labelled_blocks += 1;
            let body = this.inside(|this| this.block(body, &to.by(exit)));
            this.labelled_blocks -= 1;
            this.scope = scope;
            this.forget(path.ended);
            let label = lifetime("case", label.index());
            this.emit(quote!(#label: { #body }));
            this.block(otherwise, to);
        };
        let Some(outer) = outer else { return both(self) };
        let code = self.inside(both);
        self.emit(quote!(#outer { #code }));
    }

    fn effect(&mut self, effect: Effect, operands: &[Operand]) {
        let Effect::Count(counter) = effect else {
            if effect == Effect::Step {
                let meter = self.read(self.meter);
                self.emit(quote!(#meter.step()?;));
            }
            return self.release(Path::ended_by(operands));
        };
        let lent = Vec::from_iter(operands.iter().map(|operand| (operand, Passing::Borrowed)));
        let Arguments { values, ended } = self.arguments(&lent);
        let (meter, counter) = (self.read(self.meter), Literal::usize_unsuffixed(counter.index()));
        self.emit(quote!(#meter.count(#counter, #(#values)*);));
        self.release(ended);
    }

    fn measure(&mut self, peak: PeakId, block: &Block) {
        let (outer, peak) = (self.meter, Literal::usize_unsuffixed(peak.index()));
        self.meter = self.locals.add("meter");
        let size = match self.program.plan.results_of_block(block) {
            Results::Many => self.first_result(block),
            _ => self.aside(block),
        };
        let inner = std::mem::replace(&mut self.meter, outer);
        let (outer, inner) = (self.read(outer), self.binder(inner));
        self.emit(quote!(#outer.measure(#peak, |#inner| { #size })?;));
    }

    /// The body of a closure that reads the variables in scope, and ends none of them.
    fn aside(&mut self, block: &Block) -> TokenStream {
        let (scope, search) = (self.scope.clone(), self.search.take());
        let was_aside = std::mem::replace(&mut self.is_aside, true);
        let code = self.inside(|body| body.block(block, &Sink::Closure.into()));
        (self.scope, self.search, self.is_aside) = (scope, search, was_aside);
        code
    }
}

/// Of one item for each result, those whose results have no target.
fn untargeted<T>(items: impl IntoIterator<Item = T>, targets: &Targets) -> Vec<T> {
    let has_none = |(position, _): &(usize, T)| targets.get(*position).is_none_or(Option::is_none);
    items.into_iter().enumerate().filter(has_none).map(|(_, item)| item).collect()
}

fn lifetime(stem: &str, number: usize) -> Lifetime {
    Lifetime::new(&format!("'{stem}{number}"), Span::call_site())
}
