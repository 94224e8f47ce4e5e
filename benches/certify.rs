//! Coq's time for a certificate: as the semantics grows, and as a confirmed run does.

use crate::harness::{Bench, Cost};

const IMP: &str = include_str!("../semantics/languages/imp.sk");

/// Its path is pseudo-random, so that no part of its derivation repeats, and its store grows.
const WALK: &str = "
val walk ((rounds: int), (seed: int), (cells: store<int>)) : int =
  match (rounds, int_and (int_shift_right (seed, 16), 3)) with
  | (0, _) -> seed
  | (_, 0) -> let (more, _) = store_alloc (cells, seed) in walk (rounds - 1, seed + 70001, more)
  | (_, 1) -> walk (rounds - 1, int_xor (seed * 5, rounds), cells)
  | _ -> walk (rounds - 1, int_and (seed * 69069 + 1, 1073741823), cells)
  end
val main (rounds: int) : int = walk (rounds, 1, store_empty)";

pub fn run(bench: &Bench) {
    let certify = |name: &str, text: &str| {
        bench.measure(&mut bench.skel(&["certify", bench.write(name, text)]))
    };
    let one = certify("one.sk", &copies(1));
    bench.report("certify imp", &one);
    bench.report_growth(
        "  16 renamed copies in one file",
        &one,
        &certify("sixteen.sk", &copies(16)),
    );
    let (short, long) = (example(bench, 10_000), example(bench, 100_000));
    bench.report("confirm a run of 10,000 rule applications", &short);
    bench.report_growth("  ten times the run", &short, &long);
    // These take minutes, so they run once.
    let [small, medium, large] = [50, 100, 200].map(|count| {
        bench.once(&mut bench.skel(&["certify", bench.write("rules.sk", &rules(count))]))
    });
    bench.report_growth("certify 100 rules of five premises, against 50", &small, &medium);
    bench.report_growth("  200 rules, against 50", &small, &large);
}

/// Coq's time on `Examples.v` alone, for a run that applies one rule in each round.
fn example(bench: &Bench, rounds: usize) -> Cost {
    let program = bench.write("rounds.term", &rounds.to_string());
    let semantics = bench.write("walk.sk", WALK);
    bench.once(&mut bench.skel(&["coq", semantics, "--example", program, "-o", "walk"]));
    let coqc =
        |file: &str| bench.command("coqc", &["-q", "-Q", "walk", "Walk", &format!("walk/{file}")]);
    for file in ["Model.v", "Replay.v", "Definitions.v"] {
        bench.once(&mut coqc(file));
    }
    bench.measure(&mut coqc("Examples.v"))
}

/// `imp`, many times over, with the copy's number after each name.
fn copies(count: usize) -> String {
    let keywords = ["type", "val", "let", "in", "branch", "or", "end", "match", "with"];
    let is_outside_a_name = |letter: char| !letter.is_alphanumeric() && letter != '_';
    let mut text = String::new();
    for copy in 0..count {
        for piece in IMP.split_inclusive(is_outside_a_name) {
            let (word, rest) = piece.split_at(piece.trim_end_matches(is_outside_a_name).len());
            if word.is_empty() || keywords.contains(&word) {
                text += piece;
            } else {
                text += &format!("{word}_{copy}{rest}");
            }
        }
    }
    text
}

/// One procedure, each of whose rules makes four calls that need a new constructor.
fn rules(count: usize) -> String {
    let body = "let p = eval a in let q = eval a in let r = eval b in let s = eval b in f (p, s)";
    let constructors: String = (0..count).map(|number| format!("| C{number} (t, t)\n")).collect();
    let arms: String = (0..count).map(|number| format!("| C{number} (a, b) -> {body}\n")).collect();
    format!(
        "type v\nval f : (v, v) -> v\ntype t = | Leaf v\n{constructors}\
         val eval (x: t) : v = match x with | Leaf v -> v\n{arms}end\n"
    )
}
