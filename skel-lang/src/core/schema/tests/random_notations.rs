//! In a random notation, a term that has any text prints as a text that reads back as that term.
//!
//! The terms come from reading random texts, half of them with every bracket that they could have.

use fastrand::Rng;
use skel_runtime::text::Syntax::{Constructors, Notation};
use skel_runtime::text::annex::Annex;
use skel_runtime::text::grammar::{Item, Reading};
use skel_runtime::text::{Node, Schema, Tree};

use super::Language;
use crate::core::NotationId;

const TOKENS: [&str; 16] = [
    "+", " + ", "-", " - ", "!", "<", "<-", ".", "; ", "[", "]", ", ", "if ", " else ", "do\\n",
    "\\n",
];

/// A hole as it is written, with `x` for its name, and its type.
const HOLES: [(&str, &str); 19] = [
    ("x", "program"),
    (">x", "program"),
    ("x:extra", "program"),
    ("x", "other"),
    ("x", "int"),
    ("x", "string"),
    ("x:real", "string"),
    ("x:quoted", "string"),
    ("^x", "int"),
    ("^x:kind", "int"),
    ("x:line", "place"),
    ("x:maybe", "option<program>"),
    ("{x}", "option<program>"),
    ("{x:extra}", "option<program>"),
    ("{x}", "list<program>"),
    ("{x \", \"}", "list<program>"),
    (">{x \"\\n\"}", "list<other>"),
    ("{x \"; \"}", "list<other>"),
    ("{x:extra}", "list<program>"),
];

/// The usual kinds of production, in which `e` is a hole of its own type and `t` a token.
const SHAPES: [&str; 14] = [
    "ete", "ete", "ete", "te", "te", "et", "ee", "tete", "etet", "etete", "t?", "e?", "?te", "t?t?",
];

/// A semantics in which each random production is still a notation of its own, and the number of
/// the notation that each is meant for.
fn draft(random: &mut Rng) -> (String, Vec<(usize, String)>) {
    let (mut constructors, mut notations) = ([String::new(), String::new()], String::new());
    let mut drawn: Vec<(usize, Vec<(String, &str)>)> = Vec::new();
    let mut productions = Vec::new();
    for number in 0..14 {
        let (mut owner, mut items) = ([0, 0, 0, 0, 1, 2][random.usize(..6)], Vec::new());
        let mut shape = SHAPES[random.usize(..SHAPES.len())].to_owned();
        match random.u32(..6) {
            // One that goes on where another ends, as with a dangling `else`.
            0 | 1 if number > 0 => {
                (owner, items) = drawn[random.usize(..number)].clone();
                shape = ["te", "t", "?", "t?"][random.usize(..4)].to_owned();
            }
            2 => {
                shape = (0..random.usize(..5)).map(|_| ['t', 'e', '?'][random.usize(..3)]).collect()
            }
            _ => {}
        }
        let ty = ["program", "other", "program"][owner];
        items.extend(shape.chars().map(|kind| match (kind, HOLES[random.usize(..HOLES.len())]) {
            ('t', _) => (format!("\"{}\"", TOKENS[random.usize(..TOKENS.len())]), ""),
            ('e', _) => ("x".to_owned(), ty),
            (_, (hole, ty)) => (hole.to_owned(), ty),
        }));
        let (mut written, mut fields, mut types) = (Vec::new(), Vec::new(), Vec::new());
        let mut binder = None;
        for (rank, (item, ty)) in items.iter().enumerate() {
            let name = format!("h{rank}");
            written.push(match (item.as_str(), *ty, &binder) {
                (_, "", _) => item.clone(),
                ("x", "program", Some(binder)) => format!("{name}[{binder}]"),
                _ => item.replacen('x', &name, 1),
            });
            binder =
                (item == "x" && matches!(*ty, "string" | "other")).then(|| name.clone()).or(binder);
            if !ty.is_empty() {
                fields.push(if *ty == "place" { format!("At {name}") } else { name });
                types.push(*ty);
            }
        }
        let tuple = |parts: String| if parts.is_empty() { parts } else { format!("({parts})") };
        constructors[owner % 2] += &format!(" | C{number} {}", tuple(types.join(", ")));
        let associativity = ["", "left", "left", "right", "right", "nonassoc"][random.usize(..6)];
        let (level, written, fields) =
            (random.u32(..6), written.join(" "), tuple(fields.join(", ")));
        let production = format!("| {associativity} {level} {written} -> C{number} {fields}");
        notations += &format!("#notation draft{number} : {ty} = {production}\n");
        productions.push((owner, production));
        drawn.push((owner, items));
    }
    let ([own, others], blank) = (constructors, ["", "", "#blank \" \""][random.usize(..3)]);
    let leaf = ["| n -> N n", "| \"a\" -> N 0", "| ^x -> N x"][random.usize(..3)];
    let text = format!(
        r#"type program = | N int | Z {own}
        type other = | O {others}
        type place = | At int
        #notation program = {leaf} | "(" e ")" -> e
        #notation other = | "o" -> O | "{{" e "}}" -> e
        #notation extra : program = | "z" -> Z
        #notation maybe : option<program> = | -> None | " else " e -> Some e
        #token real = "[0-9]+[.][0-9]*" #sort kind #comment "--" #open_programs {blank}
        {notations}"#
    );
    (text, productions)
}

