//! Uses the interpreter that `build.rs` generates from `calculator.sk`.

include!(concat!(env!("OUT_DIR"), "/calculator.rs"));

use calculator::{interpreter, steps};
use skel_runtime::{Int, Settings};

fn main() {
    let program = interpreter::read("1 + 2 + 3").unwrap();

    let mut settings = Settings::default();
    settings.peaks = true;
    let mut meter = interpreter::meter(settings);
    let result = interpreter::run(&mut meter, &program).unwrap();
    assert_eq!(interpreter::peak(&meter, "largest"), Some(&Int::from(3)));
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
