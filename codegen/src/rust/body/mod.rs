//! The code of a plan as Rust.
//!
//! Code with at most one result is plain Rust, where `None` is failure. Code with many results is
//! the same, but hands each result to a continuation; see [`search`].

mod functions;
mod locals;
mod loops;
mod matching;
mod operands;
mod scope;
mod search;

use proc_macro2::{Literal, Span, TokenStream};
use quote::{format_ident, quote};
use skel_lang::core::{self, Effect, FunctionId, PeakId, TypeId, VariableId};
use skel_lang::plan::{Block, Call, Code, Label, Operand, Operation, Results, Routine, Statement};
use syn::Lifetime;

use super::analysis::{Exit, Passing, Path};
use super::program::Program;
use super::types::tuple;
use locals::{Local, Locals};
use loops::Loop;
use operands::Arguments;
use scope::Scope;
use search::Search;

/// Writes one function of the plan, which may take several in Rust.
struct Body<'a> {
    program: &'a Program<'a>,
    function: FunctionId,
    locals: Locals,
    scope: Scope,
    /// Locals that no other may hide, because the loop assigns them.
    pinned: Vec<Local>,
    meter: Local,
    /// Set in the body of a loop.
    round: Option<Loop>,
    /// Set in code that has a continuation.
    search: Option<Search>,
    /// The finished Rust functions that this one needs.
    helpers: Vec<TokenStream>,
    /// Whether this is the copy of the function's leaves that its calls inline.
    is_leaves: bool,
    /// How many are open.
    labelled_blocks: usize,
    /// Counts helpers and labels, to name them.
    numbers: usize,
}

/// Where the results of a block go.
#[derive(Clone)]
struct Destination {
    sink: Sink,
    /// `return` or `break 'label`; without it, the result is the value of the Rust block.
    exit: Option<TokenStream>,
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

impl From<Sink> for Destination {
    fn from(sink: Sink) -> Self {
        Destination { sink, exit: None }
    }
}

impl Destination {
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
            pinned: Vec::new(),
            round: None,
            search: None,
            helpers: Vec::new(),
            is_leaves: false,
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

    fn block(&mut self, block: &Block, destination: &Destination) -> TokenStream {
        self.block_after(None, block, destination)
    }

    /// The block, after the end of a variable.
    fn block_after(
        &mut self,
        ended: Option<VariableId>,
        block: &Block,
        destination: &Destination,
    ) -> TokenStream {
        let released = matching::opening_releases(block);
        let statements = &block.statements[usize::from(!released.is_empty())..];
        if statements.is_empty() && block.last == Operation::Fail {
            return destination.fail();
        }
        let mut code = self.release(released.iter().copied().chain(ended));
        code.extend(self.sequence(statements, &block.last, destination));
        code
    }

    fn sequence(
        &mut self,
        statements: &[Statement],
        last: &Operation,
        destination: &Destination,
    ) -> TokenStream {
        let mut code = TokenStream::new();
        for (index, statement) in statements.iter().enumerate() {
            code.extend(match statement {
                Statement::Let(variables, operation) => {
                    match Path::through(operation, Exit::Result) {
                        None => {
                            return code
                                .into_iter()
                                .chain(self.operation(operation, destination))
                                .collect();
                        }
                        Some(path) if self.program.plan.results_of(operation) == Results::Many => {
                            let rest = (&statements[index + 1..], last);
                            code.extend(self.bind_many(
                                variables,
                                operation,
                                &path,
                                rest,
                                destination,
                            ));
                            return code;
                        }
                        Some(path) => self.bind_one(variables, operation, &path),
                    }
                }
                Statement::Expect(subject, test) => self.expect(*subject, test),
                Statement::Effect(effect, operands) => self.effect(*effect, operands),
                Statement::Measure(peak, block) => self.measure(*peak, block),
                Statement::Release(variables) => self.release(variables.iter().copied()),
            });
        }
        code.extend(self.operation(last, destination));
        code
    }

