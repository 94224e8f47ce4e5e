//! `skel run --native`, with the real Cargo.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::support::{Folder, Output, SKEL, generated_target, run};

const HALVES: &str = "\
type expr = | Num int | Amb (expr, expr) | Half expr | Read
#counter halves
#parameter offset : int = 0
#procedure eval

val eval (e: expr) : int =
  match e with
  | Num n -> n + offset
  | Amb (a, b) -> branch eval a or eval b end
  | Half a -> let n = eval a in let 0 = int_mod (n, 2) in #count halves; int_div (n, 2)
  | Read -> let Some line = read_line () in string_length line
  end

val main (e: expr) : int = eval e
";

/// Nothing here depends on optimisation, which takes most of a build's time.
const UNOPTIMISED: &str = "
[profile.release]
opt-level = 0
package = { interpreter.opt-level = 0, skel-runtime.opt-level = 0, num-bigint.opt-level = 0 }
";

/// Kept between runs of the tests, for its compiled dependencies.
fn cache() -> PathBuf {
    generated_target().with_file_name("cache")
}

fn skel(folder: &Folder, arguments: &[&str]) -> Command {
    let mut command = folder.command(SKEL);
    command.env("SKEL_CACHE", cache()).arg("run").args(arguments);
    command
}

fn builds(output: &Output) -> bool {
    output.stderr.contains("Building the interpreter of halves")
}

fn truncate(files: &Path) {
    let files = Vec::from_iter(glob::glob(files.to_str().unwrap()).unwrap().flatten());
    assert!(!files.is_empty());
    for file in files {
        let bytes = fs::read(&file).unwrap();
        fs::write(&file, &bytes[..bytes.len() / 2]).unwrap();
    }
}

/// One test, since all of it is about what one cache holds.
#[test]
fn an_interpreter_is_built_once_and_runs_as_the_direct_one_does() {
    let kept = cache().join("native/kept");
    // It is absent on a first run.
    let _ = fs::remove_dir_all(&kept);
    fs::create_dir_all(cache().join(".cargo")).unwrap();
    fs::write(cache().join(".cargo/config.toml"), UNOPTIMISED).unwrap();
    let folder =
        Folder::with(&[("halves.sk", HALVES), ("-p.term", "Half (Num 8)"), ("in", "odd\n")]);
    let native = |file: &str| run(&mut skel(&folder, &[file, "--native", "-e", "Half (Num 8)"]));

    let both = std::thread::scope(|scope| {
        [(); 2].map(|()| scope.spawn(|| native("halves.sk"))).map(|it| it.join().unwrap())
    });
    assert_eq!(both.iter().filter(|output| builds(output)).count(), 1, "{both:?}");
    assert_eq!(both.map(Output::success), ["4\n", "4\n"]);

    let runs: [(&[&str], i32); 8] = [
        (&["-e", "Half (Amb (Num 1, Num 4))"], 0),
        (&["--", "-p.term"], 0),
        (&["--all", "--json", "--set", "offset=2", "-e", "Amb (Num 1, Half (Num 4))"], 0),
        (&["--all", "--fuel", "2", "-e", "Amb (Num 1, Half (Num 4))"], 4),
        (&["--search", "commit", "-e", "Half (Amb (Num 1, Num 4))"], 3),
        (&["-e", "Half Read"], 3),
        (&["-e", "Half ("], 1),
        (&["--set", "other=1", "-e", "Read"], 1),
    ];
    let agree = |arguments: &[&str], code| {
        let [direct, native] = [&["halves.sk"][..], &["halves.sk", "--native"]].map(|start| {
            let input = Stdio::from(fs::File::open(folder.path("in")).unwrap());
            run(skel(&folder, start).args(arguments).stdin(input))
        });
        assert_eq!(direct.code, Some(code), "{direct:?}");
        assert_eq!(native, direct);
    };
    runs.into_iter().for_each(|(arguments, code)| agree(arguments, code));

    let machine = ["--style", "machine", "-e", "Half (Num 8)"];
    assert!(builds(&run(skel(&folder, &["halves.sk", "--native"]).args(machine))));
    agree(&machine, 0);

    folder.write("moved/halves.sk", format!("(* A comment. *)\n{HALVES}"));
    assert_eq!(native("moved/halves.sk").stderr, "halves 1\n");
    folder.write("moved/halves.sk", HALVES.replace("int_div (n, 2)", "int_div (n, 4)"));
    assert_eq!(native("moved/halves.sk").success(), "2\n");

    truncate(&kept.join("????????????????"));
    let again = native("halves.sk");
    assert!(builds(&again));
    assert_eq!(again.success(), "4\n");

    let without_cargo =
        run(skel(&folder, &["halves.sk", "--native", "-e", "Num 1"]).env("PATH", ""));
    assert_eq!(without_cargo.success(), "1\n");
}

#[test]
fn what_cannot_be_built_is_refused_with_the_reason() {
    let open = "val double : int -> int\nval main (n: int) : int = double n";
    let folder = Folder::with(&[("halves.sk", HALVES), ("open.sk", open)]);
    let native = |file: &str, more: &[&str]| {
        let mut command = skel(&folder, &[file, "--native", "-e", "1"]);
        run(command.args(more).env("SKEL_CACHE", folder.path("cache")).env("PATH", ""))
    };
    insta::assert_snapshot!(native("halves.sk", &[]).failure(1), @r"
    error: `--native` needs Cargo, which is not on the PATH
     = install Rust 1.95 or later: https://rustup.rs
     = without `--native`, a run needs nothing but skel
    ");
    insta::assert_snapshot!(native("open.sk", &[]).failure(1), @r"
    error: `main` reaches something unspecified, so it cannot be compiled
      ┌─ open.sk:1:5
      │
    1 │ val double : int -> int
      │     ^^^^^^ define this in the instance
    ");
    assert!(native("halves.sk", &["--trace"]).failure(2).contains("cannot be used with"));
}
