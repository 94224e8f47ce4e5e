//! Sorts of names, and printing that captures no variable.

use fastrand::Rng;
use insta::assert_snapshot;
use skel_runtime::text::Syntax::{Constructors, Notation};
use skel_runtime::text::{Node, Tree};

use super::Language;

/// Two sorts, with binders that are kept, dropped, repeated, in a pattern and after their scope.
const SORTED: &str = r#"
    type pattern = | Name string | Kind string | Text string | Both (pattern, pattern)
    type program =
    | Var int | Type int | Lam program | All program | App (program, program)
    | Fun (list<string>, program) | Take (pattern, program) | Where (program, string, program)
    SORT
    #notation pattern =
    | x -> Name x | "?" a:kind -> Kind a | s:quoted -> Text s | "<" b ", " a ">" -> Both (a, b)
    #notation program =
    | ^x -> Var x
    | "@" ^a:kind -> Type a
    | 0 "\\" x ". " t[x] -> Lam t
    | 0 "all " a:kind ". " t[a] -> All t
    | 0 "fun " {xs ", "} ". " t[xs] -> Fun (xs, t)
    | 0 "take " p ". " t[p] -> Take (p, t)
    | "{" t[x] " where " x " = " u "}" -> Where (t, x, u)
    | left 1 f a -> App (f, a)
"#;

fn sorted(declaration: &str) -> Language {
    Language::new(&SORTED.replace("SORT", declaration))
}

#[test]
fn each_sort_counts_its_own_binders() {
    let language = sorted("#sort kind");
    let meaning = "All (Lam (All (Lam (App (Var 1, Type 1)))))";
    assert_eq!(language.meaning(r"all a. \a. all b. \b. a @a"), meaning);
    assert_eq!(language.written(meaning), r"all k0. \x0. all k1. \x1. x0 @k0");
    assert_eq!(
        sorted(r#"#token kind = "'[a-z]+""#).written(meaning),
        r"all 'aa. \x0. all 'ac. \x1. x0 @'aa"
    );
    let mistakes = language.mistakes(&[r"\a. @a"], Notation)
        + &language.mistakes(&["Lam (Type 0)", r#"Take (Kind "a", Var 0)"#], Constructors);
    assert_snapshot!(mistakes, @r#"
    \a. @⟦a⟧
        the variable `a` is free; a program must be closed; the `a` that is bound here is of another sort
    Lam (Type ⟦0⟧)
        the variable `0` is free; a program must be closed; it is under 0 binders of its sort, and indices count from 0
    Take (Kind "a", Var ⟦0⟧)
        the variable `0` is free; a program must be closed; it is under 0 binders of its sort, and indices count from 0
    "#);
}

#[test]
fn a_binder_is_renamed_only_if_it_would_capture() {
    let language = sorted("#sort kind");
    for (term, text) in [
        (r#"Fun (["x"], Fun (["x"], Var 0))"#, "fun x. fun x. x"),
        (r#"Fun (["x"], Fun (["x"], Var 1))"#, "fun x. fun x1. x"),
        (r#"Fun (["x", "x", "x"], Var 1)"#, "fun x, x, x0. x"),
        (r#"Lam (Fun (["x0"], Var 1))"#, r"\x1. fun x0. x1"),
        (r#"Take (Both (Name "a", Both (Text "t", Name "b")), Var 1)"#, r#"take <<b, "t">, a>. b"#),
    ] {
        assert_eq!(language.written(term), text);
    }
}

/// A closed term in constructor syntax, under this many names of each sort.
fn random_term(random: &mut Rng, size: u32, [names, kinds]: [usize; 2]) -> String {
    let name = |random: &mut Rng| format!("{:?}", ["x", "x0", "x1", "k0"][random.usize(..4)]);
    let part = |random: &mut Rng, more: [usize; 2]| {
        random_term(random, size - 1, [names + more[0], kinds + more[1]])
    };
    match if size == 0 { 0 } else { random.u32(..8) } {
        0 if random.bool() => format!("Var {}", random.usize(..names)),
        0 => format!("Type {}", random.usize(..kinds)),
        1 => format!("Lam ({})", part(random, [1, 0])),
        2 => format!("All ({})", part(random, [0, 1])),
        3 => format!("Fun ([{}, {}], {})", name(random), name(random), part(random, [2, 0])),
        4 => {
            let [a, b, c, d] = [(); 4].map(|()| name(random));
            let pattern = format!("Both (Both (Name {a}, Kind {b}), Both (Text {c}, Name {d}))");
            format!("Take ({pattern}, {})", part(random, [2, 1]))
        }
        5 => {
            format!("Where ({}, {}, {})", part(random, [1, 0]), name(random), part(random, [0, 0]))
        }
        _ => format!("App ({}, {})", part(random, [0, 0]), part(random, [0, 0])),
    }
}

#[test]
fn random_terms_read_back_with_the_same_indices() {
    let nameless = |tree: &Tree| {
        let nodes = tree.postorder().map(|id| tree.node(id).clone());
        Vec::from_iter(nodes.filter(|node| !matches!(node, Node::String(_))))
    };
    let (language, mut random) = (sorted("#sort kind"), Rng::with_seed(4));
    for _ in 0..1000 {
        let term = format!("Lam (All ({}))", random_term(&mut random, 5, [1, 1]));
        let tree = language.read(&term, Constructors);
        let text = language.print(&tree, Notation);
        let again = language.read(&text, Notation);
        assert_eq!(nameless(&again), nameless(&tree), "{term} printed as {text}");
        assert!(language.read(&language.print(&again, Notation), Notation) == again, "{text}");
    }
}
