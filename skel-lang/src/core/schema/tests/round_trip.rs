//! Whatever is printed reads back as the same tree, and no text makes a reader panic.

use fastrand::Rng;
use skel_runtime::text::Syntax::{Constructors, Notation};
use skel_runtime::text::{Kind, Node, Tree};

use super::{LAMBDA, Language, OPERATORS, STRATIFIED, VALUES};

fn languages() -> [Language; 4] {
    [&format!("{LAMBDA} #open_programs"), OPERATORS, STRATIFIED, VALUES].map(Language::new)
}

fn random_tree(Language { schema, ty }: &Language, random: &mut Rng) -> Tree {
    Tree::unfold((*ty, random.u32(1..6)), |(ty, depth), parts| {
        match schema.kind(ty) {
            Kind::Variant(_, constructors) => {
                // Each type here has a first constructor that leads to a leaf.
                let constructor =
                    constructors[if depth == 0 { 0 } else { random.usize(..constructors.len()) }];
                parts.extend(
                    schema
                        .constructor(constructor)
                        .fields
                        .iter()
                        .map(|&field| (field, depth.saturating_sub(1))),
                );
                Node::Construct(constructor)
            }
            Kind::Int => Node::Int(random.i32(-2..5).into()),
            _ => Node::String(["x", "y'", "iff", "é_1"][random.usize(..4)].to_owned()),
        }
    })
}

#[track_caller]
fn check_round_trip(language: &Language, tree: &Tree) {
    for syntax in [Constructors, Notation] {
        let text = language.print(tree, syntax);
        let again = language
            .schema
            .read(language.ty, &text, syntax)
            .map(|again| language.print(&again, Constructors));
        assert_eq!(again, Ok(language.print(tree, Constructors)), "from `{text}`");
    }
}

#[test]
fn random_trees_read_back() {
    let mut random = Rng::with_seed(1);
    for language in languages() {
        (0..1500).for_each(|_| check_round_trip(&language, &random_tree(&language, &mut random)));
    }
}

#[test]
fn damaged_programs_are_refused_or_read_back() {
    let noise: Vec<char> = "()[]{},=\"\\λ.*- \r\n\0🦀x1<:".chars().collect();
    let mut random = Rng::with_seed(3);
    for language in languages() {
        for syntax in [Constructors, Notation].repeat(400) {
            let mut text: Vec<char> =
                language.print(&random_tree(&language, &mut random), syntax).chars().collect();
            let start = random.usize(..text.len());
            text.splice(
                start..text.len().min(start + random.usize(..3)),
                random.choice(&noise).copied(),
            );
            let text = String::from_iter(text);
            match language.schema.read(language.ty, &text, syntax) {
                Ok(tree) if syntax == Notation => check_round_trip(&language, &tree),
                Ok(tree) => assert!(language.read(&language.print(&tree, syntax), syntax) == tree),
                Err(error) => {
                    assert!(error.render("program", &text, false).contains('^'), "{text}")
                }
            }
        }
    }
}

#[test]
fn a_million_levels_need_no_stack() {
    let depth = 1_000_000;
    let lambda = Language::new(LAMBDA);
    let text = format!(
        "{}\\f. {}f f{}",
        r"\x. ".repeat(depth / 2),
        "f (".repeat(depth / 2),
        ")".repeat(depth / 2)
    );
    let tree = lambda.read(&text, Notation);
    assert!(lambda.print(&tree, Notation) == text);
    let again = lambda.read(&lambda.print(&tree, Constructors), Constructors);
    assert_eq!(std::collections::HashSet::from([tree, again]).len(), 1);
    for syntax in [Constructors, Notation] {
        let error = lambda.schema.read(lambda.ty, &"(".repeat(depth), syntax).unwrap_err();
        assert_eq!(error.range, depth..depth);
    }
}
