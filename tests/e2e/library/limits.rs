//! The limits hold inside one primitive and while a result is converted, and sharing costs no time.

use std::io::Read;
use std::process::Stdio;

use super::{engines, shell};
use crate::support::run;

#[test]
fn values_with_sharing_are_compared_in_their_size_in_memory() {
    for engine in engines("limits") {
        let output = run(&mut shell(&format!("{engine} -e Compare"))).success();
        assert_eq!(output, "([True, False, True, True], [])\n");
    }
}

#[test]
fn nothing_goes_far_past_the_memory_limit() {
    let jobs = [
        "-e 'Power 100000000000000000000'",
        "-e 'Repeat 100000000000000000000'",
        "-e Copies",
        "-e Versions",
        "-e Chatter --json",
        "-e Line </dev/zero",
        "/dev/zero",
    ];
    for engine in engines("limits") {
        for job in jobs {
            let script = format!("ulimit -v 1200000; {engine} --memory 40M {job} >/dev/null");
            let output = run(&mut shell(&script));
            assert_eq!(output.code, Some(4), "{script}: {}", output.stderr);
        }
    }
}

#[test]
fn one_interrupt_ends_a_long_primitive_a_search_and_a_wait() {
    for engine in engines("limits") {
        for job in ["'Power 1000000000'", "Choices", "Line"] {
            let mut command = shell(&format!("exec {engine} -e {job}"));
            let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
            let (_open_input, mut errors) = (child.stdin.take(), child.stderr.take().unwrap());
            // The semantics says when it has started.
            errors.read_exact(&mut [0; 1]).unwrap();
            run(&mut shell(&format!("kill -INT {}", child.id())));
            assert_eq!(child.wait().unwrap().code(), Some(4), "{engine} {job}");
        }
    }
}
