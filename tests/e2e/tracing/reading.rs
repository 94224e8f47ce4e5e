//! What a line says, and how much of a large configuration.

use insta::assert_snapshot;

use crate::support::{Folder, skel};

fn trace(semantics: &str, program: &str, options: &[&str]) -> String {
    let run = ["run", "a.sk", "-e", program, "--trace"];
    Folder::with(&[("a.sk", semantics)]).skel(&[&run, options].concat()).success()
}

fn names(lines: &str) -> Vec<&str> {
    let numbered = lines.lines().filter(|line| line.contains(".sk:"));
    numbered.filter_map(|line| line.split_whitespace().nth(1)).collect()
}

fn imp_step(program: &str, step: &str) -> String {
    let folder = Folder::with(&[("long.imp", program)]);
    folder.skel(&["run", "imp", "long.imp", "--small-step", "--trace", "--steps", step]).success()
}

#[test]
fn steps_and_calls_have_their_names_from_the_source() {
    let semantics = "
        type t = | Lit int | Neg t | Half t
        val half (n: int) : int =
          match int_mod (n, 2) with | 0 -> #rule Even; int_div (n, 2) | _ -> #rule Odd; n end
        val eval (t: t) : int =
          match t with
          | Lit 0 -> #rule Zero; 0
          | Lit n -> n
          | Neg t -> #rule Minus; 0 - eval t
          | Half t -> half (eval t)
          end
        val main (t: t) : int = eval t";
    let lines = |program, options| trace(semantics, program, options);
    let program = "Half (Half (Neg (Lit 2)))";
    assert_eq!(names(&lines(program, &["--small-step"])), ["start", "Lit", "Minus", "Even", "Odd"]);
    assert_eq!(names(&lines(program, &[])), ["Half", "Half", "Minus", "Lit"]);
    assert_eq!(names(&lines("Neg (Lit 0)", &[])), ["Minus", "Zero"]);
}

#[test]
fn a_location_keeps_its_number() {
    let semantics = r#"
        type op = | New (string, op) | Drop op | Stop
        val go ((o: op), (held: list<location<string>>), (s: store<string>)) : () =
          match o with
          | New (x, o) -> let (s, l) = store_alloc (s, x) in go (o, [l, ..held], s)
          | Drop o -> let [l, _] = held in go (o, [l], s)
          | Stop -> ()
          end
        val main (o: op) : () = go (o, [], store_empty)"#;
    let lines = trace(semantics, r#"New ("a", New ("b", Drop Stop))"#, &["--steps", "1..3"]);
    let states = lines.lines().map(|line| line.split_once(" | ").unwrap().1);
    assert_snapshot!(Vec::from_iter(states).join("\n"), @r#"
    ⟦[@0]⟧ | {@0 = ⟦"a"⟧}
    ⟦[@1, @0]⟧ | {@0 = "a", @1 = ⟦"b"⟧}
    ⟦[@1]⟧ | {@1 = "b"}
    "#);
}

#[test]
fn a_long_configuration_is_shown_around_its_change() {
    let program = Vec::from_iter((1000..3000).map(|n| format!("x{n} := {n}"))).join("; ");
    let line = imp_step(&program, "3000");
    assert!(line.contains(", x1998 = 1998, x1999 = ⟦1999⟧} | ⟦x2000 := 2000; x2001"), "{line}");
    assert_eq!(line.matches('…').count(), 2, "{line}");
    assert!((1200..1300).contains(&line.len()), "{line}");
}

#[test]
fn a_deep_step_is_shown_in_the_calls_next_to_it() {
    let program = format!("x := {}", Vec::from_iter((1..=1000).map(|n| n.to_string())).join(" + "));
    let line = imp_step(&program, "3");
    assert!(line.contains("  [799] {} | ⟦Ret_eval ({}, 3)⟧ + 3 + 4 + 5"), "{line}");
}

#[test]
fn what_a_notation_hides_takes_no_room() {
    let body = vec!["x"; 2000].join(" + ");
    let program = format!("let a = 7 in let f = fun x -> {body} in a");
    let lines = skel(&["run", "miniml", "-e", &program, "--trace"]).success();
    assert!(lines.contains(r#"eval ([("f", <fun>), ("a", 7)], a) ⇓ 7"#), "{lines}");
}

#[test]
fn a_page_holds_a_moving_text_once() {
    let size = |length: usize| {
        let program = Vec::from_iter((0..length).map(|n| format!("x := {n}"))).join("; ");
        let folder = Folder::with(&[("long.imp", &program)]);
        folder.skel(&["run", "imp", "long.imp", "--steps", "..120", "--html", "p.html"]).success();
        folder.read("p.html").len()
    };
    // Forty of the rows show 4,000 bytes of the longer program.
    assert!(size(2000) < size(50) + 20_000);
}

#[test]
fn no_control_character_reaches_a_terminal() {
    let semantics = r#"
        type t = | A | B t  #notation t = | "a" -> A | "b" t "\n    \u{7}" -> B t
        val go (t: t) : () = match t with | A -> () | B t -> go t end
        val main (t: t) : () = go t"#;
    let folder = Folder::with(&[("\x1b.sk", semantics), ("p.term", "B A")]);
    let lines = folder.skel(&["run", "\x1b.sk", "p.term", "--trace"]).success();
    assert!(lines.contains("␛.sk:3  b a ␇\n"), "{lines:?}");
    assert!(!lines.contains(['\x1b', '\x07']), "{lines:?}");
}

#[test]
fn output_follows_the_step_that_wrote_it() {
    let semantics = r#"
        type t = | Say (string, t) | Stop
        val go (t: t) : () = match t with | Say (s, t) -> print s; go t | Stop -> () end
        val main (t: t) : () = go t"#;
    let lines = trace(semantics, r#"Say ("a", Say ("b\n", Stop))"#, &[]);
    let starts = lines.lines().map(|line| line.split_whitespace().next().unwrap());
    assert_eq!(Vec::from_iter(starts), ["0", "1", "a", "2", "b", "3", "()"]);
}
