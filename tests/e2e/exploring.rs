//! `skel explore`.

use std::collections::{BTreeSet, VecDeque};

use serde_json::{Value, json};

use crate::support::{Folder, Output, REPOSITORY, skel};
use crate::testing::interrupted;

const RING: &str = "
type state = | A | B | C | Done | Lost
val step (x: state) : state =
  match x with | A -> B | B -> branch C or Lost end | C -> branch B or Done end end
val main (x: state) : state = match x with | Done -> x | _ -> main (step x) end";

fn explore(text: &str, program: &str, options: &[&str]) -> Output {
    Folder::with(&[("s.sk", text)]).skel(&[&["explore", "s.sk", "-e", program], options].concat())
}

fn report(text: &str, program: &str) -> Value {
    let output = explore(text, program, &["--json", "--fuel", "200000"]);
    assert_eq!(output.code, Some(0), "{output:?}");
    output.json()
}

#[test]
fn the_report_has_results_and_shortest_traces() {
    insta::assert_snapshot!(explore(RING, "A", &[]).success(), @r"
    6 states and 6 transitions
    1 result:
      Done
    1 stuck state; a shortest trace:
         0  main A | ε
         1  main B | ε
         2  main Lost | ε
    a run can go on for ever; a shortest trace to a cycle:
         0  main A | ε
         1  main B | ε
      then, again and again:
         2  main C | ε
         3  main B | ε
    ");
    let expected = json!({
        "status": "done", "results": ["Done"], "states": 6, "transitions": 6, "stuck": 1, "diverges": true,
        "stuck_trace": ["main A | ε", "main B | ε", "main Lost | ε"],
        "cycle_trace": ["main A | ε", "main B | ε"],
        "cycle": ["main C | ε", "main B | ε"],
    });
    assert_eq!(report(RING, "A"), expected);
}

#[test]
fn the_results_are_those_of_every_run() {
    let operands = format!("{REPOSITORY}/benches/search/operands.sk");
    for (semantics, program) in [
        (operands.as_str(), "2"),
        ("cbv-choice", r"let c = (\a. a) | (\b. b) in (\f. f c) ((\x. x) | (\x y. x))"),
        ("imp", "i := 0; while not (i = 3) do i := i + 1 end"),
        ("mad", r"(\x. x x) ((\y. y) (\z. z))"),
        ("cbneed", r"(\x. x x) ((\y. y) (\z. z))"),
        ("miniml", "let rec f n = if n < 1 then 0 else n + f (n - 1) in f 5"),
    ] {
        let results = |verb| {
            let report = skel(&[verb, semantics, "-e", program, "--all", "--json"]).json();
            BTreeSet::from_iter(report["results"].as_array().unwrap().iter().map(Value::to_string))
        };
        assert!(!results("run").is_empty());
        assert_eq!(results("explore"), results("run"), "{semantics}");
    }
}

/// Compares with a plain search, on graphs that are given as their lists of successors.
#[test]
fn random_graphs_have_the_states_and_the_cycles_that_they_should() {
    const WALK: &str = "
        val any (xs: list<int>) : int = let [x, ..rest] = xs in branch x or any rest end
        #procedure main
        val main ((at: int), (graph: array<list<int>>)) : () = main (any (array_get (graph, at)), graph)";
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..25 {
        let mut successors = |from: usize| {
            let count = [0_usize, 1, 1, 2, 2][rng.usize(..5)].max(usize::from(from < 2));
            let low = if rng.u8(..3) == 0 { 0 } else { from + 1 };
            BTreeSet::from_iter((0..count).filter_map(|_| rng.choice(low..12)))
        };
        let graph = Vec::from_iter((0..12).map(&mut successors).map(Vec::from_iter));
        let distances = |starts: &[usize]| {
            let mut found = [None; 12];
            let mut queue = VecDeque::from_iter(starts.iter().map(|&start| (start, 1)));
            while let Some((at, length)) = queue.pop_front() {
                if found[at].is_none() {
                    found[at] = Some(length);
                    queue.extend(graph[at].iter().map(|&next| (next, length + 1)));
                }
            }
            found
        };
        let traces = distances(&[0]);
        let reached = Vec::from_iter((0..12_usize).filter(|&at| traces[at].is_some()));
        let stuck = reached.iter().filter(|&&at| graph[at].is_empty());
        let knots = reached.iter().filter(|&&at| distances(&graph[at])[at].is_some());
        let found = report(WALK, &format!("(0, {graph:?})"));
        let length = |key: &str| found[key].as_array().map(Vec::len);
        assert_eq!(
            (&found["states"], &found["stuck"]),
            (&json!(reached.len()), &json!(stuck.clone().count()))
        );
        assert_eq!(length("stuck_trace"), stuck.filter_map(|&at| traces[at]).min(), "{graph:?}");
        assert_eq!(length("cycle_trace"), knots.filter_map(|&at| traces[at]).min(), "{graph:?}");
        if let Some(knot) = found["cycle"].as_array().and_then(|cycle| cycle.last()?.as_str()) {
            let knot: usize = knot.split(' ').nth(1).unwrap().parse().unwrap();
            assert_eq!(length("cycle"), distances(&graph[knot])[knot], "{graph:?}");
        }
    }
}

#[test]
fn the_order_of_allocation_or_of_insertion_makes_no_other_state() {
    let text = r#"
        #counter rounds
        #procedure wait
        type cell = location<int>
        val wait ((s: store<int>), (a: cell), (b: cell), (marks: map<cell, string>), (m: map<int, int>)) : int =
          branch
            #count rounds;
            let (s, a') = store_alloc (s, store_get (s, a)) in
            wait (s, a', b, map_set (map_remove (marks, a), a', map_get (marks, a)), m)
          or 10 * store_get (s, a) + store_get (s, b)
          end
        val main (swaps: bool) : int =
          branch
            let (s, a) = store_alloc (store_empty, 1) in
            let (s, b) = store_alloc (s, 2) in
            wait (s, a, b, map_of_list [(a, "a"), (b, "b")], map_of_list [(1, 1), (2, 2), (3, 3)])
          or
            let (s, b) = store_alloc (store_empty, match swaps with | True -> 1 | False -> 2 end) in
            let (s, a) = store_alloc (s, match swaps with | True -> 2 | False -> 1 end) in
            wait (s, a, b, map_of_list [(b, "b"), (a, "a")], map_of_list [(3, 3), (2, 2), (1, 1)])
          end"#;
    let summary = |program| {
        let report = report(text, program);
        json!([report["states"], report["results"], report["diverges"]])
    };
    assert_eq!(summary("False"), json!([3, ["12"], true]));
    assert_eq!(summary("True"), json!([5, ["12", "21"], true]));
}

#[test]
fn two_names_for_one_cell_are_not_two_cells() {
    let text = "
        #procedure bump
        val bump ((s: store<int>), (a: location<int>), (b: location<int>)) : int = store_get (store_set (s, a, 1), b)
        val main (u: ()) : int =
          let (s, a) = store_alloc (store_empty, 0) in
          let (s, b) = store_alloc (s, 0) in
          branch bump (s, a, a) or bump (s, a, b) or bump (s, b, a) end";
    let report = report(text, "()");
    assert_eq!((&report["results"], &report["states"]), (&json!(["1", "0"]), &json!(5)));
}

#[test]
fn output_labels_transitions_and_an_exit_ends_one_run() {
    let threads = r#"
        val main ((p: list<string>), (q: list<string>)) : () =
          branch let ["quit", .._] = p in print "bye"; exit 7
          or let [a, ..p] = p in print a; main (p, q)
          or let [a, ..q] = q in print a; main (p, q)
          or let ([], []) = (p, q) in ()
          end"#;
    let found = report(threads, r#"(["a", "b"], ["c"])"#);
    assert_eq!((&found["states"], &found["outputs"]), (&json!(7), &json!(["abc", "acb", "cab"])));
    let found = report(threads, r#"(["quit"], [])"#);
    let seen = [&found["exits"], &found["results"], &found["outputs"]];
    assert_eq!(seen, [&json!([7]), &json!(["()"]), &json!(["bye", "quit"])]);
    let forever = report("val main (u: ()) : () = branch () or print \"y\"; main () end", "()");
    let seen = [&forever["states"], &forever["diverges"], &forever["has_all_outputs"]];
    assert_eq!(seen, [&json!(2), &json!(true), &json!(false)]);
}

#[test]
fn fresh_names_and_input_belong_to_the_state() {
    let names = "#procedure next\nval next (u: ()) : int = fresh ()
        val main (u: ()) : int = branch () or let _ = fresh () in () end; next ()";
    assert_eq!(report(names, "()")["results"], json!(["0", "1"]));
    let lines =
        "val main (u: ()) : string = let Some line = read_line () in branch line or main () end";
    let folder = Folder::with(&[("s.sk", lines), ("input", "one\ntwo\n")]);
    let mut command = folder.command(crate::support::SKEL);
    command.args(["explore", "s.sk", "-e", "()", "--json"]);
    let found =
        crate::support::run(command.stdin(std::fs::File::open(folder.path("input")).unwrap()))
            .json();
    assert_eq!((&found["results"], &found["stuck"]), (&json!(["\"one\"", "\"two\""]), &json!(1)));
}

#[test]
fn a_limit_or_an_interrupt_gives_what_was_found() {
    let endless = "val main (n: int) : int = branch main (n + 1) or let 2 = n in n end";
    let output = explore(endless, "0", &["--fuel", "50", "--json"]);
    assert!(output.stderr.starts_with("stopped: out of fuel") && output.code == Some(4));
    let found = output.json();
    assert_eq!(
        [&found["status"], &found["results"], &found["stuck"]],
        [&json!("limit"), &json!(["2"]), &json!(0)]
    );
    assert!(
        explore(endless, "0", &["--memory", "24M"])
            .failure(4)
            .starts_with("stopped: out of memory")
    );
    let output = interrupted(&Folder::with(&[("s.sk", endless)]), &["explore", "s.sk", "-e", "0"]);
    assert!(
        output.stdout.ends_with("1 result so far:\n  2\nno stuck state so far\nno cycle so far\n")
    );
    assert_eq!(output.failure(4), "stopped: interrupted\n");
    let all = Folder::with(&[("s.sk", endless)])
        .skel(&["run", "s.sk", "-e", "0", "--all", "--fuel", "9"]);
    assert!(all.failure(4).contains("`skel explore`"));
}

#[test]
fn depth_is_no_limit_and_a_long_trace_is_shortened() {
    let deep =
        "val main (n: int) : int = match n with | 0 -> branch end | _ -> n + main (n - 1) end";
    let text = explore(deep, "30000", &[]).success();
    assert!(text.starts_with("30,001 states and 30,000 transitions\n"), "{text}");
    assert!(
        text.contains("…  29,977 more; `--trace` shows all\n") && text.len() < 10_000,
        "{text}"
    );
    assert_eq!(explore(deep, "99", &["--trace"]).success().lines().count(), 104);
}

#[test]
fn what_has_no_definition_is_an_error() {
    let error = explore("val f : int -> int\nval main (n: int) : int = f n", "0", &[]).failure(1);
    assert!(error.starts_with("error: the run reached `f`, which is unspecified"), "{error}");
    let error = explore("val main (n: int) : int = refuse \"no\"", "0", &[]).failure(1);
    assert_eq!(error, "error: no\n");
    assert!(explore(RING, "A", &["--search", "commit"]).failure(1).contains("cannot commit"));
}

#[test]
fn graphviz_text_keeps_the_users_text_and_says_when_it_is_cut() {
    let echo = "val main (xs: list<string>) : () = match xs with | [x, ..xs] -> print x; main xs | [] -> () end";
    let folder = Folder::with(&[("a\"b.sk", echo), ("mine.dot", "digraph {}")]);
    let explore = |program, options: &[&str]| {
        folder.skel(&[&["explore", "a\"b.sk", "-e", program], options].concat())
    };
    explore(r#"["\"] &lt; \\N\n"]"#, &["--dot", "g.dot"]).success();
    insta::assert_snapshot!(folder.read("g.dot").split_once("\n\n//").unwrap().0, @r#"
    digraph "a\"b" {
      node [shape=box, style=rounded, fontname=monospace]
      0 [label="main [\"\\\"] &amp;lt; \\\\N\\n\"] | ε"]
      1 [label="main [] | ε"]
      2 [label="return ε", color=forestgreen, peripheries=2]
      0 -> 1 [label="\"] &amp;lt; \\N\n"]
      1 -> 2
    }
    "#);
    let output = explore(r#"["a", "b", "c"]"#, &["--dot", "g.dot", "--draw", "2"]);
    let cut = "the graph is cut to 2 of its 5 states; `--draw` raises the limit";
    assert_eq!(output.stderr, format!("note: {cut}\n"));
    let dot = folder.read("g.dot");
    assert!(dot.contains(cut) && dot.contains("dashed") && dot.matches("->").count() == 1, "{dot}");
    assert!(explore("[]", &["--dot", "mine.dot"]).failure(1).contains("will not overwrite"));
    assert_eq!(folder.read("mine.dot"), "digraph {}");
    for options in [["--dot", "g.svg"], ["--dot", "g.html"], ["--html", "g.dot"]] {
        assert!(explore("[]", &options).failure(1).contains("does not write the format of g."));
    }
}
