use std::path::Path;

use skel_runtime::text::{Node, Tree};
use skel_runtime::{Halt, Meter, Options, Report, Search, Status};

use super::{Interpreter, Observer, Sample, interface};
use crate::{Request, load};

const PRELUDE: &str = "
type nat = | Z | S nat
#counter ticks
#peak height
#parameter limit : int = 3
val build (n: int) : nat = match n with | 0 -> Z | _ -> S (build (n - 1)) end
val depth (n: nat) : int = match n with | Z -> 0 | S m -> 1 + depth m end
val upto (n: int) : int = branch n or let True = lt (0, n) in upto (n - 1) end
val spin (n: int) : int = spin (n + 1)
val count_down ((n: int), (other: int)) : int =
  branch let True = lt (0, n) in count_down (n - 1, other) or let 0 = int_mod (other, 2) in n or let 0 = n in 7 end
val total ((ns: list<int>), (sum: int)) : int = match ns with | [] -> sum | [n, ..ns] -> total (ns, sum + n) end
type tree = | Put int | Get int | Same | Both (tree, tree)
val walk ((a: map<int, int>), (b: map<int, int>), (t: tree)) : (map<int, int>, map<int, int>, int) =
  match t with
  | Put k -> (b, map_set (a, k, map_get (b, k) + 1), 0)
  | Get k -> (a, b, map_get (b, k))
  | Same -> (a, b, 0)
  | Both (l, r) -> let (a, b, x) = walk (a, b, l) in let (a, b, y) = walk (a, b, r) in (a, b, x + y)
  end
#procedure minus
val minus ((a: tree), (b: tree)) : tree =
  match b with
  | Same -> let Put m = a in Put (m + m)
  | _ -> let Get m = a in let Put n = b in Get (m - n)
  end
val oracle : int -> ()
";

/// Counts the choice points of a run.
#[derive(Default)]
struct Choices(usize);

impl Observer for Choices {
    fn probe(&mut self, _: u32, _: Sample, _: &mut Meter) {}
    fn choice(&mut self, _: usize) {
        self.0 += 1;
    }
    fn backtrack(&mut self, _: usize) {}
    fn start(&mut self) {}
}

fn observe(expression: &str, configure: impl FnOnce(&mut Options)) -> (Report, Choices) {
    let request = Request { expression: Some(expression.to_owned()), ..Request::default() };
    let loaded = load(&[("test.sk", PRELUDE)], Path::new("test.sk"), &request);
    let errors = loaded.diagnostics.iter().filter(|it| it.is_error());
    let errors: String = errors.map(|it| it.render(&loaded.sources, false)).collect();
    let semantics = loaded.semantics.expect(&errors);
    let unit = semantics.constructors_of(semantics.entry.unwrap().program)[0];
    let mut program = Tree::default();
    program.add(Node::Construct(unit.raw()), &[]);
    let mut options = Options::default();
    configure(&mut options);
    let (mut interpreter, mut choices) = (Interpreter::new(&semantics), Choices::default());
    let report =
        interface(&semantics).unwrap().run(&program, &options, &mut |job, meter, found| {
            interpreter.observe(job, meter, found, Some(&mut choices));
        });
    (report.unwrap(), choices)
}

fn run(expression: &str, configure: impl FnOnce(&mut Options)) -> Report {
    observe(expression, configure).0
}

fn all(expression: &str) -> Vec<String> {
    run(expression, |options| options.all = true).results
}

#[test]
fn a_million_calls_and_constructors_deep_is_no_limit() {
    let expression = "let a = build 1000000 in let b = build 1000000 in
        (depth a, eq (a, b), lt (a, S b), map_size (map_set (map_set (map_empty, a, 1), b, 2)))";
    assert_eq!(all(expression), ["(1000000, True, True, 1)"]);
}

#[test]
fn a_choice_under_a_deep_stack_returns_through_it_again() {
    let expression = "depth (build (upto 2 + 100000))";
    assert_eq!(all(expression), ["100002", "100001", "100000"]);
    assert_eq!(all("let n = upto 200000 in let 0 = n in n"), ["0"]);
}

#[test]
fn backtracking_restores_maps_arrays_stores_and_counts() {
    let expression = "let (s, l) = store_alloc (store_empty, 0) in
        let (m, a) = ({0 = 0}, array_push (array_empty, 0)) in
        let n = upto 2 in #count ticks n;
        let s = store_set (s, l, store_get (s, l) + n) in
        let m = map_set (m, n, 9) in
        let a = array_set (a, 0, array_get (a, 0) + n) in
        let True = lt (n, 2) in (store_get (s, l), map_size m, array_get (a, 0))";
    let report = run(expression, |options| options.all = true);
    assert_eq!(report.results, ["(1, 2, 1)", "(0, 1, 0)"]);
    assert_eq!(report.figures(), "ticks 1");
}

