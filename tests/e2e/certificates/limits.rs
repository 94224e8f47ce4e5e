//! Rules whose paths multiply: kept small where they can be, and refused before Coq starts where not.

use super::procedures;
use crate::support::Folder;

/// A semantics whose one recursive rule has `count` copies of `premise`.
fn repeating(premise: &str, count: usize) -> Folder {
    let semantics = format!(
        "type t = | Leaf | Node t\nval f : t -> t\n\nval walk (x: t) : t =\n  match x with\n  | Leaf -> Leaf\n  | Node y ->\n{}    walk y\n  end\n",
        format!("    {premise}\n").repeat(count)
    );
    Folder::with(&[("long.sk", &semantics)])
}

#[test]
fn twenty_choices_without_a_call_do_not_multiply() {
    let folder = repeating("let y = branch f y or Node y end in", 20);
    let listing = folder.skel(&["certify", "long.sk", "-o", "out"]).success();
    assert_eq!(procedures(&listing), ["walk"]);
    assert_eq!(folder.read("out/Definitions.v").matches("| bs_walk_Node").count(), 1);
}

#[test]
fn a_rule_with_too_many_paths_is_named_before_coq_starts() {
    let folder = repeating("let y = branch walk y or y end in", 20);
    let message = folder.skel(&["certify", "long.sk", "-o", "out", "--coq", "none"]).failure(1);
    insta::assert_snapshot!(message, @r"
    error: the rule of `walk` for `Node` is too large for a certificate
      ┌─ long.sk:7:5
      │
    7 │   | Node y ->
      │     ^^^^^^ it has more than 296 paths
      │
      = each `let`-bound choice that calls a procedure multiplies the paths
      = move some of those choices into procedures of their own
    ");
    assert!(!folder.path("out").exists());
}

#[test]
fn a_rule_with_too_many_calls_is_named() {
    let message =
        repeating("let y = walk y in", 300).skel(&["coq", "long.sk", "-o", "out"]).failure(1);
    insta::assert_snapshot!(message, @r"
    error: the rule of `walk` for `Node` is too large for a certificate
      ┌─ long.sk:7:5
      │
    7 │   | Node y ->
      │     ^^^^^^ it has more than 20000 premises on its paths
      │
      = a premise counts once for each path and each procedure call after it
      = move a part of it into a function of its own
    ");
}

#[test]
fn a_term_that_doubles_at_each_let_is_named() {
    let doubling = "let x = Fork (x, x) in ".repeat(40);
    let semantics = format!("type t = | Fork (t, t)\nval grow (x: t) : t =\n  {doubling}x");
    let message =
        Folder::with(&[("big.sk", &semantics)]).skel(&["coq", "big.sk", "-o", "out"]).failure(1);
    insta::assert_snapshot!(message, @r"
    error: the function `grow` is too large for a certificate
      ┌─ big.sk:2:5
      │
    2 │ val grow (x: t) : t =
      │     ^^^^ it has terms of more than 500000 nodes on its paths
      │
      = each `let x = term` is written out wherever `x` is used
    ");
}
