//! Reading and printing programs in the notation of their semantics.

use crate::rust::cargo::Batch;
use crate::support::{Folder, MODES};

/// A little of everything: classes, blanks, sorts, positions, optional parts and indentation.
pub const SCRIPT: &str = r#"
type stmt = | Say (int, option<string>) | Jump int | Label stmt | Block list<stmt>
#token text = "<[^>]*>"
#token label = "[$][a-z]+"
#blank "(?s)\\s+|/[*].*?[*]/"
#notation stmt =
| l:line "say " {t:text} ";" -> Say (l, t)
| "jump " ^to:label ";"      -> Jump to
| at:label ": " s[at]        -> Label s
| "{\n" >{body "\n"} "\n}"   -> Block body
val main (s: stmt) : stmt = s
"#;

pub const PROGRAM: &str = "$top: { say <a\r\nb>; /* /* */\r\n say; { jump $top; } }";

const DOUBLING: &str = r#"
type t = | L | N (t, t)
val big (n: int) : t = match n with | 0 -> L | _ -> let x = big (n - 1) in N (x, x) end
val main (n: int) : t = big n
"#;

#[test]
fn a_program_is_read_in_one_syntax_and_printed_in_either() {
    let folder = Folder::with(&[("s.sk", SCRIPT), ("p", PROGRAM)]);
    let tidy = "$aa: {\n  say <a\nb>;\n  say;\n  {\n    jump $aa;\n  }\n}\n";
    for mode in MODES {
        assert_eq!(folder.skel(&[&["run", "s.sk", "p"], mode].concat()).success(), tidy);
    }
    let term = folder.skel(&["run", "s.sk", "p", "--print-terms"]).success();
    let meaning = r#"Label (Block [Say (1, Some "<a\nb>"), Say (3, None), Block [Jump 0]])"#;
    assert_eq!(term.trim_end(), meaning);
    assert_eq!(folder.skel(&["run", "s.sk", "-e", &term, "--read-terms"]).success(), tidy);
    folder.write("P.TERM", &term);
    assert_eq!(folder.skel(&["run", "s.sk", "P.TERM"]).success(), tidy);
}

#[test]
fn generated_rust_reads_and_prints_as_the_direct_interpreter_does() {
    let folder = Folder::with(&[("script.sk", SCRIPT), ("doubling.sk", DOUBLING), ("p", PROGRAM)]);
    let members = ["script", "doubling"].map(|name| (name.to_owned(), vec![format!("{name}.sk")]));
    let batch = Batch::build("notations", folder, &members);
    for options in [&["p"][..], &["p", "--print-terms"], &["p", "--small-step"]] {
        assert_eq!(batch.agree("script", &["script.sk"], options)["status"], "done");
    }
    let mistake = batch.run("script", &["-e", "jump $nowhere;"]).failure(1);
    assert!(mistake.starts_with("error: the variable `$nowhere` is free"), "{mistake}");
    assert_eq!(batch.agree("doubling", &["doubling.sk"], &["-e", "60"])["status"], "limit");
}

#[test]
fn a_result_that_prints_nothing_takes_no_line() {
    let text = "type done = | Done #notation done = | -> Done val main (_: int) : done = Done";
    let folder = Folder::with(&[("s.sk", text)]);
    assert_eq!(folder.skel(&["run", "s.sk", "-e", "1"]).success(), "");
    assert_eq!(folder.skel(&["run", "s.sk", "-e", "1", "--terms"]).success(), "Done\n");
}

#[test]
fn a_huge_result_stops_at_the_memory_limit() {
    let joined = r#"#notation t = | "l" -> L | left 1 a "," b -> N (a, b)"#;
    // Each leaf is so long that no estimate sees what is coming.
    let wordy = format!(r#"#notation t = | "{}" -> L"#, "l".repeat(100_000));
    for (notation, depth) in [("", "60"), (joined, "60"), (&wordy, "16")] {
        let folder = Folder::with(&[("s.sk", &format!("{DOUBLING}{notation}"))]);
        let run = |options: &[&str]| {
            folder.skel(&[&["run", "s.sk", "-e", depth, "--memory", "40M"], options].concat())
        };
        for options in [&[][..], &["--all"], &["--small-step"]] {
            assert!(run(options).failure(4).contains("out of memory"));
        }
        assert_eq!(run(&["--json"]).json()["status"], "limit");
    }
    let hidden = format!(r#"{DOUBLING} #notation t = | "<tree>" -> N (_, _)"#);
    let folder = Folder::with(&[("s.sk", &hidden)]);
    assert_eq!(folder.skel(&["run", "s.sk", "-e", "60"]).success(), "<tree>\n");
    folder.skel(&["run", "s.sk", "-e", "60", "--terms"]).failure(4);
}

#[test]
fn a_huge_program_stops_at_the_memory_limit() {
    let folder = Folder::with(&[("s.sk", SCRIPT)]);
    // Neither is closed, so whatever read them to the end would fail in another way.
    folder.write("p", "{".repeat(4_000_000));
    folder.write("p.term", "(".repeat(4_000_000));
    for program in ["p", "p.term"] {
        let output = folder.skel(&["run", "s.sk", program, "--memory", "40M", "--json"]);
        assert_eq!((output.code, &output.json()["status"]), (Some(4), &"limit".into()));
    }
}
