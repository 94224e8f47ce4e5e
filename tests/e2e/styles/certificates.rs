//! Certificates of the two styles, checked by the real Coq. `SKEL_CERTIFY` and `SKEL_CERTIFY_SEEDS`
//! widen them, as they do those of the paper's style.

use std::env;

use super::{STYLES, stateful};
use crate::random;
use crate::support::{Folder, REPOSITORY};

#[track_caller]
fn certifies(folder: &Folder, name: &str, style: &str) {
    let output = folder.skel(&["certify", name, "--style", style]);
    assert_eq!(output.code, Some(0), "{name}, {style}: {}", output.stderr);
    let axioms = output.stdout.lines().map(|line| line.split_once(' ').unwrap().1.trim());
    let axioms = Vec::from_iter(axioms);
    assert!(!axioms.is_empty(), "{name}, {style}: no theorem");
    for three in axioms.chunks(3) {
        assert_eq!(three, ["no axiom", "no axiom", "Classical_Prop.classic"], "{name}, {style}");
    }
}

#[test]
fn bundled_semantics_certify() {
    let names = match env::var("SKEL_CERTIFY").is_ok_and(|which| which == "all") {
        true => skel_semantics::all().iter().map(|bundled| bundled.name).collect(),
        false => vec!["imp-try", "miniml"],
    };
    for name in names {
        STYLES.iter().for_each(|style| certifies(&Folder::new(), name, style));
    }
}

#[test]
fn awkward_rules_and_names_certify() {
    for name in ["hooks", "patterns", "monad", "names"] {
        let path = format!("{REPOSITORY}/tests/e2e/certificates/{name}.sk");
        STYLES.iter().for_each(|style| certifies(&Folder::new(), &path, style));
    }
}

#[test]
fn random_semantics_certify() {
    let seeds = env::var("SKEL_CERTIFY_SEEDS").map_or(2, |count| count.parse().unwrap());
    for seed in 0..seeds {
        let generate = if seed % 2 == 0 { random::generate } else { stateful::generate };
        let name = format!("seed{seed}.sk");
        let folder = Folder::with(&[(&name, &generate(seed).semantics)]);
        STYLES.iter().for_each(|style| certifies(&folder, &name, style));
    }
}

#[test]
fn the_theorems_speak_of_each_styles_own_runs() {
    let folder = Folder::new();
    for (name, style, run) in [
        ("imp", "textbook", "star step_exec (s, inject_stmt c) (result, Ret_exec)"),
        ("cbv", "machine", "star step (Call_eval env1 t Done) (Ret_eval result Done)"),
    ] {
        folder.skel(&["coq", name, "--style", style, "-o", style]).success();
        let theorems = folder.read(&format!("{style}/Theorems.v"));
        assert!(theorems.contains(run), "{theorems}");
    }
}
