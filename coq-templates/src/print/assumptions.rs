//! `Instance.v` and `Assumptions.v`: the theorems at one instance, and what they rest on there.

use std::collections::BTreeMap;

use askama::Template;

use super::declarations::{self, Parameters};
use super::file;
use super::text::{Text, put};
use crate::certificate::ASSUMPTIONS;
use crate::model::Model;
use crate::{File, Theorem};

#[derive(Template)]
#[template(path = "Instance.v")]
struct Instance<'a> {
    root: &'a str,
    module: &'a str,
    is_closed: bool,
    has_steps: bool,
    has_examples: bool,
    base_types: Text,
    filters: Text,
}

#[derive(Template)]
#[template(path = "Assumptions.v")]
struct Assumptions<'a> {
    root: &'a str,
    trivial: Option<Instance<'a>>,
    questions: Text,
}

/// The instance has a file of its own if it is the real language.
pub(super) fn files(
    model: &Model,
    root: &str,
    theorems: &[Theorem],
    examples: &[Theorem],
) -> Vec<File> {
    let is_closed = model.is_standard && model.parameters().is_empty();
    let (has_steps, has_examples) = (!theorems.is_empty(), !examples.is_empty());
    let instance = Instance {
        root,
        module: if is_closed { "Language" } else { "Trivial" },
        is_closed,
        has_steps,
        has_examples,
        base_types: declarations::base_types(model, Parameters::Trivial),
        filters: declarations::filters(model, Parameters::Trivial),
    };
    let mut requires: &[&str] = match (has_steps, has_examples) {
        (true, true) => &["Theorems.v", "Examples.v"],
        (true, false) => &["Theorems.v"],
        (false, true) => &["Examples.v"],
        (false, false) => &["Definitions.v"],
    };
    let (mut files, mut trivial) = (Vec::new(), None);
    if is_closed {
        files.push(file("Instance.v", requires, instance));
        requires = &["Instance.v"];
    } else {
        trivial = Some(instance);
    }
    if has_steps || has_examples {
        let mut questions = questions(theorems);
        for example in examples {
            put!(questions, "Print Assumptions Confirmed.{}.", example.name);
        }
        files.push(file(ASSUMPTIONS, requires, Assumptions { root, trivial, questions }));
    }
    files
}

fn questions(theorems: &[Theorem]) -> Text {
    let mut questions: BTreeMap<usize, Vec<&Theorem>> = BTreeMap::new();
    for theorem in theorems {
        questions.entry(theorem.question).or_default().push(theorem);
    }
    let mut text = Text::default();
    for covered in questions.into_values() {
        if let [theorem] = covered[..] {
            put!(text, "Print Assumptions Proved.{}.", theorem.name);
            continue;
        }
        let kind = if covered[0].classical { "classical" } else { "constructive" };
        put!(text, "Definition every_{kind}_theorem :=");
        for theorem in covered {
            put!(text, "  let _ := Proved.{} in", theorem.name);
        }
        put!(text, "  True.\nPrint Assumptions every_{kind}_theorem.\n");
    }
    text
}
