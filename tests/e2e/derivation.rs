//! What `skel derive` prints.

use crate::support::{Folder, MODES};

const SUMS: &str = "type value
type expr = | Const of value | Plus of expr * expr
val add : value * value -> value
hook eval (e : expr) matching e : value =
| Const v -> v
| Plus (a, b) -> let x = eval (a) in let y = eval (b) in add (x, y)
";

/// The derived file, which must check, without its stamp.
fn derive(source: &str, options: &[&str]) -> String {
    let folder = Folder::with(&[("big.sk", source)]);
    folder.skel(&[&["derive", "big.sk", "-o", "small.sk"], options].concat()).success();
    folder.skel(&["check", "small.sk"]).success();
    let derived = folder.read("small.sk");
    derived[..derived.rfind("(* Generated").unwrap()].trim_end().to_owned()
}

fn refusal(source: &str, options: &[&str]) -> String {
    Folder::with(&[("big.sk", source)]).skel(&[&["derive", "big.sk"], options].concat()).failure(1)
}

fn procedures(derived: &str) -> Vec<&str> {
    derived.lines().filter_map(|line| line.strip_prefix("val getRet_")?.split(' ').next()).collect()
}

#[test]
fn calls_step_in_place_with_reuse() {
    insta::assert_snapshot!(derive(SUMS, &[]), @r"
    type value

    type expr =
    | Const of value
    | Plus of expr * expr
    | Ret_eval of value

    val add : value * value -> value

    hook eval (e : expr) matching e : expr =
    | Const v -> Ret_eval v
    | Plus (a, b) ->
      branch
        let z1 = eval (a) in
        Plus (z1, b)
      or
        let x = getRet_eval (a) in
        branch
          let z2 = eval (b) in
          Plus (Ret_eval x, z2)
        or
          let y = getRet_eval (b) in
          let r = add (x, y) in
          Ret_eval r
        end
      end

    (** The results of a call of `eval` that has finished. *)
    hook getRet_eval (e : expr) matching e : value =
    | Ret_eval v1 -> v1
    ");
}

#[test]
fn each_call_has_a_constructor_without_reuse() {
    insta::assert_snapshot!(derive(SUMS, &["--no-reuse"]), @r"
    type value

    type expr =
    | Const of value
    | Plus of expr * expr
    | Plus1 of expr * expr
    | Plus2 of expr * value
    | Ret_eval of value

    val add : value * value -> value

    hook eval (e : expr) matching e : expr =
    | Const v -> Ret_eval v
    | Plus (a, b) -> Plus1 (a, b)
    | Plus1 (e0, b) ->
      branch
        let z1 = eval (e0) in
        Plus1 (z1, b)
      or
        let x = getRet_eval (e0) in
        Plus2 (b, x)
      end
    | Plus2 (e0_1, x) ->
      branch
        let z1 = eval (e0_1) in
        Plus2 (z1, x)
      or
        let y = getRet_eval (e0_1) in
        let r = add (x, y) in
        Ret_eval r
      end

    (** The results of a call of `eval` that has finished. *)
    hook getRet_eval (e : expr) matching e : value =
    | Ret_eval v1 -> v1
    ");
}

#[test]
fn each_phase_shows_what_it_adds() {
    let source = SUMS.replace("let x = eval (a) in", "let x = branch eval (a) or eval (a) end in");
    let phase = |phase| derive(&source, &["--phase", phase]);
    let analysis = phase("analysis");
    assert!(
        analysis.contains("(* new constructor: Plus3 *)") && !analysis.contains("| Plus3"),
        "{analysis}"
    );
    assert_eq!(phase("constructors").matches("eval (b)").count(), 3);
    assert_eq!(phase("distributed").matches("eval (b)").count(), 4);
    let extended = phase("extended");
    assert!(extended.contains("| Ret_eval v1 ->") && !extended.contains("getRet"), "{extended}");
}

#[test]
fn procedures_are_the_named_or_the_recursive_functions_and_those_between() {
    let source = "type nat = | Z | S nat
val half (n: nat) : nat = match n with | S (S m) -> S (half m) | _ -> Z end
val halve (n: nat) : nat = half n
val log (n: nat) : nat = match n with | Z -> Z | S _ -> S (log (halve n)) end
val main (n: nat) : nat = log n";
    assert_eq!(procedures(&derive(source, &[])), ["half", "halve", "log"]);
    assert_eq!(procedures(&derive(source, &["--proc", "log"])), ["log"]);
    assert_eq!(
        procedures(&derive(&format!("{source}\n#procedure half"), &["--proc", "main"])),
        ["half", "halve", "log", "main"]
    );
    insta::assert_snapshot!(refusal(source, &["--proc", "lgo"]), @r"
    error: `--proc lgo` names no function of the semantics
     = did you mean `log`?
    ");

    let folder = Folder::with(&[("log.sk", source)]);
    for options in [&["--proc", "main"][..], &["--proc", "half"], &[]] {
        let run = [&["run", "log.sk", "-e", "S (S (S (S Z)))", "--small-step"], options].concat();
        assert_eq!(folder.skel(&run).success(), "S (S (S Z))\n");
    }
}

#[test]
fn a_file_with_no_procedure_derives_to_itself() {
    let source = "type bit =\n| Off\n| On\n\nval top (b: bit) : bit = On";
    assert_eq!(
        derive(source, &[]).split_whitespace().collect::<Vec<_>>(),
        source.split_whitespace().collect::<Vec<_>>()
    );
}

#[test]
fn derived_names_avoid_the_users() {
    let source = "type e = | W e | W1 | Ret_h
val getRet_h (z1: e) : e = z1
val h (t: e) : e = match t with | W z1 -> let a = h z1 in let b = h z1 in getRet_h b | _ -> t end
val main (t: e) : e = h t";
    let derived = derive(source, &[]);
    assert!(
        derived.contains("| W2 ")
            && derived.contains("| Ret_h1 ")
            && derived.contains("val getRet_h1 "),
        "{derived}"
    );
    let folder = Folder::with(&[("small.sk", &derived)]);
    assert_eq!(folder.skel(&["run", "small.sk", "-e", "W (W Ret_h)"]).success(), "Ret_h\n");
}

#[test]
fn a_run_counts_only_the_branch_that_succeeds() {
    let source = "type e = | Tick | Either (e, e)
#counter ticks
val eval (t: e) : int =
  match t with
  | Tick -> #count ticks; 1
  | Either (a, b) -> branch let 0 = eval a in 0 or eval b end
  end
val main (t: e) : int = eval t";
    let folder = Folder::with(&[("either.sk", source)]);
    for mode in MODES {
        let report = folder
            .skel(
                &[
                    &["run", "either.sk", "-e", "Either (Tick, Either (Tick, Tick))", "--json"],
                    mode,
                ]
                .concat(),
            )
            .json();
        assert_eq!(report["counts"]["ticks"], 1, "{mode:?}");
    }
}

/// Every way to run `source` on `program` must find just `wanted`, and so must each derived file.
#[track_caller]
fn finds_only(source: &str, program: &str, wanted: &str) {
    let folder = Folder::with(&[("big.sk", source)]);
    let run = |file, options: &[&str]| {
        folder.skel(&[&["run", file, "-e", program, "--all"], options].concat()).success()
    };
    assert_eq!(run("big.sk", &[]), wanted);
    for option in ["--style=paper", "--style=textbook", "--style=machine", "--no-reuse"] {
        assert_eq!(run("big.sk", &["--small-step", option]), wanted, "{option}");
    }
    for option in ["--style=paper", "--style=textbook", "--style=machine", "--phase=extended"] {
        folder.write("small.sk", folder.skel(&["derive", "big.sk", option]).success());
        assert_eq!(run("small.sk", &[]), wanted, "the file of {option}");
    }
}

#[test]
fn an_existential_gives_no_derived_constructor() {
    let source = "type e = | No | Guess
#procedure ev
val ev (x: e) : bool =
  match x with | No -> False | Guess -> let y : e in bool_and (ne (y, No), ne (y, Guess)) end
val main (x: e) : bool = ev x";
    finds_only(source, "Guess", "False\n");
}

#[test]
fn an_existential_stays_finite_inside_other_types() {
    let source = "type op = | A | B
type box = | Box (option<op>, bool)
#procedure cost
val cost (o: op) : int = match o with | A -> 1 | B -> let n = cost A in n + 1 end
val main (_: ()) : int =
  let b : box in
  match b with | Box (Some o, True) -> cost o | Box (None, _) -> 0 end";
    finds_only(source, "()", "0\n1\n2\n");
}

#[test]
fn wildcards_equality_and_order_are_those_of_the_source() {
    let source = "type e = | Z | S e | T
#procedure size
val size (x: e) : int = match x with | S y -> let n = size y in let m = size y in n + m | _ -> 1 end
val main (x: e) : (int, bool, bool) = (size x, lt (x, T), eq (x, S (S Z)))";
    finds_only(source, "S (S Z)", "(4, True, True)\n");
}

fn long_rule(premise: &str, times: usize) -> String {
    let premises = premise.repeat(times);
    format!(
        "type e = | Z | S e\nval eval (t: e) : e =\n  match t with\n  | Z -> Z\n  | S x ->\n{premises}    x\n  end"
    )
}

#[test]
fn a_rule_of_two_thousand_calls_derives() {
    let source = long_rule("    let x = eval x in\n", 2000);
    assert_eq!(derive(&source, &["--no-reuse"]).matches("getRet_eval e0").count(), 2000);
    assert_eq!(derive(&source, &[]).matches("getRet_eval").count(), 2000 + 1);
}

#[test]
fn forty_branchings_in_a_row_derive_unless_their_paths_multiply() {
    let with_calls = |premise| long_rule(premise, 40).replace("    x\n", "    eval x\n");
    assert_eq!(
        derive(&with_calls("    let x = branch x or S x end in\n"), &[]).matches("branch").count(),
        40
    );
    assert!(derive(&with_calls("    let x = branch eval x or x end in\n"), &[]).contains("| S40 "));
    insta::assert_snapshot!(refusal(&with_calls("    let x = branch eval x or x or Z end in\n"), &[]), @r"
    error: the rule of `eval` for `S` has too many paths
      ┌─ big.sk:5:5
      │
    5 │   | S x ->
      │     ^^^ its small-step form would have over 200000 premises
      │
      = what follows a `let`-bound branching that calls a procedure is copied into each branch
      = move some of the branchings into functions of their own
    ");
}
