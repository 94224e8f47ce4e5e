//! What holds of every complete run, on random terms.

use super::random::{Fragment, programs};
use super::reference::{Strategy, Term, space_kam_peaks};
use super::{run, run_with};

const TERMS: usize = 40;

fn any_programs(seed: u64) -> impl Iterator<Item = String> {
    programs(seed, Fragment::Any, Strategy::ByName).take(TERMS)
}

#[test]
fn the_three_forms_of_call_by_need_agree() {
    for program in any_programs(1) {
        let [big, calculus, mad] = ["cbneed", "cbneed-lsc", "mad"].map(|name| run(name, &program));
        for other in [big, calculus] {
            assert_eq!(other.result, mad.result, "{program}");
            assert_eq!(other.figures(["dB", "ls"]), mad.figures(["beta", "sub"]), "{program}");
        }
        assert_eq!(mad.figures(["sea1", "sea2"]), mad.figures(["beta", "sea3"]), "{program}");
        let (_, by_name) = Term::parse(&program).evaluate(Strategy::ByName).unwrap();
        assert!(mad.figure("beta") <= by_name, "{program}");
    }
}

#[test]
fn the_three_forms_of_skeletal_call_by_need_agree() {
    for program in any_programs(2) {
        let [big, calculus, mad] = ["skeletal-cbneed", "skeletal-cbneed-lsc", "skeletal-mad"]
            .map(|name| run(name, &program));
        let [beta, sk, ss] = mad.figures(["beta", "sk", "ss"]);
        for other in [big, calculus] {
            assert_eq!(other.result, mad.result, "{program}");
            assert_eq!(other.figures(["dB", "sk", "ss"]), [beta, sk, ss], "{program}");
        }
        let [sea1, sea2, sea3] = mad.figures(["sea1", "sea2", "sea3"]);
        assert_eq!((sea1, sea2), (beta, sea3), "{program}");
        assert!(sea2 <= 2 * beta && sk <= ss && ss <= 3 * beta + 1, "{program}");
    }
}

#[test]
fn the_kams_are_weak_head_reduction() {
    for program in any_programs(3) {
        let (value, beta) = Term::parse(&program).evaluate(Strategy::ByName).unwrap();
        let [naive, space, time, shared] =
            ["naive-kam", "space-kam", "time-kam", "shared-space-kam"]
                .map(|name| run(name, &program));
        for machine in [&naive, &space, &time, &shared] {
            assert_eq!(Term::parse(&machine.result), value, "{program}");
        }
        assert_eq!(naive.figure("beta"), beta, "{program}");
        assert_eq!(space.figure("beta_w") + space.figure("beta_nw"), beta, "{program}");
        assert_eq!(time.figures(["beta", "heap"]), [beta, beta], "{program}");
        let searches = ["sea_v", "sea_nv", "sub"];
        assert_eq!(time.figures(searches), space.figures(searches), "{program}");
        assert_eq!(shared.counts, space.counts, "{program}");
        assert!((1..space.figure("closures")).contains(&shared.figure("cells")), "{program}");
    }
}

#[test]
fn the_cached_peaks_are_those_of_unshared_trees() {
    for program in any_programs(4) {
        let peaks = run("space-kam", &program).figures(["closures", "bits"]);
        assert_eq!(space_kam_peaks(&Term::parse(&program)), peaks.into(), "{program}");
    }
}

#[test]
fn the_lam_is_call_by_value_from_right_to_left() {
    for program in programs(5, Fragment::Any, Strategy::ByValue).take(TERMS) {
        let lam = run("space-lam", &program);
        let found = (Term::parse(&lam.result), lam.figure("beta_w") + lam.figure("beta_nw"));
        assert_eq!(Some(found), Term::parse(&program).evaluate(Strategy::ByValue), "{program}");
    }
}

#[test]
fn the_lam_follows_the_kam_when_every_argument_is_a_value() {
    for program in programs(6, Fragment::Deterministic, Strategy::ByName).take(TERMS) {
        let [kam, lam] = ["space-kam", "space-lam"].map(|name| run(name, &program));
        let [weak, strong, sub, sea_v, closures] =
            kam.figures(["beta_w", "beta_nw", "sub", "sea_v", "closures"]);
        assert_eq!(
            lam.figures(["beta_w", "beta_nw", "sea", "ret", "sub"]),
            [weak, strong, weak + strong, weak + strong, sub + sea_v],
            "{program}"
        );
        assert!((closures..=closures + 1).contains(&lam.figure("closures")), "{program}");
    }
}

#[test]
fn the_derived_call_by_need_semantics_count_the_same() {
    for program in any_programs(7).take(10) {
        for name in ["cbneed", "skeletal-cbneed"] {
            let big = run(name, &program);
            for options in [&["--small-step"][..], &["--small-step", "--no-reuse"]] {
                let small = run_with(name, &program, options);
                assert_eq!((&small.result, &small.counts), (&big.result, &big.counts), "{program}");
                assert!(small.steps > Some(big.figure("dB")), "{program}");
            }
        }
    }
}

#[test]
fn coq_certifies_the_derived_call_by_need_semantics() {
    for name in ["cbneed", "skeletal-cbneed"] {
        assert_eq!(
            crate::support::skel(&["certify", name]).success(),
            "finite_eval       no axiom\n\
             div_forever_eval  no axiom\n\
             infinite_eval     Classical_Prop.classic\n"
        );
    }
}
