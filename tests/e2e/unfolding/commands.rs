//! Where unfolding is the default, and where it is asked for.

use std::path::Path;

use super::STATE;
use super::reading::{MONADIC, PROGRAM};
use crate::support::{Folder, REPOSITORY};

#[test]
fn a_derivation_keeps_its_closures_unless_asked_and_says_so() {
    let declared = format!("#unfold\n{MONADIC}");
    let folder = Folder::with(&[("s.sk", MONADIC), ("declared/s.sk", &declared)]);
    let kept = folder.skel(&["derive", "s.sk"]);
    assert!(kept.stdout.contains("Bind_int_int_lambda1"), "{}", kept.stdout);
    assert_eq!(kept.stderr.matches("`--unfold`").count(), 1, "{}", kept.stderr);
    let asked = folder.skel(&["derive", "s.sk", "--unfold"]);
    assert!(!asked.stdout.contains("lambda") && asked.stderr.is_empty(), "{asked:?}");
    assert_eq!(folder.skel(&["derive", "declared/s.sk"]), asked);
}

#[test]
fn every_way_to_run_gives_the_same_result() {
    let folder = Folder::with(&[("s.sk", MONADIC)]);
    for options in
        [&[][..], &["--small-step"], &["--small-step", "--unfold"], &["--search", "commit"]]
    {
        let printed = folder.skel(&[&["run", "s.sk", "-e", PROGRAM], options].concat()).success();
        assert_eq!(printed, "(Ok 4, (clock = 3, depth = 0))\n", "{options:?}");
    }
}

#[test]
fn a_committing_search_still_commits_once_the_action_is_made() {
    let rest = "val no : m<int> = \\s: int -> let 1 = s in (s, s)
        val pick (_: int) : m<int> = branch no or tick end
        val main (n: int) : (int, int) = pick n 0";
    let folder = Folder::with(&[("s.sk", &format!("{STATE}{rest}"))]);
    assert_eq!(folder.skel(&["run", "s.sk", "-e", "0"]).success(), "(0, 1)\n");
    folder.skel(&["run", "s.sk", "-e", "0", "--search", "commit"]).failure(3);
}

#[test]
fn a_function_that_proc_names_is_not_inlined() {
    let folder = Folder::with(&[("s.sk", MONADIC)]);
    let rules = |more: &[&str]| folder.skel(&[&["rules", "s.sk"], more].concat()).success();
    assert!(!rules(&[]).contains("throw"));
    assert!(rules(&["--proc", "throw", "--proc", "eval"]).contains("throw"));
}

#[test]
fn an_instance_may_define_an_action() {
    let semantics = format!(
        "{STATE}type e = | Read | Add (e, e)\nval read : () -> m<int>
         val eval (e: e) : m<int> = match e with
         | Read -> read () | Add (a, b) -> let i =@ eval a in let j =@ eval b in return (i + j) end"
    );
    let instance = "val read () : m<int> = let n =@ tick in return (10 * n)
        val main (e: e) : (int, int) = eval e 1";
    let folder = Folder::with(&[("s.sk", &semantics), ("s.impl.sk", instance)]);
    let trace = folder.skel(&["run", "s.sk", "-e", "Add (Read, Read)", "--trace"]).success();
    assert!(trace.ends_with("(30, 3)\n") && !trace.contains("lambda"), "{trace}");
}

#[test]
fn an_unfolded_semantics_is_certified() {
    let folder = Folder::with(&[("s.sk", MONADIC)]);
    let listed = folder.skel(&["certify", "s.sk", "--unfold"]).success();
    assert!(listed.contains("finite_eval") && !listed.contains("apply"), "{listed}");
}

#[test]
fn higher_order_functions_alone_are_no_monad() {
    for name in ["lambda/turing", "lambda/shared-space-kam", "cbpv/cbpv-heap", "cbpv/cbpv-subst"] {
        let path = Path::new(REPOSITORY).join(format!("semantics/{name}.sk"));
        let loaded = skel_lang::load(&skel_lang::Disk, &path, &Default::default());
        let semantics = loaded.semantics.unwrap();
        assert!(skel_lang::unfold(&semantics, &loaded.sources, &[]).is_none(), "{path:?}");
    }
}
