//! `derive -o`, `rust` and `coq` write safely, and `--check` and `--watch` follow the semantics.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::Stdio;
use std::time::{Duration, SystemTime};

use crate::support::{Folder, SKEL};

const NUMBERS: &str = "type nat = | Z | S nat\n";
const DOUBLE: &str = "open numbers
val double (n: nat) : nat = match n with | Z -> Z | S m -> let k = double m in S (S k) end
val main (n: nat) : nat = double n
";
const VERBS: [&str; 4] = ["derive", "rust", "coq", "rules"];

fn folder() -> Folder {
    Folder::with(&[("numbers.sk", NUMBERS), ("double.sk", DOUBLE)])
}

/// Every file at or under `name`, in order.
fn files(folder: &Folder, name: &str) -> Vec<PathBuf> {
    let (mut pending, mut files) = (vec![folder.path(name)], Vec::new());
    while let Some(path) = pending.pop() {
        match fs::read_dir(&path) {
            Ok(entries) => pending.extend(entries.map(|entry| entry.unwrap().path())),
            Err(_) => files.extend(path.exists().then_some(path)),
        }
    }
    files.sort();
    files
}

fn contents(folder: &Folder, name: &str) -> Vec<Vec<u8>> {
    files(folder, name).iter().map(|path| fs::read(path).unwrap()).collect()
}

#[test]
fn output_is_the_same_bytes_and_unchanged_files_are_left_alone() {
    for verb in VERBS {
        let (folder, elsewhere) = (folder(), folder());
        folder.skel(&[verb, "double.sk", "-o", "out"]).success();
        elsewhere
            .skel(&[verb, elsewhere.path("double.sk").to_str().unwrap(), "-o", "out"])
            .success();
        assert_eq!(contents(&folder, "out"), contents(&elsewhere, "out"), "{verb}");

        let long_ago = SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000);
        files(&folder, "out")
            .iter()
            .for_each(|path| fs::File::open(path).unwrap().set_modified(long_ago).unwrap());
        folder.skel(&[verb, "double.sk", "-o", "out"]).success();
        assert!(
            files(&folder, "out")
                .iter()
                .all(|path| path.metadata().unwrap().modified().unwrap() == long_ago),
            "{verb}"
        );
    }
}

#[test]
fn check_fails_on_missing_or_stale_output_and_writes_nothing() {
    for verb in VERBS {
        let folder = folder();
        let check = || folder.skel(&[verb, "double.sk", "-o", "out", "--check"]);
        assert!(check().failure(1).starts_with("error: the output is stale"));
        assert!(!folder.path("out").exists());
        folder.skel(&[verb, "double.sk", "-o", "out"]).success();
        check().success();

        let before = contents(&folder, "out");
        folder.write("double.sk", DOUBLE.replace("S (S k)", "S k"));
        check().failure(1);
        assert_eq!(contents(&folder, "out"), before);
    }
}

#[test]
fn a_failed_command_leaves_the_old_output() {
    for verb in VERBS {
        let folder = folder();
        folder.skel(&[verb, "double.sk", "-o", "out"]).success();
        let before = contents(&folder, "out");
        folder.write("numbers.sk", "type nat = | Z");
        folder.skel(&[verb, "double.sk", "-o", "out"]).failure(1);
        folder.skel(&[verb, "double.sk", "-o", "new/out"]).failure(1);
        assert_eq!(contents(&folder, "out"), before);
        assert!(!folder.path("new").exists());
    }
}

#[test]
fn a_file_of_the_users_is_never_overwritten() {
    for (verb, output, mine) in [
        ("derive", "numbers.sk", "numbers.sk"),
        ("rust", "out", "out/Cargo.toml"),
        ("coq", "out", "out/_CoqProject"),
    ] {
        let folder = folder();
        folder.write(mine, NUMBERS);
        let error = folder.skel(&[verb, "double.sk", "-o", output]).failure(1);
        assert_eq!(
            error,
            format!(
                "error: {mine} exists, and skel will not overwrite it; move it, or write elsewhere\n"
            )
        );
        assert_eq!(contents(&folder, output), [NUMBERS.as_bytes()]);
    }
}

#[test]
fn only_our_own_leftovers_are_removed() {
    let folder = folder();
    folder.skel(&["rust", "double.sk", "-o", "out"]).success();
    folder.write("out/src/mine.rs", "// mine");
    assert!(folder.path("out/src/main.rs").exists());
    folder.write("double.sk", DOUBLE.replace("val main", "val twice"));
    folder.skel(&["rust", "double.sk", "-o", "out"]).success();
    assert!(!folder.path("out/src/main.rs").exists());
    assert_eq!(folder.read("out/src/mine.rs"), "// mine");
}

#[test]
fn an_edit_to_a_generated_file_is_kept_aside() {
    for (verb, output, file) in
        [("derive", "small.sk", "small.sk"), ("coq", "out", "out/_CoqProject")]
    {
        let folder = folder();
        folder.skel(&[verb, "double.sk", "-o", output]).success();
        let generated = folder.read(file);
        folder.write(file, format!("{generated}my edit\n"));
        let note = folder.skel(&[verb, "double.sk", "-o", output]).failure(0);
        assert_eq!(
            note,
            format!("note: {file} was edited by hand; that text is now in {file}.edited\n")
        );
        assert_eq!(folder.read(&format!("{file}.edited")), format!("{generated}my edit\n"));
        assert_eq!(folder.read(file), generated);
    }
}

#[test]
fn watch_follows_imports_and_a_new_instance_and_survives_errors() {
    let folder = Folder::with(&[
        ("numbers.sk", NUMBERS),
        ("double.sk", &DOUBLE.replace("val main", "val twice")),
    ]);
    let mut command = folder.command("timeout");
    let mut watcher = command
        .args(["60", SKEL, "rust", "double.sk", "-o", "out", "--watch"])
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(watcher.stderr.take().unwrap()).lines().map(Result::unwrap);
    let mut round = || {
        lines
            .by_ref()
            .take_while(|line| !line.starts_with("watching"))
            .collect::<Vec<_>>()
            .join("\n")
    };

    assert_eq!(round(), "regenerated");
    folder.write("numbers.sk", "type nat = | Z");
    assert!(round().starts_with("error"));
    folder.write("numbers.sk", NUMBERS);
    assert_eq!(round(), "up to date");
    folder.write("double.impl.sk", "open numbers\nval main (n: nat) : nat = twice n");
    assert_eq!(round(), "regenerated");
    assert!(folder.path("out/src/main.rs").exists());
    folder.command("kill").arg(watcher.id().to_string()).status().unwrap();
    watcher.wait().unwrap();
}
