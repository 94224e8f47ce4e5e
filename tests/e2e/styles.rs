//! The textbook style and the abstract machine.

mod certificates;
mod generated;
pub mod stateful;

use crate::notations::{PROGRAM, SCRIPT};
use crate::support::{Folder, skel};

const STYLES: [&str; 2] = ["textbook", "machine"];

const LOOP: &str = "i := 0; s := 0; while not (i = 3) do s := s + i; i := i + 1 end";

/// The declaration of `derived` that starts with `head`.
fn declaration(derived: &str, head: &str) -> String {
    let lines = derived.lines().skip_while(|line| !line.starts_with(head));
    Vec::from_iter(lines.take_while(|line| !line.is_empty())).join("\n")
}

fn derived(name: &str, style: &str) -> String {
    skel(&["derive", name, "--style", style]).success()
}

fn textbook(source: &str) -> String {
    Folder::with(&[("big.sk", source)]).skel(&["derive", "big.sk", "--style=textbook"]).success()
}

#[test]
fn call_by_value_gives_the_cek_machine() {
    insta::assert_snapshot!(declaration(&derived("cbv", "machine"), "val step"), @r"
    val step (m: machine) : machine =
      match m with
      | Call_eval (env, Var x, k) ->
        let r = lookup (env, x) in
        Ret_eval (r, k)
      | Call_eval (env, Lam (x, body), k) -> Ret_eval (Closure (x, body, env), k)
      | Call_eval (env, App (t1, t2), k) -> Call_eval (env, t1, App1 (env, t2, k))
      | Ret_eval (f, App1 (env, t2, k)) -> Call_eval (env, t2, App2 (f, k))
      | Ret_eval (v, App2 (f, k)) ->
        let Closure (x, body, env1) = f in
        let env2 = extend (env1, x, v) in
        Call_eval (env2, body, k)
      end
    ");
}

#[test]
fn a_machine_takes_a_transition_for_each_call_and_each_return_to_a_frame() {
    for (name, program, calls, waited_for) in
        [("cbv", r"(\f x. f (f x)) (\a. a) (\b. b)", 13, 8), ("imp", LOOP, 53, 44)]
    {
        let report = skel(&["run", name, "-e", program, "--style=machine", "--json"]).json();
        assert_eq!(report["steps"], calls + waited_for, "{name}");
    }
}

#[test]
fn a_term_holds_a_state_only_if_its_rule_reads_an_old_one() {
    let new = |name| {
        let statements = declaration(&derived(name, "textbook"), "type stmt");
        let lines =
            statements.lines().filter(|it| it.contains(char::is_numeric) || it.contains("Ret_"));
        Vec::from_iter(lines).join(" ")
    };
    let loops = "| While1 (expr, expr, stmt) | While2 (expr, stmt, stmt)";
    assert_eq!(new("imp"), format!("{loops} | Ret_exec"));
    assert_eq!(new("imp-try"), format!("{loops} | Ret_exec bare_outcome"));
    let local = "| Let1 (std::string, stmt, std::map<std::string, value>)";
    assert_eq!(new("imp-let"), format!("{loops} {local} | Ret_exec"));
}

#[test]
fn a_parameter_is_a_state_only_if_it_is_handed_on() {
    let derived = textbook(
        "type e = | It | Tick | Add (e, e)
         val read ((it: int), (x: e)) : int =
           match x with | It -> it | Tick -> it | Add (a, b) -> read (it, a) + read (it, b) end
         val count ((n: int), (x: e)) : (int, int) =
           match x with
           | Add (a, b) -> let (n, v) = count (n, a) in let (n, w) = count (n, b) in (n, v + w)
           | _ -> (n + 1, 0)
           end
         val all ((n: int), (xs: list<e>)) : int =
           match xs with | [] -> n | [x, ..rest] -> let (n, _) = count (n, x) in all (n, rest) end",
    );
    for signature in [
        "val read ((it: std::int), (x: e)) : e =",
        "val count ((n: std::int), (x: e)) : (std::int, e) =",
        "val all ((n: std::int), (call: all_call)) : (std::int, all_call) =",
    ] {
        assert!(derived.contains(signature), "no `{signature}` in {derived}");
    }
}

#[test]
fn no_call_steps_in_place_inside_a_branch_or_after_an_effect() {
    let derived = textbook(
        "type e = | Skip | Either (e, e) | Say (e, e)
         val run ((s: int), (x: e)) : int =
           match x with
           | Skip -> s
           | Either (a, b) -> branch let t = run (s, a) in run (t, b) or s end
           | Say (a, b) -> let t = run (s, a) in print \"once\"; let u = run (t, b) in u + 1
           end",
    );
    let terms = declaration(&derived, "type e");
    assert!(terms.ends_with("| Either1 (e, e)\n| Say1 e\n| Ret_run"), "{terms}");
}

#[test]
fn loops_take_no_room_and_old_stores_are_not_kept() {
    let tree = "type cmd = | Tree int
        val exec ((s: store<int>), (c: cmd)) : store<int> =
          match c with
          | Tree 0 -> s
          | Tree n ->
            let (s1, l) = store_alloc (s, n) in
            let s2 = exec (s1, Tree (n - 1)) in
            let s3 = exec (s2, Tree (store_get (s2, l) - 1)) in
            let _ = store_get (s3, l) in
            s3
          end
        val main (n: int) : () = let _ = exec (store_empty, Tree n) in ()";
    let folder = Folder::with(&[("tree.sk", tree)]);
    let countdown = "let rec f n = if n = 0 then 0 else f (n - 1) in f 100000";
    for style in STYLES {
        for (name, program) in [("miniml", countdown), ("tree.sk", "16")] {
            folder.skel(&["run", name, "-e", program, "--style", style, "--memory=4M"]).success();
        }
    }
}

#[test]
fn peaks_counts_and_output_are_those_of_the_source() {
    let source = "type e = | Leaf int | Both (e, e) | Any (e, e)
        #counter leaves
        #peak weight
        val size (xs: list<e>) : int = match xs with | [] -> 0 | [_, ..rest] -> 1 + size rest end
        val walk ((seen: list<e>), (x: e)) : list<e> =
          match x with
          | Leaf n ->
            #count leaves; print (int_to_string n); #measure weight (size seen);
            let True = lt (0, n) in [x, ..seen]
          | Both (a, b) -> let next = walk (seen, a) in print \",\"; walk (next, b)
          | Any (a, b) -> branch walk (seen, a) or walk (seen, b) end
          end
        val main (x: e) : int = size (walk ([], x))";
    let folder = Folder::with(&[("walk.sk", source)]);
    let program = "Both (Leaf 1, Any (Both (Leaf 2, Leaf 0), Both (Leaf 3, Leaf 4)))";
    for style in STYLES {
        let report = folder
            .skel(&["run", "walk.sk", "-e", program, "--peaks", "--json", "--style", style])
            .json();
        let found = [&report["output"], &report["counts"]["leaves"], &report["peaks"]["weight"]];
        assert_eq!(found.map(ToString::to_string), ["\"1,3,4\"", "3", "2"], "{style}");
    }
}

#[test]
fn a_derived_file_with_its_instance_runs_programs() {
    let procedure = "#procedure main\nval main (n: int) : int = match n with | 0 -> 0 | _ -> n + main (n - 1) end";
    let folder = Folder::with(&[("script.sk", SCRIPT), ("sum.sk", procedure)]);
    for (name, program) in [
        ("imp-try", "try x := 1; throw catch y := x end; throw"),
        ("miniml", "let rec f n = if n = 0 then 1 else n * f (n - 1) in (f 5, `A true)"),
        ("cbneed", r"(\x. x x) ((\a. a) (\b. b))"),
        ("script.sk", PROGRAM),
        ("sum.sk", "4"),
    ] {
        let wanted = folder.skel(&["run", name, "-e", program]).success();
        for style in ["paper", "textbook", "machine"] {
            folder
                .skel(&["derive", name, "--style", style, "--instance", "-o", "small.sk"])
                .success();
            assert_eq!(
                folder.skel(&["run", "small.sk", "-e", program]).success(),
                wanted,
                "{name}"
            );
        }
    }
}

#[test]
fn no_derived_constructor_is_read_as_a_program_or_a_parameter() {
    let source = "type e = | Z | S e
        #parameter extra : e = Z
        val depth (x: e) : int = match x with | Z -> 0 | S y -> 1 + depth y end
        val main (x: e) : int = depth x + depth extra";
    let folder = Folder::with(&[("depth.sk", source)]);
    for given in [&["-e", "Ret_depth 7"][..], &["-e", "Z", "--set", "extra=Ret_depth 7"]] {
        for mode in [&["--small-step"][..], &["--style=textbook", "--trace"]] {
            let error = folder.skel(&[&["run", "depth.sk"], given, mode].concat()).failure(1);
            assert!(error.contains("Ret_depth"), "{error}");
        }
    }
}

#[test]
fn only_the_papers_style_has_phases() {
    let error = skel(&["derive", "imp", "--style=machine", "--phase=analysis"]).failure(1);
    assert_eq!(error.trim_end(), "error: only the paper's style has phases to show");
}
