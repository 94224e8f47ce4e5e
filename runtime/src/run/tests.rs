//! Reports of runs whose engine is a script.

use super::*;
use crate::Int;
use crate::text::{Kind, Node, Type};

/// The engine finds these numbers in turn, counting each, and then halts for the reason given.
fn report(numbers: &[u64], end: Option<Halt>, options: Options) -> Report {
    let mut interface = Interface {
        counters: vec!["sum".to_owned()],
        peaks: vec!["room".to_owned()],
        ..Interface::default()
    };
    interface.schema.types.push(Type { label: "int".to_owned(), kind: Kind::Int, notation: None });
    let mut engine = |_: Job<'_>, meter: &mut Meter, found: &mut Found<'_>| {
        for &number in numbers {
            meter.count(0, &(&Int::from(number) * &Int::from(number)));
            found(meter, Tree::unfold((), |(), _| Node::Int(number.into())));
        }
        end.clone().and_then(|halt| meter.halt::<()>(halt));
    };
    interface.run(&Tree::default(), &options, &mut engine).unwrap()
}

#[test]
fn the_json_has_the_first_result_with_exact_figures() {
    let options = Options { small_step: true, peaks: true, ..Options::default() };
    assert_eq!(
        report(&[1 << 40, 2], None, options).to_json(),
        r#"{"status": "done", "results": ["1099511627776"], "counts": {"sum": 1208925819614629174706176}, "peaks": {"room": 0}, "steps": 0}"#
    );
}

#[test]
fn all_results_come_once_and_outlive_a_limit() {
    let options = Options { all: true, ..Options::default() };
    let report = report(&[3, 1, 3, 2], Some(Halt::Fuel), options);
    assert_eq!(
        report.to_json(),
        r#"{"status": "limit", "results": ["3", "1", "2"], "counts": {"sum": 9}, "peaks": {}}"#
    );
    assert_eq!(report.figures(), "sum 9");
}

#[test]
fn each_ending_has_its_exit_status_and_message() {
    for (end, exit_code, message) in [
        (None, 3, "stuck: no rule gives a result"),
        (Some(Halt::Memory), 4, "stopped: out of memory; `--memory` raises the limit"),
        (Some(Halt::Refused("no".to_owned())), 1, "error: no"),
        (Some(Halt::Refused("\x1b[2J".to_owned())), 1, "error: ␛[2J"),
    ] {
        let report = report(&[], end, Options::default());
        assert_eq!(report.status().exit_code(), exit_code);
        assert_eq!(report.complaint().as_deref(), Some(message));
    }
}

#[test]
fn an_unknown_parameter_is_refused() {
    let options = Options { set: vec![("fuel".into(), "1".into())], ..Options::default() };
    let interface = Interface { parameters: vec![("budget".into(), 0)], ..Interface::default() };
    assert_eq!(
        options.parameters(&interface).unwrap_err().to_string(),
        "`--set fuel=1`: no such parameter; the semantics has `budget`"
    );
}
