//! What `certify` reports when Coq is missing, stops, or accepts less than a proof. Scripts stand
//! in for a Coq that misbehaves.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;

use super::procedures;
use crate::support::{Folder, Output, SKEL, run};

const COUNTDOWN: &str = "type n = | Z | S n\nval down (x: n) : () = let S y = x in down y\n";

const USAGE: &str = "[ \"$1\" = --help ] && echo 'Usage: rocq SUBCOMMAND' && exit";
const RECORD: &str = "[ \"$1\" = --help ] || echo \"$*\" >> ../calls";

/// A folder with a small semantics, and a program that gives its version and otherwise runs `body`.
fn with_coq(name: &str, version: &str, body: &str) -> Folder {
    let script = format!(
        "#!/bin/sh\n[ \"$1\" = --print-version ] && echo {version} 4.13.1 && exit\n{body}\n"
    );
    let folder = Folder::with(&[("down.sk", COUNTDOWN), ("script", &script)]);
    // A copy made by another process is not open for writing in any thread's child.
    run(folder.command("cp").args(["script", name])).success();
    fs::set_permissions(folder.path(name), Permissions::from_mode(0o755)).unwrap();
    folder
}

/// What follows the lines of progress. Nothing may be listed as proved.
#[track_caller]
fn complaint(output: Output) -> String {
    assert_eq!(output.stdout, "");
    let message = output.failure(1);
    message.lines().filter(|line| !line.starts_with('[')).collect::<Vec<_>>().join("\n")
}

fn certify_with(body: &str, options: &[&str]) -> String {
    let arguments = [&["certify", "down.sk", "--coq", "./coqc", "--jobs", "1"], options].concat();
    complaint(with_coq("coqc", "8.16.1", body).skel(&arguments))
}

#[test]
fn without_coq_it_says_what_to_install() {
    let folder = Folder::with(&[("down.sk", COUNTDOWN)]);
    let output = run(folder.command(SKEL).env("PATH", "").args(["certify", "down.sk"]));
    insta::assert_snapshot!(complaint(output), @r"
    error: Coq was not found: there is no `coqc` or `rocq` on the PATH
     = install it with `apt install coq libcoq-stdlib` or `opam install coq`
     = if it is not on the PATH, name its `coqc` or `rocq` with `--coq`
    ");
    insta::assert_snapshot!(complaint(folder.skel(&["certify", "down.sk", "--coq", "true"])), @r"
    error: `true` could not be run as Coq
     = `--coq` takes the path of `coqc` or of `rocq`
    ");
}

#[test]
fn a_killed_coq_proves_nothing() {
    insta::assert_snapshot!(certify_with("kill -9 $$", &[]), @r"
    error: Coq was killed in Definitions.v (signal: 9 (SIGKILL))
     = it may have run out of memory; `--jobs 1` needs less
     = nothing is proved
    ");
}

#[test]
fn a_coq_that_runs_out_of_time_proves_nothing() {
    insta::assert_snapshot!(certify_with("exec sleep 60", &["--timeout", "0.2"]), @r"
    error: Coq ran out of time after 0.2 s, in Definitions.v
     = nothing is proved
    ");
}

#[test]
fn a_silent_success_proves_nothing() {
    insta::assert_snapshot!(certify_with("true", &[]), @r"
    error: Coq did not report the axioms of each theorem
     = nothing is proved
    ");
}

#[test]
fn a_theorem_that_rests_on_an_axiom_is_not_listed() {
    let weaken = r#"sed -i.old 's/^Proof. exact (Source._finite_down.*/Proof. destruct assumed. Qed./
        s/^Module Theorems/Parameter assumed : False. &/' Theorems.v; exec coqc "$@""#;
    insta::assert_snapshot!(certify_with(weaken, &[]), @r"
    error: `finite_down` rests on the axiom `assumed`
     = nothing is proved
    ");
}

#[test]
fn a_refusal_points_at_the_rule() {
    let refuse = r#"case "$*" in *Derived.v)
        line=$(grep -n '| step_down_S' Derived.v | head -1 | cut -d: -f1)
        printf 'File "./Derived.v", line %s, characters 0-1:\nError: No.\n' $line >&2; exit 1;; esac"#;
    insta::assert_snapshot!(certify_with(refuse, &[]), @r#"
    error: Coq refused the certificate at the rule of `down` for `S`
      ┌─ down.sk:2:24
      │
    2 │ val down (x: n) : () = let S y = x in down y
      │                        ^^^^^^^^^^^ Coq refused the part about this
      │
      = Derived.v failed:
        File "./Derived.v", line 36, characters 0-1:
        Error: No.
      = nothing is proved
    "#);
}

#[test]
fn rocq_is_preferred_and_run_by_its_subcommands() {
    let answers = "case \"$*\" in compile*Assumptions.v) for i in 1 2 3; do echo Closed under the global context; done;; esac";
    let folder = with_coq("rocq", "9.0.0", &format!("{USAGE}\n{RECORD}\n{answers}"));
    let path = format!("{}:{}", folder.path("").display(), std::env::var("PATH").unwrap());
    let arguments = ["certify", "down.sk", "-o", "out", "--coqchk", "-j", "1"];
    run(folder.command(SKEL).env("PATH", path).args(arguments)).success();
    let calls = folder.read("calls");
    assert_eq!(calls.lines().next(), Some("compile -q -noglob -Q . Down Definitions.v"));
    assert!(calls.lines().last().unwrap().starts_with("check -silent -Q . Down Down."), "{calls}");
    assert!(folder.read("out/Theorems.v").contains("From Stdlib Require Classical_Prop."));
}

#[test]
fn rocq_is_known_by_its_answers_and_not_by_its_name() {
    let first_call = |name: &str, usage: &str| {
        let folder = with_coq(name, "9.2", &format!("{usage}\n{RECORD}"));
        folder.skel(&["certify", "down.sk", "-o", "out", "-j", "1", "--coq", &format!("./{name}")]);
        folder.read("calls").split(' ').next().unwrap().to_owned()
    };
    assert_eq!(first_call("prover", USAGE), "compile");
    assert_eq!(first_call("rocq-coqc", ""), "-q");
}

#[test]
fn a_missing_standard_library_is_no_refusal() {
    let lack = r#"case "$*" in *Theorems.v)
        line=$(grep -n 'Require Classical_Prop' Theorems.v | cut -d: -f1)
        printf 'File "./Theorems.v", line %s, characters 0-35:\nError: Cannot find a physical path bound to logical path\nClassical_Prop with prefix Stdlib.\n' $line >&2; exit 1;; esac"#;
    insta::assert_snapshot!(certify_with(lack, &[]), @r"
    error: Coq's standard library is not installed
     = install it with `apt install libcoq-stdlib` or `opam install rocq-stdlib`
     = nothing is proved
    ");
}

#[test]
fn the_independent_checker_accepts_a_certificate() {
    let output = Folder::with(&[("down.sk", COUNTDOWN)]).skel(&["certify", "down.sk", "--coqchk"]);
    assert!(output.stderr.ends_with("[11/11] coqchk\n"), "{}", output.stderr);
    assert_eq!(procedures(&output.success()), ["down"]);
}
