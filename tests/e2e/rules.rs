//! `skel rules`, as text and as markup. `tests/rendering` compiles the LaTeX.

mod showing;
mod styles;

use insta::assert_snapshot;

use crate::support::{Folder, skel};

fn rules(semantics: &str, options: &[&str]) -> String {
    let folder = Folder::with(&[("test.sk", semantics)]);
    folder.skel(&[&["rules", "test.sk"], options].concat()).success()
}

#[test]
fn derived_imp_reads_as_in_a_textbook() {
    let text = skel(&["rules", "imp", "--small-step"]).success();
    assert_snapshot!(text[text.find("exec\n----").unwrap()..], @r"
    exec
    ----

    ⟨state, stmt⟩ →_exec ⟨state, stmt⟩

    Runs a statement to its final store.

      ──────────────────────────────── Skip
      ⟨s, skip⟩ →_exec ⟨s, Ret_exec s⟩

           ⟨s, e⟩ →_eval ⟨s', e'⟩
      ──────────────────────────────── Assign-1
      ⟨s, x := e⟩ →_exec ⟨s', x := e'⟩

                     write(s1, x, v) = s'
      ────────────────────────────────────────────────── Assign-2
      ⟨s, x := Ret_eval (s1, v)⟩ →_exec ⟨s, Ret_exec s'⟩

          ⟨s, c1⟩ →_exec ⟨s', c1'⟩
      ──────────────────────────────── Seq-1
      ⟨s, c1; c2⟩ →_exec ⟨s', c1'; c2⟩

      ──────────────────────────────────── Seq-2
      ⟨s, Ret_exec s1; c2⟩ →_exec ⟨s1, c2⟩

                             ⟨s, e⟩ →_eval ⟨s', e'⟩
      ──────────────────────────────────────────────────────────────────── If-1
      ⟨s, if e then c1 else c2 end⟩ →_exec ⟨s', if e' then c1 else c2 end⟩

                               is_true(v)
      ──────────────────────────────────────────────────────────── If-2
      ⟨s, if Ret_eval (s1, v) then c1 else c2 end⟩ →_exec ⟨s1, c1⟩

                              is_false(v)
      ──────────────────────────────────────────────────────────── If-3
      ⟨s, if Ret_eval (s1, v) then c1 else c2 end⟩ →_exec ⟨s1, c2⟩

      ─────────────────────────────────────────────────────── While
      ⟨s, while e do c1 end⟩ →_exec ⟨s, While1 (s, e, e, c1)⟩

                         ⟨s0, e0⟩ →_eval ⟨s0', e0'⟩
      ──────────────────────────────────────────────────────────────── While1-1
      ⟨s, While1 (s0, e0, e, c1)⟩ →_exec ⟨s, While1 (s0', e0', e, c1)⟩

                                       is_true(v)
      ──────────────────────────────────────────────────────────────────────────── While1-2
      ⟨s, While1 (s0, Ret_eval (s1, v), e, c1)⟩ →_exec ⟨s, While2 (s1, c1, e, c1)⟩

                                 is_false(v)
      ───────────────────────────────────────────────────────────────── While1-3
      ⟨s, While1 (s0, Ret_eval (s1, v), e, c1)⟩ →_exec ⟨s, Ret_exec s1⟩

                         ⟨s0, c0⟩ →_exec ⟨s0', c0'⟩
      ──────────────────────────────────────────────────────────────── While2-1
      ⟨s, While2 (s0, c0, e, c1)⟩ →_exec ⟨s, While2 (s0', c0', e, c1)⟩

      ─────────────────────────────────────────────────────────────────── While2-2
      ⟨s, While2 (s0, Ret_exec s2, e, c1)⟩ →_exec ⟨s2, while e do c1 end⟩
    ");
}

#[test]
fn a_later_arm_says_that_no_earlier_one_fits() {
    let semantics = "
        type nat = | Z | S nat
        #counter halvings
        val half (n: nat) : nat =
          match n with
          | S (S n) -> #count halvings; let n = half n in S n
          | S Z -> let Z = n in n
          | _ -> Z
          end";
    assert_snapshot!(rules(semantics, &["--fragment"]), @r"
        n ⇓ n'
    ────────────── S (halvings += 1)
    S (S n) ⇓ S n'

    n ≠ S (S _)    n ≠ S Z
    ────────────────────── half
            n ⇓ Z
    ");
}

#[test]
fn library_calls_read_as_mathematics() {
    let semantics = "
        #parameter limit : int = 9
        val bump ((table: map<string, int>), (key: string)) : map<string, int> =
          let old = map_get (table, key) in
          match lt (old, limit) with
          | True -> let new = old + 1 in map_set (table, key, new)
          | False -> {}
          end";
    assert_snapshot!(rules(semantics, &["--fragment"]), @r"
    table(key) = old    old < limit    old + 1 = new
    ──────────────────────────────────────────────── bump-1
          bump(table, key) = table[key ↦ new]

    table(key) = old    old ≥ limit
    ─────────────────────────────── bump-2
         bump(table, key) = {}
    ");
}

#[test]
fn outside_a_procedure_its_call_is_many_steps() {
    let semantics = "
        type nat = | Z | S nat
        val even (n: nat) : bool = match n with | Z -> True | S m -> let b = even m in not b end
        val main (n: nat) : bool = even (S n)";
    assert_snapshot!(rules(semantics, &["--fragment", "--small-step"]), @r"
    ───────────────── Z
    Z → Ret_even True

      m → m'
    ────────── S-1
    S m → S m'

            not(b) = b'
    ──────────────────────────── S-2
    S (Ret_even b) → Ret_even b'

    S n →* Ret_even b
    ───────────────── main
       main(n) = b
    ");
}

#[test]
fn an_instance_lends_its_notation_and_shows_no_rule() {
    assert_snapshot!(skel(&["rules", "cbv"]).success(), @r"
    cbv: big-step rules
    ===================

    The call-by-value λ-calculus, with closures and environments.

    eval
    ----

    ⟨env, term⟩ ⇓ value

    Evaluates the function, then its argument, then its body.

      lookup(env, x) = v
      ────────────────── Var
         ⟨env, x⟩ ⇓ v

      ──────────────────────────────────────── Lam
      ⟨env, λx. body⟩ ⇓ Closure (x, body, env)

      ⟨env, t1⟩ ⇓ Closure (x, body, env1)    ⟨env, t2⟩ ⇓ v    extend(env1, x, v) = env2
                                      ⟨env2, body⟩ ⇓ v'
      ───────────────────────────────────────────────────────────────────────────────── App
                                      ⟨env, t1 t2⟩ ⇓ v'
    ");
    assert!(skel(&["rules", "cbv", "--terms"]).success().contains("⟨env, Lam (x, body)⟩"));
}

#[test]
fn a_production_that_only_prints_hides_no_variable() {
    let text = skel(&["rules", "miniml"]).success();
    assert!(text.contains("⟨env, fun x -> body⟩ ⇓ Closure (x, body, env)"), "{text}");
}

#[test]
fn a_long_rule_wraps() {
    let calls = "let a_long_name = next a_long_name in ".repeat(40);
    let wide = ["a_long_name"; 30].join(", ");
    let semantics =
        format!("type t val next : t -> t val walk (a_long_name: t) : list<t> = {calls} [{wide}]");
    let text = rules(&semantics, &["--fragment"]);
    assert_eq!(text.matches("next(").count(), 40);
    assert_eq!(text.lines().map(|line| line.chars().count()).find(|&width| width > 100), None);
}

#[test]
fn a_function_with_too_many_paths_is_refused() {
    let choices = "let b = branch True or not b end in ".repeat(40);
    let folder = Folder::with(&[("test.sk", &format!("val toss (b: bool) : bool =\n{choices} b"))]);
    assert_snapshot!(folder.skel(&["rules", "test.sk"]).failure(1), @r"
    error: `toss` cannot be shown as rules: it has more than 336 paths
      ┌─ test.sk:1:5
      │
    1 │ val toss (b: bool) : bool =
      │     ^^^^
      │
      = move some of its branchings to functions of their own
    ");
}

#[test]
fn the_users_text_stays_text() {
    let semantics = r#"
        type t = | Leaf string
        #notation t = | "</script>" s:quoted -> Leaf s
        (** <img src=x> \input{x} 100% *)
        val leaf () : t = Leaf "<b>\\end{document}""#;
    let html = rules(semantics, &["--format", "html"]);
    assert!(["</script>", "<img", "<b>"].iter().all(|markup| !html.contains(markup)), "{html}");
    assert!(html.contains("<p>&#60;img src=x&#62;"), "{html}");
    let latex = rules(semantics, &["--format", "latex"]);
    assert_eq!(latex.matches(r"\end{document}").count(), 1);
    assert!(!latex.contains(r"\input") && latex.contains(r"100\%"), "{latex}");
}

#[test]
fn a_file_is_regenerated_in_the_format_of_its_extension() {
    let folder = Folder::with(&[("test.sk", "type t = | A | B val f (x: t) : t = A")]);
    let write =
        |more: &[&str]| folder.skel(&[&["rules", "test.sk", "-o", "rules.tex"], more].concat());
    write(&[]).success();
    assert!(folder.read("rules.tex").starts_with(r"\documentclass"));
    write(&["--check"]).success();
    folder.write("test.sk", "type t = | A | B val f (x: t) : t = B");
    assert!(write(&["--check"]).failure(1).contains("stale"));
}

#[test]
fn the_rest_of_a_repetition_differs_from_an_element() {
    let semantics = r#"
        type value = | Num int | List list<value>
        #notation value = | n -> Num n | "[" {vs ", "} "]" -> List vs
        val tail (l: value) : value = let List [v, ..vs] = l in List vs
        val second (l: value) : value = let List [v, vs] = l in List [vs]"#;
    let text = rules(semantics, &[]);
    assert!(text.contains("tail([v, ..vs]) = [..vs]"), "{text}");
    assert!(text.contains("second([v, vs]) = [vs]"), "{text}");
}

#[test]
fn no_variable_is_named_like_a_constant() {
    let semantics = "
        val i : int = 6
        #parameter n : int = 1
        val f (m: int) : int = m + 1 + i
        val g (m: int) : int = let limit = n in let n = m * 2 in n + limit";
    assert_snapshot!(rules(semantics, &["--fragment"]), @r"
    ───── i
    i = 6

    m + 1 = i'    i' + i = m'
    ───────────────────────── f
            f(m) = m'

    m × 2 = n'    n' + n = limit'
    ───────────────────────────── g
            g(m) = limit'
    ");
}

#[test]
fn each_use_of_a_constant_with_many_results_is_a_premise() {
    let semantics = "
        val coin () : int = branch 10 or 20 end
        val k : int = coin ()
        val both () : (int, int) = (k, k)";
    let text = rules(semantics, &["--fragment"]);
    assert!(text.contains("k = i    k = i'") && text.contains("both() = (i, i')"), "{text}");
}

#[test]
fn a_constructor_that_prints_as_its_argument_is_kept_where_the_name_does_not_tell() {
    let semantics = r#"
        type expr = | Num int | Var string | Neg expr
        #notation expr = | n -> Num n | x -> Var x | "~" a -> Neg a
        val unnamed (e: expr) : int = match e with | Neg (Num _) -> 1 | Neg (Var _) -> 2 end
        val same (e: expr) : expr = match e with | Neg (Num a) -> Num a | Neg a -> a end
        val clear (e: expr) : expr = match e with | Neg (Num n) -> Num n | Neg (Var x) -> Var x end"#;
    assert_snapshot!(rules(semantics, &["--fragment"]), @r"
    ─────────────────── Neg-1
    unnamed(~Num _) = 1

    ─────────────────── Neg-2
    unnamed(~Var _) = 2

    ──────────────────── Neg-1
    same(~Num a) = Num a

     a ≠ Num _
    ──────────── Neg-2
    same(~a) = a

    ───────────── Neg-1
    clear(~n) = n

    ───────────── Neg-2
    clear(~x) = x
    ");
}

#[test]
fn a_term_that_prints_as_nothing_is_shown() {
    let semantics = r#"
        type word = | Word list<int>
        #notation word = | {ns " "} -> Word ns
        val empty () : word = Word []"#;
    assert!(rules(semantics, &[]).contains("empty() = ε"));
}

#[test]
fn a_closure_that_only_calls_the_library_has_its_rule() {
    let semantics = r"
        val app (f: int -> int) : int = f 1
        val both (n: int) : int = app (\ (x: int) -> x + n) + app int_abs";
    let text = rules(semantics, &[]);
    assert!(text.contains("i + n = i'") && text.contains("int_abs(i) = i'"), "{text}");
}

#[test]
fn a_procedure_of_the_library_is_a_relation_with_rules() {
    let semantics = "
        type t = | Node list<t>
        val copy (x: t) : t = match x with | Node xs -> Node (list_map (xs, copy)) end";
    let text = rules(semantics, &["--small-step"]);
    assert!(text.contains("l0 →_list_map l0'") && text.contains("\nlist_map\n---"), "{text}");
}
