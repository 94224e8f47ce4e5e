//! The paths of small functions, a line each.

use skel_lang::print;

use super::*;

fn paths(body: &str) -> Result<Vec<String>, TooLarge> {
    let text = format!("type t = | A | B t | C (t, t)\nval g : t -> t\nval f (x: t) : t = {body}");
    let semantics = skel_lang::load_text(&text).semantics.unwrap();
    let mut function = semantics.functions[semantics.function_named("f").unwrap()].clone();
    let body = function.skeleton().unwrap().clone();
    let tree = PathTree::of(&semantics, &mut function.variables, &body)?;
    let terms = |terms: &[Term]| {
        let shown = terms.iter().map(|term| print::term(&semantics, &function, term));
        shown.collect::<Vec<_>>().join(", ")
    };
    let compare = |(term, pattern): (&Term, &Term), sign| {
        [term, pattern].map(|term| terms(std::slice::from_ref(term))).join(sign)
    };
    let claim = |premise: &&Premise| match &premise.claim {
        Claim::Call { arguments, results, .. } => {
            format!("g {} gives {}; ", terms(arguments), terms(results))
        }
        Claim::Equal(term, pattern) => compare((term, pattern), " is ") + "; ",
        Claim::Differ { pairs, .. } => {
            pairs.iter().map(|(a, b)| compare((a, b), " is no ") + "; ").collect()
        }
        Claim::Effect(..) => "effect; ".to_owned(),
    };
    let line =
        |path: Path| path.premises.iter().map(claim).collect::<String>() + &terms(path.results);
    Ok(tree.paths().into_iter().map(line).collect())
}

#[test]
fn a_continuation_follows_each_alternative() {
    assert_eq!(
        paths("let y = branch g x or B x end in C (y, y)").unwrap(),
        ["g x gives y; C (y, y)", "C (B x, B x)"]
    );
}

#[test]
fn an_arm_excludes_only_the_earlier_arms_that_overlap_it() {
    assert_eq!(
        paths("match x with | B A -> A | A -> x | B y -> y end").unwrap(),
        ["x is B A; A", "x is A; x", "x is B y; x is no B A; y"]
    );
}

#[test]
fn a_path_that_plainly_fails_is_left_out() {
    assert_eq!(
        paths("branch let A = B x in x or match x with | y -> y | A -> A end end").unwrap(),
        ["x"]
    );
}

#[test]
fn paths_are_limited() {
    let choices = |count| paths(&("let x = branch x or A end in ".repeat(count) + "x"));
    assert_eq!(choices(8).unwrap().len(), 256);
    assert_eq!(choices(9), Err(TooLarge::Paths { limit: 274 }));
}
