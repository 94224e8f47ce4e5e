//! Which rules are shown, and under what names.

use insta::assert_snapshot;

use super::rules;
use crate::support::{Folder, skel};

const EXCEPTIONS: &str = "
    type expr = | Num int | Add (expr, expr) | And (expr, expr) | Raise | Try (expr, expr)
    type outcome<a> = | Value a | Error string
    val positive (n: int) : outcome<bool> = Value (lt (0, n))
    val eval (e: expr) : outcome<int> =
      match e with
      | Num n -> Value n
      | Raise -> Error \"raised\"
      | Add (a, b) ->
        match eval a with
        | Error x -> Error x
        | Value m -> match eval b with | Value n -> Value (m + n) | other -> other end
        end
      | And (a, b) ->
        match eval a with
        | Error x -> Error x
        | Value m ->
          match positive m with | Error x -> Error x | Value True -> eval b | Value False -> Value m end
        end
      | Try (a, b) -> match eval a with | Value n -> Value n | Error _ -> eval b end
      end";

fn names(text: &str) -> Vec<&str> {
    text.lines().filter_map(|line| Some(line.rsplit_once("─ ")?.1)).collect()
}

#[test]
fn rules_that_pass_an_exception_on_can_be_hidden() {
    let text = rules(EXCEPTIONS, &["--procedures", "--hide-propagation"]);
    assert!(text.contains("\n4 rules that only pass an exception on are hidden.\n"), "{text}");
    assert_eq!(names(&text), ["Num", "Raise", "Add", "And-1", "And-2", "Try-1", "Try-2"]);
    let text = rules(EXCEPTIONS, &["--procedures", "--hide-propagation", "--small-step"]);
    assert!(text.contains("\n4 rules that only pass an exception on are hidden.\n"), "{text}");
}

#[test]
fn a_semantics_without_exceptions_loses_no_rule() {
    for name in ["imp", "miniml", "cbpv"] {
        let output = skel(&["rules", name, "--fragment", "--hide-propagation"]);
        assert_eq!(output.stderr, "No rule only passes an exception on, so none is hidden.\n");
        assert_eq!(output.success(), skel(&["rules", name, "--fragment"]).success());
    }
}

#[test]
fn functions_can_be_chosen() {
    assert_eq!(names(&rules(EXCEPTIONS, &["--only", "positive"])), ["positive"]);
    let both = rules(EXCEPTIONS, &["--only", "positive", "--procedures"]);
    assert_eq!(both, rules(EXCEPTIONS, &[]));
    assert_eq!(names(&skel(&["rules", "imp", "--only", "add,negate"]).success()), ["Int", "Bool"]);
    let refusal = skel(&["rules", "imp", "--only", "evil"]).failure(1);
    assert_eq!(refusal.trim_end(), "error: the semantics has no function `evil`");
}

#[test]
fn a_rule_has_its_name_from_the_source() {
    let semantics = r#"
        type t = | A | B t | C t
        val f (x: t) : int =
          match x with
          | A -> #rule β₁; let n = branch #rule Left; 1 or 2 end in n
          | B A -> #rule "B of A"; 3
          | B y -> f y
          | C y -> #rule Down; match f y with | 0 -> #rule Zero; 0 | n -> n end
          end"#;
    assert_eq!(names(&rules(semantics, &[])), ["Left", "β₁", "B of A", "B", "Zero", "Down"]);
    let small = rules(semantics, &["--small-step"]);
    assert_eq!(names(&small), ["Left", "β₁", "B of A", "B", "Down-1", "Zero", "Down-2"]);
}

