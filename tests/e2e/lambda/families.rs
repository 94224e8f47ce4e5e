//! The closed formulas for the families of terms that `lambda-families` makes.

use super::reference::Term;
use super::{family, run};

/// Each length up to 6, with random bits of that length in quotes, and their Scott string.
fn strings(seed: u64) -> impl Iterator<Item = (u64, String, Term)> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..=6).map(move |length| {
        let bits: String = (0..length).map(|_| random.char('0'..='1')).collect();
        let scott = bits.chars().rfold("\\s0. \\s1. \\s2. s2".to_owned(), |rest, bit| {
            format!("\\s0. \\s1. \\s2. s{bit} ({rest})")
        });
        (length, format!("\"{bits}\""), Term::parse(&scott))
    })
}

/// The β-steps of a machine that tells two kinds apart, its peak of closures, and its value.
fn space_run(name: &str, program: &str) -> (u64, u64, Term) {
    let outcome = run(name, program);
    let [weak, strong, closures] = outcome.figures(["beta_w", "beta_nw", "closures"]);
    (weak + strong, closures, Term::parse(&outcome.result))
}

#[test]
fn call_by_need_is_exponential_on_t() {
    for n in 0..=6 {
        let (program, power) = (family(&format!("t {n}")), 1 << n);
        let (beta, sub) = (8 * power + n - 4, 12 * power - 7);
        assert_eq!(run("cbneed", &program).figures(["dB", "ls"]), [beta, sub]);
        assert_eq!(
            run("cbneed-lsc", &program).figures(["dB", "ls", "size"]),
            [beta, sub, 24 * power + 13 * n - 10]
        );
        assert_eq!(
            run("mad", &program).figures(["beta", "sub", "sea2"]),
            [beta, sub, 4 * power + n - 3]
        );
        assert_eq!(run("naive-kam", &program).figure("beta"), 10 * power - 6);
        assert_eq!(run("time-kam", &program).figure("heap"), 10 * power - 6);
    }
}

#[test]
fn skeletal_call_by_need_is_linear_on_t() {
    for n in [0, 1, 2, 3, 10, 64] {
        let program = family(&format!("t {n}"));
        let (beta, sk, ss) = (6 * n + 4, 7 * n + 4, 9 * n + 5);
        assert_eq!(run("skeletal-cbneed", &program).figures(["dB", "sk", "ss"]), [beta, sk, ss]);
        assert_eq!(
            run("skeletal-cbneed-lsc", &program).figures(["dB", "sk", "ss", "size"]),
            [beta, sk, ss, 23 * n + 14]
        );
        assert_eq!(
            run("skeletal-mad", &program).figures(["beta", "sk", "ss", "sea2"]),
            [beta, sk, ss, 5 * n + 1]
        );
    }
}

#[test]
fn flesh_makes_more_searches_than_betas_on_shared() {
    let program = family("shared 3");
    assert_eq!(run("mad", &program).figures(["beta", "sub", "sea2"]), [65, 123, 63]);
    assert_eq!(run("cbneed-lsc", &program).figure("size"), 230);
    assert_eq!(
        run("skeletal-mad", &program).figures(["beta", "sk", "ss", "sea2"]),
        [24, 27, 44, 25]
    );
    assert_eq!(run("skeletal-cbneed-lsc", &program).figure("size"), 98);
}

#[test]
fn only_the_naive_kam_needs_space_to_walk_a_string() {
    let identity = Term::parse("\\x. x");
    for (n, bits, _) in strings(1) {
        let [toy, by_value] = ["toy", "toyV"].map(|name| family(&format!("{name} {bits}")));
        assert_eq!(
            run("naive-kam", &toy).figures(["beta", "closures"]),
            [7 * n + 7, (28 << (2 * n)) - (8 << n)]
        );
        assert_eq!(space_run("space-kam", &toy), (7 * n + 7, 9, identity.clone()));
        assert_eq!(space_run("space-kam", &by_value), (8 * n + 7, 9, identity.clone()));
        assert_eq!(space_run("space-lam", &by_value), (8 * n + 7, 10, identity.clone()));
    }
}

#[test]
fn a_global_copy_takes_constant_space_and_a_local_one_linear() {
    for (n, bits, string) in strings(2) {
        for (name, machine, beta, closures) in [
            ("glCpy", "space-kam", 7 * n + 8, 11),
            ("glCpyV", "space-kam", 8 * n + 8, 11),
            ("glCpyV", "space-lam", 8 * n + 8, 12),
            ("loCpy", "space-kam", 22 * n + 23, n + 10),
            ("loCpy", "space-lam", 22 * n + 23, n + 10),
        ] {
            let found = space_run(machine, &family(&format!("{name} {bits}")));
            assert_eq!(found, (beta, closures, string.clone()), "{name} {bits} on {machine}");
        }
    }
}

#[test]
fn closures_explode_past_any_machine_word() {
    for n in [0, 1, 2, 5, 70] {
        let program = family(&format!("explosion {n}"));
        let naive = run("naive-kam", &program);
        assert_eq!(naive.figures(["beta", "sub"]), [2 * u64::from(n) + 3, 0]);
        assert_eq!(naive.peaks["closures"], 6 * 3_u128.pow(n));
        for machine in ["space-kam", "space-lam"] {
            assert_eq!(run(machine, &program).peaks["closures"], 4 << n);
        }
        assert!(run("shared-space-kam", &program).figure("cells") <= 2 * u64::from(n) + 4);
    }
}

#[test]
fn reference_counts_free_every_cell_that_is_left_behind() {
    let cells = |length| {
        let program = family(&format!("toy \"{}\"", "01".repeat(length)));
        run("shared-space-kam", &program).figure("cells")
    };
    assert_eq!(cells(200), cells(1));
}

#[test]
fn the_church_families_compute_what_they_say() {
    for (name, value) in
        [("power 5", "\\x0. x0"), ("even 0", "\\x0. \\x1. x1"), ("even 5", "\\x0. \\x1. x0")]
    {
        assert_eq!(run("mad", &family(name)).result, value);
    }
    assert_eq!(
        run("skeletal-mad", &family("nested 9")).figures(["beta", "sk"]),
        [2 * 9 + 1, 3 * 9 + 1]
    );
}
