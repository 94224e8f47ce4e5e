//! What a text says beside core: `#unfold`, `#property`, `#rule` and aliases.

use skel_lang::core::Semantics;
use skel_lang::{Sources, Span, WrittenType};

use super::complaint;
use crate::support::Folder;

fn loaded(text: &str) -> (Semantics, Sources) {
    let loaded = skel_lang::load_text(text);
    assert_eq!(loaded.diagnostics, []);
    (loaded.semantics.unwrap(), loaded.sources)
}

#[test]
fn a_semantics_asks_for_unfolding_and_an_instance_cannot() {
    assert!(loaded("#unfold type t").1.asks_to_unfold());
    assert!(!loaded("type t").1.asks_to_unfold());
    let folder = Folder::with(&[("a.sk", "type t"), ("a.impl.sk", "#unfold")]);
    let error = folder.skel(&["check", "a.sk"]).failure(1);
    assert!(error.starts_with("error: an instance cannot ask for unfolding"), "{error}");
}

#[test]
fn a_property_is_a_function_to_bool_and_counts_as_used() {
    let (semantics, sources) = loaded(
        "#property q, p #property q val main (n: int) : int = n
        val p (f: int -> int) : bool = eq (f 0, 0) val q (a: int) (b: int) : bool = lt (a, b)",
    );
    let properties = sources.properties(&semantics).into_iter();
    assert_eq!(Vec::from_iter(properties.map(|id| &semantics.functions[id].name)), ["q", "p"]);
    for (declaration, fault) in [
        ("val p (n: int) : int = n", "it has type `int -> int`"),
        ("val p : bool = True", "it has type `bool`"),
        ("val p<a> (x: a) : bool = True", "it has type parameters"),
        ("type bool = | Yes val p (n: int) : bool = Yes", "the library's `bool`"),
    ] {
        let error = complaint(&format!("#property p {declaration}"));
        assert!(error.starts_with("error: `p` cannot be a property"), "{error}");
        assert!(error.contains(fault), "{error}");
    }
}

#[test]
fn the_name_of_a_rule_covers_its_region() {
    let text = r#"val f (n: int) : int = #rule whole;
        match n with
        | 0 -> #rule β; branch #rule sea₁; 10 or #rule val(* a keyword *); 11 or 12 end
        | 1 -> #rule "E-App 2"; 13
        | _ -> 14
        end
        val g : int = 15"#;
    let (_, sources) = loaded(text);
    for (place, expected) in [
        ("f (", &["whole"][..]),
        ("0 ->", &["β", "whole"]),
        ("10", &["sea₁", "β", "whole"]),
        ("11", &["val", "β", "whole"]),
        ("12", &["β", "whole"]),
        ("13", &["E-App 2", "whole"]),
        ("14", &["whole"]),
        ("15", &[]),
    ] {
        let start = text.find(place).unwrap() as u32;
        let names = sources.rule_names(Span { file: 0, start, end: start + 1 });
        assert_eq!(Vec::from_iter(names.map(|it| &it.name)), expected, "{place}");
    }
}

#[test]
fn a_misplaced_name_of_a_rule_is_explained() {
    for (body, error) in [
        ("(#rule a; 1)", "comes first in an arm"),
        ("let x = 1 in #rule a; x", "comes first in an arm"),
        ("#rule a 1", "expected `;`, found `1`"),
        ("#rule; 1", "expected a name, found `;`"),
        (r#"#rule "\n"; 1"#, "cannot be the name of a rule"),
    ] {
        let message = complaint(&format!("val x : int = {body}"));
        assert!(message.contains(error), "{message}");
    }
}

#[test]
fn types_keep_the_aliases_that_they_were_written_with() {
    let (semantics, sources) = loaded(
        "type name = string type pair<a> = (a, name) type scope = pair<int> type row = (at: scope)
        type term = | Var name | Let scope | Two (scope, term)
        val f ((s: scope), (t: term)) (_: ()) (n: name) : scope = s",
    );
    let shown = |types: &[WrittenType]| Vec::from_iter(types.iter().map(|it| it.to_string()));
    let aliases = sources.aliases().iter().map(|it| format!("{} = {}", it.name, it.definition));
    assert_eq!(Vec::from_iter(aliases), ["name = string", "pair = (a, name)", "scope = pair<int>"]);
    let function = &semantics.functions[semantics.function_named("f").unwrap()];
    let signature = sources.signature(function).unwrap();
    assert_eq!(shown(&signature.parameters), ["scope", "term", "name"]);
    assert_eq!(shown(&signature.results), ["int", "name"]);
    let fields = semantics.constructors.iter().filter_map(|it| sources.fields(it));
    let fields = Vec::from_iter(fields.map(|fields| shown(&fields).join(" ")));
    assert_eq!(fields, ["scope", "name", "int name", "scope term"]);
}
