//! The search for counterexamples.

use std::fs;

use serde_json::{Value, json};

use super::interrupted;
use crate::support::{Folder, Output, REPOSITORY};

fn test(text: &str, options: &[&str]) -> Output {
    Folder::with(&[("p.sk", text)]).skel(&[&["test", "p.sk"], options].concat())
}

fn counterexample(text: &str) -> Value {
    let report = test(text, &["--property", "p", "--tests", "100000", "--json"]);
    assert_eq!(report.code, Some(1), "{text}: {report:?}");
    report.json()["counterexample"].clone()
}

fn benchmark(name: &str) -> String {
    fs::read_to_string(format!("{REPOSITORY}/benches/search/{name}")).unwrap()
}

#[test]
fn arguments_of_every_library_type_are_made_and_shrunk() {
    for (property, smallest) in [
        ("(xs: list<int>) : bool = eq (list_reverse xs, xs)", "[1, 0]"),
        ("(m: map<string, bool>) : bool = lt (map_size m, 2)", r#"{"x" = False, "y" = False}"#),
        ("(a: array<option<()>>) : bool = eq (array_get (a, 1), None)", "[None, Some ()]"),
        ("(n: int) : bool = lt (n * n, 1000)", "32"),
        ("(x: float) : bool = float_eq (x, x)", "NaN"),
        ("(s: string) : bool = eq (string_trim s, s)", "\" \""),
        ("((s: store<int>), (b: bool)) : bool = b", "({}, False)"),
        ("(m: int) (n: int) : bool = le (m, m + n)", "(0, -1)"),
    ] {
        assert_eq!(counterexample(&format!("val p {property}")), smallest, "{property}");
    }
}

#[test]
fn a_part_is_made_to_fit_what_it_is_compared_with() {
    let needle = r#"
        val p ((name: string), (code: list<int>)) : bool =
          let True = eq (name, string_concat ("open ", "sesame")) in
          ne (code, [12 * 12345, 7, 0 - 99])"#;
    assert_eq!(counterexample(needle), r#"("open sesame", [148140, 7, -99])"#);
    let endless = "type nat = | Z | S nat\nval p (n: nat) : bool = ne (n, S n)";
    assert_eq!(
        test(endless, &["--property", "p", "--tests", "30"]).success(),
        "p: passed 30 tests\n"
    );
}

#[test]
fn any_result_that_is_false_counts_and_a_partial_application_is_completed() {
    assert_eq!(counterexample("val p (n: int) : bool = branch True or lt (n, 2) end"), "2");
    let partial = "val below (m: int) (n: int) : bool = lt (n, m)\nval p : int -> bool = below 3";
    assert_eq!(counterexample(partial), "3");
}

#[test]
fn planted_bugs_of_several_kinds_are_found_and_the_interpreter_agrees() {
    let bugs: Vec<Value> = serde_json::from_str(&benchmark("bugs.json")).unwrap();
    for (name, most_constructors) in [
        ("tl gives head", 11),
        ("nested repeats share counter", 10),
        ("call in the caller's environment", 10),
        ("x := x + 1 kills x", 12),
        ("put takes a supertype", 12),
        ("right is not balanced", 8),
    ] {
        let bug = bugs.iter().find(|bug| bug["name"] == name).unwrap();
        let [semantics, old, new] = ["semantics", "old", "new"].map(|it| bug[it].as_str().unwrap());
        let folder =
            Folder::with(&[("p.sk", &benchmark(&format!("{semantics}.sk")).replace(old, new))]);
        let arguments = ["test", "p.sk", "--property", "holds", "--time", "100", "--json"];
        let report = folder.skel(&arguments).json();
        let found = report["counterexample"].as_str().unwrap_or_else(|| panic!("{name}: {report}"));
        assert_eq!(folder.skel(&["run", "p.sk", "-e", found]).success(), "False\n");
        assert!(found.matches(char::is_uppercase).count() <= most_constructors, "{name}: {found}");
    }
}

#[test]
fn the_semantics_without_the_bugs_pass_and_a_seed_decides_the_tests() {
    let report = |name: &str, seed| {
        let options = ["--property", "holds", "--tests", "500", "--seed", seed];
        test(&benchmark(&format!("{name}.sk")), &options).success()
    };
    for name in ["stlc", "compiler", "machine", "optimiser", "store", "trees"] {
        assert!(report(name, "1").starts_with("holds: passed 500 tests"), "{name}");
    }
    assert_eq!(report("store", "7"), report("store", "7"));
    assert_ne!(report("store", "7"), report("store", "8"));
}

#[test]
fn declared_properties_run_in_order_and_print_in_the_notation() {
    let text = r#"
        type e = | Zero | Minus (e, e) | One
        #notation e = | "0" -> Zero | "1" -> One | left 1 a " - " b -> Minus (a, b) | "(" a ")" -> a
        #parameter limit : int = 0
        #property commutes, excluded_middle
        val value (x: e) : int = match x with | Zero -> 0 | One -> 1 | Minus (a, b) -> value a - value b end
        val commutes ((a: e), (b: e)) : bool = le (value (Minus (a, b)) - value (Minus (b, a)), 2 * limit)
        val excluded_middle ((b: bool), (unread: e)) : bool = bool_or (b, not b)"#;
    let output = test(text, &["--set", "limit=1"]);
    assert_eq!(output.code, Some(1));
    insta::assert_snapshot!(output.stdout, @r"
    commutes: failed after 10 tests, with seed 1
      a = 1
      b = 0 - 1
    excluded_middle: passed 2 tests, which cover every argument
    ");
    assert_eq!(test(text, &["--terms", "--json"]).json()["counterexample"], "(One, Zero)");
}

#[test]
fn a_function_that_cannot_be_tested_is_refused_by_name() {
    let text = "type u\ntype stream = | More (int, stream)\ntype v = | Num int | Fun (int -> int)
val number (n: int) : int = n
val constant : bool = True
val higher (f: int -> int) : bool = eq (f 0, f 0)
val inside (x: list<v>) : bool = True
val opaque (x: u) : bool = True
val infinite ((n: int), (s: stream)) : bool = True
val undefined : int -> bool";
    let names = ["number", "constant", "higher", "inside", "opaque", "infinite", "numbre"];
    let options = Vec::from_iter(names.into_iter().flat_map(|name| ["--property", name]));
    insta::assert_snapshot!(test(text, &options).failure(1), @r"
    error: `number` cannot be a property
      ┌─ p.sk:4:5
      │
    4 │ val number (n: int) : int = n
      │     ^^^^^^ it gives `int`
      │
      = a property is a function to the library's `bool`

    error: `constant` cannot be a property
      ┌─ p.sk:5:5
      │
    5 │ val constant : bool = True
      │     ^^^^^^^^ it is not a function
      │
      = a property is a function to the library's `bool`

    error: cannot make arguments for the property `higher`
      ┌─ p.sk:6:5
      │
    6 │ val higher (f: int -> int) : bool = eq (f 0, f 0)
      │     ^^^^^^ `f` is a function
      │
      = functions cannot be generated; take data that stands for one, such as a map

    error: cannot make arguments for the property `inside`
      ┌─ p.sk:7:5
      │
    7 │ val inside (x: list<v>) : bool = True
      │     ^^^^^^ `x` holds a function
      │
      = functions cannot be generated; take data that stands for one, such as a map

    error: cannot make arguments for the property `opaque`
      ┌─ p.sk:8:5
      │
    8 │ val opaque (x: u) : bool = True
      │     ^^^^^^ `x` is a value of the unspecified type `u`
      │
      = define `u` in an instance

    error: cannot make arguments for the property `infinite`
      ┌─ p.sk:9:5
      │
    9 │ val infinite ((n: int), (s: stream)) : bool = True
      │     ^^^^^^^^ `s` has type `stream`, of which no finite value can be written
      │
      = the type needs a constructor without a recursion or a location in it

    error: `--property numbre` names no function of the semantics without type parameters
     = did you mean `number`?
    ");
    let error = test(text, &["--property", "undefined"]).failure(1);
    assert!(
        error.starts_with("error: the run reached `undefined`, which is unspecified"),
        "{error}"
    );
}

#[test]
fn loops_and_discards_are_reported_apart_and_no_test_is_no_pass() {
    let text = "
        val spin (n: int) : bool = spin n
        val square (n: int) : bool = square (n * n + 2)
        val sometimes (b: option<bool>) : bool = match b with | Some True -> spin 0 | _ -> True end
        val never (b: bool) : bool = let 0 = 1 in b
        val rarely (xs: list<int>) : bool = let 0 = list_fold (xs, 0, \\((a: int), (x: int)) -> a + 1 + x * x) in True
        val count (n: int) : bool = match n with | 0 -> False | _ -> count (n - 1) end
        val slow (b: bool) : bool = count 30000";
    let report = |name, fuel| test(text, &["--property", name, "--fuel", fuel, "--json"]).json();
    let sometimes = test(text, &["--property", "sometimes", "--fuel", "5000"]).success();
    let looped = "  1 call ran out of fuel; this one needs more than 5,000:\n    b = Some True\n";
    assert_eq!(sometimes, format!("sometimes: passed 2 tests\n{looped}"));
    let spin = report("spin", "5000");
    assert_eq!(
        [&spin["status"], &spin["tests"], &spin["out_of_fuel"]],
        [&json!("failed"), &json!(0), &json!(1)]
    );
    assert_eq!(report("slow", "100000")["counterexample"], "False");
    let square = test(text, &["--property", "square", "--time", "0.1"]);
    assert!(square.code == Some(1) && square.stdout.contains("ran out of fuel"), "{square:?}");
    let never = test(text, &["--property", "never"]);
    assert!(never.code == Some(1) && never.stdout.contains("  every argument was discarded"));
    let rarely = test(text, &["--property", "rarely", "--time", "2"]).success();
    assert!(rarely.starts_with("rarely: passed 1 test; ") && rarely.contains("nearly every"));
}

#[test]
fn an_interrupt_or_the_memory_limit_ends_a_search_with_what_it_has() {
    let folder = Folder::with(&[(
        "p.sk",
        "#property p, q\nval p (xs: list<int>) : bool = eq (list_sort (list_sort xs), list_sort xs)\nval q (b: bool) : bool = b",
    )]);
    let output = interrupted(&folder, &["test", "p.sk", "--time", "1000"]);
    assert!(output.stdout.starts_with("p: stopped after ") && !output.stdout.contains("q:"));
    assert_eq!(output.failure(4), "stopped: interrupted\n");
    let greedy = "val grow (xs: list<int>) : bool = grow [0, ..xs]";
    let output = test(greedy, &["--property", "grow", "--fuel", "1000000000", "--memory", "32M"]);
    assert!(output.failure(4).starts_with("stopped: out of memory"));
}