#[test]
fn what_only_a_measure_reads_is_left_out() {
    let semantics = "
        type t = | Leaf int | Node (t, t)
        #peak space  #procedure sum
        val size (x: t) : int = match x with | Leaf _ -> 1 | Node (a, b) -> size a + size b end
        val note (n: int) : () = #measure space n; ()
        val sum ((waiting: int), (scale: int), (x: t)) : int =
          match x with
          | Leaf n -> let m = n * scale in note (waiting + m); m
          | Node (a, b) -> sum (waiting + size b, scale, a) + sum (waiting, scale, b)
          end";
    assert_snapshot!(rules(semantics, &["--fragment"]), @r"
       n × scale = m
    ─────────────────── Leaf
    ⟨scale, Leaf n⟩ ⇓ m

    ⟨scale, a⟩ ⇓ i    ⟨scale, b⟩ ⇓ i'    i + i' = i''
    ───────────────────────────────────────────────── Node
               ⟨scale, Node (a, b)⟩ ⇓ i''
    ");
}

#[test]
fn a_field_that_no_notation_writes_and_no_rule_needs_is_left_out() {
    let semantics = r#"
        type stack = | Empty | On (int, stack, int, int)
        #notation stack = | "ε" -> Empty | n " · " s -> On (n, s, _, _)
        #peak total  #procedure fill
        val sum (s: stack) : int = match s with | Empty -> 0 | On (_, _, k, _) -> k end
        val fill ((n: int), (s: stack), (stamp: int)) : stack =
          #measure total (sum s);
          match n with | 0 -> s | _ -> fill (0, On (n, s, n + sum s, stamp), stamp + 1) end"#;
    let text = rules(semantics, &["--fragment"]);
    assert!(text.contains("n ≠ 0    ⟨0, n · s⟩ ⇓ ") && !text.contains("sum"), "{text}");
    let reading = semantics.replace("| 0 -> s", "| 0 -> let 3 = sum s in s");
    assert!(rules(&reading, &["--fragment"]).contains("n + i"), "the sum is needed");
}

#[test]
fn a_call_inside_an_argument_stays_there_unless_it_may_choose() {
    let semantics = "
        type t = | A | B t | C t
        #procedure f
        val wrap (x: t) : t = B x
        val pick (x: t) : t = branch x or A end
        val f (x: t) : t = match x with | A -> A | B y -> f (wrap y) | C y -> f (pick y) end";
    let text = rules(semantics, &["--procedures", "--fragment"]);
    assert!(text.contains("wrap(y) ⇓ ") && text.contains("pick(y) = "), "{text}");
}

#[test]
fn a_name_in_a_helper_of_a_monad_survives_unfolding() {
    let semantics = r#"
        type e = | Num int | Tick e | Stop
        type m<a> = int -> (option<a>, int)
        val return<a> (x: a) : m<a> = \s: int -> (Some x, s)
        val bind<a, b> ((m: m<a>), (k: a -> m<b>)) : m<b> =
          \s: int -> match m s with | (Some x, t) -> k x t | (None, t) -> #rule Pass; (None, t) end
        binder @ = bind
        val fail<a> (_: ()) : m<a> = #rule Fail; \s: int -> (None, s)
        val eval (e: e) : m<int> =
          match e with
          | Num n -> return n
          | Tick a -> let n =@ eval a in return (n + 1)
          | Stop -> fail ()
          end"#;
    assert_eq!(names(&rules(semantics, &["--procedures"])), ["Num", "Tick", "Pass", "Fail"]);
}

#[test]
fn derived_rules_leave_measures_out_too() {
    let text = skel(&["rules", "cbpv", "--small-step", "--procedures"]).success();
    assert!(text.contains("⟨waiting, force thunk (m)⟩ → ⟨waiting, m⟩"), "{text}");
    assert!(!text.contains("size(force"), "{text}");
}

#[test]
fn headings_keep_aliases() {
    let semantics = "
        type value  type table<_>  type scope = (value, table<value>)  type names = list<string>
        val enter ((r: scope), (xs: names)) : scope = r";
    assert!(rules(semantics, &[]).contains("\nenter(scope, names) = scope\n"));
}

#[test]
fn no_name_spells_out_a_specialisation() {
    let semantics = r"
        type tree<a> = | Leaf a | Twice tree<a>
        val twice ((f: int -> int), (n: int)) : int = f (f n)
        val eval (t: tree<int>) : int =
          match t with
          | Leaf n -> twice (\ (m: int) -> m + n, n)
          | Twice t -> let a = eval t in let b = eval t in twice (int_abs, a + b)
          end";
    let text = rules(semantics, &["--small-step"]);
    assert!(
        ["Twice1 (", "<λ6 n>", "<int_abs>", "apply(f, n)"].iter().all(|it| text.contains(it)),
        "{text}"
    );
    assert!(!text.contains("_int") && !text.contains("lambda"), "{text}");
}

#[test]
fn no_control_character_reaches_a_terminal() {
    let semantics = "type t = | A  #notation t = | \"a\\u{7}\" -> A
        (** \x1b[31m \u{202e} *) val f (x: t) : t = A";
    let text = Folder::with(&[("\x1b.sk", semantics)]).skel(&["rules", "\x1b.sk"]).success();
    assert!(!text.contains(['\x1b', '\x07', '\u{202e}']), "{text:?}");
    assert!(text.starts_with("␛: big-step") && text.contains("f(x) = a␇"), "{text}");
}

#[test]
fn a_record_that_is_handed_on_stays_a_variable() {
    let semantics = "
        type mode = | Loose | Strict int  type r = (mode: mode, depth: int, name: string)
        val check : (r, int, int) -> int
        val f (r: r) : int = match r.mode with | Strict n -> check (r, n, r.depth) end
        val deeper (r: r) : r = let d = r.depth + 1 in r <- (depth = d)";
    assert_snapshot!(rules(semantics, &["--fragment"]), @r"
    r.mode = Strict n    check(r, n, r.depth) = n'
    ────────────────────────────────────────────── f
                      f(r) = n'

        r.depth + 1 = d
    ──────────────────────── deeper
    deeper(r) = r[depth ↦ d]
    ");
}
