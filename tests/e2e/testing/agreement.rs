//! `--against`.

use serde_json::json;

use crate::support::{Folder, skel};

#[test]
fn a_machine_agrees_with_its_calculus() {
    for (machine, calculus) in [("mad", "cbneed-lsc"), ("naive-kam", "cbn")] {
        let output =
            skel(&["test", machine, "--against", calculus, "--tests", "150", "--fuel", "2000"]);
        let passed = format!("{machine} against {calculus}: passed 150 tests");
        assert!(output.stdout.starts_with(&passed) && output.code == Some(0), "{output:?}");
    }
}

#[test]
fn two_strategies_differ_on_a_small_closed_term() {
    let output = skel(&["test", "cbv", "--against", "cbn", "--time", "100", "--fuel", "2000"]);
    assert_eq!(output.code, Some(1));
    insta::assert_snapshot!(output.stdout.split_once('\n').unwrap().1, @r"
    program = (\x. \y. x) ((\x. x) (\x. x))
    cbv: \y. \x. x
    cbn: \y. (\x. x) (\x. x)
    ");
}

#[test]
fn results_are_compared_as_sets_with_their_output_and_status() {
    let main = |body: &str| format!("type t = | A | B | C int\nval main (x: t) : int = {body}");
    let folder = Folder::with(&[("one.sk", &main("let C n = x in branch n or 0 end"))]);
    for (other, difference) in [
        ("let C n = x in branch 0 or n or n end", json!(null)),
        ("let C n = x in n", json!(["C 1", ["1  or  0", "1"]])),
        ("branch let C n = x in n or 0 end", json!(["A", ["stuck", "0"]])),
        (
            "let C n = x in print \"!\"; branch n or 0 end",
            json!(["C 0", ["0", "output \"!\", then 0"]]),
        ),
        (
            "let C n = x in branch exit 5 or n or 0 end",
            json!(["C 0", ["0", "exit status 5  or  0"]]),
        ),
    ] {
        folder.write("other.sk", main(other));
        let arguments = ["test", "one.sk", "--against", "other.sk", "--tests", "20", "--json"];
        let report = folder.skel(&arguments).json();
        let found = json!([report["counterexample"], report["properties"][0]["behaviours"]]);
        assert_eq!(if report["status"] == "passed" { json!(null) } else { found }, difference);
    }
}

#[test]
fn a_program_that_only_one_finishes_is_shown_and_unrelated_languages_do_not_pass() {
    let folder = Folder::with(&[
        ("ends.sk", "val main (b: bool) : bool = b"),
        ("loops.sk", "val main (b: bool) : bool = match b with | True -> main b | _ -> b end"),
    ]);
    let output = folder.skel(&["test", "ends.sk", "--against", "loops.sk", "--fuel", "1000"]);
    insta::assert_snapshot!(output.success(), @r"
    ends against loops: passed 1 test
      1 call ran out of fuel; this one needs more than 1,000:
        program = True
        ends: True
        loops: out of fuel
    ");
    let output = folder.skel(&["test", "ends.sk", "--against", "imp"]);
    assert!(output.code == Some(1) && output.stdout.contains("cannot read it"), "{output:?}");
}
