//! Token classes, blanks, line ends and positions.

use insta::assert_snapshot;
use skel_runtime::text::Syntax::Notation;

use super::Language;

const SCRIPT: &str = r#"
    type program =
    | Whole string | Real string | Text string | Name string | Nothing
    | Get (program, string) | Sub (program, program) | Or (program, program) | Return program
    #token real = "[0-9]+([.][0-9]+)?"
    #token whole = 1 "[0-9]+"
    #token text = "'[^']*'"
    #token name = "[a-z_$]+[?]?"
    #comment "//"
    #notation program =
    | n:whole -> Whole n
    | r:real -> Real r
    | t:text -> Text t
    | x:name -> Name x
    | "nil" -> Nothing
    | 0 "return " e -> Return e
    | left 1 a " or " b -> Or (a, b)
    | left 2 a "-" b -> Sub (a, b)
    | 3 e "." x:name -> Get (e, x)
"#;

fn refusal(declarations: &str) -> String {
    let notation = r#"type program = | A #notation program = | "a" "," -> A"#;
    super::errors(&super::load(&format!("{declarations}\n{notation}")))
}

#[test]
fn a_class_gives_its_raw_text_and_the_longest_token_wins() {
    let script = Language::new(SCRIPT);
    for (text, meaning) in [
        ("1.05-007", r#"Sub (Real "1.05", Whole "007")"#),
        ("1.x", r#"Get (Whole "1", "x")"#),
        ("nil or nil? or orchid", r#"Or (Or (Nothing, Name "nil?"), Name "orchid")"#),
        ("return'\\ // x'// y", r#"Return (Text "'\\ // x'")"#),
        ("return1", r#"Return (Whole "1")"#),
        ("'a\r\nb\rc'", r#"Text "'a\nb\nc'""#),
    ] {
        assert_eq!(script.meaning(text), meaning);
        assert_eq!(script.meaning(&script.tidied(text)), meaning);
    }
}

#[test]
fn a_string_that_is_not_of_its_class_prints_as_a_string() {
    let script = Language::new(SCRIPT);
    for term in [r#"Name "nil""#, r#"Name "X""#, r#"Real "1""#, r#"Text "'\r'""#, r#"Name """#] {
        assert_eq!(script.written(term), term);
    }
}

#[test]
fn mistakes_name_the_classes() {
    let texts = ["a or$b", "a.nil", "1.", "a 'b'", "a.B"];
    assert_snapshot!(Language::new(SCRIPT).mistakes(&texts, Notation), @r#"
    a ⟦or$b⟧
        expected `or`, `-`, `.` or the end of the program, found `or$b`
    a.⟦nil⟧
        expected a name, found `nil`; `nil` is a keyword, so it cannot be a name
    1.⟦⟧
        expected a name, found the end of the program
    a ⟦'b'⟧
        expected `or`, `-`, `.` or the end of the program, found `'b'`
    a.⟦B⟧
        expected a name, found `B`
    "#);
}

#[test]
fn a_class_is_refused_where_it_is_declared() {
    let refusals = [
        r#"#token t = "[0-9]*""#,
        r#"#token t = "[0-9""#,
        r#"#token t = "^a""#,
        r#"#token t = "[a&&b]""#,
        r#"#token t = "[ab]*a[ab]{30}""#,
        "#token hex = \"[0-9a-f]+h\"\n#token name = \"[a-z]+\"",
        r#"#blank "\t+""#,
        r#"#blank "[ ,]+""#,
    ];
    assert_snapshot!(refusals.map(refusal).concat(), @r#"
    error: the token class `t` matches the empty text
      ┌─ semantics.sk:1:12
      │
    1 │ #token t = "[0-9]*"
      │            ^^^^^^^^
      │
      = it must take at least one character: write `+` for `*`, or drop a `?`

    error: the token class `t` is not a regular expression
      ┌─ semantics.sk:1:12
      │
    1 │ #token t = "[0-9"
      │            ^^^^^^ unclosed character class

    error: the token class `t` looks at the text around it
      ┌─ semantics.sk:1:12
      │
    1 │ #token t = "^a"
      │            ^^^^
      │
      = `^`, `$` and `\b` have no use here: a token is always matched whole

    error: the token class `t` matches no text
      ┌─ semantics.sk:1:12
      │
    1 │ #token t = "[a&&b]"
      │            ^^^^^^^^

    error: the token class `t` is too large
      ┌─ semantics.sk:1:12
      │
    1 │ #token t = "[ab]*a[ab]{30}"
      │            ^^^^^^^^^^^^^^^^
      │
      = counted repetitions, such as `{1,64}`, of wide classes are the usual cause

    error: the token classes `hex` and `name` both match "ah"
      ┌─ semantics.sk:2:15
      │
    1 │ #token hex = "[0-9a-f]+h"
      │              ------------ the other one
    2 │ #token name = "[a-z]+"
      │               ^^^^^^^^
      │
      = give the one that should win a higher level, as in `#token name = 1 "…"`

    error: a space must be blank
      ┌─ semantics.sk:1:8
      │
    1 │ #blank "\t+"
      │        ^^^^^ this does not match one
      │
      = `#blank` replaces all white space, and printing needs a space between words

    error: `,` is both blank and a token
      ┌─ semantics.sk:1:8
      │
    1 │ #blank "[ ,]+"
      │        ^^^^^^^ this matches it
    2 │ type program = | A #notation program = | "a" "," -> A
      │                                          ------------ this production could never be read
    "#);
}

#[test]
fn blanks_replace_white_space() {
    let language = Language::new(
        r#"type program = list<int> #blank "[ \n;]" #blank "(?s)/[*].*?[*]/"
           #notation program = | {numbers " /"} -> numbers"#,
    );
    assert_eq!(language.meaning("1;/ /* /* */ 2 /** 3\n*/ / 4\r\n"), "[1, 2, 4]");
    assert_eq!(language.schema.read(language.ty, "1\t", Notation).unwrap_err().range, 1..2);
}

#[test]
fn a_line_end_that_is_not_blank_is_a_token_where_it_can_come() {
    let language = Language::new(
        r##"type program = list<command>
           type command = | Call (string, list<string>) | Repeat (int, program)
           #blank "[ \t]+" #comment "#"
           #notation command =
           | f {arguments} -> Call (f, arguments)
           | "repeat " n " {\n" >{body "\n"} "\n}" -> Repeat (n, body)
           #notation program = | {commands "\n"} -> commands"##,
    );
    let text = "\n\na b # c\r\n \n# d\ne\rrepeat\n2 {\nf\nrepeat 3 {\n}\n}\n\n";
    assert_eq!(language.tidied(text), "a b\ne\nrepeat 2 {\n  f\n  repeat 3 {\n  }\n}");
    let ended = Language::new(
        r#"type program = list<int> #blank " "
           #notation ended : int = | n "\n" -> n #notation program = | {all:ended} -> all"#,
    );
    assert_eq!(ended.meaning("1\n2"), "[1, 2]");
    assert_snapshot!(ended.mistakes(&["1 2"], Notation), @r#"
    1 ⟦2⟧
        expected the end of the line, found `2`
    "#);
}

#[test]
fn a_position_is_that_of_the_next_token_or_of_the_end() {
    let language = Language::new(
        r#"type program = | Name (int, int, string) | Add (program, int, int, program) | Call (program, list<program>, int, int)
           #comment "(*" "*)"
           #notation program =
           | l:line c:column x -> Name (l, c, x)
           | left 1 a l:line c:column " + " / " plus also " b -> Add (a, l, c, b)
           | 2 f "(" {xs ", "} ")" l:line c:column -> Call (f, xs, l, c)"#,
    );
    let text = "(* λ *) é\r\n  plus\ralso f(\n) (* *)";
    let meaning = r#"Add (Name (1, 9, "é"), 2, 3, Call (Name (3, 6, "f"), [], 4, 2))"#;
    assert_eq!(language.meaning(text), meaning);
    assert_eq!(language.tidied(text), "é + f()");
}

/// Each of these takes many minutes if any search starts again at every token.
#[test]
fn tokens_that_look_far_ahead_are_read_in_linear_time() {
    let count = 100_000;
    let language = Language::new(
        r##"type program = | Short list<string> | Long string
           #token short = "[a1]" #token long = "[a1]+b" #blank " |[a1]+!"
           #notation program = | {xs:short} "b" -> Short xs | "#" x:long -> Long x"##,
    );
    for letter in ["a", "1"] {
        let tree = language.read(&(letter.repeat(count) + "b"), Notation);
        assert_eq!(tree.ids().len(), 2 * count + 2);
    }
    let lines = Language::new(
        r#"type program = | N (int, int) | Pow (program, program) | Ended program #blank " "
           #notation program =
           | c:column n -> N (c, n) | right 1 a "^" b -> Pow (a, b) | "[" e "\n]" -> Ended e"#,
    );
    for link in ["1\n^", "1^"] {
        assert_eq!(lines.read(&(link.repeat(count) + "1"), Notation).ids().len(), 4 * count + 3);
    }
}
