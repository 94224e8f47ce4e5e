//! `--trace`, `--steps` and `--html`, as far as they need no browser.

mod peaks;
mod reading;
mod styles;

use insta::assert_snapshot;

use crate::support::{Folder, SKEL, run, skel};

const CHOICE: &str = "\
type expr = | Num int | Amb (expr, expr) | Half expr
val eval (e: expr) : int =
  match e with
  | Num n -> n
  | Amb (a, b) -> branch eval a or eval b end
  | Half a -> let n = eval a in let 0 = int_mod (n, 2) in int_div (n, 2)
  end
val main (e: expr) : int = eval e
";

const FOREVER: &str = "i := 0; while true do i := i + 1 end";

fn choice(options: &[&str]) -> String {
    let run = ["run", "c.sk", "-e", "Half (Amb (Num 1, Num 4))", "--trace"];
    Folder::with(&[("c.sk", CHOICE)]).skel(&[&run, options].concat()).success()
}

#[test]
fn a_trace_shows_where_the_search_goes_back() {
    assert_snapshot!(choice(&["--small-step"]), @r"
        0  start  c.sk:2  Half (Amb (Num 1, Num 4))
        1  Amb    c.sk:5  Half ⟦(Num 1)⟧
        2  Num    c.sk:4  Half ⟦(Ret_eval 1)⟧
           back to step 0
        1  Amb    c.sk:5  Half ⟦(Num 4)⟧
        2  Num    c.sk:4  Half ⟦(Ret_eval 4)⟧
        3  Half   c.sk:6  ⟦Ret_eval 2⟧
    2
    ");
    assert_snapshot!(choice(&[]), @r"
        1  Half  c.sk:6  eval (Half (Amb (Num 1, Num 4)))
        2  Amb   c.sk:5  │ eval (Amb (Num 1, Num 4))
        3  Num   c.sk:4  │ eval (Num 1) ⇓ 1
           back to step 2
        3  Num   c.sk:4  │ eval (Num 4) ⇓ 4
                         ⇓ 2
    2
    ");
}

#[test]
fn a_range_shows_the_same_lines_as_the_whole_trace() {
    let trace =
        |range| skel(&["run", "imp", "-e", FOREVER, "--small-step", "--trace", "--steps", range]);
    let whole = trace("..40").success();
    let part = trace("17..23");
    assert_eq!(part.stderr, "stopped after step 23\n");
    assert_eq!(Vec::from_iter(part.success().lines()), Vec::from_iter(whole.lines())[17..=23]);
}

#[test]
fn a_late_step_comes_in_little_memory() {
    for mode in [&["--small-step"][..], &[]] {
        let run = ["run", "imp", "-e", FOREVER, "--trace", "--steps", "500000", "--memory", "40M"];
        let lines = skel(&[&run, mode].concat()).success();
        assert!(lines.starts_with("500000  "), "{lines}");
        assert!(lines.contains(" imp.sk:"), "{lines}");
    }
}

#[test]
fn a_trace_ends_quietly_with_its_reader() {
    let script = r#"{ "$0" run imp -e "$1" --trace; echo "status $?" >&2; } | head -n 2"#;
    let output = run(Folder::new().command("sh").args(["-c", script, SKEL, FOREVER]));
    assert_eq!((output.stdout.lines().count(), &*output.stderr), (2, "status 0\n"));
}

#[test]
fn a_bad_range_is_bad_usage() {
    let refusal = |range| {
        let message = skel(&["run", "imp", "-e", "skip", "--trace", "--steps", range]).failure(2);
        message.lines().next().unwrap().to_owned()
    };
    assert_snapshot!(refusal("9..3"), @"error: invalid value '9..3' for '--steps <RANGE>': the range ends before it starts");
    assert_snapshot!(refusal("3-9"), @"error: invalid value '3-9' for '--steps <RANGE>': expected a step such as 50000, or a range such as 10..20");
}

#[test]
fn a_page_replaces_an_earlier_page_and_nothing_else() {
    let folder = Folder::with(&[("notes.html", "mine")]);
    let write = |file, program| folder.skel(&["run", "imp", "-e", program, "--html", file]);
    write("notes.html", "skip").failure(1);
    assert_eq!(folder.read("notes.html"), "mine");
    write("run.html", "first := 1").success();
    write("run.html", "second := 2").success();
    let page = folder.read("run.html");
    assert!(page.contains("{second = 2}") && !page.contains("first :="));
}

#[test]
fn a_counter_of_every_step_names_none() {
    let text = "type op = | Push op | Pop op | Stop  #counter ticks, pops
        val go (o: op) : () =
          #count ticks;
          match o with | Push p -> go p | Pop p -> #count pops; go p | Stop -> () end
        val main (o: op) : () = go o";
    let run = ["run", "a.sk", "-e", "Push (Pop Stop)", "--trace"];
    let lines = Folder::with(&[("a.sk", text)]).skel(&run).success();
    let names = Vec::from_iter(lines.lines().filter_map(|line| line.split_whitespace().nth(1)));
    assert_eq!(names, ["start", "Push", "pops", "Stop"]);
}

#[test]
fn a_parameter_that_stepped_in_place_stays_finished() {
    let text = "type n = | Z | S n  type e = | Size  #procedure eval, len
        val len (x: n) : int = match x with | Z -> 0 | S y -> 1 + len y end
        val eval ((x: n), (e: e)) : int = match e with | Size -> let r = len x in r end
        val main (x: n) : int = eval (x, Size)";
    let run = ["run", "a.sk", "-e", "S Z", "--small-step", "--trace"];
    let lines = Folder::with(&[("a.sk", text)]).skel(&run).success();
    assert!(lines.ends_with("Ret_len 1 | ⟦Ret_eval 1⟧\n1\n"), "{lines}");
}
