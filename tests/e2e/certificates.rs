//! Certificates, checked by the real Coq.
//!
//! `SKEL_CERTIFY=all` certifies every bundled semantics in both modes, and `SKEL_CERTIFY_SEEDS=N`
//! that many random ones. Without them the tests take a sample.

mod driver;
mod examples;
mod instances;
mod limits;
mod model;
mod mutations;
mod project;

use std::{env, fs};

use crate::random;
use crate::support::{Folder, REPOSITORY, run, skel};

const REUSE_MODES: [&[&str]; 2] = [&[], &["--no-reuse"]];

fn fixture(name: &str) -> String {
    format!("{REPOSITORY}/tests/e2e/certificates/{name}")
}

/// The procedures whose three theorems are listed, each with exactly the axioms that it may have.
#[track_caller]
fn procedures(listing: &str) -> Vec<&str> {
    let lines: Vec<Vec<_>> =
        listing.lines().map(|line| line.split_whitespace().collect()).collect();
    let mut procedures = Vec::new();
    for theorems in lines.chunks(3) {
        let name = theorems[0][0].strip_prefix("finite_").expect(listing);
        let wanted = [
            format!("finite_{name} no axiom"),
            format!("div_forever_{name} no axiom"),
            format!("infinite_{name} Classical_Prop.classic"),
        ];
        let found: Vec<_> = theorems.iter().map(|words| words.join(" ")).collect();
        assert_eq!(found, wanted);
        procedures.push(name);
    }
    procedures
}

#[track_caller]
fn certifies(semantics: &str, options: &[&str], wanted: &[&str]) {
    let listing = skel(&[&["certify", semantics], options].concat()).success();
    assert_eq!(procedures(&listing), wanted);
}

#[test]
fn awkward_rules_certify_in_both_modes() {
    for mode in REUSE_MODES {
        certifies(&fixture("hooks.sk"), mode, &["never", "quote", "run", "pair"]);
    }
}

#[test]
fn matches_literals_and_library_types_certify() {
    certifies(&fixture("patterns.sk"), &[], &["eval", "bind"]);
}

#[test]
fn monadic_semantics_certify() {
    let listing = skel(&["certify", &fixture("monad.sk")]).success();
    assert!(procedures(&listing).contains(&"walk"), "{listing}");
    certifies(&fixture("exceptions.sk"), &[], &["eval"]);
}

#[test]
fn no_name_or_comment_breaks_the_coq_text() {
    let folder = Folder::new();
    let listing = folder.skel(&["certify", &fixture("names.sk"), "-o", "out"]).success();
    assert_eq!(procedures(&listing), ["item", "forever_item"]);
    let definitions = folder.read("out/Definitions.v");
    for kept in [
        "Inductive nat :",
        "| S : nat -> nat",
        "| Set_ : list",
        "Parameter at_ :",
        "(** Shadows the prelude. *)",
    ] {
        assert!(definitions.contains(kept), "no `{kept}` in {definitions}");
    }
}

#[test]
fn two_imported_types_may_share_a_constructor() {
    let module = "type t = | Var | Wrap t\nval depth (x: t) : () = let Wrap y = x in depth y";
    let main = "require a\nrequire b\nval both (x: a::t) (y: b::t) : () = a::depth x; b::depth y";
    let folder = Folder::with(&[("a.sk", module), ("b.sk", module), ("2 in-one.sk", main)]);
    let listing = folder.skel(&["certify", "2 in-one.sk"]).success();
    assert_eq!(procedures(&listing).len(), 2);
}

