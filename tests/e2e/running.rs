//! `skel run` and `skel eval`: search, limits, and what a run says when it has no result.

use insta::assert_snapshot;
use serde_json::json;

use crate::support::{Folder, MODES, skel};

const BRANCHING: &str = "\
type term = | T | F | Z | If (term, term, term) | Succ term | Odd
val oracle : term -> term
val eval (t: term) : term =
  branch
    let T = t in T
  or
    let F = t in F
  or
    let Z = t in Z
  or
    let Succ u = t in
    let Z = eval u in
    Succ (oracle Z)
  or
    let If (c, a, b) = t in
    branch let T = eval c in eval a or let F = eval c in eval b end
  end
val main (t: term) : term = let value = eval t in let T = value in value
";

fn branching(program: &str, status: i32) -> String {
    let folder = Folder::with(&[("b.sk", BRANCHING)]);
    folder.skel(&["run", "b.sk", "-e", program]).failure(status)
}

#[test]
fn a_stuck_run_names_the_rule_the_premise_and_the_values() {
    let commit: &[&str] = &["--small-step", "--search", "commit"];
    let program = "x := 5; y := 1 + (2 + (x + true))";
    let reports = MODES.iter().chain([&commit]).map(|mode| {
        let report = skel(&[&["run", "imp", "-e", program], *mode].concat()).failure(3);
        let lines = report.lines().filter(|line| !line.ends_with("small steps"));
        Vec::from_iter(lines).join("\n")
    });
    let reports = Vec::from_iter(reports);
    assert_snapshot!(reports[0], @r"
    error: stuck in rule `Plus` of `eval`
       ┌─ <bundled>/imp.sk:53:5
       │
    53 │     let v = add (v1, v2) in
       │     ^^^^^^^^^^^^^^^^^^^^ `add` has no result
       │
       = v1 = 5
       = v2 = true
    ");
    assert_eq!(reports[1..], [0; 3].map(|_| reports[0].clone()));
}

#[test]
fn a_constructor_without_a_rule_is_reported() {
    assert_snapshot!(branching("If (Odd, T, T)", 3), @r"
    error: stuck in `eval`
      ┌─ b.sk:4:3
      │
    4 │   branch
      │   ^^^^^^ no branch applies
      │
      = t = Odd
    ");
}

#[test]
fn a_result_that_fits_no_pattern_is_blamed_and_not_the_rule_that_gave_it() {
    assert_snapshot!(branching("Succ T", 3), @r"
    error: stuck in rule `Succ` of `eval`
       ┌─ b.sk:12:5
       │
    12 │     let Z = eval u in
       │     ^^^^^^^^^^^^^^ the pattern does not fit the result, T
    ");
    assert_snapshot!(branching("If (Z, T, T)", 3), @r"
    error: stuck in rule `If` of `eval`
       ┌─ b.sk:16:5
       │
    16 │     branch let T = eval c in eval a or let F = eval c in eval b end
       │     ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ no branch applies once `eval` has given Z
    ");
    assert_snapshot!(branching("F", 3), @r"
    error: stuck in `main`
       ┌─ b.sk:18:51
       │
    18 │ val main (t: term) : term = let value = eval t in let T = value in value
       │                                                   ^^^^^^^^^^^^^ the pattern does not fit
       │
       = value = F
    ");
}

#[test]
fn a_branching_that_no_filter_lets_through_shows_its_premises() {
    let report = skel(&["run", "imp", "-e", "if 3 then skip else skip end"]).failure(3);
    assert_snapshot!(report, @r"
    error: stuck in rule `If` of `exec`
       ┌─ <bundled>/imp.sk:78:5
       │
    78 │     branch is_true v; exec (s1, c1) or is_false v; exec (s1, c2) end
       │     ^^^^^^ ---------                   ----------
       │     │                                   
       │     no branch applies
       │
       = v = 3
    ");
}

#[test]
fn a_long_value_is_cut_in_a_report() {
    let folder =
        Folder::with(&[("none.sk", "val main (items: list<int>) : () = let [] = items in ()")]);
    let report = folder.skel(&["run", "none.sk", "-e", &format!("{:?}", [7; 999])]).failure(3);
    assert!(report.ends_with(&format!("= items = [{}7…\n", "7, ".repeat(66))), "{report}");
}

#[test]
fn an_unspecified_term_is_reported_at_its_call() {
    assert_snapshot!(branching("Succ Z", 1), @r"
    error: the run reached `oracle`, which is unspecified
       ┌─ b.sk:13:11
       │
     2 │ val oracle : term -> term
       │     ------ declared without a definition
       ·
    13 │     Succ (oracle Z)
       │           ^^^^^^^^ called here
       │
       = define `oracle` in an instance: NAME.impl.sk beside NAME.sk, or the file of `--with`
    ");
}

#[test]
fn an_existential_lists_a_finite_type_and_refuses_another() {
    let folder = Folder::with(&[("b.sk", BRANCHING)]);
    let all =
        folder.skel(&["eval", "b.sk", "let x : option<(bool, bool)> in x", "--all"]).success();
    let expected =
        "None\nSome (False, False)\nSome (False, True)\nSome (True, False)\nSome (True, True)\n";
    assert_eq!(all, expected);
    assert_snapshot!(folder.skel(&["eval", "b.sk", "let x : option<term> in x"]).failure(1), @r"
    error: cannot try every value of type `option<term>`, because `term` is recursive
      ┌─ expression:1:1
      │
    1 │ let x : option<term> in x
      │ ^^^^^^^^^^^^^^^^^^^^ the run reached this
      │
      = a run tries each value of an existential, so its type must be finite
    ");
}

#[test]
fn a_semantics_without_main_says_how_to_run_it() {
    let folder = Folder::with(&[("bare.sk", "type t = | A")]);
    assert_snapshot!(folder.skel(&["run", "bare.sk", "-e", "A"]).failure(1), @r"
    error: bare.sk has no `main`
     = define `val main (program: …) : … = …` in it or in bare.impl.sk
     = or give a call to `skel eval`
    ");
}

#[test]
fn a_rule_whose_first_premise_is_itself_meets_a_limit_unless_the_search_is_fair() {
    let text = "val main (n: int) : int = branch let m = main n in let 99 = m in 0 or n end";
    let folder = Folder::with(&[("left.sk", text)]);
    let run = |options: &[&str]| folder.skel(&[&["run", "left.sk", "-e", "7"], options].concat());
    assert_eq!(
        run(&["--fuel", "1000"]).failure(4),
        "stopped: out of fuel; `--fuel` raises the limit\n"
    );
    assert_eq!(
        run(&["--memory", "64M"]).failure(4),
        "stopped: out of memory; `--memory` raises the limit\n"
    );
    for mode in MODES {
        assert_eq!(run(&[&["--search", "fair"], mode].concat()).success(), "7\n");
    }
}

#[test]
fn a_long_loop_runs_and_is_explained_in_flat_memory() {
    let folder = Folder::new();
    folder.skel(&["new", "imp", "--from", "imp"]).success();
    let program = "i := 0; while not (i = 300000) do i := i + 1 end; i := j";
    for mode in &MODES[..2] {
        let run = ["run", "imp/imp.sk", "-e", program, "--memory", "40M"];
        let report = folder.skel(&[&run[..], mode].concat()).failure(3);
        assert!(report.contains("= s = {i = 300000}"), "{report}");
    }
}

#[test]
fn results_that_differ_only_in_the_order_of_allocation_are_one() {
    let text = "val main (n: int) : (store<int>, location<int>, location<int>, map<int, int>) =
      branch
        let (s, a) = store_alloc (store_empty, 1) in let (s, b) = store_alloc (s, n) in (s, a, b, {1 = 1, 2 = 2})
      or
        let (s, b) = store_alloc (store_empty, n) in let (s, a) = store_alloc (s, 1) in (s, a, b, {2 = 2, 1 = 1})
      end";
    let report =
        Folder::with(&[("two.sk", text)]).skel(&["run", "two.sk", "-e", "2", "--all", "--json"]);
    assert_eq!(report.json()["results"].as_array().unwrap().len(), 1);
}

#[test]
fn results_come_in_one_order_in_every_process() {
    let folder =
        Folder::with(&[("three.sk", "val main (n: int) : int = branch n + 2 or n or n + 1 end")]);
    for _ in 0..20 {
        assert_eq!(folder.skel(&["run", "three.sk", "-e", "0", "--all"]).success(), "2\n0\n1\n");
    }
}

#[test]
fn a_subterm_that_is_evaluated_twice_counts_twice() {
    let text = "#counter calls
      val size (n: int) : int = #count calls; match n with | 0 -> 1 | _ -> size (n - 1) + size (n - 1) end
      val main (n: int) : int = branch let 0 = size n in 0 or let 8 = size n in size n end";
    let folder = Folder::with(&[("twice.sk", text)]);
    for mode in MODES {
        let report =
            folder.skel(&[&["run", "twice.sk", "-e", "3", "--json"], mode].concat()).json();
        assert_eq!(report["counts"], json!({"calls": 30}), "{mode:?}");
    }
}
