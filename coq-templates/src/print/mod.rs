//! Prints a plan as a Coq project. The frames are in `templates/`.

mod declarations;
mod inductives;
mod proofs;
mod terms;
mod text;

use std::collections::BTreeMap;

use askama::Template;

use crate::certificate::ASSUMPTIONS;
use crate::plan::Plan;
use crate::{Certificate, File, Options, Theorem};
use declarations::Parameters;
use text::{Text, put};

/// The logical names that files are required by.
#[derive(Clone, Copy)]
struct Project<'a> {
    root: &'a str,
    /// That of the standard library.
    library: &'a str,
}

impl Project<'_> {
    /// A file of `library/`.
    fn fixed(self, path: &str, requires: &'static [&'static str], source: &str) -> File {
        let source = source.replace("From Coq ", &format!("From {} ", self.library));
        file(path, requires, source.replace("From Skel ", &format!("From {} ", self.root)))
    }
}

pub(crate) fn print(plan: &Plan, root: &str, options: &Options) -> Certificate {
    let project = Project { root, library: if options.rocq { "Stdlib" } else { "Coq" } };
    let theorems = proofs::theorems(plan);
    let definitions = Definitions {
        doc: text::comment(&plan.semantics.doc),
        base_types: declarations::base_types(plan, Parameters::Open),
        syntax: declarations::syntax(plan),
        filters: declarations::filters(plan, Parameters::Open),
        rules: declarations::rules(plan),
    };
    let mut files = vec![file("Definitions.v", &[], definitions)];
    if !theorems.is_empty() {
        files.extend(proofs::files(plan, project));
        let assumptions = Assumptions {
            root,
            base_types: declarations::base_types(plan, Parameters::Trivial),
            filters: declarations::filters(plan, Parameters::Trivial),
            questions: questions(&theorems),
        };
        files.push(file(ASSUMPTIONS, &["Theorems.v"], assumptions));
    }
    let paths: String = files.iter().map(|file| format!("{}\n", file.path)).collect();
    files.insert(0, file("_CoqProject", &[], format!("-Q . {root}\n{paths}")));
    Certificate { root: root.to_owned(), files, theorems }
}

/// For `Assumptions.v`.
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

fn file(path: &str, requires: &'static [&'static str], contents: impl ToString) -> File {
    let (contents, topics) = text::take_topics(&contents.to_string());
    File { path: path.to_owned(), contents, requires, topics }
}

#[derive(Template)]
#[template(path = "Definitions.v")]
struct Definitions {
    doc: String,
    base_types: Text,
    syntax: Text,
    filters: Text,
    rules: Text,
}

#[derive(Template)]
#[template(path = "Assumptions.v")]
struct Assumptions<'a> {
    root: &'a str,
    base_types: Text,
    filters: Text,
    questions: Text,
}
