//! One language in a monad of an environment, a state and exceptions, and with those passed by hand.

use crate::harness::Bench;
use crate::imp::build;

const SEMANTICS: [(&str, &str); 2] = [
    ("by_hand", include_str!("../tests/e2e/unfolding/plain.sk")),
    ("monadic", include_str!("../tests/e2e/unfolding/monadic.sk")),
];

/// Runs two to the `n` copies of a term that uses all three effects.
const MAIN: &str = r#"
val doubled ((e: expr), (n: int)) : expr = if n == 0 then e else doubled (Add (e, e), n - 1)
val main (n: int) : (result<int>, state) =
  let e = Try (Add (Tick, Throw (Var "x")), Add (Var "x", Num 1)) in
  start (Let ("x", Num 2, doubled (e, n)))
"#;

pub fn run(bench: &Bench) {
    let [by_hand, monadic] = SEMANTICS.map(|(name, text)| {
        let file = format!("{name}.sk");
        bench.write(&file, &(text.replace("val main", "val start") + MAIN));
        // It is absent on a first run.
        let _ = std::fs::remove_dir_all(bench.folder.join(name));
        bench.once(&mut bench.skel(&["rust", &file, "--unfold", "-o", name]));
        let (binary, _) = build(bench, name, name);
        let cost = bench.measure(&mut bench.command(binary, &["-e", "24"]));
        assert!(cost.output.contains(&(3 << 24).to_string()), "{}", cost.output);
        cost
    });
    bench.report("generated Rust, passed by hand", &by_hand);
    bench.report_growth("the same in a monad, with --unfold", &by_hand, &monadic);
}
