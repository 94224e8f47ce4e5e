//! Formatting changes nothing but white space, and only once.

use skel_runtime::text::Encoding;

use super::*;

const SAMPLE: &str = include_str!("../syntax/sample.sk");

fn formatted_bytes(bytes: &[u8]) -> Vec<u8> {
    let mut sources = Sources::default();
    format(&mut sources, "a.sk", bytes).unwrap_or_else(|errors| {
        let text = String::from_utf8_lossy(bytes);
        panic!("{}\n{text}", errors[0].render(&sources, false))
    })
}

/// Formats `text`, and checks that the tree is the same and that a second run changes nothing.
fn formatted(text: &str) -> String {
    let once = String::from_utf8(formatted_bytes(text.as_bytes())).unwrap();
    let twice = String::from_utf8(formatted_bytes(once.as_bytes())).unwrap();
    let differing = once.lines().zip(twice.lines()).find(|(a, b)| a != b);
    assert!(once == twice, "{differing:#?}\n{text}\n=====\n{once}");
    assert!(meaning(text) == meaning(&once), "{text}\n=====\n{once}");
    once
}

/// The syntax tree with its documentation, and without its spans.
fn meaning(text: &str) -> String {
    let tree = format!("{:?}", syntax::parse(0, text));
    let parts = tree.split("Span {");
    parts.filter_map(|part| Some(part.split_once('}')?.1)).collect()
}

fn comments(text: &str) -> Vec<&str> {
    let scan = Scan::new(0, text).unwrap();
    scan.comments.iter().map(|&span| scan.slice(span)).collect()
}

#[test]
fn a_formatted_file_stays_as_it_is() {
    assert_eq!(formatted(SAMPLE), SAMPLE);
    assert_eq!(formatted(" \n\t"), "");
    assert_eq!(formatted("\n (* alone *)"), "(* alone *)\n");
}

#[test]
fn spacing_and_indentation_are_mended() {
    let text = "type t=\n\t|A|B(t,t)\nval f(x:t):t=\nmatch x with\n|A->\nA|B(y,_)->\n\
                let z=%bind f(y)in\n\n\n\n\t\tbranch\nz or\u{a0}f z end end val g:t→t";
    insta::assert_snapshot!(formatted(text), @r"
    type t =
    | A
    | B (t, t)

    val f (x: t) : t =
      match x with
      | A -> A
      | B (y, _) ->
        let z =%bind f (y) in

        branch
          z
        or
          f z
        end
      end

    val g : t → t
    ");
}

#[test]
fn long_lines_are_wrapped() {
    let text = "val function ((LONG: LONG), (LONG: LONG)) : (LONG, LONG) = \
                let x = call (LONG, LONG, LONG, LONG, LONG, LONG) in \
                match x with | A -> LONG + LONG + LONG + LONG + LONG | B -> LONG end"
        .replace("LONG", "a_rather_long_name");
    insta::assert_snapshot!(formatted(&text), @r"
    val function ((a_rather_long_name: a_rather_long_name), (a_rather_long_name: a_rather_long_name))
      : (a_rather_long_name, a_rather_long_name) =
      let x =
        call (a_rather_long_name, a_rather_long_name, a_rather_long_name, a_rather_long_name,
          a_rather_long_name, a_rather_long_name)
      in
      match x with
      | A ->
        a_rather_long_name + a_rather_long_name + a_rather_long_name + a_rather_long_name
          + a_rather_long_name
      | B -> a_rather_long_name
      end
    ");
}

#[test]
fn a_long_conditional_is_wrapped_before_each_else() {
    let text = "val x : t = if LONG<LONG||LONG then f (LONG, LONG) else if b then LONG else \
                g (LONG, LONG, LONG, LONG, LONG)"
        .replace("LONG", "a_rather_long_name");
    insta::assert_snapshot!(formatted(&text), @r"
    val x : t =
      if a_rather_long_name < a_rather_long_name || a_rather_long_name then
        f (a_rather_long_name, a_rather_long_name)
      else if b then a_rather_long_name
      else
        g (a_rather_long_name, a_rather_long_name, a_rather_long_name, a_rather_long_name,
          a_rather_long_name)
    ");
}

#[test]
fn a_long_remark_does_not_wrap_its_line() {
    let text = format!("val x : t = f (a, b) (* {} *)\n", "and so on ".repeat(12));
    assert_eq!(formatted(&text), text);
}

#[test]
fn comments_and_line_ends_anywhere_survive() {
    let spaces = ["", " ", " ", "\n", "\n", "\n\n", "\n      ", "\t\u{a0}"];
    let remarks = ["(* a *)", "(** b *)", "(** c\n   d *)", "(* (* \" *) é *)", "(**)"];
    let scan = Scan::new(0, SAMPLE).unwrap();
    for seed in 0..150 {
        let mut random = fastrand::Rng::with_seed(seed);
        let rarity = random.u32(2..40);
        let stretch = "x".repeat(random.usize(0..30));
        let (mut text, mut end) = (String::new(), 0);
        for token in &scan.tokens {
            let start = token.span.start as usize;
            let is_joined = start == end && end > 0;
            text += if seed % 3 == 0 && !is_joined { " " } else { &SAMPLE[end..start] };
            // The scanner takes the sign of a number for a token of its own.
            while !text.ends_with('-') && random.u32(0..rarity) == 0 {
                text += random.choice(spaces).unwrap();
                text += if random.bool() { random.choice(remarks).unwrap() } else { "" };
                text += random.choice(spaces).unwrap();
            }
            text += scan.slice(token.span);
            if matches!(scan.slice(token.span), "key" | "t" | "s" | "x" | "f") {
                text += &stretch;
            }
            end = token.span.end as usize;
        }
        assert_eq!(comments(&formatted(&text)), comments(&text), "seed {seed}");
    }
}

#[test]
fn the_encoding_and_the_line_ends_are_kept() {
    let (before, after) = ("(* café €\n … *)\ntype\u{a0}\tt", "(* café €\n … *)\ntype t\n");
    let mut encodings = vec![Encoding::Windows1252];
    for mark in [false, true] {
        encodings.push(Encoding::Utf8 { mark });
        encodings.extend([false, true].map(|big_endian| Encoding::Utf16 { big_endian, mark }));
    }
    for encoding in encodings {
        for line_end in ["\n", "\r\n", "\r"] {
            let saved = |text: &str| encoding.encode(&text.replace('\n', line_end)).unwrap();
            assert_eq!(formatted_bytes(&saved(before)), saved(after), "{encoding:?}");
        }
    }
}

#[test]
fn a_file_with_a_syntax_error_is_refused() {
    let errors = format(&mut Sources::default(), "a.sk", b"type t\nval").unwrap_err();
    let messages: Vec<&str> = errors.iter().map(Diagnostic::message).collect();
    assert_eq!(messages, ["expected a name, found the end of the declaration"]);
}

#[test]
fn the_deepest_and_longest_phrases_are_formatted() {
    let depth = syntax::MAX_NESTING;
    let nested = format!("val x : t =\n  {}y{}\n", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(formatted_bytes(nested.as_bytes()), nested.as_bytes());
    let long = format!("val x : t =\n{}  y\n", "  let y = f y in\n".repeat(5_000));
    assert_eq!(formatted_bytes(long.as_bytes()), long.as_bytes());
}