#[test]
fn a_frame_may_have_more_slots_than_a_byte_counts() {
    let lets: String = (0..300).map(|n| format!("let x{n} = depth (build {n}) in ")).collect();
    let all_of_them = Vec::from_iter((0..300).map(|n| format!("x{n}"))).join(", ");
    assert_eq!(
        all(&format!("{lets} let n = upto 1 in total ([{all_of_them}], n)")),
        ["44851", "44850"]
    );
}

#[test]
fn a_case_that_runs_in_its_callers_frame_leaves_the_arguments_intact() {
    let expression = "let (m, t) = ({0 = 5}, Both (Put (upto 0), Both (Get 0, Same))) in
        let (a, b, x) = walk (m, m, t) in let (c, d, y) = walk (a, a, Get 0) in (m, b, c, d, x, y, t)";
    let expected = "({0 = 5}, {0 = 6}, {0 = 5}, {0 = 5}, 6, 5, Both (Put 0, Both (Get 0, Same)))";
    assert_eq!(all(expression), [expected]);
    let status = |fuel| run("walk ({}, {}, Both (Same, Same))", |it| it.fuel = Some(fuel)).status();
    assert_eq!([status(2), status(3)], [Status::Limit, Status::Done]);
}

#[test]
fn a_sum_inside_constructors_fails_on_another_one_and_has_no_bound() {
    let minus = |a, b| all(&format!("let k = upto 0 in minus ({a}, {b})"));
    assert_eq!(
        minus("Get (k - 4611686018427387904)", "Put (k + 2)"),
        ["Get (-4611686018427387906)"]
    );
    assert_eq!(minus("Get k", "Get k"), [""; 0]);
    assert_eq!(all("let k = upto 0 in minus (Put (k + 4), Same)"), ["Put 8"]);
}

#[test]
fn failing_guards_leave_no_choice_point() {
    let (report, choices) = observe("count_down (1000, 1)", |options| options.all = true);
    assert_eq!((report.results, choices.0), (vec!["7".to_owned()], 0));
    assert_eq!(observe("count_down (1000, 2)", |_| {}).1.0, 1001);
}

#[test]
fn commit_keeps_the_first_branch_that_succeeds_and_no_more() {
    let committed =
        |expression| run(expression, |it| (it.search, it.all) = (Search::Commit, true)).results;
    assert_eq!(committed("upto 3"), ["3"]);
    assert_eq!(committed("depth (build (upto 3 + count_down (50, 2))) + upto 1"), ["4"]);
    assert_eq!(committed("branch let 0 = upto 3 in 1 or 2 or 3 end"), ["2"]);
    assert_eq!(committed("let n = branch 1 or 2 end in let 2 = n in n"), [""; 0]);
}

#[test]
fn a_fair_search_gets_past_a_branch_that_diverges() {
    let expression = "branch spin 0 or 5 end";
    assert_eq!(run(expression, |it| it.fuel = Some(10_000)).halt, Some(Halt::Fuel));
    assert_eq!(run(expression, |it| it.search = Search::Fair).results, ["5"]);
}

#[test]
fn fuel_counts_calls_of_recursive_functions_exactly() {
    let status = |fuel| run("build 9", |options| options.fuel = Some(fuel)).status();
    assert_eq!([status(9), status(10)], [Status::Limit, Status::Done]);
}

#[test]
fn a_measure_runs_only_for_peaks_and_neither_counts_nor_uses_fuel() {
    let expression = "#measure height (#count ticks; depth (build (upto 50))); #measure height (let 1 = 2 in 99); 0";
    assert_eq!(
        run(expression, |it| (it.peaks, it.fuel) = (true, Some(0))).figures(),
        "ticks 0, peak height 50"
    );
    assert_eq!(all("#measure height (spin 0); 1"), ["1"]);
}

#[test]
fn a_parameter_has_its_default_unless_it_is_set() {
    assert_eq!(all("limit + 1"), ["4"]);
    let set = |options: &mut Options| options.set = vec![("limit".to_owned(), "41".to_owned())];
    assert_eq!(run("limit + 1", set).results, ["42"]);
}

#[test]
fn trying_later_branches_early_halts_nothing() {
    for later in ["oracle 1; 2", "let True = lt (limit, 9) in refuse \"no\"", "spin 0"] {
        assert_eq!(run(&format!("branch 1 or {later} end"), |_| {}).results, ["1"]);
    }
    let halt = run("branch let 0 = limit in 1 or oracle 1; 2 end", |_| {}).halt;
    assert_eq!(halt, Some(Halt::Unspecified("oracle".to_owned())));
}
