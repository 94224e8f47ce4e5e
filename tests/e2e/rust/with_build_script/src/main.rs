//! Uses the interpreter that `build.rs` generates from `calculator.sk`.

include!(concat!(env!("OUT_DIR"), "/calculator.rs"));

use calculator::{interpreter, steps};
use skel_runtime::{Int, Settings};

fn main() {
    let program = interpreter::read("1 + 2 + 3").unwrap();

    let mut meter = interpreter::meter(Settings::default());
    let result = interpreter::run(&mut meter, &program).unwrap();
    let additions = interpreter::count(&meter, "additions").unwrap();
    println!("{} in {additions} additions", interpreter::print(&result));

    let mut meter = interpreter::meter(Settings::default());
    interpreter::set_scale(&mut meter, Int::from(10));
    let result = interpreter::run_small_step(&mut meter, &program).unwrap();
    println!("{result} in {} steps", meter.steps());

    let mut meter = interpreter::meter(Settings::default());
    for configuration in steps::eval(&mut meter, interpreter::read("4 + 5").unwrap()) {
        println!("{configuration:?}");
    }
    println!("{}", interpreter::read("1 +").unwrap_err());
}