/// Moves each production to its notation, unless that is refused. Also gives those that were kept.
fn random_language(random: &mut Rng) -> (Language, String) {
    let (text, productions) = draft(random);
    let loaded = super::load(&text);
    assert_eq!(super::errors(&loaded), "");
    let mut semantics = loaded.semantics.unwrap();
    let (mut schema, mut kept) = (crate::schema(&semantics).unwrap(), String::new());
    let own = |name: &str| {
        NotationId::new(semantics.syntax.notations.iter().position(|it| it.name == name).unwrap())
    };
    let drafts =
        Vec::from_iter((0..productions.len()).map(|number| own(&format!("draft{number}"))));
    let owners = ["program", "other", "extra"].map(own);
    for (draft, (owner, written)) in drafts.into_iter().zip(productions) {
        let production = semantics.syntax.notations[draft].productions[0].clone();
        semantics.syntax.notations[owners[owner]].productions.push(production);
        match crate::schema(&semantics) {
            Ok(accepted) => (schema, kept) = (accepted, format!("{kept}\n{owner} {written}")),
            Err(errors) => {
                assert!(errors[0].message().starts_with("ambiguous notation"), "{errors:?}");
                semantics.syntax.notations[owners[owner]].productions.pop();
            }
        }
    }
    (Language { schema, ty: semantics.entry.unwrap().program.raw() }, kept)
}

struct Author<'a> {
    schema: &'a Schema,
    annex: &'a Annex,
    random: &'a mut Rng,
    brackets_all: bool,
    words: Vec<&'a str>,
}

impl<'a> Author<'a> {
    fn phrase(&mut self, notation: u32, depth: u32) {
        let grammar = &self.schema.grammar;
        let notation = grammar.notation(notation);
        // The first production of each notation has no phrase in it.
        let rank = if depth == 0 { 0 } else { self.random.usize(..notation.productions.len()) };
        let brackets = notation.brackets.filter(|_| self.brackets_all || self.random.bool());
        let brackets = brackets.map_or(&[][..], |id| &grammar.production(id).items);
        self.tokens(brackets.first());
        let id = notation.productions[rank];
        for item in &grammar.production(id).items {
            let &Item::Hole(hole) = item else {
                self.tokens(Some(item));
                continue;
            };
            let separator = &grammar.production(id).holes[hole as usize].separator;
            let slot = self.annex.slot(grammar, id, hole as usize);
            let most =
                if self.schema.types[slot.ty as usize].label.starts_with("option") { 1 } else { 3 };
            for rank in 0..if separator.is_some() { self.random.u32(..=most) } else { 1 } {
                self.words.extend(separator.iter().filter(|_| rank > 0).map(|it| it.text.as_str()));
                let leaves: &[&str] = match slot.reading {
                    Reading::Notation(inner) => {
                        self.phrase(inner, depth.saturating_sub(1));
                        continue;
                    }
                    Reading::Number => &["1", "-2"],
                    Reading::Quoted => &["\"s\""],
                    _ if self.annex.class(self.annex.terminal(slot.detail.sort)).is_some() => {
                        &["1.", "2.5"]
                    }
                    _ => &["u", "x0", "y0"],
                };
                self.words.push(leaves[self.random.usize(..leaves.len())]);
            }
        }
        self.tokens(brackets.last());
    }

    fn tokens(&mut self, item: Option<&'a Item>) {
        if let Some(Item::Token(token)) = item {
            self.words.push(&token.text);
        }
    }
}

/// The nodes of a tree, but for its positions, which printing moves.
fn placeless(schema: &Schema, tree: &Tree) -> Vec<Node> {
    let mut nodes = Vec::new();
    for node in tree.postorder().map(|id| tree.node(id)) {
        match node {
            Node::Construct(id) if schema.constructor(*id).label == "At" => _ = nodes.pop(),
            _ => nodes.push(node.clone()),
        }
    }
    nodes
}

/// What is wrong with the first text that does not read back, and how many texts were read.
fn try_notation(seed: u64) -> (Option<String>, usize) {
    let random = &mut Rng::with_seed(seed);
    let (language, productions) = random_language(random);
    let (schema, mut read) = (&language.schema, 0);
    let annex = &Annex::of(&schema.grammar);
    for round in 0..TEXTS {
        let mut author =
            Author { schema, annex, random, brackets_all: round % 2 == 0, words: Vec::new() };
        author.phrase(0, 1 + 4 * round / TEXTS);
        let source = author.words.join(" ");
        let Ok(tree) = schema.read(language.ty, &source, Notation) else { continue };
        read += 1;
        let text = language.print(&tree, Notation);
        let again = schema.read(language.ty, &text, Notation);
        if again.as_ref().map(|again| placeless(schema, again)) != Ok(placeless(schema, &tree)) {
            let term = language.print(&tree, Constructors);
            let again = again.map(|again| language.print(&again, Constructors));
            let fault = format!(
                "seed {seed}:{productions}\n{source:?} is {term}\n{text:?} is {again:?}\n\n"
            );
            return (Some(fault), read);
        }
    }
    (None, read)
}

const TEXTS: u32 = 120;

/// With some later ones whose notations have rare features.
fn seeds() -> impl Iterator<Item = u64> {
    let count = std::env::var("SKEL_SEEDS").map_or(60, |count| count.parse().unwrap());
    (0..count).chain([65, 81, 86, 90, 92, 120, 179])
}

#[test]
fn whatever_has_a_text_prints_as_one_that_reads_back() {
    let (faults, read): (Vec<_>, Vec<_>) = seeds().map(try_notation).unzip();
    let faults = Vec::from_iter(faults.into_iter().flatten());
    assert!(faults.is_empty(), "{} notations fail:\n{}", faults.len(), faults.concat());
    let (read, written) = (read.iter().sum::<usize>(), read.len() * TEXTS as usize);
    assert!(read * 10 > written * 7, "only {read} of {written} texts were read");
}
