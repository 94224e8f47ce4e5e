//! Reading and printing take time in proportion to the program.

use crate::harness::Bench;

const IDENTITY: &str = r#"
type term = | Var string | Lam (string, term) | App (term, term)
#notation term =
| 0 "\\" x ". " body[x] -> Lam (x, body)
| left 1 f a -> App (f, a)
| ^x -> Var x
val main (t: term) : term = t
"#;

/// At each letter, the class `long` looks to the end of the program, and is not taken.
const FAR_SIGHTED: &str = r#"
type program = | Short list<string> | Long string
#token short = "a"
#token long = "a+b"
#notation program = | {xs:short} -> Short xs | "=" x:long -> Long x
val main (p: program) : program = p
"#;

pub fn run(bench: &Bench) {
    nesting(bench);
    let semantics = bench.write("far-sighted.sk", FAR_SIGHTED);
    let [small, large] = [100_000, 1_000_000].map(|length| {
        let program = bench.write("letters", &"a".repeat(length));
        bench.measure(&mut bench.skel(&["run", semantics, program]))
    });
    bench.report_growth("token classes, ten times the length", &small, &large);
}

fn nesting(bench: &Bench) {
    let semantics = bench.write("identity.sk", IDENTITY);
    for (label, options, [start, level, middle, end]) in [
        ("notation", &[][..], [r"\f. ", "f (", "f", ""]),
        ("constructors", &["--terms"], [r#"Lam ("f", "#, r#"App (Var "f", "#, r#"Var "f""#, ")"]),
    ] {
        let [small, large] = [100_000, 1_000_000].map(|depth| {
            let text = [start, &level.repeat(depth), middle, &")".repeat(depth), end].concat();
            let program = bench.write("nested", &text);
            bench.measure(&mut bench.skel(&[&["run", semantics, program], options].concat()))
        });
        bench.report(&format!("{label}, a million deep"), &large);
        bench.report_growth(&format!("{label}, ten times the depth"), &small, &large);
    }
}
