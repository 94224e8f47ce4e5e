//! Printed files load again, and read as they should.

use insta::assert_snapshot;

use super::*;

fn load(text: &str) -> Semantics {
    let loaded = crate::load_text(text);
    let diagnostics = loaded.diagnostics.iter();
    let report: String = diagnostics.map(|it| it.render(&loaded.sources, false)).collect();
    loaded.semantics.unwrap_or_else(|| panic!("{report}\n{text}"))
}

/// The file for `text`, which must load.
fn printed(text: &str) -> String {
    let printed = print(&load(text));
    load(&printed);
    printed
}

#[test]
fn hooks_keep_the_spelling_of_the_paper() {
    let text = "type lamp type signal = Wait | Both of signal * signal | Set of lamp
        val lit : lamp -> unit val join : lamp * lamp -> lamp
        hook send (l : lamp, s : signal) matching s : lamp * signal =
        | Set m -> branch lit m; (join (l, m), Wait) or (l, Set m) end
        | Wait -> (l, Wait)
        hook never (s : signal) matching s : unit =";
    assert_snapshot!(printed(text), @r"
    type lamp

    type signal =
    | Wait
    | Both of signal * signal
    | Set of lamp

    val lit : lamp -> unit
    val join : lamp * lamp -> lamp

    hook send (l : lamp, s : signal) matching s : lamp * signal =
    | Set m ->
      branch
        let () = lit (m) in
        let l1 = join (l, m) in
        (l1, Wait)
      or
        (l, Set m)
      end
    | Wait -> (l, Wait)

    hook never (s : signal) matching s : unit =
    ");
}

#[test]
fn documentation_and_extensions_are_kept() {
    let text = r#"(** The file. *)

        (** A type,
            on two lines. *)
        type t = | A (** The first. *) | B (t, int) (** The last,
                                                        at length. *)
        (** Counted. *) #counter c #peak p #parameter n : (int, string) = (-1, "a\"\n\u{7}λ")
        (** Runs. *) val main (x: t) : int =
          #count c; #count c (-2); #measure p (main x + 1);
          match x with | B (A, -3) -> let (y, _) = n in y | _ -> refuse "no" end"#;
    let semantics = load(&printed(text));
    assert_eq!(semantics.doc, "The file.");
    let last = semantics.constructors.iter().find(|it| it.name == "B");
    assert_eq!(last.unwrap().doc, "The last,\nat length.");
    assert_snapshot!(printed(text), @r#"
    (** The file. *)

    (** A type,
        on two lines. *)
    type t =
    | A (** The first. *)
    | B (t, std::int)
      (** The last,
          at length. *)

    (** Counted. *)
    #counter c

    #peak p

    #parameter n : (std::int, std::string) = (-1, "a\"\n\u{7}λ")

    (** Runs. *)
    val main (x: t) : std::int =
      #count c;
      #count c (-2);
      #measure p (
        let i = main x in
        std::int_add (i, 1)
      );
      match x with
      | B (A, -3) ->
        let (y, _) = n in
        y
      | _ -> std::refuse<std::int> "no"
      end
    "#);
}

#[test]
fn library_types_are_not_declared_again() {
    let text = "type answer = | None | True  type int
        val f ((xs: list<int>), (m: map<int, ()>)) : (list<int>, option<(int, ())>, bool) =
          match xs with
          | [] -> ([], std::None, std::True)
          | [x, y, ..rest] -> ([y, ..rest], map_first m, eq (x, y))
          | [x] -> ([x, x], Some (x, ()), False)
          end
        val empty : map<int, answer> = {}";
    assert_snapshot!(printed(text), @r"
    type answer =
    | None
    | True

    type int

    val f ((xs: std::list<int>), (m: std::map<int, ()>))
      : (std::list<int>, std::option<(int, ())>, std::bool) =
      match xs with
      | [] -> (Nil<int>, std::None<(int, ())>, std::True)
      | [x, y, ..rest] ->
        let o = std::map_first<int, ()> m in
        let b = std::eq<int> (x, y) in
        ([y, ..rest], o, b)
      | [x] -> ([x, x], Some (x, ()), False)
      end

    val empty : std::map<int, answer> = std::map_empty<int, answer>
    ");
}

#[test]
fn closures_and_records_are_specialised() {
    let text = "type a type b type box<t> = (content: t)
        val swap ((x: box<a>), (f: a -> b)) : box<b> = (content = f x.content)
        val constant ((x: a), (y: b)) : box<b> = swap ((content = x), λ_: a → y)";
    assert_snapshot!(printed(text), @r"
    type a
    type b
    type box_a = (content: a)

    type a_to_b =
    | Constant_lambda1 b
    | Opaque_a_to_b opaque_a_to_b

    type box_b = (content: b)
    type opaque_a_to_b

    val apply_a_to_b ((f: a_to_b), (a: a)) : b =
      match f with
      | Constant_lambda1 y -> y
      | Opaque_a_to_b g -> apply_opaque_a_to_b (g, a)
      end

    val swap ((x: box_a), (f: a_to_b)) : box_b =
      let (content = content) = x in
      let b = apply_a_to_b (f, content) in
      ((content = b) : box_b)

    val constant ((x: a), (y: b)) : box_b = swap (((content = x) : box_a), Constant_lambda1 y)
    val apply_opaque_a_to_b : (opaque_a_to_b, a) -> b
    ");
}

#[test]
fn what_can_only_fail_shows_its_type() {
    let text = "type never = |  type t = | A | B
        val absurd (n: never) : (t, t) = match n with end
        val f () : t =
          let _ = branch (branch end : t) or f () end in
          let _ = (branch end : t) in
          let x : t in x";
    assert_snapshot!(printed(text), @r"
    type never = |

    type t =
    | A
    | B

    val absurd (n: never) : (t, t) = (branch end : (t, t))

    val f () : t =
      let _ =
        branch
          (branch end : t)
        or
          f ()
        end
      in
      let _ = (branch end : ()) in
      let x = any_t () in
      x

    val any_t () : t = let any : t in any
    ");
}

#[test]
fn no_variable_hides_another() {
    let mut semantics = load(
        "type t val g : t -> t
         val f (x: t) : (t, t, t) = let y = g x in let z = g y in let w = g z in (x, y, w)",
    );
    let f = semantics.function_named("f").unwrap();
    for variable in &mut semantics.functions[f].variables {
        variable.name = if variable.name == "z" { "g" } else { "x" }.to_owned();
    }
    assert_snapshot!(print(&semantics), @r"
    type t

    val g : t -> t

    val f (x: t) : (t, t, t) =
      let x1 = g x in
      let g1 = g x1 in
      let x2 = g g1 in
      (x, x1, x2)
    ");
}

#[test]
fn comments_end_their_lines_and_stay_comments() {
    let semantics = load("type t val f (x: t) : t = let y = f x in f y");
    let printed = with_comments(&semantics, &|_, _| Some("a *) b".to_owned()));
    load(&printed);
    assert_snapshot!(printed, @r"
    type t

    val f (x: t) : t =
      let y = f x in (* a * ) b *)
      f y (* a * ) b *)
    ");
}

#[test]
fn long_phrases_are_wrapped() {
    let numbers = vec!["12345"; crate::front::syntax::MAX_CHAIN].join(", ");
    let fields = vec!["a_long_name"; 30].join(", ");
    let text = format!("type a_long_name = | C ({fields}) val xs : list<int> = [{numbers}]");
    let widest = printed(&text).lines().map(str::len).max().unwrap();
    assert!((90..=layout::WIDTH).contains(&widest), "{widest}");
}

#[test]
fn a_phrase_is_one_line_in_the_words_of_the_user() {
    let semantics = load(
        "type pair<a> = | Pair (a, a)
         val f (n: int) : (pair<int>, pair<string>, list<int>) =
           let Some m = branch Some n or None end in
           (Pair (m, -1), Pair (\"\", \"\"), [])",
    );
    let f = &semantics.functions[semantics.function_named("f").unwrap()];
    let body = f.skeleton().unwrap();
    assert_eq!(binding(&semantics, f, &body.bindings[0]), "let Some m = branch Some n or None end");
    assert_eq!(element(&semantics, f, &body.last), "(Pair (m, -1), Pair (\"\", \"\"), [])");
    assert_eq!(ty(&semantics, f.results[1]), "pair<string>");
}
