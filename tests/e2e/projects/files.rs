//! Folders, includes and imports by path.

use std::fs;

use crate::support::{Folder, SKEL, run};

const EVEN: &str = "val even (n: nat) : bool = match n with | Z -> True | S m -> odd m end
    val main (n: nat) : bool = even n";
const ODD: &str = "type nat = | Z | S nat
    val odd (n: nat) : bool = match n with | Z -> False | S m -> even m end";

#[test]
fn a_folder_is_one_semantics_for_every_verb() {
    let folder = Folder::with(&[("p/even.sk", EVEN), ("p/odd.SK", ODD), ("p/.#odd.sk", "?")]);
    assert_eq!(folder.skel(&["run", "p", "-e", "S (S Z)", "--small-step"]).success(), "True\n");
    let inside = run(folder.command(SKEL).current_dir(folder.path("p")).args(["rules", "."]));
    assert_eq!(inside.success(), folder.skel(&["rules", "p/"]).success());
    for [verb, output] in [["rust", "crate"], ["coq", "proofs"], ["derive", "p/small.sk"]] {
        folder.skel(&[verb, "p", "-o", output]).success();
        folder.skel(&[verb, "p", "-o", output, "--check"]).success();
    }
    folder.write("p/more.sk", "type more = | More");
    folder.skel(&["derive", "p", "-o", "p/small.sk", "--check"]).failure(1);
}

#[test]
fn a_folder_has_its_instances_inside_or_beside_it() {
    let folder = Folder::with(&[
        ("p/a.sk", "val x : int"),
        ("p/b.sk", "val y : int val main (n: int) : int = n + x + y"),
        ("p.impl.sk", "val x : int = 1 val y : int = 2"),
    ]);
    let result = |more: &[&str]| folder.skel(&[&["run", "p", "-e", "0"], more].concat()).success();
    assert_eq!(result(&[]), "3\n");
    folder.skel(&["check", "p.impl.sk"]).success();
    folder.write("p/a.impl.sk", "#include \"a.sk\" val x : int = 10");
    folder.write("p/b.impl.sk", "val y : int = 20");
    assert_eq!(result(&[]), "30\n");
    folder.write("p/other.sk", "val x : int = 100 val y : int = 200");
    assert_eq!(result(&["--with", "p/other.sk"]), "300\n");
}

#[test]
fn the_files_of_a_folder_may_import_and_include_each_other() {
    let folder = Folder::with(&[
        ("p/a.sk", "require b require c val x : int = b::n + c::n + m + k"),
        ("p/b.sk", "#include \"d.sk\" val n : int = 1"),
        ("p/c.sk", "val n : int = 10"),
        ("p/d.sk", "val m : int = 100"),
        ("p/e.sk", "#include \"f.sk\""),
        ("p/f.sk", "val k : int = 1000"),
    ]);
    assert_eq!(folder.skel(&["eval", "p", "x"]).success(), "1111\n");
}

#[test]
fn an_included_file_is_read_once_into_the_same_scope() {
    let guarded =
        |name: &str, text: &str| format!("#ifndef {name}\n#define {name}\n{text}\n#endif");
    let folder = Folder::with(&[
        ("a.sk", &format!("#include \"lib/odd.sk\"\n#include \"lib/two.sk\"\n{EVEN}")),
        ("lib/odd.sk", &guarded("ODD_SK", &format!("#include \"two.sk\"\n{ODD}"))),
        ("lib/two.sk", &guarded("_two", "#include \"../lib/odd.sk\"\nval two : nat = S (S Z)")),
    ]);
    assert_eq!(folder.skel(&["eval", "a.sk", "(main two, odd two)"]).success(), "(True, False)\n");
}

#[test]
fn an_import_takes_a_path_from_the_importing_file() {
    let folder = Folder::with(&[
        ("mine/a.sk", r#"require "../common/my-base.sk" open "../common/more.sk""#),
        ("common/my-base.sk", "type t = | Only"),
        ("common/more.sk", "require my_base val only : my_base::t = Only"),
    ]);
    assert_eq!(folder.skel(&["eval", "mine/a.sk", "only == my_base::Only"]).success(), "True\n");
}

#[test]
fn bad_projects_get_clear_errors() {
    for (text, expected) in [
        ("#include \"b.sk\"", "a.sk includes b.sk includes a.sk"),
        ("#include \"a.sk\"", "`a.sk` includes itself"),
        ("#include \"no.sk\"", "there is no file no.sk"),
        ("#include \"empty\"", "cannot read empty: it is a folder"),
        ("#include \"\"", "error: "),
        ("#include <b.sk>", "`#include \"name.sk\"`"),
        ("require \"x/no.sk\"", "there is no file x/no.sk"),
        ("require x/no", "in quotes"),
        ("open \"./a.sk\"", "`a` imports itself"),
        ("#ifndef A type t #endif", "no `#define A` follows"),
        ("#ifndef A #define A type t", "it has no `#endif`"),
        ("#define A 1", "of the C preprocessor, only"),
        ("#ifdef A", "of the C preprocessor, only"),
        ("#include \"t.sk\" type t", "the type `t` is declared twice"),
    ] {
        let files = [("a.sk", text), ("b.sk", "#include \"a.sk\""), ("t.sk", "type t")];
        let folder = Folder::with(&files);
        fs::create_dir(folder.path("empty")).unwrap();
        let error = folder.skel(&["check", "a.sk"]).failure(1);
        assert!(error.contains(expected) && error.contains(".sk:1:"), "{text}: {error}");
    }
    let error = Folder::with(&[("p/notes.txt", "")]).skel(&["check", "p"]).failure(1);
    assert_eq!(error, "error: cannot read p: the folder has no .sk file\n");
}

#[test]
fn extensions_match_in_any_letter_case() {
    let folder = Folder::with(&[
        ("A.SK", "require b val x : int val main (n: int) : int = n + x + b::y"),
        ("A.Impl.SK", "val x : int = 1"),
        ("b.Sk", "val y : int = 2"),
    ]);
    assert_eq!(folder.skel(&["run", "A.SK", "-e", "0"]).success(), "3\n");
    folder.write("A.Impl.SK", "val x : bool = True");
    assert!(folder.skel(&["check", "A.Impl.SK"]).failure(1).contains("another type"));
}

#[test]
fn lines_that_end_in_a_carriage_return_are_counted() {
    let folder = Folder::with(&[("a.sk", "type t\r\rval x : u\r")]);
    assert!(folder.skel(&["check", "a.sk"]).failure(1).contains("a.sk:3:9"));
}

#[cfg(unix)]
#[test]
fn a_huge_or_endless_file_is_refused() {
    let folder = Folder::with(&[("a.sk", "open huge")]);
    fs::File::create(folder.path("huge.sk")).unwrap().set_len(8 << 30).unwrap();
    for command in ["check huge.sk", "check a.sk", "fmt huge.sk"] {
        let error = folder.skel(&Vec::from_iter(command.split(' '))).failure(1);
        assert!(error.contains("16 MiB"), "{command}: {error}");
    }
    let piped = |script: &str| run(folder.command("sh").args(["-c", script, SKEL]));
    assert!(piped("yes 'type t' | \"$0\" check /dev/stdin").failure(1).contains("16 MiB"));
    piped("echo 'type t' | \"$0\" check /dev/stdin").success();
}
