//! What a program's own input and output look like from outside.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use serde_json::json;

use super::{GENERATED, engines, shell};
use crate::support::{Output, run};

/// Runs a script on both engines, with `RUN` for the command. They must do the same.
#[track_caller]
fn both(script: &str) -> Output {
    let [direct, generated] =
        engines("effects").map(|engine| run(&mut shell(&script.replace("RUN", &engine))));
    assert_eq!(direct, generated, "{script}");
    direct
}

#[test]
fn lines_are_read_without_their_ends() {
    let output = both(r"printf 'a\r\n\nb\377\nlast' | RUN -e Echo").success();
    assert_eq!(output, "A\n\nB\u{fffd}\nLAST\n\"end\"\n");
}

#[test]
fn backtracking_undoes_output_input_and_names() {
    assert_eq!(both("echo x | RUN -e Undone").success(), "x#01\n\"1\"\n");
    assert_eq!(both("echo x | RUN -e Undone --all").success(), "x#01\n\"1\"\n\"2\"\n");
    assert_eq!(both("RUN -e Measured --peaks").success(), "\"x#0\"\n");
    assert_eq!(both("RUN -e Timed").success(), "\"in order\"\n");
}

#[test]
fn the_rounds_of_a_fair_search_write_nothing_twice() {
    let expected = String::from_iter((0..3000).map(|line| format!("{line}\n"))) + "\"end\"\n";
    for options in ["", "--small-step"] {
        assert_eq!(
            both(&format!("RUN -e 'Count 3000' --search fair {options}")).success(),
            expected
        );
    }
}

#[test]
fn a_semantics_chooses_its_exit_status_and_writes_raw_text() {
    let output = both("RUN -e 'Exit 70'");
    assert_eq!((output.code, &*output.stdout, &*output.stderr), (Some(70), "out", "\x1b[1m\n"));
    assert_eq!(both("RUN -e 'Exit 0' 2>&1").success(), "out\x1b[1m\n");
    assert!(both("RUN -e 'Exit 256'").failure(1).ends_with("between 0 and 255\n"));
    assert_eq!(
        both("RUN -e 'Exit 70' --json").json(),
        json!({"status": "done", "results": [], "counts": {}, "peaks": {},
               "output": "out", "error_output": "\x1b[1m\n", "exit": 70})
    );
}

#[test]
fn a_run_that_loops_shows_what_it_has_printed() {
    for engine in engines("effects") {
        let mut command = shell(&format!("exec {engine} -e PrintThenSpin"));
        let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
        let line = BufReader::new(child.stdout.take().unwrap()).lines().next();
        child.kill().unwrap();
        child.wait().unwrap();
        assert_eq!(line.unwrap().unwrap(), "started");
    }
}

#[test]
fn a_closed_pipe_ends_a_run_quietly() {
    for options in ["", "--small-step", "--search fair"] {
        let output = both(&format!("(RUN -e Forever {options}; echo $? >&2) | head -2"));
        assert_eq!((&*output.stdout, &*output.stderr), ("0\n1\n", "0\n"));
    }
}

#[test]
fn each_of_all_results_is_printed_when_it_is_found() {
    let output = both("RUN -e Endless --all | head -3");
    assert_eq!((&*output.stdout, &*output.stderr), ("first\n\"0\"\n\"1\"\n", ""));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    assert!(both("RUN -e 'Count 1' >/dev/full").failure(1).contains("cannot write the"));
}

#[test]
fn explaining_and_tracing_write_nothing_again() {
    let [direct, _] = engines("effects");
    let stuck = run(&mut shell(&format!("echo no | {direct} -e StuckOnInput")));
    assert_eq!(stuck.stdout, "once\n");
    assert!(stuck.failure(3).contains("line = \"no\""));
    let traced = GENERATED.folder.skel(&["run", "effects.sk", "-e", "Exit 0", "--trace"]).success();
    assert_eq!(traced.matches("out").count(), 1, "{traced}");
}

/// The address space has no room for a stack as large as the limit, so the run starts on a small one.
#[cfg(target_os = "linux")]
#[test]
fn a_run_that_outgrows_its_stack_repeats_no_effect() {
    let output = both("ulimit -v 2000000; echo x | RUN -e 'Deep 300000'");
    assert_eq!(output.success(), "top bottom \"x300001\"\n");
}
