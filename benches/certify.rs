//! Coq's time for a certificate: against a baseline, and as the semantics grows.

use crate::harness::{Bench, Cost, baseline};

const IMP: &str = include_str!("../semantics/languages/imp.sk");

pub fn run(bench: &Bench) {
    let certify = |name: &str, text: &str| {
        bench.measure(&mut bench.skel(&["certify", bench.write(name, text)]))
    };
    let one = certify("one.sk", &copies(1));
    bench.report("certify imp", &one);
    bench.report_growth("  against Coq on the prototype's certificate", &prototype(bench), &one);
    bench.report_growth(
        "  16 renamed copies in one file",
        &one,
        &certify("sixteen.sk", &copies(16)),
    );
    // These take minutes, so they run once.
    let [small, medium, large] = [50, 100, 200].map(|count| {
        bench.once(&mut bench.skel(&["certify", bench.write("rules.sk", &rules(count))]))
    });
    bench.report_growth("certify 100 rules of five premises, against 50", &small, &medium);
    bench.report_growth("  200 rules, against 50", &small, &large);
}

fn prototype(bench: &Bench) -> Cost {
    for name in ["Prelude.v", "Imp.v"] {
        let text = std::fs::read_to_string(baseline(&format!("certificate/{name}")));
        bench.write(name, &text.expect("the baseline can be read"));
    }
    bench.measure(&mut bench.command("sh", &["-c", "coqc -q Prelude.v && coqc -q Imp.v"]))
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
