//! Programs against their expected output.

use serde_json::json;

use super::interrupted;
use crate::support::{Folder, REPOSITORY, skel};

const SHELL: &str = r#"
type op = | Say string | Warn string | Quit int | Echo | Refuse | Halt
#comment "//"
#notation op =
| "say " s:quoted  -> Say s
| "warn " s:quoted -> Warn s
| "quit " n        -> Quit n
| "echo"           -> Echo
| "refuse"         -> Refuse
| "halt"           -> Halt
type program = | Program list<op>
#notation program = | {ops "; "} -> Program ops
type nothing = | Nothing
#notation nothing = | "" -> Nothing

val run (ops: list<op>) : nothing =
  match ops with
  | [] -> Nothing
  | [Say s, ..ops] -> print_line s; run ops
  | [Warn s, ..ops] -> print_error_line s; run ops
  | [Quit n, .._] -> exit n
  | [Echo, ..ops] -> let Some line = read_line () in print_line line; run ops
  | [Refuse, .._] -> refuse "not this"
  end
val main (Program ops: program) : nothing = run ops
"#;

#[test]
fn every_bundled_semantics_passes_its_sample() {
    for bundled in skel_semantics::all() {
        let report = skel(&["test", bundled.name, "--tests", "200", "--json"]).json();
        let seen = (&report["status"], &report["examples"]["passed"]);
        assert_eq!(seen, (&json!("passed"), &json!(1)), "{}: {report}", bundled.name);
    }
}

#[test]
fn the_other_samples_pass_too() {
    for (semantics, folder, programs) in [
        ("miniml", "languages", &["squares.ml"][..]),
        ("lox", "lox", &["list.lox", "primes.lox"]),
        ("cbn", "languages", &["even.lam"]),
        ("cbpv", "cbpv", &["long-loop.cbpv", "size-explosion.cbpv"]),
        ("mad", "lambda", &["shared-3.lambda"]),
        ("space-kam", "lambda", &["glCpy-0110.lambda", "loCpy-0110.lambda"]),
        ("space-lam", "lambda", &["glCpyV-0110.lambda"]),
        ("turing", "lambda", &["length.tm", "palindrome.tm"]),
        (
            "cek",
            "uncomputation",
            &["deep-300.lz", "garbage-300.lz", "reverse-300.lz", "sort-40.lz"],
        ),
    ] {
        let path = |name| format!("{REPOSITORY}/semantics/{folder}/programs/{name}");
        let paths = Vec::from_iter(programs.iter().map(path));
        let arguments = ["test", semantics].into_iter().chain(paths.iter().map(String::as_str));
        let passed = format!("examples: {} passed\n", programs.len());
        assert_eq!(skel(&Vec::from_iter(arguments)).success(), passed);
    }
}

