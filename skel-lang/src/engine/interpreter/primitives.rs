//! Runs the runtime's primitives on the interpreter's values: a function for each row of the table.

use skel_runtime::{Float, Int, List, Meter, Str};

use super::frame::Frame;
use super::instruction::{Operands, Program, Slot};
use super::value::{Array, Held, Location, Map, Store, Value};
use crate::core::{Builtin, builtins};

mod library {
    pub(super) use skel_runtime::primitives::*;

    pub(super) use super::super::cycles::store_alloc;
}

/// Runs in the slots of a frame, with the constants of a program. `None` if there is no result.
pub(super) type Run = fn(&Operands, &mut [Value], &Program, &mut Meter) -> Option<()>;

macro_rules! dispatch {
    ($($nature:ident $name:ident $(as $other:ident)? ($($mode:tt $ty:ty),*) -> $result:ty;)+) => {
        pub(super) fn of(builtin: &Builtin) -> Run {
            match builtin.name {
                $(stringify!($name) => run!($nature [$($other)? $name] ($($mode $ty),*) -> $result),)+
                other => unreachable!("`{other}` is a row of the table"),
            }
        }
    };
}

macro_rules! run {
    ($nature:ident $names:tt () -> $result:ty) => {
        |operands, slots, program, _meter| {
            let result: $result = call!($nature $names _meter);
            result.give(operands.results, &mut Frame { slots, program })
        }
    };
    // What is only read stays in its slot.
    ($nature:ident $names:tt ($(ref $ty:ty),+) -> $result:ty) => {
        |operands, slots, program, _meter| {
            let (mut frame, mut next) = (Frame { slots, program }, operands.arguments.iter());
            let result: $result =
                call!($nature $names _meter $(, <$ty>::lent(frame.peek(*next.next()?)))+);
            let mut next = operands.arguments.iter();
            $(frame.finish::<$ty>(*next.next()?);)+
            result.give(operands.results, &mut frame)
        }
    };
    ($nature:ident $names:tt ($($mode:tt $ty:ty),+) -> $result:ty) => {
        |operands, slots, program, _meter| {
            let (mut frame, mut next) = (Frame { slots, program }, operands.arguments.iter());
            let result: $result =
                call!($nature $names _meter $(, pass!($mode $ty, frame.fetch(*next.next()?)))+);
            result.give(operands.results, &mut frame)
        }
    };
}

macro_rules! pass {
    (ref $ty:ty, $value:expr) => {
        &<$ty>::taken($value)
    };
    (own $ty:ty, $value:expr) => {
        <$ty>::taken($value)
    };
}

macro_rules! call {
    (Total [$name:ident $($skel:ident)?] $meter:ident $(, $argument:expr)*) => {
        library::$name($($argument),*)
    };
    (Partial [$name:ident $($skel:ident)?] $meter:ident $(, $argument:expr)*) => {
        library::$name($($argument),*)?
    };
    (Setting [$name:ident $($skel:ident)?] $meter:ident) => {
        library::$name($meter)
    };
    ($other:ident [$name:ident $($skel:ident)?] $meter:ident $(, $argument:expr)*) => {
        library::$name($meter $(, $argument)*)?
    };
}

builtins!(dispatch);

/// All that a call gives. The outermost tuple is spread out.
trait Results {
    fn give(self, slots: [Slot; 2], frame: &mut Frame) -> Option<()>;
}

impl Results for () {
    fn give(self, _: [Slot; 2], _: &mut Frame) -> Option<()> {
        Some(())
    }
}

impl<One: Into<Value>> Results for One {
    #[inline(always)]
    fn give(self, [slot, _]: [Slot; 2], frame: &mut Frame) -> Option<()> {
        frame.fill(slot, self.into());
        Some(())
    }
}

impl<First: Into<Value>, Second: Into<Value>> Results for (First, Second) {
    #[inline(always)]
    fn give(self, [first, second]: [Slot; 2], frame: &mut Frame) -> Option<()> {
        frame.fill(first, self.0.into());
        frame.fill(second, self.1.into());
        Some(())
    }
}

/// What an option or a list holds, where a tuple is one value.
trait Content {
    fn into_value(self) -> Value;
}

impl<One: Into<Value>> Content for One {
    #[inline(always)]
    fn into_value(self) -> Value {
        self.into()
    }
}

impl Content for (Value, Value) {
    fn into_value(self) -> Value {
        pair(0, self.0, self.1)
    }
}

impl<T: Content> From<Option<T>> for Value {
    #[inline(always)]
    fn from(option: Option<T>) -> Self {
        match option.map(T::into_value) {
            None => Value::Bare(0),
            Some(mut value) => Value::build(1, 1, |_| value.take()),
        }
    }
}

impl<T: Content + Clone> From<List<T>> for Value {
    fn from(list: List<T>) -> Self {
        let elements = Vec::from_iter(list.iter()).into_iter();
        elements.rfold(Value::Bare(0), |rest, element| pair(1, element.clone().into_value(), rest))
    }
}

fn pair(rank: usize, first: Value, second: Value) -> Value {
    let mut fields = [first, second];
    Value::build(rank, 2, |index| fields[index].take())
}
