use super::{Block, Operand, Operation, Plan, Results, Routine, Statement, plan};
use crate::core::Semantics;
use crate::{load_text, with_stack};

const PRELUDE: &str = "
type t = | A | B | C t | D (t, t)
type value = | Bool bool | Int int
#counter ticks
val is_true (v: value) : () = let Bool True = v in ()
val is_false (v: value) : () = let Bool False = v in ()
val is_a (x: t) : bool = match x with | A -> True | _ -> False end
val even (x: t) : bool = match x with | C y -> not (even y) | _ -> True end
val oracle : t -> ()
";

fn planned(text: &str) -> (Semantics, Plan) {
    let loaded = load_text(&format!("{PRELUDE}{text}"));
    let messages = loaded.diagnostics.iter().filter(|it| it.is_error());
    let messages: String = messages.map(|it| it.render(&loaded.sources, false)).collect();
    let semantics = loaded.semantics.expect(&messages);
    let plan = with_stack(|| plan(&semantics));
    (semantics, plan)
}

/// The routine of `f` with this body.
fn routine(body: &str) -> Routine {
    let header = "val f ((x: t), (y: t), (v: value), (m: int), (n: int)) : t";
    let (semantics, plan) = planned(&format!("{header} = {body}"));
    plan.routines[semantics.function_named("f").unwrap()].clone()
}

fn operations(routine: &Routine) -> Vec<&Operation> {
    let mut operations = Vec::new();
    let block = routine.block().unwrap();
    block.visit(&mut |block| operations.extend(block.operations()));
    operations
}

/// For each choice, whether each alternative has a guard.
fn guards(body: &str) -> Vec<Vec<bool>> {
    let routine = routine(body);
    let choices = operations(&routine).into_iter().filter_map(|it| match it {
        Operation::Choice(all) => Some(all.iter().map(|one| one.guard.is_some()).collect()),
        _ => None,
    });
    choices.collect()
}

#[test]
fn exclusive_branches_leave_no_choice() {
    for alternatives in [
        "let A = x in y or let C z = x in z or let D (z, _) = x in z",
        "let C A = x in A or let C (C z) = x in z or let B = x in y",
        "let (_, A) = (x, y) in A or let (A, B) = (x, y) in B or let (B, B) = (x, y) in x",
        "is_true v; x or is_false v; y",
        "#count ticks; is_true v; x or #count ticks 2; is_false v; y",
        "let True = even x in x or let False = even x in y",
        "let True = even (C x) in x or let False = even (C x) in y",
        "let A = x in y or let False = is_a x in x",
        "let True = lt (m, n) in x or let True = ge (m, n) in y",
        "let True = eq (m, n) in x or let True = ne (n, m) in y",
        "let True = lt (m, n) in x or let True = eq (m, n) in y or let True = gt (m, n) in A",
        "let 0 = m in x or let True = eq (m, 1) in y or let 2 = m in A",
        "match x with | A -> y | B -> x end or let C z = x in z",
        "oracle y; let A = x in y or oracle x; let B = x in x",
        "let C z = x in let True = even z in f (z, y, v, m, n) or let C z = x in let False = even z in y",
    ] {
        let results = routine(&format!("branch {alternatives} end")).behaviour.results;
        assert_ne!(results, Results::Many, "{alternatives}");
    }
}

#[test]
fn only_real_overlap_stays_a_choice() {
    let body =
        "branch let A = x in y or let C z = x in z or let B = x in x or let C _ = x in y end";
    assert_eq!(guards(body), [[false, false]]);
}

#[test]
fn a_guard_stops_at_what_may_diverge_or_halt() {
    let body = "branch let A = x in y
        or oracle y; x
        or #count ticks; let B = y in x
        or let True = even x in let B = y in y
        or let z = (refuse \"no\" : t) in let B = y in z
        or A end";
    assert_eq!(guards(body), [[true, true, true, false, false, false]]);
}

#[test]
fn results_are_counted_through_recursion() {
    let results = |body| routine(body).behaviour.results;
    assert_eq!(results("match x with | C z -> f (z, y, v, m, n) | _ -> y end"), Results::One);
    assert_eq!(results("let C z = x in f (z, y, v, m, n)"), Results::AtMostOne);
    assert_eq!(results("oracle x; y"), Results::AtMostOne);
    assert_eq!(results("branch x or f (y, x, v, m, n) end"), Results::Many);
}

#[test]
fn a_rebuilt_term_is_the_value_that_it_was_matched_from() {
    let routine = routine("let D (a, C b) = x in f (D (a, C b), b, v, m, n)");
    let block = routine.block().unwrap();
    assert_eq!(block.last.operands()[0].variable(), Some(routine.parameters[0]));
}

#[test]
fn known_values_and_dead_work_leave_no_code() {
    let routine = routine("let k = m * n in let 3 = 1 + 2 in is_true (Bool (not (is_a B))); C x");
    let Block { statements, last } = routine.block().unwrap();
    assert!(matches!(statements[..], [Statement::Release(_)]), "{statements:?}");
    assert!(matches!(last.operands(), [Operand::Construct(..)]), "{last:?}");
}

#[test]
fn a_variable_is_moved_at_its_last_use_alone() {
    let routine = routine("D (x, x)");
    let [Operand::Construct(_, fields)] = routine.block().unwrap().last.operands() else {
        panic!("{routine:?}");
    };
    let lasts = fields.iter().map(|it| matches!(it, Operand::Variable(used) if used.last));
    assert_eq!(Vec::from_iter(lasts), [false, true]);
}

#[test]
fn fuel_is_for_procedures_and_the_users_recursive_functions() {
    let (semantics, plan) = planned("#procedure once\nval once (x: t) : int = list_length [x]");
    let fuelled = plan.routines.iter().zip(&semantics.functions).filter(|it| it.0.uses_fuel);
    assert_eq!(Vec::from_iter(fuelled.map(|it| &it.1.label)), ["even", "once"]);
}

#[test]
fn branchings_in_a_row_do_not_copy_what_follows() {
    for premise in [
        "let x = branch C x or D (x, y) end in ",
        "let x = match x with | A -> B | B -> C y | C _ -> A | D _ -> B end in ",
        "let x = branch let A = x in B or let False = is_a x in A end in ",
    ] {
        let size = |count| routine(&(premise.repeat(count) + "x")).block().unwrap().size();
        assert!(size(40) <= 3 * size(20).max(20), "{premise}");
    }
}

#[test]
fn a_match_on_wide_types_with_wildcards_stays_small() {
    let constructors: String = (0..40).map(|n| format!("| K{n} ")).collect();
    let arms = (0..40).map(|n| format!("| (K{n}, _, K{n}) -> {n} | (_, K{n}, _) -> -{n} "));
    let arms: String = arms.collect();
    let (semantics, plan) = planned(&format!(
        "type k = {constructors}\nval f ((a: k), (b: k), (c: k)) : int = match (a, b, c) with {arms} end"
    ));
    let routine = &plan.routines[semantics.function_named("f").unwrap()];
    let size = routine.block().unwrap().size();
    assert!(size < 80 * 8, "{size}");
}
