//! Each new function on its edge cases, and the library's names beside the user's.

use skel_lang::core::Builtin;

use super::GENERATED;
use crate::support::Folder;

/// An expression of type `string`, where `f` reads a float, and its value; `-` for no result.
const CASES: &[(&str, &str)] = &[
    (r#"fs (float_add (f "0.1", f "0.2"))"#, "0.30000000000000004"),
    (r#"fs (float_sub (f "1.05", f "1"))"#, "0.050000000000000044"),
    (r#"fs (float_mul (f "1e308", f "-10"))"#, "-inf"),
    (r#"fs (float_div (f "0", f "0"))"#, "NaN"),
    (r#"fs (float_rem (f "-7.5", f "2"))"#, "-1.5"),
    (r#"fs (float_neg (f "0"))"#, "-0.0"),
    (r#"fs (float_sqrt (float_abs (f "-2")))"#, "1.4142135623730951"),
    (r#"fs (float_add (float_floor (f "-1.5"), float_ceil (f "0.25")))"#, "-1.0"),
    (r#"fs (float_mul (float_round (f "2.5"), float_round (f "3.5")))"#, "8.0"),
    (r#"fs (float_pow (f "2", f "-1074"))"#, "5e-324"),
    (r#"fs (float_add (float_exp (float_sin (f "0")), float_log (float_cos (f "0"))))"#, "1.0"),
    (r#"float_to_fixed (float_atan2 (f "0", f "-1"), 4)"#, "3.1416"),
    (r#"float_to_fixed (f "1", -1)"#, "-"),
    (r#"fs (float_literal "3.141592653589793")"#, "3.141592653589793"),
    (r#"fs (float_literal "-1e999")"#, "-inf"),
    (r#"fs (float_literal "one")"#, "NaN"),
    (r#"fs (f "2.2250738585072011e-308")"#, "2.225073858507201e-308"),
    (r#"fs (f "1 ")"#, "-"),
    (r#"float_to_decimal (f "1e21")"#, "1000000000000000000000"),
    (r#"float_to_decimal (f "-0.0")"#, "-0"),
    ("fs (float_of_int 9007199254740993)", "9007199254740992.0"),
    ("fs (float_of_int (int_pow (2, 200) + int_pow (2, 147) + 1))", "1.6069380442589906e60"),
    ("fs (float_of_int (0 - int_pow (10, 400)))", "-inf"),
    (
        r#"int_to_string (float_to_int (f "-2.9") + float_to_int (f "1e22"))"#,
        "9999999999999999999998",
    ),
    (r#"int_to_string (float_to_int (f "inf"))"#, "-"),
    (r#"bs [float_eq (f "0", f "-0"), eq (f "0", f "-0"), lt (f "-0", f "0")]"#, "TFT"),
    (r#"let n = f "nan" in bs [float_eq (n, n), float_le (n, n), float_ge (n, f "1")]"#, "FFF"),
    (
        r#"let n = f "nan" in bs [eq (n, float_neg n), lt (f "inf", float_neg n), float_is_nan n]"#,
        "TTT",
    ),
    (r#"int_to_string (map_size {f "nan" = 1, f "-nan" = 2, f "0" = 3, f "-0" = 4})"#, "3"),
    ("int_to_string (int_pow (-3, 41))", "-36472996377170786403"),
    ("int_to_string (int_pow (-1, int_pow (10, 30) + 1) + int_pow (0, 0) + int_pow (0, 7))", "0"),
    ("int_to_string (int_pow (2, -1))", "-"),
    ("int_to_string (int_or (-8, 3))", "-5"),
    (
        r#"let Some n = int_of_string "-123456789012345678901" in int_to_string n"#,
        "-123456789012345678901",
    ),
    (
        r#"bs (list_map (["", "-", "1_0", "+-1", "1.0", "+07"], \s: string -> eq (int_of_string s, None)))"#,
        "TTTTTF",
    ),
    (r#"string_of_code_point (string_code_point ("aλ😀 and more", 2) + 1)"#, "😁"),
    (r#"int_to_string (string_code_point ("ab", 2))"#, "-"),
    ("string_of_code_point 55296", "-"),
    (r#"string_of_code_points (list_reverse (string_code_points "aλb"))"#, "bλa"),
    (r#"let Some at = string_find ("λλ=μ", "=") in int_to_string at"#, "2"),
    (r#"string_slice ("a long ascii text", 2, 6)"#, "long"),
    (r#"string_slice ("a long ascii text", 6, 2)"#, "-"),
    (r#"string_join (string_split (",a,,b,c", ","), "; ")"#, "; a; ; b; c"),
    (r#"string_replace ("aλb", "", ".")"#, "a.λ.b"),
    (r#"string_repeat (string_trim " \ta b\n", 2)"#, "a ba b"),
    (r#"string_repeat ("", int_pow (10, 30))"#, ""),
    (r#"string_concat (string_upper "aλ", string_lower "BΛ")"#, "AλbΛ"),
    (
        r#"bs [string_starts_with ("ab", "abc"), string_ends_with ("ab", "b"), string_has ("", "")]"#,
        "FTT",
    ),
];

pub fn semantics() -> String {
    let cases = CASES.iter().enumerate().map(|(at, (case, _))| format!("| {at} -> {case}\n"));
    format!(
        r#"type number = | Number float
        val f (text: string) : float = let Some x = float_of_string text in x
        val fs (x: float) : string = float_to_string x
        val letter (b: bool) : string = match b with | True -> "T" | False -> "F" end
        val bs (all: list<bool>) : string = string_join (list_map (all, letter), "")
        val case (n: int) : string = match n with {} end
        val from (n: int) : () =
          match lt (n, {}) with
          | True -> print_line (branch case n or "-" end); from (n + 1)
          | False -> ()
          end
        val main (numbers: list<number>) : list<number> = from 0; list_sort numbers"#,
        String::from_iter(cases),
        CASES.len()
    )
}

#[test]
fn each_function_gives_its_value_on_both_engines() {
    let report = GENERATED.agree("functions", &["functions.sk"], &["-e", "[]"]);
    let lines = Vec::from_iter(report["output"].as_str().unwrap().lines());
    assert_eq!(lines.len(), CASES.len());
    for (line, (case, expected)) in lines.iter().zip(CASES) {
        assert_eq!(line, expected, "{case}");
    }
}

#[test]
fn floats_are_read_and_printed_in_constructor_syntax() {
    let program = "[Number NaN, Number 1.05, Number 3, Number -0.0, Number (-inf), Number 1E+21]";
    let sorted = "[Number (-inf), Number (-0.0), Number 1.05, Number 3.0, Number 1e21, Number NaN]";
    for text in [program, sorted] {
        let report = GENERATED.agree("functions", &["functions.sk"], &["-e", text]);
        assert_eq!(report["results"][0], sorted);
    }
    let refused = GENERATED.run("functions", &["-e", "[Number x]"]).failure(1);
    assert!(refused.contains("expected a value of type `float`"), "{refused}");
}

#[test]
fn a_derived_file_still_uses_the_library() {
    let folder = Folder::with(&[("source.sk", &semantics())]);
    folder.skel(&["derive", "source.sk", "-o", "derived.sk"]).success();
    let [source, derived] = ["source.sk", "derived.sk"]
        .map(|file| folder.skel(&["run", file, "-e", "[Number 0.5]"]).success());
    assert_eq!(source, derived);
}

#[test]
fn the_users_own_float_and_print_stay_unspecified() {
    let text = "type float\nval print : string -> ()\nval fresh : () -> float
        val main (n: int) : float = std::print \"mine\"; print \"theirs\"; fresh ()";
    let folder = Folder::with(&[("own.sk", text)]);
    let output = folder.skel(&["run", "own.sk", "-e", "0"]);
    assert_eq!(output.stdout, "mine");
    assert!(output.failure(1).contains("reached `print`, which is unspecified"));
    folder.skel(&["rust", "own.sk", "-o", "own"]).success();
    let code = folder.read("own/src/semantics.rs");
    let (_, rest) = code.split_once("pub trait Primitives").unwrap();
    let (items, _) = rest.split_once("\n}").unwrap();
    assert_eq!((items.matches("fn ").count(), items.matches("type ").count()), (2, 1), "{items}");
}

#[test]
fn the_table_has_a_row_for_each_declaration_without_a_definition() {
    let library = include_str!("../../../skel-lang/library/std.sk");
    let declarations = library.lines().filter_map(|line| line.strip_prefix("val "));
    let names = declarations.filter_map(|line| {
        let (head, _) = line.split_once(" : ").filter(|(head, _)| !head.contains('('))?;
        head.split('<').next()
    });
    let rows = Builtin::ALL.iter().map(|row| row.name);
    assert_eq!(Vec::from_iter(names), Vec::from_iter(rows));
}
