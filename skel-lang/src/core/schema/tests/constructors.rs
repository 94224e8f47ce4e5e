//! Constructor syntax.

use insta::assert_snapshot;
use skel_runtime::text::Syntax::Constructors;

use super::Language;

const DATA: &str = "
    type nat = | Z | S nat
    type point = (x: int, y: int)
    type program =
    | Skip | Count nat | Number int | Text string | Pair (program, program) | Point point
    | Many list<program> | Table map<string, (int, int)> | Row array<int> | Maybe option<(int, int)>
    | Heap store<int> | Cell location<int> | Code (int -> int)
";

#[test]
fn every_shape_prints_as_it_is_read() {
    let language = Language::new(DATA);
    for text in [
        "Pair (Count (S (S Z)), Skip)",
        "Many [Number (-7), Number 123456789012345678901234567890, Many []]",
        r#"Text "a\"b\\c\n\t\u{1b}λ""#,
        "Point (x = 1, y = -2)",
        r#"Table {"a" = (1, 2), "b" = (3, 4)}"#,
        "Pair (Row [1, 2], Pair (Maybe (Some (1, 2)), Heap {}))",
    ] {
        assert_eq!(language.tidied(text), text);
    }
}

#[test]
fn other_spellings_read_alike() {
    let language = Language::new(DATA);
    for (text, tidy) in [
        (
            "\u{feff}((m::Pair(((Skip ())),\r\n\t(* a (* nested *) comment *)\u{a0}(Count (Z)))))",
            "Pair (Skip, Count Z)",
        ),
        ("Many (std::Cons<list<(a, b -> c)>> (Number -1, Nil<t>))", "Many [Number (-1)]"),
        ("Point (y = 2, x = (1))", "Point (x = 1, y = 2)"),
        ("Maybe (Some ((1, 2)))", "Maybe (Some (1, 2))"),
    ] {
        assert_eq!(language.tidied(text), tidy);
    }
    let digits = "1234567890".repeat(700);
    assert_eq!(language.tidied(&format!("Number -{digits}")), format!("Number (-{digits})"));
}

#[test]
fn mistakes_say_what_was_expected() {
    let texts = [
        "",
        "Count (S Skip)",
        "Count (S S Z)",
        "Count (z)",
        "Pair (Skip, Skip, Skip)",
        "Number",
        "Skip 1",
        "Text x",
        "Pair (Skip, Skip",
        "Pair (Skip,)",
        "Point (x = 1)",
        "Point (x = 1, x = 2)",
        "Point (x = 1, z = 2)",
        "Table {1}",
        r#"Table {"a" = (1, 2, 3)}"#,
        r#"Text "a"#,
        r#"Text "\q""#,
        "Skip (* open",
        "Cell 0",
        "Heap {0 = 1}",
        "Code f",
    ];
    assert_snapshot!(Language::new(DATA).mistakes(&texts, Constructors), @r#"
    ⟦⟧
        expected a value, found the end of the program
    Count (S ⟦Skip⟧)
        expected a value of type `nat`, found `Skip` of type `program`; `nat` is built with `Z` or `S`
    Count (S S ⟦Z⟧)
        expected `,` or `)`, found `Z`
    Count (⟦z⟧)
        expected a value of type `nat`, found `z`; `nat` is built with `Z` or `S`; did you mean `Z`?
    ⟦Pair⟧ (Skip, Skip, Skip)
        `Pair` takes 2 arguments, `(program, program)`, but has 3
    ⟦Number⟧
        `Number` takes an argument of type `int`, but has none
    ⟦Skip⟧ 1
        `Skip` takes no argument, but has 1
    Text ⟦x⟧
        expected a value of type `string`, found `x`; `string` is written in double quotes
    Pair (Skip, Skip⟦⟧
        expected `,` or `)`, found the end of the program
    Pair (Skip,⟦)⟧
        expected a value, found `)`
    Point ⟦(x = 1)⟧
        the field `y` is missing
    Point (x = 1, ⟦x⟧ = 2)
        the field `x` is given twice
    Point (x = 1, ⟦z⟧ = 2)
        `point` has no field `z`
    Table {⟦1⟧}
        expected an entry `key = value`, found `1`
    Table {"a" = ⟦(1, 2, 3)⟧}
        expected a value of type `(int, int)`, found `(1, 2, 3)`
    Text ⟦"⟧a
        this string has no closing quote
    Text "⟦\q⟧"
        unknown escape `\q`; the escapes are \n, \r, \t, \\, \" and \u{3bb}
    Skip ⟦(*⟧ open
        this comment has no closing `*)`
    Cell ⟦0⟧
        expected a value of type `location<int>`, found `0`; `location<int>` cannot be written in a program
    Heap ⟦{0 = 1}⟧
        expected a value of type `store<int>`, found `{0 = 1}`; `store<int>` can only be written empty, as `{}`
    Code ⟦f⟧
        expected a value of type `int_to_int`, found `f`; `int_to_int` cannot be written in a program
    "#);
}

#[test]
fn the_caret_counts_characters_and_lines_whatever_the_line_ends() {
    let language = Language::new(DATA);
    let text = "Many [\nText \"λ🦀\", Skpi]";
    let message = language.mistake(text, Constructors);
    assert_eq!(language.mistake(&text.replace('\n', "\r\n"), Constructors), message);
    assert_snapshot!(message, @r#"
    error: expected a value of type `program`, found `Skpi`
      ┌─ program:2:12
      │
    2 │ Text "λ🦀", Skpi]
      │             ^^^^
      │
      = `program` is built with `Skip`, `Count`, `Number`, `Text`, `Pair`, `Point`, `Many`, `Table`, `Row`, `Maybe`, `Heap`, `Cell` or `Code`
      = did you mean `Skip`?
    "#);
}

#[test]
fn an_enormous_line_is_cut_around_the_mistake() {
    let text = format!("Row [{0}oops, {0}0]", "1, ".repeat(100_000));
    assert_snapshot!(Language::new(DATA).mistake(&text, Constructors), @r"
    error: expected a value of type `int`, found `oops`
      ┌─ program:1:300006
      │
    1 │ …1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, oops, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1…
      │                                                              ^^^^
    ");
}

#[test]
fn settings_are_read_leniently() {
    let setting = |declarations: &str, text: &str| {
        let language = Language::new(declarations);
        let tree = language.schema.read_setting(language.ty, text);
        tree.map_or_else(|error| error.message, |tree| language.print(&tree, Constructors))
    };
    let policy = "type program = | LiveLru | Every int";
    assert_eq!(setting(policy, "live-lru"), "LiveLru");
    assert_eq!(setting(policy, "Every 3"), "Every 3");
    assert_eq!(setting(policy, "every"), "expected a value of type `program`, found `every`");
    assert_eq!(setting("type program = string", "a b"), r#""a b""#);
    assert_eq!(setting("type program = string", r#""a""#), r#""a""#);
}
