//! Calls of any function on the interpreter's own values, for a tool that makes millions of them.

use skel_runtime::Meter;
use skel_runtime::text::Tree;

use super::instruction::Address;
use super::machine::{End, Machine};
use super::run::enter;
use super::stack::Stack;
use super::{Interpreter, Observer, Sample, Value};
use crate::Diagnostic;
use crate::core::{FunctionId, Semantics, TypeId};

/// Makes one call at a time, and gives its results one by one, depth first.
pub struct Caller<'a> {
    interpreter: Interpreter<'a>,
    parameters: Vec<Option<Value>>,
    stack: Stack,
    spare: Vec<Stack>,
    results: Vec<Value>,
    /// Where the call starts, until it has.
    start: Option<Address>,
}

impl<'a> Caller<'a> {
    /// `parameters` are as in a [`skel_runtime::Job`].
    pub fn new(semantics: &'a Semantics, parameters: &[Option<Tree>]) -> Self {
        let interpreter = Interpreter::new(semantics);
        let read = |tree| Value::from_tree(tree, &interpreter.ranks);
        let parameters = parameters.iter().map(|it| it.as_ref().map(read)).collect();
        let stack = Stack::new(interpreter.program.frame_size);
        Caller {
            interpreter,
            parameters,
            stack,
            spare: Vec::new(),
            results: Vec::new(),
            start: None,
        }
    }

    pub fn value(&self, tree: &Tree) -> Value {
        Value::from_tree(tree, &self.interpreter.ranks)
    }

    /// Gives up the call in progress, and starts this one.
    pub fn call(
        &mut self,
        function: FunctionId,
        arguments: impl IntoIterator<Item = Value>,
        meter: &mut Meter,
    ) {
        self.stack.clear();
        self.stack.start(arguments.into_iter());
        self.start = enter(self.interpreter.program.entries[function], meter);
    }

    /// The values of the next result. There is none while the meter is halted; if that is undone,
    /// the search goes on from its latest choice.
    pub fn next_result(
        &mut self,
        meter: &mut Meter,
        observer: Option<&mut dyn Observer>,
    ) -> Option<&mut [Value]> {
        let mut machine = Machine {
            program: &self.interpreter.program,
            meter,
            parameters: &self.parameters,
            observer: observer.map(|observer| observer as &mut dyn Observer),
            aside: false,
            spare: std::mem::take(&mut self.spare),
            results: std::mem::take(&mut self.results),
        };
        let end = machine.search(&mut self.stack, self.start.take());
        (self.spare, self.results) = (machine.spare, machine.results);
        match end {
            End::Result => return Some(&mut self.results),
            End::Exhausted => {}
            End::Reached(function, span) => {
                self.interpreter.reached = Some((function, span));
                self.interpreter.halt_if_reached(meter);
            }
        }
        None
    }

    /// As [`Interpreter::failure`].
    pub fn failure(&self) -> Option<Diagnostic> {
        self.interpreter.failure()
    }
}

impl Value {
    /// The value as a probe would show it.
    pub fn into_sample(self, ty: TypeId) -> Sample {
        Sample::new(vec![self], [ty].into())
    }
}
