//! What a command does to the files around it, and to the terminal.

use std::fs;

use crate::support::{Folder, run};

const DOUBLE: &str = "type nat = | Z | S nat
val double (n: nat) : nat = match n with | Z -> Z | S m -> let k = double m in S (S k) end
val main (n: nat) : nat = double n
";

#[test]
fn no_output_replaces_an_input() {
    let folder = Folder::with(&[("double.sk", DOUBLE), ("user.sk", "open small\n")]);
    folder.skel(&["derive", "double.sk", "-o", "small.sk"]).success();
    folder.write("empty.sk", "");
    folder.write("opens.sk", format!("open empty\n{DOUBLE}"));
    let commands: [(&str, &[&str]); 6] = [
        ("small.sk", &["derive", "small.sk", "-o", "./small.sk"]),
        ("small.sk", &["rules", "small.sk", "-o", "small.sk"]),
        ("small.sk", &["derive", "user.sk", "-o", "small.sk"]),
        ("small.sk", &["rules", "user.sk", "-o", "small.sk", "--check"]),
        ("empty.sk", &["run", "opens.sk", "-e", "Z", "--html", "empty.sk"]),
        ("empty.sk", &["rules", "double.sk", "--with", "empty.sk", "-o", "empty.sk"]),
    ];
    for (input, command) in commands {
        let before = folder.read(input);
        let error = folder.skel(command).failure(1);
        assert!(error.contains("is an input of this command"), "{command:?}: {error}");
        assert_eq!(folder.read(input), before);
    }
}

#[test]
fn a_run_clears_what_a_killed_one_left_but_not_what_a_live_one_holds() {
    let folder = Folder::with(&[("double.sk", DOUBLE)]);
    for (verb, output, beside) in
        [("rust", "crate", "crate/src"), ("derive", "out/small.sk", "out")]
    {
        folder.skel(&[verb, "double.sk", "-o", output]).success();
        let [dead, live] = ["dead", "live"].map(|name| format!("{beside}/.skel-writing-{name}"));
        [&dead, &live].iter().for_each(|name| folder.write(name, "half"));
        let held = fs::File::open(folder.path(&live)).unwrap();
        held.lock().unwrap();
        folder.skel(&[verb, "double.sk", "-o", output]).success();
        assert_eq!((folder.path(dead).exists(), folder.path(live).exists()), (false, true));
    }
}

#[test]
fn fmt_refuses_a_read_only_file() {
    let folder = Folder::with(&[("a.sk", "type  t")]);
    let mut permissions = folder.path("a.sk").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(folder.path("a.sk"), permissions).unwrap();
    let error = folder.skel(&["fmt", "a.sk"]).failure(1);
    assert_eq!(error, "error: cannot write a.sk: it is read-only\n");
    assert_eq!(folder.read("a.sk"), "type  t");
}

#[test]
fn fmt_keeps_hard_links_whether_the_text_shrinks_or_grows() {
    for text in ["type      t\n\n\n\n", "type t"] {
        let folder = Folder::with(&[("a.sk", text)]);
        fs::hard_link(folder.path("a.sk"), folder.path("b.sk")).unwrap();
        folder.skel(&["fmt", "a.sk"]).success();
        assert_eq!([folder.read("a.sk"), folder.read("b.sk")], ["type t\n", "type t\n"]);
        assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2);
    }
}

#[cfg(unix)]
#[test]
fn fmt_keeps_the_owner_and_the_mode() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
    let folder = Folder::with(&[("a.sk", "type  t")]);
    let path = folder.path("a.sk");
    // Only the administrator can give a file away. Anybody else tests with their own.
    let _ = chown(&path, Some(1234), Some(4321));
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    let identity = || path.metadata().map(|it| (it.uid(), it.gid(), it.mode())).unwrap();
    let before = identity();
    folder.skel(&["fmt", "a.sk"]).success();
    assert_eq!((folder.read("a.sk").as_str(), identity()), ("type t\n", before));
}

#[cfg(unix)]
#[test]
fn messages_show_control_characters_as_signs() {
    let folder = Folder::with(&[("\x1b[2J.sk", "val x : t = y (* \x1b[31m \u{9b} *)")]);
    for arguments in [["check", "\x1b[2J.sk"], ["check", "\x1b[2Jmissing"], ["fmt", "\x1b[2Jx"]] {
        let error = folder.skel(&arguments).failure(1);
        assert!(error.contains("␛[2J") && !error.contains(['\x1b', '\u{9b}']), "{error:?}");
    }
}

#[test]
fn a_generated_package_suits_the_workspace_around_it() {
    let app = "[package]\nname = 'app'\nedition = '2024'\n[lib]\npath = 'lib.rs'\n";
    let user = format!("{app}[dependencies]\ndouble.path = '../crates/double'\n");
    let cases = [
        ("members = ['crates/*']", app, true),
        ("members = ['./crates/double/']", app, true),
        ("members = ['app']", &user, true),
        ("members = ['app']", app, false),
        ("members = ['app', 'crates/*']\nexclude = ['crates/double']", app, false),
    ];
    for (workspace, app, is_member) in cases {
        let root = format!("[workspace]\nresolver = '3'\n{workspace}\n");
        let files = [("double.sk", DOUBLE), ("Cargo.toml", &root), ("app/Cargo.toml", app)];
        let folder = Folder::with(&files);
        folder.skel(&["rust", "double.sk", "-o", "crates/double"]).success();
        let members_seen_from = |place: &str| {
            let mut cargo = folder.command(env!("CARGO"));
            cargo.args(["metadata", "--no-deps", "--format-version=1", "--manifest-path", place]);
            let output = run(&mut cargo);
            assert_eq!(output.stderr, "", "{workspace}");
            output.json()["workspace_members"].to_string()
        };
        assert!(members_seen_from("crates/double/Cargo.toml").contains("double"));
        assert_eq!(members_seen_from("Cargo.toml").contains("double"), is_member, "{workspace}");
    }
}

#[cfg(unix)]
#[test]
fn certify_clears_the_folder_of_a_killed_run_but_not_of_a_live_one() {
    let locks = ["dead", "live"].map(|name| format!("tmp/skel-certificate-{name}/.lock"));
    let folder = Folder::with(&[("empty.sk", "type t"), (&locks[0], ""), (&locks[1], "")]);
    let held = fs::File::open(folder.path(&locks[1])).unwrap();
    held.lock().unwrap();
    let mut skel = folder.command(crate::support::SKEL);
    run(skel.env("TMPDIR", folder.path("tmp")).args(["certify", "empty.sk"])).success();
    let left = fs::read_dir(folder.path("tmp")).unwrap().map(|entry| entry.unwrap().file_name());
    assert_eq!(Vec::from_iter(left), ["skel-certificate-live"]);
}
