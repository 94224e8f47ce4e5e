//! Traces in the textbook style and on the machine.

use insta::assert_snapshot;

use crate::support::skel;

fn trace(semantics: &str, program: &str, options: &[&str]) -> Vec<String> {
    let lines = skel(&[&["run", semantics, "-e", program, "--trace"], options].concat()).success();
    lines.lines().filter(|line| line.contains(".sk:")).map(str::to_owned).collect()
}

fn configurations(lines: &[String]) -> String {
    let after_place = |line: &String| {
        line.split_once(".sk:").unwrap().1.split_once(' ').unwrap().1.trim().to_owned()
    };
    Vec::from_iter(lines.iter().map(after_place)).join("\n")
}

#[test]
fn a_value_has_brackets_where_a_term_would() {
    let lines = trace("miniml", "(fun x -> x) (`Some (1 + 1))", &["--style", "textbook"]);
    assert_snapshot!(configurations(&lines[4..]), @r"
    [] ⊢ <fun> `Some ⟦2⟧
    [] ⊢ <fun> ⟦(`Some 2)⟧
    [] ⊢ ⟦⟨[x ↦ `Some 2], x⟩⟧
    [] ⊢ ⟨[x ↦ `Some 2], ⟦`Some 2⟧⟩
    [] ⊢ ⟦`Some 2⟧
    ");
}

#[test]
fn a_machine_marks_the_frame_that_it_pushes() {
    assert_snapshot!(configurations(&trace("imp", "x := 1 + 2", &["--style", "machine"])), @r"
    exec    {} | x := 1 + 2 | ε
    eval    {} | ⟦1 + 2⟧ | ⟦(x := □)⟧ · ε
    eval    {} | ⟦1⟧ | ⟦(□ + 2)⟧ · (x := □) · ε
    return  {} | ⟦1⟧ | (□ + 2) · (x := □) · ε
    eval    {} | ⟦2⟧ | ⟦(1 + □)⟧ · (x := □) · ε
    return  {} | ⟦2⟧ | (1 + □) · (x := □) · ε
    return  {} | ⟦3⟧ | (x := □) · ε
    return  {x = ⟦3⟧} | ε
    ");
}

#[test]
fn a_lox_call_shows_no_generated_name() {
    let program = "fun f(n) { var m = n; while (m < 2) m = m + 1; return m; } print f(1);";
    for style in ["textbook", "machine"] {
        let text = configurations(&trace("lox", program, &["--style", style, "--width", "0"]));
        for generated in ["Ok", "Call1", "Arguments", "Function1", "Var1", "While"] {
            assert!(!text.contains(generated), "{generated} in {text}");
        }
    }
    let text = configurations(&trace("lox", program, &["--style", "textbook"]));
    assert!(text.contains("[] ⊢ print <fn f>(⟦1.0⟧)"), "{text}");
}

#[test]
fn a_call_with_no_place_in_its_term_stands_before_it() {
    let lines = trace("imp", "while false do skip end", &["--style", "textbook"]);
    assert_snapshot!(configurations(&lines[1..2]), @"{} | ⟦⟨false⟩ ▷₁ while false do skip end⟧");
}

#[test]
fn a_line_fits_its_width_and_keeps_its_change() {
    let program = "let rec f n = if n = 0 then 0 else n + f (n - 1) in f 12";
    let widest = |lines: &[String]| lines.iter().map(|line| line.chars().count()).max().unwrap();
    for style in ["textbook", "machine"] {
        let whole = trace("miniml", program, &["--style", style, "--width", "0"]);
        let narrow = trace("miniml", program, &["--style", style, "--width", "80"]);
        assert!(widest(&whole) > 200);
        assert_eq!(
            [widest(&trace("miniml", program, &["--style", style])), widest(&narrow)],
            [120, 80]
        );
        for (whole, narrow) in whole.iter().zip(&narrow) {
            assert_eq!(whole.matches('⟦').count(), narrow.matches('⟦').count(), "{narrow}");
        }
    }
    assert!(widest(&trace("miniml", program, &["--width", "110"])) <= 110);
}
