//! The binary of a package generated from `imp`, in any style. It runs the IMP loop for as many
//! rounds as its argument says, one step at a time.

use imp::runtime::{Int, Map, Settings};
use imp::{Expr, Stmt, interpreter, steps};

fn main() {
    let rounds: i64 = std::env::args().nth(1).and_then(|it| it.parse().ok()).expect("a number");
    let number = |value: i64| Expr::Iconst(Int::from(value));
    let read = |name: &str| Expr::Var(name.into());
    let assign = |name: &str, value| Stmt::Assign((name.into(), value).into());
    let add = |name, amount| assign(name, Expr::Plus((read(name), amount).into()));
    let then = |first, second| Stmt::Seq((first, second).into());

    let goes_on = Expr::Not(Expr::Equal((read("i"), number(rounds)).into()).into());
    let round = then(add("s", read("i")), add("i", number(1)));
    let program = then(assign("s", number(0)), Stmt::While((goes_on, round).into()));
    let program = then(assign("i", number(0)), program);

    let mut meter = interpreter::meter(Settings::default());
    for configuration in steps::exec(&mut meter, (Map::default(), program)) {
        std::hint::black_box(&configuration);
    }
    println!("{} steps", meter.steps());
}
