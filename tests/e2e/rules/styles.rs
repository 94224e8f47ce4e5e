//! The rules of the textbook style and of the machine.

use insta::assert_snapshot;

use super::rules;
use crate::support::skel;

const COUNTING: &str = r#"
    type expr = | Num int | Add (expr, expr) | Twice expr | Raise
    type outcome = | Value int | Error
    #notation expr = | n -> Num n | left 1 a " + " b -> Add (a, b) | 2 "twice " a -> Twice a | "raise" -> Raise
    #counter sums
    val eval (e: expr) : outcome =
      match e with
      | Num n -> Value n
      | Raise -> Error
      | Twice a ->
        match eval a with
        | Error -> Error
        | Value m -> match eval a with | Error -> Error | Value n -> #count sums; Value (m + n) end
        end
      end"#;

#[test]
fn imp_has_the_rules_of_plotkin() {
    let text =
        skel(&["rules", "imp", "--style", "textbook", "--only", "exec", "--fragment"]).success();
    let conclusions = text.split("\n\n").take(8).map(|rule| rule.lines().last().unwrap().trim());
    assert_snapshot!(Vec::from_iter(conclusions).join("\n"), @r"
    ⟨s, skip⟩ →_exec ⟨s, ()⟩
    ⟨s, x := e⟩ →_exec ⟨s', x := e'⟩
    ⟨s, x := v⟩ →_exec ⟨s', ()⟩
    ⟨s, c1; c2⟩ →_exec ⟨s', c1'; c2⟩
    ⟨s, (); c2⟩ →_exec ⟨s, c2⟩
    ⟨s, if e then c1 else c2 end⟩ →_exec ⟨s', if e' then c1 else c2 end⟩
    ⟨s, if v then c1 else c2 end⟩ →_exec ⟨s, c1⟩
    ⟨s, if v then c1 else c2 end⟩ →_exec ⟨s, c2⟩
    ");
}

#[test]
fn a_value_is_marked_only_where_it_looks_like_its_term() {
    let text = skel(&["rules", "miniml", "--style", "textbook"]).success();
    for rule in ["env ⊢ expr → expr", "env ⊢ n → ⌊n⌋", "env ⊢ x → v", "env ⊢ m + e2 → m + e2'"]
    {
        assert!(text.lines().any(|line| line.trim() == rule), "no {rule} in {text}");
    }
    let terms = skel(&["rules", "miniml", "--style", "textbook", "--terms"]).success();
    assert!(terms.contains("env ⊢ Num n → Ret_eval (Int n)"), "{terms}");
}

#[test]
fn a_machine_is_a_table() {
    let text = rules(COUNTING, &["--style", "machine", "--fragment", "--hide-propagation"]);
    let rows = text.lines().map(|line| Vec::from_iter(line.split_whitespace()).join(" "));
    assert_snapshot!(Vec::from_iter(rows).join("\n"), @r"
    Num eval ⟨n, k⟩ → return ⟨Value n, k⟩
    Raise eval ⟨raise, k⟩ → return ⟨Error, k⟩
    Twice eval ⟨twice a, k⟩ → eval ⟨a, (□ ▷ twice a) · k⟩
    Twice1 return ⟨Value m, (□ ▷ twice a) · k⟩ → eval ⟨a, (twice □, m) · k⟩
    Twice2 return ⟨Value n, (twice □, m) · k⟩ → return ⟨Value i, k⟩ (sums += 1)
    if m + n = i
    ");
    let html = rules(COUNTING, &["--style", "machine", "--format", "html"]);
    let latex = rules(COUNTING, &["--style", "machine", "--format", "latex"]);
    assert_eq!(
        [html.matches("<tr>").count(), latex.matches("\n\\skeltransition{").count()],
        [7, 7]
    );
}

#[test]
fn outside_the_procedures_a_call_is_a_whole_run() {
    let main = |style| skel(&["rules", "imp", "--style", style, "--only", "main"]).success();
    assert!(main("textbook").contains("⟨{}, program⟩ →*_exec "), "{}", main("textbook"));
    assert!(
        main("machine").contains("exec ⟨{}, program, ε⟩ →* return ⟨m', ε⟩"),
        "{}",
        main("machine")
    );
}
