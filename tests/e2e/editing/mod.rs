//! `skel lsp`, spoken to as an editor does.

mod bad_input;
mod connection;
mod editor;
mod fixes;
mod projects;
mod reading;
mod renaming;
mod writing;

const NOTHING: [&str; 0] = [];

/// A semantics of three files. It has every kind of name.
const LANGUAGE: [(&str, &str); 3] = [
    (
        "lang.sk",
        "open terms

(** The values of the variables. *)
type state
(** Fails for a variable that [write] never set. *)
val read : (state, name) -> int
type outcome = (value: int, steps: int)
#counter sums

val bind<a, b> ((x: a), (next: a -> b)) : b = next x
binder @ = bind
#procedure eval

val eval ((s: state), (e: expr)) : int =
  match e with
  | Number n -> n
  | Var x -> read (s, x)
  | Plus (e1, e2) ->
    let v1 = eval (s, e1) in
    let v2 = eval (s, e2) in
    #count sums;
    v1 + v2
  end

val run ((s: state), (e: expr)) : outcome = let v =@ eval (s, e) in (value = v, steps = 0)
",
    ),
    (
        "terms.sk",
        "(** The syntax. *)

type name = string
type expr =
| Number int
| Var name (** A variable. *)
| Plus (expr, expr)
",
    ),
    (
        "lang.impl.sk",
        r#"type state = map<name, int>
val read ((s: state), (x: name)) : int = map_get (s, x)

#token word = "[a-z]+"
#notation expr =
|        n              -> Number n
|        x:word         -> Var x
| left 1 a:expr " + " b -> Plus (a, b)

val main (e: expr) : int = (run ({}, e)).value
"#,
    ),
];

/// The same, with a term and a type that do not parse.
fn broken_language() -> editor::Editor {
    let mut editor = editor::Editor::with(&LANGUAGE);
    editor.replace(
        "lang.sk",
        "val run",
        "val half (n: int) : int = let m = in\ntype odd = | A (int,\nval run",
    );
    assert_eq!(editor.diagnostics().len(), 2);
    editor
}