    fn bind_one(
        &mut self,
        variables: &[Option<VariableId>],
        operation: &Operation,
        path: &Path,
    ) -> TokenStream {
        let types = self.result_types(path);
        let mut annotation = Some(quote!(: #types));
        let (before, value, ended) = match operation {
            Operation::Return(operands) => {
                let Arguments { before, values, ended } = self.owned_arguments(operands, false);
                (before, tuple(values), ended)
            }
            Operation::Call(call) => {
                let (Arguments { before, ended, .. }, value, may_fail) = self.call(call, false);
                annotation = None;
                (before, if may_fail { quote!(#value?) } else { value }, ended)
            }
            _ => {
                let before = self.prepare_to_meet(&path.ended);
                let scope = self.scope.clone();
                let value = self.operation(operation, &Sink::Binding.into());
                self.scope = scope;
                self.forget(path.ended.iter().copied());
                let is_expression = matches!(operation, Operation::Switch(_));
                (before, if is_expression { value } else { quote!({ #value }) }, Vec::new())
            }
        };
        let pattern = self.results(variables);
        let after = self.release(ended);
        match operation {
            Operation::Call(_) if variables.is_empty() => quote!(#before #value; #after),
            _ => quote!(#before let #pattern #annotation = #value; #after),
        }
    }

    /// Binds the results of an operation, and gives their pattern.
    fn results(&mut self, variables: &[Option<VariableId>]) -> TokenStream {
        let pattern = |variable: &Option<_>| {
            let local = variable.map(|variable| self.bind(variable, Passing::Owned, None));
            local.map_or(quote!(_), |local| quote!(#local))
        };
        tuple(variables.iter().map(pattern).collect())
    }

    fn result_types(&self, path: &Path) -> TokenStream {
        let program = self.program;
        let of_operand = |operand: &Operand| match operand {
            Operand::Variable(used) => program.ty(self.type_of(used.variable)),
            Operand::Construct(one, _) => program.ty(program.semantics.constructors[*one].owner),
            Operand::Literal(core::Literal::Int(_)) => program.names.runtime("Int"),
            Operand::Literal(core::Literal::String(_)) => program.names.runtime("Str"),
        };
        match path.last {
            Operation::Call(call) => {
                program.types(&program.semantics.functions[call.function].results)
            }
            Operation::Return(operands) => tuple(operands.iter().map(of_operand).collect()),
            _ => unreachable!("a result comes from a call or a return"),
        }
    }

    fn operation(&mut self, operation: &Operation, destination: &Destination) -> TokenStream {
        match operation {
            Operation::Return(_) | Operation::Call(_) if destination.sink == Sink::Continuation => {
                self.continue_with(operation, destination)
            }
            Operation::Return(operands) => {
                let Arguments { before, values, ended } = self.owned_arguments(operands, false);
                self.deliver(before, tuple(values), false, ended, destination)
            }
            Operation::Call(call)
                if destination.sink == Sink::Function && self.goes_round(call) =>
            {
                self.next_round(call)
            }
            Operation::Call(call) => {
                let (Arguments { before, ended, .. }, value, may_fail) = self.call(call, false);
                self.deliver(before, value, may_fail, ended, destination)
            }
            Operation::Switch(switch) if switch.cases.is_empty() && switch.default.is_none() => {
                destination.fail()
            }
            Operation::Switch(switch) => self.switch(switch, None, destination),
            Operation::Choice(alternatives) => self.choice(operation, alternatives, destination),
            Operation::Fallback { label, body, otherwise } => {
                self.fallback(*label, body, otherwise, destination)
            }
            Operation::Jump(label) => {
                let label = lifetime("case", label.index());
                quote!(break #label;)
            }
            Operation::Fail => destination.fail(),
        }
    }

    fn deliver(
        &mut self,
        before: TokenStream,
        value: TokenStream,
        may_fail: bool,
        ended: Vec<VariableId>,
        destination: &Destination,
    ) -> TokenStream {
        let (value, after) = match (destination.sink, may_fail) {
            (Sink::Binding, true) => (quote!(#value?), self.release(ended)),
            (Sink::Binding, false) => (value, self.release(ended)),
            (_, true) => (value, quote!()),
            (_, false) => (quote!(Some(#value)), quote!()),
        };
        if after.is_empty() {
            let given = destination.give(value);
            return quote!(#before #given);
        }
        let given = destination.give(quote!(outcome));
        quote!(#before let outcome = #value; #after #given)
    }

    /// A call with at most one result: its arguments, its expression, and whether that is an `Option`.
    fn call(&mut self, call: &Call, is_final: bool) -> (Arguments, TokenStream, bool) {
        let program = self.program;
        if let Some(number) = program.plan.float_of(call) {
            return (self.arguments(&[], is_final), program.float(number), false);
        }
        let signature = &program.ownership.signatures[call.function];
        let operands =
            Vec::from_iter(call.arguments.iter().zip(signature.parameters.iter().copied()));
        let arguments = self.arguments(&operands, is_final);
        let (meter, values) = (self.meter, &arguments.values);
        let meter = signature.takes_meter.then(|| quote!(#meter,));
        if let Some(tracer) = program.tracer(call.function) {
            let value = quote!(primitives::store_alloc_traced(#(#values),*, #tracer));
            return (arguments, value, false);
        }
        let callee = match program.plan.routines[call.function].builtin {
            Some(builtin) => {
                let name = format_ident!("{}", builtin.runtime_name);
                let types = self.primitive_types(call);
                quote!(primitives::#name #types)
            }
            _ if self.tries_leaves(call.function) => program.helper(call.function, "inline"),
            _ => program.callee(call.function),
        };
        let value = quote!(#callee(#meter #(#values),*));
        (arguments, value, signature.may_fail)
    }

    /// The type arguments of a primitive, where Rust may not infer them.
    fn primitive_types(&self, call: &Call) -> Option<TokenStream> {
        use core::Primitive::{ArrayEmpty, Eq, Lt, MapEmpty, Refuse, StoreEmpty};
        let semantics = self.program.semantics;
        let function = &semantics.functions[call.function];
        let Code::Primitive(primitive) = self.program.plan.routines[call.function].code else {
            return None;
        };
        let types = match primitive {
            Eq | Lt if call.arguments.iter().all(|one| one.variable().is_none()) => {
                function.parameter_types()[..1].to_vec()
            }
            MapEmpty | ArrayEmpty | StoreEmpty => {
                semantics.types[function.results[0]].arguments.clone()
            }
            Refuse => {
                let results = self.program.types(&function.results);
                return Some(quote!(::<#results>));
            }
            _ => return None,
        };
        let types = types.into_iter().map(|ty| self.program.ty(ty));
        Some(quote!(::<#(#types),*>))
    }

    fn fallback(
        &mut self,
        label: Label,
        body: &Block,
        otherwise: &Block,
        destination: &Destination,
    ) -> TokenStream {
        let Some(path) = Path::through_block(body, Exit::Jump(label)) else {
            return self.block(body, destination);
        };
        // The body must not run on into the code after it, so each of its results leaves by force.
        let mut outer = None;
        let exit = match (&destination.exit, destination.sink) {
            (Some(exit), _) => exit.clone(),
            (None, Sink::Binding) => {
                let label = lifetime("value", self.next_number());
                outer = Path::through_block(body, Exit::Result).map(|_| quote!(#label:));
                quote!(break #label)
            }
            (None, _) => quote!(return),
        };
        let before = self.prepare_to_meet(&path.ended);
        let scope = self.scope.clone();
        let forced = Destination { exit: Some(exit), ..*destination };
        self.labelled_blocks += 1;
        let body = self.block(body, &forced);
        self.labelled_blocks -= 1;
        self.scope = scope;
        self.forget(path.ended);
        let (label, otherwise) =
            (lifetime("case", label.index()), self.block(otherwise, destination));
        let code = quote!(#before #label: { #body } #otherwise);
        match outer {
            Some(outer) => quote!(#outer { #code }),
            None => code,
        }
    }

    fn effect(&mut self, effect: Effect, operands: &[Operand]) -> TokenStream {
        let lent = Vec::from_iter(operands.iter().map(|operand| (operand, Passing::Borrowed)));
        let Arguments { before, values, ended } = self.arguments(&lent, false);
        let meter = self.meter;
        let effect = match effect {
            Effect::Count(counter) => {
                let counter = Literal::usize_unsuffixed(counter.index());
                quote!(#meter.count(#counter, #(#values)*);)
            }
            Effect::Step => quote!(#meter.step()?;),
            Effect::Probe(_) => quote!(),
        };
        let after = self.release(ended);
        quote!(#before #effect #after)
    }

    fn measure(&mut self, peak: PeakId, block: &Block) -> TokenStream {
        let (outer, peak) = (self.meter, Literal::usize_unsuffixed(peak.index()));
        self.meter = self.locals.add("meter");
        let size = match self.program.plan.results_of_block(block) {
            Results::Many => self.first_result(block),
            _ => self.aside(block),
        };
        let inner = std::mem::replace(&mut self.meter, outer);
        quote!(#outer.measure(#peak, |#inner| { #size })?;)
    }

    /// The body of a closure that reads the variables in scope, and ends none of them.
    fn aside(&mut self, block: &Block) -> TokenStream {
        let (scope, search) = (self.scope.clone(), self.search.take());
        let code = self.block(block, &Sink::Closure.into());
        (self.scope, self.search) = (scope, search);
        code
    }
}

fn lifetime(stem: &str, number: usize) -> Lifetime {
    Lifetime::new(&format!("'{stem}{number}"), Span::call_site())
}
