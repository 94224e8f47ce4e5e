//! Empty and optional parts, line breaks and indentation.

use skel_runtime::text::Syntax::Notation;

use super::Language;

const BLOCKS: &str = r#"
    type program =
    | Return option<int> | Block list<program> | Loop (option<string>, program)
    | If (program, option<program>) | Try (program, option<program>)
    #notation program =
    | "return " {n} ";" -> Return n
    | "{\n" >{body "\n"} "\n}" -> Block body
    | "loop " x:label ":\n" >>body -> Loop (x, body)
    | "if " a {b:otherwise} -> If (a, b)
    | "try " a b:handler -> Try (a, b)
    #notation label : option<string> = | x -> Some x | -> None
    #notation otherwise : program = | " else " s -> s
    #notation handler : option<program> = | " catch " s -> Some s | -> None
"#;

/// `if` and `try` in one notation would need levels.
fn blocks(without: &str) -> Language {
    let lines = BLOCKS.lines().filter(|line| !line.trim().starts_with(&format!("| \"{without}")));
    Language::new(&Vec::from_iter(lines).join("\n"))
}

#[test]
fn a_part_may_be_left_out() {
    let language = blocks("try");
    assert_eq!(
        language.meaning("{ return; return 1; loop: return; loop x: {} }"),
        r#"Block [Return None, Return (Some 1), Loop (None, Return None), Loop (Some "x", Block [])]"#
    );
    assert!(language.schema.read(language.ty, "return 1 2;", Notation).is_err());
}

#[test]
fn an_optional_end_goes_to_the_nearest_phrase() {
    for (without, [name, open, more]) in
        [("try", ["If", "if", "else"]), ("if", ["Try", "try", "catch"])]
    {
        let language = blocks(without);
        let text = format!("{open} {open} return; {more} return;");
        let inner = format!("{name} ({name} (Return None, Some (Return None)), None)");
        assert_eq!((language.meaning(&text), language.written(&inner)), (inner, text));
        let outer = format!("{name} ({name} (Return None, None), Some (Return None))");
        assert_eq!(language.written(&outer), format!("{open} ({open} return;) {more} return;"));
    }
}

#[test]
fn the_lines_of_a_marked_hole_are_indented() {
    let text = "{\n  return;\n  loop x:\n      {\n        return 1;\n      }\n  {\n  }\n}";
    assert_eq!(blocks("try").tidied(&text.replace('\n', "")), text);
}

#[test]
fn indentation_has_a_limit() {
    let text = blocks("try").tidied(&("{".repeat(1000) + &"}".repeat(1000)));
    assert_eq!(text.lines().map(str::len).max(), Some(121));
}
