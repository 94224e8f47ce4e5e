//! Imports and instances, and the helpers of every test of the front end.

use insta::assert_snapshot;
use skel_runtime::Options;
use skel_runtime::text::Syntax;

use super::*;
use crate::core::validate;
use crate::{Interpreter, interface, print};

pub(crate) fn messages(text: &str) -> String {
    rendered(&load_text(text))
}

/// The core of one text, with no instance.
pub(crate) fn lowered(text: &str) -> Semantics {
    valid(load_text(text))
}

/// The core of `a.sk` and its instance.
pub(crate) fn runnable(files: &dyn Files) -> Semantics {
    valid(with_instance(files, None))
}

/// Every result of `expression` in `a.sk`, in order.
pub(crate) fn results(files: &dyn Files, expression: &str) -> String {
    let semantics = valid(with_instance(files, Some(expression)));
    let interface = interface(&semantics).unwrap();
    let program = interface.schema.read(interface.program, "()", Syntax::Constructors).unwrap();
    let mut options = Options::default();
    options.all = true;
    let mut interpreter = Interpreter::new(&semantics);
    let report = interface
        .run(&program, &options, &mut |job, meter, found| interpreter.explore(job, meter, found));
    report.unwrap().results.join("; ")
}

fn with_instance(files: &dyn Files, expression: Option<&str>) -> Loaded {
    let request = Request { instance: Instance::Beside, expression: expression.map(str::to_owned) };
    load(files, Path::new("a.sk"), &request)
}

fn rendered(loaded: &Loaded) -> String {
    assert_eq!(loaded.semantics.is_none(), loaded.has_errors());
    loaded.diagnostics.iter().map(|it| it.render(&loaded.sources, false)).collect()
}

/// The semantics, which must be well formed and print as Skel that loads again.
fn valid(loaded: Loaded) -> Semantics {
    assert!(!loaded.has_errors(), "{}", rendered(&loaded));
    let semantics = loaded.semantics.unwrap();
    assert_eq!(validate(&semantics), Ok(()));
    let again = load_text(&with_stack(|| print(&semantics)));
    assert!(!again.has_errors(), "{}", rendered(&again));
    semantics
}

#[test]
fn a_file_that_is_imported_twice_is_one_module() {
    let files = [
        ("a.sk", "require b open c_d val same : int = 1"),
        ("b.sk", "type nat = | Z val zero : nat = Z"),
        (
            "c-d.sk",
            "require b val same : int = 2 val pass<r> ((n: b::nat), (k: b::nat -> r)) : r = k n binder @ = pass",
        ),
    ];
    assert_eq!(
        results(&files, "let x =@ b::zero in match x with | Z -> (same, c_d::same) end"),
        "(1, 2)"
    );
}

