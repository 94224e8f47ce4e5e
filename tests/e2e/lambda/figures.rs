//! The rules and the traces of the machines, against the figures of their papers.

use insta::assert_snapshot;

use super::{family, run, run_with};
use crate::support::skel;

/// The name and the configuration of each line.
fn trace(semantics: &str, program: &str) -> String {
    let lines = skel(&["run", semantics, "-e", program, "--trace"]).success();
    let rows = lines.lines().filter(|line| line.contains(".sk:")).map(|line| {
        let words = Vec::from_iter(line.split_whitespace());
        [&words[1..2], &words[3..]].concat().join(" ").replace(['⟦', '⟧'], "")
    });
    Vec::from_iter(rows).join("\n")
}

#[test]
fn a_machine_has_a_rule_for_each_line_of_its_figure() {
    for (name, figure) in [
        ("mad", "sea₁ β sea₃ sub sea₂ final"),
        ("skeletal-mad", "sea₁ β sea₃ sk sea₂ ss final"),
        ("naive-kam", "sea β sub final"),
        ("space-kam", "sea_v sea_¬v β_¬w β_w sub final"),
        ("shared-space-kam", "sea_v sea_¬v β_¬w β_w sub final"),
        ("time-kam", "sea_v sea_¬v β sub final"),
        ("space-lam", "sea ret β_¬w β_w sub final"),
        ("marking", "final pr1 pr2 pr3 ab1 ab2 ab3"),
        ("cbpv", "Lam Ret Force Letin App Seq Pseq"),
        (
            "cek",
            "Var Let KLet Lam App KApp₀ KApp₁ Prod KProd₀ KProd₁ Zro KZro Fst KFst KLookup Left KLeft \
             Right KRight Case KCase-Left KCase-Right Done",
        ),
    ] {
        let text = skel(&["rules", name, "--procedures"]).success();
        let names = text.lines().filter_map(|line| line.rsplit_once("─ ")?.1.split(' ').next());
        assert_eq!(Vec::from_iter(names).join(" "), figure, "{name}");
    }
}

#[test]
fn a_name_is_typeset_with_its_subscript() {
    let latex = skel(&["rules", "space-kam", "--procedures", "--format", "latex"]).success();
    assert!(latex.contains(r"\inferrule[sea$_{\mbox{\scriptsize\upshape v}}$"), "{latex}");
}

#[test]
fn the_bookkeeping_of_a_machine_is_not_in_its_table() {
    let text = skel(&["rules", "naive-kam", "--style", "machine", "--procedures", "--fragment"]);
    assert_snapshot!(text.success(), @r"
    sea    ⟨t u, e, stack⟩        →  ⟨t, e, (u, e) · stack⟩   (sea += 1)
    β      ⟨λx. t, e, c · stack⟩  →  ⟨t, [x ← c] · e, stack⟩   (beta += 1)
    final  ⟨λx. t, e, ε⟩          →  return ⟨λx. t, e⟩
    sub    ⟨x, e, stack⟩          →  ⟨u, e', stack⟩   (sub += 1)
                                       if lookup(e, x) = (u, e')
    ");
    assert_snapshot!(trace("naive-kam", r"(\x. x) (\y. y)"), @r"
    start (\x. x) (\y. y) | ε | ε
    sea \x. x | ε | (\y. y, ε) · ε
    β x | [x ← (\y. y, ε)] | ε
    sub \y. y | ε | ε
    final Ret_run (\y. y, ε) | ε | ε
    ");
}

#[test]
fn the_mad_renames_at_sub_and_not_at_beta() {
    let lines = trace("mad", r"(\x. x x) (\z. z)");
    assert_snapshot!(Vec::from_iter(lines.lines().take(6)).join("\n"), @r"
    start ε | (\@0. @0 @0) (\@1. @1) | ε | {}
    sea₁ ε | \@0. @0 @0 | \@1. @1 : ε | {}
    β ε | @0 @0 | ε | {@0 = \@1. @1}
    sea₁ ε | @0 | @0 : ε | {@0 = \@1. @1}
    sub ε | \@2. @2 | @0 : ε | {@0 = \@1. @1}
    β ε | @2 | ε | {@0 = \@1. @1, @2 = @0}
    ");
}

#[test]
fn beta_takes_no_more_calls_in_a_larger_body() {
    let n = 2000;
    let names = String::from_iter((0..n).map(|number| format!(" x{number}")));
    let program = format!(r"(\{names}. (\d w. w) ({names})){}", r" (\y. y)".repeat(n));
    for name in ["mad", "skeletal-mad", "cbneed", "skeletal-cbneed"] {
        // Rebuilding the body at each β takes n²/2 calls.
        let outcome = run_with(name, &program, &["--fuel", &(100 * n).to_string()]);
        assert_eq!(outcome.result, r"\x0. x0");
    }
}

#[test]
fn an_application_has_brackets_under_a_substitution() {
    let lines = trace("cbneed-lsc", r"(\x. x x) (\z. z)");
    assert_eq!(lines.lines().nth(2), Some(r"nd.ls ((\x0. x0) @0)[@0 ← \x0. x0] | next @1"));
}

#[test]
fn marking_shows_marks_and_arrows() {
    assert_snapshot!(trace("marking", r"\x y. z z x (y z)"), @r"
    start λx. λy.↑ z z x [ y z ]
    pr3 λ°x.↑ λy. z z x°↑ [ y z ]
    pr2 λ°x.↑ λy. z z ∘↑ x° [ y z ]
    pr1 λ°x.↑ λy. z z ∘ x° ∘↑ [ y z ]
    pr3 λ°x.↑ λ°y.↑ z z ∘ x° ∘ [ y°↑ z ]
    pr1 λ°x.↑ λ°y.↑ z z ∘ x° ∘ [ y° ∘↑ z ]
    ab2 λ°x.↑ λ°y.↑ z z ∘ x° ∘ [ y° ∘ z ]
    ab3 λ°x.↑ λ°y. z z ∘ x° ∘ [ y° ∘ z ]
    final Ret_run (λ°x.↑ λ°y. z z ∘ x° ∘ [ y° ∘ z ])
    ");
}

#[test]
fn the_naive_and_the_time_kam_have_bits_on_request() {
    // Five constructors take 3 bits. After β, the state is x, [x ← (λy. y, ε)].
    let program = r"(\x. x) (\y. y)";
    let bits = |name, program| run_with(name, program, &["--peak", "bits"]).figure("bits");
    assert_eq!(bits("naive-kam", program), 3 * 3);
    // The state and its one cell have two pointers of 1 bit each into the heap.
    assert_eq!(bits("time-kam", program), 3 * 3 + 4);
    assert!(!run("naive-kam", program).peaks.contains_key("bits"));

    let toy = family("toy \"0110\"");
    assert_eq!(bits("space-kam", &toy), 90);
    assert_eq!(bits("time-kam", &toy), 36 * (6 + 2 * 6) + 35 * 6);
    assert!((7040 * 6..2 * 7040 * 6).contains(&bits("naive-kam", &toy)));
}
