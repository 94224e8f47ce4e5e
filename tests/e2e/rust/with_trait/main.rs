//! Implements what `imp.sk` leaves unspecified, in Rust, and drives the interpreter.

use std::collections::BTreeMap;

use open_imp::runtime::{Halt, Settings};
use open_imp::{Expr, Primitives, Stmt, interpreter, steps};

/// IMP on machine words, where an overflow is stuck.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Words;

impl Primitives for Words {
    type Ident = char;
    type Numeral = u32;
    type Boolean = bool;
    type Value = u32;
    type State = BTreeMap<char, u32>;

    fn of_numeral(numeral: &u32) -> Option<u32> {
        Some(*numeral)
    }

    fn of_boolean(boolean: &bool) -> Option<u32> {
        Some(u32::from(*boolean))
    }

    fn add(left: u32, right: u32) -> Option<u32> {
        left.checked_add(right)
    }

    fn equal(left: u32, right: u32) -> Option<u32> {
        Some(u32::from(left == right))
    }

    fn negate(value: u32) -> Option<u32> {
        Some(u32::from(value == 0))
    }

    fn is_true(value: &u32) -> Option<()> {
        (*value != 0).then_some(())
    }

    fn is_false(value: &u32) -> Option<()> {
        (*value == 0).then_some(())
    }

    fn read(state: &Self::State, name: &char) -> Option<u32> {
        state.get(name).copied()
    }

    fn write(mut state: Self::State, name: &char, value: &u32) -> Option<Self::State> {
        state.insert(*name, *value);
        Some(state)
    }
}

/// `while not (i = limit) do i := i + 1 end`
fn count_to(limit: u32) -> Stmt<Words> {
    let reached = Expr::Equal((Expr::Var('i'), Expr::Iconst(limit)).into());
    let next = Expr::Plus((Expr::Var('i'), Expr::Iconst(1)).into());
    Stmt::While((Expr::Not(reached.into()), Stmt::Assign(('i', next).into())).into())
}

fn main() {
    let start = || BTreeMap::from([('i', 0)]);

    // Both guards of the loop could hold, as far as the semantics knows, so `exec` may have many
    // results. Only one ever does, so a million rounds fit in little memory.
    let mut settings = Settings::default();
    settings.memory = 24 << 20;
    let mut meter = interpreter::meter(settings);
    let mut results = open_imp::exec(start(), count_to(1_000_000));
    println!("{:?}", results.next(&mut meter));
    println!("{:?}, halted: {:?}", results.next(&mut meter), meter.halted());

    let mut meter = interpreter::meter(Settings::default());
    let sum = Expr::<Words>::Plus((Expr::Iconst(u32::MAX), Expr::Var('i')).into());
    for i in [0, 1] {
        println!("{:?}", open_imp::eval(&mut meter, BTreeMap::from([('i', i)]), &sum));
    }

    let last = steps::exec(&mut meter, (start(), count_to(2))).last();
    println!("{last:?} after {} steps", meter.steps());

    let mut settings = Settings::default();
    settings.fuel = Some(10);
    let mut meter = interpreter::meter(settings);
    let result = open_imp::exec(start(), count_to(100)).next(&mut meter);
    assert_eq!((result, meter.halted()), (None, Some(&Halt::Fuel)));
}
