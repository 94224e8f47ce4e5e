//! Runs that Coq confirms, runs that it must refuse, and runs that are refused before it starts.

use std::env;

use super::fixture;
use super::project::{EXAMPLES, compile, compile_all, edit};
use crate::random;
use crate::support::{Folder, REPOSITORY, skel};

#[test]
fn runs_of_a_bundled_semantics_are_confirmed() {
    let program = format!("{REPOSITORY}/semantics/languages/programs/squares.ml");
    let folder = Folder::with(&[("two.ml", "1 + 1")]);
    let listing = folder.skel(&["certify", "miniml", "--example", &program, "--example", "two.ml"]);
    insta::assert_snapshot!(listing.success(), @r"
    finite_eval       no axiom
    div_forever_eval  no axiom
    infinite_eval     Classical_Prop.classic
    example_1         no axiom
    example_2         no axiom
    ");
}

#[test]
fn every_result_of_an_awkward_run_is_confirmed_in_silence() {
    let (semantics, program) = (fixture("awkward.sk"), fixture("awkward.term"));
    let folder = Folder::new();
    let output = folder.skel(&["coq", &semantics, "--example", &program, "--all", "-o", "out"]);
    assert_eq!((&*output.stdout, &*output.stderr), ("", ""));
    let examples = folder.read("out/Examples.v");
    assert!(examples.contains("(Paint Green)") && examples.contains("(Paint Blue)"), "{examples}");
    assert_eq!(examples.matches("\n  main program_1_1 program_1_2 ").count(), 2);
    compile_all(&folder, &EXAMPLES);
}

#[test]
fn an_instance_may_call_back_and_leave_floats_open() {
    let semantics = "type t = | Leaf | Node t
        val again : (t, int) -> int
        val half (x: float) : float = float_sqrt x
        #procedure main
        val main ((x: t), (n: int)) : int = branch let 0 = n in 0 or again (x, n - 1) end";
    let instance = "val again ((x: t), (n: int)) : int = main (Node x, n) + 2";
    let folder = Folder::with(&[("back.sk", semantics), ("mine.sk", instance), ("p", "(Leaf, 3)")]);
    let listing = folder.skel(&["certify", "back.sk", "--with", "mine.sk", "--example", "p"]);
    insta::assert_snapshot!(listing.success(), @r"
    finite_main       no axiom
    div_forever_main  no axiom
    infinite_main     Classical_Prop.classic
    example_1         no axiom
    These stay parameters: float, float_sqrt.
    ");
}

#[test]
fn deep_programs_long_strings_and_huge_numbers_are_confirmed() {
    let semantics = "val main ((xs: list<int>), (text: string)) : (int, int, string) =
        (list_length xs, 1 - int_shift_left (3, 20000), string_upper text)";
    let program = format!("([{}0], \"{}\")", "7, ".repeat(5000), "é\\\"a(*\\n".repeat(500));
    let folder = Folder::with(&[("big.sk", semantics), ("p", &program)]);
    let listing = folder.skel(&["certify", "big.sk", "--example", "p"]).success();
    assert_eq!(listing, "example_1  no axiom\n");
}

#[test]
fn coq_refuses_a_wrong_result_and_a_division_that_rounds_the_other_way() {
    let semantics = "val main (n: int) : int = int_div (n, 2)";
    let folder = Folder::with(&[("half.sk", semantics), ("p", "-7")]);
    folder.skel(&["coq", "half.sk", "--example", "p", "-o", "out"]).success();
    compile_all(&folder, &EXAMPLES);
    let refuses = || {
        let message = compile(&folder, "Examples.v").failure(1);
        assert!(message.contains("Some result_1"), "{message}");
    };

    edit(&folder, "out/Examples.v", "(-4)%Z", "(-3)%Z");
    refuses();
    edit(&folder, "out/Model.v", "Z.div a b", "Z.quot a b");
    compile_all(&folder, &EXAMPLES);
    edit(&folder, "out/Examples.v", "(-3)%Z", "(-4)%Z");
    refuses();
}

#[test]
fn a_result_that_the_rules_do_not_give_is_refused() {
    let semantics = skel_lang::load_text("val main (n: int) : int = n + 1").semantics.unwrap();
    let derivation = skel_transform::derive(&semantics, &Default::default()).unwrap();
    let mut options = skel_coq::Options::default();
    options.examples.push(skel_coq::Example::new("p".into(), "1".into(), vec!["3".into()]));
    let error = skel_coq::certificate("next", &derivation, &options).unwrap_err();
    let wanted = "p cannot be an example: the rules have no derivation of its result `3`";
    assert_eq!(error.message(), wanted);
}

#[test]
fn runs_of_random_semantics_are_confirmed() {
    let seeds = env::var("SKEL_CERTIFY_SEEDS").map_or(6, |count| count.parse().unwrap());
    let (folder, mut confirmed) = (Folder::new(), 0);
    for seed in 0..seeds {
        let random = random::generate(seed);
        folder.write("random.sk", &random.semantics);
        folder.write("random.impl.sk", &random.instance);
        let mut programs = Vec::new();
        for (number, program) in random.programs.iter().enumerate() {
            let name = format!("{number}.term");
            folder.write(&name, program);
            // Some have very many derivations.
            if folder.skel(&["run", "random.sk", &name, "--all", "--fuel", "5000"]).code == Some(0)
            {
                programs.push(format!("--example={name}"));
            }
        }
        if programs.is_empty() {
            continue;
        }
        let mut arguments = vec!["coq", "random.sk", "--all", "-o", "out"];
        arguments.extend(programs.iter().map(String::as_str));
        folder.skel(&arguments).success();
        // The fixed files are the same for every seed.
        for file in &EXAMPLES[if confirmed == 0 { 0 } else { 2 }..] {
            let output = compile(&folder, file);
            assert_eq!(output.code, Some(0), "seed {seed}: {}\n{}", output.stderr, random.whole);
        }
        confirmed += programs.len() as u64;
    }
    assert!(confirmed >= seeds, "only {confirmed} programs have a result");
}

/// There is no such Coq, so a refusal that names none comes before it is needed.
fn refusal(body: &str, program: &str) -> String {
    let folder = Folder::with(&[("s.sk", &format!("val main (n: int) : {body}")), ("p", program)]);
    let arguments = ["certify", "s.sk", "--example", "p", "-o", "out", "--coq", "none"];
    let message = folder.skel(&arguments).failure(1);
    assert!(!folder.path("out").exists());
    message
}

#[test]
fn a_run_with_no_result_is_refused() {
    let stuck = refusal("int = int_div (1, n)", "0");
    assert!(stuck.starts_with("error: p cannot be an example: its run is stuck\n"), "{stuck}");
    assert!(stuck.contains("s.sk:1:"), "{stuck}");
    insta::assert_snapshot!(refusal("int = main n", "0"), @r"
    error: p cannot be an example: its run has not ended after 10000000 calls
     = an example may apply 1000000 rules at most
    ");
    insta::assert_snapshot!(refusal("int = exit n", "0"), @"error: p cannot be an example: it calls `exit`, so `main` has no result");
    insta::assert_snapshot!(refusal("int = refuse \"no\"", "0"), @"error: p cannot be an example: no");
}

#[test]
fn a_run_that_is_too_large_is_refused() {
    let countdown = "int = match n with | 0 -> 0 | _ -> main (n - 1) end";
    insta::assert_snapshot!(refusal(countdown, "1000000"), @"error: p cannot be an example: its run applies more than 1000000 rules");
    insta::assert_snapshot!(refusal("string = string_repeat (\"a\", n)", "200000"), @"error: p cannot be an example: it and its result take more than 200000 bytes");
}

#[test]
fn a_run_that_reaches_what_has_no_model_is_refused() {
    insta::assert_snapshot!(refusal("int = float_to_int (float_of_int n)", "1"), @r"
    error: p cannot be an example: its run reaches `float_of_int`, which has no model in Coq
     = floats, input, `fresh`, `clock` and comparisons of stores stay parameters
    ");
    insta::assert_snapshot!(refusal("float = float_of_int n", "1"), @"error: p cannot be an example: it or its result holds a float, which has no model in Coq");
    insta::assert_snapshot!(refusal("(store<int>, location<int>) = store_alloc (store_empty, n)", "1"), @r"
    error: p cannot be an example: its result holds a store or a location
     = a run shows only the cells in reach, and numbers them anew
     = have `main` give what the cells hold
    ");
    let unspecified = refusal("int = f n\nval f : int -> int", "1");
    assert!(unspecified.contains("the run reached `f`, which is unspecified"), "{unspecified}");
}

#[test]
fn all_needs_an_example() {
    assert!(skel(&["certify", "imp", "--all"]).failure(2).contains("--example <PROGRAM>"));
}