#[test]
fn empty_types_and_rules_with_no_result_certify() {
    let semantics = "
        type void = |
        type t = | A | B void | C t
        #procedure absurd, fail, wrapped, unreachable, constant
        val absurd (v: void) : t = (match v with end : t)
        val fail (x: t) : t = (branch end : t)
        val wrapped (_: ()) : () = wrapped ()
        val unreachable (x: t) : () =
          match x with | C y -> let A = C y in unreachable y; wrapped () | _ -> () | A -> wrapped () end
        val constant (x: t) : t = A";
    let folder = Folder::with(&[("empty.sk", semantics)]);
    let listing = folder.skel(&["certify", "empty.sk"]).success();
    assert_eq!(procedures(&listing), ["absurd", "fail", "wrapped", "unreachable", "constant"]);
}

#[test]
fn forty_mutual_types_certify() {
    let ring = (0..40).map(|n| {
        let [next, second, before] = [1, 2, 39].map(|step| (n + step) % 40);
        format!("type t{n} = | Leaf{n} name | Node{n} (t{next}, t{second}, t{before}, t0)\n")
    });
    let last = "val last (t: t0) : name = let Node0 (_, _, _, u) = t in last u";
    let semantics = format!("type name\n{}{last}", String::from_iter(ring));
    let folder = Folder::with(&[("ring.sk", &semantics)]);
    let listing = folder.skel(&["certify", "ring.sk", "--timeout", "200"]).success();
    assert_eq!(procedures(&listing), ["last"]);
}

#[test]
fn a_file_with_no_procedure_has_its_definitions_checked() {
    let folder = Folder::with(&[("flip.sk", "val flip (b: bool) : bool = not b")]);
    assert_eq!(
        folder.skel(&["certify", "flip.sk", "-o", "out"]).success(),
        "Coq accepts the definitions. There is no procedure, so there is no theorem.\n"
    );
    assert!(folder.path("out/Definitions.vo").exists());
}

#[test]
fn bundled_semantics_certify() {
    let all = env::var("SKEL_CERTIFY").is_ok_and(|which| which == "all");
    let sample = [("imp", 1), ("cbv-choice", 0), ("miniml", 0), ("cbneed", 0)];
    let names: Vec<_> = skel_semantics::all().iter().map(|bundled| bundled.name).collect();
    let every = names.iter().flat_map(|&name| [(name, 0), (name, 1)]);
    for (name, mode) in if all { every.collect() } else { sample.to_vec() } {
        let listing = skel(&[&["certify", name], REUSE_MODES[mode]].concat()).success();
        assert!(!procedures(&listing).is_empty(), "{name}");
    }
}

#[test]
fn random_semantics_certify() {
    let seeds = env::var("SKEL_CERTIFY_SEEDS").map_or(4, |count| count.parse().unwrap());
    for seed in 0..seeds {
        let semantics = random::generate(seed).semantics;
        let folder = Folder::with(&[("random.sk", &semantics)]);
        let mode = REUSE_MODES[usize::from(seed % 4 == 3)];
        let output = folder.skel(&[&["certify", "random.sk"], mode].concat());
        assert_eq!(output.code, Some(0), "seed {seed}: {}\n{semantics}", output.stderr);
        assert!(!procedures(&output.stdout).is_empty(), "seed {seed}");
    }
}

/// `Mangle Names` makes Coq refuse a proof that relies on a name which it did not give.
#[test]
fn coq_makefile_builds_a_project_that_others_can_import() {
    let folder = Folder::new();
    folder.skel(&["coq", "imp", "-o", "imp"]).success();
    let inside = |program: &str, arguments: &[&str]| {
        run(folder.command(program).current_dir(folder.path("imp")).args(arguments)).success()
    };
    inside("coq_makefile", &["-f", "_CoqProject", "-o", "Makefile"]);
    let report = inside("make", &["-j2", "COQEXTRAFLAGS=-set 'Mangle Names'"]);
    assert_eq!(report.matches("Closed under the global context").count(), 4);

    fs::copy(fixture("Example.v"), folder.path("Example.v")).unwrap();
    let example = run(folder.command("coqc").args(["-q", "-Q", "imp", "Imp", "Example.v"]));
    assert_eq!(example.success(), "Closed under the global context\n".repeat(2));
}
