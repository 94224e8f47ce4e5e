//! The ten bundled languages: their constructors, their samples, and what sets each apart.

use std::path::Path;

use skel_lang::core::Origin;
use skel_lang::{Disk, Request};
use skel_transform::{Options, Style};

use crate::support::{MODES, REPOSITORY, skel};

/// A language, a program of `programs/`, and every result.
const SAMPLES: [(&str, &str, &str); 12] = [
    ("cbn", "unused.lam", r"\y. y"),
    ("cbn", "even.lam", r"\even. even"),
    ("cbv", "even.lam", r"\even. even"),
    (
        "cbv-choice",
        "coins.lam",
        "\\pair. pair (\\heads. heads) (\\heads. heads)\n\\pair. pair (\\tails. tails) (\\tails. tails)",
    ),
    ("cbv-fail", "recover.lam", r"\handled. handled"),
    ("arith", "answer.arith", "42"),
    ("imp", "sum.imp", "{i = 100, sum = 5050}"),
    ("imp-write", "counter.imp", "{i = 5, sum = 10}"),
    ("imp-let", "swap.imp", "{t = 0, x = 2, y = 1}"),
    ("imp-try", "break.imp", "{caught = true, i = 5}"),
    ("miniml", "fib.ml", "6765"),
    ("miniml", "squares.ml", "`Cons (1, `Cons (4, `Cons (9, `Nil ())))"),
];

fn path(name: &str) -> String {
    format!("{REPOSITORY}/semantics/languages/{name}")
}

/// The constructors of the types that procedures take apart: in the source, derived, derived
/// without reuse, and in the textbook style; then the machine's frames. No `Ret_p` is counted.
fn constructor_counts(language: &str) -> [usize; 5] {
    let loaded =
        skel_lang::load(&Disk, Path::new(&path(&format!("{language}.sk"))), &Request::default());
    let semantics = loaded.semantics.unwrap();
    let derive = |style, reuse| {
        let mut options = Options::new(reuse, Vec::new());
        options.style = style;
        skel_transform::derive(&semantics, &options).unwrap()
    };
    let ways = [(Style::Paper, true), (Style::Paper, false), (Style::Textbook, true)];
    let [(source, reusing), (_, without), (_, textbook)] = ways.map(|(style, reuse)| {
        let derivation = derive(style, reuse);
        let derived = derivation.semantics();
        let subjects = derivation
            .procedures()
            .iter()
            .map(|procedure| derived.constructors[procedure.ret].owner);
        let all: Vec<_> = subjects.flat_map(|ty| derived.constructors_of(ty)).collect();
        let written =
            all.iter().filter(|&&&id| derived.constructors[id].origin == Origin::Semantics);
        (written.count(), all.len() - derivation.procedures().len())
    });
    [source, reusing, without, textbook, derive(Style::Machine, true).frames().count()]
}

#[test]
fn the_manual_has_the_constructor_counts() {
    let manual = std::fs::read_to_string(format!("{REPOSITORY}/docs/languages.md")).unwrap();
    let languages = skel_semantics::all().iter().filter(|bundled| bundled.folder == "languages");
    let rows: Vec<String> = languages
        .map(|bundled| {
            let [source, derived, without_reuse, textbook, frames] =
                constructor_counts(bundled.name);
            let name = bundled.name;
            format!("| `{name}` | {textbook} | {frames} | {source} / {derived} / {without_reuse} |")
        })
        .collect();
    assert_eq!(rows.len(), 10);
    assert!(rows.iter().all(|row| manual.contains(row)), "{}", rows.join("\n"));
}

#[test]
fn every_sample_gives_its_results_in_every_mode() {
    for (language, program, results) in SAMPLES {
        for mode in MODES {
            let output = skel(
                &[&["run", language, &path(&format!("programs/{program}")), "--all"], mode]
                    .concat(),
            );
            assert_eq!(output.success().trim_end(), results, "{language} {mode:?}");
        }
    }
}

#[test]
fn each_language_has_its_own_behaviour() {
    for (language, program, result) in [
        ("cbn", r"(\x y. x) ((\a. a) (\b. b))", r"\y. (\a. a) (\b. b)"),
        ("cbv", r"(\x y. x) ((\a. a) (\b. b))", r"\y. \b. b"),
        ("cbv", r"(\x y. x (\x. x)) (λz. z)", r"\y. (\z. z) (\x. x)"),
        ("cbv-fail", r"(\x. x) fail", "fail"),
        ("cbv-fail", r"(\x y. try x catch fail) (\z. z)", r"\y. try \z. z catch fail"),
        ("arith", "-7 / 2 -1", "-5"),
        (
            "imp",
            "i := 0; while not (i = 10) do if i = 3 then skip else s := i + 1 end; i := i + 1 end",
            "{i = 10, s = 10}",
        ),
        ("imp-write", "y := (x <- 1) + (x <- x + x)", "{x = 2, y = 3}"),
        ("imp-let", "let x = 1 in y := x end", "{y = 1}"),
        ("imp-try", "x := 1; throw; x := 2", "uncaught {x = 1}"),
        ("miniml", "let x = 1 in let f = fun y -> x in let x = 2 in (f (), f)", "(1, <fun>)"),
    ] {
        assert_eq!(
            skel(&["run", language, "-e", program]).success().trim_end(),
            result,
            "{language}"
        );
    }
}

#[test]
fn wrong_programs_are_refused_or_stuck_or_endless() {
    for (language, program, status) in [
        ("cbn", r"\x. y", 1),
        ("cbv", r"\x. y", 1),
        ("cbv-choice", r"\x. x | y", 1),
        ("cbv-fail", "try fail catch y", 1),
        ("miniml", "let f = fun x -> f x in f", 1),
        ("arith", "1 / 0", 3),
        ("imp", "x := 1 + true", 3),
        ("imp", "x := y", 3),
        ("miniml", "match `A 1 with | `B x -> x end", 3),
        ("cbv", r"(\x y. y) ((\x. x x) (\x. x x))", 4),
    ] {
        let output = skel(&["run", language, "-e", program, "--fuel", "1000"]);
        assert_eq!(output.code, Some(status), "{language}: {program}: {output:?}");
    }
}

#[test]
fn a_huge_result_is_printed_with_sharing_and_means_the_same() {
    // A complete tree of 2^30 leaves, whose leftmost the last line picks.
    let tree = format!(
        r"let double = \t pair. pair t t in {}(\leaf. leaf){}",
        "double (".repeat(30),
        ")".repeat(30)
    );
    let shared = skel(&["run", "cbv", "-e", &tree]).success();
    assert!(shared.len() < 5000, "{} bytes", shared.len());
    let leftmost = format!("({shared}){}", r" (\left right. left)".repeat(30));
    assert_eq!(skel(&["run", "cbv", "-e", &leftmost]).success(), "\\leaf'. leaf'\n");
}
