//! What declared notations read, and how they print.

use insta::assert_snapshot;
use skel_runtime::text::Syntax::{Constructors, Notation};
use skel_runtime::text::{Node, TokenKind};

use super::{LAMBDA, Language, OPERATORS, STRATIFIED, VALUES};

const NAMELESS: &str = r#"
    type program = | Var int | Lam program | App (program, program) | Split (program, program)
    #notation program =
    | 0 "\\" x ". " t[x] -> Lam t
    | 0 "split " t " as " x y " in " u[x, y] -> Split (t, u)
    | left 1 f a -> App (f, a)
    | ^x -> Var x
"#;

#[test]
fn abstractions_reach_right_and_are_bracketed_as_arguments() {
    let lambda = Language::new(LAMBDA);
    assert_eq!(
        lambda.meaning("λf g.f λx.x g"),
        r#"Lam ("f", Lam ("g", App (Var "f", Lam ("x", App (Var "x", Var "g")))))"#
    );
    assert_eq!(lambda.tidied("λf.fλx.x f"), r"\f. f (\x. x f)");
    assert_eq!(
        lambda.tidied(r"let id = \x. x in ((id id) (id id))"),
        r"(\id. id id (id id)) (\x. x)"
    );
    assert_eq!(
        lambda.tidied("\u{feff}\\lets -- a\r\n\t(* b (* c *) *).\u{a0}lets"),
        r"\lets. lets"
    );
}

#[test]
fn sugar_that_comes_first_is_printed() {
    let several_binders = LAMBDA.replace("| x \". \" body[x] -> Lam (x, body)\n", "")
        + "| x \". \" body[x] -> Lam (x, body)";
    assert_eq!(Language::new(&several_binders).tidied(r"\x. \y. x (\z. z)"), r"\x y. x (\z. z)");
}

#[test]
fn levels_and_associativity_group_operands() {
    let language = Language::new(OPERATORS);
    for (text, meaning) in [
        ("1 - 2 - 3 * 4", "Sub (Sub (N 1, N 2), Mul (N 3, N 4))"),
        ("1 ** 2 ** 3", "Pow (N 1, Pow (N 2, N 3))"),
        ("1 * not 2 - 3", "Mul (N 1, Not (Sub (N 2, N 3)))"),
        ("1 -2", "Sub (N 1, N 2)"),
        ("-1 - - 2 - -3", "Sub (Sub (N (-1), Neg (N 2)), N (-3))"),
        ("1 @2! 3", "App (App (N 1, Fact (Deref (N 2))), N 3)"),
        ("if 1 then if 2 then 3 else 4", "When (N 1, If (N 2, N 3, N 4))"),
        ("{} {1; 2}", "App (Block [], Block [N 1, N 2])"),
    ] {
        assert_eq!(language.meaning(text), meaning);
    }
}

#[test]
fn only_needed_parentheses_are_printed() {
    let language = Language::new(OPERATORS);
    for (text, tidy) in [
        ("((a - b) - (c - (d * e)))", "a-b-(c-d*e)"),
        ("(a < b) < (c < d)", "(a<b)<(c<d)"),
        ("a * (not b)", "a*not b"),
        ("(a * (not b)) - c", "a*(not b)-c"),
        ("if a then (if b then c) else d", "if a then (if b then c) else d"),
        ("f (-1) (- x) (@y)", "f (-1) (-x) @y"),
        ("a - (-b)", "a- -b"),
        ("(case a of x => b) - (case c of) d", "(case a of x => b)-(case c of ) d"),
        (
            "case a of x => (case b of y => c) | z => d",
            "case a of x => (case b of y => c) | z => d",
        ),
    ] {
        assert_eq!(language.tidied(text), tidy);
    }
    assert_eq!(
        Language::new(STRATIFIED).tidied("((1) + (2 * 3)) * (4 * 5) + 6"),
        "(1 + 2 * 3) * (4 * 5) + 6"
    );
    assert_eq!(Language::new(VALUES).tidied("(fun x -> (x, y)) (f (z))"), "(fun x -> x, y) (f z)");
}

