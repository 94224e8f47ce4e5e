//! A broken declaration costs only itself.

use std::path::Path;

use crate::analysis::{Analysis, Cache, lexemes};
use crate::front::load::tests::messages;
use crate::{Instance, Request, load, load_text};

const SOUND: &str = r#"
type name = string
type expr =
| Nil
| Var name
| Plus (expr, expr)
type state = (depth: int, last: expr)
type map<a> = list<(name, a)>
val empty<a> : map<a> = []
val not (s: state) : state = s <- (depth = 0)
val bind<a, b> ((x: a), (next: a -> b)) : b = next x
binder @ = bind
#counter sums
#token word = "[a-z]+"
hook size (s : state, e : expr) matching e : int =
| Nil -> s.depth
| Var _ -> 1
| Plus (a, b) ->
  #count sums;
  let n =@ size (not s, a) in
  n + size (s, b)
val start : state = (depth = 1, last = Plus (Nil, Var "x"))
val main (e: expr) : (int, map<expr>) = (size (start, e), empty)
#notation expr =
| x:word -> Var x
"#;

const WRONG: &str = "val wrong : int = \"one\"\n";
const CLASH: &str = "expected `int`, found `string`";

fn errors(files: &[(&str, &str); 2]) -> Vec<String> {
    let request = Request { instance: Instance::Beside, expression: None };
    let loaded = load(files, Path::new("a.sk"), &request);
    assert!(loaded.semantics.is_none());
    loaded.diagnostics.iter().map(|it| it.message().to_owned()).collect()
}

#[test]
fn a_syntax_error_hides_no_type_error() {
    let text = "val f (x: int) : int = let y = in x\nval g : string = f 1\nval h : int = f \"a\"";
    insta::assert_snapshot!(messages(text), @r#"
    error: expected a term, found `in`
      ┌─ semantics.sk:1:32
      │
    1 │ val f (x: int) : int = let y = in x
      │                                ^^

    error: expected `string`, found `int`
      ┌─ semantics.sk:2:18
      │
    2 │ val g : string = f 1
      │         ------   ^^^ this has type `int`
      │         │         
      │         expected because of this

    error: expected `int`, found `string`
      ┌─ semantics.sk:3:17
      │
    1 │ val f (x: int) : int = let y = in x
      │     - the function is declared here
    2 │ val g : string = f 1
    3 │ val h : int = f "a"
      │                 ^^^ this has type `string`
    "#);
}

#[test]
fn damage_anywhere_gives_syntax_errors_and_no_others() {
    assert_eq!(messages(SOUND), "");
    let (tokens, mut cache) = (lexemes(SOUND), Cache::default());
    let (mut broken, mut cascades) = (0, Vec::new());
    for (number, (token, _)) in tokens.iter().enumerate() {
        let (before, after) = (&SOUND[..token.start], &SOUND[token.end..]);
        let own = &SOUND[token.clone()];
        // Without its name a declaration cannot tell which uses it had.
        let names_something = ["type ", "val ", "hook ", "binder ", "#counter ", "#token ", "| "];
        let is_needed = names_something.iter().any(|word| before.ends_with(word))
            || after.starts_with(':')
            || own.starts_with('#');
        let deletion =
            (!is_needed).then(|| if before.ends_with('\n') { "" } else { " " }.to_owned());
        let addition = if number % 2 == 0 { format!(") {own}") } else { format!("{own} (") };
        for damage in [addition].into_iter().chain(deletion) {
            let text = format!("{WRONG}val last : int{before}{damage}{after}");
            let syntax = crate::syntax::parse(0, &text).1;
            if !syntax.is_empty() {
                let (files, path) = ([("a.sk", text.as_str())], Path::new("a.sk"));
                let analysis = Analysis::new(&files, path, Instance::None, &mut cache).unwrap();
                let others = analysis.diagnostics().iter().filter(|it| !syntax.contains(it));
                let others = Vec::from_iter(others.map(|it| it.message()));
                if others != [CLASH] {
                    cascades.push(format!(
                        "{:?}: {others:?}",
                        &text[..text.len() - after.len()].lines().last()
                    ));
                }
                broken += 1;
            }
        }
    }
    assert!(cascades.is_empty(), "{}", cascades.join("\n"));
    assert!(broken > tokens.len(), "{broken}");
}

#[test]
fn a_wrong_keyword_costs_one_message() {
    let keywords = [
        ("type expr", "tpye expr"),
        ("val not", "let not"),
        ("val start", "start"),
        ("#counter", "#countr"),
    ];
    for (right, wrong) in keywords {
        let text = format!("{WRONG}{}", SOUND.replace(right, wrong));
        assert_eq!(load_text(&text).diagnostics.len(), 2, "{}", messages(&text));
    }
}

#[test]
fn a_missing_file_may_declare_anything() {
    let uses = "val f (m: map<t>) : b::u = let x =@ g (C, b::y) in #count n; x.field\n";
    for (import, error) in [
        ("open b", "cannot find the module `b`"),
        ("#include \"b.sk\"", "cannot find `b.sk`"),
        ("opn b", "expected a declaration, found `opn`"),
    ] {
        let text = format!("{import}\n{uses}{WRONG}");
        assert_eq!(errors(&[("a.sk", &text), ("other.sk", "")]), [error, CLASH]);
    }
    let required = "require b\nval f : b::t = b::g C\nval h : int = unknown";
    assert_eq!(
        errors(&[("a.sk", required), ("other.sk", "")]),
        ["cannot find the module `b`", "unknown term `unknown`"]
    );
}

#[test]
fn an_import_or_an_instance_is_checked_beside_a_broken_file() {
    let user = format!("open b\nval x : t = B zero\n{WRONG}");
    let found =
        errors(&[("a.sk", &user), ("b.sk", "type t = | A (int, | B int\n(* val zero : int")]);
    assert_eq!(found, [CLASH, "this comment is never closed"]);
    let instance = format!("type t = int\nval f (x: t) : t = x\n{WRONG}");
    let found = errors(&[("a.sk", "type t\nval f : t -> "), ("a.impl.sk", &instance)]);
    assert_eq!(found, ["expected a type, found the end of the declaration", CLASH]);
}