#[test]
fn a_required_name_is_qualified() {
    let files = [
        (
            "a.sk",
            "
        require b
        val x : t = b::zeor
        val y : c::t",
        ),
        ("b.sk", "type t val zero : t"),
    ];
    assert_snapshot!(rendered(&with_instance(&files, None)), @r"
    error: unknown type `t`
      ┌─ a.sk:3:17
      │
    3 │         val x : t = b::zeor
      │                 ^ did you mean `b::t`?

    error: `b` has no term `zeor`
      ┌─ a.sk:3:24
      │
    3 │         val x : t = b::zeor
      │                        ^^^^ did you mean `zero`?

    error: unknown module `c`
      ┌─ a.sk:4:17
      │
    4 │         val y : c::t
      │                 ^
      │
      = `require c` makes c.sk available
    ");
}

#[test]
fn imports_must_exist_and_not_be_circular() {
    let files = [
        (
            "a.sk",
            "
        require b
        open missing",
        ),
        ("b.sk", "open a"),
    ];
    assert_snapshot!(rendered(&with_instance(&files, None)), @r"
    error: cannot find the module `missing`
      ┌─ a.sk:3:14
      │
    3 │         open missing
      │              ^^^^^^^ there is no file missing.sk

    error: `a` imports itself
      ┌─ b.sk:1:6
      │
    1 │ open a
      │      ^ this closes the cycle
      │
      = a.sk imports b.sk imports a.sk
    ");
}

#[test]
fn an_instance_defines_the_semantics_and_its_imports() {
    let files = [
        ("a.sk", "open b val twice (s: state) : state = b::next (b::next s) "),
        ("b.sk", "type state type table<_> val next : state -> state"),
        (
            "a.impl.sk",
            "type table<v> = (v, string) type state = table<int> val next ((n, s): state) : state = (n + 1, s)",
        ),
    ];
    assert_eq!(results(&files, r#"twice (1, "a")"#), r#"(3, "a")"#);
}

#[test]
fn the_semantics_sees_nothing_of_its_instance() {
    let files = [
        (
            "a.sk",
            "
        type t
        val x : t = 1
        val y : int = helper",
        ),
        ("a.impl.sk", "type t = int val helper : int = 1"),
    ];
    assert_snapshot!(rendered(&with_instance(&files, None)), @r"
    error: expected `t`, found `int`
      ┌─ a.sk:3:21
      │
    3 │         val x : t = 1
      │                 -   ^ this has type `int`
      │                 │    
      │                 expected because of this

    error: unknown term `helper`
      ┌─ a.sk:4:23
      │
    4 │         val y : int = helper
      │                       ^^^^^^
    ");
}

#[test]
fn an_instance_agrees_with_the_semantics() {
    let files = [
        (
            "a.sk",
            "
        type t<_>
        type u
        type v = (u, u)
        val f : int -> int
        val g : int = 1",
        ),
        (
            "a.impl.sk",
            "
        type t = int
        type u = v
        val f (s: string) : int = 0
        val g : int = 2",
        ),
    ];
    assert_snapshot!(rendered(&with_instance(&files, None)), @r"
    error: the semantics declares `t` with 1 type parameter
      ┌─ a.impl.sk:2:14
      │
    2 │         type t = int
      │              ^ has no type parameters
      │
      ┌─ a.sk:2:14
      │
    2 │         type t<_>
      │              - declared here

    error: the alias `u` is defined by itself, through `v`
      ┌─ a.impl.sk:3:14
      │
    3 │         type u = v
      │              ^
      │
      ┌─ a.sk:4:14
      │
    4 │         type v = (u, u)
      │              - part of the cycle
      │
      = only a variant or a record can be recursive

    error: the instance gives `f` another type than the semantics
      ┌─ a.impl.sk:4:13
      │
    4 │         val f (s: string) : int = 0
      │             ^ has type `string -> int`
      │
      ┌─ a.sk:5:13
      │
    5 │         val f : int -> int
      │             - declared as `int -> int`

    error: the semantics already defines `g`
      ┌─ a.impl.sk:5:13
      │
    5 │         val g : int = 2
      │             ^ defined again here
      │
      ┌─ a.sk:6:13
      │
    6 │         val g : int = 1
      │             - its definition
      │
      = an instance defines only what the semantics leaves unspecified
    ");
}

#[test]
fn a_definition_cannot_serve_two_imports() {
    let files = [
        ("a.sk", "require b require c"),
        ("b.sk", "type name"),
        ("c.sk", "type name"),
        ("a.impl.sk", "type name = string"),
    ];
    assert_snapshot!(rendered(&with_instance(&files, None)), @r"
    error: `name` is unspecified in `b` and `c`
      ┌─ a.impl.sk:1:6
      │
    1 │ type name = string
      │      ^^^^ this could define any of them
      │
      = declare it in one file, and import that file in the others
    ");
}

#[test]
fn a_mistake_in_the_expression_points_into_it() {
    assert_snapshot!(rendered(&with_instance(&[("a.sk", "")], Some("1 + True"))), @r"
    error: expected `int`, found `bool`
      ┌─ expression:1:5
      │
    1 │ 1 + True
      │     ^^^^ this has type `bool`
    ");
}

#[test]
fn an_instance_is_loaded_with_its_semantics() {
    let files = [("a.sk", "type t"), ("a.impl.sk", "val main (x: t) : t = x")];
    let request = Request { instance: Instance::Beside, expression: None };
    assert!(valid(load(&files, Path::new("a.impl.sk"), &request)).entry.is_some());
}

#[test]
fn files_that_were_looked_for_are_listed() {
    let loaded = with_instance(&[("a.sk", "require b")], None);
    assert_eq!(loaded.paths, ["a.sk", "b.sk", "a.impl.sk"].map(PathBuf::from));
    assert_eq!(
        rendered(&with_instance(&[], None)).trim_end(),
        "error: cannot read a.sk: there is no such file"
    );
}

#[test]
fn the_validator_sees_a_wrong_type_and_a_wrong_scope() {
    let sound = lowered("val f ((n: int), (s: string)) : int = n");
    let mut swapped = sound.clone();
    swapped.functions[0].results = swapped.functions[0].parameter_types()[1..].to_vec();
    assert_eq!(validate(&swapped).unwrap_err(), "in `f`: expected `string`, found `int`");
    let mut unbound = sound;
    unbound.functions[0].parameters.remove(0);
    assert_eq!(validate(&unbound).unwrap_err(), "in `f`: `n` is not in scope");
}

#[test]
fn a_damaged_semantics_is_refused_or_lowers_to_sound_core() {
    let text = "type t = | A | B ( t , t ) | F ( t -> t ) type r < a > = ( x : a , y : ( t , a ) )
        val u : t -> t -> t val id < a > ( v : a ) : a = v
        val bind < a , b > ( ( v : a ) , ( k : a -> b ) ) : b = k v
        val main ( v : r < t > ) : t =
          let ( p , q ) =% bind v . y in let f = u p in
          match id ( p , q ) with
          | ( B ( p , _ ) , _ ) | ( _ , B ( _ , p ) ) -> F ( \\ ( w : t ) -> u p q )
          | ( F f , A ) -> f ( v <- ( x = q ) ) . x
          end";
    let words: Vec<&str> = text.split_whitespace().collect();
    let mut places: Vec<usize> = (0..words.len()).collect();
    places.retain(|&at| words[at].len() == 1 && words[at].starts_with(char::is_alphabetic));
    let strangers =
        ["p", "q", "f", "v", "u", "id", "t", "a", "A", "_", "()", "(p, q)", "(branch end)"];
    let mut random = fastrand::Rng::with_seed(1);
    let mut accepted = 0;
    for _ in 0..60 {
        let mut words = words.clone();
        words[*random.choice(&places).unwrap()] = random.choice(strangers).unwrap();
        let loaded = load_text(&words.join(" ").replace("% ", "%").replace(" . ", "."));
        if !loaded.has_errors() {
            valid(loaded);
            accepted += 1;
        }
    }
    assert!((3..57).contains(&accepted), "{accepted} were accepted");
}
