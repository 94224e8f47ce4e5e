//! Cycles of cells are freed, whatever they pass through, and those that are in use are not.

use super::{engines, shell};
use crate::support::{Folder, run};

/// It only has to compile: a cycle that passes beside a type of the user's.
pub const OPEN: &str = "type label
    type node = | End | Link (label, location<node>) | Fork (node, map<label, node>)
    val knot (l: label) : (store<node>, location<node>) =
      let (s, own) = store_alloc (store_empty, End) in (store_set (s, own, Link (l, own)), own)";

const WAYS: &str = "Directly InOption InList InMapKey InMapValue InArray InRecord InTuple \
                    InClosure InOtherStore InOldVersion AfterBacktracking";

#[test]
fn knots_that_would_take_twice_the_memory_limit_are_freed() {
    for engine in engines("cycles") {
        for way in WAYS.split(' ') {
            for steps in ["", "--small-step"] {
                let script = format!("{engine} -e '({way}, 5000)' --memory 48M {steps}");
                let output = run(&mut shell(&script)).success();
                assert_eq!(output.lines().next(), Some("20000"), "{script}");
            }
        }
    }
}

#[test]
fn a_store_whose_cells_cannot_form_a_cycle_gets_no_code_for_it() {
    let acyclic = OPEN.replace("Link (label, location<node>)", "Link (label, location<int>)");
    let acyclic = acyclic.replace("Link (l, own)", "End");
    for (text, is_traced) in [(OPEN, true), (&acyclic, false)] {
        let folder = Folder::with(&[("nodes.sk", text)]);
        folder.skel(&["rust", "nodes.sk", "-o", "nodes"]).success();
        let code = folder.read("nodes/src/semantics.rs");
        assert!(code.contains("store_alloc"));
        assert_eq!(code.contains("Tracer"), is_traced);
    }
}
