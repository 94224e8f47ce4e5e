//! The slips of a first day, each with the advice that it gets.

use crate::support::Folder;

fn complaint(text: &str) -> String {
    Folder::with(&[("a.sk", text)]).skel(&["check", "a.sk"]).stderr
}

#[test]
fn habits_from_other_languages_get_advice() {
    for (body, advice) in [
        ("if eq (n, 0) then 1", "all three parts"),
        ("if n > 0 then 1", "all three parts"),
        ("if n > 0 1 else 2", "all three parts"),
        ("if n == 0 then 1 else 2 end", "no `end`"),
        ("if n = 0 then 1 else 2", "`==`"),
        ("if n then 1 else 2", "expected `bool`, found `int`"),
        ("if n > 0 && n then 1 else 2", "expected `bool`, found `int`"),
        ("let _ = 1.5 + n in n", "expected `float`, found `int`"),
        ("let _ = 1e999 in n", "too large for a float"),
        ("if 0 < n < 2 then 1 else 2", "`a < b && b < c`"),
        ("if n <> 0 then 1 else 2", "`== != "),
        ("if !(n == 0) then 1 else 2", "`not a`"),
        ("let rec g (m: int) = g m in g n", "needs no `rec`"),
        ("n -- the same", "`(* … *)`"),
        ("-n", "`0 - x`"),
        ("// half\n n", "`(* … *)`"),
        ("match [n] with | [] -> 0 | h :: t -> h end", "`[first, ..rest]`"),
        ("let _ = [1; n] in n", "separated by `,`"),
        ("n type 'a tree = | Leaf", "`tree<a>`"),
        ("let b = true in n", "`True` and `False`"),
        ("n / 2", "int_div (a, b)"),
        ("n // half", "`(* … *)`"),
        ("let g = fun x -> x in g n", r"`\x -> …`"),
        ("let l = n :: [] in n", "`[first, ..rest]`"),
        ("match n with | m when lt (m, 0) -> m end", "an arm has no guard"),
        ("n type point = { x: int }", "`(x: int, y: int)`"),
        ("n type row = int list", "`list<int>`"),
        ("#count c\n n + 1", "a `;` goes between"),
        ("#count p; n", "`p` is a peak"),
        ("#measure c n; n", "`c` is a counter"),
        ("match n with | 0 -> match n with | 0 -> 1 | _ -> 2 end", "an `end` of its own"),
        ("branch lt (n, 0); 0 - n or n end", "`let True = … in`"),
    ] {
        let message = complaint(&format!("#counter c #peak p\nval f (n: int) : int = {body}"));
        assert!(message.contains(advice), "{body}: {message}");
        assert_eq!(message.matches("┌─").count(), 1, "{body}: {message}");
    }
}

#[test]
fn names_from_other_languages_are_free_and_a_test_may_be_dropped_on_purpose() {
    let text = "val f ((if: int), (true: int)) : int = let _ = lt (if, true) in if";
    assert_eq!(complaint(text), "");
}