#[test]
fn a_failure_shows_a_diff_and_other_files_are_left_alone() {
    let folder = Folder::with(&[
        ("t/a.imp", "x := 1 -- expect: {x = 1}"),
        ("t/b.imp", "x := 2\r\n-- expect: {x = 3}\r\n"),
        ("t/deep/c.imp", "x := y"),
        ("t/deep/c.imp.expected", "{x = 0}"),
        ("t/d.imp", "x := := 1 -- expect: {}"),
        ("t/e.imp", "while true do skip end"),
        ("t/f.term", "Skip"),
        ("t/f.term.expected", "{}\r\n"),
        ("t/README.md", "-- expect: nothing"),
        ("t/Makefile", "all: test"),
        ("t/.hidden", "skip -- expect: no"),
    ]);
    folder.write("t/picture.png", [0x89, 0xff, 0, 0xfe]);
    for mode in [&[][..], &["--small-step"]] {
        let output = folder.skel(&[&["test", "imp", "t"], mode].concat());
        assert_eq!(output.code, Some(1));
        insta::allow_duplicates!(insta::assert_snapshot!(output.stdout, @r"
        t/b.imp: failed
          - {x = 3}
          + {x = 2}
        t/d.imp: failed
          - {}
          + [exit 1]
          error: expected an identifier, a number, `true`, `false`, `not` or `(`, found `:=`
            ┌─ t/d.imp:1:6
            │
          1 │ x := := 1 -- expect: {}
            │      ^^
        t/deep/c.imp: failed
          - {x = 0}
          + [exit 3]
          stuck: no rule gives a result
        examples: 2 passed, 3 failed, 1 skipped
          a program needs `expect:` comments, or the file that `--update` writes
        "));
    }
    let report = folder.skel(&["test", "imp", "t/a.imp", "t/b.imp", "t/a.imp", "--json"]).json();
    assert_eq!((&report["status"], &report["tests"]), (&json!("failed"), &json!(2)));
    let failure = json!({"program": "t/b.imp", "expected": "{x = 3}\n", "actual": "{x = 2}\n"});
    assert_eq!(report["examples"]["failures"], json!([failure]));
}

#[test]
fn comments_can_expect_output_errors_and_a_status() {
    let right = [
        "say \"a\"; // expect: a\nsay \"\"; // expect:\nsay \" b\" // expect:  b",
        "say \"a\"; warn \"oh no\"; quit 70 // expect runtime error: oh no\n// expect: a",
        "quit 7 // expect exit: 7",
        "halt // expect stuck",
        "refuse // expect error: not this",
        "say \"a\"; // expect: a\nsay say // Error at 'say': Expect a string.",
        "// [line 2] Error: refused\n// [c line 3] Error at end\nrefuse",
    ];
    let wrong = [
        "say \"a\"; say \"b\" // expect: a",
        "say \"a\"; quit 70 // expect: a",
        "warn \"oh no\" // expect runtime error: oh no",
        "warn \"oh\"; quit 70 // expect runtime error: oh no",
        "quit 7 // expect exit: 8",
        "quit 1 // expect stuck",
        "say \"a\" // Error at 'a': no error",
    ];
    let folder = Folder::with(&[("shell.sk", SHELL)]);
    for (name, programs) in [("right", right), ("wrong", wrong)] {
        for (number, program) in programs.iter().enumerate() {
            folder.write(&format!("{name}/{number}"), program);
        }
    }
    assert_eq!(folder.skel(&["test", "shell.sk", "right"]).success(), "examples: 7 passed\n");
    insta::assert_snapshot!(folder.skel(&["test", "shell.sk", "wrong"]).stdout, @r"
    wrong/0: failed
        a
      + b
    wrong/1: failed
        a
      + [exit 70]
    wrong/2: failed
        [error] oh no
      - [exit with an error]
    wrong/3: failed
      - [error] oh no
      - [exit with an error]
      + [error] oh
      + [exit 70]
    wrong/4: failed
      - [exit 8]
      + [exit 7]
    wrong/5: failed
      - [exit 3]
      + [exit 1]
    wrong/6: failed
      - [exit 1]
      + a
    examples: 7 failed
    ");
}

#[test]
fn update_writes_what_a_program_does_and_spares_comments() {
    let folder = Folder::with(&[
        ("shell.sk", SHELL),
        ("t/a", "echo; warn \"w\"; quit 9"),
        ("t/a.input", "hello\n"),
        ("t/b", "say \"b\""),
        ("t/b.expected", "for the others\n"),
        ("t/b.shell.expected", "old\n"),
        ("t/c", "say \"c\" // expect: c"),
    ]);
    let unset = folder.skel(&["test", "shell.sk", "t/a"]);
    assert_eq!(unset.code, Some(1));
    assert!(unset.stdout.starts_with("t/a: no expected output\n"), "{unset:?}");
    let written = folder.skel(&["test", "shell.sk", "t", "--update"]).success();
    assert_eq!(written, "t/a: written\nt/b: written\nexamples: 1 passed, 2 written\n");
    assert_eq!(folder.read("t/a.expected"), "hello\n[error] w\n[exit 9]\n");
    assert_eq!(folder.read("t/b.shell.expected"), "b\n");
    assert_eq!(folder.read("t/b.expected"), "for the others\n");
    assert!(!folder.path("t/c.expected").exists());
    assert_eq!(folder.skel(&["test", "shell.sk", "t"]).success(), "examples: 3 passed\n");
}

#[test]
fn a_limit_never_passes_and_is_never_written_down() {
    let folder = Folder::with(&[("t/loop.imp", "while true do skip end")]);
    let output = folder.skel(&["test", "imp", "t", "--update", "--fuel", "100"]);
    assert!(output.code == Some(1) && output.stdout.contains("out of fuel"), "{output:?}");
    assert!(!folder.path("t/loop.imp.expected").exists());
    folder.write("t/loop.imp.expected", "[exit 4]\n");
    assert_eq!(folder.skel(&["test", "imp", "t", "--fuel", "100"]).code, Some(1));
    folder.write("t/a.imp", "skip -- expect: {}");
    let output = interrupted(&folder, &["test", "imp", "t"]);
    assert_eq!(output.stdout, "t/loop.imp: interrupted\nexamples: 1 passed, 1 interrupted\n");
    assert_eq!(output.failure(4), "stopped: interrupted\n");
}

#[test]
fn coverage_lists_the_rules_that_no_program_reached() {
    let folder = Folder::with(&[
        ("shell.sk", SHELL),
        ("a", "say \"a\"; echo // expect: a\n// expect stuck"),
    ]);
    let output = folder.skel(&["test", "shell.sk", "a", "--coverage"]).success();
    insta::assert_snapshot!(output, @r"
    examples: 1 passed
    coverage: 2 of 7 rules; no test reached
      shell.sk:18: in `run`: []
      shell.sk:20: in `run`: [Warn s, ..ops]
      shell.sk:21: in `run`: [Quit n, .._]
      shell.sk:22: in `run`: [Echo, ..ops]
      shell.sk:23: in `run`: [Refuse, .._]
    ");
}

#[test]
fn with_nothing_to_test_it_says_what_to_add() {
    let folder =
        Folder::with(&[("shell.sk", SHELL), ("t/notes.txt", "not a program"), ("u/a", "")]);
    insta::assert_snapshot!(folder.skel(&["test", "shell.sk"]).failure(1), @r"
    error: nothing to test: shell.sk declares no property, and no program is given
     = for examples, give programs with `expect: …` comments: `skel test shell.sk programs/`
     = `--update` writes what each prints to a file beside it
     = for a property, write `val holds (x: …) : bool = …` and `#property holds`
     = `--against OTHER.sk` compares two semantics on random programs
    ");
    let error = |path| folder.skel(&["test", "shell.sk", path]).failure(1);
    assert!(error("t").starts_with("error: nothing to test: shell.sk can read no program"));
    assert!(error("missing").starts_with("error: cannot read missing: "));
    assert!(error("shell.sk").contains("`--against shell.sk` compares"));
    assert_eq!(folder.skel(&["test", "shell.sk", "u"]).code, Some(1));
}