#[test]
fn productions_may_share_a_prefix() {
    let language = Language::new(
        r#"type program = | Get string | Set (string, program) | Call (string, list<program>) | Rest (string, list<program>)
           | When (program, program) | If (program, program, program)
           #notation program =
           | x -> Get x
           | x " := " e -> Set (x, e)
           | f "(" {arguments ", "} ")" -> Call (f, arguments)
           | f "(" {arguments ", "} ", " "..." ")" -> Rest (f, arguments)
           | "if " c " then " t " end if" -> When (c, t)
           | "if " c " then " t " else " e " end if" -> If (c, t, e)"#,
    );
    let text = "if f() then if g(a, b, ...) then x := y end if else h(x := z, w) end if";
    assert_eq!(language.tidied(&text.replace(' ', "\n ")), text);
}

#[test]
fn a_map_is_a_repetition_of_entries() {
    let language = Language::new(
        r#"type program = map<string, int>
           #notation entry : (string, int) = | x " ↦ " n -> (x, n)
           #notation program = | "[" {entries:entry ", "} "]" -> entries"#,
    );
    assert_eq!(language.meaning("[a↦1, b↦-2]"), r#"{"a" = 1, "b" = -2}"#);
    assert_eq!(language.written(r#"{"a" = 1, "no name" = 2}"#), r#"[a ↦ 1, "no name" = 2]"#);
    assert_eq!(language.written("{}"), "[]");
}

#[test]
fn names_become_indices_and_back() {
    let nameless = Language::new(NAMELESS);
    assert_eq!(
        nameless.meaning(r"\p. split p as a p in p a"),
        "Lam (Split (Var 0, App (Var 0, Var 1)))"
    );
    assert_eq!(
        nameless.written("Lam (Split (Lam (Var 1), App (Var 2, Var 0)))"),
        r"\x0. split \x1. x0 as x1 x2 in x0 x2"
    );
    let open = Language::new(&format!("{NAMELESS} #open_programs"));
    assert_eq!(open.meaning(r"a (\x. b a)"), "App (Var 0, Lam (App (Var 2, Var 1)))");
}

#[test]
fn a_kept_name_never_captures_an_index() {
    let language = Language::new(
        &NAMELESS.replace("Lam program", "Lam (string, program)").replace("Lam t", "Lam (x, t)"),
    );
    assert_eq!(language.written(r#"Lam ("a", Lam ("a", App (Var 1, Var 0)))"#), r"\a. \x1. a x1");
}

#[test]
fn a_repetition_or_a_pattern_binds_all_its_names() {
    let language = Language::new(
        r#"type pattern = | Name string | Both (pattern, pattern)
           type program = | Var int | Fun (list<string>, program) | Take (pattern, program)
           #notation pattern = | x -> Name x | "<" a ", " b ">" -> Both (a, b)
           #notation program = | ^x -> Var x | "fun " {xs} ". " t[xs] -> Fun (xs, t) | "take " p ". " t[p] -> Take (p, t)"#,
    );
    let text = "fun a b. take <c, <d, e>>. b";
    assert!(language.meaning(text).ends_with("Var 3))"));
    assert_eq!(language.written(&language.meaning(text)), text);
}

#[test]
fn a_free_variable_is_refused_in_both_syntaxes() {
    let (lambda, nameless) = (Language::new(LAMBDA), Language::new(NAMELESS));
    let mistakes = [
        lambda.mistakes(&[r"(\x. x) x", r"\first. frist", r"let f = f in f"], Notation),
        lambda.mistakes(&[r#"App (Lam ("x", Var "x"), Var "x")"#], Constructors),
        nameless.mistakes(&["Lam (App (Lam (Var 1), Var 1))", "Lam (Var -1)"], Constructors),
    ];
    assert_snapshot!(mistakes.concat(), @r#"
    (\x. x) ⟦x⟧
        the variable `x` is free; a program must be closed
    \first. ⟦frist⟧
        the variable `frist` is free; a program must be closed; did you mean `first`?
    let f = ⟦f⟧ in f
        the variable `f` is free; a program must be closed
    App (Lam ("x", Var "x"), Var ⟦"x"⟧)
        the variable `x` is free; a program must be closed
    Lam (App (Lam (Var 1), Var ⟦1⟧))
        the variable `1` is free; a program must be closed; it is under 1 binder, and indices count from 0
    Lam (Var ⟦-1⟧)
        the variable `-1` is free; a program must be closed; it is under 1 binder, and indices count from 0
    "#);
}

#[test]
fn mistakes_say_what_can_come_next() {
    let mistakes = [
        Language::new(LAMBDA).mistakes(&["", r"\x x", r"\in. x", r"(\x. x", r"\x. x)", r"\x. x $", r"\x. (* x", r#"Lam ("x", Var "x")"#], Notation),
        Language::new(OPERATORS).mistakes(&["1 < 2 < 3", "1 * ", "case a of x y"], Notation),
        Language::new(r#"type program = | Go string #notation program = | "while " x " do" -> Go x | x " := 0" -> Go x"#)
            .mistakes(&["whle x do", "while x od"], Notation),
    ];
    assert_snapshot!(mistakes.concat(), @r#"
    ⟦⟧
        expected a value of type `program`, found the end of the program; what can come here is an identifier, `\`, `λ`, `let` or `(`
    \x x⟦⟧
        expected an identifier or `.`, found the end of the program
    \⟦in⟧. x
        expected an identifier, found `in`; `in` is a keyword, so it cannot be an identifier
    (\x. x⟦⟧
        expected an identifier, `\`, `λ`, `let`, `(` or `)`, found the end of the program
    \x. x⟦)⟧
        expected an identifier, `\`, `λ`, `let`, `(` or the end of the program, found `)`
    \x. x ⟦$⟧
        expected an identifier, `\`, `λ`, `let`, `(` or the end of the program, found `$`
    \x. ⟦(*⟧ x
        this comment has no closing `*)`
    Lam (⟦"x"⟧, Var "x")
        expected a value of type `program`, found `"x"`; what can come here is an identifier, `\`, `λ`, `let` or `(`; this is constructor syntax: pass `--terms`, or name the file `*.term`
    1 < 2 ⟦<⟧ 3
        `<` cannot be chained; add parentheses
    1 *⟦⟧ 
        expected a value of type `program`, found the end of the program; what can come here is an identifier, a number, `if`, `case`, `not`, `-`, `@`, `{` or `(`
    case a of x ⟦y⟧
        expected `=>`, found `y`
    whle ⟦x⟧ do
        expected `:=`, found `x`; did you mean `while` for `whle`?
    while x ⟦od⟧
        expected `do`, found `od`
    "#);
}

#[test]
fn a_part_with_no_production_falls_back_to_constructors() {
    let language =
        Language::new(&OPERATORS.replace("| N int", "| Ret (int, program) | Wrap program | N int"));
    assert_eq!(
        language.written(r#"App (Wrap (Sub (N 1, N 2)), Sub (Ret (1, Neg (V "x")), V "if"))"#),
        r#"(Wrap (1-2)) (Ret (1, -x)-V "if")"#
    );
}

#[test]
fn a_production_with_a_wildcard_only_prints() {
    let language = Language::new(
        r#"type program = | N int | Sized (program, program, int) | Add (program, program)
           #notation program = | n -> N n | left 1 a "+" b -> Add (a, b) | left 1 a "+" b -> Sized (a, b, _)"#,
    );
    assert_eq!(
        language.written("Sized (Sized (N 1, N 2, 3), Sized (N 4, N 5, 3), 7)"),
        "1+2+(4+5)"
    );
    assert_eq!(language.meaning("1+2"), "Add (N 1, N 2)");
}

#[test]
fn an_earlier_production_overrides_that_of_an_included_notation() {
    let shared = r#"type program = | Let (string, term, program) | Term term
        #notation program = | "let " x " = " t " in " rest[x] -> Let (x, t, rest) | t -> Term t"#;
    let language = Language::new(&(LAMBDA.replace("program", "term") + shared));
    assert_eq!(
        language.meaning(r"let i = \x. x in i let j = i in j"),
        r#"Let ("i", Lam ("x", Var "x"), Term (App (Var "i", App (Lam ("j", Var "j"), Var "i"))))"#
    );
}

#[test]
fn a_marked_node_has_its_range_and_a_brief_text_is_cut() {
    let Language { schema, ty } = &Language::new(OPERATORS);
    let tree = schema.read(*ty, "1 * (2 - 3) - 4", Notation).unwrap();
    let inner = tree.children(tree.children(tree.root())[0])[1];
    let (text, range) = schema.print_marked(&tree, *ty, Notation, inner);
    assert_eq!((&text[..], &text[range.unwrap()]), ("1*(2-3)-4", "(2-3)"));
    assert_eq!(schema.print_brief(&tree, *ty, Notation, 4), "1*(2…");
}

#[test]
fn a_metavariable_is_a_token_of_its_own() {
    let language = Language::new(STRATIFIED);
    let mut tree = language.read("1 + 2", Notation);
    let sum = tree.node(tree.root()).clone();
    let operands = ["e1", "e2"].map(|name| tree.add(Node::Metavariable(name.into()), &[]));
    tree.add(sum, &operands);
    let tokens = language.schema.tokens(&tree, language.ty, Notation);
    let tokens: Vec<_> = tokens.iter().map(|token| (token.kind, &token.text[..])).collect();
    let (variable, space) = (TokenKind::Metavariable, (TokenKind::Space, " "));
    assert_eq!(
        tokens,
        [(variable, "e1"), space, (TokenKind::Symbol, "+"), space, (variable, "e2")]
    );
}

#[test]
fn a_hole_that_nothing_can_fill_is_named() {
    let language = Language::new(
        r#"type program = | N int | B bool #notation program = | n -> N n | b -> B b"#,
    );
    assert_snapshot!(language.mistakes(&["true"], Notation), @r"
    ⟦true⟧
        expected a number, found `true`; `bool` has no notation, so no production with a hole of that type is read
    ");
}

#[test]
fn a_notation_that_a_program_cannot_use_reserves_no_word() {
    let language =
        Language::new(&format!(r#"{LAMBDA} type other = | T #notation other = | "t" -> T"#));
    assert_eq!(language.tidied(r"\t. t"), r"\t. t");
}

#[test]
fn a_notation_that_only_prints_may_repeat_the_operators_of_one_that_it_includes() {
    let printed = r#"type program = | Code code | Call (program, program, int) | Mark (program, int)
        #notation program = | t -> Code t | left 1 f a -> Call (f, a, _) | 2 t "*" -> Mark (t, _)"#;
    let language =
        Language::new(&(LAMBDA.replace("program", "code") + printed + " #open_programs"));
    let (identity, applied) = (r#"Code (Lam ("x", Var "x"))"#, r#"Code (App (Var "f", Var "y"))"#);
    assert_eq!(language.written(&format!("Call ({identity}, {applied}, 0)")), r"(\x. x) (f y)");
    assert_eq!(
        language.written(&format!("Call ({applied}, Mark ({applied}, 0), 0)")),
        "f y (f y)*"
    );
}

#[test]
fn a_quote_may_stand_before_a_name_and_be_part_of_one() {
    let language = Language::new(
        r#"type program = | In string | Out string | Both (program, program)
        #notation program = | x -> In x | "'" x -> Out x | left 1 a b -> Both (a, b)"#,
    );
    assert_eq!(language.tidied("'a b' ' c' 'd"), "'a b' 'c' 'd");
    assert_eq!(language.written(r#"Both (In "a", Out "b")"#), "a 'b");
}

#[test]
fn an_empty_list_has_no_space_where_a_notation_has_that_token() {
    let language = Language::new(
        r#"type program = | Empty | Held list<int> #notation program = | "[]" -> Empty"#,
    );
    assert_eq!(language.written("Held []"), "Held []");
}

#[test]
fn a_hole_is_bracketed_for_every_production_that_shares_it() {
    let language = Language::new(
        r#"type program = | A | When program | If (program, program) | Seq (program, program)
        #notation program =
        | "a" -> A
        | right 1 x "; " y -> Seq (x, y)
        | 2 "if t then " x -> When x
        | 3 "if t then " x " else " y -> If (x, y)"#,
    );
    assert_eq!(language.written("If (Seq (A, A), A)"), "if t then (a; a) else a");
    assert_eq!(
        language.written("If (If (A, When A), A)"),
        "if t then if t then a else (if t then a) else a"
    );
}

#[test]
fn a_minus_is_kept_from_a_number_only_where_it_would_be_its_sign() {
    let range = r#"type program = | N int | Range (program, program) | App (program, program)
        #notation program = | n -> N n | "[" a "-" b "]" -> Range (a, b)"#;
    let juxtaposed = format!("{range} | left 1 f a -> App (f, a)");
    assert_eq!(Language::new(range).written("Range (N 1, N 2)"), "[1-2]");
    assert_eq!(Language::new(&juxtaposed).written("Range (N 1, N 2)"), "[1- 2]");
}