#[test]
fn notations_get_advice() {
    for (notation, advice) in [
        (r#"ints = | left a "+" b -> Two (a, b)"#, "as in `left 1`"),
        ("t = | a -> One a", "through an alias"),
        ("t<int> = | a -> One a", "through an alias"),
    ] {
        let types = "type t<a> = | One a | Two (t<a>, t<a>) type ints = t<int>";
        let message = complaint(&format!("{types} #notation {notation}"));
        assert!(message.contains(advice), "{notation}: {message}");
    }
}

#[test]
fn a_long_list_of_tokens_starts_with_the_one_that_closes() {
    let operators: String =
        (1..30).map(|n| format!(r#"| left {n} a " op{n} " b -> Op (a, b)"#)).collect();
    let text = format!(
        r#"type e = | N int | Op (e, e) | Loop e
        #notation e = | n -> N n {operators} | "do " a " done" -> Loop a
        val main (x: e) : e = x"#
    );
    let message = Folder::with(&[("a.sk", &text)]).skel(&["run", "a.sk", "-e", "do 1"]).failure(1);
    assert!(message.starts_with("error: expected `done`, `op1`,"), "{message}");
}

#[test]
fn a_stuck_closure_is_named_after_its_author() {
    let text = r"
        val call (f: int -> int) : int = f 0
        val divide (n: int) : int = call (\ (m: int) -> int_div (n, m))
        #procedure divide, call
        val main (n: int) : int = branch divide n or call (\ (m: int) -> let 1 = m in divide m) end";
    let message = Folder::with(&[("a.sk", text)]).skel(&["run", "a.sk", "-e", "1"]).failure(3);
    assert!(message.starts_with("error: stuck in a closure of `divide`"), "{message}");
}

#[test]
fn commands_say_what_was_meant() {
    let folder = Folder::with(&[
        ("a.sk", "#counter c val main (n: int) : int = #count c; branch n or n + 1 end"),
        ("open.sk", "val f : int -> int val main (n: int) : int = f n"),
        ("any.sk", "val main<a> (x: a) : a = x"),
        (
            "row.sk",
            r#"type r = list<int> #notation r = | {ns " "} -> ns
            val main (p: r) : int = let [n] = list_drop (p, 1) in n"#,
        ),
        ("one", "1"),
    ]);
    for (command, status, advice) in [
        ("run a.sk 1+2", 1, "goes after `-e`"),
        ("run any.sk one", 1, "no type parameters"),
        ("run row.sk one", 3, "does not fit the result, []"),
        ("run a.sk one --all", 0, "c 1 (for the first result)"),
        ("compare a.sk open.sk one", 1, "a comma: a.sk,open.sk"),
        ("compare a.sk one --plot p.PNG", 1, "a plot is SVG"),
        ("compare a.sk one --plot p.svg --cost steps", 1, "--small-step"),
        ("rules a.sk -o r.pdf", 1, "pdflatex"),
        ("rust open.sk -o out", 0, "the package has no binary"),
    ] {
        let message = folder.skel(&Vec::from_iter(command.split(' '))).failure(status);
        assert!(message.contains(advice), "{command}: {message}");
    }
    let plot = ["compare", "a.sk", "one", "--small-step", "--plot", "p.svg", "--cost", "steps"];
    folder.skel(&plot).success();
    assert!(folder.read("p.svg").contains("small steps"));
}

#[test]
fn a_stuck_value_with_no_name_is_shown_with_its_text() {
    let text = r#"
        type point = (x: int, y: int)
        val twice (n: int) : (int, int) = (n, n)
        val test ((a: int), (b: int), (c: int), (i: string), (d: int)) : () = let 0 = a in ()
        val main ((i: string), (x: int), (p: point)) : () = test (x + 1, p.x, (twice 5).2, i, x)"#;
    let program = r#"("text", 2, (x = 7, y = 8))"#;
    let message = Folder::with(&[("a.sk", text)]).skel(&["run", "a.sk", "-e", program]).failure(3);
    let values = Vec::from_iter(message.lines().filter_map(|line| line.trim().strip_prefix("= ")));
    assert_eq!(values[..5], ["x + 1 = 3", "p.x = 7", "(twice 5).2 = 5", r#"i = "text""#, "x = 2"]);
}

#[test]
fn recursion_through_an_unspecified_term_gets_a_warning() {
    let warnings = |body: &str| {
        let text = format!(
            "type t = | Z | S t  type m  val unit : t -> m  val bind : (m, t -> m) -> m
            val walk (n: t) : m = match n with | Z -> unit Z | S k -> {body} end"
        );
        Folder::with(&[("a.sk", &text)]).skel(&["derive", "a.sk"]).stderr
    };
    let warning = "warning: a call of `walk` inside the unspecified `bind` takes no step";
    assert!(warnings("let _ =%bind unit k in walk k").starts_with(warning));
    assert!(warnings("let v =%bind walk k in walk v").starts_with(warning));
    assert_eq!(warnings("let v =%bind walk k in unit v"), "");
}

#[test]
fn a_derived_file_checks_without_a_warning() {
    let text =
        "type t = | Z | S t  val main (n: t) : t = match n with | Z -> Z | S m -> main m end";
    let derived = Folder::with(&[("a.sk", text)]).skel(&["derive", "a.sk"]).success();
    assert_eq!(complaint(&derived), "");
}
