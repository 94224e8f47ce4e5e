//! `skel fmt`, on files.

use std::fs;

use crate::support::Folder;

#[test]
fn check_writes_nothing_and_passes_once_the_file_is_formatted() {
    let name = "mes règles/l'été.sk";
    let folder = Folder::with(&[(name, "type  t=|A(* a *)")]);
    let refusal = folder.skel(&["fmt", "--check", name]).failure(1);
    assert_eq!(refusal, format!("error: {name} is not formatted\n"));
    assert_eq!(folder.read(name), "type  t=|A(* a *)");
    assert_eq!(folder.skel(&["fmt", name]).success(), "");
    assert_eq!(folder.read(name), "type t = | A (* a *)\n");
    folder.skel(&["fmt", "--check", name]).success();
}

#[test]
fn a_broken_file_is_left_alone_and_the_others_are_formatted() {
    let folder = Folder::with(&[("broken.sk", "type  T")]);
    folder.write("latin.sk", b"type  t (* caf\xe9 *)\r\ntype u");
    let errors = folder.skel(&["fmt", "broken.sk", "latin.sk"]).failure(1);
    assert!(
        errors.starts_with("error: expected a name, found `T`\n  ┌─ broken.sk:1:7\n"),
        "{errors}"
    );
    assert_eq!(folder.read("broken.sk"), "type  T");
    let latin = fs::read(folder.path("latin.sk")).unwrap();
    assert_eq!(latin, b"type t (* caf\xe9 *)\r\ntype u\r\n");
}

#[test]
fn a_missing_file_is_named() {
    let error = Folder::new().skel(&["fmt", "absent.sk"]).failure(1);
    assert!(error.starts_with("error: cannot read absent.sk: "), "{error}");
}

#[test]
fn a_derived_file_is_formatted() {
    let fields = ["list<string>"; 9].join(", ");
    let folder = Folder::with(&[("wide.sk", &format!("type t = | Wide ({fields})"))]);
    folder.skel(&["derive", "wide.sk", "-o", "derived.sk"]).success();
    folder.skel(&["fmt", "--check", "derived.sk"]).success();
}

#[test]
fn a_folder_is_formatted_and_carriage_returns_stay() {
    let folder =
        Folder::with(&[("p/a.sk", "type  t =\r|A (* a\rb *)\r\rtype u"), ("p/b.txt", "?")]);
    folder.skel(&["fmt", "p"]).success();
    assert_eq!(folder.read("p/a.sk"), "type t =\r| A (* a\rb *)\r\rtype u\r");
}

#[cfg(unix)]
#[test]
fn a_file_keeps_its_links_and_its_mode_and_a_read_only_one_is_refused() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::with(&[("a.sk", "type    t"), ("locked.sk", "type  u")]);
    let set_mode =
        |name, mode| fs::set_permissions(folder.path(name), PermissionsExt::from_mode(mode));
    set_mode("a.sk", 0o640).unwrap();
    fs::hard_link(folder.path("a.sk"), folder.path("hard.sk")).unwrap();
    symlink("a.sk", folder.path("soft.sk")).unwrap();
    folder.skel(&["fmt", "soft.sk"]).success();
    assert_eq!([folder.read("a.sk"), folder.read("hard.sk")], ["type t\n"; 2]);
    assert!(folder.path("soft.sk").is_symlink());
    assert_eq!(folder.path("a.sk").metadata().unwrap().permissions().mode() & 0o777, 0o640);

    set_mode("locked.sk", 0o444).unwrap();
    assert!(folder.skel(&["fmt", "locked.sk"]).failure(1).contains("read-only"));
    assert_eq!(folder.read("locked.sk"), "type  u");
}
